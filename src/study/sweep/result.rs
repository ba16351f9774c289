//! A sweep or a table of specimens as a library call.

use super::effective_length::EffectiveLength;
use super::findings::{Detail, Findings};
use super::run::Run;
use super::scatter::Scatter;
use super::study::Study;
use crate::case::Document;
use crate::closed_form::bond_strength::Statistics;
use crate::study::error::StudyError;
use crate::study::monitor::Monitor;
use crate::study::threads;

/// Runs the `[sweep]`, the `[specimens]` or the `[scatter]` of a case, as `shearlag sweep` does.
///
/// It uses every core, or the rayon pool from which it is called, and holds every run in memory.
///
/// ```
/// use shearlag::case::Document;
/// use shearlag::study::{Monitor, sweep};
///
/// let case = serde_json::json!({
///     "reinforcement": { "modulus": "200 GPa", "width": 50, "thickness": 0.2 },
///     "law": { "type": "dugdale", "peak_stress": 5, "fracture_energy": 0.5 },
///     "sweep": { "joint.length": [10, 400] },
/// });
/// let result = sweep(&Document::from_value(&case, ".", &[])?, &Monitor::default())?;
/// // A short joint carries τ b L, and a long one b √(2 G E t).
/// let loads: Vec<_> = result.runs().iter().map(|run| run.capacity.map(f64::round)).collect();
/// assert_eq!(loads, [Some(2500.0), Some(10_000.0)]);
/// # Ok::<(), shearlag::study::StudyError>(())
/// ```
///
/// # Errors
/// If the study or its data are refused, the case is wrong for every run, or `monitor` is cancelled.
pub fn sweep(case: &Document, monitor: &Monitor) -> Result<SweepResult, StudyError> {
    let (study, mut runs) = (Study::read(case)?, Vec::new());
    let take = |run| {
        runs.push(run);
        Ok(())
    };
    let findings = threads::pool(None)?.install(|| study.execute(monitor, Run::clone, take))?;
    Ok(SweepResult {
        study,
        findings,
        runs,
    })
}

/// A finished sweep or table of specimens.
#[derive(Debug)]
pub struct SweepResult {
    pub(crate) study: Study,
    pub(crate) findings: Findings,
    pub(crate) runs: Vec<Run>,
}

/// One column of a result's table, with a value for each row.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Column {
    /// In N, mm and MPa; NaN where there is none.
    Numbers(Vec<f64>),
    /// True or false.
    Flags(Vec<Option<bool>>),
    /// Words, and any column that mixes words with numbers.
    Texts(Vec<Option<String>>),
}

impl SweepResult {
    /// The names of the [inputs](Run::inputs) of each run: the swept keys, or the table's.
    pub fn keys(&self) -> Vec<&str> {
        self.study.keys()
    }

    /// Every run, in the order of `sweep.csv`.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// Whether no run failed, stopped or is in doubt.
    pub fn is_sound(&self) -> bool {
        self.findings.tally.is_sound()
    }

    /// For specimens, the statistics of measured over predicted load by `"solver"` or by the named
    /// bond-strength model.
    pub fn statistics(&self, model: &str) -> Option<&Statistics> {
        let Detail::Comparison(comparison) = &self.findings.detail else {
            return None;
        };
        let score = comparison.scores.iter().find(|score| score.name() == model);
        score?.statistics.as_ref()
    }

    /// For a `[scatter]` or a series, the distribution of the capacity.
    pub fn scatter(&self) -> Option<&Scatter> {
        self.findings.scatter()
    }

    /// In a sweep over the bonded length, the effective length of each combination of the other
    /// keys that has one, beside the first run of that combination.
    pub fn effective_lengths(&self) -> impl Iterator<Item = (&Run, EffectiveLength)> {
        let lengths = match &self.findings.detail {
            Detail::Grid(grid) => grid.lengths.as_ref(),
            _ => None,
        };
        (lengths.into_iter().flat_map(|lengths| &lengths.groups))
            .filter_map(|(&start, group)| Some((&self.runs[start], *group.found.as_ref().ok()?)))
    }
}
