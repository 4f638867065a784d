//! One typed answer for each question of an `Inquiry` of `roc-pipeline`.
//!
//! Text, JSON and pictures are all made from these. Each serializes to the fields that `roc --json`
//! prints for its question, after those of the [`Subject`](crate::Subject).

mod algebraic;
mod asymptotics;
mod check;
mod diagnostics;
mod factorial;
mod monodromy;
mod numbers;
mod points;
mod polygons;
mod radius;
mod recurrence;
mod series;
mod value;
mod verification;

pub use algebraic::{ExactNumber, Generator};
pub use asymptotics::{
    AsymptoticPart, AsymptoticTerm, AsymptoticsAnswer, AsymptoticsOptions, BranchAsymptotics,
    LeadingTerm, RemainderBound,
};
pub use check::{BranchCheck, CheckAnswer};
pub use diagnostics::{Continuation, Diagnostics, Integration, Passage, StageRecord};
pub use factorial::{FactorialGrowth, FactorialPart};
pub use monodromy::{ComponentAnswer, MonodromyAnswer, Permutation};
pub use numbers::{Enclosure, Estimate, Interval, LowerBound, Size, UpperBound};
pub use points::{PointsAnswer, Position, SingularPoint};
pub use polygons::Polygons;
pub use radius::{BranchAnswer, CircleAnswer, Extent, LimitingPoint, Method, RadiusAnswer};
pub use recurrence::{
    BranchRecurrence, ClaimVerdict, DifferentialEquation, RecurrenceAnswer, Relation,
};
pub use series::{SeriesAnswer, SeriesTerm, SheetSeries};
pub use value::{BranchValue, Evaluation, TermsNeeded, ValueAnswer, ValueOptions};
pub use verification::{Verification, VerifiedBranch};
