//! Large input: refused past a limit, read below it, and never deep enough to overflow the stack.

use super::read;
use crate::Gaussian;
use crate::parse::limits::MAX_NESTING;
use crate::parse::parse_terms;

#[test]
fn past_a_limit() {
    let cases = [
        "w^1000000000 - z".to_owned(),
        "w^501 - z".into(),
        "w^(10^30) - z".into(),
        "w - z^-501".into(),
        "((1+z+w)^900)^900".into(),
        "(1+z+w)^500".into(),
        "(10^9000*z + w/7^9000 + 1)^100".into(),
        "w^2 - z - 10^10^10".into(),
        "w - 1e999999999".into(),
        "w - \\sum_{j=1}^{10^{15}} z".into(),
    ];
    for case in cases {
        let error = read(&case).map(|_| ()).expect_err(&case);
        assert!(error.is_limit() && error.to_string().contains("limit"), "{error}");
    }
}

#[test]
fn large_but_allowed() {
    let flat: Vec<_> =
        (0..100_000).map(|k| format!("{}*z^{}*w^{}", k + 1, k % 400, k / 400)).collect();
    let dense: Vec<_> =
        (0..51 * 51).map(|k| format!("{}/10^500*z^{}*w^{}", k + 1, k % 51, k / 51)).collect();
    let cases = [
        (flat.join(" + "), 100_000),
        (dense.join(" - "), 51 * 51),
        ("(1+z+w)^60".into(), 61 * 62 / 2),
        ("(w+1)^500 - z^500".into(), 502),
        (format!("{}w", "-".repeat(100_001)), 1),
        (format!("w - {}", "9".repeat(20_000)), 2),
    ];
    for (case, terms) in cases {
        assert_eq!(read(&case).unwrap().numerator.len(), terms);
    }
}

#[test]
fn the_deepest_nesting_fits_a_small_stack() {
    let nest = |inner: &str| {
        format!("{}{inner}{}", "0-1/-(".repeat(MAX_NESTING - 1), ")^1".repeat(MAX_NESTING - 1))
    };
    let (curve, series) = (format!("w + {}", nest("2")), nest("2"));
    let parse = move || {
        read(&curve).is_ok()
            && parse_terms(&series, "z", &Gaussian::default()).is_err_and(|e| e.is_limit())
    };
    assert!(std::thread::Builder::new().stack_size(2 << 20).spawn(parse).unwrap().join().unwrap());
}
