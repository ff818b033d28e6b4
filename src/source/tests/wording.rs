//! What errors say, in real levels.

use super::*;
use crate::level::Level;

/// The parser's and serde's words, and Rust's names for types.
const JARGON: [&str; 20] = [
    "struct",
    "variant",
    "enum",
    "identifier",
    "tuple",
    "sequence",
    "integer",
    "float",
    "boolean",
    "unit value",
    "char ",
    "byte",
    "serde",
    "ron::",
    "r#",
    "f32",
    "f64",
    "u32",
    "usize",
    "Expected",
];

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    Level::load(Bundle::from_text(text)).err().expect("it should be refused").into_diagnostics()
}

fn wording(diagnostic: &Diagnostic) -> String {
    format!("{} ({})", diagnostic.message, diagnostic.help.as_deref().unwrap_or_default())
}

/// Each case is put in place of the `@` in `frame`. In a case, `^` marks where the error must point.
#[track_caller]
fn assert_explained(frame: &str, cases: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (case, advice) in cases {
        let text = frame.replace('@', case);
        let found = diagnostics(&text.replace('^', ""));
        let start = |diagnostic: &Diagnostic| diagnostic.place.as_ref().map(|place| place.bytes.start);
        if !matches!(&found[..], [only] if wording(only).contains(advice) && start(only) == text.find('^')) {
            wrong.push(format!("{case}: {advice}\n{}", found.into_iter().collect::<Error>()));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
fn slips_in_cues_say_what_to_write() {
    assert_explained(
        "(version: 1,\ntimeline: [\n@\n])",
        &[
            ("Meteors(every: ^1,5)", "write 1.5"),
            ("Wait(^0,25)", "write 0.25"),
            ("Rock(at: (^-1,5, 3), radius: 2)", "write -1.5"),
            ("Rock(at: (1,2,^3), radius: 2)", "too many values"),
            ("Rock(at: (^1), radius: 2)", "expected 2, found 1"),
            ("Rock(at: ^[1, 2], radius: 2)", "2 values in `( )`"),
            ("Meteors(radius: ^2..4)", "write (2, 4)"),
            ("Wait(^2s)", "leave out the unit"),
            ("Camera(tilt: ^30 deg)", "leave out the unit"),
            ("Camera(tilt: 30^°)", "degrees alone"),
            ("Camera(zoom: ^50%)", "0.5 for 50%"),
            ("Wait(^1 / 60)", "only patterns take formulas"),
            ("Wait(^\"2\")", "write 2 without quotes"),
            ("Wait(^seconds: 2)", "expected a number"),
            ("Wait(^1.2.3)", "expected a number"),
            ("Meteors(count: ^\"3\")", "write 3 without quotes"),
            ("Meteors(count: ^[3])", "a whole number"),
            ("Meteors(count: ^many)", "a whole number"),
            ("^Wait 2", "`Wait(..)`"),
            ("Until(when: Clear^(), limit: 1)", "`Clear` takes no brackets"),
            ("Until(when: ^\"Clear\", limit: 1)", "write `Clear` without quotes"),
            ("Until(when: ^3, limit: 1)", "a word such as `Clear`"),
            ("Until(^Clear, 1)", "a field's name, as in `when: ..`"),
            ("Wave(^\"dart\", \"down\")", "a field's name, as in `enemy: ..`"),
            ("Meteors(^\"count\": 3)", "write `count` without quotes"),
            ("Meteors(count ^= 3)", "write `:`"),
            ("Meteors(count ^3)", "expected `:`"),
            ("Meteors(count: 3 ^every: 1)", "expected a comma"),
            ("Wait(1)^; Wait(2)", "write `,`"),
            ("Wait(1),^, Wait(2)", "remove it"),
            ("Wait(1)^\u{ff0c} Wait(2)", "write a plain `,`"),
            ("Music(^dawn-2)", "write \"dawn-2\""),
            ("Music(^'dawn')", "double quotes"),
            ("Title(^\"One),\nTitle(\"Two\")", "runs on to a quote on line 4"),
            ("Title(\"a^\\q\")", "for a backslash"),
            ("Meanwhile(^Wait(1))", "even one item"),
            ("Meanwhile([Wait(1)^)", "to close the `[` on line 3"),
            ("Meteors(count: 3,\n^Wait(1)", "`)` missing to close the `(` on line 3"),
            ("^# it's a comment — with a dash", "comments start with `//`"),
            ("Wait(1), ^-- a comment", "comments start with `//`"),
            ("^; a comment", "comments start with `//`"),
            ("^<!-- a comment -->", "comments start with `//`"),
            ("/* one */ // two\n^/* three", "never closed with `*/`"),
            ("^<<<<<<< HEAD", "merge conflict"),
        ],
    );
}

#[test]
fn slips_in_patterns_say_what_to_write() {
    assert_explained(
        "(version: 1, patterns: {\"main\": [@]})",
        &[
            ("Spiral(arms: ^4 + rank * 4, turn: 3)", "in quotes: write \"4 + rank * 4\""),
            ("Ring(count: ^4+rank)", "write \"4+rank\""),
            ("Ring(count: ^rank*4)", "write \"rank*4\""),
            ("Ring(count: ^$rank * 4)", "write \"rank * 4\""),
            ("Ring(count: ^(1 + rank) * 4)", "write \"(1 + rank) * 4\""),
            ("Ring(count: ^mix(4, 8, rank))", "write \"mix(4, 8, rank)\""),
            ("Wait(^rank)", "write \"rank\""),
            ("Fire(heading: ^i * 30)", "write \"i * 30\""),
            ("Fire(heading: ^180 - i)", "write \"180 - i\""),
            ("Fire(heading: Aim(^-i))", "write \"-i\""),
            ("If(^rank > 0.5, [])", "write \"rank > 0.5\""),
            ("Wait(^0,5)", "write 0.5"),
            ("Fire(speed: ^7,5)", "write 7.5"),
            ("Ring(count: ^[3])", "a number or a formula"),
            ("Ring(count: 3, ^arms: 3)", "given twice"),
            ("^Repeat(3)", "expected 2, found 1"),
            ("^Fire, Wait(1)", "`Fire(..)`"),
            ("Vanish^()", "takes no brackets"),
        ],
    );
}

#[test]
fn slips_in_a_files_outline_say_what_to_write() {
    assert_explained(
        "@",
        &[
            ("^# a comment\n(version: 1)", "comments start with `//`"),
            ("^#!/usr/bin/env facetfall\n(version: 1)", "not needed"),
            ("^version: 1,", "`(version: ..)`"),
            ("^{\"version\": 1}", "`(version: ..)`"),
            ("(version: 1)^)", "closes the whole file"),
            ("(version: 1,\n timeline: [Wait(1)^]", "to close the `(` on line 1"),
            ("(version: 1, timeline: [Wait(1),\n ^paths: {})", "`]` missing to close the `[` on line 1"),
            ("(version: 1, paths: ^[])", "a map in `{ }`"),
            ("(version: 1, paths: {^zig: []})", "write \"zig\""),
            ("(version: 1, include: ^\"shared/enemies.ron\")", "even one item"),
            ("(version: 1, materials: {\"m\": (base: ^#ff8040)})", "write \"#ff8040\""),
            ("(version: 1, materials: {\"m\": (outline: ^True)})", "`true` or `false`"),
        ],
    );
}

#[test]
fn a_failure_in_settings_is_explained_by_the_mistake_that_stopped_the_parser() {
    let text = "(from_the_future: 1,\n size: 0,5)";
    assert_eq!(explain_failure::<Sample>(text), "2:8: a fraction takes a point: write 0.5");
}

/// Replaces each token of a file in turn with each of many others, which reaches every error that ron can give.
#[test]
fn no_damage_to_a_file_brings_out_the_parsers_own_words() {
    #[derive(Debug, Deserialize)]
    #[expect(dead_code, reason = "only the errors are looked at")]
    struct File {
        sample: Sample,
        flags: (bool, Option<i32>, glam::Vec2, [u64; 2]),
        patterns: crate::pattern::Patterns,
    }
    let text = r##"(sample: (include: ["a", Prefixed(file: "b", prefix: "c")], size: 1.5, count: 2, colour: "#102030",
        moves: [Stop, Jump(height: 1)], prices: {"a": Some(1)}), flags: (true, -1, (0, 1), (2, 3)),
        patterns: {"p": [Ring(count: 2, at: (0, 1), heading: Aim(3)), If("rank", [Vanish]), Home(rate: 1, over: 2)]})"##;
    parse::<File>("a.ron", text.as_bytes()).unwrap();
    let replacements = [
        "",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        "()",
        "[]",
        "{}",
        "(1, 2)",
        "(a: 1)",
        ",",
        ":",
        "7",
        "-7",
        "0.5",
        "1_",
        "_1",
        "1._0",
        "0xZ",
        "0b2",
        "7u8",
        "1e",
        "99999999999999999999999",
        "1..2",
        "..",
        "\"s\"",
        "\"\\u{}\"",
        "\"\\xff\"",
        "b\"s\"",
        "b'c'",
        "'c'",
        "\"",
        "a-b",
        "word",
        "true",
        "None",
        "Some",
        "Some(",
        "/*",
        "#![enable(x)]",
        "#![",
        "@",
    ];
    for (token, replacement) in
        lexer::tokens(text).flat_map(|token| replacements.map(|it| (token.clone(), it)))
    {
        let mut damaged = text.to_owned();
        damaged.replace_range(token.bytes, replacement);
        let errors = parse::<File>("a.ron", damaged.as_bytes()).err().map(Error::into_diagnostics);
        for error in errors.unwrap_or_default() {
            let is_plain = !JARGON.iter().any(|word| wording(&error).contains(word));
            assert!(is_plain && error.place.is_some(), "{error}");
        }
    }
}
