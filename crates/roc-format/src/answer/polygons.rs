//! The tree of Newton polygons.

use super::numbers::{Enclosure, Size};
use continuation::Label;
use mpcore::Mag;
use newton_polygon::{Basis, Edge, Node, Outcome, Root};
use serde::{Serialize, Serializer};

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
    /// The polygons, the curve's own first.
    #[serde(serialize_with = "as_polygons")]
    pub polygons: Vec<Node>,
    /// A bound on each residual term that numerical arithmetic took for zero.
    pub dropped: Vec<Size>,
    /// Whether they are proved.
    #[serde(skip)]
    pub proved: bool,
    /// The labels of all branches, if they are known.
    #[serde(skip)]
    pub labels: Vec<Label>,
    /// The branch that is chosen, if one is.
    #[serde(skip)]
    pub chosen: Option<Label>,
}

pub(super) fn dropped(bounds: &[Mag]) -> Vec<Size> {
    bounds.iter().map(|&bound| Size::new(bound, DROPPED_DIGITS)).collect()
}

impl Polygons {
    /// The polygons of a [`Basis`] artifact, taken at its word.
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

#[derive(Serialize)]
struct PolygonFields<'a> {
    depth: usize,
    ramification: u32,
    support: &'a [(u32, u32)],
    sides: Vec<SideFields<'a>>,
}

#[derive(Serialize)]
struct SideFields<'a> {
    points: &'a [(u32, u32)],
    lambda: String,
    beta: String,
    characteristic: Vec<Enclosure>,
    root_separation: Option<Size>,
    roots: Vec<RootFields>,
}

#[derive(Serialize)]
struct RootFields {
    #[serde(flatten)]
    value: Enclosure,
    multiplicity: usize,
    outcome: Outcome,
}

fn side(edge: &Edge) -> SideFields<'_> {
    let root = |root: &Root| RootFields {
        value: Enclosure::new(&root.value, DIGITS),
        multiplicity: root.multiplicity,
        outcome: root.outcome,
    };
    SideFields {
        points: &edge.segment.points,
        lambda: edge.segment.exponent().to_string(),
        beta: edge.segment.intercept().to_string(),
        characteristic: edge.characteristic.iter().map(|c| Enclosure::new(c, DIGITS)).collect(),
        root_separation: edge.separation.map(|gap| Size::new(gap, SEPARATION_DIGITS)),
        roots: edge.roots.iter().map(root).collect(),
    }
}

fn as_polygons<S: Serializer>(nodes: &[Node], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(nodes.iter().map(|node| PolygonFields {
        depth: node.depth,
        ramification: node.ramification,
        support: &node.support,
        sides: node.edges.iter().map(side).collect(),
    }))
}
