//! Translates BulletML's formulas: `$rank*2+$1` becomes `rank * 2 + p1`.

use std::fmt;

use roxmltree::Node;

use crate::pattern::{MAX_PARAMETERS, check_formula};
use crate::source::limits;

#[derive(Clone)]
pub struct Formula(pub String);

pub fn parameter_names(count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("p{number}")).collect()
}

fn text_of(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|text| text.text()).collect()
}

/// The numbers of the parameters used anywhere inside an element.
pub fn parameters_in(element: Node) -> impl Iterator<Item = usize> {
    let texts = element.descendants().filter(Node::is_text).filter_map(|text| text.text());
    let numbers = texts
        .flat_map(|text| text.split('$').skip(1))
        .filter_map(|after| after.split(|character: char| !character.is_ascii_digit()).next()?.parse().ok());
    numbers.filter(|number| (1..=MAX_PARAMETERS).contains(number))
}

impl Formula {
    /// Reads an element's text, writing `$n` as the nth of `parameters`. An empty one is 0.
    pub fn read(element: Node, parameters: &[String]) -> Result<Self, String> {
        let text = text_of(element);
        if text.trim().is_empty() {
            return Ok(Self("0".into()));
        }
        // It is checked under its own names, since what stands in for a parameter may be a name of the caller's.
        let own_names = parameter_names(parameters.len());
        match check_formula(&translate(&text, &own_names)?, &own_names)? {
            Some(value) if !value.is_finite() => Err("this divides by zero".into()),
            _ => translate(&text, parameters).map(Self),
        }
    }

    pub fn number(&self) -> Option<f64> {
        self.0.parse().ok().filter(|number: &f64| number.abs() <= limits::NUMBER)
    }

    /// Whether writing it twice means the same as working it out once, and reads as well.
    pub fn is_simple(&self) -> bool {
        self.number().is_some() || (self.0 != "rand" && self.0.chars().all(char::is_alphanumeric))
    }

    pub fn minus(self, amount: f64) -> Self {
        Self(
            self.number()
                .map_or_else(|| format!("{} - {amount}", self.0), |number| (number - amount).to_string()),
        )
    }

    pub fn negated(self) -> Self {
        Self(self.number().map_or_else(|| format!("-({})", self.0), |number| (0.0 - number).to_string()))
    }
}

/// As a value in RON.
impl fmt::Display for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.number() {
            Some(number) => write!(formatter, "{number}"),
            None => write!(formatter, "\"{}\"", self.0),
        }
    }
}

fn translate(text: &str, parameters: &[String]) -> Result<String, String> {
    let mut translated = String::new();
    let mut after_value = false;
    let mut rest = text.trim();
    while let Some(first) = rest.chars().next() {
        let (token, after) = rest.split_at(token_length(rest, first));
        let is_value = !matches!(first, '+' | '-' | '*' | '/' | '%' | '(' | ')');
        if after_value && first != ')' {
            translated.push(' ');
        }
        translated += match token.strip_prefix('$') {
            Some(name @ ("rank" | "rand")) => name,
            Some(number) => (number
                .parse::<usize>()
                .ok()
                .and_then(|number| parameters.get(number.checked_sub(1)?)))
            .ok_or_else(|| {
                format!("unknown variable `{token}`; there are $rank, $rand and $1 to ${MAX_PARAMETERS}")
            })?,
            None if is_value && token.parse::<f64>().is_err() | first.is_alphabetic() => {
                return Err(format!("`{token}` has no meaning in a BulletML formula"));
            }
            None => token,
        };
        if after_value && !is_value && first != ')' {
            translated.push(' ');
        }
        after_value = is_value || first == ')';
        rest = after.trim_start();
    }
    Ok(translated)
}

fn token_length(rest: &str, first: char) -> usize {
    let in_word = |character: char| character.is_alphanumeric() || character == '.';
    if first == '$' || in_word(first) {
        let tail = &rest[first.len_utf8()..];
        first.len_utf8() + tail.find(|character| !in_word(character)).unwrap_or(tail.len())
    } else {
        first.len_utf8()
    }
}
