//! A fit, for a program.

use std::path::PathBuf;

use maud::{Markup, html};
use serde_json::Value;

use super::files::{self, LAW_PLOT, RANKING_PLOT, plot_names};
use super::{findings, plots, report, terminal};
use crate::output::Tone;
use crate::output::chart::Chart;
use crate::output::folder::{Folder, WriteError};
use crate::output::presented::{Presented, without_files};
use crate::output::screen::Screen;
use crate::study::fit::{Fit, Verdict};

impl Presented for Fit {
    fn summary(&self) -> Value {
        Fit::summary(self)
    }

    fn terminal(&self, screen: Screen) -> Vec<String> {
        without_files(terminal::summary(self, screen, None, false))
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

    fn charts(&self) -> Vec<(String, Chart)> {
        let mut charts = Vec::new();
        for data in &self.data {
            let pair = [plots::data(data), plots::residuals(data)];
            charts.extend(plot_names(&data.key).into_iter().zip(pair));
        }
        charts.push((LAW_PLOT.to_owned(), plots::law(self)));
        if !self.ranking.is_empty() {
            charts.push((RANKING_PLOT.to_owned(), plots::ranked_laws(self)));
        }
        charts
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

    fn file_names(&self) -> Vec<PathBuf> {
        let keys = self.data.iter().map(|data| data.key.as_str());
        let names = files::file_names(keys, !self.ranking.is_empty());
        names.into_iter().map(PathBuf::from).collect()
    }

    fn write(&self, folder: &Folder) -> Result<(), WriteError> {
        files::write(self, folder)
    }
}
