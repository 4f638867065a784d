//! Spellings, each with the exact polynomial that it means.

use super::{check, print, read, reading};

fn reads(cases: &[(&str, &str)]) {
    check(cases.iter().copied(), |got, wanted| got.as_deref() == Ok(wanted));
}

fn all_read_as(wanted: &str, cases: &[&str]) {
    reads(&cases.iter().map(|&case| (case, wanted)).collect::<Vec<_>>());
}

const CUBIC: &str = "w^3 - 2*z*w + z^2 - 1/4";

#[test]
fn programming_languages() {
    all_read_as(
        CUBIC,
        &[
            CUBIC,
            "f = w**3 - 2*z*w + z ** 2 - 1/4",
            ">>> from sympy import *\n>>> z, w = symbols('z w')\n>>> Eq(w**3 - 2*z*w +\n... z**2, Rational(1,4))",
            "In [3]: eq = sp.Eq(w**3 - 2*z*w + z**2, S(1)/4)",
            "f = lambda z, w: w**3 - 2*z*w \\\n + pow(z, 2) - .25",
            "sage: R.<z,w> = QQ[]\nsage: f = w^3 - 2*z*w + z^2 - 1/4",
            "var('z w'); eq = w^3 - 2*z*w + z^2 == 1/4",
            "> with(algcurves): f := w^3-2*z*w+z^2-1/4:",
            "a := 2: f := (z,w) -> w^3-a*z*w+z^2-1/4;",
            "In[1]:= f[z_, w_] := w^3 - 2 z w + z^2 - 2.5*^-1 (* a (* nested *) remark *)",
            "Out[2]= -1/4 + w^3 - 2. w z + z^2",
            "w[z]^3 - 2 z w[z] + z^2 == 1/4",
            "julia> f(z, w) = w^3 - 2z*w + z^2 - 1//4 #= block =#",
            "\\\\ remark\n? f = w^3 - 2*z*w + z^2 - 1/4; \\\\ the curve",
            "%1 = w^3 - 2*z*w + (z^2 - 2.5 E-1) /* output */",
            "(%i1) f: w^3 - 2*z*w + z^2 + %i^2/4$",
            "syms z w\nw.^3 - 2.*z.*w + z.^2 - 1/4 % the curve",
            "// remark\n0 = w^3 - 2*z*w + z^2 - 2^-2",
            "\u{feff}# my curve\r\n\r\nw^3 - 2*z*w\r\n + z^2 -\r\n 1/4\r\n",
            "'w^3 - 2zw + z^2 - 2.5e-1 = 0'",
            "C: w^3 + z^2 = 2wz + 1/4",
            "f(w) = w^3 - 2zw + z^2 - 1/4",
            "f(z,w) = 0, where f(z,w) = w^3 - 2zw + z^2 - 1/4 = 0",
        ],
    );
}

#[test]
fn typeset() {
    all_read_as(
        CUBIC,
        &[
            "f(z,w)&=\\left(z^{2}-\\frac{1}{4}\\right)\\\\\n&+(-2 z)w+w^{3}.",
            "$w^3 - 2\\,z\\cdot w + z^2 - \\tfrac14$ % remark",
            "\\[ w^3 - 2 \\times zw + \\dfrac{4z^2 - 1}4 = 0 \\tag{1} \\]",
            "\\begin{align*} P(z,w) ={}& \\bigl[w^3 - 2zw \\nonumber \\\\[2pt] &+ z^2\\bigr] - {1 \\over 4} \\end{align*}",
            "w^3 - \\alpha_1 z w + z^2 - 1/4 \\quad \\text{where } \\alpha_{1} = 2",
            "w³ − 2·z·w + z² − 1/4,",
            "𝑓(𝑧, 𝑤) = 𝑤³ – 2𝑧𝑤\u{a0}+\u{2009}𝑧² − ¼ = 0 (12)",
            "w³ − 2×z⋅w + z² − 2⁻².",
        ],
    );
}

#[test]
fn the_papers_equations() {
    let same = |latex: &str, plain: &str| {
        let typed = format!("\\begin{{equation}}\n{latex}\n\\label{{eqn031}}\n\\end{{equation}}");
        assert_eq!(reading(&typed), Ok(reading(plain).unwrap()));
    };
    same(
        "\\begin{aligned}\nf(z,w)&=(z^{14}+3 z^{15})\\text{}+(20 z)w^7\\\\\n&+(2)w^9+(5)w^{10}.\n\\end{aligned}",
        "z^14+3*z^15+20*z*w^7+2*w^9+5*w^10",
    );
    same(
        r"f_2(z,w)=z w^4\left[a(1-\overline{a}^2 w^2)\right]^4-\left[\overline{a}(a^2-w^2)\right]^4,\quad a=3-14i.",
        "z*w^4*((3-14*I)*(1-(3+14*I)^2*w^2))^4-((3+14*I)*((3-14*I)^2-w^2))^4",
    );
    let factors: Vec<_> = (1..=10).map(|j| format!("(w-{j})^{j}")).collect();
    same(r"f(z,w)=z-\prod_{j=1}^{10} (w-j)^j.", &format!("z-{}", factors.join("*")));
    same(
        r"f(z,w)=(-6 z^2-\frac{3 z^5}{2})w+(-\frac{1}{1000}+2 z^4)w^8.",
        "(-6*z^2-3*z^5/2)*w+(2*z^4-1/1000)*w^8",
    );
}

#[test]
fn generating_functions() {
    all_read_as(
        "-x*A^2 + A - 1",
        &[
            "A(x) = 1 + x*A(x)^2",
            "G.f. A(x) satisfies: A(x) = 1 + x*A(x)^2.",
            "G.f.: A(x) satisfies the equation A = 1 + xA^2. - _Jane Doe_, Jan 01 2020",
            "A(x) = 1 + xA²(x)",
            "A[x] == 1 + x A[x]^2",
            "A(x) = 1/(1 - x*A(x))",
            "A = 1 + x*A^2 @ x,A",
        ],
    );
    reads(&[
        ("gf(t) = 1 + t*gf(t)^2", "-t*gf^2 + gf - 1"),
        ("z(w)^2 = w", "z^2 - w"),
        ("y(x) = 1 + x*y^2", "-x*y^2 + y - 1"),
    ]);
}

#[test]
fn precedence_and_products() {
    reads(&[
        ("-w^2 - -z^23", "-w^2 + z^23"),
        ("w^2^3 - z^3/2", "w^8 - 1/2*z^3"),
        ("w(w-1) + z(1+w)", "w^2 + z*w - w + z"),
        ("z^2w - (z+1)(z-1)", "z^2*w - z^2 + 1"),
        ("w - 1/2 z - 1/2/4*z^2", "w - 1/8*z^2 - 1/2*z"),
        ("w - ½z", "w - 1/2*z"),
        ("w - \\sum_{i=0}^3 i z^i", "w - 3*z^3 - 2*z^2 - z"),
        ("(w/2 + I*z/3)^2", "1/4*w^2 + 1/3*I*z*w - 1/9*z^2"),
        ("w - sqrt(9/4) - 8^(1/3)*z", "w - 2*z - 3/2"),
        ("w - 0.1 - 1e3z", "w - 1000*z - 1/10"),
    ]);
}

#[test]
fn imaginary_unit() {
    all_read_as(
        "w^2 + 2*I*z*w + (-3+14*I)",
        &[
            "w^2 + 2i*z*w - (3-14i)",
            "w**2 + 2j*z*w - complex(3, -14)",
            "w^2 + 2im*z*w - conj(3+14im)",
            "w^2 + 2Izw - 3 + 14 sqrt(-1)",
            "w^2 + 2\\mathrm{i}zw - 3 + 14ⅈ",
        ],
    );
    reads(&[("w^2 - i*I @ i,w", "w^2 - I*i"), ("w^2 - I*i @ I,w", "w^2 - i*I")]);
}

#[test]
fn variables_and_parameters() {
    reads(&[
        ("W^2 - Z", "W^2 - Z"),
        ("y = x^2", "y - x^2"),
        ("z = w^2 + w", "-w^2 - w + z"),
        ("zw = z^2 + w^2", "-w^2 + z*w - z^2"),
        ("u = w^2 @ u,w", "-w^2 + u"),
        ("a = w^2 - z @ a=1", "-w^2 + z + 1"),
        ("poly = y^2 - λ", "y^2 - lambda"),
        ("x^3 - 2eps x + eps^2 @ eps,x", "x^3 - 2*eps*x + eps^2"),
        ("x2^2 - x1 @ x1,x2", "x2^2 - x1"),
        ("w^2 - az - b(z) @ a=2 b=I", "w^2 + (-2-I)*z"),
        ("w - a₁z - a[2] - \\[Mu] @ a_1=2 a_2=3 μ=4", "w - 2*z - 7"),
        ("w^n - z @ n=5", "w^5 - z"),
        ("p = q + 1; q = z^2\nw^2 - p", "w^2 - z^2 - 1"),
        ("a = 2\nw^2 - az", "w^2 - 2*z"),
    ]);
    assert_eq!(read("f = w^2 - 1").unwrap().independent, "z");
    assert_eq!(read("y^2 - 1").unwrap().independent, "x");
}

#[test]
fn denominators_are_listed_once() {
    let curve = read("w/(1-z) + 1/(1-z)^2 = 1/(2*z^2)").unwrap();
    let listed: Vec<_> = curve.denominators.iter().map(|terms| print(terms, "z", "w")).collect();
    assert_eq!(listed, ["-z + 1", "z"]);
    assert_eq!(print(&curve.numerator, "z", "w"), "-z^3*w + z^2*w + 1/2*z^2 + z - 1/2");
    reads(&[("w = 1/(1 + 1/z)", "z*w + w - z"), ("w^-2 = z", "-z*w^2 + 1")]);
}

#[test]
fn the_bounds_of_a_sum_or_product_make_no_equation() {
    reads(&[
        ("z=\\prod_{j=1}^{3}(w-j)", "-w^3 + 6*w^2 - 11*w + z + 6"),
        ("z=\\sum_{j=1}^{3} w^j", "-w^3 - w^2 - w + z"),
        ("w=z+\\sum_{j=2}^{3} w^j", "-w^3 - w^2 + w - z"),
        ("u=\\sum_{j=1}^{2} v^j @ u,v", "-v^2 - v + u"),
        ("f=z-\\sum_{j=1}^{2} w^j", "-w^2 - w + z"),
    ]);
}

#[test]
fn a_bracket_after_the_unknown_can_be_a_factor() {
    reads(&[("w(1 - z) = z", "-z*w + w - z"), ("T(1 - x) = 1 + T^2 @ x,T", "-T^2 - x*T + T - 1")]);
}
