//! Input that parses but cannot be expanded, each with words that the error message must contain.

use super::check;

fn refuses(cases: &[(&str, &str)]) {
    check(cases.iter().copied(), |got, wanted| {
        got.as_ref().is_err_and(|message| message.contains(wanted))
    });
}

#[test]
fn what_does_not_expand_to_a_curve() {
    refuses(&[
        ("w - (0,25)z", "0.25"),
        ("w - 2^z", "exponent"),
        ("w - sqrt(z)", "(w - 1)^2 = z"),
        ("w - z^0.5", "fractional power"),
        ("w - sqrt(2)*z", "Gaussian rational"),
        ("w - \\bar z", "conjugate"),
        ("w - w + z", "`w`"),
        ("w - w", "zero"),
        ("w^2 - z/0", "division by zero"),
        ("w^2 - 1/(1/(z-z))", "division by zero"),
    ]);
}
