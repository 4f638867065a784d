//! A description of the machine on which the figures were measured.

use std::env::consts::{ARCH, OS};
use std::fs;
use std::process::Command;

use crate::process;

/// The processor, the number of usable threads, the memory and the operating system, as far as they
/// can be determined.
pub fn describe() -> String {
    let processor =
        proc_field("/proc/cpuinfo", "model name").or_else(|| sysctl("machdep.cpu.brand_string"));
    let threads = std::thread::available_parallelism().ok().map(|count| format!("{count} threads"));
    let memory = proc_field("/proc/meminfo", "MemTotal")
        .and_then(|text| Some(text.strip_suffix(" kB")?.parse::<f64>().ok()? * 1024.0))
        .or_else(|| sysctl("hw.memsize")?.parse().ok())
        .map(|bytes| format!("{:.0} GB", bytes / 1e9));
    let known = [processor, threads, memory, Some(format!("{OS} {ARCH}"))];
    Vec::from_iter(known.into_iter().flatten()).join(", ")
}

fn proc_field(file: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let (_, value) = text.lines().find(|line| line.starts_with(name))?.split_once(':')?;
    Some(value.trim().to_owned())
}

fn sysctl(name: &str) -> Option<String> {
    process::text(Command::new("sysctl").args(["-n", name])).ok()
}
