#![doc = include_str!("../README.md")]

// A curve passes through `lex` (with `latex` and `noise`), `statements`, `words`, `functions` and
// `syntax`, in that order; `curve` drives them.
mod chars;
mod curve;
mod decode;
mod error;
mod expression;
mod functions;
mod latex;
mod lex;
pub mod limits;
mod noise;
mod statements;
mod syntax;
mod token;
mod tree;
mod words;

pub use curve::{CurveSyntax, curve};
pub use decode::decode_text;
pub use error::ParseError;
pub use expression::{Expression, number, terms};
pub use token::{Name, Table};
pub use tree::{Form, Node, Repeat};
