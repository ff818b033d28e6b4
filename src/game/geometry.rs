//! Small questions about points, circles and capsules on the plane.

use glam::Vec2;

use crate::field::{self, FIELD};
use crate::orders::Capsule;

/// The largest length and radius of a capsule that the pools take, with room for rounding.
pub const LARGEST_CAPSULE: f32 = 15.0;

/// Whether a point is no further than `margin` outside the field.
pub fn on_field(point: Vec2, margin: f32) -> bool {
    point.abs().cmple(FIELD + margin).all()
}

/// The nearest point that is at least `inset` inside the field.
pub fn onto_field(point: Vec2, inset: f32) -> Vec2 {
    let reach = (FIELD - inset).max(Vec2::ZERO);
    point.clamp(-reach, reach)
}

/// Turns an offset clockwise, as a heading does.
pub fn turned(offset: Vec2, degrees: f32) -> Vec2 {
    let ahead = field::direction(degrees);
    ahead * offset.y - ahead.perp() * offset.x
}

impl Capsule {
    /// The distance from a point to its outline, negative inside.
    pub fn gap(&self, point: Vec2) -> f32 {
        let (axis, offset) = (self.to - self.from, point - self.from);
        let along = (offset.dot(axis) / axis.length_squared().max(1e-9)).clamp(0.0, 1.0);
        offset.distance(axis * along) - self.radius
    }

    /// Divides it into equal capsules, none longer than `longest`.
    pub fn split(self, longest: f32) -> impl Iterator<Item = Self> {
        let count = (self.from.distance(self.to) / longest).ceil().max(1.0) as u32;
        let point = move |index: u32| self.from.lerp(self.to, index as f32 / count as f32);
        (0..count).map(move |index| Self { from: point(index), to: point(index + 1), ..self })
    }

    /// The distance along a ray to it, taking it as the circle round its nearest point to the ray.
    pub fn raycast(&self, origin: Vec2, direction: Vec2) -> Option<f32> {
        let [start, end] = [self.from, self.to].map(|point| direction.perp_dot(point - origin));
        let share = if start == end { 0.0 } else { (start / (start - end)).clamp(0.0, 1.0) };
        let centre = self.from.lerp(self.to, share) - origin;
        let aside = direction.perp_dot(centre);
        let half_chord_squared = self.radius * self.radius - aside * aside;
        let (ahead, half_chord) = (direction.dot(centre), half_chord_squared.max(0.0).sqrt());
        (half_chord_squared >= 0.0 && ahead + half_chord > 0.0).then_some((ahead - half_chord).max(0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_turn_takes_ahead_to_the_right_and_right_to_behind() {
        assert!(turned(Vec2::Y, 90.0).distance(Vec2::X) < 1e-6);
        assert!(turned(Vec2::X, 90.0).distance(Vec2::NEG_Y) < 1e-6);
    }

    #[test]
    fn a_ray_meets_a_circle_at_its_near_side_and_misses_what_is_behind() {
        let circle = Capsule::circle(Vec2::new(3.0, 10.0), 5.0);
        assert_eq!(circle.raycast(Vec2::ZERO, Vec2::Y), Some(6.0));
        assert_eq!(circle.raycast(Vec2::ZERO, Vec2::NEG_Y), None);
        assert_eq!(circle.raycast(Vec2::new(-2.5, 0.0), Vec2::Y), None);
        let bar = Capsule { from: Vec2::new(-4.0, 8.0), to: Vec2::new(4.0, 8.0), radius: 1.0 };
        assert_eq!(bar.raycast(Vec2::ZERO, Vec2::Y), Some(7.0));
    }
}
