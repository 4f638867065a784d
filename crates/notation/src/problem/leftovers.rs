//! Accounts for every word that is not part of a formula, and for every formula that has no role.

use super::centre::{CENTRE_ADVICE, Expansion, Point};
use super::clauses::{Clause, Joint, Remark};
use super::further::Further;
use super::remarks::{Meaning, RemarkReader};
use super::statement::Statement;
use super::subject::{Draft, Question};
use super::terms;
use crate::error::{PARAMETERS, ParseError, Result, SKIP_REMARKS, VARIABLES, refuse};
use crate::skipped::quote;
use crate::syntax;
use crate::token::{NameSet, Table, Token};
use crate::tree::Node;
use crate::words::resolve_words;
use std::ops::Range;

/// What to do with text around a problem that is not understood.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remarks {
    /// Refuse the text, since it may change the question.
    #[default]
    Refuse,
    /// Skip the text, and quote it in [`ProblemSyntax::skipped`](crate::ProblemSyntax::skipped).
    Skip,
}

/// The information in the remarks of a problem.
#[derive(Default)]
pub(super) struct RemarkSummary {
    /// The byte ranges that are skipped.
    pub skipped: Vec<Range<usize>>,
    /// The requests for a series at some centre.
    pub expansions: Vec<Expansion>,
    /// A claim that the function is odd (`true`) or even (`false`), with the position of the claim.
    pub parity: Option<(bool, u32)>,
    /// The terms that are given, as in `a(0) = 1`, each with its index.
    pub terms: Vec<(u32, Node)>,
    pub is_exponential: bool,
    /// Whether any words were read or skipped.
    pub has_words: bool,
}

/// Interprets the remarks. A statement that has no role is interpreted as a remark in its entirety.
pub(super) fn interpret(
    draft: &Draft,
    question: &Question,
    further: &Further,
    remarks: Remarks,
    text: &str,
) -> Result<RemarkSummary> {
    let main = &draft.statements[question.main];
    let defined = draft.defined_in(&question.closure);
    let symbols: NameSet =
        defined.chain(question.closure.free_names()).chain([question.independent]).collect();
    let mut reader = RemarkReader::new(draft.table, &symbols, question.independent, main);
    let mut summary = RemarkSummary {
        is_exponential: main.clause.lead.is_exponential,
        ..RemarkSummary::default()
    };
    for (index, statement) in draft.statements.iter().enumerate() {
        let is_written_out = statement.sides.is_empty() && !statement.label.is_empty();
        let has_role = question.reads(index)
            || is_written_out
            || further.settled.contains(&index)
            || statement.is_implied();
        let mut own = std::slice::from_ref(&statement.clause.whole);
        if has_role {
            own = &statement.clause.remarks;
            reader.interrupt(statement.clause.is_well_known);
            summary.expansions.extend(statement.commands.expansions.iter().cloned());
            summary.has_words |= statement.clause.has_opening;
        }
        let term = terms::stated(statement, draft.table).filter(|_| !has_role);
        // In "Partial sums of A000984, g.f. ..." the formula may be of either sequence.
        let leads_to_main = index + 1 == question.main && main.clause.whole.joint == Joint::Phrase;
        for remark in own {
            let meanings = match term {
                Some((index, value)) => reader.read_term(remark, index, value),
                None if leads_to_main => {
                    reader.read(&Remark { joint: Joint::Phrase, ..remark.clone() })
                }
                None => reader.read(remark),
            };
            match meanings {
                Some(meanings) => summary.add(remark, meanings, index == question.main),
                None if remarks == Remarks::Skip => summary.skipped.push(remark.range.clone()),
                None => return Err(not_understood(remark, (!has_role).then_some(statement), text)),
            }
            summary.has_words = true;
        }
    }
    Ok(summary)
}

/// Refuses a text that has words and no formula.
pub(super) fn check_has_formula(clauses: &[Clause], text: &str) -> Result<()> {
    let Some(first) = clauses.first().filter(|_| !clauses.iter().any(Clause::has_formula)) else {
        return Ok(());
    };
    let cause = format!("there is no formula in {}", quoted(&first.whole, text));
    let advice = format!(
        "give the problem in symbols; declare a longer name with {VARIABLES} or {PARAMETERS}"
    );
    refuse(first.whole.range.start as u32, cause, advice)
}

fn quoted(remark: &Remark, text: &str) -> String {
    text.get(remark.range.clone()).and_then(quote).unwrap_or_else(|| "this".into())
}

impl RemarkSummary {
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

    /// The text of the centre, or `None` if none is stated. All the statements of a centre must
    /// agree.
    pub fn centre(
        &self,
        question: &Question,
        parameters: &NameSet,
        table: &mut Table,
    ) -> Result<Option<String>> {
        const CONFLICT: &str = "this asks for a series at another centre, or in another variable, than the \
            rest of the input";
        const UNREADABLE: &str = "this asks for a series at another centre, which could not be read as an algebraic number";
        let mut agreed = None;
        for expansion in &self.expansions {
            let is_origin = matches!(expansion.centre, Point::Origin);
            // An inner series command, as in a reversion, has a variable of its own.
            let is_other = expansion.variable.is_some_and(|own| own != question.independent);
            let refusal = |cause| ParseError::new(cause, CENTRE_ADVICE).at(expansion.at);
            let centre = match &expansion.centre {
                _ if is_other && (!is_origin || !expansion.is_inner) => {
                    return Err(refusal(CONFLICT));
                }
                Point::Origin => "0".into(),
                Point::Infinity => "inf".into(),
                Point::At(tokens) => {
                    number(tokens.clone(), parameters, table).ok_or_else(|| refusal(UNREADABLE))?
                }
            };
            if agreed.as_ref().is_some_and(|agreed| *agreed != centre) {
                return Err(refusal(CONFLICT));
            }
            agreed = Some(centre);
        }
        Ok(agreed)
    }
}

/// The text of a centre, if it is an expression in numbers and parameters.
fn number(mut tokens: Vec<Token>, parameters: &NameSet, table: &mut Table) -> Option<String> {
    resolve_words(&mut tokens, parameters.clone(), table).ok()?;
    let tree = syntax::expression(&tokens, 0, table).ok()?;
    tree.free_names().iter().all(|own| parameters.contains(&own.0)).then(|| table.print(&tree))
}

/// The error for a remark that is not understood, or for a whole statement that has no role.
fn not_understood(remark: &Remark, statement: Option<&Statement>, text: &str) -> ParseError {
    let quoted = quoted(remark, text);
    let formula = statement.filter(|own| own.is_readable() && own.clause.remarks.is_empty());
    let (fault, advice) = match formula {
        Some(own) if own.head.is_some() => (
            "is a second formula, and nothing uses the name that it defines",
            format!("choose the function with {VARIABLES}"),
        ),
        Some(_) => (
            "is a second formula, and the first does not need it",
            "give one problem; multiply with `*`, and put an operator at each line break".into(),
        ),
        None if remark.tokens.len() == 1 || remark.joint == Joint::Prefix => (
            "is not understood",
            format!("declare a name with {VARIABLES} or {PARAMETERS}, and put `*` between factors"),
        ),
        None => ("is not understood", "say it in symbols, or with an option".into()),
    };
    let skip =
        format!("if it does not change the question, remove it, or skip it with {SKIP_REMARKS}");
    let error = ParseError::new(format!("{quoted} {fault}"), format!("{advice}; {skip}"));
    error.at(remark.tokens.first().map_or(0, |first| first.at))
}
