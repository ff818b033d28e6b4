//! The game's costly parts, each on its own. `facetfall bench` times them together.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput};
use facetfall::workloads;

fn at_each_count<Work: FnMut()>(criterion: &mut Criterion, name: &str, set_up: impl Fn(u32) -> Work) {
    let mut group = criterion.benchmark_group(name);
    for count in [1 << 10, 1 << 14, 1 << 17, 1 << 20] {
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
    at_each_count(&mut criterion, "pool", workloads::pool);
    at_each_count(&mut criterion, "reference", workloads::reference);
    at_each_count(&mut criterion, "particles", workloads::particles);
    criterion.bench_function("cutting", |timer| timer.iter(workloads::cutting()));
    criterion.bench_function("terrain chunk", |timer| timer.iter(workloads::terrain_chunk()));
    criterion.bench_function("pattern", |timer| timer.iter(workloads::pattern()));
    criterion.bench_function("level loading", |timer| timer.iter(workloads::level_loading()));
    criterion.final_summary();
}
