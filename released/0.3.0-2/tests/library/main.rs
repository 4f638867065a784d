//! The library tests of the release, as one program.

#![allow(clippy::duplicate_mod, reason = "each was a program of its own, with its own `common`")]

#[path = "branch-ode/paths.rs"]
mod branch_ode_paths;
#[path = "certificate/rejections.rs"]
mod certificate_rejections;
#[path = "coefficients/growth.rs"]
mod coefficients_growth;
#[path = "continuation/planted.rs"]
mod continuation_planted;
#[path = "continuation/properties.rs"]
mod continuation_properties;
#[path = "continuation/reductions.rs"]
mod continuation_reductions;
#[path = "continuation/values.rs"]
mod continuation_values;
#[path = "mpcore/algebra.rs"]
mod mpcore_algebra;
#[path = "mpcore/balls.rs"]
mod mpcore_balls;
#[path = "mpcore/factors.rs"]
mod mpcore_factors;
#[path = "newton-polygon/series.rs"]
mod newton_polygon_series;
#[path = "notation/matrix_file.rs"]
mod notation_matrix_file;
#[path = "roc-cli/recurrences.rs"]
mod roc_cli_recurrences;
#[path = "singularities/points.rs"]
mod singularities_points;
