//! What a boss senses, and what it does on entering and while in each state of `boss_machine`.

use glam::{FloatExt, Vec2};
use hecs::Entity;

use super::boss::{Boss, TimeLimit};
use super::boss_machine::{self, Alert, Choice, Range, Senses, State};
use super::routine::{Enemy, Routine};
use super::{acts, facing};
use crate::event::EventKind;
use crate::field::{self, TICK_SECONDS, TICKS_PER_SECOND};
use crate::game::actions::Actions;
use crate::game::context::Context;
use crate::game::cosmetics::{Cosmetic, Cosmetics, EventSource};
use crate::game::danger::Danger;
use crate::game::ecs::Query;
use crate::game::health::Health;
use crate::game::score::{Score, Stats};
use crate::game::ship::state::Ship;
use crate::game::timer::{Timer, arch, damping};
use crate::game::transform::Transform;
use crate::game::{crystal, wreck};
use crate::level::{BossRank, Figure, Loot};
use crate::orders::Capsule;
use crate::status::PopupKind;

/// How many ticks apart the explosions are that run over a dying boss.
const DEATH_BEAT: u32 = 9;

/// Says whether a boss has just died or begun to flee, which ends its fight.
pub fn update(
    mut bosses: Query<(Entity, &mut Boss, &mut Transform, &Figure, &mut Health)>,
    mut ship: Query<(&mut Ship, &Transform)>,
    cx: Context,
    score: &mut Score,
    stats: &mut Stats,
    actions: &mut Actions,
) -> bool {
    let (ship, ship_transform) = ship.single_mut();
    let mut fight_ended = false;
    bosses.for_each(|(entity, boss, transform, figure, health)| {
        let (speed, view) = (cx.tuning.bosses.speed, ship.view(ship_transform));
        let mut enemy = Enemy { entity, transform, figure, side: 1.0, speed, ship: view };
        stats.appeared += u32::from(boss.state == State::Enter && boss.timer.elapsed() == 0);
        let next = boss.state.next(&sense(boss, cx, health));
        if next != boss.state {
            (boss.state, boss.routine, boss.velocity) = (next, None, Vec2::ZERO);
            if next == State::Die {
                stats.destroyed += 1;
                award_prize(boss, cx, enemy.at(), score, actions.cosmetics);
            }
            boss.timer = Timer::of(enter(boss, cx, &enemy, health, ship, stats, actions));
            fight_ended |= next.is_final();
        }
        health.exposed = next.is_fighting();
        act(boss, cx, &mut enemy, health, stats, actions);
        if next.is_final() && boss.timer.is_up() {
            actions.commands.despawn(entity);
        }
    });
    fight_ended
}

fn sense(boss: &Boss, cx: Context, health: &Health) -> Senses {
    Senses {
        phase_spent: health.is_spent(),
        last_phase: boss.phases_left() == 0,
        out_of_time: boss.time_limit == TimeLimit::Own && boss.clock.is_up(),
        crowded: boss.crowded >= field::ticks(cx.tuning.bosses.patience),
        finished: boss.timer.is_up() && boss.routine.is_none(),
    }
}

/// Begins the boss's new state, and returns how many seconds it lasts.
fn enter(
    boss: &mut Boss,
    cx: Context,
    enemy: &Enemy,
    health: &mut Health,
    ship: &mut Ship,
    stats: &Stats,
    actions: &mut Actions,
) -> f32 {
    let tuning = &cx.tuning.bosses;
    match boss.state {
        State::Alert(Alert::Watch) => {
            let haste = if boss.is_enraged() { tuning.enraged_rest } else { 1.0 };
            boss.kind.phases[boss.phase].rest * cx.difficulty.rest * haste
        }
        State::Alert(Alert::Shove) => {
            boss.crowded = 0;
            ship.shove = (enemy.ship.at - enemy.at()).normalize_or(Vec2::NEG_Y) * tuning.shove_speed;
            // Being blown into bullets would be a hit that nobody could have avoided.
            ship.protect(tuning.shove);
            actions.cosmetics.event(EventKind::Gust, enemy.source());
            tuning.shove
        }
        State::Attack => {
            choose_attack(boss, range(cx, enemy));
            0.0
        }
        State::Shift => {
            (boss.phase, boss.next_attack) = (boss.phase + 1, 0);
            *health = boss.phase_health(cx);
            actions.barrage.clear();
            crystal::scatter(cx, enemy.at(), tuning.crystals, Loot::Mixed, stats, actions);
            actions.cosmetics.event(EventKind::BossPhase, enemy.source());
            tuning.phase_change
        }
        State::Die => {
            actions.barrage.clear();
            let seconds = if boss.kind.rank == BossRank::Boss { tuning.death } else { tuning.mid_boss_death };
            // The close-up takes the player's eyes off the ship.
            ship.protect(seconds + tuning.phase_change);
            seconds
        }
        State::Flee | State::Enter => tuning.flight,
    }
}

/// The prize is not multiplied, or one moment's multiplier would outweigh the rest of the stage.
fn award_prize(boss: &Boss, cx: Context, at: Vec2, score: &mut Score, cosmetics: &mut Cosmetics) {
    let seconds_left = boss.clock.left() / TICKS_PER_SECOND;
    let prize =
        u64::from(boss.kind.points) + u64::from(seconds_left) * u64::from(cx.tuning.bosses.time_bonus);
    score.points = score.points.saturating_add(prize);
    cosmetics.popup(PopupKind::Points, prize, at);
}

fn choose_attack(boss: &mut Boss, range: Range) {
    let attacks = &boss.kind.phases[boss.phase].attacks;
    let fury = boss.kind.fury.as_ref().filter(|fury| boss.fury >= fury.threshold);
    let choice = boss_machine::choose(attacks, boss.next_attack, range, fury.is_some(), boss.last_choice);
    boss.last_choice = Some(choice);
    boss.routine = match choice {
        Choice::Fury => {
            boss.fury = 0.0;
            fury.map(|fury| Routine::new(&fury.acts))
        }
        Choice::Listed(index) => {
            boss.next_attack = index + 1;
            Some(Routine::new(attacks[index].acts()))
        }
    };
}

fn act(
    boss: &mut Boss,
    cx: Context,
    enemy: &mut Enemy,
    health: &mut Health,
    stats: &Stats,
    actions: &mut Actions,
) {
    boss.timer.step();
    match boss.state {
        State::Alert(_) | State::Shift => sway(boss, cx, enemy),
        State::Attack => _ = boss.routine.take_if(|routine| acts::step(routine, cx, enemy, actions)),
        State::Flee => {
            let speed = cx.tuning.bosses.flight_pace * enemy.speed * boss.timer.progress();
            enemy.transform.now.at.y += speed * TICK_SECONDS;
        }
        State::Enter | State::Die => {}
    }
    facing::update(enemy.transform, enemy.figure, enemy.ship.at, &cx.tuning.mobs);
    match boss.state {
        State::Enter => rise(boss, cx, enemy, actions),
        State::Die => break_up(boss, cx, enemy, health, stats, actions),
        state if state.is_fighting() => keep_watch(boss, cx, enemy, health, actions.cosmetics),
        _ => {}
    }
}

fn sway(boss: &mut Boss, cx: Context, enemy: &mut Enemy) {
    let tuning = &cx.tuning.bosses;
    let goal = boss.kind.home + Vec2::X * (libm::sinf(cx.seconds() * tuning.sway_rate) * boss.kind.sway);
    let wanted = ((goal - enemy.at()) * tuning.arrival_rate).clamp_length_max(enemy.speed);
    boss.velocity = boss.velocity.lerp(wanted, damping(cx.tuning.mobs.agility));
    enemy.transform.now.at += boss.velocity * TICK_SECONDS;
}

/// Runs its clock, and counts what provokes it.
fn keep_watch(boss: &mut Boss, cx: Context, enemy: &Enemy, health: &mut Health, cosmetics: &mut Cosmetics) {
    boss.clock.step();
    if boss.time_limit == TimeLimit::Own {
        cosmetics.count_down(&boss.clock);
    }
    let gap = enemy.ship.at.distance(enemy.at()) - enemy.figure.radius;
    let close = enemy.ship.is_present && gap < cx.tuning.bosses.crowding;
    boss.crowded = if close { boss.crowded + 1 } else { 0 };
    if let Some(fury) = &boss.kind.fury {
        let far = if range(cx, enemy) == Range::Far { TICK_SECONDS } else { 0.0 };
        boss.fury += fury.per_hit * std::mem::take(&mut health.hits) as f32 + fury.per_second_far * far;
    }
}

/// Rises out of its glyph, and clears the air with a gust.
fn rise(boss: &Boss, cx: Context, enemy: &mut Enemy, actions: &mut Actions) {
    let (tuning, progress) = (&cx.tuning.bosses, boss.timer.progress());
    let risen = progress.smoothstep(0.0, tuning.gust_at);
    let place = &mut enemy.transform.now;
    place.height = tuning.entrance_depth * (risen - 1.0);
    place.scale = enemy.figure.scale * (risen * tuning.entrance_growth).smoothstep(0.0, 1.0);
    actions.dangers.push(Danger::warning(Capsule::circle(place.at, enemy.figure.radius), progress));
    if boss.kind.rank == BossRank::Boss {
        if progress < tuning.gust_at {
            actions.cosmetics.push(Cosmetic::Darken(progress.smoothstep(0.0, 0.25)));
        }
        if boss.timer.just_reached(tuning.gust_at) {
            actions.barrage.clear();
            actions.cosmetics.event(EventKind::Gust, enemy.source());
            actions.cosmetics.push(Cosmetic::WhiteOut);
        }
    }
}

fn break_up(
    boss: &Boss,
    cx: Context,
    enemy: &mut Enemy,
    health: &Health,
    stats: &Stats,
    actions: &mut Actions,
) {
    let (progress, elapsed, source) = (boss.timer.progress(), boss.timer.elapsed(), enemy.source());
    let is_main_boss = boss.kind.rank == BossRank::Boss;
    // It keels over, shuddering.
    enemy.transform.now.bank = 25.0 * progress + 3.0 * libm::sinf(elapsed as f32);
    if is_main_boss {
        let (subject, radius) = (enemy.transform.now.position(), enemy.figure.radius);
        actions.cosmetics.push(Cosmetic::CloseUp { subject, radius, progress });
        actions.cosmetics.push(Cosmetic::Darken(0.5 * arch(progress)));
    }
    if boss.timer.is_up() {
        wreck::spawn(cx, enemy.transform, enemy.figure, health.beam, actions.world);
        let crystals = cx.tuning.bosses.death_drops.saturating_mul(cx.tuning.bosses.crystals);
        crystal::scatter(cx, source.at, crystals, Loot::Mixed, stats, actions);
        let event = if is_main_boss { EventKind::BossDestroyed } else { EventKind::LargeEnemyDestroyed };
        actions.cosmetics.event(event, source);
    } else if elapsed.is_multiple_of(DEATH_BEAT) {
        let at = source.at + field::direction(elapsed as f32 * 16.0) * source.size * 0.8;
        actions
            .cosmetics
            .event(EventKind::EnemyDestroyed, EventSource { at, size: source.size / 3.0, ..source });
    }
}

fn range(cx: Context, enemy: &Enemy) -> Range {
    if enemy.ship.at.distance(enemy.at()) < cx.tuning.bosses.near { Range::Near } else { Range::Far }
}
