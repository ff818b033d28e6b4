//! The rules, played without a GPU. Reports are written by hand, so each test says exactly what hits what.

mod bookmarks;
mod comfort;
mod enemies;
mod patterns;
mod ship;
mod timeline;

use std::collections::VecDeque;
use std::sync::Arc;

use glam::Vec2;

use super::ecs::query;
use super::hitbox::Hitbox;
use super::ship::state::Ship;
use super::transform::Transform;
use super::{Game, Options};
use crate::controls::{Controls, Stick};
use crate::event::EventKind;
use crate::field;
use crate::level::Level;
use crate::orders::{PoolOrders, TargetKind};
use crate::report::{Hit, LATENCY, Report};
use crate::source::Bundle;

struct Rig {
    game: Game,
    /// Answers that are on their way back, oldest first.
    reports: VecDeque<Report>,
    heard: Vec<EventKind>,
}

impl Rig {
    /// `fields` are those of a level that is played in open space.
    fn new(fields: &str) -> Self {
        Self::with(fields, Options::default())
    }

    fn with(fields: &str, options: Options) -> Self {
        let text = format!(r#"(version: 1, terrains: {{"lowland": (landform: Open)}}, {fields})"#);
        let level = Arc::new(Level::load(Bundle::from_text(&text)).unwrap());
        let reports = vec![Report::default(); LATENCY].into();
        Self { game: Game::new(level, options).unwrap(), reports, heard: Vec::new() }
    }

    fn empty() -> Self {
        Self::new("timeline: [Wait(600)]")
    }

    fn tick(&mut self, controls: Controls) {
        self.game.tick(controls, &self.reports.pop_front().unwrap()).unwrap();
        self.reports.push_back(Report::default());
        self.heard.extend(self.game.events().iter().map(|event| event.kind));
    }

    fn idle(&mut self, ticks: usize) {
        (0..ticks).for_each(|_| self.tick(Controls::default()));
    }

    fn wait(&mut self, seconds: f32) {
        self.idle(field::ticks(seconds) as usize);
    }

    fn wait_until(&mut self, seconds: f32, condition: impl Fn(&Game) -> bool) {
        for _ in 0..field::ticks(seconds) {
            if condition(&self.game) {
                return;
            }
            self.idle(1);
        }
        panic!("it did not happen in {seconds} s");
    }

    fn place_ship(&mut self, at: Vec2) {
        query::<(&Ship, &mut Transform)>(&self.game.simulation.ecs).single_mut().1.jump(at);
    }

    fn enemies(&self) -> Vec<Hitbox> {
        query::<&Hitbox>(&self.game.simulation.ecs).iter().cloned().collect()
    }

    /// Runs a tick in which a bullet touches the ship, and on to the tick in which that is reported.
    fn hit_ship(&mut self) {
        self.idle(1);
        let target =
            nth_target(&self.game.orders().bullets, 0, |kind| matches!(kind, TargetKind::Ship { .. }));
        self.reports[LATENCY - 1].bullets.hits.push(Hit { target, bullets: 1, damage: 0 });
        self.idle(LATENCY);
    }

    /// The same for a shot and the `nth` oldest enemy.
    fn hit_enemy(&mut self, nth: usize, damage: u32) {
        self.idle(1);
        let target = nth_target(&self.game.orders().shots, nth, |kind| kind == TargetKind::Body);
        self.reports[LATENCY - 1].shots.hits.push(Hit { target, bullets: 1, damage });
        self.idle(LATENCY);
    }

    fn count(&self, kind: EventKind) -> usize {
        self.heard.iter().filter(|heard| **heard == kind).count()
    }
}

fn nth_target(orders: &PoolOrders, nth: usize, wanted: impl Fn(TargetKind) -> bool) -> u16 {
    orders.targets.iter().enumerate().filter(|(_, target)| wanted(target.kind)).nth(nth).unwrap().0 as u16
}

fn towards(x: f32, y: f32) -> Controls {
    Controls { stick: Stick::new(Vec2::new(x, y)), ..Controls::default() }
}
