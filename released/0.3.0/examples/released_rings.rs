//! Prints a curve's singular points, ring by ring.

use singularities::mpcore::{Budget, Centre, Result};

fn main() -> Result<()> {
    let (curve, budget) = ("(1 - 3*z)*w^3 - w + z".parse()?, Budget::default());
    let set = singularities::locate(&curve, &Centre::default(), &budget)?;
    for index in 0..set.points().len() {
        let ((point, factor), (place, distance)) =
            (set.get(index)?, set.measure(index, 70, &budget)?);
        println!(
            "ring {}: {place:.20} at distance {distance:.20}, {} poles",
            point.ring, factor.infinite_sheets
        );
    }
    Ok(())
}
