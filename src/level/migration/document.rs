//! A RON text that can be edited by path. Edits keep every line where it was, so that errors in an old file
//! still name its own lines.

use std::iter::Peekable;
use std::ops::Range;

use crate::source::lexer::{self, Kind, Token};
use crate::source::limits;

/// A field of a struct, an entry of a map or an element of a list.
#[derive(Debug, Default)]
pub struct Node {
    /// A field's name, or a map's key as it is written. An element has none.
    pub key: Option<String>,
    /// The word that its value starts with, such as a variant's name.
    pub tag: Option<String>,
    pub value: Range<usize>,
    /// Its key, its value and the comma after it.
    pub whole: Range<usize>,
    /// Just after its value's opening bracket, if it has one.
    inside: Option<usize>,
    pub children: Vec<Node>,
}

impl Node {
    /// Text with mistakes in it gives whatever can be made out.
    pub fn parse(text: &str) -> Self {
        Self::read(text, &mut lexer::tokens(text).peekable(), 0).unwrap_or_default()
    }

    /// The nodes at a path such as `looks.*.sun`, where `*` stands for every child.
    pub fn select(&self, path: &str) -> Vec<&Self> {
        path.split_terminator('.').fold(vec![self], |nodes, step| {
            let children = nodes.into_iter().flat_map(|node| &node.children);
            children.filter(|child| step == "*" || child.key.as_deref() == Some(step)).collect()
        })
    }

    /// This node and all below it, parents before their children.
    pub fn descendants(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.children.iter().flat_map(Self::descendants)).collect()
    }

    fn read(text: &str, tokens: &mut Peekable<impl Iterator<Item = Token>>, depth: usize) -> Option<Self> {
        let start = tokens.peek().filter(|token| token.kind != Kind::Close)?.bytes.start;
        let mut node = Self { whole: start..start, ..Self::default() };
        let mut value = None;
        while let Some(token) = tokens.next_if(|token| token.kind != Kind::Close) {
            let written = &text[token.bytes.clone()];
            node.whole.end = token.bytes.end;
            match token.kind {
                Kind::Mark if written == "," => break,
                Kind::Mark if written == ":" => {
                    (node.key, node.tag) = (value.take().map(|key: Range<usize>| text[key].to_owned()), None);
                    continue;
                }
                Kind::Word if value.is_none() => node.tag = Some(written.to_owned()),
                Kind::Open if depth <= limits::NESTING => {
                    node.inside = Some(token.bytes.end);
                    node.children = std::iter::from_fn(|| Self::read(text, tokens, depth + 1)).collect();
                    node.whole.end = tokens.next().map_or(text.len(), |close| close.bytes.end);
                }
                _ => {}
            }
            value.get_or_insert(token.bytes).end = node.whole.end;
        }
        Some(Self { value: value.unwrap_or(start..start), ..node })
    }
}

pub struct Document {
    pub text: String,
}

impl Document {
    /// The value at a path, on one line and without its comments.
    pub fn get(&self, path: &str) -> Option<String> {
        Some(one_line(&self.text[Node::parse(&self.text).select(path).first()?.value.clone()]))
    }

    pub fn set(&mut self, path: &str, value: &str) {
        if let Some(node) = Node::parse(&self.text).select(path).first() {
            self.text.replace_range(node.value.clone(), value);
        }
    }

    /// Removes every node at a path.
    pub fn remove(&mut self, path: &str) {
        Node::parse(&self.text).select(path).iter().for_each(|node| self.blank(node.whole.clone()));
    }

    /// Overwrites some bytes with spaces, which leaves every other node's place as it was.
    pub fn blank(&mut self, bytes: Range<usize>) {
        let spaces: String =
            self.text[bytes.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        self.text.replace_range(bytes, &spaces);
    }

    /// Adds every field that `defaults` has under `path` and this lacks. It goes into structs, but takes a list, a
    /// map or a tuple as a whole.
    pub fn fill(&mut self, path: &str, defaults: &str) {
        let (own, theirs, mut insertions) = (Node::parse(&self.text), Node::parse(defaults), Vec::new());
        for (own, theirs) in own.select(path).into_iter().zip(theirs.select(path)) {
            find_missing(own, theirs, defaults, &mut insertions);
        }
        insertions.sort_by_key(|(at, _)| std::cmp::Reverse(*at));
        insertions.into_iter().for_each(|(at, field)| self.text.insert_str(at, &field));
    }
}

fn find_missing(own: &Node, defaults: &Node, text: &str, insertions: &mut Vec<(usize, String)>) {
    let is_struct = defaults.inside.is_some_and(|inside| text[..inside].ends_with('('));
    let Some(inside) = own.inside.filter(|_| is_struct) else { return };
    for default in &defaults.children {
        let Some(key) = &default.key else { continue };
        match own.children.iter().find(|child| child.key == default.key) {
            Some(child) => find_missing(child, default, text, insertions),
            None => insertions.push((inside, format!("{key}: {}, ", one_line(&text[default.value.clone()])))),
        }
    }
}

fn one_line(text: &str) -> String {
    lexer::tokens(text).map(|token| &text[token.bytes]).collect()
}
