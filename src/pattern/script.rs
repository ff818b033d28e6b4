//! Patterns as they are written. `docs/patterns.md` gives each field's units and default.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};

use super::Units;
use crate::source::{Name, Spanned};

/// A file's `patterns` map, or those of several files merged.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "BTreeMap<Name, Script>")]
pub struct Patterns {
    pub(super) definitions: BTreeMap<String, Definition>,
    /// Signatures whose name their own file has used already, with other parameters.
    pub(super) clashes: Vec<Name>,
}

#[derive(Clone, Debug)]
pub struct Definition {
    /// Such as "flower(petals, speed = 8)".
    pub signature: Name,
    pub script: Script,
    pub units: Units,
}

impl Patterns {
    /// Adds a later file's patterns, which replace any of the same name.
    pub fn extend(&mut self, later: Self, units: Units) {
        let in_units = |(name, definition)| (name, Definition { units, ..definition });
        self.definitions.extend(later.definitions.into_iter().map(in_units));
        self.clashes.extend(later.clashes);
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
            patterns
                .clashes
                .extend(patterns.definitions.insert(name, definition).map(|other| other.signature));
        }
        patterns
    }
}

/// The pattern's name in a signature or a call.
pub fn name_in(text: &str) -> &str {
    text.split('(').next().unwrap_or_default().trim()
}

pub type Script = Vec<Spanned<Step>>;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Step {
    Fire(Box<Shot>),
    Ring(Box<Shot>),
    Fan(Box<Shot>),
    Line(Box<Shot>),
    Wall(Box<Shot>),
    Spiral(Box<Shot>),
    Laser(Box<Laser>),
    Warn(Box<Warn>),
    Style(Name),
    /// Sets what the next `Sequence` counts from, without firing.
    StartFrom {
        heading: Option<Setting<Value>>,
        speed: Option<Setting<Value>>,
    },

    Wait(Value),
    /// The seam between two actions of a BulletML bullet.
    NextTick,
    Repeat(Value, Script),
    Forever(Script),
    Every(Value, Script),
    During(Value, Script),
    Parallel(Vec<Script>),
    Mirror(Script),
    Flip(Script),
    If(Value, Script, #[serde(default)] Script),
    Let(Name, Value),
    Run(Name),

    Turn(Box<Change>),
    Speed(Box<Change>),
    Drift(Box<Drift>),
    Home {
        rate: Value,
        over: Value,
    },
    Vanish,
}

/// The fields of every shape of volley. Which of them a shape takes is checked when it is compiled.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Shot {
    #[serde(alias = "arms")]
    pub count: Option<Value>,
    pub heading: Option<Setting<Value>>,
    pub speed: Option<Setting<Value>>,
    pub up_to: Option<Value>,
    pub spread: Option<Value>,
    pub width: Option<Value>,
    pub gap: Option<Value>,
    pub gap_at: Option<Value>,
    pub turn: Option<Value>,
    pub every: Option<Value>,
    pub lasting: Option<Value>,
    pub at: Option<(Value, Value)>,
    pub offset: Option<(Value, Value)>,
    pub radius: Option<Value>,
    pub bullet: Option<Name>,
    pub life: Option<Value>,
    pub then: Option<Script>,
    pub of: Option<Spanned<Step>>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Laser {
    pub heading: Option<Setting<Value>>,
    pub at: Option<(Value, Value)>,
    pub offset: Option<(Value, Value)>,
    pub bullet: Option<Name>,
    pub warning: Option<Value>,
    pub lasting: Option<Value>,
    pub width: Option<Value>,
    pub length: Option<Value>,
    pub turn: Option<Value>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Warn {
    pub heading: Option<Setting<Value>>,
    pub at: Option<(Value, Value)>,
    pub offset: Option<(Value, Value)>,
    pub bullet: Option<Name>,
    pub lasting: Option<Value>,
    pub length: Option<Value>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Change {
    pub to: Option<Setting<Value>>,
    pub by: Option<Value>,
    pub over: Option<Value>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Drift {
    pub x: Option<Setting<Value>>,
    pub y: Option<Setting<Value>>,
    pub over: Option<Value>,
}

/// A heading or a speed, and what it is measured from.
#[derive(Clone, Debug, Deserialize)]
pub enum Setting<T> {
    Aim(T),
    #[serde(alias = "_")]
    Absolute(T),
    Relative(T),
    Sequence(T),
}

impl<T> Setting<T> {
    pub fn amount(&self) -> &T {
        let (Self::Aim(amount) | Self::Absolute(amount) | Self::Relative(amount) | Self::Sequence(amount)) =
            self;
        amount
    }

    pub fn with<U>(&self, amount: U) -> Setting<U> {
        match self {
            Self::Aim(_) => Setting::Aim(amount),
            Self::Absolute(_) => Setting::Absolute(amount),
            Self::Relative(_) => Setting::Relative(amount),
            Self::Sequence(_) => Setting::Sequence(amount),
        }
    }
}

pub type Value = Spanned<Amount>;

#[derive(Clone, Debug)]
pub enum Amount {
    Number(f64),
    Formula(String),
}

impl<'de> Deserialize<'de> for Amount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AmountVisitor)
    }
}

struct AmountVisitor;

impl Visitor<'_> for AmountVisitor {
    type Value = Amount;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a number or a formula in quotes")
    }

    fn visit_i64<E>(self, number: i64) -> Result<Amount, E> {
        Ok(Amount::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Amount, E> {
        Ok(Amount::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Amount, E> {
        Ok(Amount::Number(number))
    }

    fn visit_str<E>(self, formula: &str) -> Result<Amount, E> {
        Ok(Amount::Formula(formula.to_owned()))
    }

    fn visit_unit<E: de::Error>(self) -> Result<Amount, E> {
        Err(E::custom("expected a number or a formula; a formula goes in quotes, like \"8 + rank * 12\""))
    }
}
