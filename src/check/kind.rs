//! Tells what kind of file some text is. Files have no header and can have any name, so this goes by their fields.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::LazyLock;

use crate::source::{shipped, top_level_fields};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A level, a pattern file or a file of definitions, which all have one format.
    Level,
    Instruments,
    Sounds,
    Song,
    Tuning,
}

/// Each kind, with the start of the paths of its shipped files. The earlier wins a tie.
const SHIPPED: [(Kind, &str); 5] = [
    (Kind::Level, "levels/"),
    (Kind::Instruments, "assets/instruments.ron"),
    (Kind::Sounds, "assets/sounds.ron"),
    (Kind::Song, "assets/music/"),
    (Kind::Tuning, "assets/tuning.ron"),
];

impl Kind {
    /// The kind whose shipped files have the most of this text's top-level fields. The text may be broken.
    pub fn of(text: &str) -> Self {
        static KNOWN: LazyLock<[(Kind, BTreeSet<&str>); 5]> =
            LazyLock::new(|| SHIPPED.map(|(kind, start)| (kind, fields_of_shipped(start))));
        let fields: BTreeSet<_> = top_level_fields(text).collect();
        let best =
            KNOWN.iter().min_by_key(|(_, known)| fields.iter().filter(|it| !known.contains(*it)).count());
        best.map_or(Self::Level, |(kind, _)| *kind)
    }
}

fn fields_of_shipped(start: &str) -> BTreeSet<&'static str> {
    let files = shipped::paths().filter(|path| path.starts_with(start));
    files.filter_map(|path| str::from_utf8(shipped::get(path)?).ok()).flat_map(top_level_fields).collect()
}

/// As in "this is a song".
impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Level => "a level",
            Self::Instruments => "a file of instruments",
            Self::Sounds => "a file of sounds",
            Self::Song => "a song",
            Self::Tuning => "a tuning file",
        })
    }
}
