//! Recognises the slips that people commonly make, from the tokens at which the parser stopped.
//!
//! These run only once parsing has failed, so a wrong guess can mislead but never refuses a valid file.

use std::ops::Range;

use super::site::Site;
use super::tracker::{BARE, Expected};
use crate::source::lexer::Kind;

/// A place and what to say of it.
pub type Slip = (Range<usize>, String);

pub fn recognise(site: &Site, requested: Expected) -> Option<Slip> {
    unclosed_string(site)
        .or_else(|| wrong_punctuation(site))
        .or_else(|| decimal_comma(site, requested))
        .or_else(|| number_with_unit(site))
        .or_else(|| unquoted_formula(site, requested))
        .or_else(|| unmatched_bracket(site))
}

/// A string that lacks its closing quote runs on to the opening quote of the next one.
fn unclosed_string(site: &Site) -> Option<Slip> {
    let string = site.previous();
    let runs_on = site.is(string, Kind::Text) && site.touches_next(string);
    let is_followed_by_text = !site.is(site.here, Kind::Close) && site.written(site.here) != ",";
    (runs_on && is_followed_by_text && site.written(string).contains(['\n', ','])).then(|| {
        let message =
            format!("this string runs on to a quote on line {}; is its own missing?", site.line(site.here));
        (site.bytes(string), message)
    })
}

fn wrong_punctuation(site: &Site) -> Option<Slip> {
    let single_quoted =
        [site.here, site.previous()].into_iter().find(|at| site.written(*at).starts_with(['\'', '`']));
    if let Some(index) = single_quoted {
        return Some((site.bytes(index), "a string goes in double quotes, `\"`".into()));
    }
    let (previous, next) = (site.written(site.previous()), site.written(site.here + 1));
    let message = match site.written(site.here) {
        "=" if next != "=" => "write `:` after a name, not `=`",
        ";" => "write `,` between values, not `;`",
        "," if matches!(previous, "," | "(" | "[" | "{") => "there is no value before this comma; remove it",
        _ => return None,
    };
    Some((site.bytes(site.here), message.into()))
}

/// Finds `1,5` for `1.5`.
fn decimal_comma(site: &Site, requested: Expected) -> Option<Slip> {
    let is_whole = |index: usize| site.written(index).parse::<i64>().is_ok();
    let is_tight_comma = |index: usize| {
        site.written(index) == "," && site.touches_next(index) && site.touches_next(site.before(index))
    };
    let joins_numbers =
        |comma: usize| is_tight_comma(comma) && is_whole(site.before(comma)) && is_whole(comma + 1);
    // The parser stops at the fraction, at a later value that it has pushed out, or at the start of the pair.
    let in_run = |index: &usize| site.is(*index, Kind::Number) || site.written(*index) == ",";
    let behind = (0..=site.here).rev().take_while(in_run);
    let ahead = matches!(requested, Expected::Anything).then_some(site.here + 1);
    let comma = behind.chain(ahead).find(|comma| joins_numbers(*comma))?;
    // Someone who writes `(1,2,3)` puts no space after any comma.
    if !site.is(site.here, Kind::Number)
        || joins_numbers(comma + 2)
        || comma.checked_sub(2).is_some_and(joins_numbers)
    {
        return None;
    }
    let (whole, fraction) = (comma - 1, comma + 1);
    let message =
        format!("a fraction takes a point: write {}.{}", site.written(whole), site.written(fraction));
    Some((site.bytes(whole).start..site.bytes(fraction).end, message))
}

/// Finds `2s`, `90 deg` and `50%`.
fn number_with_unit(site: &Site) -> Option<Slip> {
    let (number, unit) = match site.value_around(site.here)[..] {
        [only] if site.is(only, Kind::Number) => (only, only),
        [number, unit] if site.is(number, Kind::Number) && site.written(unit + 1) != ":" => (number, unit),
        _ => return None,
    };
    let bytes = site.bytes(number).start..site.bytes(unit).end;
    let written = &site.text[bytes.clone()];
    let digits = written.trim_end_matches(|last: char| last.is_alphabetic() || last == '%');
    if digits.len() == written.len() || digits.trim_end_matches(' ').parse::<f64>().is_err() {
        return None;
    }
    let message = match written.ends_with('%') {
        true => "a share is written as a fraction: 0.5 for 50%",
        false => "leave out the unit: times are in seconds and angles in degrees",
    };
    Some((bytes, message.into()))
}

/// Finds `4 + rank * 4`, `rank` and `sin(30)` outside quotes.
fn unquoted_formula(site: &Site, requested: Expected) -> Option<Slip> {
    let takes_formula = match requested {
        Expected::Anything => true,
        Expected::Variants(variants) if variants.contains(&BARE) => true,
        Expected::Number | Expected::WholeNumber => false,
        _ => return None,
    };
    let is_formula = |value: &Vec<usize>| {
        let Some(&first) = value.first() else { return false };
        let is_variable = site.is(first, Kind::Word) && site.written(first).starts_with(char::is_lowercase);
        let is_a_field = value.last().is_some_and(|last| site.written(last + 1) == ":");
        let is_arithmetic = value.iter().any(|index| is_operator(site, *index, *index == first));
        !is_a_field
            && !value.iter().any(|index| site.is(*index, Kind::Text))
            && (is_arithmetic || (takes_formula && is_variable))
    };
    // The parser may have stopped inside one of the formula's own brackets, so the outer value comes first.
    let enclosing = site.open.last().filter(|bracket| site.written(**bracket) == "(");
    let value =
        enclosing.into_iter().chain([&site.here]).map(|index| site.value_around(*index)).find(is_formula)?;
    let bytes = site.bytes(*value.first()?).start..site.bytes(*value.last()?).end;
    let message = match takes_formula {
        true => format!("a formula goes in quotes: write \"{}\"", site.text[bytes.clone()].replace('$', "")),
        false => "this must be a plain number; only patterns take formulas, which go in quotes".into(),
    };
    Some((bytes, message))
}

fn is_operator(site: &Site, index: usize, is_first: bool) -> bool {
    let written = site.written(index);
    match site.tokens[index].kind {
        Kind::Mark => "*/%<>=&|$".contains(written),
        // The lexer takes a sign, and all that touches it, for a number.
        Kind::Number if is_first => written.contains(['+', '-']) && written.parse::<f64>().is_err(),
        Kind::Number => {
            written.starts_with(['+', '-']) && (written.len() == 1 || site.touches_next(index - 1))
        }
        _ => false,
    }
}

fn unmatched_bracket(site: &Site) -> Option<Slip> {
    let opening = *site.open.last()?;
    let (bracket, found) = (site.written(opening), site.written(site.here));
    let closing = match bracket {
        "(" => ")",
        "[" => "]",
        _ => "}",
    };
    let still_open = format!("the `{bracket}` on line {}", site.line(opening));
    if found.is_empty() || (site.is(site.here, Kind::Close) && found != closing) {
        let message =
            format!("expected `{closing}` to close {still_open}, found {}", site.describe(site.here));
        return Some((site.bytes(site.here), message));
    }
    // A list that is left open takes in the field that follows it.
    let field = site.previous();
    (bracket == "[" && found == ":" && site.is(field, Kind::Word)).then(|| {
        (site.bytes(field), format!("a list has no fields; is a `]` missing to close {still_open}?"))
    })
}
