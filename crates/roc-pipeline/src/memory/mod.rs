//! How much memory this process can still take, as far as the system tells: on Linux, in `/proc`.

mod cgroup;

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The address space that the allocator reserves for each thread's heap, and its stack.
const ADDRESSES_PER_THREAD: u64 = 72 << 20;
/// Room to read one of those files at once: they give their length as zero.
const FILE_BYTES: usize = 2048;

/// The number that follows `name` on a line of a file's text.
fn field(text: &str, name: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

/// The text of a file, or none if it cannot be read.
fn read(path: impl AsRef<Path>) -> String {
    let mut bytes = Vec::with_capacity(FILE_BYTES);
    let _ = File::open(path).and_then(|mut file| file.read_to_end(&mut bytes));
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The memory for a [`Budget`](mpcore::Budget): the least of what the machine has free, the limits of the process' control
/// groups and its own limits. `None` where the system does not tell.
pub fn available_bytes() -> Option<u64> {
    let [machine, process] = ["/proc/meminfo", "/proc/self/limits"].map(read);
    let free = field(&machine, "MemAvailable:")
        .map(|memory| (memory + field(&machine, "SwapFree:").unwrap_or(0)) << 10);
    let reserved = ADDRESSES_PER_THREAD * (rayon::current_num_threads() as u64 + 1);
    let addresses = field(&process, "Max address space").map(|most| most.saturating_sub(reserved));
    let data = field(&process, "Max data size");
    [free, addresses, data, cgroup::limit(Path::new("/"))].into_iter().flatten().min()
}
