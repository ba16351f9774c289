//! The rows of a data set once they are fit to be compared with a model.

use crate::numerics::signal::Xy;

/// The first line names a guess that can move the answer by this share.
pub(super) const MATTERS: f64 = 0.02;
/// A step that leaves out more than this share of the rows is a warning, and not only a note.
const MUCH: f64 = 0.1;

/// One row, in the model's directions but with any zero offsets still in it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Row {
    pub x: f64,
    pub y: f64,
    /// Its place among the data set's points.
    pub source: usize,
    /// Where the jump is, if the load of a curve changes here while its displacement does not advance.
    pub jump: Option<f64>,
}

impl Row {
    pub fn xy(&self) -> Xy {
        (self.x, self.y)
    }
}

/// The rows of one data set, and what was done to get them.
#[derive(Debug, Default)]
pub(super) struct Rows {
    pub kept: Vec<Row>,
    pub left_out: Vec<Row>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// What makes the whole result doubtful, in a few words.
    pub doubts: Vec<String>,
    /// Those of the notes that change the answer.
    pub steps: Vec<String>,
}

impl Rows {
    pub fn new(points: &[Xy]) -> Self {
        let row = |(source, &(x, y)): (usize, &Xy)| Row {
            x,
            y,
            source,
            jump: None,
        };
        Self {
            kept: points.iter().enumerate().map(row).collect(),
            ..Self::default()
        }
    }

    /// The x and the y of the rows that are kept.
    pub fn columns(&self) -> [Vec<f64>; 2] {
        self.kept.iter().map(Row::xy).unzip().into()
    }

    /// Reports a step that changes what the data says.
    pub fn warn(&mut self, step: String, advice: &str) {
        self.warnings.push(format!("{step}. {advice}"));
        self.notes.push(step);
    }

    /// The same for a step that the first line must name, in the words of `clause`.
    pub fn guess(&mut self, clause: impl Into<String>, step: String, advice: &str) {
        self.doubts.push(clause.into());
        self.warn(step, advice);
    }

    /// Leaves out the marked rows, and reports it in the words that `step` gives for them. If they
    /// are many, the first line says that they are left out as `cause`.
    pub fn leave_out(
        &mut self,
        marks: &[bool],
        [cause, advice]: [&str; 2],
        step: impl FnOnce(&[Row]) -> String,
    ) {
        let (before, mut marks) = (self.left_out.len(), marks.iter());
        (self.left_out).extend(self.kept.extract_if(.., |_| marks.next() == Some(&true)));
        let gone = &self.left_out[before..];
        if gone.is_empty() {
            return;
        }
        let share = gone.len() as f64 / (self.kept.len() + self.left_out.len()) as f64;
        let step = step(gone);
        if share > MUCH {
            let share = 100.0 * share;
            (self.warnings).push(format!(
                "{step}: that is {share:.0} % of the data. {advice}"
            ));
            self.doubts
                .push(format!("much of the data is left out as {cause}"));
        }
        self.steps.push(step.clone());
        self.notes.push(step);
    }
}

/// Whether so many rows of all are much of the data.
pub(super) fn is_much(some: usize, all: usize) -> bool {
    some as f64 > MUCH * all as f64
}
