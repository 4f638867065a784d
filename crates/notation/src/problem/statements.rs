//! Converts clauses to statements: resolves their words, classifies their names, and parses each
//! side once.

use super::clauses::{Clause, NOWHERE};
use super::idioms::{self, Commands};
use super::known;
use super::labels::{Head, label_length, left_side};
use super::multivariate::write_out_functions;
use super::names::{Declared, Names};
use super::statement::{Side, Statement};
use crate::brackets::check_brackets;
use crate::chars::is_greek_name;
use crate::error::{ParseError, Result, refuse};
use crate::lexicon::{ROOT_OF_UNKNOWN, is_index, is_transcendental, is_unit};
use crate::roles::{Given, dependency_order};
use crate::syntax;
use crate::token::{
    Kind, Name, NameSet, Table, Token, inside, kind_at, kinds, names_in, relations, split_outside,
};
use crate::words::{Vocabulary, function_in};
use std::collections::BTreeMap;

/// A statement whose sides are not yet parsed. Each side has its tokens, and any error that was
/// found so far.
struct Unparsed {
    statement: Statement,
    sides: Vec<(Vec<Token>, Result<()>)>,
}

/// Parses the clauses. The last clauses must be those that define the `given` parameters.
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

        let label = clause.tokens.first().and_then(|first| first.kind.name()).filter(|&name| {
            length > 0
                && uses.count(name) > 1
                && kind_at(&clause.tokens, length).is_some_and(Kind::is_relation)
        });
        clause
            .defined_name()
            .or(label)
            .filter(|&name| function_in(table, table.name(name)).is_none())
    });
    let defined: NameSet = defined.collect();
    let mut drafts: Vec<Unparsed> =
        clauses.into_iter().map(|clause| Unparsed::new(clause, &defined, &uses, table)).collect();
    take_labels(&mut drafts);
    let indices = resolve_names(&mut drafts, given, &uses, table)?;
    let declared = declarations(&mut drafts, given, indices);
    let bodies: Vec<&[Token]> = drafts.iter().flat_map(Unparsed::readable_body).collect();
    let names = Names::new(declared, &bodies, table);
    let mut statements: Vec<Statement> =
        drafts.into_iter().map(|own| own.parse(&names, table)).collect();
    write_out_functions(&mut statements, table)?;
    Ok(statements)
}

/// How often each name occurs in the formulas, and in how many formulas it occurs.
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

/// The definitions of the functions that are used by a well-known name, as in `Catalan(x)`. Applied
/// to an index such as `n`, the name means a term instead.
fn well_known_functions(clauses: &[Clause], table: &mut Table) -> Result<Vec<Clause>> {
    let defined: NameSet = clauses.iter().filter_map(Clause::defined_name).collect();
    let mut applied = BTreeMap::new();
    for tokens in clauses.iter().filter(|clause| !clause.is_prose).map(|clause| &clause.tokens) {
        for (index, token) in tokens.iter().enumerate() {
            let Some(name) = token.kind.name().filter(|name| !defined.contains(name)) else {
                continue;
            };
            let text = table.name(name);
            let is_series =
                |own: &[Token]| names_in(own).next().is_some() && !table.words(own).any(is_index);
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

impl Unparsed {
    fn new(mut clause: Clause, defined: &NameSet, uses: &Uses, table: &mut Table) -> Self {
        let tokens = if clause.is_prose { Vec::new() } else { std::mem::take(&mut clause.tokens) };
        let (mut tokens, commands, fault) = match idioms::rewrite(&tokens, defined, table) {
            Ok((tokens, commands)) => (tokens, commands, Ok(())),
            Err(error) => (tokens, Commands::default(), Err(error)),
        };
        if names_equation(&tokens, uses) {
            tokens.drain(..2);
        }

        let sides = split_outside(&tokens, Kind::is_relation);
        let sides = sides.into_iter().filter(|_| !tokens.is_empty());
        let statement = Statement {
            head: Head::defined(&tokens),
            clause,

            is_assignment: relations(&tokens).next() == Some(Kind::Define),
            commands,
            ..Statement::default()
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
                .and_then(|()| first_deferred(&tokens, table).map_or(Ok(()), |own| Err(own.1)))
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

    let is_label = match (first, relations(tokens).nth(1)) {
        (Kind::Define, Some(_)) | (Kind::Equals, Some(Kind::DoubleEquals)) => true,
        (Kind::Equals, Some(_)) => label_length(&tokens[2..]).is_some(),
        _ => false,
    };
    is_label && uses.count(name) == 1
}

/// Removes a label `f(z, w)` from the first statement that equates it to a formula. In any other
/// statement, it is an application of `f`.
fn take_labels(drafts: &mut Vec<Unparsed>) {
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
    // Given `f(z, w) = w^2 - z = 0`, the statement `f(z, w) = 0` is redundant.
    let is_equated = |label: &Vec<Name>| {
        drafts.iter().any(|own| own.statement.label == *label && own.sides.len() > 1)
    };
    labels.retain(is_equated);
    drafts.retain(|draft| {
        !draft.label_in(0).is_some_and(|label| labels.contains(&label))
            || !draft.statement.label.is_empty()
    });
}

/// Replaces every word by its reading, and returns the indices of sums and products.
fn resolve_names(
    drafts: &mut [Unparsed],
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

            let is_reused =
                head.parameter.is_some() && uses.count(head.name) > 1 || uses.is_shared(head.name);
            is_letter || is_reused && !is_built_in(*head, table)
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
        // If the options give a value for `a`, then `a = w^2 - z` is an equation.
        statement.head.take_if(|head| {
            given.parameters.contains(&head.name)
                && statement.clause.at() != NOWHERE
                && names_in(&draft.sides[1].0).any(|name| {
                    table.is_usual_dependent(name)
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

            let is_product = vocabulary.is_product(text, table) && !statement.is_assignment;
            if is_built_in(head, table) || is_product {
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

/// Whether a head such as `sqrt(x)` or `exp(x)` applies a standard function.
fn is_built_in(head: Head, table: &Table) -> bool {
    let text = table.name(head.name);
    head.parameter.is_some() && (function_in(table, text).is_some() || is_transcendental(text))
}

/// The position and the error of the first token that is allowed only in a remark.
fn first_deferred(tokens: &[Token], table: &Table) -> Option<(u32, ParseError)> {
    tokens.iter().find_map(|token| Some((token.at, table.refusal(token.kind)?.clone())))
}

fn resolve(tokens: &mut Vec<Token>, vocabulary: &mut Vocabulary, table: &mut Table) -> Result<()> {
    let deferred = first_deferred(tokens, table);
    // Of two errors, the earlier one in the text is the more informative.
    vocabulary.resolve(tokens, table).map_err(|error| match deferred {
        Some((at, earlier)) if error.is_after(at) => earlier,
        _ => error,
    })
}

/// Collects what the heads, the labels and the options declare.
fn declarations(drafts: &mut [Unparsed], given: &Given, indices: NameSet) -> Declared {
    let parameters = given.parameters.iter().copied().collect();
    let mut declared = Declared { parameters, variables: indices, ..Declared::default() };
    let mut definitions = Vec::new();
    for Unparsed { statement, sides } in drafts.iter_mut() {
        for head in statement.head.into_iter().chain(statement.clause.lead.subject) {
            let names = if head.parameter.is_some() {
                &mut declared.functions
            } else {
                &mut declared.plain
            };
            names.insert(head.name);
        }
        declared.functions.extend(statement.label.first());
        declared.variables.extend(statement.parameter());
        declared.variables.extend(statement.label.iter().skip(1));
        if let Some(head) = &mut statement.head {
            let is_recursive = names_in(&sides[1].0).any(|name| name == head.name);
            declared.explicit.extend(head.parameter.filter(|_| !is_recursive).map(|_| head.name));
            head.parameter = head.parameter.or(statement.clause.hidden_parameter);
            definitions.extend(
                head.parameter.is_none().then(|| (head.name, names_in(&sides[1].0).collect())),
            );
        }
    }
    declared.variables.extend(given.variables.map(|[independent, _]| independent));
    definitions.retain(|(name, _)| !declared.functions.contains(name));
    let numbers = dependency_order(definitions, |name| given.parameters.contains(&name));
    declared.numbers = numbers.into_iter().collect();
    declared
}
