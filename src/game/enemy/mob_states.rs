//! What a mob senses, and what it does on entering and while in each state of `mob_machine`.

use hecs::Entity;

use super::mob::Mob;
use super::mob_machine::{Chase, Patrol, Senses, State};
use super::routine::{Enemy, Routine};
use super::{acts, facing, steering};
use crate::event::EventKind;
use crate::field::{self, ARENA, FIELD};
use crate::game::actions::Actions;
use crate::game::barrage::Muzzle;
use crate::game::context::Context;
use crate::game::ecs::Query;
use crate::game::geometry::on_field;
use crate::game::health::Health;
use crate::game::score::{Score, Stats};
use crate::game::scroll::Scroll;
use crate::game::ship::state::ShipView;
use crate::game::timer::Timer;
use crate::game::transform::Transform;
use crate::game::{crystal, wreck};
use crate::level::{Figure, PatrolMode};
use crate::status::PopupKind;

pub fn update(
    mut mobs: Query<(Entity, &mut Mob, &mut Transform, &Figure, &Health)>,
    cx: Context,
    ship: ShipView,
    scroll: &Scroll,
    score: &mut Score,
    stats: &mut Stats,
    actions: &mut Actions,
) {
    let mut pressing = 0;
    mobs.for_each(|(_, mob, ..)| pressing += usize::from(mob.state.presses()));
    mobs.for_each(|(entity, mob, transform, figure, health)| {
        let mut enemy = Enemy { entity, transform, figure, side: mob.side, speed: mob.speed, ship };
        let may_press = pressing < cx.tuning.mobs.chasers && ship.is_present;
        let next = mob.state.next(&sense(mob, cx, &enemy, health, may_press));
        pressing = pressing + usize::from(next.presses()) - usize::from(mob.state.presses());
        if next != mob.state {
            stats.appeared += u32::from(mob.state == State::Appear);
            enter(mob, next, cx, &enemy, health);
        }
        if next == State::Die {
            die(mob, cx, &enemy, health, score, stats, actions);
        } else {
            act(mob, cx, &mut enemy, scroll, actions);
        }
        if next == State::Die || has_left(mob, &enemy) {
            actions.commands.despawn(entity);
        }
    });
}

fn sense(mob: &Mob, cx: Context, enemy: &Enemy, health: &Health, may_press: bool) -> Senses {
    let (tuning, to_ship) = (&cx.tuning.mobs, enemy.ship.at - enemy.at());
    let distance = to_ship.length();
    let off_nose = field::shortest_turn(enemy.transform.now.heading, field::heading_of(to_ship)).abs();
    let chase = mob.kind.chase.as_ref().filter(|_| enemy.ship.is_present);
    Senses {
        dead: health.is_spent(),
        staggered: health.left < mob.poise && mob.state != State::Damage,
        ship_fell: enemy.ship.just_fell,
        must_leave: mob.route.is_none() && mob.stay.is_up() && mob.routine.is_none(),
        on_field: on_field(enemy.at(), -tuning.entry_inset),
        patrol: match mob.kind.patrol {
            _ if mob.route.is_some() => Patrol::Follow,
            PatrolMode::Idle | PatrolMode::Anchored => Patrol::Idle,
            PatrolMode::Roam => Patrol::Roam,
        },
        sees_ship: on_field(enemy.at(), 0.0)
            && chase.is_some_and(|chase| distance < chase.sight.0 && off_nose <= chase.sight.1),
        lost_ship: chase.is_none_or(|chase| distance > chase.sight.0 * tuning.lose_sight),
        may_press,
        in_range: chase.is_some_and(|chase| distance < chase.range),
        skill_due: chase.is_some_and(|chase| {
            !chase.skill.is_empty() && (mob.attacks + 1).is_multiple_of(chase.skill_every)
        }),
        finished: mob.timer.is_up() && mob.routine.is_none(),
    }
}

fn enter(mob: &mut Mob, state: State, cx: Context, enemy: &Enemy, health: &Health) {
    let tuning = &cx.tuning.mobs;
    let previous = std::mem::replace(&mut mob.state, state);
    (mob.routine, mob.timer) = (None, Timer::default());
    match (state, &mob.kind.chase) {
        (State::Damage, _) => {
            mob.timer = Timer::of(tuning.stagger);
            mob.poise = health.left - health.full * tuning.stagger_share;
            mob.knock_back += (enemy.at() - enemy.ship.at).normalize_or_zero() * tuning.knock_back;
        }
        (State::Victory, _) => mob.timer = Timer::of(tuning.victory),
        (State::Chase(Chase::HoldOff), Some(chase)) => {
            mob.route = None;
            if previous.presses() {
                mob.timer = Timer::of(chase.rest * cx.difficulty.rest);
            }
        }
        (State::Chase(attack @ (Chase::Attack | Chase::Skill)), Some(chase)) => {
            mob.attacks += 1;
            mob.routine =
                Some(Routine::new(if attack == Chase::Skill { &chase.skill } else { &chase.attack }));
        }
        _ => {}
    }
}

fn act(mob: &mut Mob, cx: Context, enemy: &mut Enemy, scroll: &Scroll, actions: &mut Actions) {
    mob.timer.step();
    mob.route.take_if(|route| route.end().is_some_and(|end| on_field(end, 0.0)));
    if mob.route.is_none() {
        mob.stay.step();
    }
    steering::steer(mob, cx, enemy, scroll, actions.random);
    steering::hop(enemy, mob.velocity, scroll, actions.world);
    mob.routine.take_if(|routine| acts::step(routine, cx, enemy, actions));
    facing::update(enemy.transform, enemy.figure, enemy.ship.at, &cx.tuning.mobs);
    if mob.state == State::Victory {
        enemy.transform.now.bank = 360.0 * mob.timer.eased() * mob.side;
    }
    if let Some(gun) = &mut mob.gun
        && matches!(mob.state, State::Patrol(_) | State::Chase(_) | State::Damage)
    {
        enemy.fire_with(|muzzle, ship| gun.step(cx, muzzle, ship, actions.barrage));
    }
}

fn die(
    mob: &Mob,
    cx: Context,
    enemy: &Enemy,
    health: &Health,
    score: &mut Score,
    stats: &mut Stats,
    actions: &mut Actions,
) {
    let (at, radius) = (enemy.at(), enemy.figure.radius);
    let event = if radius >= cx.tuning.mobs.large {
        EventKind::LargeEnemyDestroyed
    } else {
        EventKind::EnemyDestroyed
    };
    actions.cosmetics.event(event, enemy.source());
    wreck::spawn(cx, enemy.transform, enemy.figure, health.beam, actions.world);
    stats.destroyed += 1;
    score.award_at(mob.kind.points, at, actions.cosmetics);
    crystal::scatter(cx, at, mob.kind.crystals, mob.loot, stats, actions);
    if health.beam.is_some() {
        stats.cuts += 1;
        actions.cosmetics.popup(PopupKind::Points, score.cut(&cx.tuning.score), at + glam::Vec2::Y * radius);
    }
    if let Some(pattern) = &mob.kind.revenge {
        actions.barrage.start_storm(
            pattern,
            Muzzle { owner: None, can_move: false, ..enemy.muzzle() },
            Timer::default(),
        );
    }
}

fn has_left(mob: &Mob, enemy: &Enemy) -> bool {
    match &mob.route {
        Some(route) => route.end().is_some_and(|end| !on_field(end, 0.0)),
        None => !on_field(enemy.at(), (ARENA - FIELD).max_element() + enemy.figure.radius),
    }
}
