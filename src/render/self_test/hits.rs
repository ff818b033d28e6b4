//! Checks of the bullet kernels and the occlusion queries.

use glam::{Affine3A, Vec2, Vec3};

use super::scenes::{chalk, cube};
use super::studio::{BULLET_RADIUS, run_ticks, small_pools};
use super::{Outcome, expect};
use crate::gpu::{self, Gpu};
use crate::orders::{Capsule, Cover, Orders, StyleId, Target, TargetKind, Volley};
use crate::report::PoolReport;

type Run = fn(&Gpu) -> Outcome;

pub const ALL: [(&str, Run); 4] = [
    ("Bullet motion", motion),
    ("Hit queries: hits", hits),
    ("Hit queries: near misses", near_misses),
    ("Hit queries: cover", cover),
];

/// A bullet that passes the ship's centre at this distance just touches it.
const TOUCH: f32 = 0.2 + BULLET_RADIUS;

/// Five bullets fly up the line at `x` from y = -8, a unit a tick, past a ship at the origin.
fn volley_at(x: f32) -> Orders {
    let mut orders = Orders::default();
    orders.bullets.volleys =
        vec![Volley { count: 5, ..Volley::single(Vec2::new(x, -8.0), 0.0, 60.0, StyleId(0), 60) }];
    let capsules = vec![Capsule::circle(Vec2::ZERO, TOUCH - BULLET_RADIUS)];
    orders.bullets.targets =
        vec![Target { kind: TargetKind::Ship { graze: 1.0 }, capsules, moved: Vec2::ZERO }];
    orders
}

/// Runs twelve ticks. One more bullet stands still in a corner, so that the query is made in every one.
fn reports(gpu: &Gpu, mut orders: Orders) -> Result<Vec<PoolReport>, gpu::Error> {
    orders.bullets.volleys.push(Volley::single(Vec2::splat(20.0), 0.0, 0.0, StyleId(0), 60));
    run_ticks(&mut small_pools(gpu)?, orders, 12)
}

fn total(reports: &[PoolReport], count: fn(&PoolReport) -> u32) -> f32 {
    reports.iter().map(count).sum::<u32>() as f32
}

fn passed_queries(report: &PoolReport) -> u32 {
    report.hits.len() as u32
}

fn motion(gpu: &Gpu) -> Outcome {
    let (mut pools, mut orders) = (small_pools(gpu)?, Orders::default());
    orders.bullets.volleys = vec![Volley::single(Vec2::ZERO, 30.0, 60.0, StyleId(0), 60)];
    run_ticks(&mut pools, orders, 10)?;
    let position = pools.bullets.positions()?.first().copied().unwrap_or(Vec2::NAN);
    expect("x after 10 units at 30 degrees", position.x, 5.0, 0.002)?;
    expect("y after 10 units at 30 degrees", position.y, 8.66, 0.002)
}

/// The query must pass in the one tick of the hit, and not in the empty ticks that follow.
fn hits(gpu: &Gpu) -> Outcome {
    let reports = reports(gpu, volley_at(TOUCH - 0.02))?;
    expect("ticks with a hit", total(&reports, passed_queries), 1.0, 0.0)?;
    expect("damage", total(&reports, |report| report.hits.iter().map(|hit| hit.damage).sum()), 5.0, 0.0)
}

fn near_misses(gpu: &Gpu) -> Outcome {
    let reports = reports(gpu, volley_at(TOUCH + 0.02))?;
    expect("ticks with a hit", total(&reports, passed_queries), 0.0, 0.0)?;
    expect("grazes", total(&reports, |report| report.grazes), 5.0, 0.0)
}

fn cover(gpu: &Gpu) -> Outcome {
    let block =
        Cover { mesh: cube(1.0, Vec3::ZERO, chalk()).mesh, pose: Affine3A::from_translation(Vec3::Z * 5.0) };
    let reports = reports(gpu, Orders { cover: vec![block], ..volley_at(0.0) })?;
    expect("bullets blocked", total(&reports, |report| report.blocked), 5.0, 0.0)?;
    expect("ticks with a hit", total(&reports, passed_queries), 0.0, 0.0)
}
