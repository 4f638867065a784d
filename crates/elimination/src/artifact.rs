//! The result of an elimination, which can be cached and saved.

use crate::germ::{only, right_of, safe_distance, sheets_at};
use mpcore::{Ball, Budget, Centre, Curve, Error, Gaussian, Mag, Result};
use newton_polygon::Basis;
use serde::{Deserialize, Serialize};

/// The polynomial curve of a problem, and the sheets of it that solve the problem at a centre.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Elimination {
    /// The curve, in z and w.
    pub curve: Curve,
    /// The centre.
    #[serde(default)]
    pub centre: Centre,
    /// The user's name for z.
    pub independent: String,
    /// The user's name for w.
    pub dependent: String,
    /// The statements of the problem as they were read. It is empty if the input was just this
    /// curve.
    #[serde(default)]
    pub understood: Vec<String>,
    /// Notes on how the problem was read, one sentence each.
    #[serde(default)]
    pub notes: Vec<String>,
    /// Whether the function is an exponential generating function.
    #[serde(default)]
    pub is_exponential: bool,
    /// The selected sheets, which are those that solve the problem. `None` selects all sheets.
    pub meant: Option<Sheets>,
}

/// Some sheets of a curve, identified by their values at a point near the centre.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Sheets {
    /// The point, in the centre's plane. It lies to the right of the centre, and within the `reach`
    /// of every branch.
    pub point: Gaussian,
    /// For each sheet, a ball that encloses its value at the point and the value of no other sheet.
    pub values: Vec<Ball>,
}

impl Sheets {
    /// The sheets with these values at this point.
    pub fn new(point: Gaussian, values: Vec<Ball>) -> Self {
        Self { point, values }
    }

    /// A point that is near enough to the centre to identify the sheets of this basis.
    pub fn point_for(basis: &Basis, budget: &Budget) -> Result<Gaussian> {
        let exponent = safe_distance(basis).min(Mag::ONE).exponent() - 2;
        right_of(basis.centre(), exponent, 1.into(), budget)
    }
}

impl Elimination {
    /// A curve in `z` and `w`, with all of its sheets selected.
    pub fn new(curve: Curve, centre: Centre) -> Self {
        Self {
            curve,
            centre,
            independent: "z".into(),
            dependent: "w".into(),
            understood: Vec::new(),
            notes: Vec::new(),
            is_exponential: false,
            meant: None,
        }
    }

    /// The curve's polynomial in the user's variables.
    pub fn text(&self) -> String {
        self.curve.text(&self.independent, &self.dependent)
    }

    /// The selected sheets in increasing order, each as the index of its branch in `basis` and the
    /// `turns` of [`Basis::sheet_at`].
    pub fn sheets_in(&self, basis: &Basis, budget: &Budget) -> Result<Vec<(usize, i64)>> {
        if *basis.curve() != self.curve || *basis.centre() != self.centre {
            return Err(Error::Invalid("the basis is for another curve or centre".into()));
        }
        let turns =
            |(index, cycle): (usize, u32)| (0..cycle.into()).map(move |turns| (index, turns));
        let all = basis.branches().iter().map(|branch| branch.cycle).enumerate().flat_map(turns);
        let Some(Sheets { point, values }) = &self.meant else { return Ok(all.collect()) };
        let bits = values.iter().map(Ball::bits).max().unwrap_or(0).max(f64::MANTISSA_DIGITS);
        let sheets = sheets_at(basis, point, bits, budget)?;
        let place = |value: &Ball| match only(&sheets, |sheet| sheet.value.overlaps(value)) {
            Ok(sheet) => Ok((sheet.index, sheet.turns)),
            Err(_) => Err(Error::Invalid("a selected value must match exactly one sheet".into())),
        };
        let mut meant: Vec<_> = values.iter().map(place).collect::<Result<_>>()?;
        meant.sort_unstable();
        meant.dedup();
        if meant.is_empty() {
            return Err(Error::Invalid("no sheet is selected".into()));
        }
        Ok(meant)
    }
}
