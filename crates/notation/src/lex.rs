//! The lexer, which splits a text into tokens.

use crate::chars::{fold, greek_name, subscript, superscript, vulgar_fraction};
use crate::decode::check_length;
use crate::error::{ParseError, Result, printable, quoted, reject};
use crate::lexicon::{ROOT_OF_UNKNOWN, is_among};
use crate::limits::{MAX_NAMES, MAX_NUMBER_DIGITS, too_many_digits};
use crate::token::{Function, Gap, Kind, Name, Table, Token};
use crate::typeface::check_typefaces;

pub(crate) struct Lexer<'a> {
    pub text: &'a str,
    pub position: usize,
    /// The byte offset of the token being read.
    pub start: u32,
    pub gap: Gap,
    pub tokens: Vec<Token>,
    pub table: &'a mut Table,
    /// For each open brace, whether it belongs to a font command and so groups nothing.
    pub braces: Vec<bool>,
    /// Whether a Python prompt was seen, after which a line may start with `...`.
    pub python: bool,
    /// Whether an abbreviation such as `g.f.` was seen, after which a point ends a sentence.
    pub is_prose: bool,
    /// For each open LaTeX environment, whether it is a matrix.
    pub environments: Vec<bool>,
    /// How many of Maple's angle brackets are open.
    angles: usize,
    /// Whether the lexer is inside Mathematica's `Root[... &`, where `#` is the unknown.
    pub has_slots: bool,
}

/// The Python modules whose names may qualify a function's name.
const MODULES: &[&str] =
    &["sympy", "sp", "sym", "cmath", "math", "fractions", "numpy", "np", "linalg"];

/// The methods that expand a series.
const EXPANDING: [&str; 2] = [".series(", ".taylor("];

/// The operators and their tokens. A spelling comes before any other that is a prefix of it.
const OPERATORS: &[(&str, Kind)] = &[
    ("+", Kind::Plus),
    ("->", Kind::Arrow),
    ("→", Kind::Arrow),
    ("-", Kind::Minus),
    ("**", Kind::Caret),
    ("*", Kind::Times),
    ("^", Kind::Caret),
    ("(", Kind::Open(b'(')),
    (")", Kind::Close(b'(')),
    ("[", Kind::Open(b'[')),
    ("]", Kind::Close(b'[')),
    ("//", Kind::DoubleSlash),
    ("/", Kind::Slash),
    ("==", Kind::DoubleEquals),
    ("=", Kind::Equals),
    (":=", Kind::Define),
    ("≔", Kind::Define),
    (":", Kind::Colon),
    (",", Kind::Comma),
    (";", Kind::Stop),
    ("...", Kind::Ellipsis),
    ("…", Kind::Ellipsis),
    ("⋯", Kind::Ellipsis),
    (".^", Kind::Caret),
    (".*", Kind::Times),
    ("./", Kind::Slash),
    (".", Kind::Stop),
    ("_", Kind::Underscore),
    ("%i", Kind::Unit),
    ("ⅈ", Kind::Unit),
    ("√", Kind::Function(Function::Sqrt)),
    ("∑", Kind::BigSum),
    ("∏", Kind::BigProduct),
];

pub(crate) fn lex(text: &str, table: &mut Table) -> Result<Vec<Token>> {
    check_length(text.len())?;
    let (text, position) = unquoted(text);
    let mut lexer = Lexer {
        text,
        position,
        start: 0,
        gap: Gap::Line,
        tokens: Vec::new(),
        table,
        braces: Vec::new(),
        python: false,
        is_prose: false,
        environments: Vec::new(),
        angles: 0,
        has_slots: false,
    };
    while let Some(c) = lexer.peek() {
        lexer.start = lexer.position as u32;
        match lexer.step(c).map_err(|error| error.at(lexer.start)) {
            Err(error) if lexer.table.is_problem && !error.is_limit() => lexer.defer(error)?,
            outcome => outcome?,
        }
    }
    check_typefaces(text, &lexer.tokens, lexer.table)?;
    Ok(lexer.tokens)
}

/// Lexes a text that is not part of the input, such as a parameter's value. It does not affect the
/// detected dialect.
pub(crate) fn lex_auxiliary(text: &str, table: &mut Table) -> Result<Vec<Token>> {
    let spelling = (table.latex, table.dialect, table.scientific.clone());
    let tokens = lex(text, table);
    (table.latex, table.dialect, table.scientific) = spelling;
    tokens
}

/// Reads a name from the options, and normalises it as the lexer does for names in the text.
pub(crate) fn lex_name(text: &str, table: &mut Table) -> Result<Name> {
    let mut own = Table::default();
    match lex(text, &mut own).as_deref() {
        Ok([Token { kind: Kind::Name(name), .. }]) => table.intern(own.name(*name)),
        _ => reject(
            format!("`{}` is not a name", quoted(text)),
            "use a name such as `z`, `eps` or `a_1`",
        ),
    }
}

/// Strips quotation marks around the whole text, which some shells pass on. Also returns the offset
/// at which to start reading.
fn unquoted(text: &str) -> (&str, usize) {
    let inside = |mark: char| text.trim().strip_prefix(mark)?.strip_suffix(mark);
    match inside('"').or_else(|| inside('\'')) {
        Some(inner) => {
            let start = text.len() - text.trim_start().len() + 1;
            (&text[..start + inner.len()], start)
        }
        None => (text, 0),
    }
}

/// Whether `c` may occur in a word. The remarks around a problem may have accented letters.
fn is_letter(c: char, is_problem: bool) -> bool {
    c.is_ascii_alphabetic() || is_problem && ('À'..='ɏ').contains(&c)
}

impl<'a> Lexer<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    pub fn peek(&self) -> Option<char> {
        self.ahead(0)
    }

    pub fn ahead(&self, count: usize) -> Option<char> {
        self.rest().chars().nth(count).map(fold)
    }

    pub fn bump(&mut self) {
        self.position += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        let mut rest = self.rest().chars();
        let found = prefix.chars().all(|c| rest.next().map(fold) == Some(c));
        if found {
            self.position = self.text.len() - rest.as_str().len();
        }
        found
    }

    /// Consumes characters while `wanted` holds, and returns them as normalised by [`fold`].
    pub fn take(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let mut taken = String::new();
        while let Some(c) = self.peek().filter(|&c| wanted(c)) {
            taken.push(c);
            self.bump();
        }
        taken
    }

    pub fn push(&mut self, kind: Kind) -> Result<()> {
        self.table.count_tokens(1)?;
        self.tokens.push(Token { kind, at: self.start, gap: self.gap });
        self.gap = Gap::None;
        Ok(())
    }

    pub fn push_all(&mut self, kinds: impl IntoIterator<Item = Kind>) -> Result<()> {
        kinds.into_iter().try_for_each(|kind| self.push(kind))
    }

    pub fn widen(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    pub fn last(&self) -> Option<Kind> {
        self.tokens.last().map(|token| token.kind)
    }

    fn step(&mut self, c: char) -> Result<()> {
        if c == ' ' || c == '\n' {
            self.bump();
            self.widen(if c == ' ' { Gap::Space } else { Gap::Line });
            return Ok(());
        }
        if self.abbreviation(c)? || self.table.is_problem && self.problem_symbol(c)? {
            return Ok(());
        }
        if self.skip_noise(c)? {
            self.note_skipped();
            self.widen(Gap::Space);
            return Ok(());
        }
        let next_is = |test: fn(&char) -> bool| self.ahead(1).as_ref().is_some_and(test);
        match c {
            '0'..='9' => self.number(),
            '.' if next_is(char::is_ascii_digit) => self.number(),
            _ if is_letter(c, self.table.is_problem) => self.word(),
            '_' if next_is(char::is_ascii_alphabetic) => self.word(),
            '\\' | '{' | '}' | '$' | '&' | '~' => self.markup(c),
            _ => self.symbol(c),
        }
    }

    /// Records that the input from the start of the token to the current position is skipped.
    pub fn note_skipped(&mut self) {
        let range = self.start as usize..self.position;
        // An import or a comment may name the system that the text was written for.
        let dialect = &mut self.table.dialect;
        for word in self.text[range.clone()].split(|c: char| !c.is_alphabetic()) {
            dialect.sympy |= is_among(word, "sympy");
            dialect.sage |= is_among(word, "sage sagemath");
            dialect.maple |= is_among(word, "maple");
            dialect.matlab |= is_among(word, "matlab");
        }
        dialect.calls_expressions |= dialect.sage;
        self.table.skipped.push(range);
    }

    /// Defers an error by pushing a token for it, since the offending text may turn out to be part
    /// of a remark.
    fn defer(&mut self, refusal: ParseError) -> Result<()> {
        if self.position <= self.start as usize {
            self.bump();
        }
        if self.table.refusals.len() >= MAX_NAMES {
            return Err(self.table.refusals.swap_remove(0));
        }
        self.table.refusals.push(refusal);
        self.push(Kind::Deferred(self.table.refusals.len() as u32 - 1))
    }

    /// Reads a symbol that is allowed only in a problem, such as a prime, `&&`, or a bracket of
    /// Maple's `<<1|z>, <z|2>>`. Returns whether there was one.
    fn problem_symbol(&mut self, c: char) -> Result<bool> {
        if self.signature(c)? || self.has_slots && self.slot()? {
            return Ok(true);
        }
        let is_compared = self.last().is_some_and(|last| last.ends_operand() || last == Kind::Bar);
        let kind = match c {
            '\'' | '′' | '’' => Kind::Prime,
            '&' if !self.table.latex && self.ahead(1) == Some('&') => {
                self.bump();
                Kind::Comma
            }
            '<' if !is_compared => {
                self.angles += 1;
                Kind::Open(b'[')
            }
            '>' if self.angles > 0 => {
                self.angles -= 1;
                Kind::Close(b'[')
            }
            '|' if self.angles > 0 => Kind::ColumnBar,
            '|' => Kind::Bar,
            '<' | '≤' | '≪' => return self.comparison(Kind::Less),
            '>' | '≥' | '≫' if is_compared && self.gap != Gap::Line => {
                return self.comparison(Kind::Greater);
            }
            '∞' => Kind::Name(self.table.intern("infinity")?),
            'S' | '\\' => return self.sum_of_terms(),
            '.' if self.at_method() && EXPANDING.iter().any(|own| self.rest().starts_with(own)) => {
                Kind::Method
            }
            '.' if self.at_method() => {
                let cause =
                    "this dot is ambiguous: it may call a method, or start a second formula";
                let advice = "evaluate the method first, and give its result; multiply with `*`";
                return reject(cause, advice);
            }
            _ => return Ok(false),
        };
        self.bump();
        self.push(kind).map(|()| true)
    }

    fn comparison(&mut self, kind: Kind) -> Result<bool> {
        self.bump();
        self.take(|c| matches!(c, '<' | '>' | '='));
        self.push(kind).map(|()| true)
    }

    /// Reads the `#1` or the closing `&` of Mathematica's `Root`, if that is here.
    fn slot(&mut self) -> Result<bool> {
        if self.eat("&") {
            self.has_slots = false;
            return Ok(true);
        } else if !self.eat("#1") && !self.eat("#") {
            return Ok(false);
        }
        let unknown = self.table.intern(ROOT_OF_UNKNOWN)?;
        self.push(Kind::Name(unknown)).map(|()| true)
    }

    /// Whether `.subs(`, `.T` or the like directly follows an operand.
    fn at_method(&self) -> bool {
        let is_tight = self.gap == Gap::None && self.last().is_some_and(Kind::ends_operand);
        is_tight
            && self.ahead(1).is_some_and(|c| c.is_ascii_alphabetic())
            && !self.rest().starts_with(".eigenval")
    }

    /// Records what the operator just read, which starts with `c`, reveals about the system that
    /// the text was written for.
    fn note_dialect(&mut self, c: char, kind: Kind) {
        let closes_call = kind == Kind::Colon && matches!(self.last(), Some(Kind::Close(_)));
        let ends_line = (c == ';' || closes_call)
            && self.rest().chars().map(fold).find(|&next| next != ' ').is_none_or(|c| c == '\n');
        let dialect = &mut self.table.dialect;
        dialect.python |= kind == Kind::Caret && c == '*';
        dialect.caret |= c == '^';
        dialect.matlab |= c == '.' && matches!(kind, Kind::Caret | Kind::Times | Kind::Slash);
        dialect.maple |= kind == Kind::Define || ends_line;
    }

    fn symbol(&mut self, c: char) -> Result<()> {
        if let Some(&(_, kind)) =
            OPERATORS.iter().find(|(spelling, _)| spelling.starts_with(c) && self.eat(spelling))
        {
            self.note_dialect(c, kind);
            return self.push(kind);
        }
        if superscript(c).is_some() {
            return self.superscripts();
        }
        self.bump();
        if let Some(name) = greek_name(c) {
            return self.letter(name);
        }
        if let Some((numerator, denominator)) = vulgar_fraction(c) {
            let [above, below] = [numerator, denominator].map(|part| self.table.add_number(part));
            let (open, close) = (Kind::Open(b'{'), Kind::Close(b'{'));
            return self.push_all([Kind::Frac, open, above, close, open, below, close]);
        }
        let advice = match c {
            '\'' | '′' | '’' => {
                "a curve cannot contain derivatives: give a polynomial equation"
            }
            '<' | '>' | '≤' | '≥' | '≠' | '≈' => "write an equation, with `=`",
            '±' | '∓' => "choose one sign",
            '|' => "an absolute value is not algebraic: give a polynomial equation",
            '!' => "write a factorial as a number; the factorial of a variable is not algebraic",
            '∫' => "an integral need not be algebraic: give the function in closed form",
            '%' => {
                "write out a previous result in full, write a fraction with `/`, and start a comment with `#`"
            }
            _ => "use numbers, Latin or Greek letters, brackets and `+ - * / ^ =`",
        };
        reject(format!("unexpected character `{}` (U+{:04X})", printable(c), c as u32), advice)
    }

    fn superscripts(&mut self) -> Result<()> {
        let raised: String =
            self.take(|c| superscript(c).is_some()).chars().filter_map(superscript).collect();
        if self.peek() == Some('√') && self.gap != Gap::None {
            let advice = "write `root(x, 3)` for a root, or put `*` between a power and a root";
            return reject("this superscript may be a power, or the index of a root", advice);
        } else if self.peek() == Some('^') || self.rest().starts_with("**") || self.gap == Gap::Line
        {
            return reject("it is unclear what this superscript raises", "use brackets: `(z^2)^3`");
        }
        let bracketed = raised.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        if bracketed.is_some_and(|own| own.bytes().all(|byte| byte.is_ascii_digit())) {
            let cause = "a superscript in brackets may be a power, a derivative or an iterate";
            return reject(cause, "write `f(x)^2`, `f''(x)` or `f(f(x))`");
        }
        self.push_all([Kind::Caret, Kind::Open(b'(')])?;
        for piece in raised.split_inclusive(|c: char| !c.is_ascii_digit()) {
            let (digits, operator) =
                piece.split_at(piece.find(|c: char| !c.is_ascii_digit()).unwrap_or(piece.len()));
            if !digits.is_empty() {
                self.push_number(digits)?;
            }
            if let Some(&(_, kind)) = OPERATORS.iter().find(|(spelling, _)| *spelling == operator) {
                self.push(kind)?;
            }
        }
        self.push(Kind::Close(b'('))
    }

    pub fn push_number(&mut self, literal: &str) -> Result<()> {
        if literal.bytes().filter(u8::is_ascii_digit).count() > MAX_NUMBER_DIGITS {
            return Err(too_many_digits());
        }
        let kind = self.table.add_number(literal);
        self.push(kind)
    }

    fn number(&mut self) -> Result<()> {
        if self.gap == Gap::None && matches!(self.last(), Some(Kind::Number(_))) {
            return reject(
                "a number has a second decimal point",
                "write `1000000.5`, or `*` for a product",
            );
        }
        let mut literal = self.take(|c| c.is_ascii_digit());
        if self.peek() == Some('.') && self.ahead(1) != Some('.') && !self.at_full_stop() {
            self.bump();
            literal.push('.');
            literal += &self.take(|c| c.is_ascii_digit());
        }
        let marker = match (self.peek(), self.ahead(1)) {
            (Some(letter @ ('e' | 'E')), _) => Some((1, Some(letter))),
            (Some('*'), Some('^')) => Some((2, None)),
            // PARI puts a space before the exponent of a decimal.
            (Some(' '), Some('E')) if literal.contains('.') => Some((2, Some('E'))),
            _ => None,
        };
        if let Some((length, letter)) = marker {
            let sign = self.ahead(length).filter(|c| matches!(c, '+' | '-'));
            let length = length + usize::from(sign.is_some());
            if self.ahead(length).is_some_and(|c| c.is_ascii_digit()) {
                (0..length).for_each(|_| self.bump());
                literal.push('e');
                literal.extend(sign);
                literal += &self.take(|c| c.is_ascii_digit());
                if let Some(letter) =
                    letter.filter(|&new| self.table.scientific.iter().all(|seen| seen.0 != new))
                {
                    self.table.scientific.push((letter, self.start));
                }
            }
        }
        self.push_number(&literal)
    }

    fn word(&mut self) -> Result<()> {
        let mut word = String::from(if self.eat("_") { "_" } else { "" });
        let is_problem = self.table.is_problem;
        word += &self.take(|c| c.is_ascii_digit() || is_letter(c, is_problem));
        if MODULES.contains(&word.as_str()) && self.eat(".") {
            self.table.dialect.python = true;
            if self.rest().starts_with("cbrt") && !word.starts_with('s') {
                let advice =
                    "roots are principal here: write `cbrt(a)`, or `-cbrt(-a)` where a is negative";
                return reject("this `cbrt` is the real root, and not the principal one", advice);
            }
            return Ok(());
        }
        self.has_slots |= word == "Root" && self.peek() == Some('[');
        self.is_prose |= self.table.is_problem && word == "of";
        let name = self.with_subscripts(word)?;
        self.push(Kind::Name(name))
    }

    /// Pushes a name that denotes a single letter, such as `\alpha`, and so cannot be a product.
    pub fn letter(&mut self, spelling: String) -> Result<()> {
        let name = self.with_subscripts(spelling)?;
        self.table.letters.insert(name);
        self.push(Kind::Name(name))
    }

    /// Reads `a_1`, `a_{1}`, `a₁` and `a[1]` as the one name `a_1`, and Mathematica's `z_` as `z`.
    fn with_subscripts(&mut self, mut word: String) -> Result<Name> {
        loop {
            let before = self.position;
            let index = if self.eat("_{") {
                let index = self.take(|c| c.is_ascii_alphanumeric() || c == ',');
                if !self.eat("}") {
                    self.skip_nested("{", "}")?;
                    return reject(
                        "this subscript is not just letters and digits",
                        "use letters and digits, as in `a_{12}`; give a sum in closed form",
                    );
                }
                index.replace(',', "_")
            } else if self.eat("_") {
                let digits = self.take(|c| c.is_ascii_digit());
                if digits.is_empty() { self.take(|c| c.is_ascii_alphanumeric()) } else { digits }
            } else if word.len() == 1 && self.eat("[") {
                let digits = self.take(|c| c.is_ascii_digit());
                if digits.is_empty() || !self.eat("]") {
                    self.position = before;
                    break;
                }
                digits
            } else {
                self.take(|c| subscript(c).is_some()).chars().filter_map(subscript).collect()
            };
            if index.is_empty() {
                break;
            }
            word.push('_');
            word += &index;
        }
        self.table.intern(&word)
    }
}
