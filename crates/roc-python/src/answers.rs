//! Each question's typed answer as JSON, together with the text and LaTeX in which it is shown.

use crate::request::{File, Message, Question};
use roc_pipeline::answer::{
    AsymptoticsOptions, BranchAnswer, SeriesRequest, SheetSeries, ValueOptions, Verification,
};
use roc_pipeline::mpcore::{Budget, Error};
use roc_pipeline::newton_polygon::{Exactness, SeriesOptions};
use roc_pipeline::paste::{self, Notation, Paste};
use roc_pipeline::request::number;
use roc_pipeline::store::{Encoding, decode, encode};
use roc_pipeline::text::Table;
use roc_pipeline::{Inquiry, Pipeline, Result};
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
        question => ask(&request.inquiry(&source, Pipeline::new())?, question, digits),
    }
}

fn reply(inquiry: &Inquiry, digits: u32, answer: impl Serialize, views: Views) -> Result<String> {
    let subject = inquiry.subject().with_digits(digits);
    let shown = Views { heading: subject.heading(), ..views };
    json(subject.document(Shown { answer, shown }), inquiry.pipeline().budget())
}

fn ask(inquiry: &Inquiry, question: &Question, digits: u32) -> Result<String> {
    let blank = Views::default();
    match *question {
        Question::Subject | Question::Read | Question::Verify => reply(inquiry, digits, (), blank),
        Question::Radius { exact } => {
            let answer = inquiry.radius(digits)?;
            let answer = if exact { inquiry.with_exact_points(answer)? } else { answer };
            let (undecided, table) =
                (answer.undecided.clone(), BranchAnswer::table(&answer.branches));
            reply(inquiry, digits, answer, Views { undecided, ..table.into() })
        }
        Question::Certificate => {
            let (answer, certificate) = inquiry.radius_with_certificate(digits)?;
            let bytes = certificate.map(|proof| encode(&proof, Encoding::Json)).transpose()?;
            let file = bytes.map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
            reply(
                inquiry,
                digits,
                &answer,
                Views { file, undecided: answer.undecided.clone(), ..blank },
            )
        }
        Question::Series { terms, ref only, exact, notation } => {
            let exactness = match exact {
                Some(true) => Exactness::Always,
                Some(false) => Exactness::Never,
                None => Exactness::Affordable,
            };
            let options = SeriesOptions::new(terms).with_digits(digits).with_exactness(exactness);
            let mut request = SeriesRequest::from(options);
            request.options.all_digits = exact == Some(true);
            let only = only.as_ref().map(|text| number("the exponent", text)).transpose()?;
            request.only = only.map(|exponent| exponent.re);
            series(inquiry, request, notation)
        }
        Question::Value { ref to, ref via, sheet } => {
            let mut options = ValueOptions::new(number("the point", to)?, digits);
            options.via = via.iter().map(|text| number("`via`", text)).collect::<Result<_>>()?;
            options.sheet = sheet;
            reply(inquiry, digits, inquiry.value(&options)?, blank)
        }
        Question::Asymptotics { order, estimate, exact } => {
            let mut options = AsymptoticsOptions::new(order, digits);
            options.estimate = estimate;
            options.is_exact = exact;
            let answer = inquiry.asymptotics(&options)?;
            options.digits = digits.min(SHOWN_DIGITS);
            let text = paste::asymptotics(&inquiry.subject(), &answer.branches[0], &options);
            let latex = paste::asymptotics_in_latex(&answer.branches[0], options.digits);
            reply(inquiry, digits, answer, Views { text, latex, ..blank })
        }
        Question::Recurrence { ref claim, notation } => {
            let (answer, subject) = (inquiry.recurrence(claim.as_deref())?, inquiry.subject());
            let write = |notation| paste::recurrence(&subject, &answer.branches[0], notation);
            let [text, latex] = [notation, Notation::Latex].map(write);
            let notes = paste::recurrence_notes(&subject, notation);
            reply(inquiry, digits, answer, Views { text, latex, notes, ..blank })
        }
        Question::Singularities => {
            let answer = inquiry.singularities(digits)?;
            let views = Views { undecided: answer.undecided.clone(), ..answer.table().into() };
            reply(inquiry, digits, answer, views)
        }
        Question::Monodromy => reply(inquiry, digits, inquiry.monodromy(digits)?, blank),
        Question::Plot { kind, scale, max_terms } => {
            let drawing = roc_plot::draw(inquiry, kind, scale, max_terms)?;
            let file = drawing.picture.as_ref().map(|picture| picture.svg(&inquiry.subject()));
            let certified = drawing.picture.is_some_and(|picture| picture.is_proved());
            let answer = serde_json::json!({ "certified": certified });
            reply(inquiry, digits, answer, Views { file, undecided: drawing.undecided, ..blank })
        }
    }
}

/// A series as an expression in `notation`, or else as its terms with a preview of the first ones.
fn series(inquiry: &Inquiry, request: SeriesRequest, notation: Option<Notation>) -> Result<String> {
    let (digits, is_single) = (request.options.digits, request.only.is_some());
    let answer = inquiry.series(request)?;
    let (subject, budget) = (inquiry.subject(), inquiry.pipeline().budget());
    let expression = |sheet: &SheetSeries, notation| {
        if notation != Notation::Text {
            let paste = Paste::new(&subject, notation, digits, budget)?;
            return written(budget, |sink| paste.write(sink, sheet));
        }
        let definition = |generator| format!("\n{}", paste::definition(generator, notation));
        let base = subject.local_variable();
        let summands = sheet.summand_trees(false).in_text(&base);
        let mut pieces = summands.chain(sheet.generator.iter().map(definition));
        written(budget, |sink| pieces.try_for_each(|piece| sink.write_all(piece.as_bytes())))
    };
    let (sheet, mut views) = (&answer.branches[0], Views::default());
    if let Some(notation) = notation {
        views
            .notes
            .extend(Paste::new(&subject, notation, digits, budget)?.note().map(String::from));
        views.file = Some(expression(sheet, notation)?);
        return reply(inquiry, digits, (), views);
    } else if !is_single {
        let start = sheet.truncated(SHOWN_TERMS);
        views.text = expression(&start, Notation::Text)?;
        views.latex = expression(&start, Notation::Latex)?;
    }
    reply(inquiry, digits, answer, views)
}
