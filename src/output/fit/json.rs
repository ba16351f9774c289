//! `fit.json`. serde_json writes a number that is not finite as `null`.

use serde_json::{Map, Value, json};

use super::Fitted;
use super::findings::{self, Kind};
use crate::output::PROGRAM;
use crate::study::fit::{Comparison, Estimate, Standing, Verdict};

impl Fitted<'_> {
    /// What `--json` prints.
    pub fn json(&self) -> Value {
        let (fit, estimates) = (self.fit, &self.fit.estimates);
        let (status, reason) = match &fit.verdict {
            Verdict::Converged => ("converged", None),
            Verdict::NotConverged(reason) => ("not_converged", Some(reason)),
        };
        let names = || {
            estimates
                .parameters
                .iter()
                .map(|estimate| estimate.name.clone())
                .enumerate()
        };
        let row = |a: usize| {
            names()
                .map(|(b, name)| (name, estimates.correlations[(a, b)].into()))
                .collect::<Map<_, _>>()
        };
        json!({
            "format": 1,
            "program": PROGRAM,
            "case": self.source.to_string_lossy(),
            "title": self.plan.start.title,
            "status": status,
            "reason": reason,
            "law": fit.case.problem.law.name(),
            "parameters": by_name(&estimates.parameters),
            "derived": by_name(&estimates.derived),
            "points": self.plan.table.as_ref().map(|_| &estimates.table),
            "correlations": names().map(|(a, name)| (name, row(a).into())).collect::<Map<_, _>>(),
            "residuals": fit.comparisons.iter().map(residuals).collect::<Vec<_>>(),
            "iterations": fit.iterations,
            "notes": findings::notes(self),
            "warnings": fit.warnings,
        })
    }
}

fn by_name(estimates: &[Estimate]) -> Map<String, Value> {
    let entry = |estimate: &Estimate| {
        let value = json!({
            "value": estimate.value,
            "standard_error": estimate.standard_error,
            "status": match estimate.standing {
                Standing::Determined => "determined",
                Standing::OnBound => "on_bound",
                Standing::Undetermined => "undetermined",
            },
            "start": estimate.start,
            "bounds": estimate.bounds,
        });
        (estimate.name.clone(), value)
    };
    estimates.iter().map(entry).collect()
}

fn residuals(comparison: &Comparison) -> Value {
    json!({
        "name": comparison.name,
        "kind": Kind::of(comparison).name,
        "method": if comparison.is_exact { "exact" } else { "finite-difference" },
        "rows": comparison.points.len(),
        "rows_left_out": comparison.left_out.len(),
        "rms": comparison.rms(),
        "largest": comparison.largest(),
        "relative_rms": comparison.relative_rms,
        "relative_systematic": comparison.systematic,
        "poor_fit": comparison.is_poor(),
        "displacement_offset": comparison.offsets.map(|offsets| offsets[0]),
        "load_offset": comparison.offsets.map(|offsets| offsets[1]),
    })
}
