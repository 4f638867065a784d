//! Converts a tower of extensions into one number field with a primitive element.

use super::tower::{InTower, Number, Tower};
use crate::regular::Regular;
use mpcore::{Ball, Budget, NumberField, Poly, Result};
use std::sync::Arc;

/// A number field, and some of its elements.
#[derive(Default)]
pub(crate) struct InField {
    pub field: NumberField,
    /// The root of each level of a tower, followed by any that were adjoined later.
    pub roots: Vec<Poly>,
}

impl InField {
    /// Adds a root of a monic, squarefree polynomial to the field and to `roots`.
    pub fn adjoin(
        &mut self,
        monic: &[Poly],
        root: &dyn Fn(u32) -> Result<Ball>,
        budget: &Budget,
    ) -> Result<()> {
        let extension = self.field.adjoin(monic, root, budget)?;
        self.roots.iter_mut().for_each(|own| *own = extension.embed(own));
        self.roots.push(extension.root);
        self.field = extension.field;
        Ok(())
    }

    fn element(&self, number: &Number) -> Poly {
        match number {
            Number::Base(x) => Poly::constant(x.clone()),
            Number::Over(level, coefficients) => mpcore::horner(coefficients, |sum, c| {
                &self.field.product(&sum, &self.roots[*level]) + &self.element(c)
            }),
        }
    }
}

impl InTower {
    /// The number field that all the levels generate.
    pub fn field(&self, budget: &Budget) -> Result<InField> {
        let tower = Tower::of_levels(&self.levels, budget);
        let mut own = InField::default();
        for (place, level) in self.levels.iter().enumerate() {
            let modulus: Vec<Poly> = level.modulus.iter().map(|c| own.element(c)).collect();
            own.adjoin(&modulus, &|bits| Ok(tower.root(place, bits)), budget)?;
        }
        Ok(own)
    }

    /// The branch with its numbers in `field`, which is the result of [`field`](Self::field) or an
    /// extension of it.
    pub fn regular(&self, field: &InField) -> Regular<Poly> {
        let Regular { head, form } = &self.regular;
        let row = |(&j, row): (_, &Vec<_>)| (j, row.iter().map(|c| field.element(c)).collect());
        Regular {
            head: head.iter().map(|(exponent, c)| (*exponent, field.element(c))).collect(),
            form: Arc::new(form.iter().map(row).collect()),
        }
    }
}
