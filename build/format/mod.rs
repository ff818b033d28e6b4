//! Writes the schema that the language server reads, from the Rust types that the files are read into.
//!
//! It starts at the type of each kind of file and follows the fields, as serde does. The types need no
//! annotation, and the script reruns only when a file that it has read changes. It never fails on Rust that it
//! cannot follow, since the compiler explains broken code better: such a type becomes `Type::Unknown`, which
//! the tests of `src/lsp` refuse.

mod defaults;
mod items;
mod sources;

use std::collections::HashMap;
use std::io;

use items::{Body, Field, Item, Variant};
use sources::{Module, Sources};

/// The static to write, then the folder of `src/` and the name of its type.
const ROOTS: [(&str, &str, &str); 6] = [
    ("LEVEL", "level", "File"),
    ("TUNING", "level", "Tuning"),
    ("SONG", "music", "Song"),
    ("SOUNDS", "music", "SoundsFile"),
    ("INSTRUMENTS", "music", "InstrumentsFile"),
    ("VARIABLE", "pattern", "Variable"),
];

/// Gives Rust items in terms of the types of `src/lsp/schema.rs`.
pub fn schema() -> io::Result<String> {
    let sources = Sources::scan()?;
    let mut writer = Writer { sources: &sources, written: HashMap::new(), code: String::new() };
    for (root, folder, name) in ROOTS {
        let found = sources.find(&[folder.to_owned()], name);
        let ty = found.map_or(UNKNOWN.into(), |(module, item)| writer.item(module, item, Vec::new()));
        writer.code += &format!("pub static {root}: Type = {ty};\n");
    }
    sources.print_dependencies();
    Ok(writer.code)
}

const UNKNOWN: &str = "Type::Unknown";

struct Writer<'a> {
    sources: &'a Sources,
    /// The name of the static for each struct and enum, by its module, its name and its type arguments.
    written: HashMap<String, String>,
    code: String,
}

/// What the names in a type mean.
#[derive(Clone, Copy)]
struct Scope<'a, 'b> {
    module: &'a Module,
    /// Each type parameter with its argument.
    generics: &'b [(String, String)],
    /// The function of `refers_to` that the field is read with.
    refers_to: Option<&'b str>,
}

impl<'a> Writer<'a> {
    /// Gives an expression of type `Type`.
    fn ty(&mut self, ty: &syn::Type, scope: Scope<'a, '_>) -> String {
        match ty {
            syn::Type::Path(ty) => self.path(&ty.path, scope),
            syn::Type::Slice(slice) => format!("Type::List(&{})", self.ty(&slice.elem, scope)),
            syn::Type::Tuple(tuple) => tuple_of(tuple.elems.iter().map(|ty| self.ty(ty, scope)).collect()),
            syn::Type::Array(array) => match defaults::literal(&array.len).and_then(|len| len.parse().ok()) {
                Some(length) => tuple_of(vec![self.ty(&array.elem, scope); length]),
                None => UNKNOWN.into(),
            },
            _ => UNKNOWN.into(),
        }
    }

    fn path(&mut self, path: &syn::Path, scope: Scope<'a, '_>) -> String {
        let Some(last) = path.segments.last() else { return UNKNOWN.into() };
        let name = last.ident.to_string();
        if let Some((_, argument)) = scope.generics.iter().find(|(parameter, _)| *parameter == name) {
            return argument.clone();
        }
        let arguments: Vec<_> = type_arguments(last).map(|ty| self.ty(ty, scope)).collect();
        match (name.as_str(), arguments.as_slice()) {
            ("bool", _) => "Type::Bool".into(),
            ("u8" | "u16" | "u32" | "u64" | "usize" | "i8" | "i16" | "i32" | "i64", _) => {
                "Type::Whole".into()
            }
            ("f32" | "f64", _) => "Type::Number".into(),
            ("Vec2", _) => tuple_of(vec!["Type::Number".into(); 2]),
            ("Vec3", _) => tuple_of(vec!["Type::Number".into(); 3]),
            ("Name" | "String", _) => {
                scope.refers_to.map_or("Type::Text".into(), |table| format!("Type::Reference({table:?})"))
            }
            // These two are read by code of their own.
            ("Colour", _) => "Type::Colour".into(),
            ("Amount", _) => "Type::Formula".into(),
            ("Arc" | "Box" | "Spanned", [inner]) => inner.clone(),
            ("Option", [inner]) => format!("Type::Option(&{inner})"),
            ("Vec", [element]) => format!("Type::List(&{element})"),
            ("BTreeMap" | "HashMap", [key, value]) => format!("Type::Map(&{key}, &{value})"),
            _ => match self.sources.resolve(scope.module, path) {
                Some((module, item)) => self.item(module, item, arguments),
                None => UNKNOWN.into(),
            },
        }
    }

    fn item(&mut self, module: &'a Module, item: &Item, arguments: Vec<String>) -> String {
        let key = format!("{:?} {} {arguments:?}", module.path, item.name);
        let generics: Vec<_> = item.generics.iter().cloned().zip(arguments).collect();
        let scope = Scope { module, generics: &generics, refers_to: None };
        let name = format!("{}::{}", module.path.first().map_or("", String::as_str), item.name);
        match &item.body {
            Body::Alias(ty) => self.ty(ty, scope),
            Body::Struct(fields) => self.once("Struct", key, |writer| {
                format!("name: {name:?}, docs: {:?}, fields: &[{}]", item.docs, writer.fields(fields, scope))
            }),
            Body::Enum(variants) => self.once("Enum", key, |writer| {
                let variants: String =
                    variants.iter().map(|each| writer.variant(&name, each, scope)).collect();
                format!("name: {name:?}, docs: {:?}, variants: &[{variants}]", item.docs)
            }),
        }
    }

    /// Writes a static unless it has been begun already, as it has when a type holds itself.
    fn once(&mut self, kind: &str, key: String, contents: impl FnOnce(&mut Self) -> String) -> String {
        if !self.written.contains_key(&key) {
            let id = format!("TYPE_{}", self.written.len());
            self.written.insert(key.clone(), id.clone());
            let contents = contents(self);
            self.code += &format!("static {id}: {kind} = {kind} {{ {contents} }};\n");
        }
        format!("Type::{kind}(&{})", self.written[&key])
    }

    fn fields(&mut self, fields: &[Field], scope: Scope<'a, '_>) -> String {
        let write = |field: &Field| {
            let Field { name, aliases, docs, fallback, range, .. } = field;
            let ty = self.field_type(field, scope);
            format!(
                "\n    Field {{ name: {name:?}, aliases: &{aliases:?}, docs: {docs:?}, ty: {ty}, \
                 fallback: Fallback::{fallback:?}, range: {range:?} }},"
            )
        };
        fields.iter().map(write).collect()
    }

    fn field_type(&mut self, field: &Field, scope: Scope<'a, '_>) -> String {
        self.ty(&field.ty, Scope { refers_to: field.refers_to.as_deref(), ..scope })
    }

    fn variant(&mut self, owner: &str, variant: &Variant, scope: Scope<'a, '_>) -> String {
        let Variant { name, docs, is_bare, is_default, fields } = variant;
        let arguments: Vec<_> = if fields.iter().any(|field| !field.name.is_empty()) {
            let name = format!("{owner}::{name}");
            let key = format!("{:?} {name} {:?}", scope.module.path, scope.generics);
            vec![self.once("Struct", key, |writer| {
                format!("name: {name:?}, docs: {docs:?}, fields: &[{}]", writer.fields(fields, scope))
            })]
        } else {
            fields.iter().map(|field| self.field_type(field, scope)).collect()
        };
        format!(
            "\n    Variant {{ name: {name:?}, docs: {docs:?}, is_bare: {is_bare}, is_default: {is_default}, \
             arguments: &[{}] }},",
            arguments.join(", ")
        )
    }
}

fn tuple_of(elements: Vec<String>) -> String {
    format!("Type::Tuple(&[{}])", elements.join(", "))
}

fn type_arguments(segment: &syn::PathSegment) -> impl Iterator<Item = &syn::Type> {
    let arguments = match &segment.arguments {
        syn::PathArguments::AngleBracketed(list) => Some(&list.args),
        _ => None,
    };
    arguments.into_iter().flatten().filter_map(|argument| match argument {
        syn::GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}
