//! Exact predicates on points, segments and boxes of the plane.

use mpcore::Gaussian;
use mpcore::rug::Rational;

/// Twice the signed area of the triangle.
pub(crate) fn orientation(a: &Gaussian, b: &Gaussian, c: &Gaussian) -> Rational {
    (&(c - a) * &(b - a).conj()).im
}

/// A closed box with sides along the axes.
pub(crate) struct BoundingBox {
    low: Gaussian,
    high: Gaussian,
}

impl BoundingBox {
    /// The bounding box of one or more points.
    pub fn of(points: &[Gaussian]) -> Self {
        let pick = |better: fn(Rational, Rational) -> Rational| {
            let both =
                |a: Gaussian, b: Gaussian| Gaussian::new(better(a.re, b.re), better(a.im, b.im));
            points.iter().cloned().fold(points[0].clone(), both)
        };
        Self { low: pick(Rational::min), high: pick(Rational::max) }
    }

    pub fn misses(&self, other: &Self) -> bool {
        let before = |a: &Self, b: &Self| a.high.re < b.low.re || a.high.im < b.low.im;
        before(self, other) || before(other, self)
    }

    pub fn corners(&self) -> [Gaussian; 4] {
        let Self { low, high } = self;
        [
            low.clone(),
            high.clone(),
            Gaussian::new(&low.re, &high.im),
            Gaussian::new(&high.re, &low.im),
        ]
    }
}

/// Whether all the points lie strictly on one side of the line through the two `ends`.
pub(crate) fn is_beside(ends: &[Gaussian], points: &[Gaussian]) -> bool {
    let mut sides = points.iter().map(|point| orientation(&ends[0], &ends[1], point).cmp0());
    sides.next().is_some_and(|first| first.is_ne() && sides.all(|side| side == first))
}
