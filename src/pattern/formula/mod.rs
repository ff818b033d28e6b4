//! Formulas. They are evaluated in 64-bit floats in the order written, so that counts come out as BulletML's do.

mod parse;

use std::sync::Arc;

pub use parse::{ParseError, Parser, check_formula};

#[derive(Clone, Debug)]
pub enum Expr {
    Number(f64),
    /// A parameter, a `Let` or a loop's index, by its position in the pattern's frame.
    Slot(usize),
    Variable(Variable),
    Apply(Function, Arc<[Expr]>),
}

/// The variables that every formula can use.
#[derive(Clone, Copy, Debug)]
pub enum Variable {
    /// The difficulty, from 0 to 1, plus the level's `rank_bonus`.
    Rank,
    /// A number from 0 to 1 that is new at each use, and the same in every run with the same seed.
    Rand,
    /// The seconds since the pattern started, or since the bullet was fired.
    Time,
    /// The direction of the ship, in degrees clockwise from up.
    Aim,
    /// The distance to the ship, in units.
    Distance,
    /// How far right of the field's middle the emitter or bullet is, in units.
    X,
    /// How far above the field's middle the emitter or bullet is, in units.
    Y,
}

pub const VARIABLES: [(&str, Variable); 7] = [
    ("rank", Variable::Rank),
    ("rand", Variable::Rand),
    ("time", Variable::Time),
    ("aim", Variable::Aim),
    ("distance", Variable::Distance),
    ("x", Variable::X),
    ("y", Variable::Y),
];

/// An operator or a function. Any arguments that it does not take are passed as zero.
pub type Function = fn([f64; 3]) -> f64;

pub const ADD: Function = |[a, b, _]| a + b;
const NEGATE: Function = |[a, ..]| -a;
const MIX: Function = |[from, to, share]| from + (to - from) * share;

/// How each function is called, what it gives in words for an editor to show, and its code. `random` is `mix`
/// with `rand` as its third argument.
pub const FUNCTIONS: [(&str, &str, Function); 11] = [
    ("sin(degrees)", "The sine of an angle.", |[degrees, ..]| libm::sin(degrees.to_radians())),
    ("cos(degrees)", "The cosine of an angle.", |[degrees, ..]| libm::cos(degrees.to_radians())),
    ("abs(a)", "The number without its sign.", |[a, ..]| a.abs()),
    ("floor(a)", "The number rounded down.", |[a, ..]| a.floor()),
    ("round(a)", "The nearest whole number.", |[a, ..]| a.round()),
    ("sqrt(a)", "The square root.", |[a, ..]| a.sqrt()),
    ("min(a, b)", "The lesser of the two.", |[a, b, _]| a.min(b)),
    ("max(a, b)", "The greater of the two.", |[a, b, _]| a.max(b)),
    ("clamp(a, least, most)", "The number, kept within a range.", |[a, least, most]| a.max(least).min(most)),
    ("mix(from, to, share)", "The number that lies `share` of the way from `from` to `to`.", MIX),
    ("random(least, most)", "A random number in a range, which is new at each use.", MIX),
];

/// The variables that steps declare by themselves, with their meanings for an editor to show.
pub const COUNTERS: [(&str, &str); 2] =
    [("i", "The round of the innermost loop, from 0."), ("k", "The bullet's number in `of`, from 0.")];

/// Each operator's sign and precedence. `<=` must come before `<`, since the first that matches is taken.
const OPERATORS: [(&str, u8, Function); 13] = [
    ("||", 1, |[a, b, _]| f64::from(a != 0.0 || b != 0.0)),
    ("&&", 2, |[a, b, _]| f64::from(a != 0.0 && b != 0.0)),
    ("==", 3, |[a, b, _]| f64::from(a == b)),
    ("!=", 3, |[a, b, _]| f64::from(a != b)),
    ("<=", 3, |[a, b, _]| f64::from(a <= b)),
    (">=", 3, |[a, b, _]| f64::from(a >= b)),
    ("<", 3, |[a, b, _]| f64::from(a < b)),
    (">", 3, |[a, b, _]| f64::from(a > b)),
    ("+", 4, ADD),
    ("-", 4, |[a, b, _]| a - b),
    ("*", 5, |[a, b, _]| a * b),
    ("/", 5, |[a, b, _]| a / b),
    ("%", 5, |[a, b, _]| libm::fmod(a, b)),
];

impl Expr {
    /// Evaluates it, and adds its number of terms to `work`. It has no value if `variable` has none for a
    /// variable that it uses.
    pub fn evaluate(
        &self,
        slots: &[f64],
        work: &mut usize,
        variable: &mut impl FnMut(Variable) -> Option<f64>,
    ) -> Option<f64> {
        *work += 1;
        match self {
            Self::Number(number) => Some(*number),
            Self::Slot(slot) => slots.get(*slot).copied(),
            Self::Variable(name) => variable(*name),
            Self::Apply(function, arguments) => {
                let mut values = [0.0; 3];
                for (value, argument) in values.iter_mut().zip(arguments.iter()) {
                    *value = argument.evaluate(slots, work, variable)?;
                }
                Some(function(values))
            }
        }
    }

    /// Its value, if that depends on nothing.
    pub fn constant(&self) -> Option<f64> {
        self.evaluate(&[], &mut 0, &mut |_| None)
    }
}
