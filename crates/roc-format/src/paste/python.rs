//! Numbers for SymPy, within the limits of Python's parser.

use mpcore::print::Expr;
use mpcore::rug::Integer;

/// Python refuses a longer decimal integer, in a literal or in a string. Hexadecimal integers have no limit.
const MAX_DECIMAL_DIGITS: usize = 4300;
/// The most terms that are joined by `+`. Python's compiler recurses once for each of them, and some versions stop
/// at a depth of 1,000.
pub(super) const MAX_CHAINED_TERMS: usize = 200;

fn integer(digits: &str) -> String {
    let long = (digits.len() > MAX_DECIMAL_DIGITS).then(|| digits.parse::<Integer>().ok());
    long.flatten().map_or_else(|| digits.into(), |value| format!("{value:#x}"))
}

/// Writes an integer, a fraction or a decimal for SymPy. Returns `None` for any other expression.
pub(super) fn sympy_number(number: &Expr) -> Option<String> {
    Some(match number {
        Expr::Integer(digits) => integer(digits),
        Expr::Fraction(pair) => {
            format!("Rational({}, {})", sympy_number(&pair[0])?, sympy_number(&pair[1])?)
        }
        // The digits are passed as a string, since Python's own floats hold only 15 of them.
        Expr::Decimal(digits, _) if digits.len() <= MAX_DECIMAL_DIGITS + ".".len() => {
            format!("Float('{number}')")
        }
        Expr::Decimal(digits, exponent) => {
            let (whole, fraction) = digits.split_once('.')?;
            let digits = [whole, fraction].concat();
            let significant = digits.trim_start_matches('0');
            let scale = format!("Integer(10)**({} - {})", exponent.unwrap_or(0), fraction.len());
            format!("({}*{scale}).evalf({})", integer(significant), significant.len())
        }
        _ => return None,
    })
}
