//! Reads formulas, and the bracketed lists of signatures and calls, by precedence climbing.

use std::ops::Range;

use super::{Expr, FUNCTIONS, NEGATE, OPERATORS, VARIABLES, Variable};
use crate::source::name_in;

/// This bounds the depth of a formula, and so the stack that it needs.
const MAX_TERMS: usize = 200;

#[derive(Debug)]
pub enum ParseError {
    Syntax { bytes: Range<usize>, message: String },
    Unknown { bytes: Range<usize>, kind: &'static str, known: Vec<String> },
}

/// One entry of a bracketed list: `name`, `name = value` or `value`.
pub struct Item<'a> {
    pub name: Option<&'a str>,
    pub value: Option<Expr>,
    pub bytes: Range<usize>,
}

pub struct Parser<'a> {
    text: &'a str,
    at: usize,
    /// The name of each slot. A later one hides an earlier one.
    scope: &'a [String],
    terms: usize,
}

/// Checks a formula that may use these parameters, and gives its value if that is constant.
pub fn check_formula(text: &str, parameters: &[String]) -> Result<Option<f64>, String> {
    match Parser::new(text, parameters).formula() {
        Ok(formula) => Ok(formula.constant()),
        Err(ParseError::Syntax { message, .. }) => Err(message),
        Err(ParseError::Unknown { bytes, kind, .. }) => Err(format!("unknown {kind} `{}`", &text[bytes])),
    }
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, scope: &'a [String]) -> Self {
        Self { text, at: 0, scope, terms: 0 }
    }

    pub fn formula(mut self) -> Result<Expr, ParseError> {
        let formula = self.operation(0)?;
        self.end().map(|()| formula)
    }

    /// Reads the parameters of "flower(petals, speed = 8)".
    pub fn signature(self) -> Result<Vec<Item<'a>>, ParseError> {
        self.list_after_name(|parser| {
            let name = parser.word().ok_or_else(|| parser.expected("a parameter's name"))?;
            Ok((Some(name), parser.eat("=").then(|| parser.operation(0)).transpose()?))
        })
    }

    /// Reads the arguments of "flower(5, speed = 9)".
    pub fn call(self) -> Result<Vec<Item<'a>>, ParseError> {
        self.list_after_name(|parser| {
            let start = parser.at;
            let name = parser.word().filter(|_| !parser.eat("==") && parser.eat("="));
            if name.is_none() {
                parser.at = start;
            }
            Ok((name, Some(parser.operation(0)?)))
        })
    }

    /// Whether the whole text could be the name of a variable.
    pub fn is_a_name(&mut self) -> bool {
        self.word() == Some(self.text)
    }

    fn list_after_name(
        mut self,
        item: impl Fn(&mut Self) -> Result<(Option<&'a str>, Option<Expr>), ParseError>,
    ) -> Result<Vec<Item<'a>>, ParseError> {
        let Some(bracket) = self.text.find('(') else { return Ok(Vec::new()) };
        self.at = bracket + 1;
        let items = self.list(|parser| {
            let start = parser.skip_space();
            parser.terms = 0;
            let (name, value) = item(parser)?;
            Ok(Item { name, value, bytes: start..parser.at })
        })?;
        self.end().map(|()| items)
    }

    /// Reads from after an opening bracket to after the closing one.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T, ParseError>) -> Result<Vec<T>, ParseError> {
        let mut items = Vec::new();
        while !self.eat(")") {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.expected("`,` or `)`"));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads on for as long as the operators' precedence is above `floor`.
    fn operation(&mut self, floor: u8) -> Result<Expr, ParseError> {
        let mut left = self.term()?;
        while let Some((_, precedence, function)) =
            OPERATORS.into_iter().find(|(sign, precedence, _)| *precedence > floor && self.eat(sign))
        {
            left = Expr::Apply(function, [left, self.operation(precedence)?].into());
        }
        Ok(left)
    }

    fn term(&mut self) -> Result<Expr, ParseError> {
        self.terms += 1;
        let start = self.skip_space();
        if self.terms > MAX_TERMS {
            let message = format!("a formula may have at most {MAX_TERMS} terms");
            Err(ParseError::Syntax { bytes: start..self.text.len(), message })
        } else if self.eat("-") {
            Ok(Expr::Apply(NEGATE, [self.term()?].into()))
        } else if self.eat("+") {
            self.term()
        } else if self.eat("(") {
            let inner = self.operation(0)?;
            if self.eat(")") { Ok(inner) } else { Err(self.expected("`)`")) }
        } else if let Some(name) = self.word() {
            let bytes = start..self.at;
            if self.eat("(") { self.function(name, bytes) } else { self.variable(name, bytes) }
        } else {
            self.number()
        }
    }

    fn number(&mut self) -> Result<Expr, ParseError> {
        let rest = &self.text[self.at..];
        let mut previous = ' ';
        let ends = |next: char| {
            let in_exponent =
                matches!((std::mem::replace(&mut previous, next), next), ('e' | 'E', '+' | '-'));
            !(next.is_ascii_digit() || matches!(next, '.' | 'e' | 'E') || in_exponent)
        };
        let digits = &rest[..rest.find(ends).unwrap_or(rest.len())];
        let number = digits.parse().map_err(|_| self.expected("a number, a name or `(`"))?;
        self.at += digits.len();
        Ok(Expr::Number(number))
    }

    fn variable(&self, name: &str, bytes: Range<usize>) -> Result<Expr, ParseError> {
        let slot = self.scope.iter().rposition(|known| known == name).map(Expr::Slot);
        let built_in = VARIABLES.iter().find(|(known, _)| *known == name);
        slot.or(built_in.map(|(_, variable)| Expr::Variable(*variable))).ok_or_else(|| {
            let own = self.scope.iter().filter(|name| !name.is_empty()).cloned();
            let known = own.chain(VARIABLES.map(|(name, _)| name.to_owned())).collect();
            ParseError::Unknown { bytes, kind: "variable", known }
        })
    }

    fn function(&mut self, name: &str, bytes: Range<usize>) -> Result<Expr, ParseError> {
        let Some((signature, _, function)) = FUNCTIONS.into_iter().find(|(known, ..)| name_in(known) == name)
        else {
            let known = FUNCTIONS.map(|(known, ..)| name_in(known).to_owned()).into();
            return Err(ParseError::Unknown { bytes, kind: "function", known });
        };
        let mut arguments = self.list(|parser| parser.operation(0))?;
        let takes = signature.split(',').count();
        if arguments.len() != takes {
            let message = format!("`{name}` takes {takes} in its brackets, not {}", arguments.len());
            return Err(ParseError::Syntax { bytes, message });
        }
        arguments.extend((name == "random").then_some(Expr::Variable(Variable::Rand)));
        Ok(Expr::Apply(function, arguments.into()))
    }

    fn word(&mut self) -> Option<&'a str> {
        let rest = &self.text[self.skip_space()..];
        rest.strip_prefix(|first: char| first.is_alphabetic() || first == '_')?;
        let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        self.at += length;
        Some(&rest[..length])
    }

    fn eat(&mut self, sign: &str) -> bool {
        let found = self.text[self.skip_space()..].starts_with(sign);
        self.at += if found { sign.len() } else { 0 };
        found
    }

    fn skip_space(&mut self) -> usize {
        self.at = self.text.len() - self.text[self.at..].trim_start().len();
        self.at
    }

    fn end(&mut self) -> Result<(), ParseError> {
        if self.skip_space() == self.text.len() {
            Ok(())
        } else {
            Err(self.expected("an operator or the end"))
        }
    }

    fn expected(&self, what: &str) -> ParseError {
        let next = self.text[self.at..].chars().next();
        let found = next.map_or("nothing".into(), |character| format!("`{character}`"));
        let bytes = self.at..self.at + next.map_or(1, char::len_utf8);
        ParseError::Syntax { bytes, message: format!("expected {what}, found {found}") }
    }
}
