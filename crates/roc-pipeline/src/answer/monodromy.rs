//! The permutations of the sheets, and the components.

use super::MonodromyAnswer;
use crate::Result;
use crate::inquiry::Inquiry;
use crate::select::Choice;
use continuation::{Monodromy, evaluate};
use mpcore::{Centre, Error, Gaussian};

/// How many paths to the base point are tried. Each fails only if it runs into a branch point.
const PATHS_TRIED: i32 = 7;

/// Drops the sheets that are on none of the components, and the loops that then move none.
fn without_other_sheets(monodromy: &mut Monodromy) {
    let mut kept: Vec<usize> =
        monodromy.components.iter().flat_map(|own| own.sheets.clone()).collect();
    kept.sort_unstable();
    let renumbered = |sheet: usize| kept.partition_point(|&other| other < sheet);
    monodromy.sheets = kept.iter().map(|&sheet| monodromy.sheets[sheet].clone()).collect();
    monodromy
        .components
        .iter_mut()
        .flat_map(|own| &mut own.sheets)
        .for_each(|own| *own = renumbered(*own));
    for each in &mut monodromy.loops {
        each.permutation = kept.iter().map(|&sheet| renumbered(each.permutation[sheet])).collect();
    }
    monodromy.loops.retain(|each| !each.cycles().is_empty());
}

impl Inquiry {
    /// The permutations of the sheets and the genus of each component, with points to `digits`.
    pub fn monodromy(&self, digits: u32) -> Result<MonodromyAnswer> {
        let pipeline = self.pipeline();
        let mut monodromy = match self.centre() {
            Centre::Point(_) => pipeline.monodromy(self.singular_set()?, digits)?,
            _ => pipeline
                .monodromy(&pipeline.singularities(self.curve(), &Centre::default())?, digits)?,
        };
        if self.leaves_out_conjugates() {
            let mut meant = self.sheets()?;
            meant.dedup_by_key(|sheet| sheet.label);
            self.keep_components(&mut monodromy, &meant)?;
            without_other_sheets(&mut monodromy);
        }
        if self.has_chosen_branch() {
            let before = monodromy.components.len();
            self.keep_components(&mut monodromy, &self.choices()?)?;
            if monodromy.components.len() < before || !self.leaves_out_conjugates() {
                self.note("only the component of the chosen branch is listed");
            }
        }
        let mut answer = MonodromyAnswer::of(&monodromy, digits);
        answer.certified = true;
        Ok(answer)
    }

    /// Keeps the components that these branches lie on.
    fn keep_components(&self, monodromy: &mut Monodromy, branches: &[Choice]) -> Result<()> {
        if monodromy.components.len() > 1 {
            let sheet = |choice: &Choice| self.sheet_of_branch(monodromy, choice.label.index);
            let sheets: Vec<usize> = branches.iter().map(sheet).collect::<Result<_>>()?;
            monodromy
                .components
                .retain(|own| sheets.iter().any(|sheet| own.sheets.contains(sheet)));
        }
        Ok(())
    }

    /// A sheet over the base point that continues the branch of this index. Any path will do, since none
    /// leaves the branch's component.
    fn sheet_of_branch(&self, monodromy: &Monodromy, index: usize) -> Result<usize> {
        let Monodromy { base, sheets, .. } = monodromy;
        let digits = sheets.iter().map(|sheet| sheet.bits()).max().unwrap_or(0) / 3;
        let mut refusal =
            Error::Inconsistent("a branch did not arrive on one sheet over the base point".into());
        for k in 1..=PATHS_TRIED {
            // A corner in no special position.
            let corner =
                &(base * &Gaussian::new((5, 7), (k, 11))) + &Gaussian::new((k, 13), (1, 17));
            let path = [corner, base.clone()];
            match evaluate(
                self.singular_set()?,
                self.basis()?,
                index,
                0,
                &path,
                digits,
                self.budget(),
            ) {
                Ok(arrived) => {
                    let met = (0..sheets.len()).filter(|&k| sheets[k].overlaps(&arrived.value));
                    if let [only] = met.collect::<Vec<_>>()[..] {
                        return Ok(only);
                    }
                }
                Err(error) => refusal = error,
            }
        }
        Err(refusal.into())
    }
}
