//! Replaces the stage that turns a problem into a curve by one that looks the curve up.
//!
//! The later stages prove their results for the curve that they are given. Nothing can check that this curve solves the
//! problem, so the answer carries a note that says so.

use roc_cli::Pipeline;
use roc_cli::elimination::{Elimination, Eliminator, Options, Problem, Resultants, Sheets};
use roc_cli::mpcore::{Budget, Centre, Curve, Error, Result};
use roc_cli::newton_polygon::expand;
use roc_cli::roc_pipeline::{self, Inquiry};

/// Generating functions and their minimal polynomials. Each function is the only branch of its curve without a
/// pole at 0.
const TABLE: [(&str, &str); 2] = [
    ("(1 - sqrt(1 - 4*z))/(2*z)", "z*w^2 - w + 1"),
    ("(1 - z - sqrt(1 - 2*z - 3*z^2))/(2*z^2)", "z^2*w^2 + (z - 1)*w + 1"),
];

struct Lookup;

fn read(text: &str, budget: &Budget) -> Result<Problem> {
    Problem::parse(text, &Options::default(), budget)
}

/// A curve at the origin, with its power series selected.
fn power_series_of(curve: Curve, budget: &Budget) -> Result<Elimination> {
    let basis = expand(&curve, &Centre::default(), budget)?;
    let index = basis.branches().iter().position(|branch| branch.leading_exponent() >= 0);
    let index = index.ok_or(Error::Invalid("every branch has a pole".into()))?;
    // A sheet is selected by its value at a point near the centre.
    let point = Sheets::point_for(&basis, budget)?;
    let value = basis.sheet_at(index, &point, 0, budget)?;
    let mut elimination = Elimination::new(curve, Centre::default());
    elimination.meant = Some(Sheets::new(point, vec![value]));
    Ok(elimination)
}

impl Eliminator for Lookup {
    fn identity(&self) -> String {
        format!("lookup in {TABLE:?}, or else {}", Resultants.identity())
    }

    fn eliminate(
        &self,
        problem: &Problem,
        centre: &Centre,
        budget: &Budget,
    ) -> Result<Elimination> {
        for (formula, curve) in TABLE {
            if *centre == Centre::default()
                && read(formula, budget)?.statements() == problem.statements()
            {
                let mut elimination = power_series_of(curve.parse()?, budget)?;
                elimination.notes.push("the curve was looked up".into());
                return Ok(elimination);
            }
        }
        Resultants.eliminate(problem, centre, budget)
    }
}

fn main() -> roc_pipeline::Result<()> {
    for (formula, radius, is_listed) in
        [(TABLE[0].0, "1/4", true), (TABLE[1].0, "1/3", true), ("sqrt(1 - 5*z)", "1/5", false)]
    {
        let problem = read(formula, &Budget::default())?;
        let inquiry = Inquiry::new(Pipeline::new().with_eliminator(Lookup), problem, "0")?;
        let (answer, subject) = (inquiry.radius(15)?, inquiry.subject());
        let [branch] = &answer.branches[..] else { panic!("a formula has one branch") };
        println!("{}{formula} has the radius {}\n", subject.heading(), branch.radius);
        assert_eq!(branch.radius.circle().and_then(|circle| circle.exact.as_deref()), Some(radius));
        let is_noted = |words| subject.notes.iter().any(|note| note.contains(words));
        assert!(branch.certified && is_noted("not verified"));
        assert_eq!(is_noted("looked up"), is_listed);
    }
    Ok(())
}
