//! The tree of an expression.
//!
//! Sums and products are flat lists, so its depth is bounded by the nesting limit.

use crate::token::{Name, NameSet};

/// An expression.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// Its byte offset in the input.
    pub at: u32,
    /// What it is.
    pub form: Form,
}

/// The kinds of expression. A difference or a quotient is a sum or a product.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Form {
    /// A decimal literal, for [`Table::number`](crate::Table::number).
    Number(u32),
    /// A variable, a parameter or an index.
    Name(Name),
    /// The imaginary unit.
    Unit,
    /// Two terms or more.
    Sum(Box<[Node]>),
    /// Two factors or more.
    Product(Box<[Node]>),
    /// Minus this.
    Negative(Box<Node>),
    /// One over this.
    Reciprocal(Box<Node>),
    /// The complex conjugate of this.
    Conjugate(Box<Node>),
    /// Base and exponent.
    Power(Box<[Node; 2]>),
    /// Radicand and degree; the degree is 2 if it is left out.
    Root(Box<Node>, Option<Box<Node>>),
    /// A big sum or product.
    Repeat(Box<Repeat>),
    /// A helper or an unknown, applied to something or differentiated.
    Call(Box<Call>),
    /// The derivative of this in the variable of that name.
    Derivative(Box<Node>, Name),
    /// The inverse function of this, which vanishes at 0.
    Reversion(Box<Node>),
    /// A value of the name at which this is zero.
    RootOf(Box<Node>, Name),
    /// A row, or the rows of a matrix.
    List(Box<[Node]>),
    /// The determinant of this matrix.
    Determinant(Box<Node>),
    /// The identity matrix of this size.
    UnitMatrix(Box<Node>),
    /// The matrix with this diagonal.
    Diagonal(Box<[Node]>),
    /// One real value of the name at which this is zero, counted from 1 in increasing order.
    NumberedRoot(Box<Node>, Name, u32),
}

/// `c(x^2)`, `B'(x)` or `B'`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    /// The function.
    pub function: Name,
    /// The number of its primes.
    pub order: u32,
    /// What it is applied to, if not to the independent variable.
    pub argument: Option<Node>,
}

/// A big sum or product.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repeat {
    /// Whether it is a product.
    pub multiply: bool,
    /// The name of the index.
    pub index: Name,
    /// The first index, the last, and the term.
    pub parts: [Node; 3],
}

/// The children of a node, by shared or by mutable reference. `$slice` makes a slice of one such reference.
macro_rules! children {
    ($node:expr, $slice:ident $(, $mutable:tt)?) => {{
        let (list, last): (&$($mutable)? [Node], Option<&$($mutable)? Node>) = match &$($mutable)? $node.form {
            Form::Number(_) | Form::Name(_) | Form::Unit => Default::default(),
            Form::Sum(list) | Form::Product(list) | Form::List(list) | Form::Diagonal(list) => (list, None),
            Form::Call(call) => (Default::default(), (&$($mutable)? call.argument).into()),
            Form::Derivative(one, _)
            | Form::RootOf(one, _)
            | Form::NumberedRoot(one, ..)
            | Form::Reversion(one)
            | Form::Determinant(one)
            | Form::UnitMatrix(one)
            | Form::Negative(one)
            | Form::Reciprocal(one)
            | Form::Conjugate(one)
            | Form::Root(one, None) => (Default::default(), Some(one)),
            Form::Root(radicand, Some(index)) => (std::slice::$slice(radicand), Some(index)),
            Form::Power(pair) => (&$($mutable)? pair[..], None),
            Form::Repeat(repeat) => (&$($mutable)? repeat.parts, None),
        };
        list.into_iter().chain(last)
    }};
}

impl Node {
    /// The expressions that it is made of.
    pub fn children(&self) -> impl Iterator<Item = &Node> {
        children!(self, from_ref)
    }

    /// The expression and all its subexpressions, each before its children.
    #[doc(hidden)]
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let node = stack.pop()?;
            stack.extend(children!(node, from_ref).rev());
            Some(node)
        })
    }

    pub(crate) fn children_mut(&mut self) -> impl Iterator<Item = &mut Node> {
        children!(self, from_mut, mut)
    }

    /// Applies `change` to every part of the expression, and then to the whole.
    pub(crate) fn rewrite(&mut self, change: &mut impl FnMut(&mut Node)) {
        self.children_mut().for_each(|child| child.rewrite(change));
        change(self);
    }

    /// The index of this sum or product, or the unknown of this root.
    pub(crate) fn bound_name(&self) -> Option<Name> {
        match &self.form {
            Form::Repeat(repeat) => Some(repeat.index),
            Form::RootOf(_, unknown) | Form::NumberedRoot(_, unknown, _) => Some(*unknown),
            _ => None,
        }
    }

    /// The names that no sum, product or root binds, each with its first place.
    pub(crate) fn free_names(&self) -> Vec<(Name, u32)> {
        let mut found = Vec::new();
        self.collect_names(&mut NameSet::new(), &mut found);
        found
    }

    /// Adds the free names that are not in `seen` to that, and with their places to `found`.
    fn collect_names(&self, seen: &mut NameSet, found: &mut Vec<(Name, u32)>) {
        found.extend(self.name().filter(|&name| seen.insert(name)).map(|name| (name, self.at)));
        let hidden = self.bound_name().filter(|&name| seen.insert(name));
        self.children().for_each(|child| child.collect_names(seen, found));
        if let Some(name) = hidden {
            seen.remove(&name);
        }
    }

    /// Whether `test` holds of this expression, or of any part of it.
    pub fn any(&self, test: &mut impl FnMut(&Node) -> bool) -> bool {
        test(self) || self.children().any(|child| child.any(test))
    }

    /// The name that stands here, alone or applied.
    pub fn name(&self) -> Option<Name> {
        match &self.form {
            Form::Name(name) => Some(*name),
            Form::Call(call) => Some(call.function),
            _ => None,
        }
    }

    /// Whether the name occurs in it.
    pub fn mentions(&self, name: Name) -> bool {
        self.any(&mut |node| node.name() == Some(name))
    }

    /// Whether the expression is `function` or `function(variable)`, with no derivative.
    pub(crate) fn is_function_of(&self, function: Name, variable: Name) -> bool {
        self.name() == Some(function)
            && !matches!(&self.form, Form::Call(call) if call.order > 0)
            && self.children().all(|argument| argument.as_name() == Some(variable))
    }

    pub(crate) fn named(name: Name, at: u32) -> Node {
        Node { at, form: Form::Name(name) }
    }

    /// The name, if the expression is nothing else.
    pub(crate) fn as_name(&self) -> Option<Name> {
        if let Form::Name(name) = self.form { Some(name) } else { None }
    }

    pub(crate) fn wrap(self, form: fn(Box<Node>) -> Form) -> Node {
        Node { at: self.at, form: form(Box::new(self)) }
    }

    pub(crate) fn list(mut nodes: Vec<Node>, form: fn(Box<[Node]>) -> Form) -> Node {
        match nodes.len() {
            1 => nodes.swap_remove(0),
            _ => Node { at: nodes.first().map_or(0, |first| first.at), form: form(nodes.into()) },
        }
    }
}
