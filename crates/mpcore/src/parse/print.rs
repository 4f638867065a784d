//! Writes a polynomial in a form that the parser reads back.

use super::Terms;
use crate::Gaussian;
use std::cmp::Reverse;

/// The polynomial by falling powers of the dependent variable, such as `z*w^2 - w + 1`.
pub(crate) fn print(terms: &Terms, independent: &str, dependent: &str) -> String {
    // A variable may have taken the unit's usual name.
    let unit = ["I", "i"]
        .into_iter()
        .find(|name| ![independent, dependent].contains(name))
        .unwrap_or("im");
    let mut sorted: Vec<_> = terms.iter().collect();
    sorted.sort_by_key(|&(&(i, j), _)| Reverse((j, i)));
    let mut text = String::new();
    for (&(i, j), coefficient) in sorted {
        let is_compound = !coefficient.re.is_zero() && !coefficient.is_real();
        let negative =
            !is_compound && (coefficient.re.is_negative() || coefficient.im.is_negative());
        text += match (text.is_empty(), negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let size = if negative { -coefficient } else { coefficient.clone() };
        let mut factors = Vec::new();
        if size != Gaussian::real(1) || (i, j) == (0, 0) {
            let number = size.to_string().replace('I', unit);
            factors.push(if is_compound { format!("({number})") } else { number });
        }
        for (name, power) in [(independent, i), (dependent, j)] {
            match power {
                0 => {}
                1 => factors.push(name.to_owned()),
                _ => factors.push(format!("{name}^{power}")),
            }
        }
        text += &factors.join("*");
    }
    if text.is_empty() { "0".to_owned() } else { text }
}
