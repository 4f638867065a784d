//! Multiplies a tree out into one fraction of polynomials.

use super::Terms;
use super::arithmetic::{Meter, Powers, bytes, check_degrees, division_by_zero, monomial};
use super::{ParseError, Result, refuse};
use crate::Gaussian;
use notation::limits::too_many_digits;
use notation::{Form, Name, Node, Repeat, Table};
use rug::Rational;
use rug::ops::NegAssign;
use std::collections::{BTreeMap, HashMap};

/// The work of visiting a node.
const NODE_WORK: u64 = 300;

/// A fraction. Its denominator stays factored, so that a sum needs only the factors that a term lacks.
#[derive(Clone, Default)]
pub(super) struct Value {
    pub numerator: Terms,
    /// The power of each of the expander's divisors.
    denominator: BTreeMap<usize, u64>,
}

impl From<Terms> for Value {
    fn from(numerator: Terms) -> Self {
        Self { numerator, denominator: BTreeMap::new() }
    }
}

impl From<Gaussian> for Value {
    fn from(number: Gaussian) -> Self {
        monomial((0, 0), number).into()
    }
}

impl Value {
    pub fn is_polynomial(&self) -> bool {
        self.denominator.is_empty()
    }

    fn as_number(&self) -> Option<Gaussian> {
        (self.is_polynomial() && self.numerator.keys().all(|&powers| powers == (0, 0)))
            .then(|| self.numerator.get(&(0, 0)).cloned().unwrap_or_default())
    }
}

pub(super) struct Expander<'a> {
    table: &'a Table,
    /// The independent and the dependent variable.
    variables: [Option<Name>; 2],
    values: BTreeMap<Name, Value>,
    /// Every non-constant polynomial divided by so far.
    pub divisors: Vec<Terms>,
    divisor_index: HashMap<Terms, usize>,
    pub meter: Meter,
    /// The bytes in use by divisors and named values.
    kept: usize,
}

impl<'a> Expander<'a> {
    pub fn new(table: &'a Table, variables: [Option<Name>; 2]) -> Self {
        let (values, divisors, divisor_index, meter) = Default::default();
        Self { table, variables, values, divisors, divisor_index, meter, kept: 0 }
    }

    pub fn bind(&mut self, name: Name, value: Value) -> Result<()> {
        self.kept += bytes(&value.numerator);
        self.values.insert(name, value);
        self.hold(0)
    }

    /// Expands a whole tree, after a look at its degrees.
    pub fn expand(&mut self, node: &Node) -> Result<Value> {
        self.evident_degrees(node)?;
        self.value(node, 0)
    }

    pub fn number(&mut self, node: &Node) -> Result<Gaussian> {
        self.constant(node, 0, "this must be a number")
    }

    /// The exponent of a power or a root.
    pub fn exponent(&mut self, node: &Node, waiting: usize) -> Result<Rational> {
        let (exponent, is_root) = match &node.form {
            Form::Power(pair) => (&pair[1], false),
            Form::Root(_, Some(degree)) => (&**degree, true),
            _ => return Ok((1, 2).into()),
        };
        let mut value =
            self.constant(exponent, waiting, "a variable in an exponent is not algebraic")?;
        if is_root {
            value = self.meter.inverse(&value)?;
        }
        if !value.is_real() {
            return refuse(
                exponent.at,
                "an imaginary exponent is not algebraic",
                "use a whole number",
            );
        }
        Ok(value.re)
    }

    fn constant(&mut self, node: &Node, waiting: usize, cause: &str) -> Result<Gaussian> {
        let number = self.value(node, waiting)?.as_number();
        number.ok_or_else(|| ParseError::new(cause, "use a number here").at(node.at))
    }

    /// Refuses a degree past the limit that shows without any arithmetic.
    fn evident_degrees(&self, node: &Node) -> Result<Powers> {
        let (mut i, mut j) = (0, 0);
        for child in node.children() {
            let (ci, cj) =
                self.evident_degrees(child).map(|(i, j)| (u64::from(i), u64::from(j)))?;
            (i, j) = if let Form::Product(_) = node.form {
                (i + ci, j + cj)
            } else {
                (ci.max(i), cj.max(j))
            };
        }
        let times = match &node.form {
            Form::Name(_) => return Ok(self.as_variable(node).unwrap_or_default()),
            Form::Power(pair) => self.small_literal(&pair[1]).unwrap_or(0),
            Form::Sum(_) | Form::Product(_) | Form::Negative(_) => 1,
            _ => 0,
        };
        check_degrees(i.saturating_mul(times), j.saturating_mul(times))
            .map_err(|error| error.at(node.at))
    }

    fn small_literal(&self, node: &Node) -> Option<u64> {
        let Form::Number(literal) = node.form else { return None };
        self.table.number(literal).parse().ok()
    }

    fn as_variable(&self, node: &Node) -> Option<Powers> {
        let Form::Name(name) = node.form else { return None };
        self.variables
            .iter()
            .position(|&variable| variable == Some(name))
            .map(|axis| [(1, 0), (0, 1)][axis])
    }

    /// The powers in `z` or `z^3`, which make up most of a long curve and need no arithmetic.
    fn as_variable_power(&self, node: &Node) -> Option<(u64, u64)> {
        let (base, exponent) = match &node.form {
            Form::Power(pair) => (&pair[0], self.small_literal(&pair[1])?),
            _ => (node, 1),
        };
        self.as_variable(base).map(|(i, j)| (u64::from(i) * exponent, u64::from(j) * exponent))
    }

    fn hold(&mut self, waiting: usize) -> Result<()> {
        self.meter.held = self.kept + waiting;
        self.meter.check_room(0)
    }

    /// The value of `node`, while enclosing nodes hold `waiting` bytes.
    fn value(&mut self, node: &Node, waiting: usize) -> Result<Value> {
        self.meter.spend(NODE_WORK)?;
        self.hold(waiting)?;
        let value = match &node.form {
            Form::Number(literal) => {
                self.meter.literal(self.table.number(*literal)).map(Value::from)
            }
            Form::Unit => Ok(Gaussian::new(0, 1).into()),
            Form::Name(name) => self.named(node, *name),
            Form::Sum(terms) => self.sum(terms, waiting),
            Form::Product(factors) => self.product(factors, false, waiting),
            Form::Negative(inner) => self.negative(inner, waiting),
            Form::Reciprocal(inner) => self.reciprocal(inner, waiting),
            Form::Conjugate(inner) => self.conjugate(inner, waiting),
            Form::Power(pair) => self.power(node, &pair[0], false, waiting),
            Form::Root(radicand, _) => self.power(node, radicand, false, waiting),
            Form::Repeat(repeat) => self.repeat(repeat, waiting),
            _ => refuse(node.at, "this has no place in a polynomial", "write it with `+ - * / ^`"),
        };
        value.map_err(|error| error.at(node.at))
    }

    fn named(&mut self, node: &Node, name: Name) -> Result<Value> {
        if let Some(powers) = self.as_variable(node) {
            return Ok(monomial(powers, Gaussian::real(1)).into());
        }
        let Some(value) = self.values.get(&name) else {
            let cause = format!("`{}` has no value here", self.table.name(name));
            return refuse(
                node.at,
                cause,
                "write a number such as `-2.5`, `10^-40` or `1/3+I/2` in its place",
            );
        };
        let size = bytes(&value.numerator);
        self.meter.spend(size as u64 + 50 * value.denominator.len() as u64)?;
        self.meter.check_room(size).map(|()| value.clone())
    }

    fn negative(&mut self, node: &Node, waiting: usize) -> Result<Value> {
        let mut value = self.value(node, waiting)?;
        self.meter.spend(20 * value.numerator.len() as u64)?;
        for coefficient in value.numerator.values_mut() {
            coefficient.re.neg_assign();
            coefficient.im.neg_assign();
        }
        Ok(value)
    }

    fn conjugate(&mut self, node: &Node, waiting: usize) -> Result<Value> {
        Ok(self
            .constant(node, waiting, "the conjugate of a variable is not algebraic")?
            .conj()
            .into())
    }

    fn sum(&mut self, terms: &[Node], waiting: usize) -> Result<Value> {
        let (mut sum, mut size) = (Value::default(), 0);
        for term in terms {
            let value = self.value(term, waiting + size)?;
            self.add(&mut sum, &mut size, value, waiting).map_err(|error| error.at(term.at))?;
        }
        Ok(sum)
    }

    /// Adds `term` to `sum` over their least common denominator, keeping `size` a bound on its bytes.
    fn add(
        &mut self,
        sum: &mut Value,
        size: &mut usize,
        mut term: Value,
        waiting: usize,
    ) -> Result<()> {
        if sum.denominator != term.denominator {
            self.hold(waiting + *size)?;
            self.extend(&mut term, &sum.denominator)?;
            self.hold(waiting + bytes(&term.numerator))?;
            if self.extend(sum, &term.denominator)? {
                *size = bytes(&sum.numerator);
            }
        }
        *size += self.meter.accumulate(&mut sum.numerator, term.numerator)?;
        self.hold(waiting + *size)
    }

    /// Makes the denominator of `value` a multiple of `wanted`, and says whether it changed.
    fn extend(&mut self, value: &mut Value, wanted: &BTreeMap<usize, u64>) -> Result<bool> {
        let mut changed = false;
        for (&divisor, &power) in wanted {
            let own = value.denominator.entry(divisor).or_default();
            self.meter.spend(NODE_WORK)?;
            if *own < power {
                self.meter.spend(bytes(&self.divisors[divisor]) as u64)?;
                let factor = self.meter.power(self.divisors[divisor].clone(), power - *own)?;
                value.numerator =
                    self.meter.multiply(std::mem::take(&mut value.numerator), factor)?;
                (*own, changed) = (power, true);
            }
        }
        Ok(changed)
    }

    fn multiply(&mut self, mut a: Value, b: Value) -> Result<Value> {
        self.meter.spend(50 * b.denominator.len() as u64)?;
        for (divisor, power) in b.denominator {
            let own = a.denominator.entry(divisor).or_default();
            *own += power;
            check_degrees(*own, 0)?;
        }
        Ok(Value { numerator: self.meter.multiply(a.numerator, b.numerator)?, ..a })
    }

    /// The product of the factors, or of their reciprocals.
    fn product(&mut self, factors: &[Node], invert: bool, waiting: usize) -> Result<Value> {
        let (mut product, mut shift) = (None::<Value>, (0, 0));
        for factor in factors {
            self.meter.spend(NODE_WORK / 10)?;
            if let Some((i, j)) = self.as_variable_power(factor).filter(|_| !invert) {
                shift = check_degrees(
                    i.saturating_add(shift.0.into()),
                    j.saturating_add(shift.1.into()),
                )?;
                continue;
            }
            let size = product.as_ref().map_or(0, |product| bytes(&product.numerator));
            self.meter.spend(size as u64 / 8)?;
            let value = if invert {
                self.reciprocal(factor, waiting + size)
            } else {
                self.value(factor, waiting + size)
            }?;
            self.hold(waiting)?;
            product = Some(match product {
                Some(product) => {
                    self.multiply(product, value).map_err(|error| error.at(factor.at))?
                }
                None => value,
            });
        }
        let product = product.unwrap_or_else(|| Gaussian::real(1).into());
        Ok(Value { numerator: self.meter.shift(product.numerator, shift)?, ..product })
    }

    /// Inverts products and powers factor by factor, which keeps the denominator factored.
    fn reciprocal(&mut self, node: &Node, waiting: usize) -> Result<Value> {
        let value = match &node.form {
            Form::Product(factors) => self.product(factors, true, waiting),
            Form::Power(pair) => self.power(node, &pair[0], true, waiting),
            _ => self.value(node, waiting).and_then(|value| self.invert(value)),
        };
        value.map_err(|error| error.at(node.at))
    }

    fn invert(&mut self, value: Value) -> Result<Value> {
        let mut inverse = Value::from(Gaussian::real(1));
        self.extend(&mut inverse, &value.denominator)?;
        inverse.denominator.clear();
        if value.numerator.len() > 1 {
            inverse.denominator.insert(self.divisor(value.numerator)?, 1);
            return Ok(inverse);
        }
        let (&(i, j), coefficient) =
            value.numerator.first_key_value().ok_or_else(division_by_zero)?;
        for (variable, power) in
            [((1, 0), i), ((0, 1), j)].into_iter().filter(|&(_, power)| power > 0)
        {
            inverse
                .denominator
                .insert(self.divisor(monomial(variable, Gaussian::real(1)))?, power.into());
        }
        let scale = self.meter.inverse(coefficient)?;
        self.multiply(inverse, scale.into())
    }

    fn divisor(&mut self, terms: Terms) -> Result<usize> {
        let size = bytes(&terms);
        self.meter.spend(3 * size as u64)?;
        if let Some(&index) = self.divisor_index.get(&terms) {
            return Ok(index);
        }
        // Two copies, each in a map whose smallest node has room for several terms.
        self.kept += 2 * size + 2000;
        self.meter.check_room(2 * size)?;
        self.divisor_index.insert(terms.clone(), self.divisors.len());
        self.divisors.push(terms);
        Ok(self.divisors.len() - 1)
    }

    fn power(&mut self, node: &Node, base: &Node, invert: bool, waiting: usize) -> Result<Value> {
        let exponent = self.exponent(node, waiting)?;
        let base = self.value(base, waiting)?;
        self.raise(base, if invert { -exponent } else { exponent })
    }

    fn raise(&mut self, base: Value, exponent: Rational) -> Result<Value> {
        if let Some(number) = base.as_number() {
            return self.meter.number_power(&number, &exponent).map(Value::from);
        }
        if !exponent.is_integer() {
            return Err(ParseError::new(
                "a root (sqrt or a fractional power) of a variable is not a polynomial",
                "put the root alone on one side and raise both: `w = 1 + sqrt(z)` is `(w - 1)^2 = z`",
            ));
        }
        let count = exponent.numer().as_abs().to_u64().unwrap_or(u64::MAX);
        check_degrees(count, 0)?;
        let mut base = if exponent.is_negative() { self.invert(base)? } else { base };
        base.denominator.retain(|_, _| count > 0);
        for power in base.denominator.values_mut() {
            *power *= count;
            check_degrees(*power, 0)?;
        }
        Ok(Value { numerator: self.meter.power(base.numerator, count)?, ..base })
    }

    fn bound(&mut self, node: &Node, waiting: usize) -> Result<i64> {
        let cause = "the bound of a sum or product must be a whole number";
        let bound = self.constant(node, waiting, cause)?;
        if !bound.is_real() || !bound.re.is_integer() {
            return refuse(node.at, cause, "write it as in `\\prod_{j=1}^{10}`");
        }
        bound.re.numer().to_i64().ok_or_else(too_many_digits)
    }

    fn repeat(&mut self, repeat: &Repeat, waiting: usize) -> Result<Value> {
        let [first, last, term] = &repeat.parts;
        let range = self.bound(first, waiting)?..=self.bound(last, waiting)?;
        let outer = self.values.remove(&repeat.index);
        let (mut total, mut size) = (Value::from(Gaussian::real(u8::from(repeat.multiply))), 0);
        for index in range {
            self.meter.spend(2 * NODE_WORK)?;
            self.values.insert(repeat.index, Gaussian::real(index).into());
            let value = self.value(term, waiting + size)?;
            if repeat.multiply {
                total = self.multiply(total, value)?;
                size = bytes(&total.numerator);
                self.meter.spend(size as u64 / 8)?;
            } else {
                self.add(&mut total, &mut size, value, waiting)?;
            }
        }
        self.values.remove(&repeat.index);
        self.values.extend(outer.map(|value| (repeat.index, value)));
        Ok(total)
    }
}
