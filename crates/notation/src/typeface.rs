//! Detects a letter that is written in two typefaces, such as `\mathcal{A}` and `A`.
//!
//! The lexer ignores typefaces, and would treat the two as one name.

use crate::chars::{fold, typeface};
use crate::error::{Result, refuse};
use crate::lexicon::is_english;
use crate::token::{Table, Token};
use std::collections::HashMap;

/// The LaTeX commands that turn a letter into a different symbol.
const COMMANDS: [&str; 2] = ["\\mathcal", "\\mathbf"];

/// Refuses a text in which one name occurs in two typefaces.
pub(crate) fn check_typefaces(text: &str, tokens: &[Token], table: &Table) -> Result<()> {
    if text.is_ascii() && !table.latex {
        return Ok(());
    }
    let mut seen = HashMap::new();
    for token in tokens {
        let Some(name) = token.kind.name().map(|name| table.name(name)) else { continue };
        if is_english(name) {
            continue;
        }
        let (before, rest) = text.split_at(token.at as usize);
        let before = before.trim_end_matches(['{', ' ']);
        let command = COMMANDS.into_iter().find(|command| before.ends_with(command));
        let subscript = name.find('_').map_or("", |start| &name[start..]);
        for letter in rest.chars().take_while(|&c| fold(c).is_ascii_alphabetic()) {
            let face = (command, typeface(letter));
            if *seen.entry((fold(letter), subscript)).or_insert(face) != face {
                let cause = format!("`{}` is written in two typefaces", fold(letter));
                let advice = "use one typeface for one symbol, and another letter for another";
                return refuse(token.at, cause, advice);
            }
        }
    }
    Ok(())
}
