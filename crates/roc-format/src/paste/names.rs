//! Chooses names for the variables that another system does not reserve.

use super::notation::{Notation, is_listed};
use crate::Subject;

/// The names to which the lines of a recurrence are assigned.
const ASSIGNED: &str = "equation inhomogeneous recurrence initial";
/// Mathematica's built-in names of one letter. Any longer name that starts with a capital may be built in too.
const MATHEMATICA: &str = "C D E I K N O";
/// Maple's keywords, constants and short protected names.
const MAPLE: &str = "D E I O Pi gamma Catalan infinity undefined true false FAIL NULL Digits Order GAMMA Beta \
    Zeta Psi Chi Re Im Ei Si Ci Li Shi Sum Int Diff RootOf abs add diff exp int lhs ln log map max min mul op \
    order rhs seq set sin cos tan sqrt sum time type list name series table and assuming break by catch \
    description do done elif else end error export fi finally for from global if implies in intersect local minus \
    mod module next not od option options or proc quit read return save stop subset then to try union until use \
    uses while xor";
/// Python's keywords, and the names that the lines for SymPy or Sage use.
const PYTHON: &str = "False None True and as assert async await break class continue def del elif else except \
    finally for from global if import in is nonlocal not or pass raise return try while with yield I O abs diff \
    min sqrt Add Eq Float Function Integer Poly Rational RealNumber Symbol oo symbols QQ QQbar SR function \
    polygen sum var";
/// The plausible names of a variable that mean something else after `from sympy import *`.
const SYMPY: &str = "E N Q S E1 Ci Chi Ei Id Lambda Li Shi Si beta gamma zeta pi nan zoo arg exp ff im li ln \
    log re rf";
/// Sage's constants, and the Greek letters that name its functions.
const SAGE: &str = "e i pi NaN infinity log2 beta gamma psi sigma zeta";

/// Whether the system reserves this name, so that no variable can have it.
fn is_reserved(name: &str, notation: Notation) -> bool {
    let is_word = name.chars().filter(char::is_ascii_alphabetic).count() > 1;
    let is_own = match notation {
        Notation::Mathematica => {
            is_listed(name, MATHEMATICA) || is_word && name.starts_with(char::is_uppercase)
        }
        Notation::Maple => is_listed(name, MAPLE),
        Notation::Sage | Notation::Sympy => is_listed(name, PYTHON),
        _ => return false,
    };
    is_own || is_listed(name, ASSIGNED)
}

/// The names of the independent and the dependent variable, in lines that declare them if the system requires it.
pub(super) fn variables(subject: &Subject, notation: Notation) -> [String; 2] {
    let independent = notation.name(&subject.variables.independent);
    let independent = match is_reserved(&independent, notation) {
        true => spare_independent(subject),
        false => independent,
    };
    let dependent = notation.name(&subject.variables.dependent);
    match is_reserved(&dependent, notation) || dependent == independent {
        true => [independent, subject.free_name(["w", "y", "f"]).into()],
        false => [independent, dependent],
    }
}

fn spare_independent(subject: &Subject) -> String {
    subject.free_name(["z", "x", "t"]).into()
}

/// The name of the independent variable, in an expression that comes with no declarations.
pub(super) fn lone_variable(subject: &Subject, notation: Notation) -> String {
    let own = &subject.variables.independent;
    match notation {
        Notation::Sympy if is_listed(own, SYMPY) || is_reserved(own, notation) => {
            format!("Symbol('{own}')")
        }
        Notation::Sage if is_listed(own, SAGE) => spare_independent(subject),
        _ => variables(subject, notation).into_iter().next().unwrap_or_default(),
    }
}

/// The note that the variable `own` has been renamed, unless `written` is only another spelling of it.
pub(super) fn renaming(own: &str, written: &str, notation: Notation) -> Option<String> {
    let is_kept = written == notation.name(own) || written.starts_with("Symbol(");
    (!is_kept).then(|| format!("`{own}` is written `{written}`, as its own name may be taken"))
}
