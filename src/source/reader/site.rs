//! The tokens round the place at which the parser stopped.

use std::ops::Range;

use crate::source::lexer::{self, Kind, Token};

pub struct Site<'t> {
    pub text: &'t str,
    pub tokens: Vec<Token>,
    /// The index of the token at which the parser stopped. At the end of the file it is past the last one.
    pub here: usize,
    /// The indices of the brackets that are open there, outermost first.
    pub open: Vec<usize>,
}

impl<'t> Site<'t> {
    pub fn new(text: &'t str, stopped_at: usize) -> Self {
        let tokens: Vec<_> = lexer::tokens(text).collect();
        let here = tokens.partition_point(|token| token.bytes.end <= stopped_at);
        let mut open = Vec::new();
        for (index, token) in tokens[..here].iter().enumerate() {
            match token.kind {
                Kind::Open => open.push(index),
                Kind::Close => _ = open.pop(),
                _ => {}
            }
        }
        Self { text, tokens, here, open }
    }

    /// The index of the token before `here`. At the start of the file it is past the last one.
    pub fn previous(&self) -> usize {
        self.before(self.here)
    }

    pub fn before(&self, index: usize) -> usize {
        index.checked_sub(1).unwrap_or(self.tokens.len())
    }

    /// A token's text, which is empty if there is no such token.
    pub fn written(&self, index: usize) -> &'t str {
        self.tokens.get(index).map_or("", |token| token.text(self.text))
    }

    pub fn is(&self, index: usize, kind: Kind) -> bool {
        self.tokens.get(index).is_some_and(|token| token.kind == kind)
    }

    /// Whether no space or comment lies between a token and the next.
    pub fn touches_next(&self, index: usize) -> bool {
        matches!(self.tokens.get(index..index + 2), Some([left, right]) if left.bytes.end == right.bytes.start)
    }

    /// A token's place. The end of the file is shown at the last token.
    pub fn bytes(&self, index: usize) -> Range<usize> {
        self.tokens.get(index).or(self.tokens.last()).map_or(0..1, |token| token.bytes.clone())
    }

    pub fn line(&self, index: usize) -> usize {
        1 + self.text[..self.bytes(index).start].matches('\n').count()
    }

    /// A token as a message names it.
    pub fn describe(&self, index: usize) -> String {
        match self.written(index).lines().next() {
            Some(first_line) => format!("`{first_line}`"),
            None => "the end of the file".into(),
        }
    }

    /// The tokens of the value that holds the token at `index`: all between the commas, colons or brackets on
    /// either side of it. Brackets within the value are listed, but not what they hold.
    pub fn value_around(&self, index: usize) -> Vec<usize> {
        let mut value = self.walk((0..index).rev(), Kind::Close, Kind::Open);
        value.reverse();
        value.extend(self.walk(index..self.tokens.len(), Kind::Open, Kind::Close));
        value
    }

    fn walk(&self, indices: impl Iterator<Item = usize>, enter: Kind, leave: Kind) -> Vec<usize> {
        let (mut depth, mut outermost) = (0, Vec::new());
        for index in indices {
            if depth == 0 && (self.is(index, leave) || matches!(self.written(index), "," | ":")) {
                break;
            }
            depth -= usize::from(self.is(index, leave));
            outermost.extend((depth == 0).then_some(index));
            depth += usize::from(self.is(index, enter));
        }
        outermost
    }
}
