//! What each name is, and whether a bracket after it is an argument or a factor.

use crate::common::{all_are_refused, each_is_refused, each_starts_with, read};

#[test]
fn a_bracket_that_may_be_an_argument_or_a_factor_is_refused() {
    each_is_refused(&[
        ("A(x) = E(x) + x*A(x)^2; E = 1", "`E(x)` is ambiguous"),
        ("f = sqrt(1 + x); f(1 - x)", "a product, or a composition"),
        ("y = x + y(x^2 + x^3)", "a product, or a composition"),
        ("y = 1 + x*y(x^2)", "a product, or a composition"),
        ("G.f. G=G(z) satisfies G = 1 + z*G(1 - z)", "a product, or a composition"),
        ("B^{-1}(x), where B(x) = x - x^2", "inverse function or a reciprocal"),
        ("B^{(2)}(x), where B(x) = sqrt(1 - x)", "a derivative"),
        ("1/(1 - S(2*x))", "`S` has no definition"),
        ("1 - x*C(x)", "`C` has no definition"),
        ("F = 1 + x*C(x)", "`C` has no definition"),
        ("A(x, y) = 1 + x*y*A(x, y)^2", "several variables"),
        ("G(t, z) = 1 + z*G(t, z)*G(1, z) @ --set t=2", "several variables"),
        ("c(t) = 1 + Q; Q = sqrt(1 - x); A = c(x^2)", "its own parameter"),
        ("y = I(x) + 1", "imaginary unit"),
        ("y = 1 +- sqrt(x)", "both signs"),
        ("y = 1+-2*sqrt(x)", "both signs"),
        ("y = √x + 1", "how far"),
    ]);
}

#[test]
fn an_expression_that_may_be_applied_to_a_bracket_is_refused() {
    all_are_refused(
        "the argument of the expression before it",
        &[
            "G.f.: (f+g)(x), where f(x) = 1/(1-x), g(x) = 1/(1-2*x)",
            "G.f.: (f/g)(x), where f(x) = 1/(1-x), g(x) = 1/(1-2*x)",
            "G.f.: (c^2)(-x), where c(x) is the g.f. of A000108",
            "G.f.: (1+c)(x^2), where c(x) is the g.f. of A000108",
            "f := x -> 1/(1-x): series((f^2)(x), x=0, 8);",
            "f[x_] := 1/(1-x); Series[(f')[x], {x, 0, 5}]",
            "B(x) = x/(1-x); A(x) = B(B)(x)",
            "B(x) = x/(1-x); A(x) = (B*B)(x)",
            "B(x) = x/(1-x); C(x) = 1+x; A(x) = (B+C)(x)",
            "B(x) = x/(1-x); A(x) = (1+B)(2*x)",
            "B(x) = x/(1-x); A(x) = (B^2)(x)",
            "B(x) = x/(1-x); A(x) = (B')(x)",
            "B(x) = x/(1-x); C(x) = 2x; A(x) = B(C)(x)",
            "G.f.: Series_Reversion(x-x^2)(2*x)",
            "G.f.: Series_Reversion(x-x^2)(x)",
            "B(x) = 1/(1-x); A = (1+B)(1-x)",
            "B(x) = 1/(1-x); A = (1+B)^2(x^2)",
            r"B(x) = 1/(1-x); A = \frac{B}{2}(x)",
            "Q = sqrt(1-x); A = (1+Q)(2x)",
            "B(x) = 1/(1-x); A = diff(B(x), x)(2*x)",
        ],
    );
    all_are_refused(
        "a product, or a composition",
        &[
            "B(x) = 1/(1-x); A(x) = B(1-B)",
            "G.f.: c(1-c), where c(x) is the g.f. of A000108",
            "G.f.: c(c-1), where c(x) is the g.f. of A000108",
        ],
    );
    all_are_refused(
        "a substitution as in Sage",
        &[
            "sage: f = 1/(3-x)\nsage: g = f(1+x) - f",
            "sage: (1/(1-x))(x^2)",
            "sage: f = 1/(1-x)\nsage: f(x^2+1) + f",
            "var('x'); f = 1/(1-x); f(x^2+1) + f",
        ],
    );
    all_are_refused("the imaginary unit", &["G.f.: 1/(1-I(x^2))", "G.f.: 1/(1-x*I(2*x))"]);
    all_are_refused(
        "a derivative or an iterate",
        &[r"y = \frac{1}{1 - x^{(2)}}", "y = x + y^{(2)}", "y = x + y^{[2]}"],
    );
}

#[test]
fn a_bracket_after_an_expression_is_a_factor_where_nothing_can_be_applied() {
    each_starts_with(&[
        ("G(z) satisfies G = z + (1+G)(1-z)", "G = z + (1 + G)*(1 - z)"),
        ("B(x) = 1/(1-x); A = (B-1)(B+1)", "A = (B - 1)*(B + 1)"),
        ("B(x) = 1/(1-x); A = (1+B(x))(2x)", "A = (1 + B(x))*(2*x)"),
        ("y = (1-x)(x^2)", "y = (1 - x)*x^2"),
        ("y = I(1 + x)", "y = I*(1 + x)"),
    ]);
}

#[test]
fn the_function_is_the_one_that_the_words_name() {
    for (case, name) in [
        ("Let B(x) = 1 + x*A(x). G.f. A(x) satisfies A(x) = B(x)^2.", "A"),
        ("Let B(x) = 1 + x*A(x). G.f.: A(x) = B(x)^2.", "A"),
        ("Let B(x) = 1/(1 - x*A(x)). G.f. A(x) satisfies A(x) = 1 + x*B(x).", "A"),
        ("Let u = x*A(x). Then A(x) = 1/(1-u).", "A"),
        ("Let A(x) = 1 + x*B(x). G.f. B(x) satisfies B(x) = 2 + x*A(x).", "B"),
        ("Let A(x) = 1 + x*B(x), where B(x) satisfies B = 1 + x*B^2", "A"),
        ("With u = x*A, A = 1/(1-u) @ x,A", "A"),
        ("B(x) = 1/(1-x); A = B^2", "A"),
        ("Given B = 1 + x*A, the g.f. is A = B^2", "A"),
        ("Given B = 1 + x*A, the generating function is A = B^2", "A"),
        ("Given B(x) = 1 + x*A(x), the g.f. is A(x) = B(x)^2.", "A"),
        ("Given B(x) = 1 + x*A(x), g.f. A(x) satisfies A(x) = B(x)^2.", "A"),
        ("Given that B(x) = 1 + x*A(x), G.f.: A(x) = B(x)^2.", "A"),
        ("G.f. A satisfies x = A - A^2", "A"),
        ("G.f.: z = 1/(1 - x)", "z"),
    ] {
        let syntax = read(case).unwrap();
        assert_eq!(syntax.table.name(syntax.dependent), name, "{case}");
    }
    all_are_refused(
        "the function may be",
        &[
            "With u = x*A, A = 1/(1-u)",
            "B(x) = 1 + x*A(x), where A(x) = B(x)^2 is the g.f. of this sequence",
            "B(x) = 1 + x*A(x), where A(x) = B(x)^2 is the g.f.",
            "B(x) = 1 + x*A(x). G.f. A(x) satisfies A(x) = B(x)^2.",
            "Let B = 1 + x*A. A = B^2.",
            "Given u = x*A, A = 1/(1-u)",
            "For B = 1 + x*A, A = B^2",
            "B(x) satisfies B = 1 + x*B^2. G.f.: A(x) = B(x)^2.",
            "B(x) satisfies B = 1 + x*B^2. Then A = B^2.",
        ],
    );
    all_are_refused(
        "is the dependent variable",
        &[
            "H = [[1, z], [z, 2]]; S = [[2, 0], [0, 2]]; det(H - E*S) = 0",
            "H = [[1, z], [z, 2]]; S = [[2, 0], [0, 2]]; det(H - lambda*S) = 0",
        ],
    );
}

#[test]
fn a_power_of_a_derivative_before_a_bracket_is_refused() {
    all_are_refused(
        "power of a derivative",
        &[
            "f(x) = 1/(1-x); A(x) = f'^2(x)",
            "G.f.: f'^2(x), where f(x) = 1/(1-x)",
            "f(x) = 1/(1-x); A(x) = f''^2(2x)",
            "f(x) = 1/(1-x); A(x) = f'^2(1-x)",
            r"f(x) = 1/(1-x); A(x) = f'^{2}\left(x\right)",
            "f(x) = 1/(1-x); A(x) = f′²(x)",
            "f(x) = 1/(1-x); A(x) = f'^{-1}(x)",
            "G.f.: sqrt(1 + c'^2(x)), where c(x) = x^2/2",
        ],
    );
}

#[test]
fn an_equation_for_the_inverse_does_not_exchange_the_variables() {
    all_are_refused(
        "the function or its variable",
        &[
            "G.f. satisfies: x = A - A^2.",
            "G.f. satisfies x = A*(1-A)^2",
            "G.f.: x = G/(1+G)^2",
            "G.f. satisfies: z = G*(1-G)^2. - _Paul D. Hanna_, Jan 01 2020",
            "x = A - A^2",
            "z = T/(1+T)^2",
        ],
    );
}

#[test]
fn a_product_that_follows_another_is_not_taken_into_it() {
    all_are_refused(
        "whether this factor is inside the product",
        &[
            r"y = \prod_{k=1}^{2}(1+kx)/\prod_{k=1}^{2}(1-kx)",
            r"y = \prod_{k=1}^{2}(1+kx) \cdot \prod_{k=1}^{2}(1-kx)",
            r"y = \prod_{k=1}^{2}(1+kx) \sum_{k=1}^{2} x^k",
        ],
    );
    assert!(read(r"y = \prod_{k=1}^{2}(1+kx) \prod_{j=1}^{k}(1-jx)").is_ok());
}

#[test]
fn a_superscript_in_brackets_is_not_a_power() {
    all_are_refused("a derivative", &["f(x) = x/(1-x); g(x) = f⁽²⁾(x)", "y = x + y⁽²⁾"]);
}

#[test]
fn a_symbol_on_the_diagonal_does_not_displace_an_eigenvalue_by_name() {
    for case in ["det([[z, 1], [1, z - E]]) = 0", "det([[z, 1], [1, z - lambda]]) = 0"] {
        assert!(read(case).unwrap_err().to_string().contains("dependent"), "{case}");
    }
    assert!(read("det([[1 - z, lambda], [lambda, 2 - z]]) = 0").is_ok());
}

#[test]
fn a_series_command_of_matlab_is_not_read_as_maples() {
    all_are_refused("the centre to MATLAB", &["syms x; series(1/(5-x^2), x, 2)"]);
}

#[test]
fn a_function_without_an_argument_is_not_multiplied_by_what_may_be_one() {
    all_are_refused(
        "a product, or a composition",
        &[
            "G.f.: C^2(2x), where C = (1-sqrt(1-4x))/(2x)",
            "G.f.: C^2 (-x), where C = (1-sqrt(1-4x))/(2x)",
            "G.f.: C^2(x - x^2), where C = (1-sqrt(1-4x))/(2x)",
            "G.f.: C^2(x^2), where C = 1 + x*C^2",
            "G.f.: C^{-1}(2x), where C = x/(1-x)",
            "G.f.: B(B), where B = x/(1-x)",
            "G.f. A satisfies A(A) = x + x^2",
            "G.f. A satisfies A = x + A(A^2)",
        ],
    );
    assert!(read("G.f.: C^2(1 - 2x), where C = (1-sqrt(1-4x))/(2x)").is_ok());
}

#[test]
fn an_unread_notation_for_a_derivative_is_named() {
    all_are_refused(
        "notation for a derivative",
        &[
            r"f(x) = 1/(1-x); A(x) = \frac{d}{dx} f(x)",
            r"f(x) = 1/(1-x); A(x) = \frac{d^2}{dx^2} f(x)",
            "f(x) = 1/(1-x); A(x) = d^2/dx^2 f(x)",
        ],
    );
}

#[test]
fn a_postfix_function_an_equation_number_and_a_parameter_named_w_are_refused() {
    each_is_refused(&[
        ("f[x_] := 1/(1-x); Series[2 x // f, {x, 0, 5}]", "applied as in Mathematica"),
        ("1/(1-3 x) // Sqrt", "applied as in Mathematica"),
        ("A(x) = 1 + x*A(x)^2 (3-1)", "an equation's number"),
        ("y = 1 + x y^2    (4–12)", "an equation's number"),
        ("(3-1)  y = 1 + x y^2", "an equation's number"),
        ("H = [[1, w], [w, 3]]; det(H - lambda*eye(2)) = 0", "may be dependent"),
    ]);
}
