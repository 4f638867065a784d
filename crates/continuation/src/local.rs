//! Which Puiseux series at a singular point a sheet arrives on.

use crate::anchors::{anchor, within_reach};
use branch_ode::Step;
use certificate::{Anchor, Locus, Place};
use mpcore::{Ball, Budget, Centre, Error, Gaussian, Mag, Result, refine_root};
use newton_polygon::{Basis, expand};

/// Tuning only: a path has to end in a ball under `2^-SHARP_BITS` of the error of the anchor that it arrives on.
const SHARP_BITS: i64 = 5;
/// Tuning only: the first precision of a step that narrows that ball.
const FIRST_BITS: u32 = 128;

/// The end of a path on a local series.
pub(crate) struct Arrival<'a> {
    /// The index of the branch that the sheet seems to be on.
    pub index: usize,
    pub anchor: Anchor<'a>,
    /// A last step of no length, if the path ends in a ball too wide for the anchor. Steps keep a sheet only
    /// apart from the others, so far from them, as at a pole of high order, they may lose all its digits.
    pub narrowing: Option<Step>,
}

/// The basis at a singular point, with all its sheets at one point near it.
pub(crate) struct Local<'a> {
    locus: &'a Locus,
    place: Place,
    pub basis: Basis,
    /// The point, on the way from the approach point to the singular point.
    pub z: Gaussian,
    sheets: Vec<LocalSheet>,
}

/// One sheet of a branch of the local basis.
struct LocalSheet {
    /// The branch's index.
    index: usize,
    /// The turns of its local variable.
    turns: i64,
    value: Ball,
}

impl<'a> Local<'a> {
    /// At `centre`, which is the point of this number in `locus`.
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

    /// How a path with this margin arrives, if it ends in the ball `sheet` over `z`.
    pub fn arrival(&self, sheet: &Ball, margin: Mag, budget: &Budget) -> Result<Arrival<'a>> {
        let nearest = self.sheets.iter().min_by_key(|own| own.value.mid().farthest(&sheet.mid()));
        let &LocalSheet { index, turns, ref value } =
            nearest.ok_or_else(|| Error::Inconsistent("a local basis has no branch".into()))?;
        let anchor = anchor(self.locus, self.place, &self.basis, index, &self.z, turns, budget)?;
        let widest = anchor.head().error.shift(-SHARP_BITS);
        let narrowing = (sheet.rad() > widest).then(|| self.narrow(value, widest, margin, budget));
        Ok(Arrival { index, anchor, narrowing: narrowing.transpose()? })
    }

    /// A step of no length on the root in `sheet`, whose end has a radius of at most `widest`.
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
