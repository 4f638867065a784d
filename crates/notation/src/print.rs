//! Writes a tree out with every operator and the brackets that matter, to show how it was read.

use crate::token::Table;
use crate::tree::{Form, Node};

/// How tightly an expression holds together, from the least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

impl Table {
    /// An expression of this table as plain text.
    ///
    /// ```
    /// let read = notation::number("2(1-i)^-2/3")?;
    /// assert_eq!(read.table.print(&read.tree), "2*(1 - I)^(-2)/3");
    /// # Ok::<(), notation::ParseError>(())
    /// ```
    pub fn print(&self, node: &Node) -> String {
        self.written(node).0
    }

    fn within(&self, node: &Node, least: Binding) -> String {
        let (text, binding) = self.written(node);
        if binding < least { format!("({text})") } else { text }
    }

    fn listed(&self, nodes: &[Node]) -> String {
        nodes.iter().map(|node| self.print(node)).collect::<Vec<_>>().join(", ")
    }

    fn written(&self, node: &Node) -> (String, Binding) {
        match &node.form {
            Form::Sum(terms) => (self.sum(terms), Binding::Sum),
            Form::Negative(inner) => {
                (format!("-{}", self.within(inner, Binding::Product)), Binding::Sum)
            }
            Form::Product(factors) => (self.product(factors), Binding::Product),
            Form::Reciprocal(inner) => {
                (format!("1/{}", self.within(inner, Binding::Power)), Binding::Product)
            }
            Form::Power(pair) => {
                let [base, exponent] = [0, 1].map(|k| self.within(&pair[k], Binding::Atom));
                (format!("{base}^{exponent}"), Binding::Power)
            }
            _ => (self.atom(node), Binding::Atom),
        }
    }

    fn sum(&self, terms: &[Node]) -> String {
        let later = |term: &Node| match &term.form {
            Form::Negative(inner) => format!(" - {}", self.within(inner, Binding::Product)),
            _ => format!(" + {}", self.within(term, Binding::Product)),
        };
        let first = terms.iter().take(1).map(|term| self.print(term));
        first.chain(terms.iter().skip(1).map(later)).collect()
    }

    fn product(&self, factors: &[Node]) -> String {
        let later = |factor: &Node| match &factor.form {
            Form::Reciprocal(inner) => format!("/{}", self.within(inner, Binding::Power)),
            _ => format!("*{}", self.within(factor, Binding::Power)),
        };
        let first = factors.iter().take(1).map(|factor| self.within(factor, Binding::Power));
        first.chain(factors.iter().skip(1).map(later)).collect()
    }

    fn atom(&self, node: &Node) -> String {
        let applied = |function: &str, to: &Node| format!("{function}({})", self.print(to));
        match &node.form {
            Form::Number(literal) => self.number(*literal).trim_end_matches('.').into(),
            Form::Name(name) => self.name(*name).into(),
            Form::Conjugate(inner) => applied("conjugate", inner),
            Form::Root(radicand, None) => applied("sqrt", radicand),
            Form::Root(radicand, Some(degree)) => {
                format!("root({}, {})", self.print(radicand), self.print(degree))
            }
            Form::Repeat(repeat) => {
                let [first, last, term] = repeat.parts.each_ref().map(|part| self.print(part));
                let kind = if repeat.multiply { "product" } else { "sum" };
                format!("{kind}({term}, {} = {first}..{last})", self.name(repeat.index))
            }
            Form::Call(call) => {
                let name = self.name(call.function).to_owned() + &"'".repeat(call.order as usize);
                call.argument.as_ref().map_or(name.clone(), |argument| applied(&name, argument))
            }
            Form::Derivative(of, name) => format!("diff({}, {})", self.print(of), self.name(*name)),
            Form::Reversion(series) => applied("reversion", series),
            Form::RootOf(of, name) => format!("RootOf({}, {})", self.print(of), self.name(*name)),
            Form::NumberedRoot(of, name, number) => {
                format!("(real root {number} in {} of {})", self.name(*name), self.print(of))
            }
            Form::List(entries) => format!("[{}]", self.listed(entries)),
            Form::Determinant(matrix) => applied("det", matrix),
            Form::UnitMatrix(size) => applied("eye", size),
            Form::Diagonal(entries) => format!("diag({})", self.listed(entries)),
            _ => "I".into(),
        }
    }
}
