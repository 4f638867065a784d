//! Accounts for every word that is no part of a formula, and for every formula that has no role.

use super::Remarks;
use super::centre::{Expansion, Point};
use super::clauses::Clause;
use super::further::Further;
use super::remarks::{Joint, Judge, Meaning, Remark};
use super::statements::Statement;
use super::subject::{Draft, Question};
use super::terms;
use crate::error::{PARAMETERS, ParseError, Result, SKIP_REMARKS, VARIABLES, refuse};
use crate::skipped::quote;
use crate::syntax;
use crate::token::{NameSet, Table, Token};
use crate::tree::Node;
use crate::words::Vocabulary;
use std::ops::Range;

/// What the words of a problem say.
#[derive(Default)]
pub(super) struct Said {
    /// The bytes that are skipped.
    pub skipped: Vec<Range<usize>>,
    /// The statements on which series is wanted.
    pub expansions: Vec<Expansion>,
    /// Whether the function is said to be odd, or else even; with the place of those words.
    pub parity: Option<(bool, u32)>,
    /// The terms that are given, as in `a(0) = 1`, each with its index.
    pub terms: Vec<(u32, Node)>,
    pub is_exponential: bool,
    /// Whether any words were read or skipped.
    pub has_words: bool,
}

/// Judges the remarks of the statements that have a role, and the other statements as a whole.
pub(super) fn judge(
    draft: &Draft,
    question: &Question,
    further: &Further,
    remarks: Remarks,
    text: &str,
) -> Result<Said> {
    let main = &draft.statements[question.main];
    let read = question.closure.statements.iter();
    let heads = read.filter_map(|&index| Some(draft.statements[index].head?.name));
    let symbols: NameSet =
        heads.chain(question.closure.free_names()).chain([question.independent]).collect();
    let mut judge = Judge::new(
        draft.table,
        &symbols,
        question.independent,
        main.is_announced(),
        main.at() as usize,
    );
    let mut said = Said { is_exponential: main.clause.lead.is_exponential, ..Said::default() };
    for (index, statement) in draft.statements.iter().enumerate() {
        let is_read = question.closure.statements.contains(&index);
        let is_written_out = statement.sides.is_empty() && !statement.label.is_empty();
        let has_role = is_read
            || is_written_out
            || further.settled.contains(&index)
            || statement.at() == u32::MAX;
        let own = if has_role {
            &statement.clause.remarks[..]
        } else {
            std::slice::from_ref(&statement.clause.whole)
        };
        if has_role {
            judge.interrupt(statement.clause.is_well_known);
            said.expansions.extend(statement.clause.expansions.iter().cloned());
            said.has_words |= statement.clause.has_opening;
        }
        let term = terms::stated(statement, draft.table).filter(|_| !has_role);
        // In "Partial sums of A000984, g.f. ..." the formula may be of either sequence.
        let leads_to_main = index + 1 == question.main && main.clause.whole.joint == Joint::Phrase;
        for remark in own {
            let meanings = match term {
                Some((index, value)) => judge.read_term(remark, index, value),
                None if leads_to_main => {
                    judge.read(&Remark { joint: Joint::Phrase, ..remark.clone() })
                }
                None => judge.read(remark),
            };
            match meanings {
                Some(meanings) => said.add(remark, meanings, index == question.main),
                None if remarks == Remarks::Skip => said.skipped.push(remark.range.clone()),
                None => return Err(not_understood(remark, (!has_role).then_some(statement), text)),
            }
            said.has_words = true;
        }
    }
    Ok(said)
}

/// Refuses a text that has words and no formula.
pub(super) fn check_has_formula(clauses: &[Clause], text: &str) -> Result<()> {
    let has_formula = clauses.iter().any(|clause| !clause.is_prose && !clause.tokens.is_empty());
    match clauses.first().filter(|_| !has_formula) {
        Some(Clause { whole, .. }) => {
            let cause = format!("there is no formula in {}", quoted(whole, text));
            let advice = format!(
                "give the problem in symbols; declare a longer name with {VARIABLES} or {PARAMETERS}"
            );
            refuse(whole.range.start as u32, cause, advice)
        }
        None => Ok(()),
    }
}

fn quoted(remark: &Remark, text: &str) -> String {
    text.get(remark.range.clone()).and_then(quote).unwrap_or_else(|| "this".into())
}

impl Said {
    fn add(&mut self, remark: &Remark, meanings: Vec<Meaning>, is_on_main: bool) {
        let mut is_skipped = true;
        for meaning in meanings {
            match meaning {
                Meaning::Expansion(expansion) => {
                    is_skipped &= matches!(expansion.centre, Point::Origin);
                    self.expansions.push(expansion);
                }
                Meaning::Parity { is_odd } => {
                    self.parity = Some((is_odd, remark.range.start as u32))
                }
                Meaning::Term(index, value) => {
                    is_skipped = false;
                    self.terms.push((index, value));
                }
                Meaning::Exponential => self.is_exponential |= is_on_main,
            }
        }
        self.skipped.extend(is_skipped.then(|| remark.range.clone()));
    }

    /// The text of the centre that all the statements on it agree on; `None` if there are none.
    pub fn centre(
        &self,
        question: &Question,
        parameters: &NameSet,
        table: &mut Table,
    ) -> Result<Option<String>> {
        let mut agreed = None;
        for expansion in &self.expansions {
            let is_origin = matches!(expansion.centre, Point::Origin);
            // An inner series command, as in a reversion, has a variable of its own.
            let is_other = expansion.variable.is_some_and(|own| own != question.independent);
            let centre = match &expansion.centre {
                _ if is_other && (!is_origin || !expansion.is_inner) => None,
                Point::Origin => Some("0".into()),
                Point::Infinity => Some("inf".into()),
                Point::At(tokens) => Some(number(tokens.clone(), expansion.at, parameters, table)?),
            };
            if centre.is_none() || agreed.is_some() && agreed != centre {
                let cause = "this asks for a series at another centre, or in another variable, than the rest does";
                return refuse(
                    expansion.at,
                    cause,
                    "give the function alone, in that variable, and the centre as an option",
                );
            }
            agreed = centre;
        }
        Ok(agreed)
    }
}

/// The text of a centre, which may use the parameters.
fn number(
    mut tokens: Vec<Token>,
    at: u32,
    parameters: &NameSet,
    table: &mut Table,
) -> Result<String> {
    let tree = Vocabulary::new(parameters.clone(), &[&tokens], table)
        .and_then(|mut vocabulary| vocabulary.resolve(&mut tokens, table))
        .and_then(|()| syntax::expression(&tokens, at, table));
    match tree {
        Ok(tree) if tree.free_names().iter().all(|own| parameters.contains(&own.0)) => {
            Ok(table.print(&tree))
        }
        _ => refuse(
            at,
            "this asks for a series at another centre, which is not read as an algebraic number",
            "give the function alone, and the centre as an option",
        ),
    }
}

/// The refusal of a remark, or of a whole statement that has no role.
fn not_understood(remark: &Remark, statement: Option<&Statement>, text: &str) -> ParseError {
    let quoted = quoted(remark, text);
    let skip =
        format!("if it leaves the question as it is, remove it, or skip it with {SKIP_REMARKS}");
    let formula = statement.filter(|own| own.is_readable() && own.clause.remarks.is_empty());
    let (cause, advice) = match formula {
        Some(own) if own.head.is_some() => (
            format!("{quoted} is a second formula, and nothing uses the name that it defines"),
            format!("choose the function with {VARIABLES}; {skip}"),
        ),
        Some(_) => (
            format!("{quoted} is a second formula, and the first does not need it"),
            format!(
                "give one problem; multiply with `*`, and put an operator at each line break; {skip}"
            ),
        ),
        None if remark.tokens.len() == 1 || remark.joint == Joint::Prefix => (
            format!("{quoted} is not understood"),
            format!(
                "declare a name with {VARIABLES} or {PARAMETERS}, and put `*` between factors; {skip}"
            ),
        ),
        None => (
            format!("{quoted} is not understood"),
            format!("say it in symbols, or with an option; {skip}"),
        ),
    };
    ParseError::new(cause, advice).at(remark.tokens.first().map_or(0, |first| first.at))
}
