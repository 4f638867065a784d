//! Many answers at once, for a report.

use super::{check, diagnostics, points, radius, series};
use crate::choices;
use crate::context::Context;
use newton_polygon::SeriesOptions;
use roc_format::Result;
use roc_format::answer::{
    CheckAnswer, Continuation, PointsAnswer, Polygons, Position, RadiusAnswer, SeriesAnswer,
};
use serde::Serialize;

/// An answer, or the reason why it is undecided if the budget ran out.
pub type Section<T> = std::result::Result<T, String>;

/// How much a [`Survey`] holds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SurveyOptions {
    /// The significant digits of every number; by default each section has its own.
    pub digits: Option<u32>,
    /// The number of coefficients of each series.
    pub terms: usize,
    /// The most terms that the checks use.
    pub max_terms: usize,
}

impl Default for SurveyOptions {
    fn default() -> Self {
        Self { digits: None, terms: 6, max_terms: 2048 }
    }
}

/// The default digits of the radii, the series and the singular points.
const RADIUS_DIGITS: u32 = 15;
const SERIES_DIGITS: u32 = 6;
const POINT_DIGITS: u32 = 10;

/// Everything that a report shows.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Survey {
    /// The radii.
    pub radii: RadiusAnswer,
    /// Where the singular points lie.
    pub positions: Section<Vec<Position>>,
    /// The first terms.
    pub series: Section<SeriesAnswer>,
    /// The Newton polygons.
    pub polygons: Section<Polygons>,
    /// The continuation table.
    pub continuation: Section<Continuation>,
    /// The singular points, and the branches that each limits.
    pub points: Section<PointsAnswer>,
    /// The paper's tests.
    pub checks: Section<CheckAnswer>,
}

fn section<T>(result: Result<T>) -> Result<Section<T>> {
    match result {
        Err(failure) if failure.is_undecided() => Ok(Err(failure.to_string())),
        result => result.map(Ok),
    }
}

pub(crate) fn answer(context: &Context, options: &SurveyOptions) -> Result<Survey> {
    let digits = |default| options.digits.unwrap_or(default);
    let terms = SeriesOptions::new(options.terms).with_digits(digits(SERIES_DIGITS));
    Ok(Survey {
        radii: radius::refined(context, digits(RADIUS_DIGITS))?,
        positions: section(points::positions(context))?,
        series: section(series::answer(context, &terms.into()))?,
        polygons: section(diagnostics::polygons(context))?,
        continuation: section(diagnostics::continuation(context))?,
        points: section(points_with_limits(context, digits(POINT_DIGITS)))?,
        // The checks come last, because they are the most likely to use up the time allowed.
        checks: section(check::answer(context, None, options.max_terms))?,
    })
}

fn points_with_limits(context: &Context, digits: u32) -> Result<PointsAnswer> {
    let mut points = PointsAnswer::of(context.singular_set()?, digits, context.budget())?;
    points.mark_limits(choices::with_radii(context)?.into_iter().map(|(_, branch)| branch));
    Ok(points)
}

impl Survey {
    /// The reason for the first section that is undecided.
    pub fn undecided(&self) -> Option<&str> {
        let reasons = [
            self.radii.undecided.as_ref(),
            self.positions.as_ref().err(),
            self.series.as_ref().err(),
            self.polygons.as_ref().err(),
            self.continuation.as_ref().err(),
            self.points.as_ref().err(),
            self.checks.as_ref().err(),
        ];
        reasons.into_iter().flatten().next().map(String::as_str)
    }
}
