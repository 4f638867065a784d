//! The part of the lexer that reads LaTeX, and the other uses of a backslash.

use crate::chars::is_greek_name;
use crate::error::{Result, quoted, reject};
use crate::lex::Lexer;
use crate::lexicon::{is_transcendental, not_algebraic};
use crate::token::{Function, Gap, Kind};

impl Lexer<'_> {
    /// Reads what starts with `c`, one of LaTeX's special characters.
    pub fn markup(&mut self, c: char) -> Result<()> {
        self.bump();
        match c {
            '\\' => return self.backslash(),
            '{' if self.eat("}") => {}
            '{' => {
                self.table.latex |= self.last() == Some(Kind::Caret);
                self.braces.push(false);
                return self.push(Kind::Open(b'{'));
            }
            '}' if self.braces.pop() != Some(true) => return self.push(Kind::Close(b'{')),
            '&' if self.is_in_matrix() => return self.push(Kind::Comma),
            '&' if self.peek() == Some('&') && !self.table.latex => {
                return reject("`&&` joins two equations", "give one curve");
            }
            '~' if !self.table.latex => {
                return reject("`~` is ambiguous", "write an equation with `=`");
            }
            '$' | '&' => {
                // A dollar sign at the end of a line may be Maxima's terminator, and is not a sign
                // of LaTeX.
                self.table.latex |= !matches!(self.peek(), None | Some('\n'));
                self.widen(Gap::Line);
            }
            _ => {}
        }
        self.widen(Gap::Space);
        Ok(())
    }

    fn backslash(&mut self) -> Result<()> {
        let command = self.take(|c| c.is_ascii_alphabetic());
        if !command.is_empty() {
            self.table.latex = true;
            return self.command(&command);
        }
        let c = self.peek();
        self.bump();
        match c {
            Some('\\') => self.line_break()?,
            Some('{') => return self.push(Kind::Open(b'{')),
            Some('}') => return self.push(Kind::Close(b'{')),
            Some('[') => return self.named_character(),
            Some('(') => self.table.latex = true,
            Some('\n') => _ = self.eat("\n"),
            None | Some(']' | ')' | ',' | ';' | ':' | '!' | ' ') => {}
            Some(_) => return reject("unexpected backslash", "divide with `/`"),
        }
        self.widen(Gap::Space);
        Ok(())
    }

    /// Reads what follows `\\`, which is a line break in LaTeX and starts a comment in PARI.
    fn line_break(&mut self) -> Result<()> {
        let spacing = self
            .rest()
            .strip_prefix('[')
            .map(|rest| rest.trim_start_matches(|c| "-.0123456789".contains(c)));
        if spacing.is_some_and(|rest| {
            ["pt]", "mm]", "cm]", "ex]", "em]"].iter().any(|unit| rest.starts_with(unit))
        }) {
            self.skip_past("]")?;
        }
        self.take(|c| c == ' ');
        if self.is_in_matrix() {
            let is_last = self.rest().trim_start().starts_with("\\end");
            let between_rows = [Kind::Close(b'['), Kind::Comma, Kind::Open(b'[')];
            return self.push_all(between_rows.into_iter().filter(|_| !is_last));
        }
        let continues = self.peek().is_some_and(|c| "+-=&\\".contains(c));
        let after_operand = self.last().is_some_and(Kind::ends_operand);
        if !self.table.latex
            && !continues
            && (self.at_statement_start() || after_operand && self.at_prose(0))
        {
            self.skip_line();
            self.note_skipped();
        }
        self.widen(Gap::Line);
        Ok(())
    }

    /// Reads what follows `\[`, which starts Mathematica's `\[Alpha]` or a LaTeX display.
    fn named_character(&mut self) -> Result<()> {
        let before = self.position;
        let name = self.take(|c| c.is_ascii_alphabetic());
        let letter = name.trim_start_matches("Curly").to_lowercase();
        if name == "ImaginaryI" && self.eat("]") {
            return self.push(Kind::Unit);
        }
        if is_greek_name(&letter) && self.eat("]") {
            return self.letter(letter);
        }
        self.position = before;
        self.table.latex = true;
        Ok(())
    }

    fn command(&mut self, command: &str) -> Result<()> {
        match command {
            "cdot" | "times" | "ast" => return self.push(Kind::Times),
            "div" => return self.push(Kind::Slash),
            "over" => return self.push(Kind::Over),
            "frac" | "dfrac" | "tfrac" | "cfrac" | "nicefrac" => return self.fraction(),
            "sqrt" => return self.push(Kind::Function(Function::Sqrt)),
            "overline" | "bar" => return self.push(Kind::Function(Function::Conjugate)),
            "sum" => return self.push(Kind::BigSum),
            "prod" => return self.push(Kind::BigProduct),
            "imath" => return self.push(Kind::Unit),
            "equiv" => return self.push(Kind::Equals),
            "coloneqq" => return self.push(Kind::Define),
            "colon" => return self.push(Kind::Colon),
            "lbrack" => return self.push(Kind::Open(b'[')),
            "rbrack" => return self.push(Kind::Close(b'[')),
            "dots" | "ldots" | "cdots" | "dotsb" => return self.push(Kind::Ellipsis),
            "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "bigg"
            | "biggl" | "biggr" | "Bigg" | "Biggl" | "Biggr" => {
                self.eat(".");
                return Ok(());
            }
            "quad" | "qquad" | "newline" | "cr" => self.widen(Gap::Line),
            "displaystyle" | "textstyle" | "nonumber" | "notag" | "limits" | "nolimits" | "rm"
            | "it" | "thinspace" => {}
            "begin" => self.begin()?,
            "end" => self.end()?,
            "to" | "rightarrow" | "longrightarrow" => return self.push(Kind::Arrow),
            "le" | "leq" | "leqslant" | "ll" | "lt" => return self.push(Kind::Less),
            "ge" | "geq" | "geqslant" | "gg" | "gt" => return self.push(Kind::Greater),
            "vert" | "lvert" | "rvert" => return self.push(Kind::Bar),
            "infty" => return self.letter("infinity".into()),
            "det" if self.table.is_problem => {
                return self.push(Kind::Function(Function::Determinant));
            }
            "hspace" | "vspace" => self.skip_argument()?,
            "label" | "tag" | "phantom" | "hphantom" | "vphantom" => {
                self.skip_argument()?;
                self.note_skipped();
            }
            "text" | "textrm" | "textit" | "mbox" | "mathrm" | "mathit" | "mathbf" | "mathcal"
            | "operatorname" | "boxed" => {
                self.take(|c| c == ' ');
                if self.eat("{") {
                    self.braces.push(true);
                }
            }
            _ => {
                let letter = command.strip_prefix("var").unwrap_or(command);
                if is_greek_name(letter) {
                    return self.letter(letter.to_owned());
                }
                if is_transcendental(command) || command == "int" {
                    return Err(not_algebraic(command));
                }
                let cause = format!("`\\{}` is not allowed in a polynomial", quoted(command));
                return reject(cause, "use numbers, letters, brackets, `\\frac` and `+ - * / ^ =`");
            }
        }
        self.widen(Gap::Space);
        Ok(())
    }

    fn is_in_matrix(&self) -> bool {
        self.environments.last() == Some(&true)
    }

    /// Opens an environment. A matrix becomes a list of its rows. An `array` counts as a matrix if
    /// it is in brackets.
    fn begin(&mut self) -> Result<()> {
        let is_named = |names: &[&str]| names.iter().any(|name| self.rest().starts_with(name));
        let has_columns = is_named(&["{array}", "{alignat", "{alignedat"]);
        let is_determinant = is_named(&["{vmatrix"]);
        let is_bracketed = matches!(self.last(), Some(Kind::Open(b'(' | b'[')));
        let is_matrix = self.table.is_problem
            && (is_determinant
                || is_named(&["{matrix", "{pmatrix", "{bmatrix", "{Bmatrix", "{smallmatrix"])
                || is_named(&["{array}"]) && is_bracketed);
        (0..=usize::from(has_columns)).try_for_each(|_| self.skip_argument())?;
        self.environments.push(is_matrix);
        if is_matrix {
            self.push_all(is_determinant.then_some(Kind::Function(Function::Determinant)))?;
            self.push_all([Kind::Open(b'['); 2])?;
        }
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        self.skip_argument()?;
        if self.environments.pop() == Some(true) {
            self.push_all([Kind::Close(b'['); 2])?;
        }
        Ok(())
    }

    /// Splits the unbraced arguments of `\frac12` and `\frac z2`, which are one character each.
    fn fraction(&mut self) -> Result<()> {
        self.push(Kind::Frac)?;
        for _ in 0..2 {
            self.take(|c| c == ' ');
            let Some(c) = self.peek().filter(char::is_ascii_alphanumeric) else { break };
            self.start = self.position as u32;
            self.bump();
            if c.is_ascii_digit() {
                self.push_number(&c.to_string())?;
            } else {
                self.letter(c.to_string())?;
            }
        }
        Ok(())
    }

    fn skip_argument(&mut self) -> Result<()> {
        self.take(|c| c == ' ' || c == '*');
        if !self.eat("{") {
            return reject(
                "this command lacks its argument",
                "add it in braces, or remove the command",
            );
        }
        self.skip_nested("{", "}")
    }
}
