//! Many answers at once, for a report.

use super::{
    CheckAnswer, Continuation, PointsAnswer, Polygons, Position, RadiusAnswer, SeriesAnswer,
};
use crate::Result;
use crate::inquiry::Inquiry;
use newton_polygon::SeriesOptions;
use serde::Serialize;

/// An answer, or what stayed undecided about it when the budget ran out.
pub type Section<T> = std::result::Result<T, String>;

/// How much a [`Survey`] holds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SurveyOptions {
    /// The significant digits of every number; by default, what suits each section.
    pub digits: Option<u32>,
    /// The number of coefficients of each series.
    pub terms: usize,
    /// The most terms behind the checks.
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

/// All that a report shows.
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
    /// The singular points, and the branches that each stops.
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

impl Inquiry {
    /// The radii, and as much else as the budget allows.
    pub fn survey(&self, options: &SurveyOptions) -> Result<Survey> {
        let digits = |default| options.digits.unwrap_or(default);
        let terms = SeriesOptions::new(options.terms).with_digits(digits(SERIES_DIGITS));
        Ok(Survey {
            radii: self.settled_radius(digits(RADIUS_DIGITS))?,
            positions: section(self.positions())?,
            series: section(self.series(terms))?,
            polygons: section(self.polygons())?,
            continuation: section(self.continuation())?,
            points: section(self.points_with_stops(digits(POINT_DIGITS)))?,
            // Last, as the likeliest to use up the time allowed.
            checks: section(self.check(None, options.max_terms))?,
        })
    }

    fn points_with_stops(&self, digits: u32) -> Result<PointsAnswer> {
        let mut points = PointsAnswer::of(self.singular_set()?, digits, self.budget())?;
        points.mark_stops(self.choices_with_radii()?.into_iter().map(|(_, branch)| branch));
        Ok(points)
    }
}

impl Survey {
    /// The first thing that stayed undecided.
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
