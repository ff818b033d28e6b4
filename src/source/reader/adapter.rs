//! The adapter's two faces: a `Deserializer` towards our types and a `Visitor` towards the parser.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, Unexpected, Visitor};

use super::access::{BareVariant, Entries, Fields, ValueThenSpan};
use super::tracker::{BARE, Expected, Followed};
use crate::source::lexer::Kind;
use crate::source::limits;
use crate::source::span::SPANNED;

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Followed<'_, '_, S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<S::Value, D::Error> {
        let Self { inner, tracker, .. } = self;
        let mark = tracker.mark();
        inner
            .deserialize(tracker.follow(parser))
            .inspect_err(|_| tracker.failed.update(|failed| failed.or(Some(tracker.since(mark)))))
    }
}

macro_rules! forward {
    ($($method:ident($($argument:ident: $type:ty),*) $(as $expected:expr)?;)*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, D::Error> {
            let visitor = self.tracker.follow(visitor);
            $(let visitor = Followed { expected: $expected, ..visitor };)?
            self.inner.$method($($argument,)* visitor)
        }
    )*};
}

macro_rules! whole_numbers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
            self.inner.deserialize_any(self.tracker.expect(visitor, Expected::WholeNumber))
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Followed<'_, '_, D> {
    type Error = D::Error;

    forward! {
        deserialize_any(); deserialize_ignored_any(); deserialize_identifier();
        deserialize_bool(); deserialize_f32(); deserialize_f64();
        deserialize_char(); deserialize_str(); deserialize_string(); deserialize_bytes(); deserialize_byte_buf();
        deserialize_option(); deserialize_unit(); deserialize_unit_struct(name: &'static str);
        deserialize_seq(); deserialize_tuple(length: usize);
        deserialize_tuple_struct(name: &'static str, length: usize);
        deserialize_map() as Expected::Map;
        deserialize_struct(name: &'static str, fields: &'static [&'static str]) as Expected::Fields(fields);
    }

    whole_numbers! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        if name == SPANNED {
            return visitor.visit_seq(ValueThenSpan::new(self.inner, self.tracker));
        }
        self.inner.deserialize_newtype_struct(name, self.tracker.follow(visitor))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        if variants.contains(&BARE) && self.tracker.next_is_literal() {
            return visitor.visit_enum(de::value::MapAccessDeserializer::new(BareVariant(Some(self))));
        }
        self.inner.deserialize_enum(
            name,
            variants,
            self.tracker.expect(visitor, Expected::Variants(variants)),
        )
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Followed<'_, '_, V> {
    type Value = V::Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.inner.expecting(formatter)
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<V::Value, E> {
        self.tracker.pass(Kind::Word);
        self.inner.visit_bool(value)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<V::Value, E> {
        self.tracker.pass(Kind::Number);
        self.inner.visit_i64(value)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<V::Value, E> {
        self.tracker.pass(Kind::Number);
        self.inner.visit_u64(value)
    }

    fn visit_f64<E: de::Error>(self, mut value: f64) -> Result<V::Value, E> {
        self.tracker.pass(Kind::Number);
        if value.is_nan() || value.abs() > limits::NUMBER {
            let written = &self.tracker.text[self.tracker.latest().bytes()];
            let message =
                format!("`{written}` is not a usable number: it must be finite and within a billion");
            self.tracker.error(self.tracker.latest(), message);
            // The stand-in least likely to be reported again by a check of its range.
            value = 1.0;
        }
        match self.expected {
            Expected::WholeNumber if value.fract() == 0.0 => self.inner.visit_i64(value as i64),
            Expected::WholeNumber => Err(E::invalid_value(Unexpected::Float(value), &"a whole number")),
            _ => self.inner.visit_f64(value),
        }
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<V::Value, E> {
        self.tracker.pass(Kind::Text);
        self.inner.visit_str(value)
    }

    fn visit_borrowed_str<E: de::Error>(self, value: &'de str) -> Result<V::Value, E> {
        self.tracker.pass_borrowed(value);
        self.inner.visit_borrowed_str(value)
    }

    fn visit_unit<E: de::Error>(self) -> Result<V::Value, E> {
        self.inner.visit_unit()
    }

    fn visit_none<E: de::Error>(self) -> Result<V::Value, E> {
        self.tracker.pass_word_if_next("None");
        self.inner.visit_none()
    }

    fn visit_some<D: Deserializer<'de>>(self, parser: D) -> Result<V::Value, D::Error> {
        self.tracker.pass_word_if_next("Some");
        self.inner.visit_some(self.tracker.follow(parser))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, parser: D) -> Result<V::Value, D::Error> {
        self.inner.visit_newtype_struct(self.tracker.follow(parser))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, elements: A) -> Result<V::Value, A::Error> {
        self.inner.visit_seq(self.tracker.follow(elements))
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<V::Value, A::Error> {
        match self.expected {
            Expected::Fields(known) => self.inner.visit_map(Fields::new(entries, self.tracker, known)),
            _ => self.inner.visit_map(Entries::new(self.tracker.expect(entries, self.expected))),
        }
    }

    fn visit_enum<A: EnumAccess<'de>>(self, variant: A) -> Result<V::Value, A::Error> {
        self.inner.visit_enum(self.tracker.expect(variant, self.expected))
    }
}
