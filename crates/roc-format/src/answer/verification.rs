//! The checker's verdict on a certificate.

use super::numbers::{Interval, UpperBound};
use super::radius::LimitingPoint;
use crate::failure::Result;
use crate::subject::CENTRE_DIGITS;
use crate::text::{Table, centre_text, claim_text, or_empty};
use certificate::{Certificate, Claim, Head, Rejection, Singularity, Verified};
use mpcore::print::{Expr, rational};
use mpcore::{Ball, Budget, Cause, Centre, Curve, Error, Mag, parse_number};
use serde::Serialize;

/// A term is shown to this many bits below the head's error.
const SHOWN_BITS: i64 = 10;
const MAX_SHOWN_DIGITS: u32 = 1000;

/// The checker's decision on a certificate.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// The curve.
    pub curve: Curve,
    /// The centre.
    pub centre: String,
    verified: bool,
    /// What is proved, or why the certificate is rejected.
    #[serde(flatten, serialize_with = "or_reason")]
    pub outcome: std::result::Result<Vec<VerifiedBranch>, String>,
}

/// A branch whose radius follows from a certificate.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct VerifiedBranch {
    /// Its name, which is not checked.
    pub label: String,
    /// The number of its sheets.
    pub cycle: u32,
    /// Its first terms in the local variable `x`.
    pub starts: String,
    /// A bound on the distance between the branch and those terms, as they are printed.
    pub within: String,
    /// The modulus of `x` at which that bound holds.
    pub on_circle: Interval,
    /// Its radius.
    pub radius: Claim,
    /// Singular points whose distances are within the bounds on the radius. The nearest of them limit the branch.
    pub limited_by: Vec<LimitingPoint>,
}

fn or_reason<S: serde::Serializer>(
    outcome: &std::result::Result<Vec<VerifiedBranch>, String>,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    match outcome {
        Ok(branches) => serializer.collect_map([("branches", branches)]),
        Err(reason) => serializer.collect_map([("reason", reason)]),
    }
}

impl Verification {
    /// Checks `certificate`, and gives its points to `digits`. If the checker runs out of time or
    /// reaches a limit, the result is an error and not a rejection.
    pub fn of(certificate: &Certificate, digits: u32, budget: &Budget) -> Result<Self> {
        let centre = certificate.centre();
        let outcome = match certificate.verify(budget) {
            Ok(branches) => {
                Ok(branches.iter().map(|each| VerifiedBranch::of(each, centre, digits)).collect())
            }
            Err(rejection) if is_a_limit(&rejection) => return Err(Error::from(rejection).into()),
            Err(rejection) => Err(rejection.to_string()),
        };
        Ok(Self {
            curve: certificate.curve().clone(),
            centre: centre_text(centre, CENTRE_DIGITS),
            verified: outcome.is_ok(),
            outcome,
        })
    }
}

/// Whether the checker was stopped, in which case the rejection says nothing about the claims.
fn is_a_limit(rejection: &Rejection) -> bool {
    match rejection {
        Rejection::Branch(_, cause) => is_a_limit(cause),
        Rejection::Arithmetic(error) => {
            matches!(error, Error::Undecided(_, Cause::Time) | Error::Limit(_))
        }
        _ => false,
    }
}

impl VerifiedBranch {
    fn of(branch: &Verified, centre: &Centre, digits: u32) -> Self {
        let limit = |(point, kind): &(Ball, Singularity)| {
            let point = if *centre == Centre::Infinity { &point.inv() } else { point };
            LimitingPoint::new(point, (*kind).into(), None, digits)
        };
        let (starts, within) = first_terms(branch);
        Self {
            label: branch.label.clone(),
            cycle: branch.head.cycle,
            starts,
            within: UpperBound(within).decimal().rad,
            on_circle: Interval::new(&branch.circle, digits),
            radius: branch.radius.clone(),
            limited_by: branch.limited_by.iter().map(limit).collect(),
        }
    }

    /// A row for each branch, and one more for each further limiting point.
    pub fn table(branches: &[Self]) -> Table {
        const LIMITS: &str = "limited by the nearest of";
        let mut table =
            Table::new(["branch", "near", "within", "where |x| is about", "radius", LIMITS]);
        for branch in branches {
            let mut limits = branch.limited_by.iter().map(|limit| limit.text(limit.point.digits));
            table.push([
                branch.label.clone(),
                branch.starts.clone(),
                branch.within.clone(),
                format!("{:.5}", branch.on_circle),
                claim_text(&branch.radius),
                or_empty(limits.next()),
            ]);
            limits.for_each(|limit| table.push_under(LIMITS, limit));
        }
        table.without_empty_columns()
    }
}

/// The first terms in the local variable `x`, with the digits that their error makes worth showing; and
/// that error, with the rounding to those digits added.
fn first_terms(branch: &Verified) -> (String, Mag) {
    let Head { terms, cycle, error, .. } = &branch.head;
    let t = branch.circle.root(*cycle);
    let mut within = *error;
    let mut term = |(exponent, c): &(i64, Ball)| {
        let size = t.pow(*exponent).upper();
        let shown = c.clone().widen((*error / size).shift(-SHOWN_BITS)).decimal(MAX_SHOWN_DIGITS);
        let tree = Some(shown.expression(false)).filter(|tree| !tree.is_integer("0"));
        let read =
            || parse_number(&shown.rad).map_or(Mag::INFINITY, |rad| Ball::exact(&rad, 64).upper());
        within = within + if tree.is_some() { read() } else { c.upper() } * size;
        let exponent = rational(&(*exponent, *cycle).into());
        let is_plain = exponent.is_integer("0") || exponent.is_integer("1");
        let power = Expr::name("x").pow(if is_plain { exponent } else { exponent.grouped() });
        // A coefficient that rounds to 1 is shown, since it is not exact.
        let (is_negative, size) = tree?.into_coefficient().split_sign();
        Some(Expr::Verbatim(size.to_string()).times(power).with_sign(is_negative))
    };
    let sum = Expr::sum(terms.iter().filter_map(&mut term));
    (sum.to_string(), within)
}
