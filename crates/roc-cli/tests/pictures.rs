//! Tests of `roc plot` and `roc report` through the command line.

use serde_json::Value;
use std::process::{Command, Output};

const SUPERTREES: &str = "w^4 - 2*w^3 + (1+2*z)*w^2 - 2*z*w + 4*z^3";
const KINDS: [&str; 4] = ["plane", "polygon", "growth", "sums"];

fn run(args: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_roc")).args(args).arg("--no-cache").output().unwrap()
}

fn roc(args: &[&str]) -> String {
    let output = run(args);
    assert!(output.status.success(), "{args:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn plot(curve: &str, options: &[&str]) -> String {
    let svg = roc(&[&["plot", curve], options].concat());
    assert_sound(&svg);
    svg
}

/// Every value of the attribute `name`.
fn values<'a>(markup: &'a str, name: &str) -> Vec<&'a str> {
    let start = format!(" {name}='");
    let value = |(at, _)| markup[at + start.len()..].split('\'').next().unwrap();
    markup.match_indices(&start).map(value).collect()
}

/// The content of each group that has this class.
fn groups<'a>(svg: &'a str, class: &str) -> Vec<&'a str> {
    let content = |group: &'a str| {
        let (classes, rest) = group.split_once('\'')?;
        classes.split(' ').any(|each| each == class).then(|| rest.split("</g>").next())?
    };
    svg.split("<g class='").skip(1).filter_map(content).collect()
}

fn number(markup: &str, name: &str) -> f64 {
    values(markup, name)[0].parse().unwrap()
}

/// The offset of a round marker from the centre of `circle`, with the imaginary axis upwards.
fn offset(marker: &str, circle: &str) -> (f64, f64) {
    (number(marker, "cx") - number(circle, "cx"), number(circle, "cy") - number(marker, "cy"))
}

/// Checks that the tags nest, the text is escaped, every coordinate is on the page, and no resource is loaded.
fn assert_sound(markup: &str) {
    let mut open = Vec::new();
    for piece in markup.split('<').skip(1) {
        let (tag, text) = piece.split_once('>').unwrap();
        assert!(!text.contains('>'), "not escaped: {text}");
        match tag.split(' ').next().unwrap() {
            "!DOCTYPE" | "meta" => {}
            _ if tag.ends_with('/') => {}
            name if name.starts_with('/') => assert_eq!(open.pop(), Some(&name[1..])),
            name => open.push(name),
        }
        assert!(!tag.contains("NaN") && !tag.contains("inf"), "{tag}");
    }
    assert!(open.is_empty(), "not closed: {open:?}");
    for name in ["x", "y", "cx", "cy", "r", "points"] {
        let most = if name.ends_with('x') { 960.0 } else { 20_000.0 };
        for text in values(markup, name).iter().flat_map(|list| list.split_terminator([' ', ','])) {
            assert!((0.0..=most).contains(&text.parse::<f64>().unwrap()), "{name} = {text}");
        }
    }
    let markup = markup.replace("xmlns='http://www.w3.org/2000/svg'", "");
    for reference in ["http", "href", "src=", "url(", "@import", "<script", "<link"] {
        assert!(!markup.contains(reference), "{reference}");
    }
}

#[test]
fn each_limiting_point_lies_on_its_circle() {
    let svg = plot(SUPERTREES, &[]);
    let (circles, limits) = (groups(&svg, "circle"), groups(&svg, "limiting"));
    assert_eq!((groups(&svg, "point").len(), circles.len(), limits.len()), (3, 2, 2));
    for (circle, limit) in circles.iter().zip(limits) {
        let (x, y) = offset(limit, circle);
        assert!((x.hypot(y) - number(circle, "r")).abs() < 0.2);
    }
    assert_eq!(groups(&svg, "linear-scale").len(), 1);
    assert!(svg.contains("<title>Circles of convergence in the z plane</title>\n<desc>"));
    assert!(svg.contains("The radii are proved."));
}

#[test]
fn branches_share_a_circle_and_poles_have_their_own_shape() {
    let svg = plot("(1-z)*w^2 = 4 + z^2", &[]);
    let (circles, poles) = (groups(&svg, "circle"), groups(&svg, "pole"));
    assert_eq!((groups(&svg, "point").len(), poles.len(), circles.len()), (3, 1, 1));
    assert!(circles[0].contains("w1.1, w1.2: radius 1<"));
    assert!(poles[0].contains("<path") && !poles[0].contains("<circle"));
}

#[test]
fn one_branch_can_be_picked() {
    let all = plot("((1-z)*w - 1)*((2-z)*w - 1)*(w - z)", &[]);
    assert_eq!(groups(&all, "circle").len(), 2);
    assert!(all.contains("infinite radius"));
    let one = plot("((1-z)*w - 1)*((2-z)*w - 1)*(w - z)", &["--branch", "1/2"]);
    assert_eq!(groups(&one, "circle").len(), 1);
    assert!(one.contains(">radius 2<") && !one.contains("infinite radius"));
}

#[test]
fn points_are_placed_from_the_centre() {
    for (curve, at, direction) in [
        ("w^2 = z - 1", "1+I", (0.0, -1.0)),
        ("w^2 = z - 1", "1+1/10^500", (-1.0, 0.0)),
        ("w^2 = z - 2*I", "inf", (0.0, -1.0)),
    ] {
        let svg = plot(curve, &["--at", at]);
        let circle = groups(&svg, "circle")[0];
        let ((x, y), r) = (offset(groups(&svg, "limiting")[0], circle), number(circle, "r"));
        assert!((x / r - direction.0).hypot(y / r - direction.1) < 0.01, "{at}");
        assert_eq!(svg.contains("the 1/z plane"), at == "inf");
    }
}

#[test]
fn radii_that_span_decades_get_a_logarithmic_scale() {
    let curve = "(w^2 - z - 1/10^500)*((w-1)^2 - z - 1/10^50)*((w-2)^2 - z - 10^400)";
    let svg = plot(curve, &[]);
    assert_eq!(groups(&svg, "log-scale").len(), 1);
    let radii: Vec<f64> = groups(&svg, "circle").iter().map(|circle| number(circle, "r")).collect();
    assert_eq!(radii.len(), 3);
    assert!(radii[0] > 20.0 && (radii[0] + radii[2] - 2.0 * radii[1]).abs() < 0.3, "{radii:?}");
    assert_eq!(groups(&plot(curve, &["--scale", "linear"]), "linear-scale").len(), 1);
    assert_eq!(groups(&plot(SUPERTREES, &["--scale", "log"]), "log-scale").len(), 1);
}

#[test]
fn every_kind_survives_extreme_and_empty_cases() {
    for curve in ["w^2-z^2*(z+1/10^500)", "w^2 = z + 10^400", "w^2-z", "w", "w*(z*w - 1)"] {
        for kind in KINDS {
            plot(curve, &["--kind", kind]);
        }
        plot(curve, &["--scale", "log"]);
    }
    let tiny = plot("w^2-z^2*(z+1/10^500)", &[]);
    assert!(number(groups(&tiny, "circle")[0], "r") > 200.0 && tiny.contains("units of 1e-500"));
    let empty = plot("w^2-z", &[]);
    assert!(groups(&empty, "point").is_empty() && groups(&empty, "circle").is_empty());
    assert!(empty.contains("infinite radius"));
}

#[test]
fn polygons_show_each_side_and_the_deeper_levels() {
    let svg = plot("z^14 + z^5*w^4 + z^10*w^5 + z*w^7 + w^9 + w^10", &["--kind", "polygon"]);
    assert_eq!((groups(&svg, "support").len(), groups(&svg, "side").len()), (6, 4));
    for exponent in ["9/4", "4/3", "1/2", "0"] {
        assert!(svg.contains(&format!(">λ = {exponent}</text>")), "{exponent}");
    }
    let curve = "((w-1)^2 - z)*((w-2)^3 - z)";
    let panels = |options: &[&str]| groups(&plot(curve, options), "panel").len();
    assert_eq!(panels(&["--kind", "polygon"]), 3);
    assert_eq!(panels(&["--kind", "polygon", "--branch", "w3"]), 2);
}

fn polyline(group: &str) -> Vec<(f64, f64)> {
    let pair = |text: &str| {
        let (x, y) = text.split_once(',').unwrap();
        (x.parse().unwrap(), y.parse().unwrap())
    };
    values(group, "points")[0].split(' ').map(pair).collect()
}

#[test]
fn a_geometric_series_follows_its_line_and_diverges_outside() {
    let growth = plot("(1-3*z)*w = 1", &["--kind", "growth"]);
    let (line, dots) = (polyline(groups(&growth, "predicted")[0]), groups(&growth, "coefficients"));
    let slope = (line[1].1 - line[0].1) / (line[1].0 - line[0].0);
    assert!(slope < 0.0 && values(dots[0], "cx").len() > 20);
    for dot in dots[0].split("<circle").skip(1) {
        assert!(
            (line[0].1 + slope * (number(dot, "cx") - line[0].0) - number(dot, "cy")).abs() < 0.5
        );
    }
    let sums = plot("(1-3*z)*w = 1", &["--kind", "sums"]);
    let rise = |class: &str| {
        let line = polyline(groups(&sums, class)[0]);
        line[line.len() / 2].1 - line[line.len() - 1].1
    };
    assert!(rise("inside").abs() < 0.5 && rise("outside") > 100.0);
    assert!(sums.contains("evidence, not proof"));
}

#[test]
fn output_goes_to_a_file_or_into_json() {
    let folder = tempfile::tempdir().unwrap();
    let (path, svg) = (folder.path().join("plane.svg"), plot(SUPERTREES, &[]));
    assert_eq!(roc(&["plot", SUPERTREES, "-o", path.to_str().unwrap()]), "");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), svg);
    let document: Value = serde_json::from_str(&roc(&["plot", SUPERTREES, "--json"])).unwrap();
    assert_eq!((&document["svg"], &document["certified"]), (&svg.into(), &true.into()));
    let nowhere = path.join("below-a-file.svg");
    assert_eq!(run(&["plot", SUPERTREES, "-o", nowhere.to_str().unwrap()]).status.code(), Some(1));
}

#[test]
fn the_method_of_the_paper_is_not_called_proved() {
    assert!(plot("w^3 - w + z", &["--method", "paper"]).contains("The radii are not all proved."));
    let html = roc(&["report", "w^3 - w + z", "--method", "paper"]);
    assert!(html.contains("Radii <small>not proved"));
    assert!(html.contains("Continuation <small>not proved"));
}

#[test]
fn a_report_is_whole_and_stands_alone() {
    let html = roc(&["report", "x*A(x) = x + x^2*A(x)^2"]);
    assert_sound(&html);
    assert_eq!(html.matches("<svg").count(), KINDS.len());
    assert_eq!(html.matches("<h2>").count(), html.matches("</small></h2>").count());
    for section in ["Radii", "Series", "Newton polygons", "Continuation", "Singular points"] {
        assert!(html.contains(&format!("<h2>{section} <small>proved")), "{section}");
    }
    assert!(html.contains("<h2>Checks <small>evidence, not proof"));
    assert!(html.contains("1 + x + 2*x^2 + 5*x^3") && html.contains("note: removed the factor x"));
    assert!(!html.contains("<details>"));
}

#[test]
fn long_tables_are_folded_and_text_is_escaped() {
    let html = roc(&["report", "w^2 = z^30 - 1", "--at", "inf", "--max-terms", "64"]);
    assert_sound(&html);
    assert!(html.contains("<details>\n<summary>30 rows</summary>"));
    assert!(html.contains("|z| &gt; 1/r"));
}
