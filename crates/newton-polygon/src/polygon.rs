//! The lower convex hull of a Newton polygon, and the tree of polygons that the recursion produces.

use mpcore::rug::Rational;
use mpcore::{Ball, Mag};
use serde::{Deserialize, Serialize};

/// One side of the lower convex hull.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Segment {
    /// The support points on it, `(power of w, order in z)`, from left to right.
    pub points: Vec<(u32, u32)>,
}

impl Segment {
    /// The negative of the slope, which is the exponent of the next term. The paper calls it
    /// lambda.
    pub fn exponent(&self) -> Rational {
        match (self.points.first(), self.points.last()) {
            (Some(a), Some(b)) if a.0 < b.0 => {
                Rational::from((i64::from(a.1) - i64::from(b.1), b.0 - a.0))
            }
            _ => Rational::new(),
        }
    }

    /// The height at which the side's line meets the vertical axis. The paper calls it beta.
    pub fn intercept(&self) -> Rational {
        self.points.first().map_or(Rational::new(), |&(i, order)| self.exponent() * i + order)
    }
}

/// The lower convex hull of support points `(power of w, order in z)`, from left to right.
///
/// Sides of negative slope belong to branches that vanish at the centre, a horizontal side to
/// branches with a finite non-zero value, and sides of positive slope to poles. It uses Andrew's
/// monotone chain algorithm, which costs O(n log n) for `n` points. See "Convex Hull construction"
/// in cp-algorithms.
///
/// ```
/// let sides = newton_polygon::lower_hull(&[(0, 14), (4, 5), (5, 10), (7, 1), (9, 0), (10, 0)]);
/// let exponents: Vec<String> = sides.iter().map(|side| side.exponent().to_string()).collect();
/// assert_eq!(exponents, ["9/4", "4/3", "1/2", "0"]);
/// ```
#[doc(alias = "convex hull")]
pub fn lower_hull(support: &[(u32, u32)]) -> Vec<Segment> {
    let mut points = support.to_vec();
    points.sort_unstable();
    points.dedup_by_key(|point| point.0);
    let cross_product = |a: (u32, u32), b: (u32, u32), c: (u32, u32)| {
        let height = |to: (u32, u32)| i128::from(to.1) - i128::from(a.1);
        i128::from(b.0 - a.0) * height(c) - i128::from(c.0 - a.0) * height(b)
    };
    let mut hull: Vec<(u32, u32)> = Vec::new();
    for point in points {
        while matches!(hull[..], [.., a, b] if cross_product(a, b, point) < 0) {
            hull.pop();
        }
        hull.push(point);
    }
    let mut sides: Vec<Segment> = Vec::new();
    for pair in hull.windows(2) {
        match sides.last_mut() {
            Some(side) if cross_product(side.points[0], pair[0], pair[1]) == 0 => {
                side.points.push(pair[1])
            }
            _ => sides.push(Segment { points: pair.to_vec() }),
        }
    }
    sides
}

/// One polygon of the tree. Node 0 is the polygon of the curve itself.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Node {
    /// The number of its ancestors in the tree.
    pub depth: usize,
    /// The orders of `support` are in powers of `z^(1/ramification)`.
    pub ramification: u32,
    /// The support points `(power of w, order)`. Except in node 0, they extend only to the
    /// multiplicity that is being resolved. In those nodes, in numerical arithmetic, a point above
    /// the hull is the first whose coefficient was proved non-zero.
    pub support: Vec<(u32, u32)>,
    /// The sides of the lower convex hull.
    pub edges: Vec<Edge>,
    /// The branch whose series terminates here, if the terms so far solve the curve exactly.
    pub terminated: Option<usize>,
}

/// A side of a polygon, with its characteristic equation.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Edge {
    /// The side.
    pub segment: Segment,
    /// The coefficient of the characteristic equation at each of the segment's points.
    pub characteristic: Vec<Ball>,
    /// The non-zero roots of the characteristic equation, one from each set of conjugates.
    pub roots: Vec<Root>,
    /// An estimate of the least distance between two distinct roots, including conjugates.
    pub separation: Option<Mag>,
}

/// A root of a characteristic equation.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Root {
    /// The next coefficient of the series.
    pub value: Ball,
    /// Its multiplicity.
    pub multiplicity: usize,
    /// The branch or the polygon that it leads to.
    pub outcome: Outcome,
}

/// The child of a root in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// A simple root leads to the branch with this index.
    Branch(usize),
    /// A multiple root leads to the node with this index.
    Node(usize),
}
