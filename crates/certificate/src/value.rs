//! The continuation of a branch along straight lines, either to a value or to its expansion at a
//! singular point.

use crate::landing::fixes_sheet;
use crate::locus::{CENTRE, Location};
use crate::proved_path::{ProvedPath, Root};
use crate::rejection::require;
use crate::tuning::TURN_BITS;
use crate::{Anchor, Locus, Place, Rejection, Result};
use branch_ode::Step;
use mpcore::{Ball, Centre, Gaussian, Mag};

/// A part of a path along a straight line.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(alias = "subpath")]
pub enum Piece {
    /// Steps on the line.
    Straight(Vec<Step>),
    /// A detour past a singular point at which the sheet is single-valued, so that either side
    /// gives the same result.
    Detour {
        /// The point's number in the [`Locus`].
        point: usize,
        /// A loop around the point, which returns to the same sheet.
        around: Vec<Step>,
        /// A path from the start of that loop to another point of the line.
        past: Vec<Step>,
    },
}

/// A branch that is proved to have been continued along the requested lines up to some point.
pub struct Germ<'a> {
    locus: &'a Locus,
    z: Gaussian,
    root: Root,
    /// The end of the current line.
    target: Gaussian,
    /// A bound on the distance between the line from `z` to `target` and the requested line, whose
    /// only rational point may be its end.
    margin: Mag,
}

impl<'a> Germ<'a> {
    /// Checks that the anchor is on the line from the centre to `target`, on the sheet where `t` is the
    /// principal root of the local variable times `exp(2*pi*I*turns/cycle)`. For an irrational centre
    /// its distance from that line is bounded at a precision of `bits`.
    pub fn leave(anchor: &Anchor<'a>, target: &Gaussian, turns: i64, bits: u32) -> Result<Self> {
        let Anchor { locus, head, place, root, .. } = anchor;
        require(*place == Place::Centre, Rejection::Malformed("the anchor is not at the centre"))?;
        let offset = |z| locus.centre.offset(z, bits.max(TURN_BITS), &locus.budget);
        let way = offset(target)?;
        let share = &offset(&head.start)? / &way;
        let is_ahead = *share.re() > 0 && !share.real_part().may_be_zero();
        require(is_ahead, Rejection::Strays("the centre in another direction"))?;
        let turn = Ball::root_of_unity(turns, head.cycle, TURN_BITS);
        let meant = &(&way.root(head.cycle) * &share.root(head.cycle)) * &turn;
        // Both are roots of one number, and two such differ by at least 4/cycle of their modulus.
        let gap = meant.farthest(&anchor.t(TURN_BITS)?) * Mag::new(head.cycle.into());
        require(gap < meant.lower(), Rejection::Jump)?;
        let is_on_line = head.start == *target
            || locus.centre.exact().is_some_and(|centre| is_between(&centre, &head.start, target));
        let margin =
            if is_on_line { Mag::ZERO } else { share.imaginary_part().upper() * way.upper() };
        Ok(Self {
            locus,
            z: head.start.clone(),
            root: root.clone(),
            target: target.clone(),
            margin,
        })
    }

    /// The least margin that the steps along the current line must have.
    pub fn margin(&self) -> Mag {
        self.margin
    }

    /// Continues along the current line.
    pub fn follow(mut self, pieces: &[Piece]) -> Result<Self> {
        let from = self.z.clone();
        for piece in pieces {
            let (Piece::Straight(steps) | Piece::Detour { past: steps, .. }) = piece;
            let proved_path = ProvedPath::new(self.locus.surface(), steps)?;
            proved_path.check_start(&self.z, &self.root)?;
            let on_line = |z: &Gaussian| is_between(&from, z, &self.target);
            let keeps_to_line = match piece {
                Piece::Straight(_) => {
                    proved_path.corners.iter().all(on_line) && proved_path.margin >= self.margin
                }
                Piece::Detour { point, around, .. } => {
                    let place = self.locus.point(*point)?;
                    let around = ProvedPath::new(self.locus.surface(), around)?;
                    around.check_start(proved_path.from(), &proved_path.start)?;
                    let is_single_valued = fixes_sheet(self.locus, *point, &around, self.margin)?;
                    require(
                        is_single_valued,
                        Rejection::Witness("a detour passes a branch point"),
                    )?;
                    on_line(proved_path.to())
                        && self.locus.is_isolated(place, &proved_path.corners, self.margin)?
                }
            };
            require(keeps_to_line, Rejection::Strays("the line that was requested"))?;
            self.z = proved_path.to().clone();
            self.root = proved_path.end;
        }
        Ok(self)
    }

    /// An enclosure of the value at the end of the current line.
    pub fn value(&self) -> Result<&Ball> {
        require(self.z == self.target, Rejection::Gap)?;
        Ok(&self.root.value)
    }

    /// Starts a new line from the end of the current one to `target`, in the `z` plane. `locus`
    /// must be that of the same curve around a finite centre.
    pub fn turn<'b>(self, locus: &'b Locus, target: &Gaussian) -> Result<Germ<'b>> {
        self.value()?;
        let fits = locus.curve == self.locus.curve && locus.centre != Centre::Infinity;
        let z = if self.locus.centre == Centre::Infinity { self.z.inv() } else { Some(self.z) };
        let z = z.filter(|_| fits).ok_or(Rejection::Malformed("a line is in another plane"))?;
        Ok(Germ { locus, z, root: self.root, target: target.clone(), margin: Mag::ZERO })
    }

    /// Checks that the current line ends at the singular point of `local`, and on that series.
    pub fn arrive(&self, local: &Anchor) -> Result<()> {
        let point = point_of(self.locus, local)?;
        let ends_there = self.locus.factor(point).eval(&self.target).is_zero()
            && self.locus.is_nearer(
                Location::At(local.place),
                Location::Exactly(&self.target),
                Location::Exactly(&self.z),
                Mag::ZERO,
            )?
            && self.locus.is_isolated(local.place, std::slice::from_ref(&self.z), self.margin)?;
        require(ends_there, Rejection::Strays("the line that was requested"))?;
        require(self.z == local.head.start, Rejection::Gap)?;
        require(self.root.is(&local.root), Rejection::Jump)
    }
}

/// Whether `z` lies on the closed segment from `a` to `b`.
fn is_between(a: &Gaussian, z: &Gaussian, b: &Gaussian) -> bool {
    let product = &(z - a) * &(b - z).conj();
    product.is_real() && product.re >= 0
}

/// The number of the singular point that `local` is anchored at.
fn point_of(locus: &Locus, local: &Anchor) -> Result<usize> {
    match local.place {
        Place::Point(point) if std::ptr::eq(locus, local.locus) => Ok(point),
        _ => Err(Rejection::Malformed("a local series is not at a singular point of the locus")),
    }
}

/// Checks that the series of `anchor`, provided that it converges up to the singular point of
/// `local`, agrees with the series of `local` near that point. Returns the value of its own
/// variable `t` at the point, to about `bits`.
///
/// The steps must stay inside the point's ring, and in the half-plane that faces the point, so that
/// they do not wind around the centre.
pub fn check_arrival(anchor: &Anchor, steps: &[Step], local: &Anchor, bits: u32) -> Result<Ball> {
    let locus = anchor.locus;
    require(
        anchor.place == Place::Centre,
        Rejection::Malformed("the anchor is not at the centre"),
    )?;
    let number = point_of(locus, local)?;
    let point = Location::At(local.place);
    let proved_path = ProvedPath::new(locus.surface(), steps)?;
    proved_path.check_start(&anchor.head.start, &anchor.root)?;
    require(*proved_path.to() == local.head.start, Rejection::Gap)?;
    require(proved_path.end.is(&local.root), Rejection::Jump)?;
    for corner in proved_path.corners.iter().map(Location::Exactly) {
        let facing = |bits| {
            Ok(&locus.offset(corner, CENTRE, bits)? * &locus.offset(point, CENTRE, bits)?.conj())
        };
        let is_inside =
            locus.is_nearer(CENTRE, corner, point, Mag::ZERO)? && locus.is_positive(facing)?;
        require(is_inside, Rejection::Strays("the half of the disc that faces its point"))?;
    }
    let start = locus.sharp_offset(Location::Exactly(&anchor.head.start), CENTRE, bits)?;
    let ratio = &locus.offset_of(number, bits)? / &start;
    Ok(&anchor.t(bits)? * &ratio.root(anchor.head.cycle))
}
