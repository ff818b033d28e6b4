//! The schema in words, for hover text, completion and the manual's tables.

use super::schema::{Field, Payload, Struct, Type, Variant};
use super::{formula, names};
use crate::pattern::SHAPE_FIELDS;

/// A type as an author thinks of it, such as `[(number, number)]`.
pub fn type_name(ty: Type) -> String {
    match ty {
        Type::Bool => "true or false".into(),
        Type::Whole => "whole number".into(),
        Type::Number => "number".into(),
        Type::Text => "text".into(),
        Type::Colour => "\"#rrggbb\"".into(),
        Type::Formula => "number or \"formula\"".into(),
        Type::Reference(kind) => format!("name from {}", names::tables(kind).join(" or ")),
        Type::Option(inner) => type_name(*inner),
        Type::List(element) => format!("[{}]", type_name(*element)),
        Type::Tuple(elements) => format!("({})", type_names(elements)),
        Type::Map(Type::Text, value) => format!("{{\"name\": {}}}", type_name(*value)),
        Type::Map(key, value) => format!("{{{}: {}}}", type_name(*key), type_name(*value)),
        Type::Struct(_) => "(..)".into(),
        Type::Enum(of) => of.name.rsplit("::").next().unwrap_or_default().into(),
        Type::Unknown => "value".into(),
    }
}

fn type_names(types: &[Type]) -> String {
    types.iter().map(|ty| type_name(*ty)).collect::<Vec<_>>().join(", ")
}

/// How a variant is written, such as `Look(name:, over: 0)`. Defaults are shown where they are known.
pub fn signature(variant: &Variant, fields: &[&Field]) -> String {
    let field = |field: &&Field| field_with_default(field, variant);
    match variant.payload() {
        Payload::Nothing => variant.name.to_owned(),
        Payload::Fields(_) => {
            format!("{}({})", variant.name, fields.iter().map(field).collect::<Vec<_>>().join(", "))
        }
        Payload::Values(types) => format!("{}({})", variant.name, value_names(variant, types).join(", ")),
    }
}

/// A variant's values go by their types, unless its example names them all, as `Box(width, length, height)` does.
pub fn value_names(variant: &Variant, types: &[Type]) -> Vec<String> {
    let example = variant.docs.split('`').find(|code| code.starts_with(&format!("{}(", variant.name)));
    let names = example.map(formula::parameters).unwrap_or_default();
    if names.len() == types.len()
        && names.iter().all(|name| name.bytes().all(|byte| byte.is_ascii_lowercase()))
    {
        return names.into_iter().map(str::to_owned).collect();
    }
    types.iter().map(|ty| type_name(*ty)).collect()
}

/// Gives `over: 0`, or `name:` for a field with no default that can be written.
pub fn field_with_default(field: &Field, variant: &Variant) -> String {
    let name = field_name(field, Some(variant));
    match field.default().filter(|default| is_code(default)) {
        Some(default) => format!("{name}: {}", default.trim_matches('`')),
        None => format!("{name}:"),
    }
}

fn is_code(markdown: &str) -> bool {
    markdown.starts_with('`') && markdown.ends_with('`') && markdown.matches('`').count() == 2
}

/// The fields that a struct takes as the payload of a variant, each with whether it must be given.
pub fn fields_of(of: &'static Struct, variant: Option<&Variant>) -> Vec<(&'static Field, bool)> {
    // The shapes of volley share one struct, and each takes only some of its fields.
    let step = variant.filter(|_| of.name == "pattern::Firing").map(|variant| variant.name);
    let Some(own) = SHAPE_FIELDS.iter().position(|shape| Some(shape.step) == step) else {
        return of.fields.iter().map(|field| (field, field.is_required())).collect();
    };
    let is_taken = |field: &&Field| {
        let listed = SHAPE_FIELDS
            .map(|shape| shape.needed.contains(&field.name) || shape.optional.contains(&field.name));
        listed[own] || !listed.contains(&true)
    };
    of.fields
        .iter()
        .filter(is_taken)
        .map(|field| (field, SHAPE_FIELDS[own].needed.contains(&field.name)))
        .collect()
}

/// A spiral's `count` goes by its other name, `arms`.
pub fn field_name(field: &Field, variant: Option<&Variant>) -> &'static str {
    let is_spiral = variant.is_some_and(|variant| variant.name == "Spiral");
    field.aliases.first().filter(|_| is_spiral).unwrap_or(&field.name)
}

/// A field's meaning, then its range and its default.
pub fn field_summary(field: &Field, is_required: bool) -> String {
    let mut summary = field.meaning().to_owned();
    if let Some((least, most)) = field.range {
        summary += &format!(" Range: {least} to {most}.");
    }
    match field.default() {
        _ if is_required => summary + " Required.",
        Some(default) => format!("{summary} Default: {default}."),
        None => summary,
    }
}

/// All that there is to say of a field, in Markdown.
pub fn field(field: &Field, is_required: bool) -> String {
    let heading = format!("{}: {}", field.name, type_name(field.ty));
    paragraphs([code(&heading), field_summary(field, is_required), contents(field.ty)])
}

/// All that there is to say of a variant, in Markdown.
pub fn variant(variant: &Variant) -> String {
    let (heading, contents) = match variant.payload() {
        Payload::Fields(of) => (format!("{}(..)", variant.name), field_list(of, Some(variant))),
        _ => (signature(variant, &[]), String::new()),
    };
    paragraphs([code(&heading), variant.docs.to_owned(), contents])
}

/// A list of the fields or variants that a value of the type holds. One as long as the cues would bury the
/// rest, so it is cut down to the names.
pub fn contents(ty: Type) -> String {
    const MAX_DESCRIBED: usize = 8;
    match ty {
        Type::Option(inner) | Type::List(inner) | Type::Map(_, inner) => contents(*inner),
        Type::Struct(of) => paragraphs([of.docs.to_owned(), field_list(of, None)]),
        Type::Enum(of) if of.variants.len() > MAX_DESCRIBED => {
            let names: Vec<_> = of.variants.iter().map(|variant| variant.name).collect();
            format!("{} Choose from `{}`.", of.docs, names.join("`, `"))
        }
        Type::Enum(of) => {
            of.variants.iter().map(|each| format!("- `{}`: {}\n", each.name, each.docs)).collect()
        }
        _ => String::new(),
    }
}

fn field_list(of: &'static Struct, variant: Option<&Variant>) -> String {
    let line = |(field, is_required): (&Field, bool)| {
        format!("- `{}`: {}\n", field_name(field, variant), field_summary(field, is_required))
    };
    fields_of(of, variant).into_iter().map(line).collect()
}

pub fn code(ron: &str) -> String {
    format!("```ron\n{ron}\n```")
}

pub fn paragraphs(parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    parts.iter().map(|part| part.trim_end()).collect::<Vec<_>>().join("\n\n")
}
