//! The minimum spanning tree through a set of points.
//!
//! Its edges do not cross, meet at 60 degrees or more, and stay at least 0.86 of a point's
//! distance to its nearest neighbour away from every point they do not end at.

use crate::tuning::CLEAR_BITS;
use mpcore::{Ball, Cloud, Mag};

/// The children of each point in the Euclidean minimum spanning tree of the midpoints, by Prim's
/// algorithm from `root`. Distances that doubles cannot order are compared exactly.
///
/// It costs `O(n^2)` comparisons for `n` points. The Boost Graph Library's manual states the algorithm,
/// under `prim_minimum_spanning_tree`.
pub(crate) fn minimum_spanning_tree(points: &[Ball], root: usize) -> Vec<Vec<usize>> {
    #[derive(Clone, Copy)]
    struct Edge {
        inside: usize,
        outside: usize,
        length: Mag,
    }
    let cloud = Cloud::new(points.to_vec());
    let exact: Vec<_> = points.iter().map(Ball::to_gaussian).collect();
    let edge = |inside: usize, outside: usize| Edge {
        inside,
        outside,
        length: cloud.difference(inside, outside).abs(),
    };
    let shorter = |a: &Edge, b: &Edge| {
        let clearly = |x: &Edge, y: &Edge| x.length + x.length.shift(-CLEAR_BITS) < y.length;
        let square = |x: &Edge| (&exact[x.inside] - &exact[x.outside]).norm();
        clearly(a, b) || !clearly(b, a) && square(a) < square(b)
    };
    let mut frontier: Vec<Edge> =
        (0..points.len()).filter(|&k| k != root).map(|k| edge(root, k)).collect();
    let mut children = vec![Vec::new(); points.len()];
    while let Some(best) = (0..frontier.len())
        .reduce(|best, k| if shorter(&frontier[k], &frontier[best]) { k } else { best })
    {
        let Edge { inside, outside: joined, .. } = frontier.swap_remove(best);
        children[inside].push(joined);
        for old in &mut frontier {
            let new = edge(joined, old.outside);
            if shorter(&new, old) {
                *old = new;
            }
        }
    }
    children
}
