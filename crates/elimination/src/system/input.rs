//! A validated system, with Gaussian-integer coefficients and with its unknowns numbered from 0.

use super::monomial::Monomial;
use crate::polynomial::{MAX_DEGREE, Polynomial, Variable, X, past_limit, power_in};
use mpcore::modular::Field;
use mpcore::{Error, Gaussian, Result};
use std::collections::BTreeMap;

/// The limit on the number of unknowns.
const MAX_UNKNOWNS: usize = 32;
/// The limit on the number of polynomials that must not vanish. Each of them adds one unknown.
const MAX_NONZERO: usize = 64;

/// A polynomial in the unknowns. Each coefficient is a list of numbers with their powers of `X`.
pub(super) type Equation = BTreeMap<Monomial, Vec<(u32, Gaussian)>>;

pub(super) struct System {
    pub unknowns: usize,
    pub equations: Vec<Equation>,
    pub nonzero: Vec<Equation>,
    /// `z·g - 1` for each `g` of `nonzero`, with a new unknown `z`: Rabinowitsch's trick.
    saturation: Vec<Equation>,
}

impl System {
    pub fn new(
        equations: &[Polynomial],
        nonzero: &[Polynomial],
        unknowns: &[Variable],
    ) -> Result<Self> {
        if unknowns.len() > MAX_UNKNOWNS {
            return Err(past_limit("the number of unknowns", MAX_UNKNOWNS));
        } else if unknowns.is_empty() || unknowns.contains(&X) {
            return Err(Error::Invalid("a system needs unknowns other than its variable".into()));
        }
        equations.iter().chain(nonzero).try_for_each(|p| check_variables(p, unknowns))?;
        let conditions = conditions(nonzero)?;
        let width = unknowns.len() + conditions.len();
        let convert = |p: &Polynomial| convert(p, unknowns, width);
        let nonzero: Vec<_> = conditions.into_iter().map(convert).collect();
        let saturation = (unknowns.len()..).zip(&nonzero).map(|(z, g)| invert(g, z, width));
        Ok(Self {
            unknowns: unknowns.len(),
            equations: equations.iter().filter(|p| !p.is_zero()).map(convert).collect(),
            saturation: saturation.collect(),
            nonzero,
        })
    }

    /// The number of unknowns, with those of the saturation.
    pub fn width(&self) -> usize {
        self.unknowns + self.saturation.len()
    }

    /// The generators of the saturated ideal.
    pub fn generators(&self) -> impl Iterator<Item = &Equation> {
        self.equations.iter().chain(&self.saturation)
    }

    pub fn is_real(&self) -> bool {
        self.generators().flat_map(Equation::values).flatten().all(|(_, c)| c.is_real())
    }

    /// The images of the generators. `None` if a term vanishes: that prime is likely unlucky.
    pub fn embed(&self, field: Field) -> Option<Embedded> {
        let term = |(power, c): &(u32, Gaussian)| {
            Some((*power, field.gaussian(c))).filter(|&(_, image)| image != 0)
        };
        let generator = |g: &Equation| g.values().map(|c| c.iter().map(term).collect()).collect();
        self.generators().map(generator).collect::<Option<_>>().map(Embedded)
    }
}

/// The coefficients of the generators modulo a prime, as sparse polynomials in `X`.
pub(super) struct Embedded(Vec<Vec<Vec<(u32, u64)>>>);

impl Embedded {
    /// The coefficients of each generator at `X = x`, from its least monomial.
    pub fn at(&self, field: Field, x: u64) -> Vec<Vec<u64>> {
        let add = |sum, &(power, c): &(u32, u64)| {
            field.add(sum, field.mul(c, field.pow(x, power.into())))
        };
        self.0.iter().map(|g| g.iter().map(|terms| terms.iter().fold(0, add)).collect()).collect()
    }
}

fn check_variables(polynomial: &Polynomial, unknowns: &[Variable]) -> Result<()> {
    for variable in polynomial.variables() {
        if variable != X && !unknowns.contains(&variable) {
            return Err(Error::Invalid("the system has a symbol that is not an unknown".into()));
        } else if polynomial.degree(variable) > MAX_DEGREE {
            return Err(past_limit("a degree", MAX_DEGREE));
        }
    }
    Ok(())
}

/// The distinct polynomials that can vanish at a solution.
fn conditions(nonzero: &[Polynomial]) -> Result<Vec<&Polynomial>> {
    let mut distinct = Vec::new();
    for g in nonzero {
        let can_vanish = g.is_zero() || g.variables().iter().any(|&variable| variable != X);
        if can_vanish && !distinct.contains(&g) {
            distinct.push(g);
        }
        if distinct.len() > MAX_NONZERO {
            return Err(past_limit("the number of denominators", MAX_NONZERO));
        }
    }
    Ok(distinct)
}

fn convert(polynomial: &Polynomial, unknowns: &[Variable], width: usize) -> Equation {
    let denominator = polynomial.denominator().into();
    let mut equation = Equation::new();
    for (monomial, c) in polynomial.terms() {
        let powers = (0..width).map(|k| unknowns.get(k).map_or(0, |&v| power_in(monomial, v)));
        let term = (power_in(monomial, X), c.scale(&denominator));
        equation.entry(powers.collect()).or_default().push(term);
    }
    equation
}

/// `z·g - 1`.
fn invert(g: &Equation, z: usize, width: usize) -> Equation {
    let product = g.iter().map(|(monomial, c)| (monomial.raised(z), c.clone()));
    product.chain([(Monomial::one(width), vec![(0, Gaussian::real(-1))])]).collect()
}
