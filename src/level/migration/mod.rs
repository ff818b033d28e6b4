//! Brings files from earlier releases up to today's format, as text, before they are read.
//!
//! - A field that is added to the tuning needs no migration: `assets/old-rules.ron` says what its absence means.
//! - A field that is moved, renamed or dropped needs a new version of its format, and a function in `LEVEL` or
//!   `TUNING`. `docs/files.md` has the steps.

pub mod cosmetics;
pub mod document;
#[cfg(test)]
mod tests;

use crate::source::Bundle;
use document::Document;

/// A format's history: the nth function turns version n into version n + 1.
pub struct Format(&'static [fn(&mut Document)]);

/// The format of level files and pattern files.
pub const LEVEL: Format = Format(&[]);
pub const TUNING: Format = Format(&[separate_play_from_show]);

const OLD_RULES: &str = include_str!("../../../assets/old-rules.ron");
const SHIPPED_TUNING: &str = include_str!("../../../assets/tuning.ron");
/// The tuning's sections that no replay depends on, and whose missing fields are therefore today's.
const COSMETIC_SECTIONS: [&str; 2] = ["show", "autopilot"];

impl Format {
    pub const fn latest(&self) -> u32 {
        self.0.len() as u32 + 1
    }

    /// A file whose version is missing or unknown is left as it is, for loading to report.
    fn upgrade(&self, document: &mut Document) {
        for (version, migrate) in (1_u32..).zip(self.0) {
            if document.get("version").and_then(|written| written.parse().ok()) == Some(f64::from(version)) {
                migrate(document);
                document.set("version", &(version + 1).to_string());
            }
        }
    }
}

pub fn upgrade(mut bundle: Bundle) -> Bundle {
    for file in bundle.files() {
        let mut level = Document { text: bundle.text(file).to_owned() };
        LEVEL.upgrade(&mut level);
        bundle = bundle.with_text(file, level.text);
    }
    let file = bundle.tuning();
    let mut tuning = Document { text: bundle.text(file).to_owned() };
    if tuning.text != SHIPPED_TUNING {
        TUNING.upgrade(&mut tuning);
        tuning.fill("", OLD_RULES);
        COSMETIC_SECTIONS.iter().for_each(|section| tuning.fill(section, SHIPPED_TUNING));
    }
    bundle.with_text(file, tuning.text)
}

/// Version 1 of the tuning kept some rules under `show`, and dropped volleys at the camera's margin.
fn separate_play_from_show(tuning: &mut Document) {
    if let Some(margin) = tuning.get("show.margin") {
        tuning.fill("", &format!("(mobs: (fire_margin: {margin}))"));
    }
    for field in ["scroll", "terrain", "ending"] {
        let path = format!("show.{field}");
        if let Some(value) = tuning.get(&path) {
            tuning.remove(&path);
            tuning.fill("", &format!("(level: ({field}: {value}))"));
        }
    }
}
