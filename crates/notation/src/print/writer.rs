//! Turns a tree into text, with the parentheses that precedence requires.

use super::Expr;
use std::borrow::Borrow;
use std::fmt;

/// What precedes a term that is added, and a term that is subtracted, in an ordinary sum.
pub const SIGNS: [&str; 2] = [" + ", " - "];

/// How tightly an expression binds, in increasing order.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Precedence {
    /// A sum or a negation.
    Sum,
    /// A product or a quotient.
    Product,
    /// A fraction or a decimal with an exponent. It needs no parentheses as the first factor of a product.
    Coefficient,
    /// A power.
    Power,
    /// An expression that never needs parentheses.
    Atom,
}

fn precedence(expr: &Expr) -> Precedence {
    match expr {
        Expr::Sum(_) | Expr::CompactSum(_) | Expr::Negative(_) => Precedence::Sum,
        Expr::Product(_) | Expr::SpacedProduct(_) | Expr::Reciprocal(_) => Precedence::Product,
        Expr::Fraction(_) | Expr::Decimal(_, Some(_)) => Precedence::Coefficient,
        Expr::Power(_) => Precedence::Power,
        _ => Precedence::Atom,
    }
}

/// A notation. An implementation states only where it differs from plain text.
pub trait Writer: Copy {
    /// The text of `expr`, if this notation writes its outermost node in a form of its own.
    fn special_form(self, expr: &Expr) -> Option<String>;

    /// This notation's spelling of the operator `"*"`, `" * "` or `"^"`.
    fn operator(self, plain: &'static str) -> &'static str {
        plain
    }

    /// The text of an expression.
    fn write(self, expr: &Expr) -> String {
        self.operand(expr, Precedence::Sum)
    }

    /// The text of an expression, in parentheses if it binds less tightly than `least`.
    fn operand(self, expr: &Expr, least: Precedence) -> String {
        let mut text = String::new();
        append(self, &mut text, "", expr, least);
        text
    }

    /// The text of a sum, one term at a time, so that a long sum is never held in memory. Each term after the
    /// first is preceded by one of the two `signs`, such as [`SIGNS`]. An empty sum is written as `0`.
    fn summands(
        self,
        terms: impl IntoIterator<Item: Borrow<Expr>>,
        signs: [&str; 2],
    ) -> impl Iterator<Item = String> {
        let mut terms = terms.into_iter();
        let first = terms.next().map_or("0".into(), |term| self.write(term.borrow()));
        std::iter::once(first).chain(terms.map(move |term| {
            let (sign, size) = match term.borrow() {
                Expr::Negative(size) => (signs[1], &**size),
                size => (signs[0], size),
            };
            let mut text = String::new();
            append(self, &mut text, sign, size, Precedence::Product);
            text
        }))
    }
}

/// Appends `prefix` and then `expr`, which is put in parentheses if it binds less tightly than `least`.
fn append<W: Writer>(writer: W, text: &mut String, prefix: &str, expr: &Expr, least: Precedence) {
    let [open, close] = if precedence(expr) < least { ["(", ")"] } else { ["", ""] };
    text.extend([prefix, open]);
    match writer.special_form(expr) {
        Some(form) => text.push_str(&form),
        None => append_node(writer, text, expr),
    }
    text.push_str(close);
}

fn append_node<W: Writer>(writer: W, text: &mut String, expr: &Expr) {
    use Precedence::{Atom, Coefficient, Power, Product};
    let mut operand = |prefix, expr, least| append(writer, text, prefix, expr, least);
    match expr {
        Expr::Integer(own) | Expr::Decimal(own, None) | Expr::Name(own) | Expr::Verbatim(own) => {
            text.push_str(own)
        }
        Expr::Decimal(digits, Some(exponent)) => text.extend([digits, "e", &exponent.to_string()]),
        Expr::Unit => text.push('I'),
        Expr::Sum(terms) => text.extend(writer.summands(terms, SIGNS)),
        Expr::CompactSum(terms) => text.extend(writer.summands(terms, ["+", "-"])),
        Expr::Product(factors) => factors.iter().enumerate().for_each(|factor| match factor {
            (0, first) => operand("", first, Coefficient),
            (_, Expr::Reciprocal(divisor)) => operand("/", divisor, Power),
            (_, factor) => operand(writer.operator("*"), factor, Power),
        }),
        Expr::SpacedProduct(factors) => factors.iter().enumerate().for_each(|(place, factor)| {
            operand(if place == 0 { "" } else { writer.operator(" * ") }, factor, Product)
        }),
        Expr::Negative(size) => operand("-", size, Product),
        Expr::Reciprocal(divisor) => operand("1/", divisor, Power),
        Expr::Fraction(pair) => {
            operand("", &pair[0], Product);
            operand("/", &pair[1], Power);
        }
        Expr::Power(pair) => {
            operand("", &pair[0], Atom);
            operand(writer.operator("^"), &pair[1], Atom);
        }
        Expr::Call(function, arguments) => {
            let arguments = Vec::from_iter(arguments.iter().map(|own| writer.write(own)));
            text.extend([function, "(", &arguments.join(", "), ")"]);
        }
        Expr::Group(inner) => text.extend(["(", &writer.write(inner), ")"]),
    }
}

/// Plain text, which the parser reads back.
#[derive(Clone, Copy, Debug)]
pub struct Plain {
    unit: &'static str,
}

/// Plain text with `I` as the imaginary unit.
pub const PLAIN: Plain = Plain { unit: "I" };

impl Plain {
    /// Plain text in which the name of the imaginary unit differs from those of the two variables.
    pub fn avoiding(variables: [&str; 2]) -> Self {
        Self { unit: ["I", "i"].into_iter().find(|own| !variables.contains(own)).unwrap_or("im") }
    }
}

impl Writer for Plain {
    fn special_form(self, expr: &Expr) -> Option<String> {
        matches!(expr, Expr::Unit).then(|| self.unit.into())
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&PLAIN.write(self))
    }
}
