//! A single singular point, proved from the Taylor coefficients of the curve near it.
//!
//! **A branch point.** Write `g(x, u) = f(z + x, w + u)`, and let `|x| <= radius`.
//!
//! 1. If `u^2` dominates the other terms of `g` at `|u| = spread`, exactly two roots are that close to 0.
//! 2. If `u` dominates those of `g_u` there, `g_u` has one simple root `u*(x)` that near. If it does so
//!    at a smaller `|u|` too, that bounds `u*`.
//! 3. If `x` dominates the other terms of `g` at that bound, `g(x, u*(x))` has one simple zero `s`.
//!
//! So the two roots are distinct and holomorphic, except at `s`. There `g_x` and `g_uu` are not
//! zero, so the roots are ramified. The last two tests, repeated on a smaller disc, locate `s`
//! within `error`.
//!
//! **A pole.** Write `g(x, u) = u^n f(z + x, 1/u)`. If `u` dominates the other terms at
//! `|u| = spread`, exactly one root has at most that modulus, and it is holomorphic. If `x`
//! dominates at `u = 0`, that root vanishes at exactly one point `s`.

use super::dominance::{Taylor, U, U_SQUARED, X};
use super::plane::Plane;
use crate::rejection::require;
use crate::{Rejection, Result, Singularity};
use mpcore::{Ball, Mag, Poly};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// The file format fixes the bound on `u*` at `2^-2` of the spread. The proof holds for any value.
const CRITICAL_SHIFT: i64 = -2;

/// The radii of a [`Junction`]'s test.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Bidisc {
    /// The radius in `z`.
    pub radius: Mag,
    /// The radius in `w`, or for a pole in `1/w`.
    pub spread: Mag,
    /// A bound on the distance of the singular point from the centre of the disc.
    pub error: Mag,
}

impl Bidisc {
    /// Creates the radii from their fields.
    pub fn new(radius: Mag, spread: Mag, error: Mag) -> Self {
        Self { radius, spread, error }
    }

    /// The bound on `u*` for `|x| <= within`.
    fn critical(&self, within: Mag) -> Mag {
        (self.spread * (within / self.radius)).shift(CRITICAL_SHIFT)
    }
}

/// The approximate position of a [`Junction`].
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Site {
    /// The kind of the singularity.
    pub kind: Singularity,
    /// The centre of the disc, in the plane of the series' centre. Only the midpoint is used.
    pub z: Ball,
    /// An approximation to the double root, or zero for a pole. Only the midpoint is used.
    pub w: Ball,
    /// The precision of the test.
    pub bits: u32,
}

impl Site {
    /// Creates the site from its fields.
    pub fn new(kind: Singularity, z: &Ball, w: &Ball, bits: u32) -> Self {
        Self { kind, z: z.mid(), w: w.mid(), bits }
    }

    fn expand(&self, plane: &Plane) -> Result<Taylor> {
        let bits = self.bits.min(plane.budget.max_bits());
        let curve = plane.surface().curve();
        let shift = |row: &Poly| {
            let mut row = row.to_balls(bits);
            Ball::taylor_shift(&mut row, &self.z, usize::MAX);
            plane.budget.check("the expansion of the curve at a point").map(|()| row)
        };
        let mut rows: Vec<Vec<Ball>> =
            curve.rows().par_iter().map(shift).collect::<mpcore::Result<_>>()?;
        if self.kind == Singularity::Pole {
            require(self.w.is_zero(), Rejection::Malformed("the `w` of a pole is not zero"))?;
            rows.reverse();
        }
        let zero = Ball::zero(bits);
        let line = |j: usize| rows.iter().map(|row| row.get(j).unwrap_or(&zero).clone()).collect();
        let lines = (0..=curve.z_degree()).map(|j| (j as u64, line(j))).collect();
        Ok(Taylor::new(lines, &self.w, &plane.budget)?)
    }
}

/// A proof that the sheets within a bidisc are singular at exactly one point: either two sheets
/// meet at a branch point, or one sheet has a pole. Only the checker's test constructs one.
#[derive(Clone)]
#[doc(alias = "fold", alias = "exceptional_point")]
pub struct Junction<'a> {
    pub(super) plane: &'a Plane,
    pub(crate) site: Site,
    pub(crate) bidisc: Bidisc,
}

impl<'a> Junction<'a> {
    /// Tests the bidiscs in turn, and takes the first that passes. The site costs a Taylor shift in each
    /// variable, and each bidisc a few sums over the coefficients.
    pub fn new(
        plane: &'a Plane,
        site: &Site,
        bidiscs: impl IntoIterator<Item = Bidisc>,
    ) -> Result<Self> {
        let site = Site::new(site.kind, &site.z, &site.w, site.bits);
        let g = site.expand(plane)?;
        let g_u = g.derivative();
        let passes = |bidisc: &Bidisc| {
            let Bidisc { radius, spread, error } = *bidisc;
            let has_fold = |within: Mag| {
                let critical = bidisc.critical(within);
                critical <= spread
                    && g_u.is_dominated(U, within, critical)
                    && g.is_dominated(X, within, critical)
            };
            let has_zero = |within: Mag| g.is_dominated(X, within, Mag::ZERO);
            error <= radius
                && match site.kind {
                    Singularity::BranchPoint => {
                        g.is_dominated(U_SQUARED, radius, spread)
                            && g_u.is_dominated(U, radius, spread)
                            && [radius, error].into_iter().all(has_fold)
                    }
                    Singularity::Pole => {
                        g.is_dominated(U, radius, spread)
                            && [radius, error].into_iter().all(has_zero)
                    }
                }
        };
        let bidisc = bidiscs.into_iter().find(passes);
        let bidisc = bidisc.ok_or(Rejection::Witness("a junction does not pass its test"))?;
        Ok(Self { plane, site, bidisc })
    }

    /// The kind of the singularity.
    pub fn kind(&self) -> Singularity {
        self.site.kind
    }

    /// The disc, in the centre's plane.
    pub fn disc(&self) -> Ball {
        self.site.z.clone().widen(self.bidisc.radius)
    }

    /// A ball around its singular point.
    pub fn point(&self) -> Ball {
        self.site.z.clone().widen(self.bidisc.error)
    }

    /// For a branch point, a ball around the double root there. No other point of the disc has a multiple
    /// root that the junction [holds](Self::holds).
    pub fn double_root(&self) -> Option<Ball> {
        let error = self.bidisc.critical(self.bidisc.error);
        (self.kind() == Singularity::BranchPoint).then(|| self.site.w.clone().widen(error))
    }

    /// `true` proves that a root in this ball, over a point of the disc, is one of its sheets.
    pub fn holds(&self, w: &Ball) -> bool {
        let u = if self.kind() == Singularity::Pole { w.inv() } else { w.clone() };
        u.farthest(&self.site.w) <= self.bidisc.spread
    }

    /// A ball around the singular point minus the centre.
    pub(crate) fn offset(&self) -> Ball {
        self.plane.offset(&self.site.z.to_gaussian()).widen(self.bidisc.error)
    }
}
