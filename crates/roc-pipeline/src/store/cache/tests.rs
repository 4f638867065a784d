//! One test for each promise of the cache.

use std::cell::Cell;
use std::sync::Once;
use std::time::Duration;

use tempfile::TempDir;
use tracing::{Event, Level, Metadata, Subscriber, span};

use super::*;
use crate::store::file::PARTIAL_PREFIX;
use crate::store::samples::{Note, Tree, tree};

const BLOCK: u64 = 4096;

thread_local!(static WARNINGS: Cell<usize> = const { Cell::new(0) });

/// Counts each thread's warnings. Global, since scoped subscribers race over tracing's call sites.
struct Counter;

impl Subscriber for Counter {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.is_event() && *metadata.level() == Level::WARN
    }
    fn event(&self, _: &Event) {
        WARNINGS.set(WARNINGS.get() + 1);
    }
    fn new_span(&self, _: &span::Attributes) -> span::Id {
        span::Id::from_u64(1)
    }
    fn record(&self, _: &span::Id, _: &span::Record) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}

/// The number of warnings on this thread since the last call.
fn warnings() -> usize {
    WARNINGS.take()
}

fn cache_of(blocks: u64) -> (TempDir, Cache) {
    static COUNTING: Once = Once::new();
    COUNTING.call_once(|| tracing::subscriber::set_global_default(Counter).unwrap());
    warnings();
    let dir = tempfile::tempdir().unwrap();
    let cache = Cache::new(dir.path()).with_limit(blocks * BLOCK);
    (dir, cache)
}

fn put(cache: &Cache, n: u64) {
    cache.put(&Key::of(&n), &Note(n.to_string()));
}

fn holds(cache: &Cache, n: u64) -> bool {
    cache.get::<Note>(&Key::of(&n)).inspect(|note| assert_eq!(note.0, n.to_string())).is_some()
}

fn path_of(cache: &Cache, n: u64) -> PathBuf {
    layout::entry_path(&cache.root().unwrap(), Note::KIND, &Key::of(&n).0.unwrap())
}

fn backdate(path: &Path, hours: u64) {
    let time = SystemTime::now() - Duration::from_secs(3600 * hours);
    File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
}

fn blocks(cache: &Cache) -> u64 {
    cache.usage().unwrap().bytes.values().sum::<u64>() / BLOCK
}

#[test]
fn what_is_put_is_found_by_key_and_kind() {
    let (dir, cache) = cache_of(10);
    assert!(cache.is_enabled() && !holds(&cache, 1));
    put(&cache, 1);
    put(&cache, 2);
    cache.put(&Key::of(&1_u64), &tree());
    let later = Cache::new(dir.path());
    assert!(holds(&later, 1) && holds(&later, 2) && !holds(&later, 3));
    assert_eq!(later.get::<Tree>(&Key::of(&1_u64)), Some(tree()));
    assert_eq!(
        serde_json::to_value(later.usage().unwrap()).unwrap(),
        serde_json::json!({
            "dir": dir.path(), "limit": 1 << 30,
            "entries": {"note": 2, "tree": 1}, "bytes": {"note": 8192, "tree": 4096},
        })
    );
    assert_eq!(warnings(), 0);
}

#[test]
fn a_disabled_cache_keeps_nothing() {
    let cache = Cache::disabled();
    put(&cache, 1);
    assert!(!cache.is_enabled() && !holds(&cache, 1));
    assert_eq!((cache.clear().unwrap().dir, blocks(&cache)), (None, 0));
}

#[test]
fn keys_tell_parts_apart_or_are_not_used() {
    struct Unencodable;
    impl Serialize for Unencodable {
        fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            Err(serde::ser::Error::custom("refused"))
        }
    }
    assert_ne!(Key::of(&("ab", "c")).0, Key::of(&("a", "bc")).0);
    let (_dir, cache) = cache_of(10);
    let key = Key::of(&(1, Unencodable));
    cache.put(&key, &tree());
    assert_eq!((cache.get::<Tree>(&key), warnings()), (None, 1));
}

#[test]
fn a_damaged_entry_is_a_warning_and_a_miss_until_it_is_put_again() {
    let (_dir, cache) = cache_of(100);
    put(&cache, 1);
    put(&cache, 2);
    let [intact, renamed] = [1, 2].map(|n| fs::read(path_of(&cache, n)).unwrap());
    let mut altered = intact.clone();
    altered[intact.len() - blake3::OUT_LEN - 1] ^= 1;
    let truncated = intact[..intact.len() - 1].to_vec();
    // A power cut can leave a file empty or full of zeros.
    for damaged in [truncated, altered, renamed, Vec::new(), vec![0; intact.len()]] {
        fs::write(path_of(&cache, 1), damaged).unwrap();
        assert_eq!((holds(&cache, 1), warnings()), (false, 1));
        put(&cache, 1);
        assert_eq!((holds(&cache, 1), warnings()), (true, 0));
    }
}

#[test]
fn what_a_killed_run_left_is_never_read_and_goes_when_old() {
    let (_dir, cache) = cache_of(10);
    put(&cache, 1);
    let entry = path_of(&cache, 1);
    let [old, fresh] =
        ["old", "fresh"].map(|name| entry.with_file_name(format!("{PARTIAL_PREFIX}{name}")));
    fs::copy(&entry, &fresh).unwrap();
    fs::rename(&entry, &old).unwrap();
    backdate(&old, 2);
    assert!(!holds(&cache, 1));
    assert_eq!(cache.usage().unwrap().entries["note"], 0);
    (2..12).for_each(|n| put(&cache, n));
    assert_eq!((old.exists(), fresh.exists(), warnings()), (false, true, 1));
    cache.clear().unwrap();
    assert!(!fresh.exists());
}

#[test]
fn the_least_recently_used_go_first() {
    let (_dir, cache) = cache_of(10);
    for n in 0..10 {
        put(&cache, n);
        backdate(&path_of(&cache, n), 100 - n);
    }
    assert!(holds(&cache, 0));
    put(&cache, 10);
    assert_eq!((0..=10).filter(|&n| !holds(&cache, n)).collect::<Vec<_>>(), [1, 2, 3]);
}

#[test]
fn an_entry_may_fill_the_cache_but_not_exceed_it() {
    let (_dir, cache) = cache_of(10);
    let note = |blocks| Note("x".repeat((blocks * BLOCK - 200) as usize));
    put(&cache, 1);
    cache.put(&Key::of(&"large"), &note(11));
    assert!(holds(&cache, 1) && blocks(&cache) == 1);
    cache.put(&Key::of(&"large"), &note(10));
    assert!(!holds(&cache, 1) && cache.get::<Note>(&Key::of(&"large")).is_some());
}

#[test]
fn a_put_lists_no_directory_while_the_tally_is_within_the_limit() {
    let (_dir, cache) = cache_of(10);
    put(&cache, 0);
    // Enlarged behind the tally's back: a listing would see it, and evict it.
    File::options().write(true).open(path_of(&cache, 0)).unwrap().set_len(100 * BLOCK).unwrap();
    backdate(&path_of(&cache, 0), 1);
    (1..10).for_each(|n| put(&cache, n));
    assert_eq!(blocks(&cache), 109);
    put(&cache, 10);
    assert_eq!(blocks(&cache), 8);
}

#[test]
fn the_limit_holds_even_if_the_tally_is_damaged() {
    let (_dir, cache) = cache_of(10);
    for n in 0..60 {
        put(&cache, n);
        assert!(holds(&cache, n) && blocks(&cache) <= 10);
        if n % 7 == 0 {
            fs::write(cache.root().unwrap().join(space::TALLY), [0; 16]).unwrap();
        }
    }
}

#[test]
fn eviction_and_clearing_spare_the_files_of_others() {
    let (dir, cache) = cache_of(5);
    put(&cache, 0);
    let entry = path_of(&cache, 0);
    let root = cache.root().unwrap();
    let elsewhere = dir.path().join("mine/ab").join(entry.file_name().unwrap());
    fs::create_dir_all(elsewhere.parent().unwrap()).unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink(dir.path().join("mine"), root.join("linked")).unwrap();
    let others = [
        dir.path().join("tally"),
        root.join("thesis.tex"),
        entry.with_file_name("my.entry"),
        elsewhere,
    ];
    for path in &others {
        fs::write(path, "mine").unwrap();
        backdate(path, 1000);
    }
    (1..20).for_each(|n| put(&cache, n));
    let held = cache.usage().unwrap();
    assert_eq!(cache.clear().unwrap(), held);
    assert!(held.entries["note"] > 0 && blocks(&cache) == 0);
    assert!(others.iter().all(|path| fs::read(path).unwrap() == b"mine"));
}

#[test]
fn an_unwritable_cache_warns_once() {
    let (dir, _) = cache_of(10);
    fs::write(dir.path().join("file"), "").unwrap();
    let cache = Cache::new(dir.path().join("file"));
    for n in 0..3 {
        put(&cache, n);
        assert!(!holds(&cache, n));
    }
    assert_eq!((warnings(), blocks(&cache)), (1, 0));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_cache_warns_once_and_still_serves() {
    let (_dir, cache) = cache_of(10);
    put(&cache, 0);
    let root = cache.root().unwrap();
    layout::remove(&root.join(space::TALLY)).unwrap();
    std::os::unix::fs::symlink("/dev/full", root.join(space::TALLY)).unwrap();
    (1..4).for_each(|n| put(&cache, n));
    assert_eq!((holds(&cache, 0), warnings()), (true, 1));
}

#[test]
fn writers_readers_and_clearers_can_share_a_directory() {
    let (dir, cache) = cache_of(20);
    // Each thread has its own handle and its own open files, so it locks as a process would.
    std::thread::scope(|scope| {
        for seed in 0..6 {
            let cache = Cache::new(dir.path()).with_limit(20 * BLOCK);
            scope.spawn(move || {
                let mut rng = fastrand::Rng::with_seed(seed);
                for step in 0..300 {
                    let n = rng.u64(..40);
                    if !holds(&cache, n) {
                        put(&cache, n);
                    }
                    if seed == 0 && step % 50 == 0 {
                        cache.clear().unwrap();
                    }
                }
                assert_eq!(warnings(), 0);
            });
        }
    });
    (100..121).for_each(|n| put(&cache, n));
    assert!(holds(&cache, 120) && blocks(&cache) <= 20);
}

#[cfg(unix)]
#[test]
fn the_default_directory_follows_the_environment() {
    let on = |os, set: &[(&str, &str)]| {
        default_dir_given(os, |name| {
            set.iter().find(|pair| pair.0 == name).map(|pair| pair.1.into())
        })
    };
    let both = [("HOME", "/h"), ("LOCALAPPDATA", "/l")];
    assert_eq!(on("macos", &both), Some("/h/Library/Caches/roc".into()));
    assert_eq!(on("windows", &both), Some("/l/roc".into()));
    let given = |set: &[(&str, &str)]| on("linux", set);
    assert_eq!(given(&[("XDG_CACHE_HOME", "/x"), ("HOME", "/h")]), Some("/x/roc".into()));
    assert_eq!(given(&[("XDG_CACHE_HOME", ""), ("HOME", "/h")]), Some("/h/.cache/roc".into()));
    assert_eq!(given(&[("LOCALAPPDATA", "/l")]), Some("/l/roc".into()));
    assert_eq!(given(&[("HOME", "relative")]), None);
}
