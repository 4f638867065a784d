//! Seeded property tests.

use super::read;
use crate::Gaussian;
use crate::parse::terms::Terms;
use crate::parse::{decode_text, parse_number, parse_terms, print};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use rug::Rational;

/// So many cases, the same in every run.
fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

const NAMES: [(&str, &str); 8] = [
    ("z", "w"),
    ("w", "z"),
    ("x", "A"),
    ("eps", "xi"),
    ("e", "E"),
    ("I", "i"),
    ("a_1", "x2"),
    ("j", "S"),
];

fn part() -> impl Strategy<Value = Rational> {
    prop_oneof![
        Just(Rational::new()),
        (-2..=2i8).prop_map(Rational::from),
        (any::<i8>(), 1..=u8::MAX).prop_map(Rational::from),
        (any::<i128>(), 1..=u64::MAX).prop_map(Rational::from),
    ]
}

/// The terms of a curve, with exponents up to `most`.
fn terms(most: u32) -> impl Strategy<Value = Terms> {
    let coefficient = (part(), part()).prop_map(|(re, im)| Gaussian::new(re, im));
    btree_map((0..=most, 0..=most), coefficient, 1..8)
        .prop_map(|terms| terms.into_iter().filter(|(_, c)| !c.is_zero()).collect::<Terms>())
        .prop_filter("a curve involves w", |terms| terms.keys().any(|&(_, power)| power > 0))
}

proptest! {
    #![proptest_config(config(800))]

    #[test]
    fn printing_then_parsing_is_the_identity(
        (independent, dependent) in select(&NAMES[..]),
        terms in prop_oneof![terms(2), terms(500)],
    ) {
        let text = print(&terms, independent, dependent);
        let parsed = read(&format!("{text} @ {independent},{dependent}")).unwrap();
        prop_assert_eq!(parsed.numerator, terms, "{}", text);
    }
}

/// The `z` and `w` at which expressions are evaluated.
fn point() -> [Gaussian; 2] {
    [Gaussian::new((17, 5), 7), Gaussian::new(-11, (13, 3))]
}

/// An expression of up to this depth, and its value at [`point`]. It does not divide by zero there.
fn expression(depth: u32) -> BoxedStrategy<(String, Gaussian)> {
    let [z, w] = point();
    let number = (-3..4i8, 1..4u8, -1..2i8).prop_map(|(numerator, denominator, im)| {
        let number = Gaussian::new((numerator, denominator), im);
        (format!("({number})"), number)
    });
    let leaf = prop_oneof![Just(("z".to_string(), z)), Just(("w".to_string(), w)), number];
    if depth == 0 {
        return leaf.boxed();
    }
    let operand = expression(depth - 1);
    let operator = select(&['+', '+', '-', '*', '/', '^'][..]);
    let operation = (operator, operand.clone(), operand).prop_filter_map(
        "a division by zero",
        |(operator, (a, x), (b, y))| {
            Some(match operator {
                '+' => (format!("({a} + {b})"), &x + &y),
                '-' => (format!("({a} - {b})"), &x - &y),
                '*' => (format!("({a}*{b})"), &x * &y),
                '/' => (format!("({a}/{b})"), &x * &y.inv()?),
                _ => (format!("({a}^-2)"), x.inv()?.pow(2)),
            })
        },
    );
    // The leaf is rare: it is there for a failure to shrink to.
    prop_oneof![1 => leaf, 99 => operation].boxed()
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn the_curve_passes_through_a_point_of_the_typed_equation((text, value) in expression(3)) {
        let [z, w] = point();
        let terms = read(&format!("{text} + w^30 = {value} + ({w})^30 @ z,w")).unwrap().numerator;
        let values = terms.iter().map(|(&(i, j), c)| &(c * &z.pow(i)) * &w.pow(j));
        prop_assert!(values.fold(Gaussian::default(), |sum, value| &sum + &value).is_zero());
    }
}

const SAMPLES: [&str; 6] = [
    "sage: f = y**3 - 2*x*y + Rational(1,4) - 2.5e-1j # remark",
    r"f_2(z,w)&=\left[a-\overline{a}\right]^4\\[2pt]-\prod_{j=1}^{3}(w-j)^j+\frac12\sqrt[3]{8},\quad a=3-14i.",
    "G.f. A(x) satisfies: A(x) = 1/(1 - xA^2(x)). - _Jane Doe_, Jan 01 2020",
    "In[1]:= f[z_, w_] := 𝑤³ − ¼·z⁻¹ + a₁ (* remark *); a[1] = \\[Mu] (3)",
    "w(z) = 1 + sqrt(z - 1) + I*(z - 1)^(3/2) + O(z^5)",
    "f = lambda z, w: (z, w) -> Eq(w, z)",
];

/// One of the samples, with a few stretches replaced by characters of the samples or awkward ones.
fn mutated_text() -> impl Strategy<Value = String> {
    let pool: Vec<char> =
        SAMPLES.concat().chars().chain("\0\r\n\u{1b}\u{202e}'\"%$`…".chars()).collect();
    let removed = prop_oneof![3 => 0..2usize, 1 => 0..60usize];
    let edit = (any::<Index>(), removed, 0..pool.len() - 4, 0..=4usize);
    (select(&SAMPLES[..]), vec(edit, 1..4)).prop_map(move |(sample, edits)| {
        let mut chars: Vec<char> = sample.chars().collect();
        for (place, removed, from, inserted) in edits {
            let start = place.index(chars.len() + 1);
            let end = chars.len().min(start + removed);
            chars.splice(start..end, pool[from..from + inserted].iter().copied());
        }
        chars.into_iter().collect()
    })
}

proptest! {
    #![proptest_config(config(12_000))]

    #[test]
    fn mutated_input_never_panics(text in mutated_text(), place: Index, byte: u8) {
        let mut bytes = text.clone().into_bytes();
        bytes.insert(place.index(bytes.len() + 1), byte);
        let errors = [
            read(&text).err(),
            parse_number(&text).err(),
            parse_terms(&text, "z", &Gaussian::real(1)).err(),
            decode_text(&bytes).err(),
        ];
        let is_unsafe = |c: char| c.is_control() && c != '\n' || c == '\u{202e}';
        for message in errors.iter().flatten().map(ToString::to_string) {
            prop_assert!(!message.contains(is_unsafe), "{:?}", message);
        }
    }
}
