//! Encodes and decodes artifacts, in binary or as JSON.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{StoreError, binary, json, payload};

/// A value that one stage hands to another, and that can be saved and cached.
///
/// The binary encoding does not name fields, so the serde form must not rely on `flatten`,
/// `untagged`, `tag` or `skip_serializing_if`. JSON has no infinite or undefined numbers.
pub trait Artifact: Serialize + DeserializeOwned {
    /// The name by which a file says what it holds: lower-case words joined by hyphens.
    const KIND: &'static str;
}

/// How an artifact is written. Reading detects the encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Compact, with a checksum.
    Binary,
    /// Text, for people and other programs.
    Json,
}

/// The bytes of `artifact`, headed by its kind and the format version.
///
/// # Errors
///
/// [`StoreError::Unencodable`] if the encoding cannot express the value.
pub fn encode<A: Artifact>(artifact: &A, encoding: Encoding) -> Result<Vec<u8>, StoreError> {
    match encoding {
        Encoding::Binary => binary::seal(A::KIND, |bytes| payload::write(artifact, bytes)),
        Encoding::Json => json::seal(A::KIND, artifact),
    }
}

/// Reads an artifact in either encoding, in memory proportional to the size of `bytes`.
///
/// # Errors
///
/// Those of [`kind_of`], [`StoreError::WrongKind`], and [`StoreError::Malformed`] if the content
/// does not fit `A` or nests too deeply: 1,024 levels in binary, 128 in JSON.
pub fn decode<A: Artifact>(bytes: &[u8]) -> Result<A, StoreError> {
    match open(bytes)? {
        (found, _) if found != A::KIND => Err(StoreError::WrongKind { expected: A::KIND, found }),
        (_, Some(content)) => payload::read(content),
        (_, None) => json::data(bytes),
    }
}

/// The [`Artifact::KIND`] that `bytes` hold.
///
/// # Errors
///
/// If the bytes are not an artifact, or are one that is truncated, altered or from a newer release.
pub fn kind_of(bytes: &[u8]) -> Result<String, StoreError> {
    open(bytes).map(|(kind, _)| kind)
}

/// The kind, and the payload if the envelope is binary.
fn open(bytes: &[u8]) -> Result<(String, Option<&[u8]>), StoreError> {
    if binary::recognises(bytes) {
        binary::open(bytes).map(|(kind, content)| (kind, Some(content)))
    } else if json::recognises(bytes) {
        json::kind(bytes).map(|kind| (kind, None))
    } else {
        Err(StoreError::NotAnArtifact)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::Index;
    use proptest::test_runner::RngSeed;
    use std::cell::Cell;

    use super::super::samples::{Note, Tree, tree};
    use super::*;

    const ENCODINGS: [Encoding; 2] = [Encoding::Binary, Encoding::Json];

    /// A binary artifact with a correct checksum around any payload.
    fn forge<A: Artifact>(content: &[u8]) -> Vec<u8> {
        binary::seal(A::KIND, |bytes| {
            bytes.extend(content);
            Ok(())
        })
        .unwrap()
    }

    fn complaint<A: Artifact + std::fmt::Debug>(bytes: &[u8]) -> String {
        decode::<A>(bytes).unwrap_err().to_string()
    }

    #[test]
    fn both_encodings_are_lossless_and_name_their_kind() {
        for encoding in ENCODINGS {
            let bytes = encode(&tree(), encoding).unwrap();
            assert_eq!(decode::<Tree>(&bytes).unwrap(), tree());
            assert_eq!(kind_of(&bytes).unwrap(), "tree");
            assert_eq!(
                complaint::<Note>(&bytes),
                r#"expected an artifact of kind "note", found one of kind "tree""#
            );
        }
    }

    #[test]
    fn the_layouts_are_as_documented() {
        let note = Note("hi".into());
        let header = b"\x89ROC\r\n\x1a\n\x01\0\0\0\x04note\x03\0\0\0\0\0\0\0".as_slice();
        let sum = blake3::hash(&[header, b"\x02hi"].concat());
        assert_eq!(
            encode(&note, Encoding::Binary).unwrap(),
            [header, sum.as_bytes(), b"\x02hi"].concat()
        );
        let json: serde_json::Value =
            serde_json::from_slice(&encode(&note, Encoding::Json).unwrap()).unwrap();
        assert_eq!(
            json.to_string(),
            r#"{"format":"roc-artifact","version":1,"kind":"note","data":"hi"}"#
        );
    }

    #[test]
    fn json_may_have_a_byte_order_mark_and_any_field_order() {
        let text = "\u{feff}\r\n{\"data\":\"hi\",\"kind\":\"note\",\"version\":1,\"format\":\"roc-artifact\"}";
        assert_eq!(decode::<Note>(text.as_bytes()).unwrap(), Note("hi".into()));
    }

    #[test]
    fn every_truncation_is_called_one() {
        for encoding in ENCODINGS {
            let bytes = encode(&tree(), encoding).unwrap();
            let whole = bytes.len() - usize::from(encoding == Encoding::Json);
            for length in 1..whole {
                let found = decode::<Tree>(&bytes[..length]);
                assert!(
                    matches!(found, Err(StoreError::Truncated)),
                    "{encoding:?} at {length}: {found:?}"
                );
            }
        }
    }

    #[test]
    fn every_flipped_bit_and_any_addition_is_noticed() {
        let bytes = encode(&tree(), Encoding::Binary).unwrap();
        let checksum_at = 21 + Tree::KIND.len();
        for bit in 0..8 * bytes.len() {
            let mut changed = bytes.clone();
            changed[bit / 8] ^= 1 << (bit % 8);
            let error = decode::<Tree>(&changed).unwrap_err();
            assert!(
                bit / 8 < checksum_at || matches!(error, StoreError::Altered),
                "bit {bit}: {error}"
            );
        }
        assert!(matches!(kind_of(&[&bytes[..], b"\n"].concat()), Err(StoreError::Altered)));
    }

    #[test]
    fn a_newer_version_is_named_whatever_follows() {
        for bytes in
            [&b"\x89ROC\r\n\x1a\n\x02\0\0\0"[..], br#"{"format":"roc-artifact","version":2}"#]
        {
            assert!(matches!(kind_of(bytes), Err(StoreError::NewerVersion { found: 2 })));
        }
    }

    #[test]
    fn other_files_are_not_artifacts() {
        for text in ["", "w^2-z", "[1]", "{}", r#"{"format":3}"#, r#"{"format":"x"}"#, r"{\rtf1}"] {
            assert!(matches!(kind_of(text.as_bytes()), Err(StoreError::NotAnArtifact)), "{text}");
        }
    }

    #[test]
    fn a_mistake_in_json_is_located() {
        let head = r#"{"format":"roc-artifact","version":1,"kind":"note""#;
        assert!(complaint::<Note>(format!("{head},\n\"data\":3}}").as_bytes()).contains("line 2"));
        assert!(complaint::<Note>(format!("{head},\n\n,}}").as_bytes()).contains("line 3"));
        assert!(complaint::<Note>(format!("{head}}}").as_bytes()).contains("missing field `data`"));
    }

    #[test]
    fn a_lying_length_reserves_nothing() {
        // No machine could grant these lengths, so an attempt would abort the test.
        for length in [1_u64 << 60, u64::MAX] {
            let prefix = [&[253][..], &length.to_le_bytes()].concat();
            assert!(complaint::<Note>(&forge::<Note>(&prefix)).contains("past its end"));
            for before in [&[3][..], &[3, 0], &[3, 0, 1], &[3, 0, 0, 1]] {
                let bytes = forge::<Tree>(&[before, &prefix].concat());
                assert!(complaint::<Tree>(&bytes).contains("past its end"));
            }
        }
        assert!(complaint::<Tree>(&forge::<Tree>(&[0, 0])).contains("left over"));
    }

    #[test]
    fn deep_nesting_is_refused_before_the_stack_overflows() {
        for level in [&[1][..], &[3, 1], &[2, 0, 0, 0, 0, 0, 0, 0, 0, 1]] {
            assert!(
                complaint::<Tree>(&forge::<Tree>(&level.repeat(100_000))).contains("levels deep")
            );
        }
        let (open, close) = (r#"{"Wrapped":"#.repeat(100_000), "}".repeat(100_000));
        let text = format!(
            r#"{{"format":"roc-artifact","version":1,"kind":"tree","data":{open}"Leaf"{close}}}"#
        );
        assert!(complaint::<Tree>(text.as_bytes()).contains("recursion limit"));

        let deep = (0..1000).fold(Tree::Leaf, |tree, _| Tree::Wrapped(Box::new(tree)));
        assert_eq!(decode::<Tree>(&encode(&deep, Encoding::Binary).unwrap()).unwrap(), deep);
    }

    #[derive(Clone, Debug)]
    enum Edit {
        Replace(u8),
        Repeat(Index),
        Remove,
    }

    fn edits() -> impl Strategy<Value = Vec<(Index, Edit)>> {
        let edit = prop_oneof![
            any::<u8>().prop_map(Edit::Replace),
            // The markers of long integers.
            (250..=u8::MAX).prop_map(Edit::Replace),
            any::<Index>().prop_map(Edit::Repeat),
            Just(Edit::Remove),
        ];
        prop::collection::vec((any::<Index>(), edit), 1..4)
    }

    fn mutate(bytes: &[u8], edits: &[(Index, Edit)]) -> Vec<u8> {
        let mut bytes = bytes.to_vec();
        for (place, edit) in edits {
            let at = place.index(bytes.len());
            match edit {
                Edit::Replace(byte) => bytes[at] = *byte,
                Edit::Repeat(other) => bytes.insert(at, *other.get(&bytes)),
                Edit::Remove => drop(bytes.remove(at)),
            }
        }
        bytes
    }

    #[test]
    fn mutated_input_is_refused_or_read_consistently() {
        let [sealed, text] = ENCODINGS.map(|encoding| encode(&tree(), encoding).unwrap());
        let content = binary::open(&sealed).unwrap().1;
        let accepted = Cell::new(0);
        let config = ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::with_cases(10_000)
        };
        proptest!(config, |(edits in edits())| {
            let changed = mutate(&sealed, &edits);
            prop_assert_eq!(decode::<Tree>(&changed).is_ok(), changed == sealed);
            for bytes in [mutate(&text, &edits), forge::<Tree>(&mutate(content, &edits))] {
                let Ok(found) = decode::<Tree>(&bytes) else { continue };
                accepted.set(accepted.get() + 1);
                let again = encode(&found, Encoding::Binary).unwrap();
                let read = decode::<Tree>(&again).unwrap();
                prop_assert_eq!(encode(&read, Encoding::Binary).unwrap(), again);
            }
        });
        assert!(accepted.get() > 100, "the mutations hardly reach the content");
    }
}
