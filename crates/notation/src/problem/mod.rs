//! Reads a problem: a curve, a formula, a reversion, a system or a matrix, with helpers and words around it.
//!
//! | Step | Modules |
//! | --- | --- |
//! | Cut the text into clauses, and tell formulas from words | `arguments`, `clauses`, `phrases`, `labels`, `known` |
//! | Decide what each name is, and parse each formula once | `idioms`, `names`, `statements` |
//! | Settle what is asked | `graph`, `head`, `subject` |
//! | Account for every other formula and every word | `further`, `leftovers`, `remarks`, `centre`, `terms` |
//! | Gather the definitions and equations | `assemble` |

mod arguments;
mod assemble;
mod centre;
mod clauses;
mod further;
mod graph;
mod head;
mod idioms;
mod known;
mod labels;
mod leftovers;
mod names;
mod outline;
mod phrases;
mod remarks;
mod statements;
mod subject;
mod terms;

pub use outline::{Outline, outline};

use crate::brackets::check_depth;
use crate::error::{PARAMETERS, ParseError, Result};
use crate::lex::{lex, lex_aside};
use crate::roles::Given;
use crate::token::{Kind, Name, NameSet, Table, Token, names_in};
use crate::tree::Node;
use crate::words::Vocabulary;
use clauses::Clause;
use graph::Graph;
use subject::Draft;

/// A problem as it was typed. Every name but the independent variable is a function of that variable.
#[derive(Debug)]
#[non_exhaustive]
pub struct ProblemSyntax {
    /// The text of its names and numbers.
    pub table: Table,
    /// The independent variable.
    pub independent: Name,
    /// What is asked for: one of the unknowns, or a name with a definition.
    pub dependent: Name,
    /// The names that have a formula, the parameters among them. None leads back to itself.
    pub definitions: Vec<(Name, Node)>,
    /// The helpers that are called generating functions and are defined by themselves, as in `g = 1 + x*g^3`.
    /// Each is the root that is finite at 0.
    pub series: Vec<(Name, Node)>,
    /// The values that some names are said to have at 0.
    pub initial_values: Vec<(Name, Node)>,
    /// The values that some derivatives are said to have at 0.
    pub initial_slopes: Vec<InitialSlope>,
    /// Functions, each with the monomials that its series at 0 is said to start with.
    pub first_terms: Vec<(Node, Vec<Node>)>,
    /// The names that the equations determine. They are as many.
    pub unknowns: Vec<Name>,
    /// The left side of each equation, and its right side unless that is zero.
    pub equations: Vec<(Node, Option<Node>)>,
    /// The two sides of each further equation, which a solution has to satisfy too.
    pub conditions: Vec<(Node, Node)>,
    /// The names that nothing needs. A solution has to give each of them a value too.
    pub asides: Vec<Name>,
    /// Further formulas that are said to equal the dependent variable.
    pub alternatives: Vec<Node>,
    /// The centre that the text asks for, if it names one: `inf`, or a number that may use the parameters.
    pub centre: Option<String>,
    /// Whether the text calls the function an exponential generating function.
    pub is_exponential: bool,
    /// The parameters that it does not use.
    pub unused: Vec<String>,
    /// A sentence that names what was skipped, if anything was.
    pub skipped: Option<String>,
    /// Sentences on the choices that were made in reading it.
    pub notes: Vec<String>,
    #[doc(hidden)]
    pub style: Style,
    /// Whether the text has words beside its formulas.
    #[doc(hidden)]
    pub has_words: bool,
    /// Whether the independent variable occurs or was named.
    #[doc(hidden)]
    pub has_variable: bool,
}

/// `A'(0) = 1`.
#[derive(Debug)]
#[non_exhaustive]
pub struct InitialSlope {
    /// The function.
    pub function: Name,
    /// The order of its derivative.
    pub order: u32,
    /// The value of that at 0.
    pub value: Node,
}

/// How the main statement of a problem names the dependent variable.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Not at all, as in `sqrt(1 - x)`.
    Formula,
    /// By a name of any kind, as in `f = 1/(1 - x)`.
    Definition,
    /// As an unknown, as in `w^2 = z` or `A(x) = 1 + x*A(x)^2`.
    Equation,
}

/// What becomes of the text beside a problem that is not understood.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remarks {
    /// It is refused, since it may change the question.
    #[default]
    Refuse,
    /// It is skipped, and quoted in [`ProblemSyntax::skipped`].
    Skip,
}

impl ProblemSyntax {
    fn new(independent: Name, dependent: Name) -> Self {
        Self {
            table: Table::default(),
            independent,
            dependent,
            definitions: Vec::new(),
            series: Vec::new(),
            initial_values: Vec::new(),
            initial_slopes: Vec::new(),
            first_terms: Vec::new(),
            unknowns: Vec::new(),
            equations: Vec::new(),
            conditions: Vec::new(),
            asides: Vec::new(),
            alternatives: Vec::new(),
            centre: None,
            is_exponential: false,
            unused: Vec::new(),
            skipped: None,
            notes: Vec::new(),
            style: Style::Formula,
            has_words: false,
            has_variable: true,
        }
    }
}

/// Reads a problem, and refuses any text beside it that is not known to be harmless.
///
/// `variables` are the independent and the dependent one. `parameters` are names, each with the text of
/// its value.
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

/// Like [`problem`], with a choice of what becomes of text that is not understood.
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

fn cut(text: &str, given: &Given, table: &mut Table) -> Result<Vec<Clause>> {
    let tokens = lex(text, table)?;
    check_depth(&tokens)?;
    let tokens = arguments::simplify(&tokens, &given.parameters, table)?;
    clauses::cut(&tokens, text.len(), &given.names(), table)
}

/// The clause `name = value`, which has no place in the text.
fn parameter(name: Name, value: &str, table: &mut Table) -> Result<Clause> {
    let skipped = table.skipped.len();
    let tokens = lex_aside(value, table)?;
    let is_plain =
        |token: &Token| !matches!(token.kind, Kind::Foreign(_)) && !token.kind.is_relation();
    if tokens.is_empty() || table.skipped.len() > skipped || !tokens.iter().all(is_plain) {
        let cause = format!("the value of `{}` in {PARAMETERS} is not a number", table.name(name));
        return Err(ParseError::new(cause, "give one such as `-2.5` or `(sqrt(5) - 1)/2`"));
    }
    check_depth(&tokens)?;
    // The `I` of a plain number is the imaginary unit, whatever the problem's names are.
    let mut number = tokens.clone();
    let outcome = Vocabulary::new(NameSet::new(), &[], table)
        .and_then(|mut own| own.resolve(&mut number, table));
    let value = if outcome.is_ok() && names_in(&number).next().is_none() { number } else { tokens };
    let tokens = [labels::left_side(name, &[], value[0]), value].concat();
    Ok(Clause::implied(tokens.into_iter().map(|token| Token { at: u32::MAX, ..token }).collect()))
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
    let mut clauses = cut(text, &given, &mut table)?;
    leftovers::check_has_formula(&clauses, text)?;
    for (&name, (_, value)) in given.parameters.iter().zip(parameters) {
        clauses.push(parameter(name, value, &mut table)?);
    }
    let mut statements = statements::read(clauses, &given, &mut table)?;
    let graph = Graph::new(&mut statements, given.variables.map(|[z, _]| z));
    let mut draft = Draft { statements, graph, given: given.variables, table: &mut table };
    assemble::check_parameters(&draft, &given.parameters)?;

    let mut question = draft.question()?;
    assemble::check_variable(&draft, &question)?;
    assemble::check_not_described(&draft, &question)?;
    assemble::open_unknowns(&draft, &question)?;
    let further = further::sort(&draft, &mut question)?;
    let said = leftovers::judge(&draft, &question, &further, remarks, text)?;
    let mut problem = assemble::assemble(&mut draft, &question, &further)?;
    said.terms
        .iter()
        .for_each(|(index, value)| problem.add_initial(problem.dependent, *index, value));
    said.parity.map_or(Ok(()), |(is_odd, at)| problem.add_parity(is_odd, at))?;
    problem.centre =
        said.centre(&question, &given.parameters.iter().copied().collect(), &mut table)?;

    let is_unused = |name: &&Name| problem.definitions.iter().all(|own| own.0 != **name);
    problem.unused =
        given.parameters.iter().filter(is_unused).map(|&name| table.name(name).into()).collect();
    problem.notes = said.expansions.iter().filter_map(|own| own.note).map(String::from).collect();
    if let Some(&aside) = problem.asides.first().filter(|_| variables.is_none()) {
        let [aside, dependent] = [aside, problem.dependent].map(|name| table.name(name));
        problem.notes.push(format!(
            "nothing needs {aside}; to ask for it in place of {dependent}, name the variables"
        ));
    }
    (problem.is_exponential, problem.has_words) = (said.is_exponential, said.has_words);
    table.skipped.extend(further.skipped.into_iter().chain(said.skipped));
    problem.skipped = crate::skipped::sentence(text, &table);
    Ok(ProblemSyntax { table, ..problem })
}
