//! Problems that have two readings or none.

use crate::common::{all_are_refused, each_is_refused, each_starts_with, read};

#[test]
fn a_number_or_a_slash_with_two_readings_is_refused() {
    each_is_refused(&[
        ("(2) y = x + y^2", "an equation's number"),
        ("[2] y = x + y^2", "an equation's number"),
        ("2. y = x + y^2", "an equation's number"),
        ("(i) y = x + y^2", "an equation's number"),
        ("y = x + y^2 (i)", "an equation's number"),
        (">>> y**2 - y + 7//2*x", "rounds down in Python"),
        ("sqrt(1 - x)[[2]]", "an index"),
        ("(1 - x)^-3/2", "exponent is ambiguous"),
        ("1/(1 - x)^3/2", "exponent is ambiguous"),
        ("G.f.: (1 - x)^3/2.", "exponent is ambiguous"),
        ("sqrt(1 + x)/2 x", "ambiguous"),
        ("sqrt[3](1 - x)", "index of a root"),
        ("2 ³√(1 - x)", "index of a root"),
    ]);
}

#[test]
fn text_that_asks_for_another_function_is_refused() {
    each_is_refused(&[
        ("G.f.: t/x, where x = t*(1 - t)^2", "the series may be in"),
        ("sqrt(1 + x), where x = t*(1 - t)^2", "the series may be in"),
        (r"\mathcal{A} = x + A^2, \quad A = x + \mathcal{A}^2", "two typefaces"),
        ("𝒜(x) = 1 + xA(x)^2", "two typefaces"),
        ("f(x, y) = (1 - x*y)/(1 - x - y)", "in two variables"),
        ("a(n) = 1/sqrt(1 + n)", "terms of a sequence"),
        ("1/taylor(sqrt(1 - x), x, 0, 3)", "cut off"),
        ("matrix(GF(7), [[1, z], [z, 2]])", "complex numbers"),
        ("G.f.: 1/sqrt(1 - 4*x), for n <= 10.", "not understood"),
        ("G.f.: x*c(x), where c(x) is the g.f. of A000108, offset 1.", "not understood"),
        ("numpy.cbrt(x - 8)", "real root"),
    ]);
}

#[test]
fn a_word_or_an_import_that_changes_the_formula_is_refused() {
    for text in [
        "Reversion: x - x^2",
        "sqrt(1 - x) - Catalan",
        "1 - x\n// Sqrt",
        "i, x = symbols('i x')\nsqrt(1 - i*x)",
        "from numpy import cbrt\ncbrt(x - 8)",
        "from sympy import cbrt as sqrt\nsqrt(1 - x)",
    ] {
        assert!(read(text).is_err(), "{text}");
    }
}

#[test]
fn what_has_two_readings_or_none_is_refused() {
    each_is_refused(&[
        ("G.f.: (1-sqrt(1-4x))/2x", "1/(2*z)"),
        ("(1-4*x)^-1/2 + sqrt(x)", "x^(1/2)"),
        ("G.f.: sqrt(1-4x), divided by 1-x.", "`divided by 1-x` is not understood"),
        ("G.f.: sqrt(1-4x)\n(1-x)", "second formula"),
        ("G.f.: sqrt(1-x) + 0,5", "comma between digits"),
        ("G.f.: 1/(2-g) where g is the g.f. of A999999.", "no definition"),
        ("(1 + x*F(x))/(1-x), where F(x) is the g.f. of A999999", "no definition"),
        ("1 - x*c(x), where c(x) is the g.f. of A999999", "no definition"),
        ("A(x) = 1 + x + O(x^2)", "leaves terms"),
        ("sqrt(1-x) + O(x)", "terms are left out"),
        ("1 + x + x^2 + O(x^3)", "terms are left out"),
        ("Reversion of x - x^2 + O(x^5)", "terms are left out"),
        (
            "Expansion of x/(1-x)^2, in powers of x/(1-x).",
            "`in powers of x/(1-x)` is not understood",
        ),
        (
            "Expansion of sqrt(1-x) in powers of y where y = x/(1-x)",
            "`in powers of y` is not understood",
        ),
        ("sqrt(1-4*x).subs(x, x**2)", "method"),
        ("Matrix([[1,t],[t,2]]).inv()", "method"),
        ("G.f.: sqrt(1-4*x) with x -> x/(1-x).", "`with x -> x/(1-x)` is not understood"),
        ("G.f.: x*c(x^2)", "no definition"),
        ("G.f.: c(x), where c(x) is the g.f. of A000108 shifted left.", "no definition"),
        ("1 + C(x^2), where C = sqrt(1-x)", "ambiguous"),
        ("A(1 - x) = sqrt(1 + x) @ --vars x,A", "ambiguous"),
        ("w2 = z^3 + sqrt(2)*w", "ambiguous"),
        ("x*reversion of x - x^2", "how far"),
        ("G.f.: 1/(1 - x*y - sqrt(1-x))", "--set y="),
        ("[[a, z], [z, 2]]", "--set a="),
    ]);
}

#[test]
fn the_extraction_of_a_coefficient_is_not_a_product() {
    all_are_refused(
        "the extraction of a coefficient",
        &[
            r"y = [z^2] \frac{1}{1-2z} + \frac{1}{1-z}",
            "G.f.: (C(x) - [x^0]C(x))/x, where C(x) = 1/(1-2*x)",
            "B(x) = 1/(1-x); A(x) = [x^2] B(x)",
            "B(x) = 1/(1-x); A(x) = B(x) - [x^2]B(x)",
            r"y = [z^2] \frac{1}{1-z}",
            r"y = \frac{1}{1-2z} - [z^0]\frac{1}{1-2z}",
            "[x^5] (1+x)/(1-2*x)",
            r"[z^3] \frac{1}{\sqrt{1-4z}}",
            "a(n) = [x^(2n)] 1/(1-2*x)",
            "a(n) = [x^(n+1)] 1/(1-2*x)",
            "a(n) = 4^n*[x^n] 1/sqrt(1-x)",
            "y = 1 + [x] 1/(1-x)",
            "y = [x^-1]*(1+x)/x",
        ],
    );
    each_starts_with(&[
        ("y = [x - 1][x^2]", "y = (x - 1)*x^2"),
        ("y = Sqrt[x^3] x", "y = sqrt(x^3)*x"),
    ]);
}

#[test]
fn a_formula_for_terms_is_not_a_generating_function() {
    all_are_refused(
        "terms of a sequence",
        &["b(n) = 1/(1+n^2)", "a(k) = 1/(1+k)", "T(n) = 1/(1+n)", "c_k = 1/(1+k)"],
    );
    all_are_refused(
        "the index of the coefficient",
        &["a(n) = [x^n] 1/(1-x)^(n+1)", "a(n) = [x^n] 1/(1-x)^(n+1) @ --set n=2"],
    );
    all_are_refused("in two variables", &["(1-x*y)/(1-x-y)", "F = (1-x*y)/(1-x-y)"]);
    each_starts_with(&[
        ("E(k) = sqrt(1 + k^2)", "E = sqrt(1 + k^2)"),
        ("b(n) = 1/(1+n) @ n,b", "b = 1/(1 + n)"),
    ]);
}

#[test]
fn a_repeating_decimal_is_not_a_product() {
    all_are_refused(
        "a repeating decimal",
        &[
            r"y = \frac{1}{1-0.\overline{3}x}",
            r"y = \frac{1}{1-0.1\overline{6}x}",
            r"y = \frac{1}{1-0.\bar{3}x}",
            r"y = \frac{1}{1-1.\overline{3}x}",
            "y = 1/(1-0.1(6)*x)",
            r"y = 0.\bar 3 x",
        ],
    );
}

#[test]
fn matrices_keep_their_entries_in_place() {
    all_are_refused(
        "another diagonal",
        &[
            "np.diag([1, 2]) + z*np.diag([1], 1) + z*np.diag([1], -1)",
            "DiagonalMatrix[{z}, 1] + eye(2)",
        ],
    );
    all_are_refused("not square", &["<<1, z, 0>|<0, 2, z>>"]);
    each_starts_with(&[
        ("H := <<1, 2>|<z, 4>>", "H = [[1, z], [2, 4]]"),
        ("H := <<1|2>, <z|4>>", "H = [[1, 2], [z, 4]]"),
        (r"H = diag(\frac{1}{2}, z)", "H = diag(1/2, z)"),
    ]);
}

#[test]
fn the_advice_does_not_spell_a_word_as_a_product() {
    each_is_refused(&[
        ("1/(1-sqrt2 x)", "`sqrt(2)`"),
        ("1/(1-sqr(x))", "`x^2`"),
        (r"\frac{dy}{dx} = 1 + y^2", "differential equation"),
        ("y = 1/(1-1.5b0*x)", "not a known name"),
    ]);
}

#[test]
fn a_constant_after_a_coefficient_is_not_added_to_the_series() {
    all_are_refused(
        "to each coefficient",
        &[
            "a(n) = [x^n] (1/sqrt(1-4*x)) - 1",
            "a(n) = [x^n] (1/sqrt(1-4*x)) + 1.",
            "a(n) = [x^n] 1/(1-2*x) + 1",
            "a(n) = [x^n] 1/(1-2*x) + c, c = 2",
        ],
    );
    each_starts_with(&[
        ("a(n) = [x^n] (1/(1-x) + 1)", "A = 1/(1 - x) + 1"),
        ("a(n) = [x^n] 1 + x^-1", "A = 1 + x^(-1)"),
    ]);
}
