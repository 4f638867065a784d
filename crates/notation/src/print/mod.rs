//! The expression tree from which the workspace prints its formulas, and the writer that prints it.
//!
//! An [`Expr`] describes the layout of a formula. A [`Writer`] turns it into text and adds the parentheses that
//! the precedence of the operators requires. `Display` uses the [`Plain`] writer, whose output the parser reads back.
//!
//! ```
//! use notation::print::Expr;
//! let base = Expr::sum([Expr::from(1), -Expr::name("z")]);
//! assert_eq!(Expr::from(-2).times(base.pow(Expr::from(-3))).to_string(), "-2*(1 - z)^(-3)");
//! ```

mod expr;
mod syntax;
#[cfg(test)]
mod tests;
mod writer;

pub use expr::Expr;
pub use writer::{PLAIN, Plain, Precedence, SIGNS, Writer};
