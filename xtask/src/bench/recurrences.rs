//! The rows that measure recurrences: the time to find one, and the time to compute Motzkin
//! numbers, compared with a plain loop in PARI/GP.

use std::fs;

use anyhow::{Result, ensure};

use super::baseline::GP_FLAGS;
use super::inputs::curve;
use super::measure::{Job, race};
use super::subject::Bench;
use super::target::{Bound, Target};
use crate::setup;

const SERIES: [&str; 4] = ["series", "1+z*w+z^2*w^2-w", "--branch", "1+z"];

/// The PARI/GP script that follows the definition of `N`. It prints that many Motzkin numbers, one
/// per line.
const LOOP: &str = "
a = 1; b = 1; print(a); print(b);
for(n = 2, N - 1, c = ((2*n + 1)*b + 3*(n - 1)*a)/(n + 2); print(c); a = b; b = c);
quit
";

fn roc(bench: &Bench, options: &[&str]) -> Job {
    bench.roc("roc", &[&SERIES, options].concat())
}

/// Times the first thousand Motzkin numbers.
pub fn few(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let [roc] = race([roc(bench, &["--terms", "1000"])])?;
    Ok(vec![Target::time("1,000 exact Motzkin numbers", roc.seconds, 0.1)])
}

/// Compares roc with PARI/GP on the number of terms that `name` ends with. Both programs write
/// every term in decimal.
pub fn many(bench: &Bench, name: &str) -> Result<Vec<Target>> {
    setup::require(&[setup::PARI])?;
    let count = name.trim_start_matches("motzkin-");
    let script = bench.scratch.path().join("motzkin.gp");
    fs::write(&script, format!("N = {count};{LOOP}"))?;
    let peer = Job::new("PARI/GP", "gp", &GP_FLAGS).argument(script);
    let [roc, peer] = race([roc(bench, &["--terms", count]), peer])?;
    let [ours, theirs] = [&roc, &peer].map(|each| String::from_utf8_lossy(&each.output));
    let last = theirs.lines().last().unwrap_or("nothing");
    ensure!(ours.contains(&format!(" {last}*z^")), "roc does not give PARI/GP's last term");
    let work = format!("{count} exact Motzkin numbers, roc / PARI/GP");
    Ok(vec![Target::ratio(&work, [roc.seconds, peer.seconds], Bound::AtMost(1.0))])
}

/// Times the millionth Motzkin number alone.
pub fn millionth(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let [roc] = race([roc(bench, &["--term", "1000000"])])?;
    Ok(vec![Target::time("the millionth Motzkin number", roc.seconds, 5.0)])
}

/// Times the differential equation and the recurrence of two functions of degree 10.
pub fn degree_ten(bench: &Bench, _: &str) -> Result<Vec<Target>> {
    let measure = |(name, curve): (&str, &str)| {
        let [roc] = race([bench.roc(name, &["recurrence", curve, "--branch", "0"])])?;
        Ok(Target::time(&format!("recurrence of {name}"), roc.seconds, 1.0))
    };
    let dense = curve("recurrence-10")?;
    let curves =
        [("10-ary trees", "w = z*(1+w)^10"), ("a dense curve of degrees 10 and 2", &dense)];
    curves.into_iter().map(measure).collect()
}
