//! Standard output and standard error. Unlike `println!`, nothing here panics on a closed pipe.

use std::env;
use std::io::{self, ErrorKind, Write};

use console::Term;
use indicatif::ProgressBar;

use super::Refusal;
use crate::output::Tone;
use crate::output::screen::Screen;
use crate::output::text::{plain, plain_lines};
use crate::study::Monitor;

/// What standard output can show. `COLUMNS` overrides the terminal's width.
pub(super) fn screen() -> Screen {
    screen_of(&Term::stdout())
}

fn screen_of(stream: &Term) -> Screen {
    let asked = env::var("COLUMNS")
        .ok()
        .and_then(|text| text.parse().ok())
        .filter(|&width| width > 0);
    let found = || {
        stream
            .size_checked()
            .map(|(_, columns)| usize::from(columns))
    };
    let declined = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    Screen {
        width: asked.or_else(found).unwrap_or(100).clamp(32, 120),
        colour: !declined && stream.is_term() && stream.features().colors_supported(),
    }
}

/// Writes to standard output. A reader that has stopped reading is not an error.
pub(super) fn print(text: &str) -> Result<(), Refusal> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Refusal::new(format!(
            "cannot write to standard output: {error}"
        ))),
        _ => Ok(()),
    }
}

/// Does a study's work while a bar counts its runs, and then clears the bar.
pub(super) fn with_progress<T>(bar: &ProgressBar, work: impl FnOnce(&Monitor) -> T) -> T {
    let ticking = bar.clone();
    let done = work(&Monitor::default().on_progress(move |_| ticking.inc(1)));
    bar.finish_and_clear();
    done
}

/// Writes a warning to standard error.
pub(super) fn warn(message: &str) {
    labelled(Tone::Caution, "warning:", &plain(message));
}

/// Writes an error, which may run over several lines, to standard error.
pub(super) fn error(message: &str) {
    labelled(
        Tone::Bad,
        "error:",
        &plain_lines(message.strip_prefix("error: ").unwrap_or(message)),
    );
}

/// Writes a finished message to standard error.
pub(super) fn complain(message: &str) {
    to_stderr(&plain_lines(message));
}

fn labelled(tone: Tone, label: &str, message: &str) {
    to_stderr(&format!(
        "{} {message}",
        screen_of(&Term::stderr()).strong(tone, label)
    ));
}

fn to_stderr(line: &str) {
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{line}");
}
