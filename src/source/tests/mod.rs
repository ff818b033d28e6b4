//! Reading one file. Includes and the wording of errors have tests of their own.

mod includes;
mod wording;

use std::collections::BTreeMap;

use serde::Deserialize;

use super::*;

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Sample {
    include: Vec<Include>,
    title: Name,
    size: f32,
    count: u8,
    moves: Vec<Spanned<Move>>,
    prices: BTreeMap<Name, Option<Spanned<f32>>>,
    colour: crate::scene::Colour,
}

#[derive(Debug, PartialEq, Deserialize)]
enum Move {
    Stop,
    #[serde(alias = "_")]
    Walk(f32),
    Jump(Spanned<Jump>),
    Group(Vec<Move>),
}

#[derive(Debug, PartialEq, Deserialize)]
struct Jump {
    height: f32,
}

fn read(text: &str) -> Result<Sample, Error> {
    parse("a.ron", text.as_bytes())
}

#[track_caller]
fn assert_mentions(error: &Error, parts: &[&str]) {
    let text = error.to_string();
    for part in parts {
        assert!(text.contains(part), "no {part:?} in\n{text}");
    }
}

#[test]
fn spans_cover_what_was_written() {
    let text = r##"Sample(/* "no" /* 1 */ */ title: r#"a"b"#, // 2
        moves: [Stop, Jump(height: -1.5e0), 7], prices: {"x\n": Some(3), "": None, "y": 4.5})"##;
    let sample = read(text).unwrap();
    let written = |span: Span| &text[span.bytes()];
    assert_eq!(written(sample.title.span), r##"r#"a"b"#"##);
    let moves: Vec<_> = sample.moves.iter().map(|step| written(step.span)).collect();
    assert_eq!(moves, ["Stop", "Jump(height: -1.5e0", "7"]);
    assert_eq!(sample.moves[2].value, Move::Walk(7.0));
    let prices: Vec<_> = sample
        .prices
        .iter()
        .map(|(name, price)| (written(name.span), price.map(|it| written(it.span))))
        .collect();
    assert_eq!(prices, [(r#""""#, None), (r#""x\n""#, Some("3")), (r#""y""#, Some("4.5"))]);
}

#[test]
fn one_run_reports_every_mistake_that_can_be_read_past() {
    let error = read(
        "(\n  sise: NaN,\n  moves: [Wlak(1e39)],\n  prices: {\"a\": 1, \"a\": -inf},\n  zzz: (a: [1]), count: 1, count: 2)",
    )
    .unwrap_err();
    assert_mentions(&error, &["a.ron:2:3", "did you mean `size`?", "a.ron:2:9", "`NaN`", "  sise: NaN,"]);
    assert_mentions(&error, &["a.ron:3:11", "did you mean `Walk`?", "a.ron:3:16", "a.ron:4:20", "twice"]);
    assert_mentions(&error, &["a.ron:4:25", "unknown field `zzz`", "choose from `include`", "a.ron:5:28"]);
    assert_eq!(error.to_string().matches("error:").count(), 8);
}

#[test]
fn a_mistake_that_stops_reading_has_its_place() {
    for (text, place, cause) in [
        ("(size: 1\n count: 2)", "2:2", "expected a comma"),
        ("(moves: [Group([\n Jump()])])", "2:2", "`height` is missing"),
        ("(moves: [Group([Walk(\"é\")])])", "1:22", "expected a number"),
        ("(title: \"é\", colour: \"red\")", "1:22", "not a colour"),
        ("(count: 2.5)", "1:9", "a whole number"),
        ("(count: -1)", "1:9", "from 0 to 255"),
        ("(moves: [Fly])", "1:10", "choose from `Stop`"),
        ("(title: “a”)", "1:9", "straight quote"),
        ("(title: \"a)", "1:9", "never closed"),
        ("(size: 1,\n", "1:9", "the end of the file"),
        ("// nothing", "1:1", "empty"),
    ] {
        assert_mentions(&read(text).unwrap_err(), &[&format!("a.ron:{place}"), cause]);
    }
}

#[test]
fn files_are_read_as_people_save_them() {
    let clean = "// note\n(title: \"é\",\n size: 3.0, count: 3)\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{clean}");
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        [b"// caf\xe9\n", clean.as_bytes()].concat(),
        "(title: \"é\", size: 3, count: 3.0)".into(),
    ] {
        assert_eq!(parse::<Sample>("a.ron", &bytes).unwrap(), read(clean).unwrap());
    }
    let error = parse::<Sample>("a.ron", b"(title: \"caf\xe9\")").unwrap_err();
    assert_mentions(&error, &["a.ron:1:13", "save the file as UTF-8"]);
}

#[test]
fn nesting_is_limited_before_it_can_overflow_the_stack() {
    let nested = |depth| format!("(moves: [{}{}])", "Group([".repeat(depth), "])".repeat(depth));
    assert!(read(&nested(31)).is_ok());
    assert_mentions(&read(&nested(100_000)).unwrap_err(), &["nested more than 64"]);
}
