//! The terms of each branch.

mod cost;
mod source;

use super::SeriesAnswer;
use crate::Result;
use crate::inquiry::Inquiry;
use mpcore::rug::Rational;
use newton_polygon::SeriesOptions;

/// Which terms are wanted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SeriesRequest {
    /// How many, and how exactly. [`Always`](newton_polygon::Exactness::Always) also gives irrational ones exactly.
    pub options: SeriesOptions,
    /// Whether to give every sheet of each branch, in place of one.
    pub conjugates: bool,
    /// Just the coefficient of this power of the local variable, in place of the first terms.
    pub only: Option<Rational>,
}

impl From<SeriesOptions> for SeriesRequest {
    fn from(options: SeriesOptions) -> Self {
        Self { options, conjugates: false, only: None }
    }
}

impl Inquiry {
    /// The first terms of each chosen branch, or one far term. They come from the lift or from the branch's
    /// recurrence, whichever costs less.
    pub fn series(&self, request: impl Into<SeriesRequest>) -> Result<SeriesAnswer> {
        let request = request.into();
        request.options.check_limits()?;
        let (choices, caveat) = self.quick_choices()?;
        caveat.into_iter().for_each(|caveat| self.note(caveat));
        let finder = source::Finder { inquiry: self, request: &request };
        let branches = match &request.only {
            Some(exponent) => finder.single_terms(&choices, exponent)?,
            None => finder.first_terms(&choices)?,
        };
        Ok(SeriesAnswer::new(branches))
    }
}
