//! A case's law in the form that a finite element program needs.
//!
//! ```
//! use shearlag::case::{Case, examples};
//! use shearlag::export::{Format, Options, export};
//!
//! let case = Case::from_toml(examples()[0].text, "")?;
//! let mut options = Options::new(Format::OpenSees);
//! options.spacing = Some(2.0);
//! let spring = export(&case, &options)?;
//! assert!(spring.text.contains("ops.uniaxialMaterial(") && spring.warnings.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod points;

use std::str::FromStr;

use crate::analysis::input_warnings;
use crate::case::Case;
use crate::digits::{rounded, significant};
use crate::invalid::{Invalid, positive};
use crate::law::{BarFailure, Unloading};
use crate::model::{Member, Problem};
use points::{Point, Reduced, reduce};

/// A peak, an end and a level tail.
const LEAST_POINTS: usize = 3;
const MOST_POINTS: usize = 10_000;
/// CalculiX keeps 200 points of a curve, and resamples a longer one at even steps.
const MOST_IN_CALCULIX: usize = 99;
/// Points that miss more of the law's area than this share get a warning.
const COARSE: f64 = 0.03;

/// The program that is to read the law.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Any program: a table of `slip_mm,stress_MPa`.
    Csv,
    /// OpenSeesPy: a uniaxial material with tag 1, for a `zeroLength` element.
    OpenSees,
    /// CalculiX: a nonlinear spring for the `SPRINGA` elements in the set `BOND`.
    Calculix,
}

impl FromStr for Format {
    type Err = Invalid;

    /// Reads `csv`, `opensees` or `calculix`.
    fn from_str(name: &str) -> Result<Self, Invalid> {
        match name.to_ascii_lowercase().as_str() {
            "csv" => Ok(Self::Csv),
            "opensees" => Ok(Self::OpenSees),
            "calculix" => Ok(Self::Calculix),
            _ => Err(Invalid::new("to", "must be csv, opensees or calculix")),
        }
    }
}

/// What to export.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The program that is to read it.
    pub format: Format,
    /// The length of bond that one spring stands for; 1 mm unless set. A table of stresses has none.
    pub spacing: Option<f64>,
    /// The most points on each side of the origin; 20 unless set.
    pub points: usize,
}

impl Options {
    /// The usual options for a format.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            spacing: None,
            points: 20,
        }
    }
}

/// An exported law.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    /// What the other program reads.
    pub text: String,
    /// The case's warnings, and all of its bond that the text does not hold.
    pub warnings: Vec<String>,
}

/// The case's law for both signs of the slip, with a level tail, and with its peak and its area kept.
///
/// # Errors
/// If the case or an option is out of range.
pub fn export(case: &Case, options: &Options) -> Result<Export, Invalid> {
    let problem = &case.problem;
    problem.validate()?;
    case.settings.validate()?;
    let spacing = positive("spacing", options.spacing.unwrap_or(1.0))?;
    if !(LEAST_POINTS..=MOST_POINTS).contains(&options.points) {
        let reason = format!(
            "must lie between {LEAST_POINTS} and {MOST_POINTS}, but is {}",
            options.points
        );
        return Err(Invalid::new("points", reason));
    }
    let most = match options.format {
        Format::Calculix => options.points.min(MOST_IN_CALCULIX),
        _ => options.points,
    };
    let law = reduce(&problem.law, case.settings.tolerance, most);
    let perimeter = problem.reinforcement.perimeter();
    let spring = format!(
        "Force in N against slip in mm, for {} mm of bond with a perimeter of {} mm.",
        rounded(spacing),
        rounded(perimeter)
    );
    let forces = both_signs(&law.points, perimeter * spacing);
    let text = match options.format {
        Format::Csv => csv(&both_signs(&law.points, 1.0)),
        Format::OpenSees => opensees(&forces, &spring),
        Format::Calculix => calculix(&forces, &spring),
    };
    let mut warnings = input_warnings(case);
    warnings.extend(left_out(problem).map(|what| format!("the export does not hold {what}")));
    warnings.extend(changes(problem, &law));
    if options.format == Format::Csv && options.spacing.is_some() {
        warnings.push("the spacing has no effect on a table of stresses".to_owned());
    }
    if law.points.len() == most && most < options.points {
        warnings.push(format!("CalculiX takes at most {most} points on each side"));
    }
    Ok(Export { text, warnings })
}

/// What acts on the case's bond besides its one curve.
fn left_out(problem: &Problem) -> impl Iterator<Item = String> {
    let unloading = (problem.unloading != Unloading::Reversible).then(|| {
        let rule = problem.unloading.name();
        format!("the unloading rule \"{rule}\": the exported law unloads along its own curve")
    });
    let pulls_out = matches!(&problem.member, Member::Joint(joint) if joint.pull_out);
    let others = [
        (
            problem.variations.stress_factor.is_some(),
            "the profile of law.stress_factor: multiply each spring by its own factor",
        ),
        (
            !problem.strain_factor.is_empty(),
            "law.strain_factor: the bond keeps its strength at any strain",
        ),
        (
            !problem.zones.is_empty(),
            "the zones: it is the law outside them",
        ),
        (
            pulls_out,
            "joint.pull_out: bond that has left the substrate still carries load",
        ),
        (
            problem.member.is_anchored(),
            "the anchor: add it to the model yourself",
        ),
        (
            problem.law.bar_failure() == Some(BarFailure::AssumedPullOut),
            "splitting: pull-out is assumed, since law.cover is not given",
        ),
    ];
    let others = others
        .into_iter()
        .filter(|it| it.0)
        .map(|it| it.1.to_owned());
    unloading.into_iter().chain(others)
}

/// How the points differ from the law.
fn changes(problem: &Problem, reduced: &Reduced) -> impl Iterator<Item = String> {
    let (law, points) = (&problem.law, &reduced.points);
    let [first, end] = [0, points.len() - 2].map(|k| significant(points[k].slip, 3));
    [
        (reduced.is_rigid).then(|| format!("a spring cannot be rigid, so the law's rigid start becomes a slope up to a slip of {first} mm")),
        (reduced.has_jump).then(|| "a spring cannot jump, so each jump of the stress becomes a steep slope".to_owned()),
        (law.fracture_energy().is_infinite()).then(|| format!("the law's area has no bound, so it is cut off at a slip of {end} mm")),
        (reduced.misfit > COARSE).then(|| {
            let (count, percent) = (points.len(), significant(100.0 * reduced.misfit, 2));
            format!("{count} points follow the law only within {percent} % of its area: ask for more points")
        }),
    ]
    .into_iter()
    .flatten()
}

/// A slip and its stress or force, as they are written.
struct Row {
    slip: String,
    value: String,
}

/// The rows from the most negative slip on, with each stress multiplied by `area`.
fn both_signs(points: &[Point], area: f64) -> Vec<Row> {
    let row = |sign: f64, at: &Point| Row {
        slip: number(sign * at.slip),
        value: number(sign * at.stress * area),
    };
    let negative = points.iter().rev().map(|at| row(-1.0, at));
    let origin = row(
        1.0,
        &Point {
            slip: 0.0,
            stress: 0.0,
        },
    );
    (negative
        .chain([origin])
        .chain(points.iter().map(|at| row(1.0, at))))
    .collect()
}

/// Twelve digits, and always a decimal point: CalculiX reads 20 characters, and takes a line
/// without a point for degrees of freedom.
fn number(value: f64) -> String {
    let text = significant(value + 0.0, 12);
    let (digits, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    let point = if digits.contains('.') { "" } else { ".0" };
    format!("{digits}{point}{exponent}")
}

fn csv(rows: &[Row]) -> String {
    let lines = rows
        .iter()
        .map(|row| format!("{},{}\n", row.slip, row.value));
    "slip_mm,stress_MPa\n".to_owned() + &String::from_iter(lines)
}

fn opensees(rows: &[Row], comment: &str) -> String {
    let list = |cell: fn(&Row) -> &str| Vec::from_iter(rows.iter().map(cell)).join(", ");
    let (slips, forces) = (list(|row| &row.slip), list(|row| &row.value));
    format!(
        "# {comment}\nops.uniaxialMaterial('ElasticMultiLinear', 1, 0.0, '-strain', {slips}, '-stress', {forces})\n"
    )
}

/// The line after the keyword is blank for a `SPRINGA`, which acts along its own axis.
fn calculix(rows: &[Row], comment: &str) -> String {
    let lines = String::from_iter(
        rows.iter()
            .map(|row| format!("{}, {}\n", row.value, row.slip)),
    );
    format!("** {comment}\n*SPRING, ELSET=BOND, NONLINEAR\n\n{lines}")
}
