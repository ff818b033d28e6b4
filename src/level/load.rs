//! From a bundle of text to a checked level.

use std::sync::Arc;

use glam::Vec2;
use serde::Deserialize;

use super::check::Checker;
use super::file::File;
use super::tuning::Tuning;
use super::{Cue, Cues, FORMAT_VERSION, Level, Path, Styles, Table};
use crate::controls::Weapon;
use crate::pattern::DEFAULT_ENTRY;
use crate::source::{Bundle, Error, FileId, Name, Problems, Span, Spanned};

/// A file with no timeline is played by firing its entry pattern from here, for this many seconds.
const PREVIEW_AT: Vec2 = Vec2::new(0.0, 9.0);
const PREVIEW_SECONDS: f32 = 60.0;

pub fn load(bundle: Bundle) -> Result<Level, Error> {
    let mut problems = Problems::default();
    let files: Vec<_> = bundle.files().map(|id| read(&bundle, id, &mut problems)).collect();
    let tuning = bundle.parse::<Tuning>(bundle.tuning(), &mut problems);
    let (Some(files), Some(tuning)) = (files.into_iter().collect::<Option<Vec<_>>>(), tuning) else {
        return Err(problems.into_error(&bundle));
    };
    check_version(&tuning.version, &mut problems);
    let mut file = File::default();
    files.into_iter().for_each(|later| file.absorb(later));

    let entry = file.entry.take().or_else(|| {
        let span = Span::start_of(bundle.root());
        file.patterns.contains(DEFAULT_ENTRY).then(|| Name { value: DEFAULT_ENTRY.to_owned(), span })
    });
    let entry = entry.filter(|_| file.timeline.is_none());
    let timeline = file.timeline.take().unwrap_or_else(|| entry.as_ref().map(preview).unwrap_or_default());
    let styles = Styles::new(&file.bullets, &mut problems);
    let (patterns, forms) = Checker::run(&file, &tuning, &styles, &timeline, &mut problems);
    problems.finish(&bundle)?;

    let stem = std::path::Path::new(bundle.name(bundle.root())).file_stem().unwrap_or_default();
    let curve =
        |points: Spanned<Vec<Vec2>>| Spanned { value: Arc::new(Path::through(&points)), span: points.span };
    Ok(Level {
        name: file.name.unwrap_or_else(|| stem.to_string_lossy().into_owned()),
        formations: Weapon::ALL
            .map(|weapon| tuning.weapons[weapon].formation.each_ref().map(|points| Path::through(points))),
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
        bundle,
        tuning,
        timeline,
        styles,
        forms,
    })
}

fn read(bundle: &Bundle, id: FileId, problems: &mut Problems) -> Option<File> {
    let mut found = Problems::default();
    let clean = bundle.parse::<File>(id, &mut found).filter(|_| found.is_empty());
    let file = match clean {
        Some(file) => Some(file),
        None => read_faulty(bundle, id, problems),
    }?;
    match &file.version {
        Some(version) => check_version(version, problems),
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
fn read_faulty(bundle: &Bundle, id: FileId, problems: &mut Problems) -> Option<File> {
    #[derive(Deserialize)]
    #[serde(rename = "Level")]
    struct Header {
        version: Spanned<u32>,
    }
    match bundle.parse::<Header>(id, &mut Problems::default()) {
        Some(Header { version }) if *version > FORMAT_VERSION => {
            check_version(&version, problems);
            None
        }
        _ => bundle.parse(id, problems),
    }
}

fn check_version(version: &Spanned<u32>, problems: &mut Problems) {
    if **version != FORMAT_VERSION {
        let advice = if **version > FORMAT_VERSION { "; a newer Facetfall may read it" } else { "" };
        let message =
            format!("the file is in format version {version}, but this game reads {FORMAT_VERSION}{advice}");
        problems.error(version.span, message);
    }
}

fn preview(pattern: &Name) -> Cues {
    let storm = Cue::Storm { pattern: pattern.clone(), at: PREVIEW_AT, over: PREVIEW_SECONDS };
    [storm, Cue::Wait(PREVIEW_SECONDS)].map(|value| Spanned { value, span: pattern.span }).into()
}
