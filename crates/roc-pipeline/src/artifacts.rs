//! The kinds of artifact, and those artifacts that no stage's crate defines.

use crate::store::Artifact;
use mpcore::{Ball, Centre, Curve, Gaussian};
use newton_polygon::Series;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Singular points as another program supplies them. This is the minimum that
/// [`SingularSet::from_points`](singularities::SingularSet::from_points) needs.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct PointList {
    /// The curve.
    pub curve: Curve,
    /// The centre; the origin if left out.
    #[serde(default)]
    pub centre: Centre,
    /// A ball around each singular point, in the centre's plane.
    pub points: Vec<Ball>,
}

/// Terms of some branches of a basis.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(remote = "Self")]
#[non_exhaustive]
pub struct Expansion {
    /// The curve.
    pub curve: Curve,
    /// The centre.
    pub centre: Centre,
    /// The index of each series' branch in the basis.
    pub branches: Vec<usize>,
    /// The series.
    pub series: Vec<Series>,
    /// Whether the basis was proved, and so the coefficients are.
    pub proved: bool,
}

impl Expansion {
    /// The approximate size of the coefficients in memory, in bits.
    pub(crate) fn bits(&self) -> u64 {
        const OVERHEAD: u64 = 8 * size_of::<Ball>() as u64;
        let balls = self.series.iter().flat_map(|series| &series.coefficients).map(Ball::bits);
        let exact = self.series.iter().flat_map(|series| series.exact.iter().flatten());
        balls.chain(exact.map(Gaussian::bits)).map(|bits| u64::from(bits) + OVERHEAD).sum()
    }
}

impl Serialize for Expansion {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

/// Restores the centre of each series, since the file stores it only once.
impl<'de> Deserialize<'de> for Expansion {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut expansion = Self::deserialize(deserializer)?;
        expansion.series.iter_mut().for_each(|series| series.set_centre(&expansion.centre));
        Ok(expansion)
    }
}

/// The labels of the branches of a basis, and whether they are known to be the true labels. Only the cache holds these.
#[derive(Serialize, Deserialize)]
pub(crate) struct Labels(pub Vec<continuation::Label>, pub bool);

/// The checker's result as the cache holds it. It is private, so that no file of a user can be decoded as one.
#[derive(Serialize, Deserialize)]
pub(crate) struct CachedRadii(pub continuation::CacheEntry);

macro_rules! kinds {
    (saved: $($saved:ty => $name:literal),*; others: $($other:ty => $kind:literal),*;) => {
        $(impl Artifact for $saved {
            const KIND: &'static str = $name;
        })*
        $(impl Artifact for $other {
            const KIND: &'static str = $kind;
        })*

        /// The kinds of artifact that a user can save, each with the schema of its JSON file.
        #[cfg(feature = "schema")]
        pub fn schemas() -> Vec<(&'static str, serde_json::Value)> {
            vec![$(crate::schema::of::<$saved>()),*]
        }
    };
}

kinds! {
    saved:
    elimination::Elimination => "elimination",
    PointList => "points",
    singularities::SingularSet => "singularities",
    newton_polygon::Basis => "basis",
    Expansion => "series",
    branch_ode::Path => "path",
    branch_ode::Transport => "transport",
    continuation::Radii => "radii",
    certificate::Certificate => "certificate",
    continuation::Monodromy => "monodromy",
    recurrence::Equations => "equations";

    others:
    coefficients::Check => "check",
    continuation::LocalRadii => "local-radii",
    Labels => "labels",
    CachedRadii => "radii";
}
