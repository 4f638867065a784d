//! Sets `SOURCE_HASH`.

fn main() -> std::io::Result<()> {
    // Results are keyed by the curve that was read, so they do not depend on the parser.
    source_hash::export(&["parse"])
}
