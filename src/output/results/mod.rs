//! The results of any command, for a program to show and save as the command line does.

mod notebook;
mod stored;

use std::path::{self, Path, PathBuf};

use serde_json::{Map, Value};

use super::parts::{Content, Parts};
use super::presented::Presented;
use super::screen::Screen;
use super::text::plain;
use super::{formulas, run};
use crate::analysis::{Analysis, Convergence, Formulas};
use crate::case::Case;
use crate::study::{Column, Fit, Found, StudyError, SweepResult};
use stored::{Files, Stored};

const SCREEN: Screen = Screen {
    width: 100,
    colour: false,
};

/// What a command shows and writes. Each part is made when it is asked for.
///
/// ```
/// use shearlag::{Results, analysis::analyse, case::Case};
///
/// let case = Case::load("cases/cfrp-sheet.toml", &[])?;
/// let analysis = analyse(&case)?;
/// let results = Results::of_run("cfrp-sheet.toml", case, analysis, None);
/// assert_eq!(results.summary()["snap_back"], true);
/// assert_eq!(results.table("curve.csv")?.unwrap()[0].0, "load_N");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Results {
    source: Source,
    /// The files that were read, which saving must not replace.
    inputs: Vec<PathBuf>,
}

enum Source {
    Live(Box<dyn Presented + Send + Sync>),
    Stored(Box<Stored>),
}

impl From<SweepResult> for Results {
    fn from(sweep: SweepResult) -> Self {
        Self::live(sweep.study.case.inputs.clone(), sweep)
    }
}

impl From<Found> for Results {
    fn from(found: Found) -> Self {
        Self::live(found.members.study.case.inputs.clone(), found)
    }
}

impl From<Fit> for Results {
    fn from(fit: Fit) -> Self {
        Self::live(fit.inputs.clone(), fit)
    }
}

impl Results {
    /// Those of `shearlag run`, for a case that goes by the name `source`.
    pub fn of_run(
        source: impl Into<PathBuf>,
        case: Case,
        analysis: Analysis,
        convergence: Option<Convergence>,
    ) -> Self {
        let inputs = case.inputs.clone();
        let run = run::Run {
            source: source.into(),
            case,
            analysis,
            convergence,
        };
        Self::live(inputs, run::Batch(vec![run]))
    }

    /// Those of `shearlag formulas`, for a case that goes by the name `source`.
    pub fn of_formulas(source: impl Into<PathBuf>, case: Case, found: Formulas) -> Self {
        let inputs = case.inputs.clone();
        Self::live(inputs, formulas::Sheet::new(source.into(), case, found))
    }

    fn live(inputs: Vec<PathBuf>, presented: impl Presented + Send + Sync + 'static) -> Self {
        // The program may move to another folder before it saves.
        let absolute = |input: PathBuf| path::absolute(&input).unwrap_or(input);
        Self {
            source: Source::Live(Box::new(presented)),
            inputs: inputs.into_iter().map(absolute).collect(),
        }
    }

    fn either<T: Clone>(&self, live: fn(&dyn Presented) -> T, stored: fn(&Stored) -> &T) -> T {
        match &self.source {
            Source::Live(presented) => live(&**presented),
            Source::Stored(parts) => stored(parts).clone(),
        }
    }

    /// What `--json` prints; for a sweep, without its rows.
    pub fn summary(&self) -> Value {
        self.either(|live| live.summary(), |stored| &stored.summary)
    }

    /// The summary that the terminal shows.
    pub fn text(&self) -> String {
        self.either(|live| live.terminal(SCREEN, None).join("\n"), |it| &it.text)
    }

    /// Its first line, which says whether the results can be relied on.
    pub fn verdict(&self) -> String {
        let line = |live: &dyn Presented| {
            let (_, word, detail) = live.verdict();
            plain(&format!("{word}. {detail}"))
        };
        self.either(line, |stored| &stored.verdict)
    }

    /// A piece of HTML for a notebook: the verdict, the main plot and the main numbers.
    pub fn html(&self) -> String {
        self.either(|live| notebook::view(live, SCREEN), |stored| &stored.html)
    }

    /// What to know before trusting the numbers.
    pub fn warnings(&self) -> Vec<String> {
        let all = |live: &dyn Presented| live.warnings().iter().map(|it| plain(it)).collect();
        self.either(all, |stored| &stored.warnings)
    }

    /// Why the command would end with exit code 1; none if the results are sound.
    pub fn failures(&self) -> Vec<String> {
        let all = |live: &dyn Presented| live.failures().iter().map(|it| plain(it)).collect();
        self.either(all, |stored| &stored.failures)
    }

    /// The axes and series of each plot under the name of its file, the main one first.
    pub fn plots(&self) -> Map<String, Value> {
        let all = |live: &dyn Presented| {
            let parts = live.parts();
            let mut files = parts.plots();
            files.sort_by_key(|file| *file != parts.main);
            let plot = |file: &str| Some((file.to_owned(), parts.plot(file)?.json()));
            files.into_iter().filter_map(plot).collect()
        };
        self.either(all, |stored| &stored.plots)
    }

    /// The names of the files that [`Results::save`] writes.
    ///
    /// # Errors
    /// If one of them cannot be made.
    pub fn files(&self) -> Result<Vec<String>, StudyError> {
        Ok(self.parts().files().into_iter().map(Into::into).collect())
    }

    /// The columns of one of the CSV files, if there is such a file.
    ///
    /// # Errors
    /// If it cannot be made.
    pub fn table(&self, file: &str) -> Result<Option<Vec<(String, Column)>>, StudyError> {
        match (self.parts().get(file), &self.source) {
            (Some(Content::Table(make)), _) => Ok(Some(make().columns())),
            (_, Source::Stored(stored)) => stored.files.table_of_text(file).map_err(failed),
            _ => Ok(None),
        }
    }

    /// One of the case files, such as `fitted.toml`, with its paths from the current folder.
    ///
    /// # Errors
    /// If it cannot be made.
    pub fn case(&self, file: &str) -> Result<Option<Value>, StudyError> {
        match self.parts().get(file) {
            Some(Content::Case(make)) => toml::from_str(&make(Path::new("")))
                .map(Some)
                .map_err(failed),
            _ => Ok(None),
        }
    }

    /// Writes what `--out` does into a folder: every file, or none. It gives a warning if results of
    /// another command stay beside them.
    ///
    /// # Errors
    /// If a file cannot be written, or would replace one of the case's inputs.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<Option<String>, StudyError> {
        Ok(self.parts().save(folder.as_ref(), &self.inputs)?)
    }

    /// Every part in one text, which [`Results::restore`] reads without the case or its data.
    ///
    /// # Errors
    /// If a file cannot be made.
    pub fn store(&self) -> Result<String, StudyError> {
        let stored = Stored {
            summary: self.summary(),
            text: self.text(),
            verdict: self.verdict(),
            html: self.html(),
            warnings: self.warnings(),
            failures: self.failures(),
            plots: self.plots(),
            files: Files::of(&self.parts()).map_err(failed)?,
        };
        serde_json::to_string(&(stored, &self.inputs)).map_err(failed)
    }

    /// The results that [`Results::store`] put into a text.
    ///
    /// # Errors
    /// If it is some other text.
    pub fn restore(text: &str) -> Result<Self, StudyError> {
        let (stored, inputs) = serde_json::from_str(text).map_err(failed)?;
        let source = Source::Stored(stored);
        Ok(Self { source, inputs })
    }

    fn parts(&self) -> Parts<'_> {
        match &self.source {
            Source::Live(live) => live.parts(),
            Source::Stored(stored) => stored.files.parts(),
        }
    }
}

fn failed(error: impl ToString) -> StudyError {
    StudyError::Output(error.to_string())
}
