//! Continues the three sheets of a cubic once around a branch point.

use branch_ode::mpcore::{Budget, Gaussian, Result};
use branch_ode::{Path, Prover};

fn main() -> Result<()> {
    let route = [(0, 0), (3, -1), (3, 1), (0, 0)].map(|(re, im)| Gaussian::new(re, im));
    let path = Path::new("w^3 - 3*w + z".parse()?, route.to_vec(), vec![]);
    let transport = path.follow(&Prover, 15, &Budget::default())?;
    for (start, end) in transport.path.sheets.iter().zip(&transport.sheets) {
        println!("{start} comes back as {end}");
    }
    Ok(())
}
