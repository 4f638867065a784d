//! The part of the lexer that skips what surrounds a pasted formula: prompts, declarations and comments.

use crate::chars::{after_digits, is_greek_name, is_line_break};
use crate::declarations::is_declaration;
use crate::error::{ParseError, Result, reject};
use crate::lex::Lexer;
use crate::lexicon::{ENTRY_LENGTH, SHORT_WORDS, is_among, is_english, is_entry};
use crate::signature::signature_end;
use crate::token::{Gap, Kind};

/// The prompts that may start a line. `#` stands for a counter.
const PROMPTS: &[&str] = &[
    "sage:",
    "....:",
    "...:",
    "julia>",
    "gp >",
    "gp>",
    "(PARI)",
    ">>>",
    ">>",
    ">",
    "?",
    "In[#]:=",
    "In [#]:",
    "Out[#]=",
    "Out[#]:",
    "Out[#]//InputForm=",
    "%# =",
    "(%i#)",
    "(%o#)",
];

/// How the prompts of Maple, Mathematica, Maxima and PARI begin. These systems write `%` for the previous result.
const HISTORY_PROMPTS: &[&str] = &["> ", "In[", "Out[", "(%", "gp", "?", "%"];

/// The abbreviations of "generating function", in lower case. Those for an exponential one start
/// with `e`.
const ABBREVIATIONS: &[&str] =
    &["g.f.", "o.g.f.", "e.g.f.", "g. f.", "e. g. f.", "g.f", "o.g.f", "e.g.f"];

/// The suffixes that only ask for the eigenvalues of a matrix, or print a matrix or a series.
const QUESTIONS: &[&str] = &[
    ".eigenvals()",
    ".eigenvalues()",
    "//MatrixForm",
    "// MatrixForm",
    "//Eigenvalues",
    "// Eigenvalues",
    "//Normal",
    "// Normal",
];

/// The largest number of characters in the number of a printed equation.
const LONGEST_EQUATION_NUMBER: usize = 4;

/// How far to look for the end of a statement or line that might be skipped.
const LOOKAHEAD: usize = 160;

impl Lexer<'_> {
    /// Skips one piece of text that is not part of the formula, if `c` starts one.
    pub fn skip_noise(&mut self, c: char) -> Result<bool> {
        if self.at_statement_start()
            && !matches!(c, '+' | '-' | ';' | '\\' | '&' | '$')
            && (self.skip_entry_number() || self.skip_prompt(c) || self.skip_declaration())
        {
            return Ok(true);
        }
        if let Some(length) = self.equation_number(c)?.or_else(|| self.question_length()) {
            self.position += length;
            return Ok(true);
        }
        match c {
            '(' if self.eat("(*") => self.skip_nested("(*", "*)")?,
            '/' if self.eat("/*") => self.skip_past("*/")?,
            '#' if self.rest().starts_with("#= ") || self.rest().starts_with("#=\n") => {
                self.skip_past("=#")?
            }
            '#' => self.skip_line(),
            '/' if self.at_statement_start() && self.at_slash_comment() => self.skip_line(),
            '%' if self.at_percent_comment() => self.skip_line(),
            '`' => self.bump(),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Reads `g.f.` and the like, if `c` starts one.
    pub fn abbreviation(&mut self, c: char) -> Result<bool> {
        if !"gGoOeET".contains(c) || !self.table.is_problem {
            return Ok(false);
        }
        let article = ["The ", "Given "].into_iter().find(|word| self.rest().starts_with(word));
        let start = article.map_or(0, str::len);
        let rest = &self.rest()[start..];
        let is_here = |short: &&&str| {
            rest.get(..short.len()).is_some_and(|own| own.eq_ignore_ascii_case(short))
                && (short.ends_with('.') || rest[short.len()..].starts_with([':', ' ']))
        };
        let Some(short) = ABBREVIATIONS.iter().find(is_here) else { return Ok(false) };
        self.position += start + short.len();
        (self.is_prose, self.table.dialect.prose) = (true, true);
        self.push(Kind::Generating { is_exponential: short.starts_with('e') })?;
        self.widen(Gap::Space);
        Ok(true)
    }

    /// Reads a signature or a web address, if `c` starts one. A dash before a signature ends the sentence.
    pub fn signature(&mut self, c: char) -> Result<bool> {
        let end = match c {
            '-' | '_' => signature_end(self.text, self.position),
            'h' => address_length(self.rest()).map(|length| self.position + length),
            _ => None,
        };
        let Some(end) = end else { return Ok(false) };
        if c == '-' {
            self.push(Kind::Stop)?;
        }
        self.position = end;
        self.widen(Gap::Space);
        self.push(Kind::Attribution).map(|()| true)
    }

    /// Whether the point here, which follows digits, is a full stop rather than a decimal point.
    pub fn at_full_stop(&self) -> bool {
        self.rest().starts_with(". -") && signature_end(self.text, self.position + 2).is_some()
            || self.is_prose && !self.ahead(1).is_some_and(|c| c.is_ascii_alphanumeric())
            || self.rest().strip_prefix(". ").is_some_and(|next| self.starts_sentence(next))
    }

    /// Whether a text starts with a separate capitalised word, or with "G.f.".
    fn starts_sentence(&self, text: &str) -> bool {
        let word = short_prefix(text, |c| !c.is_alphabetic()).unwrap_or("");
        let is_word = is_english(word)
            && text[word.len()..].starts_with([' ', ':', '.', ','])
            && !is_greek_name(word);
        let is_abbreviation = ["G.f.", "O.g.f.", "E.g.f."].iter().any(|own| text.starts_with(own));
        self.table.is_problem
            && (is_abbreviation || is_word && word.starts_with(char::is_uppercase))
    }

    pub fn at_statement_start(&self) -> bool {
        self.gap == Gap::Line || self.last() == Some(Kind::Stop)
    }

    /// Whether a word of three letters or more follows the next `skipped` bytes.
    pub fn at_prose(&self, skipped: usize) -> bool {
        let words = self.rest().get(skipped..).unwrap_or("").trim_start_matches([' ', '%']);
        let words = words.strip_prefix("a ").or(words.strip_prefix("my ")).unwrap_or(words);
        words.chars().take(3).take_while(|c| c.is_alphabetic()).count() == 3
    }

    /// Whether `//` starts a comment here, and is not Mathematica's `// Sqrt`.
    fn at_slash_comment(&self) -> bool {
        let line = self.rest().strip_prefix("//").map(|rest| short_prefix(rest, is_line_break));
        let is_function = |text: &str| {
            text.starts_with(char::is_uppercase) && text.chars().all(char::is_alphanumeric)
        };
        let follows_formula = self.last().is_some_and(Kind::ends_operand);
        line.is_some_and(|line| !follows_formula || !line.map(str::trim).is_some_and(is_function))
    }

    /// Whether `%` starts a comment here. Outside LaTeX it may also be a remainder, the previous result, or the
    /// start of one of Maxima's constants.
    fn at_percent_comment(&self) -> bool {
        let is_constant = ["%i", "%pi", "%e", "%phi", "%gamma"].iter().any(|constant| {
            self.rest()
                .strip_prefix(constant)
                .is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
        });
        let dialect = self.table.dialect;
        let line = short_prefix(self.rest(), is_line_break);
        let is_rule = line.is_some_and(|line| line.chars().all(|c| " %-=*".contains(c)));
        let first_word = self.rest().trim_start_matches([' ', '%']);
        let is_call = first_word.trim_start_matches(char::is_alphanumeric).starts_with(['(', '[']);
        let has_no_result = self.tokens.is_empty() || dialect.matlab;
        let is_comment =
            self.at_prose(1) && !is_call || self.at_statement_start() && (has_no_result || is_rule);
        !dialect.has_history && (self.table.latex || !is_constant && is_comment)
    }

    /// Skips the `%F A000108 ` that starts a line of an OEIS entry.
    fn skip_entry_number(&mut self) -> bool {
        let rest = match self.rest().as_bytes() {
            [b'%', letter, b' ', ..] if letter.is_ascii_alphabetic() => &self.rest()[3..],
            _ => self.rest(),
        };
        let Some((entry, after)) = rest.split_at_checked(ENTRY_LENGTH) else { return false };
        let is_there = self.table.is_problem
            && self.gap == Gap::Line
            && is_entry(entry)
            && after.starts_with([' ', ':']);
        if is_there {
            self.position += self.rest().len() - after.len();
        }
        is_there
    }

    /// The length of a call that only asks for a matrix's eigenvalues, or prints a result.
    fn question_length(&self) -> Option<usize> {
        let is_here = |call: &&&str| self.table.is_problem && self.rest().starts_with(**call);
        QUESTIONS.iter().find(is_here).map(|call| call.len())
    }

    /// The length of the number in `(2) A(x) = ...`, if `c` starts one. It is refused where it may be a factor.
    fn equation_number(&mut self, c: char) -> Result<Option<usize>> {
        let is_first = || {
            self.at_statement_start()
                || matches!(self.last(), None | Some(Kind::Colon))
                || self.last_word() == Some("satisfies")
        };
        let is_possible = matches!(c, '(' | '[' | '0'..='9') && is_first();
        let Some((number, rest)) = is_possible.then(|| split_number(self.rest())).flatten() else {
            return Ok(None);
        };
        let left =
            short_prefix(rest, |c| c == '=').filter(|own| rest[own.len()..].starts_with('='));
        let is_function = |own: &str| own.contains("(x)") && own.starts_with(char::is_alphanumeric);
        // In "see eq. (7) in the link", words follow the number.
        let is_operand = |text: &str| {
            text.starts_with(|c: char| c.is_alphanumeric() || "(\\".contains(c))
                && !text.split_once(' ').is_some_and(|(word, _)| is_among(word, SHORT_WORDS))
        };
        let may_be_factor = match (c, left) {
            ('(', Some(left)) if self.is_prose || is_function(left) || left.trim() == "0" => {
                return Ok(Some(number.len()));
            }
            ('(' | '[', _) => is_operand(rest.strip_prefix(['+', '-']).unwrap_or(rest)),
            // Mathematica prints `2. x == 1`.
            (_, Some(left)) => is_operand(left) && !rest[left.len()..].starts_with("=="),
            _ => false,
        };
        if !may_be_factor {
            return Ok(None);
        }
        self.position += number.len();
        let cause =
            format!("`{number}` is ambiguous: an equation's number, or a part of the formula");
        reject(cause, "remove an equation's number; put `*` after a factor")
    }

    fn last_word(&self) -> Option<&str> {
        Some(self.table.name(self.last()?.name()?))
    }

    /// Reads `Sum_{n>=0} a(n)*x^n =`, which announces a generating function, if it is here.
    pub fn sum_of_terms(&mut self) -> Result<bool> {
        let rest = self.rest();
        if !rest.starts_with("Sum_{") && !rest.starts_with("\\sum_{") {
            return Ok(false);
        }
        let bounds = short_prefix(rest, |c| c == '}').map_or(0, str::len);
        let length = short_prefix(&rest[bounds..], |c| c == '=').map_or(0, str::len) + bounds;
        let kind = rest[length..].starts_with('=').then(|| sum_is_exponential(&rest[..length]));
        let Some(is_exponential) = kind.flatten() else { return Ok(false) };
        self.position += length + 1;
        self.note_skipped();
        // The sum either starts the statement, or lies between a name's `=` and its formula.
        if self.last() != Some(Kind::Equals) {
            self.push(Kind::Generating { is_exponential })?;
        }
        self.widen(Gap::Space);
        Ok(true)
    }

    fn skip_prompt(&mut self, c: char) -> bool {
        let rest = self.rest();
        let after = |prompt: &&str| match prompt.split_once('#') {
            Some((head, tail)) => after_digits(rest.strip_prefix(head)?).strip_prefix(tail),
            None => rest.strip_prefix(prompt),
        };
        let Some(after) = PROMPTS.iter().filter(|prompt| prompt.starts_with(c)).find_map(after)
        else {
            return self.python && self.eat("... ");
        };
        self.python |= rest.starts_with(">>>");
        let dialect = &mut self.table.dialect;
        dialect.python |= self.python || rest.starts_with("In [");
        dialect.maple |= rest.starts_with("> ");
        dialect.matlab |= rest.starts_with(">>") && !self.python;
        dialect.has_history |= HISTORY_PROMPTS.iter().any(|start| rest.starts_with(start));
        self.position += rest.len() - after.len();
        true
    }

    fn skip_declaration(&mut self) -> bool {
        if !self.rest().starts_with(|c: char| c.is_ascii_alphabetic() || "@`_".contains(c)) {
            return false;
        }
        let Some(statement) = short_prefix(self.rest(), |c| is_line_break(c) || ";:#".contains(c))
        else {
            return false;
        };
        let skip = is_declaration(statement);
        if skip {
            self.position += statement.len();
            let dialect = &mut self.table.dialect;
            dialect.python |= ["sympy", "ymbol"].iter().any(|sign| statement.contains(sign));
            dialect.maple |= statement.starts_with("with(") || statement.starts_with("restart");
            dialect.matlab |= statement.starts_with("syms ");
            dialect.calls_expressions |= statement.contains("var(") || statement.contains(".<");
        }
        skip
    }

    pub fn skip_line(&mut self) {
        self.position += self.rest().find(is_line_break).unwrap_or(self.rest().len());
    }

    pub fn skip_past(&mut self, close: &str) -> Result<()> {
        let length = self.rest().find(close).ok_or_else(|| unclosed(close))?;
        self.position += length + close.len();
        Ok(())
    }

    /// Skips to the `close` that matches an `open` already read.
    pub fn skip_nested(&mut self, open: &str, close: &str) -> Result<()> {
        let mut depth = 1;
        while depth > 0 {
            if self.eat(close) {
                depth -= 1;
            } else if self.eat(open) {
                depth += 1;
            } else if self.rest().is_empty() {
                return Err(unclosed(close));
            } else {
                self.bump();
            }
        }
        Ok(())
    }
}

/// The `(2)`, `(2.1a)`, `(2-1)`, `(i)`, `[2]` or `2.` that a text starts with, and what follows the spaces after it.
fn split_number(text: &str) -> Option<(&str, &str)> {
    let number = short_prefix(text, |c| c == ' ')?;
    let digits = match number.as_bytes() {
        [b'(', digits @ .., b')'] | [b'[', digits @ .., b']'] | [digits @ .., b'.'] => digits,
        _ => return None,
    };
    let is_made_of = |marks: &[u8]| digits.iter().all(|c| c.is_ascii_digit() || marks.contains(c));
    let is_number = digits.len() <= LONGEST_EQUATION_NUMBER
        && digits.first().is_some_and(u8::is_ascii_digit)
        && (is_made_of(b".abcd") || number.starts_with('(') && is_made_of(b"-"));
    (is_number || matches!(number, "(i)" | "(I)"))
        .then(|| (number, text[number.len()..].trim_start_matches(' ')))
}

/// The length of the web address that a text starts with.
fn address_length(text: &str) -> Option<usize> {
    let is_address = text.starts_with("http://") || text.starts_with("https://");
    let address = is_address.then(|| short_prefix(text, char::is_whitespace))??;
    Some(address.trim_end_matches(['.', ',', ')', ']']).len())
}

/// Whether a sum that defines a generating function divides by `n!`, or `None` for any other sum.
fn sum_is_exponential(sum: &str) -> Option<bool> {
    let spellings = [("\\sum", "Sum"), ("\\geq", "="), ("\\ge", "="), (">=", "="), ("≥", "=")];
    let sum = spellings.iter().fold(sum.to_owned(), |sum, (from, to)| sum.replace(from, to));
    let plain = sum.replace([' ', '*', '{', '}', '(', ')', '_'], "");
    let plain = ["^\\infty", "..oo", "..infinity", "..inf"]
        .iter()
        .fold(plain, |plain, bound| plain.replacen(bound, "", 1));
    let letters: Vec<char> = plain.strip_prefix("Sum")?.chars().collect();
    let [n, '=', '0' | '1', 'a', index, 'x' | 'z' | 't', '^', power, ref rest @ ..] = letters[..]
    else {
        return None;
    };
    let is_exponential = rest == ['/', n, '!'];
    (index == n && power == n && (is_exponential || rest.is_empty())).then_some(is_exponential)
}

/// The text before the first character that satisfies `ends`, if that is within [`LOOKAHEAD`]
/// characters.
fn short_prefix(text: &str, ends: impl Fn(char) -> bool) -> Option<&str> {
    let end = text.char_indices().take(LOOKAHEAD).find(|&(_, c)| ends(c));
    end.map(|(index, _)| &text[..index]).or((text.len() <= LOOKAHEAD).then_some(text))
}

fn unclosed(close: &str) -> ParseError {
    ParseError::new("this comment or argument is never closed", format!("end it with `{close}`"))
}
