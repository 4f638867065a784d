//! The commands. Each asks the pipeline a question and writes the answer as text.

mod diagnostics;
mod eval;
mod housekeeping;
mod plot;
mod questions;
mod radius;
mod series;
mod show;
mod stage;
mod verify;

use crate::args::{Command, Global};
use crate::reply::Reply;
use roc_pipeline::Result;

pub(crate) fn dispatch(command: &Command, global: &Global) -> Result<Reply> {
    match command {
        Command::Radius(args) => radius::run(args, global),
        Command::Verify { file } => verify::run(file, global),
        Command::Series(args) => series::run(args, global),
        Command::Singularities(question) => questions::singularities(question, global),
        Command::Eval(args) => eval::run(args, global),
        Command::Asymptotics(args) => questions::asymptotics(args, global),
        Command::Recurrence(args) => questions::recurrence(args, global),
        Command::Monodromy(question) => questions::monodromy(question, global),
        Command::Check(args) => questions::check(args, global),
        Command::Plot(args) => plot::plot(args, global),
        Command::Report(args) => plot::report(args, global),
        Command::Stage { stage, output } => stage::run(stage, output, global),
        Command::Show { file, output } => show::run(file, output, global),
        Command::Cache { action } => housekeeping::cache(*action, global),
        Command::Completions { shell } => Ok(housekeeping::completions(*shell)),
    }
}
