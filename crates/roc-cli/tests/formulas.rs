//! Random nested formulas: `series` and `eval` against the formula expanded and evaluated directly.

mod common;

use common::{Sandbox, list, text};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use roc_cli::mpcore::rug::Rational;
use roc_cli::mpcore::{Ball, Gaussian, Mag};
use serde_json::Value;

const TERMS: usize = 8;
const BITS: u32 = 200;

#[derive(Clone, Debug)]
enum Formula {
    /// `a + b*x`.
    Linear(i32, i32),
    Sum(Box<[Formula; 2]>),
    Product(Box<[Formula; 2]>),
    Quotient(Box<[Formula; 2]>),
    /// To the power `p/q`.
    Power(Box<Formula>, i32, u32),
}

/// A power series, to [`TERMS`] terms; or with one term, a value.
type Series = Vec<Ball>;

fn number(x: impl Into<Rational>) -> Ball {
    Ball::exact(&Gaussian::real(x), BITS)
}

fn product(a: &Series, b: &Series) -> Series {
    (0..a.len()).map(|n| (0..=n).fold(number(0), |sum, k| &sum + &(&a[k] * &b[n - k]))).collect()
}

/// By Miller's recurrence. `None` if the first term is near zero, or is complex and near the cut.
fn power(a: &Series, p: i32, q: u32) -> Option<Series> {
    let is_real = a.iter().all(|c| c.im().is_zero());
    let is_near_cut = *a[0].re() < 0 && a[0].imaginary_part().lower() < a[0].upper().shift(-2);
    if a[0].lower() < Mag::pow2(-3) || q > 1 && is_near_cut && !is_real {
        return None;
    }
    let mut b = vec![a[0].root(q).pow(p.into())];
    for n in 1..a.len() {
        let weight = |k: usize| number(Rational::from((p * k as i32, q)) - (n - k) as i32);
        let sum = (1..=n).fold(number(0), |sum, k| &sum + &(&(&a[k] * &b[n - k]) * &weight(k)));
        b.push(&sum / &(&a[0] * &number(n)));
    }
    Some(b)
}

impl Formula {
    fn text(&self) -> String {
        match self {
            Self::Linear(a, b) => format!("({a} + {b}*x)"),
            Self::Sum(pair) => format!("({} + {})", pair[0].text(), pair[1].text()),
            Self::Product(pair) => format!("({}*{})", pair[0].text(), pair[1].text()),
            Self::Quotient(pair) => format!("({}/{})", pair[0].text(), pair[1].text()),
            Self::Power(base, 1, 2) => format!("sqrt{}", Self::bracketed(base)),
            Self::Power(base, p, q) => format!("({}^({p}/{q}))", base.text()),
        }
    }

    fn bracketed(formula: &Self) -> String {
        format!("({})", formula.text())
    }

    /// A bound on the degree of its curve.
    fn degree(&self) -> u32 {
        match self {
            Self::Linear(..) => 1,
            Self::Sum(pair) | Self::Product(pair) | Self::Quotient(pair) => {
                pair[0].degree() * pair[1].degree()
            }
            Self::Power(base, _, q) => base.degree() * q,
        }
    }

    fn at(&self, x: &Series) -> Option<Series> {
        Some(match self {
            Self::Linear(a, b) => {
                let mut series: Series = x.iter().map(|c| c * &number(*b)).collect();
                series[0] = &series[0] + &number(*a);
                series
            }
            Self::Sum(pair) => {
                pair[0].at(x)?.iter().zip(pair[1].at(x)?).map(|(a, b)| a + &b).collect()
            }
            Self::Product(pair) => product(&pair[0].at(x)?, &pair[1].at(x)?),
            Self::Quotient(pair) => product(&pair[0].at(x)?, &power(&pair[1].at(x)?, -1, 1)?),
            Self::Power(base, p, q) => power(&base.at(x)?, *p, *q)?,
        })
    }
}

fn formulas() -> impl Strategy<Value = Formula> {
    let linear = (-2..5, -3..4).prop_map(|(a, b)| Formula::Linear(a, b));
    let nested = linear.prop_recursive(4, 10, 2, |inner| {
        let pair = || [inner.clone(), inner.clone()].prop_map(Box::new);
        let exponent =
            prop::sample::select(&[(1, 2), (1, 2), (-1, 2), (3, 2), (1, 3), (-2, 3)][..]);
        prop_oneof![
            2 => pair().prop_map(Formula::Sum),
            1 => pair().prop_map(Formula::Product),
            1 => pair().prop_map(Formula::Quotient),
            4 => (inner, exponent).prop_map(|(base, (p, q))| Formula::Power(Box::new(base), p, q)),
        ]
    });
    nested.prop_filter("a few roots", |formula| (2..=12).contains(&formula.degree()))
}

fn ball(value: &Value) -> Ball {
    let part = |name: &str| text(&value[name]).parse::<Gaussian>().unwrap().re;
    let rad = Ball::exact(&Gaussian::real(part("rad")), BITS).upper();
    Ball::exact(&Gaussian::new(part("re"), part("im")), BITS).widen(rad)
}

fn config(seed: u64, cases: u32) -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..ProptestConfig::with_cases(cases)
    }
}

#[test]
fn series_and_eval_agree_with_the_formula_itself() {
    let roc = Sandbox::new();
    let x: Series = (0..TERMS).map(|k| number(i32::from(k == 1))).collect();
    proptest!(config(11, 80), |(formula in formulas())| {
        let near = formula.at(&vec![number((1, 10_000))]);
        prop_assume!(near.is_some() && formula.at(&x).is_some());
        let (expanded, value) = (formula.at(&x).unwrap(), &near.unwrap()[0]);
        let typed = format!("y = {}", formula.text());
        let answer = roc.json(&["series", &typed, "--terms", "8", "--digits", "30"]);
        let [branch] = list(&answer["branches"]) else { panic!("{typed} has several branches") };
        for (power, wanted) in expanded.iter().enumerate() {
            let exponent = power.to_string();
            let term = list(&branch["terms"]).iter().find(|term| term["exponent"] == exponent);
            prop_assert!(term.map_or(number(0), ball).overlaps(wanted), "{typed}: the power {power}");
        }
        let answer = roc.json(&["eval", &typed, "--to", "1/10000", "--digits", "30"]);
        prop_assert!(ball(&answer["branches"][0]["value"]).overlaps(value), "{typed}: the value");
    });
}
