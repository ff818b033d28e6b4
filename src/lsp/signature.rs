//! Signature help: what goes between the brackets of a cue, a step or a pattern's call. It matters most where
//! the values have no names for completion to offer, as in `Box(1, 2, 3)`.

use super::cursor::{Cursor, Role};
use super::protocol::{Markdown, Parameter, Signature, SignatureHelp};
use super::schema::Payload;
use super::workspace::View;
use super::{describe, formula, tokens};
use crate::source::name_in;

pub fn at(view: &View) -> Option<SignatureHelp> {
    let cursor = view.cursor()?;
    of_call(view, &cursor).or_else(|| of_variant(&cursor))
}

fn of_call(view: &View, cursor: &Cursor) -> Option<SignatureHelp> {
    let string = cursor.string(view.tree.text).filter(|_| cursor.reference() == Some("patterns"))?;
    let typed = &view.tree.text[tokens::contents(view.tree.text, string).start..cursor.offset];
    let names = typed.contains('(').then(|| view.names())??;
    let pattern = names.resolve(names.file, "patterns", typed)?;
    // The letter stands for the argument that is being typed.
    let active = formula::parameters(&format!("{typed}x")).len().saturating_sub(1);
    let parameters = formula::parameters(&pattern.written).into_iter().map(str::to_owned).collect();
    Some(help(name_in(typed), parameters, Some(active), names.describe(pattern)))
}

fn of_variant(cursor: &Cursor) -> Option<SignatureHelp> {
    let (variant, index) = cursor.call?;
    let (parameters, active) = match variant.payload() {
        Payload::Nothing => return None,
        Payload::Values(types) => (describe::value_names(variant, types), Some(index)),
        Payload::Fields(of) => {
            let fields: Vec<_> =
                describe::fields_of(of, Some(variant)).into_iter().map(|(field, _)| field).collect();
            let holder = cursor.field().filter(|_| matches!(cursor.role, Role::Value { .. }));
            let active =
                holder.and_then(|holder| fields.iter().position(|field| std::ptr::eq(*field, holder)));
            (fields.iter().map(|field| describe::field_with_default(field, variant)).collect(), active)
        }
    };
    Some(help(variant.name, parameters, active, variant.docs.to_owned()))
}

fn help(name: &str, parameters: Vec<String>, active: Option<usize>, docs: String) -> SignatureHelp {
    let label = format!("{name}({})", parameters.join(", "));
    let units = |text: &str| text.encode_utf16().count();
    let mut start = units(name) + "(".len();
    let place = |parameter: &String| {
        let label = [start, start + units(parameter)];
        start = label[1] + ", ".len();
        Parameter { label }
    };
    // With no parameter to point at, an editor would point at the first.
    let parameters = parameters.iter().filter(|_| active.is_some()).map(place).collect();
    let signature = Signature { label, documentation: Markdown { value: docs }, parameters };
    SignatureHelp { signatures: [signature], active_parameter: active.unwrap_or_default() }
}
