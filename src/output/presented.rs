//! What the results of every command have in common.

use std::path::Path;

use maud::Markup;
use serde_json::Value;

use super::Tone;
use super::parts::Parts;
use super::screen::Screen;

/// What the command line was asked for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Asked<'a> {
    /// The folder that the files went to.
    pub out: Option<&'a Path>,
    pub verbose: bool,
}

/// The results of one command, for the command line, [`Results`](crate::Results) and Python alike.
pub(crate) trait Presented {
    /// Every file that it writes.
    fn parts(&self) -> Parts<'_>;
    /// What `--json` prints.
    fn summary(&self) -> Value;
    /// The terminal's summary. A program has `asked` nothing, and gets no remark on files.
    fn terminal(&self, screen: Screen, asked: Option<Asked>) -> Vec<String>;
    /// A tone, a word and a sentence.
    fn verdict(&self) -> (Tone, &'static str, String);

    /// The title, and the few results that a notebook shows beside the main plot.
    fn brief(&self) -> (String, Markup) {
        Default::default()
    }

    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// The warnings with which the command line ends.
    fn last_warnings(&self, _asked: Asked) -> Vec<String> {
        self.warnings()
    }

    /// Why the command ends with exit code 1; none if the results are sound.
    fn failures(&self) -> Vec<String> {
        Vec::new()
    }
}
