//! The differential equation of each branch, and the recurrence of its coefficients.

use super::algebraic::Generator;
use super::numbers::{as_row, as_rows, as_text, as_texts};
use crate::{Result, Subject};
use continuation::Label;
use mpcore::print::Expr;
use mpcore::{Budget, Poly};
use newton_polygon::Basis;
use recurrence::{Equation, Equations, Recurrence};
use serde::Serialize;

/// The digits of a generator, unless it needs more.
const GENERATOR_DIGITS: u32 = 15;

/// The equation and the recurrence of each chosen branch.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RecurrenceAnswer {
    /// The branches, in the order of their labels.
    pub branches: Vec<BranchRecurrence>,
}

/// The differential equations and the recurrence of one branch. Here a(n) is the coefficient of the local
/// variable's power n/cycle.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BranchRecurrence {
    /// The label of the branch.
    #[serde(serialize_with = "as_text")]
    pub label: Label,
    cycle: u32,
    /// The number of the sheet within the branch.
    pub sheet: i64,
    /// Whether the equations and the recurrence are proved.
    pub certified: bool,
    /// The homogeneous equation of least order.
    pub equation: DifferentialEquation,
    /// The inhomogeneous equation, if its order is lower.
    pub inhomogeneous: Option<DifferentialEquation>,
    /// The recurrence of a(n). If there is none, a note says why.
    pub recurrence: Option<Relation>,
    /// The recurrence of n!·a(n), for an exponential generating function.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub egf: Option<Relation>,
    /// The verdict on the recurrence that the user conjectured.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub check: Option<ClaimVerdict>,
}

/// Σ `coefficients[k]`(z) · (k-th derivative of w) = `right_side`(z).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DifferentialEquation {
    /// The coefficients, of which the last is not zero.
    #[serde(serialize_with = "as_rows")]
    pub coefficients: Vec<Poly>,
    /// The right side, which is zero for a homogeneous equation.
    #[serde(serialize_with = "as_row")]
    pub right_side: Poly,
}

/// Σ `coefficients[k]`(n) · a(n + k) = 0, with initial values from which it determines all later terms.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Relation {
    /// The coefficients, of which the last is not zero.
    #[serde(serialize_with = "as_rows")]
    pub coefficients: Vec<Poly>,
    /// The first terms, exactly.
    #[serde(serialize_with = "as_texts")]
    pub initial: Vec<String>,
    /// The trees from which `initial` was written, for writing it in other notations.
    #[serde(skip)]
    pub(crate) initial_trees: Vec<Expr>,
    /// The index of the first initial value, which is 0 unless the branch has a pole.
    pub first: i64,
    /// The n from which the recurrence holds and its last coefficient is not zero.
    pub from: i64,
    /// The number that irrational first terms are written in, unless that is a square root.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generator: Option<Generator>,
}

impl From<&Equation> for DifferentialEquation {
    fn from(equation: &Equation) -> Self {
        Self {
            coefficients: equation.coefficients.clone(),
            right_side: equation.right_side.clone(),
        }
    }
}

/// Whether a conjectured recurrence holds. The indices are values of the n in the conjecture.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ClaimVerdict {
    /// Whether it is true as it was stated, with any range and first terms.
    pub holds: bool,
    /// The first n from which the recurrence always holds, or `None` if it fails for infinitely many n.
    pub from: Option<i64>,
    /// If it fails for infinitely many n, the first n at which it fails.
    pub fails_at: Option<i64>,
    /// If it fails, an s for which it holds with a(n + s) in place of a(n).
    pub offset: Option<i64>,
    /// What is wrong with its range or its first terms, a sentence each.
    pub objections: Vec<String>,
}

impl RecurrenceAnswer {
    #[doc(hidden)]
    pub fn new(branches: Vec<BranchRecurrence>) -> Self {
        Self { branches }
    }
}

impl BranchRecurrence {
    /// A sheet with its differential equations, and no recurrence yet.
    #[doc(hidden)]
    pub fn new(label: Label, sheet: i64, equations: &Equations, basis: &Basis) -> Self {
        Self {
            label,
            cycle: label.cycle,
            sheet,
            certified: basis.is_proved(),
            equation: (&equations.homogeneous).into(),
            inhomogeneous: equations.inhomogeneous.as_ref().map(Into::into),
            recurrence: None,
            egf: None,
            check: None,
        }
    }
}

impl Relation {
    #[doc(hidden)]
    pub fn new(recurrence: &Recurrence, subject: &Subject, budget: &Budget) -> Result<Self> {
        let field = recurrence.field();
        let name = subject.free_name(["alpha", "theta", "omega"]);
        let trees = Vec::from_iter(recurrence.initial().iter().map(|x| field.expression(x, name)));
        Ok(Self {
            coefficients: recurrence.coefficients().to_vec(),
            initial: trees.iter().map(Expr::to_string).collect(),
            initial_trees: trees,
            first: recurrence.first_index(),
            from: recurrence.holds_from(),
            generator: Generator::of(field, name, GENERATOR_DIGITS, budget)?,
        })
    }
}

impl ClaimVerdict {
    #[doc(hidden)]
    pub fn new(
        from: Option<i64>,
        fails_at: Option<i64>,
        offset: Option<i64>,
        objections: Vec<String>,
    ) -> Self {
        Self { holds: from.is_some() && objections.is_empty(), from, fails_at, offset, objections }
    }
}
