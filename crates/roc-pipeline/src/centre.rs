//! Reads the centre that the user types, and names the singular points that can be typed as one.

use crate::pipeline::Pipeline;
use crate::{Failure, Result};
use elimination::Problem;
use mpcore::{Ball, Centre, Error, Gaussian, Mag};
use singularities::SingularSet;

/// A centre, and how it was typed.
#[derive(Clone, Debug, Default)]
pub(crate) struct TypedCentre {
    pub centre: Centre,
    /// The name of an irrational centre, such as `s3` or `(sqrt(2)/8)`.
    pub name: String,
    /// One unit in the last place, if it was typed as a decimal.
    pub last_place: Option<Mag>,
}

/// The singular points around the origin, to which the names `s1`, `s2`, ... refer.
pub(crate) fn around_origin(pipeline: &Pipeline, problem: &Problem) -> Result<SingularSet> {
    let origin = Centre::default();
    Ok(pipeline.singularities(&pipeline.elimination(problem, &origin)?.curve, &origin)?)
}

impl TypedCentre {
    pub fn read(text: &str, pipeline: &Pipeline, problem: &Problem) -> Result<Self> {
        let budget = pipeline.budget();
        let (centre, name) = match text.strip_prefix(['s', '#']).and_then(|rest| rest.parse().ok())
        {
            Some(0) => {
                return Err(Failure::Input("the singular points are numbered from s1".into()));
            }
            Some(number) => {
                let index: usize = number - 1;
                (around_origin(pipeline, problem)?.as_centre(index, budget)?, format!("s{number}"))
            }
            None => match problem.centre(text, budget) {
                Err(error @ (Error::Parse(_) | Error::Invalid(_))) => {
                    return Err(Failure::Centre(error));
                }
                centre => (centre?, format!("({})", text.split_whitespace().collect::<String>())),
            },
        };
        Ok(Self { centre, name, last_place: last_place(text) })
    }
}

/// The largest unit in the last place among the decimals in a text such as `0.38`, `1.5e-3` or `0.1 - 0.25*I`.
fn last_place(text: &str) -> Option<Mag> {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let of_decimal = |after_point: &str| {
        let (places, rest) = after_point.split_at(digits(after_point));
        let exponent = rest.strip_prefix(['e', 'E']).and_then(|signed| {
            let sign = usize::from(signed.starts_with(['+', '-']));
            signed[..sign + digits(&signed[sign..])].parse::<i32>().ok()
        });
        let ten = Ball::exact(&Gaussian::real(10), 64);
        (!places.is_empty())
            .then(|| ten.pow(i64::from(exponent.unwrap_or(0)) - places.len() as i64).upper())
    };
    text.split('.').skip(1).filter_map(of_decimal).max()
}

/// The text that selects a disc's point of `set` as the centre: its name around the origin, or `0`.
pub(crate) fn selector(disc: &Ball, set: &SingularSet, origin: &SingularSet) -> Option<String> {
    let place = if *set.centre() == Centre::Infinity { disc.inv() } else { disc.clone() };
    let mut met = (1..).zip(origin.points()).filter(|(_, other)| other.disc.overlaps(&place));
    match (met.next(), met.next()) {
        (Some((number, _)), None) => Some(format!("s{number}")),
        (None, _) if place.may_be_zero() => Some("0".into()),
        _ => None,
    }
}
