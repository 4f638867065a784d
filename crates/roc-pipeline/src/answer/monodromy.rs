//! The permutations of the sheets, and the components.

use super::numbers::{Enclosure, or_infinite};
use crate::failure::Result;
use crate::inquiry::Inquiry;
use crate::select::Choice;
use continuation::{Component, Loop, Monodromy, evaluate};
use mpcore::{Centre, Error, Gaussian};
use serde::Serialize;

/// How many paths to the base point are tried. Each fails only if it runs into a branch point.
const PATHS_TRIED: i32 = 7;

/// The monodromy of a curve over the z plane. Sheets count from 1.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MonodromyAnswer {
    /// Whether all of it is proved.
    pub certified: bool,
    /// The irreducible components over the complex numbers, or that of the chosen branch.
    pub components: Vec<ComponentAnswer>,
    /// The point at which every loop starts and ends.
    pub base_point: Gaussian,
    /// The sheets there, by real part and then by imaginary part.
    pub sheets: Vec<Enclosure>,
    /// The loops that move a sheet. One after the other, in this order, they move none.
    pub permutations: Vec<Permutation>,
}

/// One irreducible component.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ComponentAnswer {
    /// Its degree in w.
    pub degree: usize,
    /// Its geometric genus.
    pub genus: usize,
    /// Its sheets.
    pub sheets: Vec<usize>,
}

/// What a loop, anticlockwise, around one branch point does to the sheets.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Permutation {
    /// The point; `None` for infinity.
    #[serde(serialize_with = "or_infinite")]
    pub point: Option<Enclosure>,
    /// What each sheet comes back as.
    pub permutation: Vec<usize>,
    /// Its cycles of more than one sheet.
    pub cycles: Vec<Vec<usize>>,
}

fn from_one(sheets: &[usize]) -> Vec<usize> {
    sheets.iter().map(|sheet| sheet.saturating_add(1)).collect()
}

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

impl MonodromyAnswer {
    /// A [`Monodromy`] artifact, shown to `digits` and not verified.
    pub fn of(monodromy: &Monodromy, digits: u32) -> Self {
        let component = |each: &Component| ComponentAnswer {
            degree: each.sheets.len(),
            genus: each.genus,
            sheets: from_one(&each.sheets),
        };
        let permutation = |each: &Loop| Permutation {
            point: each.point.as_ref().map(|point| Enclosure::new(point, digits)),
            permutation: from_one(&each.permutation),
            cycles: each.cycles().iter().map(|cycle| from_one(cycle)).collect(),
        };
        Self {
            certified: false,
            components: monodromy.components.iter().map(component).collect(),
            base_point: monodromy.base.clone(),
            sheets: monodromy.sheets.iter().map(|sheet| Enclosure::new(sheet, digits)).collect(),
            permutations: monodromy.loops.iter().map(permutation).collect(),
        }
    }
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
        Ok(MonodromyAnswer { certified: true, ..MonodromyAnswer::of(&monodromy, digits) })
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
