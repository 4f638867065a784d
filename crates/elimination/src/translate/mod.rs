//! From the trees of a problem to a tower, and the value in it that is asked for.

mod functions;
mod matrices;
mod systems;

use crate::matrix::Matrix;
use crate::polynomial::{X, past_limit};
use crate::probe::Observer;
use crate::tower::{Fraction, Tower};
use mpcore::evaluate::{self, Algebra, Walk, evaluate, named, refuse};
use mpcore::limits::MAX_NESTING;
use mpcore::rug::Rational;
use mpcore::{Error, Gaussian, ParseError, Result};
use notation::{Form, Name, Node, ProblemSyntax};
use std::collections::HashMap;

/// The largest power of anything but a number.
const MAX_EXPONENT: u32 = 2_000;
/// The most memory that the values of helpers and of unfinished sums and products may fill.
const MAX_HELD_BYTES: usize = 256 << 20;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Scalar(Fraction),
    /// A scalar that was typed with a lone factor `I`, which beside a matrix is the identity.
    WithUnit(Fraction),
    Matrix(Matrix),
}

type Scope = evaluate::Scope<Value>;

/// The scope in which the independent variable is `x`.
fn scope_at(x: &Fraction) -> Scope {
    Scope::at(Value::Scalar(x.clone()))
}

/// The scope of the problem's own statements.
fn outermost() -> Scope {
    scope_at(&Fraction::variable(X))
}

impl Value {
    pub fn into_scalar(self) -> Result<Fraction> {
        match self {
            Self::Scalar(scalar) | Self::WithUnit(scalar) => Ok(scalar),
            Self::Matrix(_) => {
                reject("a matrix has no place here", "give it alone, or inside `det(...)`")
            }
        }
    }
}

/// How many solutions a problem has by its form.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Extent {
    /// It is a formula.
    Explicit,
    /// It has a reversion, which has to single out one.
    Reversion,
    /// It has an unknown, a `RootOf` or eigenvalues.
    Implicit,
}

pub(crate) struct Translator<'a> {
    syntax: &'a ProblemSyntax,
    walk: Walk<'a, Value>,
    pub tower: Tower<'a>,
    observer: &'a Observer<'a>,
    /// Each unknown: its argument and its value.
    unknowns: HashMap<Name, (Fraction, Fraction)>,
    /// The reversions and roots, by their text and argument.
    roots: HashMap<(String, Value), Fraction>,
    /// The unknown whose argument is being inverted, as in `A(x - x^2) = x`.
    inverted: Option<Name>,
    /// The power series whose own equations are being read.
    defining: Vec<Name>,
    pub extent: Extent,
    pub notes: Vec<String>,
}

/// Refuses the input. The evaluation of the enclosing node attaches the position.
fn reject<T>(cause: &str, advice: &str) -> Result<T> {
    Err(ParseError::new(cause, advice).into())
}

impl<'a> Translator<'a> {
    pub fn new(syntax: &'a ProblemSyntax, tower: Tower<'a>, observer: &'a Observer<'a>) -> Self {
        Self {
            syntax,
            walk: Walk::new(&syntax.table, Some(syntax.independent), &syntax.definitions),
            tower,
            observer,
            unknowns: HashMap::new(),
            roots: HashMap::new(),
            inverted: None,
            defining: Vec::new(),
            extent: Extent::Explicit,
            notes: Vec::new(),
        }
    }

    /// The dependent variable. Every other unknown and definition has to have a value too.
    pub fn dependent(&mut self) -> Result<Value> {
        let syntax = self.syntax;
        let value = match syntax.unknowns.len() {
            0 | 1 => named(self, syntax.dependent, &outermost())?,
            _ => Value::Scalar(self.system()?),
        };
        for &name in syntax.unknowns.iter().chain(&syntax.asides) {
            named(self, name, &outermost())?;
        }
        self.require_initial_values().map(|()| value)
    }

    /// An expression in the independent variable itself.
    pub fn formula(&mut self, node: &'a Node) -> Result<Fraction> {
        self.scalar(node, &outermost())
    }

    fn scalar(&mut self, node: &'a Node, scope: &Scope) -> Result<Fraction> {
        evaluate(self, node, scope)?.into_scalar().map_err(|error| Self::blame(error, node.at))
    }

    /// The reciprocal, whose argument then may not vanish.
    fn invert(&mut self, of: &Fraction) -> Result<Fraction> {
        let inverse = self.tower.inverse(of)?;
        for (divisor, _) in &inverse.denominator {
            if divisor.variables() != [X].into() && !self.tower.divisors.contains(divisor) {
                self.tower.divisors.push(divisor.clone());
            }
        }
        Ok(inverse)
    }

    fn power(&mut self, value: &Fraction, exponent: &Rational) -> Result<Fraction> {
        let degree = exponent.denom().to_u32().unwrap_or(u32::MAX);
        let times = exponent.numer().as_abs().to_u32().unwrap_or(u32::MAX);
        if times == u32::MAX || times > MAX_EXPONENT && value.as_number().is_none() {
            return Err(past_limit("an exponent", MAX_EXPONENT));
        }
        let root = self.tower.root(value, degree, self.observer)?;
        if *exponent >= 0 {
            return self.tower.power(&root, times);
        }
        // a^(-p/q) is a^(-k) times the power kq - p of the root, which keeps roots out of the denominator.
        let whole = times.div_ceil(degree);
        let inverse = self.invert(value)?;
        let rest = self.tower.power(&root, (degree - times % degree) % degree)?;
        self.tower.product(&self.tower.power(&inverse, whole)?, &rest)
    }
}

impl<'a> Algebra<'a> for Translator<'a> {
    type Value = Value;
    type Error = Error;
    const MAX_DEPTH: usize = 2 * MAX_NESTING;

    fn walk(&mut self) -> &mut Walk<'a, Value> {
        &mut self.walk
    }

    fn blame(error: Error, at: u32) -> Error {
        match error {
            Error::Parse(error) => error.at(at).into(),
            other => other,
        }
    }

    fn bytes(value: &Value) -> usize {
        match value {
            Value::Scalar(scalar) | Value::WithUnit(scalar) => scalar.numerator.rough_bytes(),
            Value::Matrix(rows) => rows.len() * rows.len() * size_of::<Fraction>(),
        }
    }

    fn hold(&mut self, bytes: usize) -> Result<()> {
        if bytes > MAX_HELD_BYTES {
            let bound = format!("{} MiB", MAX_HELD_BYTES >> 20);
            return Err(past_limit("the memory of the formula", bound));
        }
        self.tower.budget.check("the polynomial of the problem")
    }

    fn number(&self, number: Gaussian) -> Value {
        Value::Scalar(number.into())
    }

    fn unit(&self) -> Value {
        Value::WithUnit(Gaussian::new(0, 1).into())
    }

    fn as_number(value: &Value) -> Option<Gaussian> {
        match value {
            Value::Scalar(scalar) | Value::WithUnit(scalar) => scalar.as_number(),
            Value::Matrix(_) => None,
        }
    }

    fn add(&mut self, sum: Value, term: Value) -> Result<Value> {
        self.sum(sum, term)
    }

    fn multiply(&mut self, product: Value, factor: Value) -> Result<Value> {
        self.product(product, factor)
    }

    fn raise(&mut self, base: Value, exponent: Rational) -> Result<Value> {
        self.power(&base.into_scalar()?, &exponent).map(Value::Scalar)
    }

    fn unknown(&mut self, name: Name, x: &Value) -> Result<Value> {
        let x = x.clone().into_scalar()?;
        match self.syntax.series.iter().find(|own| own.0 == name) {
            Some((_, formula)) => self.power_series(name, formula, &x),
            None => self.solution(name, &x),
        }
        .map(Value::Scalar)
    }

    fn other(&mut self, node: &'a Node, scope: &Scope) -> Result<Value> {
        let scalar = match &node.form {
            Form::Call(call) => return self.call(call, scope),
            Form::List(_) | Form::Diagonal(_) | Form::UnitMatrix(_) => {
                return self.matrix(node, scope).map(Value::Matrix);
            }
            Form::Derivative(of, variable) => self.differentiate(of, *variable, scope),
            Form::Reversion(series) => self.reversion(series, scope),
            Form::RootOf(polynomial, unknown) => self.root_of(polynomial, *unknown, None, scope),
            Form::NumberedRoot(polynomial, unknown, number) => {
                self.root_of(polynomial, *unknown, Some(*number), scope)
            }
            Form::Determinant(matrix) => self.determinant(matrix, scope),
            _ => refuse(node, "this has no place in a problem", "write it with `+ - * / ^`"),
        };
        scalar.map(Value::Scalar)
    }

    fn recall(&mut self, value: Value) -> Result<Value> {
        Ok(if let Value::WithUnit(scalar) = value { Value::Scalar(scalar) } else { value })
    }
}
