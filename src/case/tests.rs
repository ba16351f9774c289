use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::kind::{Key, Kind, dotted};
use super::*;

pub(super) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// The dotted keys below a table, with the first item of each list of tables.
fn keys_below(table: &str, keys: &[Key]) -> Vec<String> {
    let below = |key: &Key| {
        let path = dotted(table, key.name);
        match key.kind {
            Kind::Table(keys) => keys_below(&path, keys),
            Kind::List(Kind::Table(keys)) => keys_below(&format!("{path}.1"), keys),
            _ => vec![path],
        }
    };
    keys.iter().flat_map(below).collect()
}

fn problem_keys() -> Vec<String> {
    let mut keys = keys_below("", keys::CASE);
    keys.retain(|key| !super::sweep_keys::is_of_study(key));
    keys
}

/// Builds the case, and checks that a refusal can be shown safely.
fn attempt(document: Result<Document, CaseError>) {
    if let Err(error) = document.and_then(|document| document.build()) {
        let shown = error.to_string();
        assert!(shown.starts_with("error: "), "{shown}");
        assert!(
            !shown.contains(|c: char| c.is_control() && c != '\n'),
            "{shown:?}"
        );
    }
}

fn parsed(text: &str) -> Result<Document, CaseError> {
    Document::from_toml(text, Path::new("no-such-folder"), &[])
}

#[test]
fn the_manual_lists_every_key() {
    let manual = include_str!("../../docs/case-reference.md");
    for key in problem_keys() {
        let mut names = key.rsplit('.').filter(|name| *name != "1");
        let (name, table) = (names.next().unwrap(), names.next());
        let headed = |part: &&str| {
            table.is_some_and(|table| {
                part.trim_start_matches(['`', '['])
                    .starts_with(&format!("{table}]"))
            })
        };
        let part = manual.split("\n## ").find(headed);
        assert!(
            part.unwrap_or(manual).contains(&format!("`{name}`")),
            "{key}"
        );
    }
}

#[test]
fn a_law_is_built_again_after_any_change() {
    let example = examples()
        .iter()
        .find(|example| example.name == "formula")
        .unwrap();
    let mut document = parsed(example.text).unwrap();
    for a in [110.0, 55.0, 55.0, 220.0] {
        document.set("law.constants.a", a).unwrap();
        let stress = document.build().unwrap().problem.law.stress(0.1);
        approx::assert_relative_eq!(stress, a * 0.1 * (-0.5_f64).exp(), max_relative = 1e-12);
    }
}

const VALUE: &str = "0|-1|1|2|0\\.5|1e-30|1e30|1e308|5e-324|nan|-inf|true|fixed|table|popovics|dugdale|power-plateau|brosens|points|\
    \\[\\]|\\{\\}|\\[0, 1e9\\]|\\[\\[0, 0\\]\\]|\\[\\[0, 1\\], \\[0, 1e300\\], \\[1e-300, 0\\]\\]|[0-9]{1,3} ?(mm|GPa|kN|%|in2)|\\PC{0,4}";

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_damaged_case_panics(
        example in select(examples()),
        edits in prop::collection::vec((any::<Index>(), 0_usize..12, "([-\\[\\]{}=,.\"'#\n\r\\\\0-9e\u{1b}\u{a0}]|\\PC){0,3}"), 1..4),
    ) {
        let mut text = example.text.to_owned();
        for (at, length, new) in edits {
            let start = text.floor_char_boundary(at.index(text.len()));
            text.replace_range(start..text.floor_char_boundary(start + length), &new);
        }
        attempt(parsed(&text));
    }

    #[test]
    fn no_value_of_any_key_panics(
        example in select(examples()),
        changes in prop::collection::vec((any::<Index>(), any::<bool>(), VALUE), 1..3),
    ) {
        static KEYS: std::sync::LazyLock<Vec<String>> = std::sync::LazyLock::new(problem_keys);
        attempt(parsed(example.text).and_then(|mut document| {
            for (key, given, value) in changes {
                // Most keys do not go with a given case, so half of the changes are to its own.
                let keys: Vec<_> = KEYS.iter().filter(|key| !given || document.get(key).is_some()).collect();
                document.apply(&format!("{}={value}", key.get(&keys)))?;
            }
            Ok(document)
        }));
    }

    #[test]
    fn no_formula_panics(formula in "(s|s|a|[0-9]|1e308|0\\.1|[-+*/^(),<?: ]|exp\\(|ln\\(|sqrt\\(|tan\\(|min\\(|if\\(|\\PC){0,8}") {
        let example = examples().iter().find(|example| example.name == "formula").unwrap();
        attempt(parsed(example.text).and_then(|mut document| {
            document.set("law.stress", formula.as_str())?;
            Ok(document)
        }));
    }

    #[test]
    fn a_quantity_is_finite_or_refused(text in "[-−+]?[0-9._]{0,4}(e-?[0-9]{1,3})? ?(mm|m|N|GPa|in|µ|[-/*^·²⁻1-4() ]|\\PC){0,12}") {
        for dimension in [units::Dimension::Length, units::Dimension::Stress, units::Dimension::Ratio] {
            prop_assert!(units::quantity(&text, dimension).ok().is_none_or(f64::is_finite));
        }
    }
}
