//! Damage to enemies, and showing that it was done.

use glam::Vec2;

use super::beam::Beam;
use super::context::Context;
use super::cosmetics::{Cosmetics, EventSource};
use super::ecs::Query;
use super::timer::Timer;
use super::transform::Transform;
use crate::event::EventKind;
use crate::level::Figure;
use crate::report::Hit;
use crate::status::PopupKind;

/// Damage is added up and shown this many ticks apart, which can still be read.
const DAMAGE_POPUP_TICKS: u32 = 20;

pub struct Health {
    pub left: f32,
    pub full: f32,
    /// Shots pass through it while this is false.
    pub exposed: bool,
    /// The beam, if that made the last hit.
    pub beam: Option<Beam>,
    /// How many shots have hit since a boss last counted them.
    pub hits: u32,
    /// The damage that `show_damage` has not yet seen.
    fresh_damage: Option<f32>,
}

/// How an enemy shows its damage. Play never reads it.
#[derive(Default)]
pub struct HitFlash {
    pub timer: Timer,
    /// The damage since the last popup.
    damage: f32,
}

impl Health {
    pub fn new(full: f32) -> Self {
        Self { left: full, full, exposed: true, beam: None, hits: 0, fresh_damage: None }
    }

    pub fn is_spent(&self) -> bool {
        self.left <= 0.0
    }

    pub fn take_hit(&mut self, hit: &Hit, beam: Option<Beam>) {
        self.hurt(hit.damage as f32);
        self.hits = self.hits.saturating_add(hit.bullets);
        self.beam = beam;
    }

    pub fn hurt(&mut self, damage: f32) {
        if self.exposed {
            self.left -= damage;
            self.beam = None;
            *self.fresh_damage.get_or_insert(0.0) += damage;
        }
    }
}

pub fn show_damage(
    mut enemies: Query<(&mut Health, &mut HitFlash, &Transform, &Figure)>,
    cx: Context,
    ship: Vec2,
    cosmetics: &mut Cosmetics,
) {
    enemies.for_each(|(health, flash, transform, figure)| {
        let wound = transform.now.at + (ship - transform.now.at).normalize_or(Vec2::NEG_Y) * figure.radius;
        if let Some(damage) = health.fresh_damage.take() {
            flash.damage += damage;
            // Under steady fire it flickers, where a flash that began anew each time would stay white.
            if flash.timer.is_up() {
                flash.timer = Timer::of(cx.tuning.show.hit_flash);
                cosmetics.event(EventKind::EnemyHit, EventSource::coloured(wound, figure.material.glow));
            }
        }
        flash.timer.step();
        if cx.tick.is_multiple_of(DAMAGE_POPUP_TICKS) || health.is_spent() {
            cosmetics.popup(PopupKind::Damage, std::mem::take(&mut flash.damage) as u64, wound);
        }
    });
}
