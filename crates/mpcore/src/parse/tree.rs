//! The tree of an expression.
//!
//! Sums and products are flat lists, so its depth is bounded by the nesting limit.

use super::token::{Name, NameSet};

pub(super) struct Node {
    pub at: u32,
    pub form: Form,
}

pub(super) enum Form {
    Number(u32),
    Name(Name),
    Unit,
    Sum(Box<[Node]>),
    Product(Box<[Node]>),
    Negative(Box<Node>),
    Reciprocal(Box<Node>),
    Conjugate(Box<Node>),
    /// Base and exponent.
    Power(Box<[Node; 2]>),
    /// Radicand and degree; the degree is 2 if it is left out.
    Root(Box<Node>, Option<Box<Node>>),
    Repeat(Box<Repeat>),
}

/// A big sum or product.
pub(super) struct Repeat {
    pub multiply: bool,
    pub index: Name,
    /// The first index, the last, and the term.
    pub parts: [Node; 3],
}

impl Node {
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
    pub fn collect_names(&self, seen: &mut NameSet, found: &mut Vec<(Name, u32)>) {
        match self.form {
            Form::Name(name) if seen.insert(name) => found.push((name, self.at)),
            _ => self.children().for_each(|child| child.collect_names(seen, found)),
        }
    }

    pub fn mentions(&self, name: Name) -> bool {
        matches!(self.form, Form::Name(own) if own == name)
            || self.children().any(|child| child.mentions(name))
    }

    pub fn wrap(self, form: fn(Box<Node>) -> Form) -> Node {
        Node { at: self.at, form: form(Box::new(self)) }
    }

    pub fn list(mut nodes: Vec<Node>, form: fn(Box<[Node]>) -> Form) -> Node {
        match nodes.len() {
            1 => nodes.swap_remove(0),
            _ => Node { at: nodes.first().map_or(0, |first| first.at), form: form(nodes.into()) },
        }
    }
}
