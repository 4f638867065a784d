//! The local behaviour of one sheet at one singular point.

use crate::locus::Location;
use crate::proved_path::ProvedPath;
use crate::rejection::require;
use crate::{Locus, Place, Rejection, Result};
use mpcore::{Ball, Mag};
use serde::{Deserialize, Serialize};

/// The evidence for a sheet's behaviour at a singular point. Paths are given by their indices.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
#[doc(alias = "local_behaviour")]
pub enum Landing {
    /// A single segment whose margin includes the point, so that the sheet is holomorphic there.
    Straight {
        /// The path that consists of this segment.
        path: usize,
    },
    /// A loop that encloses no other singular point. If it ends on another sheet, the sheet is
    /// ramified. Otherwise either all sheets must be bounded at the point, or all unbounded.
    Loop {
        /// The loop.
        path: usize,
    },
    /// A loop that returns to the same sheet, followed by a path to where Pellet's test separates
    /// the bounded sheets from the unbounded ones.
    #[doc(alias = "Pellet")]
    Parted {
        /// The loop.
        path: usize,
        /// The path from the end of the loop towards the point.
        inward: usize,
        /// A modulus that exceeds those of the bounded sheets, and is exceeded by the others.
        modulus: Mag,
        /// The precision of the test.
        bits: u32,
    },
}

/// How a sheet fails to be holomorphic. If the sheets of a cycle differ, a branch point takes
/// precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Singularity {
    /// The sheet is single-valued and unbounded.
    Pole,
    /// The sheet is ramified.
    BranchPoint,
}

/// The size of a single-valued sheet near a singular point.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Growth {
    Bounded,
    Unbounded,
}

impl Landing {
    /// The path that starts at the approach point.
    pub(crate) fn path(&self) -> usize {
        let (Self::Straight { path } | Self::Loop { path } | Self::Parted { path, .. }) = self;
        *path
    }

    /// The singularity, if any, of the sheet when it is continued along the straight line from the
    /// approach point to `point`.
    pub(crate) fn check(
        &self,
        locus: &Locus,
        point: usize,
        proved_paths: &[ProvedPath],
    ) -> Result<Option<Singularity>> {
        let proved_path = |path: usize| {
            proved_paths.get(path).ok_or(Rejection::Malformed("there is no such path"))
        };
        let own = proved_path(self.path())?;
        if let Self::Straight { .. } = self {
            return check_straight(locus, point, own).map(|()| None);
        }
        if !fixes_sheet(locus, point, own, Mag::ZERO)? {
            return Ok(Some(Singularity::BranchPoint));
        }
        // A single-valued sheet is holomorphic if it is bounded.
        let growth = match *self {
            Self::Parted { inward, modulus, bits, .. } => {
                proved_path(inward)?.check_start(own.to(), &own.end)?;
                growth_by_pellet(locus, point, proved_path(inward)?, modulus, bits)?
            }
            _ => common_growth(locus, point)?,
        };
        Ok((growth == Growth::Unbounded).then_some(Singularity::Pole))
    }
}

/// Requires that the straight line to the point lies within the margin of the segment.
fn check_straight(locus: &Locus, point: usize, leg: &ProvedPath) -> Result<()> {
    require(leg.corners.len() == 2, Rejection::Witness("a straight landing has a corner"))?;
    let reaches = locus.is_positive(|bits| {
        let miss =
            locus.offset(Location::At(Place::Point(point)), Location::Exactly(leg.to()), bits)?;
        Ok(&Ball::from(leg.margin) - &miss.abs())
    })?;
    require(reaches, Rejection::Witness("a straight landing does not reach its point"))
}

/// Whether a loop returns to the sheet on which it starts. It must go once around `point`, within a
/// disc that contains no other singular point even if its radius is increased by `slack`.
pub(crate) fn fixes_sheet(
    locus: &Locus,
    point: usize,
    around: &ProvedPath,
    slack: Mag,
) -> Result<bool> {
    let place = Place::Point(point);
    require(
        locus.winds_once(place, &around.corners)?,
        Rejection::Witness("a loop does not go once around its point"),
    )?;
    require(
        locus.is_isolated(place, &around.corners, slack)?,
        Rejection::Strays("the neighbourhood of its point"),
    )?;
    let is_same = around.end.is(&around.start);
    require(
        is_same || around.end.differs(&around.start),
        Rejection::Witness("it is not certain on which sheet a loop ends"),
    )?;
    Ok(is_same)
}

/// An upper bound on the degree of `f(s, .)`, found by exact division. If the coefficient of that
/// degree is not zero, the degree is the number of sheets that are bounded at `s`.
fn degree_at(locus: &Locus, point: usize) -> usize {
    let rows = locus.surface().curve().rows();
    rows.iter().rposition(|row| row.divide(locus.factor(point)).is_none()).unwrap_or(0)
}

/// The growth of the sheets at a point where all are bounded, or all unbounded.
fn common_growth(locus: &Locus, point: usize) -> Result<Growth> {
    let curve = locus.surface().curve();
    let degree = degree_at(locus, point);
    let has_degree = || {
        locus.is_positive(|bits| {
            let s = locus.ball(Location::At(Place::Point(point)), bits)?;
            Ok(Ball::horner(&curve.rows()[degree].to_balls(s.bits() + bits), &s).abs())
        })
    };
    let is_decided = (degree == 0 || degree == curve.degree()) && has_degree()?;
    require(is_decided, Rejection::Witness("a sheet may have a pole"))?;
    Ok(if degree > 0 { Growth::Bounded } else { Growth::Unbounded })
}

/// Pellet's test, on the disc around the point that contains the end of `inward`. Let `d` be the
/// degree of the curve at the point. If the term of degree `d` dominates at `modulus`, the bounded
/// sheets are exactly those of smaller modulus.
///
/// For Pellet's theorem see A. Melman, *Geometric aspects of Pellet's and related theorems*,
/// arXiv:1306.4075. The test evaluates each row of the curve once, and divides some by the point's factor.
fn growth_by_pellet(
    locus: &Locus,
    point: usize,
    inward: &ProvedPath,
    modulus: Mag,
    bits: u32,
) -> Result<Growth> {
    let place = Place::Point(point);
    let bits = bits.min(locus.budget.max_bits());
    require(
        locus.is_isolated(place, &inward.corners, Mag::ZERO)?,
        Rejection::Strays("the neighbourhood of its point"),
    )?;
    let s = locus.ball(Location::At(place), bits)?;
    let end = locus.ball(Location::Exactly(inward.to()), bits)?;
    let terms = locus.surface().curve().at(&s.with_bits(end.bits()).hull(&end));
    let term = |i: usize| &terms[i] * &Ball::from(modulus).pow(i as i64);
    let degree = degree_at(locus, point);
    let others: Mag = (0..terms.len()).filter(|&i| i != degree).map(|i| term(i).upper()).sum();
    let value = &inward.end.value;
    let is_separated = !modulus.is_zero()
        && others < term(degree).lower()
        && (value.upper() < modulus || value.lower() > modulus);
    require(
        is_separated,
        Rejection::Witness("a modulus does not separate the bounded sheets from the others"),
    )?;
    Ok(if value.upper() < modulus { Growth::Bounded } else { Growth::Unbounded })
}
