//! How much memory this process can still allocate, as reported by `/proc` on Linux.

mod cgroup;

use std::path::Path;

/// The address space that the allocator reserves for each thread's heap, and its stack.
const ADDRESSES_PER_THREAD: u64 = 72 << 20;

/// The number that follows `name` on a line of a file's text.
fn field(text: &str, name: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

/// The text of a file, or the empty string if it cannot be read.
fn read(path: impl AsRef<Path>) -> String {
    String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).into_owned()
}

/// The memory for a [`Budget`](mpcore::Budget): the minimum of the machine's free memory, the limits of the
/// process's control groups, and its own resource limits. This is `None` if the system reports none of them.
pub fn available_bytes() -> Option<u64> {
    let [machine, process] = ["/proc/meminfo", "/proc/self/limits"].map(read);
    let free = field(&machine, "MemAvailable:")
        .map(|memory| (memory + field(&machine, "SwapFree:").unwrap_or(0)) << 10);
    let reserved = ADDRESSES_PER_THREAD * (rayon::current_num_threads() as u64 + 1);
    let addresses = field(&process, "Max address space").map(|most| most.saturating_sub(reserved));
    let data = field(&process, "Max data size");
    [free, addresses, data, cgroup::limit(Path::new("/"))].into_iter().flatten().min()
}
