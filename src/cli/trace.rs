//! `facetfall trace`: where a pattern's bullets are after some ticks, as CSV.

use std::collections::BTreeSet;
use std::path::PathBuf;

use glam::DVec2;
use rand::SeedableRng;
use rand_pcg::Pcg32;

use super::check::open_level;
use super::{Failure, output};
use crate::field::TICKS_PER_SECOND;
use crate::gpu::{self, Gpu};
use crate::pattern::{DEFAULT_ENTRY, RandomSource};
use crate::trace::{self, Setup, Trace};

const LAST_TICK: i64 = 3600 * TICKS_PER_SECOND as i64;
/// Straight down the screen, in field units.
const DEFAULT_TARGET: DVec2 = DVec2::new(0.0, -25.0);
/// Within the reach of the pool's fixed-point positions, in any units.
const FARTHEST_TARGET: f64 = 10_000.0;

#[derive(clap::Args)]
pub struct Args {
    /// A pattern file
    #[arg(value_name = "FILE.ron")]
    file: PathBuf,
    /// The ticks after which to list every live bullet
    #[arg(long, value_name = "N,N...", value_delimiter = ',', default_value = "60")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=LAST_TICK))]
    ticks: Vec<u32>,
    /// The difficulty, from 0 to 1
    #[arg(long, default_value_t = 0.5, value_parser = share)]
    rank: f64,
    /// The value of every `rand`, from 0 to 1 [default: random, the same in every run]
    #[arg(long, value_parser = share)]
    rand: Option<f64>,
    /// What is aimed at, in the file's units [default: straight down the screen]
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = point)]
    target: Option<DVec2>,
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("expected a number from 0 to 1")
}

fn point(text: &str) -> Result<DVec2, String> {
    let number = |text: &str| text.trim().parse().ok().filter(|number: &f64| number.abs() <= FARTHEST_TARGET);
    text.split_once(',')
        .and_then(|(x, y)| Some(DVec2::new(number(x)?, number(y)?)))
        .ok_or_else(|| format!("expected two numbers within {FARTHEST_TARGET}, such as 40,300"))
}

pub fn run(args: &Args, choice: &gpu::Choice) -> Result<(), Failure> {
    let level = open_level(&args.file)?;
    let Some((entry, units)) = &level.entry else {
        let cause =
            format!("not a pattern file: it needs a pattern called \"{DEFAULT_ENTRY}\", and no timeline");
        return Err(Failure::in_file(&args.file, cause));
    };
    let setup = Setup {
        library: level.patterns.clone(),
        entry,
        units: *units,
        rank: args.rank,
        random: args.rand.map_or_else(|| RandomSource::Seeded(Pcg32::seed_from_u64(0)), RandomSource::Fixed),
        target: args.target.unwrap_or(DEFAULT_TARGET / units.axes()),
    };
    let mut trace = Trace::new(&Gpu::new(choice)?, setup)?;
    output::print("tick,x,y")?;
    for tick in BTreeSet::from_iter(&args.ticks) {
        let bullets = trace.bullets_after(*tick).map_err(|error| match error {
            trace::Error::Pattern(fault) => level.bundle.error_at(fault.span, fault.message).into(),
            other => Failure::from(other),
        })?;
        // Adding zero turns -0 into 0.
        let rounded = bullets.iter().map(|bullet| (bullet * 1000.0).round() / 1000.0 + 0.0);
        let rows: Vec<_> = rounded.map(|bullet| format!("{tick},{:.3},{:.3}", bullet.x, bullet.y)).collect();
        if !rows.is_empty() {
            output::print(rows.join("\n"))?;
        }
    }
    Ok(())
}
