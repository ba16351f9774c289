//! `shearlag sweep`.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Stdout, Write};
use std::path::PathBuf;

use clap::{Args, ValueHint};
use indicatif::{ProgressBar, ProgressStyle};

use super::options::{Destination, Jobs, Overrides};
use super::streams::with_progress;
use super::{Outcome, Refusal};
use crate::output::presented::Presented;
use crate::output::sweep::{Stream, files};
use crate::study::sweep::{Run, Study, SweepResult};
use crate::study::{StudyError, threads};

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// A case file with a sweep, a table of specimens or a scatter
    #[arg(value_name = "CASE", value_hint = ValueHint::FilePath)]
    case: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    overrides: Overrides,
}

/// Everything is read and checked before the first file is written, so bad input touches nothing.
pub(super) fn execute(arguments: &Arguments) -> Result<Outcome, Refusal> {
    let destination = &arguments.destination;
    let document = arguments.overrides.document(&arguments.case)?;
    let study = Study::read(&document).map_err(Refusal::new)?;
    let folder = destination.claim(files(), &study.case.inputs)?;
    let pool = threads::pool(arguments.jobs.jobs).map_err(Refusal::new)?;

    let stream = Stream::new(&study);
    let mut table = folder.as_ref().map(|f| stream.start(f)).transpose()?;
    let mut pipe = Pipe(destination.json.then(|| BufWriter::new(io::stdout())));
    pipe.write(Stream::JSON_START).map_err(Refusal::new)?;
    // The text is made in parallel; only the writing is serial.
    let text = |run: &Run| {
        let csv = folder.as_ref().map(|_| stream.csv(run));
        let json = destination.json.then(|| stream.json(run));
        (csv, json, run.status.is_sound())
    };
    let mut all_sound = true;
    let write = |(csv, json, sound): (Option<String>, Option<String>, bool)| {
        if let (Some(table), Some(line)) = (&mut table, csv) {
            table.append(line.as_bytes())?;
        }
        pipe.write(&json.unwrap_or_default())?;
        all_sound &= sound;
        // With no reader and no files only the exit code is left to find, and one bad run settles it.
        match destination.json && pipe.0.is_none() && table.is_none() && !all_sound {
            true => Err(StudyError::Cancelled),
            false => Ok(()),
        }
    };
    let bar = progress(study.runs(), destination.json);
    let findings = with_progress(&bar, |monitor| {
        pool.install(|| study.execute(monitor, text, write))
    });
    let findings = match findings {
        Err(StudyError::Cancelled) => return Ok(Outcome::Unsound),
        other => other.map_err(Refusal::new)?,
    };

    let table = table.map(|table| stream.finish(table)).transpose()?;
    // The rows have gone their way, and are not kept.
    let runs = Vec::new();
    let result = SweepResult {
        study,
        findings,
        runs,
    };
    if let Some(folder) = &folder {
        result.parts().write(folder, table)?;
    }
    if destination.json {
        (pipe.write(&Stream::json_end(&result)))
            .and_then(|()| pipe.attempt(Write::flush))
            .map_err(Refusal::new)?;
    }
    destination.conclude(&result, false)
}

/// A bar on standard error if that is a terminal, unless rows of JSON would scroll through it.
fn progress(runs: usize, json: bool) -> ProgressBar {
    if json && io::stdout().is_terminal() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} runs, {eta} left");
    ProgressBar::new(runs as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// Standard output, for as long as JSON is wanted and something reads it.
struct Pipe(Option<BufWriter<Stdout>>);

impl Pipe {
    fn write(&mut self, text: &str) -> Result<(), StudyError> {
        self.attempt(|out| out.write_all(text.as_bytes()))
    }

    fn attempt(
        &mut self,
        act: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>,
    ) -> Result<(), StudyError> {
        match self.0.as_mut().map(act) {
            Some(Err(error)) if error.kind() == ErrorKind::BrokenPipe => self.0 = None,
            Some(Err(error)) => {
                let reason = format!("cannot write to standard output: {error}");
                return Err(StudyError::Output(reason));
            }
            _ => {}
        }
        Ok(())
    }
}
