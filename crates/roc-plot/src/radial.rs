//! The map from the plane to the page. Distances are stored as their logarithms to base 10, since
//! they can exceed the range of a double.

use crate::chart::{Axis, Chart, round_step};
use crate::space::{Rect, Space, Spot, text_width};
use crate::svg::{Canvas, MARGIN, Pen, SMALL, style};
use mpcore::Mag;
use std::f64::consts::LOG10_2;

pub(crate) const FRAME: Rect = Rect { left: 72.0, top: 6.0, width: 590.0, height: 590.0 };
const HALF: f64 = FRAME.width / 2.0;
/// The radii, in pixels, at which a logarithmic scale shows its smallest and its largest distance.
const BAND: (f64, f64) = (36.0, HALF - 24.0);
/// Above this ratio of distances, the markers would hide the smallest circle on a linear scale.
const WIDE: f64 = 40.0;

/// The scale on which the picture of the plane shows the distance from the centre.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Scale {
    /// Logarithmic if the largest radius is over 40 times the distance of the nearest point, and otherwise linear.
    #[default]
    Auto,
    /// A linear scale, which preserves shapes.
    Linear,
    /// A logarithmic scale, which preserves the argument of each point.
    Log,
}

pub(crate) fn log10(size: Mag) -> f64 {
    size.log2() * LOG10_2
}

#[derive(Clone, Copy)]
pub(crate) enum Radial {
    /// The sides of the frame are `10^edge` from the centre.
    Linear { edge: f64 },
    /// The distances from `10^near` to `10^far` fill [`BAND`].
    Log { near: f64, far: f64 },
}

impl Radial {
    /// Chooses a map that shows all the `circles`, and those of the `points` that are not far outside them.
    pub fn fit(scale: Scale, circles: &[f64], points: &[f64]) -> Self {
        let largest = |values: &[f64]| values.iter().copied().reduce(f64::max);
        let far = largest(circles).or(largest(points)).unwrap_or(0.0);
        let near = circles.iter().chain(points).copied().fold(far, f64::min);
        let outermost = largest(points).unwrap_or(far).max(far);
        match scale {
            Scale::Auto if far - near > WIDE.log10() => Self::Log { near, far },
            Scale::Log => Self::Log { near, far: outermost.max(near + 1.0) },
            _ => {
                let reach = if outermost - far < 0.4 { outermost } else { far };
                Self::Linear { edge: reach + 1.18f64.log10() }
            }
        }
    }

    /// The radius in pixels at which a distance is drawn. It is at most the width of the frame.
    pub fn pixels(self, distance: f64) -> f64 {
        let pixels = match self {
            Self::Linear { edge } => HALF * 10f64.powf(distance - edge),
            Self::Log { near, far } => {
                BAND.0 + (BAND.1 - BAND.0) * (distance - near) / (far - near)
            }
        };
        pixels.clamp(0.0, FRAME.width)
    }

    pub fn spot(self, distance: f64, angle: f64) -> Spot {
        let ((x, y), pixels) = (FRAME.middle(), self.pixels(distance));
        (x + pixels * angle.cos(), y - pixels * angle.sin())
    }

    /// Draws the frame, the grid and the axes of the plane of `variable`.
    pub fn grid(self, canvas: &mut Canvas, variable: &str) {
        let (x, y) = FRAME.middle();
        match self {
            Self::Linear { edge } => canvas.group("linear-scale", "", |canvas| {
                let unit = if (-2.0..4.0).contains(&edge) { 0.0 } else { edge.floor() };
                let units =
                    if unit == 0.0 { String::new() } else { format!(", in units of 1e{unit}") };
                let high = 10f64.powf(edge - unit);
                let axis = |part: &str| Axis {
                    name: format!("{part} {variable}{units}"),
                    low: -high,
                    high,
                    whole: false,
                };
                Chart { frame: FRAME, x: axis("Re"), y: axis("Im") }.axes(canvas, MARGIN);
            }),
            Self::Log { .. } => canvas.group("log-scale", "", |canvas| {
                canvas.plate(FRAME, 0.0, Pen::AXIS);
                for decade in self.decades() {
                    canvas.circle((x, y), self.pixels(decade), Pen::GRID);
                }
                let name = format!("direction of {variable}, and its size on a logarithmic scale");
                canvas.text((x, FRAME.bottom() + 18.0), &name, SMALL, style::MIDDLE);
            }),
        }
        canvas.line(&[(FRAME.left, y), (FRAME.right(), y)], Pen::AXIS);
        canvas.line(&[(x, FRAME.top), (x, FRAME.bottom())], Pen::AXIS);
    }

    /// Labels each circle of a logarithmic grid with its radius, below the centre if possible and otherwise above it.
    pub fn number_grid(self, canvas: &mut Canvas, space: &mut Space) {
        let (x, y) = FRAME.middle();
        for decade in self.decades() {
            let text = if decade.abs() <= 3.0 {
                format!("{:.*}", (-decade).max(0.0) as usize, 10f64.powf(decade))
            } else {
                format!("1e{decade}")
            };
            let at = |side: f64| {
                let spot = (x, y + side * self.pixels(decade));
                Rect::around(spot, text_width(&text, SMALL), SMALL)
            };
            if let Some(area) = space.claim([at(1.0)]).or_else(|| space.claim([at(-1.0)])) {
                canvas.label(area.middle(), &text, SMALL, style::QUIET);
            }
        }
    }

    /// The powers of ten at which a logarithmic grid has its circles.
    fn decades(self) -> Vec<f64> {
        let Self::Log { near, far } = self else { return Vec::new() };
        let step = round_step((far - near) / 7.0).max(1.0);
        ((near / step).floor() as i64..=(far / step).ceil() as i64)
            .map(|k| k as f64 * step)
            .filter(|&decade| (18.0..HALF - 7.0).contains(&self.pixels(decade)))
            .collect()
    }
}
