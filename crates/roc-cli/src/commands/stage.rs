//! `roc stage`: runs one stage, reading and writing artifact files.

use super::show::deliver;
use crate::args::{Global, MORE_DIGITS, Output, Stage};
use crate::reply::{Reply, UNDECIDED};
use branch_ode::{Integrator, Prover, Tracker};
use roc_pipeline::recurrence::Equations;
use roc_pipeline::supplied::{self, File};
use roc_pipeline::{Failure, Method, Result};

pub(super) fn run(stage: &Stage, output: &Output, global: &Global) -> Result<Reply> {
    let method = match stage {
        Stage::Continuation { method, .. } | Stage::BranchOde { method, .. } => *method,
        _ => Method::Certified,
    };
    if method == Method::Local {
        return Err(Failure::Input(
            "--method local has no stage of its own; `roc radius` takes it".into(),
        ));
    }
    let request = global.request(method);
    let (pipeline, digits) = (request.pipeline(global.stages()), global.digits_or(MORE_DIGITS));
    let budget = pipeline.budget();
    match stage {
        Stage::Elimination(curve) => {
            deliver(curve.open(request, global)?.elimination(), output, global, "")
        }
        Stage::Singularities(curve) => {
            deliver(curve.open(request, global)?.singular_set()?, output, global, "")
        }
        Stage::NewtonPolygon(curve) => {
            deliver(curve.open(request, global)?.basis()?, output, global, "")
        }
        Stage::Series { basis, terms } => {
            let basis = supplied::basis(basis, None, budget)?;
            let all = Vec::from_iter(0..basis.branches().len());
            deliver(&pipeline.series(&basis, &all, &terms.options(digits))?, output, global, "")
        }
        Stage::Equations { basis, index } => {
            let basis = supplied::basis(basis, None, budget)?;
            let factor = Equations::own_factor(&basis, *index, budget)?;
            deliver(&pipeline.equations(&factor)?, output, global, "")
        }
        Stage::BranchOde { path, .. } => {
            let tracker: &dyn Tracker =
                if method == Method::Paper { &Integrator::default() } else { &Prover };
            let transport = pipeline.transport(&File::read(path)?.decode()?, tracker, digits)?;
            deliver(&transport, output, global, "")
        }
        Stage::Continuation { singularities, basis, .. } => {
            let set = supplied::singular_set(singularities, None, budget)?;
            let basis = supplied::basis(basis, Some((set.curve(), set.centre())), budget)?;
            let radii = pipeline.refined_sweep(&set, &basis, digits)?;
            let reason = "undecided: the artifact gives only a lower bound for some radii";
            let undecided = (!radii.is_complete()).then(|| reason.into());
            Ok(deliver(&radii, output, global, "")?.falling_short(UNDECIDED, undecided))
        }
    }
}
