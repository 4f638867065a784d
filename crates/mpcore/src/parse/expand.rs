//! The algebra of rational functions in two variables, in which a curve is expanded.

use super::arithmetic::{Meter, bytes, check_degrees, division_by_zero, monomial};
use super::evaluate::{Algebra, Scope, Walk, constant, evaluate, named};
use super::terms::{Powers, Result, Terms};
use crate::Gaussian;
use notation::limits::MAX_NESTING;
use notation::{Name, Node, ParseError, Table};
use rug::Rational;
use std::collections::{BTreeMap, HashMap};

/// The cost of examining one factor of a denominator.
const FACTOR_WORK: u64 = 300;

/// A fraction. Its denominator stays factored, so that adding multiplies each term only by the
/// factors that it lacks.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Value {
    pub numerator: Terms,
    /// The exponent of each of the expander's divisors.
    denominator: BTreeMap<usize, u64>,
    /// An upper bound on the memory of the numerator.
    bytes: usize,
}

impl From<Terms> for Value {
    fn from(numerator: Terms) -> Self {
        Self { bytes: bytes(&numerator), numerator, denominator: BTreeMap::new() }
    }
}

impl Value {
    /// The independent variable for `(1, 0)`, and the dependent one for `(0, 1)`.
    fn variable(powers: Powers) -> Self {
        monomial(powers, Gaussian::real(1)).into()
    }

    fn over(numerator: Terms, denominator: BTreeMap<usize, u64>) -> Self {
        Self { denominator, ..numerator.into() }
    }
}

pub(super) struct Expander<'a> {
    walk: Walk<'a, Value>,
    dependent: Option<Name>,
    /// Every non-constant polynomial divided by so far.
    pub divisors: Vec<Terms>,
    divisor_index: HashMap<Terms, usize>,
    meter: Meter,
    /// The bytes in use by the divisors.
    kept: usize,
    /// Whether the expansion failed on a root or another form that only an elimination can handle.
    pub needs_elimination: bool,
}

impl<'a> Expander<'a> {
    /// Creates an expander. `variables` are the independent and the dependent variable. Any
    /// definition of the dependent variable is ignored.
    pub fn new(
        table: &'a Table,
        variables: [Option<Name>; 2],
        definitions: &'a [(Name, Node)],
    ) -> Self {
        let [independent, dependent] = variables;
        let mut walk = Walk::new(table, independent, definitions);
        if let Some(name) = dependent.filter(|_| !definitions.is_empty()) {
            walk.assign(name, Value::variable((1, 0)), Value::variable((0, 1)));
        }
        let (divisors, divisor_index, meter) = Default::default();
        Self { walk, dependent, divisors, divisor_index, meter, kept: 0, needs_elimination: false }
    }

    pub fn expand(&mut self, node: &'a Node) -> Result<Value> {
        evaluate(self, node, &Scope::at(Value::variable((1, 0))))
    }

    /// The value of a name.
    pub fn expand_name(&mut self, name: Name) -> Result<Value> {
        named(self, name, &Scope::at(Value::variable((1, 0))))
    }

    pub fn constant(&mut self, node: &'a Node) -> Result<Gaussian> {
        constant(self, node, &Scope::at(Value::variable((1, 0))), "this must be a number")
    }

    /// Makes the denominator of `value` a multiple of `wanted`.
    fn extend(&mut self, value: &mut Value, wanted: &BTreeMap<usize, u64>) -> Result<()> {
        for (&divisor, &power) in wanted {
            let own = value.denominator.entry(divisor).or_default();
            self.meter.spend(FACTOR_WORK)?;
            if *own < power {
                self.meter.spend(bytes(&self.divisors[divisor]) as u64)?;
                let factor = self.meter.power(self.divisors[divisor].clone(), power - *own)?;
                value.numerator =
                    self.meter.multiply(std::mem::take(&mut value.numerator), factor)?;
                (*own, value.bytes) = (power, bytes(&value.numerator));
            }
        }
        Ok(())
    }

    fn invert(&mut self, value: Value) -> Result<Value> {
        let mut inverse = self.number(Gaussian::real(1));
        self.extend(&mut inverse, &value.denominator)?;
        inverse.denominator.clear();
        if value.numerator.len() > 1 {
            inverse.denominator.insert(self.divisor(value.numerator)?, 1);
            return Ok(inverse);
        }
        let (&(i, j), coefficient) =
            value.numerator.first_key_value().ok_or_else(division_by_zero)?;
        for (variable, power) in [((1, 0), i), ((0, 1), j)].into_iter().filter(|own| own.1 > 0) {
            let divisor = self.divisor(Value::variable(variable).numerator)?;
            inverse.denominator.insert(divisor, power.into());
        }
        let scale = self.meter.inverse(coefficient)?;
        self.multiply(inverse, self.number(scale))
    }

    fn divisor(&mut self, terms: Terms) -> Result<usize> {
        let size = bytes(&terms);
        self.meter.spend(3 * size as u64)?;
        if let Some(&index) = self.divisor_index.get(&terms) {
            return Ok(index);
        }
        // The divisor is stored twice, and the smallest node of a map has space for several terms.
        self.kept += 2 * size + 2000;
        self.meter.check_memory(2 * size)?;
        self.divisor_index.insert(terms.clone(), self.divisors.len());
        self.divisors.push(terms);
        Ok(self.divisors.len() - 1)
    }
}

impl<'a> Algebra<'a> for Expander<'a> {
    type Value = Value;
    type Error = ParseError;
    /// Each pair of brackets adds at most a sum, a sign, a product, a quotient, another sign and a
    /// power.
    const MAX_DEPTH: usize = 6 * MAX_NESTING;

    fn walk(&mut self) -> &mut Walk<'a, Value> {
        &mut self.walk
    }

    fn with_position(error: ParseError, at: u32) -> ParseError {
        error.at(at)
    }

    fn bytes(value: &Value) -> usize {
        value.bytes
    }

    fn hold(&mut self, bytes: usize) -> Result<()> {
        self.meter.held = self.kept + bytes;
        self.meter.check_memory(0)
    }

    fn number(&self, number: Gaussian) -> Value {
        monomial((0, 0), number).into()
    }

    fn as_number(value: &Value) -> Option<Gaussian> {
        (value.denominator.is_empty() && value.numerator.keys().all(|&powers| powers == (0, 0)))
            .then(|| value.numerator.get(&(0, 0)).cloned().unwrap_or_default())
    }

    /// Adds over the least common denominator.
    fn add(&mut self, mut sum: Value, mut term: Value) -> Result<Value> {
        if sum.denominator != term.denominator {
            self.extend(&mut term, &sum.denominator)?;
            self.extend(&mut sum, &term.denominator)?;
        }
        sum.bytes += self.meter.accumulate(&mut sum.numerator, term.numerator)?;
        self.meter.check_memory(sum.bytes)?;
        Ok(sum)
    }

    fn multiply(&mut self, mut a: Value, b: Value) -> Result<Value> {
        self.meter.spend(50 * b.denominator.len() as u64 + a.bytes as u64 / 8)?;
        for (divisor, power) in b.denominator {
            let own = a.denominator.entry(divisor).or_default();
            *own += power;
            check_degrees(*own, 0)?;
        }
        Ok(Value::over(self.meter.multiply(a.numerator, b.numerator)?, a.denominator))
    }

    fn raise(&mut self, base: Value, exponent: Rational) -> Result<Value> {
        if let Some(number) = Self::as_number(&base) {
            let power = self.meter.number_power(&number, &exponent);
            self.needs_elimination =
                !exponent.is_integer() && power.as_ref().is_err_and(|error| !error.is_limit());
            return Ok(self.number(power?));
        } else if !exponent.is_integer() {
            self.needs_elimination = true;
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
        Ok(Value::over(self.meter.power(base.numerator, count)?, base.denominator))
    }

    fn unknown(&mut self, name: Name, _: &Value) -> Result<Value> {
        if self.dependent == Some(name) {
            return Ok(Value::variable((0, 1)));
        }
        let cause = format!("`{}` has no value here", self.walk.table.name(name));
        let advice = "write a number such as `-2.5`, `10^-40` or `1/3+I/2` in its place";
        Err(ParseError::new(cause, advice))
    }

    fn special_form(&mut self, node: &'a Node, scope: &Scope<Value>) -> Result<Value> {
        // A curve applies no function but its unknown, and applies that only to the variable.
        if let Some(name) = node.name().filter(|&name| self.dependent == Some(name)) {
            return named(self, name, scope);
        }
        self.needs_elimination = true;
        let advice = "write it with `+ - * / ^`, and a decimal with a point (`0.25`)";
        Err(ParseError::new("this is not allowed in a polynomial", advice))
    }

    fn recall(&mut self, value: Value) -> Result<Value> {
        self.meter.spend(value.bytes as u64 + 50 * value.denominator.len() as u64)?;
        self.meter.check_memory(value.bytes)?;
        Ok(value)
    }
}
