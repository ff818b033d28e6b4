//! Half-typed and damaged files.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::Project;
use super::answers::assert_offers;
use crate::lsp::cursor::{Cursor, Role};
use crate::lsp::syntax::Tree;
use crate::lsp::{completion, describe, hover, navigation, schema, signature};
use crate::shape::tests::seeded;
use crate::source::lexer::Kind;
use crate::source::shipped;

fn shipped_text(path: &str) -> &'static str {
    str::from_utf8(shipped::get(path).unwrap()).unwrap()
}

fn shipped_levels() -> Vec<&'static str> {
    shipped::paths().filter(|path| path.starts_with("levels/")).map(shipped_text).collect()
}

#[test]
fn a_slip_hides_neither_the_cursors_place_nor_the_definitions_after_it() {
    let level = |lines: &str| {
        format!(
            "(\n    timeline: [\n        {lines}\n        Hint(\"go\"),\n    ],\n    paths: {{\"late\": []}},\n)"
        )
    };
    for lines in [
        r#"Wave(path: "‸"#,
        r#"Wave(path: "la‸"#,
        r#"Wave(path: "la‸, enemy: "dart"),"#,
        "Wave(path: ‸",
        "Wave(enemy: \n        Wave(path: ‸),",
        "Wait(1)) Wave(path: ‸),",
        "Meanwhile([Wait(1),\n        Wave(count: 3 path: ‸),",
        "Title(\"oops),\n        Wave(nonsense: [1, 2, path: 3], path: ‸),",
    ] {
        assert_offers(&level(lines), &["late"], &["Wave"]);
    }
    assert_offers(&level("Wait(1)\n        ‸"), &["Wave"], &["late"]);
    assert_offers(&level("Wave(enemy: \"a\",\n        Wa‸"), &["Wave"], &["path"]);
    assert_offers(&level("Wave(enemy: \"a\",\n            pa‸"), &["path"], &["Wave"]);
    assert_offers(&level("\n\tWave(path: ‸"), &["late"], &["Wave"]);
    assert_offers("#![enable(implicit_some)]\n(timeline: [Wave(‸", &["enemy"], &["Wave"]);
}

/// The cursor's role in one word, with the type that it expects.
fn role(tree: &Tree, offset: usize) -> Option<String> {
    Some(match Cursor::at(tree, schema::LEVEL, offset)?.role {
        Role::FieldName { of, .. } => format!("field of {}", of.name),
        Role::Key => "key".into(),
        Role::Value { ty, .. } => describe::type_name(ty),
    })
}

#[test]
fn every_word_of_the_shipped_levels_is_understood() {
    for text in shipped_levels() {
        let tree = Tree::parse(text);
        for word in tree.tokens.iter().filter(|token| token.kind == Kind::Word) {
            let name = tree.source(word);
            let is_known =
                Cursor::at(&tree, schema::LEVEL, word.bytes.start).is_some_and(|cursor| match cursor.role {
                    Role::FieldName { of, .. } => of.field(name).is_some(),
                    Role::Value { ty, .. } => match ty.without_option() {
                        schema::Type::Enum(of) => of.variant(name).is_some(),
                        _ => ["true", "false", "None"].contains(&name),
                    },
                    Role::Key => false,
                });
            assert!(is_known, "{}", text[word.bytes.start..].lines().next().unwrap());
        }
    }
}

/// Asks for everything at the cursor. The test fails if that panics, or if an answer lies outside the text.
fn ask_everything(text: &str) {
    let project = Project::of(text);
    let view = project.view();
    let cursor = view.lines.position(view.offset);
    for item in completion::at(&view, true) {
        let range = item.text_edit.range;
        assert!(range.start.line == cursor.line && range.start.character <= cursor.character, "{item:?}");
    }
    let end = view.lines.position(view.tree.text.len());
    let hover = hover::at(&view).map(|hover| hover.range);
    let symbols = navigation::symbols(&view).into_iter().map(|symbol| symbol.range);
    assert!(
        symbols.chain(hover).all(|range| range.start.line <= range.end.line && range.end.line <= end.line)
    );
    signature::at(&view);
    navigation::definition(&view);
    navigation::references(&view, true);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_level_that_is_cut_off_inside_a_word_expects_what_the_whole_one_does(text in select(shipped_levels()), word: Index, within: Index) {
        let whole = Tree::parse(text);
        let words: Vec<_> = whole.tokens.iter().filter(|token| matches!(token.kind, Kind::Word | Kind::Text)).collect();
        let bytes = &word.get(&words).bytes;
        let cut = text.ceil_char_boundary(bytes.start + 1 + within.index(bytes.len()));
        let line_end = text[cut..].find('\n').map_or(text.len(), |length| cut + length);
        let expected = role(&whole, cut);
        prop_assert_eq!(role(&Tree::parse_at(&text[..cut], cut), cut), expected.clone());
        let without_rest_of_line = format!("{}{}", &text[..cut], &text[line_end..]);
        prop_assert_eq!(role(&Tree::parse_at(&without_rest_of_line, cut), cut), expected);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_request_is_answered_in_a_damaged_level(text in select(shipped_levels()), at: Index, removed in 0..200_usize, typed in r##"[\[\](){}:,"'#r/*\\ \néa1]{0,4}"##) {
        let start = text.floor_char_boundary(at.index(text.len()));
        ask_everything(&format!("{}{typed}‸{}", &text[..start], &text[text.ceil_char_boundary(start + removed)..]));
    }

    #[test]
    fn every_request_is_answered_in_noise(pieces in prop::collection::vec(select(PIECES), 0..12), at: Index) {
        let (before, after) = pieces.split_at(at.index(pieces.len() + 1));
        ask_everything(&format!("(patterns: {{\"a(n\": [Run({}‸{}", before.concat(), after.concat()));
    }
}

const PIECES: &[&str] = &[
    "\"",
    "'",
    "r#\"",
    "\"#",
    "\\",
    "(",
    ")",
    "[",
    "]",
    "}",
    ":",
    ",",
    "\n",
    "/*",
    "a",
    "語",
    "Let(",
    "Fire(speed:",
];

#[test]
fn huge_and_deep_texts_are_answered() {
    for piece in ["(", "[Mirror(", "r#\"", "\"a\"b", ")", "\"語\":1,", "a:"] {
        ask_everything(&format!("(patterns: {{\"a\": {}‸", piece.repeat(20_000)));
    }
}
