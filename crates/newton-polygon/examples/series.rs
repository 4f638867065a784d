//! Parses a curve and prints the series of its branches.

use newton_polygon::{Budget, Centre, Error, SeriesOptions, expand};

fn main() -> Result<(), Error> {
    let budget = Budget::default();
    let basis = expand(&"z*w^3 - w + 1".parse()?, &Centre::default(), &budget)?;
    let all = Vec::from_iter(0..basis.branches().len());
    for series in basis.series(&all, &SeriesOptions::new(6), &budget)? {
        println!("{series}");
    }
    Ok(())
}
