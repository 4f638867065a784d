//! Evaluates the syntax trees of a problem in a tower, which grows as roots and unknowns are met.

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

/// The largest exponent of a base that is not a number.
const MAX_EXPONENT: u32 = 2_000;
/// The limit on the memory of the values of helpers and of unfinished sums and products.
const MAX_HELD_BYTES: usize = 256 << 20;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Scalar(Fraction),
    /// A scalar that was typed with a factor `I`, which means the identity when it is added to a
    /// matrix.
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
                reject("a matrix is not allowed here", "give it alone, or inside `det(...)`")
            }
        }
    }
}

/// How many solutions a problem can have, judging by its form.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Extent {
    /// The problem is a formula, and has one value.
    Explicit,
    /// The problem has a reversion, which must determine exactly one solution.
    Reversion,
    /// The problem has an unknown, a `RootOf` or eigenvalues, and may have several solutions.
    Implicit,
}

pub(crate) struct Translator<'a> {
    syntax: &'a ProblemSyntax,
    walk: Walk<'a, Value>,
    pub tower: Tower<'a>,
    observer: &'a Observer<'a>,
    /// The argument and the value of each unknown.
    unknowns: HashMap<Name, (Fraction, Fraction)>,
    /// The reversions and roots evaluated so far, indexed by their text and their argument.
    roots: HashMap<(String, Value), Fraction>,
    /// The unknown whose argument is being inverted, as in `A(x - x^2) = x`.
    inverted: Option<Name>,
    /// The power series whose defining equations are being evaluated.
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

    /// Evaluates the dependent variable. It also evaluates every other unknown and definition,
    /// since a solution must give each of them a value.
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

    /// Evaluates a scalar expression at the independent variable.
    pub fn formula(&mut self, node: &'a Node) -> Result<Fraction> {
        self.scalar(node, &outermost())
    }

    fn scalar(&mut self, node: &'a Node, scope: &Scope) -> Result<Fraction> {
        evaluate(self, node, scope)?
            .into_scalar()
            .map_err(|error| Self::with_position(error, node.at))
    }

    /// Computes a reciprocal, and records that the divisor must not vanish.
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
        // Writing a^(-p/q) as a^(-k)·a^((kq - p)/q) keeps radicals out of the denominator.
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

    fn with_position(error: Error, at: u32) -> Error {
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

    fn special_form(&mut self, node: &'a Node, scope: &Scope) -> Result<Value> {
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
            _ => refuse(node, "this is not allowed in a problem", "write it with `+ - * / ^`"),
        };
        scalar.map(Value::Scalar)
    }

    fn recall(&mut self, value: Value) -> Result<Value> {
        Ok(if let Value::WithUnit(scalar) = value { Value::Scalar(scalar) } else { value })
    }
}
