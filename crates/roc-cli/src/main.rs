//! The `roc` command.

/// Every ball owns two small heap blocks, so with glibc's allocator a run on a small curve spends a
/// sixth of its time allocating.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    roc_cli::run_command_line()
}
