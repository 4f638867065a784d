//! Proving a list of singular points that something else found.

use crate::factors::{self, Factorisation};
use crate::matching::first_unmatched;
use crate::{Factor, SingularSet, rings};
use mpcore::{Ball, Budget, Centre, Curve, Error, Isolation, Mag, NewtonStep, Result};
use rayon::prelude::*;

/// Tuning only: the precision of a guess, and the bits to spare in work on the supplied discs.
const GUARD_BITS: u32 = 64;

/// No proof of the set depends on this: the roots are compared with the supplied discs at so many
/// bits more than the finest of those has.
const COMPARISON_BITS: u32 = 8;

impl SingularSet {
    /// The set with these points, once they are proved to be the singular points.
    ///
    /// `discs` lists each singular point once, in any order, in the centre's plane; the centre may
    /// be among them. They start the root isolation, so the result is as certain as the built-in
    /// stage's. A point that is missing, extra or outside its disc is an error.
    ///
    /// ```
    /// use mpcore::{Ball, Budget, Centre};
    /// use singularities::SingularSet;
    /// let curve = "w^2 + z^2 - 4".parse()?;
    /// let centre = Centre::default();
    /// let budget = Budget::default();
    /// let adopt = |points: &[i64]| {
    ///     let discs: Vec<Ball> = points.iter().map(|&p| Ball::integer(p, 53)).collect();
    ///     SingularSet::from_points(&curve, &centre, &discs, &budget)
    /// };
    /// assert!(adopt(&[2, -2]).is_ok() && adopt(&[2]).is_err() && adopt(&[2, -3]).is_err());
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn from_points(
        curve: &Curve,
        centre: &Centre,
        discs: &[Ball],
        budget: &Budget,
    ) -> Result<Self> {
        let exact = factors::find(curve, centre, budget)?;
        let discs = one_for_each_root(discs, &exact, centre, budget)?;
        let mut guesses = vec![Vec::new(); exact.factors.len()];
        for disc in &discs {
            guesses[nearest_factor(&exact.factors, disc)].push(disc.clone());
        }
        let finest = discs.iter().map(|disc| disc.accuracy().min(disc.bits().into())).max();
        let bits = finest.unwrap_or(0).max(0) as u32 + COMPARISON_BITS;
        let mut isolated = Vec::new();
        let mut roots = Vec::new();
        for (Factor { polynomial, .. }, guesses) in exact.factors.iter().zip(guesses) {
            let found = Isolation::new(polynomial, &guesses, budget)?;
            for root in found.discs() {
                roots.push(polynomial.narrow_root(root, bits, budget)?);
            }
            isolated.push(found);
        }
        if let Some(root) = left_without_disc(&roots, &discs) {
            return Err(Error::Invalid(format!(
                "a supplied point is misplaced: no disc is left for the singular point {root:.20}"
            )));
        }
        rings::arrange(curve, centre, exact, isolated, budget)
    }

    /// The proofs behind the set, for a checker: the isolation of each factor's roots, and the place
    /// of each point among all their discs. A set that was read from a file has them made again.
    pub fn isolations(&self, budget: &Budget) -> Result<(Vec<Isolation>, Vec<usize>)> {
        if let Some(isolations) = &self.isolations {
            return Ok((isolations.clone(), self.points.iter().map(|point| point.place).collect()));
        }
        let mut isolations: Vec<Isolation> = Vec::new();
        let mut places = vec![0; self.points.len()];
        for (factor, Factor { polynomial, .. }) in self.factors.iter().enumerate() {
            let own: Vec<usize> =
                (0..places.len()).filter(|&k| self.points[k].factor == factor).collect();
            let mut guesses: Vec<Ball> = own.iter().map(|&k| self.points[k].disc.clone()).collect();
            if guesses.len() < polynomial.degree() {
                guesses.push(self.centre.approximate(GUARD_BITS, budget)?);
            }
            let found = Isolation::new(polynomial, &guesses, budget)?;
            let before: usize = isolations.iter().map(|each| each.discs().len()).sum();
            for (start, &index) in own.iter().enumerate() {
                // A good guess keeps its place, so the first one tried is nearly always right.
                let mut order = (start..found.discs().len()).chain(0..start);
                let holds = |&k: &usize| {
                    found.discs().get(k).is_some_and(|disc| disc.overlaps(&guesses[start]))
                };
                places[index] = before
                    + order.find(holds).ok_or_else(|| {
                        Error::Inconsistent("a singular point is no root of its factor".into())
                    })?;
            }
            isolations.push(found);
        }
        Ok((isolations, places))
    }
}

/// The supplied discs, with the centre among them exactly if it is a root of a factor. It is an
/// error if they are then not as many as the roots.
fn one_for_each_root(
    discs: &[Ball],
    exact: &Factorisation,
    centre: &Centre,
    budget: &Budget,
) -> Result<Vec<Ball>> {
    let wanted: usize = exact.factors.iter().map(|factor| factor.polynomial.degree()).sum();
    let mut discs = discs.to_vec();
    let bits = discs.iter().map(Ball::bits).max().unwrap_or(GUARD_BITS) + GUARD_BITS;
    let at = centre.approximate(bits, budget)?;
    let centre_place = (0..discs.len())
        .filter(|&k| discs[k].overlaps(&at))
        .min_by_key(|&k| (&discs[k] - &at).upper());
    match (centre_place, exact.centre_factor) {
        (Some(place), None) if exact.centre_order > 0 => drop(discs.remove(place)),
        (None, Some(_)) => discs.push(at),
        _ => {}
    }
    let given = discs.len();
    if given != wanted {
        let fault = if given < wanted { "missing" } else { "extra" };
        return Err(Error::Invalid(format!(
            "a singular point is {fault}: {given} were supplied and the curve has {wanted}"
        )));
    }
    Ok(discs)
}

/// The factor whose Newton step from the disc's midpoint is shortest.
fn nearest_factor(factors: &[Factor], disc: &Ball) -> usize {
    let step = |&k: &usize| -> Mag {
        let polynomial = &factors[k].polynomial;
        let balls = polynomial.to_balls(disc.bits() + polynomial.bits() + GUARD_BITS);
        NewtonStep::new(&balls, &Ball::derivative(&balls), &disc.mid()).correction.upper()
    };
    if factors.len() == 1 { 0 } else { (0..factors.len()).min_by_key(step).unwrap_or(0) }
}

/// A root that is left over however the roots are paired with discs that meet them.
fn left_without_disc<'a>(roots: &'a [Ball], discs: &[Ball]) -> Option<&'a Ball> {
    let meeting = |root: &Ball| (0..discs.len()).filter(|&k| discs[k].overlaps(root)).collect();
    let neighbours: Vec<Vec<usize>> = roots.par_iter().map(meeting).collect();
    first_unmatched(&neighbours, discs.len()).map(|root| &roots[root])
}
