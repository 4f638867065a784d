//! The exact curve `f(z, w) = 0`.

pub mod binomial;
mod centre;
mod factors;

pub use centre::Centre;

use crate::parse::limits::MAX_DEGREE;
use crate::parse::{self, rows_of};
use crate::polynomials::bivariate;
use crate::print::print_rows;
use crate::{Ball, Budget, Error, Gaussian, ParseOptions, Poly, Result, isolate_roots, resultant};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

/// A plane curve `f(z, w) = a_0(z) + a_1(z) w + ... + a_n(z) w^n = 0`, with `n >= 1`.
///
/// It has no repeated factor and no factor in `z` alone, and is scaled to Gaussian-integer
/// coefficients, so equal curves compare equal. It may be reducible.
///
/// ```
/// use mpcore::Curve;
/// let curve: Curve = "A(x) = 1 + x*A(x)^2".parse()?;
/// assert_eq!(curve.to_string(), "z*w^2 - w + 1");
/// assert_eq!(curve, "(1-z)*(z*w^2 - w + 1)^2/7".parse()?);
/// # Ok::<(), mpcore::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Curve {
    rows: Vec<Poly>,
    derived: Derived,
}

/// Results that are cached with a curve and shared by its clones, so that a stage and the checker compute one
/// resultant between them. They are ignored when curves are compared or hashed.
#[derive(Clone, Default)]
struct Derived {
    resultant: Arc<OnceLock<Poly>>,
    inverted: Arc<OnceLock<Curve>>,
}

impl PartialEq for Derived {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Derived {}

impl Hash for Derived {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl fmt::Debug for Derived {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// A curve as its user typed it.
///
/// ```
/// use mpcore::{Budget, Input, ParseOptions};
/// let input = Input::parse("x*(y^2 - x)", &ParseOptions::default(), &Budget::default())?;
/// assert_eq!(input.text(), "y^2 - x");
/// assert_eq!(input.notes, ["removed the factor x, which does not involve y"]);
/// # Ok::<(), mpcore::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The curve.
    pub curve: Curve,
    /// The name of the independent variable, `z`.
    pub independent: String,
    /// The name of the dependent variable, `w`.
    pub dependent: String,
    /// What was skipped in the text or removed from the polynomial, a sentence each.
    pub notes: Vec<String>,
}

/// Removes the factors in `z` alone and any repetition of a factor, and returns a note for each change.
fn reduce(
    rows: &mut Vec<Poly>,
    independent: &str,
    dependent: &str,
    budget: &Budget,
) -> Result<Vec<String>> {
    let mut notes = Vec::new();
    let content = bivariate::remove_content(rows, budget)?;
    if content.degree() > 0 {
        let factor = print_rows(&[content], independent, dependent);
        notes.push(format!("removed the factor {factor}, which does not involve {dependent}"));
    }
    if let Some(distinct) = bivariate::cancel(rows, &bivariate::derivative(rows), budget)? {
        *rows = distinct;
        notes.push("kept each repeated factor once".into());
    }
    Ok(notes)
}

impl Input {
    /// Reads a curve in any of the accepted spellings.
    pub fn parse(text: &str, options: &ParseOptions, budget: &Budget) -> Result<Self> {
        Self::of_equation(parse::equation(text, options)?, budget)
    }

    /// The curve of a problem that is one polynomial equation; `None` for any other problem.
    #[doc(hidden)]
    pub fn of_problem(syntax: &notation::ProblemSyntax, budget: &Budget) -> Result<Option<Self>> {
        parse::equation_of(syntax)?.map(|equation| Self::of_equation(equation, budget)).transpose()
    }

    fn of_equation(equation: parse::Equation, budget: &Budget) -> Result<Self> {
        let parse::Equation { numerator, denominators, independent, dependent, skipped } = equation;
        let mut rows = rows_of(&numerator);
        let mut notes = Vec::from_iter(skipped);
        notes.extend(reduce(&mut rows, &independent, &dependent, budget)?);
        for denominator in
            denominators.iter().map(rows_of).filter(|rows: &Vec<Poly>| rows.len() > 1)
        {
            if let Some(reduced) = bivariate::cancel(&rows, &denominator, budget)? {
                rows = reduced;
                let denominator = print_rows(&denominator, &independent, &dependent);
                notes.push(format!("cancelled a factor of the denominator {denominator}"));
            }
        }
        if rows.len() < 2 {
            return Err(Error::Invalid(format!(
                "{dependent} drops out once the denominators are cancelled"
            )));
        }
        Ok(Self { curve: Curve::scaled(rows), independent, dependent, notes })
    }

    /// The curve's polynomial in the user's variables.
    pub fn text(&self) -> String {
        self.curve.text(&self.independent, &self.dependent)
    }
}

impl Curve {
    /// The curve with the polynomials `a_0, ..., a_n`. As when text is read, a factor in `z` alone is
    /// removed and a repeated factor is kept once; neither changes the branches.
    ///
    /// # Errors
    /// If `w` does not occur, or a degree is past [`MAX_DEGREE`].
    ///
    /// ```
    /// use mpcore::{Budget, Curve, Gaussian, Poly};
    /// let row = |row: &[i32]| Poly::from(row.iter().map(|&c| Gaussian::real(c)).collect::<Vec<_>>());
    /// let catalan = Curve::from_rows(vec![row(&[1]), row(&[-1]), row(&[0, 1])], &Budget::default())?;
    /// assert_eq!(catalan, "1 - w + z*w^2".parse()?);
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn from_rows(mut rows: Vec<Poly>, budget: &Budget) -> Result<Self> {
        while rows.pop_if(|row| row.is_zero()).is_some() {}
        if rows.len() < 2 {
            return Err(Error::Invalid("a curve has to involve w".into()));
        }
        let degree = rows.iter().map(Poly::degree).fold(rows.len() - 1, usize::max);
        if degree > MAX_DEGREE as usize {
            return Err(Error::Limit(format!(
                "the degree {degree} is past the limit of {MAX_DEGREE} in each variable"
            )));
        }
        reduce(&mut rows, "z", "w", budget)?;
        Ok(Self::scaled(rows))
    }

    pub(crate) fn scaled(rows: Vec<Poly>) -> Self {
        Self { rows: Poly::normalised_together(&rows), derived: Derived::default() }
    }

    /// The polynomial, with these names for `z` and `w`.
    pub fn text(&self, independent: &str, dependent: &str) -> String {
        print_rows(&self.rows, independent, dependent)
    }

    /// The polynomials `a_0, ..., a_n`.
    pub fn rows(&self) -> &[Poly] {
        &self.rows
    }

    /// The degree `n` in `w`: the number of sheets.
    pub fn degree(&self) -> usize {
        self.rows.len() - 1
    }

    /// Whether the only terms are those in `w^n` and those without `w`.
    #[doc(hidden)]
    pub fn is_binomial(&self) -> bool {
        self.rows[1..self.degree()].iter().all(Poly::is_zero)
    }

    /// The degree in `z`.
    pub fn z_degree(&self) -> usize {
        bivariate::z_degree(&self.rows)
    }

    /// The length in bits of the longest coefficient.
    pub fn bits(&self) -> u32 {
        self.rows.iter().map(Poly::bits).max().unwrap_or(0)
    }

    /// The curve `f(1/z, w) = 0`.
    pub fn inverted(&self) -> Self {
        let length = self.z_degree() + 1;
        let invert = |row: &Poly| (0..length).rev().map(|j| row.coefficient(j)).collect();
        let inverted = || Self::scaled(self.rows.iter().map(invert).collect());
        self.derived.inverted.get_or_init(inverted).clone()
    }

    /// The curve `F` with `f(z, w) = F(z^k, w)`, if there is one. If this curve's resultant is already known,
    /// that of `F` is obtained from it without further computation.
    ///
    /// ```
    /// use mpcore::Curve;
    /// let curve: Curve = "w^2 = z^2 + z^6".parse()?;
    /// assert_eq!(curve.deflated(2), Some("w^2 = z + z^3".parse()?));
    /// assert_eq!(curve.deflated(3), None);
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn deflated(&self, k: usize) -> Option<Self> {
        let deflate = |polynomial: &Poly| polynomial.deflated(k);
        let rows = self.rows.iter().map(deflate).collect::<Option<_>>()?;
        let known = self.derived.resultant.get().and_then(deflate);
        let resultant = Arc::new(known.map_or_else(OnceLock::new, OnceLock::from));
        Some(Self { rows, derived: Derived { resultant, ..Derived::default() } })
    }

    /// The resultant of `f` and `f_w` with respect to `w`, which is `a_n` times the discriminant up to sign. It
    /// is exact, because it is computed modulo primes whose product exceeds Hadamard's bound. It is cached with
    /// the curve and its clones.
    ///
    /// ```
    /// use mpcore::{Budget, Curve, Poly};
    /// let catalan: Curve = "z*w^2 - w + 1".parse()?;
    /// assert_eq!(catalan.resultant(&Budget::default())?, Poly::from_integers(&[0, -1, 4]));
    /// # Ok::<(), mpcore::Error>(())
    /// ```
    pub fn resultant(&self, budget: &Budget) -> Result<Poly> {
        if let Some(known) = self.derived.resultant.get() {
            return Ok(known.clone());
        }
        let resultant = resultant::resultant(&self.rows, budget)?;
        Ok(self.derived.resultant.get_or_init(|| resultant).clone())
    }

    /// An estimate of the word operations that [`resultant`](Self::resultant) takes. It is infinite if the
    /// resultant would exceed a limit.
    pub fn resultant_work(&self) -> f64 {
        resultant::work(&self.rows)
    }

    /// The coefficients of `f(z, .)`, at the precision of `z`.
    pub fn at(&self, z: &Ball) -> Vec<Ball> {
        self.rows.iter().map(|row| Ball::horner(&row.to_balls(z.bits()), z)).collect()
    }

    /// The fibre over `z`, which is not a singular point: `n` disjoint balls with one root of
    /// `f(z, .)` in each.
    pub fn fibre(&self, z: &Gaussian, budget: &Budget) -> Result<Vec<Ball>> {
        isolate_roots(&|bits| Ok(self.at(&Ball::exact(z, bits))), budget)
    }
}

impl std::str::FromStr for Curve {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Ok(Input::parse(text, &ParseOptions::default(), &Budget::default())?.curve)
    }
}

/// The polynomial in `z` and `w`.
impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&print_rows(&self.rows, "z", "w"))
    }
}

impl Serialize for Curve {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Curve {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}
