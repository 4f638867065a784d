//! Proving a list of singular points that something else found.

use crate::{Factor, SingularSet, factors, rings};
use mpcore::{Ball, Budget, Centre, Curve, Error, Isolation, Mag, Result};
use rayon::prelude::*;
use std::collections::hash_map::Entry;
use std::collections::{HashMap, VecDeque};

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
    /// let (curve, centre, budget) = ("w^2 + z^2 - 4".parse()?, Centre::default(), Budget::default());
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
        let wanted: usize = exact.factors.iter().map(|factor| factor.polynomial.degree()).sum();
        let mut discs = discs.to_vec();
        let at =
            centre.approximate(discs.iter().map(Ball::bits).max().unwrap_or(64) + 64, budget)?;
        let centre_place = (0..discs.len())
            .filter(|&k| discs[k].overlaps(&at))
            .min_by_key(|&k| (&discs[k] - &at).upper());
        match (centre_place, exact.centre_factor) {
            (Some(place), None) if exact.centre_order > 0 => drop(discs.remove(place)),
            (None, Some(_)) => discs.push(at),
            _ => {}
        }
        if discs.len() != wanted {
            let (given, fault) =
                (discs.len(), if discs.len() < wanted { "missing" } else { "extra" });
            return Err(Error::Invalid(format!(
                "a singular point is {fault}: {given} were supplied and the curve has {wanted}"
            )));
        }
        let mut guesses = vec![Vec::new(); exact.factors.len()];
        for disc in &discs {
            guesses[likeliest(&exact.factors, disc)].push(disc.clone());
        }
        let finest = discs.iter().map(|disc| disc.accuracy().min(disc.bits().into())).max();
        let bits = finest.unwrap_or(0).max(0) as u32 + 8;
        let (mut isolated, mut roots) = (Vec::new(), Vec::new());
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
                guesses.push(self.centre.approximate(64, budget)?);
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

/// The factor whose Newton step from the disc's midpoint is shortest.
fn likeliest(factors: &[Factor], disc: &Ball) -> usize {
    let step = |&k: &usize| -> Mag {
        let polynomial = &factors[k].polynomial;
        let balls = polynomial.to_balls(disc.bits() + polynomial.bits() + 64);
        (&Ball::horner(&balls, &disc.mid()) / &Ball::horner(&Ball::derivative(&balls), &disc.mid()))
            .upper()
    };
    if factors.len() == 1 { 0 } else { (0..factors.len()).min_by_key(step).unwrap_or(0) }
}

/// A root that is left over however the roots are paired with discs that meet them, by augmenting paths.
fn left_without_disc<'a>(roots: &'a [Ball], discs: &[Ball]) -> Option<&'a Ball> {
    let meeting = |root: &Ball| (0..discs.len()).filter(|&k| discs[k].overlaps(root)).collect();
    let holders: Vec<Vec<usize>> = roots.par_iter().map(meeting).collect();
    let mut root_of: Vec<Option<usize>> = vec![None; discs.len()];
    let mut disc_of: Vec<Option<usize>> = vec![None; roots.len()];
    for (first, ball) in roots.iter().enumerate() {
        // Breadth first, until a free disc is reached. Each disc remembers the root that asked for it.
        let mut asked_by = HashMap::new();
        let mut waiting = VecDeque::from([first]);
        let mut free = None;
        while let Some(root) = waiting.pop_front().filter(|_| free.is_none()) {
            for &disc in &holders[root] {
                if let Entry::Vacant(entry) = asked_by.entry(disc) {
                    entry.insert(root);
                    waiting.extend(root_of[disc]);
                    free = free.or(root_of[disc].is_none().then_some(disc));
                }
            }
        }
        if free.is_none() {
            return Some(ball);
        }
        while let Some(disc) = free {
            let root = asked_by[&disc];
            root_of[disc] = Some(root);
            free = disc_of[root].replace(disc);
        }
    }
    None
}
