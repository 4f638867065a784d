//! `roc cache` and `roc completions`.

use crate::args::{CacheAction, Cli, Global};
use crate::reply::Reply;
use clap::CommandFactory;
use roc_pipeline::request::Request;
use roc_pipeline::store::CacheUsage;
use roc_pipeline::text::Table;
use roc_pipeline::{Document, Failure, Method, Result};
use serde::Serialize;

#[derive(Serialize)]
struct Answer {
    cleared: bool,
    #[serde(flatten)]
    usage: CacheUsage,
}

pub(super) fn cache(action: CacheAction, global: &Global) -> Result<Reply> {
    let homeless = "there is no home folder to keep a cache in: give --cache-dir";
    let folder = global.cache_folder().ok_or(Failure::Input(homeless.into()))?;
    let cache = Request { cache_dir: Some(folder), ..global.request(Method::Certified) }.cache();
    let cleared = action == CacheAction::Clear;
    let usage = if cleared { cache.clear()? } else { cache.usage()? };
    let answer = Answer { cleared, usage };
    Ok(if global.json { Reply::json(Document::alone(answer)) } else { Reply::text(text(&answer)) })
}

fn text(Answer { cleared, usage }: &Answer) -> String {
    let mut table = Table::new(["kind", "entries", "KiB"]);
    let size = |kind: &String| usage.bytes.get(kind).map_or(0, |bytes| bytes >> 10);
    for (kind, entries) in &usage.entries {
        table.push([kind.clone(), entries.to_string(), size(kind).to_string()]);
    }
    table.push([
        "all".into(),
        usage.entries.values().sum::<u64>().to_string(),
        usage.entries.keys().map(size).sum::<u64>().to_string(),
    ]);
    let place = usage.dir.iter().map(|dir| dir.display().to_string()).collect::<String>();
    if *cleared {
        format!("Removed from {place}\n{table}")
    } else {
        format!("The cache in {place} holds at most {} MiB\n{table}", usage.limit >> 20)
    }
}

pub(super) fn completions(shell: clap_complete::Shell) -> Reply {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "roc", &mut script);
    Reply::text(String::from_utf8_lossy(&script).into_owned())
}
