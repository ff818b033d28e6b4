//! Converts between byte offsets and the protocol's positions, whose columns count UTF-16 code units.

use std::ops::Range;

use super::protocol::{self, Position};

pub struct Lines<'a> {
    text: &'a str,
    /// The offset at which each line starts.
    starts: Vec<usize>,
    /// The end of each character outside ASCII, with how many more bytes than code units lie before that.
    wide: Vec<(usize, usize)>,
}

impl<'a> Lines<'a> {
    /// The text must have Unix line ends.
    pub fn new(text: &'a str) -> Self {
        let (mut starts, mut wide, mut surplus) = (vec![0], Vec::new(), 0);
        for (offset, character) in text.char_indices() {
            if character == '\n' {
                starts.push(offset + 1);
            } else if !character.is_ascii() {
                surplus += character.len_utf8() - character.len_utf16();
                wide.push((offset + character.len_utf8(), surplus));
            }
        }
        Self { text, starts, wide }
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line) else { return self.text.len() };
        let line = self.text[start..].split('\n').next().unwrap_or_default();
        let mut units = 0;
        let at = line.char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > position.character
        });
        start + at.map_or(line.len(), |(offset, _)| offset)
    }

    pub fn range(&self, bytes: Range<usize>) -> protocol::Range {
        protocol::Range { start: self.position(bytes.start), end: self.position(bytes.end) }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|start| *start <= offset) - 1;
        Position { line, character: self.units_before(offset) - self.units_before(self.starts[line]) }
    }

    fn units_before(&self, offset: usize) -> usize {
        let passed = self.wide.partition_point(|(end, _)| *end <= offset);
        offset - self.wide[..passed].last().map_or(0, |(_, surplus)| *surplus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf16_code_units() {
        // The three characters take 2, 3 and 4 bytes, and 1, 1 and 2 code units.
        let lines = Lines::new("é\né語😀x\n");
        for (offset, line, character) in [(0, 0, 0), (2, 0, 1), (3, 1, 0), (8, 1, 2), (12, 1, 4), (14, 2, 0)]
        {
            assert_eq!(lines.position(offset), Position { line, character });
            assert_eq!(lines.offset(Position { line, character }), offset);
        }
        assert_eq!(lines.offset(Position { line: 1, character: 3 }), 8, "inside a surrogate pair");
        assert_eq!(lines.offset(Position { line: 1, character: 99 }), 13);
        assert_eq!(lines.offset(Position { line: 9, character: 0 }), 14);
    }
}
