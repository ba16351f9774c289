//! One data set of a fit, with the case of its own specimen.

use std::sync::Arc;

use crate::case::data::{Data, Gauge, Input, Request};
use crate::case::kind::dotted;
use crate::case::specimens::SpecimenTable;
use crate::case::{Case, CaseError, Document, Guess};
use crate::model::Point;

/// What the first column of a curve holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The displacement of the grip, or a beam's mid-span deflection.
    Displacement,
    /// The slip at a joint's loaded end, or at the beam's plate end that debonds.
    LoadedEndSlip,
    /// The slip at a joint's far end, or at the beam's other plate end.
    FarEndSlip,
}

impl Measure {
    pub(super) const ALL: [Self; 3] = [Self::Displacement, Self::LoadedEndSlip, Self::FarEndSlip];

    /// The name used in case files and output files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Displacement => "displacement",
            Self::LoadedEndSlip => "loaded-end slip",
            Self::FarEndSlip => "far-end slip",
        }
    }

    /// Its value in a state. A gauge of slip is read in whichever direction it moves.
    pub(crate) fn of(self, point: &Point) -> f64 {
        match self {
            Self::Displacement => point.displacement,
            Self::LoadedEndSlip => point.slip.abs(),
            Self::FarEndSlip => point.far_slip.abs(),
        }
    }
}

/// What a data set holds.
#[derive(Debug, Clone)]
pub(crate) enum Measured {
    /// Load against a measure, with the zero offsets of that measure and of the load that are stated.
    Curve {
        measure: Measure,
        offsets: [Option<f64>; 2],
    },
    /// Peak load against bonded length.
    Peaks(Specimens),
    /// Strain against the member's x, at a load. The profiles of one logger share its noise, so
    /// each is measured against the `largest` strain of them all; that is zero for a lone profile.
    Strains { load: f64, largest: f64 },
}

/// The specimens of a table of peak loads.
#[derive(Debug, Clone)]
pub(crate) enum Specimens {
    /// They differ only in the key of the bonded length, which has each of these values once.
    Lengths {
        key: &'static str,
        lengths: Vec<f64>,
        of_point: Vec<usize>,
    },
    /// Each point is one of these rows of a table, with its own geometry.
    Rows {
        table: Arc<SpecimenTable>,
        rows: Vec<usize>,
    },
}

impl Specimens {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Lengths { lengths, .. } => lengths.len(),
            Self::Rows { rows, .. } => rows.len(),
        }
    }

    /// Which specimen a point of the data set is of.
    pub(crate) fn of_point(&self, point: usize) -> usize {
        match self {
            Self::Lengths { of_point, .. } => of_point[point],
            Self::Rows { .. } => point,
        }
    }

    /// The key of the bonded length, if nothing else differs.
    pub(crate) fn length_key(&self) -> Option<&'static str> {
        match self {
            Self::Lengths { key, .. } => Some(key),
            Self::Rows { .. } => None,
        }
    }

    /// The case of one specimen, made from the data set's.
    pub(crate) fn document(&self, base: &Document, index: usize) -> Result<Document, CaseError> {
        match self {
            Self::Lengths { key, lengths, .. } => {
                let mut document = base.clone();
                document.set(key, lengths[index]).map(|()| document)
            }
            Self::Rows { table, rows } => table.document_from(base, rows[index]),
        }
    }
}

/// The contents of one data file, or one load of a logger's table.
#[derive(Debug, Clone)]
pub(crate) struct DataSet {
    pub(crate) name: String,
    /// Its table in the case, such as `fit.curve.1`.
    pub(crate) key: String,
    /// Its number among the loads of a logger's table.
    pub(super) part: Option<usize>,
    /// The number of its specimen, from zero.
    pub(crate) specimen: usize,
    /// Why it was read but cannot be fitted. A series goes on without it.
    pub(super) fault: Option<CaseError>,
    pub(super) input: Input,
    pub(crate) measured: Measured,
    /// This specimen's `set`, each as `key = value`.
    pub(crate) changes: Vec<String>,
    /// The keys that `set` or the rows change.
    pub(super) changed_keys: Vec<String>,
    /// The case with the changes of `set`.
    pub(crate) document: Document,
    /// That case with the starting values. Its inputs, notes and warnings include the data file's.
    pub(crate) case: Case,
    /// Those of its notes that change the answer.
    pub(crate) steps: Vec<String>,
    /// The gauges of each column that is a mean.
    pub(crate) means: Vec<Vec<Gauge>>,
    pub(crate) points: Vec<(f64, f64)>,
    /// The file's row for each point.
    pub(crate) rows: Vec<usize>,
    /// The file's rows that give no point: dropouts, and places off the bond.
    pub(crate) skipped: usize,
    /// Those of them that are off the bond.
    pub(crate) off_bond: usize,
    pub(crate) weight: f64,
}

impl DataSet {
    /// Reads two columns as the points.
    pub(super) fn read(&mut self, request: &Request) -> Result<Data, CaseError> {
        let data = self.input.read(request)?;
        let [x, y] = [0, 1].map(|column| data.numbers[column].iter().copied());
        self.points = x.zip(y).collect();
        self.rows.clone_from(&data.rows);
        self.skipped = data.dropouts;
        self.means.clone_from(&data.gauges);
        self.take_remarks(&data);
        Ok(data)
    }

    pub(super) fn take_remarks(&mut self, data: &Data) {
        self.case.notes.clone_from(&data.notes);
        self.case.warnings.extend(data.warnings.iter().cloned());
        self.case.guesses.extend(data.guesses.iter().cloned());
    }

    /// Its key, made unique among the loads of a logger's table.
    pub(crate) fn label(&self) -> String {
        (self.part).map_or_else(|| self.key.clone(), |part| format!("{}.{part}", self.key))
    }

    /// Skips some points, and tells how many.
    pub(super) fn skip(&mut self, is_skipped: impl Fn(&(f64, f64)) -> bool) -> usize {
        let all = self.points.iter().copied().zip(self.rows.iter().copied());
        let before = self.points.len();
        (self.points, self.rows) = all.filter(|pair| !is_skipped(&pair.0)).unzip();
        self.skipped += before - self.points.len();
        before - self.points.len()
    }

    pub(super) fn note(&mut self, text: &str) {
        self.case.notes.push(format!("{}: {text}", self.name));
    }

    pub(super) fn warn(&mut self, text: &str) {
        self.case.warnings.push(format!("{}: {text}", self.name));
    }

    /// Notes a step that changes the answer.
    pub(super) fn change(&mut self, text: &str) {
        self.note(text);
        self.steps.extend(self.case.notes.last().cloned());
    }

    /// Warns of what the first line must name, in the words of `clause`.
    pub(super) fn guess(&mut self, clause: &str, warning: &str) {
        Guess::new(clause, format!("{}: {warning}", self.name))
            .add_to(&mut self.case.guesses, &mut self.case.warnings);
    }

    /// The highest load or strain in size, but for a lone reading.
    pub(super) fn highest(&self) -> f64 {
        let pairs = self
            .points
            .windows(2)
            .map(|pair| pair[0].1.abs().min(pair[1].1.abs()));
        pairs
            .reduce(f64::max)
            .or(self.points.first().map(|point| point.1.abs()))
            .unwrap_or(0.0)
    }

    pub(super) fn reverse_signs(&mut self, what: &str) {
        self.points.iter_mut().for_each(|point| point.1 = -point.1);
        let step = format!("the {what} are negative, so their sign is reversed");
        self.note(&step);
        self.warn(&format!(
            "{step}. If that is how they were logged, a `scale` of -1 for the column says so"
        ));
    }

    /// The dotted key of its `file` or `data`.
    pub(super) fn data_key(&self) -> String {
        dotted(&self.key, self.input.key())
    }

    /// An error about the data as a whole.
    pub(super) fn error(&self, reason: &str) -> CaseError {
        CaseError::new(format!("{}: {reason}", self.name)).at(self.data_key())
    }
}
