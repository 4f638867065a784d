//! The rows whose input is short but leads to a large curve or to many singular points.

use anyhow::Result;

use super::measure::race;
use super::subject::Bench;
use super::target::Target;

/// The seconds that each input may take.
const LIMIT: f64 = 2.0;

fn radii(bench: &Bench, problems: &[&str]) -> Result<Vec<Target>> {
    let measure = |text: &&str| Ok(Target::time(text, bench.radius_seconds("roc", text)?, LIMIT));
    problems.iter().map(measure).collect()
}

pub fn square_roots(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    radii(bench, &["sqrt(1-x)+sqrt(1-2x)+sqrt(1-3x)+sqrt(1-4x)+sqrt(1-5x)"])
}

pub fn decimal_powers(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    radii(bench, &["(1-x)^0.99", "(1-x)^0.73", "(1+x)^1.23"])
}

pub fn radical_equations(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let equations = [
        "A(x) = (1 + x*A(x)^(3/4)/(1-2*x))^4",
        "A(x) = (1 + 9*x*A(x)^4)^(2/3)",
        "A(x) = (1 + x*(A(x)^(1/2)/(1-x))^(3/2))^2",
        "A(x) = (1 + x/(1 - x*A(x)^(4/3))^2)^3",
    ];
    radii(bench, &equations)
}

pub fn partitions(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let denominator: String = (1..=20).map(|part| format!("(1-x^{part})")).collect();
    let [roc] = race([bench.roc("roc", &["asymptotics", &format!("1/({denominator})")])])?;
    Ok(vec![Target::time("asymptotics of the partitions into parts up to 20", roc.seconds, LIMIT)])
}
