//! Decides what each word is: a name, a function, the imaginary unit, or a product such as `zw`.

use crate::chars::is_greek_name;
use crate::error::{PARAMETERS, ParseError, Result, VARIABLES, refuse, reject};
use crate::lexicon::{
    is_english, is_entry, is_other_constant, is_special_function, is_transcendental, is_unit,
    is_usual_variable, not_algebraic,
};
use crate::token::{
    Function, Gap, Kind, Name, NameSet, Table, Token, inside, kind_at, kinds, names_in,
};
use std::collections::BTreeMap;

/// The built-in function with this name. More functions are available if the table is for a
/// problem.
pub(crate) fn function_in(table: &Table, text: &str) -> Option<Function> {
    function(text).or_else(|| problem_function(text).filter(|_| table.is_problem))
}

fn function(text: &str) -> Option<Function> {
    Some(match text {
        "sqrt" | "Sqrt" => Function::Sqrt,
        "conj" | "conjugate" | "Conjugate" => Function::Conjugate,
        "Integer" | "QQ" | "ZZ" | "big" | "BigInt" | "expand" | "Expand" | "factor" | "Factor" => {
            Function::Identity
        }
        "Rational" | "Fraction" => Function::Ratio,
        "Complex" | "complex" => Function::Complex,
        "pow" | "Pow" | "Power" => Function::Power,
        "Eq" | "Equal" => Function::Equation,
        _ => return None,
    })
}

/// The built-in functions that are available only in a problem.
fn problem_function(text: &str) -> Option<Function> {
    Some(match text.to_ascii_lowercase().replace('_', "").as_str() {
        "sqrt" => Function::Sqrt,
        "root" | "sqrtn" => Function::Root,
        "seriesreversion" | "serreverse" | "inverseseries" | "reversion" | "revert" => {
            Function::Reversion
        }
        "rootof" => Function::RootOf,
        "diff" | "deriv" | "derivative" => Function::Derivative,
        "det" | "determinant" | "matdet" => Function::Determinant,
        "eye" | "identity" | "identitymatrix" | "matid" => Function::UnitMatrix,
        "diag" | "diagonalmatrix" | "matdiagonal" => Function::Diagonal,
        "eigenvalues" | "eigenvals" | "eigvals" | "eigvalsh" | "simplify" | "normal"
        | "matrixform" | "mat" | "array" | "matrix" => Function::Identity,
        _ => return None,
    })
}

/// Replaces every word of a stand-alone expression by its reading. The `known` names are kept as they are.
pub(crate) fn resolve_words(
    tokens: &mut Vec<Token>,
    known: NameSet,
    table: &mut Table,
) -> Result<()> {
    Vocabulary::new(known, &[tokens], table)?.resolve(tokens, table)
}

/// The names that a word may be made of.
pub(crate) struct Vocabulary {
    /// The names given in the options or defined in the text. These take precedence over any other
    /// reading.
    pub known: NameSet,
    /// The indices of sums and products.
    pub indices: NameSet,
    /// The single letters that occur by themselves somewhere.
    alone: NameSet,
    /// Whether `j` occurs only as in Python's `2j`.
    j_is_unit: bool,
    readings: BTreeMap<Name, Vec<Kind>>,
}

impl Vocabulary {
    pub fn new(mut known: NameSet, texts: &[&[Token]], table: &Table) -> Result<Self> {
        let (mut indices, mut alone, mut j_is_unit) = (NameSet::new(), NameSet::new(), true);
        let mut applied = BTreeMap::<Name, usize>::new();
        for tokens in texts {
            alone.extend(names_in(tokens).filter(|&name| table.name(name).len() == 1));
            for (index, token) in tokens.iter().enumerate() {
                match kinds(&tokens[index..]) {
                    [
                        Kind::BigSum | Kind::BigProduct,
                        Kind::Underscore,
                        Kind::Open(_),
                        Kind::Name(name),
                    ] => {
                        indices.insert(name);
                    }
                    [Kind::Name(name), ..] if table.name(name).eq_ignore_ascii_case("j") => {
                        let before = kind_at(tokens, index.wrapping_sub(1));
                        j_is_unit &=
                            token.gap == Gap::None && matches!(before, Some(Kind::Number(_)));
                    }
                    [Kind::Name(name), Kind::Open(_), Kind::Name(argument), Kind::Close(_)]
                        if could_name_a_function(table.name(name), table.name(argument))
                            && function_in(table, table.name(name)).is_none() =>
                    {
                        *applied.entry(name).or_default() += 1;
                    }
                    _ => {}
                }
            }
        }
        known.extend(&indices);
        let mut vocabulary = Self { known, indices, alone, j_is_unit, readings: BTreeMap::new() };
        for &(letter, at) in &table.scientific {
            if vocabulary.is_symbol(&letter.to_string(), table) {
                let advice =
                    format!("write `2*10^-1` for the number, or `2*{letter} - 1` for the product");
                return refuse(
                    at,
                    format!("this number is ambiguous, since `{letter}` is also a symbol"),
                    advice,
                );
            }
        }

        // A longer word that is applied more than once, as in `gf(x) = 1 + x*gf(x)^2`, names the
        // unknown function.
        applied
            .retain(|&name, count| *count > 1 && !vocabulary.is_product(table.name(name), table));
        vocabulary.known.extend(applied.keys());
        Ok(vocabulary)
    }

    /// Replaces every word in `tokens` by its reading.
    pub fn resolve(&mut self, tokens: &mut Vec<Token>, table: &mut Table) -> Result<()> {
        let mut resolved = Vec::with_capacity(tokens.len());
        for (index, &token) in tokens.iter().enumerate() {
            let Some(name) = token.kind.name().filter(|name| !self.known.contains(name)) else {
                resolved.push(token);
                continue;
            };
            match (table.name(name), kinds(&tokens[index + 1..])) {
                // SymPy's `S(1)/2`.
                ("S", [Kind::Open(b'('), Kind::Number(_)])
                    if inside(&tokens[index + 1..])
                        .is_some_and(|argument| names_in(argument).next().is_none()) =>
                {
                    resolved.push(Token { kind: Kind::Function(Function::Identity), ..token });
                    continue;
                }
                ("j" | "J", [Kind::Caret, _]) if self.j_is_unit => {
                    return refuse(
                        token.at,
                        "a power of `2j` is ambiguous",
                        "write `(2*I)^2` or `2*I^2`",
                    );
                }
                (word, [Kind::Open(_), _]) if is_special_function(word) => {
                    return Err(not_algebraic(word).at(token.at));
                }
                _ => {}
            }
            if !self.readings.contains_key(&name) {
                let reading = self.read(name, table).map_err(|error| error.at(token.at))?;
                self.readings.insert(name, reading);
            }
            let reading = &self.readings[&name];
            table.count_tokens(reading.len() - 1)?;
            resolved.extend(token.replaced_by(reading.iter().copied()));
        }
        *tokens = resolved;
        Ok(())
    }

    /// Whether a text is a known name, or a letter that occurs by itself somewhere.
    fn is_symbol(&self, text: &str, table: &Table) -> bool {
        table
            .find(text)
            .is_some_and(|name| self.known.contains(&name) || self.alone.contains(&name))
    }

    /// Whether the word can be read as a product of names.
    pub fn is_product(&self, word: &str, table: &Table) -> bool {
        self.splits(word, table).0 > 0
    }

    fn read(&self, name: Name, table: &mut Table) -> Result<Vec<Kind>> {
        let word = table.name(name).to_owned();
        let (stem, subscript) = word.split_once('_').unwrap_or((&word, ""));
        if let Some(function) = function_in(table, &word) {
            return Ok(vec![Kind::Function(function)]);
        }
        if is_unit(&word) || self.j_is_unit && word.eq_ignore_ascii_case("j") {
            return Ok(vec![Kind::Unit]);
        }
        if is_transcendental(&word) {
            return Err(not_algebraic(&word));
        }
        if is_other_constant(&word) {
            let cause = format!("`{word}` is not an algebraic number");
            return reject(cause, "use an exact fraction or decimal in its place");
        }
        if table.find(subscript).is_some_and(|index| self.indices.contains(&index)) {
            return reject(
                format!("`{word}` depends on an index"),
                "write the terms out one by one",
            );
        }
        let (count, pieces) = self.splits(&word, table);
        let is_letter = stem.len() <= 1 || is_greek_name(stem);
        if table.letters.contains(&name) || is_letter && count == 0 {
            return Ok(vec![Kind::Name(name)]);
        }
        if count != 1 || is_letter || pieces.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(unclear_word(&word));
        }
        let piece = |text: &str| {
            if text == "sqrt" {
                return Ok(Kind::Function(Function::Sqrt));
            }
            let name = table.intern(text)?;
            let is_unit = is_unit(text) && !self.known.contains(&name);
            Ok(if is_unit { Kind::Unit } else { Kind::Name(name) })
        };
        pieces.into_iter().map(piece).collect()
    }

    /// Counts the ways, up to 2, in which `word` is a product of at least two names. Also returns
    /// one such product.
    fn splits<'w>(&self, word: &'w str, table: &Table) -> (usize, Vec<&'w str>) {
        let is_factor = |piece: &str| {
            is_usual_variable(piece)
                || matches!(piece, "i" | "I")
                || table.is_problem && piece == "sqrt"
                || self.is_symbol(piece, table)
        };
        // For each start, the number of ways to split the rest, and where a first piece ends.
        let mut ways = vec![(0, 0); word.len()];
        ways.push((1, 0));
        for start in (0..word.len()).rev() {
            for end in start + 1..=word.len() {
                if ways[end].0 > 0
                    && end - start < word.len()
                    && word.get(start..end).is_some_and(is_factor)
                {
                    ways[start] = ((ways[start].0 + ways[end].0).min(2), end);
                }
            }
        }
        let (mut pieces, mut start) = (Vec::new(), 0);
        while ways[start].1 > start {
            pieces.push(&word[start..ways[start].1]);
            start = ways[start].1;
        }
        (ways[0].0, pieces)
    }
}

fn could_name_a_function(word: &str, argument: &str) -> bool {
    word.len() > 1
        && !word.contains(argument)
        && !word.ends_with(|c: char| c.is_ascii_uppercase() && word.starts_with(char::is_lowercase))
        && !word.starts_with(['w', 'x', 'y', 'z'])
        && !is_transcendental(word)
        && !is_unit(word)
        && !is_special_function(word)
}

pub(crate) fn unclear_word(word: &str) -> ParseError {
    let declare = format!("if `{word}` is one name, declare it with {VARIABLES} or {PARAMETERS}");
    let advice = match word.strip_prefix('d') {
        Some(variable) if is_usual_variable(variable) => {
            Some(format!("a differential equation is not read; for a product write `d*{variable}`"))
        }
        _ => word
            .to_lowercase()
            .starts_with("sqr")
            .then(|| "write a root as `sqrt(2)` and a square as `x^2`".into()),
    };
    if let Some(advice) = advice {
        return ParseError::new(format!("`{word}` is ambiguous"), format!("{advice}; {declare}"));
    }
    let is_long = word.len() > 4 && !word.contains(|c: char| c.is_ascii_digit());
    let is_word = is_english(word) || is_entry(word);
    let has_zero_factor = word.trim_start_matches(char::is_alphabetic).starts_with('0');
    if is_long || is_word || has_zero_factor || word.contains('_') {
        let advice = format!("put `*` between factors and `#` before a comment; {declare}");
        return ParseError::new(format!("`{word}` is not a known name or function"), advice);
    }
    let spell = |before_digits: char| {
        let mut text = String::new();
        for c in word.chars() {
            match text.chars().next_back() {
                Some(last) if c.is_ascii_digit() && !last.is_ascii_digit() => {
                    text.push(before_digits)
                }
                Some(_) if !c.is_ascii_digit() => text.push('*'),
                _ => {}
            }
            text.push(c);
        }
        text
    };
    let (power, product) = (spell('^'), spell('*'));
    let choices =
        if power == product { format!("`{product}`") } else { format!("`{power}` or `{product}`") };
    ParseError::new(
        format!("`{word}` is ambiguous"),
        format!("write {choices} if that is meant; {declare}"),
    )
}
