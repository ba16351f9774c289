//! `shearlag validate`.

use super::options::Destination;
use super::{Outcome, Refusal, streams};
use crate::output::data::json_text;
use crate::output::validation as output;
use crate::study::validation::{Suite, Validation};

pub(super) fn execute(destination: &Destination) -> Result<Outcome, Refusal> {
    let folder = destination.claim(output::FILES, [])?;
    let validation = Suite::built_in().map_err(Refusal::new)?.run();
    if let Some(folder) = &folder {
        output::write(&validation, folder)?;
    }
    if destination.json {
        streams::print(&json_text(&output::json(&validation)))?;
    } else {
        streams::print_lines(&output::terminal(
            &validation,
            streams::screen(),
            folder.as_ref(),
        ))?;
    }
    if let Some(warning) = folder.and_then(|folder| folder.leftovers()) {
        streams::warn(&warning);
    }
    let failures = output::failures(&validation);
    failures.iter().for_each(|failure| streams::error(failure));
    Ok(conclude(&validation))
}

fn conclude(validation: &Validation) -> Outcome {
    if validation.passed() {
        Outcome::Done
    } else {
        Outcome::Unsound
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_value_in_the_suite_gives_exit_code_one() {
        let outcome = |load: f64| {
            let text = format!(
                "[[entry]]
                name = 'sheet'
                parts = ['sheet', 'law-a']
                case = 'joint.length = 50'
                expect = [{{ models = ['solver'], source = 'test', tolerance = 1e-4, values = {{ 'peak load' = {load} }} }}]"
            );
            conclude(&Suite::of(&[&text]).unwrap().run())
        };
        // By independent exact integration.
        assert_eq!(outcome(13396.437), Outcome::Done);
        assert_eq!(outcome(13396.437 * 1.0003), Outcome::Unsound);
    }
}
