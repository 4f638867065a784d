//! A serde adapter that makes a length-prefixed format safe to read from an untrusted slice.
//!
//! A checksum shows that bytes are as written, not that their writer was honest. So strings are
//! borrowed from the input before they are copied, sequences grow only as their elements arrive,
//! and nesting is bounded.

use std::fmt;

use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor,
};

/// The most structs, sequences, options and enums that may enclose a value.
const MAX_DEPTH: usize = 1024;

/// The most elements that are reserved in advance because of a length prefix.
const MAX_RESERVED: usize = 256;

/// A deserializer, visitor or accessor of serde, with the depth of nesting at which it reads.
pub(super) struct Guarded<T> {
    inner: T,
    depth: usize,
}

impl<T> Guarded<T> {
    pub(super) fn new(inner: T) -> Self {
        Self { inner, depth: 0 }
    }

    fn beside<U>(&self, inner: U) -> Guarded<U> {
        Guarded { inner, depth: self.depth }
    }

    fn below<U, E: Error>(&self, inner: U) -> Result<Guarded<U>, E> {
        if self.depth == MAX_DEPTH {
            return Err(E::custom(format_args!("it nests more than {MAX_DEPTH} levels deep")));
        }
        Ok(Guarded { inner, depth: self.depth + 1 })
    }
}

/// Methods whose visitor gets a plain value, and so needs no guard.
macro_rules! leaves {
    ($($method:ident $(($name:ident: $type:ty))?)*) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $type,)? visitor: V) -> Result<V::Value, Self::Error> {
            self.inner.$method($($name,)? visitor)
        }
    )*};
}

/// Methods whose visitor reads further values.
macro_rules! containers {
    ($($method:ident($($name:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $type,)* visitor: V) -> Result<V::Value, Self::Error> {
            let visitor = self.below(visitor)?;
            self.inner.$method($($name,)* visitor)
        }
    )*};
}

type Names = &'static [&'static str];

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Guarded<D> {
    type Error = D::Error;

    leaves! {
        deserialize_bool deserialize_char deserialize_f32 deserialize_f64
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
        deserialize_str deserialize_bytes deserialize_unit deserialize_identifier
        deserialize_unit_struct(name: &'static str)
        // These two need a self-describing format; any other refuses them.
        deserialize_any deserialize_ignored_any
    }

    containers! {
        deserialize_option()
        deserialize_seq()
        deserialize_map()
        deserialize_tuple(length: usize)
        deserialize_newtype_struct(name: &'static str)
        deserialize_tuple_struct(name: &'static str, length: usize)
        deserialize_struct(name: &'static str, fields: Names)
        deserialize_enum(name: &'static str, variants: Names)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.inner.deserialize_str(visitor)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.inner.deserialize_bytes(visitor)
    }

    fn is_human_readable(&self) -> bool {
        self.inner.is_human_readable()
    }
}

/// Methods that pass on a reader of further values.
macro_rules! readers {
    ($($method:ident($reader:ident))*) => {$(
        fn $method<R: $reader<'de>>(self, reader: R) -> Result<Self::Value, R::Error> {
            let reader = self.beside(reader);
            self.inner.$method(reader)
        }
    )*};
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Guarded<S> {
    type Value = S::Value;

    readers! { deserialize(Deserializer) }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Guarded<V> {
    type Value = V::Value;

    readers! {
        visit_some(Deserializer)
        visit_newtype_struct(Deserializer)
        visit_seq(SeqAccess)
        visit_map(MapAccess)
        visit_enum(EnumAccess)
    }

    fn visit_none<E: Error>(self) -> Result<V::Value, E> {
        self.inner.visit_none()
    }

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.inner.expecting(formatter)
    }
}

/// Methods that read the next value of a sequence or a map from a seed `S`.
macro_rules! seeds {
    ($($method:ident -> $value:ty),*) => {$(
        fn $method<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<$value, Self::Error> {
            self.inner.$method(self.beside(seed))
        }
    )*};
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Guarded<A> {
    type Error = A::Error;

    seeds! { next_element_seed -> Option<S::Value> }

    fn size_hint(&self) -> Option<usize> {
        self.inner.size_hint().map(|length| length.min(MAX_RESERVED))
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Guarded<A> {
    type Error = A::Error;

    seeds! { next_key_seed -> Option<S::Value>, next_value_seed -> S::Value }
}

impl<'de, A: EnumAccess<'de>> EnumAccess<'de> for Guarded<A> {
    type Error = A::Error;
    type Variant = Guarded<A::Variant>;

    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self::Variant), A::Error> {
        let (tag, inner) = self.inner.variant_seed(seed)?;
        Ok((tag, Guarded { inner, depth: self.depth }))
    }
}

impl<'de, A: VariantAccess<'de>> VariantAccess<'de> for Guarded<A> {
    type Error = A::Error;

    containers! {
        tuple_variant(length: usize)
        struct_variant(fields: Names)
    }

    fn unit_variant(self) -> Result<(), A::Error> {
        self.inner.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        let seed = self.beside(seed);
        self.inner.newtype_variant_seed(seed)
    }
}
