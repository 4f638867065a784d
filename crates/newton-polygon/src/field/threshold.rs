//! The paper's arithmetic: balls of a fixed precision, where a ball with no correct digit is
//! treated as zero.

use super::{Field, Parts, euclidean_parts};
use mpcore::{Ball, Budget, Gaussian, Mag, NewtonStep, Result, isolate_roots, refine_root};
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct Threshold {
    bits: u32,
    budget: Budget,
    /// An upper bound on each number that was treated as zero without proof.
    dropped: Rc<RefCell<Vec<Mag>>>,
    /// Whether it is known that all the roots of the fibre over the centre are finite, and that a
    /// non-zero one is multiple.
    has_multiple_root: bool,
}

impl Threshold {
    pub fn new(bits: u32, has_multiple_root: bool, budget: &Budget) -> Self {
        Self { bits, budget: budget.with_max_bits(bits), dropped: Rc::default(), has_multiple_root }
    }

    pub fn dropped(&self) -> Vec<Mag> {
        self.dropped.borrow().clone()
    }

    /// The roots of a polynomial that is known to have a multiple root, if all but two of them are
    /// proved simple. Those two must then coincide, and the sum of all the roots gives their value.
    /// No number is treated as zero without proof.
    fn around_one_double_root(&self, polynomial: &[Ball]) -> Result<Option<Vec<(Ball, usize)>>> {
        let degree = polynomial.len() - 1;
        let derivative = Ball::derivative(polynomial);
        let guess = euclidean_parts(&Self::new(self.bits, false, &self.budget), polynomial)?;
        let simple =
            guess.into_iter().find(|part| part.1 == 1).map_or(vec![self.integer(1)], |part| part.0);
        if simple.len() + 1 != degree {
            return Ok(None);
        }
        let mut roots = Vec::<(Ball, usize)>::new();
        let mut sum = &-&polynomial[degree - 1] / &polynomial[degree];
        for disc in isolate_roots(&|_| Ok(simple.clone()), &self.budget)? {
            let x = refine_root(&simple, &disc).with_bits(self.bits).mid();
            // Some root lies within this radius, and it is simple if the derivative does not vanish
            // there.
            let radius = NewtonStep::new(polynomial, &derivative, &x).inclusion_radius(degree);
            let root = x.widen(radius);
            if Ball::horner(&derivative, &root).may_be_zero()
                || roots.iter().any(|other| other.0.overlaps(&root))
            {
                return Ok(None);
            }
            sum = &sum - &root;
            roots.push((root, 1));
        }
        roots.push((sum.shift(-1), 2));
        Ok(Some(roots))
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
        if self.is_doubtful(x) {
            self.dropped.borrow_mut().push(x.upper());
        }
        Ok(x.may_be_zero())
    }

    fn is_doubtful(&self, x: &Ball) -> bool {
        x.may_be_zero() && !x.is_zero()
    }

    fn is_syntactic_zero(x: &Ball) -> bool {
        x.is_zero()
    }

    fn gaussian(_: &Ball) -> Option<&Gaussian> {
        None
    }

    fn ball(&self, x: &Ball, _: u32) -> Ball {
        x.clone()
    }

    fn adjoin(&self, polynomial: &[Ball], disc: &Ball) -> Result<(Self, Ball)> {
        let root = match polynomial {
            [constant, lead] => &-constant / lead,
            _ => refine_root(polynomial, disc),
        };
        Ok((Self { has_multiple_root: false, ..self.clone() }, root.with_bits(self.bits)))
    }

    fn budget(&self) -> Budget {
        self.budget
    }

    fn squarefree_parts(&self, polynomial: &[Ball]) -> Result<Parts<Ball>> {
        // If nothing has been dropped so far, the only side longer than 1 is the horizontal one,
        // whose equation is the fibre.
        if self.has_multiple_root
            && self.dropped.borrow().is_empty()
            && let Some(roots) = self.around_one_double_root(polynomial)?
        {
            let linear = |(root, multiplicity)| (vec![-&root, self.integer(1)], multiplicity);
            return Ok(roots.into_iter().map(linear).collect());
        }
        let trial = Self::new(self.bits, false, &self.budget);
        let parts = euclidean_parts(&trial, polynomial)?;
        // If the roots appear simple, isolating them proves it, whatever was dropped here.
        if !matches!(parts[..], [(_, 1)]) {
            self.dropped.borrow_mut().extend(trial.dropped());
        }
        Ok(parts)
    }
}
