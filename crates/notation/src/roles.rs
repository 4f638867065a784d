//! Decides which symbols are the variables, and which are parameters.

use crate::error::{PARAMETERS, ParseError, Result, VARIABLES, refuse, reject};
use crate::lex::lex_name;
use crate::lexicon::is_small_parameter;
use crate::token::{Name, NameSet, Table};

/// The largest number of symbols that an error message lists.
const MAX_LISTED_SYMBOLS: usize = 8;

pub(crate) fn name_them() -> String {
    format!("name them with {VARIABLES}, the independent one first, as in x,y")
}

/// The variables and parameters from the options, with their names normalised by the lexer.
pub(crate) struct Given {
    pub variables: Option<[Name; 2]>,
    pub parameters: Vec<Name>,
}

impl Given {
    pub fn read(
        variables: Option<(&str, &str)>,
        parameters: &[&str],
        table: &mut Table,
    ) -> Result<Self> {
        let mut seen = NameSet::new();
        let mut name = |text: &str| match lex_name(text, table)? {
            name if seen.insert(name) => Ok(name),
            name => reject(
                format!("`{}` is given twice", table.name(name)),
                format!("use each name once in {VARIABLES} and {PARAMETERS}"),
            ),
        };
        let variables = match variables {
            Some((independent, dependent)) => Some([name(independent)?, name(dependent)?]),
            None => None,
        };
        Ok(Self {
            variables,
            parameters: parameters.iter().map(|text| name(text)).collect::<Result<_>>()?,
        })
    }

    /// Refuses a name that is also the index of a sum or product.
    pub fn check_indices(&self, indices: &NameSet, table: &Table) -> Result<()> {
        let Some(index) = self.names().into_iter().find(|name| indices.contains(name)) else {
            return Ok(());
        };
        let cause = format!("`{}` is the index of a sum or product", table.name(index));
        let advice = format!("use another name for it than those in {VARIABLES} and {PARAMETERS}");
        reject(cause, advice)
    }

    pub fn names(&self) -> NameSet {
        self.parameters.iter().chain(self.variables.iter().flatten()).copied().collect()
    }
}

/// The error for a parameter that is not used.
pub fn unused_parameter(name: &str) -> ParseError {
    let cause = format!("{PARAMETERS} gives a value to `{name}`, which the curve does not use");
    ParseError::new(cause, "check its spelling, or leave it out")
}

/// Chooses the independent variable among some symbols: a small parameter, or else a conventional
/// name, or else the first.
pub(crate) fn likeliest_independent(symbols: &[Name], table: &Table) -> Option<Name> {
    let rank = |&name: &Name| match table.name(name) {
        small if is_small_parameter(small) => 0,
        "z" | "x" | "Z" | "X" => 1,
        "t" => 2,
        _ => 3,
    };
    symbols.iter().copied().min_by_key(rank)
}

pub(crate) fn no_dependent() -> ParseError {
    let advice = format!("add a term in `w`; for other variables, {}", name_them());
    ParseError::new("the curve has no dependent variable `w` or `y`", advice)
}

/// Chooses the dependent variable: the only symbol named `w` or `y`, or else the symbol that
/// accompanies a small parameter.
pub(crate) fn dependent(symbols: &[Name], table: &Table) -> Result<Name> {
    let is_usual = |name: &&Name| table.is_usual_dependent(**name);
    let is_small = |name: Name| is_small_parameter(table.name(name));
    match (&symbols.iter().filter(is_usual).collect::<Vec<_>>()[..], symbols) {
        (&[&only], _) => Ok(only),
        ([], &[a, b]) if is_small(a) != is_small(b) => Ok(if is_small(a) { b } else { a }),
        ([], [] | [_]) => Err(no_dependent()),
        _ => {
            let list = table.quoted_list(symbols.iter().take(MAX_LISTED_SYMBOLS));
            let mut advice = name_them();
            if symbols.len() > 2 {
                advice += &format!(", and give the others values with {PARAMETERS}");
            }
            let cause = format!("it is unclear which of {list} is the dependent variable");
            reject(cause, advice)
        }
    }
}

/// Refuses a symbol that has no value. `names` are that symbol, the independent and the dependent variable.
pub(crate) fn no_value<T>(names: [Name; 3], at: u32, table: &Table) -> Result<T> {
    let [extra, independent, dependent] = names.map(|name| table.name(name));
    let note = match extra {
        "e" | "E" => " (Euler's number and exponentials are not algebraic)",
        "o" => " (write a composition as `f(g(x))`)",
        "j" | "J" => " (the imaginary unit is `I`)",
        _ => "",
    };
    let cause = format!(
        "`{extra}` has no value{note}; the variables are taken to be `{independent}` and `{dependent}`"
    );
    let advice = format!(
        "give it one with {PARAMETERS} {extra}=VALUE, or choose the variables with {VARIABLES}"
    );
    refuse(at, cause, advice)
}

/// Orders defined names so that each comes after the names that it uses, which are given beside it.
///
/// The names that satisfy `is_given` need no definition. A name that depends on itself, or on a name that is
/// neither given nor defined, is left out.
pub(crate) fn dependency_order(
    mut waiting: Vec<(Name, NameSet)>,
    is_given: impl Fn(Name) -> bool,
) -> Vec<Name> {
    let (mut ordered, mut done) = (Vec::new(), NameSet::new());
    loop {
        let is_done = |&name: &Name| done.contains(&name) || is_given(name);
        let ready = Vec::from_iter(waiting.extract_if(.., |own| own.1.iter().all(is_done)));
        if ready.is_empty() {
            return ordered;
        }
        ordered.extend(ready.iter().map(|own| own.0));
        done.extend(ready.iter().map(|own| own.0));
    }
}
