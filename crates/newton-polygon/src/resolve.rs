//! The recursion on Newton polygons, down to a regular form for each branch.
//!
//! A step along a side of exponent `p/q` substitutes `t -> t^q` and `u -> t^p (c + u)`, and divides
//! by the power of `t` that all the terms then share. Poles need no separate step. They are the
//! sides of positive slope in the first polygon, which the paper's normalisation makes horizontal
//! or negative.
//!
//! This is the Newton-Puiseux algorithm, stopped as soon as [`crate::lift`] can take over. A
//! multiple root costs one Taylor shift of each row.

use crate::field::{Field, InTower};
use crate::polygon::{Edge, Node, Outcome, Root, Segment, lower_hull};
use crate::regular::{Regular, Rows};
use crate::tuning;
use mpcore::{Ball, Cause, Cloud, Curve, Error, Gaussian, Mag, Result, isolate_roots};
use std::collections::VecDeque;
use std::sync::Arc;

/// The correct bits of a radicand. The proof needs enough to keep the discs of its roots disjoint.
const RADICAND_ACCURACY: i64 = 40;

/// The disc of such a root is widened by `2^-DISC_BITS` times its modulus, to leave a margin for
/// Newton's method. The proof needs it to still contain only one root.
const DISC_BITS: i64 = 30;

/// The branches for which leaves are needed.
#[derive(Clone, Copy)]
pub(crate) enum Wanted<'a> {
    All,
    /// The branches whose heads end in one of these terms. A term is given by the ramification
    /// index and by its coefficient raised to that power, which is the same for all the sheets of a
    /// branch. Other branches may be omitted, also from the tree.
    Ending(&'a [(u32, Ball)]),
    /// Like `Ending`, and each leaf also gets its [`Leaf::in_tower`].
    Exactly(&'a [(u32, Ball)]),
}

impl Wanted<'_> {
    /// Whether a branch with this ramification index may be wanted, given that the `q`-th power of
    /// its last coefficient lies in `disc`.
    fn may_include(self, cycle: u32, q: u32, disc: &Ball) -> bool {
        let (Self::Ending(endings) | Self::Exactly(endings)) = self else { return true };
        let power = disc.pow((cycle / q).into());
        endings.iter().any(|ending| ending.0 == cycle && ending.1.overlaps(&power))
    }
}

/// A branch at which the recursion has stopped.
pub(crate) struct Leaf {
    pub cycle: u32,
    pub balls: Regular<Ball>,
    pub exact: Option<Regular<Gaussian>>,
    /// All but the last term of the head, if they are Gaussian rationals.
    pub prefix: Option<Vec<(i64, Gaussian)>>,
    /// The exact numbers of the branch, if they were requested.
    pub in_tower: Option<InTower>,
}

#[derive(Default)]
pub(crate) struct Resolution {
    pub tree: Vec<Node>,
    pub leaves: Vec<Leaf>,
    /// The order of the resultant, as the orders of contact between the sheets determine it.
    pub resultant_order: i64,
    /// Upper bounds on the numbers that were treated as zero without proof.
    pub dropped: Vec<Mag>,
}

/// A state of the recursion, in which `f(t^cycle, head + t^exponent * u) = t^order * rows(t, u)`,
/// and `multiplicity` of the roots `u` vanish at `t = 0`.
#[derive(Clone)]
struct State<'a, F: Field> {
    field: F,
    wanted: Wanted<'a>,
    /// The precision of the balls in the result.
    bits: u32,
    rows: Rows<F::Number>,
    head: Vec<(i64, F::Number)>,
    cycle: u32,
    exponent: i64,
    order: i64,
    multiplicity: usize,
    depth: usize,
}

/// A support point: a power of `u`, and the lowest power of `t` that multiplies it.
type Vertex = (u32, u32);

/// The states whose polygons are still to be computed.
type Queue<'a, F> = VecDeque<State<'a, F>>;

fn imprecise() -> Error {
    Error::Undecided("the shape of the Newton polygon".into(), Cause::Precision)
}

/// The branches of `curve` at `centre`, with balls of about `bits` bits. If `orders[i]` is given,
/// row `i` is known to vanish there to that order.
pub(crate) fn resolve<F: Field>(
    field: F,
    curve: &Curve,
    centre: &F::Number,
    orders: &[usize],
    wanted: Wanted,
    bits: u32,
) -> Result<Resolution> {
    let degree = curve.degree();
    let rows = centred_rows(&field, curve, centre, orders)?;
    let mut queue = VecDeque::from([State {
        field,
        wanted,
        bits,
        rows,
        head: vec![],
        cycle: 1,
        exponent: 0,
        order: 0,
        multiplicity: degree,
        depth: 0,
    }]);
    let mut out = Resolution::default();
    while let Some(state) = queue.pop_front() {
        let node = state.expand(degree, &mut queue, &mut out)?;
        out.tree.push(node);
    }
    Ok(out)
}

/// The curve in `t = z - centre`, without the terms that are known from `orders` to vanish.
fn centred_rows<F: Field>(
    field: &F,
    curve: &Curve,
    centre: &F::Number,
    orders: &[usize],
) -> Result<Rows<F::Number>> {
    let n = curve.degree();
    let mut rows = Rows::new();
    for (i, row) in curve.rows().iter().enumerate() {
        let mut row: Vec<_> = row.coefficients().iter().map(|c| field.constant(c)).collect();
        field.translate(&mut row, centre)?;
        if orders.get(i).and_then(|&order| row.get(order)).is_some_and(|c| field.is_doubtful(c)) {
            return Err(imprecise());
        }
        let terms = (0..).zip(row).skip(orders.get(i).copied().unwrap_or(0));
        for (j, c) in terms.filter(|(_, c)| !F::is_syntactic_zero(c)) {
            rows.entry(j).or_insert_with(|| vec![field.integer(0); n + 1])[i] = c;
        }
    }
    Ok(rows)
}

/// A regular form in balls, and also exactly if all its numbers are Gaussian rationals.
struct Forms {
    balls: Arc<Rows<Ball>>,
    exact: Option<Arc<Rows<Gaussian>>>,
}

impl<'a, F: Field> State<'a, F> {
    /// Computes this state's polygon, for a curve of degree `n`. Simple roots become branches, and
    /// multiple roots are added to the queue.
    fn expand(mut self, n: usize, queue: &mut Queue<'a, F>, out: &mut Resolution) -> Result<Node> {
        self.field.budget().check("the Newton polygon")?;
        let support = self.support()?;
        let (Some(&(first, _)), Some(&(last, last_order))) = (support.first(), support.last())
        else {
            return Err(imprecise());
        };
        // A squarefree curve has u = 0 as a root at most once, and the last point is a vertex.
        if first > 1 || last as usize != self.multiplicity || (self.depth > 0 && last_order > 0) {
            return Err(imprecise());
        }
        out.resultant_order += (n as i64 - 1) * i64::from(last_order);
        let hull = lower_hull(&support);
        let terminated =
            (first == 1).then(|| self.terminate(&hull, support[0], out)).transpose()?;
        let follow = |segment| self.follow(segment, queue, out);
        let edges = hull.into_iter().map(follow).collect::<Result<_>>()?;
        Ok(Node { depth: self.depth, ramification: self.cycle, support, edges, terminated })
    }

    /// Records the branch `u = 0`, whose series terminates here, and returns its index.
    fn terminate(&self, hull: &[Segment], start: Vertex, out: &mut Resolution) -> Result<usize> {
        // Any exponent that is steeper than the hull separates the root u = 0 from the others.
        let steepest = hull.first().and_then(|side| side.exponent().floor().numer().to_i64());
        let next = self.substitute(steepest.unwrap_or(0).max(0) + 1, 1, start)?;
        Ok(next.record(&next.forms(), &self.field, self.field.integer(0), out))
    }

    /// The lowest power of `t` that multiplies each `u^i`, up to the multiplicity.
    ///
    /// Coefficients that are found to be zero are replaced by an explicit zero. A number that the
    /// field could only treat as zero without proof is left unchanged if it lies above the lower
    /// hull, since it cannot then affect the sides.
    fn support(&mut self) -> Result<Vec<Vertex>> {
        let mut support = Vec::new();
        let mut doubtful = Vec::new();
        for i in 0..=self.multiplicity {
            for (&j, row) in &mut self.rows {
                if self.field.is_doubtful(&row[i]) {
                    doubtful.push((i as u32, j));
                } else if self.field.is_zero(&row[i])? {
                    row[i] = self.field.integer(0);
                } else {
                    support.push((i as u32, j));
                    break;
                }
            }
        }
        let hull = lower_hull(&support);
        for (i, j) in doubtful {
            let is_beneath = |side: &Segment| {
                (side.points[0].0..=side.points[side.points.len() - 1].0).contains(&i)
                    && side.exponent() * i + j > side.intercept()
            };
            if !hull.iter().any(is_beneath)
                && let Some(row) = self.rows.get_mut(&j)
                && self.field.is_zero(&row[i as usize])?
            {
                row[i as usize] = self.field.integer(0);
            }
        }
        Ok(support)
    }

    /// Substitutes `t -> t^q`, `u -> t^p u` for the line of exponent `p/q` through `vertex`.
    fn substitute(&self, p: i64, q: u32, vertex: Vertex) -> Result<Self> {
        let weight = |i: usize, j: u32| p * i as i64 + i64::from(q) * i64::from(j);
        let too_deep =
            |_| Error::Limit("the Newton polygon is past the limit on exponents, 2^32".into());
        let lowest = weight(vertex.0 as usize, vertex.1);
        let mut rows = Rows::new();
        for (&j, row) in &self.rows {
            for (i, c) in row.iter().enumerate().filter(|(_, c)| !F::is_syntactic_zero(c)) {
                let power = u32::try_from(weight(i, j) - lowest).map_err(too_deep)?;
                let zeros = || vec![self.field.integer(0); row.len()];
                rows.entry(power).or_insert_with(zeros)[i] = c.clone();
            }
        }
        let scale = i64::from(q);
        Ok(Self {
            field: self.field.clone(),
            rows,
            head: self.head.iter().map(|(exponent, c)| (exponent * scale, c.clone())).collect(),
            cycle: self.cycle * q,
            exponent: self.exponent * scale + p,
            order: self.order * scale + lowest,
            multiplicity: 0,
            depth: self.depth + 1,
            ..*self
        })
    }

    fn forms(&self) -> Forms {
        let balls = self.rows.iter().map(|(&j, row)| (j, self.field.balls(row, self.bits)));
        let exact_row = |(&j, row): (&u32, &Vec<F::Number>)| {
            Some((j, row.iter().map(|c| F::gaussian(c).cloned()).collect::<Option<_>>()?))
        };
        let exact = self.rows.iter().map(exact_row).collect::<Option<_>>();
        Forms { balls: Arc::new(balls.collect()), exact: exact.map(Arc::new) }
    }

    /// The contribution of a simple root to the order of the resultant. On each sheet of its cycle,
    /// `f_w` has the order `(order - exponent) / cycle`.
    fn contact(&self) -> i64 {
        self.order - self.exponent
    }

    /// Adds the leaf of a simple root, which lies in `field`, to the result, and returns its index.
    fn record(&self, forms: &Forms, field: &F, root: F::Number, out: &mut Resolution) -> usize {
        let ball = |(exponent, c): &(i64, _)| (*exponent, self.field.ball(c, self.bits));
        let last = (self.exponent, field.ball(&root, self.bits));
        let head = self.head.iter().map(ball).chain([last]).collect();
        let exact_term = |(exponent, c): &(i64, _)| Some((*exponent, F::gaussian(c)?.clone()));
        let prefix: Option<Vec<_>> = self.head.iter().map(exact_term).collect();
        let with_last = |(prefix, c)| [prefix, vec![(self.exponent, c)]].concat();
        let exact_head = prefix.clone().zip(F::gaussian(&root).cloned()).map(with_last);
        let exact = exact_head.zip(forms.exact.clone()).map(|(head, form)| Regular { head, form });
        let whole = || Regular {
            head: [self.head.clone(), vec![(self.exponent, root)]].concat(),
            form: Arc::new(self.rows.clone()),
        };
        let is_wanted = matches!(self.wanted, Wanted::Exactly(_));
        let in_tower = is_wanted.then(|| field.export(whole())).flatten();
        let balls = Regular { head, form: forms.balls.clone() };
        out.leaves.push(Leaf { cycle: self.cycle, balls, exact, prefix, in_tower });
        out.resultant_order += self.contact();
        out.leaves.len() - 1
    }

    /// Solves the characteristic equation of one side, which is a polynomial in `c^q`.
    fn follow(
        &self,
        side: Segment,
        queue: &mut Queue<'a, F>,
        out: &mut Resolution,
    ) -> Result<Edge> {
        let (field, bits) = (&self.field, self.bits);
        let exponent = side.exponent();
        let start = side.points[0];
        let p = exponent.numer().to_i64_wrapping();
        let q = exponent.denom().to_u32_wrapping();
        let next = self.substitute(p, q, start)?;
        let on_side = &next.rows[&0];
        let end = side.points[side.points.len() - 1].0;
        let reduced: Vec<_> =
            on_side[start.0 as usize..=end as usize].iter().step_by(q as usize).cloned().collect();
        let mut roots = Vec::new();
        let mut found = 0;
        let mut forms = None;
        for (part, multiplicity) in field.squarefree_parts(&reduced)? {
            let mut discs = isolate_roots(&|bits| Ok(field.balls(&part, bits)), &field.budget())?;
            let count = discs.len();
            discs.retain(|disc| multiplicity > 1 || self.wanted.may_include(next.cycle, q, disc));
            found += multiplicity * count;
            out.resultant_order += next.contact() * (count - discs.len()) as i64;
            for disc in field.refined(&part, discs, bits) {
                let (field, power) = field.adjoin(&part, &disc)?;
                let (field, c) =
                    if q == 1 { (field, power) } else { adjoin_root(&field, &power, q)? };
                let value = field.ball(&c, bits);
                let outcome = if multiplicity == 1 {
                    let forms = forms.get_or_insert_with(|| next.forms());
                    Outcome::Branch(next.record(forms, &field, c, out))
                } else {
                    queue.push_back(next.descend(field, c, multiplicity)?);
                    Outcome::Node(out.tree.len() + queue.len())
                };
                roots.push(Root { value, multiplicity, outcome });
            }
        }
        if found + 1 != reduced.len() {
            return Err(imprecise());
        }
        let coefficient =
            |&(i, _): &Vertex| field.ball(&on_side[i as usize], tuning::RECORDED_BITS);
        let characteristic = side.points.iter().map(coefficient).collect();
        Ok(Edge { segment: side, characteristic, separation: separation(&roots, q), roots })
    }

    /// The child state for the root `c` of this multiplicity.
    fn descend(&self, field: F, c: F::Number, multiplicity: usize) -> Result<Self> {
        let mut state = Self { field, multiplicity, ..self.clone() };
        for (&j, row) in &mut state.rows {
            state.field.translate(row, &c)?;
            if j == 0 {
                row[..multiplicity].fill(state.field.integer(0));
            }
        }
        state.head.push((state.exponent, c));
        Ok(state)
    }
}

/// Adjoins a `q`-th root of `x`. It chooses a Gaussian rational if there is one, otherwise a real
/// root if there is one, and otherwise the principal root.
fn adjoin_root<F: Field>(field: &F, x: &F::Number, q: u32) -> Result<(F, F::Number)> {
    let principal_root = |bits| {
        let x = field.ball(x, bits);
        // On the negative real axis, take the root from above, whichever side rounding chose.
        let is_real = x.imaginary_part().may_be_zero();
        let x = if is_real { x.real_part().widen(x.rad().shift(1)) } else { x };
        Ok((x.accuracy() > RADICAND_ACCURACY).then(|| x.root(q)))
    };
    let what = "a root of a characteristic equation";
    let principal = field.budget().climb(tuning::FIRST_BITS, what, principal_root)?;
    let mut discs = Vec::from_iter(conjugates(&principal, q));
    discs.sort_by_key(|disc| !disc.imaginary_part().may_be_zero());
    let mut binomial = vec![field.integer(0); q as usize + 1];
    (binomial[0], binomial[q as usize]) = (field.neg(x), field.integer(1));
    let adjoin =
        |disc: &Ball| field.adjoin(&binomial, &disc.clone().widen(disc.upper().shift(-DISC_BITS)));
    if F::gaussian(x).is_some_and(|x| norm_is_power(x, q)) {
        for disc in &discs {
            let (field, root) = adjoin(disc)?;
            if F::gaussian(&root).is_some() {
                return Ok((field, root));
            }
        }
    }
    adjoin(&discs[0])
}

/// Whether the norm of `x` is a `q`-th power, which is necessary for `x` to be one.
fn norm_is_power(x: &Gaussian, q: u32) -> bool {
    let is_power = |n: &mpcore::rug::Integer| n.clone().root_rem(Default::default(), q).1 == 0;
    let norm = x.norm();
    is_power(norm.numer()) && is_power(norm.denom())
}

/// The products of `x` with all the `q`-th roots of unity.
fn conjugates(x: &Ball, q: u32) -> impl Iterator<Item = Ball> {
    (0..q).map(move |k| x * &Ball::root_of_unity(k.into(), q, x.bits()))
}

/// An estimate of the least distance between the roots, including their conjugates.
fn separation(roots: &[Root], q: u32) -> Option<Mag> {
    let cloud = Cloud::new(roots.iter().flat_map(|root| conjugates(&root.value, q)).collect());
    cloud.nearest().into_iter().flatten().map(|(_, gap)| gap).min()
}
