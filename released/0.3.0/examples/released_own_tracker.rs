//! Swaps one stage: a tracker of our own, written against the public API alone, gives the same radii.

use roc_cli::branch_ode::{Carried, Surface, Tracker};
use roc_cli::mpcore::rug::Rational;
use roc_cli::mpcore::{Ball, Budget, Centre, Gaussian, Result};
use roc_cli::{Pipeline, store::Cache};

/// Solves the whole fibre at each step and takes the nearest root, halving the step until that
/// root is far nearer than the next. It proves nothing, and does not claim to.
struct NearestRoot;

impl Tracker for NearestRoot {
    fn identity(&self) -> String {
        "nearest root 1".into()
    }

    fn carry(
        &self,
        surface: &Surface,
        route: &[Gaussian],
        sheet: &Ball,
        budget: &Budget,
    ) -> Result<Carried> {
        let (mut w, mut steps) = (sheet.clone(), 0);
        for leg in route.windows(2) {
            let (mut done, mut step) = (Rational::new(), Rational::from((1, 8)));
            while done < 1 {
                let next = (done.clone() + &step).min(1.into());
                let mut roots = surface
                    .curve()
                    .fibre(&(&leg[0] + &(&leg[1] - &leg[0]).scale(&next)), budget)?;
                let distance = |root: &Ball| (root - &w).mid().upper();
                roots.sort_by_key(distance);
                if roots
                    .get(1)
                    .is_some_and(|second| distance(second) < distance(&roots[0]).shift(3))
                {
                    step /= 2;
                } else {
                    (w, done, step, steps) = (roots.swap_remove(0), next, step * 2, steps + 1);
                }
            }
        }
        Ok(Carried::new(w, steps))
    }
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let (curve, centre) = ("w^4 - 2*w^3 + (1+2*z)*w^2 - 2*z*w + 4*z^3".parse()?, Centre::default());
    let folder = tempfile::tempdir()?;
    let ours = Pipeline::new().with_tracker(NearestRoot).with_cache(Cache::new(folder.path()));

    let (radii, proved) =
        (ours.radii(&curve, &centre, 20)?, Pipeline::new().radii(&curve, &centre, 20)?);
    for (branch, reference) in radii.branches.iter().zip(&proved.branches) {
        let (circle, expected) =
            branch.radius.circle().zip(reference.radius.circle()).ok_or("no radius")?;
        println!("{}: {:.20}, certified: {}", branch.label, circle.radius, branch.certified);
        assert!(circle.radius.overlaps(&expected.radius) && !branch.certified);
    }

    ours.take_log();
    ours.radii(&curve, &centre, 20)?;
    assert!(ours.take_log().iter().all(|stage| stage.reused));
    println!("The second run came from the cache.");
    Ok(())
}
