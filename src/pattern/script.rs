//! Patterns as they are written. The doc comments here are an author's reference: the language server shows
//! them, and the tables of `docs/patterns.md` are held to them. Units are those of `Units::Field`.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::Units;
use super::fields::{Change, Drift, Firing, Laser, Warn};
use super::value::{Setting, Value};
use crate::source::{Name, Spanned, name_in, refers_to};

/// A file's `patterns` map, or those of several files merged.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "BTreeMap<Name, Script>")]
pub struct Patterns {
    pub(super) definitions: BTreeMap<String, Definition>,
    /// Signatures whose name their own file has used already, with other parameters.
    pub(super) duplicates: Vec<Name>,
}

#[derive(Clone, Debug)]
pub struct Definition {
    /// The name with its parameters, such as "flower(petals, speed = 8)".
    pub signature: Name,
    pub script: Script,
    /// The units of the file that defines it.
    pub units: Units,
}

impl Patterns {
    /// Adds a later file's patterns, which replace any of the same name.
    pub fn extend(&mut self, later: Self, units: Units) {
        let in_units = |(name, definition)| (name, Definition { units, ..definition });
        self.definitions.extend(later.definitions.into_iter().map(in_units));
        self.duplicates.extend(later.duplicates);
    }

    pub fn contains(&self, name: &str) -> bool {
        self.definitions.contains_key(name)
    }
}

impl From<BTreeMap<Name, Script>> for Patterns {
    fn from(scripts: BTreeMap<Name, Script>) -> Self {
        let mut patterns = Self::default();
        for (signature, script) in scripts {
            let name = name_in(&signature).to_owned();
            let definition = Definition { signature, script, units: Units::Field };
            let replaced = patterns.definitions.insert(name, definition);
            patterns.duplicates.extend(replaced.map(|other| other.signature));
        }
        patterns
    }
}

pub type Script = Vec<Spanned<Step>>;

/// One step of a pattern, or of a bullet's own script. Firing takes no time; only waiting does.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Step {
    /// Fires one bullet, as in `Fire(speed: 8)`.
    Fire(Box<Firing>),
    /// Fires bullets evenly all round, the first along the heading, as in `Ring(count: 24)`. It needs `count`,
    /// and also takes `gap` and `up_to`.
    Ring(Box<Firing>),
    /// Fires bullets over an angle that is centred on the heading, as in `Fan(count: 5, spread: 40)`. It needs
    /// `count` and `spread`, and also takes `gap`, `gap_at` and `up_to`.
    Fan(Box<Firing>),
    /// Fires bullets along one heading, at speeds from `speed` to `up_to`, as in `Line(count: 5, up_to: 14)`.
    /// It needs `count` and `up_to`, and also takes `gap` and `gap_at`.
    Line(Box<Firing>),
    /// Fires bullets side by side, all on one heading, as in `Wall(count: 20, width: 40)`. It needs `count` and
    /// `width`, and also takes `gap`, `gap_at` and `up_to`.
    Wall(Box<Firing>),
    /// Fires a ring every so often and turns a little each time, as in `Spiral(arms: 4, turn: 7)`. It takes its
    /// aim once, and the next step waits for it. It needs `turn`, and also takes `arms`, `every`, `lasting`,
    /// `gap` and `up_to`.
    Spiral(Box<Firing>),
    /// Shows a harmless line and then fires along it, as in `Laser(lasting: 2)`. The script goes on at once, but
    /// the pattern is not over until its lasers are out.
    Laser(Box<Laser>),
    /// Announces a volley that has no gap, as in `Warn(heading: 180)`. It sounds an alarm and runs harmless
    /// chevrons as far as the first cover. The script goes on at once, so follow it with a `Wait`.
    Warn(Box<Warn>),
    /// Sets the default `bullet` for the rest of the pattern and for all that it runs, as in `Style("dart")`.
    Style(#[serde(deserialize_with = "refers_to::bullets")] Name),
    /// Sets what the next `Sequence` counts from, without firing, as in `StartFrom(heading: 180, speed: 5)`.
    StartFrom {
        /// The heading to count from, in degrees clockwise from up. Default: that of the last bullet.
        heading: Option<Setting<Value>>,
        /// The speed to count from, in units a second. Default: that of the last bullet.
        speed: Option<Setting<Value>>,
    },

    /// Waits for that many seconds, as in `Wait(0.5)`. Any time above 0 is at least one tick.
    Wait(Value),
    /// Goes on in the next tick, and takes that tick out of the next `Wait`. `import` puts it between the actions
    /// of a BulletML bullet, which libBulletML runs in that way.
    NextTick,
    /// Runs the steps that many times, as in `Repeat(5, [..])`.
    Repeat(Value, Script),
    /// Runs the steps again and again, as in `Forever([..])`. They must hold a wait.
    Forever(Script),
    /// Runs the steps again and again, and waits that many seconds after each round, as in `Every(0.5, [..])`.
    Every(Value, Script),
    /// Runs the steps, and cuts them off after that many seconds, as in `During(4, [..])`.
    During(Value, Script),
    /// Runs the lists side by side until all have ended, as in `Parallel([[..], [..]])`. Each has its own copy of
    /// the variables.
    Parallel(Vec<Script>),
    /// Runs the steps and their mirror image side by side, as in `Mirror([..])`.
    Mirror(Script),
    /// Runs only the mirror image of the steps, in which angles and x change sign, as in `Flip([..])`.
    Flip(Script),
    /// Runs the first list if the formula is not 0, and otherwise the second, which may be left out, as in
    /// `If("rank > 0.5", [..], [..])`.
    If(Value, Script, #[serde(default)] Script),
    /// Sets a variable, or makes one that lasts to the end of its list, as in `Let("side", "rand * 2 - 1")`.
    Let(Name, Value),
    /// Runs another pattern to its end, as in `Run("bloom(5, speed = 4)")`.
    Run(#[serde(deserialize_with = "refers_to::patterns")] Name),

    /// Changes heading, as in `Turn(by: 90, over: 1)` or `Turn(to: Aim(0), over: 1)`. With `by` it can make many
    /// full turns. With `to` it turns the short way, and takes its aim once.
    Turn(Box<Change>),
    /// Changes speed, as in `Speed(to: 2, over: 1)` or `Speed(by: -3)`. A negative speed flies backwards.
    Speed(Box<Change>),
    /// Changes a second velocity, which is added to the first as wind or gravity would be, as in
    /// `Drift(x: 0, y: -8, over: 2)`.
    Drift(Box<Drift>),
    /// Follows the ship for a time, as in `Home(rate: 60, over: 2)`.
    Home {
        /// The fastest that it turns, in degrees a second, from 0 to 10,000.
        rate: Value,
        /// How long it follows the ship, in seconds.
        over: Value,
    },
    /// Makes the pattern's motion steps move the enemy that fires it, from here to the pattern's end. Without it
    /// they move only the point that the bullets come from. It does nothing in a bullet's script.
    MoveEnemy,
    /// Ends the bullet, or the pattern, when this tick is over.
    Vanish,
}
