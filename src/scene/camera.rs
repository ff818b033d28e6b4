//! Where the scene is seen from.

use glam::{Mat4, Vec3};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub eye: Vec3,
    /// The point that the camera looks at, which is also where the lens focuses.
    pub target: Vec3,
    pub up: Vec3,
    /// The vertical field of view in degrees, for an aspect ratio of at least `NARROWEST`.
    pub fov: f32,
}

impl Camera {
    /// The field is framed for this aspect ratio. A narrower window sees more above and below instead of less
    /// at the sides.
    pub const NARROWEST: f32 = 1.5;
    pub const NEAR: f32 = 1.0;
    pub const FAR: f32 = 400.0;

    pub fn view(&self) -> Mat4 {
        glam::camera::rh::view::look_at_mat4(self.eye, self.target, self.up)
    }

    /// The tangent of half the vertical field of view at this aspect ratio.
    pub fn half_height(&self, aspect: f32) -> f32 {
        (self.fov.to_radians() / 2.0).tan() * (Self::NARROWEST / aspect).max(1.0)
    }

    pub fn projection(&self, aspect: f32) -> Mat4 {
        glam::camera::rh::proj::directx::perspective(
            2.0 * self.half_height(aspect).atan(),
            aspect,
            Self::NEAR,
            Self::FAR,
        )
    }

    pub fn lerp(&self, other: &Self, share: f32) -> Self {
        Self {
            eye: self.eye.lerp(other.eye, share),
            target: self.target.lerp(other.target, share),
            up: self.up.lerp(other.up, share).normalize_or(self.up),
            fov: self.fov + (other.fov - self.fov) * share,
        }
    }
}
