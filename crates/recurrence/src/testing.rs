//! The curves and helpers that this crate's tests share.

use crate::{Equations, Recurrence};
use mpcore::{Budget, Curve};
use newton_polygon::{Basis, expand};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The curve whose first branch at 0 generates the Catalan numbers.
pub const CATALAN: &str = "w = 1 + z*w^2";

/// A fixed sequence of this many random cases.
pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Curves of degree 2 to 4 with a rational branch at 0. The branch is periodic if `z^p` is substituted for `z`, and
/// is ramified or has a pole for the shapes that solve for a power of `w`.
pub fn curves() -> impl Strategy<Value = String> {
    let term = (1..4, any::<bool>(), 0..8, 1..3u32, 0..4u32);
    (0..4, 1..4u32, prop::array::uniform2(term)).prop_map(|(shape, period, terms)| {
        let terms = terms.map(|(size, is_negative, turn, j, i): (i32, bool, i32, u32, u32)| {
            let (sign, unit) =
                (if is_negative { "-" } else { "" }, if turn == 0 { "*I" } else { "" });
            format!("({sign}{size}{unit})*z^{j}*w^{i}")
        });
        let rest = terms.join(" + ");
        let curve = match shape {
            0 => format!("w = 1 + z*w^2/5 + {rest}"),
            1 => format!("w^2 = z*(1 + w/5 + {rest})"),
            2 => format!("w^3 = z^2*(1 + w/5 + {rest})"),
            _ => format!("w^2 - w = z/5 + {rest}"),
        };
        curve.replace('z', &format!("(z^{period})"))
    })
}

pub fn basis(curve: &str, centre: &str) -> Basis {
    expand(&curve.parse::<Curve>().unwrap(), &centre.parse().unwrap(), &Budget::default()).unwrap()
}

/// The recurrence of the first branch at 0.
pub fn recurrence(curve: &str) -> Recurrence {
    let (basis, budget) = (basis(curve, "0"), Budget::default());
    Recurrence::new(&Equations::of_branch(&basis, 0, &budget).unwrap(), &basis, 0, 0, &budget)
        .unwrap()
}
