//! How the adapter walks lists, maps, structs and enums.

use std::collections::BTreeSet;
use std::fmt;
use std::marker::PhantomData;

use serde::de::value::SeqDeserializer;
use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, IgnoredAny, IntoDeserializer, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use super::tracker::{BARE, Expected, Tracked, Tracker};

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Tracked<'_, '_, A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.inner.next_element_seed(self.tracker.track(seed))
    }
}

/// A map's entries, whose keys must differ.
pub struct Entries<'a, 't, A> {
    entries: Tracked<'a, 't, A>,
    keys: BTreeSet<&'t str>,
}

impl<'a, 't, A> Entries<'a, 't, A> {
    pub fn new(entries: Tracked<'a, 't, A>) -> Self {
        Self { entries, keys: BTreeSet::new() }
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Entries<'_, '_, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        let tracker = self.entries.tracker;
        let mark = tracker.mark();
        let key = self.entries.inner.next_key_seed(tracker.track(seed))?;
        if key.is_some() && matches!(self.entries.expected, Expected::Map) {
            let span = tracker.since(mark);
            let written = tracker.text.get(span.bytes()).unwrap_or_default();
            if !self.keys.insert(written) {
                tracker.error(span, format!("{written} is defined twice"));
            }
        }
        Ok(key)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.entries.inner.next_value_seed(self.entries.tracker.track(seed))
    }
}

/// A struct's fields. The struct is shown only those that it knows, and each of those only once.
pub struct Fields<'a, 't, A> {
    entries: A,
    tracker: &'a Tracker<'t>,
    known: &'static [&'static str],
    given: Vec<&'static str>,
}

impl<'a, 't, A> Fields<'a, 't, A> {
    pub fn new(entries: A, tracker: &'a Tracker<'t>, known: &'static [&'static str]) -> Self {
        Self { entries, tracker, known, given: Vec::new() }
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Fields<'_, '_, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        let expected = Expected::FieldName(self.known);
        while let Some(word) = self.entries.next_key_seed(self.tracker.expect(Word, expected))? {
            match self.tracker.recognise("field", word, self.known) {
                Some(field) if !self.given.contains(&field) => {
                    self.given.push(field);
                    return seed.deserialize(field.into_deserializer()).map(Some);
                }
                Some(field) if field == word => {
                    self.tracker.error(self.tracker.latest(), format!("`{field}` is given twice"));
                }
                Some(_) => {}
                // With no colon after it, it is no field at all, and the parser's next error says so.
                None if !self.tracker.latest_is_label() => {}
                None => self.tracker.unknown("field", word, self.known),
            }
            self.next_value_seed(PhantomData::<IgnoredAny>)?;
        }
        Ok(None)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.entries.next_value_seed(self.tracker.track(seed))
    }
}

impl<'a, 't, 'de, A: EnumAccess<'de>> EnumAccess<'de> for Tracked<'a, 't, A> {
    type Error = A::Error;
    type Variant = Tracked<'a, 't, A::Variant>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self::Variant), A::Error> {
        let (word, contents) = self.inner.variant_seed(self.tracker.expect(Word, self.expected))?;
        let name = match self.expected {
            Expected::Variants(known) => self.tracker.recognise("word", word, known).unwrap_or(word),
            _ => word,
        };
        let variant = seed.deserialize(IntoDeserializer::<A::Error>::into_deserializer(name))?;
        Ok((variant, self.tracker.track(contents)))
    }
}

impl<'de, A: VariantAccess<'de>> VariantAccess<'de> for Tracked<'_, '_, A> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.inner.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        self.inner.newtype_variant_seed(self.tracker.track(seed))
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, A::Error> {
        self.inner.tuple_variant(length, self.tracker.track(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, A::Error> {
        self.inner.struct_variant(fields, self.tracker.expect(visitor, Expected::Fields(fields)))
    }
}

/// The name of a field or a variant.
struct Word;

impl<'de> DeserializeSeed<'de> for Word {
    type Value = &'de str;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<&'de str, D::Error> {
        parser.deserialize_identifier(self)
    }
}

impl<'de> Visitor<'de> for Word {
    type Value = &'de str;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a name")
    }

    fn visit_borrowed_str<E>(self, word: &'de str) -> Result<&'de str, E> {
        Ok(word)
    }
}

/// Presents a value whose variant was left out as a map of one entry, which serde can read as an enum.
pub struct BareVariant<D>(pub Option<D>);

impl<'de, D: Deserializer<'de>> MapAccess<'de> for BareVariant<D> {
    type Error = D::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, D::Error> {
        seed.deserialize(BARE.into_deserializer()).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, D::Error> {
        seed.deserialize(self.0.take().ok_or_else(|| de::Error::custom("a variant has only one value"))?)
    }
}

/// What a `Spanned` is read from: a sequence of the value and then its place.
pub struct ValueThenSpan<'a, 't, D> {
    parser: Option<D>,
    tracker: &'a Tracker<'t>,
    mark: usize,
}

impl<'a, 't, D> ValueThenSpan<'a, 't, D> {
    pub fn new(parser: D, tracker: &'a Tracker<'t>) -> Self {
        Self { parser: Some(parser), tracker, mark: tracker.mark() }
    }
}

impl<'de, D: Deserializer<'de>> SeqAccess<'de> for ValueThenSpan<'_, '_, D> {
    type Error = D::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, D::Error> {
        if let Some(parser) = self.parser.take() {
            return self.tracker.track(seed).deserialize(parser).map(Some);
        }
        let span = self.tracker.since(self.mark);
        let parts = [span.file.0, span.bytes().start, span.bytes().end];
        seed.deserialize(SeqDeserializer::new(parts.into_iter())).map(Some)
    }
}
