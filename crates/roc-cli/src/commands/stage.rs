//! `roc stage`: runs one stage, reading and writing artifact files.

use super::show::deliver;
use crate::args::{Global, MORE_DIGITS, Method, Output, Stage};
use crate::reply::{Reply, UNDECIDED};
use branch_ode::{Integrator, Prover, Tracker};
use roc_pipeline::supplied::{self, File};
use roc_pipeline::{Failure, Pipeline, Result};
use std::path::Path;

pub(super) fn run(stage: &Stage, global: &Global) -> Result<Reply> {
    let digits = global.digits_or(MORE_DIGITS);
    if let Stage::Continuation { method: Method::Local, .. }
    | Stage::BranchOde { method: Method::Local, .. } = stage
    {
        return Err(Failure::Input("--method local is no stage; `roc radius` takes it".into()));
    }
    let method =
        if let Stage::Continuation { method, .. } = stage { *method } else { Method::Certified };
    let pipeline = global.pipeline(method);
    match stage {
        Stage::Elimination { curve, output } => {
            deliver(curve.open(pipeline)?.elimination(), output, global, "")
        }
        Stage::Singularities { curve, output } => {
            deliver(curve.open(pipeline)?.singular_set()?, output, global, "")
        }
        Stage::NewtonPolygon { curve, output } => {
            deliver(curve.open(pipeline)?.basis()?, output, global, "")
        }
        Stage::Series { basis: path, terms, output } => {
            let basis = supplied::basis(path, None, pipeline.budget())?;
            let all = Vec::from_iter(0..basis.branches().len());
            let expansion = pipeline.series(&basis, &all, &terms.options(digits));
            deliver(&expansion?, output, global, "")
        }
        Stage::BranchOde { path, method, output } => {
            let tracker: &dyn Tracker =
                if *method == Method::Paper { &Integrator::default() } else { &Prover };
            let transport = pipeline.transport(&File::read(path)?.decode()?, tracker, digits)?;
            deliver(&transport, output, global, "")
        }
        Stage::Continuation { singularities, basis, output, .. } => {
            continuation(&pipeline, singularities, basis, output, global)
        }
    }
}

fn continuation(
    pipeline: &Pipeline,
    points: &Path,
    branches: &Path,
    output: &Output,
    global: &Global,
) -> Result<Reply> {
    let set = supplied::singular_set(points, None, pipeline.budget())?;
    let basis = supplied::basis(branches, Some((set.curve(), set.centre())), pipeline.budget())?;
    let rough = pipeline.sweep(&set, &basis)?;
    let radii = pipeline.refine(&rough, &set, global.digits_or(MORE_DIGITS))?;
    let reason = "undecided: the artifact gives only a lower bound for some radii";
    let undecided = (!radii.is_complete()).then(|| reason.into());
    Ok(deliver(&radii, output, global, "")?.falling_short(UNDECIDED, undecided))
}
