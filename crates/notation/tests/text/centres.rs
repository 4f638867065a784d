//! The centre that a series command or a remark states.

use crate::common::{all_are_refused, each_is_refused, read};

/// Asserts that each case asks for the series of `sqrt(1 + x)` at this centre.
fn all_have_centre(centre: &str, cases: &[&str]) {
    for case in cases {
        let syntax = read(case).unwrap_or_else(|error| panic!("{case}: {error}"));
        let formula = syntax.statements().pop().unwrap();
        assert!(
            formula.ends_with("= sqrt(1 + x)") || formula.ends_with("= (1 + x)^(1/2)"),
            "{case}"
        );
        assert_eq!(syntax.centre.as_deref(), Some(centre), "{case}");
    }
}

#[test]
fn the_centre_is_read_from_commands_and_from_words() {
    all_have_centre(
        "3",
        &[
            "series(sqrt(1 + x), x, 3)",
            "series(sqrt(1 + x), x, x0=3, n=5)",
            ">>> sqrt(1 + x).series(x, 3)",
            "sage: f = sqrt(1 + x)\nsage: f.taylor(x, 3, 5)",
            "sage: sqrt(1 + x).series(x == 3, 5)",
            "series(sqrt(1 + x), x = 3, 5);",
            "taylor(sqrt(1 + x), [x, 3, 5]);",
            "syms x\ntaylor(sqrt(1 + x), x, 3)",
            "Expansion of sqrt(1 + x) in powers of (x - 3)",
            "Expansion of sqrt(1 + x), about x = 3",
            r"Taylor series of $\sqrt{1 + x}$ around $x = 3$",
        ],
    );
    all_have_centre(
        "0",
        &[
            "series(sqrt(1 + x), x, 3);",
            "series((1 + x)^(1/2), x, 3)",
            "N := 30: series(sqrt(1 + x), x, N);",
            "sage: sqrt(1 + x).series(x, 3)",
            "taylor(sqrt(1 + x), x, 3)",
        ],
    );
    all_have_centre("3", &[">> taylor(sqrt(1 + x), x, 3)", ">> f = sqrt(1 + x); taylor(f, x, 3)"]);
}

#[test]
fn an_unclear_or_contradictory_centre_is_refused() {
    each_is_refused(&[
        ("series(sqrt(1 + x), x, 3, 6) about x = 2", "another centre"),
        ("series(sqrt(1 + x), x, 3, 6, dir='-')", "not understood"),
        ("sqrt(1 + x).series(x, 3)", "the centre to SymPy"),
        ("1 + sqrt(1 + x).series(x, 3, 5)", "not about 0"),
        ("Series[Sqrt[1 + x], {x, -Infinity, 5}]", "another centre"),
        ("Series[Sqrt[1 + x], {y, 0, 5}]", "`x` has no value"),
        ("sqrt(1 + x), x = 3", "leaves no variable"),
    ]);
}

#[test]
fn the_advice_names_the_cause() {
    all_are_refused(
        "replace x by -x",
        &[
            "series(sqrt(x**2), x, 0, 6, dir='-')",
            "series(sqrt(x**2+x**3), x, 0, 6, '-')",
            "series(sqrt(x**2+1), x, -oo, 6)",
            "Series[Sqrt[x^2+1], {x, -Infinity, 6}]",
            "sqrt(x^2+1) as x -> -infinity",
            "sqrt(x^2+x^3) as x -> 0-",
        ],
    );
    all_are_refused(
        "another centre",
        &[
            "x0 = 3\nseries(1/(1-x), x, x0, 5)",
            "a := 3: series(1/(1-x), x=a, 5);",
            ">>> from sympy import *\n>>> n = 8\n>>> series(1/(1-x**2), x, n)",
            ">>> from sympy import *\n>>> a = 2\n>>> series(1/(1-x**2), x, a)",
        ],
    );
}

#[test]
fn an_import_or_a_comment_identifies_the_system() {
    for (case, centre) in [
        ("using SymPy\nseries(1/(5-x^2), x, 2)", "2"),
        ("taylor(1./(5-x.^2), x, 2)", "2"),
        ("taylor(1/(5-x), x, 2) % MATLAB", "2"),
        ("series(1/(5-x^2), x, 2) # SymPy", "2"),
        ("series(sqrt(1+x), x, 8) # Maple", "0"),
    ] {
        assert_eq!(read(case).unwrap().centre.as_deref(), Some(centre), "{case}");
    }
    all_are_refused(
        "the order to Sage",
        &[
            "from sage.all import *\n(1/(5-x**2)).series(x, 2)",
            "from sage.all import *\nx = var('x')\nf = (1+x)**(1/2)\nf.series(x, 8)",
            "x = var('x'); (1/(5-x**2)).series(x, 2)",
        ],
    );
}
