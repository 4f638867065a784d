//! Splits the tokens of a problem into clauses, and separates the formula of each clause from the
//! words around it.

use super::arguments::simplify_arguments;
use super::known;
use super::labels::{self, Head, ends_with_equation_number, lambda, left_side_length};
use super::phrases::{DEFINING, Lead, Opening, Prose, is_lead_word, names_a_series, satisfying};
use crate::brackets::{check_comma, check_depth};
use crate::error::Result;
use crate::lex::lex;
use crate::lexicon::{changes_meaning, is_among};
use crate::limits::{MAX_NAMES, check_limit};
use crate::roles::Given;
use crate::token::{
    Gap, Kind, Name, NameSet, Table, Token, comma_separated, group_contents, has_relation, inside,
    kind_at, kinds, length_until, names_in, top_level,
};
use crate::words::function_in;
use std::ops::Range;

/// The byte offset of a token that does not come from the text, such as the value of a parameter.
pub(super) const NOWHERE: u32 = u32::MAX;

/// The words which show that a dash before them is not a minus sign.
const SIGNING: &str = "added by cf corrected edited from revised rewritten see simplified";

/// How a remark is joined to the text next to it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Joint {
    /// The remark starts a sentence or a line.
    #[default]
    Sentence,
    /// The remark continues a sentence.
    Phrase,
    /// The remark follows "where" or "with".
    Where,
    /// The remark precedes a formula, and a colon or a verb separates the two.
    Label,
    /// The remark directly precedes a formula.
    Prefix,
}

/// Some words that are not part of a formula.
#[derive(Clone, Default)]
pub(super) struct Remark {
    pub tokens: Vec<Token>,
    /// The byte range of the remark in the input.
    pub range: Range<usize>,
    pub joint: Joint,
}

impl Remark {
    /// The remark that consists of a range of this remark's tokens.
    pub fn part(&self, tokens: Range<usize>, joint: Joint) -> Self {
        let end = self.tokens.get(tokens.end).map_or(self.range.end, |next| next.at as usize);
        Self {
            range: self.tokens[tokens.start].at as usize..end,
            tokens: self.tokens[tokens].to_vec(),
            joint,
        }
    }
}

/// One formula, equation, definition or remark.
#[derive(Default)]
pub(super) struct Clause {
    /// The tokens of the formula, for the expression parser.
    pub tokens: Vec<Token>,
    /// The whole clause, which is treated as a remark if its formula is not used.
    pub whole: Remark,
    /// The words around the formula that are not keywords.
    pub remarks: Vec<Remark>,
    pub lead: Lead,
    /// Whether any words stand before its formula.
    pub has_opening: bool,
    /// Whether unknown words directly precede the formula, as in "around z = 4".
    pub is_prose: bool,
    /// Whether it calls its subject a generating function.
    pub names_a_series: bool,
    /// Whether it defines a function by a well-known name, as "c(x) is the g.f. of A000108" does.
    pub is_well_known: bool,
    /// The variable in the formula of a well-known function, if the function's name has no
    /// parameter.
    pub hidden_parameter: Option<Name>,
}

impl Clause {
    /// A clause that does not come from the text.
    pub fn implied(tokens: Vec<Token>) -> Self {
        let range = NOWHERE as usize..NOWHERE as usize;
        Self { tokens, whole: Remark { range, ..Remark::default() }, ..Self::default() }
    }

    /// Whether it holds a formula, and not only words.
    pub fn has_formula(&self) -> bool {
        !self.is_prose && !self.tokens.is_empty()
    }

    /// The name that its formula defines, if it starts with `A =` or `A(x) =`.
    pub fn defined_name(&self) -> Option<Name> {
        Some(Head::defined(&self.tokens)?.name)
    }

    /// The byte offset at which the formula ends.
    pub fn formula_end(&self) -> usize {
        let last = self.remarks.last().filter(|last| last.range.end == self.whole.range.end);
        last.map_or(self.whole.range.end, |remark| remark.range.start)
    }

    pub fn at(&self) -> u32 {
        self.whole.tokens.first().map_or(NOWHERE, |first| first.at)
    }
}

/// Splits a text into clauses. The `given` names have a meaning from the options.
pub(super) fn cut(text: &str, given: &Given, table: &mut Table) -> Result<Vec<Clause>> {
    let tokens = lex(text, table)?;
    check_depth(&tokens)?;
    let tokens = simplify_arguments(&tokens, &given.parameters, table)?;
    let declared = &declared_names(&tokens, table) | &given.names();
    let mut cutter = Cutter { table, declared, clauses: Vec::new(), waiting: Lead::default() };
    cutter.cut(&tokens, text.len())?;
    let mut clauses = cutter.clauses;
    admit_first_formula(&mut clauses);
    Ok(clauses)
}

/// The names that occur on the left side of a definition anywhere.
fn declared_names(tokens: &[Token], table: &Table) -> NameSet {
    let declared = |index: usize| {
        let (head, length) = Head::of(&tokens[index..])?;
        let next = kind_at(tokens, index + length)?;
        let starts_line = index == 0
            || tokens[index].gap == Gap::Line
            || matches!(tokens[index - 1].kind, Kind::Stop | Kind::Comma);
        let text = table.name(head.name);
        let is_label =
            next == Kind::Colon && starts_line && !changes_meaning(text) && !is_lead_word(text);
        // In "G.f. of A000108 = ..." and "the generating function = ..." no name is defined.
        let is_defined = next.is_relation()
            && (starts_line || length > 1 || !names_a_series(&tokens[index..=index], table))
            && (starts_line || !is_lead_word(text) || text.len() == 1);
        (is_label || is_defined).then_some(head.name)
    };
    (0..tokens.len()).filter_map(declared).collect()
}

/// Accepts the first formula in a text such as "Kindly expand 1/(1 - Q), where Q = ...", although
/// unknown words directly precede it, because nothing else could be the problem. Those words are
/// still checked as a remark.
fn admit_first_formula(clauses: &mut [Clause]) {
    let plain = || clauses.iter().filter(|clause| clause.has_formula());
    let heads: NameSet = plain().filter_map(Clause::defined_name).collect();
    let has_other = plain().any(|clause| clause.whole.joint == Joint::Sentence);
    let is_needed = |clause: &Clause| {
        clause.tokens.len() > 1
            && (!has_other || names_in(&clause.tokens).any(|name| heads.contains(&name)))
    };
    let mut first = clauses.iter_mut().take_while(|own| !own.has_formula());
    if let Some(clause) = first.find(|clause| is_needed(clause)) {
        clause.is_prose = false;
    }
}

struct Cutter<'a> {
    table: &'a mut Table,
    declared: NameSet,
    clauses: Vec<Clause>,
    /// What an earlier clause without a formula, such as "G.f. A(x) satisfies:", says about the
    /// next formula.
    waiting: Lead,
}

impl Cutter<'_> {
    fn prose(&self) -> Prose<'_> {
        Prose { table: self.table, declared: &self.declared }
    }

    /// Splits `tokens` into clauses. Their text ends at the byte offset `end`.
    fn cut(&mut self, tokens: &[Token], end: usize) -> Result<()> {
        let mut next = 0;
        loop {
            let (joint, start, skipped) = self.joint(&tokens[next..], next == 0);
            let rest = &tokens[next + skipped..];
            let Some(first) = rest.first() else { return Ok(()) };
            let opening = Opening::of(rest, self.prose());
            let own = &rest[..self.length(rest, opening.length)];
            // A comma between digits ends a clause only between two equations.
            let is_equation = |clause: &Clause| has_relation(&clause.tokens);
            if skipped == 1
                && first.gap == Gap::None
                && !(has_relation(own) && self.clauses.last().is_some_and(is_equation))
            {
                check_comma(tokens, next)?;
            }
            next += skipped + own.len();
            let range = start as usize..tokens.get(next).map_or(end, |after| after.at as usize);
            self.clause(Remark { tokens: own.to_vec(), range, joint }, opening)?;
            let what = "the number of statements";
            check_limit(self.clauses.len(), MAX_NAMES, what, "give the problem alone")?;
        }
    }

    /// Returns how the next clause is joined to the previous one, the byte offset at which it
    /// starts (including any connective), and the number of joining tokens.
    fn joint(&self, tokens: &[Token], is_first: bool) -> (Joint, u32, usize) {
        let (mut joint, mut start) = (if is_first { Joint::Sentence } else { Joint::Phrase }, None);
        for (index, token) in tokens.iter().enumerate() {
            match token.kind {
                Kind::Stop | Kind::Colon => joint = Joint::Sentence,
                Kind::Comma => {}
                Kind::Name(name) if self.prose().is_connective(&tokens[index..]) => {
                    let word = self.table.name(name);
                    let is_defining = is_among(word, DEFINING) || is_first && is_among(word, "for");
                    joint = if is_defining { Joint::Where } else { Joint::Phrase };
                    start.get_or_insert(token.at);
                }
                _ if index == 0 && token.gap == Gap::Line => return (Joint::Sentence, token.at, 0),
                _ => return (joint, start.unwrap_or(token.at), index),
            }
        }
        (joint, 0, tokens.len())
    }

    /// The number of tokens in the next clause, whose formula begins after `start` tokens. A clause
    /// ends at punctuation, at a connective or a verb, or at a line break with no operator next to
    /// it.
    fn length(&self, tokens: &[Token], start: usize) -> usize {
        let formula = &tokens[start..];
        let label = left_side_length(formula);
        let is_labelled = label.is_some_and(|length| kind_at(formula, length) == Some(Kind::Colon));
        let skipped = match lambda(formula, self.table) {
            Some((length, _)) => length,
            None => label.filter(|_| is_labelled).map_or(0, |length| length + 1),
        };
        let mut is_maple = formula[..skipped].iter().any(|token| token.kind == Kind::Define);
        let start = start + skipped;
        let ends = |&index: &usize| {
            let (before, rest) = tokens.split_at(index);
            is_maple |= rest[0].kind == Kind::Define;
            let is_after_word = || self.prose().starts_sentence(&before[index - 1..]);
            match rest[0].kind {
                Kind::Comma | Kind::Stop => true,
                Kind::Colon => is_maple || rest.get(1).is_none_or(|next| next.gap == Gap::Line),
                // The "for" in "is the g.f. for Catalan's numbers" does not start a new clause.
                _ if self.prose().is_connective(rest) => {
                    self.table.word(rest, 0) != Some("for")
                        || !names_a_series(&before[index - 1..], self.table) && !is_after_word()
                }
                _ if satisfying(rest, self.table).is_some() => true,
                kind => {
                    let starts = kind.starts_operand()
                        || matches!(kind, Kind::Generating { .. } | Kind::Attribution | Kind::Bar);
                    let last = before[index - 1].kind;
                    let has_ended =
                        index > start && last.ends_operand() || last == Kind::Attribution;
                    // A formula between LaTeX's dollar signs inside a sentence does not start a new
                    // line.
                    let is_inline = self.table.latex && is_after_word();
                    rest[0].gap == Gap::Line && has_ended && starts && !is_inline
                }
            }
        };
        let places = top_level(&tokens[start..]).map(|index| start + index);
        places.filter(|&index| index > 0).find(ends).unwrap_or(tokens.len())
    }

    fn clause(&mut self, whole: Remark, opening: Opening) -> Result<()> {
        let mut formula = &whole.tokens[opening.length..];
        if ends_with_equation_number(formula, self.table) {
            let number = whole.part(whole.tokens.len() - 3..whole.tokens.len(), Joint::Phrase);
            self.table.skipped.push(number.range);
            formula = &formula[..formula.len() - 3];
        }
        let mut lead = opening.lead;
        if formula.is_empty() && opening.preface.is_none() && opening.aside.is_none() {
            self.waiting.inherit(lead);
            return Ok(());
        }
        let mut clause = Clause {
            has_opening: opening.length > 0 || self.waiting.announces,
            is_prose: opening.preface.is_some() && !opening.is_set_off,
            names_a_series: names_a_series(&whole.tokens, self.table),
            ..Clause::default()
        };
        let label = if clause.is_prose { Joint::Prefix } else { Joint::Label };
        clause.remarks.extend(opening.preface.map(|own| whole.part(own, label)));
        clause.remarks.extend(opening.aside.map(|own| whole.part(own, Joint::Phrase)));
        if formula.is_empty() && !clause.is_prose {
            self.waiting.inherit(lead);
        } else if !clause.is_prose {
            lead.inherit(std::mem::take(&mut self.waiting));
        }
        if let Some(equations) = self.bracketed_equations(formula).filter(|_| !clause.is_prose) {
            self.waiting = lead;
            let end = formula[formula.len() - 1].at as usize;
            let remarks = clause.remarks.into_iter();
            self.clauses.extend(remarks.map(|whole| Clause { whole, ..Clause::default() }));
            return self.cut(equations, end);
        }
        self.well_known(formula, &mut clause)?;
        if !clause.is_well_known {
            let length = self.formula_length(formula);
            let remark = opening.length + length..opening.length + formula.len();
            clause.remarks.extend((!remark.is_empty()).then(|| whole.part(remark, Joint::Phrase)));
            clause.tokens = labels::normalised(&formula[..length], self.table);
        }
        self.clauses.push(Clause { whole, lead, ..clause });
        Ok(())
    }

    /// The contents of a bracketed list of equations, such as `{A = ..., B = ...}` or
    /// `sys := [Eq(...), Eq(...)]`.
    fn bracketed_equations<'t>(&self, tokens: &'t [Token]) -> Option<&'t [Token]> {
        let is_labelled =
            matches!(kinds(tokens), [Kind::Name(_), relation] if relation.is_relation());
        let group = &tokens[if is_labelled { 2 } else { 0 }..];
        let content = group_contents(group)?;
        let is_equation =
            |piece: &[Token]| has_relation(piece) || self.table.word(piece, 0) == Some("Eq");
        comma_separated(content).into_iter().all(is_equation).then_some(content)
    }

    /// If the tokens are like `c(x) is the g.f. of A000108`, gives the clause the definition that they stand for.
    fn well_known(&mut self, tokens: &[Token], clause: &mut Clause) -> Result<()> {
        let head = Head::of(tokens).filter(|(head, _)| !self.prose().is_word(head.name));
        let Some((head, length)) = head else { return Ok(()) };
        let Some(formula) = known::described(&tokens[length..], self.table) else { return Ok(()) };
        // The formula gets a variable of its own, so that it works whatever the problem's variable
        // is.
        let variable = head.parameter.map_or_else(|| self.table.intern("x"), Ok)?;
        let left = labels::left_side(head.name, head.parameter.as_slice(), tokens[0]);
        clause.tokens =
            [left, known::tokens(formula, variable, tokens[length], self.table)?].concat();
        clause.hidden_parameter = head.parameter.is_none().then_some(variable);
        clause.is_well_known = true;
        Ok(())
    }

    /// The number of tokens before the words that follow a formula, or all of them if no words follow.
    fn formula_length(&self, formula: &[Token]) -> usize {
        let prose = self.prose();
        let is_remark = |tokens: &[Token]| {
            prose.starts_sentence(tokens) || matches!(kinds(tokens), [Kind::Generating { .. }])
        };
        let starts = |&index: &usize| {
            let (before, rest) = formula.split_at(index);
            let is_aside = inside(rest).is_some_and(|content| {
                let is_factor = rest[0].gap == Gap::None && content.len() == 1;
                is_remark(content) && !is_factor || self.table.word(content, 0) == Some("cf")
            });
            // "= g.f. of A000108" describes the formula before it, and "- corrected by" starts a
            // signature.
            let is_described = matches!(rest[0].kind, Kind::Equals | Kind::Minus)
                && rest.get(1).is_some_and(|next| next.gap != Gap::None)
                && is_remark(&rest[1..])
                && match rest[0].kind {
                    Kind::Minus => {
                        self.table.word(rest, 1).is_none_or(|own| is_among(own, SIGNING))
                    }
                    _ => has_relation(before),
                };
            let is_apart = rest[0].gap != Gap::None;
            (is_aside || is_apart && (is_remark(rest) || is_described)) && self.ends_formula(before)
        };
        length_until(formula, starts)
    }

    /// Whether a formula can end with these tokens. It cannot end with an English word or the name
    /// of a function.
    fn ends_formula(&self, tokens: &[Token]) -> bool {
        tokens.last().is_some_and(|last| match last.kind {
            Kind::Name(name) => {
                !self.prose().is_word(name)
                    && function_in(self.table, self.table.name(name)).is_none()
            }
            other => other.ends_operand() || other == Kind::Ellipsis,
        })
    }
}
