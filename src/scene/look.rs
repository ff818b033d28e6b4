//! A level's palette, sky, lights and lens. The defaults are a dawn over mountains.

use glam::Vec3;

use super::Colour;
use super::blend::{Blend, blendable};
use super::material::Bump;
use crate::field;

blendable! {
    /// A palette, a sky, lights and a lens. The defaults are the dawn of stage 1.
    pub struct Look {
        /// The ground's palette and surface.
        terrain: Ground = Ground::default();
        /// The marks that show the player where the plane of play is.
        plane: Plane = Plane::default();
        /// The sky, which is also what far things fade into.
        sky: Sky = Sky::default();
        /// The fade with distance, and the mist in the valleys.
        haze: Haze = Haze::default();
        /// The main light, which casts the shadows.
        sun: Sun = Sun::default();
        /// The ambient light.
        hemisphere: Hemisphere = Hemisphere::default();
        /// The exposure, bloom and blurs of the camera.
        lens: Lens = Lens::default();
    }

    /// The terrain's palette, from the lowest ground to the highest, and its surface.
    pub struct Ground {
        /// The colour of the lowest ground.
        valley: Colour = Colour::hex(0x2888a0);
        /// The colour a third of the way up.
        slope: Colour = Colour::hex(0x6878b8);
        /// The colour two thirds of the way up.
        ridge: Colour = Colour::hex(0xc890a0);
        /// The colour of the highest ground.
        peak: Colour = Colour::hex(0xf4d8d0);
        /// The colour of steep faces, at any height.
        cliff: Colour = Colour::hex(0x6058a0);
        /// The height at which the ground is wholly `valley`, in field units.
        low: f32 = -15.0, in -200.0..=200.0;
        /// The height at which it is wholly `peak`, in field units.
        high: f32 = 6.0, in -200.0..=200.0;
        /// The width of the bevel on each edge, in field units.
        bevel: f32 = 0.05, in 0.0..=2.0;
        /// How strongly ridges catch the sun.
        gloss: f32 = 0.2, in 0.0..=1.0;
        /// The colour of the light that seeps from the edges between facets, in patches, and from every
        /// crystal spire.
        veins: Colour = Colour::hex(0x40e0ff);
        /// The brightness of the veins.
        glow: f32 = 0.0, in 0.0..=16.0;
        /// The ground's bump map.
        bump: Bump = Bump::default();
    }

    /// The marks that show the player where the plane of play is.
    pub struct Plane {
        /// The colour of the line where terrain and rock cross the plane.
        line: Colour = Colour::hex(0xffd27a);
        /// The brightness of that line.
        glow: f32 = 3.0, in 0.5..=16.0;
        /// Multiplies the brightness of what lies below the plane.
        below: f32 = 0.66, in 0.1..=1.0;
        /// How strongly the field's two sides are marked.
        limits: f32 = 1.0, in 0.0..=4.0;
    }

    /// A gradient with clouds, stars and a planet.
    pub struct Sky {
        /// The colour straight up.
        zenith: Colour = Colour::hex(0x3c55a8);
        /// The colour at the horizon, which also tints thin cloud.
        horizon: Colour = Colour::hex(0xffb490);
        /// The colour straight down, which is most of the view where there is no ground.
        nadir: Colour = Colour::hex(0x4a4c8c);
        /// The share of the sky that is cloud or nebula.
        clouds: f32 = 0.45, in 0.0..=1.0;
        /// The colour of thick cloud.
        cloud: Colour = Colour::hex(0xffd0b8);
        /// The colour of thin cloud.
        wisp: Colour = Colour::hex(0xb078b0);
        /// The brightness of the stars.
        stars: f32 = 0.0, in 0.0..=8.0;
        /// A planet in the sky.
        planet: Planet = Planet::default();
    }

    /// A planet in the sky.
    pub struct Planet {
        /// Its radius as seen, in degrees. At 0 there is no planet.
        size: f32 = 0.0, in 0.0..=80.0;
        /// Its direction, in degrees clockwise from up the screen.
        heading: f32 = 40.0, in -360.0..=360.0;
        /// Its angle above the horizon, in degrees. The usual camera sees from about -40 to -80.
        elevation: f32 = -55.0, in -90.0..=90.0;
        /// The colour of its land.
        land: Colour = Colour::hex(0xc89a78);
        /// The colour of its seas.
        sea: Colour = Colour::hex(0x24508c);
        /// The colour of the glow round its edge.
        air: Colour = Colour::hex(0x70b8ff);
    }

    /// Far things fade to the sky's own colour, and mist pools in the valleys.
    pub struct Haze {
        /// The distance from the camera at which things begin to fade into the sky, in field units.
        start: f32 = 55.0, in 0.0..=400.0;
        /// The distance at which they are gone, in field units.
        end: f32 = 170.0, in 1.0..=1000.0;
        /// The colour of the mist and of the nearer haze.
        colour: Colour = Colour::hex(0x8894d0);
        /// How opaque the mist is at `floor`.
        mist: f32 = 0.35, in 0.0..=1.0;
        /// The height at which the mist is thickest, in field units.
        floor: f32 = -15.0, in -200.0..=200.0;
        /// The height at which the mist ends, in field units.
        ceiling: f32 = -7.0, in -200.0..=200.0;
    }

    /// A directional light.
    pub struct Sun {
        /// The colour of sunlight.
        colour: Colour = Colour::hex(0xffc890);
        /// The strength of sunlight.
        intensity: f32 = 2.3, in 0.0..=16.0;
        /// The sun's direction, in degrees clockwise from up the screen.
        heading: f32 = -42.0, in -360.0..=360.0;
        /// The sun's angle above the horizon, in degrees.
        elevation: f32 = 27.0, in -90.0..=90.0;
    }

    /// Ambient light, with one colour from above and another from below.
    pub struct Hemisphere {
        /// The colour of the light from the whole sky.
        above: Colour = Colour::hex(0x98b4ff);
        /// The colour of the light from below.
        below: Colour = Colour::hex(0x8a5c78);
        /// The strength of both.
        intensity: f32 = 0.62, in 0.0..=8.0;
    }

    /// The camera's effects on the whole picture.
    pub struct Lens {
        /// Multiplies all light.
        exposure: f32 = 1.0, in 0.05..=8.0;
        /// How far bright regions are held back and dark ones lifted. Near 1 it draws halos.
        local_exposure: f32 = 0.2, in 0.0..=1.0;
        /// The strength of the glow round bright things.
        bloom: f32 = 0.9, in 0.0..=4.0;
        /// Only light brighter than this blooms. Sunlit scenery is near 1.
        bloom_threshold: f32 = 1.0, in 0.0..=16.0;
        /// The radius of the widest out-of-focus blur, in percent of the picture's height.
        depth_of_field: f32 = 0.6, in 0.0..=4.0;
        /// All within this depth of the camera's target is sharp, in field units. The blur is widest at three
        /// times as far.
        focus_range: f32 = 20.0, in 0.1..=400.0;
        /// How long the shutter is open, in ticks.
        motion_blur: f32 = 0.8, in 0.0..=8.0;
        /// Multiplies the strength of colours. At 0 the picture is grey.
        saturation: f32 = 1.1, in 0.0..=2.0;
        /// How much the corners darken.
        vignette: f32 = 0.3, in 0.0..=1.0;
    }
}

impl Look {
    pub fn blend(&self, other: &Self, share: f32) -> Self {
        self.mix(*other, share)
    }

    pub fn check(&self) -> Result<(), String> {
        self.check_ranges()?;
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
