//! `roc plot` and `roc report`.

use super::args::Question;
use super::session::Session;
use super::{Answer, Failure, Result};

#[derive(clap::Args)]
pub(super) struct PlotArgs {
    #[command(flatten)]
    pub question: Question,
}

pub(super) type ReportArgs = PlotArgs;

pub(super) fn plot(_: &Session, _: &PlotArgs) -> Result<Answer> {
    Err(Failure::Input("pictures are not available yet".into()))
}

pub(super) fn report(session: &Session, args: &ReportArgs) -> Result<Answer> {
    plot(session, args)
}
