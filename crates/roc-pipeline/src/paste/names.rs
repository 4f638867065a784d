//! The variables under names that another system leaves free.

use super::notation::Notation;
use super::words::{is_listed, name};
use crate::Subject;

/// What the lines of a recurrence are assigned to.
const ASSIGNED: &str = "equation inhomogeneous recurrence initial";
/// Mathematica's names of one letter. Any longer one with a capital may be built in too.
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
/// The likely names of a variable that mean something else after `from sympy import *`.
const SYMPY: &str = "E N Q S E1 Ci Chi Ei Id Lambda Li Shi Si beta gamma zeta pi nan zoo arg exp ff im li ln \
    log re rf";
/// The constants of Sage, and the Greek letters that are its functions.
const SAGE: &str = "e i pi NaN infinity log2 beta gamma psi sigma zeta";

/// Whether no variable can have this name.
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

/// The independent and the dependent variable, for lines that declare them where the system needs that.
pub(super) fn variables(subject: &Subject, notation: Notation) -> [String; 2] {
    let independent = name(&subject.variables.independent, notation);
    let independent = match is_reserved(&independent, notation) {
        true => spare_independent(subject),
        false => independent,
    };
    let dependent = name(&subject.variables.dependent, notation);
    match is_reserved(&dependent, notation) || dependent == independent {
        true => [independent, subject.free_name(["w", "y", "f"]).into()],
        false => [independent, dependent],
    }
}

fn spare_independent(subject: &Subject) -> String {
    subject.free_name(["z", "x", "t"]).into()
}

/// The independent variable, for an expression that stands alone.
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

/// The note that a variable goes by another name, unless `written` is a spelling of its own.
pub(super) fn renaming(own: &str, written: &str, notation: Notation) -> Option<String> {
    let is_kept = written == name(own, notation) || written.starts_with("Symbol(");
    (!is_kept).then(|| format!("`{own}` is written `{written}`, as its own name may be taken"))
}
