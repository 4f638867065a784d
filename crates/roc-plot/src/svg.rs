//! SVG elements, and the page dimensions that all pictures share.
//!
//! Nothing here has an `id` or a style sheet, so any number of pictures can be embedded in one HTML file.

use crate::space::{Rect, Spot, text_width, wrap};

pub(crate) const WIDTH: f64 = 960.0;
pub(crate) const MARGIN: f64 = 20.0;
/// The size of ordinary text.
pub(crate) const TEXT: f64 = 13.0;
/// The size of the tick labels on an axis.
pub(crate) const SMALL: f64 = 12.0;
/// The distance between two lines of text.
pub(crate) const LINE: f64 = 18.0;

pub(crate) const INK: &str = "#1a1a1a";
pub(crate) const GREY: &str = "#5f6368";
/// Colours from Okabe and Ito's palette, which colour-blind readers can tell apart.
pub(crate) const COLOURS: [&str; 6] =
    ["#0072b2", "#d55e00", "#009e73", "#1a1a1a", "#cc79a7", "#e69f00"];

/// Escapes `text` for the content or an attribute of XML or HTML.
pub(crate) fn escape(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => safe += "&amp;",
            '<' => safe += "&lt;",
            '>' => safe += "&gt;",
            '"' => safe += "&quot;",
            '\'' => safe += "&#39;",
            '\n' | '\t' => safe.push(c),
            // XML cannot represent these characters.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => safe.push(char::REPLACEMENT_CHARACTER),
            _ => safe.push(c),
        }
    }
    safe
}

#[derive(Clone, Copy)]
pub(crate) struct Pen {
    pub colour: &'static str,
    pub width: f64,
    pub dashes: &'static str,
}

impl Pen {
    pub const GRID: Self = Self::solid("#e3e5e8", 1.0);
    pub const AXIS: Self = Self::solid("#a8adb3", 1.0);

    pub const fn solid(colour: &'static str, width: f64) -> Self {
        Self { colour, width, dashes: "" }
    }

    /// One of 30 pens. Consecutive pens differ in their dashes as well as in their colour.
    pub fn numbered(number: usize) -> Self {
        let dashes = ["", "9 4", "2 3", "11 3 2 3", "5 5"];
        Self { colour: COLOURS[number % 6], width: 2.0, dashes: dashes[number % 5] }
    }

    fn attributes(self) -> String {
        let Self { colour, width, dashes } = self;
        let dashes =
            if dashes.is_empty() { String::new() } else { format!(" stroke-dasharray='{dashes}'") };
        format!("fill='none' stroke='{colour}' stroke-width='{width}'{dashes}")
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Dot,
    Hollow,
    Diamond,
    HollowDiamond,
    Plus,
}

#[derive(Clone, Copy)]
pub(crate) struct Marker {
    pub shape: Shape,
    pub colour: &'static str,
    /// Half the width of the marker.
    pub size: f64,
}

/// The symbol that a legend shows beside an entry.
#[derive(Clone, Copy)]
pub(crate) enum Sample {
    Line(Pen),
    Mark(Marker),
}

/// Attributes of text.
pub(crate) mod style {
    pub const PLAIN: &str = "";
    pub const BOLD: &str = " font-weight='bold'";
    pub const QUIET: &str = " fill='#4a4f55'";
    pub const MIDDLE: &str = " text-anchor='middle'";
    pub const END: &str = " text-anchor='end'";
}

/// SVG elements, in the order in which they are painted.
#[derive(Default)]
pub(crate) struct Canvas(pub String);

impl Canvas {
    /// Puts what `draw` paints in a group of the given class, with `hint` as its tooltip unless that is empty.
    pub fn group(&mut self, class: &str, hint: &str, draw: impl FnOnce(&mut Self)) {
        self.0 += &format!("<g class='{class}'>");
        if !hint.is_empty() {
            self.0 += &format!("<title>{}</title>", escape(hint));
        }
        draw(self);
        self.0 += "</g>\n";
    }

    pub fn line(&mut self, spots: &[Spot], pen: Pen) {
        let points: Vec<String> = spots.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        self.0 += &format!("<polyline points='{}' {}/>", points.join(" "), pen.attributes());
    }

    pub fn circle(&mut self, (x, y): Spot, radius: f64, pen: Pen) {
        self.0 +=
            &format!("<circle cx='{x:.1}' cy='{y:.1}' r='{radius:.1}' {}/>", pen.attributes());
    }

    /// Draws a white rectangle with an outline.
    pub fn plate(&mut self, area: Rect, corner: f64, pen: Pen) {
        let Rect { left, top, width, height } = area;
        self.0 += &format!(
            "<rect x='{left:.1}' y='{top:.1}' width='{width:.1}' height='{height:.1}' rx='{corner}' fill='#fff' stroke='{}' stroke-width='{}'/>",
            pen.colour, pen.width
        );
    }

    pub fn mark(&mut self, (x, y): Spot, Marker { shape, colour, size }: Marker) {
        let paint = match shape {
            Shape::Dot | Shape::Diamond if size < 4.0 => format!("fill='{colour}'"),
            Shape::Dot | Shape::Diamond => format!("fill='{colour}' stroke='#fff'"),
            _ => format!("fill='#fff' stroke='{colour}' stroke-width='1.4'"),
        };
        let outline = match shape {
            Shape::Dot | Shape::Hollow => format!("circle cx='{x:.1}' cy='{y:.1}' r='{size}'"),
            Shape::Diamond | Shape::HollowDiamond => format!(
                "path d='M{x:.1} {y:.1}m0 -{size}l{size} {size} -{size} {size} -{size} -{size}z'"
            ),
            Shape::Plus => {
                format!("path d='M{x:.1} {y:.1}m-{size} 0h{0}m-{size} -{size}v{0}'", 2.0 * size)
            }
        };
        self.0 += &format!("<{outline} {paint}/>");
    }

    /// Draws text that is centred vertically on the spot.
    pub fn text(&mut self, (x, y): Spot, text: &str, size: f64, style: &str) {
        let (y, text) = (y + 0.35 * size, escape(text));
        self.0 += &format!("<text x='{x:.1}' y='{y:.1}' font-size='{size}'{style}>{text}</text>\n");
    }

    /// Draws text that reads upwards.
    pub fn upright(&mut self, (x, y): Spot, text: &str, size: f64) {
        self.0 += &format!("<g transform='rotate(-90 {x:.1} {y:.1})'>");
        self.text((x, y), text, size, style::MIDDLE);
        self.0 += "</g>";
    }

    /// Draws centred text with a white outline, which keeps it legible on top of lines.
    pub fn label(&mut self, spot: Spot, text: &str, size: f64, style: &str) {
        let rim = " stroke='#fff' stroke-width='4' stroke-linejoin='round' paint-order='stroke'";
        self.text(spot, text, size, &format!("{}{rim}{style}", style::MIDDLE));
    }

    /// Draws wrapped text whose first line is at the spot. Returns the ordinate of the next line.
    pub fn paragraph(&mut self, (x, mut y): Spot, text: &str, width: f64, style: &str) -> f64 {
        for line in wrap(text, TEXT, width) {
            self.text((x, y), &line, TEXT, style);
            y += LINE;
        }
        y
    }

    /// Draws a sample that is 28 pixels wide, to the right of the spot.
    pub fn sample(&mut self, (x, y): Spot, sample: Sample) {
        match sample {
            Sample::Line(pen) => self.line(&[(x, y), (x + 28.0, y)], pen),
            Sample::Mark(marker) => self.mark((x + 14.0, y), marker),
        }
    }

    /// Draws a legend across the top of the page. Returns its height.
    pub fn key(&mut self, entries: &[(Sample, &str)]) -> f64 {
        let mut x = MARGIN;
        for &(sample, words) in entries {
            self.sample((x, 10.0), sample);
            self.text((x + 34.0, 10.0), words, TEXT, style::PLAIN);
            x += 44.0 + text_width(words, TEXT);
        }
        30.0
    }
}

#[cfg(test)]
mod tests {
    use super::escape;

    #[test]
    fn markup_and_control_characters_are_escaped() {
        assert_eq!(escape("<a b='c'>&\"\0λ"), "&lt;a b=&#39;c&#39;&gt;&amp;&quot;\u{fffd}λ");
    }
}
