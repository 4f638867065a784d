//! A problem that has been read from text or from files, but not yet solved.

use crate::artifact::{Elimination, Sheets};
use crate::solve;
use mpcore::{
    Algebraic, Ball, Budget, Centre, Error, Gaussian, Input, ParseError, Poly, Result, parse_number,
};
use notation::{MatrixFile, Node, ProblemSyntax, Remarks};

/// Options that supply what the text of a problem does not say.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The independent and the dependent variable.
    pub variables: Option<(String, String)>,
    /// Parameters, each with the text of an algebraic number. Each must be used by the problem or
    /// by its centre.
    pub parameters: Vec<(String, String)>,
    /// The text of the centre. It is needed only if the centre uses parameters that the problem
    /// does not use.
    pub centre: Option<String>,
    /// Treats the function as an exponential generating function, even if the text does not say so.
    pub is_exponential: bool,
    /// Skips remarks that are not understood, with a note, instead of refusing them.
    pub skip_remarks: bool,
}

/// A curve, a formula, a reversion, a system or a matrix.
#[derive(Debug)]
pub struct Problem {
    form: Form,
    options: Options,
    stated_centre: Option<String>,
    /// Notes on how the input was read. They do not affect the elimination.
    notes: Vec<String>,
}

#[derive(Debug)]
enum Form {
    /// A curve, and its statements if the input also had words.
    Curve(Input, Vec<String>),
    Text(String, Box<ProblemSyntax>),
    /// The matrices `H0`, `V` and `M`.
    Pencil([Vec<Vec<Gaussian>>; 3]),
}

impl From<Input> for Problem {
    fn from(input: Input) -> Self {
        let form = Form::Curve(input, Vec::new());
        Self { form, options: Options::default(), stated_centre: None, notes: Vec::new() }
    }
}

impl Options {
    fn syntax(&self, text: &str, variables: Option<(&str, &str)>) -> Result<ProblemSyntax> {
        let parameters: Vec<_> =
            self.parameters.iter().map(|(name, value)| (&**name, &**value)).collect();
        let remarks = if self.skip_remarks { Remarks::Skip } else { Remarks::Refuse };
        Ok(notation::problem_with(text, variables, &parameters, remarks)?)
    }

    /// Refuses a parameter that is among the `unused`, unless a centre uses it.
    fn check_used<'a>(
        &self,
        unused: impl IntoIterator<Item = &'a String>,
        stated: Option<&String>,
    ) -> Result<()> {
        let is_used = |name: &String| {
            let mut centres =
                self.centre.iter().chain(stated).map(|text| self.syntax(text, Some(CONSTANT)));
            centres.any(|centre| centre.is_ok_and(|own| !own.unused.contains(name)))
        };
        match unused.into_iter().find(|name| !is_used(name)) {
            Some(name) => Err(notation::unused_parameter(name).into()),
            None => Ok(()),
        }
    }
}

/// Variable names for reading a constant, chosen so that they do not clash with a user's names.
const CONSTANT: (&str, &str) = ("_variable", "_number");

impl Problem {
    /// Reads a problem. A single polynomial equation with Gaussian rational coefficients is a
    /// curve, and needs no elimination.
    pub fn parse(text: &str, options: &Options, budget: &Budget) -> Result<Self> {
        let variables = options.variables.as_ref().map(|(z, w)| (&**z, &**w));
        let syntax = options.syntax(text, variables)?;
        let mut options = options.clone();
        options.is_exponential |= syntax.is_exponential;
        options.check_used(&syntax.unused, syntax.centre.as_ref())?;

        let curve = syntax.is_equation.then(|| located(Input::of_problem(&syntax, budget), text));
        let (stated_centre, mut notes) = (syntax.centre.clone(), syntax.notes.clone());
        let form = match curve.transpose()?.flatten() {
            Some(input) if syntax.has_words => Form::Curve(input, syntax.statements()),
            Some(input) => Form::Curve(input, Vec::new()),
            None => {
                notes.splice(..0, syntax.skipped.clone());
                Form::Text(text.into(), Box::new(syntax))
            }
        };
        Ok(Self { form, options, stated_centre, notes })
    }

    /// The text of the centre that the input states, as in `series(f, x, 3, 6)`. Pass it to
    /// [`centre`](Self::centre) to evaluate it.
    ///
    /// ```
    /// use elimination::{Budget, Options, Problem};
    /// let problem = Problem::parse("Series[Sqrt[1 + x], {x, 3, 6}]", &Options::default(), &Budget::default())?;
    /// assert_eq!(problem.stated_centre(), Some("3"));
    /// # Ok::<(), elimination::Error>(())
    /// ```
    pub fn stated_centre(&self) -> Option<&str> {
        self.stated_centre.as_deref()
    }

    /// Refuses a centre other than the one that the input states. A stated centre of 0 may be
    /// overridden, because series commands are required to name some centre.
    pub fn check_centre(&self, centre: &Centre, budget: &Budget) -> Result<()> {
        let Some(stated) = self.stated_centre().filter(|&stated| stated != "0") else {
            return Ok(());
        };
        if self.centre(stated, budget)? == *centre {
            return Ok(());
        }
        let cause = format!(
            "the problem asks for the series at {stated}, but the options give another centre"
        );
        Err(ParseError::new(cause, "keep one of them").into())
    }

    /// The problem `det(H0 + z·V - w·M) = 0`, where `M` is the identity unless it is given. Each
    /// file comes with a name to use in notes. Only the option `variables` applies.
    pub fn pencil(files: &[(&str, MatrixFile)], options: &Options) -> Result<Self> {
        let (2 | 3, [(first, reference), ..]) = (files.len(), files) else {
            return Err(Error::Invalid("a pencil has two or three matrices".into()));
        };
        options.check_used(options.parameters.iter().map(|own| &own.0), None)?;
        let size = reference.rows.len();
        let unit = |i: usize| (0..size).map(|j| Gaussian::real(u8::from(i == j))).collect();
        let mut matrices = [Vec::new(), Vec::new(), (0..size).map(unit).collect()];
        let mut notes = Vec::new();
        for (matrix, (name, file)) in matrices.iter_mut().zip(files) {
            if file.rows.len() != size || file.rows.iter().any(|row| row.len() != size) {
                let cause =
                    format!("{name} has {} rows, but {first} is {size} by {size}", file.rows.len());
                return Err(Error::Invalid(cause));
            }
            let row =
                |row: &Vec<String>| row.iter().map(|entry| Ok(parse_number(entry)?)).collect();
            *matrix = file.rows.iter().map(row).collect::<Result<_>>()?;
            notes.extend(file.notes.iter().map(|note| format!("{name}: {note}")));
        }
        let mut options = options.clone();
        if let Some((z, w)) = &mut options.variables {
            let named = notation::curve(&format!("{z} - {w}"), Some((z, w)), &[])?;
            *z = named.independent.map_or("z", |name| named.table.name(name)).into();
            *w = named.table.name(named.dependent).into();
        }
        Ok(Self { form: Form::Pencil(matrices), options, stated_centre: None, notes })
    }

    /// Adds a note, such as how the problem's file was decoded.
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// The curve, if the problem was typed as one and so needs no elimination.
    pub fn as_curve(&self) -> Option<&Input> {
        if let Form::Curve(input, _) = &self.form { Some(input) } else { None }
    }

    /// Whether the problem determines its branch at 0 rather than at the centre. This is so if it
    /// has a reversion, a helper that is a power series, or a value at 0.
    pub fn is_fixed_at_origin(&self) -> bool {
        let Form::Text(_, syntax) = &self.form else { return false };
        let is_reversion = |node: &Node| match &node.form {
            notation::Form::Call(call) => {
                syntax.unknowns == [syntax.dependent]
                    && call.function == syntax.dependent
                    && call.argument.as_ref().is_some_and(|argument| argument.name().is_none())
            }
            other => matches!(other, notation::Form::Reversion(_)),
        };
        syntax.has_conditions_at_origin() || syntax.nodes().any(is_reversion)
    }

    /// The variables and then the statements, as text. This is everything in the problem that its
    /// elimination depends on.
    pub fn statements(&self) -> Vec<String> {
        let row = |row: &Vec<Gaussian>| {
            row.iter().map(Gaussian::to_string).collect::<Vec<_>>().join(", ")
        };
        let (variables, statements) = match &self.form {
            Form::Curve(input, understood) => {
                let statements = [&[input.text()], &understood[..]].concat();
                (format!("{}, {}", input.independent, input.dependent), statements)
            }
            Form::Text(_, syntax) => {
                let [z, w] =
                    [syntax.independent, syntax.dependent].map(|name| syntax.table.name(name));
                (format!("{z}, {w}"), syntax.statements())
            }
            Form::Pencil(matrices) => (String::new(), matrices.iter().flatten().map(row).collect()),
        };
        [vec![variables, format!("{:?}", self.options.variables)], statements].concat()
    }

    /// Adds the notes from reading this problem to an elimination of it.
    pub fn annotate(&self, mut elimination: Elimination) -> Elimination {
        elimination.notes.splice(..0, self.notes.iter().cloned());
        elimination.is_exponential |= self.options.is_exponential;
        elimination
    }

    pub(crate) fn eliminate(&self, centre: &Centre, budget: &Budget) -> Result<Elimination> {
        match &self.form {
            Form::Curve(input, understood) => {
                let Input { curve, independent, dependent, notes, .. } = input.clone();
                let (understood, bare) =
                    (understood.clone(), Elimination::new(curve, centre.clone()));
                Ok(Elimination { independent, dependent, understood, notes, ..bare })
            }
            Form::Text(text, syntax) => located(
                solve::solve(syntax, self.options.variables.is_some(), centre, budget),
                text,
            ),
            Form::Pencil(matrices) => {
                let mut elimination = solve::pencil(matrices, centre, budget)?;
                if let Some(variables) = &self.options.variables {
                    (elimination.independent, elimination.dependent) = variables.clone();
                }
                let Elimination { independent: z, dependent: w, .. } = &elimination;
                let size = matrices[0].len();
                elimination.understood =
                    vec![format!("det(H0 + {z}*V - {w}*M) = 0, of size {size}")];
                Ok(elimination)
            }
        }
    }

    /// Reads a centre: `inf`, or an algebraic number, which may use the parameters.
    ///
    /// ```
    /// use elimination::{Budget, Centre, Options, Problem};
    /// let problem = Problem::parse("w^3 - w + z", &Options::default(), &Budget::default())?;
    /// assert!(matches!(problem.centre("sqrt(2)/8", &Budget::default())?, Centre::Root(_)));
    /// assert_eq!(problem.centre("sqrt(2)*sqrt(8)", &Budget::default())?, "4".parse()?);
    /// # Ok::<(), elimination::Error>(())
    /// ```
    pub fn centre(&self, text: &str, budget: &Budget) -> Result<Centre> {
        let refusal = match text.parse() {
            Ok(centre) => return Ok(centre),
            Err(refusal) => refusal,
        };
        let is_plain = |own: &ProblemSyntax| {
            own.unknowns.is_empty() && own.skipped.is_none() && !own.has_words
        };
        let syntax = match self.options.syntax(text, Some(CONSTANT)) {
            Ok(syntax) if is_plain(&syntax) && !ParseError::is_limit(&refusal) => syntax,
            _ => return Err(Error::Parse(refusal)),
        };
        let number = located(solve::solve(&syntax, true, &Centre::default(), budget), text)?;
        let polynomial: Poly =
            number.curve.rows().iter().map(|row| row.eval(&Gaussian::default())).collect();
        let mut roots = Algebraic::roots_of(&polynomial, budget)?;
        if let Some(Sheets { values, .. }) = &number.meant {
            let bits = values.iter().map(Ball::bits).max().unwrap_or(0);
            for root in std::mem::take(&mut roots) {
                let ball = root.approximate(bits, budget)?;
                roots.extend(values.iter().any(|value| value.overlaps(&ball)).then_some(root));
            }
        }
        let Ok([only]) = <[Algebraic; 1]>::try_from(roots) else {
            let advice = "write the number with radicals";
            return Err(ParseError::new("this has more than one value", advice).into());
        };
        Ok(only.to_gaussian(budget)?.map_or(Centre::Root(only), Centre::Point))
    }
}

fn located<T>(result: Result<T>, text: &str) -> Result<T> {
    result.map_err(|error| match error {
        Error::Parse(error) => error.locate(text).into(),
        other => other,
    })
}
