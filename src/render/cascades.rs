//! Fits each shadow cascade to its slice of the view.
//!
//! A cascade covers the sphere round its slice, whose size does not change as the camera turns, and it moves
//! in whole texels measured on the scrolling ground. So shadows' edges never crawl.

use glam::{DVec3, Mat4, UVec2, Vec2, Vec3};

use super::frame::{Cascade, Frame, ShadowView};
use crate::scene::Camera;

/// The view depth at which each cascade ends. The first holds all that the usual camera sees of the field.
pub const FAR_DEPTHS: [f32; 3] = [80.0, 130.0, 210.0];
/// How far beyond its sphere, towards the sun, a cascade still finds casters.
const HEADROOM: f32 = 60.0;
/// This many texels at each side are left for the blur and for snapping.
const BORDER: f32 = 6.0;

/// A cascade's square of the atlas, in texels.
#[derive(Clone, Copy)]
pub struct Tile {
    pub corner: UVec2,
    pub side: u32,
}

/// Lays out the atlas, which is 1.5 times as wide as it is high. Each tile is half as wide as the one before.
pub fn tiles(side: u32) -> [Tile; 3] {
    [(0, 0, side), (side, 0, side / 2), (side, side / 2, side / 4)]
        .map(|(x, y, side)| Tile { corner: UVec2::new(x, y), side })
}

/// Returns the data for looking shadows up, and the matrix that draws each cascade.
pub fn fit(frame: &Frame, tiles: [Tile; 3]) -> (ShadowView, [Mat4; 3]) {
    let sun = frame.lighting.sun_direction;
    let across = Vec3::Y.cross(sun).normalize_or(Vec3::X);
    // X runs right and Y down, as texels do, and Z away from the sun.
    let to_light = Mat4::from_mat3(glam::Mat3::from_cols(across, across.cross(sun), -sun).transpose());
    let cascades: [Cascade; 3] = std::array::from_fn(|index| cascade(frame, to_light, index, tiles[index]));
    let matrices = std::array::from_fn(|index| {
        let (Cascade { scale, offset, .. }, Tile { corner, side }) = (cascades[index], tiles[index]);
        let half = side as f32 / 2.0;
        let from_centre = offset - (corner.as_vec2() + half).extend(0.0);
        let to_clip = Mat4::from_scale(Vec3::new(1.0 / half, -1.0 / half, 1.0));
        to_clip * Mat4::from_translation(from_centre) * Mat4::from_scale(scale) * to_light
    });
    (ShadowView { to_light, cascades }, matrices)
}

fn cascade(frame: &Frame, to_light: Mat4, index: usize, tile: Tile) -> Cascade {
    // It starts where the one before begins to fade.
    let (near, far) =
        (index.checked_sub(1).map_or(Camera::NEAR, |last| 0.9 * FAR_DEPTHS[last]), FAR_DEPTHS[index]);
    let spread = frame.half_height * Vec2::new(frame.output_size.x / frame.output_size.y, 1.0).length();
    let middle = (0.5 * (near + far) * (1.0 + spread * spread)).min(far);
    // The radius is rounded up in steps, so that a slow zoom resizes the texels only now and then.
    let radius = ((far - middle).hypot(far * spread) / 4.0).ceil() * 4.0;
    let texel = 2.0 * radius / (tile.side as f32 - 2.0 * BORDER);

    // This uses doubles because the ground scrolls a long way.
    let in_texels = |point: DVec3| to_light.as_dmat4().transform_point3(point).truncate() / f64::from(texel);
    let centre = frame.eye + frame.forward * middle;
    let ground = in_texels(DVec3::Z * f64::from(frame.scroll));
    let snapped = ((in_texels(centre.as_dvec3()) - ground).round() + ground).as_vec2();

    let depth = 2.0 * radius + HEADROOM;
    let nearest = to_light.transform_point3(centre).z - radius - HEADROOM;
    Cascade {
        scale: Vec3::new(1.0 / texel, 1.0 / texel, 1.0 / depth),
        far_depth: far,
        offset: (tile.corner.as_vec2() + tile.side as f32 / 2.0 - snapped).extend(-nearest / depth),
        texel,
    }
}
