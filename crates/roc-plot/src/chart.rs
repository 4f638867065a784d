//! Panels with two linear axes, and the layout of several panels in a grid.

use crate::space::{Rect, Spot, shorten, text_width};
use crate::svg::{Canvas, LINE, MARGIN, Pen, SMALL, TEXT, WIDTH, style};

/// The smallest number that is at least `least` and is 1, 2 or 5 times a power of ten.
pub(crate) fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|step| step * power >= least).unwrap_or(10.0) * power
}

pub(crate) struct Axis {
    pub name: String,
    pub low: f64,
    pub high: f64,
    /// Whether ticks are placed only at non-negative integers.
    pub whole: bool,
}

impl Axis {
    /// An axis that covers `values`, extended at each end by the fraction `padding` of their range.
    pub fn over(name: &str, values: impl IntoIterator<Item = f64>, padding: f64) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let (low, high) = finite
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default();
        let spare = if high - low < 1e-3 { 1.0 } else { padding * (high - low) };
        Self { name: name.into(), low: low - spare, high: high + spare, whole: false }
    }

    /// The value and the label of each tick. There are at most about `most` of them, at round values.
    fn ticks(&self, most: f64) -> Vec<(f64, String)> {
        let step = round_step((self.high - self.low) / most.max(2.0));
        let step = if self.whole { step.max(1.0) } else { step };
        let places = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
        ((self.low / step).ceil() as i64..=(self.high / step).floor() as i64)
            .map(|k| k as f64 * step)
            .filter(|&value| !self.whole || value >= 0.0)
            .map(|value| (value, format!("{value:.places$}").replace('-', "−")))
            .collect()
    }

    fn fraction(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }
}

pub(crate) struct Chart {
    pub frame: Rect,
    pub x: Axis,
    pub y: Axis,
}

impl Chart {
    /// Draws a title, a subtitle and the axes, so that together they fill `cell`.
    pub fn panel(canvas: &mut Canvas, cell: Rect, heading: [&str; 2], x: Axis, y: Axis) -> Self {
        let area = title(canvas, cell, heading);
        let numbers =
            y.ticks(area.height / 32.0).into_iter().map(|tick| text_width(&tick.1, SMALL));
        let indent = 26.0 + numbers.fold(28.0, f64::max);
        let frame = Rect { left: area.left + indent, width: area.width - indent, ..area };
        let chart = Self { frame, x, y };
        chart.axes(canvas, cell.left + 7.0);
        chart
    }

    /// Draws the frame, the grid and the tick labels. The name of the vertical axis is at the abscissa `name_at`.
    pub fn axes(&self, canvas: &mut Canvas, name_at: f64) {
        let (frame, (middle_x, middle_y)) = (self.frame, self.frame.middle());
        canvas.plate(frame, 0.0, Pen::AXIS);
        for (value, text) in self.x.ticks(frame.width / 50.0) {
            let x = self.spot((value, 0.0)).0;
            canvas.line(&[(x, frame.top + 1.0), (x, frame.bottom() - 1.0)], Pen::GRID);
            canvas.text((x, frame.bottom() + 12.0), &text, SMALL, style::MIDDLE);
        }
        for (value, text) in self.y.ticks(frame.height / self.tick_spacing()) {
            let y = self.spot((0.0, value)).1;
            canvas.line(&[(frame.left + 1.0, y), (frame.right() - 1.0, y)], Pen::GRID);
            canvas.text((frame.left - 5.0, y), &text, SMALL, style::END);
        }
        let name = shorten(&self.x.name, SMALL, frame.width);
        canvas.text((middle_x, frame.bottom() + 30.0), &name, SMALL, style::MIDDLE);
        canvas.upright((name_at, middle_y), &shorten(&self.y.name, SMALL, frame.height), SMALL);
    }

    /// The smallest distance between two ticks of the vertical axis. A square frame gets a square grid.
    fn tick_spacing(&self) -> f64 {
        if self.frame.width == self.frame.height { 50.0 } else { 32.0 }
    }

    pub fn spot(&self, (x, y): (f64, f64)) -> Spot {
        let (frame, x, y) = (self.frame, self.x.fraction(x), self.y.fraction(y));
        (frame.left + frame.width * x, frame.bottom() - frame.height * y)
    }

    /// Draws the line with this slope through `(x, y)`, clipped to the frame.
    pub fn slope(&self, canvas: &mut Canvas, (x, y): (f64, f64), slope: f64, pen: Pen) {
        let (mut from, mut to) = (self.x.low, self.x.high);
        if slope != 0.0 {
            let [a, b] = [self.y.low, self.y.high].map(|edge| x + (edge - y) / slope);
            (from, to) = (from.max(a.min(b)), to.min(a.max(b)));
        }
        if from < to && slope.is_finite() {
            canvas.line(&[from, to].map(|end| self.spot((end, y + slope * (end - x)))), pen);
        }
    }
}

/// Draws the title and the subtitle at the top of a cell. Returns the area that is left for the plot.
pub(crate) fn title(canvas: &mut Canvas, cell: Rect, [title, detail]: [&str; 2]) -> Rect {
    let (x, y, width) = (cell.left, cell.top + 12.0, cell.width - 4.0);
    canvas.text((x, y), &shorten(title, TEXT, width), TEXT, style::BOLD);
    canvas.text((x, y + LINE), &shorten(detail, SMALL, width), SMALL, style::QUIET);
    let Rect { left, top, width, height } = cell;
    Rect { left, top: top + 46.0, width: width - 24.0, height: height - 100.0 }
}

/// Lays out `count` panels from `top` downwards. Returns their cells and the ordinate at which they end.
pub(crate) fn grid(count: usize, top: f64) -> (Vec<Rect>, f64) {
    let (columns, height) = match count {
        1 => (1, 420.0),
        2 | 4 => (2, 320.0),
        _ => (3, 260.0),
    };
    let width = (WIDTH - 2.0 * MARGIN) / columns as f64;
    let cell = |k: usize| Rect {
        left: MARGIN + (k % columns) as f64 * width,
        top: top + (k / columns) as f64 * height,
        width,
        height,
    };
    ((0..count).map(cell).collect(), top + count.div_ceil(columns) as f64 * height)
}
