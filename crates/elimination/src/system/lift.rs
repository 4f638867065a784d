//! A parametrisation that has been reconstructed from modular images, before and after its proof.

use super::Parametrisation;
use super::image::Shape;
use super::representation::Form;
use mpcore::rug::Integer;
use mpcore::{Gaussian, Poly};

/// A parametrisation that is yet to be proved, with Gaussian-integer coefficients.
pub(super) struct Candidate {
    pub form: Form,
    pub rows: Vec<Poly>,
    /// The factor that all denominators share.
    pub common: Vec<Poly>,
    /// For each unknown that is not `t`, its numerator and the rest of its denominator.
    pub fractions: Vec<(Vec<Poly>, Poly)>,
}

impl From<Candidate> for Parametrisation {
    fn from(Candidate { form, rows, common, fractions }: Candidate) -> Self {
        let one = Poly::one();
        let first = form.is_first().then(|| (vec![Poly::default(), one.clone()], vec![one]));
        let expand = |(numerator, own)| (numerator, common.iter().map(|row| row * &own).collect());
        let others = fractions.into_iter().map(expand);
        let (numerators, denominators) = first.into_iter().chain(others).unzip();
        Self { rows, is_first: form.is_first(), numerators, denominators }
    }
}

impl Candidate {
    /// Groups the reconstructed rows of an image into polynomials, and scales those to integer coefficients without
    /// changing the value of any fraction.
    pub fn new(shape: &Shape, rows: Vec<Poly>) -> Option<Self> {
        let mut rows = rows.into_iter();
        let mut polynomials = shape.heights.iter().map(|&height| {
            let mut own: Vec<Poly> = rows.by_ref().take(height).collect();
            while own.len() > 1 && own.pop_if(|row| row.is_zero()).is_some() {}
            own
        });
        let (rows, common) = (polynomials.next()?, polynomials.next()?);
        let common_scale = denominator(&common);
        let mut fractions = Vec::new();
        while let (Some(numerator), Some(own)) = (polynomials.next(), polynomials.next()) {
            let numerator = scaled(&numerator, &common_scale);
            let scale = denominator(&numerator).lcm(&denominator(&own));
            fractions.push((scaled(&numerator, &scale), scaled(&own, &scale).pop()?));
        }
        let (rows, common) = (scaled(&rows, &denominator(&rows)), scaled(&common, &common_scale));
        Some(Self { form: shape.form.clone(), rows, common, fractions })
    }
}

fn denominator(rows: &[Poly]) -> Integer {
    Gaussian::common_denominator(rows.iter().flat_map(Poly::coefficients))
}

fn scaled(rows: &[Poly], by: &Integer) -> Vec<Poly> {
    let by = Gaussian::real(by);
    rows.iter().map(|row| row.scale(&by)).collect()
}
