//! The parser's checks for spellings that have two plausible readings, such as `1/2z` and `x^1/2`.

use crate::error::{Result, refuse};
use crate::syntax::Parser;
use crate::token::{
    Function, Gap, Kind, Token, inside, kind_at, kinds, outside_brackets, top_level,
};
use crate::tree::{Form, Node};

impl Parser<'_> {
    /// Refuses a doubled sign that may be a single one. A minus sign may be repeated after a line
    /// break, and `+-` may stand for `±`. The latter is accepted only as programs print it, in
    /// `1+-2*z`, and only if the term has no root.
    pub fn check_double_sign(&self) -> Result<()> {
        let is_repeated = self.peek() == Some(Kind::Minus) && self.previous() == self.peek();
        if is_repeated && self.gap() == Some(Gap::Line) {
            return self.refuse(
                "a minus sign on both sides of a line break is ambiguous",
                "keep one sign",
            );
        }
        let [first, second, rest @ ..] = &self.tokens[self.next..] else { return Ok(()) };
        if !second.kind.is_sign() || second.kind == first.kind || second.gap != Gap::None {
            return Ok(());
        }
        let is_printed = first.gap == Gap::None
            && self.previous().is_some_and(Kind::ends_operand)
            && matches!(rest.first(), Some(Token { kind: Kind::Number(_), gap: Gap::None, .. }));
        let mut term = outside_brackets(rest).take_while(|token| !token.kind.is_sign()).peekable();
        let mut has_root = false;
        while let Some(token) = term.next() {
            let is_fractional = token.kind == Kind::Caret
                && term.peek().is_some_and(|next| self.table.natural(next.kind).is_none());
            has_root |= is_fractional || matches!(token.kind, Kind::Function(_));
        }
        if is_printed && !has_root {
            return Ok(());
        }
        refuse(first.at, "`+-` is ambiguous: it may stand for both signs", "choose one sign")
    }

    /// Refuses a factor that has no `*` before it wherever it could mean something else. `slash` is
    /// the index of the division sign, if the previous factor was a divisor.
    pub fn check_juxtaposition(&self, slash: Option<usize>) -> Result<()> {
        use Kind::{Close, Frac, Number, Open};
        let tight = self.gap() == Some(Gap::None);
        let after_number = matches!(self.previous(), Some(Number(_)));
        let after_exponent = kind_at(self.tokens, self.next.wrapping_sub(2)) == Some(Kind::Caret);
        let after_integer =
            matches!(self.previous(), Some(Number(n)) if !self.table.number(n).contains('.'));
        // `1/2 z` is a coefficient and then a factor, in print as in Mathematica.
        let after_coefficient = |slash: usize| {
            slash + 2 == self.next
                && matches!(kind_at(self.tokens, slash.wrapping_sub(1)), Some(Number(_)))
                && after_number
                && !tight
                && self.tokens[slash + 1].gap == Gap::None
        };
        let (cause, advice) = match kinds::<7>(&self.tokens[self.next..]) {
            [Number(_), ..] if after_number => (
                "two numbers side by side are ambiguous",
                "join the digits, or put `*`, `+` or a comma between the numbers",
            ),
            [Number(_), ..] => (
                "a number after a factor is ambiguous",
                "write `z^2` for a power or `z*2` for a product; put commas between the entries of a matrix",
            ),
            _ if slash.is_some_and(|slash| !after_coefficient(slash)) => (
                "a factor right after a division is ambiguous",
                "use brackets: `1/2z` is either `(1/2)*z` or `1/(2*z)`",
            ),
            [Open(b'('), ..] if self.table.dialect.calls_expressions && !after_number => (
                "this bracket is ambiguous: a factor, or a substitution as in Sage",
                "put `*` before a factor; for a substitution, define `f(x) = ...` and apply `f`",
            ),
            [Kind::Function(Function::Conjugate), Open(_), Number(_), Close(_), ..]
            | [Kind::Function(Function::Conjugate), Number(_), ..] => (
                "a bar over digits is ambiguous: a repeating decimal, or a conjugate",
                "write a repeating decimal as a fraction, such as `1/3`",
            ),
            [Frac, Open(_), Number(_), Close(_), Open(_), Number(_), Close(_)]
            | [Frac, Number(_), Number(_), ..]
                if after_number && !after_exponent =>
            {
                ("a number before a fraction is ambiguous", "write `(2 + 1/2)` or `2*(1/2)`")
            }
            [Open(b'['), Number(_), Close(_), ..]
            | [Open(b'['), Kind::Minus, Number(_), Close(_), ..]
            | [Open(b'['), Open(b'['), Number(_), Close(_), Close(_), ..]
            | [Open(b'['), Open(b'['), Kind::Minus, Number(_), Close(_), Close(_), ..]
                if !after_integer =>
            {
                (
                    "this is ambiguous: an index, or a factor",
                    "remove an index; put `*` before a factor",
                )
            }
            [Open(b'('), Number(_), Kind::Minus, Number(_), Close(_), ..] if !tight => (
                "this is ambiguous: an equation's number, or a factor",
                "put `*` before a factor; remove an equation's number",
            ),
            [Open(b'('), Kind::Unit, Close(_), ..] if !tight => (
                "this is ambiguous: an equation's number, or the imaginary unit",
                "put `*` before a factor; remove an equation's number",
            ),
            [Open(b'(' | b'['), Number(_), Close(_), ..]
                if !(tight && (after_integer || matches!(self.previous(), Some(Close(_))))) =>
            {
                (
                    "a number in brackets is ambiguous here",
                    "for a product, put `*` before the bracket; for the value of `f` at a point, define `f(x) = ...`; \
                 write a repeating decimal as a fraction; remove an equation's number",
                )
            }
            _ => return Ok(()),
        };
        self.refuse(cause, advice)
    }

    /// Refuses `^1/2` and `^-3/2`, which literally halve a power but are almost always meant as
    /// roots. If `may_be_radicand` is set, `^3/2` is refused too.
    pub fn check_fractional_exponent(&self, may_be_radicand: bool) -> Result<()> {
        let is_negative = self.peek() == Some(Kind::Minus);
        let [power, Kind::Slash, divisor @ Kind::Number(_)] =
            kinds(&self.tokens[self.next + usize::from(is_negative)..])
        else {
            return Ok(());
        };
        let is_root = |power: u32| {
            let is_half = power % 2 == 1 && self.table.is_number(divisor, "2");
            is_negative || power == 1 || may_be_radicand && is_half
        };
        if self.table.is_problem && self.table.natural(power).is_some_and(is_root) {
            let advice = "write either `x^(1/2)` or `(x^1)/2`";
            return self.refuse("this exponent is ambiguous", advice);
        }
        Ok(())
    }

    /// Refuses an unbraced argument of several digits in LaTeX. LaTeX takes only the first digit,
    /// but the writer may have meant them all.
    pub fn check_single_digit(&self) -> Result<()> {
        match self.peek() {
            Some(Kind::Number(n))
                if self.table.latex && self.table.number(n).trim_end_matches('.').len() > 1 =>
            {
                let advice = "write `z^{23}` for the power 23, or `z^{2} \\cdot 3`";
                self.refuse("in LaTeX, several digits without braces are ambiguous", advice)
            }
            _ => Ok(()),
        }
    }

    /// Whether a root with this unbracketed radicand may be meant to cover what follows, as in
    /// `√1-4x`. In LaTeX, an operator always ends the radicand.
    pub fn may_extend_further(&self, radicand: &Node) -> bool {
        let rest = &self.tokens[self.next..];
        let Some(next) = rest.first() else { return false };
        let is_number = matches!(radicand.form, Form::Number(_));
        let next_term = rest[1..].iter().take_while(|token| {
            !token.kind.is_sign()
                && !token.kind.is_relation()
                && !matches!(token.kind, Kind::Close(_))
        });
        match next.kind {
            kind if kind.starts_operand() => {
                next.gap == Gap::None || !is_number && !self.table.latex
            }
            _ if self.table.latex => false,
            Kind::Plus | Kind::Minus => {
                !is_number || next_term.into_iter().any(|token| token.kind.name().is_some())
            }
            Kind::Caret | Kind::Slash => !is_number,
            _ => false,
        }
    }

    /// Refuses `[x^2] F`, which usually means a coefficient of `F`.
    pub fn check_coefficient_extraction(&self) -> Result<()> {
        let rest = &self.tokens[self.next..];
        let [Kind::Open(b'['), Kind::Name(_), Kind::Caret | Kind::Close(_)] = kinds(rest) else {
            return Ok(());
        };
        let contents = inside(rest).unwrap_or_default();
        let is_sum = top_level(contents).any(|index| {
            let kind = contents[index].kind;
            kind == Kind::Comma || kind.is_sign() && contents[index - 1].kind != Kind::Caret
        });
        let next = kind_at(rest, contents.len() + 2);
        if is_sum || !next.is_some_and(|kind| kind.starts_operand() || kind == Kind::Times) {
            return Ok(());
        }
        let advice = "for a coefficient, give its value or the generating function of the terms; only a factor can be written in round brackets";
        self.refuse(
            "a power in square brackets is ambiguous: a factor, or the extraction of a coefficient",
            advice,
        )
    }

    /// Refuses the exponent of `y^{(2)}` or `y^{[2]}`, which may mean a derivative or an iterate.
    pub fn check_bracketed_exponent(&self, base: &Node) -> Result<()> {
        use Kind::{Close, Number, Open};
        match kinds(&self.tokens[self.next..]) {
            [Open(b'{'), Open(b'(' | b'['), Number(_), Close(_), Close(_)]
                if base.as_name().is_some() =>
            {
                self.refuse(
                    "this exponent is ambiguous: a power, a derivative or an iterate",
                    "for a power, remove the inner brackets",
                )
            }
            _ => Ok(()),
        }
    }

    /// Refuses a `//` that precedes a name or follows a division, or that occurs in Python, where it rounds down.
    pub fn check_double_slash(&self, follows_division: bool) -> Result<()> {
        let is_before_name = matches!(
            kinds(&self.tokens[self.next..]),
            [_, Kind::Name(_) | Kind::Call(_) | Kind::Function(_)]
        );
        match self.peek() == Some(Kind::DoubleSlash) {
            true if is_before_name => self.refuse(
                "`//` before a name is ambiguous: a division, or a function applied as in Mathematica",
                "divide with `/`, or write `f[x]` for `x // f`",
            ),
            true if follows_division => {
                self.refuse("`//` after a division is ambiguous", "use brackets: `z/(1//2)`")
            }
            true if self.table.dialect.python || self.table.dialect.sage => self.refuse(
                "`//` is an exact fraction in Julia, but rounds down in Python",
                "divide with `/`, or write the rounded number",
            ),
            _ => Ok(()),
        }
    }

    /// Refuses `sqrt[3](x)` outside LaTeX. The function's name is at the byte offset `at`.
    pub fn check_root_index(&self, at: u32) -> Result<()> {
        if let [Kind::Open(b'['), Kind::Number(_), Kind::Close(_), Kind::Open(_)] =
            kinds(&self.tokens[self.next..])
            && self.tokens[self.next + 3].gap == Gap::None
        {
            let cause = "this number is ambiguous: the index of a root, or its radicand";
            return refuse(at, cause, "write `root(x, 3)` for a root, or put `*` before a factor");
        }
        Ok(())
    }
}
