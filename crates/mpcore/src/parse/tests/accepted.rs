//! Curves that take arithmetic to expand, each with its exact polynomial.

use super::{check, print, read, reading};

fn reads(cases: &[(&str, &str)]) {
    check(cases.iter().copied(), |got, wanted| got.as_deref() == Ok(wanted));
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
fn numbers_and_sums_are_evaluated_exactly() {
    reads(&[
        ("w - \\sum_{i=0}^3 i z^i", "w - 3*z^3 - 2*z^2 - z"),
        ("(w/2 + I*z/3)^2", "1/4*w^2 + 1/3*I*z*w - 1/9*z^2"),
        ("w - sqrt(9/4) - 8^(1/3)*z", "w - 2*z - 3/2"),
        ("w - 0.1 - 1e3z", "w - 1000*z - 1/10"),
        ("w^2 + 2Izw - 3 + 14 sqrt(-1)", "w^2 + 2*I*z*w + (-3+14*I)"),
        ("A(x) = 1/(1 - x*A(x))", "-x*A^2 + A - 1"),
    ]);
}

#[test]
fn names_take_their_values() {
    reads(&[
        ("w^2 - az - b(z) @ a=2 b=I", "w^2 + (-2-I)*z"),
        ("w^n - z @ n=5", "w^5 - z"),
        ("p = q + 1; q = z^2\nw^2 - p", "w^2 - z^2 - 1"),
    ]);
    assert_eq!(read("f = w^2 - 1").unwrap().independent, "z");
    assert_eq!(read("y^2 - 1").unwrap().independent, "x");
}
