//! The artifact of this stage.

use mpcore::{Algebraic, Ball, Budget, Centre, Curve, Error, Isolation, Mag, Poly, Result};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::ops::Range;

/// The precision of a local disc's midpoint extends this many bits below the point's separation.
/// Proofs need its rounding error, like the point's own radius, to be far smaller than the disc.
const LOCAL_DISC_BITS: u32 = 64;

/// A cap on the bits by which a point's modulus exceeds its separation, which keeps precisions
/// within a `u32`. Proofs assume that it is never reached.
const MAX_LEADING_BITS: i64 = 1 << 27;

/// Every singular point of a curve other than the centre: the roots of `a_n` times the
/// discriminant, in the centre's plane (see [`Centre`]).
///
/// The exact polynomials are kept beside the discs, so that any point can be refined alone.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(remote = "Self")]
pub struct SingularSet {
    pub(crate) curve: Curve,
    pub(crate) centre: Centre,
    pub(crate) centre_order: usize,
    pub(crate) factors: Vec<Factor>,
    pub(crate) points: Vec<Point>,
    pub(crate) rings: Vec<Ring>,
    /// The factor that has an irrational centre among its roots, unless the set was read from a file.
    #[serde(skip)]
    pub(crate) centre_factor: Option<usize>,
    /// The isolation of each factor's roots, unless the set was read from a file.
    #[serde(skip)]
    pub(crate) isolations: Option<Vec<Isolation>>,
}

/// A squarefree factor of the resultant, whose roots all have the same multiplicity and the same
/// number of poles. The factors are pairwise coprime.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Factor {
    /// The polynomial. It need not be irreducible.
    pub polynomial: Poly,
    /// The order of the resultant at each of its roots.
    pub multiplicity: usize,
    /// The exact number of sheets that go to infinity at each of its roots.
    pub infinite_sheets: usize,
}

/// One singular point.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Point {
    /// An enclosure of the point, whose radius is less than `2^-20` times `room`.
    pub disc: Ball,
    /// The index of the [`Factor`] that vanishes here.
    pub factor: usize,
    /// The number of its ring, counted from 1.
    pub ring: usize,
    /// The index of another point whose distance is within 0.01% of the least. `None` stands for
    /// the centre.
    pub nearest: Option<usize>,
    /// The separation of the point: a lower bound, accurate to 0.01%, on the distance to that
    /// neighbour.
    #[doc(alias = "separation")]
    pub room: Mag,
    /// Its index among the discs of all the set's isolations.
    #[serde(skip)]
    pub(crate) place: usize,
}

/// A set of equimodular singularities: the singular points at one distance from the centre.
#[doc(alias = "equimodular singularities")]
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Ring {
    /// The indices of its points.
    pub points: Range<usize>,
    /// A real ball that contains the distance of each point.
    pub distance: Ball,
    /// `None` if the distances are proved equal, and otherwise the number of digits to which they
    /// agree.
    pub agree_to_digits: Option<u32>,
    /// Whether the budget ran out before the distances were compared to the usual precision.
    pub undecided: bool,
}

impl Point {
    /// The number of bits by which the modulus of `x` exceeds this point's separation.
    pub(crate) fn bits_above_separation(&self, x: &Ball) -> u32 {
        (x.upper().exponent() - self.room.exponent()).clamp(0, MAX_LEADING_BITS) as u32
    }
}

impl SingularSet {
    /// A set that has no factors and no points yet.
    pub(crate) fn empty(curve: Curve, centre: Centre) -> Self {
        let (factors, points, rings) = Default::default();
        let (centre_order, centre_factor) = (0, None);
        Self {
            curve,
            centre,
            centre_order,
            factors,
            points,
            rings,
            centre_factor,
            isolations: None,
        }
    }

    /// The curve, as the user gave it.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The centre.
    pub fn centre(&self) -> &Centre {
        &self.centre
    }

    /// The exact order of the resultant at the centre; 0 if the centre is not singular.
    pub fn centre_order(&self) -> usize {
        self.centre_order
    }

    /// The factors that [`Point::factor`] refers to.
    pub fn factors(&self) -> &[Factor] {
        &self.factors
    }

    /// The points, sorted by ring, and within a ring by real and then imaginary part.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The rings, in order of increasing distance.
    pub fn rings(&self) -> &[Ring] {
        &self.rings
    }

    /// The enclosure of each point.
    pub(crate) fn discs(&self) -> Vec<Ball> {
        self.points.iter().map(|point| point.disc.clone()).collect()
    }

    /// Point `index` and its factor.
    pub fn get(&self, index: usize) -> Result<(&Point, &Factor)> {
        let (number, count) = (index.saturating_add(1), self.points.len());
        let missing =
            || format!("there is no singular point number {number}: the curve has {count}");
        let point = self.points.get(index).ok_or_else(|| Error::Invalid(missing()))?;
        Ok((point, &self.factors[point.factor]))
    }

    /// An enclosure of point `index` with at least `bits` correct bits.
    pub fn refine(&self, index: usize, bits: u32, budget: &Budget) -> Result<Ball> {
        let (point, factor) = self.get(index)?;
        factor.polynomial.narrow_root(&point.disc, bits, budget)
    }

    /// The position of point `index` and its distance from the centre, each with at least `bits`
    /// correct bits. The position is in the `z` plane even when the centre is infinity, and the
    /// distance is measured in the local variable.
    pub fn measure(&self, index: usize, bits: u32, budget: &Budget) -> Result<(Ball, Ball)> {
        let (point, factor) = self.get(index)?;
        self.centre.measure(&factor.polynomial, &point.disc, bits, budget)
    }

    /// Point `index` minus the centre, with at least `bits` correct bits.
    pub fn offset(&self, index: usize, bits: u32, budget: &Budget) -> Result<Ball> {
        let (point, factor) = self.get(index)?;
        self.centre.root_offset(&factor.polynomial, &point.disc, bits, budget)
    }

    /// Point `index`, in the centre's plane, as a root of its factor of the resultant.
    pub fn as_algebraic(&self, index: usize) -> Result<Algebraic> {
        let (point, factor) = self.get(index)?;
        Ok(Algebraic::new(factor.polynomial.clone(), point.disc.clone()))
    }

    /// Point `index`, in the centre's plane, as a new centre. It is a [`Centre::Point`] if it is a
    /// Gaussian rational.
    pub fn as_centre(&self, index: usize, budget: &Budget) -> Result<Centre> {
        let root = self.as_algebraic(index)?;
        Ok(root.to_gaussian(budget)?.map_or(Centre::Root(root), Centre::Point))
    }

    /// A disc that contains the offset of point `index` from a rational centre, and the offset of
    /// no other point.
    pub(crate) fn local_disc(&self, index: usize) -> Ball {
        let point = &self.points[index];
        let offset = &point.disc.to_gaussian() - &self.centre.exact().unwrap_or_default();
        let bits = point.bits_above_separation(&Ball::exact(&offset, 53)) + LOCAL_DISC_BITS;
        Ball::exact(&offset, bits).mid().widen(point.room.shift(-1))
    }

    fn is_well_formed(&self) -> bool {
        let count = self.points.len();
        let mut next = 0;
        let ring_fits = |(number, ring): (usize, &Ring)| {
            let members = self.points.get(ring.points.clone()).unwrap_or_default();
            let follows = std::mem::replace(&mut next, ring.points.end) == ring.points.start;
            follows && !members.is_empty() && members.iter().all(|point| point.ring == number)
        };
        let point_fits =
            |point: &Point| point.factor < self.factors.len() && point.nearest < Some(count);
        (1..).zip(&self.rings).all(ring_fits) && next == count && self.points.iter().all(point_fits)
    }
}

impl Serialize for SingularSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

/// Only the indices are checked. To prove a set of unknown origin, call [`SingularSet::verified`].
impl<'de> Deserialize<'de> for SingularSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        Some(Self::deserialize(deserializer)?).filter(Self::is_well_formed).ok_or_else(|| {
            de::Error::custom("the indices in the points, rings and factors are inconsistent")
        })
    }
}
