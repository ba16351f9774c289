//! The error for bad input, with the text at fault.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::wording::{clipped, plain, suggested};
use crate::Invalid;

/// Why a case or one of its data files was refused.
///
/// It displays as a whole diagnostic in plain text, starting with `error:`: the reason, the file,
/// line and text at fault, and what is allowed. It holds no control characters but line feeds.
#[derive(Debug, Clone)]
pub struct CaseError(Box<Diagnostic>);

#[derive(Debug, Clone, Default)]
struct Diagnostic {
    key: Option<String>,
    reason: String,
    excerpts: Vec<Excerpt>,
    /// The file at fault, where no line of it is.
    file: Option<String>,
    help: Option<String>,
}

/// One line of a file, with a part of it marked.
#[derive(Debug, Clone)]
pub(crate) struct Excerpt {
    file: String,
    line: usize,
    text: String,
    marked: Range<usize>,
}

impl Excerpt {
    /// The line of `source` on which the bytes `span` start.
    pub(crate) fn new(file: &str, source: &str, span: Range<usize>) -> Self {
        const REACH: usize = 100;
        let start = source.floor_char_boundary(span.start);
        let (before, rest) = source.split_at(start);
        let rest = &rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())];
        let (marked, after) =
            rest.split_at(rest.floor_char_boundary(span.end.saturating_sub(start)));
        let lead = &before[before.rfind('\n').map_or(0, |end| end + 1)..];
        let mut text = match lead.char_indices().rev().nth(REACH) {
            Some((cut, _)) => format!("...{}", plain(&lead[cut..])),
            None => plain(lead),
        };
        let from = text.len();
        text += &clipped(marked, REACH);
        Self {
            file: plain(file),
            line: before.matches('\n').count() + 1,
            marked: from..text.len(),
            text: text + &clipped(after, REACH),
        }
    }

    /// The same text as line `line` of its file.
    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line, ..self }
    }
}

impl CaseError {
    pub(crate) fn new(reason: impl Into<String>) -> Self {
        Self(Box::new(Diagnostic {
            reason: reason.into(),
            ..Diagnostic::default()
        }))
    }

    /// Names the dotted key at fault.
    pub(crate) fn at(mut self, key: impl Into<String>) -> Self {
        self.0.key = Some(key.into());
        self
    }

    /// Makes the key relative to the parent of `table`.
    pub(crate) fn within(self, table: &str) -> Self {
        let key = self
            .key()
            .map_or_else(|| table.to_owned(), |key| super::kind::dotted(table, key));
        self.at(key)
    }

    /// Words the reason anew, and keeps the advice.
    pub(crate) fn reason(mut self, reason: impl Into<String>) -> Self {
        self.0.reason = reason.into();
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Adds to the advice.
    pub(crate) fn more_help(mut self, help: &str) -> Self {
        let earlier = self.0.help.take().map_or(String::new(), |help| help + "; ");
        self.help(earlier + help)
    }

    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.0.file = Some(plain(file));
        self
    }

    pub(crate) fn showing(mut self, excerpt: Excerpt) -> Self {
        self.0.excerpts.push(excerpt);
        self
    }

    /// The dotted key at fault, such as `joint.length`, if there is one.
    pub fn key(&self) -> Option<&str> {
        self.0.key.as_deref()
    }

    /// The key and the reason on one line, without the excerpt and the advice.
    pub fn message(&self) -> String {
        let reason = clipped(&self.0.reason, 1000);
        match self.key() {
            Some(key) => format!("{}: {reason}", clipped(key, 100)),
            None => reason,
        }
    }

    /// The nearest allowed name, where one seems misspelt.
    pub fn suggestion(&self) -> Option<String> {
        let advised = self.0.help.as_deref().and_then(suggested);
        advised.or(suggested(&self.0.reason)).map(plain)
    }

    /// The whole diagnostic for an exception: without `error:`, and naming no file for a case from memory.
    pub fn explanation(&self) -> String {
        let file = self.0.file.as_deref().filter(|&file| file != "case");
        match &self.0.help {
            Some(help) if file.is_none() && self.0.excerpts.is_empty() => {
                format!("{}\n = help: {}", self.message(), plain(help))
            }
            _ => self.render(Level::ERROR.no_name(), file),
        }
    }

    fn render(&self, level: Level, file: Option<&str>) -> String {
        let excerpts = self.0.excerpts.iter().map(|excerpt| {
            Snippet::source(&excerpt.text)
                .path(&excerpt.file)
                .line_start(excerpt.line)
                .annotation(AnnotationKind::Primary.span(excerpt.marked.clone()))
        });
        let help = self
            .0
            .help
            .iter()
            .map(|help| Level::HELP.message(plain(help)));
        let report = Group::with_title(level.primary_title(self.message()))
            .elements(excerpts)
            .elements(file.map(Origin::path))
            .elements(help);
        Renderer::plain().render(&[report])
    }
}

impl From<Invalid> for CaseError {
    fn from(invalid: Invalid) -> Self {
        Self::new(invalid.reason).at(invalid.key)
    }
}

impl fmt::Display for CaseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Level::ERROR, self.0.file.as_deref()))
    }
}

impl std::error::Error for CaseError {}
