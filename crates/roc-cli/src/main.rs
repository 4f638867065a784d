//! The `roc` command.

/// Every ball owns two small heap blocks, so mimalloc saves about a tenth of the time of a long
/// run, compared with glibc's allocator.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    roc_cli::run_command_line()
}
