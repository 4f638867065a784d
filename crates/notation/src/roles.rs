//! Which symbol is which variable, and which are parameters.

use crate::error::{PARAMETERS, ParseError, Result, VARIABLES, refuse};
use crate::lex::lex_name;
use crate::token::{Name, NameSet, Table};
use crate::words::is_small_parameter;

/// The names of a dependent variable that need no declaration.
pub(crate) const DEPENDENT: [&str; 4] = ["w", "y", "W", "Y"];

pub(crate) fn name_them() -> String {
    format!("name them with {VARIABLES}, the independent one first, as in x,y")
}

/// The options, with their names as the lexer spells them.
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
            name => Err(ParseError::new(
                format!("`{}` is given twice", table.name(name)),
                format!("use each name once in {VARIABLES} and {PARAMETERS}"),
            )),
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
        Err(ParseError::new(cause, advice))
    }

    pub fn names(&self) -> NameSet {
        self.parameters.iter().chain(self.variables.iter().flatten()).copied().collect()
    }
}

/// The refusal of a parameter that nothing uses.
pub fn unused_parameter(name: &str) -> ParseError {
    let cause = format!("{PARAMETERS} gives a value to `{name}`, which the curve does not use");
    ParseError::new(cause, "check its spelling, or leave it out")
}

/// The independent variable among some symbols: a small parameter, else a usual name, else the first.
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

/// The one symbol named `w` or `y`, or else the one beside a small parameter.
pub(crate) fn dependent(symbols: &[Name], table: &Table) -> Result<Name> {
    let is_usual = |name: &&Name| DEPENDENT.contains(&table.name(**name));
    let is_small = |name: Name| is_small_parameter(table.name(name));
    match (&symbols.iter().filter(is_usual).collect::<Vec<_>>()[..], symbols) {
        (&[&only], _) => Ok(only),
        ([], &[a, b]) if is_small(a) != is_small(b) => Ok(if is_small(a) { b } else { a }),
        ([], [] | [_]) => Err(no_dependent()),
        _ => {
            let quote = |&name: &Name| format!("`{}`", table.name(name));
            let list = symbols.iter().take(8).map(quote).collect::<Vec<_>>().join(", ");
            let mut advice = name_them();
            if symbols.len() > 2 {
                advice += &format!(", and give the others values with {PARAMETERS}");
            }
            let cause = format!("it is unclear which of {list} is the dependent variable");
            Err(ParseError::new(cause, advice))
        }
    }
}

/// Refuses a symbol that is neither of the variables.
pub(crate) fn no_value<T>(
    extra: Name,
    at: u32,
    independent: Option<Name>,
    dependent: Name,
    table: &Table,
) -> Result<T> {
    let [extra, dependent] = [extra, dependent].map(|name| table.name(name));
    let independent = independent.map_or("z", |name| table.name(name));
    let note = match extra {
        "e" | "E" => " (Euler's number and exponentials are not algebraic)",
        "j" | "J" => " (the imaginary unit is `I`)",
        _ => "",
    };
    let cause = format!(
        "`{extra}` has no value{note}; the variables are taken to be `{independent}` and `{dependent}`"
    );
    refuse(
        at,
        cause,
        format!(
            "give it one with {PARAMETERS} {extra}=VALUE, or choose the variables with {VARIABLES}"
        ),
    )
}
