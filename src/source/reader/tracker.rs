//! Keeps the reader's place among the file's words, numbers and strings, which are called atoms here.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use crate::source::lexer::{self, Kind, Token};
use crate::source::names::Scope;
use crate::source::{FileId, Name, Problems, Span, nearest};

/// The alias of a variant whose name may be left out.
pub const BARE: &str = "_";

pub struct Tracker<'t> {
    pub text: &'t str,
    file: FileId,
    scope: Option<Scope<'t>>,
    atoms: Vec<Token>,
    /// How many atoms have been read.
    read: Cell<usize>,
    /// What the parser was last asked for. Errors are worded from this, and not from serde's type names.
    pub requested: Cell<Expected>,
    /// The tables that the value being read refers to, if `refers_to` has marked it.
    pub tables: Cell<Option<&'static str>>,
    /// The place of the innermost value that failed.
    pub failed: Cell<Option<Span>>,
    pub problems: RefCell<&'t mut Problems>,
}

/// One of serde's deserializers, visitors, seeds or accessors, wrapped so that the tracker sees what it reads.
pub struct Tracked<'a, 't, T> {
    pub inner: T,
    pub tracker: &'a Tracker<'t>,
    pub expected: Expected,
}

#[derive(Clone, Copy)]
pub enum Expected {
    /// The type accepts several kinds of value, as a pattern's numbers and formulas do.
    Anything,
    Boolean,
    Number,
    WholeNumber,
    Text,
    List,
    /// This many values in round brackets.
    Tuple(usize),
    Map,
    Fields(&'static [&'static str]),
    /// The name of one of these fields.
    FieldName(&'static [&'static str]),
    Variants(&'static [&'static str]),
}

impl<'t> Tracker<'t> {
    pub fn new(text: &'t str, file: FileId, scope: Option<Scope<'t>>, problems: &'t mut Problems) -> Self {
        let mut tokens = lexer::tokens(text).peekable();
        // Attributes such as `#![enable(implicit_some)]` come before the value.
        while tokens.next_if(|token| token.text(text) == "#").is_some() {
            tokens.find(|token| token.text(text) == "]");
        }
        let atoms =
            tokens.filter(|token| matches!(token.kind, Kind::Word | Kind::Number | Kind::Text)).collect();
        let (read, tables, failed) = Default::default();
        let requested = Cell::new(Expected::Anything);
        Self { text, file, scope, atoms, read, requested, tables, failed, problems: problems.into() }
    }

    pub fn track<T>(&self, inner: T) -> Tracked<'_, 't, T> {
        self.expect(inner, Expected::Anything)
    }

    pub fn expect<T>(&self, inner: T, expected: Expected) -> Tracked<'_, 't, T> {
        Tracked { inner, tracker: self, expected }
    }

    /// Wraps a visitor that is about to be given to the parser, and remembers what it asks for.
    pub fn request<T>(&self, visitor: T, expected: Expected) -> Tracked<'_, 't, T> {
        self.requested.set(expected);
        self.expect(visitor, expected)
    }

    pub fn span(&self, bytes: Range<usize>) -> Span {
        Span::new(self.file, bytes)
    }

    /// The present place, for `since`.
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

    /// The place of the atom that was read last.
    pub fn latest(&self) -> Span {
        self.since(self.mark())
    }

    /// Whether a colon follows the atom that was read last.
    pub fn latest_is_label(&self) -> bool {
        let rest = &self.text[self.latest().bytes().end..];
        lexer::tokens(rest).next().is_some_and(|next| next.text(rest) == ":")
    }

    pub fn next_is_literal(&self) -> bool {
        self.atoms.get(self.read.get()).is_some_and(|atom| atom.kind != Kind::Word)
    }

    /// Moves past the next atom of a kind, and past any words on the way that serde never sees, such as the
    /// names of structs.
    pub fn advance(&self, kind: Kind) {
        self.advance_past(|atom| atom.kind == kind);
    }

    pub fn advance_if_next(&self, word: &str) {
        if self.atoms.get(self.read.get()).is_some_and(|atom| atom.text(self.text) == word) {
            self.read.update(|read| read + 1);
        }
    }

    /// Moves past a word or string that the parser borrowed from the text, whose address tells where it is.
    pub fn advance_to_borrowed(&self, part: &str) {
        let offset = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        self.advance_past(|atom| atom.bytes.end > offset);
    }

    fn advance_past(&self, wanted: impl Fn(&Token) -> bool) {
        let rest = &self.atoms[self.read.get()..];
        self.read.update(|read| read + rest.iter().position(wanted).map_or(rest.len(), |index| index + 1));
    }

    /// What the string just read becomes, if it is a name in a file that has a prefix.
    pub fn renamed(&self, string: &str) -> Option<String> {
        self.scope.as_ref()?.rename(string, self.latest(), self.tables.get())
    }

    pub fn error(&self, span: Span, message: String) {
        self.problems.borrow_mut().error(span, message);
    }

    /// Reports that the word just read is none of the `known` fields or variants.
    pub fn unknown(&self, kind: &str, word: &str, known: &'static [&'static str]) {
        let name = Name { value: word.to_owned(), span: self.latest() };
        self.problems.borrow_mut().unknown(kind, &name, written_names(known));
    }

    /// The known name that the word just read is, or else resembles, in which case it is reported.
    pub fn recognise(&self, kind: &str, word: &str, known: &'static [&'static str]) -> Option<&'static str> {
        written_names(known)
            .find(|name| *name == word)
            .or_else(|| nearest(word, written_names(known)).inspect(|_| self.unknown(kind, word, known)))
    }
}

/// The fields or variants that an author can write.
pub fn written_names(known: &'static [&'static str]) -> impl Iterator<Item = &'static str> {
    known.iter().copied().filter(|name| *name != BARE)
}
