//! Replaces the stage that finds the singular points by one that knows them in closed form.
//!
//! The pipeline verifies whatever a locator returns, so the radii are still certified, and a wrong list is refused.

use roc_cli::Pipeline;
use roc_cli::mpcore::{Ball, Budget, Centre, Curve, Gaussian, Result};
use roc_cli::singularities::{Locator, Resultant, SingularSet};

const BITS: u32 = 128;

/// The singular points of w^n - w + z are z = (1 - 1/n)·c, where c^(n-1) = 1/n.
struct Trinomial {
    /// How many points to leave out, in order to show what happens to a wrong answer.
    omitted: u32,
}

impl Locator for Trinomial {
    fn identity(&self) -> String {
        // The identity is part of the cache key, so it must include every option.
        format!("trinomial 1, omitting {}", self.omitted)
    }

    fn locate(&self, curve: &Curve, centre: &Centre, budget: &Budget) -> Result<SingularSet> {
        let n = curve.degree() as u32;
        if n < 2 || *curve != format!("w^{n} - w + z").parse()? || *centre != Centre::default() {
            return Resultant.locate(curve, centre, budget);
        }
        let fraction = |numerator: u32| Ball::exact(&Gaussian::real((numerator, n)), BITS);
        let modulus = &fraction(n - 1) * &fraction(1).root(n - 1);
        let point = |k: u32| &modulus * &Ball::root_of_unity(k.into(), n - 1, BITS);
        let points: Vec<Ball> = (self.omitted..n - 1).map(point).collect();
        SingularSet::from_points(curve, centre, &points, budget)
    }
}

fn main() -> Result<()> {
    let (curve, centre) = ("w^5 - w + z".parse()?, Centre::default());
    let radii =
        Pipeline::new().with_locator(Trinomial { omitted: 0 }).radii(&curve, &centre, 20)?;
    let expected = Pipeline::new().radii(&curve, &centre, 20)?;
    assert_eq!(radii.branches.len(), 5);
    for (branch, expected) in radii.branches.iter().zip(&expected.branches) {
        let [circle, expected] =
            [branch, expected].map(|each| each.radius.circle().expect("a finite radius"));
        println!("{}: {:.20}, certified: {}", branch.label, circle.radius, branch.certified);
        assert!(branch.certified && circle.radius.overlaps(&expected.radius));
    }

    let wrong = Pipeline::new().with_locator(Trinomial { omitted: 1 }).radii(&curve, &centre, 20);
    let refusal = wrong.expect_err("a point is missing").to_string();
    println!("With one point left out: {refusal}");
    assert!(refusal.contains("missing"));
    Ok(())
}
