//! Identifies the Puiseux series at a singular point on which a continued sheet arrives.

use crate::paths::anchors::{anchor, within_reach};
use crate::tuning::{FIRST_BITS, paths::*};
use branch_ode::Step;
use certificate::{Anchor, Locus, Place};
use mpcore::{Ball, Budget, Centre, Error, Gaussian, Mag, Result, refine_root};
use newton_polygon::{Basis, expand};

/// The end of a path on a local series.
pub(crate) struct Arrival<'a> {
    /// The index of the local branch on which the sheet appears to lie.
    pub index: usize,
    pub anchor: Anchor<'a>,
    /// A final step of length zero, if the path ends in a ball that is too wide for the anchor.
    /// Steps only keep a sheet separated from the others. Far from them, as near a pole of high
    /// order, its enclosure may therefore lose all its digits.
    pub narrowing: Option<Step>,
}

/// The basis at a singular point, with all its sheets at one point near it.
pub(crate) struct LocalBasis<'a> {
    locus: &'a Locus,
    place: Place,
    pub basis: Basis,
    /// That point, which lies between the approach point and the singular point.
    pub z: Gaussian,
    sheets: Vec<LocalSheet>,
}

/// One sheet of a branch of the local basis.
struct LocalSheet {
    /// The branch's index.
    index: usize,
    /// The number of turns of the local variable that lead to this sheet.
    turns: i64,
    value: Ball,
}

impl<'a> LocalBasis<'a> {
    /// Expands the curve at `centre`, which is the point with this number in `locus`.
    pub fn new(
        locus: &'a Locus,
        number: usize,
        centre: &Centre,
        approach: &Gaussian,
        budget: &Budget,
    ) -> Result<Self> {
        let basis = expand(locus.surface().curve(), centre, budget)?;
        let z = within_reach(&basis, &Vec::from_iter(0..basis.branches().len()), approach, budget)?;
        let mut sheets = Vec::new();
        for (index, branch) in basis.branches().iter().enumerate() {
            for turns in 0..branch.cycle.into() {
                sheets.push(LocalSheet {
                    index,
                    turns,
                    value: basis.sheet_at(index, &z, turns, budget)?,
                });
            }
        }
        Ok(Self { locus, place: Place::Point(number), basis, z, sheets })
    }

    /// The arrival of a path with this margin that ends over `z` in the ball `sheet`.
    pub fn arrival(&self, sheet: &Ball, margin: Mag, budget: &Budget) -> Result<Arrival<'a>> {
        let nearest = self.sheets.iter().min_by_key(|own| own.value.mid().farthest(&sheet.mid()));
        let &LocalSheet { index, turns, ref value } =
            nearest.ok_or_else(|| Error::Inconsistent("a local basis has no branch".into()))?;
        let anchor = anchor(self.locus, self.place, &self.basis, index, &self.z, turns, budget)?;
        let widest = anchor.head().error.shift(-SHARP_BITS);
        let narrowing = (sheet.rad() > widest).then(|| self.narrow(value, widest, margin, budget));
        Ok(Arrival { index, anchor, narrowing: narrowing.transpose()? })
    }

    /// A step of length zero on the root in `sheet`, which ends in a ball of radius at most
    /// `widest`.
    fn narrow(&self, sheet: &Ball, widest: Mag, margin: Mag, budget: &Budget) -> Result<Step> {
        let surface = self.locus.surface();
        let leg = surface.leg(&self.z, &self.z, margin);
        budget.climb(FIRST_BITS, "which series a sheet arrives on", |bits| {
            let near = refine_root(&surface.curve().at(&Ball::exact(&self.z, bits)), sheet);
            let step = Step::prove(surface, &leg, 0.into()..1.into(), &near, 1, bits, budget);
            Ok(step.filter(|step| step.end().rad() <= widest))
        })
    }
}
