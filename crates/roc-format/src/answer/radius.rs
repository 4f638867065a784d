//! The radius of convergence of each branch.

use super::algebraic::ExactNumber;
use super::numbers::{Enclosure, Interval, LowerBound, as_optional_text, as_text};
use crate::text::{Table, or_empty, status};
use continuation::{BranchRadius, CheckedBranch, Kind, Label, Limit, Radius};
use mpcore::rug::Rational;
use mpcore::{Ball, Mag};
use serde::ser::SerializeMap;
use serde::{Deserialize, Serialize, Serializer};
use std::fmt;

/// The most digits of a limiting point in a table.
const POINT_DIGITS: u32 = 10;
/// The most characters of an exact radius in a table.
const LONGEST_EXACT: usize = 60;

/// The radius of convergence of each chosen branch.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RadiusAnswer {
    /// How the radii were found.
    pub method: Method,
    /// The branches, in the order of their labels; none if the budget ran out before they were known.
    pub branches: Vec<BranchAnswer>,
    /// The reason for the first result that is undecided.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub undecided: Option<String>,
    /// If there are no branches, a proved lower bound on every radius.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<LowerBound>,
}

/// The radius of convergence of one branch.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BranchAnswer {
    /// The label of the branch.
    #[serde(serialize_with = "as_text")]
    pub label: Label,
    cycle: u32,
    order: u32,
    /// The exponent of the local variable in its first term, if the basis is available.
    #[serde(serialize_with = "as_optional_text")]
    pub leading_exponent: Option<Rational>,
    /// Its first term, to a few digits.
    #[serde(skip)]
    pub starts: Option<String>,
    /// The radius.
    #[serde(flatten)]
    pub radius: Extent,
    /// Whether all of this is proved: the radius, the ring and the limiting points.
    pub certified: bool,
    /// Whether the radius is proved.
    pub radius_certified: bool,
}

/// A radius of convergence, in the local variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Extent {
    /// The series converges up to this circle.
    Finite(CircleAnswer),
    /// The series terminates.
    Infinite,
    /// The budget ran out.
    #[non_exhaustive]
    Undecided {
        /// A lower bound on the radius.
        at_least: LowerBound,
        /// What stayed undecided.
        reason: String,
    },
}

/// A circle of convergence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CircleAnswer {
    /// Its radius.
    pub radius: Interval,
    /// The exact radius, such as `3 - 2*sqrt(2)`, if it was found to be rational or quadratic.
    pub exact: Option<String>,
    /// The number of its ring, from 1. The local method does not know it.
    pub ring: Option<usize>,
    /// Set if points were counted as equally far whose distances only agree to this many digits.
    pub ring_agrees_to_digits: Option<u32>,
    /// Its points at which the branch is singular.
    pub limited_by: Vec<LimitingPoint>,
}

/// A singular point that limits the convergence of a branch.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LimitingPoint {
    /// Its position in the z plane, even when the centre is infinity.
    #[serde(flatten)]
    pub point: Enclosure,
    /// The kind of singularity that the branch has there.
    pub kind: Kind,
    /// Its number among the singular points, from 1, if those were all found.
    pub number: Option<usize>,
    /// The point as an algebraic number, once `Inquiry::with_exact_points` has computed it.
    #[serde(flatten)]
    pub exact: Option<ExactNumber>,
}

/// How a pipeline finds the radii.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// By [`Certified`](continuation::Certified), whose results go through the checker.
    Certified,
    /// By [`Paper`](continuation::Paper), which proves nothing.
    Paper,
    /// By a third-party sweeper.
    #[serde(skip_deserializing)]
    Own,
    /// By the [local method](continuation::local_radii), without the resultant. Its results go through the checker too.
    Local,
}

impl RadiusAnswer {
    /// The answer is undecided if one of the branches is.
    #[doc(hidden)]
    pub fn new(method: Method, branches: Vec<BranchAnswer>) -> Self {
        let undecided = branches.iter().find_map(|BranchAnswer { label, radius, .. }| {
            let Extent::Undecided { reason, .. } = radius else { return None };
            Some(format!("undecided: the radius of {label}: {reason}"))
        });
        Self { method, branches, undecided, lower_bound: None }
    }

    /// Whether there are branches, and every radius, ring and limiting point is proved.
    pub fn is_certified(&self) -> bool {
        !self.branches.is_empty() && self.branches.iter().all(|branch| branch.certified)
    }
}

impl BranchAnswer {
    /// A branch as the checker has proved it. Every certified answer of an inquiry is made here.
    #[doc(hidden)]
    pub fn checked(branch: CheckedBranch, digits: u32) -> Self {
        let remarks = branch.remarks();
        let limit = |(place, limit): (usize, &certificate::LimitingPoint)| {
            LimitingPoint::new(
                &limit.point,
                limit.kind.into(),
                remarks.indices.get(place).copied(),
                digits,
            )
        };
        let reason = || remarks.reason.clone().unwrap_or_default();
        let undecided = |bound| Extent::Undecided { at_least: LowerBound(bound), reason: reason() };
        let radius = match branch.radius() {
            certificate::Extent::Finite { radius, limited_by, .. } => {
                Extent::Finite(CircleAnswer {
                    radius: Interval::new(radius, digits),
                    exact: remarks.exact.clone(),
                    ring: remarks.ring,
                    ring_agrees_to_digits: remarks.agree_to_digits,
                    limited_by: limited_by.iter().enumerate().map(limit).collect(),
                })
            }
            certificate::Extent::Infinite => Extent::Infinite,
            certificate::Extent::AtLeast(bound) => undecided(*bound),
            _ => undecided(Mag::ZERO),
        };
        let (certified, radius_certified) = (branch.is_certified(), branch.is_radius_certified());
        Self { certified, radius_certified, ..Self::new(branch.label(), radius) }
    }

    /// A radius that is only claimed. It is never certified.
    #[doc(hidden)]
    pub fn unchecked(branch: &BranchRadius, digits: u32) -> Self {
        let point =
            |limit: &Limit| LimitingPoint::new(&limit.point, limit.kind, Some(limit.index), digits);
        let radius = match &branch.radius {
            Radius::Finite(circle) => Extent::Finite(CircleAnswer {
                radius: Interval::new(&circle.radius, digits),
                exact: circle.exact.clone(),
                ring: Some(circle.ring),
                ring_agrees_to_digits: circle.agree_to_digits,
                limited_by: circle.limited_by.iter().map(point).collect(),
            }),
            Radius::Undecided { at_least, reason, .. } => {
                Extent::Undecided { at_least: LowerBound(*at_least), reason: reason.clone() }
            }
            _ => Extent::Infinite,
        };
        Self::new(branch.label, radius)
    }

    /// A branch of a [`Radii`](continuation::Radii) artifact. This verifies nothing, and repeats the artifact's
    /// own claim about what is certified.
    pub fn of(branch: &BranchRadius, digits: u32) -> Self {
        let radius_certified =
            branch.certified && !matches!(branch.radius, Radius::Undecided { .. });
        let is_tie_open =
            branch.radius.circle().is_some_and(|circle| circle.agree_to_digits.is_some());
        let certified = radius_certified && !is_tie_open;
        Self { certified, radius_certified, ..Self::unchecked(branch, digits) }
    }

    fn new(label: Label, radius: Extent) -> Self {
        Self {
            label,
            cycle: label.cycle,
            order: label.order,
            leading_exponent: None,
            starts: None,
            radius,
            certified: false,
            radius_certified: false,
        }
    }

    /// The words that say how much is proved.
    pub fn status(&self) -> &'static str {
        match self.radius {
            Extent::Undecided { .. } => "undecided",
            _ if self.radius_certified && !self.certified => "only the radius proved",
            _ => status(self.certified),
        }
    }

    /// A row for each branch, and one more for each further limiting point.
    pub fn table(branches: &[Self]) -> Table {
        let mut table =
            Table::new(["branch", "starts", "radius", "exactly", "ring", "limited by", "status"]);
        for branch in branches {
            let circle = branch.radius.circle();
            let radius = branch.radius.to_string();
            let exact = circle.and_then(|circle| circle.exact.as_ref());
            let exact = exact.filter(|exact| **exact != radius && exact.len() <= LONGEST_EXACT);
            let limits = circle.iter().flat_map(|circle| &circle.limited_by);
            let mut limits = limits.map(|limit| limit.text(limit.point.digits.min(POINT_DIGITS)));
            table.push([
                branch.label.to_string(),
                or_empty(branch.starts.as_ref()),
                radius,
                or_empty(exact.map(|exact| exact.escape_debug())),
                or_empty(circle.and_then(|circle| circle.ring)),
                or_empty(limits.next()),
                branch.status().into(),
            ]);
            limits.for_each(|limit| table.push_under("limited by", limit));
        }
        table.without_empty_columns()
    }
}

impl Extent {
    /// The circle of convergence, if the radius is finite and decided.
    pub fn circle(&self) -> Option<&CircleAnswer> {
        if let Self::Finite(circle) = self { Some(circle) } else { None }
    }
}

/// The radius, `inf`, or `>=` and a bound.
impl fmt::Display for Extent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(circle) => circle.radius.fmt(f),
            Self::Infinite => f.write_str("inf"),
            Self::Undecided { at_least, .. } => write!(f, ">= {at_least}"),
        }
    }
}

/// Every case has `radius`, `exact`, `ring` and `limited_by`, so that a script can read them without testing the case.
impl Serialize for Extent {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        let circle = self.circle();
        match self {
            Self::Infinite => fields.serialize_entry("radius", "inf")?,
            _ => fields.serialize_entry("radius", &circle.map(|circle| &circle.radius))?,
        }
        fields.serialize_entry("exact", &circle.and_then(|circle| circle.exact.as_ref()))?;
        fields.serialize_entry("ring", &circle.and_then(|circle| circle.ring))?;
        fields
            .serialize_entry("limited_by", circle.map_or(&[][..], |circle| &circle.limited_by))?;
        if let Some(circle) = circle {
            fields.serialize_entry("ring_agrees_to_digits", &circle.ring_agrees_to_digits)?;
        }
        if let Self::Undecided { at_least, reason } = self {
            fields.serialize_entry("lower_bound", at_least)?;
            fields.serialize_entry("undecided", reason)?;
        }
        fields.end()
    }
}

impl LimitingPoint {
    /// `index` is the point's index among all singular points, if those are known.
    pub(super) fn new(point: &Ball, kind: Kind, index: Option<usize>, digits: u32) -> Self {
        let number = index.map(|index| index.saturating_add(1));
        Self { point: Enclosure::new(point, digits), kind, number, exact: None }
    }

    /// `pole at 0.5`, or `branch point at 0.5`.
    pub(super) fn text(&self, digits: u32) -> String {
        let kind = if self.kind == Kind::Pole { "pole" } else { "branch point" };
        format!("{kind} at {}", self.point.ball.decimal(digits))
    }
}
