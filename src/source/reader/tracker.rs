//! Keeps the reader's place in the file's words, numbers and strings, here called atoms.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use crate::source::lexer::{self, Kind, Token};
use crate::source::{FileId, Name, Problems, Span, nearest};

/// The alias of a variant whose name may be left out.
pub const BARE: &str = "_";

pub struct Tracker<'t> {
    pub text: &'t str,
    file: FileId,
    atoms: Vec<Token>,
    /// How many atoms have been read.
    read: Cell<usize>,
    /// The innermost value that failed.
    pub failed: Cell<Option<Span>>,
    pub problems: RefCell<&'t mut Problems>,
}

/// A part of serde's machinery whose reading the tracker follows.
pub struct Followed<'a, 't, T> {
    pub inner: T,
    pub tracker: &'a Tracker<'t>,
    pub expected: Expected,
}

#[derive(Clone, Copy)]
pub enum Expected {
    Anything,
    WholeNumber,
    Map,
    Fields(&'static [&'static str]),
    Variants(&'static [&'static str]),
}

impl<'t> Tracker<'t> {
    pub fn new(text: &'t str, file: FileId, problems: &'t mut Problems) -> Self {
        let mut tokens = lexer::tokens(text).peekable();
        // Attributes such as `#![enable(implicit_some)]` come before the value.
        while tokens.next_if(|token| &text[token.bytes.clone()] == "#").is_some() {
            tokens.find(|token| &text[token.bytes.clone()] == "]");
        }
        let atoms =
            tokens.filter(|token| matches!(token.kind, Kind::Word | Kind::Number | Kind::Text)).collect();
        Self { text, file, atoms, read: Cell::new(0), failed: Cell::new(None), problems: problems.into() }
    }

    pub fn follow<T>(&self, inner: T) -> Followed<'_, 't, T> {
        self.expect(inner, Expected::Anything)
    }

    pub fn expect<T>(&self, inner: T, expected: Expected) -> Followed<'_, 't, T> {
        Followed { inner, tracker: self, expected }
    }

    pub fn span(&self, bytes: Range<usize>) -> Span {
        Span::new(self.file, bytes)
    }

    pub fn mark(&self) -> usize {
        self.read.get()
    }

    /// The atoms read since a mark. A value without any, such as `[]`, takes the place of the atom before it.
    pub fn since(&self, mark: usize) -> Span {
        match &self.atoms[..self.read.get()] {
            [] => Span::start_of(self.file),
            read @ [.., last] => self.span(read.get(mark).unwrap_or(last).bytes.start..last.bytes.end),
        }
    }

    pub fn latest(&self) -> Span {
        self.since(self.mark())
    }

    pub fn next_is_literal(&self) -> bool {
        self.atoms.get(self.read.get()).is_some_and(|atom| atom.kind != Kind::Word)
    }

    /// Moves past the next atom of a kind. On the way are words that serde never hears of, like struct names.
    pub fn pass(&self, kind: Kind) {
        self.pass_first(|atom| atom.kind == kind);
    }

    pub fn pass_word_if_next(&self, word: &str) {
        if self.atoms.get(self.read.get()).is_some_and(|atom| &self.text[atom.bytes.clone()] == word) {
            self.read.update(|read| read + 1);
        }
    }

    /// Moves past a word or string that the parser lent out, whose address tells exactly where it is.
    pub fn pass_borrowed(&self, part: &str) {
        let offset = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        self.pass_first(|atom| atom.bytes.end > offset);
    }

    fn pass_first(&self, wanted: impl Fn(&Token) -> bool) {
        let rest = &self.atoms[self.read.get()..];
        self.read.update(|read| read + rest.iter().position(wanted).map_or(rest.len(), |index| index + 1));
    }

    pub fn error(&self, span: Span, message: String) {
        self.problems.borrow_mut().error(span, message);
    }

    /// The known name that the word just read is, or else resembles, in which case it is reported.
    pub fn recognise(&self, kind: &str, word: &str, known: &'static [&'static str]) -> Option<&'static str> {
        let known = known.iter().copied().filter(|name| *name != BARE);
        known.clone().find(|name| *name == word).or_else(|| {
            let name = Name { value: word.to_owned(), span: self.latest() };
            self.problems.borrow_mut().unknown(kind, &name, known.clone());
            nearest(word, known)
        })
    }
}
