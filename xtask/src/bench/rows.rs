//! The list of the benchmark's rows.

use anyhow::Result;

use self::Pace::{Quick, Slow};
use super::commands::{against_loop, monodromy, motzkin, partitions, recurrences, series};
use super::radii::{against_baseline, all_cases, alone, each, gain, level, threads};
use super::subject::Bench;
use super::target::Target;

type Measure = fn(&Bench) -> Result<Vec<Target>>;

/// How long a row takes, including the programs that it is compared with and the repeated runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    Quick,
    /// The row takes more than about 20 seconds, so `--quick` skips it.
    Slow,
}

/// Each row's name, its pace, and the function that measures it.
pub const ROWS: [(&str, Pace, Measure); 40] = [
    ("paper-1", Quick, against_baseline),
    ("paper-2", Quick, against_baseline),
    ("paper-5", Quick, against_baseline),
    ("paper-7", Quick, against_baseline),
    ("dense-10", Quick, against_baseline),
    ("dense-20", Quick, against_baseline),
    ("paper-all", Quick, all_cases),
    ("dense-40", Slow, against_baseline),
    ("mathieu-10", Quick, against_baseline),
    ("anharmonic-10", Quick, against_baseline),
    ("symmetric-10", Quick, against_baseline),
    ("mathieu-20", Quick, against_baseline),
    ("anharmonic-20", Slow, against_baseline),
    ("symmetric-20", Slow, against_baseline),
    ("mathieu-30", Slow, against_baseline),
    // The release reads no matrices, so both programs get the characteristic polynomial.
    ("ground-state", Slow, |b| gain(b, "mathieu-30", "--branch 0", [22.0, 1.0])),
    // One branch among 99.
    ("one-of-many", Slow, |b| gain(b, "z=(w^100-1)/(w-1)", "--at 100 --branch 1", [7.0, 0.3])),
    // Sheets that agree to 40 digits along the whole path.
    ("close-80", Slow, |b| gain(b, "(w^2-z-1)^2 = 10^-80", "", [19.0, 1.0])),
    // The release gives no answer on this curve, so the target is an absolute time.
    ("close-400", Quick, |b| alone(b, "close-400", "(w^2-z-1)^2 = 10^-400", 30.0)),
    ("roots-500", Slow, |b| gain(b, "w^500 = z + 1", "", [20.0, 1.0])),
    ("trees-200", Slow, |b| gain(b, "w = z*(1+w)^200", "", [20.0, 1.0])),
    // 70 terms of degree up to 50, with ramified poles at the origin.
    ("sparse-50", Slow, |b| gain(b, "sparse-50", "", [8.0, 2.0])),
    ("dense-100", Slow, |b| gain(b, "dense-100", "", [177.0, 60.0])),
    ("local-mathieu-0", Quick, |b| level(b, "mathieu-100", "0", "1.468768613785142", 5.0)),
    ("local-mathieu-100", Slow, |b| level(b, "mathieu-100", "100", "47.80596570259757", 15.0)),
    ("local-symmetric-50", Slow, |b| level(b, "symmetric-50", "~0", "0.675655470411", 10.0)),
    ("local-symmetric-80", Slow, |b| level(b, "symmetric-80", "~0", "0.932118941069", 60.0)),
    ("square-roots", Quick, |b| each(b, &[SQUARE_ROOTS], LIMIT)),
    ("decimal-powers", Quick, |b| each(b, &["(1-x)^0.99", "(1-x)^0.73", "(1+x)^1.23"], LIMIT)),
    ("radical-equations", Quick, |b| each(b, &RADICAL_EQUATIONS, LIMIT)),
    ("partitions", Quick, |b| partitions(b, LIMIT)),
    ("series", Quick, series),
    ("catalan", Quick, |b| alone(b, "Catalan's equation", "1+z*w^2-w", FAST_ENOUGH)),
    ("threads", Quick, threads),
    ("motzkin", Quick, |b| motzkin(b, "1,000 exact Motzkin numbers", "--terms=1000", 0.1)),
    ("motzkin-10000", Quick, |b| against_loop(b, "10000")),
    ("motzkin-30000", Slow, |b| against_loop(b, "30000")),
    ("motzkin-millionth", Quick, |b| {
        motzkin(b, "the millionth Motzkin number", "--term=1000000", 5.0)
    }),
    ("recurrence-10", Quick, recurrences),
    ("monodromy", Quick, monodromy),
];

/// The seconds below which a run is fast enough.
const FAST_ENOUGH: f64 = 0.05;

/// The seconds that a short input may take if it leads to a large curve or to many singular points.
const LIMIT: f64 = 2.0;

const SQUARE_ROOTS: &str = "sqrt(1-x)+sqrt(1-2x)+sqrt(1-3x)+sqrt(1-4x)+sqrt(1-5x)";

const RADICAL_EQUATIONS: [&str; 4] = [
    "A(x) = (1 + x*A(x)^(3/4)/(1-2*x))^4",
    "A(x) = (1 + 9*x*A(x)^4)^(2/3)",
    "A(x) = (1 + x*(A(x)^(1/2)/(1-x))^(3/2))^2",
    "A(x) = (1 + x/(1 - x*A(x)^(4/3))^2)^3",
];
