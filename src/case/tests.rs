use super::*;

#[test]
fn every_example_loads_without_warnings() {
    for example in examples() {
        let case = Case::from_toml(example.text, "no-such-folder")
            .unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(case.warnings, [""; 0], "{}", example.name);
    }
}
