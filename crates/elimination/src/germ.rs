//! The sheets of a curve just to the right of the centre, and their principal roots.

use crate::polynomial::{Polynomial, checked_product};
use crate::tower::Y;
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Cause, Centre, Curve, Error, Gaussian, Mag, Poly, Result, refine_root};
use newton_polygon::{Basis, Branch, expand};
use std::cmp::Ordering;

/// At an irrational centre, a test point deviates from the horizontal line by less than
/// `2^-OFF_LINE_BITS` times its distance from the centre. The proof needs only that the point lies
/// to the right of the centre.
const OFF_LINE_BITS: i64 = 32;

/// An exact point about `fraction * 2^exponent` to the right of the centre, in the centre's plane.
pub(crate) fn right_of(
    centre: &Centre,
    exponent: i64,
    fraction: Rational,
    budget: &Budget,
) -> Result<Gaussian> {
    let start = centre.stand_in(Mag::pow2(exponent - OFF_LINE_BITS), budget)?.0;
    let exponent = i32::try_from(exponent)
        .map_err(|_| Error::Undecided("a point near the centre".into(), Cause::Precision))?;
    Ok(&start + &Gaussian::real(fraction << exponent))
}

/// Why an attempt at one test point and precision gave no answer.
pub(crate) enum Inconclusive {
    /// More precision is needed.
    Precision,
    /// The test point must be within this distance of the centre.
    TooFar(Mag),
    Failed(Error),
}

impl From<Error> for Inconclusive {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(crate) type Attempt<T> = std::result::Result<T, Inconclusive>;

/// The value of one sheet at a point. The sheet is identified as in [`Basis::sheet_at`].
pub(crate) struct Sheet {
    pub index: usize,
    pub turns: i64,
    pub value: Ball,
}

/// Every sheet of a basis at a point near its centre, in increasing order of branch and turns.
pub(crate) fn sheets_at(
    basis: &Basis,
    point: &Gaussian,
    bits: u32,
    budget: &Budget,
) -> Result<Vec<Sheet>> {
    let fibre = basis.centre().plane(basis.curve()).at(&Ball::exact(point, bits));
    let mut sheets = Vec::new();
    for (index, branch) in basis.branches().iter().enumerate() {
        for turns in 0..branch.cycle.into() {
            let rough = basis.sheet_at(index, point, turns, budget)?;
            let is_zero = branch.head[0].coefficient.is_zero();
            let value = if is_zero { Ball::zero(bits) } else { refine_root(&fibre, &rough) };
            sheets.push(Sheet { index, turns, value: value.with_bits(bits) });
        }
    }
    Ok(sheets)
}

/// All the sheets of a basis at a point within its [safe distance](safe_distance).
pub(crate) struct Germs {
    pub basis: Basis,
    pub point: Gaussian,
    pub sheets: Vec<Sheet>,
}

/// A distance from the centre within which the sheets are pairwise distinct, and each equals its
/// leading term times a factor within 1/4 of 1.
///
/// For `|t| <= reach`, the head of the branch bounds the distance of that factor from 1 by some
/// `M`. The distance is 0 at `t = 0`, so Schwarz's lemma bounds it by `M·|t|/reach`.
pub(crate) fn safe_distance(basis: &Basis) -> Mag {
    let of_branch = |branch: &Branch| {
        let first = &branch.head[0];
        let last = &branch.head[branch.head.len() - 1];
        let size = |c: Mag, exponent: i64| c * branch.reach.pow(exponent.abs_diff(first.exponent));
        let rest: Mag =
            branch.head[1..].iter().map(|own| size(own.coefficient.upper(), own.exponent)).sum();
        let bound = if first.coefficient.is_zero() {
            Mag::ONE
        } else {
            (rest + size(branch.spread, last.exponent)) / first.coefficient.lower()
        };
        // The bound is a power of two, rounded down with a safety factor.
        let exponent = branch.reach.exponent() - bound.max(Mag::ONE).exponent() - 4;
        Mag::pow2(exponent.saturating_mul(branch.cycle.into()))
    };
    basis.branches().iter().map(of_branch).min().unwrap_or(Mag::ONE)
}

/// The only item that satisfies `test`. If there is not exactly one, more precision is requested.
pub(crate) fn only<T>(
    all: impl IntoIterator<Item = T>,
    test: impl FnMut(&T) -> bool,
) -> Attempt<T> {
    mpcore::only(all.into_iter().filter(test)).ok_or(Inconclusive::Precision)
}

fn is_positive(x: &Ball) -> bool {
    *x.re() > 0 && !x.real_part().may_be_zero()
}

fn is_off_cut(x: &Ball) -> bool {
    is_positive(x) || !x.imaginary_part().may_be_zero()
}

impl Germs {
    /// Evaluates the sheets at `point`, which lies in the centre's plane within `distance` of the
    /// centre.
    pub fn within(
        basis: Basis,
        point: &Gaussian,
        distance: Mag,
        bits: u32,
        budget: &Budget,
    ) -> Attempt<Self> {
        let safe = safe_distance(&basis);
        if !basis.is_proved() {
            let what =
                "which branch solves the problem, at an irrational centre of such high degree";
            return Err(Error::Undecided(what.into(), Cause::Precision).into());
        } else if safe < distance {
            return Err(Inconclusive::TooFar(safe));
        }
        let sheets = sheets_at(&basis, point, bits, budget)?;
        Ok(Self { basis, point: point.clone(), sheets })
    }

    /// The index of the sheet whose value lies in a ball. The ball must enclose the value of some sheet.
    pub fn index_of(&self, value: &Ball) -> Attempt<usize> {
        only(0..self.sheets.len(), |&index| self.sheets[index].value.overlaps(value))
    }

    /// The sheet whose value lies in a ball. The ball must enclose the value of some sheet.
    pub fn identify(&self, value: &Ball) -> Attempt<&Sheet> {
        Ok(&self.sheets[self.index_of(value)?])
    }

    /// The sign of a sheet's valuation at the centre. The valuation of the zero function is
    /// positive.
    pub fn valuation_sign(&self, sheet: &Sheet) -> Ordering {
        let first = &self.basis.branches()[sheet.index].head[0];
        if first.coefficient.is_zero() { Ordering::Greater } else { first.exponent.cmp(&0) }
    }

    /// The value at the test point of the root of a sheet that is principal just to the right of
    /// the centre.
    ///
    /// The sheet is `c·t^e·u`, where `t` is positive and `u` stays near 1 on the whole segment from
    /// the centre. The root is therefore the root of `c` times principal powers of `t` and `u`.
    pub fn principal_root(&self, sheet: &Sheet, degree: u32, budget: &Budget) -> Attempt<Ball> {
        let branch = &self.basis.branches()[sheet.index];
        let first = &branch.head[0];
        if first.coefficient.is_zero() {
            return Ok(sheet.value.clone());
        }
        let bits = sheet.value.bits();
        let c = &first.coefficient
            * &Ball::root_of_unity(sheet.turns * first.exponent, branch.cycle, bits);
        let offset = self.basis.centre().offset(&self.point, bits, budget)?;
        let u = &sheet.value / &(&c * &offset.root(branch.cycle).pow(first.exponent));
        if !is_positive(&u) {
            return Err(Inconclusive::Precision);
        }
        let of_c = if is_off_cut(&c) {
            c.root(degree)
        } else if is_positive(&-&c) {
            let side = if self.side(sheet, budget)? == Ordering::Less { -1 } else { 1 };
            &(-&c).root(degree) * &Ball::root_of_unity(side, 2 * degree, bits)
        } else {
            return Err(Inconclusive::Precision);
        };
        let rough =
            &(&of_c * &offset.root(branch.cycle * degree).pow(first.exponent)) * &u.root(degree);
        let any = sheet.value.root(degree);
        let all = (0..degree.into()).map(|k| &any * &Ball::root_of_unity(k, degree, bits));
        only(all, |root| root.overlaps(&rough))
    }

    /// Whether a sheet provably tends to a finite limit that is neither zero nor negative.
    pub fn starts_off_cut(&self, sheet: &Sheet) -> bool {
        let first = &self.basis.branches()[sheet.index].head[0];
        first.exponent == 0 && is_off_cut(&first.coefficient)
    }

    /// Whether a sheet is real just to the right of the centre.
    pub fn is_real(&self, sheet: &Sheet, budget: &Budget) -> Attempt<bool> {
        Ok(self.side(sheet, budget)? == Ordering::Equal)
    }

    /// Whether a sheet is real and positive just to the right of the centre.
    pub fn is_positive(&self, sheet: &Sheet, budget: &Budget) -> Attempt<bool> {
        Ok(is_positive(&sheet.value) && self.is_real(sheet, budget)?)
    }

    /// The sign of a sheet's imaginary part just to the right of the centre.
    ///
    /// On the horizontal line through the centre, the complex conjugate of the sheet is a sheet of
    /// the mirror image of the curve. The sheets of the union of the two curves are distinct all
    /// the way to the centre. So unless the sheet equals its conjugate, it stays on one side of the
    /// real axis.
    fn side(&self, sheet: &Sheet, budget: &Budget) -> Attempt<Ordering> {
        let centre = self.basis.centre();
        if let Centre::Root(root) = centre
            && !(self.point.is_real() && root.is_real(budget)?)
        {
            let cause = "a radicand lies on the branch cut at this centre, and the centre is neither \
            real nor rational";
            return Err(Error::Invalid(cause.into()).into());
        }
        let both = with_mirror_image(self.basis.curve(), &self.point.im, budget)?;
        let germs = if both == *self.basis.curve() {
            self
        } else {
            let bits = sheet.value.bits();
            let distance = centre.offset(&self.point, bits, budget)?.upper();
            &Self::within(expand(&both, centre, budget)?, &self.point, distance, bits, budget)?
        };
        if germs.index_of(&sheet.value)? == germs.index_of(&sheet.value.conj())? {
            return Ok(Ordering::Equal);
        } else if sheet.value.imaginary_part().may_be_zero() {
            return Err(Inconclusive::Precision);
        }
        Ok(if *sheet.value.im() < 0 { Ordering::Less } else { Ordering::Greater })
    }
}

/// The union of a curve and its mirror image in the line `Im z = height`.
fn with_mirror_image(curve: &Curve, height: &Rational, budget: &Budget) -> Result<Curve> {
    let mirror = |row: &Poly| {
        let conjugate: Poly = row.coefficients().iter().map(Gaussian::conj).collect();
        conjugate.translate(&Gaussian::new(0, height.clone() * -2))
    };
    let image: Vec<Poly> = curve.rows().iter().map(mirror).collect();
    if image == curve.rows() {
        return Ok(curve.clone());
    }
    let [own, image] = [curve.rows(), &image].map(|rows| Polynomial::from_rows(rows, Y));
    Curve::from_rows(checked_product(&own, &image, budget)?.to_rows(Y), budget)
}
