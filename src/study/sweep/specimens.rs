//! `[specimens]`: one run for each row of a table of tests, beside the bond-strength models.

use super::settings::{self, Setting, flatten, overlap};
use super::{Level, Outcome, spread};
use crate::case::data::{self, Choice, Column, Data, Request};
use crate::case::kind::Kind;
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::sweep_keys::{COLUMN, SPECIMENS};
use crate::case::units::Dimension;
use crate::case::wording::{choices, quoted};
use crate::case::{Case, CaseError, Document, file};
use crate::closed_form::bond_strength::{Estimate, MODELS, Model, Specimen, Unavailable};

/// So many rows are looked at before the first run, to learn which models apply.
const PROBES: usize = 10_000;

#[derive(Debug)]
pub(crate) struct Specimens {
    base: Document,
    /// A column for each of the keys, then those of the measured loads and the names if there are any.
    data: Data,
    measured: Option<usize>,
    names: Option<usize>,
    pub keys: Vec<String>,
    /// The models that give a load for some row.
    pub models: Vec<&'static Model>,
    /// The other models, and why each gives none.
    pub left_out: Vec<(&'static Model, Unavailable)>,
}

/// One row of the table, computed.
#[derive(Debug)]
pub(crate) struct SpecimenRun {
    pub outcome: Outcome,
    /// One for each of [`Specimens::models`].
    pub estimates: Vec<Option<Estimate>>,
}

impl Specimens {
    /// The table of a document, and the case of its first row that has one.
    pub fn read(base: &Document, table: &Node) -> Result<(Self, Case), CaseError> {
        let section = Section::new("specimens".to_owned(), SPECIMENS, table);
        let name = section.text("file").ok_or_else(|| section.missing("file"));
        let path = file::beside(base.folder(), name.map_err(|error| base.locate(error))?);
        let mut specimens = (columns(base, &section))
            .and_then(|(keys, columns)| {
                let data = data::read(&path, &Request::new(&section, columns))?;
                Self::new(base, &section, keys, data)
            })
            .map_err(|error| base.locate(error))?;

        let rows = spread(specimens.len(), PROBES);
        let mut cases = rows.into_iter().filter_map(|row| specimens.case(row).ok());
        let mut case = match cases.next() {
            Some(case) => case,
            None => specimens.case(0)?,
        };
        let mut found: Vec<_> = MODELS.iter().map(|m| estimate(m, &case)).collect();
        for case in cases {
            let open = MODELS.iter().zip(&mut found).filter(|pair| pair.1.is_err());
            open.for_each(|(model, found)| *found = estimate(model, &case).or(found.clone()));
        }
        for (model, found) in MODELS.iter().zip(found) {
            match found {
                Ok(_) => specimens.models.push(model),
                Err(why) => specimens.left_out.push((model, why)),
            }
        }
        // Reports are passed on, so they name the file without the user's folders.
        let short = path.file_name().unwrap_or_default().to_string_lossy();
        for note in &mut specimens.data.notes {
            *note = note.replace(&path.display().to_string(), &short);
        }
        case.inputs.push(path.clone());
        for (key, texts) in specimens.keys.iter().zip(&specimens.data.texts) {
            let nodes: Node = texts.iter().map(String::as_str).collect();
            settings::files(base.folder(), key, &nodes, &mut case.inputs);
        }
        Ok((specimens, case))
    }

    fn new(
        base: &Document,
        section: &Section,
        keys: Vec<String>,
        data: Data,
    ) -> Result<Self, CaseError> {
        let measured = section.has("measured").then_some(keys.len());
        let loads = measured.map_or(&[][..], |column| &data.numbers[column]);
        if let Some(row) = loads.iter().position(|&load| load <= 0.0) {
            let error = data.error(row, "the measured load must be above zero");
            return Err(error.help("leave the cell empty if there is no measurement"));
        }
        if data.rows.is_empty() {
            return Err(section.error("file", "holds no specimen"));
        }
        Ok(Self {
            base: base.clone(),
            names: (section.has("name")).then_some(keys.len() + usize::from(measured.is_some())),
            data,
            measured,
            keys,
            models: Vec::new(),
            left_out: Vec::new(),
        })
    }

    pub fn len(&self) -> usize {
        self.data.rows.len()
    }

    /// What was understood from the file.
    pub fn notes(&self) -> &[String] {
        &self.data.notes
    }

    pub fn warnings(&self) -> &[String] {
        &self.data.warnings
    }

    /// A specimen's name, or else its row in the file.
    pub fn name(&self, row: usize) -> String {
        match self.names.and_then(|column| self.level(row, column)) {
            Some(Level::Text(name)) => name,
            _ => format!("row {}", self.data.rows[row]),
        }
    }

    /// A row's value of one of the keys; `None` for an empty cell.
    pub fn level(&self, row: usize, key: usize) -> Option<Level> {
        match self.data.numbers[key].get(row) {
            Some(number) => (!number.is_nan()).then_some(Level::Number(*number)),
            None => (self.data.texts[key].get(row))
                .filter(|text| !text.is_empty())
                .map(|text| Level::Text(text.clone())),
        }
    }

    pub fn measured(&self, row: usize) -> Option<f64> {
        let load = self.data.numbers[self.measured?].get(row).copied();
        load.filter(|load| !load.is_nan())
    }

    fn case(&self, row: usize) -> Result<Case, CaseError> {
        let mut document = self.base.clone();
        let mut settings: Vec<(&str, Node)> = Vec::new();
        for (index, key) in self.keys.iter().enumerate() {
            match self.level(row, index) {
                Some(Level::Number(number)) => settings.push((key, number.into())),
                Some(Level::Text(text)) => settings.push((key, text.as_str().into())),
                // Only some models need these. Any other default would pass for the specimen's own value.
                None if overlap(key, "concrete") || overlap(key, "adhesive") => {
                    document.remove(key)?;
                }
                None => return Err(CaseError::new("its cell is empty").at(key)),
            }
        }
        settings::apply(&mut document, &settings)?;
        settings::all_kept(&document, settings.iter().map(|setting| setting.0))?;
        document.build()
    }

    /// Computes and cross-checks one row.
    pub fn run(&self, row: usize) -> SpecimenRun {
        match self.case(row) {
            Ok(mut case) => SpecimenRun {
                estimates: (self.models.iter())
                    .map(|model| estimate(model, &case).ok())
                    .collect(),
                outcome: Outcome::of(&mut case, true),
            },
            Err(error) => SpecimenRun {
                estimates: vec![None; self.models.len()],
                outcome: Outcome::failed(&error),
            },
        }
    }
}

fn estimate(model: &Model, case: &Case) -> Result<Estimate, Unavailable> {
    model.estimate(&Specimen::new(
        &case.problem,
        &case.concrete,
        &case.adhesive,
    )?)
}

/// The case keys, and the columns to read: theirs, then the measured load's and the name's.
fn columns(base: &Document, section: &Section) -> Result<(Vec<String>, Vec<Column>), CaseError> {
    let table = |name: &str| {
        let entries = section.get(name).map_or(&[][..], Node::entries);
        flatten(entries).map_err(|error| error.within(name).within(section.path()))
    };
    let column = |role: &str, dimension, node: &Node| Column {
        choice: Choice::from_node(node),
        blanks: true,
        ..Column::new(role, dimension)
    };
    let keyed = |(key, node): &Setting| {
        let kind = settings::kind(base, key)?;
        COLUMN.check(node).map_err(|error| error.within(key))?;
        let dimension = match (kind, base.dimension(key)?) {
            (Kind::Text | Kind::Word(_), _) => None,
            (Kind::AnyQuantity, None) => Some(Dimension::Ratio),
            (_, None) => return Err(CaseError::new("cannot be read from one column").at(key)),
            (_, dimension) => dimension,
        };
        Ok(column(key, dimension, node))
    };
    let mut columns: Vec<Column> = (table("columns")?.iter().map(keyed))
        .collect::<Result<_, CaseError>>()
        .map_err(|error| error.within("specimens.columns"))?;
    let keys: Vec<String> = columns.iter().map(|column| column.role.clone()).collect();
    let measured = section.get("measured");
    columns.extend(measured.map(|node| column("measured load", Some(Dimension::Force), node)));
    if columns.is_empty() {
        let help = "add columns = { \"joint.length\" = \"L\" }, with a name from the file's header";
        return Err(section.missing("columns").help(help));
    }

    let names = keys.iter().map(String::as_str);
    let names = names.chain(measured.map(|_| "measured"));
    for (key, node) in table("units")? {
        let place = format!("units.{key}");
        let found = names.clone().zip(&mut columns).find(|pair| pair.0 == key);
        let Some((Some(dimension), column)) = found.map(|(_, c)| (c.dimension, c)) else {
            let reason = format!("no column of numbers is read for {}", quoted(&key));
            return Err(section.error(&place, reason).help(choices(&key, names)));
        };
        (Kind::Unit(dimension).check(&node))
            .map_err(|e| e.within(&place).within(section.path()))?;
        column.unit = node.text().map(str::to_owned);
    }
    columns.extend(section.get("name").map(|node| column("name", None, node)));
    Ok((keys, columns))
}
