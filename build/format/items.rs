//! A file's structs, enums and type aliases as serde sees them, with their doc comments.

use syn::parse::ParseStream;
use syn::{Attribute, Expr, Ident, Token};

use super::defaults::{self, Fallback};

pub struct Item {
    pub name: String,
    pub docs: String,
    pub generics: Vec<String>,
    pub body: Body,
    /// Whether it derives `Deserialize`.
    pub is_read: bool,
}

pub enum Body {
    /// It is written just as this type is.
    Alias(Box<syn::Type>),
    Struct(Vec<Field>),
    Enum(Vec<Variant>),
}

pub struct Field {
    /// The name in files, which is empty for a field of a tuple.
    pub name: String,
    pub aliases: Vec<String>,
    pub docs: String,
    pub ty: syn::Type,
    pub refers_to: Option<String>,
    pub fallback: Fallback,
    pub range: Option<(String, String)>,
}

pub struct Variant {
    pub name: String,
    pub docs: String,
    pub is_bare: bool,
    pub is_default: bool,
    pub fields: Vec<Field>,
}

pub fn read(file: &[syn::Item]) -> Vec<Item> {
    let mut items = Vec::new();
    for item in file {
        let (ident, attributes, generics, body) = match item {
            syn::Item::Type(item) => (&item.ident, &item.attrs, &item.generics, Body::Alias(item.ty.clone())),
            syn::Item::Struct(item) => (&item.ident, &item.attrs, &item.generics, struct_body(item, file)),
            syn::Item::Enum(item) => {
                let variants = item.variants.iter().filter(|each| !Serde::of(&each.attrs).skips());
                let body = Body::Enum(variants.map(|each| variant(each, file)).collect());
                (&item.ident, &item.attrs, &item.generics, body)
            }
            syn::Item::Macro(call) if call.mac.path.is_ident("blendable") => {
                items.extend(call.mac.parse_body_with(blendable_structs).unwrap_or_default());
                continue;
            }
            _ => continue,
        };
        let serde = Serde::of(attributes);
        let source = serde.get("from").or(serde.get("try_from")).and_then(|ty| syn::parse_str(ty).ok());
        items.push(Item {
            name: ident.to_string(),
            docs: docs(attributes),
            generics: generics.type_params().map(|parameter| parameter.ident.to_string()).collect(),
            body: source.map_or(body, Body::Alias),
            is_read: attributes.iter().any(derives_deserialize),
        });
    }
    items
}

fn struct_body(item: &syn::ItemStruct, file: &[syn::Item]) -> Body {
    let types = || item.fields.iter().map(|field| field.ty.clone());
    if let syn::Fields::Unnamed(_) = item.fields {
        let elems = types().collect();
        let tuple = syn::TypeTuple { attrs: Vec::new(), paren_token: Default::default(), elems };
        let newtype = types().next().filter(|_| item.fields.len() == 1);
        return Body::Alias(Box::new(newtype.unwrap_or(syn::Type::Tuple(tuple))));
    }
    let owner = Serde::of(&item.attrs).get("default").map(|_| &item.ident);
    Body::Struct(fields(&item.fields, owner, file))
}

fn variant(variant: &syn::Variant, file: &[syn::Item]) -> Variant {
    let serde = Serde::of(&variant.attrs);
    Variant {
        name: serde.get("rename").map_or(variant.ident.to_string(), str::to_owned),
        docs: docs(&variant.attrs),
        is_bare: serde.all("alias").any(|alias| alias == "_"),
        is_default: variant.attrs.iter().any(|attribute| attribute.path().is_ident("default")),
        fields: fields(&variant.fields, None, file),
    }
}

/// `defaults_from` is the struct whose `Default` fills in the fields that are left out, if one does.
fn fields(fields: &syn::Fields, defaults_from: Option<&Ident>, file: &[syn::Item]) -> Vec<Field> {
    let read = |field: &syn::Field| {
        let serde = Serde::of(&field.attrs);
        let name = field.ident.as_ref().map(Ident::to_string).unwrap_or_default();
        let fallback = match (serde.get("default"), defaults_from) {
            (Some(""), _) => Fallback::OfType,
            (Some(function), _) => defaults::of_function(function, file),
            (None, Some(owner)) => defaults::of_field(owner, &name, file),
            (None, None) => Fallback::None,
        };
        let reader = serde.get("deserialize_with").and_then(|path| path.split_once("refers_to::"));
        (!serde.skips()).then(|| Field {
            name: serde.get("rename").map_or(name, str::to_owned),
            aliases: serde.all("alias").map(str::to_owned).collect(),
            docs: docs(&field.attrs),
            ty: field.ty.clone(),
            refers_to: reader.map(|(_, table)| table.to_owned()),
            fallback,
            range: None,
        })
    };
    fields.iter().filter_map(read).collect()
}

/// Parses the input of `blendable!`, in `src/scene/blend.rs`.
fn blendable_structs(input: ParseStream) -> syn::Result<Vec<Item>> {
    let mut items = Vec::new();
    while !input.is_empty() {
        let docs = docs(&input.call(Attribute::parse_outer)?);
        input.parse::<Token![pub]>()?;
        input.parse::<Token![struct]>()?;
        let name = input.parse::<Ident>()?.to_string();
        let content;
        syn::braced!(content in input);
        let body = Body::Struct(content.parse_terminated(blendable_field, Token![;])?.into_iter().collect());
        items.push(Item { name, docs, generics: Vec::new(), body, is_read: true });
    }
    Ok(items)
}

fn blendable_field(input: ParseStream) -> syn::Result<Field> {
    let docs = docs(&input.call(Attribute::parse_outer)?);
    let name = input.parse::<Ident>()?.to_string();
    input.parse::<Token![:]>()?;
    let ty = input.parse()?;
    input.parse::<Token![=]>()?;
    let fallback = defaults::of_expression(&input.parse()?);
    let mut range = None;
    if input.parse::<Option<Token![,]>>()?.is_some() {
        input.parse::<Token![in]>()?;
        if let Expr::Range(ends) = input.parse()? {
            let end = |end: Option<Box<Expr>>| defaults::literal(&*end?);
            range = end(ends.start).zip(end(ends.end));
        }
    }
    Ok(Field { name, aliases: Vec::new(), docs, ty, refers_to: None, fallback, range })
}

/// Joins the lines of a doc comment into one.
fn docs(attributes: &[Attribute]) -> String {
    let line = |attribute: &Attribute| match &attribute.meta.require_name_value().ok()?.value {
        Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(line), .. }) => Some(line.value()),
        _ => None,
    };
    let comments = attributes.iter().filter(|attribute| attribute.path().is_ident("doc"));
    comments.filter_map(line).collect::<Vec<_>>().join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
}

fn derives_deserialize(attribute: &Attribute) -> bool {
    let list = attribute.meta.require_list();
    list.is_ok_and(|list| list.path.is_ident("derive") && list.tokens.to_string().contains("Deserialize"))
}

/// The keys and values of an item's `#[serde(..)]` attributes. A key that stands alone has an empty value.
struct Serde(Vec<(String, String)>);

impl Serde {
    fn of(attributes: &[Attribute]) -> Self {
        let mut entries = Vec::new();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("serde")) {
            // The compiler reports an attribute that is malformed.
            _ = attribute.parse_nested_meta(|meta| {
                let value = meta.value().and_then(|value| value.parse::<syn::LitStr>());
                let key = meta.path.require_ident()?.to_string();
                entries.push((key, value.map(|value| value.value()).unwrap_or_default()));
                Ok(())
            });
        }
        Self(entries)
    }

    fn all(&self, wanted: &str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |(key, _)| key == wanted).map(|(_, value)| value.as_str())
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.all(key).next()
    }

    fn skips(&self) -> bool {
        self.get("skip").or(self.get("skip_deserializing")).is_some()
    }
}
