//! `[[fit.strains]]` with `gauges`: a logger's table, with a row for each load and a column for each gauge.

use super::curve::load_column;
use super::data_set::DataSet;
use super::strains::{self, LARGEST_STRAIN, strain_column};
use crate::case::CaseError;
use crate::case::data::{Column, Data, Factor, Request};
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::case::wording::{counted, quoted, rounded};
use crate::digits::significant;

/// The most rows that are fitted. Each costs a solution of the model, and more tell little that is new.
const MOST_LOADS: usize = 10;
/// Below this share of the highest load, the specimen is at rest.
const AT_REST: f64 = 0.005;
/// Below this share of the highest load, strains are mostly noise.
const LEAST_LOAD: f64 = 0.05;
/// Readings at rest below this share of the largest strain are noise, and no zero error.
const ZEROED: f64 = 0.01;
/// Strains below this share of what their load leads one to expect were zeroed under it.
const UNSTRAINED: f64 = 0.02;

/// A profile for each of the loads that are fitted. The first carries the remarks on the whole file.
pub(super) fn read(mut set: DataSet, section: &Section) -> Result<Vec<DataSet>, CaseError> {
    let reason = "contradicts `gauges`, with which the loads come from `load_column`";
    section.refuse(&["load", "columns"], reason)?;
    let (places, mut request) = request(section)?;
    let data = match set.input.read(&request) {
        Ok(data) if data.dropouts == 0 => data,
        Err(error) if !error.message().contains("are empty") => {
            return Err(in_own_keys(error, section));
        }
        _ => {
            // A gauge that fails must not take the other gauges' readings with it.
            (request.columns.iter_mut()).for_each(|column| column.blanks = true);
            request.dropouts = false;
            set.input.read(&request)?
        }
    };
    set.take_remarks(&data);
    let mut gauges = data.numbers[1..].to_vec();
    drop_overflows(&mut set, section, &mut gauges)?;
    let readings = |row: usize| gauges.iter().map(move |gauge| gauge[row]);
    let loads = loads(&data);
    let peak = loads.iter().copied().fold(0.0, f64::max);
    let rows = first_loading(&loads, |row| readings(row).any(f64::is_finite));
    let largest = (rows.iter().flat_map(|&row| readings(row))).fold(0.0, |a, b| b.abs().max(a));
    if largest == 0.0 {
        return Err(set.error("no row has both a load and a strain"));
    }

    let at_rest = loads.iter().take_while(|load| load.abs() <= AT_REST * peak);
    let zeros = zeros(&mut set, &gauges, at_rest.count(), largest);
    let is_unstrained =
        readings(0).all(|strain| strain.abs() <= UNSTRAINED * largest * loads[0] / peak);
    if loads[0] > AT_REST * peak && is_unstrained {
        set.guess(
            "the gauges seem to have been zeroed under a load: check `load_column`",
            &format!(
                "the gauges read next to nothing at the first load of {} N. If they were zeroed under it, they all read too little; if the load cell was not zeroed, correct its column",
                rounded(loads[0])
            ),
        );
    }
    let is_read = |row: &usize| readings(*row).any(|strain| strain.abs() > 0.0);
    let rows = spread(rows.into_iter().filter(is_read).collect(), &loads);
    if rows.len() < loads.len() {
        let step = format!(
            "took {} of {}, spread over the first loading up to its peak",
            rows.len(),
            counted(loads.len(), "row")
        );
        set.note(&step);
    }

    let mut sets = Vec::new();
    for (&row, part) in rows.iter().zip(1..) {
        let mut profile = set.clone();
        let strains = readings(row)
            .zip(&zeros)
            .map(|(strain, zero)| strain - zero);
        profile.points = (places.iter().copied().zip(strains)).collect();
        profile.rows = vec![data.rows[row]; places.len()];
        profile.skip(|point| point.1.is_nan());
        profile.part = Some(part);
        sets.push((profile, loads[row]));
    }
    let mut sets = strains::settle(sets, section, true)?;
    for (profile, &row) in sets.iter_mut().zip(&rows) {
        let (size, unit) = if peak < 1e3 { (1.0, "N") } else { (1e3, "kN") };
        profile.name += &format!(" at {} {unit}", significant(loads[row] / size, 4));
    }
    Ok(sets)
}

/// The reader speaks of `columns`, which a logger's table does not have.
fn in_own_keys(error: CaseError, section: &Section) -> CaseError {
    let (message, load) = (error.message(), section.text("load_column"));
    if error.key() == Some(&section.key_of("columns")) {
        let is_load = load.is_some_and(|name| message.contains(&quoted(name)));
        error.at(section.key_of(if is_load { "load_column" } else { "gauges" }))
    } else if message.contains("the load") && !section.has("load_column") {
        error.help("name the column of the loads with `load_column`")
    } else {
        error
    }
}

/// The x of each gauge, and the columns: the load's, then the gauges'.
fn request(section: &Section) -> Result<(Vec<f64>, Request), CaseError> {
    let unit = |index: usize| Some(section.list("units").get(index)?.text()?.to_owned());
    let scale = |index: usize| Factor::from_node(section.list("scale").get(index)?);
    let mut load = Column {
        // The places are in the case, where a bare number is in mm anyway.
        unit: unit(0).filter(|unit| unit != "mm"),
        scale: scale(0),
        ..load_column()
    };
    if let Some(node) = section.get("load_column") {
        load.choose(node);
    }
    let (mut places, mut columns) = (Vec::new(), vec![load]);
    for gauge in section.list("gauges").iter().filter_map(Node::items) {
        let refuse = |reason: String| section.error("gauges", reason);
        let x = gauge[1].quantity(Dimension::Length).map_err(refuse)?;
        let mut column = Column {
            role: format!("strain at {} mm", rounded(x)),
            unit: unit(1),
            scale: scale(1),
            ..strain_column()
        };
        column.choose(&gauge[0]);
        if column.choices.is_empty() {
            return Err(refuse("has an empty list of columns".to_owned()));
        }
        places.push(x);
        columns.push(column);
    }
    if places.is_empty() {
        return Err(section.error("gauges", "names no gauge"));
    }
    let request = Request {
        columns,
        dropouts: true,
        ..Request::new(section, Vec::new())
    };
    Ok((places, request))
}

/// The loads, positive in the direction in which most of them act.
fn loads(data: &Data) -> Vec<f64> {
    let loads = &data.numbers[0];
    let sum: f64 = loads.iter().filter(|load| !load.is_nan()).sum();
    loads.iter().map(|load| sum.signum() * load).collect()
}

/// A broken gauge reads far off its scale. If most readings do, their unit is wrong.
fn drop_overflows(
    set: &mut DataSet,
    section: &Section,
    gauges: &mut [Vec<f64>],
) -> Result<(), CaseError> {
    let read = gauges
        .iter()
        .flatten()
        .filter(|strain| strain.abs() > 0.0)
        .count();
    let mut wild = 0;
    for strain in gauges
        .iter_mut()
        .flatten()
        .filter(|strain| strain.abs() > LARGEST_STRAIN)
    {
        (*strain, wild) = (f64::NAN, wild + 1);
    }
    let what = format!("{} that no reinforcement reaches", counted(wild, "strain"));
    if 4 * wild > read {
        let help = format!(
            "state the units with `{}.units`, such as [\"kN\", \"microstrain\"]",
            section.path()
        );
        return Err(set.error(&format!("it has {what}")).help(help));
    }
    if wild > 0 {
        set.warn(&format!("skipped {what}. Check the gauges"));
    }
    Ok(())
}

/// The rows that have readings, and a load above all before them.
fn first_loading(loads: &[f64], has_readings: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut highest = LEAST_LOAD * loads.iter().copied().fold(0.0, f64::max);
    let is_new = |&row: &usize| {
        let is_new = loads[row] > highest;
        highest = highest.max(loads[row]);
        is_new && has_readings(row)
    };
    (0..loads.len()).filter(is_new).collect()
}

/// Of many rows of rising load, those nearest to equal steps of it.
fn spread(rows: Vec<usize>, loads: &[f64]) -> Vec<usize> {
    if rows.len() <= MOST_LOADS {
        return rows;
    }
    let top = loads[rows[rows.len() - 1]];
    let nearest = |step: usize| {
        let gap = |row: &usize| (loads[*row] - top * step as f64 / MOST_LOADS as f64).abs();
        rows.iter()
            .copied()
            .min_by(|a, b| gap(a).total_cmp(&gap(b)))
    };
    let mut chosen: Vec<usize> = (1..=MOST_LOADS).filter_map(nearest).collect();
    chosen.dedup();
    chosen
}

/// What each gauge reads in the first rows, at rest. Only a mismatch strains an unloaded specimen.
fn zeros(set: &mut DataSet, gauges: &[Vec<f64>], at_rest: usize, largest: f64) -> Vec<f64> {
    let zero = |gauge: &Vec<f64>| {
        let read = || gauge[..at_rest].iter().filter(|strain| !strain.is_nan());
        read().sum::<f64>() / read().count().max(1) as f64
    };
    let zeros: Vec<f64> = gauges.iter().map(zero).collect();
    if set.case.problem.is_prestrained() || zeros.iter().all(|zero| zero.abs() < ZEROED * largest) {
        return vec![0.0; gauges.len()];
    }
    set.change("took each gauge's reading at zero load off its strains");
    zeros
}
