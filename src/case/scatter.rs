//! `[scatter]`: how the inputs of a case vary from member to member.

use nalgebra::DMatrix;

use super::flat::flatten;
use super::kind::Key;
use super::kind::Kind::*;
use super::node::Node;
use super::section::Section;
use super::sweep_keys::SCATTER;
use super::units::Dimension::Ratio;
use super::varied::{self, Number};
use super::wording::{choices, quoted, rounded};
use super::{CaseError, Document};

const MOST_KEYS: usize = 50;
/// All the values that are drawn are held in memory.
const MOST_VALUES: f64 = 1e7;
/// A larger coefficient of variation is a percentage without its sign.
const MOST_COV: f64 = 2.0;

#[rustfmt::skip]
static DISTRIBUTION: &[Key] = &[
    Key::new("distribution", Word(&["log-normal", "lognormal", "normal", "weibull", "uniform"]), "Its type; log-normal by default"),
    Key::new("cov", Quantity(Ratio), "The coefficient of variation about the case's own value"),
    Key::new("from", AnyQuantity, "The least value of a uniform distribution"),
    Key::new("to", AnyQuantity, "The greatest value of a uniform distribution"),
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Distribution {
    LogNormal { mean: f64, cov: f64 },
    Normal { mean: f64, cov: f64 },
    Weibull { mean: f64, cov: f64 },
    Uniform { from: f64, to: f64 },
}

/// A case's `[scatter]`, checked.
#[derive(Debug)]
pub(crate) struct Stated {
    pub inputs: Vec<(Number, Distribution)>,
    /// L of the correlation matrix L Lᵀ.
    pub mixing: DMatrix<f64>,
    pub samples: usize,
    pub seed: u64,
}

impl Stated {
    /// One sample in which nothing varies: the case itself.
    pub fn nothing() -> Self {
        Self {
            inputs: Vec::new(),
            mixing: DMatrix::zeros(0, 0),
            samples: 1,
            seed: 1,
        }
    }

    pub fn read(base: &Document, table: &Node) -> Result<Self, CaseError> {
        let section = Section::new("scatter".to_owned(), SCATTER, table);
        let within = |error: CaseError| error.within("scatter.vary");
        let settings =
            flatten(section.get("vary").map_or(&[][..], Node::entries)).map_err(within)?;
        if !(1..=MOST_KEYS).contains(&settings.len()) {
            let help =
                "add a line such as \"law.fracture_energy\" = { cov = 0.2 } under [scatter.vary]";
            let reason = format!("must name from 1 to {MOST_KEYS} keys");
            return Err(section.error("vary", reason).help(help));
        }
        let inputs = settings.iter().map(|(key, node)| {
            let number = Number::new(base, key)?;
            let distribution = distribution(base, &number, node)?;
            Ok((number, distribution))
        });
        let inputs: Vec<_> = inputs.collect::<Result<_, _>>().map_err(within)?;
        let samples = section.number("samples").unwrap_or(2000.0);
        let most = (MOST_VALUES / inputs.len() as f64).floor();
        if samples > most {
            return Err(section.error("samples", format!("is above the limit of {most}")));
        }
        let seed = section.number("seed").unwrap_or(1.0);
        if seed.fract() != 0.0 || !(0.0..1e15).contains(&seed) {
            return Err(section.error(
                "seed",
                "must be a whole number from 0, of at most 15 digits",
            ));
        }
        let keys: Vec<&str> = settings.iter().map(|setting| &*setting.0).collect();
        Ok(Self {
            mixing: mixing(&section, &keys)?,
            inputs,
            samples: samples as usize,
            seed: seed as u64,
        })
    }
}

fn distribution(base: &Document, number: &Number, node: &Node) -> Result<Distribution, CaseError> {
    let key = &number.key;
    if node.entries().is_empty() {
        return Err(CaseError::new(node.is_not("a distribution, such as { cov = 0.2 }")).at(key));
    }
    Table(DISTRIBUTION)
        .check(node)
        .map_err(|error| error.within(key))?;
    let section = Section::new(key.clone(), DISTRIBUTION, node);
    let name = section.text("distribution");
    if name == Some("uniform") {
        // The case's own value plays no part, so an override of it would be lost.
        varied::kind(base, key)?;
        section.refuse(
            &["cov"],
            "does not apply to a uniform distribution: give `from` and `to`",
        )?;
        let end = |name| {
            let node = section.get(name).ok_or_else(|| section.missing(name))?;
            varied::number(node, number.dimension).map_err(|reason| section.error(name, reason))
        };
        let (from, to) = (end("from")?, end("to")?);
        return match from < to && (to - from).is_finite() {
            true => Ok(Distribution::Uniform { from, to }),
            false => Err(section.error("to", "must lie above `from`")),
        };
    }
    section.refuse(
        &["from", "to"],
        "applies only with distribution = \"uniform\"",
    )?;
    let cov = section.need("cov")?;
    if !(0.0..=MOST_COV).contains(&cov) {
        let reason = format!("must lie between 0 and {MOST_COV}, but is {}", rounded(cov));
        return Err(section.error("cov", reason).help("20 % is written 0.2"));
    }
    let mean = number
        .value(base)?
        .filter(|&mean| mean != 0.0)
        .ok_or_else(|| {
            let help = "give the key its mean in the case, or use a uniform distribution";
            (CaseError::new("needs a mean other than zero for its `cov`").at(key)).help(help)
        })?;
    Ok(match name {
        Some("normal") => Distribution::Normal { mean, cov },
        Some("weibull") => Distribution::Weibull { mean, cov },
        _ => Distribution::LogNormal { mean, cov },
    })
}

fn mixing(section: &Section, keys: &[&str]) -> Result<DMatrix<f64>, CaseError> {
    // The little extra on the diagonal lets a correlation of exactly one pass.
    let mut matrix = DMatrix::from_diagonal_element(keys.len(), keys.len(), 1.0 + 1e-10);
    let mut given = Vec::new();
    for (node, number) in section.list("correlations").iter().zip(1..) {
        let refuse = |reason: String| section.error(&format!("correlations.{number}"), reason);
        let Some([one, other, coefficient]) = node.items() else {
            return Err(refuse(node.is_not("[key, key, coefficient]")));
        };
        let place = |node: &Node| {
            let key = (node.text()).ok_or_else(|| refuse(node.is_not("a key in quotes")))?;
            keys.iter().position(|known| *known == key).ok_or_else(|| {
                refuse(format!("{} is not in [scatter.vary]", quoted(key)))
                    .help(choices(key, keys.iter().copied()))
            })
        };
        let (a, b) = (place(one)?, place(other)?);
        let coefficient = coefficient.quantity(Ratio).map_err(refuse)?;
        if a == b || given.contains(&(a, b)) {
            return Err(refuse(
                "must name two different keys, and each pair once".to_owned(),
            ));
        } else if coefficient.abs() > 1.0 {
            let reason = format!("must lie between -1 and 1, but is {}", rounded(coefficient));
            return Err(refuse(reason));
        }
        given.extend([(a, b), (b, a)]);
        (matrix[(a, b)], matrix[(b, a)]) = (coefficient, coefficient);
    }
    matrix.cholesky().map(|factor| factor.l()).ok_or_else(|| {
        let help = "two keys that follow a third closely must also follow each other, and a pair that is not listed counts as 0";
        (section.error("correlations", "are impossible together: no inputs can have them all")).help(help)
    })
}
