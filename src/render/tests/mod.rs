//! Tests of the real shaders. Each sets up a plain scene, draws it, and compares the light in the picture with
//! a value worked out by hand.

mod failures;
mod golden;
mod lens;
mod light;
mod living;
mod shapes;
mod whole;

use glam::{Affine3A, Vec2, Vec3};

use super::self_test::scenes::*;
use super::self_test::studio::{Picture, SIZE, Studio, only};
use super::*;
use crate::scene::{Camera, Capsule, Colour, Layer, Look, Material, Solid, Surface};

impl Studio {
    /// The low preset on the shared device, with only these effects on.
    fn new(effects: &[Effect]) -> Self {
        Self::with(Gpu::for_tests(), &only(Quality::Low, effects))
    }

    fn with(gpu: Gpu, settings: &Settings) -> Self {
        Self::open(gpu, settings).unwrap()
    }

    fn pixels(&mut self, scene: &Scene, panels: &[Panel]) -> Vec<[u8; 4]> {
        self.capture(scene, panels).unwrap()
    }

    fn targets(&self) -> &targets::RenderTargets {
        &self.renderer.sized.passes.targets
    }

    /// The green that a window would show, from 0 to 1 and encoded as sRGB.
    fn shown(&mut self, scene: &Scene, panels: &[Panel]) -> Picture {
        let texels = self.pixels(scene, panels);
        Picture { size: self.size, values: texels.iter().map(|texel| f32::from(texel[1]) / 255.0).collect() }
    }

    /// The linear green light before bloom and tone mapping.
    fn light(&mut self, scene: &Scene) -> Picture {
        self.shown(scene, &[]);
        self.green_of(&self.targets().colour)
    }

    fn green_of(&self, view: &TextureView) -> Picture {
        let texels = self.gpu.read_texture::<[u16; 4]>(view.texture()).unwrap();
        let size = UVec2::new(view.texture().width(), view.texture().height());
        Picture { size, values: texels.iter().map(|texel| from_half(texel[1])).collect() }
    }
}

pub(super) fn from_half(bits: u16) -> f32 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f32::from(bits & 1023) / 1024.0);
    let size = match exponent {
        0 => fraction * 2_f32.powi(-14),
        31 => f32::NAN,
        _ => (1.0 + fraction) * 2_f32.powi(exponent - 15),
    };
    if bits >> 15 == 1 { -size } else { size }
}

impl Picture {
    fn furthest_from(&self, other: &Self) -> f32 {
        self.values.iter().zip(&other.values).map(|(own, other)| (own - other).abs()).fold(0.0, f32::max)
    }
}

#[track_caller]
fn assert_near(found: f32, expected: f32, tolerance: f32) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected}");
}

fn capsule(from: Vec3, to: Vec3, radius: f32) -> Capsule {
    Capsule { from, to, radius, colour: Colour::WHITE, glow: 0.0, layer: Layer::World }
}
