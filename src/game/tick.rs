//! One tick: the systems, in order. Stored replays depend on that order, since it fixes who draws which random
//! number and which volley takes which slot.

use super::context::Context;
use super::cosmetics::EventSource;
use super::ecs::query;
use super::enemy::{boss_states, mob, mob_states, part, summons};
use super::hits::{self, Targets};
use super::run_state::{self, RunState};
use super::ship::state::{self as ship, Ship};
use super::ship::weapon::{self, Guns};
use super::ship::{collision, flight, sweep, tendril};
use super::simulation::{FieldState, Simulation};
use super::timeline::{Interruption, Observed};
use super::transform::Transform;
use super::{crystal, hash, hazard, health, hitbox, laser, prop, rock};
use crate::controls::Controls;
use crate::level::limits;
use crate::orders::Orders;
use crate::report::Report;
use crate::status::Ending;

impl Simulation {
    /// `report` answers the orders of `LATENCY` ticks ago.
    pub fn tick(&mut self, cx: Context, controls: Controls, report: &Report) -> Result<(), Interruption> {
        self.begin_tick();
        self.update_run_state(cx, controls);
        self.apply_hits(cx, report);
        self.run_timeline(cx)?;
        self.flush();
        self.move_ship(cx, controls);
        self.move_world();
        self.run_enemies(cx);
        self.flush();
        self.fight(cx, controls);
        self.write_orders(cx)?;
        self.flush();
        self.end_tick(cx, report)
    }

    /// Lets the entities that systems have asked for appear and go.
    fn flush(&mut self) {
        self.field.commands.flush(&mut self.ecs);
    }

    fn begin_tick(&mut self) {
        self.orders = Orders::default();
        self.field.dangers.clear();
        self.field.suctions.clear();
        self.field.barrage.begin_tick();
        self.ecs.query_mut::<&mut Transform>().into_iter().for_each(Transform::begin_tick);
        self.ecs.query_mut::<&mut Ship>().into_iter().for_each(Ship::begin_tick);
    }

    fn update_run_state(&mut self, cx: Context, controls: Controls) {
        let Self {
            ecs, run_state, timeline, score, stats, field: FieldState { barrage, cosmetics, .. }, ..
        } = self;
        match run_state {
            RunState::Playing => run_state.decide(query(ecs), query(ecs), cx, timeline, barrage),
            RunState::Ended(Ending::GameOver) if controls.resume => {
                run_state::resume(query(ecs), cx, timeline, score, stats, barrage, cosmetics);
                *run_state = RunState::Playing;
            }
            _ => run_state.wind_down(cx, EventSource::at(ship::view(query(ecs)).at), score, stats, cosmetics),
        }
    }

    fn apply_hits(&mut self, cx: Context, report: &Report) {
        let Some(targets) = self.pending_targets.take_due() else { return };
        let Self { ecs, score, stats, field: FieldState { world, random, cosmetics, .. }, .. } = self;
        hits::apply_bullet_hits(query(ecs), cx, &targets, &report.bullets, score, stats, cosmetics);
        hits::apply_enemy_hits(query(ecs), &targets, &report.shots, stats);
        hits::apply_rock_hits(query(ecs), cx, (&targets, &report.shots), world, random, score, cosmetics);
        self.live_bullets = report.bullets.live;
    }

    fn run_timeline(&mut self, cx: Context) -> Result<(), Interruption> {
        if self.run_state != RunState::Playing {
            return Ok(());
        }
        let observed =
            Observed { mobs: query(&self.ecs), bosses: query(&self.ecs), live_bullets: self.live_bullets };
        self.timeline.step(cx, observed, &mut self.scroll, &mut self.field.actions())
    }

    fn move_ship(&mut self, cx: Context, controls: Controls) {
        let Self { ecs, score, stats, field: FieldState { commands, barrage, world, cosmetics, .. }, .. } =
            self;
        weapon::switch(query(ecs), cx, controls, cosmetics);
        sweep::launch(query(ecs), cx, controls, stats, commands, cosmetics);
        flight::update(query(ecs), cx, controls, score, barrage, world, cosmetics);
        tendril::update(query(ecs), query(ecs), cx);
    }

    fn move_world(&mut self) {
        let Self { ecs, scroll, stats, field: FieldState { commands, world, cosmetics, .. }, .. } = self;
        scroll.step();
        world.step(scroll.speed());
        rock::update(query(ecs), world, stats, commands, cosmetics);
        prop::update(query(ecs), scroll.speed(), commands);
    }

    fn run_enemies(&mut self, cx: Context) {
        let Self { ecs, scroll, score, stats, orders, field, .. } = self;
        let (ship, actions) = (ship::view(query(ecs)), &mut field.actions());
        health::show_damage(query(ecs), cx, ship.at, actions.cosmetics);
        let fight_ended = boss_states::update(query(ecs), query(ecs), cx, score, stats, actions);
        if fight_ended {
            hazard::clear(query(ecs), actions.commands);
            mob::dismiss(&mut query(ecs));
        }
        part::update(query(ecs), query(ecs), cx, ship, score, stats, actions);
        mob_states::update(query(ecs), cx, ship, scroll, score, stats, actions);
        summons::eat(query(ecs), query(ecs), cx, actions.suctions, actions.commands, actions.cosmetics);
        hazard::update(query(ecs), cx, ship.at, actions, &mut orders.cover);
    }

    fn fight(&mut self, cx: Context, controls: Controls) {
        let Self { ecs, run_state, score, stats, orders, field, .. } = self;
        let FieldState { commands, barrage, world, cosmetics, dangers, .. } = field;
        let (ship, has_won) = (ship::view(query(ecs)), matches!(run_state, RunState::Won(_)));
        hitbox::update(query(ecs), cx);
        let fired = weapon::fire(query(ecs), query(ecs), cx, controls, world, &mut orders.shots, cosmetics);
        stats.shots_fired += u64::from(fired);
        sweep::update(query(ecs), query(ecs), cx, ship.at, barrage, world, commands);
        collision::update(query(ecs), query(ecs), cx, dangers, world, stats, cosmetics);
        crystal::update(query(ecs), query(ecs), cx, has_won, score, commands, cosmetics);
    }

    fn write_orders(&mut self, cx: Context) -> Result<(), Interruption> {
        let Self {
            ecs,
            scroll,
            stats,
            orders,
            field: FieldState { commands, barrage, world, cosmetics, .. },
            ..
        } = self;
        stats.bullets_fired +=
            barrage.emit(cx, ship::view(query(ecs)), world, &mut orders.bullets, cosmetics)?;
        laser::update(query(ecs), cx, barrage, world, commands, &mut orders.bullets, cosmetics);
        orders.cover.extend(world.cover());
        orders.scroll_speed = scroll.speed();
        self.pending_targets.push(Targets {
            of_bullets: hits::order_bullet_targets(
                query(ecs),
                query(ecs),
                query(ecs),
                cx,
                &mut orders.bullets,
            ),
            of_shots: hits::order_shot_targets(query(ecs), query(ecs), world, &mut orders.shots),
            beam: query::<&Guns>(ecs).single_mut().beam,
        });
        Ok(())
    }

    fn end_tick(&mut self, cx: Context, report: &Report) -> Result<(), Interruption> {
        run_state::update_score(query(&self.ecs), cx, &mut self.score, &mut self.field.cosmetics);
        self.history = hash::extend_history(self.history, report, &self.orders);
        self.tick += 1;
        if self.field.commands.is_overfull() {
            let message =
                format!("more than {} things are on the field at once after this cue", limits::ENTITIES);
            return Err(self.timeline.fault(message));
        }
        Ok(())
    }
}
