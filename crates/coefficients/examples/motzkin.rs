//! Prints the asymptotic expansion of the Motzkin numbers.

use coefficients::continuation::{
    Budget, Centre, Certified, Error, Sweeper, newton_polygon, singularities,
};

fn main() -> Result<(), Error> {
    let (curve, centre, budget) =
        ("w = 1 + z*w + z^2*w^2".parse()?, Centre::default(), Budget::default());
    let set = singularities::locate(&curve, &centre, &budget)?;
    let basis = newton_polygon::expand(&curve, &centre, &budget)?;
    let radii = Certified::default().sweep(&set, &basis, &budget)?;
    for part in coefficients::asymptotics(&set, &basis, &radii.branches[0], 3, 15, &budget)?.parts {
        for term in &part.powers {
            println!("{} * {}^n * n^({})", term.coefficient, part.growth, term.exponent);
        }
    }
    Ok(())
}
