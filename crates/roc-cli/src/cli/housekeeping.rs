//! `roc cache` and `roc completions`.

use super::args::{CacheAction, Cli, Global};
use super::text::Table;
use super::{Answer, Failure, Result};
use clap::CommandFactory;
use serde_json::json;

pub(super) fn cache(action: CacheAction, global: &Global) -> Result<Answer> {
    let cache = global.cache().ok_or_else(|| {
        Failure::Input("there is no home folder to keep a cache in: give --cache-dir".into())
    })?;
    let usage = if action == CacheAction::Clear { cache.clear()? } else { cache.usage()? };
    if global.json {
        let facts = serde_json::to_value(&usage).map_err(|error| {
            Failure::Input(format!("the cache's folder cannot be named in JSON: {error}"))
        })?;
        return Ok(super::text::merged(
            json!({ "schema": 1, "cleared": action == CacheAction::Clear }),
            facts,
        )
        .into());
    }
    let mut table = Table::new(&["kind", "entries", "KiB"]);
    let size = |kind: &String| usage.bytes.get(kind).map_or(0, |bytes| bytes >> 10);
    table.rows.extend(
        usage
            .entries
            .iter()
            .map(|(kind, entries)| vec![kind.clone(), entries.to_string(), size(kind).to_string()]),
    );
    table.rows.push(vec![
        "all".into(),
        usage.entries.values().sum::<u64>().to_string(),
        usage.entries.keys().map(size).sum::<u64>().to_string(),
    ]);
    let place = usage.dir.iter().map(|dir| dir.display().to_string()).collect::<String>();
    let title = if action == CacheAction::Clear {
        format!("Removed from {place}")
    } else {
        format!("The cache in {place} holds at most {} MiB", usage.limit >> 20)
    };
    Ok(format!("{title}\n{table}").into())
}

pub(super) fn completions(shell: clap_complete::Shell) -> Answer {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "roc", &mut script);
    String::from_utf8_lossy(&script).into_owned().into()
}
