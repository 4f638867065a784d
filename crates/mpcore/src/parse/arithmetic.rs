//! Exact arithmetic that estimates the cost of each operation first, and refuses one that would
//! exceed a limit.

use super::limits::{MAX_DEGREE, MAX_EXPANSION_BYTES, MAX_EXPANSION_WORK, MAX_NUMBER_DIGITS};
use super::terms::{Powers, Result, Terms};
use crate::{Gaussian, GaussianInteger, try_power};
use notation::ParseError;
use notation::limits::too_many_digits;
use rug::{Complete, Integer, Rational};
use std::collections::btree_map::Entry;

const MAX_NUMBER_BITS: u32 = (MAX_NUMBER_DIGITS as f64 * std::f64::consts::LOG2_10) as u32 + 1;

/// The memory of a term apart from its digits.
const TERM_BYTES: usize = 240;

/// The cost of allocating and freeing a small number.
const NUMBER_WORK: u64 = 250;

#[derive(Default)]
pub(super) struct Meter {
    work: u64,
    /// The bytes occupied by intermediate values while another value is being computed.
    pub held: usize,
}

/// A polynomial with Gaussian integer coefficients over a common denominator, so that multiplying
/// needs no gcd.
struct Cleared {
    terms: Vec<(Powers, GaussianInteger)>,
    denominator: Integer,
}

fn words(bits: u32) -> u64 {
    u64::from(bits.div_ceil(64))
}

fn product_work(a: u64, b: u64) -> u64 {
    let short = a.min(b);
    a.max(b) * short.min((32 * short).isqrt())
}

fn gcd_work(a: u64, b: u64) -> u64 {
    let short = a.min(b);
    product_work(a, b) + 8 * product_work(short, short) + 200 * short
}

/// The number of machine words in the longer denominator, which is zero for a Gaussian integer.
fn denominator_words(x: &Gaussian) -> u64 {
    words(x.re.denom().significant_bits().max(x.im.denom().significant_bits()) - 1)
}

fn part_bits(x: &GaussianInteger) -> [u32; 2] {
    [x.re.significant_bits(), x.im.significant_bits()]
}

fn term_bytes(x: &Gaussian) -> usize {
    let parts = [x.re.numer(), x.re.denom(), x.im.numer(), x.im.denom()];
    TERM_BYTES + parts.iter().map(|part| part.significant_bits() as usize / 8).sum::<usize>()
}

pub(super) fn bytes(terms: &Terms) -> usize {
    terms.values().map(term_bytes).sum()
}

pub(super) fn monomial(powers: Powers, coefficient: Gaussian) -> Terms {
    let mut terms = Terms::new();
    terms.extend((!coefficient.is_zero()).then_some((powers, coefficient)));
    terms
}

fn is_one(x: &Gaussian) -> bool {
    x.re == 1 && x.is_real()
}

fn degrees(powers: impl Iterator<Item = Powers>) -> Powers {
    powers.fold((0, 0), |most, term| (most.0.max(term.0), most.1.max(term.1)))
}

pub(super) fn check_degrees(independent: u64, dependent: u64) -> Result<Powers> {
    if independent.max(dependent) > u64::from(MAX_DEGREE) {
        return Err(too_large("the degree", format!("{MAX_DEGREE} in each variable")));
    }
    Ok((independent as u32, dependent as u32))
}

fn too_large(what: &str, bound: String) -> ParseError {
    ParseError::limit(what, bound, "lower the exponents")
}

fn check_bits(bits: u32) -> Result<()> {
    if bits > MAX_NUMBER_BITS { Err(too_many_digits()) } else { Ok(()) }
}

pub(super) fn division_by_zero() -> ParseError {
    ParseError::new("division by zero", "change the divisor, or the parameter that makes it vanish")
}

impl Meter {
    pub fn spend(&mut self, work: u64) -> Result<()> {
        self.work = self.work.saturating_add(work);
        if self.work > MAX_EXPANSION_WORK {
            return Err(too_large("the work of expanding", format!("{MAX_EXPANSION_WORK} steps")));
        }
        Ok(())
    }

    /// Checks that `more` bytes can be allocated in addition to those already held.
    pub fn check_memory(&self, more: usize) -> Result<()> {
        if self.held.saturating_add(more) > MAX_EXPANSION_BYTES {
            let bound = format!("{} MiB", MAX_EXPANSION_BYTES >> 20);
            return Err(too_large("the size of the expansion", bound));
        }
        Ok(())
    }

    /// Reads a literal such as `12`, `.5` or `2.5e-1`, exactly.
    pub fn literal(&mut self, text: &str) -> Result<Gaussian> {
        if let Ok(small) = text.parse::<u64>() {
            return Ok(Gaussian::real(small));
        }
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = exponent.parse::<i32>().map_err(|_| too_many_digits())?;
        let length = mantissa.len() as u64 / 19 + 1;
        self.spend(4 * product_work(length, length))?;
        let digits = Integer::parse(format!("0{whole}{fraction}"))
            .map_err(|_| too_many_digits())?
            .complete();
        let shift = i64::from(exponent) - fraction.len() as i64;
        let places = u32::try_from(shift.unsigned_abs())
            .ok()
            .filter(|&places| places as usize <= MAX_NUMBER_DIGITS);
        let power = Integer::u_pow_u(10, places.ok_or_else(too_many_digits)?).complete();
        let size = words(power.significant_bits());
        self.spend(product_work(size, size) + gcd_work(size, length))?;
        let value = Gaussian::real(if shift < 0 {
            Rational::from((digits, power))
        } else {
            (digits * power).into()
        });
        check_bits(value.bits()).map(|()| value)
    }

    pub fn times(&mut self, a: &Gaussian, b: &Gaussian) -> Result<Gaussian> {
        let (la, lb, da, db) =
            (words(a.bits()), words(b.bits()), denominator_words(a), denominator_words(b));
        let real = NUMBER_WORK + product_work(la, lb) + gcd_work(la, db) + gcd_work(lb, da);
        let complex = 4 * real + 2 * gcd_work(da + db, da + db);
        self.spend(if a.is_real() && b.is_real() { real } else { complex })?;
        let product = a * b;
        check_bits(product.bits()).map(|()| product)
    }

    pub fn add_to(&mut self, sum: &mut Gaussian, term: &Gaussian) -> Result<()> {
        let (size, a, b) =
            (words(sum.bits().max(term.bits())), denominator_words(sum), denominator_words(term));
        let real = size
            + 3 * product_work(size, a.min(b) + 1)
            + 2 * gcd_work(a, b)
            + product_work(size, a.max(b));
        self.spend(NUMBER_WORK / 2 + if term.is_real() { real } else { 2 * real })?;
        sum.re += &term.re;
        sum.im += &term.im;
        check_bits(sum.bits())
    }

    pub fn inverse(&mut self, x: &Gaussian) -> Result<Gaussian> {
        let size = words(x.bits());
        self.spend(
            NUMBER_WORK + if x.is_real() { size } else { 3 * gcd_work(3 * size, 3 * size) },
        )?;
        let inverse = match x.is_real() && !x.is_zero() {
            true => Gaussian::real(x.re.clone().recip()),
            false => x.inv().ok_or_else(division_by_zero)?,
        };
        check_bits(inverse.bits()).map(|()| inverse)
    }

    /// A rational power of a number. It is refused unless the result is a Gaussian rational under
    /// every convention for roots.
    pub fn number_power(&mut self, base: &Gaussian, exponent: &Rational) -> Result<Gaussian> {
        let mut base =
            if exponent.is_integer() { base.clone() } else { self.root(base, exponent.denom())? };
        if exponent.is_negative() {
            base = self.inverse(&base)?;
        }
        let count = exponent.numer().as_abs().to_u64().ok_or_else(too_many_digits)?;
        try_power(Gaussian::real(1), &base, count, |a, b| self.times(a, b))
    }

    fn root(&mut self, x: &Gaussian, degree: &Integer) -> Result<Gaussian> {
        self.spend(2 * gcd_work(words(x.bits()), words(x.bits())))?;
        let exact = |n: &Integer| {
            let degree = degree.to_u32().filter(|&degree| degree <= MAX_NUMBER_BITS)?;
            let (root, rest) = n.clone().abs().root_rem(Integer::new(), degree);
            rest.is_zero().then_some(root)
        };
        match exact(x.re.numer()).zip(exact(x.re.denom())).filter(|_| x.is_real()) {
            Some(root) if !x.re.is_negative() => Ok(Gaussian::real(root)),
            Some(root) if *degree == 2 => Ok(Gaussian::new(0, root)),
            _ => Err(ParseError::new(
                "this root (sqrt or a fractional power) is not an unambiguous Gaussian rational",
                "use a fraction or a decimal, or rescale a variable to remove the root",
            )),
        }
    }

    /// Adds `terms` to `sum`, and returns an upper bound on the number of bytes by which `sum`
    /// grows.
    pub fn accumulate(&mut self, sum: &mut Terms, terms: Terms) -> Result<usize> {
        let mut growth = 0;
        for (powers, coefficient) in terms {
            self.spend(NUMBER_WORK)?;
            match sum.entry(powers) {
                Entry::Vacant(place) => growth += term_bytes(place.insert(coefficient)),
                Entry::Occupied(mut place) => {
                    let before = term_bytes(place.get());
                    self.add_to(place.get_mut(), &coefficient)?;
                    growth += term_bytes(place.get()).saturating_sub(before);
                    if place.get().is_zero() {
                        place.remove();
                    }
                }
            }
        }
        Ok(growth)
    }

    /// Multiplies by a power of each variable.
    fn shift(&mut self, terms: Terms, by: Powers) -> Result<Terms> {
        if by == (0, 0) {
            return Ok(terms);
        }
        self.spend(NUMBER_WORK * terms.len() as u64)?;
        let mut shifted = Terms::new();
        for ((i, j), coefficient) in terms {
            shifted.insert(check_degrees(u64::from(i + by.0), u64::from(j + by.1))?, coefficient);
        }
        Ok(shifted)
    }

    pub fn multiply(&mut self, a: Terms, b: Terms) -> Result<Terms> {
        let (mut long, mut short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if short.len() > 1 {
            let (a, b) = (self.clear(long)?, self.clear(short)?);
            let product = self.multiply_cleared(&a, &b)?;
            return self.restore(product);
        }
        let Some((powers, factor)) = short.pop_first() else { return Ok(short) };
        if !is_one(&factor) {
            let mut size = 0;
            for coefficient in long.values_mut() {
                *coefficient = self.times(coefficient, &factor)?;
                size += term_bytes(coefficient);
                self.check_memory(size)?;
            }
        }
        self.shift(long, powers)
    }

    pub fn power(&mut self, mut base: Terms, exponent: u64) -> Result<Terms> {
        let (i, j) = degrees(base.keys().copied());
        let powers =
            check_degrees(exponent.saturating_mul(i.into()), exponent.saturating_mul(j.into()))?;
        if exponent == 1 {
            return Ok(base);
        }
        if base.len() <= 1 || exponent == 0 {
            let coefficient = base.pop_first().map(|term| term.1).unwrap_or_default();
            if is_one(&coefficient) {
                return Ok(monomial(powers, coefficient));
            }
            return Ok(monomial(powers, self.number_power(&coefficient, &exponent.into())?));
        }
        // A base has few terms, so repeated multiplication by it is faster than squaring.
        let base = self.clear(base)?;
        let mut power = self.multiply_cleared(&base, &base)?;
        for _ in 2..exponent {
            power = self.multiply_cleared(&power, &base)?;
        }
        self.restore(power)
    }

    fn clear(&mut self, terms: Terms) -> Result<Cleared> {
        let mut denominator = Integer::from(1);
        for part in
            terms.values().flat_map(|x| [x.re.denom(), x.im.denom()]).filter(|&part| *part != 1)
        {
            self.spend(
                2 * gcd_work(words(denominator.significant_bits()), words(part.significant_bits())),
            )?;
            denominator.lcm_mut(part);
            check_bits(denominator.significant_bits())?;
        }
        let size = words(denominator.significant_bits());
        self.check_memory(
            bytes(&terms).saturating_add(terms.len().saturating_mul(16 * (size as usize - 1))),
        )?;
        let mut cleared = Vec::with_capacity(terms.len());
        for (powers, x) in terms {
            self.spend(NUMBER_WORK + 4 * product_work(size, words(x.bits())))?;
            cleared.push((powers, GaussianInteger::scaled(&x, &denominator)));
        }
        Ok(Cleared { terms: cleared, denominator })
    }

    fn multiply_cleared(&mut self, a: &Cleared, b: &Cleared) -> Result<Cleared> {
        let [(ai, aj), (bi, bj)] =
            [a, b].map(|factor| degrees(factor.terms.iter().map(|term| term.0)));
        let (rows, columns) = check_degrees(u64::from(ai + bi), u64::from(aj + bj))?;
        let parts = |factor: &Cleared| {
            let bits = factor.terms.iter().flat_map(|term| part_bits(&term.1)).filter(|&n| n > 0);
            bits.fold((0, 0), |(count, most), bits| (count + 1, bits.max(most)))
        };
        let ((a_count, a_bits), (b_count, b_bits)): ((u64, u32), (u64, u32)) = (parts(a), parts(b));
        let denominator = (&a.denominator * &b.denominator).complete();
        check_bits((a_bits + b_bits).saturating_sub(1).max(denominator.significant_bits()))?;
        let cells = (rows + 1) * (columns + 1);
        let each = 30 + 2 * product_work(words(a_bits), words(b_bits));
        self.spend((a_count * b_count).saturating_mul(each).saturating_add(u64::from(cells / 4)))?;

        // Twice the size of a term, since the factors are still in memory.
        let size = TERM_BYTES + (a_bits + b_bits) as usize / 2;
        let mut places = vec![0u32; cells as usize];
        let mut terms: Vec<(Powers, GaussianInteger)> = Vec::new();
        for ((ai, aj), x) in &a.terms {
            for ((bi, bj), y) in &b.terms {
                let place = &mut places[((ai + bi) * (columns + 1) + aj + bj) as usize];
                if *place == 0 {
                    self.spend(NUMBER_WORK / 2)?;
                    self.check_memory(terms.len() * size)?;
                    terms.push(((ai + bi, aj + bj), Default::default()));
                    *place = terms.len() as u32;
                }
                terms[*place as usize - 1].1.add_product(x, y);
            }
        }
        terms.retain(|term| !term.1.is_zero());
        Ok(Cleared { terms, denominator })
    }

    fn restore(&mut self, Cleared { terms, denominator }: Cleared) -> Result<Terms> {
        let size = words(denominator.significant_bits() - 1);
        self.check_memory(terms.len().saturating_mul(TERM_BYTES + 16 * size as usize))?;
        let mut restored = Terms::new();
        for (powers, x) in terms {
            let reducing: u64 = part_bits(&x).map(|bits| gcd_work(words(bits), size)).iter().sum();
            self.spend(2 * NUMBER_WORK + reducing)?;
            let coefficient = x.over(&denominator);
            check_bits(coefficient.bits())?;
            restored.insert(powers, coefficient);
        }
        Ok(restored)
    }
}
