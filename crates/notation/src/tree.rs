//! The tree of an expression.
//!
//! Sums and products are flat lists, so its depth is bounded by the nesting limit.

use crate::token::{Name, NameSet};

/// An expression.
#[derive(Debug)]
#[non_exhaustive]
pub struct Node {
    /// Its byte offset in the input.
    pub at: u32,
    /// What it is.
    pub form: Form,
}

/// The kinds of expression. A difference or a quotient is a sum or a product.
#[derive(Debug)]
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
}

/// A big sum or product.
#[derive(Debug)]
#[non_exhaustive]
pub struct Repeat {
    /// Whether it is a product.
    pub multiply: bool,
    /// The name of the index.
    pub index: Name,
    /// The first index, the last, and the term.
    pub parts: [Node; 3],
}

impl Node {
    /// The expressions that it is made of.
    pub fn children(&self) -> impl Iterator<Item = &Node> {
        let (list, last): (&[Node], _) = match &self.form {
            Form::Number(_) | Form::Name(_) | Form::Unit => (&[], None),
            Form::Sum(list) | Form::Product(list) => (list, None),
            Form::Negative(one) | Form::Reciprocal(one) | Form::Conjugate(one) => {
                (&[], Some(&**one))
            }
            Form::Power(pair) => (&pair[..], None),
            Form::Root(radicand, degree) => (std::slice::from_ref(radicand), degree.as_deref()),
            Form::Repeat(repeat) => (&repeat.parts, None),
        };
        list.iter().chain(last)
    }

    /// Adds the names in the tree to `seen`, and the new ones with their places to `found`.
    pub(crate) fn collect_names(&self, seen: &mut NameSet, found: &mut Vec<(Name, u32)>) {
        match self.form {
            Form::Name(name) if seen.insert(name) => found.push((name, self.at)),
            _ => self.children().for_each(|child| child.collect_names(seen, found)),
        }
    }

    pub(crate) fn mentions(&self, name: Name) -> bool {
        matches!(self.form, Form::Name(own) if own == name)
            || self.children().any(|child| child.mentions(name))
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
