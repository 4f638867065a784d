//! The radius of convergence of one branch, proved without a list of the singular points.
//!
//! As in [`check_radius`](crate::check_radius), the branch is a Laurent series `W` with `m` sheets
//! and radius `R` around the centre `c`. Its [`Core`] shows that `R` exceeds the distance of the
//! starting point.
//!
//! A *patch* consists of `m` different sheets over one point, and a disc around that point on which
//! they are all holomorphic. Suppose that the disc contains a point `z` with `|z - c| = R`, and
//! that the paths to the patch stay nearer to `c` than that. Then its sheets are those of `W`, and
//! the disc is convex, so `W` is not singular at `z`. We say that the patch *clears* the points of
//! its disc that are farther from `c` than its paths go.
//!
//! A patch may have a [`Junction`], at whose point `s` some of its sheets are singular. It then
//! clears the same points except for `s`. Its paths must stay nearer than `s`, which gives
//! `R <= |s - c|`.
//!
//! `W` is singular somewhere on its circle. So if every point up to the distance of the nearest
//! junction is cleared or is the point of a junction, then `R` is that distance, and `W` is
//! singular at exactly the junctions at that distance.

mod core;
mod dominance;
mod junction;
mod plane;
#[doc(hidden)]
pub mod tiling;

pub use self::core::Core;
pub use junction::{Bidisc, Junction, Site};
pub use plane::Plane;

use crate::rejection::require;
use crate::tree::{Fibre, Tree, check_disjoint};
use crate::{Path, Rejection, Result, Singularity};
use mpcore::rug::Rational;
use mpcore::{Ball, Gaussian, Mag};
use tiling::{Region, check_tiling};

/// A function element: every sheet of a branch on one disc.
#[derive(Clone)]
#[non_exhaustive]
#[doc(alias = "function_element")]
pub struct Patch<'a> {
    /// One path for each sheet. They end over one point, and their least margin is the disc's radius.
    pub paths: Vec<usize>,
    /// If there is a junction, its disc is that of the patch. Each sheet that takes no part in it
    /// needs a margin that covers that disc.
    pub junction: Option<Junction<'a>>,
}

impl<'a> Patch<'a> {
    /// Creates the patch from its fields.
    pub fn new(paths: Vec<usize>, junction: Option<Junction<'a>>) -> Self {
        Self { paths, junction }
    }
}

/// The evidence for the radius of one branch, as patches that cover its disc of convergence.
#[non_exhaustive]
pub struct Cover<'a> {
    /// The first terms that identify the branch.
    pub core: Core<'a>,
    /// A tree of paths whose root is the starting point of the core.
    pub paths: Vec<Path>,
    /// The paths that bring its sheets to one base point, within the core.
    pub sheets: Vec<usize>,
    /// The patches.
    pub patches: Vec<Patch<'a>>,
    /// `None` if the patches extend to the nearest junction. Otherwise they extend to this
    /// distance, which is a lower bound on the radius.
    pub up_to: Option<Mag>,
}

impl<'a> Cover<'a> {
    /// Creates the cover from its fields.
    pub fn new(
        core: Core<'a>,
        paths: Vec<Path>,
        sheets: Vec<usize>,
        patches: Vec<Patch<'a>>,
        up_to: Option<Mag>,
    ) -> Self {
        Self { core, paths, sheets, patches, up_to }
    }
}

/// A junction that may be the nearest.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Obstacle {
    /// The number of its patch.
    pub patch: usize,
    /// The kind of the branch's singularity there, if the point lies on its circle of convergence.
    pub kind: Singularity,
    /// A ball around its point, in the centre's plane.
    pub point: Ball,
    /// A ball around that point's distance from the centre.
    pub distance: Ball,
}

/// What a [`Cover`] proves. Only [`check_cover`] constructs one.
#[derive(Clone, Debug)]
pub struct Covered {
    limits: Vec<Obstacle>,
    pub(crate) sheets: Fibre,
}

impl Covered {
    /// The radius is the least distance of these junctions, and the branch is singular at no other
    /// point of its circle. There are none if the cover has an `up_to`, which the radius then
    /// exceeds.
    pub fn limits(&self) -> &[Obstacle] {
        &self.limits
    }

    /// Checks that these results concern different branches: their sheets must lie over one base
    /// point, and must all differ.
    pub fn check_different(all: &[Self]) -> Result<()> {
        check_disjoint(all.iter().map(|each| &each.sheets))
    }
}

/// Decides what a cover proves. The cost is about linear in its steps.
pub fn check_cover(cover: &Cover) -> Result<Covered> {
    let Core { plane, head, root, .. } = &cover.core;
    // An extent is the square of a distance, or zero within the core.
    let square = |z: &Gaussian| (z - &plane.origin).norm();
    let core = square(&head.start);
    let extent = |corners: &[Gaussian]| {
        Ok(corners.iter().map(square).filter(|own| *own > core).max().unwrap_or_default())
    };
    let tree = Tree::new(plane.surface(), (&head.start, root), &cover.paths, extent)?;
    let sheets = tree.fibre(&cover.sheets, head.cycle)?;
    let is_inside = cover.sheets.iter().all(|&path| tree.extents[path].is_zero());
    require(is_inside, Rejection::Strays("the core on its way to the base point"))?;

    let region = |patch| check_patch(&cover.core, &tree, patch);
    let regions: Vec<Region> = cover.patches.iter().map(region).collect::<Result<_>>()?;
    let core = plane.offset(&head.start).lower();
    let obstacle = |patch: usize| {
        let junction = cover.patches[patch].junction.as_ref()?;
        let distance = junction.offset().abs();
        Some(Obstacle { patch, kind: junction.kind(), point: junction.point(), distance })
    };
    let nearest = check_tiling(&regions, core, cover.up_to, &plane.budget)?;
    Ok(Covered { limits: nearest.into_iter().filter_map(obstacle).collect(), sheets })
}

/// Checks a patch, and returns the region that it clears.
fn check_patch(core: &Core, tree: &Tree<Rational>, patch: &Patch) -> Result<Region> {
    let Core { plane, head, .. } = core;
    let Fibre { z, roots } = tree.fibre(&patch.paths, head.cycle)?;
    let extent = patch.paths.iter().map(|&path| &tree.extents[path]).max();
    let beyond = extent.filter(|square| !square.is_zero()).map(|square| {
        let square = Gaussian::real(square);
        Ball::exact(&square, square.bits().max(plane.offset(&z).bits())).root(2)
    });
    // Returns a disc with an exact centre that lies within `radius` of the point.
    let disc_at = |z: &Gaussian, radius: Mag| {
        let offset = plane.offset(z);
        let inner = Some(radius.sub_down(offset.rad())).filter(|inner| !inner.is_zero());
        inner
            .map(|inner| offset.mid().widen(inner))
            .ok_or(Rejection::Witness("a patch has no area"))
    };
    let margins = patch.paths.iter().map(|&path| tree.proved_paths[path].margin);
    let Some(junction) = &patch.junction else {
        let disc = disc_at(&z, margins.min().unwrap_or(Mag::ZERO))?;
        return Ok(Region { disc, beyond, singular: None });
    };
    require(
        std::ptr::eq(junction.plane, *plane),
        Rejection::Malformed("a junction is on another curve"),
    )?;
    let middle = junction.site.z.to_gaussian();
    let radius = junction.bidisc.radius;
    let way_in = plane.offset(&z).farthest(&plane.offset(&middle));
    let is_placed = way_in <= radius && radius < plane.offset(&middle).lower();
    require(
        is_placed,
        Rejection::Witness("a junction's disc misses its patch, or holds the centre"),
    )?;
    let is_settled = roots.iter().any(|root| junction.holds(&root.value))
        && margins
            .zip(&roots)
            .all(|(margin, root)| junction.holds(&root.value) || way_in + radius <= margin);
    require(
        is_settled,
        Rejection::Witness("a sheet is neither a junction's nor holomorphic on its disc"),
    )?;
    Ok(Region { disc: disc_at(&middle, radius)?, beyond, singular: Some(junction.offset().abs()) })
}
