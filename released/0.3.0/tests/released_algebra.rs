//! Resultants, gcds, repeated factors and roots, against slow and obvious counterparts.

use mpcore::{
    Algebraic, Ball, Budget, Curve, Error, Gaussian, Input, ParseOptions, Poly, parse_number,
};

fn random_text(rng: &mut fastrand::Rng, most: u32) -> String {
    let complex = rng.bool();
    let mut term = || {
        format!(
            "({}+{}*I)*w^{}*z^{}",
            rng.i64(..) >> rng.u32(..63),
            i8::from(complex) * rng.i8(-9..9),
            rng.u32(..most),
            rng.u32(..most)
        )
    };
    format!("(w^{most}*z+{}+{}+{}+{}+1/3)", term(), term(), term(), term())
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

#[test]
fn the_resultant_is_the_sylvester_determinant() {
    let mut rng = fastrand::Rng::with_seed(5);
    for most in [1, 2, 3, 4, 5].repeat(8).into_iter().chain([0]) {
        let text =
            if most == 0 { "z^2*(1+w)^20 - w*z^7 + 1".into() } else { random_text(&mut rng, most) };
        let curve: Curve = text.parse().unwrap();
        let resultant = curve.resultant(&Budget::default()).unwrap();
        for z in [Gaussian::default(), Gaussian::new((2, 3), rng.i8(..))] {
            let fibre: Vec<Gaussian> = curve.rows().iter().map(|row| row.eval(&z)).collect();
            assert_eq!(resultant.eval(&z), sylvester(&fibre), "{curve}");
        }
    }
}

#[test]
fn printing_then_parsing_is_the_identity_and_repeated_factors_go() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..15 {
        let (a, b) = (random_text(&mut rng, 2), random_text(&mut rng, 3));
        let curve: Curve = format!("{a}*{b}").parse().unwrap();
        assert_eq!(curve.to_string().parse::<Curve>().unwrap(), curve);
        let input = Input::parse(
            &format!("(z^2-I)*{a}^3*{b}"),
            &ParseOptions::default(),
            &Budget::default(),
        )
        .unwrap();
        assert_eq!((input.curve, input.notes.len()), (curve, 2));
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

#[test]
fn a_multiple_root_is_undecided_not_isolated() {
    let double = Poly::from_integers(&[1, -6, 9]);
    assert!(matches!(
        Algebraic::roots_of(&double, &Budget::default().with_max_bits(256)),
        Err(Error::Undecided(..))
    ));
}
