//! A series as an expression to paste into another system.

use super::equations::definition;
use super::names::{lone_variable, renaming};
use super::notation::Notation;
use crate::Result;
use crate::Subject;
use crate::answer::SheetSeries;
use mpcore::print::{Expr, Writer, rational};
use mpcore::rug::Rational;
use mpcore::{Budget, Centre, bits_for};
use std::io::{self, Write};

/// Writes the series at one centre for another system.
#[derive(Clone, Debug)]
pub struct Paste {
    notation: Notation,
    variable: String,
    /// The centre, which is 0 for a series at infinity. It is in parentheses if it has a sign.
    centre: Expr,
    at_infinity: bool,
    note: Option<String>,
}

impl Paste {
    /// Prepares to write the series of `subject`. An irrational centre is rounded to `digits` significant digits.
    pub fn new(
        subject: &Subject,
        notation: Notation,
        digits: u32,
        budget: &Budget,
    ) -> Result<Self> {
        let approximate = || subject.centre().approximate(bits_for(digits), budget);
        let centre = match subject.centre().exact() {
            Some(point) => Expr::from(&point),
            None => approximate()?.decimal(digits).expression(false),
        };
        let is_small = centre.any(|part| matches!(part, Expr::Decimal(_, Some(..0))));
        let variable = lone_variable(subject, notation);
        Ok(Self {
            notation,
            note: renaming(&subject.variables.independent, &variable, notation),
            variable,
            centre: if centre.has_sign() || is_small { centre.grouped() } else { centre },
            at_infinity: *subject.centre() == Centre::Infinity,
        })
    }

    /// A note for the user, if the variable is renamed because the other system reserves its name.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// Writes a series as one expression on one line. If it has a generator, a line that defines it comes first.
    pub fn write(&self, output: &mut impl Write, series: &SheetSeries) -> io::Result<()> {
        self.define(output, series)?;
        if series.error_exponent().is_some_and(|exponent| self.needs_series_data(&exponent)) {
            return self.write_series_data(output, series);
        }
        let terms = series.summand_trees(true).trees(|own| self.power(own), |own| self.rest(own));
        self.notation.sum(terms).try_for_each(|piece| output.write_all(piece.as_bytes()))?;
        writeln!(output)
    }

    /// Writes each coefficient of a series on a line of its own, after the definition of any generator.
    pub fn write_coefficients(
        &self,
        output: &mut impl Write,
        series: &SheetSeries,
    ) -> io::Result<()> {
        self.define(output, series)?;
        self.coefficients(series).try_for_each(|text| writeln!(output, "{text}"))
    }

    fn coefficients(&self, series: &SheetSeries) -> impl Iterator<Item = String> {
        series.coefficient_texts(|own| self.notation.write(own))
    }

    /// Whether the remainder cannot safely be written as a power of Mathematica's `O`. Mathics takes `O[z]^0` to
    /// be 1, drops `O[z]^1`, and has no `O` at a finite centre other than 0.
    fn needs_series_data(&self, exponent: &Rational) -> bool {
        let is_safe =
            if self.at_infinity { *exponent > 0 } else { self.is_at_zero() && *exponent > 1 };
        self.notation == Notation::Mathematica && !is_safe
    }

    /// Writes a series in the form that Mathematica's own `Series` returns.
    fn write_series_data(&self, output: &mut impl Write, series: &SheetSeries) -> io::Result<()> {
        write!(output, "SeriesData[{}, {}, {{", self.variable, self.written_centre())?;
        for (place, text) in self.coefficients(series).enumerate() {
            write!(output, "{}{text}", if place == 0 { "" } else { ", " })?;
        }
        let cycle = series.label.cycle;
        let [first, end] = [0, series.count()].map(|index| series.exponent(index) * cycle);
        writeln!(output, "}}, {first}, {end}, {cycle}]")
    }

    fn define(&self, output: &mut impl Write, series: &SheetSeries) -> io::Result<()> {
        let mut lines = series.generator.iter().map(|own| definition(own, self.notation));
        lines.try_for_each(|line| writeln!(output, "{line}"))
    }

    fn is_at_zero(&self) -> bool {
        !self.at_infinity && self.centre.is_integer("0")
    }

    fn written_centre(&self) -> String {
        match self.notation {
            _ if !self.at_infinity => self.notation.write(&self.centre),
            Notation::Sympy => "oo".into(),
            _ => "Infinity".into(),
        }
    }

    /// A power of the local variable.
    fn power(&self, exponent: &Rational) -> Expr {
        let z = Expr::Verbatim(self.variable.clone());
        match self.at_infinity {
            true if exponent.is_integer() => z.pow(rational(&exponent.as_neg())),
            // On the negative axis, a root of 1/z is not the reciprocal of the same root of z.
            true => Expr::Reciprocal(z.into()).pow(rational(exponent)),
            false if self.is_at_zero() => z.pow(rational(exponent)),
            false => Expr::Sum(vec![z, -self.centre.clone()]).grouped().pow(rational(exponent)),
        }
    }

    /// The `O` term of the remainder.
    fn rest(&self, exponent: &Rational) -> Expr {
        let (z, centre) = (&self.variable, self.written_centre());
        let power = self.notation.write(&self.power(exponent));
        Expr::Verbatim(match self.notation {
            Notation::Mathematica if self.at_infinity => format!("O[{z}, {centre}]^({exponent})"),
            Notation::Mathematica => format!("O[{z}]^({exponent})"),
            Notation::Sympy => format!("O({power}, ({z}, {centre}))"),
            // Sage's `O` belongs to rings of series at 0. At another centre it would absorb the terms before it.
            Notation::Sage if !self.is_at_zero() => format!("SR({power}).Order()"),
            Notation::Sage if *exponent == 0 => format!("O({z}^0)"),
            _ => format!("O({power})"),
        })
    }
}
