//! The rows that measure series, recurrences, asymptotics and monodromy.

use anyhow::{Result, ensure};

use super::inputs::curve;
use super::measure::{Job, Mode, race};
use super::subject::{Bench, DIGITS};
use super::target::{Bound, Target};
use super::{baseline, flint};

const MOTZKIN: [&str; 4] = ["series", "1+z*w+z^2*w^2-w", "--branch", "1+z"];

/// The PARI/GP script that follows the definition of `N`. It prints that many Motzkin numbers, one
/// per line.
const LOOP: &str = "
a = 1; b = 1; print(a); print(b);
for(n = 2, N - 1, c = ((2*n + 1)*b + 3*(n - 1)*a)/(n + 2); print(c); a = b; b = c);
quit
";

/// Compares the series of test case 1 with FLINT's, and with a series ten times as long.
pub fn series(bench: &Bench) -> Result<Vec<Target>> {
    let curve = curve("paper-1")?;
    let roc = |terms| {
        let arguments = ["series", &curve, "--terms", terms, "--digits", DIGITS, "--json"];
        bench.roc(&format!("roc, {terms} terms"), &arguments, Mode::Plain)
    };
    let [short, long, peer] = race([roc("4096")?, roc("40960")?, flint::lift("4096", DIGITS)?])?;
    let lacking = flint::short_of_digits(short.output.as_bytes())?;
    ensure!(lacking == 0, "{lacking} of roc's coefficients have fewer than {DIGITS} digits");
    let [short, long, peer] = [short, long, peer].map(|run| run.seconds);
    Ok(vec![
        Target::ratio("4,096 terms of paper-1, roc / FLINT", [short, peer], Bound::AtMost(1.0)),
        Target::ratio("40,960 terms / 4,096 terms", [long, short], Bound::AtMost(15.0)),
    ])
}

/// Times the Motzkin numbers that `flag` selects, against a `limit` in seconds.
pub fn motzkin(bench: &Bench, work: &str, flag: &str, limit: f64) -> Result<Vec<Target>> {
    Ok(vec![bench.time("roc", work, &[&MOTZKIN[..], &[flag]].concat(), limit)?])
}

/// Compares roc with a plain loop in PARI/GP on this many Motzkin numbers. Both programs write
/// every term in decimal.
pub fn against_loop(bench: &Bench, count: &str) -> Result<Vec<Target>> {
    let peer = baseline::gp(bench, &format!("N = {count};{LOOP}"))?;
    let roc = bench.roc("roc", &[&MOTZKIN[..], &["--terms", count]].concat(), Mode::Plain)?;
    let [roc, peer] = race([roc, Job::start("PARI/GP", peer, Mode::Plain)?])?;
    let last = peer.output.lines().last().unwrap_or("nothing");
    ensure!(roc.output.contains(&format!(" {last}*z^")), "roc does not give PARI/GP's last term");
    let work = format!("{count} exact Motzkin numbers, roc / PARI/GP");
    Ok(vec![Target::ratio(&work, [roc.seconds, peer.seconds], Bound::AtMost(1.0))])
}

/// Times the differential equation and the recurrence of two functions of degree 10.
pub fn recurrences(bench: &Bench) -> Result<Vec<Target>> {
    let measure = |name, curve| {
        let arguments = ["recurrence", curve, "--branch", "0"];
        bench.time(name, &format!("recurrence of {name}"), &arguments, 1.0)
    };
    let dense = curve("recurrence-10")?;
    let trees = measure("10-ary trees", "w = z*(1+w)^10")?;
    Ok(vec![trees, measure("a dense curve of degrees 10 and 2", &dense)?])
}

/// Times the asymptotics of a rational function with many poles, against a `limit` in seconds.
pub fn partitions(bench: &Bench, limit: f64) -> Result<Vec<Target>> {
    let denominator: String = (1..=20).map(|part| format!("(1-x^{part})")).collect();
    let work = "asymptotics of the partitions into parts up to 20";
    Ok(vec![bench.time("roc", work, &["asymptotics", &format!("1/({denominator})")], limit)?])
}

/// Times the monodromy of five test cases.
pub fn monodromy(bench: &Bench) -> Result<Vec<Target>> {
    let limits =
        [("paper-1", 2.0), ("paper-2", 2.0), ("paper-5", 20.0), ("paper-6", 2.0), ("paper-7", 2.0)];
    let measure = |(name, limit)| {
        bench.time(name, &format!("monodromy of {name}"), &["monodromy", &curve(name)?], limit)
    };
    limits.into_iter().map(measure).collect()
}
