//! Each question's typed answer as JSON, together with the text and LaTeX in which it is shown.

use crate::request::{File, Message, Question};
use roc_pipeline::answer::{
    AsymptoticsOptions, BranchAnswer, SeriesRequest, SheetSeries, ValueOptions, Verification,
};
use roc_pipeline::mpcore::{Budget, Error, Gaussian};
use roc_pipeline::newton_polygon::{Exactness, SeriesOptions};
use roc_pipeline::paste::{self, Notation, Paste};
use roc_pipeline::store::{Encoding, decode, encode};
use roc_pipeline::text::Table;
use roc_pipeline::{Failure, Inquiry, Pipeline, Result};
use serde::Serialize;
use std::io::{self, Write};
use std::sync::atomic::AtomicBool;

/// The most terms of a series that are displayed by default.
const SHOWN_TERMS: usize = 24;

/// The most digits of the numbers in an expansion that is shown.
const SHOWN_DIGITS: u32 = 10;

/// The number of copies of an answer's text that exist while Python reads it.
const COPIES: f64 = 5.0;

/// The number of bytes that are written between two checks of the budget.
const BYTES_BETWEEN_CHECKS: usize = 1 << 20;

/// An answer, and how it is shown.
#[derive(Serialize)]
struct Shown<A> {
    #[serde(flatten)]
    answer: A,
    shown: Views,
}

#[derive(Default, Serialize)]
struct Views {
    heading: String,
    text: String,
    latex: String,
    /// The header, then the rows.
    table: Vec<Vec<String>>,
    /// A certificate, a picture, or an expression to paste.
    file: Option<String>,
    undecided: Option<String>,
    /// Remarks on what is to be pasted.
    notes: Vec<String>,
}

/// The empty answer, for a reply whose content is entirely in its views.
#[derive(Serialize)]
struct Nothing {}

/// A buffer that checks the budget as it grows, since terms from a recurrence are computed as they are written.
struct Sink<'a> {
    bytes: Vec<u8>,
    budget: &'a Budget,
    refusal: Option<Error>,
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.bytes.len() + bytes.len();
        if length / BYTES_BETWEEN_CHECKS > self.bytes.len() / BYTES_BETWEEN_CHECKS {
            let fits = |()| self.budget.check_memory(COPIES * length as f64, 0.0, "the answer");
            self.refusal = self.budget.check("the answer").and_then(fits).err();
        }
        if self.refusal.is_some() {
            Err(io::ErrorKind::Other.into())
        } else {
            self.bytes.write(bytes)
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn written(budget: &Budget, write: impl FnOnce(&mut Sink) -> io::Result<()>) -> Result<String> {
    let mut sink = Sink { bytes: Vec::new(), budget, refusal: None };
    let outcome =
        write(&mut sink).and_then(|()| String::from_utf8(sink.bytes).map_err(io::Error::other));
    outcome.map_err(|error| sink.refusal.unwrap_or(Error::Inconsistent(error.to_string())).into())
}

fn json(value: impl Serialize, budget: &Budget) -> Result<String> {
    written(budget, |sink| Ok(serde_json::to_writer(sink, &value)?))
}

impl From<Table> for Views {
    fn from(table: Table) -> Self {
        Self {
            text: table.to_string(),
            table: [&[table.header().to_vec()], table.rows()].concat(),
            ..Self::default()
        }
    }
}

fn number(name: &str, text: &str) -> Result<Gaussian> {
    text.parse().map_err(|error| Failure::Input(format!("in {name}: {error}")))
}

pub(crate) fn answer(
    message: &Message,
    files: &[File],
    interrupt: &'static AtomicBool,
) -> Result<String> {
    let (request, source) = (message.request(interrupt), message.source(files));
    let (budget, digits) = (request.budget, message.digits);
    match &message.question {
        Question::Read => {
            let problem = request.problem(&source)?;
            json((problem.statements(), problem.stated_centre()), &budget)
        }
        Question::Verify => {
            let certificate = decode(files.first().map_or(&[], |file| &file.1))?;
            json(Verification::of(&certificate, digits, &budget)?, &budget)
        }
        question => {
            let inquiry = request.inquiry(&source, Pipeline::new())?;
            Asker { inquiry, digits, budget }.ask(question)
        }
    }
}

struct Asker {
    inquiry: Inquiry,
    digits: u32,
    budget: Budget,
}

impl Asker {
    fn ask(&self, question: &Question) -> Result<String> {
        let Self { inquiry, digits, .. } = self;
        match *question {
            Question::Subject | Question::Read | Question::Verify => {
                self.reply(Nothing {}, Views::default())
            }
            Question::Radius { exact } => self.radius(exact),
            Question::Certificate => self.certificate(),
            Question::Series { terms, ref only, exact, notation } => {
                self.series(terms, only.as_deref(), exact, notation)
            }
            Question::Value { ref to, ref via, sheet } => self.value(to, via, sheet),
            Question::Asymptotics { order, estimate, exact } => {
                self.asymptotics(order, estimate, exact)
            }
            Question::Recurrence { ref claim, notation } => {
                self.recurrence(claim.as_deref(), notation)
            }
            Question::Singularities => {
                let answer = inquiry.singularities(*digits)?;
                let views = Views { undecided: answer.undecided.clone(), ..answer.table().into() };
                self.reply(answer, views)
            }
            Question::Monodromy => self.reply(inquiry.monodromy(*digits)?, Views::default()),
            Question::Plot { kind, scale, max_terms } => {
                let drawing = roc_plot::draw(inquiry, kind, scale, max_terms)?;
                let file = drawing.picture.as_ref().map(|picture| picture.svg(&inquiry.subject()));
                let certified = drawing.picture.is_some_and(|picture| picture.is_proved());
                let answer = std::collections::BTreeMap::from([("certified", certified)]);
                self.reply(answer, Views { file, undecided: drawing.undecided, ..Views::default() })
            }
        }
    }

    fn reply(&self, answer: impl Serialize, views: Views) -> Result<String> {
        let subject = self.inquiry.subject().with_digits(self.digits);
        let shown = Views { heading: subject.heading(), ..views };
        json(subject.document(Shown { answer, shown }), &self.budget)
    }

    fn radius(&self, exact: bool) -> Result<String> {
        let answer = self.inquiry.radius(self.digits)?;
        let answer = if exact { self.inquiry.with_exact_points(answer)? } else { answer };
        let views = Views {
            undecided: answer.undecided.clone(),
            ..BranchAnswer::table(&answer.branches).into()
        };
        self.reply(answer, views)
    }

    fn certificate(&self) -> Result<String> {
        let (answer, certificate) = self.inquiry.radius_with_certificate(self.digits)?;
        let bytes =
            certificate.map(|certificate| encode(&certificate, Encoding::Json)).transpose()?;
        let file = bytes.map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let views = Views { file, undecided: answer.undecided.clone(), ..Views::default() };
        self.reply(answer, views)
    }

    fn series(
        &self,
        terms: usize,
        only: Option<&str>,
        exact: Option<bool>,
        notation: Option<Notation>,
    ) -> Result<String> {
        let exactness = exact.map_or(Exactness::Affordable, |exact| {
            if exact { Exactness::Always } else { Exactness::Never }
        });
        let mut request = SeriesRequest::from(
            SeriesOptions::new(terms).with_digits(self.digits).with_exactness(exactness),
        );
        request.options.all_digits = exact == Some(true);
        request.only =
            only.map(|text| number("the exponent", text)).transpose()?.map(|exponent| exponent.re);
        let answer = self.inquiry.series(request)?;
        let sheet = &answer.branches[0];
        if let Some(notation) = notation {
            let paste = Paste::new(&self.inquiry.subject(), notation, self.digits, &self.budget)?;
            let notes = Vec::from_iter(paste.note().map(String::from));
            let file = Some(self.expression(sheet, notation)?);
            return self.reply(Nothing {}, Views { file, notes, ..Views::default() });
        } else if only.is_some() {
            return self.reply(answer, Views::default());
        }
        let start = sheet.truncated(SHOWN_TERMS);
        let [text, latex] =
            [Notation::Text, Notation::Latex].map(|notation| self.expression(&start, notation));
        self.reply(answer, Views { text: text?, latex: latex?, ..Views::default() })
    }

    fn expression(&self, sheet: &SheetSeries, notation: Notation) -> Result<String> {
        let subject = self.inquiry.subject();
        if notation != Notation::Text {
            let paste = Paste::new(&subject, notation, self.digits, &self.budget)?;
            return written(&self.budget, |sink| paste.write(sink, sheet));
        }
        let definition =
            sheet.generator.iter().map(|own| format!("\n{}", paste::definition(own, notation)));
        let base = subject.local_variable();
        let mut pieces = sheet.summand_trees(false).in_text(&base).chain(definition);
        written(&self.budget, |sink| pieces.try_for_each(|piece| sink.write_all(piece.as_bytes())))
    }

    fn value(&self, to: &str, via: &[String], sheet: i32) -> Result<String> {
        let mut options = ValueOptions::new(number("the point", to)?, self.digits);
        options.via = via.iter().map(|text| number("`via`", text)).collect::<Result<_>>()?;
        options.sheet = sheet;
        self.reply(self.inquiry.value(&options)?, Views::default())
    }

    fn asymptotics(&self, order: u32, estimate: Option<u64>, exact: bool) -> Result<String> {
        let mut options = AsymptoticsOptions::new(order, self.digits);
        options.estimate = estimate;
        options.is_exact = exact;
        let answer = self.inquiry.asymptotics(&options)?;
        options.digits = self.digits.min(SHOWN_DIGITS);
        let text = paste::asymptotics(&self.inquiry.subject(), &answer.branches[0], &options);
        let latex = paste::asymptotics_in_latex(&answer.branches[0], options.digits);
        self.reply(answer, Views { text, latex, ..Views::default() })
    }

    fn recurrence(&self, claim: Option<&str>, notation: Notation) -> Result<String> {
        let answer = self.inquiry.recurrence(claim)?;
        let subject = self.inquiry.subject();
        let [text, latex] = [notation, Notation::Latex]
            .map(|own| paste::recurrence(&subject, &answer.branches[0], own));
        let notes = paste::recurrence_notes(&subject, notation);
        self.reply(answer, Views { text, latex, notes, ..Views::default() })
    }
}
