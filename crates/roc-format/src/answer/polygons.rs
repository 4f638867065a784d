//! The tree of Newton polygons.

use super::numbers::{Enclosure, Size};
use continuation::Label;
use mpcore::Mag;
use newton_polygon::{Basis, Edge, Node, Root};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

/// The digits of a root or a coefficient in JSON.
const DIGITS: u32 = 15;
/// The digits of a distance between roots.
const SEPARATION_DIGITS: u32 = 3;
/// The digits of a bound on a term that was taken for zero.
const DROPPED_DIGITS: u32 = 2;

/// Each polygon of the recursion, with its characteristic equations and their roots.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Polygons {
    /// The paper's normal exponent: the least E for which no branch of z^E·w has a pole.
    pub normal_exponent: u32,
    /// The polygons, starting with that of the curve itself.
    #[serde(serialize_with = "as_polygons")]
    pub polygons: Vec<Node>,
    /// A bound on each residual term that numerical arithmetic took for zero.
    pub dropped: Vec<Size>,
    /// Whether the polygons are proved.
    #[serde(skip)]
    pub proved: bool,
    /// The labels of all branches, if they are known.
    #[serde(skip)]
    pub labels: Vec<Label>,
    /// The selected branch, if there is exactly one.
    #[serde(skip)]
    pub chosen: Option<Label>,
}

pub(super) fn dropped(bounds: &[Mag]) -> Vec<Size> {
    bounds.iter().map(|&bound| Size::new(bound, DROPPED_DIGITS)).collect()
}

impl Polygons {
    /// The polygons of a [`Basis`] artifact. This verifies nothing.
    pub fn of(basis: &Basis) -> Self {
        Self {
            normal_exponent: basis.normal_exponent(),
            polygons: basis.tree().to_vec(),
            dropped: dropped(basis.dropped()),
            proved: basis.is_proved(),
            labels: Vec::new(),
            chosen: None,
        }
    }
}

fn side_json(edge: &Edge) -> Value {
    let root = |root: &Root| {
        let mut fields = json!(Enclosure::new(&root.value, DIGITS));
        fields["multiplicity"] = json!(root.multiplicity);
        fields["outcome"] = json!(root.outcome);
        fields
    };
    json!({
        "points": edge.segment.points,
        "lambda": edge.segment.exponent().to_string(),
        "beta": edge.segment.intercept().to_string(),
        "characteristic": Vec::from_iter(edge.characteristic.iter().map(|c| Enclosure::new(c, DIGITS))),
        "root_separation": edge.separation.map(|gap| Size::new(gap, SEPARATION_DIGITS)),
        "roots": Vec::from_iter(edge.roots.iter().map(root)),
    })
}

fn as_polygons<S: Serializer>(nodes: &[Node], serializer: S) -> Result<S::Ok, S::Error> {
    serializer
        .collect_seq(nodes.iter().map(|Node { depth, ramification, support, edges, .. }| {
        let sides = Vec::from_iter(edges.iter().map(side_json));
        json!({ "depth": depth, "ramification": ramification, "support": support, "sides": sides })
    }))
}
