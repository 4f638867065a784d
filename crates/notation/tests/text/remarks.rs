//! The words and the further statements around a problem.

use crate::common::{each_is_refused, each_starts_with, read};

const CATALAN: &str = "A = 2/(1 + sqrt(1 - 4*x))";

#[test]
fn harmless_remarks_are_skipped_and_quoted() {
    for (before, after) in [
        ("", " [Stanley]"),
        ("", ", see R. P. Stanley, Enumerative Combinatorics, Vol. 2, p. 12"),
        ("", ". See https://oeis.org/A000108"),
        ("", ". - A. Author, Jan 01 2020, corrected by _B. Author_, Jan 02 2020"),
        ("", ". Row sums of A009766"),
        ("", " for |x| < 1/4"),
        ("", ". E.g.f.: exp(2*x)*(BesselI(0, 2*x) - BesselI(1, 2*x))"),
        ("", ". D-finite with recurrence: (n+1)*a(n) = (4*n-2)*a(n-1) for n >= 1"),
        ("Number of Dyck paths of semilength n. ", ""),
        ("from package import name\n", ""),
        ("R.<x> = PowerSeriesRing(QQ, default_prec=20)\n", ""),
    ] {
        let text = format!("{before}G.f.: 2/(1 + sqrt(1 - 4*x)){after}");
        let quoted = [before, after].concat();
        let quoted = quoted.trim_matches([' ', ',', '.', '\n']);
        let syntax = read(&text).unwrap();
        assert_eq!(syntax.statements(), [CATALAN], "{text}");
        assert_eq!(syntax.skipped, Some(format!("skipped `{quoted}`")));
    }
}

#[test]
fn other_text_is_quoted_in_a_refusal_and_skipped_on_request() {
    for (before, remark, after) in [
        ("G.f.: F ", "(mod 7)", ""),
        ("G.f.: F, ", "where t = x^2", "."),
        ("G.f.: F. ", "Take the even part", "."),
        ("G.f.: F. - _A. Author_, Jan 01 2020, ", "with x replaced by x^2", ""),
        ("Laurent series of F ", "for 1 < |x| < 2", ""),
        ("", "Work modulo 7", ". G.f.: F"),
        ("", "Dirichlet", " g.f.: F"),
        ("", "Kindly do", " F"),
    ] {
        let text = [before, remark, after].concat().replace('F', "2/(1 + sqrt(1 - 4*x))");
        each_is_refused(&[(&text, &format!("`{remark}`")), (&text, "--skip-remarks")]);
        let syntax = read(&format!("{text} @ --skip-remarks")).unwrap();
        assert!(matches!(&syntax.statements()[..], [only] if only[1..] == CATALAN[1..]), "{text}");
        assert!(syntax.skipped.unwrap().contains(remark), "{text}");
    }
    for word in ["from", "Prod", "is", "A000108"] {
        each_is_refused(&[(&format!("y = x*{word}*x"), &format!("`{word}` is not a known name"))]);
    }
}

#[test]
fn a_further_statement_that_cannot_be_used_is_refused() {
    each_is_refused(&[
        ("A = sqrt(1 - x); B = sqrt(1 - 2*x)", "nothing uses"),
        ("y^2 = 1 - x, y > 0", "`y > 0` is not understood"),
    ]);
}

#[test]
fn first_terms_or_powers_that_do_not_fit_are_refused() {
    each_is_refused(&[("Expansion of 1/(1 - x) in powers of x^3", "not understood")]);
}

#[test]
fn the_previous_result_is_not_a_comment() {
    for case in [
        "> f := 1/(1-x);\n> %*x;",
        "In[1]:= 1/(1-x)\nIn[2]:= % // Series[#, {x, 3, 5}] &",
        "(%i1) 1/(1-x);\n(%i2) %^2;",
        "? 1/(1-x)\n? %^2",
        "f := 1/(1-x); %^2;",
        "1/(1-x);\n% + 1;",
        "In[1]:= 1/(1-x)\nIn[2]:= % x",
        "f = 1/(1-x)\n% /. x -> 2x",
        "1/(1-x);\n% Sqrt[x]",
        "In[1]:= 1/(1-x)\nIn[2]:= % alpha",
    ] {
        assert!(read(case).is_err(), "{case}");
    }
    each_starts_with(&[
        ("% f = 1 + x\nf = 1/(1-x)", "f = 1/(1 - x)"),
        ("f = 1/(1-x);\n% the geometric series\n%-----", "f = 1/(1 - x)"),
        (">> f = 1/(1-x);\n% x = 2", "f = 1/(1 - x)"),
    ]);
}

#[test]
fn a_signature_may_have_its_name_in_tags() {
    assert!(crate::common::read("G.f.: 1/sqrt(1 - 4*x). - _<b>A</b>_, Jan 01 2020").is_ok());
    assert!(crate::common::read("G.f.: 1/sqrt(1 - 4*x). - _<x + 1>_, Jan 01 2020").is_err());
}
