//! Where a branch's first terms are proved to single out one sheet.

use crate::resolve::{Regular, Rows};
use mpcore::{Ball, Mag};

/// For every `|t| <= reach`, the regular form has exactly one root within `spread` of the head's
/// last coefficient. That root is holomorphic in `t`, and so is the branch's.
#[derive(Clone, Copy)]
pub(crate) struct Anchor {
    pub reach: Mag,
    pub spread: Mag,
}

/// The form in `v = u - c`, where `c` is the true root; its constant term is exactly zero.
pub(crate) fn centred(regular: &Regular<Ball>) -> Rows<Ball> {
    let mut rows = Rows::clone(&regular.form);
    for (&j, row) in &mut rows {
        let (length, root) = (row.len(), &regular.head[regular.head.len() - 1].1);
        Ball::taylor_shift(row, root, length);
        if j == 0 {
            row[0] = Ball::zero(root.bits());
        }
    }
    rows
}

/// The largest `2^x`, `x <= top`, at which a condition holds that stays true below; to 5%.
fn largest(top: f64, holds: impl Fn(Mag) -> bool) -> Option<Mag> {
    let depth =
        (0..40).map(|k| (1u64 << k) as f64 - 1.0).find(|depth| holds(Mag::exp2(top - depth)))?;
    let (mut low, mut high) = (top - depth, top);
    while high - low > 0.07 {
        let middle = (low + high) / 2.0;
        *(if holds(Mag::exp2(middle)) { &mut low } else { &mut high }) = middle;
    }
    Some(Mag::exp2(low))
}

impl Anchor {
    /// Rouché's theorem on `|v| = spread`, against the term `g_01 * v` of the centred form.
    /// `None` asks for more precision.
    pub fn find(rows: &Rows<Ball>, root: &Ball) -> Option<Self> {
        let slope = &rows.get(&0)?[1];
        if slope.accuracy() < 32 || root.accuracy() < 32 {
            return None;
        }
        let sizes: Vec<(u32, Vec<Mag>)> = rows
            .iter()
            .map(|(&j, row)| (j, row.iter().map(|c| c.upper() / slope.lower()).collect()))
            .collect();
        let curvature = |row: &[Mag], spread: Mag| {
            row[2..].iter().rev().fold(Mag::ZERO, |sum, &c| (sum + c) * spread)
        };
        let top = if root.is_zero() { 0.0 } else { root.upper().log2() };
        let spread = largest(top, |spread| curvature(&sizes[0].1, spread) < Mag::new(0.15))?;
        // The terms free of v, over the spread, and the rest may take 1/2 and 1/4 of the margin.
        let terms: Vec<(u32, Mag, Mag)> = sizes[1..]
            .iter()
            .map(|(j, row)| (*j, row[0] / spread, row[1] + curvature(row, spread)))
            .collect();
        let holds = |reach: Mag| {
            let (mut free, mut rest) = (Mag::ZERO, Mag::ZERO);
            for &(j, constant, other) in &terms {
                let power = reach.pow(j.into());
                (free, rest) = (free + constant * power, rest + other * power);
            }
            free < Mag::new(0.5) && rest < Mag::new(0.25)
        };
        let alone =
            terms.iter().map(|&(j, constant, other)| -(constant + other).log2() / f64::from(j));
        let reach =
            largest(alone.filter(|x| x.is_finite()).reduce(f64::min).unwrap_or(0.0), holds)?;
        (root.rad() < spread.shift(-16)).then_some(Self { reach, spread })
    }
}
