//! One module for each command, which asks the pipeline a question and writes the answer as text.

mod asymptotics;
mod check;
mod diagnostics;
mod eval;
mod housekeeping;
mod monodromy;
mod plot;
mod points;
mod radius;
mod recurrence;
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
        Command::Singularities(question) => points::run(question, global),
        Command::Eval(args) => eval::run(args, global),
        Command::Asymptotics(args) => asymptotics::run(args, global),
        Command::Recurrence(args) => recurrence::run(args, global),
        Command::Monodromy(question) => monodromy::run(question, global),
        Command::Check(args) => check::run(args, global),
        Command::Plot(args) => plot::plot(args, global),
        Command::Report(args) => plot::report(args, global),
        Command::Stage { stage, output } => stage::run(stage, output, global),
        Command::Show { file, output } => show::run(file, output, global),
        Command::Cache { action } => housekeeping::cache(*action, global),
        Command::Completions { shell } => Ok(housekeeping::completions(*shell)),
    }
}
