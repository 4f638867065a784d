//! Sets `SOURCE_HASH`.

fn main() -> std::io::Result<()> {
    // Results are keyed by the curve that was read, so how it was read is no matter.
    source_hash::export(&["parse"])
}
