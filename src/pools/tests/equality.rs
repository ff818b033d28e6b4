//! A seeded storm of everything that orders can say, on the GPU and in the reference.

use glam::Quat;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use super::*;
use crate::orders::{Change, ChangeKind};
use crate::pools::reference::{Bullet, Reference};
use crate::report::LATENCY;

/// The capacity is small enough for the storm to overflow it, and is no power of two.
const CAPACITY: u32 = 700;
/// The run goes past tick 2048, where the bullets' clock wraps.
const TICKS: u32 = 2200;

struct Storm(Pcg32);

impl Storm {
    fn within(&mut self, limit: f32) -> f32 {
        self.0.random_range(-limit..limit)
    }

    fn point(&mut self, limit: f32) -> Vec2 {
        Vec2::new(self.within(limit), self.within(limit))
    }

    fn one_in(&mut self, odds: u32) -> bool {
        self.0.random_ratio(1, odds)
    }

    fn change(&mut self, at: u16) -> Change {
        let kind = match self.0.random_range(0..7) {
            0 => ChangeKind::TurnBy(self.within(900.0)),
            1 => ChangeKind::TurnTo(self.within(400.0)),
            2 => ChangeKind::Aim(self.within(30.0)),
            3 => ChangeKind::Home(self.within(300.0)),
            4 => ChangeKind::SpeedBy(self.within(20.0)),
            5 => ChangeKind::SpeedTo(self.within(30.0)),
            _ => ChangeKind::DriftTo(self.point(10.0)),
        };
        Change { at, over: self.0.random_range(1..60), kind }
    }

    fn volley(&mut self) -> Volley {
        let mut starts: Vec<u16> =
            (0..self.0.random_range(0..5)).map(|_| self.0.random_range(0..40)).collect();
        starts.sort_unstable();
        let top_speed = if self.one_in(6) { 400.0 } else { 16.0 };
        Volley {
            count: if self.one_in(400) { 2 * CAPACITY } else { self.0.random_range(0..12) },
            origin: self.point(34.0),
            origin_step: self.point(0.2),
            radius: self.within(3.0),
            heading: self.within(720.0),
            heading_step: self.within(40.0),
            speed: self.within(top_speed),
            speed_step: self.within(0.5),
            style: StyleId(self.0.random_range(0..4)),
            life: self.0.random_range(0..150),
            motion: self.one_in(2).then(|| starts.into_iter().map(|at| self.change(at)).collect()),
        }
    }

    fn target(&mut self) -> Target {
        let kinds = [TargetKind::Body, TargetKind::Shield, TargetKind::Rock, TargetKind::Ship { graze: 2.0 }];
        let kind = kinds[self.0.random_range(0..4)];
        let size = if kind == TargetKind::Rock { 12.0 } else { 0.5 };
        let capsules = (0..self.0.random_range(0..8)).map(|_| {
            let from = self.point(40.0);
            Capsule { from, to: from + self.point(2.0), radius: self.within(size).abs() }
        });
        Target { kind, capsules: capsules.collect(), moved: self.point(0.8) }
    }

    fn orders(&mut self) -> PoolOrders {
        PoolOrders {
            volleys: (0..self.0.random_range(0..3)).map(|_| self.volley()).collect(),
            targets: (0..if self.one_in(8) { 14 } else { 2 }).map(|_| self.target()).collect(),
            aim: (!self.one_in(10)).then(|| self.point(20.0)),
            clear: self.one_in(500),
        }
    }

    fn rock(&mut self) -> Cover {
        let turn = Quat::from_scaled_axis(self.point(2.0).extend(1.0));
        cube(Affine3A::from_scale_rotation_translation(
            Vec3::splat(2.0),
            turn,
            crate::field::to_world(self.point(26.0)),
        ))
    }
}

fn assert_equal_to_reference(gpu: &Gpu, field: Field, ticks: u32) {
    let mut storm = Storm(Pcg32::seed_from_u64(ticks.into()));
    let mut pools = pools_on(gpu, CAPACITY, field);
    let mut reference = Reference::new(CAPACITY, field, &STYLES);
    let (mut orders, mut expected) = (Orders::default(), Vec::new());
    for tick in 0..ticks as usize {
        let moves_cover = tick % 100 == 0;
        if moves_cover {
            orders.cover = (0..8).map(|_| storm.rock()).collect();
        }
        orders.bullets = storm.orders();
        pools.submit(&orders);
        if moves_cover {
            reference.solid =
                read_map(&pools, &pools.maps.collision).iter().map(|&count| count > 0.5).collect();
        }
        expected.push(reference.tick(&orders.bullets));
        if let Some(answered) = tick.checked_sub(LATENCY) {
            assert_eq!(
                pools.receive().unwrap().report.bullets,
                expected[answered],
                "the report of tick {answered}"
            );
        }
        if tick % 10 == 0 {
            let found: Vec<_> = pools.bullets.live_slots().unwrap().iter().map(Bullet::from).collect();
            assert_eq!(
                found,
                reference.bullets.iter().flatten().copied().collect::<Vec<_>>(),
                "after tick {tick}"
            );
        }
    }
    let happened = |count: fn(&PoolReport) -> u32| expected.iter().map(count).sum::<u32>() > ticks / 20;
    assert!(happened(|report| report.hits.len() as u32) && happened(|report| report.grazes));
    assert!(happened(|report| report.blocked) && pools.bullets.counters.overwritten > 0);
}

#[test]
fn the_pool_equals_the_reference_bit_for_bit() {
    assert_equal_to_reference(&Gpu::for_tests(), Field::Bounded, TICKS);
}

#[test]
fn the_pool_equals_the_reference_bit_for_bit_on_gl() {
    assert_equal_to_reference(&Gpu::gl_for_tests(), Field::Bounded, TICKS);
}

#[test]
fn an_unbounded_pool_equals_the_reference_too() {
    assert_equal_to_reference(&Gpu::for_tests(), Field::Unbounded, 300);
}

#[test]
#[ignore = "needs VK_ICD_FILENAMES to name SwiftShader's driver"]
fn the_pool_equals_the_reference_on_swiftshader() {
    assert_equal_to_reference(&Gpu::swiftshader_for_tests(), Field::Bounded, 600);
}
