//! How text is read or refused.

mod centres;
mod common;
mod curves;
mod input;
mod names;
mod problems;
mod remarks;
mod spellings;
