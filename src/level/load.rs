//! From a bundle of text to a checked level.

use std::sync::Arc;

use glam::Vec2;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::check::Checker;
use super::file::File;
use super::migration::{self, Format, cosmetics};
use super::tuning::{Tuning, ranges};
use super::{Cue, Cues, FORMAT_VERSION, Level, Path, Styles, Table};
use crate::controls::Weapon;
use crate::pattern::DEFAULT_ENTRY;
use crate::source::{Bundle, Error, FileId, Name, Problems, Span, Spanned};

/// A file with no timeline is played by firing its entry pattern from here, for this many seconds.
const PREVIEW_AT: Vec2 = Vec2::new(0.0, 9.0);
const PREVIEW_SECONDS: f32 = 60.0;

/// One fault can hide or cause another, so a replay's level is mended this many times before all its cosmetics go.
const MENDING_ROUNDS: usize = 4;

pub fn load(bundle: Bundle) -> Result<Level, Error> {
    let bundle = migration::upgrade(bundle);
    build(&bundle).map_err(|problems| problems.into_error(&bundle))
}

pub fn load_stored(bundle: Bundle) -> Result<Level, Error> {
    let mut bundle = migration::upgrade(bundle);
    for _ in 0..MENDING_ROUNDS {
        let problems = match build(&bundle) {
            Ok(level) => return Ok(level),
            Err(problems) => problems,
        };
        match cosmetics::remove_faulty(&bundle, &problems.spans().collect::<Vec<_>>()) {
            Some(mended) => bundle = migration::upgrade(mended),
            None => return Err(problems.into_error(&bundle)),
        }
    }
    load(cosmetics::remove_all(&bundle))
}

/// Checks a tuning file, with the names in it looked up in the prelude.
pub fn check_tuning(name: &str, bytes: &[u8]) -> Result<(), Error> {
    load(Bundle::from_text(&format!("(version: {FORMAT_VERSION})")).with_tuning(name, bytes)?).map(drop)
}

fn build(bundle: &Bundle) -> Result<Level, Problems> {
    let mut problems = Problems::default();
    let files: Vec<_> = bundle.files().map(|id| read(bundle, id, &mut problems)).collect();
    let tuning = read_versioned::<Tuning>(bundle, bundle.tuning(), &migration::TUNING, &mut problems);
    let (Some(files), Some(tuning)) = (files.into_iter().collect::<Option<Vec<_>>>(), tuning) else {
        return Err(problems);
    };
    check_version(&tuning.version, &migration::TUNING, &mut problems);
    ranges::check(bundle, &mut problems);
    let mut file = File::default();
    files.into_iter().for_each(|later| file.absorb(later));

    let entry = file.entry.take().or_else(|| {
        let span = Span::start_of(bundle.root());
        file.patterns.contains(DEFAULT_ENTRY).then(|| Name { value: DEFAULT_ENTRY.to_owned(), span })
    });
    let entry = entry.filter(|_| file.timeline.is_none());
    let timeline = file.timeline.take().unwrap_or_else(|| entry.as_ref().map(preview).unwrap_or_default());
    let styles = Styles::new(&file.bullets, &mut problems);
    let (patterns, geometries) = Checker::run(&file, &tuning, &styles, &timeline, &mut problems);
    if !problems.is_empty() {
        return Err(problems);
    }

    let stem = std::path::Path::new(bundle.name(bundle.root())).file_stem().unwrap_or_default();
    let curve =
        |points: Spanned<Vec<Vec2>>| Spanned { value: Arc::new(Path::through(&points)), span: points.span };
    let formation =
        |weapon: Weapon| tuning.weapons[weapon].formation.each_ref().map(|points| Path::through(points));
    Ok(Level {
        name: file.name.unwrap_or_else(|| stem.to_string_lossy().into_owned()),
        formations: tuning.weapons.all().map(|weapon| (weapon, formation(weapon))).collect(),
        entry: entry.map(|entry| (entry, file.units)),
        rank_bonus: *file.rank_bonus,
        patterns: Arc::new(patterns),
        materials: file.materials,
        looks: file.looks,
        terrains: file.terrains,
        waters: file.waters,
        paths: Table(file.paths.0.into_iter().map(|(name, points)| (name, curve(points))).collect()),
        enemies: file.enemies,
        bosses: file.bosses,
        sections: file.sections,
        songs: file.songs,
        bundle: bundle.clone(),
        tuning,
        timeline,
        styles,
        geometries,
    })
}

fn read(bundle: &Bundle, id: FileId, problems: &mut Problems) -> Option<File> {
    let file = read_versioned::<File>(bundle, id, &migration::LEVEL, problems)?;
    match &file.version {
        Some(version) => check_version(version, &migration::LEVEL, problems),
        None => problems.error_with_help(
            Span::start_of(id),
            "the file does not say which version of the format it is in",
            format!("start it with `version: {FORMAT_VERSION},`"),
        ),
    }
    Some(file)
}

/// A file from a newer release is likely to be full of unknown fields, and then its version is the one thing
/// worth saying.
fn read_versioned<T: DeserializeOwned>(
    bundle: &Bundle,
    id: FileId,
    format: &Format,
    problems: &mut Problems,
) -> Option<T> {
    #[derive(Deserialize)]
    #[serde(rename = "Level")]
    struct Header {
        version: Spanned<u32>,
    }
    let mut found = Problems::default();
    if let Some(clean) = bundle.parse(id, &mut found).filter(|_| found.is_empty()) {
        return Some(clean);
    }
    match bundle.parse::<Header>(id, &mut Problems::default()) {
        Some(Header { version }) if *version > format.latest() => {
            check_version(&version, format, problems);
            None
        }
        _ => bundle.parse(id, problems),
    }
}

/// A file in any earlier version has been upgraded to the latest by now.
fn check_version(version: &Spanned<u32>, format: &Format, problems: &mut Problems) {
    let latest = format.latest();
    if **version != latest {
        let advice = if **version > latest { "; a newer Facetfall may read it" } else { "" };
        let message =
            format!("the file is in format version {version}, but this game reads {latest}{advice}");
        problems.error(version.span, message);
    }
}

fn preview(pattern: &Name) -> Cues {
    let storm = Cue::Storm { pattern: pattern.clone(), at: PREVIEW_AT, over: PREVIEW_SECONDS };
    [storm, Cue::Wait(PREVIEW_SECONDS)].map(|value| Spanned { value, span: pattern.span }).into()
}
