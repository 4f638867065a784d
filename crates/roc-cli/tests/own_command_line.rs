//! The command line on a pipeline of one's own. This program runs itself as that `roc`.

mod common;

use common::{Sandbox, list};
use roc_cli::Pipeline;
use roc_cli::mpcore::{Budget, Centre, Curve, Result};
use roc_cli::newton_polygon::{Basis, Expander, NewtonPolygon};
use std::process::ExitCode;

const ACT_AS_ROC: &str = "ACT_AS_ROC";
const CURVE: &str = "z*w^2 - w + 1";

/// The built-in expander, which says when it runs.
struct Loud;

impl Expander for Loud {
    fn identity(&self) -> String {
        "loud 1".into()
    }

    fn expand(&self, curve: &Curve, centre: &Centre, budget: &Budget) -> Result<Basis> {
        eprintln!("expanding");
        NewtonPolygon.expand(curve, centre, budget)
    }
}

fn main() -> ExitCode {
    if std::env::var_os(ACT_AS_ROC).is_some() {
        return roc_cli::run_command_line_with(|| Pipeline::new().with_expander(Loud));
    }
    let (sandbox, program) = (Sandbox::new(), std::env::current_exe().unwrap());
    // The output, and whether our stage ran.
    let own = |args: &[&str]| {
        let mut command = sandbox.command(program.to_str().unwrap());
        let output = command.env(ACT_AS_ROC, "1").args(args).output().unwrap();
        let complaints = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{args:?}: {complaints}");
        (output.stdout, complaints.contains("expanding"))
    };
    let built_in = sandbox.json(&["radius", CURVE]);
    let (output, ran) = own(&["radius", CURVE, "--json"]);
    assert!(ran, "the built-in stage's cached result was taken for ours");
    let answer: serde_json::Value = serde_json::from_slice(&output).unwrap();
    assert_eq!(list(&answer["branches"]), list(&built_in["branches"]));
    assert!(!own(&["radius", CURVE]).1, "the cache was not used");
    assert!(own(&["series", CURVE, "--no-cache"]).1);
    assert!(own(&["stage", "newton-polygon", CURVE, "--no-cache", "-o", "basis.json"]).1);
    ExitCode::SUCCESS
}
