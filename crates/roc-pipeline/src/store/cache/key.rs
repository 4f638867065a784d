//! The name of a cache entry.

use serde::Serialize;

use crate::store::payload;

/// The digest of everything on which a result depends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Key(pub(super) Option<blake3::Hash>);

impl Key {
    /// BLAKE3 of the binary encoding of `parts`.
    ///
    /// Parts that cannot be encoded give a key under which nothing is kept or found, since a digest
    /// of only some of them could collide with the key of another result.
    pub(crate) fn of(parts: &impl Serialize) -> Self {
        let mut hasher = blake3::Hasher::new();
        let written = payload::write(parts, &mut hasher);
        if let Err(error) = &written {
            tracing::warn!("a result will not be cached: {error}");
        }
        Self(written.ok().map(|()| hasher.finalize()))
    }
}
