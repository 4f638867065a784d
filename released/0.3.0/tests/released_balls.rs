//! Balls contain exact results, at random precisions and in every written form.

use mpcore::rug::Rational;
use mpcore::{Ball, Gaussian, Mag, parse_number};

fn random(rng: &mut fastrand::Rng) -> Gaussian {
    let range = [1, 60, 3000][rng.usize(..3)];
    let mut part = || {
        Rational::from((rng.i32(..) * i32::from(rng.u8(..5) > 0), rng.u32(1..99)))
            << rng.i32(-range..range)
    };
    Gaussian::new(part(), part())
}

/// A ball that has `x` on or near its edge.
fn around(x: &Gaussian, rng: &mut fastrand::Rng) -> Ball {
    let ball = Ball::exact(x, rng.u32(2..200));
    let offset = ball.mid().shift(-rng.i64(3..300));
    if rng.bool() { ball } else { (&ball + &offset).widen(offset.upper()) }
}

/// Decided in exact arithmetic.
fn holds(ball: &Ball, x: &Gaussian) -> bool {
    ball.rad()
        .to_float()
        .to_rational()
        .is_none_or(|rad| (&ball.to_gaussian() - x).norm() <= rad.square())
}

#[test]
fn arithmetic_contains_the_exact_result() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..1500 {
        let (x, y) = (random(&mut rng), random(&mut rng));
        let (a, b) = (around(&x, &mut rng), around(&y, &mut rng));
        assert!(holds(&(&a + &b), &(&x + &y)) && holds(&(&a - &b), &(&x - &y)));
        assert!(holds(&(&a * &b), &(&x * &y)) && holds(&a.pow(5), &x.pow(5)));
        assert!(y.inv().is_none_or(|inverse| holds(&(&a / &b), &(&x * &inverse))));
        assert!(holds(&a.abs().pow(2), &Gaussian::real(x.norm())) && holds(&a.root(3).pow(3), &x));
        assert!(holds(&a.with_bits(7), &x) && holds(&a.hull(&b), &y));
        let mut sum = b.clone();
        sum.add_product(&a, &a);
        assert!(holds(&sum, &(&y + &(&x * &x))));
        assert!(holds(
            &Ball::horner(&[b.clone(), a.clone(), b.clone()], &a),
            &(&y + &(&x * &(&x + &(&y * &x))))
        ));
        let square = |bound: Mag| bound.to_float().to_rational().unwrap().square();
        assert!(square(a.lower()) <= x.norm() && x.norm() <= square(a.upper()));
    }
}

#[test]
fn powers_out_of_range_keep_a_true_bound() {
    let (huge, tiny) =
        (Ball::integer(4, 53).pow(1 << 40), Ball::integer(1, 53).shift(-2).pow(1 << 40));
    assert!(huge.upper() >= Mag::pow2(1 << 41) && tiny.upper() >= Mag::pow2(-1 << 41));
    assert!(huge.may_be_zero() && tiny.upper() < Mag::pow2(-100_000_000));
}

#[test]
fn magnitudes_round_the_way_they_say() {
    let mut rng = fastrand::Rng::with_seed(2);
    let exact = |x: Mag| x.to_float().to_rational().unwrap();
    for _ in 0..3000 {
        let [a, b] =
            [(); 2].map(|()| Mag::new(rng.f64() + 1e-9).shift(rng.i64(-300..300) * rng.i64(0..2)));
        assert!(exact(a + b) >= exact(a) + exact(b) && exact(a * b) >= exact(a) * exact(b));
        assert!(exact(a / b) >= exact(a) / exact(b) && exact(a.mul_down(b)) <= exact(a) * exact(b));
        assert!(a.sub_down(b).is_zero() || exact(a.sub_down(b)) <= exact(a) - exact(b));
        assert_eq!(a < b, exact(a) < exact(b));
    }
}

#[test]
fn decimals_contain_the_value_as_they_are_written() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..500 {
        let x = random(&mut rng);
        let text = around(&x, &mut rng).decimal(rng.u32(1..40));
        let [re, im, rad] =
            [&text.re, &text.im, &text.rad].map(|part| parse_number(part).unwrap().re);
        let written = Gaussian::new(re, im);
        assert!((&written - &x).norm() <= rad.square());
        assert_eq!(parse_number(&text.to_string()).unwrap(), written);
    }
}

#[test]
fn storing_loses_nothing() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..300 {
        let x = random(&mut rng);
        let pair = (around(&x, &mut rng), x);
        assert_eq!(
            serde_json::from_str::<(Ball, Gaussian)>(&serde_json::to_string(&pair).unwrap())
                .unwrap(),
            pair
        );
    }
    let typed: Ball = serde_json::from_str(r#"{"re": "0.1", "im": "-2e-3", "rad": "0"}"#).unwrap();
    assert!(holds(&typed, &Gaussian::new((1, 10), (-1, 500))));
}
