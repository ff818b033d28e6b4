//! `facetfall survey`: a table of how levels go for the autopilot, and for pilots that do not try.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Failure, output};
use crate::controls::Weapon;
use crate::field;
use crate::game::Options;
use crate::gpu::{self, Gpu};
use crate::level::Level;
use crate::session::Outcome;
use crate::session::survey::{self, Flight, Pilot};
use crate::status::Difficulty;

#[derive(clap::Args)]
pub struct Args {
    /// Level files, or the names of shipped levels
    #[arg(required = true)]
    levels: Vec<PathBuf>,
    #[arg(long, value_enum, value_delimiter = ',', default_values = ["easy", "normal", "hard", "insane"])]
    difficulty: Vec<Difficulty>,
    /// How many seeds the autopilot flies on each, from 0 up
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..=1000))]
    seeds: u64,
}

pub fn run(args: &Args, choice: &gpu::Choice) -> Result<(), Failure> {
    let levels = args.levels.iter().map(Level::open).collect::<Result<Vec<_>, _>>()?;
    let gpu = Gpu::new(choice)?;
    output::print(
        "| Level | Difficulty | Pilot | Cleared | Hits a run | Seconds | Peak bullets | Longest lull, s |",
    )?;
    output::print("|---|---|---|--:|--:|--:|--:|--:|")?;
    for level in &levels {
        for &difficulty in &args.difficulty {
            row(&gpu, level, difficulty, Pilot::Autopilot, args.seeds)?;
            if difficulty == Difficulty::Normal {
                row(&gpu, level, difficulty, Pilot::Idle, 1)?;
                row(&gpu, level, difficulty, Pilot::Turret(Weapon::default()), 1)?;
            }
        }
    }
    Ok(())
}

fn row(
    gpu: &Gpu,
    level: &Arc<Level>,
    difficulty: Difficulty,
    pilot: Pilot,
    seeds: u64,
) -> Result<(), Failure> {
    let mut flights = Vec::new();
    for seed in 0..seeds {
        let flight = survey::fly(gpu, level, Options { difficulty, seed, ..Options::default() }, pilot)?;
        output::note(format_args!("{}, {difficulty:?}, {pilot:?}, seed {seed}: {flight}", level.name));
        flights.push(flight);
    }
    let mean = |measure: fn(&Flight) -> f32| flights.iter().map(measure).sum::<f32>() / seeds as f32;
    let most = |measure: fn(&Flight) -> u32| flights.iter().map(measure).max().unwrap_or(0);
    let pilot = match pilot {
        Pilot::Autopilot => "autopilot",
        Pilot::Idle => "does nothing",
        Pilot::Turret(_) => "sits and fires",
    };
    output::print(format_args!(
        "| {} | {difficulty:?} | {pilot} | {} of {seeds} | {:.1} | {:.0} | {} | {:.1} |",
        level.name,
        flights.iter().filter(|flight| flight.summary.outcome == Outcome::Cleared).count(),
        mean(|flight| flight.summary.hits_taken as f32),
        mean(|flight| field::seconds(flight.summary.ticks)),
        most(|flight| flight.summary.bullets_peak),
        field::seconds(most(|flight| flight.lull.1)),
    ))
}
