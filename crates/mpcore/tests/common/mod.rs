//! What the property tests share.

use proptest::test_runner::{Config as ProptestConfig, RngSeed};

/// A fixed sequence of this many random cases.
pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}
