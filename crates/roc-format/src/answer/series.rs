//! The terms of one sheet, which become text as they are written.

use super::algebraic::Generator;
use super::factorial::times_factorial;
use super::numbers::as_text;
use crate::Subject;
use continuation::Label;
use mpcore::rug::Rational;
use mpcore::{Ball, Budget, Decimal, Gaussian, Mag, NumberField, Poly, bits_for};
use newton_polygon::{Basis, Series, Summands};
use rayon::prelude::*;
use recurrence::Recurrence;
use serde::{Serialize, Serializer};
use std::sync::Arc;

/// Tuning only: so many terms, or exact terms of so many bits in all, are turned into text at once.
const TERMS_AT_ONCE: usize = 2048;
const BITS_AT_ONCE: u64 = 1 << 24;
/// Tuning only: fewer bits are not worth a thread. A decimal counts for so many.
const BITS_FOR_A_THREAD: u64 = 1 << 17;
const BITS_OF_A_DECIMAL: u64 = 512;

/// The first terms of each chosen branch.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SeriesAnswer {
    /// One for each branch or sheet, in the order of their labels.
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
/// Its text is made as it is written. A long series is held once as numbers, or not at all if a recurrence gives it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SheetSeries {
    /// Which branch.
    pub label: Label,
    /// Which of its sheets: the root of the local variable is the principal one times
    /// exp(2πi·`sheet`/cycle).
    pub sheet: i64,
    /// Whether the coefficients are proved.
    pub certified: bool,
    /// The significant digits shown.
    pub digits: u32,
    /// Whether its terms are also given times n!.
    pub is_exponential: bool,
    /// Whether all the sheet's coefficients are known to be Gaussian rationals.
    pub rational: bool,
    /// `true` proves that every later coefficient is zero.
    pub terminates: bool,
    /// How many coefficients have fewer digits than were asked for.
    pub short_of_digits: usize,
    /// The number that exact irrational terms are written in, unless that is a square root.
    pub generator: Option<Generator>,
    /// The field of the terms, if they are given exactly.
    field: Option<NumberField>,
    /// The exponent of the first term that is given.
    first: Rational,
    count: usize,
    source: Source,
    /// What a generator would be called.
    generator_name: &'static str,
}

/// Where the terms come from.
#[derive(Clone, Debug)]
enum Source {
    /// The lift of sheet 0.
    Lift(Arc<Series>),
    List(Arc<[Coefficient]>),
    /// With the number of its first terms, all zero, that are left out.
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
    /// The coefficient.
    #[serde(flatten)]
    pub value: Decimal,
    /// The same exactly, where it is a Gaussian rational that was computed as one.
    pub exact: Option<String>,
    /// The same exactly, where it is irrational: with a square root, or in the sheet's generator.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub algebraic: Option<String>,
    /// For an exponential generating function, n! times the coefficient of the power n.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub egf: Option<String>,
}

impl SeriesTerm {
    /// The coefficient, exactly if it is known so.
    pub fn text(&self) -> String {
        self.exact
            .as_ref()
            .or(self.algebraic.as_ref())
            .cloned()
            .unwrap_or_else(|| self.value.to_string())
    }
}

impl Coefficient {
    /// The terms of one sheet of a lift.
    fn of_lift(principal: &Series, sheet: i64) -> Box<dyn Iterator<Item = Self> + '_> {
        fn list<'a>(
            exact: Option<impl Iterator<Item = Gaussian> + 'a>,
            balls: impl Iterator<Item = Ball> + 'a,
        ) -> Box<dyn Iterator<Item = Coefficient> + 'a> {
            match exact {
                Some(exact) => Box::new(exact.map(|c| Coefficient::Exact(Poly::constant(c)))),
                None => Box::new(balls.map(Coefficient::Enclosed)),
            }
        }
        if sheet == 0 {
            let exact = principal.exact.as_ref().map(|exact| exact.iter().cloned());
            return list(exact, principal.coefficients.iter().cloned());
        }
        let Series { exact, coefficients, .. } = principal.conjugate(sheet);
        list(exact.map(Vec::into_iter), coefficients.into_iter())
    }

    fn bits(&self) -> u64 {
        match self {
            Self::Enclosed(ball) => BITS_OF_A_DECIMAL + u64::from(ball.bits()),
            Self::Exact(x) => {
                BITS_OF_A_DECIMAL + u64::from(x.bits()) * x.coefficients().len() as u64
            }
        }
    }
}

impl SheetSeries {
    /// Whether the terms are given exactly.
    pub fn is_exact(&self) -> bool {
        self.field.is_some()
    }

    /// The exponent of the local variable beside term `index`.
    pub fn exponent(&self, index: usize) -> Rational {
        Rational::from((index, self.label.cycle.max(1))) + &self.first
    }

    /// The number of terms, zeros included.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The exponent of what is left out, unless the series terminates.
    pub fn error_exponent(&self) -> Option<Rational> {
        (!self.terminates).then(|| self.exponent(self.count))
    }

    /// Every term, zeros included.
    pub fn terms(&self) -> impl Iterator<Item = SeriesTerm> {
        self.mapped(|exponent, coefficient| self.term(exponent, &coefficient))
    }

    /// The terms that are not zero, for writing them as a sum: exactly, if they are known so.
    pub fn summands(&self) -> Summands<impl Iterator<Item = (Rational, String)>> {
        let summand = |exponent, coefficient| match coefficient {
            Coefficient::Exact(x) => (!x.is_zero()).then(|| (exponent, self.exact_text(&x))),
            Coefficient::Enclosed(ball) => {
                (!ball.may_be_zero()).then(|| (exponent, ball.decimal(self.digits).to_string()))
            }
        };
        Summands::new(self.mapped(summand).flatten(), self.error_exponent())
    }

    /// The same in decimals.
    pub fn decimal_summands(&self) -> Summands<impl Iterator<Item = (Rational, String)>> {
        let summand = |term: SeriesTerm| (term.exponent, term.value.to_string());
        Summands::new(
            self.terms().map(summand).filter(|(_, text)| text != "0"),
            self.error_exponent(),
        )
    }

    /// The same with at most `count` terms.
    pub fn truncated(&self, count: usize) -> Self {
        Self {
            count: count.min(self.count),
            terminates: self.terminates && count >= self.count,
            ..self.clone()
        }
    }

    fn coefficients(&self) -> impl Iterator<Item = Coefficient> {
        let all: Box<dyn Iterator<Item = Coefficient>> = match &self.source {
            Source::Lift(principal) => Coefficient::of_lift(principal, self.sheet),
            Source::List(list) => Box::new(list.iter().cloned()),
            Source::Recurrence(recurrence, zeros) => {
                Box::new(recurrence.terms().skip(*zeros).map(Coefficient::Exact))
            }
        };
        all.take(self.count)
    }

    /// What `make` gives for each exponent and coefficient, on all threads, a batch at a time.
    fn mapped<T: Send>(
        &self,
        make: impl Fn(Rational, Coefficient) -> T + Sync,
    ) -> impl Iterator<Item = T> {
        let mut coefficients = self.coefficients().enumerate();
        let batch = move || {
            let mut batch = Vec::new();
            let mut bits = 0;
            while batch.len() < TERMS_AT_ONCE
                && bits < BITS_AT_ONCE
                && let Some(next) = coefficients.next()
            {
                bits += next.1.bits();
                batch.push(next);
            }
            let least = (batch.len() as u64 * BITS_FOR_A_THREAD).checked_div(bits)? as usize;
            let made = batch.into_par_iter().with_min_len(least);
            Some(
                made.map(|(index, coefficient)| make(self.exponent(index), coefficient))
                    .collect::<Vec<T>>(),
            )
        };
        std::iter::from_fn(batch).flatten()
    }

    fn exact_text(&self, x: &Poly) -> String {
        let name = self.generator.as_ref().map_or("", |generator| &generator.name);
        self.field
            .as_ref()
            .map_or_else(|| x.coefficient(0).to_string(), |field| field.text(x, name))
    }

    fn term(&self, exponent: Rational, coefficient: &Coefficient) -> SeriesTerm {
        let (ball, exact) = match coefficient {
            Coefficient::Enclosed(ball) => (ball.clone(), None),
            Coefficient::Exact(x) => (self.ball(x), Some(x)),
        };
        let scaled =
            exact.map(|x| move |factorial| self.exact_text(&x.scale(&Gaussian::real(factorial))));
        let egf =
            self.is_exponential.then(|| times_factorial(&exponent, &ball, scaled, self.digits));
        SeriesTerm {
            exponent,
            value: ball.decimal(self.digits),
            exact: exact.filter(|x| x.degree() == 0).map(|x| self.exact_text(x)),
            algebraic: exact.filter(|x| x.degree() > 0).map(|x| self.exact_text(x)),
            egf: egf.flatten(),
        }
    }

    /// An element that is not zero has its digits at some precision, so this budget does not run out.
    fn ball(&self, x: &Poly) -> Ball {
        let bits = bits_for(self.digits);
        let boundless = Budget::default().with_max_bits(u32::MAX);
        let ball = self.field.as_ref().and_then(|field| field.ball(x, bits, &boundless).ok());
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

    /// The same with just its last term.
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
        #[derive(Serialize)]
        struct Fields<'a> {
            label: String,
            cycle: u32,
            sheet: i64,
            certified: bool,
            rational: bool,
            terminates: bool,
            short_of_digits: usize,
            error_exponent: Option<String>,
            #[serde(skip_serializing_if = "Option::is_none")]
            generator: Option<&'a Generator>,
            terms: Terms<'a>,
        }
        let fields = Fields {
            label: self.label.to_string(),
            cycle: self.label.cycle,
            sheet: self.sheet,
            certified: self.certified,
            rational: self.rational,
            terminates: self.terminates,
            short_of_digits: self.short_of_digits,
            error_exponent: self.error_exponent().map(|exponent| exponent.to_string()),
            generator: self.generator.as_ref(),
            terms: Terms(self),
        };
        fields.serialize(serializer)
    }
}
