//! A partial Taylor shift, with a majorant for the terms that it does not compute.

use crate::tuning;
use mpcore::{Ball, Mag};
use std::borrow::Cow;
use std::ops::Range;

/// The expansion `p(c + v) = g_0 + ... + g_(k-1) v^(k-1) + v^k Q(c + v)`, which results from `k`
/// synthetic divisions of `p` by `u - c`.
pub(crate) struct PartialShift<'a> {
    /// The `g_i`, and upper bounds on their moduli.
    known: Vec<Ball>,
    sizes: Vec<Mag>,
    rest: Rest<'a>,
    c: &'a Ball,
    c_size: Mag,
}

/// The data from which the later `g_i` and their majorant are computed.
enum Rest<'a> {
    /// The coefficients of `Q`, and upper bounds on their moduli.
    Quotient(Cow<'a, [Ball]>, Vec<Mag>),
    /// For a sparse `p`, whose `Q` is dense: the exponents and coefficients of its `k`-th
    /// derivative divided by `k!`. Their moduli also give a majorant, since
    /// `binomial(n, k + j) <= binomial(n, k) binomial(n - k, j)`.
    Derivative(Vec<(usize, Ball)>),
}

impl<'a> Rest<'a> {
    fn new(p: &'a [Ball]) -> Self {
        let p = &p[..p.iter().rposition(|x| !x.is_zero()).map_or(0, |last| last + 1)];
        let terms = || p.iter().enumerate().filter(|(_, x)| !x.is_zero());
        if terms().count() * tuning::SPARSITY <= p.len() {
            Self::Derivative(terms().map(|(n, x)| (n, x.clone())).collect())
        } else {
            Self::Quotient(p.into(), p.iter().map(Ball::upper).collect())
        }
    }

    /// Computes and removes the `g_i` with these indices, which must be the next ones. It returns
    /// fewer if there are no more.
    fn take(&mut self, indices: Range<usize>, c: &Ball) -> Vec<Ball> {
        match self {
            Self::Quotient(quotient, sizes) => {
                let (quotient, count) = (quotient.to_mut(), indices.len().min(sizes.len()));
                Ball::taylor_shift(quotient, c, count);
                let taken = quotient.drain(..count).collect();
                *sizes = quotient.iter().map(Ball::upper).collect();
                taken
            }
            Self::Derivative(terms) => indices.map_while(|k| differentiate(terms, k, c)).collect(),
        }
    }

    /// A majorant at `|u| = size`.
    fn at(&self, size: Mag) -> Mag {
        match self {
            Self::Quotient(_, sizes) => horner(sizes, size),
            Self::Derivative(terms) => {
                terms.iter().map(|(n, x)| x.upper() * size.pow(*n as u64)).sum()
            }
        }
    }
}

/// Evaluates a `k`-th derivative divided by `k!` at `c`, and replaces it by the next one. Returns
/// `None` if it has no terms.
fn differentiate(terms: &mut Vec<(usize, Ball)>, k: usize, c: &Ball) -> Option<Ball> {
    let value =
        terms.iter().map(|(n, x)| x * &c.pow(*n as i64)).reduce(|sum, term| &sum + &term)?;
    terms.retain(|(n, _)| *n > 0);
    for (n, x) in terms {
        let integer = |n: usize| Ball::integer(n as i64, x.bits());
        *x = &(&*x * &integer(*n)) / &integer(k + 1);
        *n -= 1;
    }
    Some(value)
}

/// An upper bound on the value at `x` of the polynomial with these coefficients.
fn horner(sizes: &[Mag], x: Mag) -> Mag {
    mpcore::horner(sizes, |sum, &c| sum * x + c)
}

/// A bound for `|v| <= radius` on the sum of the moduli of some terms in `v`, in two parts.
#[derive(Clone, Copy)]
pub(crate) struct Majorant {
    /// The bound on the terms that have been computed.
    pub known: Mag,
    /// The bound on the terms that are still inside `Q`. More divisions usually reduce it.
    pub tail: Mag,
}

impl Majorant {
    pub fn total(self) -> Mag {
        self.known + self.tail
    }
}

impl<'a> PartialShift<'a> {
    /// The shift of `p` by `c`, before any division.
    pub fn new(p: &'a [Ball], c: &'a Ball) -> Self {
        Self { known: Vec::new(), sizes: Vec::new(), rest: Rest::new(p), c, c_size: c.upper() }
    }

    /// Raises the number of divisions by half.
    pub fn divide_further(&mut self) {
        self.divide_to(self.known.len() + self.known.len() / 2 + 1);
    }

    /// Continues until this many divisions have been done or `Q` is zero. Each costs O(degree) ball
    /// products, or one power for each term of a sparse polynomial.
    pub fn divide_to(&mut self, divisions: usize) {
        let more = self.rest.take(self.known.len()..divisions, self.c);
        self.sizes.extend(more.iter().map(Ball::upper));
        self.known.extend(more);
    }

    /// The coefficient `g_k`, if it has been computed.
    pub fn coefficient(&self, k: usize) -> Option<&Ball> {
        self.known.get(k)
    }

    /// A majorant of the terms from `v^first` on, divided by `v^first`. The earlier terms must have
    /// been computed.
    pub fn majorant(&self, first: usize, radius: Mag) -> Majorant {
        let rest = self.rest.at(self.c_size + radius);
        assert!(first <= self.known.len() || rest.is_zero(), "a skipped term must be known");
        let known = self.sizes.get(first..).unwrap_or_default();
        Majorant { known: horner(known, radius), tail: rest * radius.pow(known.len() as u64) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use mpcore::Gaussian;
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    proptest! {
        #![proptest_config(Config {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        })]

        #[test]
        fn the_majorant_is_at_least_that_of_the_whole_shift(
            p in vec((-9..9, -2..2), 1..14),
            c in (-20..20, -20..20),
            radius in 0.01..3.0,
            (first, more) in (0..3usize, 0..6usize),
            gap in prop::sample::select(vec![0, 2 * tuning::SPARSITY]),
        ) {
            let ball = |(re, im): (i32, i32)| Ball::exact(&Gaussian::new((re, 8), (im, 8)), 200);
            let spread = |x| std::iter::once(x).chain(std::iter::repeat_n((0, 0), gap));
            let p = p.into_iter().take(if gap > 0 { 3 } else { usize::MAX }).flat_map(spread);
            let (p, c): (Vec<Ball>, _) = (p.map(ball).collect(), ball(c));
            let mut partial = PartialShift::new(&p, &c);
            partial.divide_to(first);
            partial.divide_to(first + more);
            let mut whole = p.clone();
            Ball::taylor_shift(&mut whole, &c, usize::MAX);
            let radius = Mag::new(radius);
            let terms = (0..).zip(whole.iter().skip(first)).map(|(k, g)| g.lower() * radius.pow(k));
            let least = terms.sum::<Mag>() * Mag::new(1.0 - 1e-12);
            prop_assert!(partial.majorant(first, radius).total() >= least);
            prop_assert!(partial.known.iter().zip(&whole).all(|(own, g)| own.overlaps(g)));
        }
    }
}
