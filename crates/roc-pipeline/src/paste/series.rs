//! A series as an expression to paste into another system.

use super::names::{lone_variable, renaming};
use super::notation::Notation;
use super::words::{definition, exact, map_numbers, numbers, power, sum, times};
use crate::Result;
use crate::Subject;
use crate::answer::SheetSeries;
use mpcore::rug::Rational;
use mpcore::{Budget, Centre, bits_for};
use std::io::{self, Write};

/// A rounded number keeps its point, so that it is not taken for an integer.
fn with_point(number: &str) -> String {
    if number.contains(['.', 'e']) { number.into() } else { format!("{number}.0") }
}

/// How the series at one centre are written for another system.
#[derive(Clone, Debug)]
pub struct Paste {
    notation: Notation,
    variable: String,
    /// The centre in its plane.
    centre: String,
    at_infinity: bool,
    note: Option<String>,
}

impl Paste {
    /// An irrational centre is written to `digits`.
    pub fn new(
        subject: &Subject,
        notation: Notation,
        digits: u32,
        budget: &Budget,
    ) -> Result<Self> {
        let centre = match subject.centre().exact() {
            Some(point) => point.to_string(),
            None => {
                subject.centre().approximate(bits_for(digits), budget)?.decimal(digits).to_string()
            }
        };
        let centre = if centre.contains(['+', '-']) { format!("({centre})") } else { centre };
        let variable = lone_variable(subject, notation);
        Ok(Self {
            notation,
            note: renaming(&subject.variables.independent, &variable, notation),
            variable,
            centre: numbers(&centre, notation),
            at_infinity: *subject.centre() == Centre::Infinity,
        })
    }

    /// A note, if the variable is written under another name because its own is reserved.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// Writes a series as one expression on a line, after the line that defines any generator.
    pub fn write(&self, output: &mut impl Write, series: &SheetSeries) -> io::Result<()> {
        self.define(output, series)?;
        if series.error_exponent().is_some_and(|exponent| self.needs_series_data(&exponent)) {
            return self.write_series_data(output, series);
        }
        let term = |size: &str, exponent: &Rational| self.term(size, exponent, series);
        let summands = series.summands().written(term, |exponent| self.rest(exponent));
        sum(summands, self.notation).try_for_each(|piece| output.write_all(piece.as_bytes()))?;
        writeln!(output)
    }

    /// The same for its coefficients alone, a line each.
    pub fn write_coefficients(
        &self,
        output: &mut impl Write,
        series: &SheetSeries,
    ) -> io::Result<()> {
        self.define(output, series)?;
        series
            .terms()
            .try_for_each(|term| writeln!(output, "{}", self.number(&term.text(), series)))
    }

    /// Whether a power of Mathematica's `O` is unsafe. Mathics takes `O[z]^0` for 1, drops `O[z]^1`, and has no `O` at
    /// another finite centre.
    fn needs_series_data(&self, exponent: &Rational) -> bool {
        let is_safe =
            if self.at_infinity { *exponent > 0 } else { self.centre == "0" && *exponent > 1 };
        self.notation == Notation::Mathematica && !is_safe
    }

    /// Writes a series in the form that Mathematica's own `Series` gives.
    fn write_series_data(&self, output: &mut impl Write, series: &SheetSeries) -> io::Result<()> {
        let centre = if self.at_infinity { "Infinity" } else { &self.centre };
        write!(output, "SeriesData[{}, {centre}, {{", self.variable)?;
        for (place, term) in series.terms().enumerate() {
            let comma = if place == 0 { "" } else { ", " };
            write!(output, "{comma}{}", self.number(&term.text(), series))?;
        }
        let cycle = series.label.cycle;
        let [first, end] = [0, series.count()].map(|index| series.exponent(index) * cycle);
        writeln!(output, "}}, {first}, {end}, {cycle}]")
    }

    fn define(&self, output: &mut impl Write, series: &SheetSeries) -> io::Result<()> {
        series
            .generator
            .iter()
            .try_for_each(|own| writeln!(output, "{}", definition(own, self.notation)))
    }

    fn number(&self, text: &str, series: &SheetSeries) -> String {
        match text {
            _ if series.is_exact() => exact(text, series.generator.as_ref(), self.notation),
            "I" => self.number("1*I", series),
            _ => numbers(&map_numbers(text, with_point), self.notation),
        }
    }

    fn power(&self, exponent: &Rational) -> String {
        let Self { variable, centre, notation, .. } = self;
        let base =
            if centre == "0" { variable.clone() } else { format!("({variable} - {centre})") };
        // On the negative axis a root of 1/z is not the reciprocal of that root of z.
        let (base, exponent) = match (self.at_infinity, exponent.is_integer()) {
            (true, true) => (base, -exponent.clone()),
            (true, false) => (format!("(1/{base})"), exponent.clone()),
            (false, _) => (base, exponent.clone()),
        };
        power(&base, &exponent, *notation)
    }

    fn term(&self, size: &str, exponent: &Rational, series: &SheetSeries) -> String {
        match self.number(size, series) {
            size if *exponent == 0 => size,
            one if one == "1" => self.power(exponent),
            size => [&size, times(self.notation), &self.power(exponent)].concat(),
        }
    }

    /// The order of the terms left out.
    fn rest(&self, exponent: &Rational) -> String {
        let Self { variable, centre, at_infinity, .. } = self;
        let power = self.power(exponent);
        match self.notation {
            Notation::Mathematica if *at_infinity => {
                format!("O[{variable}, Infinity]^({exponent})")
            }
            Notation::Mathematica => format!("O[{variable}]^({exponent})"),
            Notation::Sympy if *at_infinity => format!("O({power}, ({variable}, oo))"),
            Notation::Sympy => format!("O({power}, ({variable}, {centre}))"),
            // Sage's `O` belongs to rings of series at 0. Elsewhere it would swallow the terms before it.
            Notation::Sage if *at_infinity || centre != "0" => format!("SR({power}).Order()"),
            Notation::Sage if *exponent == 0 => format!("O({variable}^0)"),
            _ => format!("O({power})"),
        }
    }
}
