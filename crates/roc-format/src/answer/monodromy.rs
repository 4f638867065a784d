//! The permutations of the sheets, and the components.

use super::numbers::{Enclosure, or_infinite};
use continuation::{Component, Loop, Monodromy};
use mpcore::Gaussian;
use serde::Serialize;

/// The monodromy of a curve over the z plane. Sheets count from 1.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MonodromyAnswer {
    /// Whether the permutations and the components are proved.
    pub certified: bool,
    /// The irreducible components over the complex numbers, or that of the chosen branch.
    pub components: Vec<ComponentAnswer>,
    /// The point at which every loop starts and ends.
    pub base_point: Gaussian,
    /// The values of the sheets at the base point, sorted by real part and then by imaginary part.
    pub sheets: Vec<Enclosure>,
    /// The loops with a non-trivial permutation. The product of these permutations, in this order, is the identity.
    pub permutations: Vec<Permutation>,
}

/// One irreducible component.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ComponentAnswer {
    /// Its degree in w.
    pub degree: usize,
    /// Its geometric genus.
    pub genus: usize,
    /// Its sheets.
    pub sheets: Vec<usize>,
}

/// The permutation of the sheets by an anticlockwise loop around one branch point.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Permutation {
    /// The point; `None` for infinity.
    #[serde(serialize_with = "or_infinite")]
    pub point: Option<Enclosure>,
    /// The image of each sheet.
    pub permutation: Vec<usize>,
    /// Its cycles of more than one sheet.
    pub cycles: Vec<Vec<usize>>,
}

fn from_one(sheets: &[usize]) -> Vec<usize> {
    sheets.iter().map(|sheet| sheet.saturating_add(1)).collect()
}

impl MonodromyAnswer {
    /// A [`Monodromy`] artifact, shown to `digits` and not verified.
    pub fn of(monodromy: &Monodromy, digits: u32) -> Self {
        let component = |each: &Component| ComponentAnswer {
            degree: each.sheets.len(),
            genus: each.genus,
            sheets: from_one(&each.sheets),
        };
        let permutation = |each: &Loop| Permutation {
            point: each.point.as_ref().map(|point| Enclosure::new(point, digits)),
            permutation: from_one(&each.permutation),
            cycles: each.cycles().iter().map(|cycle| from_one(cycle)).collect(),
        };
        Self {
            certified: false,
            components: monodromy.components.iter().map(component).collect(),
            base_point: monodromy.base.clone(),
            sheets: monodromy.sheets.iter().map(|sheet| Enclosure::new(sheet, digits)).collect(),
            permutations: monodromy.loops.iter().map(permutation).collect(),
        }
    }
}
