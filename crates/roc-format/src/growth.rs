//! The factors of an asymptotic term, as expression trees.

use mpcore::Radicals;
use mpcore::print::{Expr, rational};
use mpcore::rug::Rational;

/// Writes `constant`/Γ(`gamma`) · `growth`^n · n^`exponent`. A number that has no radicals is called `c` or `g`.
pub(crate) fn leading_term(
    [constant, growth]: [Option<Radicals>; 2],
    gamma: &Rational,
    exponent: &Rational,
) -> String {
    let divisor = match gamma {
        one if *one == 1 => 1.into(),
        half if *half.denom() == 2 => Expr::Call("sqrt", vec![Expr::name("pi")]),
        other => Expr::Call("Gamma", vec![rational(other)]),
    };
    let constant = match constant.as_ref().map(|own| (own, own.expression())) {
        None => Expr::name("c").over(divisor),
        Some((own, _)) if *gamma != 1 => own.quotient(divisor),
        Some((_, sum)) if sum.any(|part| matches!(part, Expr::Sum(_))) => sum.grouped(),
        Some((_, product)) => product,
    };
    let growth = nth_power(growth.map_or(Expr::name("g"), |own| own.expression()));
    let mut powers = [growth, power_of_n(exponent)].into_iter().filter(|own| !own.is_integer("1"));
    let first = if constant.is_integer("1") { powers.next() } else { None };
    product(first.unwrap_or(constant), powers).to_string()
}

pub(crate) fn nth_power(base: Expr) -> Expr {
    match base {
        _ if base.is_integer("1") => base,
        Expr::Call(..) => base.grouped().pow(Expr::name("n")),
        _ => base.pow(Expr::name("n")),
    }
}

pub(crate) fn power_of_n(exponent: &Rational) -> Expr {
    Expr::name("n").pow(rational(exponent))
}

/// The product of `first` and those of `others` that are not 1, with spaces around its operators.
pub(crate) fn product(first: Expr, others: impl IntoIterator<Item = Expr>) -> Expr {
    let (is_negative, size) = first.split_sign();
    let others = others.into_iter().filter(|factor| !factor.is_integer("1"));
    Expr::SpacedProduct([size].into_iter().chain(others).collect()).with_sign(is_negative)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_leading_term_leaves_out_its_factors_of_one() {
        let root = |square: i32| Some(Radicals::root(&square.into(), 2));
        for (numbers, gamma, exponent, text) in [
            ([root(1), root(1)], (1, 1), 0, "1"),
            ([root(1), root(2)], (1, 1), 0, "(sqrt(2))^n"),
            ([root(1), root(16)], (1, 2), -2, "1/sqrt(pi) * 4^n * n^(-2)"),
            ([None, None], (2, 3), 1, "c/Gamma(2/3) * g^n * n"),
        ] {
            assert_eq!(leading_term(numbers, &gamma.into(), &exponent.into()), text);
        }
    }
}
