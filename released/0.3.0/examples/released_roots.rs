//! Isolates the roots of a curve's resultant and prints each to 40 proved digits.

use mpcore::{Algebraic, Budget, Curve, bits_for};

fn main() -> mpcore::Result<()> {
    let (curve, budget): (Curve, _) = ("w^5 - w + z".parse()?, Budget::default());
    for (part, multiplicity) in curve.resultant(&budget)?.squarefree_parts(&budget)? {
        for root in Algebraic::roots_of(&part, &budget)? {
            println!(
                "{:.40}, of multiplicity {multiplicity}",
                root.approximate(bits_for(40), &budget)?
            );
        }
    }
    Ok(())
}
