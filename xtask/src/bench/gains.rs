//! The rows whose target is a speed-up over an earlier [`release`].

use anyhow::{Result, bail};

use super::measure::race;
use super::subject::{Bench, radius_job, require_proof};
use super::target::{Bound, Target};
use super::{baseline, inputs, release};

/// The arguments of `roc radius` after the curve, and what is expected of the run.
struct Gain {
    flags: &'static [&'static str],
    /// The seconds that the release took on two cores, and the seconds that are the target there.
    /// On another machine only their ratio counts.
    seconds: [f64; 2],
    /// A limit on the peak memory, in bytes.
    bytes: Option<f64>,
}

/// The curve of a row, and its target.
fn problem(bench: &Bench, name: &str) -> Result<(String, Gain)> {
    let gain = |flags, seconds, bytes| Gain { flags, seconds, bytes };
    Ok(match name {
        // The release reads no matrices, so both programs get the characteristic polynomial.
        "ground-state" => {
            let matrix = inputs::matrix("mathieu-30")?;
            let curve = baseline::characteristic_polynomial(&matrix, bench.scratch.path())?;
            (curve, gain(&["--branch", "0"], [22.0, 1.0], None))
        }
        // One branch among 99.
        "one-of-many" => {
            ("z=(w^100-1)/(w-1)".into(), gain(&["--at", "100", "--branch", "1"], [7.0, 0.3], None))
        }
        // Sheets that agree to 40 digits along the whole path.
        "close-80" => ("(w^2-z-1)^2 = 10^-80".into(), gain(&[], [19.0, 1.0], None)),
        "roots-500" => ("w^500 = z + 1".into(), gain(&[], [20.0, 1.0], None)),
        "trees-200" => ("w = z*(1+w)^200".into(), gain(&[], [20.0, 1.0], None)),
        // 70 terms of degree up to 50, with ramified poles at the origin.
        "sparse-50" => (inputs::curve(name)?, gain(&[], [8.0, 2.0], Some(2e9))),
        "dense-100" => (inputs::curve(name)?, gain(&[], [177.0, 60.0], Some(5e8))),
        _ => bail!("there is no row called {name}"),
    })
}

/// Times `roc radius` and the release's in turn. If the release cannot be built, the target is the
/// absolute time.
pub fn against_release(bench: &Bench, name: &str) -> Result<Vec<Target>> {
    let (curve, Gain { flags, seconds: [before, after], bytes }) = problem(bench, name)?;
    let file = bench.file(&curve)?;
    let arguments = [&["--file", &file], flags].concat();
    let job = radius_job(&bench.roc, "roc", &arguments);
    let (time, roc) = if let Some(old) = release::roc()? {
        let [roc, old] = race([job, radius_job(&old, release::NAME, &arguments)])?;
        require_proof(release::NAME, &old)?;
        let work = format!("{name}, {} / roc", release::NAME);
        (Target::ratio(&work, [old.seconds, roc.seconds], Bound::AtLeast(before / after)), roc)
    } else {
        let [roc] = race([job])?;
        let work = format!("{name}, absolute: the history lacks {}", release::NAME);
        (Target::time(&work, roc.seconds, after), roc)
    };
    require_proof("roc", &roc)?;
    Ok(time.with_memory(name, &roc, bytes))
}
