//! The route by which an inquiry finds its radii. It is chosen before any work is done.

use crate::pipeline::Pipeline;
use crate::supplied::Files;
use crate::tuning::{LONG_RESULTANT, PROHIBITIVE_RESULTANT};
use mpcore::Curve;
use std::path::PathBuf;

/// Where the radii come from.
pub(crate) enum Route {
    /// The built-in sweep over all singular points. It follows only the chosen branches.
    Sweep,
    /// The local method, with the built-in sweep as a fallback and for the questions that need all singular points.
    LocalFirst,
    /// The pipeline's own sweeper, such as the paper's, which follows every branch.
    Sweeper,
    /// A file of radii.
    File(PathBuf),
}

impl Route {
    /// Unless it is requested, the local method is tried only for a single branch of an expensive curve.
    pub fn choose(pipeline: &Pipeline, files: &Files, is_one_branch: bool, cost: Cost) -> Self {
        let has_own_points = pipeline.has_own_locator() || files.singularities.is_some();
        let favours_local = pipeline.prefers_local_method() || is_one_branch && cost >= Cost::Long;
        match &files.radii {
            Some(path) => Self::File(path.clone()),
            None if !pipeline.has_built_in_sweeper() => Self::Sweeper,
            None if favours_local && !has_own_points => Self::LocalFirst,
            None => Self::Sweep,
        }
    }
}

/// Roughly how long it takes to find all singular points of a curve.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cost {
    Short,
    Long,
    /// Longer than the default timeout, or the resultant exceeds the size limits.
    Prohibitive,
}

impl Cost {
    /// The estimate depends only on the curve, so the route does not depend on the machine.
    pub fn of(curve: &Curve) -> Self {
        match curve.resultant_work() {
            ..LONG_RESULTANT => Self::Short,
            ..PROHIBITIVE_RESULTANT => Self::Long,
            _ => Self::Prohibitive,
        }
    }
}
