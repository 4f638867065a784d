//! Where the ways to the base point start, in the plane of `z` or of a power of it.

use crate::anchors::{head, within_reach};
use crate::route::Frame;
use certificate::Head;
use mpcore::{Ball, Budget, Gaussian, Result};
use newton_polygon::Basis;

/// The branches of a basis as functions of `z^power`, and a base point.
///
/// With a `power` above 1 the centre is 0, and a branch `W(t)` is given as the `V` with `W(t) = V(t^power)`.
/// So `power` has to divide every exponent of its head, and to be prime to its cycle.
#[derive(Clone, Copy)]
pub(crate) struct Starts<'a> {
    pub basis: &'a Basis,
    /// The exact stand-in for the centre. It has to be far nearer to it than `base` is.
    pub centre: &'a Gaussian,
    /// In the plane of `z`.
    base: &'a Gaussian,
    pub power: u32,
}

impl<'a> Starts<'a> {
    pub fn new(basis: &'a Basis, frame: &'a Frame, base: &'a Gaussian) -> Self {
        Self { basis, centre: &frame.centre, base, power: 1 }
    }

    pub fn in_power(self, power: u32) -> Self {
        Self { power, ..self }
    }

    pub fn base(&self) -> Gaussian {
        self.base.pow(self.power)
    }

    /// Where a branch's way starts, and its first sheet there.
    pub fn sheet(&self, index: usize, budget: &Budget) -> Result<(Gaussian, Ball)> {
        let start = within_reach(self.basis, &[index], self.base, budget)?;
        Ok((start.pow(self.power), self.basis.sheet_at(index, &start, 0, budget)?))
    }

    /// The claim that ties that sheet to the branch's first terms. It says the same in either plane.
    pub fn head(&self, index: usize, budget: &Budget) -> Result<Head> {
        let start = within_reach(self.basis, &[index], self.base, budget)?;
        let mut head = head(self.basis, index, &start, 0, budget)?;
        if self.power > 1 {
            let power = i64::from(self.power);
            head.terms.iter_mut().for_each(|(exponent, _)| *exponent /= power);
            head.start = start.pow(self.power);
            head.t = head.t.pow(power).mid();
        }
        Ok(head)
    }
}
