//! `roc verify`, and the certificate that `roc radius` writes for it.

use super::args::Global;
use super::text::{Table, centre_text, complex_json, count, limit_text, merged, real_json};
use super::{Answer, Result, foreign};
use crate::store::{Encoding, encode, write_atomic};
use certificate::{Certificate, Claim, Head, Rejection, Singularity, Verified};
use mpcore::rug::Rational;
use mpcore::{Ball, Cause, Centre, Error, Mag, parse_number};
use serde_json::json;
use std::path::Path;

const REJECTED: u8 = 1;
/// A term is shown to this many bits below the head's error.
const SHOWN_BITS: i64 = 10;
const MAX_SHOWN_DIGITS: u32 = 1000;

/// Writes JSON, which every checker reads, unless the name asks for the binary encoding.
pub(super) fn write(certificate: &Certificate, path: &Path) -> Result<()> {
    let is_binary = path.extension().is_some_and(|ending| ending == "roc");
    let encoding = if is_binary { Encoding::Binary } else { Encoding::Json };
    Ok(write_atomic(path, &encode(certificate, encoding)?)?)
}

pub(super) fn run(path: &Path, global: &Global) -> Result<Answer> {
    let certificate: Certificate = foreign::parse(path, &foreign::bytes(path)?)?;
    let subject = json!({ "schema": 1, "curve": certificate.curve(), "centre": centre_text(certificate.centre(), 15) });
    let digits = global.digits.unwrap_or(10);
    match certificate.verify(&global.budget()) {
        Ok(branches) if global.json => {
            let each = |branch| branch_json(branch, certificate.centre(), digits);
            let branches: Vec<_> = branches.iter().map(each).collect();
            Ok(merged(subject, json!({ "verified": true, "branches": branches })).into())
        }
        Ok(branches) => Ok(text(&certificate, &branches, digits).into()),
        Err(rejection) if is_a_limit(&rejection) => Err(Error::from(rejection).into()),
        Err(rejection) => {
            let document =
                merged(subject, json!({ "verified": false, "reason": rejection.to_string() }));
            let answer = if global.json { document.into() } else { Answer::default() };
            let reason = format!("{} is not verified: {rejection}", path.display());
            Ok(Answer { shortfall: Some((REJECTED, reason)), ..answer })
        }
    }
}

/// Whether the checker was stopped, and says nothing about the claims.
fn is_a_limit(rejection: &Rejection) -> bool {
    match rejection {
        Rejection::Branch(_, cause) => is_a_limit(cause),
        Rejection::Arithmetic(error) => {
            matches!(error, Error::Undecided(_, Cause::Time) | Error::Limit(_))
        }
        _ => false,
    }
}

/// A point of the centre's plane in the user's.
fn in_z_plane(point: &Ball, centre: &Centre) -> Ball {
    if *centre == Centre::Infinity { point.inv() } else { point.clone() }
}

fn branch_json(branch: &Verified, centre: &Centre, digits: u32) -> serde_json::Value {
    let limit = |(point, kind): &(Ball, Singularity)| {
        merged(complex_json(&in_z_plane(point, centre), digits), json!({ "kind": kind }))
    };
    let (starts, within) = starts(branch);
    json!({ "label": branch.label, "cycle": branch.head.cycle, "starts": starts, "within": within, "on_circle": real_json(&branch.circle, digits),
            "radius": branch.radius,
            "limited_by": branch.limited_by.iter().map(limit).collect::<Vec<_>>() })
}

/// The first terms in the local variable `x`, with the digits that their error makes worth showing; and
/// that error, with the rounding to those digits added.
fn starts(branch: &Verified) -> (String, String) {
    let Head { terms, cycle, error, .. } = &branch.head;
    let t = branch.circle.root(*cycle);
    let mut within = *error;
    let mut term = |(exponent, c): &(i64, Ball)| {
        let size = t.pow(*exponent).upper();
        let shown = c.clone().widen((*error / size).shift(-SHOWN_BITS)).decimal(MAX_SHOWN_DIGITS);
        let text = Some(shown.to_string()).filter(|text| text != "0");
        let read =
            || parse_number(&shown.rad).map_or(Mag::INFINITY, |rad| Ball::exact(&rad, 64).upper());
        within = within + if text.is_some() { read() } else { c.upper() } * size;
        let c = text?;
        let c = if c.contains(' ') { format!("({c})") } else { c };
        Some(match Rational::from((*exponent, *cycle)) {
            zero if zero == 0 => c,
            one if one == 1 => format!("{c}*x"),
            other => format!("{c}*x^({other})"),
        })
    };
    let terms: Vec<String> = terms.iter().filter_map(&mut term).collect();
    let sum = if terms.is_empty() { "0".into() } else { terms.join(" + ").replace("+ -", "- ") };
    (sum, rounded_up(within))
}

/// A decimal that is at least `bound`.
fn rounded_up(bound: Mag) -> String {
    Ball::zero(53).widen(bound).decimal(1).rad
}

pub(super) fn claim_text(claim: &Claim) -> String {
    match claim {
        Claim::Between { lower, upper: Some(upper), .. } => {
            format!("{} to {}", lower.escape_debug(), upper.escape_debug())
        }
        Claim::Between { lower, .. } => format!("over {}", lower.escape_debug()),
        _ => "inf".into(),
    }
}

fn text(certificate: &Certificate, branches: &[Verified], digits: u32) -> String {
    let (curve, centre) = (certificate.curve(), certificate.centre());
    let mut table = Table::new(&[
        "branch",
        "near",
        "within",
        "where |x| is about",
        "radius",
        "limited by the nearest of",
    ]);
    for branch in branches {
        let mut limits = branch.limited_by.iter().map(|(point, kind)| {
            limit_text(*kind == Singularity::Pole, &in_z_plane(point, centre), digits)
        });
        let (starts, within) = starts(branch);
        let first = limits.next().unwrap_or_default();
        table.rows.push(vec![
            branch.label.clone(),
            starts,
            within,
            branch.circle.decimal(5).to_string(),
            claim_text(&branch.radius),
            first,
        ]);
        table.rows.extend(limits.map(|limit| [vec![String::new(); 5], vec![limit]].concat()));
    }
    let sheets: u32 = branches.iter().map(|branch| branch.head.cycle).sum();
    format!(
        "{curve} = 0, at z = {}\n\n{}\nVerified, for {sheets} of {}. x is the local variable.\n",
        centre_text(centre, 15),
        table.without_empty_columns(),
        count(curve.degree(), "sheet")
    )
}
