//! Keeps the whole picture from flashing more than three times a second, whatever a level asks for.
//!
//! A flash is a rise in brightness that follows a fall, be it from `Scene::flash`, gloom lifting or a change of
//! look. One that comes too soon after the last is held back: the picture stays as it was until its time.

mod lights;

use std::time::Instant;

use glam::Vec3;

use crate::scene::{Look, Scene};
use lights::LightLimiter;

/// Seconds from the start of one flash to the start of the next.
const MIN_GAP: f32 = 0.34;

/// The parts of a scene that set the brightness of the whole picture.
#[derive(Clone, Copy)]
pub struct GlobalLight {
    pub look: Look,
    pub gloom: f32,
    pub flash: f32,
    /// The share of their intensity that local lights keep.
    pub light_gain: f32,
}

impl GlobalLight {
    /// Returns the share of sun and sky light that gloom leaves. It is never zero, since the field must stay
    /// readable.
    pub fn daylight(&self) -> f32 {
        1.0 - 0.9 * self.gloom.clamp(0.0, 1.0)
    }

    /// Estimates the picture's brightness. Only its rises and falls matter, not its scale.
    fn brightness(&self) -> f32 {
        let Look { terrain, sky, haze, sun, hemisphere, lens, .. } = &self.look;
        let light = sun.colour.0 * sun.intensity * sun.direction().y.max(0.0)
            + hemisphere.above.0 * hemisphere.intensity;
        let ground =
            (terrain.valley.0 + terrain.slope.0 + terrain.ridge.0) * light + haze.colour.0 * haze.mist;
        let air = sky.nadir.0 + sky.horizon.0 + (sky.cloud.0 + sky.wisp.0) * sky.clouds;
        ((ground + air) * self.daylight() * lens.exposure).dot(Vec3::splat(0.1)) + self.flash * 4.0
    }
}

#[derive(Default)]
pub struct FlashLimiter {
    shown: Option<GlobalLight>,
    rising: bool,
    /// Seconds until another flash may start.
    wait: f32,
    last_frame: Option<(f32, Instant)>,
    lights: LightLimiter,
}

impl FlashLimiter {
    /// Returns the light that this frame may show. `strength` is the player's flash setting.
    pub fn limit(&mut self, scene: &Scene, strength: f32) -> GlobalLight {
        let now = Instant::now();
        // Takes the slower of game time and real time, so that fast-forward does not shorten the gap. Across a
        // pause or a jump back, only real time runs.
        let elapsed = self.last_frame.replace((scene.time, now)).map_or(0.0, |(time, then)| {
            let real = (now - then).as_secs_f32();
            if scene.time > time { real.min(scene.time - time) } else { real }
        });
        let (flash, light_gain) =
            (scene.flash.clamp(0.0, 1.0) * strength, self.lights.gain(&scene.lights, elapsed, strength));
        let asked = GlobalLight { look: scene.look, gloom: scene.gloom, flash, light_gain };
        GlobalLight { light_gain, ..self.step(asked, elapsed) }
    }

    fn step(&mut self, asked: GlobalLight, elapsed: f32) -> GlobalLight {
        self.wait -= elapsed;
        let shown = self.shown.get_or_insert(asked);
        let change = asked.brightness() - shown.brightness();
        if change > 0.0 && !self.rising {
            if self.wait > 0.0 {
                return *shown;
            }
            self.wait = MIN_GAP;
        }
        if change != 0.0 {
            self.rising = change > 0.0;
        }
        *shown = asked;
        asked
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CALM: fn() -> GlobalLight =
        || GlobalLight { look: Look::default(), gloom: 0.0, flash: 0.0, light_gain: 1.0 };

    fn shown(asked: impl Fn(u32) -> GlobalLight) -> Vec<GlobalLight> {
        let mut guard = FlashLimiter::default();
        (0..600).map(|frame| guard.step(asked(frame), 1.0 / 60.0)).collect()
    }

    #[test]
    fn no_strobe_gets_more_than_three_flashes_into_any_second() {
        let mut bright = CALM();
        bright.look.lens.exposure = 4.0;
        for other in [GlobalLight { flash: 1.0, ..CALM() }, GlobalLight { gloom: 1.0, ..CALM() }, bright] {
            for period in 1..12 {
                let lights = shown(|frame| if frame / period % 2 == 0 { CALM() } else { other });
                let rises: Vec<_> =
                    lights.windows(2).map(|pair| pair[1].brightness() > pair[0].brightness()).collect();
                let most = rises.windows(60).map(|second| second.iter().filter(|&&rise| rise).count()).max();
                assert!(matches!(most, Some(2 | 3)), "{most:?} with a period of {period}");
            }
        }
    }

    #[test]
    fn a_lone_flash_is_shown_as_asked() {
        let flash = |frame: u32| (1.0 - (frame as f32 - 30.0).abs() / 5.0).max(0.0);
        let lights = shown(|frame| GlobalLight { flash: flash(frame), ..CALM() });
        assert!((0..).zip(lights).all(|(frame, global_light)| global_light.flash == flash(frame)));
    }
}
