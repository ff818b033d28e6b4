//! What each kind of file can hold. `build/format` writes the data from the types that the files are read
//! into and from their doc comments, so nothing here repeats the format.

include!(concat!(env!("OUT_DIR"), "/schema.rs"));

#[derive(Clone, Copy)]
pub enum Type {
    Bool,
    Whole,
    Number,
    Text,
    Colour,
    /// A number, or a formula in quotes.
    Formula,
    /// The name of a definition. It holds the name of the function of `refers_to` that reads it.
    Reference(&'static str),
    Option(&'static Type),
    List(&'static Type),
    Tuple(&'static [Type]),
    Map(&'static Type, &'static Type),
    Struct(&'static Struct),
    Enum(&'static Enum),
    /// A type that the build script could not follow.
    #[allow(dead_code, reason = "it is written only while some type cannot be followed")]
    Unknown,
}

pub struct Struct {
    /// The folder of `src/` and the Rust name, such as `level::Wave`, or `level::Cue::Until` for a variant.
    pub name: &'static str,
    pub docs: &'static str,
    pub fields: &'static [Field],
}

pub struct Field {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    docs: &'static str,
    pub ty: Type,
    pub fallback: Fallback,
    /// The least and the greatest value, where the type declares them.
    pub range: Option<(&'static str, &'static str)>,
}

/// What serde gives a field that is left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fallback {
    /// It has no default, so it must be given unless it is an `Option`.
    None,
    /// The default of its type.
    OfType,
    Written(&'static str),
    /// A default that the build script could not turn into RON.
    Computed,
}

pub struct Enum {
    pub name: &'static str,
    pub docs: &'static str,
    pub variants: &'static [Variant],
}

pub struct Variant {
    pub name: &'static str,
    pub docs: &'static str,
    /// Its name may be left out round a number or a string.
    pub is_bare: bool,
    is_default: bool,
    arguments: &'static [Type],
}

/// What a variant holds between its brackets.
pub enum Payload {
    Nothing,
    Fields(&'static Struct),
    Values(&'static [Type]),
}

/// A doc comment ends with this and a value if the default is applied after reading, where serde cannot know it.
const STATED_DEFAULT: &str = " Default: ";
/// A doc comment ends with this if a later check insists on a field that serde lets go missing.
const STATED_REQUIRED: &str = " Required.";

impl Type {
    /// `Some` may be left out, so an optional value is written like any other.
    pub fn without_option(self) -> Self {
        if let Self::Option(inner) = self { *inner } else { self }
    }

    /// The RON for `Default::default()`, unless that is `None` or a struct's own defaults.
    fn default_value(self) -> Option<String> {
        Some(match self {
            Self::Bool => "false".into(),
            Self::Whole | Self::Number => "0".into(),
            Self::Text => "\"\"".into(),
            Self::List(_) => "[]".into(),
            Self::Map(..) => "{}".into(),
            Self::Tuple(elements) => {
                let elements: Option<Vec<_>> = elements.iter().map(|each| each.default_value()).collect();
                format!("({})", elements?.join(", "))
            }
            Self::Enum(of) => of.variants.iter().find(|variant| variant.is_default)?.name.into(),
            _ => return None,
        })
    }
}

impl Struct {
    pub fn field(&self, name: &str) -> Option<&'static Field> {
        self.fields.iter().find(|field| field.name == name || field.aliases.contains(&name))
    }
}

impl Field {
    /// The doc comment, without what it says of the default.
    pub fn meaning(&self) -> &'static str {
        let docs = self.docs.strip_suffix(STATED_REQUIRED).unwrap_or(self.docs);
        docs.split_once(STATED_DEFAULT).map_or(docs, |(meaning, _)| meaning)
    }

    pub fn is_required(&self) -> bool {
        self.docs.ends_with(STATED_REQUIRED)
            || (self.fallback == Fallback::None && !matches!(self.ty, Type::Option(_)))
    }

    /// The RON that reads the same as leaving the field out.
    pub fn default_value(&self) -> Option<String> {
        match self.fallback {
            Fallback::Written(value) => Some(value.to_owned()),
            Fallback::OfType => self.ty.default_value(),
            Fallback::None | Fallback::Computed => None,
        }
    }

    /// The default in Markdown. It may be a phrase, such as "85% of the shape's".
    pub fn default(&self) -> Option<String> {
        match self.docs.split_once(STATED_DEFAULT) {
            Some((_, stated)) => Some(stated.strip_suffix('.').unwrap_or(stated).to_owned()),
            None => self.default_value().map(|value| format!("`{value}`")),
        }
    }
}

impl Enum {
    pub fn variant(&self, name: &str) -> Option<&'static Variant> {
        self.variants.iter().find(|variant| variant.name == name)
    }
}

impl Variant {
    /// A variant that wraps one struct or tuple shares its brackets with it.
    pub fn payload(&self) -> Payload {
        match *self.arguments {
            [] => Payload::Nothing,
            [Type::Struct(fields)] => Payload::Fields(fields),
            [Type::Tuple(values)] => Payload::Values(values),
            _ => Payload::Values(self.arguments),
        }
    }
}
