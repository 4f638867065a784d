//! One typed answer for each question of an [`Inquiry`](crate::Inquiry).
//!
//! Text, JSON and pictures are all made from these. Each serializes to the fields that `roc --json`
//! prints for its question, after those of the [`Subject`](crate::Subject).

pub use crate::question::series::SeriesRequest;
pub use crate::question::survey::{Section, Survey, SurveyOptions};
pub use roc_format::answer::*;
