//! Structs of settings that can be blended, such as a look. `blendable!` declares each field once, with its
//! default and its range, and derives the struct's RON form, its blending and its range check from that.

use super::Colour;

pub trait Blend: Copy {
    /// Gives the value that lies `share` of the way to `other`.
    fn mix(self, other: Self, share: f32) -> Self;

    /// Checks that every field is in its range. The error starts with the path of the field at fault.
    fn check_ranges(&self) -> Result<(), String> {
        Ok(())
    }
}

impl Blend for f32 {
    fn mix(self, other: Self, share: f32) -> Self {
        self * (1.0 - share) + other * share
    }
}

impl Blend for Colour {
    fn mix(self, other: Self, share: f32) -> Self {
        Self(self.0 * (1.0 - share) + other.0 * share)
    }
}

/// Implements `Blend` for discrete types. They cannot be mixed, so they switch half way.
macro_rules! discrete {
    ($($type:ty),*) => {$(
        impl Blend for $type {
            fn mix(self, other: Self, share: f32) -> Self {
                if share < 0.5 { self } else { other }
            }
        }
    )*};
}

discrete!(bool, u8);

/// The build script reads this syntax too, for the language server: see `build/format/items.rs`.
macro_rules! blendable {
    ($(
        $(#[$doc:meta])*
        pub struct $name:ident {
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

        impl Blend for $name {
            fn mix(self, other: Self, share: f32) -> Self {
                Self { $($field: self.$field.mix(other.$field, share),)* }
            }

            fn check_ranges(&self) -> Result<(), String> {
                $(
                    let name = stringify!($field);
                    self.$field.check_ranges().map_err(|fault| format!("{name}.{fault}"))?;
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

pub(super) use {blendable, discrete};
