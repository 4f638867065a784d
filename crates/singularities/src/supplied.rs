//! Verification of a list of singular points that was computed elsewhere.

use crate::matching::first_unmatched;
use crate::{Factor, SingularSet, factors, rings, tuning};
use mpcore::{Ball, Budget, Centre, Curve, Error, Isolation, Mag, NewtonStep, Result};
use rayon::prelude::*;

impl SingularSet {
    /// Builds the set from these points, after proving that they are the curve's singular points.
    ///
    /// `discs` must list each singular point once, in any order, in the centre's plane. The centre
    /// may be among them. The discs are only starting values for the root isolation, so the result
    /// is as certain as that of the built-in stage. It is an error if a point is missing, extra or
    /// outside its disc.
    ///
    /// ```
    /// use mpcore::{Ball, Budget, Centre};
    /// use singularities::SingularSet;
    /// let curve = "w^2 + z^2 - 4".parse()?;
    /// let centre = Centre::default();
    /// let budget = Budget::default();
    /// let prove = |points: &[i64]| {
    ///     let discs: Vec<Ball> = points.iter().map(|&p| Ball::integer(p, 53)).collect();
    ///     SingularSet::from_points(&curve, &centre, &discs, &budget)
    /// };
    /// assert!(prove(&[2, -2]).is_ok() && prove(&[2]).is_err() && prove(&[2, -3]).is_err());
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn from_points(
        curve: &Curve,
        centre: &Centre,
        discs: &[Ball],
        budget: &Budget,
    ) -> Result<Self> {
        let set = factors::find(curve, centre, budget)?;
        let discs = one_for_each_root(discs, &set, budget)?;
        let mut guesses = vec![Vec::new(); set.factors.len()];
        for disc in &discs {
            guesses[nearest_factor(&set.factors, disc)].push(disc.clone());
        }
        let finest = discs.iter().map(|disc| disc.accuracy().min(disc.bits().into())).max();
        let bits = finest.unwrap_or(0).max(0) as u32 + tuning::SPARE_BITS;
        let mut isolated = Vec::new();
        let mut roots = Vec::new();
        for (Factor { polynomial, .. }, guesses) in set.factors.iter().zip(guesses) {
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
        rings::arrange(set, isolated, budget)
    }

    /// Proves a deserialized set again from its discs alone, as [`from_points`](Self::from_points)
    /// does. A set that this crate has just computed is returned unchanged.
    pub fn verified(self, budget: &Budget) -> Result<Self> {
        if self.isolations.is_some() {
            return Ok(self);
        }
        self.centre.verify(budget)?;
        Self::from_points(&self.curve, &self.centre, &self.discs(), budget)
    }

    /// The proofs behind the set, for a checker: the isolation of each factor's roots, and the
    /// index of each point among the discs of all the isolations. For a set that was read from a
    /// file, the isolations are computed again.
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
                guesses.push(self.centre.approximate(tuning::GUARD_BITS, budget)?);
            }
            let found = Isolation::new(polynomial, &guesses, budget)?;
            let before: usize = isolations.iter().map(|each| each.discs().len()).sum();
            for (start, &index) in own.iter().enumerate() {
                // A good guess keeps its position, so the first disc tried is almost always the
                // right one.
                let mut order = (start..found.discs().len()).chain(0..start);
                let holds = |&k: &usize| {
                    found.discs().get(k).is_some_and(|disc| disc.overlaps(&guesses[start]))
                };
                let no_root =
                    || Error::Inconsistent("a singular point is not a root of its factor".into());
                places[index] = before + order.find(holds).ok_or_else(no_root)?;
            }
            isolations.push(found);
        }
        Ok((isolations, places))
    }
}

/// The supplied discs, adjusted to include the centre if and only if it is a root of one of the
/// factors. It is an error if their number then differs from the number of roots.
fn one_for_each_root(discs: &[Ball], set: &SingularSet, budget: &Budget) -> Result<Vec<Ball>> {
    let wanted: usize = set.factors.iter().map(|factor| factor.polynomial.degree()).sum();
    let mut discs = discs.to_vec();
    let bits =
        discs.iter().map(Ball::bits).max().unwrap_or(tuning::GUARD_BITS) + tuning::GUARD_BITS;
    let at = set.centre.approximate(bits, budget)?;
    let centre_place = (0..discs.len())
        .filter(|&k| discs[k].overlaps(&at))
        .min_by_key(|&k| (&discs[k] - &at).upper());
    match (centre_place, set.centre_factor) {
        (Some(place), None) if set.centre_order > 0 => drop(discs.remove(place)),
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
        let balls = polynomial.to_balls(disc.bits() + polynomial.bits() + tuning::GUARD_BITS);
        NewtonStep::new(&balls, &Ball::derivative(&balls), &disc.mid()).correction.upper()
    };
    if factors.len() == 1 { 0 } else { (0..factors.len()).min_by_key(step).unwrap_or(0) }
}

/// A root that has no disc in a maximum matching of the roots with the discs that overlap them.
fn left_without_disc<'a>(roots: &'a [Ball], discs: &[Ball]) -> Option<&'a Ball> {
    let meeting = |root: &Ball| (0..discs.len()).filter(|&k| discs[k].overlaps(root)).collect();
    let neighbours: Vec<Vec<usize>> = roots.par_iter().map(meeting).collect();
    first_unmatched(&neighbours, discs.len()).map(|root| &roots[root])
}
