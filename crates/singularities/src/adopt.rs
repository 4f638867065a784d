//! Proving a list of singular points that something else found.

use crate::{Factor, SingularSet, factors, rings};
use mpcore::{Ball, Budget, Centre, Curve, Error, Mag, Result, isolate_roots_near};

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
        let mut shares = vec![Vec::new(); exact.factors.len()];
        for disc in discs {
            shares[likeliest(&exact.factors, &disc)].push(disc);
        }
        let mut isolated = Vec::new();
        for (Factor { polynomial, .. }, share) in exact.factors.iter().zip(shares) {
            let roots = isolate_roots_near(&|bits| Ok(polynomial.to_balls(bits)), &share, budget)?;
            let mut unclaimed = share;
            for root in &roots {
                let finest = unclaimed
                    .iter()
                    .map(|disc| disc.accuracy().min(disc.bits().into()))
                    .max()
                    .unwrap_or(0);
                let root = polynomial.narrow_root(root, finest.max(0) as u32 + 8, budget)?;
                let holders = (0..unclaimed.len()).filter(|&k| unclaimed[k].overlaps(&root));
                let Some(holder) = holders.min_by_key(|&k| (&unclaimed[k] - &root).upper()) else {
                    return Err(Error::Invalid(format!(
                        "a supplied point is misplaced: no disc holds the singular point {root:.20}"
                    )));
                };
                unclaimed.swap_remove(holder);
            }
            isolated.push(roots);
        }
        rings::arrange(curve, centre, exact, isolated, budget)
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
