//! Sets `SOURCE_HASH`.

fn main() -> std::io::Result<()> {
    source_hash::export(&[])
}
