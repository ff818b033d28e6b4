//! Works out what belongs at a place in a file, by following the syntax tree and the schema together.

use super::schema::{Field, Payload, Struct, Type, Variant};
use super::syntax::{Entry, Group, Node, Tree};
use super::tokens;
use crate::source::lexer::{Kind, Token};

pub struct Cursor<'a> {
    pub offset: usize,
    /// The word, number or string that the cursor touches.
    pub token: Option<&'a Token>,
    pub role: Role<'a>,
    /// The file's own field that holds the cursor, such as `patterns`.
    pub table: Option<&'static Field>,
    /// The entry of that field's map that holds it.
    pub definition: Option<&'a Entry>,
    /// The innermost field or variant that holds it.
    pub holder: Option<Holder>,
    /// The variant whose own brackets hold it, unless a list lies between, with the index of the value there.
    pub call: Option<(&'static Variant, usize)>,
}

pub enum Role<'a> {
    /// The name of a field, with the entries that the struct has so far.
    FieldName { of: &'static Struct, entries: &'a [Entry], has_colon: bool },
    /// The name that an entry of a map defines.
    Key,
    /// A value, or the name of its variant.
    Value { ty: Type, has_brackets: bool },
}

#[derive(Clone, Copy)]
pub enum Holder {
    Field(&'static Field),
    Variant(&'static Variant),
}

impl<'a> Cursor<'a> {
    /// Gives nothing in a comment, or where the text matches nothing in the schema.
    pub fn at(tree: &'a Tree<'a>, root: Type, offset: usize) -> Option<Self> {
        if tokens::is_in_comment(tree.text, &tree.tokens, offset) {
            return None;
        }
        let mut cursor = Self {
            offset,
            token: None,
            role: Role::Key,
            table: None,
            definition: None,
            holder: None,
            call: None,
        };
        cursor.role = cursor.value(tree, root, tree.root.as_ref())?;
        Some(cursor)
    }

    /// The string that the cursor is between the quotes of.
    pub fn string(&self, text: &str) -> Option<&'a Token> {
        self.token.filter(|token| {
            token.kind == Kind::Text && {
                let contents = tokens::contents(text, token);
                (contents.start..=contents.end).contains(&self.offset)
            }
        })
    }

    pub fn field(&self) -> Option<&'static Field> {
        if let Some(Holder::Field(field)) = self.holder { Some(field) } else { None }
    }

    pub fn variant(&self) -> Option<&'static Variant> {
        if let Some(Holder::Variant(variant)) = self.holder { Some(variant) } else { None }
    }

    /// The kind of definition that a name here would refer to.
    pub fn reference(&self) -> Option<&'static str> {
        let Role::Value { ty, .. } = self.role else { return None };
        if let Type::Reference(kind) = ty.without_option() { Some(kind) } else { None }
    }

    pub fn is_in_include(&self) -> bool {
        self.table.is_some_and(|field| field.name == "include")
    }

    /// Whether a string here would be the path of an included file.
    pub fn is_include_path(&self) -> bool {
        let is_prefix = self.field().is_some_and(|field| field.name == "prefix");
        self.is_in_include()
            && !is_prefix
            && matches!(self.role, Role::Value { ty: Type::Text | Type::Enum(_), .. })
    }

    fn value(&mut self, tree: &Tree, ty: Type, node: Option<&'a Node>) -> Option<Role<'a>> {
        let Some(node) = node else { return Some(Role::Value { ty, has_brackets: false }) };
        if let Some(group) = node.group.as_ref().filter(|group| self.touches(&group.inside)) {
            return self.inside(tree, ty, node.head.as_ref().map(|head| tree.source(head)), group);
        }
        let head = node.head.as_ref().filter(|head| self.touches(&head.bytes))?;
        self.token = Some(head);
        let bare = bare_type(ty).filter(|_| head.kind != Kind::Word);
        Some(Role::Value { ty: bare.unwrap_or(ty), has_brackets: node.group.is_some() })
    }

    fn inside(&mut self, tree: &Tree, ty: Type, head: Option<&str>, group: &'a Group) -> Option<Role<'a>> {
        match ty {
            Type::Option(inner) if head == Some("Some") => self.element(tree, &[*inner], group),
            Type::Option(inner) => self.inside(tree, *inner, head, group),
            Type::Struct(of) => self.struct_entry(tree, of, group),
            Type::Tuple(elements) => self.element(tree, elements, group),
            Type::List(element) => {
                self.call = None;
                self.value(tree, *element, self.entry(group).and_then(|entry| entry.value.as_ref()))
            }
            Type::Map(key, value) => {
                let is_choice = matches!(key, Type::Enum(_));
                let key = if is_choice { Role::Value { ty: *key, has_brackets: false } } else { Role::Key };
                let Some(entry) = self.entry(group) else { return Some(key) };
                self.definition.get_or_insert(entry);
                if self.is_on_key(entry) { Some(key) } else { self.value(tree, *value, entry.value.as_ref()) }
            }
            Type::Enum(of) => {
                let variant = of.variant(head?)?;
                self.holder = Some(Holder::Variant(variant));
                self.call = Some((variant, self.index(group)));
                match variant.payload() {
                    Payload::Nothing => None,
                    Payload::Fields(of) => self.struct_entry(tree, of, group),
                    Payload::Values(elements) => self.element(tree, elements, group),
                }
            }
            _ => None,
        }
    }

    fn struct_entry(&mut self, tree: &Tree, of: &'static Struct, group: &'a Group) -> Option<Role<'a>> {
        let name = |has_colon| Some(Role::FieldName { of, entries: &group.entries, has_colon });
        let Some(entry) = self.entry(group) else { return name(false) };
        if self.is_on_key(entry) {
            return self.token.filter(|token| token.kind == Kind::Word).and(name(entry.key.is_some()));
        }
        let field = of.field(tree.source(entry.key.as_ref()?))?;
        self.table.get_or_insert(field);
        self.holder = Some(Holder::Field(field));
        self.value(tree, field.ty, entry.value.as_ref())
    }

    fn element(&mut self, tree: &Tree, elements: &[Type], group: &'a Group) -> Option<Role<'a>> {
        let ty = elements.get(self.index(group))?;
        self.value(tree, *ty, self.entry(group).and_then(|entry| entry.value.as_ref()))
    }

    /// The index that the entry at the cursor has, or will have.
    fn index(&self, group: &'a Group) -> usize {
        let begun = group.entries.partition_point(|entry| entry.bytes.start <= self.offset);
        begun - usize::from(self.entry(group).is_some())
    }

    /// The entry that the cursor touches. Between entries, a new one is about to be typed.
    fn entry(&self, group: &'a Group) -> Option<&'a Entry> {
        let begun = group.entries.partition_point(|entry| entry.bytes.start <= self.offset);
        group.entries[..begun].last().filter(|entry| self.touches(&entry.bytes))
    }

    /// Takes the key as the cursor's token if it is touched. A lone atom is a key that has no colon yet.
    fn is_on_key(&mut self, entry: &'a Entry) -> bool {
        let lone = || entry.value.as_ref().filter(|value| value.group.is_none())?.head.as_ref();
        self.token = entry.key.as_ref().or_else(lone).filter(|key| self.touches(&key.bytes));
        self.token.is_some()
    }

    fn touches(&self, bytes: &std::ops::Range<usize>) -> bool {
        (bytes.start..=bytes.end).contains(&self.offset)
    }
}

/// The type of a number or string that stands for an enum without naming a variant.
fn bare_type(ty: Type) -> Option<Type> {
    let Type::Enum(of) = ty.without_option() else { return None };
    match of.variants.iter().find(|variant| variant.is_bare)?.payload() {
        Payload::Values([only]) => Some(*only),
        _ => None,
    }
}
