use glam::Quat;

use super::*;
use crate::field::ARENA;
use crate::pools::Maps;
use crate::pools::constants::NO_GROUND;

/// The point of the plane at each texel's centre, in world space.
fn texel_centres() -> impl Iterator<Item = Vec3> {
    let along = |texel: u32, half: f32| (texel as f32 + 0.5) / 4.0 - half;
    (0..Maps::SIZE[1]).flat_map(move |row| {
        (0..Maps::SIZE[0]).map(move |column| Vec3::new(along(column, ARENA.x), 0.0, along(row, ARENA.y)))
    })
}

fn drawn(gpu: &Gpu, cover: &[Cover]) -> Pools {
    let mut pools = pools_on(gpu, 1, Field::Bounded);
    pools.submit(&Orders { cover: cover.to_vec(), ..Orders::default() });
    pools
}

#[test]
fn the_collision_map_counts_the_solids_that_hold_each_point() {
    let tumbled = |scale: Vec3, at: Vec3| {
        cube(Affine3A::from_scale_rotation_translation(scale, Quat::from_scaled_axis(at / 7.0 + 0.3), at))
    };
    let cover = [
        tumbled(Vec3::new(5.0, 3.0, 4.0), Vec3::new(-8.0, 1.0, -9.0)),
        // One overlaps the first, one is a mirror image, and one hangs over the map's edge.
        tumbled(Vec3::splat(3.0), Vec3::new(-5.0, -1.0, -7.0)),
        tumbled(Vec3::new(-2.0, 3.0, 4.0), Vec3::new(12.0, 0.0, 3.0)),
        tumbled(Vec3::splat(4.0), Vec3::new(27.0, 2.0, 22.0)),
        // Wholly above the plane, over another and over nothing; and wholly below.
        tumbled(Vec3::splat(3.0), Vec3::new(-9.0, 12.0, -5.0)),
        tumbled(Vec3::splat(3.0), Vec3::new(0.0, -6.0, 12.0)),
        block(Vec3::new(-15.0, -0.9, 15.0), Vec3::ONE),
    ];
    let inverses = cover.each_ref().map(|solid| solid.pose.inverse());
    for gpu in [Gpu::for_tests(), Gpu::gl_for_tests()] {
        let pools = drawn(&gpu, &cover);
        let counts = read_map(&pools, &pools.maps.collision);
        assert!(counts.contains(&2.0));
        for (point, &count) in texel_centres().zip(&counts) {
            let sizes = inverses.map(|inverse| inverse.transform_point3(point).abs().max_element());
            let holding = |size: f32| sizes.iter().filter(|&&found| found < size).count() as f32;
            assert!((holding(0.999)..=holding(1.001)).contains(&count), "{count} at {point}");
        }
    }
}

#[test]
fn a_ramp_gives_its_heights_and_its_slope_and_blocks_where_it_is_above_the_plane() {
    let rise = Vec2::new(0.25, -0.125);
    let normal = Vec3::new(-rise.x, 1.0, -rise.y).normalize();
    for gpu in [Gpu::for_tests(), Gpu::gl_for_tests()] {
        // The block lies hidden under the ramp.
        let pools = drawn(&gpu, &[ramp(rise, -1.0), block(Vec3::Y * -9.0, Vec3::ONE)]);
        let Maps { collision, height, normals, .. } = &pools.maps;
        let [counts, heights, normals] = [collision, height, normals].map(|map| read_map(&pools, map));
        for (index, point) in texel_centres().enumerate() {
            let found = Vec3::from_slice(&normals[4 * index..]);
            let (height, normal) = match point.abs().max_element() < 20.0 {
                true => (rise.x * point.x + rise.y * point.z - 1.0, normal),
                false => (NO_GROUND, Vec3::Y),
            };
            assert!((heights[index] - height).abs() < 0.01, "{} at {point}", heights[index]);
            assert!(found.abs_diff_eq(normal, 0.035), "{found} at {point}");
            assert_eq!(
                (counts[index], normals[4 * index + 3]),
                (f32::from(height > 0.0), heights[index]),
                "at {point}"
            );
        }
    }
}
