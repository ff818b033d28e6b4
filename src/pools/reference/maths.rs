//! The integer trigonometry of `fixed.wesl` and the swept test of `swept_test.wesl`, in Rust.

use glam::IVec2;

use crate::pools::constants::{HALF_TURN, QUARTER_TURN};
use crate::pools::targets::CapsuleRecord;

/// Returns the sine in 1.15. The angle's 32 bits are one turn.
pub fn sine(angle: u32) -> i32 {
    let is_beyond_quarter = (angle ^ angle << 1) >= HALF_TURN;
    let folded = if is_beyond_quarter { HALF_TURN.wrapping_sub(angle) } else { angle };
    let x = (folded as i32 + 16384) >> 15;
    ((polynomial([-284, 5206, -42329, 102_944], x) >> 1) * x + 16384) >> 15
}

/// Evaluates a polynomial in the square of `x`, which is 1.15. The coefficients run from the highest power
/// down.
fn polynomial<const N: usize>(coefficients: [i32; N], x: i32) -> i32 {
    let square = (x * x) >> 15;
    coefficients.into_iter().fold(0, |sum, coefficient| coefficient + ((sum * square) >> 15))
}

pub fn velocity(heading: u32, speed: i32) -> IVec2 {
    let scale = |unit: i32| (((i64::from(speed) * i64::from(unit)) >> 12) as i32 + 1024) >> 11;
    IVec2::new(scale(sine(heading)), scale(sine(heading.wrapping_add(QUARTER_TURN))))
}

pub fn heading_of(vector: IVec2) -> u32 {
    let size = vector.abs().as_uvec2();
    let large = size.max_element().max(1);
    let excess = large.ilog2().saturating_sub(15);
    let ratio = ((size.min_element() >> excess << 15) / (large >> excess)) as i32;
    let octant = (polynomial([868, -3552, 7516, -13780, 41716], ratio) * ratio) as u32 >> 1;
    let quadrant = if size.x > size.y { QUARTER_TURN - octant } else { octant };
    let half = if vector.y < 0 { HALF_TURN - quadrant } else { quadrant };
    if vector.x < 0 { half.wrapping_neg() } else { half }
}

/// Returns when a moving circle first touches the capsule, in 256ths of its path. All lengths are in 256ths of
/// a unit.
pub fn time_of_touch(capsule: &CapsuleRecord, start: IVec2, end: IVec2, hit_radius: i32) -> Option<i32> {
    let CapsuleRecord { start: from, direction: axis, moved, length, radius, .. } = *capsule;
    let limit = radius + hit_radius;
    let local =
        |point: IVec2| (IVec2::new(axis.dot(point - from), axis.perp_dot(point - from)) + 8192) >> 14_u32;
    let origin = local(start + moved);
    let path = local(end) - origin;
    let gap_at = |time: i32| {
        let point = origin + ((path * time + 128) >> 8_u32);
        IVec2::new(point.x - point.x.clamp(0, length), point.y)
    };
    let touches = |gap: IVec2| gap.length_squared() <= limit * limit;
    let time = [128, 64, 32, 16, 8, 4, 2, 1].into_iter().fold(0, |time, stride| {
        let gap = gap_at(time + stride);
        if !touches(gap) && gap.dot(path) < 0 { time + stride } else { time }
    });
    touches(gap_at(time + 1)).then_some(time)
}
