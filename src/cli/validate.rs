//! `shearlag validate`.

use super::options::Destination;
use super::{Outcome, Refusal};
use crate::output::validation::FILES;
use crate::study::validation::Suite;

pub(super) fn execute(destination: &Destination) -> Result<Outcome, Refusal> {
    let folder = destination.claim(FILES, [])?;
    let validation = Suite::built_in().map_err(Refusal::new)?.run();
    destination.deliver(&validation, folder, false)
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
            let validation = Suite::of(&[&text]).unwrap().run();
            Destination::default().conclude(&validation, false).unwrap()
        };
        // By independent exact integration.
        assert_eq!(outcome(13396.437), Outcome::Done);
        assert_eq!(outcome(13396.437 * 1.0003), Outcome::Unsound);
    }
}
