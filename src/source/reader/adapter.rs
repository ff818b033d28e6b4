//! The adapter acts as a `Deserializer` towards the game's types, and as a `Visitor` towards the parser.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, Unexpected, Visitor};

use super::access::{BareVariant, Entries, Fields, ValueThenSpan};
use super::tracker::{BARE, Expected, Tracked};
use crate::source::lexer::Kind;
use crate::source::span::SPANNED;
use crate::source::{limits, refers_to};

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Tracked<'_, '_, S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<S::Value, D::Error> {
        let Self { inner, tracker, expected } = self;
        let mark = tracker.mark();
        inner
            .deserialize(tracker.expect(parser, expected))
            .inspect_err(|_| tracker.failed.update(|failed| failed.or(Some(tracker.since(mark)))))
    }
}

macro_rules! forward {
    ($($method:ident($($argument:ident: $type:ty),*) as $expected:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, D::Error> {
            self.inner.$method($($argument,)* self.tracker.request(visitor, $expected))
        }
    )*};
}

macro_rules! whole_numbers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
            self.inner.deserialize_any(self.tracker.request(visitor, Expected::WholeNumber))
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Tracked<'_, '_, D> {
    type Error = D::Error;

    forward! {
        deserialize_any() as Expected::Anything;
        deserialize_ignored_any() as Expected::Anything;
        deserialize_option() as Expected::Anything;
        deserialize_bool() as Expected::Boolean;
        deserialize_f32() as Expected::Number;
        deserialize_f64() as Expected::Number;
        deserialize_char() as Expected::Text;
        deserialize_str() as Expected::Text;
        deserialize_string() as Expected::Text;
        deserialize_bytes() as Expected::Text;
        deserialize_byte_buf() as Expected::Text;
        deserialize_seq() as Expected::List;
        deserialize_unit() as Expected::Tuple(0);
        deserialize_unit_struct(name: &'static str) as Expected::Tuple(0);
        deserialize_tuple(length: usize) as Expected::Tuple(length);
        deserialize_tuple_struct(name: &'static str, length: usize) as Expected::Tuple(length);
        deserialize_map() as Expected::Map;
        deserialize_struct(name: &'static str, fields: &'static [&'static str]) as Expected::Fields(fields);
    }

    /// The struct or enum that asks for a name has said which names it knows.
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.inner.deserialize_identifier(self.tracker.request(visitor, self.expected))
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
        let outer = self.tracker.tables.get();
        self.tracker.tables.set(name.strip_prefix(refers_to::MARK).or(outer));
        let value = self.inner.deserialize_newtype_struct(name, self.tracker.track(visitor));
        self.tracker.tables.set(outer);
        value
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
            self.tracker.request(visitor, Expected::Variants(variants)),
        )
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Tracked<'_, '_, V> {
    type Value = V::Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.inner.expecting(formatter)
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<V::Value, E> {
        self.tracker.advance(Kind::Word);
        self.inner.visit_bool(value)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<V::Value, E> {
        self.tracker.advance(Kind::Number);
        self.inner.visit_i64(value)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<V::Value, E> {
        self.tracker.advance(Kind::Number);
        self.inner.visit_u64(value)
    }

    fn visit_f64<E: de::Error>(self, mut value: f64) -> Result<V::Value, E> {
        self.tracker.advance(Kind::Number);
        if value.is_nan() || value.abs() > limits::NUMBER {
            let written = &self.tracker.text[self.tracker.latest().bytes()];
            let message =
                format!("`{written}` is not a usable number: it must be finite and within a billion");
            self.tracker.error(self.tracker.latest(), message);
            // Reading goes on with 1, which is the number least likely to be reported again as out of range.
            value = 1.0;
        }
        match self.expected {
            Expected::WholeNumber if value.fract() == 0.0 => self.inner.visit_i64(value as i64),
            Expected::WholeNumber => Err(E::invalid_value(Unexpected::Float(value), &"a whole number")),
            _ => self.inner.visit_f64(value),
        }
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<V::Value, E> {
        self.tracker.advance(Kind::Text);
        match self.tracker.renamed(value) {
            Some(name) => self.inner.visit_string(name),
            None => self.inner.visit_str(value),
        }
    }

    fn visit_borrowed_str<E: de::Error>(self, value: &'de str) -> Result<V::Value, E> {
        self.tracker.advance_to_borrowed(value);
        match self.tracker.renamed(value) {
            Some(name) => self.inner.visit_string(name),
            None => self.inner.visit_borrowed_str(value),
        }
    }

    fn visit_unit<E: de::Error>(self) -> Result<V::Value, E> {
        self.inner.visit_unit()
    }

    fn visit_none<E: de::Error>(self) -> Result<V::Value, E> {
        self.tracker.advance_if_next("None");
        self.inner.visit_none()
    }

    fn visit_some<D: Deserializer<'de>>(self, parser: D) -> Result<V::Value, D::Error> {
        self.tracker.advance_if_next("Some");
        self.inner.visit_some(self.tracker.track(parser))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, parser: D) -> Result<V::Value, D::Error> {
        self.inner.visit_newtype_struct(self.tracker.track(parser))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, elements: A) -> Result<V::Value, A::Error> {
        self.inner.visit_seq(self.tracker.track(elements))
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
