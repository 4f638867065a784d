//! Spellings of curves, each with the polynomial that it means.
//!
//! Two trees are compared by their values at one generic point, in floating point.

use crate::common::{Case, read_curve};
use notation::{CurveSyntax, Form, Node};

type Complex = (f64, f64);

fn product(a: Complex, b: Complex) -> Complex {
    (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0)
}

fn inverse((re, im): Complex) -> Complex {
    let norm = re * re + im * im;
    (re / norm, -im / norm)
}

/// The value of a tree at the generic point, with the parameters of the case.
fn value(node: &Node, curve: &CurveSyntax, case: &Case) -> Complex {
    let parts: Vec<Complex> = node.children().map(|child| value(child, curve, case)).collect();
    match node.form {
        Form::Number(literal) => (curve.table.number(literal).parse().unwrap(), 0.0),
        Form::Unit => (0.0, 1.0),
        Form::Name(name) if name == curve.dependent => (0.83, -0.61),
        Form::Name(name) if Some(name) == curve.independent => (-0.47, 0.97),
        Form::Name(name) => match curve.parameters.iter().position(|&own| own == name) {
            Some(index) => (case.parameters[index].1.parse().unwrap(), 0.0),
            None => {
                let definition = curve.definitions.iter().find(|own| own.0 == name).unwrap();
                value(&definition.1, curve, case)
            }
        },
        Form::Sum(_) => parts.into_iter().fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1)),
        Form::Product(_) => parts.into_iter().fold((1.0, 0.0), product),
        Form::Negative(_) => (-parts[0].0, -parts[0].1),
        Form::Reciprocal(_) => inverse(parts[0]),
        Form::Conjugate(_) => (parts[0].0, -parts[0].1),
        Form::Power(_) if parts[1].0.fract() == 0.0 && parts[1].1 == 0.0 => {
            let base = if parts[1].0 < 0.0 { inverse(parts[0]) } else { parts[0] };
            std::iter::repeat_n(base, parts[1].0.abs() as usize).fold((1.0, 0.0), product)
        }
        _ => panic!("{} is not a polynomial", case.text),
    }
}

/// The names of the two variables, and the value of the curve's polynomial.
fn reading(case: &str) -> ([String; 2], Complex) {
    let curve = read_curve(case).unwrap_or_else(|error| panic!("{case}: {error}"));
    let variables = [curve.independent.unwrap(), curve.dependent];
    (
        variables.map(|name| curve.table.name(name).into()),
        value(&curve.tree, &curve, &Case::new(case)),
    )
}

/// Each case is read as the polynomial beside it. That is in `z` and `w`, unless it names its variables.
fn reads(cases: &[(&str, &str)]) {
    for (case, wanted) in cases {
        let named =
            if wanted.contains('@') { wanted.to_string() } else { format!("{wanted} @ z,w") };
        let ((variables, a), (wanted_variables, b)) = (reading(case), reading(&named));
        assert_eq!(variables, wanted_variables, "{case}");
        assert!((a.0 - b.0).hypot(a.1 - b.1) < 1e-12, "{case} is not {wanted}");
    }
}

fn all_read_as(wanted: &str, cases: &[&str]) {
    cases.iter().for_each(|case| reads(&[(case, wanted)]));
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
fn generating_functions() {
    all_read_as(
        "-x*A^2 + A - 1 @ x,A",
        &[
            "A(x) = 1 + x*A(x)^2",
            "G.f. A(x) satisfies: A(x) = 1 + x*A(x)^2.",
            "G.f.: A(x) satisfies the equation A = 1 + xA^2. - _Jane Doe_, Jan 01 2020",
            "A(x) = 1 + xA²(x)",
            "A[x] == 1 + x A[x]^2",
            "A = 1 + x*A^2 @ x,A",
        ],
    );
    reads(&[
        ("gf(t) = 1 + t*gf(t)^2", "-t*gf^2 + gf - 1 @ t,gf"),
        ("z(w)^2 = w", "z^2 - w @ w,z"),
        ("y(x) = 1 + x*y^2", "-x*y^2 + y - 1 @ x,y"),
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
            "w^2 + 2\\mathrm{i}zw - 3 + 14ⅈ",
        ],
    );
    reads(&[("w^2 - i*I @ i,w", "w^2 - I*i @ i,w"), ("w^2 - I*i @ I,w", "w^2 - i*I @ I,w")]);
}

#[test]
fn variables_and_parameters() {
    reads(&[
        ("W^2 - Z", "W^2 - Z @ Z,W"),
        ("y = x^2", "y - x^2 @ x,y"),
        ("z = w^2 + w", "-w^2 - w + z"),
        ("zw = z^2 + w^2", "-w^2 + z*w - z^2"),
        ("u = w^2 @ u,w", "-w^2 + u @ u,w"),
        ("a = w^2 - z @ a=1", "-w^2 + z + 1"),
        ("poly = y^2 - λ", "y^2 - lambda @ lambda,y"),
        ("x^3 - 2eps x + eps^2 @ eps,x", "x^3 - 2*eps*x + eps^2 @ eps,x"),
        ("x2^2 - x1 @ x1,x2", "x2^2 - x1 @ x1,x2"),
        ("w - a₁z - a[2] - \\[Mu] @ a_1=2 a_2=3 μ=4", "w - 2*z - 7"),
        ("a = 2\nw^2 - az", "w^2 - 2*z"),
    ]);
}

#[test]
fn a_bracket_after_the_unknown_can_be_a_factor() {
    reads(&[
        ("w(1 - z) = z", "-z*w + w - z"),
        ("T(1 - x) = 1 + T^2 @ x,T", "-T^2 - x*T + T - 1 @ x,T"),
    ]);
}
