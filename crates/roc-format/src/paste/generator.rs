//! The definition of the algebraic number in which exact terms are written.

use super::notation::Notation;
use crate::answer::Generator;
use mpcore::print::{Expr, Writer};

/// Writes the line that defines a generator as the root of its minimal polynomial that is nearest to its digits.
pub fn definition(generator: &Generator, notation: Notation) -> String {
    let Generator { name, value, exact, .. } = generator;
    let (name, digits) = (notation.name(name), value.digits);
    let value = notation.write(&value.ball.decimal(digits).expression(false));
    let minimal = |x: &str| notation.write(&exact.polynomial.expression(&Expr::Verbatim(x.into())));
    match notation {
        Notation::Maple => format!("{name} := RootOf({}, {value}):", minimal("_Z")),
        Notation::Mathematica => format!(
            "{name} = First[Nearest[\\[FormalX] /. Solve[{} == 0, \\[FormalX]], {value}]];",
            minimal("\\[FormalX]")
        ),
        Notation::Sage => format!(
            "{name} = min((lambda t: {})(polygen(QQ)).roots(QQbar, multiplicities=False), \
             key=lambda r: abs(r.n(digits={digits}) - ({value})))",
            minimal("t")
        ),
        Notation::Sympy => format!(
            "{name} = min(Poly((lambda t: {})(Symbol('t'))).all_roots(), \
             key=lambda r: abs(r.n({digits}) - ({value})))",
            minimal("t")
        ),
        Notation::Latex => format!("{name} \\approx {value}, \\quad {} = 0", minimal(&name)),
        _ => format!("where {name} = {value} is a root of {}", minimal(&name)),
    }
}
