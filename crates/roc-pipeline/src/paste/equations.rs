//! A differential equation and a recurrence, for people or for another system.

use super::names::variables;
use super::notation::Notation;
use super::words::{definition, exact, polynomial, sum, times};
use crate::Subject;
use crate::answer::{BranchRecurrence, DifferentialEquation, Relation};
use crate::text::list;
use mpcore::{Gaussian, Poly};

/// The most primes on a derivative.
const MAX_PRIMES: usize = 3;

/// How the equations of one curve are written.
pub(super) struct Statements {
    notation: Notation,
    independent: String,
    dependent: String,
    /// The name of the coefficients, and of their index.
    pub sequence: &'static str,
    pub index: &'static str,
}

impl Statements {
    pub fn new(subject: &Subject, notation: Notation) -> Self {
        let [independent, dependent] = variables(subject, notation);
        Self {
            notation,
            independent,
            dependent,
            sequence: subject.free_name(["a", "c", "u"]),
            index: subject.free_name(["n", "k", "m"]),
        }
    }

    /// The lines to paste for a branch.
    pub fn program(&self, branch: &BranchRecurrence) -> Vec<String> {
        let Self { independent: z, dependent: w, sequence: a, index: n, .. } = self;
        let mut lines = match self.notation {
            Notation::Sage => vec![format!(
                "{z}, {n} = var('{z} {n}'); {w}, {a} = function('{w}'), function('{a}')"
            )],
            Notation::Sympy => vec![format!(
                "{z}, {n} = symbols('{z} {n}'); {w}, {a} = symbols('{w} {a}', cls=Function)"
            )],
            _ => Vec::new(),
        };
        lines.push(self.assignment("equation", &self.equation(&branch.equation)));
        lines.extend(
            branch
                .inhomogeneous
                .iter()
                .map(|own| self.assignment("inhomogeneous", &self.equation(own))),
        );
        if let Some(relation) = branch.egf.as_ref().or(branch.recurrence.as_ref()) {
            lines.extend(self.definition(relation));
            let remark = format!(
                "{a} is {}the coefficient; for {}",
                if branch.egf.is_some() { "the factorial times " } else { "" },
                self.range(relation)
            );
            lines.push(
                self.assignment("recurrence", &self.recurrence(relation))
                    + &self.comment(&remark, relation),
            );
            lines.push(self.assignment("initial", &self.initial(relation)));
        }
        lines
    }

    fn assignment(&self, name: &str, value: &str) -> String {
        match self.notation {
            Notation::Maple => format!("{name} := {value};"),
            Notation::Mathematica => format!("{name} = {value};"),
            Notation::Sage | Notation::Sympy => format!("{name} = {value}"),
            _ => value.into(),
        }
    }

    fn comment(&self, remark: &str, relation: &Relation) -> String {
        match self.notation {
            Notation::Mathematica => format!("  (* {remark} *)"),
            Notation::Latex => format!(", \\quad {}", self.range(relation).replace(">=", "\\ge")),
            _ => format!("  # {remark}"),
        }
    }

    /// The line that defines the number in the first terms, if they have one.
    pub fn definition(&self, relation: &Relation) -> Option<String> {
        relation.generator.as_ref().map(|generator| definition(generator, self.notation))
    }

    /// The differential equation, from its highest derivative down.
    pub fn equation(&self, equation: &DifferentialEquation) -> String {
        let left =
            self.combination(&equation.coefficients, &self.independent, |k| self.derivative(k));
        self.equality(&left, &polynomial(&equation.right_side, &self.independent, self.notation))
    }

    /// The recurrence, with a(n) as its highest term.
    pub fn recurrence(&self, relation: &Relation) -> String {
        let order = relation.coefficients.len() - 1;
        let back = -&Gaussian::real(order);
        let rows: Vec<Poly> =
            relation.coefficients.iter().map(|row| row.translate(&back)).collect();
        let term = |k: usize| match order - k {
            0 => self.term(self.index),
            lag => self.term(&format!("{}-{lag}", self.index)),
        };
        self.equality(&self.combination(&rows, self.index, term), "0")
    }

    /// `n >= 1`, for [`recurrence`](Self::recurrence).
    pub fn range(&self, relation: &Relation) -> String {
        format!("{} >= {}", self.index, relation.from + relation.coefficients.len() as i64 - 1)
    }

    /// The first terms, as a list of equations.
    pub fn initial(&self, relation: &Relation) -> String {
        let value = |(n, text): (i64, &String)| {
            let (term, value) = (
                self.term(&n.to_string()),
                exact(text, relation.generator.as_ref(), self.notation),
            );
            if self.notation == Notation::Sympy {
                format!("{term}: {value}")
            } else {
                self.equality(&term, &value)
            }
        };
        let values = list((relation.first..).zip(&relation.initial).map(value));
        match self.notation {
            Notation::Maple | Notation::Mathematica | Notation::Sympy => format!("{{{values}}}"),
            Notation::Sage => format!("[{values}]"),
            _ => values,
        }
    }

    fn equality(&self, left: &str, right: &str) -> String {
        match self.notation {
            Notation::Mathematica | Notation::Sage => format!("{left} == {right}"),
            Notation::Sympy => format!("Eq({left}, {right})"),
            _ => format!("{left} = {right}"),
        }
    }

    fn term(&self, index: &str) -> String {
        match self.notation {
            Notation::Mathematica => format!("{}[{index}]", self.sequence),
            Notation::Latex => format!("{}_{{{index}}}", self.sequence),
            _ => format!("{}({index})", self.sequence),
        }
    }

    fn derivative(&self, k: usize) -> String {
        let Self { independent: z, dependent: w, .. } = self;
        match self.notation {
            Notation::Mathematica if k == 0 => format!("{w}[{z}]"),
            Notation::Mathematica => format!("Derivative[{k}][{w}][{z}]"),
            _ if k == 0 => format!("{w}({z})"),
            Notation::Maple => format!("diff({w}({z}), {z}${k})"),
            Notation::Sage | Notation::Sympy => format!("diff({w}({z}), {z}, {k})"),
            _ if k <= MAX_PRIMES => format!("{w}{}({z})", "'".repeat(k)),
            Notation::Latex => format!("{w}^{{({k})}}({z})"),
            _ => format!("{w}^({k})({z})"),
        }
    }

    /// The sum of each row times its `unknown`, from the last row down.
    fn combination(
        &self,
        rows: &[Poly],
        variable: &str,
        unknown: impl Fn(usize) -> String,
    ) -> String {
        let summand = |(place, (k, row)): (usize, (usize, &Poly))| {
            let is_negative = row.coefficient(row.degree()).re < 0;
            let size =
                polynomial(&if is_negative { -row } else { row.clone() }, variable, self.notation);
            let is_sum = size.contains(['+', '-']);
            let factor = match size.as_str() {
                "1" => String::new(),
                _ if is_sum => format!("({size}){}", times(self.notation)),
                _ => size + times(self.notation),
            };
            let sign = match (place, is_negative) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            };
            format!("{sign}{factor}{}", unknown(k))
        };
        let present = rows.iter().enumerate().rev().filter(|(_, row)| !row.is_zero());
        sum(present.enumerate().map(summand), self.notation).collect()
    }
}
