//! The tree of a formula that is to be printed.

/// A formula that is to be printed.
///
/// Numbers are unsigned and are stored as digits. Sums and products are flat lists, so a long polynomial is
/// no deeper than a short one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// The digits of a non-negative integer.
    Integer(String),
    /// The digits of a decimal, with its point, and the power of ten by which it is multiplied.
    Decimal(String, Option<i64>),
    /// A name, which each notation spells in its own way.
    Name(String),
    /// Text that every notation copies unchanged, and that never needs parentheses.
    Verbatim(String),
    /// The imaginary unit.
    Unit,
    /// A sum, such as `a + b - c`.
    Sum(Vec<Expr>),
    /// A sum without spaces, such as the Gaussian rational `1+2*I`.
    CompactSum(Vec<Expr>),
    /// A product, such as `a*b/c`.
    Product(Vec<Expr>),
    /// A product whose factors are set apart, such as `a/b * c^n`.
    SpacedProduct(Vec<Expr>),
    /// The negative of an expression. In a sum, it is subtracted.
    Negative(Box<Expr>),
    /// The reciprocal of an expression. In a product, it is a divisor.
    Reciprocal(Box<Expr>),
    /// A numerator and a denominator, which LaTeX sets one above the other.
    Fraction(Box<[Expr; 2]>),
    /// A base and an exponent.
    Power(Box<[Expr; 2]>),
    /// A function and its arguments.
    Call(&'static str, Vec<Expr>),
    /// An expression in parentheses, whether or not precedence requires them.
    Group(Box<Expr>),
}

impl Expr {
    /// A variable or a named constant.
    pub fn name(name: &str) -> Self {
        Self::Name(name.into())
    }

    /// The sum of any number of terms.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        match <[Self; 1]>::try_from(Vec::from_iter(terms)) {
            Ok([only]) => only,
            Err(terms) if terms.is_empty() => 0.into(),
            Err(terms) => Self::Sum(terms),
        }
    }

    /// The product with `other`. Factors equal to 1 are dropped, and the sign of `self` is moved to the front.
    pub fn times(self, other: Self) -> Self {
        let factors = |expr| if let Self::Product(factors) = expr { factors } else { vec![expr] };
        match self {
            _ if other.is_integer("1") => self,
            _ if self.is_integer("1") => other,
            Self::Negative(size) => -size.times(other),
            _ => Self::Product(factors(self).into_iter().chain(factors(other)).collect()),
        }
    }

    /// The quotient by `divisor`, written on one line in every notation.
    pub fn over(self, divisor: Self) -> Self {
        match self {
            _ if divisor.is_integer("1") => self,
            _ => self.times(Self::Reciprocal(divisor.into())),
        }
    }

    /// The power with this exponent. The exponents 0 and 1 give 1 and the base.
    pub fn pow(self, exponent: Self) -> Self {
        match exponent {
            _ if exponent.is_integer("0") => 1.into(),
            _ if exponent.is_integer("1") => self,
            _ => Self::Power([self, exponent].into()),
        }
    }

    /// The expression in parentheses.
    pub fn grouped(self) -> Self {
        Self::Group(self.into())
    }

    /// The negative of the expression if `is_negative`, and otherwise the expression itself.
    pub fn with_sign(self, is_negative: bool) -> Self {
        if is_negative { -self } else { self }
    }

    /// Whether the expression is a negation, and the expression without that sign.
    pub fn split_sign(self) -> (bool, Self) {
        if let Self::Negative(size) = self { (true, *size) } else { (false, self) }
    }

    /// The expression as the coefficient of a term. It is put in parentheses if it has a sign other than a
    /// leading one, so that it cannot be mistaken for several terms.
    pub fn into_coefficient(self) -> Self {
        let size = if let Self::Negative(size) = &self { size } else { &self };
        if size.has_sign() { self.grouped() } else { self }
    }

    /// Whether the expression contains a sum or a negation.
    pub fn has_sign(&self) -> bool {
        self.any(|part| matches!(part, Self::Sum(_) | Self::CompactSum(_) | Self::Negative(_)))
    }

    /// Whether the expression is the integer with these digits.
    pub fn is_integer(&self, digits: &str) -> bool {
        matches!(self, Self::Integer(own) if own == digits)
    }

    /// Whether `test` holds for the expression or for any of its subexpressions.
    pub fn any(&self, test: fn(&Self) -> bool) -> bool {
        let parts = match self {
            Self::Sum(list) | Self::CompactSum(list) | Self::Call(_, list) => &list[..],
            Self::Product(list) | Self::SpacedProduct(list) => list,
            Self::Negative(one) | Self::Reciprocal(one) | Self::Group(one) => {
                std::slice::from_ref(&**one)
            }
            Self::Fraction(pair) | Self::Power(pair) => &pair[..],
            _ => &[],
        };
        test(self) || parts.iter().any(|part| part.any(test))
    }
}

impl From<i64> for Expr {
    fn from(n: i64) -> Self {
        Self::Integer(n.unsigned_abs().to_string()).with_sign(n < 0)
    }
}

impl std::ops::Neg for Expr {
    type Output = Self;
    fn neg(self) -> Self {
        Self::Negative(self.into())
    }
}
