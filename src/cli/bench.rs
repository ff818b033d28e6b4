//! `facetfall bench`: times the game's tick under ever more bullets, or a level's frames.

use std::path::PathBuf;
use std::sync::Arc;

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use serde::Serialize;

use super::{Failure, output};
use crate::bench::{self, Bench, Offscreen};
use crate::gpu::{Choice, Gpu};
use crate::level::Level;
use crate::render::Quality;

#[derive(clap::Args)]
pub struct Args {
    /// The numbers of live bullets to time [default: each power of two from 1024 to 1048576]
    #[arg(long, value_name = "N,N...", value_delimiter = ',', value_parser = clap::value_parser!(u64).range(1..))]
    bullets: Vec<u64>,
    /// Give the pool at least this many slots [default: a quarter more than the bullets]
    #[arg(long, value_name = "N")]
    capacity: Option<u64>,
    /// Also write a plot of the results
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Instead, time the frames of this level as the autopilot flies it
    #[arg(long, conflicts_with_all = ["bullets", "capacity", "plot"])]
    level: Option<PathBuf>,
    /// Stop the level after this many ticks
    #[arg(long, value_name = "N", requires = "level", default_value_t = 36_000, value_parser = clap::value_parser!(u32).range(2..))]
    ticks: u32,
    /// The picture's size [default: 1280x720, or 640x360 on a software adapter]
    #[arg(long, value_name = "WxH", value_parser = super::run_args::parse_size)]
    size: Option<glam::UVec2>,
    /// The picture's preset [default: high, or low on a software adapter]
    #[arg(long)]
    quality: Option<Quality>,
    /// Print the results as JSON, and the table to standard error
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, choice: &Choice) -> Result<(), Failure> {
    let level = args.level.as_ref().map(Level::open).transpose()?;
    let gpu = Gpu::new(choice)?;
    gpu.guard(|| level.map_or_else(|| sweep(args, &gpu), |level| time_level(args, &gpu, level)))?
}

fn time_level(args: &Args, gpu: &Gpu, level: Arc<Level>) -> Result<(), Failure> {
    let bar =
        ProgressBar::new_spinner().with_style(ProgressStyle::with_template("{spinner} {human_pos} frames")?);
    let results = bench::play_stage(gpu, args.offscreen(gpu), level, args.ticks, || bar.inc(1));
    bar.finish_and_clear();
    args.print(&results.map_err(Failure::new)?)
}

fn sweep(args: &Args, gpu: &Gpu) -> Result<(), Failure> {
    let mut counts = if args.bullets.is_empty() {
        (10..=20).map(|power| 1 << power).collect()
    } else {
        args.bullets.clone()
    };
    counts.sort_unstable();
    counts.dedup();
    let (most, capacity) = (bench::most_bullets(gpu).into(), args.capacity.unwrap_or(0));
    if let Some(&count) = counts.iter().chain([&capacity]).find(|&&count| count > most) {
        let (adapter, count, most) = (gpu.name(), HumanCount(count), HumanCount(most));
        return Err(Failure::new(format!(
            "{count} bullets do not fit the buffers of {adapter}; the most is {most}"
        )));
    }

    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg} bullets")?;
    let bar = ProgressBar::new(counts.len() as u64).with_style(style);
    let mut bench = Bench::new(gpu, args.offscreen(gpu));
    for count in counts {
        bar.set_message(HumanCount(count).to_string());
        bench.measure(count as u32, capacity as u32).map_err(Failure::new)?;
        bar.inc(1);
    }
    bar.finish_and_clear();
    let results = bench.finish();
    args.print(&results)?;
    if let Some(path) = &args.plot {
        let svg = bench::plot(&results).map_err(Failure::new)?;
        std::fs::write(path, svg).map_err(|cause| Failure::in_file(path, cause))?;
    }
    Ok(())
}

impl Args {
    fn offscreen(&self, gpu: &Gpu) -> Offscreen {
        let (size, quality) =
            if gpu.is_software() { ([640, 360], Quality::Low) } else { ([1280, 720], Quality::High) };
        Offscreen::new(gpu, self.size.map_or(size, Into::into), self.quality.unwrap_or(quality))
    }

    fn print(&self, results: &(impl Serialize + std::fmt::Display)) -> Result<(), Failure> {
        if self.json {
            output::note(results);
            return output::print_json(results);
        }
        output::print(results)
    }
}
