//! How evidence is shown. It is made up here, since no sound run fails a check.

use super::*;
use crate::analysis::{Check, Estimate, analyse};
use crate::case::{Case, Method};
use crate::law::Law;
use crate::model::{Ending, Joint, Point, Problem, Reinforcement, Response};
use crate::output::presented::Presented;
use crate::output::screen::Screen;

const SCREEN: Screen = Screen {
    width: 100,
    colour: false,
};

/// A run with 20 passed checks of four models, and 30 estimates.
fn run() -> Run {
    let strip = Reinforcement::strip(200_000.0, 50.0, 0.2);
    let law = Law::bilinear(5.0, 0.05, 0.25).unwrap();
    let mut case = Case::new(Problem::new(Joint::new(400.0), strip, law));
    case.method = Method::Exact;
    let mut analysis = analyse(&case).unwrap();
    let check = |index: usize| Check {
        model: format!("Model {}", index / 5),
        quantity: ["peak load", "curve"][usize::from(!index.is_multiple_of(5))].to_owned(),
        reference: 11_180.3,
        numerical: 11_180.2,
        relative_error: 1e-6 * (1 + index % 5) as f64,
        tolerance: 1e-4,
        passed: true,
    };
    let estimate = |index| Estimate {
        model: format!("Formula {index}"),
        quantity: "peak load".to_owned(),
        value: Some(f64::NAN),
        unit: "N",
        source: "A source".to_owned(),
        restored: index == 1,
        out_of_range: (index == 2).then(|| "too short".to_owned()),
    };
    analysis.checks = (0..20).map(check).collect();
    analysis.estimates = (0..30).map(estimate).collect();
    Run {
        source: "a.toml".into(),
        case,
        analysis,
        convergence: None,
    }
}

fn shown(run: &Run) -> String {
    terminal::summary(run, SCREEN, false).join("\n")
}

#[test]
fn many_checks_and_estimates_take_few_lines() {
    let text = shown(&run());
    assert!(text.lines().count() <= 24, "{text}");
    assert!(text.contains("Passed     20 checks"), "{text}");
    let text = terminal::summary(&run(), SCREEN, true).join("\n");
    assert_eq!(text.matches("Passed").count(), 20);
    assert!(text.contains("30 values from formulas (not checks)"));
}

#[test]
fn one_failed_check_puts_the_whole_run_in_doubt() {
    let mut run = run();
    run.analysis.checks[7].passed = false;
    assert!(shown(&run).contains("19 checks"));
    for text in [shown(&run), report::page(&run, &parts::of(&run))] {
        assert!(text.contains("IN DOUBT") && text.contains("FAILED") && !text.contains("Complete"));
    }
    let batch = Batch(vec![run]);
    assert!(batch.failures()[0].starts_with("1 check failed"));
}

#[test]
fn estimates_are_marked_and_never_pass() {
    let run = run();
    let page = report::page(&run, &parts::of(&run));
    let (_, estimates) = page.split_once("<h2>Estimates</h2>").unwrap();
    let counts = [">unverified<", ">out of range<", "passed", "NaN"]
        .map(|word| estimates.matches(word).count());
    assert_eq!(counts, [1, 1, 0, 0]);
    assert!(estimates.contains("none is a code-compliant design value"));
    assert!(json::summary(&run)["estimates"][0]["value"].is_null());
}

#[test]
fn a_path_that_stops_at_once_is_still_written() {
    for points in [0, 1] {
        let mut run = run();
        run.analysis.response = Response::new(
            Ending::Stopped("no way on".into()),
            vec![Point::default(); points],
        );
        run.analysis.test_record.clear();
        assert!(shown(&run).contains("STOPPED"));
        let parts = parts::of(&run);
        assert_eq!(parts.files(), parts::files(&run.case, false));
        for (name, content) in &parts.list {
            let mut bytes = Vec::new();
            parts.render(content, "".as_ref(), &mut bytes).unwrap();
            assert!(
                !bytes.is_empty() && !String::from_utf8(bytes).unwrap().contains("NaN"),
                "{name}"
            );
        }
    }
}
