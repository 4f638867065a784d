//! Seeded properties of the reader: every notation gives one curve, and no clause that changes a question is lost.

use elimination::mpcore::{Curve, Gaussian, Poly};
use elimination::{Budget, Elimination, Options, Problem, eliminate};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

fn config(seed: u64, cases: u32) -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..ProptestConfig::with_cases(cases)
    }
}

/// The elimination at the centre that the text states.
fn answer(text: &str, options: &Options) -> Result<Elimination, elimination::Error> {
    let budget = Budget::default();
    let problem = Problem::parse(text, options, &budget)?;
    eliminate(&problem, &problem.centre(problem.stated_centre().unwrap_or("0"), &budget)?, &budget)
}

/// How a system writes its functions.
#[derive(Clone, Copy, Debug)]
enum Notation {
    Bare,
    Applied,
    Spaced,
    PowerFirst,
    Mathematica,
    Subscript,
    Indexed,
    Latex,
    Sympy,
    /// With a second argument, which has a value.
    Marked,
    Oeis,
}

const NOTATIONS: [Notation; 11] = {
    use Notation::*;
    [Bare, Applied, Spaced, PowerFirst, Mathematica, Subscript, Indexed, Latex, Sympy, Marked, Oeis]
};

/// The names of the unknown, of two constant helpers, and of aliases of the variable and of the unknown. Many
/// have another meaning in some system.
const NAMES: [[&str; 5]; 4] = [
    ["A", "E", "B", "Z", "C"],
    ["S", "I", "D", "N", "O"],
    ["f", "e", "c", "u", "g"],
    ["T", "F_1", "F_2", "X", "W"],
];

impl Notation {
    /// The function with this place among the names, to a power.
    fn function(self, names: [&str; 5], place: usize, power: u32) -> String {
        let name = names[place];
        let (before, after) = match self {
            Self::Bare => (name.into(), String::new()),
            Self::Applied | Self::Oeis | Self::Sympy => (format!("{name}(x)"), String::new()),
            Self::Spaced => (format!("{name} (x)"), String::new()),
            Self::PowerFirst => (name.into(), "(x)".into()),
            Self::Mathematica => (format!("{name}[x]"), String::new()),
            Self::Subscript => (format!("Subscript[R, {place}][x]"), String::new()),
            Self::Indexed => (format!("F[{place}, x]"), String::new()),
            Self::Latex => (name.into(), r"{\left(x \right)}".into()),
            Self::Marked => (format!("{name}(q, x)"), String::new()),
        };
        match (self, power) {
            (_, 1) => before + &after,
            (Self::Latex, _) => format!("{before}^{{{power}}}{after}"),
            (Self::Sympy, _) => format!("{before}**{power}"),
            _ => format!("{before}^{power}{after}"),
        }
    }

    fn system(self, equations: &[[String; 2]]) -> String {
        let joined = |equation: fn(&[String; 2]) -> String, between: &str| {
            equations.iter().map(equation).collect::<Vec<_>>().join(between)
        };
        let plain = |between| joined(|[left, right]| format!("{left} = {right}"), between);
        match self {
            Self::Mathematica | Self::Subscript => {
                format!(
                    "{{{}}}",
                    joined(|[left, right]| format!("{left} == {}", right.replace('*', " ")), ", ")
                )
            }
            Self::Sympy => {
                format!("[{}]", joined(|[left, right]| format!("Eq({left}, {right})"), ", "))
            }
            Self::Indexed => format!("[{}]", plain(", ")),
            Self::Latex => plain(r" \\ ").replace('*', r" \cdot "),
            Self::Marked => plain("; ") + "; k = q - 5",
            Self::Oeis => format!(
                "G.f. satisfies {}. - _A. Author_, Jan 01 2020",
                plain(", ").replacen(", ", ", where ", 1)
            ),
            _ => plain("\n"),
        }
    }
}

/// `A = e + c*x*A + b*x^2*A^n`, with helpers for `e`, `b`, `x` and the last `A`.
#[derive(Clone, Debug)]
struct Equation {
    e: i32,
    c: i32,
    b: i32,
    n: u32,
}

impl Equation {
    fn curve(&self) -> Curve {
        let row = |row: &[i32]| row.iter().map(|&c| Gaussian::real(c)).collect::<Poly>();
        let mut rows = vec![row(&[self.e]), row(&[-1, self.c])];
        rows.resize(self.n as usize, row(&[]));
        rows.push(row(&[0, 0, self.b]));
        Curve::from_rows(rows, &Budget::default()).unwrap()
    }

    fn text(&self, notation: Notation, names: [&str; 5], helpers: &[usize]) -> String {
        let f = |place, power| notation.function(names, place, power);
        let c = if matches!(notation, Notation::Marked) {
            format!("(k + {})", self.c)
        } else {
            self.c.to_string()
        };
        let main =
            format!("{} + {c}*x*{} + {}*{}*{}", f(1, 1), f(0, 1), f(2, 1), f(3, 2), f(4, self.n));
        let formulas = [main, self.e.to_string(), self.b.to_string(), "x".into(), f(0, 1)];
        let places = [0].iter().chain(helpers);
        notation
            .system(&Vec::from_iter(places.map(|&place| [f(place, 1), formulas[place].clone()])))
    }
}

fn equations() -> impl Strategy<Value = Equation> {
    (1..5, 1..5, select(&[-3, -1, 1, 2, 7][..]), 2..5u32).prop_map(|(e, c, b, n)| Equation {
        e,
        c,
        b,
        n,
    })
}

#[test]
fn a_problem_with_constant_and_aliased_helpers_is_one_curve_in_every_notation() {
    let helpers = Just(vec![1, 2, 3, 4]).prop_shuffle();
    proptest!(config(1, 60), |(equation in equations(), names in select(&NAMES[..]), helpers in helpers)| {
        for notation in NOTATIONS {
            let mut options = Options::default();
            options.parameters.extend(matches!(notation, Notation::Marked).then(|| ("q".into(), "5".into())));
            let text = equation.text(notation, names, &helpers);
            let found = answer(&text, &options).map_err(|error| TestCaseError::fail(format!("{text}: {error}")))?;
            prop_assert_eq!((found.curve, found.meant.is_none()), (equation.curve(), true), "{}", text);
        }
    });
}

/// Problems in `x`, whose function is `A`. Each `@` stands for a number.
const PROBLEMS: [&str; 8] = [
    "A(x) = @ + x*A(x)^2",
    "G.f. A(x) satisfies A(x)^2 = @ + x + x^2",
    "G.f.: A(x) = sqrt(@ + x)",
    "A = x + 1/sqrt(@ + x)",
    "Expansion of sqrt(@ + x)/(1 - x)",
    "a(n) = [x^n] (@ + x)^(1/3)",
    "G.f.: 1/(@ + x*c(x)), where c(x) is the g.f. of A000108",
    r"A(x) = \sqrt{@ + x}",
];
/// Clauses that change the function, its variable or its centre.
const CHANGES: [&str; 44] = [
    "mod @",
    "modulo @",
    "over GF(@)",
    "in characteristic @",
    "in the @-adic numbers",
    "in Z_@",
    "about x = @",
    "at x = @",
    "centered at @",
    "near x = -@",
    "around the point @",
    "as x -> @",
    "as x → ∞",
    "at infinity",
    "for large x",
    "for x > @",
    "for |x| > @",
    "for 1 < |x| < @",
    "for |x - @| < 1",
    "in powers of x - @",
    "in powers of 1/x",
    "in powers of x/(1 - x)",
    "as a series in x + @",
    "x = @",
    "x = t^@",
    "x -> x^@",
    "x = t*(1 - t)^@",
    "t = x^@",
    "with x replaced by @*x",
    "times x^@",
    "divided by @",
    "squared",
    "Squared",
    "minus its constant term",
    "shifted left",
    "Take the reciprocal",
    "Inverted",
    "even part",
    "only the odd terms",
    "the other root",
    "composed with A000108",
    "Convolved with A000108",
    "A(0) = -9",
    "A(x) = A(-x) + @",
];
/// The ways to put a clause beside a problem: `P` stands for the problem, and `C` for the clause.
const FRAMES: [&str; 11] = [
    "P C",
    "P, C",
    "P (C)",
    "P [C]",
    "P, where C",
    "P and C",
    "P, see the link, C",
    "P. - _A. Author_, Jan 01 2020, C",
    "P (Catalan numbers) C",
    "P; C",
    "P\nC",
];

#[test]
fn a_clause_that_changes_the_question_never_leaves_the_answer_as_it_was() {
    let shown = |found: Elimination| {
        (found.curve, found.centre, found.meant.map(|own| own.values.len()), found.independent)
    };
    let cases = (select(&PROBLEMS[..]), select(&CHANGES[..]), select(&FRAMES[..]), 2..9u8, 2..9u8);
    proptest!(config(2, 3000), |((problem, change, frame, first, second) in cases)| {
        // In a sentence of its own, an equation for an announced function is a further formula.
        prop_assume!(!(change.contains("A(-x)") && frame.contains([';', '\n'])));
        let problem = problem.replace('@', &first.to_string());
        let change = change.replace('@', &second.to_string());
        let (before, after) = frame[1..].rsplit_once('C').unwrap();
        let text = [&problem, before, &change, after].concat();
        let old = shown(answer(&problem, &Options::default()).unwrap());
        prop_assert_ne!(answer(&text, &Options::default()).ok().map(shown), Some(old), "{}", text);
    });
}

/// All that is shown of how a text was read.
fn reading(text: &str) -> Option<Vec<String>> {
    let problem = Problem::parse(text, &Options::default(), &Budget::default()).ok()?;
    let curve = Elimination::new("w - z".parse().ok()?, Default::default());
    let own = problem.as_curve().map(|input| input.notes.clone()).unwrap_or_default();
    Some([problem.statements(), problem.annotate(curve).notes, own].concat())
}

/// Pieces of input. Each `@` stands for a number.
const STARTS: [&str; 9] = [
    "",
    "G.f.: ",
    "Expansion of ",
    "y = ",
    "f(x) := ",
    "E.g.f. ",
    "# @\n",
    "a(n) = [x^n] ",
    "Q = @*x; ",
];
const MIDDLES: [&str; 10] = [
    "sqrt(@ - @*x)/(x + @)",
    "x^2 + w^3*@ - @",
    "@ + x*Q^@",
    "reversion of x + @*x^@",
    "serreverse(x + @*x^2 + O(x^@))",
    "InverseSeries[Series[x + @ x^2, {x, 0, @}]]",
    "[[@, x], [x, @]]",
    "Matrix(2, 2, [@, x, @, 1])",
    "c(@*x) + @",
    "A(x) satisfies A(x) = @ + x*A(x)^@",
];
const ENDS: [&str; 16] = [
    "",
    ".",
    " = @",
    " = 0 (@)",
    ", @",
    ". @",
    " (@)",
    " for n > @",
    ", where Q = @ + x",
    " where c(t) = sqrt(@ + t)",
    ", k = @",
    " in powers of x^@",
    ". See page @.",
    ". - _A. Author_, Jan @ 2020",
    " (* @ *)",
    "\n@*x",
];

#[test]
fn every_number_is_used_or_named_as_skipped() {
    let read = std::cell::Cell::new(0);
    let ends = prop::collection::vec(select(&ENDS[..]), 0..3);
    proptest!(config(12, 1500), |(start in select(&STARTS[..]), middle in select(&MIDDLES[..]), ends in ends)| {
        let pattern = [start, middle, &ends.concat()].concat();
        // All the numbers are 3, but for the one at the place `odd`.
        let filled = |odd: Option<usize>| {
            let mut places = 0..;
            let fill = |c: char| if c != '@' { c } else if places.next() == odd { '7' } else { '3' };
            pattern.chars().map(fill).collect::<String>()
        };
        if let Some(plain) = reading(&filled(None)) {
            read.set(read.get() + 1);
            for odd in 0..pattern.matches('@').count() {
                prop_assert_ne!(reading(&filled(Some(odd))), Some(plain.clone()), "{}", filled(Some(odd)));
            }
        }
    });
    assert!(read.get() > 300, "only {} of the texts were read", read.get());
}
