//! `roc show`, and the artifacts of `roc stage`, as text or as files.

use super::{diagnostics, questions};
use crate::args::{DIGITS, Global, Output};
use crate::reply::Reply;
use branch_ode::Transport;
use certificate::Certificate;
use continuation::{Monodromy, Radii};
use elimination::Elimination;
use mpcore::{Ball, Centre, Curve};
use newton_polygon::{Basis, Series};
use roc_pipeline::answer::{BranchAnswer, MonodromyAnswer, PointsAnswer, Polygons};
use roc_pipeline::recurrence::{Equation, Equations};
use roc_pipeline::store::{Artifact, Encoding, encode, write_atomic};
use roc_pipeline::supplied::File;
use roc_pipeline::text::{Table, centre_text, claim_text, count, status};
use roc_pipeline::{Expansion, Failure, PointList, Result};
use singularities::SingularSet;
use std::io::Write;
use std::path::Path;

/// An artifact that can be shown as text.
pub(super) trait Shown: Artifact {
    fn show(&self, global: &Global, digits: u32) -> Result<String>;
}

fn subject(curve: &Curve, centre: &Centre) -> String {
    format!("{curve} = 0, at z = {}\n\n", centre_text(centre, DIGITS))
}

fn column(header: &str, values: &[Ball], digits: u32) -> Table {
    Table::of(values, &[(header, &|value: &Ball| value.decimal(digits).to_string())])
}

impl Shown for Elimination {
    fn show(&self, _: &Global, digits: u32) -> Result<String> {
        let lines = self.understood.iter().chain(&self.notes);
        let lines: String =
            lines.map(|line| format!("{}\n", line.replace(char::is_control, " "))).collect();
        let meant = self.meant.as_ref().map_or("Every sheet is selected.\n".into(), |sheets| {
            let header =
                format!("the selected sheets, at {}", Ball::exact(&sheets.point, 64).decimal(3));
            column(&header, &sheets.values, digits).to_string()
        });
        Ok(format!("{lines}{}{meant}", subject(&self.curve, &self.centre)))
    }
}

impl Shown for SingularSet {
    fn show(&self, global: &Global, digits: u32) -> Result<String> {
        let answer = PointsAnswer::of(self, digits, &global.budget())?;
        Ok(subject(self.curve(), self.centre()) + &questions::points_text(&answer))
    }
}

impl Shown for PointList {
    fn show(&self, _: &Global, digits: u32) -> Result<String> {
        Ok(subject(&self.curve, &self.centre) + &column("point", &self.points, digits).to_string())
    }
}

impl Shown for Basis {
    fn show(&self, _: &Global, digits: u32) -> Result<String> {
        let mut table = Table::new(["branch", "cycle", "starts"]);
        for (index, branch) in self.branches().iter().enumerate() {
            let start = branch.leading_term("x", digits);
            table.push([index.to_string(), branch.cycle.to_string(), start]);
        }
        let tree = diagnostics::polygons_text(&Polygons::of(self));
        Ok(format!(
            "{}{table}\nx is the local variable. The basis is {}.\n\n{tree}",
            subject(self.curve(), self.centre()),
            status(self.is_proved())
        ))
    }
}

impl Shown for Expansion {
    fn show(&self, _: &Global, digits: u32) -> Result<String> {
        let line = |(index, series): (_, &Series)| {
            format!("branch {index} = {}\n", series.to_text("x", digits))
        };
        let lines: String = self.branches.iter().zip(&self.series).map(line).collect();
        Ok(format!(
            "{}{lines}\nx is the local variable. The coefficients are {}.\n",
            subject(&self.curve, &self.centre),
            status(self.proved)
        ))
    }
}

impl Shown for Equations {
    fn show(&self, _: &Global, _: u32) -> Result<String> {
        let mut text = format!("{} = 0\n", self.curve);
        for Equation { coefficients, right_side, .. } in
            self.inhomogeneous.iter().chain([&self.homogeneous])
        {
            let mut table = Table::new(["k", "c(k)"]);
            for (k, coefficient) in coefficients.iter().enumerate() {
                table.push([k.to_string(), coefficient.text("z")]);
            }
            let right_side = right_side.text("z");
            text += &format!(
                "\nThe sum of c(k) times the k-th derivative of w is {right_side}\n{table}"
            );
        }
        Ok(text)
    }
}

impl Shown for branch_ode::Path {
    fn show(&self, _: &Global, digits: u32) -> Result<String> {
        let route: Vec<String> = self.route.iter().map(ToString::to_string).collect();
        let start = column("at the start", &self.sheets, digits);
        Ok(format!("{} = 0, along {}\n\n{start}", self.curve, route.join(" -> ")))
    }
}

impl Shown for Transport {
    fn show(&self, global: &Global, digits: u32) -> Result<String> {
        let start = self.path.show(global, digits)?;
        let end = column("at the end", &self.sheets, digits);
        Ok(format!("{start}\n{end}\n{}, {}.\n", count(self.steps, "step"), status(self.proved)))
    }
}

impl Shown for Radii {
    fn show(&self, _: &Global, digits: u32) -> Result<String> {
        let branches: Vec<_> =
            self.branches.iter().map(|each| BranchAnswer::of(each, digits)).collect();
        Ok(format!("{}{}", subject(&self.curve, &self.centre), BranchAnswer::table(&branches)))
    }
}

impl Shown for Certificate {
    fn show(&self, _: &Global, _: u32) -> Result<String> {
        let mut table = Table::new(["branch", "radius"]);
        for (label, claim) in self.claims() {
            table.push([label.escape_debug().to_string(), claim_text(claim)]);
        }
        Ok(format!("{}{table}\n`roc verify` checks it.\n", subject(self.curve(), self.centre())))
    }
}

impl Shown for Monodromy {
    fn show(&self, _: &Global, digits: u32) -> Result<String> {
        let text = questions::monodromy_text(&MonodromyAnswer::of(self, digits), digits);
        Ok(format!("{} = 0\n\n{text}", self.curve))
    }
}

/// Writes the artifact to its file, or prints it as JSON or as text.
pub(super) fn deliver(
    artifact: &impl Shown,
    output: &Output,
    global: &Global,
    preface: &str,
) -> Result<Reply> {
    let ending = output.output.as_deref().and_then(Path::extension);
    let json = global.json || ending.is_some_and(|ending| ending == "json");
    let encoded = || encode(artifact, if json { Encoding::Json } else { Encoding::Binary });
    Ok(match &output.output {
        Some(path) => write_atomic(path, &encoded()?).map(|()| Reply::default())?,
        None if json => {
            encoded().map(|bytes| Reply::stream(move |output| output.write_all(&bytes)))?
        }
        None => Reply::text(preface.to_owned() + &artifact.show(global, global.digits_or(DIGITS))?),
    })
}

fn show_as<A: Shown>(file: &File, output: &Output, global: &Global) -> Result<Reply> {
    let article = if A::KIND.starts_with('e') { "An" } else { "A" };
    let preface =
        format!("{article} {} artifact. What it claims is shown, not verified.\n", A::KIND);
    deliver(&file.decode::<A>()?, output, global, &preface)
}

pub(super) fn run(path: &Path, output: &Output, global: &Global) -> Result<Reply> {
    let file = File::read(path)?;
    let show = match file.kind()?.as_str() {
        Elimination::KIND => show_as::<Elimination>,
        PointList::KIND => show_as::<PointList>,
        SingularSet::KIND => show_as::<SingularSet>,
        Basis::KIND => show_as::<Basis>,
        Expansion::KIND => show_as::<Expansion>,
        Equations::KIND => show_as::<Equations>,
        branch_ode::Path::KIND => show_as::<branch_ode::Path>,
        Transport::KIND => show_as::<Transport>,
        Radii::KIND => show_as::<Radii>,
        Certificate::KIND => show_as::<Certificate>,
        Monodromy::KIND => show_as::<Monodromy>,
        other => {
            let cause = format!("this roc cannot show an artifact of kind {other:?}");
            return Err(Failure::of_file(path, cause));
        }
    };
    show(&file, output, global)
}
