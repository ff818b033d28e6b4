//! What the thing under the cursor means.

use super::cursor::{Cursor, Holder, Role};
use super::protocol::{Hover, Markdown};
use super::schema::Type;
use super::workspace::View;
use super::{describe, formula, tokens};
use crate::source::lexer::Token;

pub fn at(view: &View) -> Option<Hover> {
    let cursor = view.cursor()?;
    let token = cursor.token?;
    let (value, bytes) = match formula::known_word(&view.tree, &cursor) {
        Some((word, bytes)) => (describe::paragraphs([describe::code(&word.signature), word.docs]), bytes),
        None => (meaning(view, &cursor, token)?, token.bytes.clone()),
    };
    Some(Hover { contents: Markdown { value }, range: view.lines.range(bytes) })
}

fn meaning(view: &View, cursor: &Cursor, token: &Token) -> Option<String> {
    let written = view.tree.source(token);
    let own = match cursor.role {
        Role::FieldName { of, .. } => {
            let name = of.field(written)?.name;
            let fields = describe::fields_of(of, cursor.variant());
            return fields
                .into_iter()
                .find(|(field, _)| field.name == name)
                .map(|(field, is)| describe::field(field, is));
        }
        Role::Key => None,
        Role::Value { ty, .. } => match ty.without_option() {
            Type::Enum(of) => of.variant(written).map(describe::variant),
            Type::Reference(kind) => view.names().and_then(|names| {
                let definition = names.resolve(names.file, kind, &tokens::value(view.tree.text, token))?;
                Some(names.describe(definition))
            }),
            _ => None,
        },
    };
    // A plain value is explained by the field or the variant that holds it.
    own.or_else(|| match cursor.holder? {
        Holder::Field(field) => Some(describe::field(field, field.is_required())),
        Holder::Variant(variant) => Some(describe::variant(variant)),
    })
}
