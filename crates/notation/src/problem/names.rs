//! Decides what each name is, from the whole input, and then whether a bracket after it is an argument or a factor.
//!
//! A name that is a function anywhere is a function everywhere. A bracket that could be either is
//! refused.

use crate::error::{Result, refuse};
use crate::lexicon::{is_small_parameter, is_usual_dependent, is_usual_variable};
use crate::token::{
    Function, Gap, Kind, Name, NameSet, Table, Token, comma_separated, group_contents,
    group_length, inside, is_group, kind_at, kinds, names_in, split_outside, top_level,
};
use std::collections::BTreeMap;

/// What the heads of the statements and the options declare about the names.
#[derive(Default)]
pub(super) struct Declared {
    /// The names that are declared with an argument, as in `c(x) = ...` or "A(x) satisfies".
    pub functions: NameSet,
    /// The functions whose definitions do not mention themselves.
    pub explicit: NameSet,
    /// The names that are defined with no argument.
    pub plain: NameSet,
    /// The names in `plain` whose value is a number.
    pub numbers: NameSet,
    /// The names whose value is given in the options.
    pub parameters: NameSet,
    /// The independent variable, the arguments of declarations and the indices, which are never functions.
    pub variables: NameSet,
}

/// A name, with the exponent and the bracket that follow it: `A^2(x)`.
struct Use<'t> {
    name: Name,
    /// The tokens of the exponent, starting with the `^`. It is empty if there is no exponent.
    exponent: &'t [Token],
    /// The contents of the bracket.
    argument: Option<&'t [Token]>,
    /// Whether a `^` follows the bracket.
    is_raised_after: bool,
    /// Whether a space stands before the bracket.
    is_spaced: bool,
    /// Whether the name and its bracket are a whole side of an equation.
    is_side: bool,
}

impl<'t> Use<'t> {
    /// The use of the name at `index`, unless the name is an exponent.
    fn at(tokens: &'t [Token], index: usize) -> Option<Self> {
        let Kind::Name(name) = tokens[index].kind else { return None };
        if kind_at(tokens, index.wrapping_sub(1)) == Some(Kind::Caret) {
            return None;
        }
        let after = &tokens[index + 1..];
        let (exponent, rest) = after.split_at(exponent_length(after));
        let open = rest.first().filter(|open| matches!(open.kind, Kind::Open(b'(' | b'[')));
        let argument = open.and_then(|_| inside(rest));
        let is_side = index == 0 && exponent.is_empty() && is_group(rest);
        let is_spaced = open.is_some_and(|open| open.gap != Gap::None);
        let is_raised_after =
            argument.is_some_and(|own| kind_at(rest, own.len() + 2) == Some(Kind::Caret));
        Some(Self { name, exponent, argument, is_raised_after, is_spaced, is_side })
    }
}

/// The length of `^2`, `^-k` or `^(3/2)` at the start.
fn exponent_length(tokens: &[Token]) -> usize {
    let start = match kinds(tokens) {
        [Kind::Caret, Kind::Minus] => 2,
        [Kind::Caret, _] => 1,
        _ => return 0,
    };
    match kind_at(tokens, start) {
        Some(Kind::Number(_) | Kind::Name(_)) => start + 1,
        _ => group_length(&tokens[start..]).map_or(0, |length| start + length),
    }
}

/// The kinds of contents of a bracket after a name.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    /// One other variable: `(x)`.
    Variable,
    /// Several arguments: `(x, y)`.
    List,
    /// One term in other variables, which as a factor would need no bracket: `(2*x)`, `(x/(1 - x))`.
    Term,
    /// A sum in other variables, with no constant term: `(x - x^2)`.
    Series,
    /// A sum in which the name itself stands as a factor: `G(G - 1)`.
    Own,
    /// Anything else, such as `(1 - x)` or a number.
    Other,
}

/// The classification of the names, from the whole input.
pub(super) struct Names<'a> {
    table: &'a Table,
    declared: Declared,
    functions: NameSet,
    /// The names that occur with no bracket after them, other than as a head.
    bare: NameSet,
    /// The names that are raised to a power.
    raised: NameSet,
    /// The names that are applied to a variable, other than as a head.
    applied: NameSet,
    /// Whether the text has a product without `*`. The next field says whether it has a product
    /// with `*`.
    omits_times: bool,
    writes_times: bool,
}

impl<'a> Names<'a> {
    /// Classifies the names from the sides of all the statements, excluding their heads.
    pub fn new(declared: Declared, sides: &[&[Token]], table: &'a Table) -> Self {
        let uses =
            || sides.iter().flat_map(|side| (0..side.len()).filter_map(|at| Use::at(side, at)));
        let named = |test: &dyn Fn(&Use) -> bool| uses().filter(test).map(|own| own.name).collect();
        let mut names = Self {
            table,
            functions: declared.functions.clone(),
            declared,
            bare: named(&|own| own.argument.is_none()),
            raised: named(&|own| !own.exponent.is_empty()),
            applied: NameSet::new(),
            omits_times: sides.iter().any(|side| omits_times(side, table)),
            writes_times: sides.iter().copied().flatten().any(|token| token.kind == Kind::Times),
        };
        let mut counts = BTreeMap::<Name, usize>::new();
        for own in uses().filter(|own| names.content(own) == Some(Content::Variable)) {
            *counts.entry(own.name).or_default() += 1;
        }
        names.applied = counts.keys().copied().collect();
        let shown = uses().filter(|own| names.shows_function(own, counts.get(&own.name).copied()));
        names.functions = shown.map(|own| own.name).chain(names.functions.clone()).collect();
        names
    }

    fn is_number(&self, name: Name) -> bool {
        self.declared.numbers.contains(&name) || self.declared.parameters.contains(&name)
    }

    /// Whether a name is a variable by convention, without being declared so.
    fn is_usual(&self, name: Name) -> bool {
        let text = self.table.name(name);
        is_usual_variable(text) || is_small_parameter(text)
    }

    fn content(&self, own: &Use) -> Option<Content> {
        let argument = own.argument?;
        let varies = |name: Name| !self.is_number(name);
        let terms = split_outside(argument, Kind::is_sign);
        let terms: Vec<&[Token]> = terms.into_iter().filter(|term| !term.is_empty()).collect();
        let is_own_factor = |index: usize| {
            argument[index].kind == Kind::Name(own.name)
                && Use::at(argument, index).is_some_and(|inner| inner.argument.is_none())
        };
        Some(match argument {
            _ if comma_separated(argument).len() > 1 => Content::List,
            [only] if only.kind.name().is_some_and(|name| name != own.name && varies(name)) => {
                Content::Variable
            }
            _ if terms.len() > 1 && (0..argument.len()).any(is_own_factor) => Content::Own,
            _ if !terms.iter().all(|term| names_in(term).any(varies)) => Content::Other,
            _ if names_in(argument).all(|name| name == own.name) => Content::Other,
            _ if terms.len() == 1 => Content::Term,
            _ => Content::Series,
        })
    }

    /// Whether this use shows that its name is a function. `count` is the number of times that the
    /// name is applied to a variable.
    fn shows_function(&self, own: &Use, count: Option<usize>) -> bool {
        let Some(content) = self.content(own) else { return false };
        let (name, text) = (own.name, self.table.name(own.name));
        let is_never_bare = !self.bare.contains(&name) && !self.declared.plain.contains(&name);
        if self.is_number(name) || self.declared.variables.contains(&name) {
            return false;
        } else if content == Content::List {
            return true;
        } else if !self.is_usual(name) {
            let is_composed = matches!(content, Content::Term | Content::Series) && !own.is_spaced;
            return content == Content::Variable || is_composed && is_never_bare;
        }
        match content {
            Content::Variable if own.is_side || text.starts_with(char::is_uppercase) => true,
            Content::Variable if is_usual_dependent(text) => {
                is_never_bare && own.exponent.is_empty()
            }
            Content::Variable => is_never_bare && (count > Some(1) || own.is_raised_after),
            // `y(x - x^2) = x` defines an inverse function.
            Content::Term | Content::Series => {
                own.is_side && is_never_bare && is_usual_dependent(text)
            }
            _ => false,
        }
    }

    /// Marks each application in one side, and writes `A^2(x)` as `A(x)^2`.
    pub fn mark(&self, tokens: &mut [Token]) -> Result<()> {
        (0..tokens.len()).try_for_each(|index| self.check_applied_expression(&tokens[index..]))?;
        for index in 0..tokens.len() {
            if let [Kind::Name(name), Kind::Prime] = kinds(&tokens[index..]) {
                self.check_power_of_derivative(name, &tokens[index + 1..])?;
                tokens[index].kind = Kind::Call(name);
            }
            self.check_unit(&tokens[index..])?;
            let Some(own) = Use::at(tokens, index) else { continue };
            let (Some(argument), Some(content)) = (own.argument, self.content(&own)) else {
                continue;
            };
            match self.is_application(&own, content) {
                Some(true) => self.check_exponent(&own)?,
                Some(false) => continue,
                None => return self.ambiguous(&own, content, tokens[index].at),
            }
            let (name, raised, length) = (own.name, own.exponent.len(), argument.len() + 2);
            tokens[index].kind = Kind::Call(name);
            tokens[index + 1..index + 1 + raised + length].rotate_left(raised);
        }
        Ok(())
    }

    /// Whether the bracket is an argument (`true`) or a factor (`false`), or `None` if it may be
    /// either.
    fn is_application(&self, own: &Use, content: Content) -> Option<bool> {
        let name = own.name;
        if self.may_be_composed(own, content) {
            None
        } else if self.functions.contains(&name) {
            self.is_applied_function(name, content)
        } else if content == Content::Own || own.is_spaced && content != Content::Variable {
            Some(false)
        } else if self.is_number(name) {
            self.is_number_a_factor(own, content).then_some(false)
        } else if self.declared.variables.contains(&name) || self.is_usual(name) {
            self.is_variable_a_factor(own, content).then_some(false)
        } else {
            let is_known = self.declared.plain.contains(&name);
            let is_factor = self.bare.contains(&name) || is_known && self.omits_times;
            let is_after_power = !own.exponent.is_empty() && is_factor;
            (content == Content::Other && is_factor || is_after_power).then_some(false)
        }
    }

    /// Whether a function that is written without an argument appears to be given one, as in `B(B)`,
    /// or in `C^2(2x)` where `C = ...`. A single factor would need no brackets there.
    fn may_be_composed(&self, own: &Use, content: Content) -> bool {
        let (name, argument) = (own.name, own.argument.unwrap_or_default());
        if self.is_number(name) || self.is_usual(name) || self.declared.variables.contains(&name) {
            return false;
        }
        let is_helper = self.declared.plain.contains(&name) && !self.functions.contains(&name);
        let is_raised_helper = is_helper && !own.exponent.is_empty();
        match content {
            Content::Other => {
                argument.first().is_some_and(|first| first.kind == Kind::Name(name))
                    && split_outside(argument, Kind::is_sign).len() == 1
            }
            Content::Term => is_raised_helper,
            Content::Series => is_raised_helper && !own.is_spaced && !self.bare.contains(&name),
            _ => false,
        }
    }

    /// Decides about a bracket after a function. A function may also be written without an
    /// argument, as in "G(z) satisfies G = 1 + zG(G - 1)", and a bracket after it may then be a
    /// factor.
    fn is_applied_function(&self, name: Name, content: Content) -> Option<bool> {
        match content {
            Content::Own => (!self.declared.explicit.contains(&name)).then_some(false),
            Content::Other if self.bare.contains(&name) || self.is_declared_both_ways(name) => {
                (self.omits_times && !self.applied.contains(&name)).then_some(false)
            }
            _ => Some(true),
        }
    }

    fn is_declared_both_ways(&self, name: Name) -> bool {
        self.declared.functions.contains(&name) && self.declared.plain.contains(&name)
    }

    /// Whether a bracket after the name of a number is certainly a factor. With `E = 1`, `E(x)` may
    /// be a constant function.
    fn is_number_a_factor(&self, own: &Use, content: Content) -> bool {
        let is_small_parameter = self.declared.parameters.contains(&own.name)
            && self.table.name(own.name).starts_with(char::is_lowercase);
        match content {
            Content::Variable => is_small_parameter && self.functions.is_empty(),
            Content::Term => self.functions.is_empty() || !own.exponent.is_empty(),
            other => other != Content::List,
        }
    }

    /// Whether a bracket after a variable is certainly a factor. `w(z^2)` may be a composition, and
    /// so may `w(z + z^2)` unless the text omits `*` elsewhere.
    fn is_variable_a_factor(&self, own: &Use, content: Content) -> bool {
        let is_dependent =
            self.table.is_usual_dependent(own.name) && !self.declared.variables.contains(&own.name);
        let is_printed = self.omits_times || self.raised.contains(&own.name) && !self.writes_times;
        match content {
            Content::Variable | Content::List => false,
            Content::Term if is_dependent => !own.exponent.is_empty() && is_printed,
            Content::Series if is_dependent => is_printed || !own.exponent.is_empty(),
            _ => true,
        }
    }

    fn ambiguous(&self, own: &Use, content: Content, at: u32) -> Result<()> {
        let name = self.table.name(own.name);
        if let Some(variable) = own.argument.and_then(|argument| self.table.word(argument, 0))
            && content == Content::Variable
        {
            let advice = format!(
                "write `{name}*{variable}` for a product, or `{name}` alone for the function"
            );
            return refuse(at, format!("`{name}({variable})` is ambiguous here"), advice);
        }
        let is_helper =
            self.declared.plain.contains(&own.name) && !self.applied.contains(&own.name);
        let cause = format!("`{name}(...)` is ambiguous: a product, or a composition");
        let composition = match is_helper {
            true => &format!(
                "for a composition define `{name}(x) = ...`, but a function that is composed in \
            its own equation is not algebraic"
            ),
            false => "an equation with a composition of its unknown is not algebraic",
        };
        refuse(at, cause, format!("for a product write `{name}*(...)`; {composition}"))
    }

    /// Refuses the exponents that may mean an inverse function or a derivative, and a power of `A^2(x)`.
    fn check_exponent(&self, own: &Use) -> Result<()> {
        let Some((caret, exponent)) = own.exponent.split_first() else { return Ok(()) };
        let name = self.table.name(own.name);
        let braced = inside(exponent).filter(|_| exponent[0].kind == Kind::Open(b'{'));
        let exponent = braced.unwrap_or(exponent);
        let bracketed = group_contents(exponent);
        // The lexer adds the brackets around a superscript such as `²`, and gives them the position
        // of the `^`.
        let is_derivative =
            bracketed.is_some_and(|content| content.len() == 1) && exponent[0].at != caret.at;
        let is_inverse = matches!(bracketed.unwrap_or(exponent), [minus, one]
            if minus.kind == Kind::Minus && self.table.is_number(one.kind, "1"));
        let (other, advice) = if is_inverse {
            (
                "an inverse function or a reciprocal",
                format!("write `reversion({name}(x))` or `1/{name}(x)`"),
            )
        } else if is_derivative {
            (
                "a power, a derivative or an iterate",
                format!("write `{name}(x)^2`, `{name}''(x)` or `{name}({name}(x))`"),
            )
        } else if own.is_raised_after {
            ("applied before or after the next power", format!("write `({name}(x)^2)^3`"))
        } else {
            return Ok(());
        };
        refuse(caret.at, format!("this power of `{name}` is ambiguous: it may be {other}"), advice)
    }

    /// Refuses `f'^2(x)`. The tokens start with the primes.
    fn check_power_of_derivative(&self, name: Name, tokens: &[Token]) -> Result<()> {
        let rest = &tokens[tokens.iter().take_while(|token| token.kind == Kind::Prime).count()..];
        let (length @ 1.., name) = (exponent_length(rest), self.table.name(name)) else {
            return Ok(());
        };
        let [Kind::Open(b'(' | b'[')] = kinds(&rest[length..]) else { return Ok(()) };
        let cause =
            "the bracket after this power of a derivative is ambiguous: an argument, or a factor";
        refuse(rest[0].at, cause, format!("write `{name}'(x)^2`, or put `*` before a factor"))
    }

    /// Refuses `I(x)` and `I(2*x)`, where `I` is the imaginary unit.
    fn check_unit(&self, tokens: &[Token]) -> Result<()> {
        let [Kind::Unit, Kind::Open(b'(' | b'[')] = kinds(tokens) else { return Ok(()) };
        let argument = inside(&tokens[1..]).unwrap_or_default();
        if !self.is_monomial(argument) || argument.len() > 1 && tokens[1].gap != Gap::None {
            return Ok(());
        }
        let cause = "this is ambiguous: a function, or the imaginary unit times a variable";
        refuse(tokens[0].at, cause, "define the function, or write `I*x`")
    }

    /// Whether the tokens are one term that is not a number. As a factor, such a term would need no brackets.
    fn is_monomial(&self, tokens: &[Token]) -> bool {
        names_in(tokens).any(|name| !self.is_number(name))
            && !top_level(tokens).any(|index| index > 0 && tokens[index].kind.is_sign())
    }

    /// The names in the tokens that are defined or applied somewhere, but have no argument here.
    fn unapplied<'t>(&'t self, tokens: &'t [Token]) -> impl Iterator<Item = Name> + 't {
        (0..tokens.len()).filter_map(move |index| {
            let Use { name, argument, .. } = Use::at(tokens, index)?;
            let next = tokens[index + 1..].iter().find(|token| token.kind != Kind::Prime);
            let is_applied = argument.is_some()
                || next.is_some_and(|next| matches!(next.kind, Kind::Open(b'(' | b'[')));
            let is_defined = self.functions.contains(&name) || self.declared.plain.contains(&name);
            (is_defined && !is_applied && !self.is_number(name)).then_some(name)
        })
    }

    /// Refuses `(f + g)(x)` and `reversion(p)(2*x)` at the start, where an expression that denotes a function may
    /// be applied to the bracket after it, or multiplied by it.
    fn check_applied_expression(&self, tokens: &[Token]) -> Result<()> {
        let is_operator = matches!(
            kinds(tokens),
            [Kind::Function(Function::Reversion | Function::Derivative | Function::RootOf)]
        );
        let groups = if tokens[0].kind == Kind::Frac { 2 } else { 1 };
        let start = usize::from(is_operator || groups == 2);
        let end = (0..groups).try_fold(start, |end, _| Some(end + group_length(&tokens[end..])?));
        let Some((expression, after)) = end.map(|end| tokens.split_at(end)) else { return Ok(()) };
        let rest = &after[exponent_length(after)..];
        let [Kind::Open(b'(' | b'[')] = kinds(rest) else { return Ok(()) };
        let argument = inside(rest).unwrap_or_default();
        // In `(G - 1)(G + 1)` and in an equation for `G` with `(1 + G)(1 - z)`, the sum is a factor.
        let is_monomial = self.is_monomial(argument);
        let is_argument = is_monomial || self.unapplied(argument).next().is_none();
        let is_applied =
            |name| is_argument && (is_monomial || self.declared.explicit.contains(&name));
        if !is_operator && !self.unapplied(expression).any(is_applied) {
            return Ok(());
        }
        let cause =
            "this bracket is ambiguous: a factor, or the argument of the expression before it";
        refuse(
            rest[0].at,
            cause,
            "put `*` before a factor; give each function its own argument, as in `f(x) + g(x)`",
        )
    }
}

/// Whether two factors stand side by side, as in `2z`, `zG` or `z(1 - z)`.
fn omits_times(tokens: &[Token], table: &Table) -> bool {
    let is_juxtaposed = |index: usize| match kinds(&tokens[index - 1..]) {
        [Kind::Name(name), Kind::Open(_)] => matches!(table.name(name), "x" | "z" | "t"),
        [Kind::Close(b'{'), Kind::Open(_)] => false,
        [_, Kind::Open(_)] if kind_at(tokens, index.wrapping_sub(2)) == Some(Kind::Caret) => false,
        [last, next] => last.ends_operand() && last != Kind::Prime && next.starts_operand(),
    };
    (1..tokens.len()).any(is_juxtaposed)
}
