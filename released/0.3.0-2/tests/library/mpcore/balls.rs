//! Balls contain exact results, at random precisions and in every written form.

mod common;

use common::config;
use mpcore::rug::Rational;
use mpcore::{Ball, Gaussian, Mag, parse_number};
use proptest::prelude::*;

/// A number whose parts have binary exponents of up to about `range` in size, and are often zero.
fn number_within(range: i32) -> impl Strategy<Value = Gaussian> {
    let part = || {
        (prop_oneof![1 => Just(0), 4 => any::<i32>()], 1..99u32, -range..range).prop_map(
            |(numerator, denominator, exp)| Rational::from((numerator, denominator)) << exp,
        )
    };
    (part(), part()).prop_map(|(re, im)| Gaussian::new(re, im))
}

/// A number, and a ball that has it on or near its edge.
fn enclosed() -> impl Strategy<Value = (Gaussian, Ball)> {
    let number = prop_oneof![number_within(1), number_within(60), number_within(3000)];
    (number, 2..200u32, proptest::option::of(3..300i64)).prop_map(|(x, bits, offset_bits)| {
        let ball = Ball::exact(&x, bits);
        let Some(offset_bits) = offset_bits else { return (x, ball) };
        let offset = ball.mid().shift(-offset_bits);
        (x, (&ball + &offset).widen(offset.upper()))
    })
}

fn magnitude() -> impl Strategy<Value = Mag> {
    (0.0..1.0, prop_oneof![Just(0), -300..300i64])
        .prop_map(|(x, exp)| Mag::new(x + 1e-9).shift(exp))
}

/// Decided in exact arithmetic.
fn holds(ball: &Ball, x: &Gaussian) -> bool {
    ball.rad()
        .to_float()
        .to_rational()
        .is_none_or(|rad| (&ball.to_gaussian() - x).norm() <= rad.square())
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn arithmetic_contains_the_exact_result((x, a) in enclosed(), (y, b) in enclosed()) {
        prop_assert!(holds(&(&a + &b), &(&x + &y)));
        prop_assert!(holds(&(&a - &b), &(&x - &y)));
        prop_assert!(holds(&(&a * &b), &(&x * &y)));
        prop_assert!(holds(&a.pow(5), &x.pow(5)));
        prop_assert!(y.inv().is_none_or(|inverse| holds(&(&a / &b), &(&x * &inverse))));
        prop_assert!(holds(&a.abs().pow(2), &Gaussian::real(x.norm())));
        prop_assert!(holds(&a.root(3).pow(3), &x));
        prop_assert!(holds(&a.with_bits(7), &x));
        prop_assert!(holds(&a.hull(&b), &y));
        let mut sum = b.clone();
        sum.add_product(&a, &a);
        prop_assert!(holds(&sum, &(&y + &(&x * &x))));
        let value = Ball::horner(&[b.clone(), a.clone(), b.clone()], &a);
        prop_assert!(holds(&value, &(&y + &(&x * &(&x + &(&y * &x))))));
        let square = |bound: Mag| bound.to_float().to_rational().unwrap().square();
        prop_assert!(square(a.lower()) <= x.norm() && x.norm() <= square(a.upper()));
    }
}

#[test]
fn powers_out_of_range_keep_a_true_bound() {
    let (huge, tiny) =
        (Ball::integer(4, 53).pow(1 << 40), Ball::integer(1, 53).shift(-2).pow(1 << 40));
    assert!(huge.upper() >= Mag::pow2(1 << 41) && tiny.upper() >= Mag::pow2(-1 << 41));
    assert!(huge.may_be_zero() && tiny.upper() < Mag::pow2(-100_000_000));
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn magnitudes_round_the_way_they_say(a in magnitude(), b in magnitude()) {
        let exact = |x: Mag| x.to_float().to_rational().unwrap();
        prop_assert!(exact(a + b) >= exact(a) + exact(b));
        prop_assert!(exact(a * b) >= exact(a) * exact(b));
        prop_assert!(exact(a / b) >= exact(a) / exact(b));
        prop_assert!(exact(a.mul_down(b)) <= exact(a) * exact(b));
        prop_assert!(a.sub_down(b).is_zero() || exact(a.sub_down(b)) <= exact(a) - exact(b));
        prop_assert_eq!(a < b, exact(a) < exact(b));
    }
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn decimals_contain_the_value_as_they_are_written((x, ball) in enclosed(), digits in 1..40u32) {
        let text = ball.decimal(digits);
        let [re, im, rad] =
            [&text.re, &text.im, &text.rad].map(|part| parse_number(part).unwrap().re);
        let written = Gaussian::new(re, im);
        prop_assert!((&written - &x).norm() <= rad.square());
        prop_assert_eq!(parse_number(&text.to_string()).unwrap(), written);
    }

    #[test]
    fn storing_loses_nothing(pair in enclosed()) {
        let stored = serde_json::to_string(&pair).unwrap();
        prop_assert_eq!(serde_json::from_str::<(Gaussian, Ball)>(&stored).unwrap(), pair);
    }
}

#[test]
fn a_typed_ball_holds_its_decimal_value() {
    let typed: Ball = serde_json::from_str(r#"{"re": "0.1", "im": "-2e-3", "rad": "0"}"#).unwrap();
    assert!(holds(&typed, &Gaussian::new((1, 10), (-1, 500))));
}

#[test]
fn a_cloud_of_short_midpoints_keeps_its_error() {
    use mpcore::rug::Float;
    // The real parts cancel, and the imaginary ones have a difference that two bits cannot hold.
    let point = |im: f64| Ball::new(Float::with_val(2, 1 << 30), Float::with_val(2, im), Mag::ZERO);
    let cloud = mpcore::Cloud::new(vec![point(4.0), point(0.75)]);
    assert_eq!(cloud.difference(0, 1).scaled(0), (0.0, 3.25));
}

#[test]
fn horners_rule_encloses_the_value_across_runs_of_zeros() {
    let x = Gaussian::new((5, 7), (-2, 3));
    for powers in [&[0, 100][..], &[30, 31, 54, 79, 300], &[24], &[25, 26]] {
        let mut coefficients = vec![0; powers[powers.len() - 1] + 1];
        powers.iter().for_each(|&power| coefficients[power] = 3 - power as i64);
        let polynomial = mpcore::Poly::from_integers(&coefficients);
        let value = Ball::horner(&polynomial.to_balls(128), &Ball::exact(&x, 128));
        assert!(value.contains(&Ball::exact(&polynomial.eval(&x), 1000)) && value.accuracy() > 110);
    }
}
