//! `facetfall weapons`: what each weapon deals and blocks in the set situations of `levels/trials/`.

use std::sync::Arc;

use super::{Failure, output};
use crate::controls::Weapon;
use crate::game::{Options, Stats};
use crate::gpu::{self, Gpu};
use crate::level::Level;
use crate::session::survey::{self, Pilot};
use crate::source::{Bundle, shipped};

pub fn run(choice: &gpu::Choice) -> Result<(), Failure> {
    let gpu = Gpu::new(choice)?;
    output::print(format_args!(
        "| Situation | {} |",
        Weapon::ALL.map(|weapon| format!("{weapon:?}")).join(" | ")
    ))?;
    output::print(format_args!("|---|{}", "--:|".repeat(Weapon::ALL.len())))?;
    for path in shipped::paths().filter(|path| path.starts_with("levels/trials/")) {
        let level = Arc::new(Level::load(Bundle::shipped(path)?)?);
        let mut results = Vec::new();
        for weapon in Weapon::ALL {
            let options = Options { invulnerable: true, ..Options::default() };
            results.push(survey::fly(&gpu, &level, options, Pilot::Turret(weapon))?.stats);
        }
        let (damage, blocked) =
            (bold_best(&results, |stats| stats.damage_dealt), bold_best(&results, percent_blocked));
        let cells: Vec<_> =
            damage.iter().zip(blocked).map(|(damage, blocked)| format!("{damage} / {blocked}%")).collect();
        output::print(format_args!("| {} | {} |", level.name, cells.join(" | ")))?;
    }
    Ok(())
}

/// The percentage that the tendrils absorbed, of all bullets that reached them or the ship.
fn percent_blocked(stats: &Stats) -> u64 {
    100 * u64::from(stats.absorbed) / u64::from(stats.absorbed + stats.bullets_taken).max(1)
}

/// Formats one figure for each result, in Markdown bold if it beats all the others.
fn bold_best(results: &[Stats], measure: fn(&Stats) -> u64) -> Vec<String> {
    let figures: Vec<u64> = results.iter().map(measure).collect();
    let is_best = |figure: u64| figures.iter().filter(|other| **other >= figure).count() == 1;
    figures
        .iter()
        .map(|&figure| if is_best(figure) { format!("**{figure}**") } else { figure.to_string() })
        .collect()
}
