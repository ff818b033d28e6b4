//! A level's palette, sky, lights and lens. The defaults are a dawn over mountains.

use glam::Vec3;

use super::Colour;
use super::dials::{Dial, dials};
use super::material::Bump;
use crate::field;

dials! {
    Look {
        terrain: Ground = Ground::default();
        plane: Plane = Plane::default();
        sky: Sky = Sky::default();
        haze: Haze = Haze::default();
        sun: Sun = Sun::default();
        hemisphere: Hemisphere = Hemisphere::default();
        lens: Lens = Lens::default();
    }

    /// The terrain's palette, from the lowest ground to the highest, and its surface.
    Ground {
        valley: Colour = Colour::hex(0x2888a0);
        slope: Colour = Colour::hex(0x6878b8);
        ridge: Colour = Colour::hex(0xc890a0);
        peak: Colour = Colour::hex(0xf4d8d0);
        /// Steep faces, at any height.
        cliff: Colour = Colour::hex(0x6058a0);
        /// The heights at which the ground is wholly `valley` and wholly `peak`.
        low: f32 = -15.0, in -200.0..=200.0;
        high: f32 = 6.0, in -200.0..=200.0;
        /// Width in field units.
        bevel: f32 = 0.05, in 0.0..=2.0;
        gloss: f32 = 0.2, in 0.0..=1.0;
        /// Light that seeps from the edges between facets, in patches.
        veins: Colour = Colour::hex(0x40e0ff);
        glow: f32 = 0.0, in 0.0..=16.0;
        bump: Bump = Bump::default();
    }

    /// What shows the player where the plane of play is.
    Plane {
        /// The line where terrain and rock cross it.
        line: Colour = Colour::hex(0xffd27a);
        glow: f32 = 3.0, in 0.5..=16.0;
        /// The brightness of what lies below it.
        below: f32 = 0.66, in 0.1..=1.0;
        /// How strongly the field's two sides are marked.
        limits: f32 = 1.0, in 0.0..=4.0;
    }

    Sky {
        zenith: Colour = Colour::hex(0x3c55a8);
        horizon: Colour = Colour::hex(0xffb490);
        /// Straight down, which is most of the view where there is no ground.
        nadir: Colour = Colour::hex(0x4a4c8c);
        /// How much of the sky is cloud or nebula, and its thick and thin colours.
        clouds: f32 = 0.45, in 0.0..=1.0;
        cloud: Colour = Colour::hex(0xffd0b8);
        wisp: Colour = Colour::hex(0xb078b0);
        stars: f32 = 0.0, in 0.0..=8.0;
        planet: Planet = Planet::default();
    }

    Planet {
        /// Its radius as seen, in degrees. 0 is no planet.
        size: f32 = 0.0, in 0.0..=80.0;
        heading: f32 = 40.0, in -360.0..=360.0;
        elevation: f32 = -55.0, in -90.0..=90.0;
        land: Colour = Colour::hex(0xc89a78);
        sea: Colour = Colour::hex(0x24508c);
        air: Colour = Colour::hex(0x70b8ff);
    }

    /// Distance fades to the sky's own colour, and mist pools in the valleys.
    Haze {
        /// Distances from the camera at which the fade begins and is complete.
        start: f32 = 55.0, in 0.0..=400.0;
        end: f32 = 170.0, in 1.0..=1000.0;
        colour: Colour = Colour::hex(0x8894d0);
        /// How opaque the mist is at `floor`. It thins to nothing at `ceiling`.
        mist: f32 = 0.35, in 0.0..=1.0;
        floor: f32 = -15.0, in -200.0..=200.0;
        ceiling: f32 = -7.0, in -200.0..=200.0;
    }

    Sun {
        colour: Colour = Colour::hex(0xffc890);
        intensity: f32 = 2.3, in 0.0..=16.0;
        /// Where it stands: degrees clockwise from up the screen, and degrees above the horizon.
        heading: f32 = -42.0, in -360.0..=360.0;
        elevation: f32 = 27.0, in -90.0..=90.0;
    }

    /// Light from all round: one colour from above, another from below.
    Hemisphere {
        above: Colour = Colour::hex(0x98b4ff);
        below: Colour = Colour::hex(0x8a5c78);
        intensity: f32 = 0.62, in 0.0..=8.0;
    }

    Lens {
        /// Multiplies all light.
        exposure: f32 = 1.0, in 0.05..=8.0;
        /// How far bright regions are held back and dark ones lifted. Near 1 it draws halos.
        local_exposure: f32 = 0.2, in 0.0..=1.0;
        bloom: f32 = 0.9, in 0.0..=4.0;
        /// Only light above this blooms. Sunlit scenery is near 1.
        bloom_threshold: f32 = 1.0, in 0.0..=16.0;
        /// The radius of the widest out-of-focus blur, in percent of the picture's height.
        depth_of_field: f32 = 0.6, in 0.0..=4.0;
        /// All within this distance of the camera's target, in depth, is sharp. The blur is widest at three
        /// times as far.
        focus_range: f32 = 20.0, in 0.1..=400.0;
        /// How long the shutter is open, in ticks.
        motion_blur: f32 = 0.8, in 0.0..=8.0;
        saturation: f32 = 1.1, in 0.0..=2.0;
        vignette: f32 = 0.3, in 0.0..=1.0;
    }
}

impl Look {
    pub fn blend(&self, other: &Self, share: f32) -> Self {
        self.towards(*other, share)
    }

    pub fn check(&self) -> Result<(), String> {
        self.verify()?;
        let spans = [
            ("terrain.low", self.terrain.low, "terrain.high", self.terrain.high),
            ("haze.start", self.haze.start, "haze.end", self.haze.end),
            ("haze.floor", self.haze.floor, "haze.ceiling", self.haze.ceiling),
        ];
        match spans.iter().find(|(_, from, _, to)| from >= to) {
            Some((first, from, second, to)) => {
                Err(format!("{first} ({from}) must be less than {second} ({to})"))
            }
            None => Ok(()),
        }
    }
}

impl Sun {
    /// The unit vector towards it.
    pub fn direction(&self) -> Vec3 {
        bearing(self.heading, self.elevation)
    }
}

impl Planet {
    pub fn direction(&self) -> Vec3 {
        bearing(self.heading, self.elevation)
    }
}

fn bearing(heading: f32, elevation: f32) -> Vec3 {
    let (up, along) = elevation.to_radians().sin_cos();
    field::to_world(field::direction(heading)) * along + Vec3::Y * up
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_blend_runs_from_one_look_to_the_other() {
        let dawn = Look::default();
        let mut noon = dawn;
        noon.sun.elevation = dawn.sun.elevation + 40.0;
        noon.sky.planet.sea = Colour::WHITE;
        assert_eq!(dawn.blend(&noon, 0.0), dawn);
        assert_eq!(dawn.blend(&noon, 1.0), noon);
        assert_eq!(dawn.blend(&noon, 0.25).sun.elevation, dawn.sun.elevation + 10.0);
    }

    #[test]
    fn a_fault_names_its_field() {
        let fault = |text| ron::from_str::<Look>(text).unwrap().check().unwrap_err();
        assert_eq!(Look::default().check(), Ok(()));
        assert_eq!(fault("(sky: (planet: (size: 99)))"), "sky.planet.size is 99, but must be from 0 to 80");
        assert!(fault("(lens: (bloom: NaN))").starts_with("lens.bloom is NaN"));
        assert_eq!(fault("(haze: (start: 9, end: 8))"), "haze.start (9) must be less than haze.end (8)");
    }
}
