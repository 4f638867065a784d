//! Layout: rectangles, the size of text, and the placement of labels so that they do not overlap.

/// A position in pixels, from the top left.
pub(crate) type Spot = (f64, f64);

#[derive(Clone, Copy)]
pub(crate) struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    pub fn around((x, y): Spot, width: f64, height: f64) -> Self {
        Self { left: x - width / 2.0, top: y - height / 2.0, width, height }
    }

    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    pub fn middle(self) -> Spot {
        (self.left + self.width / 2.0, self.top + self.height / 2.0)
    }

    pub fn holds(self, (x, y): Spot) -> bool {
        (self.left..=self.right()).contains(&x) && (self.top..=self.bottom()).contains(&y)
    }

    fn meets(self, other: Self) -> bool {
        self.left < other.right()
            && other.left < self.right()
            && self.top < other.bottom()
            && other.top < self.bottom()
    }
}

/// The ratio of a character's width to the font size. It is an overestimate, since the viewer chooses the font.
const CHARACTER: f64 = 0.58;

pub(crate) fn text_width(text: &str, size: f64) -> f64 {
    text.chars().count() as f64 * size * CHARACTER
}

/// Truncates `text` with an ellipsis if it is wider than `width`.
pub(crate) fn shorten(text: &str, size: f64, width: f64) -> String {
    if text_width(text, size) <= width {
        return text.into();
    }
    let kept = (width / (size * CHARACTER)) as usize;
    text.chars().take(kept.saturating_sub(1)).chain(['…']).collect()
}

/// Breaks `text` at spaces into lines no wider than `width`.
pub(crate) fn wrap(text: &str, size: f64, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if text_width(&format!("{line} {word}"), size) <= width => {
                line.extend([" ", word])
            }
            _ => lines.push(shorten(word, size, width)),
        }
    }
    lines
}

/// The occupied areas inside a frame.
pub(crate) struct Space {
    frame: Rect,
    /// The areas that a label must never cover.
    taken: Vec<Rect>,
    /// The areas that a label may cover if it fits nowhere else.
    minor: Vec<Rect>,
}

impl Space {
    pub fn new(frame: Rect) -> Self {
        Self { frame, taken: Vec::new(), minor: Vec::new() }
    }

    pub fn reserve(&mut self, area: Rect) {
        self.taken.push(area);
    }

    pub fn avoid(&mut self, area: Rect) {
        self.minor.push(area);
    }

    /// Reserves the first of the free `candidates` that covers the fewest minor areas.
    pub fn claim(&mut self, candidates: impl IntoIterator<Item = Rect>) -> Option<Rect> {
        let free = |area: &Rect| {
            self.frame.holds((area.left, area.top))
                && self.frame.holds((area.right(), area.bottom()))
                && !self.taken.iter().any(|other| other.meets(*area))
        };
        let covered = |area: &Rect| self.minor.iter().filter(|other| other.meets(*area)).count();
        let best = candidates.into_iter().filter(free).min_by_key(covered)?;
        self.reserve(best);
        Some(best)
    }
}

/// The rectangle for `text` at the distance `gap` from a spot, in the direction `angle`, which is measured
/// anticlockwise from the right.
pub(crate) fn beside((x, y): Spot, angle: f64, gap: f64, text: &str, size: f64) -> Rect {
    let (width, (sin, cos)) = (text_width(text, size) + 2.0, angle.sin_cos());
    let reach = ((gap + width / 2.0) / cos.abs()).min((gap + size / 2.0) / sin.abs());
    Rect::around((x + reach * cos, y - reach * sin), width, size)
}
