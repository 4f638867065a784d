//! Any number of terms of a branch: the choice of the lift and of its precision.

use crate::basis::Basis;
use crate::branch::Branch;
use crate::lift::{self, Exactness};
use crate::resolve::Leaf;
use crate::series::{Series, SeriesOptions};
use crate::shortfall::Shortfall;
use crate::tuning;
use mpcore::{Ball, Budget, Gaussian, Result, bits_for};
use rayon::prelude::*;
use std::ops::ControlFlow::{self, Break, Continue};

impl Basis {
    /// The series of the branches with these indices, computed by Newton lifting (Kung and Traub's
    /// iteration).
    ///
    /// ```
    /// use newton_polygon::{Budget, Centre, SeriesOptions, expand};
    /// let budget = Budget::default();
    /// let basis = expand(&"z*w^2 - w + 1".parse()?, &Centre::default(), &budget)?;
    /// let catalan = &basis.series(&[0], &SeriesOptions::new(5), &budget)?[0];
    /// assert_eq!(catalan.to_string(), "1 + z + 2*z^2 + 5*z^3 + 14*z^4 + O(z^5)");
    /// # Ok::<(), newton_polygon::Error>(())
    /// ```
    pub fn series(
        &self,
        indices: &[usize],
        options: &SeriesOptions,
        budget: &Budget,
    ) -> Result<Vec<Series>> {
        options.check_limits()?;
        let _span = tracing::debug_span!("lift", terms = options.terms).entered();
        let guard = tuning::GUARD_BITS + tuning::GUARD_BITS_PER_DOUBLING * options.terms.ilog2();
        let bits = bits_for(options.digits) + guard;
        let branches: Vec<_> =
            indices.iter().map(|&index| self.branch(index)).collect::<Result<_>>()?;
        let leaves = self.leaves(&branches, bits, budget)?;
        let budget = &budget.shared_by(indices.len());
        // A sparse series has few terms to lift, but all its terms are stored.
        let kept = options.terms as f64 * tuning::BYTES_PER_TERM;
        budget.check_memory(kept * tuning::COPIES_IN_ASSEMBLY, kept, "this many terms")?;
        let lift = |&branch: &&Branch| {
            let request = Request { basis: self, branch, options, budget };
            request.exactly(&leaves)?.map_or_else(|| request.with_balls(&leaves, bits), Ok)
        };
        branches.par_iter().map(lift).collect()
    }

    /// Enclosures of the first `terms` coefficients of branch `index`, without exact values.
    #[doc(hidden)]
    pub fn enclosures(
        &self,
        index: usize,
        terms: usize,
        digits: u32,
        budget: &Budget,
    ) -> Result<Series> {
        let options =
            SeriesOptions::new(terms).with_digits(digits).with_exactness(Exactness::Never);
        Ok(self.series(&[index], &options, budget)?.swap_remove(0))
    }

    /// The regular forms, with extra bits to compensate for the cancellation in their shift to the
    /// root.
    fn leaves(&self, branches: &[&Branch], bits: u32, budget: &Budget) -> Result<Vec<Leaf>> {
        let run = |bits| self.leaves_at(branches, bits, budget);
        budget.climb(bits.saturating_add(self.bits), "the regular form of a branch", run)
    }
}

/// A request for the terms of one branch.
struct Request<'a> {
    basis: &'a Basis,
    branch: &'a Branch,
    options: &'a SeriesOptions,
    budget: &'a Budget,
}

impl Request<'_> {
    /// The number of terms to lift, from the last term of the head on.
    fn length(&self) -> usize {
        self.branch.tail_length(self.options.terms)
    }

    /// The series of a leaf with these coefficients. `terminates` is the verdict of the lift.
    fn series(&self, leaf: &Leaf, coefficients: Vec<Ball>, terminates: bool) -> Series {
        Series {
            rational: leaf.exact.is_some(),
            terminates: terminates && fits(self.branch, self.options.terms),
            centre: self.basis.centre.clone(),
            ..Series::new(self.branch, coefficients, bits_for(self.options.digits))
        }
    }

    /// The exact series, or `None` if the coefficients are irrational or the options rule out exact
    /// ones.
    fn exactly(&self, leaves: &[Leaf]) -> Result<Option<Series>> {
        let Self { branch, options, budget, .. } = self;
        let (leaf, turns) = branch.find_in(leaves)?;
        let Some(regular) = &leaf.exact else { return Ok(None) };
        let lifted = lift::exactly(regular, self.length(), options.exactness, budget)?;
        let Some(tail) = lifted else { return Ok(None) };
        let terminates = tail.terminates;
        let exact =
            regular.coefficients(tail, Gaussian::default(), branch.first_power(), options.terms);
        let bits = bits_for(options.digits) + tuning::SPARE_BITS;
        let balls = exact.iter().map(|c| Ball::exact(c, bits)).collect();
        let series = Series { exact: Some(exact), ..self.series(leaf, balls, terminates) };
        Ok(Some(rotated(series, turns)))
    }

    /// Lifts at increasing precision, starting from `bits`, until the coefficients have the
    /// requested digits.
    fn with_balls(&self, leaves: &[Leaf], mut bits: u32) -> Result<Series> {
        let Self { basis, branch, options, budget } = self;
        let mut sharper: Option<Vec<Leaf>> = None;
        let mut doubtful_before = None;
        let mut assume_underflow = true;
        loop {
            let (leaf, turns) = branch.find_in(sharper.as_deref().unwrap_or(leaves))?;
            let mut next_bits = bits.saturating_mul(2);
            let (regular, length) = (&leaf.balls, self.length());
            match lift::with_balls(regular, branch, length, bits, assume_underflow, budget)? {
                None => assume_underflow = !assume_underflow,
                Some(tail) => {
                    let (terminates, first) = (tail.terminates, branch.first_power());
                    let balls = regular.coefficients(tail, Ball::zero(53), first, options.terms);
                    match self.review(&balls, bits, &mut doubtful_before) {
                        Continue(bits) => next_bits = bits,
                        Break(short_of_digits) => {
                            let series = self.series(leaf, balls, terminates);
                            return Ok(rotated(Series { short_of_digits, ..series }, turns));
                        }
                    }
                }
            }
            budget.raise(bits, "the digits of a series")?;
            bits = next_bits.min(budget.max_bits());
            sharper = Some(basis.leaves(&[branch], bits, budget)?);
        }
    }

    /// Decides whether coefficients that were lifted at `bits` are accurate enough.
    /// `doubtful_before` records how many of the previous lift's coefficients might have been zero.
    fn review(&self, balls: &[Ball], bits: u32, doubtful_before: &mut Option<usize>) -> Review {
        let curve = &self.basis.curve;
        let short = Shortfall::of(balls, self.branch.cycle, bits_for(self.options.digits));
        tracing::trace!(bits, short.bits, short.inaccurate, short.doubtful, "lifted");
        // A ball around zero may hide a small coefficient. So the precision is raised once, and
        // again for as long as that reveals any.
        let is_unexplored =
            short.doubtful > 0 && doubtful_before.replace(short.doubtful) != Some(short.doubtful);
        let mut next_bits = bits.saturating_add(short.bits_with_margin());
        if is_unexplored {
            next_bits = next_bits.max(bits.saturating_add(curve.bits()).saturating_mul(2));
        }
        let work = f64::from(next_bits) * (self.length() * curve.degree()) as f64;
        if short.negligible && !self.options.all_digits && work > tuning::AFFORDABLE_BALL_WORK {
            Break(short.inaccurate + short.doubtful)
        } else if !is_unexplored && short.inaccurate == 0 {
            Break(0)
        } else {
            Continue(next_bits)
        }
    }
}

/// Either the number of coefficients that are left short of their digits, or the precision of the
/// next lift.
type Review = ControlFlow<usize, u32>;

fn rotated(series: Series, turns: i64) -> Series {
    if turns == 0 { series } else { series.conjugate(turns) }
}

/// Whether the non-zero terms of the head are among the first `terms`.
fn fits(branch: &Branch, terms: usize) -> bool {
    branch.head.iter().all(|term| {
        term.coefficient.is_zero() || term.exponent - branch.first_power() < terms as i64
    })
}
