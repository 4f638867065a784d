//! `roc monodromy`.

use super::inquiry::Inquiry;
use super::text::{Table, complex_json, count};
use super::{Answer, Result};
use continuation::{Loop, Monodromy, evaluate};
use mpcore::{Centre, Error, Gaussian};
use serde_json::json;

fn from_one(sheets: &[usize]) -> Vec<usize> {
    sheets.iter().map(|sheet| sheet.saturating_add(1)).collect()
}

fn list(sheets: &[usize]) -> String {
    from_one(sheets).iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

pub(super) fn text(monodromy: &Monodromy, digits: u32) -> String {
    let mut components = Table::new(&["degree", "genus", "sheets"]);
    components.rows.extend(monodromy.components.iter().map(|each| {
        vec![each.sheets.len().to_string(), each.genus.to_string(), list(&each.sheets)]
    }));
    let mut sheets = Table::new(&["sheet", "value"]);
    sheets.rows.extend((1..).zip(&monodromy.sheets).map(|(number, value): (usize, _)| {
        vec![number.to_string(), value.decimal(digits).to_string()]
    }));
    let mut loops = Table::new(&["around", "permutation"]);
    for each in &monodromy.loops {
        let point =
            each.point.as_ref().map_or("inf".into(), |point| point.decimal(digits).to_string());
        loops.rows.push(vec![
            point,
            each.cycles().iter().map(|cycle| format!("({})", list(cycle))).collect(),
        ]);
    }
    let loops =
        if loops.rows.is_empty() { "No loop moves a sheet.\n".into() } else { loops.to_string() };
    let base = mpcore::Ball::exact(&monodromy.base, mpcore::bits_for(digits)).decimal(digits);
    format!(
        "{} over the complex numbers\n{components}\nAt the base point {base}\n{sheets}\n{loops}",
        count(monodromy.components.len(), "component")
    )
}

/// A sheet over the base point that continues the branch of `--branch`. Any path will do, since
/// none leaves the branch's component.
fn sheet_of_branch(inquiry: &Inquiry, monodromy: &Monodromy) -> Result<usize> {
    let (set, basis, index) =
        (inquiry.set()?, inquiry.basis()?, inquiry.branches()?[0].label.index);
    let accuracy = monodromy.sheets.iter().map(|sheet| sheet.bits()).max().unwrap_or(0);
    let mut refusal =
        Error::Inconsistent("a branch did not arrive on one sheet over the base point".into());
    for k in 1..8 {
        let corner =
            &(&monodromy.base * &Gaussian::new((5, 7), (k, 11))) + &Gaussian::new((k, 13), (1, 17));
        match evaluate(
            set,
            basis,
            index,
            0,
            &[corner, monodromy.base.clone()],
            accuracy / 3,
            &inquiry.budget,
        ) {
            Ok(arrived) => {
                if let [only] = (0..monodromy.sheets.len())
                    .filter(|&k| monodromy.sheets[k].overlaps(&arrived.value))
                    .collect::<Vec<_>>()[..]
                {
                    return Ok(only);
                }
            }
            Err(error) => refusal = error,
        }
    }
    Err(refusal.into())
}

pub(super) fn run(inquiry: &Inquiry) -> Result<Answer> {
    let digits = inquiry.digits(10);
    let mut monodromy = match inquiry.centre {
        Centre::Point(_) => inquiry.pipeline.monodromy(inquiry.set()?, digits)?,
        _ => inquiry.pipeline.monodromy(
            &inquiry.pipeline.singularities(&inquiry.input.curve, &Centre::default())?,
            digits,
        )?,
    };
    if inquiry.question.branch.is_some() {
        let sheet = sheet_of_branch(inquiry, &monodromy)?;
        monodromy.components.retain(|component| component.sheets.contains(&sheet));
        inquiry.note("only the component of the chosen branch is listed");
    }
    if !inquiry.global.json {
        return Ok(format!("{}{}\nAll of it is proved. The product of the permutations, from the top down, is the identity.\n", inquiry.heading(), text(&monodromy, digits)).into());
    }
    let components = monodromy.components.iter().map(|each| json!({ "degree": each.sheets.len(), "genus": each.genus, "sheets": from_one(&each.sheets) }));
    let permutation = |each: &Loop| {
        let point = each.point.as_ref().map_or(json!("inf"), |point| complex_json(point, digits));
        json!({ "point": point, "permutation": from_one(&each.permutation), "cycles": each.cycles().iter().map(|cycle| from_one(cycle)).collect::<Vec<_>>() })
    };
    let body = json!({ "certified": true, "components": components.collect::<Vec<_>>(), "base_point": monodromy.base,
                       "sheets": monodromy.sheets.iter().map(|sheet| complex_json(sheet, digits)).collect::<Vec<_>>(),
                       "permutations": monodromy.loops.iter().map(permutation).collect::<Vec<_>>() });
    Ok(inquiry.document(body).into())
}
