//! Case files as they were stored with each release. They must never be edited.

use std::path::Path;

use serde_json::Value;

use crate::desk::{Desk, listing, streams};

/// The keys of `summary.json` in that release.
const SUMMARY_KEYS: &str = "format program case title status reason ending failure_mode peak \
    elastic_limit debonding_onset highest end snap_back snap_through jumps events debonding_end \
    stresses law unloading method tolerance cells steps error_estimate curve_error_estimate energy \
    closed_form checks estimates notes warnings";

#[test]
fn released_cases_still_run_and_keep_their_summary_keys() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    let names = listing(&folder);
    let desk = Desk::with(&[]);
    let mut command = desk.command("run --json");
    command.args(names.iter().map(|name| folder.join(name)));
    let (out, _) = streams(command.output().unwrap(), 0);
    let summaries: Vec<Value> = serde_json::from_str(&out).unwrap();
    assert_eq!(summaries.len(), 20);
    for (name, summary) in names.iter().zip(&summaries) {
        assert!(
            summary["format"] == 1 && summary["status"] == "complete",
            "{name}"
        );
        for key in SUMMARY_KEYS.split(' ') {
            assert!(summary.get(key).is_some(), "{name} lacks {key}");
        }
    }
}
