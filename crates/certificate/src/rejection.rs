//! The reasons for which the checker rejects an argument.

use mpcore::Error;

/// The first condition that an argument fails.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// The product of the factors is not the resultant, or their roots are not those listed.
    #[error("a singular point is missing or misplaced: {0}")]
    Points(&'static str),
    /// The first terms do not single out one sheet.
    #[error("the first terms do not single out a branch: {0}")]
    Head(&'static str),
    /// Rounding errors prevented the first terms from singling out a sheet. A higher precision may
    /// succeed.
    #[error("the first terms do not single out a branch at the precision given")]
    Rounding,
    /// The step test fails.
    #[error("a step is too long, or does not start on a sheet")]
    Step,
    /// The steps do not follow each other along the path.
    #[error("a step does not start where the last one ended")]
    Gap,
    /// A step may be on another sheet than the one before.
    #[error("a path jumps to another sheet")]
    Jump,
    /// A path leaves the region in which the theorem applies.
    #[error("a path leaves {0}")]
    Strays(&'static str),
    /// A singular point that could limit the radius was not visited.
    #[error("the singular point {0} is skipped")]
    SkippedPoint(String),
    /// A point that could limit the radius lies in no patch that clears it.
    #[error("the patches do not cover the disc")]
    Uncovered,
    /// Fewer different sheets were followed than there are.
    #[error("a sheet is skipped, or counted twice")]
    SkippedSheet,
    /// The paths at a singular point do not establish how a sheet behaves there.
    #[error("the evidence is incomplete: {0}")]
    Witness(&'static str),
    /// The argument proves something other than what is claimed.
    #[error("a claim does not follow: {0}")]
    Claim(&'static str),
    /// The data refer to something that is not there.
    #[error("the argument is malformed: {0}")]
    Malformed(&'static str),
    /// Another rejection, which occurred in the argument for the branch with this label.
    #[error("{}: {}", .0.escape_debug(), .1)]
    Branch(String, Box<Rejection>),
    /// The arithmetic reached a limit before a condition was decided.
    #[error(transparent)]
    Arithmetic(#[from] Error),
}

/// Running out of budget remains "undecided". Any other rejection is a defect in the code that made
/// the argument.
impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Arithmetic(error) => error,
            Rejection::Branch(_, cause) if matches!(*cause, Rejection::Arithmetic(_)) => {
                (*cause).into()
            }
            other => Self::Inconsistent(format!("the checker rejects the argument: {other}")),
        }
    }
}

pub(crate) fn require(holds: bool, otherwise: Rejection) -> Result<(), Rejection> {
    if holds { Ok(()) } else { Err(otherwise) }
}
