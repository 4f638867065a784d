//! Numbers, and the first terms of series.

use crate::parse::{parse_number, parse_terms};

#[test]
fn numbers() {
    let cases = [
        ("1/3+I/2", "1/3+1/2*I"),
        ("-2.5e-1", "-1/4"),
        ("10^-3", "1/1000"),
        ("3-14i", "3-14*I"),
        ("2j", "2*I"),
    ];
    for (text, wanted) in cases {
        assert_eq!(parse_number(text).unwrap().to_string(), wanted);
    }
    for text in ["", "z", "1/0", "1,5", "1/2i", "1 = 1", "pi", "inf"] {
        assert!(parse_number(text).is_err(), "{text}");
    }
}

#[test]
fn series() {
    let cases = [
        ("1+z+2*z^2", "0", Ok("0:1 1:1 2:2")),
        ("w = -1 + 1/z + ...", "0", Ok("-1:1 0:-1")),
        ("z^(1/2) + I*z^(3/2) + O(z^5)", "0", Ok("1/2:1 3/2:I")),
        ("sqrt(z)(1 + 0z) + O[z]^(5/2)", "0", Ok("1/2:1 3/2:0")),
        ("1.414", "0", Ok("0:707/500")),
        ("0", "0", Ok("0:0")),
        ("2 + (z - 1/4) - 3(z - 0.25)^(3/2)", "1/4", Ok("0:2 1:1 3/2:-3")),
        ("sqrt(4z - 1)", "1/4", Ok("1/2:2")),
        ("(1+I)/(z-I)", "I", Ok("-1:1+I")),
        ("1 + z", "1/4", Err("(z - 1/4)")),
        ("sqrt(1 - 4z)", "1/4", Err("ambiguous")),
        ("1/(1-z)", "0", Err("multiply it out")),
        ("1 + x", "0", Err("`z`")),
    ];
    for (text, centre, wanted) in cases {
        let got = parse_terms(text, "z", &parse_number(centre).unwrap());
        match wanted {
            Ok(wanted) => {
                let terms: Vec<_> =
                    got.unwrap().iter().map(|(power, value)| format!("{power}:{value}")).collect();
                assert_eq!(terms.join(" "), wanted);
            }
            Err(wanted) => assert!(got.unwrap_err().to_string().contains(wanted), "{text}"),
        }
    }
}
