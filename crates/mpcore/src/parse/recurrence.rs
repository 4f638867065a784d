//! Expands a linear recurrence into polynomial coefficients.

use super::expand::Expander;
use super::terms::{Result, rows_of};

use crate::{Gaussian, Poly};
use notation::{ParseError, RecurrenceSyntax};

/// A linear recurrence as it was typed, over a common denominator:
/// `free(n) + sum of rows[k](n) * a(n + lowest + k) = 0`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TypedRecurrence {
    /// The coefficients, which are polynomials in `n`. The last is non-zero.
    pub rows: Vec<Poly>,
    /// The smallest shift that was typed.
    pub lowest: i64,
    /// The inhomogeneous part.
    pub free: Poly,
    /// The polynomials in `n` that were divided by.
    pub denominators: Vec<Poly>,
    /// The first `n` for which the recurrence is claimed to hold.
    pub from: Option<i64>,
    /// The terms that were given, each with its index.
    pub values: Vec<(i64, Gaussian)>,
    /// A sentence that names what was skipped.
    pub skipped: Option<String>,
}

/// Reads a linear recurrence with rational functions as coefficients; see [`notation::recurrence`].
///
/// ```
/// let typed = mpcore::parse_recurrence("a(n) = (4*n-2)/(n+1)*a(n-1) for n > 0, a(0) = 1")?;
/// assert_eq!((typed.rows[0].text("n"), typed.rows[1].text("n")), ("-4*n + 2".into(), "n + 1".into()));
/// assert_eq!((typed.lowest, typed.from, typed.values.len()), (-1, Some(1), 1));
/// # Ok::<(), mpcore::ParseError>(())
/// ```
pub fn parse_recurrence(text: &str) -> Result<TypedRecurrence> {
    read(text).map_err(|error| error.locate(text))
}

fn read(text: &str) -> Result<TypedRecurrence> {
    let RecurrenceSyntax { table, tree, index, sequence, lowest, from, values, skipped, .. } =
        notation::recurrence(text)?;
    let mut expander = Expander::new(&table, [Some(index), Some(sequence)], &[]);
    let mut rows = rows_of(&expander.expand(&tree)?.numerator);
    if rows.len() < 2 {
        return Err(ParseError::new("every term of the sequence cancels", "check the signs"));
    }
    let free = rows.remove(0);
    let denominators = expander.divisors.iter().flat_map(rows_of).collect();
    let values = values.iter().map(|(index, tree)| Ok((*index, expander.constant(tree)?)));
    let values = values.collect::<Result<_>>()?;
    Ok(TypedRecurrence { rows, lowest, free, denominators, from, values, skipped })
}
