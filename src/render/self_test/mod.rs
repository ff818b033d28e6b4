//! A few seconds' test of the hit queries and of each effect against known values, on the player's own GPU.
//! `facetfall doctor` runs it, so that a report can say which part a driver gets wrong.

mod effects;
mod hits;
pub(super) mod scenes;
pub(super) mod studio;
#[cfg(test)]
mod tests;

use self::studio::{Studio, only};
use super::{Effect, Quality};
use crate::gpu::Gpu;

#[derive(Debug)]
pub struct Check {
    pub name: &'static str,
    /// The error says what was found and what was expected.
    pub outcome: Result<(), String>,
}

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// Returns one result for each kind of hit query, one for the shaders, and one for each effect.
pub fn self_test(gpu: &Gpu) -> Vec<Check> {
    let check = |name, outcome: Outcome| Check { name, outcome: outcome.map_err(|error| error.to_string()) };
    let mut checks: Vec<_> = hits::ALL.iter().map(|(name, run)| check(name, run(gpu))).collect();

    // A plain picture comes first, since a fault there explains any that follow.
    let plain = Studio::open(gpu.clone(), &only(Quality::Low, &[])).map_err(Into::into);
    checks.push(check("Plain picture", plain.and_then(|mut studio| effects::plain_picture(&mut studio))));

    // One renderer has every effect on, as in play. Each scene gives only one of them anything to do.
    match Studio::open(gpu.clone(), &only(Quality::Medium, Effect::all())) {
        Ok(mut studio) => {
            checks.push(check("Shaders", shaders(gpu)));
            checks.extend(
                Effect::all()
                    .iter()
                    .map(|&effect| check(effect.label(), effects::probe(&mut studio, effect))),
            );
        }
        Err(error) => checks.push(check("Shaders", Err(error.into()))),
    }
    checks
}

fn shaders(gpu: &Gpu) -> Outcome {
    gpu.ensure_alive()?;
    let notices = gpu.take_notices();
    if notices.is_empty() { Ok(()) } else { Err(notices.join("; ").into()) }
}

/// `what` names the value in the error.
fn expect(what: &str, found: f32, expected: f32, tolerance: f32) -> Outcome {
    if (found - expected).abs() <= tolerance {
        return Ok(());
    }
    Err(format!("{what}: found {found:.3}, expected {expected} ± {tolerance}").into())
}
