//! What all kinds of study show in the same way.

use maud::{Markup, html};
use serde_json::Value;

use crate::output::parts::Parts;
use crate::output::screen::Screen;
use crate::output::{Tone, page};

/// The width of the names in the terminal's summary.
pub(super) const INDENT: usize = 12;

/// A table, and below it any remark that it leaves out some of the rows in `file`.
pub(super) fn listing((rows, remark): (Vec<Vec<String>>, Option<String>), file: &str) -> Markup {
    html! { (page::listing(&rows)) @if let Some(remark) = remark { p.aside { (remark) " " (file) " has them all." } } }
}

/// What a finished study has to show, besides its rows.
pub(super) trait View<'a> {
    /// The name of a run in messages.
    fn label(&self, run: usize) -> String;
    /// What was run, in a few words.
    fn headline(&self) -> String;
    /// A result that belongs in the first line, if there is one.
    fn lead(&self) -> Option<(Tone, String)> {
        None
    }
    fn json(&self) -> Value;
    fn terminal(&self, screen: Screen) -> Vec<String>;
    /// Adds its further tables, and its plots.
    fn add_parts(&self, parts: &mut Parts<'a>);
    /// The report's own sections, around the plots.
    fn sections(&self, gallery: &Markup) -> Markup;
}
