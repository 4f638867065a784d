//! The comparison accepts right answers and names each kind of wrong one.

use serde_json::{Value, json};

use super::*;

/// The continuation table of test 1 or 7: ring, point, pole, and the branches that continue.
fn table_of(number: usize) -> Vec<(u32, &'static str, &'static str, bool, &'static str)> {
    let seven = "w1.1 w1.2 w1.3 w1.4 w1.5 w1.6 w1.7";
    match number {
        1 => vec![
            (1, "-2.469491494846444e-3", "0", false, "w3.1 w4.1"),
            (2, "-0.33291416803118268", "-8.3479711194536e-4", false, "w3.1"),
            (2, "-0.33291416803118268", "8.3479711194536e-4", false, "w3.1"),
            (3, "-0.334174385593", "0", false, "w3.1"),
            (4, "0.24482410136474473", "-0.58739814298648466", false, ""),
            (4, "0.24482410136474473", "0.58739814298648466", false, ""),
        ],
        _ => vec![
            (1, "-1.996815262411218e-2", "0", true, seven),
            (2, "1e-1", "0", true, seven),
            (3, "-0.29016783327145025", "-0.1547212833882033", false, "w1.1 w1.3 w1.5 w1.6 w1.7"),
            (3, "-0.29016783327145025", "0.1547212833882033", false, "w1.1 w1.6 w1.7"),
            (4, "-0.3533473750035641", "-0.3456951774284818", false, "w1.1 w1.6"),
            (4, "-0.3533473750035641", "0.3456951774284818", false, "w1.1"),
            (5, "9.98407631206e-3", "-0.500298955965", true, "w1.1"),
            (5, "9.98407631206e-3", "0.500298955965", true, "w1.1"),
            (6, "-0.07336534872189237", "-0.5439840949162882", false, ""),
            (6, "-0.07336534872189237", "0.5439840949162882", false, ""),
        ],
    }
}

/// What roc should print for test 1 or 7.
fn right_answer(number: usize) -> Value {
    let cases: Value = serde_json::from_str(include_str!("../../../testdata/paper.json")).unwrap();
    let mut branches = cases[number - 1]["branches"].clone();
    for branch in branches.as_array_mut().unwrap() {
        branch["label"] = json!(format!("w{}.{}", branch["cycle"], branch["order"]));
        branch["radius"] = json!({"mid": branch["radius"], "rad": "1e-33"});
        branch["certified"] = json!(true);
    }
    let rows = table_of(number).into_iter().map(|(ring, re, im, pole, continues)| {
        let continues: Vec<_> = continues.split_whitespace().collect();
        json!({"ring": ring, "re": re, "im": im, "pole": pole, "continues": continues})
    });
    json!({"branches": branches, "diagnostics": {"stages": [], "continuation": rows.collect::<Vec<_>>()}})
}

/// The mismatches when the certified method's answer is changed and the paper's is right.
fn mismatches(number: usize, change: impl FnOnce(&mut Value)) -> String {
    let mut changed = right_answer(number);
    change(&mut changed);
    let runs = [("certified", changed), ("paper", right_answer(number))].map(|(method, json)| {
        Run { method, answer: Answer::parse(json.to_string().as_bytes()).unwrap(), seconds: 0.0 }
    });
    compare::mismatches(&paper::cases(&[number.to_string()]).unwrap()[0], &runs).join("\n")
}

fn rows(answer: &mut Value) -> &mut Vec<Value> {
    answer["diagnostics"]["continuation"].as_array_mut().unwrap()
}

#[test]
fn right_answers_pass_in_any_order_inside_a_ring() {
    assert_eq!(mismatches(1, |_| ()), "");
    assert_eq!(mismatches(7, |_| ()), "");
    let swapped = mismatches(7, |answer| {
        rows(answer).swap(4, 5);
        rows(answer)[4]["continues"] = json!(["w1.7", "w1.1"]);
        rows(answer)[5]["continues"] = json!(["w1.1"]);
    });
    assert_eq!(swapped, "");
}

#[test]
fn each_wrong_value_is_named() {
    let wrong = [
        // Wrong in the 30th digit.
        ("/branches/0/radius/mid", json!("0.5489090725384106491300428868446"), "w1.1 has radius"),
        ("/branches/0/radius/mid", json!("0.5"), "the methods disagree on w1.1"),
        ("/branches/0/radius/rad", json!("1e-20"), "too wide"),
        ("/branches/0/radius", json!("inf"), "w1.1 has radius inf"),
        ("/branches/1/ring", json!(4), "w1.2 stops at ring 4, expected 3"),
        ("/branches/1/label", json!("w2.1"), "w1.2 is missing"),
        ("/branches/2/certified", json!(false), "w1.3 is not certified"),
        ("/branches/2/limited_by/0/im", json!("0.15472128338820326"), "w1.3 is limited by"),
        ("/branches/7/limited_by/0/kind", json!("branch-point"), "w1.8 is limited by"),
        // The paper's two misprints.
        (
            "/diagnostics/continuation/3/continues",
            json!(["w1.1", "w1.3", "w1.5", "w1.6", "w1.7"]),
            "continue past",
        ),
        ("/diagnostics/continuation/6/re", json!("0.1"), "the paper's row 7"),
        ("/diagnostics/continuation/1/pole", json!(false), "the paper's row 2"),
        ("/diagnostics/continuation/1/im", json!("0.001"), "the paper's row 2"),
        ("/diagnostics/continuation/6/ring", json!(4), "the paper's row 7"),
    ];
    for (place, value, expected) in wrong {
        let found = mismatches(7, |answer| *answer.pointer_mut(place).unwrap() = value);
        assert!(found.contains(expected), "{place}: {found}");
    }
}

#[test]
fn missing_and_extra_rows_are_named() {
    assert!(mismatches(1, |answer| drop(rows(answer).remove(3))).contains("the paper's row 4"));
    assert!(mismatches(7, |answer| drop(rows(answer).pop())).contains("ring 6 has no row"));
    let repeated = mismatches(1, |answer| {
        let row = rows(answer)[3].clone();
        rows(answer).insert(3, row);
    });
    assert!(repeated.contains("the paper has no row"), "{repeated}");
}
