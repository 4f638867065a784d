//! Text that is refused as a curve, each with words that the error message must contain.

use crate::common::{assert_each_fails, read_curve};

fn refuses(cases: &[(&str, &str)]) {
    assert_each_fails(cases, read_curve);
}

#[test]
fn ambiguous() {
    refuses(&[
        ("x3y2 - y", "`x^3*y^2` or `x*3*y*2`"),
        ("w2 - z", "w^2"),
        ("w2 = z^3 + w", "w^2"),
        ("kw = z^2 + w^2", "--set"),
        ("w 2 - z", "ambiguous"),
        ("(w+1)2 - z", "ambiguous"),
        ("w - 1/2z", "1/(2*z)"),
        ("w - 1/z w", "ambiguous"),
        ("w - 1/(1-z)(1+z)", "ambiguous"),
        ("w - z/1//2", "ambiguous"),
        ("w - 0,25z", "0.25"),
        ("w - 1.000.000", "decimal point"),
        ("w - 2 3", "ambiguous"),
        ("w - 2½", "ambiguous"),
        ("w - 2\\frac{1}{2}", "ambiguous"),
        ("w - e*z - 2e-1 @ e=3", "ambiguous"),
        ("$w - z^23$", "z^{23}"),
        ("w^2 - z   (3)", "ambiguous"),
        ("w^2 - w(z) + 1", "w*z"),
        ("w^3 - z^2(w)", "ambiguous"),
        ("w -\n- z", "ambiguous"),
        ("w - z*2j**2", "ambiguous"),
        ("y - xi", "x*i"),
        ("w - z²^3", "unclear"),
        ("w - z % 3", "%"),
        ("z - \\prod_{j=1}^3 (w-j) z", "unclear"),
        ("u = w^2 + w", "--vars"),
        ("w^2 - z\nw^3 - z", "second formula"),
        ("w^2 - z & w - 1", "second formula"),
        ("w^2 ~ z", "`=`"),
        ("w - z.w", "second formula"),
        ("w - 0.333...", "ellipsis"),
    ]);
}

#[test]
fn not_algebraic() {
    refuses(&[
        ("w^2 - sin(z)", "sin"),
        ("w^2 - \\log z", "log"),
        ("w - pi*z", "pi"),
        ("w' = w + z", "derivative"),
        ("A(x) = 1 + x*A(x^2)", "not algebraic"),
        ("A = 1 + x*A(x^2) @ x,A", "not algebraic"),
        ("A(x) = 1 + x*B(x)", "one unknown function"),
        ("\\sum_{j=0}^2 a_j w^j", "index"),
    ]);
}

#[test]
fn names_without_a_role() {
    refuses(&[
        ("z^2 - 1", "`w`"),
        ("w^2 - k*z", "--set k="),
        ("f(z,w) = w^2 - k", "--set k="),
        ("p^2 - q^3 + 1", "--vars"),
        ("w^2 - y", "--vars"),
        ("z = x^2 + y^2", "--set"),
        ("w^2 - z @ a=1", "does not use"),
        ("w^2 - z @ z,z", "twice"),
        ("w^2 - z @ 2,w", "not a name"),
        ("w^2 - a*z, a = 2 @ a=1", "both"),
        ("a = b; b = a; w - a", "circle"),
    ]);
}

#[test]
fn malformed() {
    refuses(&[
        ("", "empty"),
        ("# nothing", "empty"),
        ("(w^2 - z", "`(` is never closed"),
        ("w^2 - z)", "`)`"),
        ("(w^2 - z]", "`]`"),
        ("w^2 - z (* remark", "*)"),
        ("w^2 -", "stops short"),
        ("w = z = 1 = 2", "one `=`"),
    ]);
}

#[test]
fn compositions_and_chains_of_equations() {
    refuses(&[
        ("A(x - x^2/2 - x^3/3) = x @ x,A", "composition"),
        ("A(x - x^2) = x", "composition"),
        ("x = A(x*(1 - x)) @ x,A", "composition"),
        ("y(x - x^2) = x", "composition"),
        ("z == w[z/(1 + z)^2]", "composition"),
        ("A(1 - x) = 1 + x @ x,A", "composition"),
        ("A(x + x^2)^2 - x = 0 @ x,A", "composition"),
        ("z = w^2 + w = 1", "whole equation"),
        ("z = w^2 - z == 0", "whole equation"),
    ]);
}

#[test]
fn an_error_points_at_the_place() {
    let message = read_curve("# curve\r\nw² + \u{1b}[2J").unwrap_err().to_string();
    let wanted = "unexpected character `\u{fffd}` (U+001B)\n  at line 2, column 6:\n    w² + \u{fffd}[2J\n         ^\n";
    assert!(message.starts_with(wanted), "{message}");
    assert!(read_curve(&format!("{0}?{0}", "w+".repeat(500))).unwrap_err().to_string().len() < 300);
}

#[test]
fn a_library_caller_is_advised_no_flag() {
    for curve in ["p^2 - q^3 + 1", "w^2 - k*z", "kw = z^2 + w^2", "z = x^2 + y^2"] {
        let message = notation::curve(curve, None, &[]).unwrap_err().to_string();
        assert!(message.contains("the option `") && !message.contains("--"), "{message}");
    }
}
