//! The value of one sheet of a branch, identified by the branch's singular part.

use crate::basis::Basis;
use crate::branch::{Branch, Term, conjugate_head, rotate};
use crate::tuning;
use mpcore::{Ball, Budget, Error, Gaussian, Mag, Result, refine_root};

const WHICH_SHEET: &str = "which sheet a series belongs to";
/// An enclosure is accurate enough if its radius is less than `2^-ACCURACY_BITS` times the
/// remainder bound. The proof of `sheet_at` needs this to be positive, and `head_at` promises a
/// thousandth.
const ACCURACY_BITS: i64 = 10;

impl Basis {
    /// The value of branch `index` at `t = exp(2*pi*I*turns/cycle) * (z - centre)^(1/cycle)`, as a
    /// small enclosure of exactly one root of `f(z, .)`.
    ///
    /// The `cycle`-th root is the principal one. `z` lies in the centre's plane, and must satisfy
    /// `0 < |t| <= reach`.
    pub fn sheet_at(
        &self,
        index: usize,
        z: &Gaussian,
        turns: i64,
        budget: &Budget,
    ) -> Result<Ball> {
        let branch = self.branch(index)?;
        let plane = self.centre.plane(&self.curve);
        let head = self.head_at(index, z, budget)?;
        budget.climb(self.bits, WHICH_SHEET, |bits| {
            let t = local_root(branch, &self.centre.offset(z, bits, budget)?)?;
            let t = rotate(&t, turns, branch.cycle);
            let mut centre = Ball::zero(bits);
            head.iter()
                .for_each(|term| centre.add_product(&term.coefficient, &t.pow(term.exponent)));
            // Any root in this disc is within the remainder bound of the true head, so it is the
            // branch's value.
            let disc = centre.mid().widen(branch.error_at(&t).sub_down(centre.rad()));
            let sheet = refine_root(&plane.at(&Ball::exact(z, bits)), &disc);
            let is_accurate = sheet.rad() < disc.rad().shift(-ACCURACY_BITS);
            Ok(is_accurate.then(|| sheet.widen(disc.rad().shift(-tuning::SHEET_PADDING_BITS))))
        })
    }

    /// The head of branch `index`, so accurate that at `z` the radii of its terms add up to less
    /// than a thousandth of the remainder bound (see [`Branch::spread`]). `z` must satisfy the
    /// conditions of [`sheet_at`](Self::sheet_at).
    pub fn head_at(&self, index: usize, z: &Gaussian, budget: &Budget) -> Result<Vec<Term>> {
        let branch = self.branch(index)?;
        let t = local_root(branch, &self.centre.offset(z, tuning::MODULUS_BITS, budget)?)?;
        let is_accurate = |head: &Vec<Term>| {
            let error = |term: &Term| term.coefficient.rad() * t.pow(term.exponent).upper();
            head.iter().map(error).sum::<Mag>() < branch.error_at(&t).shift(-ACCURACY_BITS)
        };
        if is_accurate(&branch.head) {
            return Ok(branch.head.clone());
        }
        budget.climb(budget.raise(self.bits, WHICH_SHEET)?, WHICH_SHEET, |bits| {
            let Some(leaves) = self.leaves_at(&[branch], bits, budget)? else { return Ok(None) };
            let (leaf, k) = branch.find_in(&leaves)?;
            Ok(Some(conjugate_head(leaf, k)).filter(is_accurate))
        })
    }
}

/// The principal value of `t` at this offset from the centre. It is an error unless `t` is non-zero
/// and within the branch's radius of validity.
fn local_root(branch: &Branch, offset: &Ball) -> Result<Ball> {
    let why = "a point lies outside the radius of validity of a branch's first terms";
    let is_valid = |t: &Ball| t.upper() <= branch.reach && !t.is_zero();
    Some(offset.root(branch.cycle)).filter(is_valid).ok_or_else(|| Error::Invalid(why.into()))
}
