//! Problems, each with the first terms of its solutions or with words that its error message must contain.

use elimination::newton_polygon::{SeriesOptions, expand};
use elimination::{Budget, Centre, Elimination, Error, Options, Problem, eliminate};

const CATALAN: &str = "1 + x + 2*x^2 + 5*x^3";

/// The value of each option with this name, in a case such as `a*x @ --set a=2 --terms 3`.
fn option<'a>(case: &'a str, name: &'a str) -> impl Iterator<Item = &'a str> {
    let words = case.split_once(" @ ").map_or("", |parts| parts.1).split(' ');
    words.clone().zip(words.skip(1)).filter(move |pair| pair.0 == name).map(|pair| pair.1)
}

/// The elimination of a case at 0.
fn answer(case: &str) -> Result<Elimination, Error> {
    let pair = |text: &str, separator| {
        text.split_once(separator).map(|(a, b)| (a.to_owned(), b.to_owned()))
    };
    let (mut options, budget) = (Options::default(), Budget::default());
    options.variables = option(case, "--vars").find_map(|text| pair(text, ','));
    options.parameters.extend(option(case, "--set").filter_map(|text| pair(text, '=')));
    let problem = Problem::parse(case.split(" @ ").next().unwrap(), &options, &budget)?;
    eliminate(&problem, &Centre::default(), &budget)
}

/// The first terms of each branch that solves the problem.
fn series(case: &str) -> Result<Vec<String>, Error> {
    let (found, budget) = (answer(case)?, Budget::default());
    let basis = expand(&found.curve, &found.centre, &budget)?;
    let mut sheets = found.sheets_in(&basis, &budget)?;
    sheets.dedup_by_key(|sheet| sheet.0);
    let options =
        SeriesOptions::new(option(case, "--terms").next().map_or(4, |own| own.parse().unwrap()));
    let text = |(branch, turns): (usize, i64)| {
        let series = basis.series(&[branch], &options, &budget)?[0].conjugate(turns);
        Ok(series.to_text(&found.independent, 4).split(" + O(").next().unwrap().to_owned())
    };
    sheets.into_iter().map(text).collect()
}

/// Runs every case, and reports all that fail together.
fn check<T>(cases: &[T], failure: impl Fn(&T) -> Option<String>) {
    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn mismatch(case: &str, wanted: &[&str]) -> Option<String> {
    let found = series(case);
    (!found.as_ref().is_ok_and(|own| own == wanted)).then(|| format!("{case}: {found:?}"))
}

fn all_give(wanted: &[&str], cases: &[&str]) {
    check(cases, |case| mismatch(case, wanted));
}

fn each_gives(cases: &[(&str, &str)]) {
    check(cases, |(case, wanted)| mismatch(case, &[wanted]));
}

fn each_is_refused(cases: &[(&str, &str)]) {
    check(cases, |(case, cause)| match answer(case) {
        Err(error @ (Error::Parse(_) | Error::Invalid(_) | Error::Limit(_)))
            if error.to_string().contains(cause) =>
        {
            None
        }
        other => Some(format!("{case}: {:?}", other.map(|found| found.text()))),
    });
}

#[test]
fn a_name_that_is_a_function_anywhere_is_one_everywhere() {
    each_gives(&[
        ("Root[#1^3 - #1 + x &, 3] @ --terms 2", "1 - 1/2*x"),
        ("Root[#1^3 - x^2*#1 &, 1]", "-x"),
        ("a lambda - eps @ --set a=2", "1/2*eps"),
        ("y/(1 - y) @ --terms 2", "y + y^2"),
    ]);
    all_give(
        &[CATALAN],
        &[
            "G.f.: A(x, y) = y/(1 + sqrt(1 - 4*x)) @ --set y=2",
            "f := t -> 2/(1 + sqrt(1 - t)); f(4*x);",
            "f(u, v) = u/(1 + v); f(2, sqrt(1 - 4*x))",
            "G.f.: 1 + x*A000108(x)^2",
            "Root[x #^2 - # + 1 &, 1]",
        ],
    );
}

#[test]
fn a_bracket_that_may_be_an_argument_or_a_factor_is_refused() {
    each_is_refused(&[
        ("Root[#^2 + 1 + x &, 1]", "only for a real root"),
        ("Root[(#^2 - 1 - x)^2 &, 2]", "no repeated root"),
    ]);
}

#[test]
fn a_further_statement_that_cannot_be_used_is_refused() {
    each_is_refused(&[
        ("A = 1 + x*A^2; B = B + 1 + 0*A", "no solution"),
        ("G.f.: 1/(1 - x). G.f.: 1/(1 + x).", "differs"),
        ("A(x) = sqrt(1 - x), A(0) = -1", "no function satisfies"),
        ("Series reversion of x + x^2 in odd-power terms", "differs"),
    ]);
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
}

#[test]
fn first_terms_or_powers_that_do_not_fit_are_refused() {
    each_is_refused(&[
        ("G.f.: 1/sqrt(1 - 4*x) = 1 + 2*x + 5*x^2 + ...", "first terms"),
        ("G.f.: A(x) = 1 + x*A(x)^2 = 1 + x + 5*x^2 + ...", "first terms"),
        ("G.f.: 1/sqrt(1 - 4*x), a(0) = 2.", "first terms"),
        ("Expansion of 1/(1 - x) in powers of x^2", "differs"),
    ]);
}

#[test]
fn stated_first_terms_choose_the_branch_or_contradict_the_formula() {
    each_gives(&[
        ("G.f. A(x) satisfies A(x)^2 = 1 + 2*x, a(0) = -1. @ --terms 2", "-1 - x"),
        ("G.f.: 1/(1 - x^2) in powers of x^2 @ --terms 3", "1 + x^2"),
    ]);
}

#[test]
fn an_equation_number_is_skipped_where_it_is_no_factor() {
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
fn one_function_in_many_phrasings() {
    all_give(
        &["1 + x + 2*x^2 + 5*x^3"],
        &[
            "(1 - sqrt(1 - 4*x))/(2*x)",
            "G.f.: [1-sqrt(1-4x)]/[2x]. - _A. Author_, Jan 01 2020 [corrected by _B. Other_]",
            "Expansion of 2/(1 + (1-4*x)^(1/2)) in powers of x.",
            "a(n) = [x^n] 2/(1 + Q), where Q = sqrt(1-4*x).",
            "Q = sqrt(1-4*x); A = (1-Q)/(2*x)",
            r"A(x) = \frac{1-\sqrt{1-4x}}{2x}",
            "f[x_] := (1 - Sqrt[1 - 4 x])/(2 x)",
            "G.f.: 1 + xc(x)^2, c(x) the g.f. of A000108.",
            "G.f.: 1/(1 - x*C), where C is the Catalan function.",
            "O.g.f.: c(x) = (1-sqrt(1-4*x))/(2*x) (Catalan numbers).",
            "G.f.: 2/(1+sqrt(1-4x)) = (1-sqrt(1-4x))/(2x) = 1 + x + 2*x^2 + ...",
            "(1/x) * Series_Reversion(x - x^2)",
            "1 + serreverse(x/(1+x)^2 + O(x^20))",
            "G.f.: 2/(1 + sqrt(1-4*x)) = 1 + x + 2*x^2 + O(x^3).",
            "A(x) = 2/(1 + sqrt(1-4*x)) = 1 + x + O(x^2)",
            "Vec(2/(1 + sqrt(1-4*x)) + O(x^30))",
            "Expansion of 2/(1 + sqrt(1-4*x)) as x -> 0",
            "Expansion of 2/(1 + sqrt(1-4*x)) in powers of x (see below), for large n.",
            "InverseSeries[Series[x - x^2, {x, 0, 9}], x]/x",
            "G.f. A(x) satisfies A(x/(1+x)^2) = 1 + x.",
            "G.f.: -B'(x)*B(x)/(1 + B(x)), where B(t) = sqrt(1-4*t).",
            "diff(-sqrt(1-4*x)/2, x)*(1 - 2*x*c(x))*c(x) where c(x) is the g.f. of A000108",
            "%F A000108 G.f. (with offset 0): 1/(1 - g) where g*(1 - g) = x, g(0) = 0 (cf. A000984).",
            "G.f.: A(x) = Sum_{n>=0} a(n)*x^n = 1 + x*g^2 where g = 1 + x*g^2 is the g.f. of A000108.",
            "G.f.: C/x, where C = x + C^2 is the Catalan function.",
            "G.f.: 1 + x*C(1 + x*C^2), where C is the Catalan function.",
            "G.f.: C(x^2) + x*C(x)^2 - x^2*C(x^2)^2, where C(x) = 1 + x*C(x)^2 is the Catalan function.",
            "G.f. A(x) satisfies:\n(2) A(x) = 1 + x*A(x)^2, A(0) = 1.\n(3) A(x) = 1/(1 - x*A(x)).",
            "CoefficientList[Series[2/(1 + Sqrt[1 - 4 x]), {x, 0, 20}], x]",
            "2/(1 + sqrt(1 - 4*x)) = 1 + x + 2*x^2 + ..., 0 < x << 1",
        ],
    );
}

#[test]
fn roots_are_principal_just_to_the_right_of_the_centre() {
    each_gives(&[
        ("sqrt(x^2 + x^3)", "x + 1/2*x^2 - 1/8*x^3 + 1/16*x^4"),
        ("sqrt(x - 1)", "I - 1/2*I*x - 1/8*I*x^2 - 1/16*I*x^3"),
        ("sqrt(-1 + 2*I*x + x^2)", "I + x"),
        ("sqrt(-1 - 2*I*x + x^2)", "-I + x"),
        ("1 - sqrt(x)", "1 - x^(1/2)"),
        ("(-8)^(1/3)*x^(1/3)", "(1 + 1.732*I)*x^(1/3)"),
        ("serreverse(sqrt(x + x^2)) @ --terms 3", "x^2 - x^4"),
        ("serreverse(x*B'(x)), where B(x) = sqrt(1 + 2*x) @ --terms 2", "x + x^2"),
        ("A(x*F(x)) = F(x), where F(x) is the g.f. of A000108 @ --terms 3", "1 + x + x^2"),
        ("sqrt(I*x - sqrt(2)) @ --terms 1", "1.189*I"),
        ("sqrt(-I*x - sqrt(2)) @ --terms 1", "-1.189*I"),
        (
            "A(x) = 1/(1 - 4*g(x)), where g(x) satisfies g(x) = x + g(x)^2, g(0) = 0 @ --terms 2",
            "1 + 4*x",
        ),
        ("sqrt(w) = 1 + z", "1 + 2*z + z^2"),
        ("w = sqrt(w + z)", "1 + z - z^2 + 2*z^3"),
        ("w = a*z @ --set a=1-sqrt(2)", "-0.4142*z"),
    ]);
}

#[test]
fn one_matrix_in_many_spellings() {
    all_give(
        &["1 - z^2", "2 + z^2"],
        &[
            "[[1, z], [z, 2]]",
            "M = Matrix([[1, z], [z, 2]])\nM.eigenvals()",
            "A := Matrix([[1, z], [z, 2]]): Eigenvalues(A);",
            "Eigenvalues[{{1, I z}, {-I z, 2}}]",
            "H := <<1|z>, <z|2>>;",
            "Matrix(2, 2, [1, z, z, 2])",
            "[1, z; z, 2]",
            "matrix(QQ[z], [[1, z], [z, 2]])",
            "np.array([[1, 1j*z], [-1j*z, 2]])",
            r"H = \begin{bmatrix} 1 & z \\ z & 2 \\ \end{bmatrix}",
            r"\begin{vmatrix} 1-E & z \\ z & 2-E \end{vmatrix} = 0",
            r"\det(H - \lambda I) = 0, \quad H = \left(\begin{array}{cc} 1 & z \\ z & 2 \end{array}\right)",
            "H0 = diag(1, 2); V = [[0, 1], [1, 0]]; H0 + z*V",
            "[[1, a*z], [z/a, 2]] @ --set a=2^(1/3)",
        ],
    );
}

#[test]
fn what_has_two_readings_or_none_is_refused() {
    each_is_refused(&[
        ("G.f.: 1/sqrt(1-4x) = 1/sqrt(1+4x)", "differ"),
        ("y = sqrt(1-x)\ny = sqrt(1+x)", "second formula"),
        ("serreverse(-2*x + sqrt(x^2 + x^3))", "sign open"),
        ("serreverse(x + sqrt(x^2 + x^3))", "sign open"),
        ("A(x/(1+x)) = 1 + x*B(x), where B(x) = A(x)^2", "not algebraic"),
        ("B'(x), where B(x) = RootOf((_Z^2 - x - 1)^2*(_Z - x^2))", "multiple root"),
        ("sqrt((w - z)^2) = w - z", "whatever its unknown"),
        (r"w = sqrt(1+x) + \sum_{k=1}^{30} (1/RootOf(_Z^2-k-x))^0", "limit"),
        ("[[1, z], [z, 2]] + z", "eye(2)"),
        ("[[1, z, 0], [z, 2]]", "not square"),
        ("A(x) = sqrt(1+x) + x*A(x^2)", "not algebraic"),
        ("G.f. A(x) satisfies A'(x) = 1 + A(x)^2.", "not algebraic"),
        ("sqrt(1-x)^sqrt(2)", "not algebraic"),
        ("1/(sqrt(x^2) - x)", "division by zero"),
        ("sqrt(w) = z - 1", "no function satisfies"),
        ("serreverse(x^2 + x^3)", "no one reversion"),
        ("(1-x)^(1/1000)", "limit"),
        ("(1-x)^(1/23) + (1+x)^(1/29)", "limit"),
        ("A = B + x; B = A - x", "whatever its unknown"),
        ("sqrt(1-x) @ --set a=2", "does not use"),
    ]);
}

#[test]
fn a_root_that_follows_from_others_adds_no_degree() {
    for (formula, curve) in [
        ("sqrt(1-x)*sqrt(1-2*x) - sqrt(1-3*x+2*x^2) + sqrt(1+x)", "w^2 - x - 1"),
        ("sqrt(2-x+2*sqrt(1-x)) + sqrt(1-x)", "w^2 - 2*w + 4*x - 3"),
        ("sqrt(2)*sqrt(3*x)*sqrt(6) + sqrt(x)", "w^2 - 49*x"),
        ("((1-x)^2)^(1/3) + (1-x)^(2/3)", "w^3 - 8*x^2 + 16*x - 8"),
        (
            "[[0, sqrt(2)*z, 0], [sqrt(2)*z, 1, sqrt(3)*z], [0, sqrt(3)*z, 2]]",
            "lambda^3 - 3*lambda^2 - 5*z^2*lambda + 2*lambda + 4*z^2",
        ),
    ] {
        assert_eq!(answer(formula).unwrap().text(), curve);
    }
}

#[test]
fn a_matrix_given_by_columns_is_transposed() {
    all_give(
        &["1 - z^2", "2 + z^2"],
        &["<<1, 0>|<z, 2>> + <<0|0>, <z|0>>", "<<1, z>|<0, 2>> + z*Matrix([[0, 1], [0, 0]])"],
    );
}

#[test]
fn a_derivative_at_a_constant_is_refused_for_that_cause() {
    each_is_refused(&[("f(x) = 1/(1-x); A(x) = f'(1/2) + f(x)", "constant argument")]);
}
