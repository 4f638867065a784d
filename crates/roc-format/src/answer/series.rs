//! The terms of a series, which are converted to text only as they are written.

use super::algebraic::Generator;
use super::factorial::times_factorial;
use super::numbers::as_text;
use crate::Subject;
use crate::tuning::{BITS_PER_BATCH, BITS_PER_NUMBER, BITS_PER_THREAD, TERMS_PER_BATCH};
use continuation::Label;
use mpcore::print::Expr;
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Decimal, Gaussian, Mag, NumberField, Poly, bits_for};
use newton_polygon::{Basis, Series, Summands};
use rayon::prelude::*;
use recurrence::Recurrence;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use std::borrow::Cow;
use std::sync::Arc;

/// The first terms of each selected branch.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SeriesAnswer {
    /// One series for each branch or sheet, in the order of their labels.
    pub branches: Vec<SheetSeries>,
}

impl SeriesAnswer {
    #[doc(hidden)]
    pub fn new(branches: Vec<SheetSeries>) -> Self {
        Self { branches }
    }

    /// Whether all the coefficients are proved.
    pub fn is_certified(&self) -> bool {
        self.branches.iter().all(|branch| branch.certified)
    }
}

/// The series of one sheet of a branch, or one term of it.
///
/// Its text is produced as it is written. The coefficients are stored once, as numbers, or are not stored at all
/// if a recurrence generates them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SheetSeries {
    /// The label of the branch.
    pub label: Label,
    /// The index of the sheet. The root of the local variable is the principal one times
    /// exp(2πi·`sheet`/cycle).
    pub sheet: i64,
    /// Whether the coefficients are proved.
    pub certified: bool,
    /// The number of significant digits that are shown.
    pub digits: u32,
    /// Whether each coefficient is also given multiplied by n!.
    pub is_exponential: bool,
    /// Whether all the sheet's coefficients are known to be Gaussian rationals.
    pub rational: bool,
    /// Whether every later coefficient is proved to be zero.
    pub terminates: bool,
    /// The number of coefficients that have fewer digits than were requested.
    pub short_of_digits: usize,
    /// The generator in which exact irrational terms are written, unless a square root suffices.
    pub generator: Option<Generator>,
    /// The field of the terms, if they are given exactly.
    field: Option<NumberField>,
    /// The exponent of the first term that is given.
    first: Rational,
    count: usize,
    source: Source,
    /// The name to give to a generator, if one is needed.
    generator_name: &'static str,
}

/// Where the terms come from.
#[derive(Clone, Debug)]
enum Source {
    /// The series of sheet 0, as Newton lifting computed it.
    Lift(Arc<Series>),
    List(Arc<[Coefficient]>),
    /// A recurrence, and the number of its leading zero terms, which are skipped.
    Recurrence(Arc<Recurrence>, usize),
}

#[derive(Clone, Debug)]
enum Coefficient {
    Enclosed(Ball),
    /// An element of the sheet's field.
    Exact(Poly),
}

/// One term of a series, as text.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SeriesTerm {
    /// The exponent of the local variable.
    #[serde(serialize_with = "as_text")]
    pub exponent: Rational,
    /// The coefficient in decimal.
    #[serde(flatten)]
    pub value: Decimal,
    /// The exact coefficient, if it is a Gaussian rational and was computed exactly.
    pub exact: Option<String>,
    /// The exact coefficient, if it is irrational. It is written with a square root or in the sheet's generator.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub algebraic: Option<String>,
    /// For an exponential generating function, n! times the coefficient of the power n.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub egf: Option<String>,
}

impl SeriesTerm {
    /// The text of the exact coefficient if that is known, and otherwise of the decimal.
    pub fn text(&self) -> String {
        let exact = self.exact.as_ref().or(self.algebraic.as_ref());
        exact.cloned().unwrap_or_else(|| self.value.to_string())
    }
}

impl Coefficient {
    /// The coefficients of one sheet, given the series of sheet 0.
    fn of_lift(principal: &Series, sheet: i64) -> impl Iterator<Item = Self> {
        let series = if sheet == 0 {
            Cow::Borrowed(principal)
        } else {
            Cow::Owned(principal.conjugate(sheet))
        };
        let count = series.exact.as_ref().map_or(series.coefficients.len(), Vec::len);
        (0..count).map(move |index| match &series.exact {
            Some(exact) => Self::Exact(Poly::constant(exact[index].clone())),
            None => Self::Enclosed(series.coefficients[index].clone()),
        })
    }

    fn may_be_zero(&self) -> bool {
        match self {
            Self::Enclosed(ball) => ball.may_be_zero(),
            Self::Exact(x) => x.is_zero(),
        }
    }

    fn bits(&self) -> u64 {
        match self {
            Self::Enclosed(ball) => BITS_PER_NUMBER + u64::from(ball.bits()),
            Self::Exact(x) => BITS_PER_NUMBER + u64::from(x.bits()) * x.coefficients().len() as u64,
        }
    }
}

impl SheetSeries {
    /// Whether the terms are given exactly.
    pub fn is_exact(&self) -> bool {
        self.field.is_some()
    }

    /// The exponent of the local variable in term `index`.
    pub fn exponent(&self, index: usize) -> Rational {
        Rational::from((index, self.label.cycle.max(1))) + &self.first
    }

    /// The number of terms, zeros included.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The exponent of the remainder, unless the series terminates.
    pub fn error_exponent(&self) -> Option<Rational> {
        (!self.terminates).then(|| self.exponent(self.count))
    }

    /// Every term, zeros included.
    pub fn terms(&self) -> impl Iterator<Item = SeriesTerm> {
        self.mapped(|exponent, coefficient| self.term(exponent, &coefficient))
    }

    /// The non-zero terms, for writing them as a sum. Their coefficients are exact if they are known exactly.
    pub fn summands(&self) -> Summands<impl Iterator<Item = (Rational, String)>> {
        Summands::new(self.nonzero(|own| self.tree(&own, false).to_string()), self.error_exponent())
    }

    /// The non-zero terms with decimal coefficients, for writing them as a sum.
    pub fn decimal_summands(&self) -> Summands<impl Iterator<Item = (Rational, String)>> {
        let terms = self.nonzero(|own| self.ball(&own).decimal(self.digits).to_string());
        Summands::new(terms.filter(|(_, text)| text != "0"), self.error_exponent())
    }

    /// Like [`summands`](Self::summands), with trees in place of text. If `has_point`, a rounded number is
    /// written with a decimal point even where it is whole.
    #[doc(hidden)]
    pub fn summand_trees(
        &self,
        has_point: bool,
    ) -> Summands<impl Iterator<Item = (Rational, Expr)>> {
        let terms = self.nonzero(move |own| self.tree(&own, has_point));
        Summands::of_trees(terms, self.error_exponent())
    }

    /// Like [`decimal_summands`](Self::decimal_summands), with trees in place of text.
    #[doc(hidden)]
    pub fn decimal_trees(&self) -> Summands<impl Iterator<Item = (Rational, Expr)>> {
        let terms = self.nonzero(|own| self.ball(&own).decimal(self.digits).expression(false));
        Summands::of_trees(terms.filter(|(_, own)| !own.is_integer("0")), self.error_exponent())
    }

    /// Applies `write` to the tree of each coefficient, zeros included. A rounded number has a decimal point.
    pub(crate) fn coefficient_texts(
        &self,
        write: impl Fn(&Expr) -> String + Sync,
    ) -> impl Iterator<Item = String> {
        self.mapped(move |_, coefficient| write(&self.tree(&coefficient, true)))
    }

    /// The series with at most its first `count` terms.
    pub fn truncated(&self, count: usize) -> Self {
        Self {
            count: count.min(self.count),
            terminates: self.terminates && count >= self.count,
            ..self.clone()
        }
    }

    fn coefficients(&self) -> impl Iterator<Item = Coefficient> {
        let all: Box<dyn Iterator<Item = Coefficient>> = match &self.source {
            Source::Lift(principal) => Box::new(Coefficient::of_lift(principal, self.sheet)),
            Source::List(list) => Box::new(list.iter().cloned()),
            Source::Recurrence(recurrence, zeros) => {
                Box::new(recurrence.terms().skip(*zeros).map(Coefficient::Exact))
            }
        };
        all.take(self.count)
    }

    /// The exponent of each non-zero term, with the result of `make` for its coefficient.
    fn nonzero<T: Send>(
        &self,
        make: impl Fn(Coefficient) -> T + Sync,
    ) -> impl Iterator<Item = (Rational, T)> {
        self.mapped(move |exponent, own| (!own.may_be_zero()).then(|| (exponent, make(own))))
            .flatten()
    }

    /// Applies `make` to each exponent and coefficient. The terms are taken in batches, each on all threads.
    fn mapped<T: Send>(
        &self,
        make: impl Fn(Rational, Coefficient) -> T + Sync,
    ) -> impl Iterator<Item = T> {
        let mut coefficients = self.coefficients().enumerate();
        let batch = move || {
            let mut batch = Vec::new();
            let mut bits = 0;
            while batch.len() < TERMS_PER_BATCH
                && bits < BITS_PER_BATCH
                && let Some(next) = coefficients.next()
            {
                bits += next.1.bits();
                batch.push(next);
            }
            let least = (batch.len() as u64 * BITS_PER_THREAD).checked_div(bits)? as usize;
            let made = batch.into_par_iter().with_min_len(least);
            Some(made.map(|(index, own)| make(self.exponent(index), own)).collect::<Vec<T>>())
        };
        std::iter::from_fn(batch).flatten()
    }

    fn tree(&self, coefficient: &Coefficient, has_point: bool) -> Expr {
        let name = self.generator.as_ref().map_or("", |generator| &generator.name);
        match (coefficient, &self.field) {
            (Coefficient::Enclosed(ball), _) => ball.decimal(self.digits).expression(has_point),
            (Coefficient::Exact(x), Some(field)) => field.expression(x, name),
            (Coefficient::Exact(x), None) => Expr::from(&x.coefficient(0)),
        }
    }

    fn term(&self, exponent: Rational, coefficient: &Coefficient) -> SeriesTerm {
        let ball = self.ball(coefficient);
        let exact = if let Coefficient::Exact(x) = coefficient { Some(x) } else { None };
        let text = |own: &Coefficient| self.tree(own, false).to_string();
        let scaled = exact.map(|x| {
            move |factorial| text(&Coefficient::Exact(x.scale(&Gaussian::real(factorial))))
        });
        let egf =
            self.is_exponential.then(|| times_factorial(&exponent, &ball, scaled, self.digits));
        SeriesTerm {
            exponent,
            value: ball.decimal(self.digits),
            exact: exact.filter(|x| x.degree() == 0).map(|_| text(coefficient)),
            algebraic: exact.filter(|x| x.degree() > 0).map(|_| text(coefficient)),
            egf: egf.flatten(),
        }
    }

    /// An enclosure of a coefficient. The precision needs no limit, since some finite precision gives the
    /// digits of any non-zero algebraic number.
    fn ball(&self, coefficient: &Coefficient) -> Ball {
        let (bits, budget) = (bits_for(self.digits), Budget::default().with_max_bits(u32::MAX));
        let ball = match coefficient {
            Coefficient::Enclosed(ball) => Some(ball.clone()),
            Coefficient::Exact(x) => {
                self.field.as_ref().and_then(|own| own.ball(x, bits, &budget).ok())
            }
        };
        ball.unwrap_or_else(|| Ball::zero(bits).widen(Mag::INFINITY))
    }
}

#[doc(hidden)]
impl SheetSeries {
    /// One sheet of a lifted series.
    pub fn of_lift(
        label: Label,
        sheet: i64,
        lift: &Arc<Series>,
        basis: &Basis,
        subject: &Subject,
        digits: u32,
    ) -> Self {
        // Only a multiple of a quarter turn maps Gaussian rationals to Gaussian rationals.
        let stays_rational = 4 * sheet % i64::from(label.cycle) == 0;
        Self {
            label,
            sheet,
            certified: basis.is_proved(),
            digits,
            is_exponential: subject.is_exponential,
            rational: lift.rational && stays_rational,
            terminates: lift.terminates,
            short_of_digits: lift.short_of_digits,
            generator: None,
            field: (lift.exact.is_some() && stays_rational).then(NumberField::default),
            first: lift.exponent(0),
            count: lift.coefficients.len(),
            source: Source::Lift(lift.clone()),
            generator_name: subject.free_name(["a", "alpha", "theta"]),
        }
    }

    /// Replaces the coefficients by these elements of `field`.
    pub fn with_exact_terms(
        self,
        field: &NumberField,
        terms: Vec<Poly>,
        budget: &Budget,
    ) -> crate::Result<Self> {
        let list = terms.into_iter().map(Coefficient::Exact).collect();
        self.in_field(field.clone(), Source::List(list), budget)
    }

    /// Replaces the coefficients by `count` terms of a recurrence, which follow its first `zeros` terms.
    pub fn with_recurrence(
        self,
        recurrence: Recurrence,
        zeros: usize,
        count: usize,
        budget: &Budget,
    ) -> crate::Result<Self> {
        let field = recurrence.field().clone();
        Self { count, ..self }.in_field(field, Source::Recurrence(recurrence.into(), zeros), budget)
    }

    /// Replaces the coefficients by an enclosure of one element of `field`.
    pub fn with_decimal_term(
        self,
        field: &NumberField,
        term: &Poly,
        budget: &Budget,
    ) -> crate::Result<Self> {
        let ball = field.ball(term, bits_for(self.digits), budget)?;
        Ok(Self { field: None, source: Source::List([Coefficient::Enclosed(ball)].into()), ..self })
    }

    /// Keeps only the last term.
    pub fn last_term(self) -> Self {
        let source = Source::List(self.coefficients().last().into_iter().collect());
        Self { first: self.exponent(self.count.saturating_sub(1)), count: 1, source, ..self }
    }

    /// Keeps only the first coefficient, as that of the power `exponent`.
    pub fn at_exponent(self, exponent: &Rational) -> Self {
        Self { first: exponent.clone(), count: 1, ..self }
    }

    fn in_field(self, field: NumberField, source: Source, budget: &Budget) -> crate::Result<Self> {
        let generator = Generator::of(&field, self.generator_name, self.digits, budget)?;
        Ok(Self { generator, field: Some(field), source, short_of_digits: 0, ..self })
    }
}

impl Serialize for SheetSeries {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct Terms<'a>(&'a SheetSeries);
        impl Serialize for Terms<'_> {
            fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                to.collect_seq(self.0.terms())
            }
        }
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("label", &self.label.to_string())?;
        fields.serialize_entry("cycle", &self.label.cycle)?;
        fields.serialize_entry("sheet", &self.sheet)?;
        fields.serialize_entry("certified", &self.certified)?;
        fields.serialize_entry("rational", &self.rational)?;
        fields.serialize_entry("terminates", &self.terminates)?;
        fields.serialize_entry("short_of_digits", &self.short_of_digits)?;
        fields.serialize_entry("error_exponent", &self.error_exponent().map(|k| k.to_string()))?;
        self.generator.iter().try_for_each(|own| fields.serialize_entry("generator", own))?;
        fields.serialize_entry("terms", &Terms(self))?;
        fields.end()
    }
}
