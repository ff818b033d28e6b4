//! The numbers of a pattern as they are written: plain, as formulas, or measured from something else.

use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, Visitor};

use crate::source::Spanned;

/// A heading or a speed, and what it is measured from.
#[derive(Clone, Debug, Deserialize)]
pub enum Setting<T> {
    /// Counts from the direction of the ship, as in `Aim(10)`. A speed cannot be aimed.
    Aim(T),
    /// Counts from zero, which for a heading is up, as in `Absolute(90)`. That is usually written `90`.
    #[serde(alias = "_")]
    Absolute(T),
    /// Counts from the heading or speed of the enemy or bullet that runs the script, as in `Relative(10)`.
    Relative(T),
    /// Counts from what the script last fired, as in `Sequence(10)`. The first is simply aimed, at the default
    /// speed.
    Sequence(T),
}

impl<T> Setting<T> {
    pub fn amount(&self) -> &T {
        let (Self::Aim(amount) | Self::Absolute(amount) | Self::Relative(amount) | Self::Sequence(amount)) =
            self;
        amount
    }

    /// The same kind of setting, with another amount.
    pub fn with<U>(&self, amount: U) -> Setting<U> {
        match self {
            Self::Aim(_) => Setting::Aim(amount),
            Self::Absolute(_) => Setting::Absolute(amount),
            Self::Relative(_) => Setting::Relative(amount),
            Self::Sequence(_) => Setting::Sequence(amount),
        }
    }
}

/// A number, or a formula in quotes.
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
}
