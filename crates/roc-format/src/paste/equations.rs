//! A differential equation, a recurrence and the definition of a generator, in any notation.

use super::names::variables;
use super::notation::Notation::{self, Latex, Maple, Mathematica, Sage, Sympy};
use crate::Subject;
use crate::answer::{BranchRecurrence, DifferentialEquation, Generator, Relation};
use crate::text::list;
use mpcore::print::{Expr, Writer};
use mpcore::{Gaussian, Poly};

/// A derivative of higher order is written with its order in place of primes.
const MAX_PRIMES: usize = 3;

/// Writes the equations of one curve in one notation.
pub(super) struct Statements {
    notation: Notation,
    independent: String,
    dependent: String,
    /// The name of the sequence of coefficients.
    pub sequence: &'static str,
    /// The name of its index.
    pub index: &'static str,
}

impl Statements {
    pub fn new(subject: &Subject, notation: Notation) -> Self {
        let [independent, dependent] = variables(subject, notation);
        let sequence = subject.free_name(["a", "c", "u"]);
        let index = subject.free_name(["n", "k", "m"]);
        Self { notation, independent, dependent, sequence, index }
    }

    /// The lines that define the equations and the recurrence of a branch in another system.
    pub fn program(&self, branch: &BranchRecurrence) -> Vec<String> {
        let Self { independent: z, dependent: w, sequence: a, index: n, .. } = self;
        let mut lines = match self.notation {
            Sage => vec![format!(
                "{z}, {n} = var('{z} {n}'); {w}, {a} = function('{w}'), function('{a}')"
            )],
            Sympy => vec![format!(
                "{z}, {n} = symbols('{z} {n}'); {w}, {a} = symbols('{w} {a}', cls=Function)"
            )],
            _ => Vec::new(),
        };
        lines.push(self.assignment("equation", self.equation(&branch.equation)));
        let inhomogeneous = branch.inhomogeneous.as_ref().map(|own| self.equation(own));
        lines.extend(inhomogeneous.map(|own| self.assignment("inhomogeneous", own)));
        if let Some(relation) = branch.egf.as_ref().or(branch.recurrence.as_ref()) {
            let factor = if branch.egf.is_some() { "the factorial times " } else { "" };
            let range = self.range(relation);
            let remark = format!("{a} is {factor}the coefficient; for {range}");
            let comment = match self.notation {
                Mathematica => format!("  (* {remark} *)"),
                Latex => format!(", \\quad {range}"),
                _ => format!("  # {remark}"),
            };
            lines.extend(self.definition(relation));
            lines.push(self.assignment("recurrence", self.recurrence(relation)) + &comment);
            lines.push(self.assignment("initial", self.initial(relation)));
        }
        lines
    }

    fn assignment(&self, name: &str, value: String) -> String {
        match self.notation {
            Maple => format!("{name} := {value};"),
            Mathematica => format!("{name} = {value};"),
            Sage | Sympy => format!("{name} = {value}"),
            _ => value,
        }
    }

    /// The line that defines the generator in which the initial values are written, if they have one.
    pub fn definition(&self, relation: &Relation) -> Option<String> {
        relation.generator.as_ref().map(|generator| definition(generator, self.notation))
    }

    /// The differential equation, with its highest derivative first.
    pub fn equation(&self, equation: &DifferentialEquation) -> String {
        let z = Expr::Verbatim(self.independent.clone());
        let left = combination(&equation.coefficients, &z, |k| self.derivative(k));
        self.equality(&left, &equation.right_side.expression(&z))
    }

    /// The recurrence, shifted so that a(n) is its highest term.
    pub fn recurrence(&self, relation: &Relation) -> String {
        let order = relation.coefficients.len() - 1;
        let back = -&Gaussian::real(order);
        let rows = Vec::from_iter(relation.coefficients.iter().map(|row| row.translate(&back)));
        let term = |k: usize| match order - k {
            0 => self.term(self.index),
            lag => self.term(&format!("{}-{lag}", self.index)),
        };
        self.equality(&combination(&rows, &Expr::name(self.index), term), &0.into())
    }

    /// The range, such as `n >= 1`, in which the [`recurrence`](Self::recurrence) holds.
    pub fn range(&self, relation: &Relation) -> String {
        let sign = if self.notation == Latex { "\\ge" } else { ">=" };
        format!("{} {sign} {}", self.index, relation.from + relation.coefficients.len() as i64 - 1)
    }

    /// The initial values, as a list of equations.
    pub fn initial(&self, relation: &Relation) -> String {
        let value = |(n, value): (i64, &Expr)| match (self.term(&n.to_string()), self.notation) {
            (term, Sympy) => format!("{term}: {}", Sympy.write(value)),
            (term, _) => self.equality(&Expr::Verbatim(term), value),
        };
        let values = list((relation.first..).zip(&relation.initial_trees).map(value));
        match self.notation {
            Maple | Mathematica | Sympy => format!("{{{values}}}"),
            Sage => format!("[{values}]"),
            _ => values,
        }
    }

    fn equality(&self, left: &Expr, right: &Expr) -> String {
        let [left, right] = [left, right].map(|side| self.notation.write(side));
        match self.notation {
            Mathematica | Sage => format!("{left} == {right}"),
            Sympy => format!("Eq({left}, {right})"),
            _ => format!("{left} = {right}"),
        }
    }

    fn term(&self, index: &str) -> String {
        match self.notation {
            Mathematica => format!("{}[{index}]", self.sequence),
            Latex => format!("{}_{{{index}}}", self.sequence),
            _ => format!("{}({index})", self.sequence),
        }
    }

    fn derivative(&self, k: usize) -> String {
        let Self { independent: z, dependent: w, .. } = self;
        match self.notation {
            Mathematica if k == 0 => format!("{w}[{z}]"),
            Mathematica => format!("Derivative[{k}][{w}][{z}]"),
            _ if k == 0 => format!("{w}({z})"),
            Maple => format!("diff({w}({z}), {z}${k})"),
            Sage | Sympy => format!("diff({w}({z}), {z}, {k})"),
            _ if k <= MAX_PRIMES => format!("{w}{}({z})", "'".repeat(k)),
            Latex => format!("{w}^{{({k})}}({z})"),
            _ => format!("{w}^({k})({z})"),
        }
    }
}

/// The sum over k of `rows[k]` times `unknown(k)`, with k decreasing. Each row is a polynomial in `variable`.
fn combination(rows: &[Poly], variable: &Expr, unknown: impl Fn(usize) -> String) -> Expr {
    let term = |(k, row): (usize, &Poly)| {
        let is_negative = row.coefficient(row.degree()).re < 0;
        let size = if is_negative { (-row).expression(variable) } else { row.expression(variable) };
        let factor = if size.has_sign() { size.grouped() } else { size };
        factor.times(Expr::Verbatim(unknown(k))).with_sign(is_negative)
    };
    Expr::sum(rows.iter().enumerate().rev().filter(|(_, row)| !row.is_zero()).map(term))
}

/// Writes the line that defines a generator as the root of its minimal polynomial that is nearest to its digits.
pub fn definition(generator: &Generator, notation: Notation) -> String {
    let Generator { name, value, exact, .. } = generator;
    let (name, digits) = (notation.name(name), value.digits);
    let value = notation.write(&value.ball.decimal(digits).expression(false));
    let minimal = |x: &str| notation.write(&exact.polynomial.expression(&Expr::Verbatim(x.into())));
    match notation {
        Maple => format!("{name} := RootOf({}, {value}):", minimal("_Z")),
        Mathematica => format!(
            "{name} = First[Nearest[\\[FormalX] /. Solve[{} == 0, \\[FormalX]], {value}]];",
            minimal("\\[FormalX]")
        ),
        Sage => format!(
            "{name} = min((lambda t: {})(polygen(QQ)).roots(QQbar, multiplicities=False), \
             key=lambda r: abs(r.n(digits={digits}) - ({value})))",
            minimal("t")
        ),
        Sympy => format!(
            "{name} = min(Poly((lambda t: {})(Symbol('t'))).all_roots(), \
             key=lambda r: abs(r.n({digits}) - ({value})))",
            minimal("t")
        ),
        Latex => format!("{name} \\approx {value}, \\quad {} = 0", minimal(&name)),
        _ => format!("where {name} = {value} is a root of {}", minimal(&name)),
    }
}
