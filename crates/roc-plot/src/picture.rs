//! A finished drawing, written as an SVG file or as part of an HTML page.

use crate::space::shorten;
use crate::svg::{Canvas, INK, LINE, MARGIN, TEXT, WIDTH, escape, style};
use roc_pipeline::Subject;

/// A drawing, with its title and caption.
pub struct Picture {
    pub(crate) title: String,
    /// Explains how to read the picture, and says whether what it shows is proved.
    pub(crate) caption: String,
    pub(crate) proved: bool,
    pub(crate) canvas: Canvas,
    pub(crate) height: f64,
}

impl Picture {
    /// Whether what the picture shows is proved.
    pub fn is_proved(&self) -> bool {
        self.proved
    }

    /// The text of an SVG file, with a heading that states the curve.
    pub fn svg(&self, subject: &Subject) -> String {
        let heading = subject.full_heading();
        let width = WIDTH - 2.0 * MARGIN;
        let mut head = Canvas::default();
        head.text((MARGIN, 26.0), &shorten(&self.title, 18.0, width), 18.0, style::BOLD);
        let mut y = 52.0;
        for line in heading.lines().filter(|line| !line.is_empty()) {
            head.text((MARGIN, y), &shorten(line, TEXT, width), TEXT, style::QUIET);
            y += LINE;
        }
        let below = y + self.height + 16.0;
        let end = head.paragraph((MARGIN, below), &self.caption, width, style::PLAIN);
        let body = format!("{}<g transform='translate(0 {y})'>\n{}</g>\n", head.0, self.canvas.0);
        let description = format!("{}\n{}", heading.trim_end(), self.caption);
        self.element(" xmlns='http://www.w3.org/2000/svg'", &description, &body, end + 4.0)
    }

    /// An SVG element for an HTML page. The page itself has to show the title and the caption.
    pub(crate) fn inline(&self) -> String {
        self.element("", &self.caption, &self.canvas.0, self.height)
    }

    fn element(&self, namespace: &str, description: &str, body: &str, height: f64) -> String {
        format!(
            "<svg{namespace} width='{WIDTH}' height='{height:.0}' viewBox='0 0 {WIDTH} {height:.0}' role='img' \
             font-family='Helvetica, Arial, sans-serif' fill='{INK}'>\n<title>{}</title>\n<desc>{}</desc>\n\
             <rect width='100%' height='100%' fill='#fff'/>\n{body}</svg>\n",
            escape(&self.title),
            escape(description)
        )
    }
}
