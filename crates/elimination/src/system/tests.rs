use super::representation::Form;
use super::*;
use crate::polynomial::{X, with_power};
use mpcore::modular::Field;
use mpcore::rug::Integer;
use mpcore::{Error, Gaussian};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::time::Duration;

/// The variable of `t`, apart from the unknowns `A` to `Z`, which are 1 to 26.
const T: Variable = 27;

const GRAMMAR: &str = "x + xBC - A, 1 + xAA + D - B, x + xDE - C, xF + xAG - D, \
    1 + xH + xC - E, x + xAB - F, 1 + xE + xF - G, x + xCG - H";

fn times(a: &Polynomial, b: &Polynomial) -> Polynomial {
    a * b
}

/// A sum of terms such as `3ixAA`, with spaces about the signs.
fn polynomial(text: &str) -> Polynomial {
    let term = |term: &str| {
        let (number, letters) = term.split_at(term.find(char::is_alphabetic).unwrap_or(term.len()));
        let number = number.parse().unwrap_or(if number == "-" { -1i64 } else { 1 });
        letters.bytes().fold(Gaussian::real(number).into(), |p: Polynomial, letter| match letter {
            b'i' => p.scale(&Gaussian::new(0, 1)),
            b'x' => p.shifted(X, 1),
            b't' => p.shifted(T, 1),
            _ => p.shifted(usize::from(letter - b'A') + 1, 1),
        })
    };
    let text = text.replace("- ", "-").replace("+ ", "");
    text.split_whitespace().fold(Polynomial::default(), |sum, next| &sum + &term(next))
}

fn list(text: &str) -> Vec<Polynomial> {
    text.split_terminator(',').map(polynomial).collect()
}

fn attempt(equations: &[Polynomial], nonzero: &str, count: usize) -> Result<Parametrisation> {
    solve(equations, &list(nonzero), &(1..=count).collect::<Vec<_>>(), &Budget::default())
}

fn solved(equations: &str, nonzero: &str, count: usize) -> Parametrisation {
    attempt(&list(equations), nonzero, count).unwrap()
}

fn rows(text: &str) -> Vec<Poly> {
    polynomial(text).to_rows(T)
}

/// Whether unknown `k` is `value`, a polynomial in `X` and `t`: by schoolbook pseudo-division.
fn has_value(answer: &Parametrisation, k: usize, value: &Polynomial) -> bool {
    let whole = |rows: &[Poly]| Polynomial::from_rows(rows, T);
    let f = whole(&answer.rows);
    let lead = |p: &Polynomial| p.coefficients(T).pop().unwrap();
    let mut rest = &whole(&answer.numerators[k]) - &times(value, &whole(&answer.denominators[k]));
    while let Some(excess) = rest.degree(T).checked_sub(f.degree(T)) {
        rest = &times(&rest, &lead(&f)) - &times(&f, &lead(&rest)).shifted(T, excess);
    }
    rest.is_zero()
}

fn refusal(equations: &[Polynomial], nonzero: &str, count: usize) -> String {
    match attempt(equations, nonzero, count).unwrap_err() {
        Error::Invalid(reason) => format!("invalid: {reason}"),
        Error::Limit(reason) => format!("limit: {reason}"),
        other => panic!("{other}"),
    }
}

#[test]
fn ternary_trees_in_two_equations() {
    let answer = solved("1 + xAB - A, AA - B", "", 2);
    assert!(answer.is_first);
    assert_eq!(answer.rows, rows("xttt - t + 1"));
    assert!(has_value(&answer, 0, &polynomial("t")) && has_value(&answer, 1, &polynomial("tt")));
}

#[test]
fn unknowns_have_any_numbers_and_order() {
    let answer = solve(&list("GG - x, C - GGG"), &[], &[7, 3], &Budget::default()).unwrap();
    assert_eq!(answer.rows, rows("tt - x"));
    assert!(has_value(&answer, 1, &polynomial("xt")));
}

#[test]
fn rational_and_zero_solutions() {
    let answer = solved("2A - 3xA - 1, B, xxC - A", "", 3);
    assert_eq!(answer.rows, rows("3xt - 2t + 1"));
    assert_eq!(answer.numerators[1], [Poly::default()]);
}

#[test]
fn a_form_separates_where_the_first_unknown_does_not() {
    let answer = solved("A - B - C, B + C - x, BC - 1", "", 3);
    assert!(!answer.is_first);
    assert_eq!(answer.rows, rows("tt - 3xt + 2xx + 1"));
    assert!(has_value(&answer, 1, &polynomial("t - x")));
    assert_eq!(solved("AA - x, BB - x, CC - x", "", 3).rows.len(), 9);
}

#[test]
fn complex_coefficients() {
    let answer = solved("1 + ixAB + 2xAB - A, iA - B", "", 2);
    assert_eq!(answer.rows, rows("5xtt + t + 2it - 1 - 2i"));
    assert!(has_value(&answer, 1, &polynomial("it")));
}

#[test]
fn multiple_solutions_count_once() {
    assert_eq!(solved("AA - 2xA + xx, AB - xB, BB", "", 2).rows, rows("t - x"));
    let answer = solved("AAA - xAA, B - A - 1", "", 2);
    assert_eq!(answer.rows, rows("tt - xt"));
    assert!(has_value(&answer, 1, &polynomial("t + 1")));
}

#[test]
fn saturation_removes_points_and_curves() {
    assert_eq!(solved("AAA - xA", "A, x, A", 1).rows, rows("tt - x"));
    assert_eq!(solved("AB - xA, AA - AB", "A, B - 1", 2).rows, rows("t - x"));
}

#[test]
fn unlucky_primes_are_passed_over() {
    let p = Field::all().next().unwrap().p;
    // Modulo `p`: two roots meet; there is no solution; a term vanishes.
    assert_eq!(solved(&format!("AA - {}A + {}", p + 2, p + 1), "", 1).rows.len(), 3);
    assert_eq!(solved(&format!("A + B - x, A + {}B", p + 1), "", 2).rows.len(), 2);
    assert_eq!(solved(&format!("{p}AA + A - x"), "", 1).rows.len(), 3);
}

#[test]
fn long_coefficients_and_high_degrees() {
    let long = Gaussian::real(Integer::from(Integer::u_pow_u(3, 2000)));
    let equation = &polynomial("AA").shifted(X, 500) - &polynomial("A + 1").scale(&long);
    assert_eq!(attempt(std::slice::from_ref(&equation), "", 1).unwrap().rows, equation.to_rows(1));
    let equation = &Polynomial::one().shifted(1, 256) - &polynomial("xA + 1");
    assert_eq!(attempt(std::slice::from_ref(&equation), "", 1).unwrap().rows, equation.to_rows(1));
}

#[test]
fn a_grammar_of_eight_equations_on_any_number_of_threads() {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| solved(GRAMMAR, "", 8))
    };
    let answer = on(1);
    assert!(answer.is_first);
    assert_eq!(answer, on(3));
}

#[test]
fn general_quadrics_have_as_many_solutions_as_bezout_says() {
    let quadrics = "AA + 2AB - 3BC + 5CC + B - x, 7AB - BB + 2AC + 3CC + xA + 1, \
        3AA + BB - 5AC + BC - CC + C + 2";
    assert_eq!(solved(quadrics, "", 3).rows.len() - 1, 8);
}

#[test]
fn degenerate_systems_are_invalid() {
    for (equations, nonzero) in
        [("A - x, A - 1, B", ""), ("A - x, B", "B"), ("A, B", "0"), ("x", "")]
    {
        assert_eq!(refusal(&list(equations), nonzero, 2), "invalid: the system has no solution");
    }
    for equations in ["", "0", "A - x", "AB - xA, AA - AB"] {
        assert!(
            refusal(&list(equations), "", 2).starts_with("invalid: the system does not determine")
        );
    }
    assert!(refusal(&list("A - B"), "", 1).starts_with("invalid: the system has a symbol"));
    assert!(refusal(&[], "", 0).starts_with("invalid: a system needs unknowns"));
}

#[test]
fn limits_are_named() {
    let power = |variable, n| &Polynomial::one().shifted(variable, n) - &polynomial("A + 1");
    assert!(refusal(&[], "", 33).contains("number of unknowns is past the limit of 32"));
    assert!(refusal(&[power(1, 257)], "", 1).contains("limit of 256"));
    assert!(refusal(&[power(X, 501)], "", 1).contains("limit of 500"));
    assert!(refusal(&[power(X, 5000)], "", 1).contains("limit of 500"));
    assert!(refusal(&[power(1, u32::MAX)], "", 1).contains("limit of 20000"));
    let many: String = (1..=65).map(|k| format!("A - {k},")).collect();
    assert!(refusal(&list("A"), &many, 1).contains("limit of 64"));
}

#[test]
fn a_deadline_is_obeyed() {
    let budget = Budget::default().with_timeout(Duration::ZERO);
    let error = solve(&list(GRAMMAR), &[], &[1, 2, 3, 4, 5, 6, 7, 8], &budget).unwrap_err();
    assert!(error.to_string().contains(TASK), "{error}");
}

#[test]
fn the_proof_refuses_wrong_candidates() {
    let holds = |nonzero, form: [u64; 2], [f, common, numerators]: [&str; 3]| {
        let system = System::new(&list("AA - x, B - AAA"), &list(nonzero), &[1, 2]).unwrap();
        let fraction = |text| (rows(text), Poly::from_integers(&[1]));
        let fractions = numerators.split(',').map(fraction).collect();
        let candidate =
            Candidate { form: Form(form.into()), rows: rows(f), common: rows(common), fractions };
        proof::holds(&system, &candidate, Field::all().next().unwrap(), &Budget::default()).unwrap()
    };
    assert!(holds("B", [1, 0], ["tt - x", "t", "xx"]));
    assert!(!holds("AB - xx", [1, 0], ["tt - x", "t", "xx"]));
    assert!(!holds("", [1, 0], ["tt - x", "t", "xx + 1"]));
    assert!(!holds("", [1, 0], ["tt - x", "t", "xx + i"]));
    assert!(!holds("", [1, 0], ["tt - x", "tt - x", "0"]));
    assert!(!holds("", [1, 0], ["xtt - xx", "t", "xx"]));
    assert!(!holds("", [1, 1], ["tt - x", "t", "x, xx"]));
}

/// A polynomial in `X` and `A` of degree below `powers` in `A`, with small complex coefficients.
fn small(powers: u32) -> impl Strategy<Value = Polynomial> {
    let term = (0..3u32, 0..powers, -4..5, prop_oneof![3 => Just(0), 1 => -2..3])
        .prop_map(|(j, k, re, im)| (with_power(&[j], 1, k), Gaussian::new(re, im)));
    prop::collection::vec(term, 0..5).prop_map(Polynomial::from_iter)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        failure_persistence: None,
        rng_seed: RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    /// A triangular system, with its equations mixed. Its `f` is irreducible by Eisenstein's test.
    #[test]
    fn a_planted_solution_is_found(
        degree in 2..5u32,
        [tail, mixer] in [small(2), small(2)],
        [b, c] in [small(3), small(3)],
        is_squared: bool,
    ) {
        let f = &(&polynomial("x") + &tail.shifted(X, 2)) + &Polynomial::one().shifted(1, degree);
        let (for_b, for_c) = (&polynomial("B") - &b, &polynomial("C") - &c);
        let first = &(if is_squared { times(&f, &f) } else { f.clone() }) + &for_b.shifted(3, 1);
        let second = &for_b + &times(&for_c, &(&mixer + &polynomial("B")));
        let third = &for_c + &times(&first, &mixer);
        let answer = attempt(&[first, second, third], "A", 3).unwrap();
        prop_assert_eq!(&answer.rows, &f.to_rows(1));
        for (k, value) in [(1, b), (2, c)] {
            prop_assert!(has_value(&answer, k, &Polynomial::from_rows(&value.to_rows(1), T)));
        }
    }
}
