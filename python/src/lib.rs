//! `shearlag._shearlag`, the private extension under the Python package. It hands cases to the
//! library and results back, and never holds the interpreter's lock while it computes.

mod errors;
mod exit;
mod input;
mod results;
mod waiting;

use pyo3::prelude::*;

#[pymodule]
mod _shearlag {
    use std::ffi::OsString;

    use pyo3::prelude::*;
    use shearlag::analysis::{analyse, converge};
    use shearlag::case::CaseError;
    use shearlag::export::Options;
    use shearlag::study::{self, FitOptions};

    #[pymodule_export]
    use crate::exit::{close, forget_calls};
    use crate::input::{Input, Watch};
    #[pymodule_export]
    use crate::results::Results;
    use crate::waiting::wait_for;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// A load with its displacement and slip.
    type State = (f64, f64, f64);

    /// The results of one case, and the state at its peak.
    #[pyfunction]
    fn run(py: Python<'_>, case: Input, convergence: bool) -> PyResult<(Results, Option<State>)> {
        let watch = Watch::default();
        let outcome = py.detach(|| {
            let source = case.name();
            let case = case.document(&watch)?.build()?;
            let analysis = analyse(&case).map_err(CaseError::from)?;
            let meshes = || Ok(converge(&case, &analysis.response).map_err(CaseError::from)?);
            let meshes = convergence
                .then(|| study::with_jobs(None, meshes))
                .transpose()?;
            let peak = (analysis.response.peak()).map(|it| (it.load, it.displacement, it.slip));
            let results = shearlag::Results::of_run(source, case, analysis, meshes);
            Ok((Results(results), peak))
        });
        watch.settle(outcome)
    }

    /// The closed forms and design formulas of one case.
    #[pyfunction]
    fn formulas(py: Python<'_>, case: Input) -> PyResult<Results> {
        let watch = Watch::default();
        let outcome = py.detach(|| {
            let source = case.name();
            let case = case.document(&watch)?.build()?;
            let found = shearlag::analysis::formulas(&case).map_err(CaseError::from)?;
            Ok(Results(shearlag::Results::of_formulas(source, case, found)))
        });
        watch.settle(outcome)
    }

    /// A case's law for another program, and the warnings.
    #[pyfunction]
    fn export(
        py: Python<'_>,
        case: Input,
        to: &str,
        spacing: Option<f64>,
        points: usize,
    ) -> PyResult<(String, Vec<String>)> {
        let watch = Watch::default();
        let outcome = py.detach(|| {
            let mut options = Options::new(to.parse().map_err(CaseError::from)?);
            (options.spacing, options.points) = (spacing, points);
            let case = case.document(&watch)?.build()?;
            let law = shearlag::export::export(&case, &options).map_err(CaseError::from)?;
            Ok((law.text, law.warnings))
        });
        watch.settle(outcome)
    }

    /// The results of a sweep or of a table of specimens.
    #[pyfunction]
    fn sweep(
        py: Python<'_>,
        case: Input,
        jobs: Option<usize>,
        progress: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Results> {
        wait_for(py, case, progress, move |case, monitor| {
            Ok(study::with_jobs(jobs, || study::sweep(case, monitor))?.into())
        })
    }

    /// The results of a search for a key's value.
    #[pyfunction]
    fn find(
        py: Python<'_>,
        case: Input,
        jobs: Option<usize>,
        progress: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Results> {
        wait_for(py, case, progress, move |case, monitor| {
            Ok(study::with_jobs(jobs, || study::find(case, monitor))?.into())
        })
    }

    /// The results of a fit.
    #[pyfunction]
    fn fit(
        py: Python<'_>,
        case: Input,
        compare: bool,
        jobs: Option<usize>,
        progress: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Results> {
        let mut options = FitOptions::default();
        options.compare = compare;
        wait_for(py, case, progress, move |case, monitor| {
            Ok(study::with_jobs(jobs, || study::fit(case, options, monitor))?.into())
        })
    }

    /// Runs the `shearlag` program, and gives its exit code.
    #[pyfunction]
    fn command_line(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| shearlag::command_line_with(arguments))
    }
}
