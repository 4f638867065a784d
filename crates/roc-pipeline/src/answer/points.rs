//! The singular points.

use super::{PointsAnswer, Position};
use crate::Result;
use crate::inquiry::Inquiry;
use mpcore::Centre;

impl Inquiry {
    /// The singular points, to `digits`. If a branch is chosen, each says whether it stops that one.
    pub fn singularities(&self, digits: u32) -> Result<PointsAnswer> {
        let set = self.singular_set()?;
        let chosen = self.has_chosen_branch().then(|| self.decided_choices()).transpose()?;
        let mut answer = PointsAnswer::of(set, digits, self.budget())?;
        if *self.centre() != Centre::default() {
            let selectors = self.selectors(set, set.points().len())?;
            answer.points.iter_mut().zip(selectors).for_each(|(point, at)| point.at = at);
            answer.option = self.option("at");
        }
        if let Some(chosen) = chosen {
            answer.mark_stops(chosen.into_iter().map(|(_, branch)| branch));
        }
        Ok(answer)
    }

    /// Where the singular points lie around the centre, in their order. None is refined for it.
    pub fn positions(&self) -> Result<Vec<Position>> {
        Position::all(self.singular_set()?, self.budget())
    }
}
