use super::{Expr, PLAIN, Plain, SIGNS, Writer};
use crate::{Form, Node, Table};

/// Expressions are evaluated modulo this prime, in which -1 has the square root [`UNIT`].
const PRIME: u64 = 998_244_353;
const UNIT: u64 = 911_660_635;
/// The value that is given to the variable.
const Z: u64 = 123_456_789;

fn power(base: u64, exponent: u64) -> u64 {
    (0..u64::BITS).rev().fold(1, |value, bit| {
        value * value % PRIME * if exponent >> bit & 1 == 1 { base } else { 1 } % PRIME
    })
}

fn inverse(x: u64) -> u64 {
    power(x, PRIME - 2)
}

/// The value of a tree that the parser has made.
fn value(table: &Table, node: &Node) -> u64 {
    let mut parts = node.children().map(|child| value(table, child));
    match &node.form {
        Form::Number(literal) => table.number(*literal).parse().unwrap(),
        Form::Name(_) => Z,
        Form::Unit => UNIT,
        Form::Sum(_) => parts.sum::<u64>() % PRIME,
        Form::Product(_) => parts.fold(1, |product, factor| product * factor % PRIME),
        Form::Negative(_) => (PRIME - parts.next().unwrap()) % PRIME,
        Form::Reciprocal(_) => inverse(parts.next().unwrap()),
        Form::Power(_) => power(parts.next().unwrap(), parts.next().unwrap()),
        other => panic!("the writer produced {other:?}"),
    }
}

/// A linear congruential generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) % bound
    }

    /// A random tree and its value.
    fn tree(&mut self, depth: u32) -> (Expr, u64) {
        if depth == 0 || self.below(5) == 0 {
            return match self.below(6) {
                0 => (Expr::Unit, UNIT),
                1 | 2 => (Expr::name("z"), Z),
                n => (Expr::from(n as i64 * 2 - 5), n * 2 - 5),
            };
        }
        let [(a, x), (b, y)] = [(); 2].map(|()| self.tree(depth - 1));
        match self.below(12) {
            0 => (Expr::Sum(vec![a, b]), (x + y) % PRIME),
            1 => (Expr::CompactSum(vec![a, -b]), (x + PRIME - y) % PRIME),
            2 => (Expr::Product(vec![a, b]), x * y % PRIME),
            3 => (Expr::SpacedProduct(vec![a, b]), x * y % PRIME),
            4 => (a.times(b), x * y % PRIME),
            5 => (a.over(b), x * inverse(y) % PRIME),
            6 => (Expr::Fraction([a, b].into()), x * inverse(y) % PRIME),
            7 => (a.pow(b), power(x, y)),
            8 => (-a, (PRIME - x) % PRIME),
            9 => (Expr::Reciprocal(a.into()), inverse(x)),
            10 => (a.into_coefficient(), x),
            _ => (a.grouped(), x),
        }
    }
}

#[test]
fn the_parser_reads_back_the_value_of_a_random_tree() {
    let mut random = Random(1);
    for _ in 0..3000 {
        let (tree, expected) = random.tree(4);
        let text = tree.to_string();
        let (read, _) = crate::terms(&text, "z").unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(value(&read.table, &read.tree), expected, "{text}");

        let printed = read.table.print(&read.tree);
        let (again, _) = crate::terms(&printed, "z").unwrap();
        assert_eq!(value(&again.table, &again.tree), expected, "{printed}");
    }
}

#[test]
fn parentheses_appear_only_where_precedence_requires_them() {
    let z = || Expr::name("z");
    let half = || Expr::Fraction([1.into(), 2.into()].into());
    let tiny = || Expr::Decimal("1.5".into(), Some(-30));
    for (tree, text) in [
        (half().times(z()), "1/2*z"),
        (z().times(half()), "z*(1/2)"),
        (z().pow(half()), "z^(1/2)"),
        (-z().pow(2.into()), "-z^2"),
        ((-z()).pow(2.into()), "(-z)^2"),
        (z().pow(2.into()).pow(3.into()), "(z^2)^3"),
        (z().over(Expr::from(2).times(z())), "z/(2*z)"),
        (Expr::from(1).over(z()), "1/z"),
        (Expr::from(-1).times(z()), "-z"),
        (Expr::sum([z(), -Expr::sum([z(), half()])]), "z - (z + 1/2)"),
        (tiny().times(z()), "1.5e-30*z"),
        (tiny().pow(z()), "(1.5e-30)^z"),
        (Expr::sum([]), "0"),
    ] {
        assert_eq!(tree.to_string(), text);
    }
}

#[test]
fn the_imaginary_unit_avoids_the_names_of_the_variables() {
    let unit = |variables| Plain::avoiding(variables).write(&Expr::Unit);
    assert_eq!([["z", "w"], ["I", "w"], ["i", "I"]].map(unit), ["I", "i", "im"]);
}

#[test]
fn a_long_sum_is_flat_and_can_be_streamed() {
    let term = |k: i64| Expr::from(-k).times(Expr::name("z").pow(k.into()));
    let text = Expr::sum((1..=100_000).map(term)).to_string();
    assert!(text.starts_with("-z - 2*z^2") && text.ends_with(" - 100000*z^100000"));
    let endless = PLAIN.summands((1..).map(term), SIGNS);
    assert_eq!(Vec::from_iter(endless.take(2)), ["-z", " - 2*z^2"]);
}
