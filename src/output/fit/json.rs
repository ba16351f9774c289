//! `fit.json`. serde_json writes a number that is not finite as `null`.

use serde_json::{Map, Value, json};

use super::findings::{doubts, law_name, notes};
use crate::output::PROGRAM;
use crate::study::fit::{Comparison, DataKind, Estimate, Fit, RankedFit, SpecimenFit, Verdict};

impl Fit {
    /// What `shearlag fit --json` prints.
    pub fn summary(&self) -> Value {
        let (status, reason) = status(self);
        let names = || {
            self.parameters
                .iter()
                .map(|estimate| estimate.name.clone())
                .enumerate()
        };
        let row = |a: usize| {
            let cells = names().map(|(b, name)| (name, self.correlations[(a, b)].into()));
            cells.collect::<Map<_, _>>()
        };
        json!({
            "format": 1,
            "program": PROGRAM,
            "case": self.document.path().map(|path| path.to_string_lossy()),
            "title": self.case.title,
            "status": status,
            "reason": reason,
            "law": law_name(self),
            "parameters": by_name(&self.parameters),
            "derived": by_name(&self.derived),
            "points": (!self.table.is_empty()).then_some(&self.table),
            "correlations": names().map(|(a, name)| (name, row(a).into())).collect::<Map<_, _>>(),
            "specimens": self.specimens.iter().map(specimen).collect::<Vec<_>>(),
            "residuals": self.data.iter().map(residuals).collect::<Vec<_>>(),
            "ranking": self.ranking.iter().map(ranked).collect::<Vec<_>>(),
            "iterations": self.iterations,
            "notes": notes(self),
            "warnings": self.warnings,
            "doubts": doubts(self),
        })
    }
}

fn status(fit: &Fit) -> (&'static str, Option<&String>) {
    match &fit.verdict {
        Verdict::Converged => ("converged", None),
        Verdict::NotConverged(reason) => ("not_converged", Some(reason)),
    }
}

fn by_name(estimates: &[Estimate]) -> Map<String, Value> {
    let entry = |estimate: &Estimate| {
        let value = json!({
            "value": estimate.value,
            "standard_error": estimate.standard_error,
            "status": estimate.standing.name(),
            "start": estimate.start,
            "bounds": estimate.bounds,
            "cov": estimate.cov,
            "interval": estimate.interval,
            "count": estimate.specimens,
        });
        (estimate.name.clone(), value)
    };
    estimates.iter().map(entry).collect()
}

fn specimen(specimen: &SpecimenFit) -> Value {
    let fit = specimen.fit.as_ref();
    json!({
        "name": specimen.name,
        "status": specimen.left_out.as_ref().map_or("converged", |_| "not_converged"),
        "reason": specimen.left_out,
        "stands_apart": specimen.stands_apart,
        "parameters": by_name(fit.map_or(&[], |fit| &fit.parameters)),
        "derived": by_name(fit.map_or(&[], |fit| &fit.derived)),
    })
}

fn residuals(data: &Comparison) -> Value {
    json!({
        "name": data.name,
        "kind": data.kind.name(),
        "measures": match data.kind {
            DataKind::Curve(measure) => Some(measure.name()),
            _ => None,
        },
        "method": if data.is_exact { "exact" } else { "finite-difference" },
        "rows": data.rows.len(),
        "rows_left_out": data.rows_left_out,
        "rows_at_jumps": data.rows_at_jumps(),
        "rms": data.rms,
        "largest": data.largest,
        "relative_rms": data.relative_rms,
        "relative_systematic": data.systematic,
        "poor_fit": data.is_poor(),
        "measured_peak": data.measured_peak,
        "fitted_peak": data.fitted_peak,
        "displacement_offset": data.offsets.map(|offsets| offsets[0]),
        "load_offset": data.offsets.map(|offsets| offsets[1]),
    })
}

fn ranked(ranked: &RankedFit) -> Value {
    let (fit, (status, reason)) = (&ranked.fit, status(&ranked.fit));
    json!({
        "law": law_name(fit),
        "delta_bic": ranked.delta_bic,
        "unknowns": ranked.unknowns,
        "status": status,
        "reason": reason,
        "parameters": by_name(&fit.parameters),
        "residuals": fit.data.iter().map(residuals).collect::<Vec<_>>(),
        "warnings": fit.warnings,
    })
}
