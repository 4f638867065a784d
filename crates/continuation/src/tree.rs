//! The shortest tree through a set of points.
//!
//! Its edges do not cross, meet at 60 degrees or more, and stay at least 0.86 of a point's
//! distance to its nearest neighbour away from every point they do not end at.

use mpcore::{Ball, Cloud, Mag};

/// The children of each point in the Euclidean minimum spanning tree of the midpoints, by Prim's
/// algorithm from `root`. Distances that doubles cannot order are compared exactly.
pub(crate) fn shortest_tree(points: &[Ball], root: usize) -> Vec<Vec<usize>> {
    #[derive(Clone, Copy)]
    struct Link {
        inside: usize,
        outside: usize,
        length: Mag,
    }
    let (cloud, exact): (_, Vec<_>) =
        (Cloud::new(points.to_vec()), points.iter().map(Ball::to_gaussian).collect());
    let link = |inside: usize, outside: usize| Link {
        inside,
        outside,
        length: cloud.difference(inside, outside).abs(),
    };
    let shorter = |a: &Link, b: &Link| {
        let clearly = |x: &Link, y: &Link| x.length + x.length.shift(-26) < y.length;
        let square = |x: &Link| (&exact[x.inside] - &exact[x.outside]).norm();
        clearly(a, b) || !clearly(b, a) && square(a) < square(b)
    };
    let mut frontier: Vec<Link> =
        (0..points.len()).filter(|&k| k != root).map(|k| link(root, k)).collect();
    let mut children = vec![Vec::new(); points.len()];
    while let Some(best) = (0..frontier.len())
        .reduce(|best, k| if shorter(&frontier[k], &frontier[best]) { k } else { best })
    {
        let Link { inside, outside: joined, .. } = frontier.swap_remove(best);
        children[inside].push(joined);
        for old in &mut frontier {
            let new = link(joined, old.outside);
            if shorter(&new, old) {
                *old = new;
            }
        }
    }
    children
}
