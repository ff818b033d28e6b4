//! The words that a formula can use: the language's own, and the variables of the pattern that holds it.

use std::ops::Range;

use super::cursor::{Cursor, Role};
use super::schema::{self, Type};
use super::syntax::{Entry, Tree};
use super::tokens;
use crate::pattern::{COUNTERS, FUNCTIONS};
use crate::source::lexer::{Kind, Token};

pub struct Word {
    pub name: String,
    /// How it is used, such as `clamp(a, least, most)`, or how it is declared, such as `speed = 7`.
    pub signature: String,
    pub docs: String,
    pub is_function: bool,
    /// Where the pattern declares it.
    pub declared: Option<Range<usize>>,
}

impl Word {
    fn new(signature: &str, docs: &str, declared: Option<&Token>) -> Self {
        let name = signature.split(['(', '=']).next().unwrap_or_default();
        Self {
            name: name.trim().to_owned(),
            signature: signature.to_owned(),
            docs: docs.to_owned(),
            is_function: signature[name.len()..].starts_with('('),
            declared: declared.map(|string| string.bytes.clone()),
        }
    }
}

/// The bytes of the word at the cursor, which may be none yet, if the cursor is in a formula. The arguments of
/// a pattern's call are formulas too.
pub fn word_at(text: &str, cursor: &Cursor) -> Option<Range<usize>> {
    let Role::Value { ty, .. } = cursor.role else { return None };
    let contents = tokens::contents(text, cursor.string(text)?);
    let (before, after) = (&text[contents.start..cursor.offset], &text[cursor.offset..contents.end]);
    let is_formula = match ty.without_option() {
        Type::Formula => true,
        Type::Reference("patterns") => before.contains('('),
        _ => false,
    };
    let is_letter = |character: char| character.is_alphanumeric() || character == '_';
    is_formula.then(|| {
        contents.start + before.trim_end_matches(is_letter).len()
            ..contents.end - after.trim_start_matches(is_letter).len()
    })
}

/// The language's own variables and functions.
pub fn built_in_words() -> Vec<Word> {
    let variables = if let Type::Enum(of) = schema::VARIABLE { of.variants } else { &[] };
    let variables = variables.iter().map(|each| Word::new(&each.name.to_lowercase(), each.docs, None));
    let others = COUNTERS.into_iter().chain(FUNCTIONS.map(|(signature, docs, _)| (signature, docs)));
    variables.chain(others.map(|(signature, docs)| Word::new(signature, docs, None))).collect()
}

/// Later words hide earlier ones of the same name.
pub fn words(tree: &Tree, cursor: &Cursor) -> Vec<Word> {
    let mut words = built_in_words();
    let pattern = cursor.definition.filter(|_| cursor.table.is_some_and(|table| table.name == "patterns"));
    let Some((pattern, key)) = pattern.and_then(|pattern| Some((pattern, pattern.key.as_ref()?))) else {
        return words;
    };
    for parameter in parameters(&tokens::value(tree.text, key)) {
        words.push(Word::new(parameter, "A parameter of this pattern.", Some(key)));
    }
    for name in lets_in_scope(tree, pattern, cursor.offset) {
        words.push(Word::new(&tokens::value(tree.text, name), "A variable that `Let` sets.", Some(name)));
    }
    words
}

/// The word at the cursor, if it is one that the formula knows, with its bytes.
pub fn known_word(tree: &Tree, cursor: &Cursor) -> Option<(Word, Range<usize>)> {
    let bytes = word_at(tree.text, cursor)?;
    Some((words(tree, cursor).into_iter().rfind(|word| word.name == tree.text[bytes.clone()])?, bytes))
}

/// The parameters in a signature such as "flower(petals, speed = max(2, rank))", each with its default.
pub fn parameters(signature: &str) -> Vec<&str> {
    let list = signature.split_once('(').map_or("", |(_, rest)| rest.trim_end());
    let mut depth = 0_isize;
    let parameters = list.strip_suffix(')').unwrap_or(list).split(|character| {
        depth += isize::from(character == '(') - isize::from(character == ')');
        character == ',' && depth == 0
    });
    parameters.map(str::trim).filter(|parameter| !parameter.is_empty()).collect()
}

/// A variable lasts from its `Let` to the end of that step's list.
fn lets_in_scope<'a>(tree: &Tree, pattern: &'a Entry, offset: usize) -> Vec<&'a Token> {
    let (mut names, mut holder) = (Vec::new(), Some(pattern));
    while let Some(entries) = holder.map(Entry::children) {
        let earlier = entries.iter().take_while(|entry| entry.bytes.end < offset);
        let lets = earlier.filter(|step| step.head().is_some_and(|word| tree.source(word) == "Let"));
        names.extend(
            lets.filter_map(|step| step.children().first()?.head()).filter(|name| name.kind == Kind::Text),
        );
        holder = entries.iter().find(|entry| (entry.bytes.start..=entry.bytes.end).contains(&offset));
    }
    names
}
