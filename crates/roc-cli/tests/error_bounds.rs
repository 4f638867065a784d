//! The error bounds of asymptotic expansions hold against the terms that the lift gives. All curves come from fixed seeds.

use mpcore::rug::Float;
use mpcore::{Ball, Budget, Curve, Mag};
use newton_polygon::{Basis, Exactness, SeriesOptions, expand};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use roc_cli::coefficients::{asymptotics, error_bound};
use roc_cli::continuation::{Certified, Sweeper};

const LAST: u64 = 300;

/// Curves of degree 2 to 4 with a rational branch at 0. It is periodic where `z^p` is put for `z`, and
/// ramified or polar for the shapes that solve for a power of `w`.
fn curves() -> impl Strategy<Value = String> {
    let term = (1..4, any::<bool>(), 0..8, 1..3u32, 0..4u32);
    (0..4, 1..4u32, prop::array::uniform2(term)).prop_map(|(shape, period, terms)| {
        let terms = terms.map(|(size, is_negative, turn, j, i): (i32, bool, i32, u32, u32)| {
            format!(
                "({}{size}{})*z^{j}*w^{i}",
                if is_negative { "-" } else { "" },
                if turn == 0 { "*I" } else { "" }
            )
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

fn basis(curve: &str, centre: &str) -> Basis {
    expand(&curve.parse::<Curve>().unwrap(), &centre.parse().unwrap(), &Budget::default()).unwrap()
}

/// Asserts each bound and each enclosure from its start to [`LAST`], and returns the number of coefficients tested.
fn assert_bounds(basis: &Basis, order: u32) -> usize {
    let budget = Budget::default();
    let set = singularities::locate(basis.curve(), basis.centre(), &budget).unwrap();
    let mut tested = 0;
    for branch in &Certified::default().sweep(&set, basis, &budget).unwrap().branches {
        let expansion = asymptotics(&set, basis, branch, order, 40, &budget).unwrap();
        let bound = error_bound(&set, basis, branch, order, &budget).unwrap().unwrap();
        let options = SeriesOptions::new(LAST as usize + 40)
            .with_digits(60)
            .with_exactness(Exactness::Always);
        let series = basis.series(&[branch.label.index], &options, &budget).unwrap().remove(0);
        for n in bound.start().to_u64().unwrap_or(u64::MAX)..=LAST {
            let place = usize::try_from(n as i64 - series.first_power);
            let term = place.map_or(Ball::zero(53), |place| series.coefficients[place].clone());
            let error = (&term - &expansion.estimate(n).unwrap()).lower();
            let scale = expansion.parts.first().zip(expansion.error_exponent.as_ref()).map(
                |(part, exponent)| {
                    let power = Ball::around((Float::with_val(99, n).ln() * exponent).exp());
                    (&part.growth.abs().pow(n as i64) * &power).upper()
                },
            );
            assert!(
                error <= bound.constant() * scale.unwrap_or(Mag::ZERO),
                "{}, n = {n}",
                branch.label
            );
            assert!(error <= bound.at(n, basis, &budget).unwrap(), "{}, n = {n}", branch.label);
            tested += 1;
        }
    }
    tested
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn the_bound_holds_from_its_start(curve in curves(), order in 1..5u32) {
        assert_bounds(&basis(&curve, "0"), order);
    }
}

#[test]
fn the_bound_holds_where_the_next_ring_is_near_or_heavy() {
    for curve in [
        "w^2*(1 - 4*z^2) = 1",
        "w^3 = z*(1 - z)*(1 + z + z^2)",
        "(w*(1 - 10*z/11) - 1)^2 = (1 - z)*(1 - 10*z/11)^2",
        "(w*(2 + z) - 10^12)^2 = (1 - z)*(2 + z)^2",
        "(1 - z)*(1 - 9*z/10)^3*w = 1",
    ] {
        assert!(assert_bounds(&basis(curve, "0"), 1) > 0, "{curve}");
    }
    assert!(assert_bounds(&basis("w^3 - w + z", "inf"), 2) > 0);
    assert!(assert_bounds(&basis("z*w^2 - w + 1", "1/2+I"), 3) > 0);
}
