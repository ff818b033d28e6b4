//! The bullet-pattern language. `docs/patterns.md` is its manual.
//!
//! Files hold `Patterns` (`script`), which compile to a checked `Library` of flat code (`compile`, `code`).
//! The game keeps an `Emitter` for each pattern being fired and one `Interpreter`, which runs them (`run`):
//!
//! ```text
//! load:       patterns.extend(file.patterns, file.units);     // for each file, in order
//!             let mut library = patterns.compile(&styles, &mut problems);
//!             library.add_entry(&enemy.pattern, &mut problems);     // for each use, such as "flower(5)"
//! start:      let mut interpreter = Interpreter::new(library, rank, RandomSource::Seeded(rng));
//!             let mut emitter = interpreter.start("flower(5)", Side::AsWritten);
//! each tick:  interpreter.run(&mut emitter, Muzzle { origin, heading }, aim)?;     // until it has finished
//!             interpreter.step(aim, &mut orders.bullets.volleys)?;     // once, after the emitters
//!             interpreter.cpu_bullets(); interpreter.lasers(); interpreter.warnings();
//! ```
//!
//! A ring, fan, line or wall is one `Volley` whatever its count. A bullet's own script is run through when it
//! is fired. If it only changes motion at set times, it becomes the volley's `motion`, and the CPU never sees
//! the bullet again. Any other bullet is a *CPU bullet*, which the interpreter steps until its script ends and
//! then hands to the pool.

mod code;
mod compile;
mod fields;
mod formula;
mod run;
mod script;
#[cfg(test)]
mod tests;
mod units;
mod value;

pub use code::Library;
pub use fields::SHAPE_FIELDS;
pub use formula::{COUNTERS, FUNCTIONS, check_formula};
pub use run::{
    Emitter, Fault, Interpreter, Laser, LaserPhase, Limits, Muzzle, RandomSource, Side, VolleyWarning,
};
pub use script::Patterns;
pub use units::Units;

/// The pattern that a file is previewed and traced with, unless its `entry` field names another.
pub const DEFAULT_ENTRY: &str = "main";
/// The style of bullets that name none.
pub const DEFAULT_STYLE: &str = "orb";
/// The most parameters that one pattern may have.
pub const MAX_PARAMETERS: usize = 32;
