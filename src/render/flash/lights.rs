//! Keeps lamps, lasers and explosions from strobing the ground, whatever a level asks for.
//!
//! Each quarter of the field has a budget for getting brighter, which refills slowly. A light that would overspend
//! it fades in instead, and one that flickers stays dim. Darkening is free, since it cannot repeat without a rise.

use glam::{Vec2, Vec3};

use crate::field::{self, FIELD};
use crate::scene::{Light, LightKind};

/// The most that a quarter may brighten at once, and in each second after that, with flashes off and with them
/// full on. Brightness is the natural logarithm of the light, where the sun alone gives 1, so 0.1 is about 10%.
const BURST: [f32; 2] = [0.03, 1.0];
const REFILL: [f32; 2] = [0.3, 0.9];
/// The light is measured at this many points along each side of a quarter, this far below the plane.
const PROBES: u32 = 4;
const PROBE_DEPTH: f32 = 3.0;

#[derive(Default)]
pub struct LightLimiter {
    /// Each quarter's brightness in the last frame, and what is left of its budget.
    quarters: Option<[(f32, f32); 4]>,
}

impl LightLimiter {
    /// Returns the share of their intensity that the lights may have. `strength` is the player's flash setting.
    pub fn gain(&mut self, lights: &[Light], elapsed: f32, strength: f32) -> f32 {
        let [burst, refill] = [BURST, REFILL].map(|[off, on]| off + (on - off) * strength);
        let asked = [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)]
            .map(|signs| mean_light(lights, signs.into()));
        let quarters = self.quarters.get_or_insert(asked.map(|light| (light.ln_1p(), burst)));
        let mut gain = 1.0_f32;
        for ((shown, budget), light) in quarters.iter_mut().zip(asked) {
            *budget = (*budget + refill * elapsed).min(burst);
            gain = gain.min((*shown + *budget).exp_m1() / light.max(f32::MIN_POSITIVE));
        }
        for ((shown, budget), light) in quarters.iter_mut().zip(asked) {
            let brightness = (light * gain).ln_1p();
            *budget -= (brightness - std::mem::replace(shown, brightness)).clamp(0.0, *budget);
        }
        gain
    }
}

fn mean_light(lights: &[Light], quarter: Vec2) -> f32 {
    let cell =
        |index: u32| (Vec2::new((index % PROBES) as f32, (index / PROBES) as f32) + 0.5) / PROBES as f32;
    let probes = (0..PROBES * PROBES)
        .map(|index| field::to_world(cell(index) * quarter * FIELD) - Vec3::Y * PROBE_DEPTH);
    probes.flat_map(|probe| lights.iter().map(move |light| light_at(light, probe))).sum::<f32>()
        / (PROBES * PROBES) as f32
}

/// Follows the falloff of `local_light` in the shaders, with a hard edge to a spot light's cone.
fn light_at(light: &Light, point: Vec3) -> f32 {
    let ray = point - light.position;
    if let LightKind::Spot { direction, half_angle } = light.kind
        && direction.dot(ray.normalize_or_zero()) < half_angle.to_radians().cos()
    {
        return 0.0;
    }
    let near = (1.0 - ray.length_squared() / light.range.max(1e-3).powi(2)).max(0.0);
    light.colour.0.max_element() * light.intensity * near * near
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Colour;

    /// The light on the ground in each of 300 frames, with the sun's as 1, under a lamp that covers the field evenly.
    fn lit(strength: f32, intensity: impl Fn(u32) -> f32) -> Vec<f32> {
        let mut limiter = LightLimiter::default();
        let frame = |frame| {
            let (colour, intensity) = (Colour::WHITE, intensity(frame));
            let lamp = Light { position: Vec3::ZERO, colour, intensity, range: 1e4, kind: LightKind::Point };
            1.0 + intensity * limiter.gain(&[lamp], 1.0 / 60.0, strength)
        };
        (0..300).map(frame).collect()
    }

    #[test]
    fn a_lamp_that_blinks_ten_times_a_second_changes_the_light_by_under_a_tenth() {
        for (strength, most) in [(1.0, 1.1), (0.0, 1.05)] {
            let light = lit(strength, |frame| if frame % 6 < 3 { 0.0 } else { 50.0 });
            assert!(light[60..].iter().all(|light| *light < most), "{strength}: {light:?}");
        }
    }

    #[test]
    fn a_lone_flash_is_shown_as_asked_and_fades_in_with_flashes_off() {
        let lamp = |frame| if frame < 30 { 0.0 } else { 1.5 };
        assert_eq!(lit(1.0, lamp)[30], 2.5);
        let gentle = lit(0.0, lamp);
        assert!(gentle.windows(2).all(|pair| pair[1] / pair[0] < 1.04) && gentle[299] == 2.5);
    }
}
