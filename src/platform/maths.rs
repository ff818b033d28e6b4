//! Stands in for two functions of the C library, so that play gives the same bits on every system.
//!
//! Even in its deterministic build, rapier calls `acosf` and `cosf` when it makes a convex hull and when it finds a
//! body's principal axes. Their last bits differ between systems, so rocks would tumble differently and a replay
//! from Linux would diverge on Windows. The linker prefers these definitions to the library's. They round as
//! glibc 2.36 does, with which the released replays were recorded.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};

/// Uses the method and coefficients of Arm's optimised routines: a polynomial about the nearest quarter turn.
// SAFETY: this has the C function's signature and meaning, so it suits every caller of that symbol.
#[unsafe(no_mangle)]
extern "C" fn cosf(angle: f32) -> f32 {
    const SINE: [f64; 3] =
        [-0.166_666_549_437_010_84, 0.008_332_178_146_138_854, -0.000_195_172_989_813_857_25];
    const COSINE: [f64; 4] = [
        -0.499_999_997_251_082_24,
        0.041_666_623_324_344_516,
        -0.001_388_676_379_437_604,
        2.439_045_070_356_454_2e-05,
    ];
    // Beyond this, subtracting quarter turns in one step loses too many bits.
    if !(-120.0..120.0).contains(&angle) {
        return libm::cosf(angle);
    }
    let quadrant = (f64::from(angle) * FRAC_2_PI).round();
    let x = f64::from(angle) - quadrant * FRAC_PI_2;
    let (x2, x3, x4) = (x * x, x * x * x, (x * x) * (x * x));
    let quadrant = (quadrant as i32).rem_euclid(4);
    let value = if quadrant % 2 == 1 {
        x + x3 * SINE[0] + x3 * x2 * (SINE[1] + x2 * SINE[2])
    } else {
        1.0 + x2 * COSINE[0] + x4 * COSINE[1] + x4 * x2 * (COSINE[2] + x2 * COSINE[3])
    };
    if matches!(quadrant, 0 | 3) { value as f32 } else { -value as f32 }
}

/// Uses the method and coefficients of fdlibm: a rational approximation of the arc sine near zero.
// SAFETY: this has the C function's signature and meaning, so it suits every caller of that symbol.
#[unsafe(no_mangle)]
extern "C" fn acosf(x: f32) -> f32 {
    const NUMERATOR: [f32; 6] =
        [0.166_666_67, -0.325_565_81, 0.201_212_53, -0.040_055_536, 0.000_791_535, 3.479_331e-5];
    const DENOMINATOR: [f32; 5] = [1.0, -2.403_395, 2.020_945_8, -0.688_284, 0.077_038_154];
    // Half of pi is split in two, to keep more of its bits than one float holds.
    const HIGH: f32 = f32::from_bits(0x3fc9_0fda);
    const LOW: f32 = 7.549_789_4e-8;
    let polynomial = |terms: &[f32], z: f32| terms.iter().rev().fold(0.0, |sum, term| term + z * sum);
    let ratio = |z: f32| z * polynomial(&NUMERATOR, z) / polynomial(&DENOMINATOR, z);
    if x == 1.0 {
        return 0.0;
    }
    if x.abs() < 0.5 {
        return HIGH - (x - (LOW - x * ratio(x * x)));
    }
    let z = (1.0 - x.abs()) * 0.5;
    let root = z.sqrt();
    if x < 0.0 {
        return 2.0 * HIGH - 2.0 * (root + (ratio(z) * root - LOW));
    }
    let head = f32::from_bits(root.to_bits() & 0xffff_f000);
    2.0 * (head + (ratio(z) * root + (z - head * head) / (root + head)))
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::*;

    #[test]
    fn both_are_within_a_last_place_of_the_true_value() {
        for x in (-2000..=2000).map(|step| step as f32 / 2000.0) {
            let angle = 130.0 * x;
            for (found, exact) in [(acosf(x), f64::from(x).acos()), (cosf(angle), f64::from(angle).cos())] {
                assert!(found.to_bits().abs_diff((exact as f32).to_bits()) <= 1, "{found}, not {exact}");
            }
        }
        assert!(
            [acosf(1.5), acosf(f32::NAN), cosf(f32::INFINITY), cosf(f32::NAN)].iter().all(|x| x.is_nan())
        );
    }

    #[test]
    fn the_standard_librarys_calls_reach_them() {
        for x in (-2000..=2000).map(|step| black_box(step as f32 / 2000.0)) {
            assert_eq!([x.acos(), (3.0 * x).cos()], [acosf(x), cosf(3.0 * x)]);
        }
    }
}
