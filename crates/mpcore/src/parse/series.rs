//! The algebra of finite Puiseux series, in which the first terms of a branch are expanded.

use super::arithmetic::Meter;
use super::evaluate::{Algebra, Scope, Walk, evaluate};
use super::terms::Result;
use crate::Gaussian;
use notation::limits::MAX_NESTING;
use notation::{Expression, Name, Node, ParseError};
use rug::Rational;
use std::collections::BTreeMap;

/// The approximate memory of a term, apart from its digits.
const TERM_BYTES: usize = 400;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Series {
    /// The coefficients by exponent of the local variable. A zero that was typed is kept.
    terms: BTreeMap<Rational, Gaussian>,
    /// Whether the series contains the variable itself, rather than its difference from a non-zero
    /// centre.
    is_bare: bool,
}

fn term(exponent: impl Into<Rational>, coefficient: Gaussian) -> Series {
    Series { terms: [(exponent.into(), coefficient)].into(), is_bare: false }
}

pub(super) fn terms(
    text: &str,
    variable: &str,
    centre: &Gaussian,
) -> Result<Vec<(Rational, Gaussian)>> {
    let (Expression { table, tree, .. }, variable) = notation::terms(text, variable)?;
    let walk = Walk::new(&table, Some(variable), &[]);
    let mut reader = Reader { walk, meter: Meter::default(), name: table.name(variable), centre };
    let mut x = term(1, Gaussian::real(1));
    if !centre.is_zero() {
        x.terms.insert(Rational::new(), centre.clone());
        x.is_bare = true;
    }
    let series = evaluate(&mut reader, &tree, &Scope::at(x))?;
    Ok(reader.local_terms(series).map_err(|error| error.at(tree.at))?.into_iter().collect())
}

struct Reader<'a> {
    walk: Walk<'a, Series>,
    meter: Meter,
    name: &'a str,
    centre: &'a Gaussian,
}

impl Reader<'_> {
    /// The local variable as it is typed: `z` or `(z - 1/4)`.
    fn local(&self) -> String {
        match self.centre {
            centre if centre.is_zero() => self.name.to_owned(),
            centre if !centre.is_real() => format!("({} - ({centre}))", self.name),
            centre if centre.re.is_negative() => format!("({} + {})", self.name, -centre),
            centre => format!("({} - {centre})", self.name),
        }
    }

    /// The terms of a series that was typed in the local variable.
    fn local_terms(&self, series: Series) -> Result<BTreeMap<Rational, Gaussian>> {
        if series.is_bare {
            let (centre, name) = (self.centre, self.name);
            let cause =
                format!("the series is centred at {centre}, so a bare `{name}` is ambiguous");
            let advice = format!("write the terms in powers of `{}`", self.local());
            return Err(ParseError::new(cause, advice));
        }
        Ok(series.terms)
    }

    fn single(&self, series: Series) -> Result<(Rational, Gaussian)> {
        let mut terms = self.local_terms(series)?;
        terms.pop_first().filter(|_| terms.is_empty()).ok_or_else(|| {
            let advice = format!("multiply it out into numbers times powers of `{}`", self.local());
            ParseError::new("this is not a term of a series", advice)
        })
    }
}

impl<'a> Algebra<'a> for Reader<'a> {
    type Value = Series;
    type Error = ParseError;
    const MAX_DEPTH: usize = MAX_NESTING;

    fn walk(&mut self) -> &mut Walk<'a, Series> {
        &mut self.walk
    }

    fn with_position(error: ParseError, at: u32) -> ParseError {
        error.at(at)
    }

    fn bytes(series: &Series) -> usize {
        series.terms.len() * TERM_BYTES
    }

    fn hold(&mut self, bytes: usize) -> Result<()> {
        self.meter.check_memory(bytes)
    }

    fn number(&self, number: Gaussian) -> Series {
        term(0, number)
    }

    fn as_number(series: &Series) -> Option<Gaussian> {
        series.terms.get(&Rational::new()).filter(|_| series.terms.len() == 1).cloned()
    }

    fn add(&mut self, mut sum: Series, other: Series) -> Result<Series> {
        sum.is_bare |= other.is_bare;
        for (exponent, coefficient) in other.terms {
            // The cost is proportional to the size, so that the limit on work also limits the
            // memory.
            let bits = coefficient.bits() + Gaussian::real(exponent.clone()).bits();
            self.meter.spend(4000 + 4 * u64::from(bits))?;
            self.meter.add_to(sum.terms.entry(exponent).or_default(), &coefficient)?;
        }
        // The centre has been subtracted, as in `4*z - 1` at 1/4.
        if sum.is_bare && sum.terms.get(&Rational::new()).is_some_and(Gaussian::is_zero) {
            sum.terms.remove(&Rational::new());
            sum.is_bare = false;
        }
        Ok(sum)
    }

    fn multiply(&mut self, a: Series, b: Series) -> Result<Series> {
        let (long, short) = if a.terms.len() < b.terms.len() { (b, a) } else { (a, b) };
        let (shift, factor) = self.single(short)?;
        let is_bare = long.is_bare;
        let terms = if shift.is_zero() { long.terms } else { self.local_terms(long)? };
        let (shift, meter) = (Gaussian::real(shift), &mut self.meter);
        let scale = |(exponent, coefficient): (Rational, Gaussian)| {
            let mut exponent = Gaussian::real(exponent);
            meter.add_to(&mut exponent, &shift)?;
            let coefficient = meter.times(&coefficient, &factor)?;
            meter.spend(500 + 4 * u64::from(coefficient.bits() + exponent.bits()))?;
            Ok((exponent.re, coefficient))
        };
        Ok(Series { terms: terms.into_iter().map(scale).collect::<Result<_>>()?, is_bare })
    }

    fn raise(&mut self, base: Series, exponent: Rational) -> Result<Series> {
        let (own, coefficient) = self.single(base)?;
        if !exponent.is_integer() && !own.is_zero() && coefficient.re.is_negative() {
            let advice = format!("write it as a number times a power of `{}`", self.local());
            return Err(ParseError::new("the sign of this root is ambiguous", advice));
        }
        let product = self.meter.times(&Gaussian::real(own), &Gaussian::real(exponent.clone()))?;
        Ok(term(product.re, self.meter.number_power(&coefficient, &exponent)?))
    }

    fn unknown(&mut self, name: Name, _: &Series) -> Result<Series> {
        let cause = format!("`{}` is not the variable of the series", self.walk.table.name(name));
        Err(ParseError::new(cause, "use numbers as coefficients"))
    }

    fn special_form(&mut self, _: &'a Node, _: &Scope<Series>) -> Result<Series> {
        Err(ParseError::new("this is not a term of a series", "write it with `+ - * / ^`"))
    }
}
