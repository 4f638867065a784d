//! One typed answer for each question of an [`Inquiry`](crate::Inquiry).

mod asymptotics;
mod check;
mod claim;
mod diagnostics;
mod exact_points;
mod local;
mod monodromy;
mod points;
mod radius;
mod recurrence;
mod series;
mod survey;
mod value;

pub use roc_format::answer::*;
pub use series::SeriesRequest;
pub use survey::{Section, Survey, SurveyOptions};
