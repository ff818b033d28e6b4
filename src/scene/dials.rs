//! Groups of artists' settings. Each is declared once, with its default and its range, and from that gets
//! its RON form, its blending and its checking.

use super::Colour;

pub trait Dial: Copy {
    /// The value `share` of the way to `other`.
    fn towards(self, other: Self, share: f32) -> Self;

    /// The error starts with the path of the field at fault.
    fn verify(&self) -> Result<(), String> {
        Ok(())
    }
}

impl Dial for f32 {
    fn towards(self, other: Self, share: f32) -> Self {
        self * (1.0 - share) + other * share
    }
}

impl Dial for Colour {
    fn towards(self, other: Self, share: f32) -> Self {
        Self(self.0 * (1.0 - share) + other.0 * share)
    }
}

/// Choices cannot be mixed, so they switch half way.
macro_rules! choices {
    ($($choice:ty),*) => {$(
        impl Dial for $choice {
            fn towards(self, other: Self, share: f32) -> Self {
                if share < 0.5 { self } else { other }
            }
        }
    )*};
}

choices!(bool, u8);

macro_rules! dials {
    ($(
        $(#[$doc:meta])*
        $name:ident {
            $($(#[$field_doc:meta])* $field:ident: $type:ty = $default:expr $(, in $range:expr)?;)*
        }
    )*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl Dial for $name {
            fn towards(self, other: Self, share: f32) -> Self {
                Self { $($field: self.$field.towards(other.$field, share),)* }
            }

            fn verify(&self) -> Result<(), String> {
                $(
                    let name = stringify!($field);
                    self.$field.verify().map_err(|fault| format!("{name}.{fault}"))?;
                    $(
                        let (range, value) = ($range, self.$field);
                        if !range.contains(&value) {
                            let (least, most) = range.into_inner();
                            return Err(format!("{name} is {value}, but must be from {least} to {most}"));
                        }
                    )?
                )*
                Ok(())
            }
        }
    )*};
}

pub(super) use {choices, dials};
