//! The parts of a fit.

use std::path::Path;

use maud::{Markup, html};
use serde_json::Value;

use super::findings::{self, CASE, LAW_PLOT, law_name, plot_names};
use super::{plots, report, series, terminal};
use crate::output::Tone;
use crate::output::names::{DIRECT_LAW, RANKING, REPORT, ranked_case};
use crate::output::parts::Parts;
use crate::output::presented::{Asked, Presented};
use crate::output::screen::Screen;
use crate::output::table::{Table, row};
use crate::output::text::plain;
use crate::study::StudyError;
use crate::study::fit::{DataKind, Fit, SHAPES, Verdict};

const SUMMARY: &str = "fit.json";
const RESIDUALS: &str = "residuals.csv";

impl Fit {
    /// Writes into a folder what `shearlag fit --out` writes.
    ///
    /// # Errors
    /// If a file cannot be written, or would take the place of one of the fit's inputs.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<(), StudyError> {
        self.parts().save(folder.as_ref(), &self.inputs)?;
        Ok(())
    }
}

impl Presented for Fit {
    fn parts(&self) -> Parts<'_> {
        let mut parts = Parts::default();
        parts.figures(series::curves(self));
        for data in &self.data {
            let remarks = match data.kind {
                DataKind::Curve(_) => [
                    "The model is what a displacement-controlled test would record.",
                    "Each is the measured load less the model's. Rows at a jump are not shown.",
                ],
                _ => [""; 2],
            };
            let [against_model, residuals] = plot_names(&data.key);
            parts.chart(against_model, remarks[0], || plots::data(data));
            parts.chart(residuals, remarks[1], || plots::residuals(data));
        }
        let direct = match self.data.iter().any(|data| !data.direct_law.is_empty()) {
            true => {
                "The direct law takes its stress from the slope of the smoothed strain, and its slip from the integral."
            }
            false => "",
        };
        parts.chart(LAW_PLOT, direct, || plots::law(self));
        parts.table(RESIDUALS, || residuals(self));
        if self.data.iter().any(|data| is_profile(&data.key)) {
            parts.table(DIRECT_LAW, || direct_law(self));
        }
        if !self.ranking.is_empty() {
            parts.chart(RANKING, "", || plots::ranked_laws(self));
        }
        for (law_type, _) in SHAPES {
            if let Some(ranked) = self.ranking.iter().find(|it| law_name(&it.fit) == law_type) {
                parts.case(&ranked_case(law_type), |to| case_text(&ranked.fit, to));
            }
        }
        parts.case(CASE, |to| case_text(self, to));
        parts.text(REPORT, |parts| report::page(self, parts));
        parts.summary(SUMMARY, |_| self.summary());
        parts
    }

    fn summary(&self) -> Value {
        Fit::summary(self)
    }

    fn terminal(&self, screen: Screen, asked: Option<Asked>) -> Vec<String> {
        terminal::summary(self, screen, asked)
    }

    fn verdict(&self) -> (Tone, &'static str, String) {
        findings::verdict(self)
    }

    fn brief(&self) -> (String, Markup) {
        let body = html! {
            (report::estimates(&["Parameter", "Value", "Standard error"], &self.parameters))
            (report::estimates(&["What follows", "Value", "Standard error"], &self.derived))
        };
        (findings::title(self), body)
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }

    fn failures(&self) -> Vec<String> {
        match &self.verdict {
            Verdict::Converged => Vec::new(),
            Verdict::NotConverged(reason) => vec![format!("the fit did not converge: {reason}")],
        }
    }
}

fn is_profile(key: &str) -> bool {
    key.starts_with("fit.strains")
}

/// The files that a fit may write, to be checked before it starts. `keys` are those of its data sets.
pub(crate) fn file_names(keys: &[String], ranks: bool, is_series: bool) -> Vec<String> {
    let mut names = Vec::from_iter(keys.iter().flat_map(|key| plot_names(key)));
    names.extend([REPORT, CASE, SUMMARY, LAW_PLOT, RESIDUALS].map(str::to_owned));
    names.extend(
        keys.iter()
            .any(|key| is_profile(key))
            .then(|| DIRECT_LAW.into()),
    );
    if is_series {
        names.extend(series::PLOTS.map(|plot| plot.1.to_owned()));
    }
    if ranks {
        names.push(RANKING.to_owned());
        names.extend(SHAPES.map(|shape| ranked_case(shape.0)));
    }
    names
}

/// The fitted case, which carries its warnings wherever it is passed on.
fn case_text(fit: &Fit, folder: &Path) -> String {
    let opening = match &fit.verdict {
        Verdict::Converged if fit.document.is_series() => "The case with the mean law. `shearlag sweep` and `shearlag find` use each specimen's law, under [specimens].".to_owned(),
        Verdict::Converged => "The case with its fitted values.".to_owned(),
        Verdict::NotConverged(reason) => format!("NOT CONVERGED: {reason}."),
    };
    let warnings = fit
        .warnings
        .iter()
        .map(|warning| format!("Warning: {warning}."));
    let screen = Screen {
        width: 98,
        colour: false,
    };
    let lines = [opening]
        .into_iter()
        .chain(warnings)
        .flat_map(|text| screen.wrap(&text));
    let comments: String = lines.map(|line| format!("# {line}\n")).collect();
    format!("{comments}\n{}", fit.document.to_toml(folder))
}

fn residuals(fit: &Fit) -> Table<'_> {
    let rows = fit.data.iter().flat_map(|data| {
        data.rows.iter().map(|it| {
            let (name, kind, residual) = (plain(&data.name), data.kind.name(), it.residual());
            row![
                name,
                kind,
                it.x,
                it.measured,
                residual,
                it.fitted,
                it.at_jump,
                it.row
            ]
        })
    });
    Table::under("data,kind,x_mm,measured,residual,fitted,at_jump,row", rows)
}

fn direct_law(fit: &Fit) -> Table<'_> {
    let rows = fit.data.iter().flat_map(|data| {
        (data.direct_law.iter())
            .map(|p| row![plain(&data.name), p.x, p.strain, p.slip, p.bond_stress])
    });
    Table::under("data,x_mm,strain,slip_mm,bond_stress_MPa", rows)
}
