//! Text to insert for a field or a value, with a tab stop wherever something must be filled in.

use super::describe;
use super::schema::{Payload, Struct, Type, Variant};
use crate::level::FORMAT_VERSION;

/// It counts the tab stops of one snippet.
#[derive(Default)]
pub struct Snippet(usize);

impl Snippet {
    pub fn field(&mut self, name: &str, ty: Type) -> String {
        format!("{name}: {}", if name == "version" { FORMAT_VERSION.to_string() } else { self.value(ty) })
    }

    pub fn variant(&mut self, variant: &Variant) -> String {
        match variant.payload() {
            Payload::Nothing => variant.name.to_owned(),
            Payload::Fields(of) => format!("{}{}", variant.name, self.required_fields(of, Some(variant))),
            Payload::Values(types) => format!("{}{}", variant.name, self.tuple(types)),
        }
    }

    pub fn value(&mut self, ty: Type) -> String {
        match ty {
            Type::Option(inner) => self.value(*inner),
            Type::Text | Type::Reference(_) => format!("\"{}\"", self.stop()),
            Type::Colour => format!("\"#{}\"", self.stop()),
            Type::List(_) => format!("[{}]", self.stop()),
            Type::Map(..) => format!("{{{}}}", self.stop()),
            Type::Tuple(types) => self.tuple(types),
            Type::Struct(of) => self.required_fields(of, None),
            _ => self.stop(),
        }
    }

    /// A call of a pattern, with its parameters' names as placeholders.
    pub fn call(&mut self, name: &str, parameters: &[&str]) -> String {
        let placeholder = |parameter: &&str| {
            self.0 += 1;
            format!("${{{}:{}}}", self.0, escape(parameter))
        };
        format!("{}({})", escape(name), parameters.iter().map(placeholder).collect::<Vec<_>>().join(", "))
    }

    fn tuple(&mut self, types: &[Type]) -> String {
        format!("({})", types.iter().map(|ty| self.value(*ty)).collect::<Vec<_>>().join(", "))
    }

    fn required_fields(&mut self, of: &'static Struct, variant: Option<&Variant>) -> String {
        let required = describe::fields_of(of, variant).into_iter().filter(|(_, is_required)| *is_required);
        let fields: Vec<_> = required.map(|(field, _)| self.field(field.name, field.ty)).collect();
        format!("({})", if fields.is_empty() { self.stop() } else { fields.join(", ") })
    }

    fn stop(&mut self) -> String {
        self.0 += 1;
        format!("${}", self.0)
    }
}

fn escape(text: &str) -> String {
    text.replace('\\', r"\\").replace('$', r"\$").replace('}', r"\}")
}
