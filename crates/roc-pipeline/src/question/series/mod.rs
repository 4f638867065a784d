//! The terms of each branch.

mod cost;
mod source;

use crate::choices;
use crate::context::Context;
use mpcore::rug::Rational;
use newton_polygon::SeriesOptions;
use roc_format::Result;
use roc_format::answer::SeriesAnswer;

/// Which terms are wanted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SeriesRequest {
    /// The number of terms and their accuracy. With [`Always`](newton_polygon::Exactness::Always), irrational
    /// terms are exact too.
    pub options: SeriesOptions,
    /// Whether to give every sheet of each branch, in place of one.
    pub conjugates: bool,
    /// If set, only the coefficient of this power of the local variable is given.
    pub only: Option<Rational>,
}

impl From<SeriesOptions> for SeriesRequest {
    fn from(options: SeriesOptions) -> Self {
        Self { options, conjugates: false, only: None }
    }
}

pub(crate) fn answer(context: &Context, request: &SeriesRequest) -> Result<SeriesAnswer> {
    request.options.check_limits()?;
    let choices = choices::chosen_with_note(context)?;
    let finder = source::Finder { context, request };
    Ok(SeriesAnswer::new(match &request.only {
        Some(exponent) => finder.single_terms(&choices, exponent)?,
        None => finder.first_terms(&choices)?,
    }))
}
