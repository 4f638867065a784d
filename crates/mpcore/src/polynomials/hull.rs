//! Upper convex hulls, as needed for Newton polygons.

/// A point whose abscissa is a power of the variable.
#[derive(Clone, Copy)]
pub(crate) struct Vertex {
    pub power: usize,
    pub height: f64,
}

/// The upper convex hull, from left to right, of points that are sorted by increasing power. It is exact if the
/// heights are small integers, and costs O(points).
pub(crate) fn upper_hull(points: impl Iterator<Item = Vertex>) -> Vec<Vertex> {
    let mut hull: Vec<Vertex> = Vec::new();
    for c in points {
        while let [.., a, b] = hull[..]
            && (b.height - a.height) * (c.power - a.power) as f64
                <= (c.height - a.height) * (b.power - a.power) as f64
        {
            hull.pop();
        }
        hull.push(c);
    }
    hull
}
