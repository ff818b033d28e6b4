//! A syntax tree of any text at all. Where a comma or a bracket is missing or spare, it follows what the
//! author most likely means, so that one slip does not hide the rest of the file.

use std::ops::Range;

use super::tokens;
use crate::source::lexer::{Kind, Token};
use crate::source::limits::NESTING;

/// It matters only where a file mixes tabs and spaces, as Vim does by default, so this is Vim's.
const TAB_WIDTH: usize = 8;

pub struct Tree<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token>,
    pub root: Option<Node>,
}

/// A value: a word, number or string, a pair of brackets, or a word with brackets after it.
pub struct Node {
    pub bytes: Range<usize>,
    pub head: Option<Token>,
    pub group: Option<Group>,
}

pub struct Group {
    /// The bytes between the brackets. If the closing one is missing, they run up to whatever follows.
    pub inside: Range<usize>,
    pub entries: Vec<Entry>,
}

/// `key: value`, `key:` or `value`.
pub struct Entry {
    /// If the value is missing, this includes the space where it belongs.
    pub bytes: Range<usize>,
    pub key: Option<Token>,
    pub value: Option<Node>,
}

impl<'a> Tree<'a> {
    pub fn parse(text: &'a str) -> Self {
        Self::parse_at(text, 0)
    }

    /// Parses the document in which the author is typing at `cursor`.
    pub fn parse_at(text: &'a str, cursor: usize) -> Self {
        let tokens = tokens::tokens(text, cursor);
        let root = Parser::new(text, &tokens).root();
        Self { text, tokens, root }
    }

    pub fn source(&self, token: &Token) -> &'a str {
        &self.text[token.bytes.clone()]
    }

    /// The file's own fields, each with its name.
    pub fn fields(&self) -> impl Iterator<Item = (&'a str, &Entry)> {
        let entries = self.root.iter().flat_map(Node::entries);
        entries.filter_map(|entry| Some((self.source(entry.key.as_ref()?), entry)))
    }
}

impl Node {
    pub fn entries(&self) -> &[Entry] {
        self.group.as_ref().map_or(&[], |group| &group.entries)
    }
}

impl Entry {
    /// The word, number or string that its value starts with.
    pub fn head(&self) -> Option<&Token> {
        self.value.as_ref()?.head.as_ref()
    }

    /// The entries between its value's brackets.
    pub fn children(&self) -> &[Entry] {
        self.value.as_ref().map_or(&[], Node::entries)
    }
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    at: usize,
    /// The indentation of each token's line, and whether the token is the first on it.
    layout: Vec<(usize, bool)>,
    uses_indentation: bool,
    /// How many closing brackets of each kind the text lacks. Only so many groups may end without one.
    unclosed: [isize; 3],
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, tokens: &'a [Token]) -> Self {
        let (mut layout, mut unclosed, mut indent, mut end) = (Vec::new(), [0; 3], 0, 0);
        for token in tokens {
            let line = text[end..token.bytes.start].rsplit_once('\n');
            indent = line
                .map_or(indent, |(_, before)| before.len() + (TAB_WIDTH - 1) * before.matches('\t').count());
            layout.push((indent, line.is_some()));
            if let Some(kind) = bracket_kind(text, token) {
                unclosed[kind] += if token.kind == Kind::Open { 1 } else { -1 };
            }
            end = token.bytes.end;
        }
        let uses_indentation = layout.iter().any(|(indent, _)| *indent > 0);
        Self { text, tokens, at: 0, layout, uses_indentation, unclosed }
    }

    /// The root is the first round bracket after any attributes, such as `#![enable(implicit_some)]`.
    fn root(&mut self) -> Option<Node> {
        while !self.is_at(0, "(") {
            self.peek(0)?;
            if self.is_at(0, "[") { _ = self.group(1) } else { self.at += 1 }
        }
        Some(self.node(0))
    }

    fn peek(&self, ahead: usize) -> Option<&'a Token> {
        self.tokens.get(self.at + ahead)
    }

    fn is_at(&self, ahead: usize, mark: &str) -> bool {
        self.peek(ahead).is_some_and(|token| &self.text[token.bytes.clone()] == mark)
    }

    fn next_start(&self) -> usize {
        self.peek(0).map_or(self.text.len(), |token| token.bytes.start)
    }

    fn is_at_atom(&self) -> bool {
        self.peek(0).is_some_and(|token| matches!(token.kind, Kind::Word | Kind::Number | Kind::Text))
    }

    fn is_at_value(&self, depth: usize) -> bool {
        self.is_at_atom() || (depth < NESTING && self.peek(0).is_some_and(|token| token.kind == Kind::Open))
    }

    fn is_at_key(&self) -> bool {
        self.is_at_atom() && self.is_at(1, ":")
    }

    fn node(&mut self, depth: usize) -> Node {
        let start = self.next_start();
        let head = self.is_at_atom().then(|| self.tokens[self.at].clone());
        self.at += usize::from(head.is_some());
        let has_group = head.as_ref().is_none_or(|head| {
            head.kind == Kind::Word && depth < NESTING && self.is_at(0, "(") && !self.layout[self.at].1
        });
        let group = has_group.then(|| self.group(depth));
        let end = self.tokens[self.at - 1].bytes.end.max(group.as_ref().map_or(0, |group| group.inside.end));
        Node { bytes: start..end, head, group }
    }

    fn group(&mut self, depth: usize) -> Group {
        let (opening, (indent, _)) = (&self.tokens[self.at], self.layout[self.at]);
        let kind = bracket_kind(self.text, opening).unwrap_or_default();
        let mut group = Group { inside: opening.bytes.end..self.text.len(), entries: Vec::new() };
        self.at += 1;
        while let Some(token) = self.peek(0) {
            let is_closing = token.kind == Kind::Close;
            let (own_indent, starts_line) = self.layout[self.at];
            // A closing bracket lines up with the line that opens it, and what lies between is indented further.
            let is_outdented =
                self.uses_indentation && starts_line && own_indent + usize::from(is_closing) <= indent;
            let matches = is_closing && bracket_kind(self.text, token) == Some(kind);
            // A spare bracket must not end the root, so only the last token can.
            let may_close = depth > 0 || self.peek(1).is_none();
            if depth > 0 && self.unclosed[kind] > 0 && (is_outdented || (is_closing && !matches)) {
                self.unclosed[kind] -= 1;
                group.inside.end = token.bytes.start;
                break;
            } else if may_close && matches {
                group.inside.end = token.bytes.start;
                self.at += 1;
                break;
            } else if self.is_at_value(depth + 1) {
                group.entries.push(self.entry(depth + 1));
            } else {
                self.at += 1;
            }
        }
        group
    }

    fn entry(&mut self, depth: usize) -> Entry {
        let (start, (indent, _)) = (self.next_start(), self.layout[self.at]);
        let key = self.is_at_key().then(|| self.tokens[self.at].clone());
        self.at += 2 * usize::from(key.is_some());
        // What starts the next line is this key's value only if it is indented further, or a bracket.
        let is_next_entry = |parser: &Self| {
            let (own_indent, starts_line) = parser.layout[parser.at];
            parser.is_at_key() || (parser.is_at_atom() && starts_line && own_indent <= indent)
        };
        let has_value = key.is_none() || (self.is_at_value(depth) && !is_next_entry(self));
        let value = has_value.then(|| self.node(depth));
        Entry { bytes: start..value.as_ref().map_or(self.next_start(), |value| value.bytes.end), key, value }
    }
}

fn bracket_kind(text: &str, token: &Token) -> Option<usize> {
    let written = matches!(token.kind, Kind::Open | Kind::Close).then(|| &text[token.bytes.clone()])?;
    ["()", "[]", "{}"].iter().position(|pair| pair.contains(written))
}
