//! Factors, minimal polynomials, radicals and number fields, on planted answers.

mod common;

use common::config;
use mpcore::{Algebraic, Budget, Curve, Gaussian, NumberField, Poly};
use proptest::prelude::*;

/// Irreducible over the Gaussian rationals, by Eisenstein's criterion at 3.
fn irreducible() -> impl Strategy<Value = Poly> {
    let coefficient = (-40..40i64, -2..3i64);
    (prop::collection::vec(coefficient, 0..7), 0..20i64, any::<bool>()).prop_map(
        |(middle, ends, is_complex)| {
            let middle =
                middle.iter().map(|(re, im)| Gaussian::new(3 * re, 3 * im * i64::from(is_complex)));
            [Gaussian::real(9 * ends - 6)]
                .into_iter()
                .chain(middle)
                .chain([Gaussian::real(3 * ends + 1)])
                .collect()
        },
    )
}

fn monic_texts(polynomials: &[Poly]) -> Vec<String> {
    let monic = |own: &Poly| own.scale(&own.coefficient(own.degree()).inv().unwrap()).text("x");
    let mut texts: Vec<String> = polynomials.iter().map(monic).collect();
    texts.sort();
    texts.dedup();
    texts
}

fn roots(coefficients: &[i64]) -> Vec<Algebraic> {
    Algebraic::roots_of(&Poly::from_integers(coefficients), &Budget::default()).unwrap()
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn planted_factors_are_found(planted in prop::collection::vec(irreducible(), 1..5)) {
        let product = planted.iter().fold(planted[0].clone(), |product, own| &product * own);
        let found = product.factors(&Budget::default()).unwrap();
        prop_assert_eq!(monic_texts(&found), monic_texts(&planted));
    }

    #[test]
    fn planted_components_are_found(rows in prop::collection::vec((1..5u32, 1..30, -9..9), 1..4)) {
        // Each is of degree 1 in z, with coprime coefficients.
        let text = |&(n, a, b): &(u32, i32, i32)| format!("(w^{n} + {a}*z + ({b})*I*z*w)");
        let planted: Vec<Curve> = rows.iter().map(|row| text(row).parse().unwrap()).collect();
        let product: Curve = rows.iter().map(text).collect::<Vec<_>>().join("*").parse().unwrap();
        let found = product.factors(&Budget::default()).unwrap();
        let degrees = |curves: &[Curve]| curves.iter().map(Curve::degree).collect::<std::collections::BTreeSet<_>>();
        prop_assert_eq!(degrees(&found), degrees(&planted));
        prop_assert!(found.iter().all(|factor| factor.z_degree() == 1));
        prop_assert_eq!(found.len(), product.z_degree());
    }

    #[test]
    fn a_field_inverts_and_knows_its_elements(modulus in irreducible(), x in prop::collection::vec(-5..6i64, 1..5)) {
        let budget = Budget::default();
        let field = NumberField::new(&Algebraic::roots_of(&modulus, &budget).unwrap()[0], &budget).unwrap();
        let one = Poly::from_integers(&[1]);
        let x = field.product(&Poly::from_integers(&x), &one);
        prop_assume!(!x.is_zero());
        prop_assert_eq!(field.product(&x, &field.inverse(&x).unwrap()), one);
        let minimal = field.minimal_polynomial(&x, &budget).unwrap();
        let value = mpcore::Ball::horner(&minimal.to_balls(200), &field.ball(&x, 200, &budget).unwrap());
        prop_assert!(value.may_be_zero() && field.degree().is_multiple_of(minimal.degree()));
    }
}

#[test]
fn a_polynomial_that_splits_modulo_every_prime_stays_whole() {
    // That of sqrt(2) + sqrt(3) + sqrt(5).
    let polynomial = Poly::from_integers(&[576, 0, -960, 0, 352, 0, -40, 0, 1]);
    assert_eq!(polynomial.factors(&Budget::default()).unwrap(), [polynomial]);
}

#[test]
fn a_minimal_polynomial_is_over_the_rationals() {
    let budget = Budget::default();
    let minimal = |root: &Algebraic| root.minimal(&budget).unwrap().polynomial().text("x");
    let mut found: Vec<String> = roots(&[-1, 0, 0, 0, 0, 0, 0, 0, 1]).iter().map(minimal).collect();
    found.sort();
    found.dedup();
    assert_eq!(found, ["x + 1", "x - 1", "x^2 + 1", "x^4 + 1"]);
    let complex = Algebraic::roots_of(&Poly::linear(&Gaussian::new((1, 2), 1)), &budget).unwrap();
    assert_eq!(minimal(&complex[0]), "4*x^2 - 4*x + 5");
}

#[test]
fn two_square_roots_make_a_field_of_degree_four() {
    let budget = Budget::default();
    let [two, three] = [2, 3].map(|n| roots(&[-n, 0, 1]).swap_remove(0));
    let square = [&[-3][..], &[], &[1]].map(Poly::from_integers);
    let base = NumberField::new(&two, &budget).unwrap();
    let larger = base.adjoin(&square, &|bits| three.approximate(bits, &budget), &budget).unwrap();
    let product = larger.field.product(&larger.root, &larger.embed(&Poly::from_integers(&[0, 1])));
    assert_eq!(larger.field.degree(), 4);
    assert_eq!(larger.field.minimal_polynomial(&product, &budget).unwrap().text("x"), "x^2 - 6");
}
