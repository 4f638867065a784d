//! Common and repeated factors of polynomials.

use crate::{Budget, Poly, Result, modular};

impl Poly {
    /// The greatest common divisor, [normalised](Self::normalised). It is found modulo primes and
    /// proved by exact division.
    pub fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self> {
        Ok(self.split(other, budget)?.0)
    }

    /// The greatest common divisor with `other`, and this polynomial divided by it, both normalised.
    #[doc(alias = "gcd and cofactor")]
    pub fn split(&self, other: &Self, budget: &Budget) -> Result<(Self, Self)> {
        modular::gcd(&self.normalised(), &other.normalised(), budget)
    }

    /// The squarefree decomposition: the squarefree, pairwise coprime `p_k` with `self = c * product of p_k^k`,
    /// in increasing order of `k`. Constant parts are omitted. It costs two gcds for each part, and one
    /// division for each `k` up to the highest.
    pub fn squarefree_parts(&self, budget: &Budget) -> Result<Vec<(Self, usize)>> {
        let zeros = self.order().unwrap_or(0);
        let body: Self = self.coefficients()[zeros..].to_vec().into();
        let (mut repeated, mut distinct) = body.split(&body.derivative(), budget)?;
        let mut parts = Vec::new();
        let mut multiplicity = 0;
        while distinct.degree() > 0 {
            multiplicity += 1;
            if let Some(rest) = repeated.divide(&distinct) {
                repeated = rest;
                continue;
            }
            let (higher, rest) = repeated.split(&distinct, budget)?;
            let part = distinct.split(&higher, budget)?.1;
            if part.degree() > 0 {
                parts.push((part, multiplicity));
            }
            (distinct, repeated) = (higher, rest);
        }
        let x = Self::from_integers(&[0, 1]);
        match parts.binary_search_by_key(&zeros, |part| part.1) {
            _ if zeros == 0 => {}
            Ok(place) => parts[place].0 = &parts[place].0 * &x,
            Err(place) => parts.insert(place, (x, zeros)),
        }
        Ok(parts)
    }
}
