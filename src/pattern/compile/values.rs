//! Compiles numbers and formulas. A constant is held to its range here, and any other value as it runs.

use std::ops::RangeInclusive;

use super::Compiler;
use crate::pattern::Units;
use crate::pattern::formula::{Expr, ParseError, Parser};
use crate::pattern::value::{Amount, Setting, Value};
use crate::source::{Name, Problems};

pub const ANY: RangeInclusive<f64> = -1e9..=1e9;
pub const NOT_NEGATIVE: RangeInclusive<f64> = 0.0..=1e9;

pub fn report(error: ParseError, text: &Name, problems: &mut Problems) {
    match error {
        ParseError::Syntax { bytes, message } => problems.error(text.span_of(bytes), message),
        ParseError::Unknown { bytes, kind, known } => {
            let name = Name { value: text[bytes.clone()].to_owned(), span: text.span_of(bytes) };
            problems.unknown(kind, &name, known);
        }
    }
}

impl Compiler<'_> {
    pub fn value(&mut self, field: &str, value: &Value, range: RangeInclusive<f64>) -> Expr {
        let expr = match &value.value {
            Amount::Number(number) => Expr::Number(*number),
            Amount::Formula(text) => Parser::new(text, &self.scope).formula().unwrap_or_else(|error| {
                report(error, &Name { value: text.clone(), span: value.span }, self.problems);
                Expr::Number(*range.end())
            }),
        };
        let Some(number) = expr.constant() else { return expr };
        if !number.is_finite() {
            self.problems.error(value.span, format!("`{field}` comes to {number}; is it divided by zero?"));
        } else if !range.contains(&number) && self.units == Units::Field {
            // The ranges are in field units, and BulletML gives a meaning to any number.
            let allowed = if range == NOT_NEGATIVE && number < 0.0 {
                "0 or more".to_owned()
            } else {
                format!("from {} to {}", range.start(), range.end())
            };
            self.problems.error(value.span, format!("`{field}` must be {allowed}, not {number}"));
        }
        Expr::Number(number)
    }

    pub fn optional(
        &mut self,
        field: &str,
        value: &Option<Value>,
        range: RangeInclusive<f64>,
    ) -> Option<Expr> {
        value.as_ref().map(|value| self.value(field, value, range))
    }

    pub fn value_or(
        &mut self,
        field: &str,
        value: &Option<Value>,
        range: RangeInclusive<f64>,
        or: f64,
    ) -> Expr {
        self.optional(field, value, range).unwrap_or(Expr::Number(or))
    }

    pub fn point(&mut self, field: &str, point: &Option<(Value, Value)>) -> Option<[Expr; 2]> {
        point.as_ref().map(|(x, y)| [x, y].map(|value| self.value(field, value, -1000.0..=1000.0)))
    }

    pub fn heading(&mut self, heading: &Option<Setting<Value>>) -> Option<Setting<Expr>> {
        heading.as_ref().map(|heading| heading.with(self.value("heading", heading.amount(), ANY)))
    }

    pub fn speed(&mut self, speed: &Option<Setting<Value>>) -> Option<Setting<Expr>> {
        let speed = speed.as_ref()?;
        if let Setting::Aim(amount) = speed {
            self.problems.error(amount.span, "only a heading can be aimed, not a speed");
        }
        Some(speed.with(self.value("speed", speed.amount(), speeds())))
    }
}

pub fn speeds() -> RangeInclusive<f64> {
    let most = f64::from(crate::orders::MAX_BULLET_SPEED);
    -most..=most
}
