//! Rewrites the idioms of other systems in terms of the few functions that the grammar has.

use super::centre::{CENTRE_ADVICE, Command, Expansion, Point};
use super::labels::Head;
use super::phrases::{REVERTING, starts_with, starts_with_any};
use crate::declarations::RINGS;
use crate::error::{Result, refuse};
use crate::lexicon::{ORDER, ROOT_OF_UNKNOWN, is_among};
use crate::limits::{MAX_NESTING, too_deep};
use crate::token::{
    Function, Gap, Kind, NameSet, Table, Token, comma_separated, group_length, has_relation,
    inside, is_group, kind_at, kinds, length_until, names_in, outside_brackets, top_level,
};
use crate::words::function_in;

/// What the commands in a formula say, apart from the formula itself.
#[derive(Default)]
pub(super) struct Commands {
    /// What its series commands ask for.
    pub expansions: Vec<Expansion>,
    /// The names in the arguments that were skipped, such as the `N` of `O(x^N)`.
    pub skipped_names: NameSet,
}

/// Rewrites the tokens of one clause. The `defined` names are the user's own functions.
pub(super) fn rewrite(
    tokens: &[Token],
    defined: &NameSet,
    table: &mut Table,
) -> Result<(Vec<Token>, Commands)> {
    let order = final_order_term(tokens, table);
    let (left, right) = tokens[..order.unwrap_or(tokens.len())]
        .split_at(Head::defined(tokens).and(Head::of(tokens)).map_or(0, |head| head.1 + 1));
    let (output, start) = (left.to_vec(), left.len());
    let mut rewriter =
        Rewriter { table, defined, output, start, depth: 0, commands: Commands::default() };
    rewriter.all(right)?;
    let Rewriter { mut output, commands, .. } = rewriter;
    output.extend(order.map(|start| Token { kind: Kind::Ellipsis, ..tokens[start] }));
    Ok((output, commands))
}

/// The index of the `O` in `... = 1 + x + O(x^2)`. That term is equivalent to an ellipsis.
fn final_order_term(tokens: &[Token], table: &Table) -> Option<usize> {
    use Kind::{Caret, Close, Name, Number, Open, Plus};
    const LENGTH: usize = 7;
    let (start, end) = tokens.split_at(tokens.len().checked_sub(LENGTH)?);
    let [Plus, Name(name), Open(_), Name(_), Caret, Number(_), Close(_)] = kinds::<LENGTH>(end)
    else {
        return None;
    };
    let is_order = table.name(name) == ORDER && has_relation(start);
    is_order.then_some(start.len() + 1)
}

struct Rewriter<'a> {
    table: &'a mut Table,
    defined: &'a NameSet,
    output: Vec<Token>,
    /// The index in the output at which the formula starts, after any `name =`.
    start: usize,
    depth: usize,
    commands: Commands,
}

impl Rewriter<'_> {
    fn all(&mut self, tokens: &[Token]) -> Result<()> {
        let mut index = 0;
        while index < tokens.len() {
            let rest = &tokens[index..];
            index += match self.idiom(rest, index == 0)? {
                Some(length) => length,
                None => {
                    self.output.push(rest[0]);
                    1
                }
            };
        }
        Ok(())
    }

    /// Writes `function(a, b)`, or just `(a, b)`, at the position of the token `at`.
    fn call(
        &mut self,
        at: Token,
        function: Option<Function>,
        arguments: &[&[Token]],
    ) -> Result<()> {
        if self.depth >= MAX_NESTING {
            return Err(too_deep().at(at.at));
        }
        let placed = |kind| Token { kind, gap: Gap::None, ..at };
        self.output.extend(function.map(|function| Token { kind: Kind::Function(function), ..at }));
        self.depth += 1;
        for (index, argument) in arguments.iter().enumerate() {
            self.output.push(placed(if index == 0 { Kind::Open(b'(') } else { Kind::Comma }));
            self.all(argument)?;
        }
        self.depth -= 1;
        self.output.push(placed(Kind::Close(b'(')));
        Ok(())
    }

    /// Records the text from the first of `tokens` up to `next` as skipped.
    fn skip(&mut self, tokens: &[Token], next: Token) {
        self.commands.skipped_names.extend(names_in(tokens));
        self.table.skipped.extend(tokens.first().map(|first| first.at as usize..next.at as usize));
    }

    /// Rewrites the idiom at the start, if there is one, and returns its number of tokens.
    fn idiom(&mut self, tokens: &[Token], is_first: bool) -> Result<Option<usize>> {
        let name = match tokens[0].kind {
            Kind::Method => return self.method(tokens),
            Kind::Name(name) if !self.defined.contains(&name) => self.table.name(name).to_owned(),
            _ => return Ok(None),
        };
        if let Some(length) = starts_with_any(tokens, &REVERTING, self.table) {
            return self.reversion_in_words(tokens, length, is_first).map(Some);
        }
        if starts_with(tokens, "series reversion", self.table).is_some() {
            return Ok(Some(1));
        }
        if let Some(length) = self.leibniz(tokens)? {
            return Ok(Some(length));
        }
        let Some(content) = inside(&tokens[1..]).filter(|_| name.len() > 1 || name == "D") else {
            return Ok(None);
        };
        let (at, close, after) =
            (tokens[0], tokens[content.len() + 2], &tokens[content.len() + 3..]);
        let is_all = is_first && after.is_empty();
        let is_reversion = function_in(self.table, &name) == Some(Function::Reversion);
        match (name.as_str(), &comma_separated(content)[..]) {
            ("Eq" | "Equal", [left, right]) if is_all => {
                self.all(left)?;
                self.output.push(Token { kind: Kind::DoubleEquals, ..content[left.len()] });
                self.all(right)?;
            }
            ("D", parts @ [_, _]) => self.call(at, Some(Function::Derivative), parts)?,
            ("cbrt", [radicand]) => {
                let degree = [Token { kind: self.table.add_number("3"), ..at }];
                self.call(at, Some(Function::Root), &[radicand, &degree])?;
            }
            // A third argument only says how Mathematica isolates the root.
            ("Root", [polynomial, number] | [polynomial, number, _])
                if self.table.words(polynomial).any(|word| word == ROOT_OF_UNKNOWN) =>
            {
                self.call(at, Some(Function::NumberedRoot), &[polynomial, number])?;
            }
            ("Series" | "series" | "taylor" | "powerseries", [series, rest @ ..]) => {
                let command = Command { name: &name, is_method: false };
                let is_whole = self.is_wrapping(after);
                self.check_not_truncated(&name, at, after)?;
                self.expansion(command, rest, is_whole, [at, close])?;
                self.call(at, None, &[series])?;
            }
            (
                "CoefficientList" | "CharacteristicPolynomial" | "charpoly" | "Vec",
                [first, rest @ ..],
            ) if is_all && rest.iter().all(|own| own.len() == 1) => {
                let first = if name == "Vec" { self.without_order(first) } else { first };
                self.skip(&content[first.len()..], close);
                self.call(at, None, &[first])?;
            }
            ("diag" | "DiagonalMatrix", [entries, _]) if is_list(entries) => {
                let cause = "the second argument of this function may choose another diagonal than the main one";
                return refuse(
                    at.at,
                    cause,
                    "give the rows of the matrix, as in `[[0, 1], [0, 0]]`",
                );
            }
            ("Matrix" | "matrix" | "Mat" | "ImmutableMatrix", parts) => self.matrix(at, parts)?,
            (_, [series, rest @ ..]) if is_reversion && rest.iter().all(|part| part.len() == 1) => {
                let series = self.without_order(series);
                self.skip(&content[series.len()..], close);
                self.call(at, Some(Function::Reversion), &[series])?;
            }
            _ => return Ok(None),
        }
        Ok(Some(content.len() + 3))
    }

    /// Rewrites "reversion of", whose operand extends to the end of the enclosing brackets or of
    /// the side of the equation.
    fn reversion_in_words(
        &mut self,
        tokens: &[Token],
        words: usize,
        is_first: bool,
    ) -> Result<usize> {
        let rest = &tokens[words..];
        let ends = |&index: &usize| {
            matches!(rest[index].kind, Kind::Close(_) | Kind::Comma)
                || rest[index].kind.is_relation()
        };
        let series = &rest[..length_until(rest, ends)];
        let is_sum = outside_brackets(series).any(|t| t.kind.is_sign());
        let opens = |last: &Token| matches!(last.kind, Kind::Open(_)) || last.kind.is_relation();
        if is_sum && !is_first && !self.output.last().is_some_and(opens) {
            let advice = "write either `reversion(x - x^2)` or `reversion(x) - x^2`";
            return refuse(tokens[0].at, "it is unclear how far this reversion extends", advice);
        }
        self.call(tokens[0], Some(Function::Reversion), &[series])?;
        Ok(words + series.len())
    }

    /// Whether the tokens start with `d^2/dx^2`, or with the inside of `\frac{d}{dx}` or `\frac{d^2}{dx^2}`.
    fn is_unread_derivative(&self, tokens: &[Token]) -> bool {
        let [Kind::Name(_), Kind::Caret | Kind::Close(b'{')] = kinds(tokens) else { return false };
        let is_differential = |index: usize| {
            let word = self.table.word(tokens, index).unwrap_or_default();
            let is_below = matches!(tokens[index - 1].kind, Kind::Slash | Kind::Open(b'{'));
            is_below && word.len() == 2 && word.starts_with('d')
        };
        let next_word = || (2..tokens.len()).find(|&index| tokens[index].kind.name().is_some());
        self.table.word(tokens, 0) == Some("d") && next_word().is_some_and(is_differential)
    }

    /// Rewrites `d/dx (...)` and `d/dx B(x)`. They are refused if a factor follows on the right.
    fn leibniz(&mut self, tokens: &[Token]) -> Result<Option<usize>> {
        if self.is_unread_derivative(tokens) {
            let advice = "write `f''(x)`, with one prime for each derivative";
            return refuse(tokens[0].at, "this notation for a derivative is not read", advice);
        }
        let differential = self.table.word(tokens, 2).and_then(|word| word.strip_prefix('d'));
        let variable = match (self.table.word(tokens, 0), kinds(&tokens[1..]), differential) {
            (Some("d"), [Kind::Slash], Some(letter)) if letter.len() == 1 => letter.to_owned(),
            _ => return Ok(None),
        };
        let start = 3 + usize::from(self.table.word(tokens, 3).is_some());
        let Some(length) = group_length(&tokens[start..]) else { return Ok(None) };
        let end = start + length;
        let goes_on = |kind: Kind| {
            kind.starts_operand() || matches!(kind, Kind::Times | Kind::Slash | Kind::Caret)
        };
        if kind_at(tokens, end).is_some_and(goes_on) {
            let advice = "write either `diff(f*g, x)` or `diff(f, x)*g`";
            return refuse(tokens[0].at, "it is unclear how far this derivative extends", advice);
        }
        let variable = [Token { kind: Kind::Name(self.table.intern(&variable)?), ..tokens[2] }];
        self.call(tokens[0], Some(Function::Derivative), &[&tokens[3..end], &variable])?;
        Ok(Some(end))
    }

    /// Whether a call, which the tokens `after` follow, is the whole formula apart from wrappers
    /// such as `Normal[...]`.
    fn is_wrapping(&self, after: &[Token]) -> bool {
        let is_wrapper = |token: &Token| match token.kind {
            Kind::Name(name) => {
                function_in(self.table, self.table.name(name)) == Some(Function::Identity)
            }
            other => matches!(other, Kind::Open(_)),
        };
        self.depth == 0
            && self.output[self.start..].iter().all(is_wrapper)
            && after.iter().all(|token| matches!(token.kind, Kind::Close(_)))
    }

    /// Refuses arithmetic on the truncated series that `taylor(...)` or `Normal[Series[...]]`
    /// returns.
    fn check_not_truncated(&self, command: &str, at: Token, after: &[Token]) -> Result<()> {
        let before = &self.output[self.start..];
        let wrapper = self.table.word(before, before.len().wrapping_sub(2));
        let is_call =
            |token: &Token| matches!(token.kind, Kind::Name(_) | Kind::Function(_) | Kind::Open(_));
        let is_alone = before.iter().all(is_call)
            && after.iter().all(|own| matches!(own.kind, Kind::Close(_)));
        let is_polynomial = command == "taylor"
            || wrapper.is_some_and(|own| function_in(self.table, own) == Some(Function::Identity));
        if is_alone || !is_polynomial {
            return Ok(());
        }
        let advice = "write that polynomial out, or give the function itself";
        refuse(at.at, "this formula uses a series that is cut off after some terms", advice)
    }

    /// Drops `.series(x, 0, 6)`, and records what it asks for.
    fn method(&mut self, tokens: &[Token]) -> Result<Option<usize>> {
        let name = self.table.word(tokens, 1).unwrap_or_default().to_owned();
        let Some(content) = tokens.get(2..).and_then(inside) else { return Ok(None) };
        let length = content.len() + 4;
        let object = &self.output[self.start..];
        let is_operand = match kinds(object) {
            [Kind::Name(_)] => object.len() == 1 || is_group(&object[1..]),
            _ => is_group(object),
        };
        let is_whole = is_operand && self.depth == 0 && length == tokens.len();
        let arguments = if content.is_empty() { Vec::new() } else { comma_separated(content) };
        let command = Command { name: &name, is_method: true };
        self.expansion(command, &arguments, is_whole, [tokens[0], tokens[length - 1]])?;
        Ok(Some(length))
    }

    /// Records what the series command between these two tokens asks for. The centre may differ
    /// from 0 only if `is_whole`, that is, if the command encloses the whole formula.
    fn expansion(
        &mut self,
        command: Command,
        arguments: &[&[Token]],
        is_whole: bool,
        [first, close]: [Token; 2],
    ) -> Result<()> {
        let expansion = Expansion::of_command(command, arguments, first.at, self.table)?;
        if matches!(expansion.centre, Point::Origin) {
            self.skip(&arguments.concat(), close);
        } else if is_whole {
            let names = arguments.iter().flat_map(|own| names_in(own));
            self.commands
                .skipped_names
                .extend(names.filter(|&name| Some(name) != expansion.variable));
        } else {
            return refuse(
                first.at,
                "this series is inside a formula, and is not about 0",
                CENTRE_ADVICE,
            );
        }
        self.commands.expansions.push(Expansion {
            is_command: is_whole,
            is_inner: !is_whole,
            ..expansion
        });
        Ok(())
    }

    /// The series without a final term `O(x^20)` or `x*O(x^n)`.
    fn without_order<'t>(&self, series: &'t [Token]) -> &'t [Token] {
        let plus = top_level(series).filter(|&index| series[index].kind == Kind::Plus).last();
        let is_order = |&plus: &usize| {
            let term = &series[plus + 1..];
            let is_sum = outside_brackets(term).any(|token| token.kind == Kind::Minus);
            !is_sum && top_level(term).any(|index| self.table.word(term, index) == Some(ORDER))
        };
        &series[..plus.filter(is_order).unwrap_or(series.len())]
    }

    /// Rewrites `Matrix(rows)`. A ring or the sizes may precede the rows, and each row may be a
    /// separate argument.
    fn matrix(&mut self, at: Token, mut parts: &[&[Token]]) -> Result<()> {
        if let [ring, next, ..] = parts
            && self.table.word(ring, 0).is_some()
        {
            let is_complex =
                |word: &str| word.len() == 1 || is_among(word, RINGS) || word.ends_with("Ring");
            if !self.table.words(ring).all(is_complex) {
                let advice =
                    "the entries are taken as complex numbers; remove the ring if they are";
                let cause = "this ring is not known to lie in the complex numbers";
                return refuse(ring[0].at, cause, advice);
            }
            self.skip(ring, *next.first().unwrap_or(&at));
            parts = &parts[1..];
        }
        let size = |part: &[Token]| match part {
            [Token { kind: Kind::Number(literal), .. }] => self.table.number(*literal).parse().ok(),
            _ => None,
        };
        let sizes: Vec<usize> = parts.iter().map_while(|part| size(part)).collect();
        let (Some(&rows), Some(&columns), [list]) =
            (sizes.first(), sizes.last(), &parts[sizes.len()..])
        else {
            return self.call(at, None, parts);
        };
        let entries = inside(list).map(comma_separated).unwrap_or_default();
        if rows == columns && entries.len() == rows {
            return self.call(at, None, &[list]);
        } else if rows != columns || rows.checked_mul(rows) != Some(entries.len()) || rows == 0 {
            let cause = "the sizes of this matrix do not match a square matrix with these entries";
            return refuse(at.at, cause, "give its rows, as in `Matrix([[1, z], [z, 2]])`");
        }
        for (index, row) in entries.chunks(rows).enumerate() {
            let kind = if index == 0 { Kind::Open(b'[') } else { Kind::Comma };
            self.output.push(Token { kind, ..at });
            self.call(at, None, row)?;
        }
        self.output.push(Token { kind: Kind::Close(b'['), ..at });
        Ok(())
    }
}

/// Whether the tokens are a list such as `[1]` or `{1}`, or a multiple of one.
fn is_list(tokens: &[Token]) -> bool {
    top_level(tokens).any(|index| {
        let before = kind_at(tokens, index.wrapping_sub(1));
        matches!(
            (before, tokens[index].kind),
            (None | Some(Kind::Times | Kind::Minus), Kind::Open(b'[' | b'{'))
        )
    })
}
