//! Analytic continuation to another centre, for a problem that specifies its branch at 0, such as a reversion.

use crate::pipeline::Pipeline;
use crate::tuning::CONTINUATION_DIGITS;
use continuation::{evaluate, path_to_centre};
use elimination::{Elimination, Sheets};
use mpcore::{Cause, Centre, Error, Result, bits_for};

const WHAT: &str = "which branch the function continues to";

/// The selected sheets of `at_origin`, continued along the straight line to `centre`.
pub(crate) fn continued(
    pipeline: &Pipeline,
    at_origin: Elimination,
    centre: &Centre,
) -> Result<Elimination> {
    let budget = pipeline.budget();
    let mut there = at_origin.clone();
    there.centre = centre.clone();
    if at_origin.meant.is_none() {
        return Ok(there);
    }
    there.notes.push(
        "the problem singles out its branch at 0, so that was continued straight from there".into(),
    );
    let set = pipeline.singularities(&at_origin.curve, &at_origin.centre)?;
    let basis = pipeline.basis(&at_origin.curve, &at_origin.centre)?;
    let sheets = at_origin.sheets_in(&basis, budget)?;
    let local = pipeline.basis(&there.curve, centre)?;
    if !local.is_proved() {
        return Err(Error::Undecided(WHAT.into(), Cause::Precision));
    }
    let point = Sheets::point_for(&local, budget)?;
    let path = path_to_centre(centre, &point, &set, budget)?;
    budget.climb(bits_for(CONTINUATION_DIGITS), WHAT, |bits| {
        let value = |&(index, turns): &(usize, i64)| {
            Ok(evaluate(&set, &basis, index, turns, &path, bits / 3, budget)?.value)
        };
        let values = sheets.iter().map(value).collect::<Result<_>>()?;
        there.meant = Some(Sheets::new(point.clone(), values));
        match there.sheets_in(&local, budget) {
            Err(Error::Invalid(_)) => Ok(None),
            outcome => outcome.map(|_| Some(there.clone())),
        }
    })
}
