//! Checks on brackets and commas.

use crate::error::{Result, refuse};
use crate::limits::{MAX_NESTING, too_deep};
use crate::token::{Kind, Token, kinds};

/// Checks that brackets match, and that no comma outside a list of arguments could be a decimal comma.
pub(crate) fn check_brackets(tokens: &[Token]) -> Result<()> {
    check_depth(tokens)?;
    let pair = |open: u8| (char::from(open), if open == b'(' { ')' } else { char::from(open + 2) });
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Open(bracket) => open.push((pair(bracket), token.at)),
            Kind::Close(bracket) => match (open.pop(), pair(bracket)) {
                (Some((expected, _)), found) if expected == found => {}
                (Some(((left, expected), _)), (_, right)) => {
                    let cause = format!("`{left}` is closed by `{right}`");
                    return refuse(token.at, cause, format!("close it with `{expected}`"));
                }
                (None, (left, right)) => {
                    let cause = format!("`{right}` has no `{left}` before it");
                    return refuse(token.at, cause, "remove it, or add the opening bracket");
                }
            },
            Kind::Comma if open.is_empty() => check_comma(tokens, index)?,
            _ => {}
        }
    }
    let Some(((left, right), at)) = open.pop() else { return Ok(()) };
    refuse(at, format!("`{left}` is never closed"), format!("add `{right}`"))
}

/// Refuses the comma at `index` if it lies between two numbers.
pub(crate) fn check_comma(tokens: &[Token], index: usize) -> Result<()> {
    if let [Kind::Number(_), Kind::Comma, Kind::Number(_)] =
        kinds(&tokens[index.saturating_sub(1)..])
    {
        let advice =
            "write a decimal with a point (`0.25`) and a large number without separators (`1000`)";
        return refuse(tokens[index].at, "a comma between digits is ambiguous", advice);
    }
    Ok(())
}

/// Refuses brackets that are nested too deeply, whether or not they match.
pub(crate) fn check_depth(tokens: &[Token]) -> Result<()> {
    let mut depth: usize = 0;
    for token in tokens {
        match token.kind {
            Kind::Open(_) if depth >= MAX_NESTING => return Err(too_deep().at(token.at)),
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
