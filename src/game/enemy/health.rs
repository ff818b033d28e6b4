//! Damage to enemies, and showing that it was done.

use glam::Vec2;

use crate::event::EventKind;
use crate::game::clock::Timer;
use crate::game::ship::weapon::Beam;
use crate::game::show::Cause;
use crate::game::stage::{Stage, each};
use crate::game::track::Track;
use crate::level::Figure;
use crate::level::tuning::ShowTuning;
use crate::report::Hit;
use crate::status::PopupKind;

/// Damage is added up and shown this many ticks apart, which can still be read.
const DAMAGE_POPUP_TICKS: u32 = 20;

pub struct Health {
    pub left: f32,
    pub full: f32,
    /// Shots pass through it while this is false.
    pub exposed: bool,
    pub flash: Timer,
    /// The beam, if that made the last hit.
    pub beam: Option<Beam>,
    /// Shots that have hit since a boss last counted them.
    pub hits: u32,
    /// In this tick.
    struck: bool,
    unshown: f32,
}

impl Health {
    pub fn new(full: f32) -> Self {
        let flash = Timer::default();
        Self { left: full, full, exposed: true, flash, beam: None, hits: 0, struck: false, unshown: 0.0 }
    }

    pub fn is_spent(&self) -> bool {
        self.left <= 0.0
    }

    pub fn take(&mut self, hit: &Hit, beam: Option<Beam>, tuning: &ShowTuning) {
        self.hurt(hit.damage as f32, tuning);
        self.hits = self.hits.saturating_add(hit.bullets);
        self.beam = beam;
    }

    pub fn hurt(&mut self, damage: f32, tuning: &ShowTuning) {
        if self.exposed {
            self.left -= damage;
            self.unshown += damage;
            self.beam = None;
            // Under steady fire it flickers, where a flash that began anew each time would stay white.
            if self.flash.is_up() {
                self.flash = Timer::of(tuning.hit_flash);
                self.struck = true;
            }
        }
    }
}

pub fn step(ecs: &mut hecs::World, stage: &mut Stage) {
    each::<Health, (&mut Health, &Track, &Figure)>(ecs, |(health, track, figure)| {
        health.flash.step();
        let facing_ship = (stage.ship.at() - track.now.at).normalize_or(Vec2::NEG_Y);
        let wound = track.now.at + facing_ship * figure.radius;
        if std::mem::take(&mut health.struck) {
            stage.signal(EventKind::EnemyHit, Cause { colour: figure.material.glow, ..Cause::at(wound) });
        }
        if stage.tick.is_multiple_of(DAMAGE_POPUP_TICKS) || health.is_spent() {
            let damage = std::mem::take(&mut health.unshown) as u64;
            stage.show.pop_up(PopupKind::Damage, damage, wound, &stage.level.tuning.show);
        }
    });
}
