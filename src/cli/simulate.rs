//! `facetfall simulate`: a level with no window and no drawing, as fast as it will go.

use super::Failure;
use super::check::open_level;
use super::run_args::RunArgs;
use crate::controls::Controls;
use crate::gpu::{self, Gpu};
use crate::session::Session;

pub fn run(args: &RunArgs, choice: &gpu::Choice) -> Result<(), Failure> {
    let level = open_level(&args.level)?;
    let mut session = Session::new(&Gpu::new(choice)?, level, args.options())?;
    while session.game().ending().is_none() && args.ticks.is_none_or(|last| session.ticks() < last) {
        let controls = if args.autopilot { session.autopilot() } else { Controls::default() };
        session.tick(controls)?;
    }
    if let Some(path) = &args.record {
        session.replay().write(path)?;
    }
    args.print_summary(&session)
}
