//! The one list of a command's files, from which the folder, the report and a program are all served.

use std::cell::LazyCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use maud::{Markup, html};
use serde_json::Value;

use super::chart::Chart;
use super::data::json_text;
use super::folder::{Draft, Folder, WriteError};
use super::page;
use super::table::Table;

type LazyChart<'a> = LazyCell<Chart, Box<dyn FnOnce() -> Chart + 'a>>;

/// What a file holds. It is made only when it is asked for.
pub(crate) enum Content<'a> {
    /// With the remark below it in the report.
    Chart(Box<LazyChart<'a>>, String),
    Table(Box<dyn Fn() -> Table<'a> + 'a>),
    /// A page or any other text, which may show the other parts.
    Text(Box<dyn Fn(&Parts) -> String + 'a>),
    /// A case file, with its paths from the given folder.
    Case(Box<dyn Fn(&Path) -> String + 'a>),
    /// The one that it replaces tells which earlier files are outdated.
    Summary(Box<dyn Fn(&Parts) -> Value + 'a>),
    Subfolder(Box<dyn Fn() -> Parts<'a> + 'a>),
}

/// A plot with its file and a remark, for a list in which the drawing decides which plots there are.
pub(crate) struct Figure {
    pub file: String,
    pub chart: Chart,
    pub remark: String,
}

impl Figure {
    pub fn new(file: impl Into<String>, chart: Chart, remark: impl Into<String>) -> Self {
        let (file, remark) = (file.into(), remark.into());
        Self {
            file,
            chart,
            remark,
        }
    }
}

/// Each file's name and content, in the order of writing. The summary comes last: a script that
/// finds it finds the rest.
#[derive(Default)]
pub(crate) struct Parts<'a> {
    pub list: Vec<(String, Content<'a>)>,
    /// The main plot, unless it is the first.
    pub main: &'static str,
}

impl<'a> Parts<'a> {
    pub fn add(&mut self, file: impl Into<String>, content: Content<'a>) {
        self.list.push((file.into(), content));
    }

    pub fn chart(
        &mut self,
        file: impl Into<String>,
        remark: &str,
        draw: impl FnOnce() -> Chart + 'a,
    ) {
        let chart = Box::new(LazyChart::new(Box::new(draw)));
        self.add(file, Content::Chart(chart, remark.to_owned()));
    }

    pub fn figures(&mut self, figures: impl IntoIterator<Item = Figure>) {
        for figure in figures {
            self.chart(figure.file, &figure.remark, move || figure.chart);
        }
    }

    pub fn table(&mut self, file: &str, make: impl Fn() -> Table<'a> + 'a) {
        self.add(file, Content::Table(Box::new(make)));
    }

    pub fn text(&mut self, file: &str, make: impl Fn(&Parts) -> String + 'a) {
        self.add(file, Content::Text(Box::new(make)));
    }

    pub fn case(&mut self, file: &str, make: impl Fn(&Path) -> String + 'a) {
        self.add(file, Content::Case(Box::new(make)));
    }

    pub fn summary(&mut self, file: &str, make: impl Fn(&Parts) -> Value + 'a) {
        self.add(file, Content::Summary(Box::new(make)));
    }

    pub fn files(&self) -> Vec<&str> {
        self.list.iter().map(|(file, _)| file.as_str()).collect()
    }

    pub fn get(&self, file: &str) -> Option<&Content<'a>> {
        self.list.iter().find(|it| it.0 == file).map(|it| &it.1)
    }

    /// The files of the plots, in the order of the list.
    pub fn plots(&self) -> Vec<&str> {
        let charts = (self.list.iter()).filter(|it| matches!(it.1, Content::Chart(..)));
        charts.map(|(file, _)| file.as_str()).collect()
    }

    pub fn plot(&self, file: &str) -> Option<&Chart> {
        match self.get(file)? {
            Content::Chart(chart, _) => Some(chart),
            _ => None,
        }
    }

    /// A plot with its caption, for a page; nothing if there is no such plot.
    pub fn figure(&self, file: &str) -> Markup {
        html! { @if let Some(Content::Chart(chart, remark)) = self.get(file) { (page::figure(chart, remark)) } }
    }

    /// Several plots side by side.
    pub fn gallery(&self, files: impl IntoIterator<Item = impl AsRef<str>>) -> Markup {
        page::columns(files.into_iter().map(|file| self.figure(file.as_ref())))
    }

    /// Writes out one of the parts as it would stand in `folder`.
    pub fn render(&self, content: &Content, folder: &Path, out: &mut dyn Write) -> io::Result<()> {
        let text = match content {
            Content::Chart(chart, _) => chart.svg().0 + "\n",
            Content::Table(make) => return make().write(out),
            Content::Text(make) => make(self),
            Content::Case(make) => make(folder),
            Content::Summary(make) => json_text(&make(self)),
            Content::Subfolder(_) => String::new(),
        };
        out.write_all(text.as_bytes())
    }

    /// Writes every file or none, and removes those of earlier results that would mislead beside
    /// them. A file that is `ready` is not made again.
    pub fn write(&self, folder: &Folder, ready: Option<Draft>) -> Result<(), WriteError> {
        let mut drafts = Vec::from_iter(ready);
        self.draft(folder, Path::new(""), &mut drafts)?;
        folder.place(drafts)
    }

    /// Writes into a folder that is not yet claimed, and warns of other results that stay in it.
    pub fn save(&self, path: &Path, inputs: &[PathBuf]) -> Result<Option<String>, WriteError> {
        let folder = Folder::claim(path, self.files(), inputs)?;
        let warning = folder.leftovers();
        self.write(&folder, None).map(|()| warning)
    }

    fn draft(
        &self,
        folder: &Folder,
        within: &Path,
        drafts: &mut Vec<Draft>,
    ) -> Result<(), WriteError> {
        for (file, content) in &self.list {
            let name = within.join(file);
            if let Content::Summary(_) = content {
                for earlier in folder.earlier_files(&name) {
                    if !self.list.iter().any(|it| within.join(&it.0) == earlier) {
                        drafts.push(folder.removal(earlier)?);
                    }
                }
            }
            if let Content::Subfolder(parts) = content {
                parts().draft(folder, &name, drafts)?;
            } else if drafts.first().is_none_or(|ready| ready.name != name) {
                let place = folder.path().join(within);
                drafts.push(folder.draft(name, |out| self.render(content, &place, out))?);
            }
        }
        Ok(())
    }
}
