//! `roc stage` and `roc show`: single stages, and artifacts as text.

use super::args::{Global, Method, Output, Stage};
use super::text::{Table, centre_text, count, status};
use super::{
    Answer, Failure, Result, UNDECIDED, diagnostics, foreign, monodromy, points, radius, verify,
};
use crate::store::{Artifact, Encoding, encode, kind_of, write_atomic};
use crate::{Expansion, PointList};
use branch_ode::{Integrator, Prover, Tracker, Transport};
use certificate::Certificate;
use continuation::{Monodromy, Radii};
use mpcore::{Ball, Centre, Curve};
use newton_polygon::Basis;
use singularities::SingularSet;
use std::path::Path;

/// An artifact that can be read by people.
trait Shown: Artifact {
    fn show(&self, global: &Global, digits: u32) -> Result<String>;
}

fn subject(curve: &Curve, centre: &Centre) -> String {
    format!("{curve} = 0, at z = {}\n\n", centre_text(centre, 10))
}

fn column(header: &str, values: &[Ball], digits: u32) -> Table {
    Table {
        rows: values.iter().map(|value| vec![value.decimal(digits).to_string()]).collect(),
        ..Table::new(&[header])
    }
}

impl Shown for SingularSet {
    fn show(&self, global: &Global, digits: u32) -> Result<String> {
        Ok(format!(
            "{}{}\n{}",
            subject(self.curve(), self.centre()),
            points::table(self, digits, &global.budget(), &|_| vec![])?,
            points::summary(self)
        ))
    }
}

impl Shown for PointList {
    fn show(&self, _: &Global, digits: u32) -> Result<String> {
        Ok(format!(
            "{}{}",
            subject(&self.curve, &self.centre),
            column("point", &self.points, digits)
        ))
    }
}

impl Shown for Basis {
    fn show(&self, _: &Global, digits: u32) -> Result<String> {
        let mut table = Table::new(&["branch", "cycle", "starts"]);
        table.rows.extend(self.branches().iter().enumerate().map(|(index, branch)| {
            vec![index.to_string(), branch.cycle.to_string(), branch.leading_term("x", digits)]
        }));
        let tree = diagnostics::tree_text(self, &|index| format!("branch {index}"));
        Ok(format!(
            "{}{table}\nx is the local variable. The basis is {}.\n\n{tree}",
            subject(self.curve(), self.centre()),
            status(self.is_proved())
        ))
    }
}

impl Shown for Expansion {
    fn show(&self, _: &Global, digits: u32) -> Result<String> {
        let lines: String = self
            .branches
            .iter()
            .zip(&self.series)
            .map(|(index, series)| format!("branch {index} = {}\n", series.to_text("x", digits)))
            .collect();
        Ok(format!(
            "{}{lines}\nx is the local variable. The coefficients are {}.\n",
            subject(&self.curve, &self.centre),
            status(self.proved)
        ))
    }
}

impl Shown for branch_ode::Path {
    fn show(&self, _: &Global, digits: u32) -> Result<String> {
        let route: Vec<String> = self.route.iter().map(ToString::to_string).collect();
        Ok(format!(
            "{} = 0, along {}\n\n{}",
            self.curve,
            route.join(" -> "),
            column("at the start", &self.sheets, digits)
        ))
    }
}

impl Shown for Transport {
    fn show(&self, global: &Global, digits: u32) -> Result<String> {
        let (start, end) =
            (self.path.show(global, digits)?, column("at the end", &self.sheets, digits));
        Ok(format!("{start}\n{end}\n{}, {}.\n", count(self.steps, "step"), status(self.proved)))
    }
}

impl Shown for Radii {
    fn show(&self, _: &Global, digits: u32) -> Result<String> {
        Ok(format!(
            "{}{}",
            subject(&self.curve, &self.centre),
            radius::table(&self.branches, None, digits)
        ))
    }
}

impl Shown for Certificate {
    fn show(&self, _: &Global, _: u32) -> Result<String> {
        let mut table = Table::new(&["branch", "radius"]);
        let row = |(label, claim): (&str, _)| {
            vec![label.escape_debug().to_string(), verify::claim_text(claim)]
        };
        table.rows.extend(self.claims().map(row));
        Ok(format!("{}{table}\n`roc verify` checks it.\n", subject(self.curve(), self.centre())))
    }
}

impl Shown for Monodromy {
    fn show(&self, _: &Global, digits: u32) -> Result<String> {
        Ok(format!("{} = 0\n\n{}", self.curve, monodromy::text(self, digits)))
    }
}

/// Writes the artifact to its file, or prints it as JSON or as text.
fn deliver(
    artifact: &impl Shown,
    output: &Output,
    global: &Global,
    preface: &str,
) -> Result<Answer> {
    let json = global.json
        || output
            .output
            .as_ref()
            .is_some_and(|path| path.extension().is_some_and(|ending| ending == "json"));
    let encoded = || encode(artifact, if json { Encoding::Json } else { Encoding::Binary });
    match &output.output {
        Some(path) => Ok(write_atomic(path, &encoded()?).map(|()| Answer::default())?),
        None if json => Ok(String::from_utf8_lossy(&encoded()?).into_owned().into()),
        None => {
            Ok((preface.to_owned() + &artifact.show(global, global.digits.unwrap_or(10))?).into())
        }
    }
}

pub(super) fn run(stage: &Stage, global: &Global) -> Result<Answer> {
    let (budget, digits) = (global.budget(), global.digits.unwrap_or(15));
    let pipeline = global.pipeline(
        if let Stage::Continuation { method, .. } = stage { *method } else { Method::Certified },
        budget,
    );
    let blame = |path: &Path, error| match error {
        mpcore::Error::Inconsistent(cause) => foreign::refusal(path, cause),
        other => Failure::from(other),
    };
    match stage {
        Stage::Singularities { curve, output } => {
            let (input, centre) = curve.read(&pipeline, &budget)?;
            deliver(&pipeline.singularities(&input.curve, &centre)?, output, global, "")
        }
        Stage::NewtonPolygon { curve, output } => {
            let (input, centre) = curve.read(&pipeline, &budget)?;
            deliver(&pipeline.basis(&input.curve, &centre)?, output, global, "")
        }
        Stage::Series { basis: path, terms, output } => {
            let basis = foreign::basis(path, None, &pipeline)?;
            let expansion = pipeline.series(
                &basis,
                &Vec::from_iter(0..basis.branches().len()),
                &terms.options(digits),
            );
            deliver(&expansion.map_err(|error| blame(path, error))?, output, global, "")
        }
        Stage::BranchOde { path, method, output } => {
            let tracker: &dyn Tracker =
                if *method == Method::Paper { &Integrator::default() } else { &Prover };
            deliver(
                &pipeline.transport(
                    &foreign::parse(path, &foreign::bytes(path)?)?,
                    tracker,
                    digits,
                )?,
                output,
                global,
                "",
            )
        }
        Stage::Continuation { singularities, basis: path, output, .. } => {
            let set = foreign::singular_set(singularities, None, &budget)?;
            let basis = foreign::basis(path, Some((set.curve(), set.centre())), &pipeline)?;
            let radii = pipeline.refine(
                &pipeline.sweep(&set, &basis).map_err(|error| blame(path, error))?,
                &set,
                digits,
            )?;
            let shortfall = (!radii.is_complete()).then(|| {
                (
                    UNDECIDED,
                    "undecided: the artifact gives only a lower bound for some radii".into(),
                )
            });
            Ok(Answer { shortfall, ..deliver(&radii, output, global, "")? })
        }
    }
}

pub(super) fn show(path: &Path, output: &Output, global: &Global) -> Result<Answer> {
    fn show_as<A: Shown>(
        path: &Path,
        bytes: &[u8],
        output: &Output,
        global: &Global,
    ) -> Result<Answer> {
        deliver(
            &foreign::parse::<A>(path, bytes)?,
            output,
            global,
            &format!("A {} artifact. What it claims is shown, not verified.\n", A::KIND),
        )
    }
    let bytes = foreign::bytes(path)?;
    let show = match kind_of(&bytes).map_err(|error| foreign::refusal(path, error))?.as_str() {
        PointList::KIND => show_as::<PointList>,
        SingularSet::KIND => show_as::<SingularSet>,
        Basis::KIND => show_as::<Basis>,
        Expansion::KIND => show_as::<Expansion>,
        branch_ode::Path::KIND => show_as::<branch_ode::Path>,
        Transport::KIND => show_as::<Transport>,
        Radii::KIND => show_as::<Radii>,
        Certificate::KIND => show_as::<Certificate>,
        Monodromy::KIND => show_as::<Monodromy>,
        other => {
            return Err(foreign::refusal(
                path,
                format!("this roc cannot show an artifact of kind {other:?}"),
            ));
        }
    };
    show(path, &bytes, output, global)
}
