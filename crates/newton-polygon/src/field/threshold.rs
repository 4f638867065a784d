//! The paper's arithmetic: balls of one precision, in which no certain digit means zero.

use super::Field;
use mpcore::{Ball, Budget, Gaussian, Mag, Result, refine_root};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct Threshold {
    bits: u32,
    budget: Budget,
    /// A bound on each number that was taken for zero without being known to be.
    dropped: Rc<RefCell<Vec<Mag>>>,
    /// Whether one of them was the last, constant, remainder of a gcd in the first polygon.
    dropped_first_resultant: Rc<Cell<bool>>,
    below_first_polygon: bool,
}

impl Threshold {
    pub fn new(bits: u32, budget: &Budget) -> Self {
        Self {
            bits,
            budget: budget.with_max_bits(bits),
            dropped: Rc::default(),
            dropped_first_resultant: Rc::default(),
            below_first_polygon: false,
        }
    }

    pub fn dropped(&self) -> Vec<Mag> {
        self.dropped.borrow().clone()
    }

    /// Whether the only doubtful number was the one that says the first polygon's equation has a
    /// double root.
    pub fn assumed_only_a_double_root(&self) -> bool {
        self.dropped_first_resultant.get() && self.dropped.borrow().len() == 1
    }
}

impl Field for Threshold {
    type Number = Ball;

    fn constant(&self, x: &Gaussian) -> Ball {
        Ball::exact(x, self.bits)
    }

    fn add(&self, a: &Ball, b: &Ball) -> Ball {
        a + b
    }

    fn mul(&self, a: &Ball, b: &Ball) -> Ball {
        a * b
    }

    fn inv(&self, x: &Ball) -> Result<Ball> {
        Ok(x.inv())
    }

    fn is_zero(&self, x: &Ball) -> Result<bool> {
        if x.may_be_zero() && !x.is_zero() {
            self.dropped.borrow_mut().push(x.upper());
        }
        Ok(x.may_be_zero())
    }

    fn is_zero_remainder(&self, x: &Ball) -> Result<bool> {
        if x.may_be_zero() && !x.is_zero() && !self.below_first_polygon {
            self.dropped_first_resultant.set(true);
        }
        self.is_zero(x)
    }

    fn is_blank(x: &Ball) -> bool {
        x.is_zero()
    }

    fn gaussian(_: &Ball) -> Option<&Gaussian> {
        None
    }

    fn ball(&self, x: &Ball, _: u32) -> Result<Ball> {
        Ok(x.clone())
    }

    fn adjoin(&self, polynomial: &[Ball], disc: &Ball) -> Result<(Self, Ball)> {
        Ok((
            Self { below_first_polygon: true, ..self.clone() },
            refine_root(polynomial, disc).with_bits(self.bits),
        ))
    }

    fn budget(&self) -> Budget {
        self.budget
    }
}
