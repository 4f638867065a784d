//! The result of reading a problem.

use crate::print::Expr;
use crate::token::{Name, Table};
use crate::tree::Node;

/// A problem as it was typed. Every name except the independent variable is a function of that
/// variable.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct ProblemSyntax {
    /// The text of its names and numbers.
    pub table: Table,
    /// The independent variable.
    pub independent: Name,
    /// The function that is asked for. It is one of the unknowns, or a name with a definition.
    pub dependent: Name,
    /// The names that have a formula, including the parameters. No definition is recursive.
    pub definitions: Vec<(Name, Node)>,
    /// The helpers that are called generating functions and are defined recursively, as in
    /// `g = 1 + x*g^3`. Each is the root that is finite at 0.
    pub series: Vec<(Name, Node)>,
    /// The stated values of functions at 0.
    pub initial_values: Vec<(Name, Node)>,
    /// The stated values of derivatives at 0, as in `A'(0) = 1`: the function, the order and the value.
    pub initial_derivatives: Vec<(Name, u32, Node)>,
    /// Functions, each with the stated first terms of its series at 0.
    pub first_terms: Vec<(Node, Vec<Node>)>,
    /// The names that the equations determine. There is one for each equation.
    pub unknowns: Vec<Name>,
    /// The left side of each equation, and its right side unless that is zero.
    pub equations: Vec<(Node, Option<Node>)>,
    /// The two sides of each further equation, which a solution must also satisfy.
    pub conditions: Vec<(Node, Node)>,
    /// The defined names that no other statement uses. A solution must also give each of them a
    /// value.
    pub asides: Vec<Name>,
    /// Further formulas that are claimed to equal the dependent variable.
    pub alternatives: Vec<Node>,
    /// The centre that the text asks for, if it names one: `inf`, or a number that may use the parameters.
    pub centre: Option<String>,
    /// Whether the text calls the function an exponential generating function.
    pub is_exponential: bool,
    /// The parameters that the problem does not use.
    pub unused: Vec<String>,
    /// A sentence that names what was skipped, if anything was.
    pub skipped: Option<String>,
    /// Notes on the choices that were made in reading the problem.
    pub notes: Vec<String>,
    /// Whether the main statement is a formula that does not name the function, as `sqrt(1 - x)` is.
    #[doc(hidden)]
    pub is_formula: bool,
    /// Whether the main statement is an equation for an unknown, as `w^2 = z` and `A(x) = 1 + x*A(x)^2`
    /// are. A definition of an arbitrary name, such as `f = 1/(1 - x)`, is neither.
    #[doc(hidden)]
    pub is_equation: bool,
    /// Whether the text has words as well as formulas.
    #[doc(hidden)]
    pub has_words: bool,
    /// Whether the independent variable occurs or was named.
    #[doc(hidden)]
    pub has_variable: bool,
}

impl ProblemSyntax {
    /// Every node in the trees of the definitions and equations.
    #[doc(hidden)]
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        let sides = self.equations.iter().flat_map(|(left, right)| [left].into_iter().chain(right));
        self.definitions.iter().map(|own| &own.1).chain(sides).flat_map(Node::descendants)
    }

    /// Whether the problem says that a function is a power series, or states a value or first terms
    /// at 0.
    #[doc(hidden)]
    pub fn has_conditions_at_origin(&self) -> bool {
        !(self.series.is_empty()
            && self.initial_values.is_empty()
            && self.initial_derivatives.is_empty()
            && self.first_terms.is_empty())
    }

    /// Each statement as plain text, beginning with those about the dependent variable.
    #[doc(hidden)]
    pub fn statements(&self) -> Vec<String> {
        let (name, print) =
            (|own: Name| self.table.name(own), |node: &Node| self.table.print(node));
        let equate = |left: &str, right: &Node| format!("{left} = {}", print(right));
        let definition = |(own, formula): &(Name, Node)| equate(name(*own), formula);
        let equation = |(left, right): &(Node, Option<Node>)| {
            format!("{} = {}", print(left), right.as_ref().map_or("0".into(), print))
        };
        let at_zero = |function: Name, order: u32, value: &Node| {
            equate(&format!("{}{}(0)", name(function), "'".repeat(order as usize)), value)
        };
        let start = |(function, terms): &(Node, Vec<Node>)| {
            let terms = terms.iter().map(|term| self.table.printable(term));
            format!(
                "{} = {}",
                print(function),
                Expr::Sum(terms.chain([Expr::name("...")]).collect())
            )
        };
        let definitions = self.definitions.iter();
        (definitions.clone().filter(|own| own.0 == self.dependent).map(definition))
            .chain(self.alternatives.iter().map(|own| equate(name(self.dependent), own)))
            .chain(self.equations.iter().map(equation))
            .chain(self.conditions.iter().map(|(left, right)| equate(&print(left), right)))
            .chain(definitions.filter(|own| own.0 != self.dependent).map(definition))
            .chain(self.series.iter().map(|own| definition(own) + ", a power series"))
            .chain(self.initial_conditions().map(|(own, order, value)| at_zero(own, order, value)))
            .chain(self.first_terms.iter().map(start))
            .collect()
    }

    /// Each stated value at 0, as the function, the order of its derivative and the value.
    #[doc(hidden)]
    pub fn initial_conditions(&self) -> impl Iterator<Item = (Name, u32, &Node)> {
        let values = self.initial_values.iter().map(|(function, value)| (*function, 0, value));
        values.chain(self.initial_derivatives.iter().map(|own| (own.0, own.1, &own.2)))
    }
}
