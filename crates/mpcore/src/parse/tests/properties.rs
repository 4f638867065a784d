//! Seeded property tests.

use super::read;
use crate::Gaussian;
use crate::parse::{Terms, decode_text, parse_number, parse_terms, print};
use fastrand::Rng;
use rug::Rational;

fn part(rng: &mut Rng) -> Rational {
    match rng.u8(..4) {
        0 => Rational::new(),
        1 => rng.i8(-2..=2).into(),
        2 => (rng.i8(..), rng.u8(1..)).into(),
        _ => (rng.i128(..), rng.u64(1..)).into(),
    }
}

#[test]
fn printing_then_parsing_is_the_identity() {
    let names = [
        ("z", "w"),
        ("w", "z"),
        ("x", "A"),
        ("eps", "xi"),
        ("e", "E"),
        ("I", "i"),
        ("a_1", "x2"),
        ("j", "S"),
    ];
    let mut rng = Rng::with_seed(1);
    for (independent, dependent) in names.into_iter().cycle().take(800) {
        let most = if rng.bool() { 2 } else { 500 };
        let mut terms = Terms::new();
        for _ in 0..rng.usize(1..8) {
            terms.insert(
                (rng.u32(..=most), rng.u32(..=most)),
                Gaussian::new(part(&mut rng), part(&mut rng)),
            );
        }
        terms.retain(|_, coefficient| !coefficient.is_zero());
        if terms.keys().any(|&(_, power)| power > 0) {
            let text = print(&terms, independent, dependent);
            assert_eq!(
                read(&format!("{text} @ {independent},{dependent}")).unwrap().numerator,
                terms,
                "{text}"
            );
        }
    }
}

/// A random expression, and its value at `point` unless it divides by zero there.
fn expression(rng: &mut Rng, depth: u32, point: &[Gaussian; 2]) -> Option<(String, Gaussian)> {
    if depth == 0 {
        let number = Gaussian::new((rng.i8(-3..4), rng.u8(1..4)), rng.i8(-1..2));
        let leaves = [
            ("z".into(), point[0].clone()),
            ("w".into(), point[1].clone()),
            (format!("({number})"), number),
        ];
        return rng.choice(leaves);
    }
    let ((a, x), (b, y)) = (expression(rng, depth - 1, point)?, expression(rng, depth - 1, point)?);
    Some(match rng.u8(..6) {
        0 | 1 => (format!("({a} + {b})"), &x + &y),
        2 => (format!("({a} - {b})"), &x - &y),
        3 => (format!("({a}*{b})"), &x * &y),
        4 => (format!("({a}/{b})"), &x * &y.inv()?),
        _ => (format!("({a}^-2)"), x.inv()?.pow(2)),
    })
}

#[test]
fn the_curve_passes_through_a_point_of_the_typed_equation() {
    let mut rng = Rng::with_seed(2);
    let point = [Gaussian::new((17, 5), 7), Gaussian::new(-11, (13, 3))];
    for _ in 0..300 {
        let Some((text, value)) = expression(&mut rng, 3, &point) else { continue };
        let terms =
            read(&format!("{text} + w^30 = {value} + ({})^30 @ z,w", point[1])).unwrap().numerator;
        let values = terms.iter().map(|(&(i, j), c)| &(c * &point[0].pow(i)) * &point[1].pow(j));
        assert!(values.fold(Gaussian::default(), |sum, value| &sum + &value).is_zero(), "{text}");
    }
}

#[test]
fn mutated_input_never_panics() {
    let seeds = [
        "sage: f = y**3 - 2*x*y + Rational(1,4) - 2.5e-1j # remark",
        r"f_2(z,w)&=\left[a-\overline{a}\right]^4\\[2pt]-\prod_{j=1}^{3}(w-j)^j+\frac12\sqrt[3]{8},\quad a=3-14i.",
        "G.f. A(x) satisfies: A(x) = 1/(1 - xA^2(x)). - _Jane Doe_, Jan 01 2020",
        "In[1]:= f[z_, w_] := 𝑤³ − ¼·z⁻¹ + a₁ (* remark *); a[1] = \\[Mu] (3)",
        "w(z) = 1 + sqrt(z - 1) + I*(z - 1)^(3/2) + O(z^5)",
        "f = lambda z, w: (z, w) -> Eq(w, z)",
    ];
    let pool: Vec<char> =
        seeds.concat().chars().chain("\0\r\n\u{1b}\u{202e}'\"%$`…".chars()).collect();
    let mut rng = Rng::with_seed(3);
    for seed in seeds.into_iter().cycle().take(12_000) {
        let mut chars: Vec<char> = seed.chars().collect();
        for _ in 0..rng.usize(1..4) {
            let start = rng.usize(..=chars.len());
            let end = chars
                .len()
                .min(start + if rng.u8(..4) == 0 { rng.usize(..60) } else { rng.usize(..2) });
            let from = rng.usize(..pool.len() - 4);
            chars.splice(start..end, pool[from..from + rng.usize(..=4)].iter().copied());
        }
        let text: String = chars.into_iter().collect();
        let mut bytes = text.clone().into_bytes();
        bytes.insert(rng.usize(..=bytes.len()), rng.u8(..));
        let errors = [
            read(&text).err(),
            parse_number(&text).err(),
            parse_terms(&text, "z", &Gaussian::real(1)).err(),
            decode_text(&bytes).err(),
        ];
        for message in errors.iter().flatten().map(ToString::to_string) {
            assert!(
                !message.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202e}'),
                "{message:?}"
            );
        }
    }
}
