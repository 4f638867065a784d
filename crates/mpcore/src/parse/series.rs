//! Multiplies out a number, or the first terms of a Puiseux series.

use super::expand::Expander;
use super::{ParseError, Result, refuse};
use crate::Gaussian;
use notation::limits::{MAX_NESTING, too_deep};
use notation::{Expression, Form, Name, Node};
use rug::Rational;
use std::collections::BTreeMap;

/// Coefficients by exponent. A zero that was typed is kept.
type Series = BTreeMap<Rational, Gaussian>;

pub(super) fn number(text: &str) -> Result<Gaussian> {
    let Expression { table, tree, .. } = notation::number(text)?;
    Expander::new(&table, [None; 2]).number(&tree)
}

pub(super) fn terms(
    text: &str,
    variable: &str,
    centre: &Gaussian,
) -> Result<Vec<(Rational, Gaussian)>> {
    let (Expression { table, tree, .. }, variable) = notation::terms(text, variable)?;
    let name = table.name(variable);
    let expander = Expander::new(&table, [Some(variable), None]);
    Ok(Reader { expander, variable, name, centre, depth: 0 }.series(&tree)?.into_iter().collect())
}

struct Reader<'a> {
    expander: Expander<'a>,
    variable: Name,
    name: &'a str,
    centre: &'a Gaussian,
    /// Counts every operation, not only brackets, since each takes much stack here.
    depth: usize,
}

fn term(exponent: impl Into<Rational>, coefficient: Gaussian) -> Series {
    [(exponent.into(), coefficient)].into()
}

impl Reader<'_> {
    fn series(&mut self, node: &Node) -> Result<Series> {
        if self.depth >= MAX_NESTING {
            return Err(too_deep().at(node.at));
        }
        self.expander.meter.spend(1000)?;
        self.depth += 1;
        let series = self.read(node);
        self.depth -= 1;
        series.map_err(|error| error.at(node.at))
    }

    fn read(&mut self, node: &Node) -> Result<Series> {
        match &node.form {
            Form::Name(_) if self.centre.is_zero() => Ok(term(1, Gaussian::real(1))),
            Form::Name(_) => {
                let cause = format!(
                    "the series is centred at {}, so a bare `{}` is ambiguous",
                    self.centre, self.name
                );
                refuse(node.at, cause, format!("write the terms in powers of `{}`", self.local()))
            }
            Form::Sum(terms)
                if !self.centre.is_zero() && terms.iter().any(|term| self.is_bare(term)) =>
            {
                self.multiple_of_local(node)?
                    .map_or_else(|| self.sum(terms), |multiple| Ok(term(1, multiple)))
            }
            Form::Sum(terms) => self.sum(terms),
            Form::Product(factors) => {
                factors.iter().try_fold(term(0, Gaussian::real(1)), |product, factor| {
                    self.series(factor).and_then(|factor| self.multiply(product, factor))
                })
            }
            Form::Negative(inner) => {
                self.series(inner).and_then(|all| self.multiply(all, term(0, Gaussian::real(-1))))
            }
            Form::Reciprocal(inner) => self.power(inner, &Rational::from(-1)),
            Form::Power(pair) => {
                self.expander.exponent(node, 0).and_then(|exponent| self.power(&pair[0], &exponent))
            }
            Form::Root(inner, _) => {
                self.expander.exponent(node, 0).and_then(|exponent| self.power(inner, &exponent))
            }
            _ => self.expander.number(node).map(|number| term(0, number)),
        }
    }

    /// The local variable as it is typed: `z` or `(z - 1/4)`.
    fn local(&self) -> String {
        match self.centre {
            centre if centre.is_zero() => self.name.to_owned(),
            centre if !centre.is_real() => format!("({} - ({centre}))", self.name),
            centre if centre.re.is_negative() => format!("({} + {})", self.name, -centre),
            centre => format!("({} - {centre})", self.name),
        }
    }

    /// Whether the variable occurs outside any sum.
    fn is_bare(&self, node: &Node) -> bool {
        match node.form {
            Form::Name(name) => name == self.variable,
            Form::Sum(_) => false,
            _ => node.children().any(|child| self.is_bare(child)),
        }
    }

    /// The number `k`, if the node is `k*(z - centre)` multiplied out.
    fn multiple_of_local(&mut self, node: &Node) -> Result<Option<Gaussian>> {
        let value = match self.expander.expand(node) {
            Ok(value) if value.is_polynomial() && value.numerator.len() == 2 => value.numerator,
            Err(error) if error.is_limit() => return Err(error),
            _ => return Ok(None),
        };
        let (Some(constant), Some(slope)) = (value.get(&(0, 0)), value.get(&(1, 0))) else {
            return Ok(None);
        };
        Ok((self.expander.meter.times(slope, self.centre)? == -constant).then(|| slope.clone()))
    }

    fn sum(&mut self, terms: &[Node]) -> Result<Series> {
        let (mut sum, mut size) = (Series::new(), 0);
        for node in terms {
            for (exponent, coefficient) in self.series(node)? {
                // Charged by size, so that the bound on work also bounds what nested sums hold.
                let bits = coefficient.bits()
                    + exponent.numer().significant_bits()
                    + exponent.denom().significant_bits();
                size += 400 + bits as usize / 2;
                self.expander.meter.spend(4000 + 4 * u64::from(bits))?;
                self.expander.meter.check_room(size)?;
                self.expander.meter.add_to(sum.entry(exponent).or_default(), &coefficient)?;
            }
        }
        Ok(sum)
    }

    fn single(&self, mut series: Series) -> Result<(Rational, Gaussian)> {
        series.pop_first().filter(|_| series.is_empty()).ok_or_else(|| {
            let advice = format!("multiply it out into numbers times powers of `{}`", self.local());
            ParseError::new("this is not a term of a series", advice)
        })
    }

    fn multiply(&mut self, a: Series, b: Series) -> Result<Series> {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let (shift, factor) = self.single(short)?;
        let (shift, meter) = (Gaussian::real(shift), &mut self.expander.meter);
        let scale = |(exponent, coefficient): (Rational, Gaussian)| {
            let mut exponent = Gaussian::real(exponent);
            meter.add_to(&mut exponent, &shift)?;
            let coefficient = meter.times(&coefficient, &factor)?;
            meter.spend(500 + 4 * u64::from(coefficient.bits() + exponent.bits()))?;
            Ok((exponent.re, coefficient))
        };
        long.into_iter().map(scale).collect()
    }

    fn power(&mut self, base: &Node, exponent: &Rational) -> Result<Series> {
        let (own, coefficient) = self.series(base).and_then(|series| self.single(series))?;
        if !exponent.is_integer() && !own.is_zero() && coefficient.re.is_negative() {
            let advice = format!("write it as a number times a power of `{}`", self.local());
            return refuse(base.at, "the sign of this root is ambiguous", advice);
        }
        let meter = &mut self.expander.meter;
        let product = meter.times(&Gaussian::real(own), &Gaussian::real(exponent))?;
        Ok(term(product.re, meter.number_power(&coefficient, exponent)?))
    }
}
