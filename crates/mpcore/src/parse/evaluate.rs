//! Evaluates a syntax tree in any algebra.
//!
//! The evaluator handles names, helpers, sums, products and powers. An [`Algebra`] supplies the
//! arithmetic, and evaluates the forms that are specific to it.

use super::arithmetic::Meter;
use crate::Gaussian;
use notation::limits::{check_limit, too_many_digits};
use notation::{Form, Name, Node, ParseError, Repeat, Table};
use rug::Rational;
use std::collections::HashMap;
use std::hash::Hash;

/// A hash of the sources of the module `parse`, which [`SOURCE_HASH`](crate::SOURCE_HASH) leaves out.
/// A stage that evaluates syntax trees adds it to its cache key.
pub const SOURCE_HASH: &str = env!("EXCLUDED_SOURCE_HASH");

/// The largest number of operations, counting each term of an indexed sum or product.
const MAX_OPERATIONS: usize = 2_000_000;
/// The largest number of distinct applications of helpers.
const MAX_HELPER_VALUES: usize = 20_000;

/// What the names stand for in a part of a formula.
#[derive(Clone)]
pub struct Scope<V> {
    /// The value of the independent variable. Inside a helper, this is the helper's argument.
    pub x: V,
    /// The values of the indices of sums and of the unknowns of roots, with the innermost last.
    pub bound: Vec<(Name, V)>,
}

impl<V> Scope<V> {
    /// The scope in which the independent variable is `x`.
    pub fn at(x: V) -> Self {
        Self { x, bound: Vec::new() }
    }
}

/// The state of an evaluation.
pub struct Walk<'a, V> {
    /// The text of the names and numbers.
    pub table: &'a Table,
    independent: Option<Name>,
    definitions: HashMap<Name, &'a Node>,
    /// The value of each helper at each argument so far.
    helpers: HashMap<(Name, V), V>,
    /// The memory of the helpers' values and of the intermediate results, in bytes.
    held: usize,
    depth: usize,
    operations: usize,
    /// Counts the cost of reading literals.
    meter: Meter,
}

impl<'a, V: Eq + Hash> Walk<'a, V> {
    /// Prepares to evaluate trees with this independent variable and these definitions of helpers.
    pub fn new(
        table: &'a Table,
        independent: Option<Name>,
        definitions: &'a [(Name, Node)],
    ) -> Self {
        let definitions = definitions.iter().map(|(name, formula)| (*name, formula)).collect();
        let (helpers, meter) = Default::default();
        Self { table, independent, definitions, helpers, held: 0, depth: 0, operations: 0, meter }
    }

    /// Gives a name its value at an argument.
    pub fn assign(&mut self, name: Name, x: V, value: V) {
        self.helpers.insert((name, x), value);
    }

    /// Counts the start of one more nested operation, and checks the limits.
    fn enter(&mut self, max_depth: usize) -> Result<(), ParseError> {
        self.operations += 1;
        self.depth += 1;
        let advice = "simplify the formula";
        check_limit(self.depth, max_depth, "the nesting of operations", advice)?;
        check_limit(self.operations, MAX_OPERATIONS, "the number of operations", advice)?;
        let what = "the number of different applications of helpers";
        check_limit(self.helpers.len(), MAX_HELPER_VALUES, what, advice)
    }
}

type Outcome<'a, A, T = <A as Algebra<'a>>::Value> = Result<T, <A as Algebra<'a>>::Error>;

/// The arithmetic in which a tree is evaluated.
pub trait Algebra<'a>: Sized {
    /// An element of the algebra.
    type Value: Clone + Eq + Hash;
    /// The error for a tree that has no value.
    type Error: From<ParseError>;
    /// The deepest permitted nesting of operations, including those inside helpers.
    const MAX_DEPTH: usize;

    /// The state of the evaluation.
    fn walk(&mut self) -> &mut Walk<'a, Self::Value>;
    /// Attaches a byte offset in the input to an error, unless the error has a position already.
    fn with_position(error: Self::Error, at: u32) -> Self::Error;
    /// Estimates the memory of an element in constant time.
    fn bytes(value: &Self::Value) -> usize;
    /// Records that the evaluation holds this many bytes, and fails if that exceeds the algebra's
    /// limit.
    fn hold(&mut self, bytes: usize) -> Outcome<'a, Self, ()>;

    /// Converts a number to an element.
    fn number(&self, number: Gaussian) -> Self::Value;
    /// Converts an element to a number, if it is one.
    fn as_number(value: &Self::Value) -> Option<Gaussian>;
    /// Adds two elements.
    fn add(&mut self, sum: Self::Value, term: Self::Value) -> Outcome<'a, Self>;
    /// Multiplies two elements.
    fn multiply(&mut self, product: Self::Value, factor: Self::Value) -> Outcome<'a, Self>;
    /// Raises an element to a rational power, taking the principal root.
    fn raise(&mut self, base: Self::Value, exponent: Rational) -> Outcome<'a, Self>;
    /// The value at `x` of a name that has no formula.
    fn unknown(&mut self, name: Name, x: &Self::Value) -> Outcome<'a, Self>;
    /// Evaluates a form that the evaluator does not handle, such as an application or a matrix.
    fn special_form(&mut self, node: &'a Node, scope: &Scope<Self::Value>) -> Outcome<'a, Self>;

    /// The element that `I` denotes.
    fn unit(&self) -> Self::Value {
        self.number(Gaussian::new(0, 1))
    }

    /// Is applied to a helper's value each time that the helper is used.
    fn recall(&mut self, value: Self::Value) -> Outcome<'a, Self> {
        Ok(value)
    }
}

/// Refuses the input at the position of a node.
pub fn refuse<T, E: From<ParseError>>(node: &Node, cause: &str, advice: &str) -> Result<T, E> {
    Err(ParseError::new(cause, advice).at(node.at).into())
}

/// The value of a tree.
pub fn evaluate<'a, A: Algebra<'a>>(
    algebra: &mut A,
    node: &'a Node,
    scope: &Scope<A::Value>,
) -> Outcome<'a, A> {
    Evaluator { algebra, scope }.value(node)
}

/// The value of a name. A helper is evaluated once at each argument.
pub fn named<'a, A: Algebra<'a>>(
    algebra: &mut A,
    name: Name,
    scope: &Scope<A::Value>,
) -> Outcome<'a, A> {
    let walk = algebra.walk();
    if let Some((_, value)) = scope.bound.iter().rfind(|bound| bound.0 == name) {
        return Ok(value.clone());
    } else if walk.independent == Some(name) {
        return Ok(scope.x.clone());
    }
    let known =
        (!walk.helpers.is_empty()).then(|| walk.helpers.get(&(name, scope.x.clone())).cloned());
    let value = match (known.flatten(), walk.definitions.get(&name)) {
        (Some(known), _) => known,
        (None, None) => return algebra.unknown(name, &scope.x),
        (None, Some(&formula)) => {
            let value = evaluate(algebra, formula, &Scope::at(scope.x.clone()))?;
            algebra.walk().assign(name, scope.x.clone(), value.clone());
            Evaluator { algebra, scope }.change_held(A::bytes(&value) + A::bytes(&scope.x), 0)?;
            value
        }
    };
    algebra.recall(value)
}

/// Evaluates a tree that must be a number. `cause` is the error message if it is not.
pub fn constant<'a, A: Algebra<'a>>(
    algebra: &mut A,
    node: &'a Node,
    scope: &Scope<A::Value>,
    cause: &str,
) -> Outcome<'a, A, Gaussian> {
    let number = A::as_number(&evaluate(algebra, node, scope)?);
    number.map_or_else(|| refuse(node, cause, "use a whole number or a fraction here"), Ok)
}

/// Evaluates a tree that must be an integer.
pub fn whole_number<'a, A: Algebra<'a>>(
    algebra: &mut A,
    node: &'a Node,
    scope: &Scope<A::Value>,
) -> Outcome<'a, A, i64> {
    let cause = "this must be a whole number";
    let number = constant(algebra, node, scope, cause)?;
    if !number.is_real() || !number.re.is_integer() {
        return refuse(node, cause, "write it as in `\\prod_{j=1}^{10}`");
    }
    Ok(number.re.numer().to_i64().ok_or_else(too_many_digits)?)
}

/// An algebra, together with the scope in which trees are being evaluated.
struct Evaluator<'e, 'a, A: Algebra<'a>> {
    algebra: &'e mut A,
    scope: &'e Scope<A::Value>,
}

/// How the values of several trees are combined.
#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Add,
    Multiply,
    /// Multiply by the reciprocal.
    Divide,
}

impl<'a, A: Algebra<'a>> Evaluator<'_, 'a, A> {
    fn value(&mut self, node: &'a Node) -> Outcome<'a, A> {
        let entered = self.algebra.walk().enter(A::MAX_DEPTH).map_err(Into::into);
        let outcome = entered.and_then(|()| match &node.form {
            Form::Name(name) => named(self.algebra, *name, self.scope),
            Form::Sum(terms) => self.fold(terms, Operation::Add),
            Form::Product(factors) => self.fold(factors, Operation::Multiply),
            Form::Negative(inner) => self.negative(inner),
            Form::Reciprocal(inner) => self.reciprocal(inner),
            Form::Power(_) | Form::Root(..) => self.power(node, 1),
            Form::Repeat(repeat) => self.repeated(repeat),
            _ => self.atom(node),
        });
        self.algebra.walk().depth -= 1;
        outcome.map_err(|error| A::with_position(error, node.at))
    }

    fn change_held(&mut self, more: usize, less: usize) -> Outcome<'a, A, ()> {
        let held = self.algebra.walk().held + more - less;
        self.algebra.walk().held = held;
        self.algebra.hold(held)
    }

    fn operand(&mut self, node: &'a Node, operation: Operation) -> Outcome<'a, A> {
        if operation == Operation::Divide { self.reciprocal(node) } else { self.value(node) }
    }

    /// Evaluates a tree and combines the result with `total`, whose memory is counted meanwhile.
    fn join(&mut self, total: A::Value, node: &'a Node, operation: Operation) -> Outcome<'a, A> {
        let bytes = A::bytes(&total);
        self.change_held(bytes, 0)?;
        let value = self.operand(node, operation)?;
        self.change_held(0, bytes)?;
        let combine = if operation == Operation::Add { A::add } else { A::multiply };
        combine(self.algebra, total, value).map_err(|error| A::with_position(error, node.at))
    }

    /// Evaluates one or more trees, and combines the results from left to right.
    fn fold(&mut self, nodes: &'a [Node], operation: Operation) -> Outcome<'a, A> {
        let first = self.operand(&nodes[0], operation)?;
        nodes[1..].iter().try_fold(first, |total, node| self.join(total, node, operation))
    }

    #[inline(never)]
    fn atom(&mut self, node: &'a Node) -> Outcome<'a, A> {
        let number = match &node.form {
            Form::Unit => return Ok(self.algebra.unit()),
            Form::Number(literal) => {
                let walk = self.algebra.walk();
                walk.meter.literal(walk.table.number(*literal))?
            }
            Form::Conjugate(inner) => {
                let cause = "only a number with rational parts can be conjugated: the conjugate of a \
                             variable is not algebraic";
                constant(self.algebra, inner, self.scope, cause)?.conj()
            }
            _ => return self.algebra.special_form(node, self.scope),
        };
        Ok(self.algebra.number(number))
    }

    fn negative(&mut self, node: &'a Node) -> Outcome<'a, A> {
        let value = self.value(node)?;
        self.algebra.multiply(value, self.algebra.number(Gaussian::real(-1)))
    }

    /// Inverts products and powers factor by factor, which keeps a denominator factored.
    fn reciprocal(&mut self, node: &'a Node) -> Outcome<'a, A> {
        let outcome = match &node.form {
            Form::Product(factors) => self.fold(factors, Operation::Divide),
            Form::Power(_) => self.power(node, -1),
            _ => self.value(node).and_then(|value| self.algebra.raise(value, (-1).into())),
        };
        outcome.map_err(|error| A::with_position(error, node.at))
    }

    /// The value of a power or a root, with its exponent multiplied by `sign`.
    fn power(&mut self, node: &'a Node, sign: i32) -> Outcome<'a, A> {
        let (base, exponent) = match &node.form {
            Form::Power(pair) => (&pair[0], self.exponent(&pair[1])?),
            Form::Root(radicand, None) => (&**radicand, (1, 2).into()),
            Form::Root(radicand, Some(index)) => match self.exponent(index)? {
                zero if zero.is_zero() => {
                    return refuse(index, "the index of a root is 0", "use a whole number");
                }
                index => (&**radicand, index.recip()),
            },
            _ => (node, 1.into()),
        };
        let base = self.value(base)?;
        self.algebra.raise(base, exponent * sign)
    }

    fn exponent(&mut self, node: &'a Node) -> Outcome<'a, A, Rational> {
        let cause = "a power with this exponent is not algebraic";
        let exponent = constant(self.algebra, node, self.scope, cause)?;
        if !exponent.is_real() {
            return refuse(node, cause, "use a real fraction here");
        }
        Ok(exponent.re)
    }

    #[inline(never)]
    fn repeated(&mut self, repeat: &'a Repeat) -> Outcome<'a, A> {
        let ([first, last, term], algebra) = (&repeat.parts, &mut *self.algebra);
        let operation = if repeat.multiply { Operation::Multiply } else { Operation::Add };
        let mut total = algebra.number(Gaussian::real(u8::from(repeat.multiply)));
        let mut scope = self.scope.clone();
        for index in whole_number(algebra, first, &scope)?..=whole_number(algebra, last, &scope)? {
            scope.bound.push((repeat.index, algebra.number(Gaussian::real(index))));
            total = Evaluator { algebra, scope: &scope }.join(total, term, operation)?;
            scope.bound.pop();
        }
        Ok(total)
    }
}
