//! The Newton polygons, and a record of how the radii were found.

use super::{Continuation, Diagnostics, Polygons};
use crate::Result;
use crate::inquiry::Inquiry;

impl Inquiry {
    /// How the radii were found. This takes the pipeline's log.
    pub fn diagnostics(&self) -> Result<Diagnostics> {
        let basis = self.basis()?;
        let (continuation, labels, work) = match self.local() {
            Some(local) => {
                let labels = local.branches.iter().map(|(label, _)| *label).collect();
                (None, labels, (local.bits, local.steps))
            }
            None => {
                let radii = self.radii()?;
                (Some(self.continuation()?), self.labels()?, (radii.bits, radii.steps))
            }
        };
        Ok(Diagnostics::new(basis, labels, continuation, work, self.pipeline().take_log()))
    }

    pub(super) fn continuation(&self) -> Result<Continuation> {
        Continuation::new(self.radii()?, self.singular_set()?, self.budget())
    }

    /// The Newton polygons of all branches.
    pub fn polygons(&self) -> Result<Polygons> {
        let choices = if self.has_chosen_branch() { self.choices()? } else { Vec::new() };
        let labels = self.labels()?;
        let mut polygons = Polygons::of(self.basis()?);
        polygons.chosen = if let [only] = choices[..] { Some(only.label) } else { None };
        polygons.labels = labels;
        Ok(polygons)
    }
}
