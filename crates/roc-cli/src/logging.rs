//! Warnings, the `-v` log, and a progress line on terminals. All of it goes to standard error.

use crate::reply::complain;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::fmt::{Debug, Write};
use std::io::{IsTerminal, stderr};
use std::time::Duration;
use tracing::field::Field;
use tracing::{Event, Level, Subscriber, span};
use tracing_subscriber::filter::LevelFilter;
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};
use tracing_subscriber::util::SubscriberInitExt;

/// Prints warnings, and keeps the progress line up to date.
struct Progress(ProgressBar);

/// Starts logging, and returns the progress line. That stays hidden with `-v` or without a terminal.
pub(crate) fn start(verbose: u8) -> ProgressBar {
    if verbose > 0 {
        let level = if verbose > 1 { Level::TRACE } else { Level::DEBUG };
        let log = tracing_subscriber::fmt()
            .with_writer(stderr)
            .with_max_level(level)
            .with_target(false)
            .log_internal_errors(false);
        let _ = log
            .with_timer(tracing_subscriber::fmt::time::uptime())
            .with_span_events(FmtSpan::CLOSE)
            .try_init();
        return ProgressBar::hidden();
    }
    let is_shown = stderr().is_terminal();
    let bar = if is_shown { spinner() } else { ProgressBar::hidden() };
    let level = if is_shown { LevelFilter::DEBUG } else { LevelFilter::WARN };
    let _ =
        tracing_subscriber::registry().with(Progress(bar.clone()).with_filter(level)).try_init();
    bar
}

/// A spinner that appears only once the work has lasted half a second.
fn spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {prefix} {wide_msg}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    let bar = ProgressBar::hidden().with_style(style);
    let shown = bar.clone();
    let _ = std::thread::Builder::new().spawn(move || {
        std::thread::sleep(Duration::from_millis(500));
        if !shown.is_finished() {
            shown.set_draw_target(ProgressDrawTarget::stderr());
            shown.enable_steady_tick(Duration::from_millis(120));
        }
    });
    bar
}

fn describe(text: &mut String) -> impl FnMut(&Field, &dyn Debug) {
    move |field, value| {
        let _ = match field.name() {
            "message" | "name" => write!(text, "{} ", format!("{value:?}").trim_matches('"')),
            name => write!(text, "{name}={value:?} "),
        };
    }
}

impl<S: Subscriber> Layer<S> for Progress {
    fn on_new_span(&self, attributes: &span::Attributes<'_>, _: &span::Id, _: Context<'_, S>) {
        let mut text = String::new();
        attributes.record(&mut describe(&mut text));
        match attributes.metadata().name() {
            "stage" => self.0.set_prefix(format!("{}:", text.trim())),
            name => self.0.set_message(format!("{name} {text}")),
        }
    }

    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        let mut text = String::new();
        event.record(&mut describe(&mut text));
        if *event.metadata().level() <= Level::WARN {
            self.0.suspend(|| complain(&format!("warning: {}", text.trim_end())));
        } else {
            self.0.set_message(text);
        }
    }
}
