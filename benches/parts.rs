//! The game's costly parts, each on its own. `facetfall bench` times them together.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput};
use facetfall::workloads;

/// A shape is one order whatever its count, but `of` makes an order for each bullet.
const PATTERNS: [(&str, &str); 2] = [
    (
        "pattern/ring",
        r#"Every(0.02, [Ring(count: 100, heading: Sequence(7), then: [Turn(by: "random(-70, 70)", over: 1.5)])])"#,
    ),
    (
        "pattern/scatter",
        r#"Every(0.02, [Wall(count: 100, width: 40, heading: 180, of: Fire(speed: "random(8, 12)"))])"#,
    ),
];

const POOL_SIZES: &[u32] = &[1 << 10, 1 << 14, 1 << 17, 1 << 20];
/// In patterns. The largest level comes close to the limit on a file's size.
const LEVEL_SIZES: &[u32] = &[200, 2000, 20_000];

fn at_each_count<Work: FnMut()>(
    criterion: &mut Criterion,
    name: &str,
    counts: &[u32],
    set_up: impl Fn(u32) -> Work,
) {
    let mut group = criterion.benchmark_group(name);
    for &count in counts {
        // Set up on first use, so that a filter skips the cost.
        let mut work = None;
        group.throughput(Throughput::Elements(count.into()));
        group.bench_function(BenchmarkId::from_parameter(count), |timer| {
            timer.iter(work.get_or_insert_with(|| set_up(count)));
        });
    }
}

fn main() {
    let quick = Criterion::default().sample_size(20).warm_up_time(Duration::from_secs(1));
    let mut criterion = quick.measurement_time(Duration::from_secs(2)).configure_from_args();
    at_each_count(&mut criterion, "pool", POOL_SIZES, workloads::pool);
    at_each_count(&mut criterion, "reference", POOL_SIZES, workloads::reference);
    at_each_count(&mut criterion, "particles", POOL_SIZES, workloads::particles);
    criterion.bench_function("cutting", |timer| timer.iter(workloads::cutting()));
    criterion.bench_function("terrain chunk", |timer| timer.iter(workloads::terrain_chunk()));
    for (name, steps) in PATTERNS {
        criterion.bench_function(name, |timer| timer.iter(workloads::pattern(steps)));
    }
    criterion.bench_function("level loading", |timer| timer.iter(workloads::level_loading()));
    at_each_count(&mut criterion, "large level", LEVEL_SIZES, workloads::large_level_loading);
    criterion.final_summary();
}
