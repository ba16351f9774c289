//! What is known about a case before it is solved.

use crate::case::Case;

/// The case's warnings, then those of its laws, each once.
pub(crate) fn input_warnings(case: &Case) -> Vec<String> {
    let mut warnings: Vec<String> = (case.problem.laws())
        .flat_map(|law| law.warnings(case.settings.tolerance))
        .collect();
    warnings.sort();
    warnings.dedup();
    [case.warnings.clone(), warnings].concat()
}
