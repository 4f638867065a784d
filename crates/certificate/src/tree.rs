//! A tree of paths from one root of the curve, each proved to continue its parent.

use crate::proved_path::{ProvedPath, Root, check_distinct};
use crate::rejection::require;
use crate::tuning::PATHS_PER_TASK;
use crate::{Rejection, Result};
use branch_ode::{Step, Surface};
use mpcore::Gaussian;
use rayon::prelude::*;

/// One sheet's steps along a polyline.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Path {
    /// The earlier path that it continues; `None` if it starts at the anchor.
    pub after: Option<usize>,
    /// The steps.
    pub steps: Vec<Step>,
}

impl Path {
    /// Creates the path from its fields.
    pub fn new(after: Option<usize>, steps: Vec<Step>) -> Self {
        Self { after, steps }
    }
}

/// The paths of an argument. `E` measures their greatest distance from the centre.
pub(crate) struct Tree<'a, E> {
    pub paths: &'a [Path],
    pub proved_paths: Vec<ProvedPath>,
    /// For each path, the greatest extent among it and its ancestors.
    pub extents: Vec<E>,
}

impl<'a, E: Clone + Ord + Send> Tree<'a, E> {
    /// Checks a tree of paths that starts on `root` over `start`. The cost is linear in the number
    /// of steps.
    pub fn new(
        surface: &Surface,
        (start, root): (&Gaussian, &Root),
        paths: &'a [Path],
        extent: impl Fn(&[Gaussian]) -> Result<E> + Sync,
    ) -> Result<Self> {
        let join = |path: &Path| {
            let proved_path = ProvedPath::new(surface, &path.steps)?;
            let extent = extent(&proved_path.corners)?;
            Ok((proved_path, extent))
        };
        let joined: Vec<Result<_>> =
            paths.par_iter().with_min_len(PATHS_PER_TASK).map(join).collect();
        let mut tree = Self { paths, proved_paths: Vec::new(), extents: Vec::new() };
        for (path, joined) in paths.iter().zip(joined) {
            let (proved_path, mut extent) = joined?;
            if let Some(after) = path.after {
                let before = tree.proved_path(after)?;
                proved_path.check_start(before.to(), &before.end)?;
                extent = extent.max(tree.extents[after].clone());
            } else {
                proved_path.check_start(start, root)?;
            }
            tree.proved_paths.push(proved_path);
            tree.extents.push(extent);
        }
        Ok(tree)
    }

    pub fn proved_path(&self, path: usize) -> Result<&ProvedPath> {
        self.proved_paths.get(path).ok_or(Rejection::Malformed("there is no such path"))
    }

    /// The path and its ancestors, back to the anchor.
    pub fn way_to(&self, path: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(path, |&path| self.paths[path].after)
    }

    /// The ends of these paths, which must be all the sheets of a cycle over one point.
    pub fn fibre(&self, paths: &[usize], cycle: u32) -> Result<Fibre> {
        let end = |&path: &usize| self.proved_path(path).map(|path| (path.to(), &path.end));
        let ends: Vec<_> = paths.iter().map(end).collect::<Result<_>>()?;
        check_all_sheets(&ends, cycle)?;
        let roots = ends.iter().map(|&(_, root)| root.clone()).collect();
        Ok(Fibre { z: ends[0].0.clone(), roots })
    }
}

/// Requires `cycle` different roots over one point, and at least one.
pub(crate) fn check_all_sheets(roots: &[(&Gaussian, &Root)], cycle: u32) -> Result<()> {
    require(roots.len() == cycle as usize && cycle > 0, Rejection::SkippedSheet)?;
    check_distinct(roots)
}

/// The sheets of one branch over one point.
#[derive(Clone, Debug)]
pub(crate) struct Fibre {
    pub z: Gaussian,
    pub roots: Vec<Root>,
}

/// Requires that all the sheets lie over one point, and that they all differ.
pub(crate) fn check_disjoint<'a>(fibres: impl Iterator<Item = &'a Fibre>) -> Result<()> {
    let sheets = fibres.flat_map(|each| each.roots.iter().map(|root| (&each.z, root)));
    check_distinct(&sheets.collect::<Vec<_>>())
}
