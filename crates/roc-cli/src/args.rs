//! The command line.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};
use mpcore::rug::Rational;
use newton_polygon::{Exactness, SeriesOptions};
use roc_pipeline::paste::Notation;
use roc_pipeline::{Method, Pipeline};
use roc_plot::{Kind, Scale};
use std::ffi::OsString;
use std::path::PathBuf;

/// The default of `--digits`.
pub(crate) const DIGITS: u32 = 10;
/// The default of `--digits` for radii and values.
pub(crate) const MORE_DIGITS: u32 = 15;

/// Proved radii of convergence of the Puiseux series of an algebraic function f(z, w) = 0.
#[derive(Parser)]
#[command(name = "roc", version, after_help = AFTER_HELP)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub global: Global,
}

const AFTER_HELP: &str = "\
Examples:
  roc radius 'A(x) = 1 + x*A(x)^2'
  roc radius '[[0, z], [z, 1]]'
  roc asymptotics '(1 - sqrt(1 - 4*x))/(2*x)'
  roc recurrence 'A = 1 + x*A + x^2*A^2' --branch 1,1,2
  roc series 'w^3 - w + z' --terms 12 --branch z
  roc eval 'w^2 = 1 - z' --branch 1 --to 2 --via 1+I

Exit status: 0 answered; 2 bad input or past a limit; 3 undecided; 1 anything else.";

#[derive(Args)]
#[command(next_help_heading = "General options")]
pub(crate) struct Global {
    /// Print one JSON document
    #[arg(long, global = true)]
    pub json: bool,
    /// The number of correct significant digits [default: 15 for radius and eval, else 10]
    #[arg(long, global = true, value_name = "N", value_parser = digits)]
    pub digits: Option<u32>,
    /// Neither read nor write the cache
    #[arg(long, global = true)]
    pub no_cache: bool,
    /// The cache's folder [default: roc in the user's cache folder]
    #[arg(long, global = true, value_name = "DIR", env = "ROC_CACHE_DIR")]
    pub cache_dir: Option<PathBuf>,
    /// The cache's size limit
    #[arg(
        long,
        global = true,
        value_name = "MIB",
        env = "ROC_CACHE_LIMIT",
        default_value_t = 1024
    )]
    pub cache_limit: u32,
    /// Answer "undecided" rather than work with more bits than this
    #[arg(long, global = true, value_name = "BITS", default_value_t = 1 << 20, value_parser = value_parser!(u32).range(53..=1 << 26))]
    pub max_precision: u32,
    /// Answer "undecided" after this long; 0 for never
    #[arg(long, global = true, value_name = "SECONDS", default_value = "600", value_parser = seconds)]
    pub timeout: std::time::Duration,
    /// The number of threads, of which at most four for each core are started [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Log each stage, its time and whether it was reused; twice for more
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    pub verbose: u8,
    /// Builds the pipeline that replaces the built-in one.
    #[arg(skip)]
    pub stages: Option<Box<dyn Fn() -> Pipeline + Send + Sync>>,
}

/// The values of an option, each with its name and its help, which may be empty.
type Choices<T> = &'static [(&'static str, T, &'static str)];

/// A parser for a type of another crate, which cannot derive [`ValueEnum`].
fn one_of<T: Copy + Send + Sync>(choices: Choices<T>) -> impl TypedValueParser<Value = T> {
    let listed = choices.iter().map(|&(name, _, help)| match help {
        "" => PossibleValue::new(name),
        help => PossibleValue::new(name).help(help),
    });
    let value = |name| choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1);
    PossibleValuesParser::new(listed)
        .try_map(move |name: String| value(name).ok_or("no such value"))
}

fn digits(text: &str) -> Result<u32, String> {
    let most = continuation::Radii::MAX_DIGITS;
    text.parse()
        .ok()
        .filter(|digits| (1..=most).contains(digits))
        .ok_or(format!("give a whole number from 1 to the limit of {most}"))
}

fn exponent(text: &str) -> Result<Rational, String> {
    let number = text.parse().ok().filter(mpcore::Gaussian::is_real);
    number.map(|number| number.re).ok_or("give a whole number or a fraction".into())
}

fn seconds(text: &str) -> Result<std::time::Duration, String> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    seconds
        .and_then(|seconds| std::time::Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a number of seconds, such as 2.5".into())
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// The radius of convergence of each branch, and the singular points that limit it
    Radius(RadiusArgs),
    /// Check a certificate, using only the file; exit with 1 if a claim does not follow
    Verify {
        /// What `roc radius --certificate` wrote; - for standard input
        file: PathBuf,
    },
    /// The terms of each branch, exact where they are Gaussian rationals
    Series(SeriesArgs),
    /// The singular points, by ring
    Singularities(Question),
    /// The value of a branch at a point, inside its disc or along a path beyond it
    Eval(EvalArgs),
    /// The asymptotic expansion of a branch's n-th coefficient
    Asymptotics(AsymptoticsArgs),
    /// The differential equation of a branch, and the recurrence of its coefficients
    Recurrence(RecurrenceArgs),
    /// The permutations of the sheets, the irreducible components and the genus of each
    Monodromy(Question),
    /// Test each radius against the coefficients alone, as the paper does
    Check(CheckArgs),
    /// Draw a picture as SVG
    Plot(PlotArgs),
    /// Write the tables and pictures as one HTML file
    Report(ReportArgs),
    /// Run one stage, reading and writing artifact files
    Stage {
        #[command(subcommand)]
        stage: Stage,
        #[command(flatten)]
        output: Output,
    },
    /// Show an artifact as text, or with --json as JSON; with -o, convert it
    Show {
        /// The artifact, binary or JSON; - for standard input
        file: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Show the cache, or clear it
    Cache {
        /// What to do
        #[arg(value_enum, default_value_t = CacheAction::Show)]
        action: CacheAction,
    },
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum CacheAction {
    Show,
    Clear,
}

#[derive(Args)]
pub(crate) struct CurveArgs {
    /// A curve, formula, reversion, system or matrix, such as 'z*w^2 - w + 1', '1/sqrt(1-4*x)' or '[[0,z],[z,1]]'
    #[arg(allow_hyphen_values = true, required_unless_present_any = ["file", "pencil", "elimination"], group = "problem")]
    pub curve: Option<String>,
    /// Read the problem from a file; - for standard input
    #[arg(short, long, value_name = "FILE", group = "problem")]
    pub file: Option<PathBuf>,
    /// The eigenvalues w of det(H0 + z*V - w*M) = 0, from two or three Matrix Market, .npy or CSV files: H0 V [M]
    #[arg(long, value_name = "FILE", num_args = 2..=3, group = "problem")]
    pub pencil: Vec<PathBuf>,
    /// Take the curve, the centre and the selected branches from this artifact
    #[arg(long, value_name = "FILE", group = "problem", conflicts_with_all = ["vars", "set", "at"], help_heading = "Artifacts in place of stages")]
    pub elimination: Option<PathBuf>,
    /// Treat it as an exponential generating function: show n!*a(n) too, and read a list in --branch as such terms
    #[arg(long)]
    pub egf: bool,
    /// The independent, then the dependent variable
    #[arg(long, value_name = "z,w")]
    pub vars: Option<String>,
    /// An algebraic number for a parameter; may be repeated
    #[arg(long, value_name = "a=2")]
    pub set: Vec<String>,
    /// The centre: a number such as 1/3+I/2 or sqrt(2)/8; inf; or s3 for the third point of `roc singularities` [default: the centre that the problem states, or 0]
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    pub at: Option<String>,
    /// Skip text around the problem that is not understood, with a note, instead of refusing it
    #[arg(long)]
    pub skip_remarks: bool,
}

/// The options of every question about a curve.
#[derive(Args)]
pub(crate) struct Question {
    #[command(flatten)]
    pub curve: CurveArgs,
    /// One branch: a label (w1.2), its first terms (1+z+2*z^2 or 1,1,2), or its value at the centre (1.41, or ~1.4 for the nearest); all for every branch of the polynomial
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    pub branch: Option<String>,
    /// How the radii are found
    #[arg(long, value_parser = one_of(METHODS), default_value = "certified")]
    pub method: Method,
    /// Take the singular points from this artifact; they are verified
    #[arg(long, value_name = "FILE", help_heading = "Artifacts in place of stages")]
    pub singularities: Option<PathBuf>,
    /// Take the branches from this artifact; they are verified
    #[arg(long, value_name = "FILE", help_heading = "Artifacts in place of stages")]
    pub basis: Option<PathBuf>,
    /// Take the radii from this artifact; only those that the checker confirms are certified
    #[arg(long, value_name = "FILE", help_heading = "Artifacts in place of stages")]
    pub radii: Option<PathBuf>,
}

const METHODS: Choices<Method> = &[
    ("certified", Method::Certified, "Prove every step"),
    ("paper", Method::Paper, "The published method, which matches sheets within a tolerance"),
    ("local", Method::Local, "Prove each branch without the resultant, or else fall back"),
];

#[derive(Args)]
pub(crate) struct RadiusArgs {
    #[command(flatten)]
    pub question: Question,
    /// Add each limiting point's minimal polynomial, and an expression in radicals if a short one exists
    #[arg(long)]
    pub exact: bool,
    /// Add the continuation table, the polygon tree, the precision used and the time of each stage
    #[arg(long)]
    pub diagnostics: bool,
    /// Write the proof to this file, for `roc verify`: JSON, or binary if the name ends in .roc
    #[arg(long, value_name = "FILE", conflicts_with = "radii")]
    pub certificate: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct TermArgs {
    /// The number of coefficients in z^(1/cycle), from the leading one, zeros included
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub terms: usize,
    /// Compute the coefficients exactly even where that takes long; `roc series` does so for irrational ones too
    #[arg(long)]
    pub exact: bool,
    /// Give decimals only
    #[arg(long, conflicts_with = "exact")]
    pub numeric: bool,
    /// Give all the digits even of coefficients that are exponentially smaller than their neighbours
    #[arg(long)]
    pub all_digits: bool,
}

impl TermArgs {
    pub fn options(&self, digits: u32) -> SeriesOptions {
        let exactness = match (self.exact, self.numeric) {
            (true, _) => Exactness::Always,
            (_, true) => Exactness::Never,
            _ => Exactness::Affordable,
        };
        let mut options =
            SeriesOptions::new(self.terms).with_digits(digits).with_exactness(exactness);
        options.all_digits = self.all_digits;
        options
    }
}

#[derive(Args)]
pub(crate) struct SeriesArgs {
    #[command(flatten)]
    pub question: Question,
    #[command(flatten)]
    pub terms: TermArgs,
    /// Give only the coefficient of the local variable's power N, such as 1000000 or 7/2
    #[arg(long, value_name = "N", conflicts_with = "terms", allow_hyphen_values = true, value_parser = exponent)]
    pub term: Option<Rational>,
    /// Give the series of every sheet, instead of one for each branch
    #[arg(long)]
    pub conjugates: bool,
    /// The notation; any but text and table prints only what can be pasted
    #[arg(long, value_parser = one_of(SERIES_FORMATS), default_value = "text")]
    pub format: SeriesFormat,
    /// Add the tree of Newton polygons
    #[arg(long)]
    pub tree: bool,
}

/// A notation, or `None` for a table. The alias keeps clap from treating the value as optional.
pub(crate) type SeriesFormat = Option<Notation>;

const SERIES_FORMATS: Choices<SeriesFormat> = &[
    ("text", Some(Notation::Text), ""),
    ("table", None, "One coefficient on each line"),
    ("sage", Some(Notation::Sage), ""),
    ("sympy", Some(Notation::Sympy), ""),
    ("mathematica", Some(Notation::Mathematica), ""),
    ("maple", Some(Notation::Maple), ""),
    ("latex", Some(Notation::Latex), ""),
];

#[derive(Args)]
pub(crate) struct EvalArgs {
    #[command(flatten)]
    pub question: Question,
    /// The point, a Gaussian rational
    #[arg(long, visible_alias = "point", value_name = "Z", allow_hyphen_values = true)]
    pub to: String,
    /// A corner of the path from the centre; may be repeated [default: a straight line]
    #[arg(long, value_name = "Z", allow_hyphen_values = true)]
    pub via: Vec<String>,
    /// Leave the centre with the principal root of the local variable times exp(2*pi*I*K/cycle)
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    pub sheet: Option<i32>,
    /// Count the terms of the series that are needed to reach this error [default: one unit in the last digit]
    #[arg(long, value_name = "E")]
    pub error: Option<String>,
}

#[derive(Args)]
pub(crate) struct AsymptoticsArgs {
    #[command(flatten)]
    pub question: Question,
    /// Keep every term larger than n^-K times the leading one
    #[arg(long, value_name = "K", default_value_t = 3)]
    pub order: u32,
    /// Also enclose the coefficient for n = N
    #[arg(long, value_name = "N")]
    pub estimate: Option<u64>,
    /// Also give the leading term in closed form
    #[arg(long)]
    pub exact: bool,
}

#[derive(Args)]
pub(crate) struct RecurrenceArgs {
    #[command(flatten)]
    pub question: Question,
    /// Prove or refute this recurrence, such as '(n+1)*a(n) = (4*n-2)*a(n-1)'; exit with 1 if it is false
    #[arg(long, value_name = "RECURRENCE", allow_hyphen_values = true, conflicts_with = "format")]
    pub check: Option<String>,
    /// The notation; any but text prints only what can be pasted
    #[arg(long, value_parser = one_of(RECURRENCE_FORMATS), default_value = "text")]
    pub format: Notation,
}

const RECURRENCE_FORMATS: Choices<Notation> = &[
    ("text", Notation::Text, ""),
    ("oeis", Notation::Oeis, "Formula lines for an entry"),
    ("sage", Notation::Sage, ""),
    ("sympy", Notation::Sympy, ""),
    ("mathematica", Notation::Mathematica, ""),
    ("maple", Notation::Maple, ""),
    ("latex", Notation::Latex, ""),
];

#[derive(Args)]
pub(crate) struct CheckArgs {
    #[command(flatten)]
    pub question: Question,
    /// The most terms to use before answering "inconclusive"
    #[arg(long, value_name = "N", default_value_t = 8192)]
    pub max_terms: usize,
    /// Test the claim that this ring gives the radius, instead of the computed ring
    #[arg(long, value_name = "K")]
    pub ring: Option<usize>,
}

#[derive(Args)]
pub(crate) struct PlotArgs {
    /// Which picture
    #[arg(long, value_parser = one_of(PICTURES), default_value = "plane")]
    pub kind: Kind,
    #[command(flatten)]
    pub options: PictureOptions,
    #[command(flatten)]
    pub question: Question,
}

#[derive(Args)]
pub(crate) struct ReportArgs {
    #[command(flatten)]
    pub options: PictureOptions,
    /// The number of coefficients shown for each series
    #[arg(long, value_name = "N", default_value_t = 6)]
    pub terms: usize,
    #[command(flatten)]
    pub question: Question,
}

#[derive(Args)]
pub(crate) struct PictureOptions {
    /// Write to this file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// How the plane shows the distance from the centre
    #[arg(long, value_parser = one_of(SCALES), default_value = "auto")]
    pub scale: Scale,
    /// The most terms to use for the pictures of growth and of sums
    #[arg(long, value_name = "N", default_value_t = 2048)]
    pub max_terms: usize,
}

const PICTURES: Choices<Kind> = &[
    ("plane", Kind::Plane, "The singular points, and each branch's circle of convergence"),
    ("polygon", Kind::Polygon, "The Newton polygons and their lower convex hulls"),
    ("growth", Kind::Growth, "The coefficients' sizes, against the slope that the radius predicts"),
    ("sums", Kind::Sums, "The partial sums inside and outside the circle"),
];

const SCALES: Choices<Scale> = &[
    ("auto", Scale::Auto, "Logarithmic if a radius is over 40 times the nearest point's distance"),
    ("linear", Scale::Linear, "Preserve shapes"),
    ("log", Scale::Log, "Preserve angles, and show the logarithm of the distance"),
];

#[derive(Args)]
pub(crate) struct Output {
    /// Write the artifact here: JSON if the name ends in .json or with --json, else binary
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Subcommand)]
pub(crate) enum Stage {
    /// Turn a problem into a curve, and select the branches that solve it
    Elimination(CurveArgs),
    /// Find the singular points of a curve
    Singularities(CurveArgs),
    /// Find the basis of branches of a curve
    NewtonPolygon(CurveArgs),
    /// Compute the terms of the series of a basis
    Series {
        /// The basis
        basis: PathBuf,
        #[command(flatten)]
        terms: TermArgs,
    },
    /// Find the differential equations of the curve's factor that a branch satisfies
    Equations {
        /// The basis
        basis: PathBuf,
        /// The branch, numbered as `roc show` lists the basis; it matters only if the curve is reducible
        #[arg(long, value_name = "K", default_value_t = 0)]
        index: usize,
    },
    /// Continue sheets along a path
    BranchOde {
        /// The path
        path: PathBuf,
        /// Prove each step, or integrate as the paper does
        #[arg(long, value_parser = one_of(METHODS), default_value = "certified")]
        method: Method,
    },
    /// Find the radii from the singular points and a basis
    Continuation {
        /// The singular points
        singularities: PathBuf,
        /// The basis
        basis: PathBuf,
        /// How the radii are found
        #[arg(long, value_parser = one_of(METHODS), default_value = "certified")]
        method: Method,
    },
}

impl Cli {
    /// Parses the arguments, the first of which is the program's name. An environment variable that is empty counts as not set.
    pub fn read(arguments: impl IntoIterator<Item = OsString>) -> Self {
        let is_empty =
            |name: &std::ffi::OsStr| std::env::var_os(name).is_some_and(|value| value.is_empty());
        let matches = <Self as clap::CommandFactory>::command()
            .mut_args(|arg| if arg.get_env().is_some_and(is_empty) { arg.env(None) } else { arg })
            .get_matches_from(arguments);
        clap::FromArgMatches::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    }
}
