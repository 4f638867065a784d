//! What the coefficients alone say of each radius.

use super::CheckAnswer;
use crate::Result;
use crate::inquiry::Inquiry;
use continuation::Label;
use rayon::prelude::*;

impl Inquiry {
    /// Tests each chosen branch against its computed ring, or against `ring`, with up to `max_terms`.
    pub fn check(&self, ring: Option<usize>, max_terms: usize) -> Result<CheckAnswer> {
        let claims: Vec<(Label, Option<usize>)> = match ring {
            Some(_) => self.choices()?.iter().map(|choice| (choice.label, ring)).collect(),
            None => (self.decided_choices()?.iter())
                .map(|(choice, branch)| {
                    (choice.label, branch.radius.circle().map(|circle| circle.ring))
                })
                .collect(),
        };
        let set = self.singular_set()?;
        let basis = self.basis()?;
        let test = |&(label, ring): &(Label, Option<usize>)| {
            let check = self.pipeline().check(set, basis, label.index, ring, max_terms)?;
            Ok((label, ring, check))
        };
        let branches =
            self.blaming_input(claims.par_iter().map(test).collect::<mpcore::Result<_>>())?;
        Ok(CheckAnswer::new(branches, set.rings().first().map(|ring| ring.distance.upper())))
    }
}
