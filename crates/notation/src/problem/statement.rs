//! A statement of a problem: a formula, a definition or an equation, with a tree for each side.

use super::clauses::{Clause, Joint, NOWHERE};
use super::idioms::Commands;
use super::labels::Head;
use crate::chars::is_greek_name;
use crate::error::Result;
use crate::lexicon::{is_among, is_english, is_index, is_letter_name, is_other_constant};
use crate::token::{Kind, Name, Table, Token, kind_at, kinds};
use crate::tree::Node;

/// One side of an equation, or a formula without an equals sign.
pub(super) struct Side {
    /// The tokens, with their words resolved if that was possible.
    pub tokens: Vec<Token>,
    /// The syntax tree, or the error from parsing.
    pub tree: Result<Node>,
}

/// A clause with its sides parsed. A clause that could not be parsed may still be a remark.
#[derive(Default)]
pub(super) struct Statement {
    pub clause: Clause,
    /// The first side, if it is a name that the statement defines.
    pub head: Option<Head>,
    /// All the sides. A clause that has only words has none.
    pub sides: Vec<Side>,
    /// The name and the arguments of a label such as `f(z, w) =`. The label is not one of the
    /// sides.
    pub label: Vec<Name>,
    /// Whether the first equals sign is `:=` or a colon.
    pub is_assignment: bool,
    /// Whether the statement has no head and is itself the function that is asked for, rather than
    /// an expression that is set to zero.
    pub is_formula: bool,
    /// What its series commands ask for, and which arguments they skip.
    pub commands: Commands,
}

impl Statement {
    pub fn at(&self) -> u32 {
        self.clause.at()
    }

    /// Whether it comes from the options or from a well-known name, and not from the text.
    pub fn is_implied(&self) -> bool {
        self.at() == NOWHERE
    }

    /// The name that it defines.
    pub fn name(&self) -> Option<Name> {
        Some(self.head?.name)
    }

    /// The `x` of its head `A(x)`.
    pub fn parameter(&self) -> Option<Name> {
        self.head?.parameter
    }

    /// Its first side, if that is just a name.
    pub fn left_name(&self) -> Option<Name> {
        self.sides.first()?.tree.as_ref().ok()?.as_name()
    }

    /// The tokens of all its sides.
    pub fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.sides.iter().flat_map(|side| &side.tokens)
    }

    /// Whether a side could not be parsed and has an English word.
    pub fn has_words(&self, table: &Table) -> bool {
        self.sides.iter().any(|side| side.has_words(table))
    }

    /// The sides after its head.
    pub fn body(&self) -> &[Side] {
        &self.sides[usize::from(self.head.is_some())..]
    }

    /// The sides that form the formula, definition or equation. Any later sides are further claims.
    pub fn first_sides(&self) -> &[Side] {
        &self.sides[usize::from(self.head.is_some())..self.first_length()]
    }

    /// The index of the first side that is a further claim.
    pub fn first_length(&self) -> usize {
        self.sides.len().min(if self.is_formula { 1 } else { 2 })
    }

    /// The value at 0 that the statement gives, if it is like `A(0) = 1` or `1 = A'(0)`.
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

    /// The trees of those of the first sides that could be parsed.
    pub fn trees(&self) -> impl Iterator<Item = &Node> {
        self.first_sides().iter().filter_map(|side| side.tree.as_ref().ok())
    }

    /// Returns the error from parsing the first sides, if there was one.
    pub fn fault(&self) -> Result<()> {
        let error = self.first_sides().iter().find_map(|side| side.tree.as_ref().err());
        error.cloned().map_or(Ok(()), Err)
    }

    pub fn is_readable(&self) -> bool {
        !self.sides.is_empty() && self.first_sides().iter().all(|side| side.tree.is_ok())
    }

    /// Whether "let", "with" or the like introduces it as an auxiliary definition.
    pub fn is_auxiliary(&self) -> bool {
        self.clause.lead.introduces || self.clause.whole.joint == Joint::Where
    }

    /// Whether it follows "then", or starts with "G.f." or the like and does not follow "where".
    pub fn is_conclusion(&self) -> bool {
        let Clause { lead, whole, .. } = &self.clause;
        lead.concludes || lead.announces && whole.joint != Joint::Where
    }

    /// Whether words or a series command say that its series is the one wanted.
    pub fn is_announced(&self) -> bool {
        self.clause.lead.announces || self.commands.expansions.iter().any(|own| own.is_command)
    }
}

/// The value of a function, or of a derivative of it, at 0.
pub(super) struct InitialValue {
    pub function: Name,
    pub order: u32,
    /// The index of the side that gives the value.
    pub side: usize,
}

impl Side {
    pub fn ends_with_ellipsis(&self) -> bool {
        self.tokens.last().is_some_and(|last| last.kind == Kind::Ellipsis)
    }

    /// Whether the side could not be parsed and has an English word that is not applied like a
    /// function.
    pub fn has_words(&self, table: &Table) -> bool {
        let is_word = |index: usize| {
            table.word(&self.tokens, index).is_some_and(|word| {
                let is_applied = matches!(kind_at(&self.tokens, index + 1), Some(Kind::Open(_)));
                let is_symbol =
                    is_greek_name(word) || is_other_constant(word) || word == "Integral";
                is_among(word, "mod modulo") || is_english(word) && !is_applied && !is_symbol
            })
        };
        let has_modulus_sign = |token: &Token| {
            ["\\pmod", "\\bmod", "\\mod", "%", "±"]
                .iter()
                .any(|sign| table.is_deferred(token.kind, sign))
        };
        self.tree.is_err()
            && ((0..self.tokens.len()).any(is_word) || self.tokens.iter().any(has_modulus_sign))
    }

    /// The free names. If the side could not be parsed, these are its single letters other than
    /// indices.
    pub fn symbols(&self, table: &Table) -> impl Iterator<Item = Name> {
        let is_symbol = move |&name: &Name| {
            let text = table.name(name);
            self.tree.is_ok() || !is_index(text) && is_letter_name(text)
        };
        self.names().into_iter().map(|own| own.0).filter(is_symbol)
    }

    /// The free names with their byte offsets, or all the names if the side could not be parsed.
    pub fn names(&self) -> Vec<(Name, u32)> {
        match &self.tree {
            Ok(tree) => tree.free_names(),
            Err(_) => {
                self.tokens.iter().filter_map(|own| Some((own.kind.name()?, own.at))).collect()
            }
        }
    }
}
