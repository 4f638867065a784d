//! Computes the answers that a picture needs, and draws it.

use crate::evidence::{growth, sums};
use crate::picture::Picture;
use crate::plane::plane;
use crate::polygon::polygons;
use crate::radial::Scale;
use roc_pipeline::{Inquiry, Result};
use serde::{Deserialize, Serialize};

/// The number of significant digits of the radii in a picture.
const DIGITS: u32 = 6;

/// The kind of picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// The singular points and the circles of convergence, as drawn by [`plane`].
    Plane,
    /// The Newton polygons, as drawn by [`polygons`].
    Polygon,
    /// The sizes of the coefficients, as drawn by [`growth`].
    Growth,
    /// The partial sums, as drawn by [`sums`].
    Sums,
}

/// A picture of as much as could be computed within the budget.
#[non_exhaustive]
pub struct Drawing {
    /// The picture, or `None` if no branch was decided.
    pub picture: Option<Picture>,
    /// A description of the first thing that remained undecided.
    pub undecided: Option<String>,
}

/// Computes what a picture shows, and draws it. The pictures of growth and of partial sums use at most
/// `max_terms` terms.
pub fn draw(inquiry: &Inquiry, kind: Kind, scale: Scale, max_terms: usize) -> Result<Drawing> {
    let subject = inquiry.subject();
    let picture = match kind {
        Kind::Polygon => polygons(&subject, &inquiry.polygons()?),
        Kind::Growth => growth(&subject, &inquiry.check(None, max_terms)?),
        Kind::Sums => sums(&subject, &inquiry.check(None, max_terms)?),
        Kind::Plane => {
            let radii = inquiry.radius(DIGITS)?;
            let positions =
                (!radii.branches.is_empty()).then(|| inquiry.positions()).transpose()?;
            let picture = positions.map(|positions| plane(&subject, &positions, &radii, scale));
            return Ok(Drawing { picture, undecided: radii.undecided });
        }
    };
    Ok(Drawing { picture: Some(picture), undecided: None })
}
