//! The permutations of the sheets, and the irreducible components.

use crate::choices;
use crate::context::Context;
use crate::select::{Choice, first_of_each};
use continuation::{Monodromy, evaluate};
use mpcore::{Centre, Error, Gaussian};
use roc_format::Result;
use roc_format::answer::MonodromyAnswer;

/// The number of paths to the base point that are tried. A path fails only if it meets a branch point.
const PATHS_TRIED: i32 = 7;

pub(crate) fn answer(context: &Context, digits: u32) -> Result<MonodromyAnswer> {
    let set = match context.centre() {
        Centre::Point(_) => context.singular_set()?,
        _ => &context.pipeline.singularities(context.curve(), &Centre::default())?,
    };
    let mut monodromy = context.pipeline.monodromy(set, digits)?;
    let omits_conjugates = choices::omits_conjugates(context);
    if omits_conjugates {
        let solutions = first_of_each(choices::sheets(context, &choices::labels(context)?)?);
        keep_components(context, &mut monodromy, &solutions)?;
        drop_other_sheets(&mut monodromy);
    }
    if choices::is_restricted(context) {
        let before = monodromy.components.len();
        keep_components(context, &mut monodromy, choices::chosen(context)?)?;
        if monodromy.components.len() < before || !omits_conjugates {
            context.note("only the component of the chosen branch is listed");
        }
    }
    let mut answer = MonodromyAnswer::of(&monodromy, digits);
    // The monodromy stage returns only what the checker has accepted.
    answer.certified = true;
    Ok(answer)
}

/// Keeps only the components on which these branches lie.
fn keep_components(
    context: &Context,
    monodromy: &mut Monodromy,
    branches: &[Choice],
) -> Result<()> {
    if monodromy.components.len() > 1 {
        let sheet = |choice: &Choice| sheet_of_branch(context, monodromy, choice.label.index);
        let sheets: Vec<usize> = branches.iter().map(sheet).collect::<Result<_>>()?;
        monodromy.components.retain(|each| sheets.iter().any(|sheet| each.sheets.contains(sheet)));
    }
    Ok(())
}

/// Removes the sheets that lie on none of the components, and the loops whose permutation then becomes trivial.
fn drop_other_sheets(Monodromy { components, sheets, loops, .. }: &mut Monodromy) {
    let mut kept: Vec<usize> = components.iter().flat_map(|each| each.sheets.clone()).collect();
    kept.sort_unstable();
    let renumbered = |sheet: usize| kept.partition_point(|&other| other < sheet);
    *sheets = kept.iter().map(|&sheet| sheets[sheet].clone()).collect();
    for sheet in components.iter_mut().flat_map(|each| &mut each.sheets) {
        *sheet = renumbered(*sheet);
    }
    for each in loops.iter_mut() {
        each.permutation = kept.iter().map(|&sheet| renumbered(each.permutation[sheet])).collect();
    }
    loops.retain(|each| !each.cycles().is_empty());
}

/// A sheet over the base point to which branch `index` continues. The path does not matter, because analytic
/// continuation never leaves the branch's component.
fn sheet_of_branch(context: &Context, monodromy: &Monodromy, index: usize) -> Result<usize> {
    let Monodromy { base, sheets, .. } = monodromy;
    let (set, basis) = (context.singular_set()?, context.basis()?);
    let digits = sheets.iter().map(|sheet| sheet.bits()).max().unwrap_or(0) / 3;
    let mut failure = Error::Inconsistent(
        "a branch did not arrive on exactly one sheet over the base point".into(),
    );
    for k in 1..=PATHS_TRIED {
        // The corner is in general position.
        let corner = &(base * &Gaussian::new((5, 7), (k, 11))) + &Gaussian::new((k, 13), (1, 17));
        match evaluate(set, basis, index, 0, &[corner, base.clone()], digits, context.budget()) {
            Ok(arrived) => {
                let met = (0..sheets.len()).filter(|&k| sheets[k].overlaps(&arrived.value));
                if let [only] = met.collect::<Vec<_>>()[..] {
                    return Ok(only);
                }
            }
            Err(error) => failure = error,
        }
    }
    Err(failure.into())
}
