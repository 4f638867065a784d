//! From the tokens of one statement to a tree.

use crate::brackets::check_comma;
use crate::error::{Result, refuse};
use crate::limits::{MAX_NESTING, too_deep};
use crate::token::{Function, Gap, Kind, Name, Table, Token, kind_at, kinds, outside_brackets};
use crate::tree::{Call, Form, Node, Repeat};

/// What Maple calls the unknown of a `RootOf`.
pub(crate) const ROOT_OF_UNKNOWN: &str = "_Z";

/// Parses an expression. `at` is the place to blame if there are no tokens.
pub(crate) fn expression(tokens: &[Token], at: u32, table: &Table) -> Result<Node> {
    let mut parser = Parser { tokens, next: 0, depth: 0, start: at, table };
    let node = parser.sum()?;
    parser.finish(node)
}

/// Parses an expression, or an equation as its left side less its right.
pub(crate) fn equation(tokens: &[Token], at: u32, table: &Table) -> Result<Node> {
    let mut parser = Parser { tokens, next: 0, depth: 0, start: at, table };
    let (left, right) = if parser.eat(Kind::Function(Function::Equation)) {
        parser.arguments()?
    } else {
        let left = parser.sum()?;
        let related =
            parser.eat(Kind::Equals) || parser.eat(Kind::DoubleEquals) || parser.eat(Kind::Define);
        (left, related.then(|| parser.sum()).transpose()?)
    };
    parser.finish(difference(left, right, table))
}

/// The left side of an equation less its right side.
pub(crate) fn difference(left: Node, right: Option<Node>, table: &Table) -> Node {
    match right {
        None => left,
        Some(right) if matches!(left.form, Form::Number(zero) if table.number(zero) == "0") => {
            right
        }
        Some(right) => Node::list(vec![left, right.wrap(Form::Negative)], Form::Sum),
    }
}

struct Parser<'a> {
    tokens: &'a [Token],
    next: usize,
    depth: usize,
    start: u32,
    table: &'a Table,
}

impl Parser<'_> {
    fn peek(&self) -> Option<Kind> {
        kind_at(self.tokens, self.next)
    }

    fn previous(&self) -> Option<Kind> {
        kind_at(self.tokens, self.next.wrapping_sub(1))
    }

    fn gap(&self) -> Option<Gap> {
        self.tokens.get(self.next).map(|token| token.gap)
    }

    fn at(&self) -> u32 {
        self.tokens.get(self.next).or(self.tokens.last()).map_or(self.start, |token| token.at)
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == Some(kind);
        self.next += usize::from(found);
        found
    }

    fn finish(&self, node: Node) -> Result<Node> {
        if self.peek().is_some() { self.unexpected() } else { Ok(node) }
    }

    fn unexpected<T>(&self) -> Result<T> {
        let (cause, advice) = match self.peek() {
            None => ("the formula stops short", "complete it, or remove the last operator"),
            Some(Kind::Ellipsis) => (
                "an ellipsis, like `O(...)`, leaves terms or digits out",
                "write them all, or use a fraction",
            ),
            Some(Kind::Comma) => {
                check_comma(self.tokens, self.next)?;
                (
                    "unexpected comma",
                    "give one polynomial; only a label such as `f(z,w) =` has arguments",
                )
            }
            Some(kind) if kind.is_relation() => {
                ("unexpected `=`", "a curve has one `=`, outside any bracket")
            }
            Some(Kind::Foreign(place)) => return Err(self.table.refusals[place as usize].clone()),
            Some(Kind::Less | Kind::Greater) => {
                ("an inequality has no place here", "write an equation, with `=`")
            }
            Some(Kind::Bar) => ("an absolute value is not algebraic", "give a polynomial equation"),
            Some(Kind::Prime) => ("a prime follows no function", "write a derivative as `B'(x)`"),
            Some(Kind::Stop) => ("unexpected `.` or `;`", "multiply with `*`"),
            Some(Kind::Close(_)) => {
                ("something is missing before this bracket", "add a number or a name")
            }
            Some(_) => {
                ("unexpected symbol", "put one of `+ - * / ^` between numbers, names and brackets")
            }
        };
        refuse(self.at(), cause, advice)
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<Node>) -> Result<Node> {
        if self.depth >= MAX_NESTING {
            return Err(too_deep().at(self.at()));
        }
        self.depth += 1;
        let node = parse(self);
        self.depth -= 1;
        node
    }

    fn sum(&mut self) -> Result<Node> {
        let mut terms = Vec::new();
        while terms.is_empty() || matches!(self.peek(), Some(Kind::Plus | Kind::Minus)) {
            terms.push(self.signed(Self::product)?);
        }
        Ok(Node::list(terms, Form::Sum))
    }

    fn signed(&mut self, parse: fn(&mut Self) -> Result<Node>) -> Result<Node> {
        let mut negative = false;
        while let Some(sign @ (Kind::Plus | Kind::Minus)) = self.peek() {
            if sign == Kind::Minus && self.previous() == Some(sign) && self.gap() == Some(Gap::Line)
            {
                return refuse(
                    self.at(),
                    "a minus sign on both sides of a line break is ambiguous",
                    "keep one sign",
                );
            }
            self.check_double_sign()?;
            negative ^= sign == Kind::Minus;
            self.next += 1;
        }
        parse(self).map(|node| if negative { node.wrap(Form::Negative) } else { node })
    }

    /// `+-` may stand for `±`. It is a plus and a minus only as programs print it, in `1+-2*z`, and then
    /// only where no root invites the other reading.
    fn check_double_sign(&self) -> Result<()> {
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

    fn product(&mut self) -> Result<Node> {
        self.factors().map(|factors| Node::list(factors, Form::Product))
    }

    fn factors(&mut self) -> Result<Vec<Node>> {
        let mut factors = vec![self.power()?];
        // The index of the slash, if the last factor was a divisor.
        let mut slash = None;
        loop {
            let factor = match self.peek() {
                Some(Kind::DoubleSlash) if slash.is_some() => {
                    return refuse(
                        self.at(),
                        "`//` after a division is ambiguous",
                        "use brackets: `z/(1//2)`",
                    );
                }
                Some(Kind::DoubleSlash) if self.table.dialect.python || self.table.dialect.sage => {
                    return refuse(
                        self.at(),
                        "`//` is an exact fraction in Julia, but rounds down in Python",
                        "divide with `/`, or write the rounded number",
                    );
                }
                Some(Kind::Slash | Kind::DoubleSlash) => {
                    slash = Some(self.next);
                    self.next += 1;
                    self.signed(Self::power)?.wrap(Form::Reciprocal)
                }
                Some(Kind::Times) => {
                    slash = None;
                    self.next += 1;
                    self.signed(Self::power)?
                }
                Some(kind) if kind.starts_operand() => {
                    self.check_juxtaposition(slash.take())?;
                    self.power()?
                }
                _ => return Ok(factors),
            };
            factors.push(factor);
        }
    }

    /// Refuses a factor with no `*` before it wherever it could be meant otherwise.
    fn check_juxtaposition(&self, slash: Option<usize>) -> Result<()> {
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
                "join the digits, or put `*` or `+` between the numbers",
            ),
            [Number(_), ..] => (
                "a number after a factor is ambiguous",
                "write `z^2` for a power, `z*2` for a product",
            ),
            _ if slash.is_some_and(|slash| !after_coefficient(slash)) => (
                "a factor right after a division is ambiguous",
                "use brackets: `1/2z` is either `(1/2)*z` or `1/(2*z)`",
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
            [Open(b'('), Kind::Unit, Close(_), ..] if !tight => (
                "this is ambiguous: an equation's number, or the imaginary unit",
                "put `*` before a factor; remove an equation's number",
            ),
            [Open(b'(' | b'['), Number(_), Close(_), ..]
                if !(tight && (after_integer || matches!(self.previous(), Some(Close(_))))) =>
            {
                (
                    "a number in brackets is ambiguous here",
                    "put `*` before a factor; remove an equation's number",
                )
            }
            _ => return Ok(()),
        };
        refuse(self.at(), cause, advice)
    }

    fn power(&mut self) -> Result<Node> {
        let is_divisor = self.previous() == Some(Kind::Slash);
        let base = self.atom()?;
        let is_bracket = matches!(self.previous(), Some(Kind::Close(_)));
        let at = self.at();
        if !self.eat(Kind::Caret) {
            return Ok(base);
        }
        self.check_single_digit()?;
        self.check_fractional_exponent(is_bracket && (is_divisor || self.table.dialect.prose))?;
        let exponent = self.nested(|parser| parser.signed(Self::power))?;
        Ok(Node { at, form: Form::Power(Box::new([base, exponent])) })
    }

    /// No one writes `^1/2` or `^-3/2` for half of a power, and yet that is what they say. `^3/2` is refused too
    /// where its base `may_be_radicand`.
    fn check_fractional_exponent(&self, may_be_radicand: bool) -> Result<()> {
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
            return refuse(self.at(), "this exponent is ambiguous", advice);
        }
        Ok(())
    }

    /// LaTeX takes one digit as an unbraced argument, though its writer may have meant them all.
    fn check_single_digit(&self) -> Result<()> {
        match self.peek() {
            Some(Kind::Number(n))
                if self.table.latex && self.table.number(n).trim_end_matches('.').len() > 1 =>
            {
                let advice = "write `z^{23}` for the power 23, or `z^{2} \\cdot 3`";
                refuse(self.at(), "in LaTeX, several digits without braces are ambiguous", advice)
            }
            _ => Ok(()),
        }
    }

    fn atom(&mut self) -> Result<Node> {
        let at = self.at();
        let Some(kind) = self.peek().filter(|kind| kind.starts_operand()) else {
            return self.unexpected();
        };
        self.next += 1;
        let form = match kind {
            Kind::Number(literal) => Form::Number(literal),
            Kind::Name(name) => Form::Name(name),
            Kind::Unit => Form::Unit,
            Kind::Call(function) => return self.nested(|parser| parser.application(function, at)),
            Kind::Open(_) => return self.nested(Self::group),
            Kind::Function(function) => return self.nested(|parser| parser.call(function, at)),
            Kind::Frac => return self.nested(Self::fraction),
            _ => return self.nested(|parser| parser.repeat(kind == Kind::BigProduct, at)),
        };
        Ok(Node { at, form })
    }

    fn close(&mut self) -> Result<()> {
        let Some(Kind::Close(_)) = self.peek() else { return self.unexpected() };
        self.next += 1;
        Ok(())
    }

    fn group(&mut self) -> Result<Node> {
        let mut node = self.sum()?;
        if self.eat(Kind::Over) {
            node = quotient(node, self.sum()?);
        } else if self.table.is_problem && matches!(self.peek(), Some(Kind::Comma | Kind::Stop)) {
            node = self.rows(node)?;
        }
        self.close().map(|()| node)
    }

    /// The entries after `first`, up to a semicolon or the closing bracket.
    fn row(&mut self, first: Node) -> Result<Node> {
        let at = first.at;
        let mut entries = vec![first];
        while self.eat(Kind::Comma) && !matches!(self.peek(), Some(Kind::Close(_))) {
            entries.push(self.sum()?);
        }
        Ok(Node { at, form: Form::List(entries.into()) })
    }

    /// A list, or the rows of a matrix with semicolons between them.
    fn rows(&mut self, first: Node) -> Result<Node> {
        let mut rows = vec![self.row(first)?];
        while self.eat(Kind::Stop) {
            let first = self.sum()?;
            rows.push(self.row(first)?);
        }
        Ok(Node::list(rows, Form::List))
    }

    /// After a function's name: its primes and its argument.
    fn application(&mut self, function: Name, at: u32) -> Result<Node> {
        let mut order = 0;
        while self.eat(Kind::Prime) {
            order += 1;
        }
        let is_applied = matches!(self.peek(), Some(Kind::Open(b'(' | b'[')));
        let argument = is_applied.then(|| self.atom()).transpose()?;
        Ok(Node { at, form: Form::Call(Box::new(Call { function, order, argument })) })
    }

    /// A function of one matrix or list.
    fn matrix_function(&mut self, function: Function, at: u32) -> Result<Node> {
        let argument = self.atom()?;
        let form = match (function, argument) {
            (Function::Determinant, matrix) => Form::Determinant(Box::new(matrix)),
            (Function::UnitMatrix, size) => Form::UnitMatrix(Box::new(size)),
            (_, Node { form: Form::List(entries), .. }) => Form::Diagonal(entries),
            (_, only) => Form::Diagonal(Box::new([only])),
        };
        Ok(Node { at, form })
    }

    /// `RootOf(p)`, whose unknown is Maple's `_Z` unless a second argument names it.
    fn root_of(&self, polynomial: Node, unknown: Option<Node>, at: u32) -> Result<Form> {
        let maple = self.table.find(ROOT_OF_UNKNOWN).filter(|&name| polynomial.mentions(name));
        match (unknown.map(|node| node.form), maple) {
            (None, Some(name)) | (Some(Form::Name(name)), None) => {
                Ok(Form::RootOf(Box::new(polynomial), name))
            }
            _ => refuse(
                at,
                "this `RootOf` has no unknown, or a choice of root that is not read",
                "write it as `RootOf(_Z^3 - _Z + x)`, and choose the branch by its first terms",
            ),
        }
    }

    fn numbered_root(&self, polynomial: Node, number: &Node) -> Result<Form> {
        let count = match number.form {
            Form::Number(literal) => self.table.natural(Kind::Number(literal)),
            _ => None,
        };
        match (count, self.table.find(ROOT_OF_UNKNOWN)) {
            (Some(count @ 1..), Some(unknown)) => {
                Ok(Form::NumberedRoot(Box::new(polynomial), unknown, count))
            }
            _ => refuse(number.at, "this is not the number of a root", "count the roots from 1"),
        }
    }

    fn fraction(&mut self) -> Result<Node> {
        let numerator = self.atom()?;
        self.check_single_digit()?;
        Ok(quotient(numerator, self.atom()?))
    }

    /// One or two arguments in brackets.
    fn arguments(&mut self) -> Result<(Node, Option<Node>)> {
        let Some(Kind::Open(_)) = self.peek() else {
            return refuse(
                self.at(),
                "a function lacks its brackets",
                "write it as in `Rational(1, 4)`",
            );
        };
        self.next += 1;
        let first = self.sum()?;
        let second = self.eat(Kind::Comma).then(|| self.sum()).transpose()?;
        self.close().map(|()| (first, second))
    }

    fn call(&mut self, function: Function, at: u32) -> Result<Node> {
        if matches!(function, Function::Sqrt | Function::Conjugate) {
            return self.accent(function, at);
        }
        if matches!(function, Function::Determinant | Function::UnitMatrix | Function::Diagonal) {
            return self.matrix_function(function, at);
        }
        let form = match (function, self.arguments()?) {
            (Function::Root, (radicand, Some(degree))) => {
                Form::Root(Box::new(radicand), Some(Box::new(degree)))
            }
            (Function::Reversion, (series, None)) => Form::Reversion(Box::new(series)),
            (Function::RootOf, (polynomial, unknown)) => self.root_of(polynomial, unknown, at)?,
            (Function::NumberedRoot, (polynomial, Some(number))) => {
                self.numbered_root(polynomial, &number)?
            }
            (Function::Derivative, (of, Some(Node { form: Form::Name(variable), .. }))) => {
                Form::Derivative(Box::new(of), variable)
            }
            (Function::Identity | Function::Ratio, (value, None)) => return Ok(value),
            (Function::Ratio, (numerator, Some(denominator))) => {
                return Ok(quotient(numerator, denominator));
            }
            (Function::Power, (base, Some(exponent))) => Form::Power(Box::new([base, exponent])),
            (Function::Complex, (re, Some(im))) => Form::Sum(Box::new([
                re,
                Node::list(vec![im, Node { at, form: Form::Unit }], Form::Product),
            ])),
            _ => {
                return refuse(
                    at,
                    "this function cannot be used so",
                    "write it with `+ - * / ^ =`",
                );
            }
        };
        Ok(Node { at, form })
    }

    /// A root or a conjugate, whose argument need not have brackets.
    fn accent(&mut self, function: Function, at: u32) -> Result<Node> {
        let has_degree =
            function == Function::Sqrt && self.table.latex && self.peek() == Some(Kind::Open(b'['));
        if let [Kind::Open(b'['), Kind::Number(_), Kind::Close(_), Kind::Open(_)] =
            kinds(&self.tokens[self.next..])
            && self.tokens[self.next + 3].gap == Gap::None
            && !has_degree
        {
            let advice = "write `root(x, 3)` for a root, or put `*` before a factor";
            return refuse(
                at,
                "this number is ambiguous: the index of a root, or its radicand",
                advice,
            );
        }
        let degree = has_degree.then(|| self.atom().map(Box::new)).transpose()?;
        let bracketed = matches!(self.peek(), Some(Kind::Open(_)));
        let argument = Box::new(self.atom()?);
        if !bracketed && self.may_reach_further(&argument) {
            return refuse(
                at,
                "it is unclear how far this reaches",
                "put its argument in brackets",
            );
        }
        let form = if function == Function::Sqrt {
            Form::Root(argument, degree)
        } else {
            Form::Conjugate(argument)
        };
        Ok(Node { at, form })
    }

    /// Whether a root with no brackets, of this radicand, may be meant to cover what follows, as in `√1-4x`.
    /// LaTeX leaves no such doubt about an operator.
    fn may_reach_further(&self, radicand: &Node) -> bool {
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

    fn repeat(&mut self, multiply: bool, at: u32) -> Result<Node> {
        let unbounded = || {
            refuse(at, "a sum or product needs its bounds", "write them as in `\\prod_{j=1}^{10}`")
        };
        let [Kind::Underscore, Kind::Open(_), Kind::Name(index), Kind::Equals] =
            kinds(&self.tokens[self.next..])
        else {
            return unbounded();
        };
        self.next += 4;
        let first = self.group()?;
        if !self.eat(Kind::Caret) {
            return unbounded();
        }
        self.check_single_digit()?;
        let last = self.atom()?;
        let factors = self.factors()?;
        if let [_, .., outside] = &factors[..]
            && multiply
            && !outside.mentions(index)
        {
            let advice = "move it before the product sign, or bracket all that is repeated";
            return refuse(
                outside.at,
                "it is unclear whether this factor is inside the product",
                advice,
            );
        }
        let parts = [first, last, Node::list(factors, Form::Product)];
        Ok(Node { at, form: Form::Repeat(Box::new(Repeat { multiply, index, parts })) })
    }
}

fn quotient(numerator: Node, denominator: Node) -> Node {
    Node::list(vec![numerator, denominator.wrap(Form::Reciprocal)], Form::Product)
}
