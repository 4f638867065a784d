//! The syntax tree of an expression.
//!
//! Sums and products are flat lists, so the depth of a tree is bounded by the nesting limit.

use crate::token::{Name, NameSet};

/// An expression.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// The byte offset of the expression in the input.
    pub at: u32,
    /// The kind of expression, with its operands.
    pub form: Form,
}

/// The kinds of expression. A difference is represented as a sum, and a quotient as a product.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Form {
    /// A decimal literal, for [`Table::number`](crate::Table::number).
    Number(u32),
    /// A variable, a parameter or an index.
    Name(Name),
    /// The imaginary unit.
    Unit,
    /// A sum of at least two terms.
    Sum(Box<[Node]>),
    /// A product of at least two factors.
    Product(Box<[Node]>),
    /// The negative of an expression.
    Negative(Box<Node>),
    /// The reciprocal of an expression.
    Reciprocal(Box<Node>),
    /// The complex conjugate of an expression.
    Conjugate(Box<Node>),
    /// A power, with its base and its exponent.
    Power(Box<[Node; 2]>),
    /// A root, with its radicand and its index. The index is 2 if it is omitted.
    Root(Box<Node>, Option<Box<Node>>),
    /// A sum or product over an index.
    Repeat(Box<Repeat>),
    /// A helper or an unknown, applied to something or differentiated.
    Call(Box<Call>),
    /// The derivative of an expression with respect to the named variable.
    Derivative(Box<Node>, Name),
    /// The compositional inverse of an expression, namely the one that vanishes at 0.
    Reversion(Box<Node>),
    /// An arbitrary root of an expression in the named unknown.
    RootOf(Box<Node>, Name),
    /// A row, or the rows of a matrix.
    List(Box<[Node]>),
    /// The determinant of a matrix.
    Determinant(Box<Node>),
    /// The identity matrix of the given size.
    UnitMatrix(Box<Node>),
    /// The diagonal matrix with the given entries.
    Diagonal(Box<[Node]>),
    /// A real root of an expression in the named unknown. The real roots are numbered from 1 in
    /// increasing order.
    NumberedRoot(Box<Node>, Name, u32),
}

/// An application or a derivative of a function, such as `c(x^2)`, `B'(x)` or `B'`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    /// The function.
    pub function: Name,
    /// The order of the derivative, which is the number of primes.
    pub order: u32,
    /// The argument, or `None` for the independent variable.
    pub argument: Option<Node>,
}

/// A sum or product over an index.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repeat {
    /// Whether it is a product.
    pub multiply: bool,
    /// The name of the index.
    pub index: Name,
    /// The first value of the index, its last value, and the general term.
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
    /// The immediate subexpressions.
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

    /// The names that no sum, product or root binds, each with the byte offset of its first
    /// occurrence.
    pub(crate) fn free_names(&self) -> Vec<(Name, u32)> {
        let mut found = Vec::new();
        self.collect_names(&mut NameSet::new(), &mut found);
        found
    }

    /// Adds each free name that is not yet in `seen` to `seen`, and with its byte offset to
    /// `found`.
    fn collect_names(&self, seen: &mut NameSet, found: &mut Vec<(Name, u32)>) {
        found.extend(self.name().filter(|&name| seen.insert(name)).map(|name| (name, self.at)));
        let hidden = self.bound_name().filter(|&name| seen.insert(name));
        self.children().for_each(|child| child.collect_names(seen, found));
        if let Some(name) = hidden {
            seen.remove(&name);
        }
    }

    /// Whether this expression or any of its subexpressions satisfies `test`.
    pub fn any(&self, test: &mut impl FnMut(&Node) -> bool) -> bool {
        test(self) || self.children().any(|child| child.any(test))
    }

    /// The name, if this expression is a name or an application of one.
    pub fn name(&self) -> Option<Name> {
        match &self.form {
            Form::Name(name) => Some(*name),
            Form::Call(call) => Some(call.function),
            _ => None,
        }
    }

    /// Whether a name occurs in the expression.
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

    /// The name, if the expression is just a name.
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
