//! The whole `roc` command line on an `Expander` of our own, written against the public API alone.
//!
//! It is Newton's polygon in its textbook form, over the Gaussian rationals. So it gives up at an
//! irrational centre, and where a multiple root of a characteristic equation is irrational.

use roc_cli::mpcore::{Algebraic, Ball, Budget, Centre, Curve, Error, Gaussian, Poly, Result};
use roc_cli::newton_polygon::{Basis, Branch, Expander, Segment, Term, lower_leg};
use std::collections::BTreeMap;

/// The precision of the coefficients that are handed over.
const BITS: u32 = 128;

struct Textbook;

impl Expander for Textbook {
    fn identity(&self) -> String {
        "textbook polygon 1".into()
    }

    fn expand(&self, curve: &Curve, centre: &Centre, budget: &Budget) -> Result<Basis> {
        let point = centre.exact().ok_or_else(|| irrational("centre"))?;
        let mut terms = Terms::new();
        for (i, row) in (0..).zip(centre.plane(curve).rows()) {
            terms.extend(nonzero(row.translate(&point)).map(|(j, c)| ((i, j), c)));
        }
        let whole = Stem { terms, sheets: curve.degree() as u32, cycle: 1, power: 0, head: vec![] };
        Basis::from_branches(curve, centre, &whole.branches(budget)?, budget)
    }
}

/// The coefficient of `u^i t^j`, under `(i, j)`.
type Terms = BTreeMap<(u32, u32), Gaussian>;

/// The sheets `w = head + t^power * u` that start alike, and the equation in `u` that they solve.
struct Stem {
    terms: Terms,
    sheets: u32,
    cycle: u32,
    power: i64,
    head: Vec<Term>,
}

impl Stem {
    fn branches(&self, budget: &Budget) -> Result<Vec<Branch>> {
        budget.check("the textbook polygon")?;
        let support: Vec<_> = self.terms.keys().copied().filter(|at| at.0 <= self.sheets).collect();
        let leg = lower_leg(&support);
        let mut found = Vec::new();
        if support[0].0 > 0 {
            // The head solves the curve. A zero term beyond its neighbours' next terms expresses that.
            let steepest = leg.first().map_or(0, |side| side.exponent().to_f64() as i64).max(0);
            found.push(self.ending_with(Term::new(self.power + steepest + 1, Ball::zero(BITS)))?);
        }
        for side in &leg {
            found.extend(self.along(side, budget)?);
        }
        Ok(found)
    }

    /// The branches of one side, whose characteristic equation is a polynomial in `c^q`.
    fn along(&self, side: &Segment, budget: &Budget) -> Result<Vec<Branch>> {
        let (p, q) = side.exponent().into_numer_denom();
        let (p, q) = (p.to_i64_wrapping(), q.to_u32_wrapping());
        let next = self.rescaled(p, q, side.points[0]);
        let powers = (side.points[0].0..=side.points[side.points.len() - 1].0).step_by(q as usize);
        let characteristic: Poly =
            powers.map(|i| next.terms.get(&(i, 0)).cloned().unwrap_or_default()).collect();
        let mut found = Vec::new();
        for (factor, multiplicity) in characteristic.squarefree_parts(budget)? {
            for root in Algebraic::roots_of(&factor, budget)? {
                if multiplicity == 1 {
                    let c = root.approximate(BITS, budget)?.root(q);
                    found.push(next.ending_with(Term::new(next.power, c))?);
                } else {
                    let c = rational_root(&root, q, budget)?;
                    found.extend(next.below(&c, multiplicity as u32).branches(budget)?);
                }
            }
        }
        Ok(found)
    }

    fn ending_with(&self, last: Term) -> Result<Branch> {
        Branch::new(self.cycle, self.head.iter().cloned().chain([last]).collect())
    }

    /// Substitutes `t -> t^q` and `u -> t^p u`, and divides by the power of `t` at `corner`.
    fn rescaled(&self, p: i64, q: u32, corner: (u32, u32)) -> Self {
        let scale = i64::from(q);
        let weight = |(i, j): (u32, u32)| p * i64::from(i) + scale * i64::from(j);
        let moved = |(&at, c): (&(u32, u32), &Gaussian)| {
            ((at.0, (weight(at) - weight(corner)) as u32), c.clone())
        };
        let stretched = |term: &Term| Term::new(term.exponent * scale, term.coefficient.clone());
        Self {
            terms: self.terms.iter().map(moved).collect(),
            sheets: self.sheets,
            cycle: self.cycle * q,
            power: self.power * scale + p,
            head: self.head.iter().map(stretched).collect(),
        }
    }

    /// Substitutes `u -> c + u`, for a root `c` that the given number of sheets share.
    fn below(&self, c: &Gaussian, sheets: u32) -> Self {
        let mut rows: BTreeMap<u32, Vec<Gaussian>> = BTreeMap::new();
        for (&(i, j), coefficient) in &self.terms {
            let row = rows.entry(j).or_default();
            row.resize(i as usize, Gaussian::default());
            row.push(coefficient.clone());
        }
        let shifted = |(j, row): (u32, Vec<Gaussian>)| {
            nonzero(Poly::from(row).translate(c)).map(move |(i, c)| ((i, j), c))
        };
        let last = Term::new(self.power, Ball::exact(c, BITS));
        let head = self.head.iter().cloned().chain([last]).collect();
        Self { terms: rows.into_iter().flat_map(shifted).collect(), sheets, head, ..*self }
    }
}

fn nonzero(polynomial: Poly) -> impl Iterator<Item = (u32, Gaussian)> {
    (0..).zip(Vec::from(polynomial)).filter(|(_, c)| !c.is_zero())
}

/// A Gaussian rational whose `q`-th power is `power`.
fn rational_root(power: &Algebraic, q: u32, budget: &Budget) -> Result<Gaussian> {
    let power = power.to_gaussian(budget)?.ok_or_else(|| irrational("multiple root"))?;
    let mut binomial = vec![Gaussian::default(); q as usize];
    binomial[0] = -&power;
    binomial.push(Gaussian::real(1));
    let roots = Algebraic::roots_of(&binomial.into(), budget)?;
    let rational = roots.iter().find_map(|root| root.to_gaussian(budget).transpose());
    rational.unwrap_or_else(|| Err(irrational("multiple root")))
}

fn irrational(what: &str) -> Error {
    Error::Limit(format!("an irrational {what} is past the limits of the textbook polygon"))
}

fn main() -> std::process::ExitCode {
    roc_cli::run_command_line_with(|| roc_cli::Pipeline::new().with_expander(Textbook))
}
