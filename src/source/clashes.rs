//! Warns of includes that replace one another's definitions, as files from different people do by accident.

use std::collections::{BTreeMap, BTreeSet};

use super::problems::MAX_REPORTED;
use super::{Bundle, Definition, Diagnostic, FileId};

impl Bundle {
    /// A warning for each definition that one include takes from another.
    ///
    /// A replacement is deliberate, and so silent, if the level itself makes it. So is one by a file that
    /// includes what it replaces, unless some other include relies on the original.
    pub fn clashes(&self) -> Vec<Diagnostic> {
        let definitions = self.definitions();
        let mut by_name = BTreeMap::<_, Vec<_>>::new();
        for definition in &definitions {
            by_name.entry((definition.table.as_str(), &definition.name)).or_default().push(definition);
        }
        let graph = IncludeGraph::new(self);
        let mut clashes = Vec::new();
        for ((table, name), rivals) in &by_name {
            let Some((winner, losers)) = rivals.split_last() else { continue };
            if winner.span.file != self.root() {
                let replaced =
                    losers.iter().filter(|loser| !graph.may_replace(winner.span.file, loser.span.file));
                clashes.extend(replaced.map(|loser| (*winner, *loser)));
            }
            // A body's `shape` is looked up in both tables, and a shape wins whichever was defined last.
            if *table == "giants"
                && let Some(shape) = by_name.get(&("shapes", *name)).and_then(|shapes| shapes.last())
                && shape.span.file != self.root()
            {
                clashes.push((*shape, *winner));
            }
        }
        clashes.sort_by_key(|(winner, loser)| (winner.span, loser.span));
        clashes.into_iter().take(MAX_REPORTED).map(|(winner, loser)| self.clash(winner, loser)).collect()
    }

    fn clash(&self, winner: &Definition, loser: &Definition) -> Diagnostic {
        let (Definition { table, name, .. }, replaced) = (winner, self.place(loser.span));
        let message =
            format!("`{name}` in `{table}` replaces the one in {}, for the whole level", replaced.file);
        let help =
            "to keep both, rename one, or include its file as `Prefixed(file: \"..\", prefix: \"..\")`";
        Diagnostic {
            related: Some(("this one is never used".into(), replaced)),
            ..Diagnostic::warning(message).at(self.place(winner.span)).with_help(help.to_owned())
        }
    }
}

/// For each of a level's includes, the files that it includes by name, directly or not, and itself.
struct IncludeGraph(BTreeMap<FileId, BTreeSet<FileId>>);

impl IncludeGraph {
    fn new(bundle: &Bundle) -> Self {
        let mut reached = BTreeMap::<_, BTreeSet<_>>::new();
        for file in bundle.files().filter(|file| *file != bundle.root()) {
            let inner = bundle.includes(file).filter_map(|(_, included)| reached.get(&included));
            let all = inner.flatten().copied().chain([file]).collect();
            reached.insert(file, all);
        }
        Self(reached)
    }

    /// Whether `later` includes `earlier`, and every other user of `earlier` is above or below `later`.
    fn may_replace(&self, later: FileId, earlier: FileId) -> bool {
        let below = &self.0[&later];
        let mut users = self.0.iter().filter(|(_, reached)| reached.contains(&earlier));
        below.contains(&earlier)
            && users.all(|(user, reached)| below.contains(user) || reached.contains(&later))
    }
}
