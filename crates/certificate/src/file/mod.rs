//! The contents of a certificate. `docs/certificates.md` describes them.

mod encoding;

use crate::local::{Bidisc, Site};
use crate::{Claim, Head, Landing, Singularity, Visit};
use mpcore::{Ball, Centre, Curve, Gaussian, Mag, Poly};
use serde::{Deserialize, Serialize};

/// Claims about radii of convergence, with all the data that is needed to check them.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub(crate) curve: Curve,
    pub(crate) centre: Centre,
    pub(crate) branches: Vec<Branch>,
    /// The factors of the resultant. A certificate with covers has none.
    pub(crate) factors: Vec<Factor>,
    pub(crate) method: Method,
    /// Whether the file names its method. Those of version 0.3.0 do not, and are saved as they were read.
    pub(crate) is_tagged: bool,
}

/// The kind of proof that a certificate holds, with the data that only this kind has.
#[derive(Clone, Debug)]
pub(crate) enum Method {
    /// Each branch visits the singular points of the curve.
    Sweep,
    /// Each branch has a cover, and makes no visits.
    Cover(Vec<Cover>),
    /// Each branch visits the singular points of a divisor of the curve.
    Reduction(Reduction),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Reduction {
    pub power: u32,
    pub divisors: Vec<Divisor>,
    /// For each branch, the index of its divisor.
    pub divisor_of: Vec<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Divisor {
    pub curve: Curve,
    pub factors: Vec<Factor>,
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
    /// Every precision that the branch states.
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
    /// The highest precision that the certificate states.
    pub(crate) fn most_bits(&self) -> u32 {
        let covers = if let Method::Cover(covers) = &self.method { &covers[..] } else { &[] };
        let patches = covers.iter().flat_map(|cover| &cover.patches);
        let junctions = patches.filter_map(|patch| Some(patch.junction.as_ref()?.site.bits));
        self.branches.iter().flat_map(Branch::bits).chain(junctions).max().unwrap_or(0)
    }

    /// The curve.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The centre.
    pub fn centre(&self) -> &Centre {
        &self.centre
    }

    /// The label of each branch and the radius that is claimed for it. These are not verified.
    pub fn claims(&self) -> impl Iterator<Item = (&str, &Claim)> {
        self.branches.iter().map(|branch| (&*branch.label, &branch.radius))
    }
}
