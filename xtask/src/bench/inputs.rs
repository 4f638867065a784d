//! The curves and matrices that are measured, by name.

use std::fs;

use anyhow::{Context, Result, bail};

use crate::{paper, workspace};

/// The seed of the dense curves that are too long to store.
const SEED: u64 = 1;

/// The largest absolute value of a dense curve's coefficients.
const MAX_COEFFICIENT: u64 = 99;

/// A test case of the paper, the dense curve of degree 100, or a curve in `testdata/bench`.
pub fn curve(name: &str) -> Result<String> {
    if name.starts_with("paper-") {
        return Ok(paper::cases(&[name.into()])?.pop().context("no such test case")?.curve);
    }
    if name == "dense-100" { Ok(dense(100)) } else { stored(name) }
}

/// The perturbed matrix `H0 + z*V` of a name such as `mathieu-30`, as nested lists.
///
/// The `symmetric` matrices are stored in files. They have nearly evenly spaced levels, coupled by
/// a dense random symmetric matrix with three-digit entries.
pub fn matrix(name: &str) -> Result<String> {
    let (family, size) = name.split_once('-').context("a matrix's name ends with its size")?;
    match family {
        "mathieu" => Ok(nested_lists(size.parse()?, mathieu)),
        "anharmonic" => Ok(nested_lists(size.parse()?, anharmonic)),
        "symmetric" => stored(name),
        _ => bail!("there is no family of matrices called {family}"),
    }
}

fn stored(name: &str) -> Result<String> {
    let path = workspace::root().join("testdata").join("bench").join(format!("{name}.txt"));
    let text =
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(text.trim().to_owned())
}

/// A curve with every term up to this degree in each variable, and random non-zero coefficients.
fn dense(degree: usize) -> String {
    // Knuth's linear congruential generator, of which only the high bits are used.
    let mut state = SEED;
    let mut text = String::new();
    for (i, j) in (0..=degree).flat_map(|i| (0..=degree).map(move |j| (i, j))) {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let sign = if state >> 63 == 0 { '+' } else { '-' };
        text += &format!("{sign}{}*z^{j}*w^{i}", 1 + (state << 1 >> 33) % MAX_COEFFICIENT);
    }
    text
}

fn nested_lists(size: i64, entry: fn(i64, i64) -> String) -> String {
    let row = |i| (0..size).map(|j| entry(i, j)).collect::<Vec<_>>().join(", ");
    format!("[[{}]]", (0..size).map(row).collect::<Vec<_>>().join("], ["))
}

/// Mathieu's equation in the even modes of period pi, after a diagonal similarity that makes the
/// entries rational.
fn mathieu(i: i64, j: i64) -> String {
    match i - j {
        0 => (4 * i * i).to_string(),
        1 if j == 0 => "2*z".into(),
        -1 | 1 => "z".into(),
        _ => "0".into(),
    }
}

/// The even levels of the oscillator `p^2/2 + x^2/2 + z*x^4`, after a diagonal similarity that
/// makes the entries rational: the raising operator has the entries 1, and the lowering operator
/// has the level numbers.
fn anharmonic(i: i64, j: i64) -> String {
    let n = 2 * j;
    let coupling = match i - j {
        2 => 1,
        1 => 4 * n + 6,
        0 => return format!("{}/2 + {}/4*z", 2 * n + 1, 6 * n * n + 6 * n + 3),
        -1 => (4 * n - 2) * n * (n - 1),
        -2 => n * (n - 1) * (n - 2) * (n - 3),
        _ => return "0".into(),
    };
    format!("{coupling}/4*z")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_curves_have_the_terms_that_their_names_promise() {
        for (name, expected) in [
            ("dense-10", 11 * 11),
            ("dense-20", 21 * 21),
            ("dense-40", 41 * 41),
            ("dense-100", 101 * 101),
            ("sparse-50", 70),
        ] {
            assert_eq!(
                curve(name).unwrap().split(['+', '-']).filter(|term| !term.is_empty()).count(),
                expected
            );
        }
    }

    #[test]
    fn the_matrices_have_the_entries_of_their_operators() {
        assert_eq!(matrix("mathieu-3").unwrap(), "[[0, z, 0], [2*z, 4, z], [0, z, 16]]");
        assert_eq!(
            matrix("anharmonic-3").unwrap(),
            "[[1/2 + 3/4*z, 12/4*z, 24/4*z], [6/4*z, 5/2 + 39/4*z, 168/4*z], \
             [1/4*z, 14/4*z, 9/2 + 123/4*z]]"
        );
        for size in [10, 20, 50, 80] {
            let text = matrix(&format!("symmetric-{size}")).unwrap();
            assert_eq!(text.split(',').count(), size * size);
        }
    }
}
