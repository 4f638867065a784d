//! Reads a problem: a curve, a formula, a reversion, a system or a matrix, with helpers and words around it.
//!
//! | Step | Modules |
//! | --- | --- |
//! | Split the text into clauses, and separate formulas from words | `arguments`, `clauses`, `phrases`, `labels`, `known` |
//! | Classify the names, and parse each formula once | `idioms`, `names`, `statements`, `statement`, `multivariate` |
//! | Choose the main statement and the variables | `graph`, `head`, `subject`, `checks` |
//! | Account for every other formula and every word | `further`, `leftovers`, `remarks`, `centre`, `terms` |
//! | Collect the definitions and equations | `assemble`, `parsed` |

mod arguments;
mod assemble;
mod centre;
mod checks;
mod clauses;
mod further;
mod graph;
mod head;
mod idioms;
mod known;
mod labels;
mod leftovers;
mod multivariate;
mod names;
mod outline;
mod parsed;
mod phrases;
mod remarks;
mod statement;
mod statements;
mod subject;
mod terms;

pub use leftovers::Remarks;
pub use outline::{Outline, outline};
pub use parsed::ProblemSyntax;

use crate::brackets::check_depth;
use crate::error::{PARAMETERS, Result, reject};
use crate::lex::lex_auxiliary;
use crate::roles::Given;
use crate::token::{Kind, Name, NameSet, Table, Token, names_in};
use crate::words::Vocabulary;
use clauses::{Clause, NOWHERE};
use graph::Graph;
use subject::Draft;

/// Reads a problem, and refuses any text around it that is not known to be harmless.
///
/// `variables` are the independent and the dependent variable. `parameters` are names, each with
/// the text of its value.
///
/// ```
/// let read = notation::problem("Expansion of 1 - x*c(-x^2), where c(x) is the g.f. of A000108.", None, &[])?;
/// let (name, formula) = &read.definitions[1];
/// assert_eq!(read.table.name(*name), "c");
/// assert_eq!(read.table.print(formula), "(1 - sqrt(1 - 4*x))/(2*x)");
/// # Ok::<(), notation::ParseError>(())
/// ```
pub fn problem(
    text: &str,
    variables: Option<(&str, &str)>,
    parameters: &[(&str, &str)],
) -> Result<ProblemSyntax> {
    problem_with(text, variables, parameters, Remarks::Refuse)
}

/// Like [`problem`], with a choice of what to do with text that is not understood.
///
/// ```
/// use notation::{Remarks, problem_with};
/// let text = "G.f.: 1/sqrt(1 - 4*x), as my notes have it";
/// assert!(problem_with(text, None, &[], Remarks::Refuse).is_err());
/// let read = problem_with(text, None, &[], Remarks::Skip)?;
/// assert_eq!(read.skipped.as_deref(), Some("skipped `as my notes have it`"));
/// # Ok::<(), notation::ParseError>(())
/// ```
pub fn problem_with(
    text: &str,
    variables: Option<(&str, &str)>,
    parameters: &[(&str, &str)],
    remarks: Remarks,
) -> Result<ProblemSyntax> {
    read(text, variables, parameters, remarks).map_err(|error| error.locate(text))
}

/// The clause `name = value` for a parameter from the options.
fn parameter(name: Name, value: &str, table: &mut Table) -> Result<Clause> {
    let skipped = table.skipped.len();
    let tokens = lex_auxiliary(value, table)?;
    let is_plain =
        |token: &Token| !matches!(token.kind, Kind::Deferred(_)) && !token.kind.is_relation();
    if tokens.is_empty() || table.skipped.len() > skipped || !tokens.iter().all(is_plain) {
        let cause = format!("the value of `{}` in {PARAMETERS} is not a number", table.name(name));
        return reject(cause, "give one such as `-2.5` or `(sqrt(5) - 1)/2`");
    }
    check_depth(&tokens)?;
    // The `I` of a plain number is the imaginary unit, whatever the problem's names are.
    let mut number = tokens.clone();
    let outcome = Vocabulary::new(NameSet::new(), &[], table)
        .and_then(|mut own| own.resolve(&mut number, table));
    let value = if outcome.is_ok() && names_in(&number).next().is_none() { number } else { tokens };
    let tokens = [labels::left_side(name, &[], value[0]), value].concat();
    Ok(Clause::implied(tokens.into_iter().map(|token| Token { at: NOWHERE, ..token }).collect()))
}

fn read(
    text: &str,
    variables: Option<(&str, &str)>,
    parameters: &[(&str, &str)],
    remarks: Remarks,
) -> Result<ProblemSyntax> {
    let mut table = Table::for_problem();
    let names: Vec<&str> = parameters.iter().map(|parameter| parameter.0).collect();
    let given = Given::read(variables, &names, &mut table)?;
    let mut clauses = clauses::cut(text, &given, &mut table)?;
    leftovers::check_has_formula(&clauses, text)?;
    for (&name, (_, value)) in given.parameters.iter().zip(parameters) {
        clauses.push(parameter(name, value, &mut table)?);
    }
    let mut statements = statements::read(clauses, &given, &mut table)?;
    let graph = Graph::new(&mut statements, given.variables.map(|[z, _]| z));
    let mut draft = Draft { statements, graph, given: given.variables, table: &mut table };
    checks::check_parameters(&draft, &given.parameters)?;

    let mut question = draft.question()?;
    checks::check_function(&draft, &question)?;
    checks::check_not_terms(&draft, &question)?;
    checks::check_variable(&draft, &question)?;
    checks::check_not_described(&draft, &question)?;
    checks::open_unknowns(&draft, &question)?;
    let further = further::sort(&draft, &mut question)?;
    let summary = leftovers::interpret(&draft, &question, &further, remarks, text)?;
    let mut problem = assemble::assemble(&mut draft, &question, &further)?;
    for (index, value) in &summary.terms {
        problem.add_initial(problem.dependent, *index, value);
    }
    summary.parity.map_or(Ok(()), |(is_odd, at)| problem.add_parity(is_odd, at))?;
    problem.centre =
        summary.centre(&question, &given.parameters.iter().copied().collect(), &mut table)?;

    let is_unused = |name: &&Name| problem.definitions.iter().all(|own| own.0 != **name);
    problem.unused =
        given.parameters.iter().filter(is_unused).map(|&name| table.name(name).into()).collect();
    problem.notes =
        summary.expansions.iter().filter_map(|own| own.note).map(String::from).collect();
    if let Some(&aside) = problem.asides.first().filter(|_| variables.is_none()) {
        let [aside, dependent] = [aside, problem.dependent].map(|name| table.name(name));
        problem.notes.push(format!(
            "no other equation uses {aside}; to ask for it instead of {dependent}, name the variables"
        ));
    }
    (problem.is_exponential, problem.has_words) = (summary.is_exponential, summary.has_words);
    table.skipped.extend(further.skipped.into_iter().chain(summary.skipped));
    problem.skipped = crate::skipped::sentence(text, &table);
    Ok(ProblemSyntax { table, ..problem })
}
