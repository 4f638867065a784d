//! The parser, which turns the tokens of one statement into a syntax tree.

use crate::brackets::check_comma;
use crate::error::{Result, refuse};
use crate::lexicon::ROOT_OF_UNKNOWN;
use crate::limits::{MAX_NESTING, too_deep};
use crate::token::{Function, Gap, Kind, Name, Table, Token, kind_at, kinds};
use crate::tree::{Call, Form, Node, Repeat};

/// Parses an expression. `at` is the byte offset that an error reports if there are no tokens.
pub(crate) fn expression(tokens: &[Token], at: u32, table: &Table) -> Result<Node> {
    let mut parser = Parser { tokens, next: 0, depth: 0, start: at, table };
    let node = parser.sum()?;
    parser.finish(node)
}

/// Parses an expression, or an equation as its left side minus its right side.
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

/// The left side of an equation minus its right side.
pub(crate) fn difference(left: Node, right: Option<Node>, table: &Table) -> Node {
    match right {
        None => left,
        Some(right) if matches!(left.form, Form::Number(zero) if table.number(zero) == "0") => {
            right
        }
        Some(right) => Node::list(vec![left, right.wrap(Form::Negative)], Form::Sum),
    }
}

/// A recursive-descent parser. Its checks for ambiguous spellings are in [`crate::ambiguity`].
pub(crate) struct Parser<'a> {
    pub tokens: &'a [Token],
    /// The index of the next token.
    pub next: usize,
    depth: usize,
    /// The byte offset that an error reports if there are no tokens.
    start: u32,
    pub table: &'a Table,
}

impl Parser<'_> {
    pub fn peek(&self) -> Option<Kind> {
        kind_at(self.tokens, self.next)
    }

    pub fn previous(&self) -> Option<Kind> {
        kind_at(self.tokens, self.next.wrapping_sub(1))
    }

    pub fn gap(&self) -> Option<Gap> {
        self.tokens.get(self.next).map(|token| token.gap)
    }

    fn at(&self) -> u32 {
        self.tokens.get(self.next).or(self.tokens.last()).map_or(self.start, |token| token.at)
    }

    /// Refuses the input at the next token.
    pub fn refuse<T>(&self, cause: &str, advice: &str) -> Result<T> {
        refuse(self.at(), cause, advice)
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
            Some(Kind::Deferred(index)) => return Err(self.table.refusals[index as usize].clone()),
            Some(Kind::Less | Kind::Greater) => {
                ("an inequality is not allowed here", "write an equation, with `=`")
            }
            Some(Kind::Bar) => ("an absolute value is not algebraic", "give a polynomial equation"),
            Some(Kind::Prime) => {
                ("this prime does not follow a function", "write a derivative as `B'(x)`")
            }
            Some(Kind::Stop) => ("unexpected `.` or `;`", "multiply with `*`"),
            Some(Kind::Close(_)) => {
                ("something is missing before this bracket", "add a number or a name")
            }
            Some(_) => {
                ("unexpected symbol", "put one of `+ - * / ^` between numbers, names and brackets")
            }
        };
        self.refuse(cause, advice)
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
        while terms.is_empty() || self.peek().is_some_and(Kind::is_sign) {
            terms.push(self.signed(Self::product)?);
        }
        Ok(Node::list(terms, Form::Sum))
    }

    fn signed(&mut self, parse: fn(&mut Self) -> Result<Node>) -> Result<Node> {
        let mut negative = false;
        while let Some(sign @ (Kind::Plus | Kind::Minus)) = self.peek() {
            self.check_double_sign()?;
            negative ^= sign == Kind::Minus;
            self.next += 1;
        }
        parse(self).map(|node| if negative { node.wrap(Form::Negative) } else { node })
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
                Some(Kind::Slash | Kind::DoubleSlash) => {
                    self.check_double_slash(slash.is_some())?;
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

    fn power(&mut self) -> Result<Node> {
        let is_divisor = self.previous() == Some(Kind::Slash);
        self.check_coefficient_extraction()?;
        let base = self.atom()?;
        let is_bracket = matches!(self.previous(), Some(Kind::Close(_)));
        let at = self.at();
        if !self.eat(Kind::Caret) {
            return Ok(base);
        }
        self.check_single_digit()?;
        self.check_bracketed_exponent(&base)?;
        self.check_fractional_exponent(is_bracket && (is_divisor || self.table.dialect.prose))?;
        let exponent = self.nested(|parser| parser.signed(Self::power))?;
        Ok(Node { at, form: Form::Power(Box::new([base, exponent])) })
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
        } else if self.table.is_problem
            && matches!(self.peek(), Some(Kind::Comma | Kind::ColumnBar | Kind::Stop))
        {
            node = self.rows(node)?;
        }
        self.close().map(|()| node)
    }

    /// Parses the entries from `first` up to a semicolon or the closing bracket.
    fn row(&mut self, first: Node) -> Result<Node> {
        let at = first.at;
        let separator = self.peek().filter(|&kind| kind == Kind::ColumnBar).unwrap_or(Kind::Comma);
        let mut entries = vec![first];
        while self.eat(separator) && !matches!(self.peek(), Some(Kind::Close(_))) {
            entries.push(self.sum()?);
        }
        if separator == Kind::ColumnBar && matches!(entries[0].form, Form::List(_)) {
            entries = transposed(&entries)?;
        }
        Ok(Node { at, form: Form::List(entries.into()) })
    }

    /// Parses a list, or the rows of a matrix with semicolons between them.
    fn rows(&mut self, first: Node) -> Result<Node> {
        let mut rows = vec![self.row(first)?];
        while self.eat(Kind::Stop) {
            let first = self.sum()?;
            rows.push(self.row(first)?);
        }
        Ok(Node::list(rows, Form::List))
    }

    /// Parses the primes and the argument that follow a function's name.
    fn application(&mut self, function: Name, at: u32) -> Result<Node> {
        let mut order = 0;
        while self.eat(Kind::Prime) {
            order += 1;
        }
        let is_applied = matches!(self.peek(), Some(Kind::Open(b'(' | b'[')));
        let argument = is_applied.then(|| self.atom()).transpose()?;
        Ok(Node { at, form: Form::Call(Box::new(Call { function, order, argument })) })
    }

    /// Parses the argument of a function of one matrix, list or size.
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

    /// Builds `RootOf(p)`, whose unknown is Maple's `_Z` unless a second argument names it.
    fn root_of(&self, polynomial: Node, unknown: Option<Node>, at: u32) -> Result<Form> {
        let maple = self.table.find(ROOT_OF_UNKNOWN).filter(|&name| polynomial.mentions(name));
        match (unknown.map(|node| node.form), maple) {
            (None, Some(name)) | (Some(Form::Name(name)), None) => {
                Ok(Form::RootOf(Box::new(polynomial), name))
            }
            _ => refuse(
                at,
                "this `RootOf` has no unknown, or chooses a root in a way that is not supported",
                "write it as `RootOf(_Z^3 - _Z + x)`, and choose the branch by its first terms",
            ),
        }
    }

    /// Builds Mathematica's `Root[p &, k]`.
    fn numbered_root(&self, polynomial: Node, number: &Node) -> Result<Form> {
        if let Form::Number(literal) = number.form
            && let Some(count @ 1..) = self.table.natural(Kind::Number(literal))
            && let Some(unknown) = self.table.find(ROOT_OF_UNKNOWN)
        {
            return Ok(Form::NumberedRoot(Box::new(polynomial), unknown, count));
        }
        refuse(number.at, "this is not the number of a root", "count the roots from 1")
    }

    fn fraction(&mut self) -> Result<Node> {
        let numerator = self.atom()?;
        self.check_single_digit()?;
        Ok(quotient(numerator, self.atom()?))
    }

    /// Parses one or two arguments in brackets.
    fn arguments(&mut self) -> Result<(Node, Option<Node>)> {
        let Some(Kind::Open(_)) = self.peek() else {
            return self.refuse("a function lacks its brackets", "write it as in `Rational(1, 4)`");
        };
        self.next += 1;
        let first = self.sum()?;
        let second = self.eat(Kind::Comma).then(|| self.sum()).transpose()?;
        self.close().map(|()| (first, second))
    }

    fn call(&mut self, function: Function, at: u32) -> Result<Node> {
        if matches!(function, Function::Sqrt | Function::Conjugate) {
            return self.accent(function, at);
        } else if matches!(
            function,
            Function::Determinant | Function::UnitMatrix | Function::Diagonal
        ) {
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
                    "this function does not take these arguments",
                    "write it with `+ - * / ^ =`",
                );
            }
        };
        Ok(Node { at, form })
    }

    /// Parses a root or a conjugate, whose argument need not have brackets.
    fn accent(&mut self, function: Function, at: u32) -> Result<Node> {
        let has_degree =
            function == Function::Sqrt && self.table.latex && self.peek() == Some(Kind::Open(b'['));
        if !has_degree {
            self.check_root_index(at)?;
        }
        let degree = has_degree.then(|| self.atom().map(Box::new)).transpose()?;
        let bracketed = matches!(self.peek(), Some(Kind::Open(_)));
        let argument = Box::new(self.atom()?);
        if !bracketed && self.may_extend_further(&argument) {
            return refuse(
                at,
                "it is unclear how far the argument of this function extends",
                "put its argument in brackets",
            );
        }
        let is_root = function == Function::Sqrt;
        let form = if is_root { Form::Root(argument, degree) } else { Form::Conjugate(argument) };
        Ok(Node { at, form })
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
            && outside.free_names().iter().all(|own| own.0 != index)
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

/// The rows of the matrix with these columns, as in Maple's `<<a, c>|<b, d>>`.
fn transposed(columns: &[Node]) -> Result<Vec<Node>> {
    let mut rows = vec![Vec::new(); columns.len()];
    for column in columns {
        if !matches!(&column.form, Form::List(entries) if entries.len() == columns.len()) {
            return refuse(
                column.at,
                "the matrix is not square",
                "give each column one entry for each row",
            );
        }
        rows.iter_mut().zip(column.children()).for_each(|(row, entry)| row.push(entry.clone()));
    }
    Ok(rows.into_iter().map(|row| Node::list(row, Form::List)).collect())
}
