//! The rows of a table of specimens, each as a case of its own.

use std::path::PathBuf;

use super::columns::{self, is_own_name};
use super::filter::{self, Condition};
use crate::case::Case;
use crate::case::data::{Column, Data, Input, Request};
use crate::case::document::Document;
use crate::case::error::CaseError;
use crate::case::formulas::{self, Formula, Names, is_case_key};
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::case::varied::{self, Level, overlap};
use crate::case::wording::{choices, counted, quoted};

#[derive(Debug)]
pub(crate) struct SpecimenTable {
    base: Document,
    /// A column for each of the keys, then those of the measurements and the names if there are any.
    pub(crate) data: Data,
    /// The case keys and the user's own names that have a column.
    pub(crate) keys: Vec<String>,
    pub(crate) formulas: Vec<Formula>,
    /// Every file that the table is read from or names.
    pub(crate) inputs: Vec<PathBuf>,
    /// Whether the measurements are forces or mean bond stresses.
    measured: Option<Dimension>,
    has_names: bool,
}

/// One row, put into the case as far as its cells allow.
#[derive(Debug)]
pub(crate) struct Filled {
    pub(crate) document: Document,
    /// The value of each formula, if the row has its inputs.
    pub(crate) worked_out: Vec<Option<f64>>,
    /// The keys and names whose cells are empty, and those that formulas make of them.
    pub(crate) lacking: Vec<String>,
    names: Names,
    fault: Option<CaseError>,
}

/// Whether only some models need the key. Any other default would pass for the specimen's own value.
pub(crate) fn is_optional(key: &str) -> bool {
    is_own_name(key) || overlap(key, "concrete") || overlap(key, "adhesive")
}

impl Filled {
    /// Refuses a row that lacks a key which the case cannot do without.
    pub(crate) fn check(&self) -> Result<(), CaseError> {
        let Some(index) = self.lacking.iter().position(|key| !is_optional(key)) else {
            return Ok(());
        };
        let reason = match self.lacking[..index].iter().find(|key| is_own_name(key)) {
            Some(name) => format!("has no value, and the cell for {} is empty", quoted(name)),
            None => "its cell is empty".to_owned(),
        };
        Err(CaseError::new(reason).at(&self.lacking[index]))
    }
}

impl SpecimenTable {
    /// Reads the table that the section describes. If it names no measurement, `load` finds one.
    pub(crate) fn read(
        base: &Document,
        section: &Section,
        load: Option<Column>,
    ) -> Result<Self, CaseError> {
        let input = Input::of(section, base.folder())?;
        let place = |name: &str| format!("{}.{name}", section.path());
        let condition = section.text("where").map(filter::split).transpose();
        let (condition, comparisons) = condition.map_err(|e| e.at(place("where")))?.unzip();
        let comparisons = comparisons.unwrap_or_default();

        let (mut wanted, mut known) = (Vec::new(), Names::new());
        for setting in columns::entries(section, "columns")? {
            let is_text = comparisons.iter().any(|c| c.name == setting.0);
            let column = columns::keyed(base, &setting, is_text);
            wanted.push(column.map_err(|error| error.within(&place("columns")))?);
            known.extend((is_own_name(&setting.0) && !is_text).then_some((setting.0, 1.0)));
        }
        let keys: Vec<String> = wanted.iter().map(|column| column.role.clone()).collect();
        let formulas = formulas::read_all(base, section, &mut known)?;
        known.extend(comparisons.iter().map(|c| (c.stand_in.clone(), 1.0)));
        let read = |text: String| Formula::read(base, section.path(), "where", &text, &known);
        let condition = condition.map(read).transpose()?;
        let users = || formulas.iter().chain(&condition);
        for key in &keys {
            let is_used = users().any(|formula| formula.uses(key))
                || comparisons.iter().any(|c| c.name == *key);
            if let (true, Err(unknown)) = (is_own_name(key) && !is_used, Document::kind(key)) {
                let error = unknown.reason("is no key of the case, and no formula uses it");
                return Err(error.within(&place("columns")));
            }
            if let Some(other) = formulas.iter().find(|f| f.name == *key && !f.uses(key)) {
                return Err(other.error("also has a column: give it in one place"));
            }
        }

        let measurement = measurement(section, load)?;
        let measured = measurement
            .as_ref()
            .and_then(|(_, column)| column.dimension);
        let mut names: Vec<&str> = keys.iter().map(String::as_str).collect();
        names.extend(measurement.as_ref().map(|pair| pair.0));
        wanted.extend(measurement.map(|pair| pair.1));
        if wanted.is_empty() {
            let help =
                "add columns = { \"joint.length\" = \"L\" }, with a name from the file's header";
            return Err(section.missing("columns").help(help));
        }
        columns::qualify(section, &names, &mut wanted)?;
        // In a fit, `name` is that of the whole set of data.
        let name = section
            .get("name")
            .filter(|_| section.path() == "specimens");
        wanted.extend(name.map(|node| columns::chosen("name", None, node)));

        let mut table = Self {
            base: base.clone(),
            data: input.read(&Request::new(section, wanted))?,
            keys,
            formulas,
            inputs: Vec::from_iter(input.path().map(PathBuf::from)),
            measured,
            has_names: name.is_some(),
        };
        if let Some(condition) = &condition {
            table.keep_where(condition, &comparisons)?;
        }
        table
            .finish(&input)
            .map_err(|error| error.at(place(input.key())))?;
        Ok(table)
    }

    fn finish(&mut self, input: &Input) -> Result<(), CaseError> {
        if let Some(row) =
            (0..self.len()).find(|&row| self.measurement(row).is_some_and(|value| value <= 0.0))
        {
            let error = self.data.error(row, "the measured load must be above zero");
            return Err(error.help("leave the cell empty if there is no measurement"));
        }
        // Reports are passed on, so they name the file without the user's folders.
        if let Some(path) = input.path() {
            for note in self.data.notes.iter_mut().chain(&mut self.data.warnings) {
                *note = note.replace(&path.display().to_string(), &input.name());
            }
        }
        for (key, texts) in self.keys.iter().zip(&self.data.texts) {
            let nodes: Node = texts.iter().map(String::as_str).collect();
            varied::files(self.base.folder(), key, &nodes, &mut self.inputs);
        }
        Ok(())
    }

    /// Drops the rows for which the condition does not hold, or cannot be told.
    fn keep_where(
        &mut self,
        condition: &Formula,
        comparisons: &[Condition],
    ) -> Result<(), CaseError> {
        let column = |comparison: &Condition| {
            let texts = (0..self.keys.len()).filter(|&key| !self.data.texts[key].is_empty());
            let names = (texts.map(|key| (self.keys[key].as_str(), key)))
                .chain(self.has_names.then(|| ("name", self.data.texts.len() - 1)));
            let found = names.clone().find(|pair| pair.0 == comparison.name);
            found.map(|pair| pair.1).ok_or_else(|| {
                let reason = format!("{} is not a column of text", quoted(&comparison.name));
                let help = choices(&comparison.name, names.map(|pair| pair.0));
                condition
                    .error(reason)
                    .help(format!("name it in `columns`; {help}"))
            })
        };
        let columns: Vec<usize> = comparisons.iter().map(column).collect::<Result<_, _>>()?;
        let mut verdicts = Vec::new();
        for row in 0..self.len() {
            let mut filled = self.fill_what_works(&self.base, row);
            for (comparison, &column) in comparisons.iter().zip(&columns) {
                let holds = comparison.holds(&self.data.texts[column][row]);
                filled
                    .names
                    .push((comparison.stand_in.clone(), f64::from(holds)));
            }
            verdicts.push(match filled.lacking.iter().any(|key| condition.uses(key)) {
                true => None,
                false => Some(condition.value(&filled.document, &filled.names)? != 0.0),
            });
        }
        let count = |verdict| verdicts.iter().filter(|&&other| other == verdict).count();
        let (kept, unknown, all) = (count(Some(true)), count(None), counted(self.len(), "row"));
        if kept == 0 {
            return Err(condition.error(format!("holds for none of the {all}")));
        }
        self.data.notes.push(match unknown {
            0 => format!("`where` keeps {kept} of {all}"),
            _ => format!(
                "`where` keeps {kept} of {all}, and none of the {unknown} that lack a value for it"
            ),
        });
        self.data.retain(|row| verdicts[row] == Some(true));
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.data.rows.len()
    }

    /// The case keys that differ from row to row.
    pub(crate) fn changed_keys(&self) -> impl Iterator<Item = &str> {
        let formulas = self.formulas.iter().map(|formula| &formula.name);
        (self.keys.iter().chain(formulas).map(String::as_str)).filter(|key| !is_own_name(key))
    }

    /// A specimen's name, or else its row in the file.
    pub(crate) fn name(&self, row: usize) -> String {
        match self.level(row, self.data.texts.len() - 1) {
            Some(Level::Text(name)) if self.has_names => name,
            _ => format!("row {}", self.data.rows[row]),
        }
    }

    /// A row's value of one of the keys; `None` for an empty cell.
    pub(crate) fn level(&self, row: usize, key: usize) -> Option<Level> {
        match self.data.numbers[key].get(row) {
            Some(number) => (!number.is_nan()).then_some(Level::Number(*number)),
            None => (self.data.texts[key].get(row))
                .filter(|text| !text.is_empty())
                .map(|text| Level::Text(text.clone())),
        }
    }

    /// Whether the measurements are mean bond stresses.
    pub(crate) fn measures_stress(&self) -> bool {
        self.measured == Some(Dimension::Stress)
    }

    fn measurement(&self, row: usize) -> Option<f64> {
        let value = self
            .measured
            .map(|_| self.data.numbers[self.keys.len()][row]);
        value.filter(|value| !value.is_nan())
    }

    /// The measured peak load. A mean bond stress acts on the bonded area of the row's own case.
    pub(crate) fn measured<'a>(
        &self,
        row: usize,
        case: impl Into<Option<&'a Case>>,
    ) -> Option<f64> {
        let value = self.measurement(row)?;
        if !self.measures_stress() {
            return Some(value);
        }
        let problem = &case.into()?.problem;
        let [from, to] = problem.bond();
        Some(value * problem.reinforcement.perimeter() * (to - from))
    }

    /// The case with the row's keys and formulas.
    pub(crate) fn document(&self, row: usize) -> Result<Document, CaseError> {
        self.document_from(&self.base, row)
    }

    /// The same on another base, such as one with a fit's trial values.
    pub(crate) fn document_from(&self, base: &Document, row: usize) -> Result<Document, CaseError> {
        let filled = self.fill(base, row)?;
        filled.check().map(|()| filled.document)
    }

    /// The same, with the keys that the row lacks taken out.
    pub(crate) fn fill(&self, base: &Document, row: usize) -> Result<Filled, CaseError> {
        let mut filled = self.fill_what_works(base, row);
        filled.fault.take().map_or(Ok(filled), Err)
    }

    /// Goes on past a fault, since `where` may be there to leave out just that row.
    fn fill_what_works(&self, base: &Document, row: usize) -> Filled {
        let (mut document, mut names) = (base.clone(), Names::new());
        let (mut settings, mut lacking) = (Vec::<(&str, Node)>::new(), Vec::<String>::new());
        for (index, key) in self.keys.iter().enumerate() {
            match (self.level(row, index), is_own_name(key)) {
                (None, _) => lacking.push(key.clone()),
                (Some(Level::Number(number)), true) => names.push((key.clone(), number)),
                (Some(Level::Text(_)), true) => {}
                (Some(Level::Number(number)), _) => settings.push((key, number.into())),
                (Some(Level::Text(text)), _) => settings.push((key, text.as_str().into())),
            }
        }
        let mut fault = varied::apply(&mut document, &settings).err();
        if fault.is_some() {
            let unset = settings
                .iter()
                .filter(|setting| document.get(setting.0).is_none());
            lacking.extend(unset.map(|setting| setting.0.to_owned()));
        }
        let mut worked_out = Vec::new();
        for formula in &self.formulas {
            let has_inputs = !lacking.iter().any(|key| formula.uses(key));
            let value = has_inputs.then(|| formula.apply(&mut document, &mut names));
            let value = value.and_then(|value| value.map_err(|e| _ = fault.get_or_insert(e)).ok());
            lacking.extend(value.is_none().then(|| formula.name.clone()));
            worked_out.push(value);
        }
        for key in lacking.iter().filter(|key| is_case_key(key)) {
            // One half of a pair stays, and `Filled::check` refuses the row.
            _ = document.remove(key);
        }
        let set = self
            .changed_keys()
            .filter(|key| lacking.iter().all(|other| other != key));
        Filled {
            fault: fault.or_else(|| varied::all_kept(&document, set).err()),
            document,
            worked_out,
            lacking,
            names,
        }
    }
}

/// The column of measurements, and its name in `units` and `scale`.
fn measurement(
    section: &Section,
    load: Option<Column>,
) -> Result<Option<(&'static str, Column)>, CaseError> {
    let column = |role, dimension, node| columns::chosen(role, Some(dimension), node);
    Ok(
        match (section.get("measured"), section.get("measured_stress")) {
            (Some(_), Some(_)) => {
                let reason = "contradicts measured: give only one of them";
                return Err(section.error("measured_stress", reason));
            }
            (Some(node), None) => {
                Some(("measured", column("measured load", Dimension::Force, node)))
            }
            (None, Some(node)) => {
                let stress = column("measured stress", Dimension::Stress, node);
                Some(("measured_stress", stress))
            }
            (None, None) => load.map(|load| ("measured", load)),
        },
    )
}
