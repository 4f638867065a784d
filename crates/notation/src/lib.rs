#![doc = include_str!("../README.md")]

// Every text passes through `lex`, `words` and `syntax`. Between these steps, `problem` finds the
// statements, and decides what each name is and which function is asked for.
mod ambiguity;
mod brackets;
mod chars;
mod curve;
mod declarations;
mod decode;
mod error;
mod expression;
mod latex;
mod lex;
mod lexicon;
pub mod limits;
mod matrix_file;
mod noise;
#[doc(hidden)]
pub mod print;
mod problem;
mod recurrence;
mod roles;
mod signature;
mod skipped;
mod syntax;
mod token;
mod tree;
mod typeface;
mod words;

pub use curve::{CurveSyntax, curve};
pub use decode::{Decoded, decode, decode_text};
pub use error::ParseError;
pub use expression::{Expression, number, terms};
pub use matrix_file::{MAX_MATRIX_BYTES, MAX_MATRIX_SIZE, MatrixFile, matrix_file};

pub use problem::{Outline, ProblemSyntax, Remarks, outline, problem, problem_with};
pub use recurrence::{RecurrenceSyntax, recurrence};
pub use roles::unused_parameter;
pub use token::{Name, Table};
pub use tree::{Call, Form, Node, Repeat};

/// A hash of this crate's sources, for the cache key of a stage that evaluates syntax trees.
#[doc(hidden)]
pub const SOURCE_HASH: &str = env!("SOURCE_HASH");
