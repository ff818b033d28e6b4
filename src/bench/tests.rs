use super::*;
use crate::level::Level;
use crate::render::{Quality, Renderer, Settings};
use crate::session::Session;
use crate::source::Bundle;

#[test]
fn percentiles_are_by_nearest_rank() {
    let samples = Samples((1..=20).rev().map(f64::from).collect());
    assert_eq!([50, 95, 99].map(|percent| samples.percentile(percent)), [10.0, 19.0, 20.0]);
}

fn made_up_results() -> Results {
    let row = |bullets, tick_ms, frame_ms| Row { bullets, tick_ms, frame_ms, bare_ms: 2.0, ..Row::default() };
    let conditions = Conditions {
        adapter: "Abacus".to_owned(),
        software: true,
        size: [1, 1],
        quality: "low".to_owned(),
        video_memory_bytes: None,
    };
    Results::new(
        conditions,
        vec![row(1000, 1.0, Some(16.0)), row(20_000, 16.6, Some(17.0)), row(300_000, 16.8, None)],
    )
}

#[test]
fn the_table_names_the_largest_counts_that_hold_sixty_hertz() {
    let text = made_up_results().to_string();
    assert!(
        text.contains("Abacus, a software adapter") && text.ends_with("20,000 simulated, 1,000 drawn."),
        "{text}"
    );
    assert!(
        text.contains("| 300,000 |    0 | 16.80 |     0.00 | 0.00 | 2.00 |        8.40 |     - |"),
        "{text}"
    );
}

#[test]
fn the_plot_has_a_point_for_each_figure() {
    let svg = plot(&made_up_results()).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert_eq!(document.descendants().filter(|node| node.has_tag_name("circle")).count(), 3 * 3 + 2);
}

#[test]
fn a_run_holds_its_count_steady_in_few_bytes_and_creates_nothing() {
    let gpu = Gpu::must_open(None);
    let mut bench = Bench::new(&gpu, Offscreen::new(&gpu, [64, 36], Quality::Low));
    bench.measure(4000, 0).unwrap();
    let [row] = &bench.finish().results[..] else { panic!("one count was asked for") };
    assert!(
        row.live.abs_diff(4000) < 80 && row.pool_bytes <= 64 * 4000 && row.resources_created == 0,
        "{row:?}"
    );
    assert!(row.frame_ms.is_some() && row.passes.iter().any(|pass| pass.name == "hit queries"), "{row:?}");
}

#[test]
fn a_stage_is_timed_to_its_end() {
    let gpu = Gpu::must_open(None);
    let level = Level::load(Bundle::from_text("(version: 1, timeline: [Wait(0.1)])")).unwrap();
    let results =
        play_stage(&gpu, Offscreen::new(&gpu, [16, 9], Quality::Low), level.into(), 36_000, || ()).unwrap();
    assert!((1..200).contains(&results.frames), "{results:?}");
}

/// Video memory in MiB with the first stage loaded and one frame of it recorded. The frame is never submitted,
/// which would take a software adapter many seconds.
fn video_memory_at(size: [u32; 2]) -> u64 {
    let gpu = Gpu::must_open(None);
    let level = Level::load(Bundle::shipped("levels/01-dawn.ron").unwrap()).unwrap();
    let mut session = Session::new(&gpu, level.into(), Default::default()).unwrap();
    session.tick(Default::default()).unwrap();
    let mut renderer = Renderer::new(&gpu, offscreen::FORMAT, &Settings::preset(Quality::High));
    let (output, mut encoder) = (gpu.target("output", size, offscreen::FORMAT), gpu.encoder("test"));
    renderer.draw(&mut encoder, &session.scene(1.0), session.pools(), &output, size);
    gpu.wait().unwrap();
    gpu.video_memory().expect("Vulkan reports its allocations") >> 20
}

#[test]
#[cfg(target_os = "linux")]
fn the_high_preset_keeps_to_its_video_memory_budget() {
    let used = [[1280, 720], [1920, 1080], [2560, 1440], [3840, 2160]].map(video_memory_at);
    println!("MiB at 720p, 1080p, 1440p and 4K: {used:?}");
    assert!(used[2] <= 320 && used[3] <= 520, "{used:?}");
}
