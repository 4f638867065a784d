//! What an answer is about: the curve as it was understood, the centre, and the notes.

use crate::text::{abridged, centre_text, shortened};
use elimination::Elimination;
use mpcore::Centre;
use serde::{Serialize, Serializer};

/// The version of the JSON documents. Later releases only add fields, so it does not change.
pub(crate) const SCHEMA: u32 = 1;
/// The digits of an irrational centre, unless others are asked for.
pub(crate) const CENTRE_DIGITS: u32 = 15;

/// The heading of every answer about a curve.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Subject {
    /// The problem as it was understood, one statement for each entry. It is empty if a polynomial was typed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub understood: Vec<String>,
    /// The polynomial, in the user's variables.
    pub curve: String,
    /// Which variable is which.
    pub variables: Variables,
    centre: ShownCentre,
    /// Whether the function is an exponential generating function, whose terms are n!·a(n).
    #[serde(rename = "egf", skip_serializing_if = "std::ops::Not::not")]
    pub is_exponential: bool,
    /// Remarks on the input and on the answers so far.
    pub notes: Vec<String>,
    #[serde(skip)]
    #[doc(hidden)]
    pub option_names: fn(&str) -> String,
}

/// The names of a curve's variables.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Variables {
    /// The name of z.
    pub independent: String,
    /// The name of w.
    pub dependent: String,
}

#[derive(Clone, Debug)]
struct ShownCentre {
    centre: Centre,
    /// The name of an irrational centre, such as `s3`.
    name: String,
    digits: u32,
}

impl Serialize for ShownCentre {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&centre_text(&self.centre, self.digits))
    }
}

/// An answer with its subject, as `roc --json` prints it.
#[derive(Clone, Debug, Serialize)]
pub struct Document<T> {
    schema: u32,
    #[serde(flatten)]
    subject: Option<Subject>,
    #[serde(flatten)]
    answer: T,
}

impl<T> Document<T> {
    /// The document of an answer that needs no subject.
    pub fn alone(answer: T) -> Self {
        Self { schema: SCHEMA, subject: None, answer }
    }
}

impl Subject {
    /// `name` is what the centre is called if it is irrational.
    #[doc(hidden)]
    pub fn new(elimination: &Elimination, name: String) -> Self {
        let Elimination {
            understood, independent, dependent, centre, notes, is_exponential, ..
        } = elimination.clone();
        Self {
            understood,
            curve: elimination.text(),
            variables: Variables { independent, dependent },
            centre: ShownCentre { centre, name, digits: CENTRE_DIGITS },
            is_exponential,
            notes,
            option_names: |name| format!("`{name}`"),
        }
    }

    /// Sets the digits to which an irrational centre is shown.
    pub fn with_digits(mut self, digits: u32) -> Self {
        self.centre.digits = digits;
        self
    }

    /// This subject's fields, then those of `answer`.
    pub fn document<T>(self, answer: T) -> Document<T> {
        Document { subject: Some(self), ..Document::alone(answer) }
    }

    /// The centre.
    pub fn centre(&self) -> &Centre {
        &self.centre.centre
    }

    /// An option such as `all-digits`, as the user would write it.
    pub fn option(&self, name: &str) -> String {
        (self.option_names)(name)
    }

    /// The first of these three names that neither variable has.
    pub fn free_name(&self, names: [&'static str; 3]) -> &'static str {
        let Variables { independent, dependent } = &self.variables;
        names.into_iter().find(|name| name != independent && name != dependent).unwrap_or(names[0])
    }

    /// The local variable as the base of a power: `z`, `(z - 1/4)`, `(1/z)` or `(z - s3)`.
    pub fn local_variable(&self) -> String {
        let z = &self.variables.independent;
        match self.centre() {
            Centre::Root(_) => format!("({z} - {})", self.centre.name),
            centre => centre.local_variable(z),
        }
    }

    /// The problem, its curve, which variable is which, and the notes. Long texts are abridged.
    pub fn heading(&self) -> String {
        self.heading_with(&abridged(&self.curve), shortened)
    }

    /// Like [`heading`](Self::heading) but not abridged, for a page or a picture that stands alone.
    pub fn full_heading(&self) -> String {
        self.heading_with(&self.curve, str::to_owned)
    }

    fn heading_with(&self, curve: &str, shown: fn(&str) -> String) -> String {
        let Variables { independent: z, dependent: w } = &self.variables;
        let ShownCentre { centre, name, digits } = &self.centre;
        let value = centre_text(centre, *digits);
        let at =
            if matches!(centre, Centre::Root(_)) { format!("{name} = {value}") } else { value };
        let notes: String = self.notes.iter().map(|note| format!("note: {note}\n")).collect();
        let statement = |(place, text): (usize, &String)| {
            format!("{}{}\n", if place == 0 { "read as: " } else { "         " }, shown(text))
        };
        let mut start: String = self.understood.iter().enumerate().map(statement).collect();
        start += if start.is_empty() { "" } else { "curve:   " };
        format!("{start}{curve} = 0\n{w} as a function of {z}, at {z} = {at}\n{notes}\n")
    }
}
