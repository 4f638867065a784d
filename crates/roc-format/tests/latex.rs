//! The LaTeX of an asymptotic expansion, which the command line does not print.

use roc_format::answer::AsymptoticsOptions;
use roc_format::paste::asymptotics_in_latex;
use roc_pipeline::elimination::{Options, Problem};
use roc_pipeline::{Inquiry, Pipeline};

const DIGITS: u32 = 4;

fn latex(formula: &str, order: u32) -> String {
    let problem = Problem::parse(formula, &Options::default(), &Default::default()).unwrap();
    let inquiry = Inquiry::new(Pipeline::new(), problem, "0").unwrap();
    let answer = inquiry.asymptotics(&AsymptoticsOptions::new(order, DIGITS)).unwrap();
    asymptotics_in_latex(&answer.branches[0], DIGITS)
}

#[test]
fn the_catalan_numbers_have_a_correction_and_an_error_bound() {
    let text = latex("(1 - sqrt(1 - 4*x))/(2*x)", 2);
    let (sum, error) = text.split_once('\n').unwrap();
    assert_eq!(
        sum,
        r"a_n \sim 0.5642 \cdot 4^n \cdot n^{-3/2} \cdot \left(1 - \frac{1.125}{n} + \cdots\right)"
    );
    assert!(error.starts_with(r"|\text{error before rounding}| \le "), "{error}");
    assert!(error.contains(r" \cdot 4^n \cdot n^{-7/2}, \quad n \ge "), "{error}");
}

#[test]
fn each_singularity_has_its_own_line() {
    let text = latex("1/(1 + 4*x^2)", 1);
    let lines = Vec::from_iter(text.lines());
    assert!(
        lines[0].starts_with(r"a_n \sim 0.5 \cdot (") && lines[0].ends_with("2 i)^n"),
        "{text}"
    );
    assert!(lines[1].starts_with(r"\qquad + 0.5 \cdot ("), "{text}");
}
