//! How the text of a problem works together with the options of the command. The crates `notation` and
//! `elimination` test the reading itself.

mod common;

use common::problems::{all_give, arguments, each_is_refused, series};
use common::{Sandbox, list};

const CATALAN: &str = "1 + x + 2*x^2 + 5*x^3";

#[test]
fn rules_that_can_always_be_solved_cost_nothing() {
    let rules = (0..60).map(|k| format!("P_{k} = z*P_{k}^2 + z*P_{}; ", k + 1));
    let text = rules.collect::<String>() + "P_60 = 1 + z*P_60^2 @ --vars z,P_60";
    let answer = Sandbox::new().json(&arguments("radius", &text));
    assert!(list(&answer["branches"]).iter().map(|own| &own["exact"]).eq(["1/4", "1/4"]));
}

#[test]
fn what_would_exhaust_the_machine_is_refused() {
    let roc = Sandbox::new();
    let doubling = |arguments: &str, body: &dyn Fn(usize) -> String| {
        (1..=40).map(|k| format!("; f_{k}({arguments}) = {}", body(k - 1))).collect::<String>()
    };
    let nested = doubling("t", &|k| format!("f_{k}(f_{k}(t))"));
    let written_out = doubling("u, v", &|k| format!("f_{k}(f_{k}(u, v), f_{k}(v, u))"));
    for text in [
        format!("A = f_40(x); f_0(t) = t + 1{nested}"),
        format!("A = f_40(x, x); f_0(u, v) = u + v{written_out}"),
        "(".repeat(100_000) + "w",
        "(".repeat(100_000) + "w" + &")".repeat(100_000),
    ] {
        std::fs::write(roc.path("large.txt"), text).unwrap();
        roc.run(&["radius", "-f", "large.txt"]).assert_refused("limit");
    }
}

#[test]
fn a_name_that_is_a_function_anywhere_is_one_everywhere() {
    all_give(
        &[CATALAN],
        &[
            "A(x) = E(x) + x*A(x)^2; E(x) = 1 @ --branch 1",
            "E(t) = 1; Z(t) = t; A(x) = E(x^2) + Z(x)*A^2(x) @ --branch 1",
            "A(x) = E (1 - x) + x*A^k(x); E(x) = 1 @ --set k=2 --branch 1",
            r"A{\left(x \right)} = x A^{2}{\left(x \right)} + 1 @ --branch 1",
            "I(x) = 1 + x*I(x)^2 @ --branch 1",
            r"\mathcal{A}(x) = 1 + x \mathcal{A}(x)^2 @ --branch 1",
            "A = 1 + I; I = x*A^2 @ --branch 1",
            "S(x) = 1 + x*S(x)*D(x); D(x) = S(x) @ --branch 1",
            "F(0, x) = F(1, x) + x*F(0, x)^2, F(1, x) = 1 @ --branch 1",
            "G(t, x) = 1 + t*x*G(t, x)^2/2, t = 2 @ --branch 1",
            "G.f. G=G(x) satisfies G = 1 + 2xG^2(1-x) - xG^2(1-2x) @ --branch 1",
            "Let C = 1 + x*C^2. Then A = 1/(1 - x*C). @ --branch 1",
        ],
    );
}

#[test]
fn the_centre_is_read_from_commands_and_from_words() {
    all_give(
        &["2 + 1/4*(x - 3)"],
        &[
            "series(sqrt(1 + x), x, 3) @ --terms 2",
            "Normal[Series[Sqrt[1 + x], {x, a, 5}]] @ --set a=3 --terms 2",
            "Series[Sqrt[1 + x], x -> 3] @ --at 3 --terms 2",
            "Series[Sqrt[1 + x], {x, 0, 5}] @ --at 3 --terms 2",
        ],
    );
    all_give(&["1 + 1/2*x"], &["series(sqrt(1 + x), x, 3); @ --terms 2"]);
    let roc = Sandbox::new();
    let at_infinity = series(&roc, "sqrt(1 + x) @ --at inf");
    for words in ["as x -> oo", "in 1/x", "for large x", "at infinity"] {
        assert_eq!(series(&roc, &format!("Expansion of sqrt(1 + x) {words}")), at_infinity);
    }
    each_is_refused(&[("series(sqrt(1 + x), x, 3, 6) @ --at 0", "the series at 3")]);
}

#[test]
fn a_remark_is_quoted_in_a_note_or_in_a_refusal() {
    let roc = Sandbox::new();
    let cited = "G.f.: 2/(1 + sqrt(1 - 4*x)) [Stanley]";
    assert_eq!(series(&roc, cited), [CATALAN]);
    assert_eq!(roc.json(&["radius", cited])["notes"][0], "skipped `[Stanley]`");
    let changed = "G.f.: 2/(1 + sqrt(1 - 4*x)) (mod 7)";
    each_is_refused(&[(changed, "`(mod 7)`"), (changed, "--skip-remarks")]);
    assert_eq!(series(&roc, &format!("{changed} @ --skip-remarks")), [CATALAN]);
    assert!(
        roc.json(&["radius", changed, "--skip-remarks"])["notes"].to_string().contains("(mod 7)")
    );
}
