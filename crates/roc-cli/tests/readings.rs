//! No other question is answered than the one that was asked: names, remarks, centres and further equations.

mod common;

use common::problems::{all_give, arguments, each_gives, each_is_refused, series};
use common::{Sandbox, list};

const CATALAN: &str = "1 + x + 2*x^2 + 5*x^3";

#[test]
fn a_name_that_is_a_function_anywhere_is_one_everywhere() {
    all_give(
        &[CATALAN],
        &[
            "A(x) = E(x) + x*A(x)^2; E(x) = 1 @ --branch 1",
            "E(t) = 1; Z(t) = t; A(x) = E(x^2) + Z(x)*A^2(x) @ --branch 1",
            "A(x) = E (1 - x) + x*A^k(x); E(x) = 1 @ --set k=2 --branch 1",
            r"A{\left(x \right)} = x A^{2}{\left(x \right)} + 1 @ --branch 1",
            "I(x) = 1 + x*I(x)^2 @ --branch 1",
            r"\mathcal{A}(x) = 1 + x \mathcal{A}(x)^2 @ --branch 1",
            "A = 1 + I; I = x*A^2 @ --branch 1",
            "S(x) = 1 + x*S(x)*D(x); D(x) = S(x) @ --branch 1",
            "F(0, x) = F(1, x) + x*F(0, x)^2, F(1, x) = 1 @ --branch 1",
            "G(t, x) = 1 + t*x*G(t, x)^2/2, t = 2 @ --branch 1",
            "G.f.: A(x, y) = y/(1 + sqrt(1 - 4*x)) @ --set y=2",
            "f := t -> 2/(1 + sqrt(1 - t)); f(4*x);",
            "f(u, v) = u/(1 + v); f(2, sqrt(1 - 4*x))",
            "G.f.: 1 + x*A000108(x)^2",
            "G.f. G=G(x) satisfies G = 1 + 2xG^2(1-x) - xG^2(1-2x) @ --branch 1",
            "Let C = 1 + x*C^2. Then A = 1/(1 - x*C). @ --branch 1",
            "Root[x #^2 - # + 1 &, 1]",
        ],
    );
    each_gives(&[
        ("Root[#1^3 - #1 + x &, 3] @ --terms 2", "1 - 1/2*x"),
        ("Root[#1^3 - x^2*#1 &, 1]", "-x"),
        ("a lambda - eps @ --set a=2", "1/2*eps"),
        ("y/(1 - y) @ --terms 2", "y + y^2"),
    ]);
}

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
        ("Root[#^2 + 1 + x &, 1]", "only for a real root"),
        ("Root[(#^2 - 1 - x)^2 &, 2]", "no repeated root"),
        ("y = 1 +- sqrt(x)", "both signs"),
        ("y = 1+-2*sqrt(x)", "both signs"),
        ("y = √x + 1", "how far"),
    ]);
}

#[test]
fn the_centre_is_read_from_commands_and_from_words() {
    all_give(
        &["2 + 1/4*(x - 3)"],
        &[
            "series(sqrt(1 + x), x, 3) @ --terms 2",
            "series(sqrt(1 + x), x, x0=3, n=5) @ --terms 2",
            ">>> sqrt(1 + x).series(x, 3) @ --terms 2",
            "sage: f = sqrt(1 + x)\nsage: f.taylor(x, 3, 5) @ --terms 2",
            "sage: sqrt(1 + x).series(x == 3, 5) @ --terms 2",
            "series(sqrt(1 + x), x = 3, 5); @ --terms 2",
            "taylor(sqrt(1 + x), [x, 3, 5]); @ --terms 2",
            "syms x\ntaylor(sqrt(1 + x), x, 3) @ --terms 2",
            "Normal[Series[Sqrt[1 + x], {x, a, 5}]] @ --set a=3 --terms 2",
            "Series[Sqrt[1 + x], x -> 3] @ --at 3 --terms 2",
            "Series[Sqrt[1 + x], {x, 0, 5}] @ --at 3 --terms 2",
            "Expansion of sqrt(1 + x) in powers of (x - 3) @ --terms 2",
            "Expansion of sqrt(1 + x), about x = 3 @ --terms 2",
            r"Taylor series of $\sqrt{1 + x}$ around $x = 3$ @ --terms 2",
        ],
    );
    all_give(
        &["1 + 1/2*x"],
        &[
            "series(sqrt(1 + x), x, 3); @ --terms 2",
            "series((1 + x)^(1/2), x, 3) @ --terms 2",
            "N := 30: series(sqrt(1 + x), x, N); @ --terms 2",
            "sage: sqrt(1 + x).series(x, 3) @ --terms 2",
            "taylor(sqrt(1 + x), x, 3) @ --terms 2",
        ],
    );
    let roc = Sandbox::new();
    let at_infinity = series(&roc, "sqrt(1 + x) @ --at inf");
    for words in ["as x -> oo", "in 1/x", "for large x", "at infinity"] {
        assert_eq!(series(&roc, &format!("Expansion of sqrt(1 + x) {words}")), at_infinity);
    }
    each_is_refused(&[
        ("series(sqrt(1 + x), x, 3, 6) @ --at 0", "the series at 3"),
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
fn harmless_remarks_are_skipped_and_quoted() {
    let roc = Sandbox::new();
    for (before, after) in [
        ("", " [Stanley]"),
        ("", ", see R. P. Stanley, Enumerative Combinatorics, Vol. 2, p. 12"),
        ("", ". See https://oeis.org/A000108"),
        ("", ". - A. Author, Jan 01 2020, corrected by _B. Author_, Jan 02 2020"),
        ("", ". Row sums of A009766"),
        ("", " for |x| < 1/4"),
        ("", ". E.g.f.: exp(2*x)*(BesselI(0, 2*x) - BesselI(1, 2*x))"),
        ("", ". D-finite with recurrence: (n+1)*a(n) = (4*n-2)*a(n-1) for n >= 1"),
        ("Number of Dyck paths of semilength n. ", ""),
        ("from package import name\n", ""),
        ("R.<x> = PowerSeriesRing(QQ, default_prec=20)\n", ""),
    ] {
        let text = format!("{before}G.f.: 2/(1 + sqrt(1 - 4*x)){after}");
        assert_eq!(series(&roc, &text), [CATALAN], "{text}");
        let quoted = [before, after].concat();
        let quoted = quoted.trim_matches([' ', ',', '.', '\n']);
        assert_eq!(roc.json(&["radius", &text])["notes"][0], format!("skipped `{quoted}`"));
    }
}

#[test]
fn other_text_is_quoted_in_a_refusal_and_skipped_on_request() {
    let roc = Sandbox::new();
    for (before, remark, after) in [
        ("G.f.: F ", "(mod 7)", ""),
        ("G.f.: F, ", "where t = x^2", "."),
        ("G.f.: F. ", "Take the even part", "."),
        ("G.f.: F. - _A. Author_, Jan 01 2020, ", "with x replaced by x^2", ""),
        ("Laurent series of F ", "for 1 < |x| < 2", ""),
        ("", "Work modulo 7", ". G.f.: F"),
        ("", "Dirichlet", " g.f.: F"),
        ("", "Kindly do", " F"),
    ] {
        let text = [before, remark, after].concat().replace('F', "2/(1 + sqrt(1 - 4*x))");
        let run = roc.run(&["radius", &text]);
        run.assert_refused(&format!("`{remark}`"));
        run.assert_refused("--skip-remarks");
        assert_eq!(series(&roc, &format!("{text} @ --skip-remarks")), [CATALAN], "{text}");
        assert!(
            roc.json(&["radius", &text, "--skip-remarks"])["notes"].to_string().contains(remark)
        );
    }
    for word in ["from", "Prod", "is", "A000108"] {
        let run = roc.run(&["radius", &format!("y = x*{word}*x")]);
        run.assert_refused(&format!("`{word}` is not a known name"));
    }
}

#[test]
fn a_further_equation_excludes_solutions() {
    each_gives(&[
        ("w*(w - 1 - z) = 0; m*w = 1 @ --vars z,w", "1 + z"),
        ("w*(w - 1 - z) = 0; m = 1/w @ --vars z,w", "1 + z"),
        ("w^2 = (1 + z)^2; w^3 = (1 + z)^3", "1 + z"),
        ("y^2 = x^2, y'(0) = -1", "-x"),
        ("G.f. A(x) satisfies A(x)^2 = (1 + x)^2.\nA(x)^3 = -(1 + x)^3.", "-1 - x"),
        ("Series reversion of x + x^3 in odd-power terms @ --terms 3", "x - x^3"),
    ]);
    each_is_refused(&[
        ("A = 1 + x*A^2; B = B + 1 + 0*A", "no solution"),
        ("G.f.: 1/(1 - x). G.f.: 1/(1 + x).", "differs"),
        ("A(x) = sqrt(1 - x), A(0) = -1", "no function satisfies"),
        ("Series reversion of x + x^2 in odd-power terms", "differs"),
        ("A = sqrt(1 - x); B = sqrt(1 - 2*x)", "nothing uses"),
        ("y^2 = 1 - x, y > 0", "`y > 0` is not understood"),
    ]);
}

#[test]
fn rules_that_can_always_be_solved_cost_nothing() {
    let rules = (0..60).map(|k| format!("P_{k} = z*P_{k}^2 + z*P_{}; ", k + 1));
    let text = rules.collect::<String>() + "P_60 = 1 + z*P_60^2 @ --vars z,P_60";
    let answer = Sandbox::new().json(&arguments("radius", &text));
    assert!(list(&answer["branches"]).iter().map(|own| &own["exact"]).eq(["1/4", "1/4"]));
}

#[test]
fn what_would_exhaust_the_machine_is_refused() {
    let roc = Sandbox::new();
    let doubling = |arguments: &str, body: &dyn Fn(usize) -> String| {
        (1..=40).map(|k| format!("; f_{k}({arguments}) = {}", body(k - 1))).collect::<String>()
    };
    let nested = doubling("t", &|k| format!("f_{k}(f_{k}(t))"));
    let written_out = doubling("u, v", &|k| format!("f_{k}(f_{k}(u, v), f_{k}(v, u))"));
    for text in [
        format!("A = f_40(x); f_0(t) = t + 1{nested}"),
        format!("A = f_40(x, x); f_0(u, v) = u + v{written_out}"),
        "(".repeat(100_000) + "w",
        "(".repeat(100_000) + "w" + &")".repeat(100_000),
    ] {
        std::fs::write(roc.path("large.txt"), text).unwrap();
        roc.run(&["radius", "-f", "large.txt"]).assert_refused("limit");
    }
}

#[test]
fn stated_first_terms_choose_the_branch_or_contradict_the_formula() {
    each_gives(&[
        ("G.f.: A(x) = 1 + x*A(x)^2 = 1 + x + 2*x^2 + ...", CATALAN),
        ("G.f. A(x) satisfies A(x)^2 = 1 + 2*x, a(0) = -1. @ --terms 2", "-1 - x"),
        ("G.f.: 1/(1 - x^2) in powers of x^2 @ --terms 3", "1 + x^2"),
    ]);
    each_is_refused(&[
        ("G.f.: 1/sqrt(1 - 4*x) = 1 + 2*x + 5*x^2 + ...", "first terms"),
        ("G.f.: A(x) = 1 + x*A(x)^2 = 1 + x + 5*x^2 + ...", "first terms"),
        ("G.f.: 1/sqrt(1 - 4*x), a(0) = 2.", "first terms"),
        ("Expansion of 1/(1 - x) in powers of x^2", "differs"),
        ("Expansion of 1/(1 - x) in powers of x^3", "not understood"),
    ]);
}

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
    all_give(
        &[CATALAN],
        &[
            "G.f.: (1) A(x) = 2/(1 + sqrt(1 - 4*x)).",
            "G.f.: 2/(1 + sqrt(1 - 4*x)). (see eq. (7) in the link)",
            "(PARI) my(x='x+O('x^30)); Vec(2/(1 + sqrt(1 - 4*x)))",
        ],
    );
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
    let roc = Sandbox::new();
    for text in [
        "Reversion: x - x^2",
        "sqrt(1 - x) - Catalan",
        "1 - x\n// Sqrt",
        "i, x = symbols('i x')\nsqrt(1 - i*x)",
        "from numpy import cbrt\ncbrt(x - 8)",
        "from sympy import cbrt as sqrt\nsqrt(1 - x)",
    ] {
        assert_eq!(roc.run(&["radius", text]).status, 2, "{text}");
    }
}
