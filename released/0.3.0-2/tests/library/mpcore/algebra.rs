//! Resultants, gcds, repeated factors and roots, against slow and obvious counterparts.

mod common;

use common::config;
use mpcore::{
    Algebraic, Ball, Budget, Curve, Error, Gaussian, Input, Isolation, ParseOptions, Poly,
    parse_number,
};
use proptest::prelude::*;

/// The text of a curve of this degree in `w`, real or complex, with coefficients of any length.
fn curve_text(degree: u32) -> impl Strategy<Value = String> {
    let term = (any::<i64>(), 0..63u32, -9..9i8, 0..degree, 0..degree);
    (proptest::array::uniform4(term), any::<bool>()).prop_map(move |(terms, complex)| {
        let terms = terms.map(|(re, shift, im, i, j)| {
            format!("({}+{}*I)*w^{i}*z^{j}", re >> shift, i8::from(complex) * im)
        });
        format!("(w^{degree}*z+{}+1/3)", terms.join("+"))
    })
}

/// The Sylvester determinant of a polynomial of formal degree `len - 1` and its derivative.
fn sylvester(f: &[Gaussian]) -> Gaussian {
    let n = f.len() - 1;
    let slope: Vec<Gaussian> = (1..=n).map(|k| f[k].scale(&k.into())).collect();
    let row = |p: &[Gaussian], offset: usize| -> Vec<Gaussian> {
        (0..2 * n - 1)
            .map(|k| {
                k.checked_sub(offset)
                    .and_then(|k| p.iter().rev().nth(k))
                    .cloned()
                    .unwrap_or_default()
            })
            .collect()
    };
    let mut rows: Vec<_> =
        (0..n - 1).map(|k| row(f, k)).chain((0..n).map(|k| row(&slope, k))).collect();
    let mut determinant = Gaussian::real(1);
    for k in 0..rows.len() {
        let Some(place) = (k..rows.len()).find(|&i| !rows[i][k].is_zero()) else {
            return Gaussian::default();
        };
        rows.swap(k, place);
        let pivot = rows[k].clone();
        determinant = &determinant * &if place == k { pivot[k].clone() } else { -&pivot[k] };
        for row in &mut rows[k + 1..] {
            let factor = &row[k] * &pivot[k].inv().unwrap();
            row.iter_mut().zip(&pivot).for_each(|(x, y)| *x = &*x - &(&factor * y));
        }
    }
    determinant
}

/// Compares the two at 0 and at `2/3 + height*I`.
fn assert_resultant_is_determinant(text: &str, height: i8) {
    let curve: Curve = text.parse().unwrap();
    let resultant = curve.resultant(&Budget::default()).unwrap();
    for z in [Gaussian::default(), Gaussian::new((2, 3), height)] {
        let fibre: Vec<Gaussian> = curve.rows().iter().map(|row| row.eval(&z)).collect();
        assert_eq!(resultant.eval(&z), sylvester(&fibre), "{curve}");
    }
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn the_resultant_is_the_sylvester_determinant(
        cases in [1, 2, 3, 4, 5].map(|degree| (curve_text(degree), any::<i8>())),
    ) {
        for (text, height) in cases {
            assert_resultant_is_determinant(&text, height);
        }
    }
}

/// A curve whose exponents lie on the lattice with the basis `(a, b)`, `(0, k)`. It may have the
/// factor `w`, and its sheets may be far from 1 in size.
fn curve_on_a_lattice() -> impl Strategy<Value = String> {
    let term = (1..99i8, -1..2i8, 0..4u32, 0..4u32);
    let lattice = (1..4u32, 0..5u32, 0..5u32);
    let scale = prop_oneof![Just("1"), Just("10^9"), Just("1/10^9")];
    (proptest::collection::vec(term, 1..6), lattice, 0..2u32, scale).prop_map(
        |(terms, (a, b, k), lowest, scale)| {
            let term = |&(re, im, s, t): &(i8, i8, u32, u32)| {
                format!("+({re}+{im}*I)*({scale}*w)^{}*z^{}", a * s, b * s + k * t)
            };
            format!("w^{lowest}*(w^{a}*z^{b}{})", terms.iter().map(term).collect::<String>())
        },
    )
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn a_resultant_in_a_power_of_z_is_the_sylvester_determinant(text in curve_on_a_lattice()) {
        assert_resultant_is_determinant(&text, 1);
    }
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn a_deflated_curve_keeps_its_own_resultant(text in curve_text(3), power in 1..5usize) {
        let budget = Budget::default();
        let curve: Curve = text.parse().unwrap();
        let inflated: Curve = curve.to_string().replace('z', &format!("(z^{power})")).parse().unwrap();
        inflated.resultant(&budget).unwrap();
        let deflated = inflated.deflated(power).unwrap();
        prop_assert_eq!(deflated.resultant(&budget).unwrap(), curve.resultant(&budget).unwrap());
        prop_assert_eq!(deflated, curve);
    }
}

#[test]
fn a_resultant_of_sheets_off_centre_is_the_sylvester_determinant() {
    assert_resultant_is_determinant("z^3*(w+2-I)^20 - w^2*z + 5*w + 1", 0);
}

#[test]
fn a_resultant_of_thousands_of_terms_is_the_sylvester_determinant() {
    assert_resultant_is_determinant("(z^300+z-2)*w^4 + (z^299-1)*w^3 + I*z^7*w + z^300 + 3", 0);
}

#[test]
fn a_resultant_of_high_order_at_zero_is_the_sylvester_determinant() {
    assert_resultant_is_determinant("z^2*(1+w)^20 - w*z^7 + 1", -101);
}

proptest! {
    #![proptest_config(config(15))]

    #[test]
    fn printing_then_parsing_is_the_identity_and_repeated_factors_go(
        a in curve_text(2),
        b in curve_text(3),
    ) {
        let curve: Curve = format!("{a}*{b}").parse().unwrap();
        prop_assert_eq!(&curve.to_string().parse::<Curve>().unwrap(), &curve);
        let repeated = format!("(z^2-I)*{a}^3*{b}");
        let input = Input::parse(&repeated, &ParseOptions::default(), &Budget::default()).unwrap();
        prop_assert_eq!((input.curve, input.notes.len()), (curve, 2));
    }
}

#[test]
fn a_denominator_brings_no_branch_of_its_own() {
    assert_eq!(
        "1/(1-z*w) + w/(1-z*w) = z".parse::<Curve>().unwrap(),
        "1 + w - z + z^2*w".parse().unwrap()
    );
    assert_eq!("(w^2-z^2)/(w-z) = 1".parse::<Curve>().unwrap(), "w + z - 1".parse().unwrap());
    assert!("(w-z)/(w-z) = z".parse::<Curve>().is_err());
}

#[test]
fn squarefree_parts_recover_the_multiplicities() {
    let linear = |text: &str| Poly::linear(&parse_number(text).unwrap());
    let (a, b, x) = (&linear("10^40/7") * &linear("I/3"), linear("-5/2+I"), linear("0"));
    let product = [&a, &b, &b, &b, &x, &x, &x]
        .into_iter()
        .fold(linear("2"), |product, factor| &product * factor);
    let expected = [((&a * &linear("2")).normalised(), 1), ((&b * &x).normalised(), 3)];
    assert_eq!(product.squarefree_parts(&Budget::default()).unwrap(), expected);
}

#[test]
fn each_root_gets_a_disc_of_its_own_however_near_or_far() {
    let wilkinson: Vec<String> = (0..40).map(|k| k.to_string()).collect();
    let spread = ["1", "1+10^-36", "1-10^-36", "1+I/10^300", "10^-500", "-10^400", "0", "1/3"]
        .map(String::from)
        .to_vec();
    for roots in [wilkinson, spread] {
        let roots: Vec<Gaussian> = roots.iter().map(|text| parse_number(text).unwrap()).collect();
        let polynomial = roots
            .iter()
            .fold(Poly::from_integers(&[1]), |product, root| &product * &Poly::linear(root));
        let found = Algebraic::roots_of(&polynomial, &Budget::default()).unwrap();
        for root in &roots {
            let holders: Vec<_> = found
                .iter()
                .filter(|each| each.disc().overlaps(&Ball::exact(root, 4000)))
                .collect();
            assert_eq!(holders.len(), 1);
            assert_eq!(holders[0].to_gaussian(&Budget::default()).unwrap().as_ref(), Some(root));
        }
    }
}

/// A polynomial with integer coefficients of up to `bits` bits.
fn integer_polynomial(bits: u32) -> impl Strategy<Value = Poly> {
    let coefficient = (1..i64::MAX, any::<bool>()).prop_map(move |(size, negative)| {
        let size = (mpcore::rug::Integer::from(size) << bits >> 63u32) + 1u8;
        Gaussian::real(if negative { -size } else { size })
    });
    proptest::collection::vec(coefficient, 2..8).prop_map(Poly::from)
}

/// Distinct Gaussian integers that are not zero, some of them close together beside their size.
fn planted_roots() -> impl Strategy<Value = Vec<Gaussian>> {
    let root = (prop_oneof![Just(0), Just(1i128 << 20), Just(1 << 100)], 1..9i128, -3..4i8);
    proptest::collection::btree_set(root, 1..14).prop_map(|roots| {
        roots.into_iter().map(|(far, re, im)| Gaussian::new(far + re, im)).collect()
    })
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn integers_divide_and_normalise_as_fractions_do(
        a in integer_polynomial(70),
        b in integer_polynomial(4),
    ) {
        let turn = Gaussian::new((1, 3), 1);
        let product = &a * &b;
        prop_assert_eq!(product.normalised(), product.scale(&turn).normalised());
        for dividend in [&product, &(&product + &Poly::from_integers(&[1])), &a] {
            for divisor in [&b, &b.normalised(), &b.scale(&Gaussian::real(-6))] {
                let plain = dividend.scale(&turn).divide(&divisor.scale(&turn));
                prop_assert_eq!(dividend.divide(divisor), plain);
            }
        }
    }

    #[test]
    fn a_repeated_factor_is_found_whether_it_is_short_or_long(
        long in integer_polynomial(700),
        repeated in prop_oneof![Just(5), Just(40), Just(400)].prop_flat_map(integer_polynomial),
        height in 0..2u8,
    ) {
        let repeated = repeated.translate(&Gaussian::new(0, height));
        let other = &(&long + &Poly::from_integers(&[1])) * &repeated;
        let gcd = (&long * &repeated).gcd(&other, &Budget::default()).unwrap();
        prop_assert_eq!(gcd, repeated.normalised());
    }

    #[test]
    fn the_roots_of_a_polynomial_in_a_power_are_isolated_and_narrowed(
        roots in planted_roots(),
        stride in 1..6u32,
        with_zero in any::<bool>(),
    ) {
        let budget = Budget::default();
        let mut polynomial = Poly::from_integers(if with_zero { &[0, 1] } else { &[1] });
        let mut powers: Vec<Gaussian> = Vec::new();
        let mut expected = Vec::from_iter(with_zero.then(|| Ball::zero(64)));
        for root in &roots {
            let power = root.pow(stride);
            if powers.contains(&power) {
                continue;
            }
            let mut binomial = vec![Gaussian::default(); stride as usize + 1];
            (binomial[0], binomial[stride as usize]) = (-&power, Gaussian::real(1));
            polynomial = &polynomial * &Poly::from(binomial);
            powers.push(power);
            let turned = |k: u32| &Ball::exact(root, 999) * &Ball::root_of_unity(k.into(), stride, 999);
            expected.extend((0..stride).map(turned));
        }
        let isolation = Isolation::new(&polynomial, &[], &budget).unwrap();
        prop_assert_eq!(isolation.discs().len(), expected.len());
        for disc in isolation.discs() {
            let (held, others): (Vec<_>, Vec<_>) = expected.iter().partition(|x| disc.overlaps(x));
            prop_assert_eq!(held.len(), 1);
            prop_assert!(others.iter().all(|&x| disc.rad() < (x - held[0]).upper().shift(-24)));
            let narrow = polynomial.narrow_root(disc, 200, &budget).unwrap();
            prop_assert!(narrow.overlaps(held[0]) && narrow.accuracy() >= 200);
        }
    }
}

#[test]
fn a_multiple_root_is_undecided_not_isolated() {
    let double = Poly::from_integers(&[1, -6, 9]);
    assert!(matches!(
        Algebraic::roots_of(&double, &Budget::default().with_max_bits(256)),
        Err(Error::Undecided(..))
    ));
}

#[test]
fn the_offset_from_an_irrational_centre_is_on_its_true_side_of_the_cut() {
    let budget = Budget::default();
    // The centre is sqrt(2) + height*I, and the point is 1 + I.
    for (height, side) in [("1+1/10^80", -1), ("1-1/10^80", 1), ("1+1/10^700", -1), ("1", 1)] {
        let shifted = Poly::from_integers(&[-2, 0, 1])
            .translate(&parse_number(&format!("-I*({height})")).unwrap());
        let polynomial = &shifted * &Poly::from_integers(&[7, 1]);
        let roots = Algebraic::roots_of(&polynomial, &budget).unwrap();
        let centre = roots.into_iter().find(|root| *root.disc().re() > 0).unwrap();
        let offset =
            mpcore::Centre::Root(centre).offset(&Gaussian::new(1, 1), 64, &budget).unwrap();
        assert_eq!(offset.root(2).im().cmp0(), Some(side.cmp(&0)), "{height}");
    }
}

#[test]
fn a_curve_from_rows_is_the_curve_from_text() {
    let from_rows = |rows: &[&[i32]]| {
        let row = |row: &&[i32]| {
            row.iter().map(|&c| mpcore::Gaussian::real(c)).collect::<Vec<_>>().into()
        };
        mpcore::Curve::from_rows(rows.iter().map(row).collect(), &mpcore::Budget::default())
    };
    // 2*z*(w - z)^2, with zeros past the end.
    let padded = from_rows(&[&[0, 0, 0, 2], &[0, 0, -4, 0], &[0, 2], &[0], &[]]);
    assert_eq!(padded.unwrap(), "w - z".parse().unwrap());
    assert_eq!(from_rows(&[&[], &[], &[3]]).unwrap(), "w".parse().unwrap());
    for without_w in [&[][..], &[&[1, 1][..], &[0]], &[&[], &[]]] {
        assert!(matches!(from_rows(without_w), Err(mpcore::Error::Invalid(_))));
    }
    assert!(matches!(from_rows(&[&[1; 502], &[1]]), Err(mpcore::Error::Limit(_))));
    assert!(matches!(from_rows(&[&[1][..]; 502]), Err(mpcore::Error::Limit(_))));
}
