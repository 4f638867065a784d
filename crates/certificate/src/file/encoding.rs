//! The serialized form of a certificate, which begins with a tag that names its method.
//!
//! Version 0.3.0 wrote no tag. Its JSON is a cover exactly when it has `covers`. Its binary payload
//! begins with the curve, and is a cover exactly when it claims a radius that is not infinite
//! without listing any singular point.

use super::{Branch, Certificate, Cover, Factor, Method, Reduction};
use crate::Claim;
use mpcore::{Centre, Curve};
use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeOwned, SeqAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The format depends on this: a certificate has at most this many fields.
const FIELDS: usize = 6;

/// The kind of proof.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
enum Tag {
    Sweep,
    Cover,
    Reduction,
}

/// Claims about radii of convergence, with all the data that is needed to check them.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
struct Fields {
    method: Option<Tag>,
    curve: Curve,
    centre: Centre,
    branches: Vec<Branch>,
    factors: Vec<Factor>,
    /// For the method `cover` only: one for each branch.
    #[serde(default)]
    covers: Vec<Cover>,
    /// For the method `reduction` only.
    reduction: Option<Reduction>,
}

impl Fields {
    /// The method of a binary payload with these fields and no tag.
    fn implied_tag(&self) -> Tag {
        let is_limited = self.branches.iter().any(|branch| branch.radius != Claim::Infinite);
        if self.factors.is_empty() && is_limited { Tag::Cover } else { Tag::Sweep }
    }

    fn into_certificate(self) -> Result<Certificate, &'static str> {
        let tag =
            self.method.unwrap_or(if self.covers.is_empty() { Tag::Sweep } else { Tag::Cover });
        let is_tagged = self.method.is_some() || tag != self.implied_tag();
        let Self { curve, centre, branches, factors, covers, reduction, .. } = self;
        let method = match (tag, covers.is_empty(), reduction) {
            (Tag::Sweep, true, None) => Method::Sweep,
            (Tag::Cover, _, None) => Method::Cover(covers),
            (Tag::Reduction, true, Some(reduction)) => Method::Reduction(reduction),
            _ => return Err("`covers` or `reduction` does not fit the certificate's `method`"),
        };
        Ok(Certificate { curve, centre, branches, factors, method, is_tagged })
    }
}

impl Serialize for Certificate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (tag, own_fields) = match self.method {
            Method::Sweep => ("sweep", 0),
            Method::Cover(_) => ("cover", 1),
            Method::Reduction(_) => ("reduction", 1),
        };
        let count = FIELDS - 2 + usize::from(self.is_tagged) + own_fields;
        let mut fields = serializer.serialize_struct("Certificate", count)?;
        if self.is_tagged {
            fields.serialize_field("method", tag)?;
        }
        fields.serialize_field("curve", &self.curve)?;
        fields.serialize_field("centre", &self.centre)?;
        fields.serialize_field("branches", &self.branches)?;
        fields.serialize_field("factors", &self.factors)?;
        match &self.method {
            Method::Sweep => {}
            Method::Cover(covers) => fields.serialize_field("covers", covers)?,
            Method::Reduction(reduction) => fields.serialize_field("reduction", reduction)?,
        }
        fields.end()
    }
}

impl<'de> Deserialize<'de> for Certificate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields = match deserializer.is_human_readable() {
            true => Fields::deserialize(deserializer)?,
            false => deserializer.deserialize_tuple(FIELDS, Binary)?,
        };
        fields.into_certificate().map_err(de::Error::custom)
    }
}

/// Reads the fields of a binary payload in their order.
struct Binary;

impl<'de> Visitor<'de> for Binary {
    type Value = Fields;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a certificate")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut payload: A) -> Result<Fields, A::Error> {
        let payload = &mut payload;
        let first: String = next(payload)?;
        let first = || StrDeserializer::<A::Error>::new(&first);
        let (method, curve) = match Tag::deserialize(first()) {
            Ok(tag) => (Some(tag), next(payload)?),
            Err(_) => (None, Curve::deserialize(first())?),
        };
        let (centre, branches, factors) = (next(payload)?, next(payload)?, next(payload)?);
        let mut fields =
            Fields { method, curve, centre, branches, factors, covers: vec![], reduction: None };
        match method.unwrap_or_else(|| fields.implied_tag()) {
            Tag::Sweep => {}
            Tag::Cover => fields.covers = next(payload)?,
            Tag::Reduction => fields.reduction = Some(next(payload)?),
        }
        Ok(fields)
    }
}

fn next<'de, T: DeserializeOwned, A: SeqAccess<'de>>(payload: &mut A) -> Result<T, A::Error> {
    payload.next_element()?.ok_or_else(|| de::Error::custom("the certificate ends too early"))
}

#[cfg(feature = "schema")]
impl schemars::JsonSchema for Certificate {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Certificate".into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        Fields::json_schema(generator)
    }
}
