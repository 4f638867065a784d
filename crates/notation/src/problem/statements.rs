//! From clauses to statements: their words are resolved, their names are told apart, and each side is parsed once.

use super::arguments::{Polyadic, several_variables};
use super::clauses::Clause;
use super::labels::{Head, label_length, left_side};
use super::names::{Declared, Names};
use super::remarks::is_index;
use super::{idioms, known};
use crate::brackets::check_brackets;
use crate::chars::is_greek_name;
use crate::error::{ParseError, Result, refuse};
use crate::roles::{DEPENDENT, Given};
use crate::syntax::{self, ROOT_OF_UNKNOWN};
use crate::token::{
    Kind, Name, NameSet, Table, Token, inside, kind_at, kinds, names_in, split_outside, top_level,
};
use crate::tree::Node;
use crate::words::{
    SHORT_WORDS, Vocabulary, function_in, is_among, is_other_constant, is_spelt, is_transcendental,
    is_unit,
};
use std::collections::BTreeMap;

/// One side of an equation, or a lone formula.
pub(super) struct Side {
    /// Its tokens, with their words resolved if they could be.
    pub tokens: Vec<Token>,
    /// Its expression, or why it has none.
    pub tree: Result<Node>,
}

/// A clause, as far as it could be read. One that could not may still be a remark.
pub(super) struct Statement {
    pub clause: Clause,
    /// Its first side, if that is a name which it defines.
    pub head: Option<Head>,
    /// All its sides. A clause of words alone has none.
    pub sides: Vec<Side>,
    /// The name and the arguments of its label, `f(z, w) =`, which is not among the sides.
    pub label: Vec<Name>,
    /// Whether its first sign of equality is `:=` or a colon.
    pub is_assignment: bool,
    /// Whether it has no head and is the function that is asked for, and not something that is to be zero.
    pub is_formula: bool,
    /// The names in the arguments that its commands skip.
    pub skipped_names: NameSet,
}

impl Statement {
    pub fn at(&self) -> u32 {
        self.clause.at()
    }

    /// The sides after its head.
    pub fn body(&self) -> &[Side] {
        &self.sides[usize::from(self.head.is_some())..]
    }

    /// The sides that make it a formula, a definition or an equation. Any others are further claims.
    pub fn first_sides(&self) -> &[Side] {
        &self.sides[usize::from(self.head.is_some())..self.first_length()]
    }

    /// The place of the first further claim.
    pub fn first_length(&self) -> usize {
        self.sides.len().min(if self.is_formula { 1 } else { 2 })
    }

    /// What it says, if it is like `A(0) = 1` or `1 = A'(0)`.
    pub fn initial_value(&self, table: &Table) -> Option<InitialValue> {
        let at_zero = |place: usize| {
            let (first, rest) = self.sides[place].tokens.split_first()?;
            let order = rest.iter().take_while(|token| token.kind == Kind::Prime).count();
            let [Kind::Open(_), zero, Kind::Close(_)] = kinds(&rest[order..]) else { return None };
            let function = first
                .kind
                .name()
                .filter(|_| rest.len() == order + 3 && table.is_number(zero, "0"))?;
            Some(InitialValue { function, order: order as u32, side: 1 - place })
        };
        (0..2).filter(|_| self.sides.len() == 2 && self.head.is_none()).find_map(at_zero)
    }

    /// The trees of its first sides, as far as they were read.
    pub fn trees(&self) -> impl Iterator<Item = &Node> {
        self.first_sides().iter().filter_map(|side| side.tree.as_ref().ok())
    }

    /// Why its first sides cannot be read, if they cannot.
    pub fn fault(&self) -> Result<()> {
        self.first_sides()
            .iter()
            .try_for_each(|side| side.tree.as_ref().map(drop).map_err(Clone::clone))
    }

    pub fn is_readable(&self) -> bool {
        !self.sides.is_empty() && self.first_sides().iter().all(|side| side.tree.is_ok())
    }

    /// Whether words or a series command say that its series is the one wanted.
    pub fn is_announced(&self) -> bool {
        self.clause.lead.announces || self.clause.expansions.iter().any(|own| own.is_command)
    }
}

/// The value of a function, or of a derivative of it, at 0.
pub(super) struct InitialValue {
    pub function: Name,
    pub order: u32,
    /// The place of the side that gives the value.
    pub side: usize,
}

impl Side {
    pub fn ends_with_ellipsis(&self) -> bool {
        self.tokens.last().is_some_and(|last| last.kind == Kind::Ellipsis)
    }

    /// Whether it cannot be read and has a word of a sentence, which is not applied as a function's name is.
    pub fn has_words(&self, table: &Table) -> bool {
        let is_word = |index: usize| {
            table.word(&self.tokens, index).is_some_and(|word| {
                let is_applied = matches!(kind_at(&self.tokens, index + 1), Some(Kind::Open(_)));
                let is_symbol =
                    is_greek_name(word) || is_other_constant(word) || word == "Integral";
                is_among(word, "mod modulo")
                    || (is_spelt(word) || is_among(word, SHORT_WORDS)) && !is_applied && !is_symbol
            })
        };
        let is_foreign_modulus = |token: &Token| match token.kind {
            Kind::Foreign(place) => ["\\pmod", "\\bmod", "\\mod", "%", "±"]
                .iter()
                .any(|sign| table.refusals[place as usize].is_about(sign)),
            _ => false,
        };
        self.tree.is_err()
            && ((0..self.tokens.len()).any(is_word) || self.tokens.iter().any(is_foreign_modulus))
    }

    /// Its free names. If it was not read, these are its single letters that are not indices.
    pub fn symbols(&self, table: &Table) -> impl Iterator<Item = Name> {
        let is_symbol = move |&name: &Name| {
            let text = table.name(name);
            self.tree.is_ok()
                || !is_index(text)
                    && (text.len() == 1 || text.get(1..2) == Some("_") || is_greek_name(text))
        };
        self.names().into_iter().map(|own| own.0).filter(is_symbol)
    }

    /// Its free names with their places, or all its names if it was not read.
    pub fn names(&self) -> Vec<(Name, u32)> {
        match &self.tree {
            Ok(tree) => tree.free_names(),
            Err(_) => {
                self.tokens.iter().filter_map(|own| Some((own.kind.name()?, own.at))).collect()
            }
        }
    }
}

/// A statement whose sides are not yet parsed. A side that is an error has no reading.
struct Draft {
    statement: Statement,
    sides: Vec<(Vec<Token>, Result<()>)>,
}

/// Reads the clauses, after which come those that define the `given` parameters.
pub(super) fn read(
    mut clauses: Vec<Clause>,
    given: &Given,
    table: &mut Table,
) -> Result<Vec<Statement>> {
    let in_text = clauses.len() - given.parameters.len();
    let implied = well_known_functions(&clauses, table)?;
    clauses.splice(in_text..in_text, implied);
    let uses = Uses::of(&clauses);
    let defined = clauses.iter().filter(|clause| !clause.is_prose).filter_map(|clause| {
        let length = label_length(&clause.tokens).unwrap_or(0);
        let head = Head::defined(&clause.tokens).map(|head| head.name);
        let label = clause.tokens.first().and_then(|first| first.kind.name()).filter(|&name| {
            length > 0
                && uses.count(name) > 1
                && kind_at(&clause.tokens, length).is_some_and(Kind::is_relation)
        });
        head.or(label).filter(|&name| function_in(table, table.name(name)).is_none())
    });
    let defined: NameSet = defined.collect();
    let mut drafts: Vec<Draft> =
        clauses.into_iter().map(|clause| Draft::new(clause, &defined, &uses, table)).collect();
    take_labels(&mut drafts);
    let indices = resolve_words(&mut drafts, given, &uses, table)?;
    let declared = declarations(&mut drafts, given, indices);
    let bodies: Vec<&[Token]> = drafts.iter().flat_map(Draft::readable_body).collect();
    let names = Names::new(declared, &bodies, table);
    let mut statements: Vec<Statement> =
        drafts.into_iter().map(|own| own.parse(&names, table)).collect();
    write_out_functions(&mut statements, table)?;
    Ok(statements)
}

/// How often each name stands in the formulas, and in how many of them.
struct Uses(BTreeMap<Name, (usize, usize)>);

impl Uses {
    fn of(clauses: &[Clause]) -> Self {
        let mut uses = BTreeMap::<Name, (usize, usize)>::new();
        for clause in clauses.iter().filter(|clause| !clause.is_prose) {
            names_in(&clause.tokens).for_each(|name| uses.entry(name).or_default().0 += 1);
            let distinct: NameSet = names_in(&clause.tokens).collect();
            distinct.into_iter().for_each(|name| uses.entry(name).or_default().1 += 1);
        }
        Self(uses)
    }

    fn count(&self, name: Name) -> usize {
        self.0.get(&name).map_or(0, |uses| uses.0)
    }

    fn is_shared(&self, name: Name) -> bool {
        self.0.get(&name).is_some_and(|uses| uses.1 > 1)
    }
}

/// The definitions of the functions that are applied by a well-known name, as in `Catalan(x)`. At an index such
/// as `n`, that name means a term.
fn well_known_functions(clauses: &[Clause], table: &mut Table) -> Result<Vec<Clause>> {
    let defined: NameSet =
        clauses.iter().filter_map(|own| Some(Head::defined(&own.tokens)?.name)).collect();
    let mut applied = BTreeMap::new();
    for tokens in clauses.iter().filter(|clause| !clause.is_prose).map(|clause| &clause.tokens) {
        for (index, token) in tokens.iter().enumerate() {
            let Some(name) = token.kind.name().filter(|name| !defined.contains(name)) else {
                continue;
            };
            let text = table.name(name);
            let is_series = |argument: &[Token]| {
                let mut names = names_in(argument).map(|own| table.name(own)).peekable();
                names.peek().is_some() && !names.any(is_index)
            };
            if let Some(formula) =
                (text.len() > 1 && text != "Fibonacci").then(|| known::named(text)).flatten()
                && inside(&tokens[index + 1..]).is_some_and(is_series)
            {
                applied.entry(name).or_insert((formula, *token));
            }
        }
    }
    let definition = |(name, (formula, at)): (Name, (&str, Token))| {
        let x = table.intern("x")?;
        Ok(Clause::implied(
            [left_side(name, &[x], at), known::tokens(formula, x, at, table)?].concat(),
        ))
    };
    applied.into_iter().map(definition).collect()
}

impl Draft {
    fn new(mut clause: Clause, defined: &NameSet, uses: &Uses, table: &mut Table) -> Self {
        let tokens = if clause.is_prose { Vec::new() } else { std::mem::take(&mut clause.tokens) };
        let (mut tokens, skipped_names, fault) = match idioms::rewrite(&tokens, defined, table) {
            Ok(rewritten) => {
                clause.expansions = rewritten.expansions;
                (rewritten.tokens, rewritten.skipped_names, Ok(()))
            }
            Err(error) => (tokens, NameSet::new(), Err(error)),
        };
        if names_equation(&tokens, uses) {
            tokens.drain(..2);
        }
        let relation =
            top_level(&tokens).map(|index| tokens[index].kind).find(|kind| kind.is_relation());
        let sides = split_outside(&tokens, Kind::is_relation);
        let sides = sides.into_iter().filter(|_| !tokens.is_empty());
        let statement = Statement {
            head: Head::defined(&tokens),
            clause,
            sides: Vec::new(),
            label: Vec::new(),
            is_assignment: relation == Some(Kind::Define),
            is_formula: false,
            skipped_names,
        };
        Self { statement, sides: sides.map(|side| (side.to_vec(), fault.clone())).collect() }
    }

    /// The name and the arguments of a side that is like `f(z, w)`.
    fn label_in(&self, side: usize) -> Option<Vec<Name>> {
        let (tokens, _) = self.sides.get(side).filter(|_| self.sides.len() > 1)?;
        (label_length(tokens) == Some(tokens.len())).then(|| names_in(tokens).collect())
    }

    fn readable_body(&self) -> impl Iterator<Item = &[Token]> {
        let body = &self.sides[usize::from(self.statement.head.is_some())..];
        body.iter().filter(|side| side.1.is_ok()).map(|side| &side.0[..])
    }

    fn parse(self, names: &Names, table: &Table) -> Statement {
        let at = self.statement.at();
        let parse = |(mut tokens, fault): (Vec<Token>, Result<()>)| {
            let tree = fault
                .and_then(|()| first_foreign(&tokens, table).map_or(Ok(()), |own| Err(own.1)))
                .and_then(|()| check_brackets(&tokens))
                .and_then(|()| names.mark(&mut tokens))
                .and_then(|()| syntax::expression(&tokens, at, table));
            Side { tokens, tree }
        };
        Statement { sides: self.sides.into_iter().map(parse).collect(), ..self.statement }
    }
}

/// Whether the tokens are like `eq := A = 1 + x*B` or `eq = A == 1 + x*B`, with a name that nothing uses.
fn names_equation(tokens: &[Token], uses: &Uses) -> bool {
    let [Kind::Name(name), first] = kinds(tokens) else { return false };
    let mut relations =
        top_level(tokens).map(|index| tokens[index].kind).filter(|kind| kind.is_relation());
    let is_label = match (first, relations.nth(1)) {
        (Kind::Define, Some(_)) | (Kind::Equals, Some(Kind::DoubleEquals)) => true,
        (Kind::Equals, Some(_)) => label_length(&tokens[2..]).is_some(),
        _ => false,
    };
    is_label && uses.count(name) == 1
}

/// Takes `f(z, w)` off the first statement that equates it to a formula. Any other statement applies it.
fn take_labels(drafts: &mut Vec<Draft>) {
    let mut labels: Vec<Vec<Name>> = Vec::new();
    for draft in drafts.iter_mut() {
        let last = draft.sides.len().saturating_sub(1);
        let labelled = [0, last].into_iter().find_map(|side| Some((side, draft.label_in(side)?)));
        let Some((side, label)) = labelled else { continue };
        let has_formula = |(place, own): (usize, &(Vec<Token>, _))| {
            place != side && (last > 1 || names_in(&own.0).next().is_some())
        };
        if draft.sides.iter().enumerate().any(has_formula)
            && labels.iter().all(|own| own[0] != label[0])
        {
            _ = draft.sides.remove(side);
            draft.statement.head = None;
            draft.statement.label.clone_from(&label);
            labels.push(label);
        }
    }
    // Beside `f(z, w) = w^2 - z = 0`, the statement `f(z, w) = 0` says nothing more.
    let is_equated = |label: &Vec<Name>| {
        drafts.iter().any(|own| own.statement.label == *label && own.sides.len() > 1)
    };
    labels.retain(is_equated);
    drafts.retain(|draft| {
        !draft.label_in(0).is_some_and(|label| labels.contains(&label))
            || !draft.statement.label.is_empty()
    });
}

/// Gives every word its reading, and returns the indices of big sums and products.
fn resolve_words(
    drafts: &mut [Draft],
    given: &Given,
    uses: &Uses,
    table: &mut Table,
) -> Result<NameSet> {
    let mut known = given.names();
    known.extend(table.find(ROOT_OF_UNKNOWN));
    for Statement { head, label, clause, .. } in drafts.iter().map(|draft| &draft.statement) {
        let is_name = |head: &Head| {
            let text = table.name(head.name);
            let is_letter = text.len() == 1 && !is_unit(text) || is_greek_name(text);
            let is_built_in = function_in(table, text).is_some() || is_transcendental(text);
            let is_reused =
                head.parameter.is_some() && uses.count(head.name) > 1 || uses.is_shared(head.name);
            is_letter || is_reused && !(is_built_in && head.parameter.is_some())
        };
        let heads = head.filter(is_name).into_iter().chain(clause.lead.subject);
        known.extend(heads.flat_map(|head| [Some(head.name), head.parameter]).flatten());
        known.extend(label);
    }
    let texts: Vec<&[Token]> =
        drafts.iter().flat_map(|own| &own.sides).map(|side| &side.0[..]).collect();
    let mut vocabulary = Vocabulary::new(known, &texts, table)?;
    given.check_indices(&vocabulary.indices, table)?;
    for draft in drafts {
        let statement = &mut draft.statement;
        // With a value for `a` beside the text, `a = w^2 - z` is an equation.
        statement.head.take_if(|head| {
            given.parameters.contains(&head.name)
                && statement.clause.at() != u32::MAX
                && names_in(&draft.sides[1].0).any(|name| {
                    DEPENDENT.contains(&table.name(name))
                        || given.variables.is_some_and(|own| own.contains(&name))
                })
        });
        if let Some(head) = statement.head.filter(|head| !vocabulary.known.contains(&head.name)) {
            let text = table.name(head.name);
            if is_unit(text) && head.parameter.is_none() && !statement.is_assignment {
                let cause = format!("`{text}` may be a name or the imaginary unit");
                draft.sides[1].1 =
                    refuse(statement.at(), cause, "choose another name, or use `==`");
            }
            // `zw = ...` is an equation, and so is `sqrt(x) = ...`.
            let is_function = (function_in(table, text).is_some() || is_transcendental(text))
                && head.parameter.is_some();
            let is_product = vocabulary.is_product(text, table) && !statement.is_assignment;
            if is_function || is_product {
                statement.head = None;
            } else {
                vocabulary.known.extend([head.name].into_iter().chain(head.parameter));
            }
        }
        for (tokens, fault) in draft.sides.iter_mut().filter(|side| side.1.is_ok()) {
            *fault = resolve(tokens, &mut vocabulary, table);
        }
    }
    Ok(vocabulary.indices)
}

/// The place and the refusal of the first token that may stand only in a remark.
fn first_foreign(tokens: &[Token], table: &Table) -> Option<(u32, ParseError)> {
    tokens.iter().find_map(|token| match token.kind {
        Kind::Foreign(place) => Some((token.at, table.refusals[place as usize].clone())),
        _ => None,
    })
}

fn resolve(tokens: &mut Vec<Token>, vocabulary: &mut Vocabulary, table: &mut Table) -> Result<()> {
    let foreign = first_foreign(tokens, table);
    // Of two faults, the first in the text explains more.
    vocabulary.resolve(tokens, table).map_err(|error| match foreign {
        Some((at, earlier)) if error.is_after(at) => earlier,
        _ => error,
    })
}

/// What the heads, the labels and the options declare.
fn declarations(drafts: &mut [Draft], given: &Given, indices: NameSet) -> Declared {
    let parameters = given.parameters.iter().copied().collect();
    let mut declared = Declared { parameters, variables: indices, ..Declared::default() };
    let mut definitions = Vec::new();
    for Draft { statement, sides } in drafts.iter_mut() {
        statement
            .head
            .into_iter()
            .chain(statement.clause.lead.subject)
            .for_each(|own| declared.add(own));
        declared.functions.extend(statement.label.first());
        declared.variables.extend(statement.head.and_then(|head| head.parameter));
        declared.variables.extend(statement.label.iter().skip(1));
        if let Some(head) = &mut statement.head {
            head.parameter = head.parameter.or(statement.clause.hidden_parameter);
            definitions.extend(head.parameter.is_none().then_some((head.name, &sides[1].0[..])));
        }
    }
    declared.variables.extend(given.variables.map(|[independent, _]| independent));
    declared.find_numbers(&definitions);
    declared
}

/// Writes out the functions of several arguments where they are applied, and takes their definitions away.
fn write_out_functions(statements: &mut [Statement], table: &Table) -> Result<()> {
    let applied = |statement: &Statement| {
        let tokens = statement.sides.iter().flat_map(|side| &side.tokens);
        let calls = tokens
            .filter_map(|own| if let Kind::Call(name) = own.kind { Some(name) } else { None });
        calls.collect::<Vec<_>>()
    };
    let applied: NameSet = statements.iter().flat_map(applied).collect();
    let mut polyadic = Polyadic::default();
    for statement in statements.iter_mut() {
        let Some((&name, parameters)) = statement.label.split_first() else { continue };
        let is_recursive =
            statement.sides.iter().any(|side| names_in(&side.tokens).any(|own| own == name));
        if is_recursive {
            statement.sides[0].tree = several_variables(table.name(name), statement.clause.at());
        }
        if applied.contains(&name) && !is_recursive && statement.sides.len() == 1 {
            let formula = statement.sides.remove(0).tree;
            polyadic.functions.insert(name, (parameters.to_vec(), formula));
        }
    }
    for side in statements.iter_mut().flat_map(|statement| &mut statement.sides) {
        let outcome = side.tree.as_mut().map_or(Ok(()), |tree| polyadic.write_out(tree, table));
        match outcome {
            Err(error) if error.is_limit() => return Err(error),
            Err(error) => side.tree = Err(error),
            Ok(()) => {}
        }
    }
    Ok(())
}
