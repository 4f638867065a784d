//! Prints a syntax tree with every operator made explicit, to show how the input was read.

use super::Expr;
use crate::token::{Name, Table};
use crate::tree::{Form, Node};

impl Table {
    /// Writes an expression whose names and numbers are in this table as plain text.
    ///
    /// ```
    /// let read = notation::number("2(1-i)^-2/3")?;
    /// assert_eq!(read.table.print(&read.tree), "2*(1 - I)^(-2)/3");
    /// # Ok::<(), notation::ParseError>(())
    /// ```
    pub fn print(&self, node: &Node) -> String {
        self.printable(node).to_string()
    }

    /// Converts a syntax tree to a tree for printing, without simplifying it.
    #[doc(hidden)]
    pub fn printable(&self, node: &Node) -> Expr {
        let parts = || Vec::from_iter(node.children().map(|child| self.printable(child)));
        let part = |node| Box::new(self.printable(node));
        let call = |function| Expr::Call(function, parts());
        let name = |name: &Name| Expr::name(self.name(*name));
        match &node.form {
            Form::Number(own) => Expr::Verbatim(self.number(*own).trim_end_matches('.').into()),
            Form::Name(own) => name(own),
            Form::Unit => Expr::Unit,
            Form::Sum(_) => Expr::Sum(parts()),
            Form::Product(_) => Expr::Product(parts()),
            Form::Negative(size) => Expr::Negative(part(size)),
            Form::Reciprocal(divisor) => Expr::Reciprocal(part(divisor)),
            Form::Power(pair) => Expr::Power(pair.each_ref().map(|own| self.printable(own)).into()),
            Form::Conjugate(_) => call("conjugate"),
            Form::Root(_, None) => call("sqrt"),
            Form::Root(..) => call("root"),
            Form::Reversion(_) => call("reversion"),
            Form::Determinant(_) => call("det"),
            Form::UnitMatrix(_) => call("eye"),
            Form::Diagonal(_) => call("diag"),
            Form::Derivative(of, variable) => Expr::Call("diff", vec![*part(of), name(variable)]),
            Form::RootOf(of, unknown) => Expr::Call("RootOf", vec![*part(of), name(unknown)]),
            Form::NumberedRoot(of, unknown, k) => {
                Expr::Verbatim(format!("(real root {k} in {} of {})", name(unknown), part(of)))
            }
            Form::Repeat(repeat) => {
                let [first, last, term] = repeat.parts.each_ref().map(part);
                let range = Expr::Verbatim(format!("{} = {first}..{last}", name(&repeat.index)));
                Expr::Call(if repeat.multiply { "product" } else { "sum" }, vec![*term, range])
            }
            Form::Call(call) => {
                let primes = "'".repeat(call.order as usize);
                let argument = call.argument.as_ref().map(|own| format!("({})", part(own)));
                let argument = argument.unwrap_or_default();
                Expr::Verbatim(format!("{}{primes}{argument}", name(&call.function)))
            }
            Form::List(entries) => {
                let entries = Vec::from_iter(entries.iter().map(|entry| self.print(entry)));
                Expr::Verbatim(format!("[{}]", entries.join(", ")))
            }
        }
    }
}
