//! That nothing passes for want of a comparison. The whole suite runs through the command line.

use super::*;

fn failures(entry: &str) -> Vec<String> {
    let text = format!("[[entry]]\nname = 'sheet'\nparts = ['sheet', 'law-a']\n{entry}");
    let validation = Suite::of(&[&text]).unwrap().run();
    assert!(!validation.passed());
    let failed = validation.0[0].checks().filter(|check| !check.passed);
    failed.map(|check| check.quantity.clone()).collect()
}

#[test]
fn an_entry_that_cannot_compare_fails() {
    let sized = |more: &str| failures(&format!("case = 'joint.length = 50'\n{more}"));
    assert_eq!(sized(""), [""; 0]);
    assert_eq!(
        sized("against = ['Cornetti 2015 plated beam']"),
        ["applies"]
    );
    assert_eq!(sized("meshes = [20, 40]"), ["runs"]);
    for (keys, failed) in [
        ("values = {}", "runs"),
        ("rounding = 1, values = { 'peak load' = 0 }", "peak load"),
        (
            "tolerance = 2, values = { 'peak load' = 9000 }",
            "peak load",
        ),
    ] {
        let entry = format!("expect = [{{ models = ['solver'], source = '', {keys} }}]");
        assert_eq!(sized(&entry), [failed]);
    }
    assert!(!Suite::of(&[]).unwrap().run().passed());
    let misspelt = "expect = [{ models = ['exact solution'], source = '', tolerance = 0.9, values = { peek = 1 } }]";
    assert_eq!(sized(misspelt), ["peek"]);
    assert_eq!(failures("case = 'joint.length = -1'"), ["runs"]);
}
