//! An argument as data that travels.

use crate::local::{Bidisc, Site};
use crate::{Claim, Head, Landing, Singularity, Visit};
use mpcore::{Ball, Centre, Curve, Gaussian, Mag, Poly};
use serde::{Deserialize, Deserializer, Serialize};

/// Claims about radii of convergence, with all the data that it takes to check them. The layout is
/// in `docs/certificates.md`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Certificate {
    pub(crate) curve: Curve,
    pub(crate) centre: Centre,
    pub(crate) branches: Vec<Branch>,
    pub(crate) factors: Vec<Factor>,
    /// One for each branch, in place of `factors` and `visits`; or left out.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "last_list")]
    pub(crate) covers: Vec<Cover>,
}

/// A list that a binary payload may end before. If one is there but unreadable, the proof fails without it.
fn last_list<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Cover>, D::Error> {
    let is_text = deserializer.is_human_readable();
    Vec::deserialize(deserializer)
        .or_else(|error| if is_text { Err(error) } else { Ok(Vec::new()) })
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Factor {
    pub polynomial: Poly,
    pub multiplicity: usize,
    pub roots: Vec<Ball>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Branch {
    pub label: String,
    pub radius: Claim,
    pub limited_by: Vec<Limit>,
    pub head: Head,
    pub sheets: Vec<usize>,
    pub visits: Vec<Visit>,
    pub paths: Vec<Route>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Cover {
    pub prefix: Vec<(i64, Gaussian)>,
    pub patches: Vec<Patch>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Patch {
    pub paths: Vec<usize>,
    pub junction: Option<Junction>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Junction {
    pub site: Site,
    pub bidisc: Bidisc,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Limit {
    pub point: usize,
    pub kind: Singularity,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Route {
    pub after: Option<usize>,
    pub legs: Vec<Leg>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Leg {
    pub from: Gaussian,
    pub to: Gaussian,
    pub margin: Mag,
    pub steps: Vec<Tube>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Tube {
    pub until: Gaussian,
    pub w: Ball,
    pub order: u32,
    pub bits: u32,
}

impl Branch {
    /// Every precision that it states.
    fn bits(&self) -> impl Iterator<Item = u32> {
        let steps = self.paths.iter().flat_map(|path| &path.legs).flat_map(|leg| &leg.steps);
        let landings = self.visits.iter().flat_map(|visit| &visit.landings);
        let of_landing = |landing: &Landing| match landing {
            Landing::Parted { bits, .. } => Some(*bits),
            _ => None,
        };
        steps.map(|step| step.bits).chain(landings.filter_map(of_landing)).chain([self.head.bits])
    }
}

impl Certificate {
    /// The highest precision that it states.
    pub(crate) fn most_bits(&self) -> u32 {
        let patches = self.covers.iter().flat_map(|cover| &cover.patches);
        let junctions = patches.filter_map(|patch| Some(patch.junction.as_ref()?.site.bits));
        self.branches.iter().flat_map(Branch::bits).chain(junctions).max().unwrap_or(0)
    }

    /// The curve that it is about.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The centre.
    pub fn centre(&self) -> &Centre {
        &self.centre
    }

    /// Each branch's label and the radius claimed for it, not verified.
    pub fn claims(&self) -> impl Iterator<Item = (&str, &Claim)> {
        self.branches.iter().map(|branch| (&*branch.label, &branch.radius))
    }
}
