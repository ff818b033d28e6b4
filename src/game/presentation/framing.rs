//! Frames the field from any angle.

use glam::{Quat, Vec2, Vec3};

use crate::field::{self, FIELD};
use crate::game::timer::mix;
use crate::level::CameraMove;
use crate::level::tuning::ShowTuning;
use crate::scene::Camera;

/// How the field is seen. The angles are in degrees.
#[derive(Clone, Copy, Debug)]
pub struct Framing {
    tilt: f32,
    turn: f32,
    roll: f32,
    fov: f32,
    zoom: f32,
}

impl Framing {
    pub fn of(wanted: &CameraMove, tuning: &ShowTuning) -> Self {
        Self {
            tilt: wanted.tilt.unwrap_or(tuning.tilt),
            fov: wanted.fov.unwrap_or(tuning.fov),
            turn: wanted.turn,
            roll: wanted.roll,
            zoom: wanted.zoom,
        }
    }

    pub fn to_array(self) -> [f32; 5] {
        [self.tilt, self.turn, self.roll, self.fov, self.zoom]
    }

    /// Roughly how far the picture moves between two framings. A zoom moves its edge by a share of the view.
    pub fn degrees_to(&self, to: &Self) -> f32 {
        let zoom = (to.zoom / self.zoom).ln() * self.fov / 2.0;
        let changes =
            [to.tilt - self.tilt, to.turn - self.turn, to.roll - self.roll, to.fov - self.fov, zoom];
        changes.into_iter().map(f32::abs).fold(0.0, f32::max)
    }

    pub fn mix(&self, to: &Self, share: f32) -> Self {
        Self {
            tilt: mix(&self.tilt, &to.tilt, share),
            turn: mix(&self.turn, &to.turn, share),
            roll: mix(&self.roll, &to.roll, share),
            fov: mix(&self.fov, &to.fov, share),
            zoom: mix(&self.zoom, &to.zoom, share),
        }
    }

    /// The nearest camera at these angles that shows the field and a margin round it. Each plane of the
    /// view's pyramid is slid in until it touches a corner; where the planes then meet is the eye.
    pub fn camera(&self, margin: f32) -> Camera {
        let rotation = Quat::from_rotation_y(-self.turn.to_radians())
            * Quat::from_rotation_x((self.tilt - 90.0).to_radians())
            * Quat::from_rotation_z(self.roll.to_radians());
        let corners = [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)]
            .map(|signs| rotation.inverse() * field::to_world((FIELD + margin) * Vec2::from(signs)));
        let furthest =
            |normal: Vec3| corners.iter().map(|corner| corner.dot(normal)).fold(f32::MIN, f32::max);
        let rise = (self.fov.to_radians() / 2.0).tan();
        let spread = rise * Camera::NARROWEST;
        let [top, bottom] = [1.0, -1.0].map(|sign| furthest(Vec3::new(0.0, sign, rise)));
        let side = furthest(Vec3::new(1.0, 0.0, spread)).max(furthest(Vec3::new(-1.0, 0.0, spread)));
        let distance = ((top + bottom) / (2.0 * rise)).max(side / spread);
        let eye = rotation * Vec3::new(0.0, (top - bottom) / 2.0, distance);
        let back = rotation * Vec3::Z;
        let target = eye - back * (eye.y / back.y).min(1.5 * distance);
        Camera { eye: target.lerp(eye, 1.0 / self.zoom), target, up: rotation * Vec3::Y, fov: self.fov }
    }
}

/// Circles a dying boss from close by, as `progress` runs from 0 to 1.
pub fn close_up(boss: Vec3, distance: f32, progress: f32, fov: f32) -> Camera {
    let round = Quat::from_rotation_y(mix(&-0.6, &0.5, progress));
    Camera { eye: boss + round * Vec3::new(0.0, 0.62, 0.78) * distance, target: boss, up: Vec3::Y, fov }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_whole_field_fills_the_view_at_any_angle_and_aspect_ratio() {
        for (tilt, turn, roll) in
            [(0.0, 0.0, 0.0), (28.0, 0.0, 0.0), (60.0, 25.0, -10.0), (45.0, -170.0, 30.0)]
        {
            let camera = Framing { tilt, turn, roll, fov: 42.0, zoom: 1.0 }.camera(0.0);
            for aspect in [0.3, 1.0, 1.5, 16.0 / 9.0, 4.0] {
                let to_screen = camera.projection(aspect) * camera.view();
                let reach = [FIELD, -FIELD, FIELD * Vec2::new(1.0, -1.0), FIELD * Vec2::new(-1.0, 1.0)].map(
                    |corner| to_screen.project_point3(field::to_world(corner)).truncate().abs().max_element(),
                );
                let furthest = reach.into_iter().fold(0.0, f32::max);
                assert!(furthest < 1.001, "tilt {tilt}, aspect {aspect}: {furthest}");
                assert!(aspect != 1.5 || furthest > 0.999, "tilt {tilt} leaves room: {furthest}");
            }
        }
    }
}
