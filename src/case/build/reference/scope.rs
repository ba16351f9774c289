//! The formulas of a reference, and the names that they may use.

use std::sync::Arc;

use crate::case::CaseError;
use crate::case::functions::{Names, Template};
use crate::case::kind::any_quantity;
use crate::case::node::Node;
use crate::case::reference::Solution;
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::case::wording::quoted;
use crate::law::formula::{evaluate, name_fault};
use crate::model::{At, EventKind, Measure, Point, Problem};

/// A formula, with the case keys that it uses.
#[derive(Clone)]
struct Formula {
    text: String,
    keys: Names,
}

impl Formula {
    fn value(&self, names: &[(String, f64)]) -> Result<f64, String> {
        evaluate(&self.text, &[names, &self.keys].concat())
    }
}

/// What a name stands for.
#[derive(Clone)]
enum Meaning {
    Number(f64),
    /// Of the names before it.
    Formula(Formula),
    /// A quantity of the computed state.
    State(Measure),
}

/// The values of names in a state. Without one, those that depend on it are NaN.
fn values(meanings: &[(String, Meaning)], state: Option<&Point>) -> Names {
    let mut names = Names::new();
    for (name, meaning) in meanings {
        let value = match meaning {
            Meaning::Number(value) => Some(*value),
            Meaning::Formula(formula) => formula.value(&names).ok(),
            Meaning::State(measure) => state.map(|state| measure.of(state)),
        };
        names.push((name.clone(), value.unwrap_or(f64::NAN)));
    }
    names
}

/// The names that the formulas of one table may use.
pub(super) struct Scope<'a> {
    root: &'a Section<'a>,
    problem: &'a Problem,
    section: &'a Section<'a>,
    meanings: Vec<(String, Meaning)>,
}

impl<'a> Scope<'a> {
    pub fn new(root: &'a Section<'a>, problem: &'a Problem, section: &'a Section<'a>) -> Self {
        Self {
            root,
            problem,
            section,
            meanings: Vec::new(),
        }
    }

    fn uses_state(&self) -> bool {
        (self.meanings.iter()).any(|(_, meaning)| matches!(meaning, Meaning::State(_)))
    }

    /// Adds the quantities of the computed state, but for those that the user has defined otherwise.
    pub fn add_state(&mut self) {
        let constants = self.section.get("constants");
        for measure in Measure::ALL {
            if constants
                .and_then(|all| all.child(measure.name()))
                .is_none()
            {
                (self.meanings).push((measure.name().to_owned(), Meaning::State(measure)));
            }
        }
    }

    pub fn add_load(&mut self, node: &Node) -> Result<f64, CaseError> {
        let load = self.number("load", node, Dimension::Force)?;
        if load < 0.0 {
            return Err(self.section.error("load", "must not be below zero"));
        }
        (self.meanings).push(("load".to_owned(), Meaning::Number(load)));
        Ok(load)
    }

    /// Adds the reference's constants, each of which may be a formula of the names before it.
    pub fn add_constants(&mut self) -> Result<(), CaseError> {
        let section = self.section;
        for entry in section.get("constants").map_or(&[][..], Node::entries) {
            let (key, name) = (format!("constants.{}", entry.name), &*entry.name);
            let is_taken =
                matches!(name, "x" | "load") || (name == "t" && section.has("parameter"));
            if let Some(fault) = name_fault(name).or(is_taken.then_some("this name is taken")) {
                return Err(section.error(&key, fault));
            }
            let meaning = match any_quantity(&entry.node) {
                Err(reason) if self.uses_state() => {
                    Meaning::Formula(self.formula(&key, &entry.node, None, reason)?.0)
                }
                _ => Meaning::Number(self.any_number(&key, &entry.node)?),
            };
            self.meanings.push((name.to_owned(), meaning));
        }
        Ok(())
    }

    /// A number with a unit of one dimension, or a formula's value.
    pub fn number(&self, key: &str, node: &Node, dimension: Dimension) -> Result<f64, CaseError> {
        (node.quantity(dimension)).or_else(|reason| self.worked_out(key, node, reason))
    }

    /// The same with any unit.
    pub fn any_number(&self, key: &str, node: &Node) -> Result<f64, CaseError> {
        any_quantity(node).or_else(|reason| self.worked_out(key, node, reason))
    }

    /// A state: the name of an event, or a table with one quantity.
    pub fn at(&self, key: &str, node: &Node) -> Result<At, CaseError> {
        if let Some(kind) = event(node) {
            return Ok(At::Event(kind));
        }
        let mut given =
            (Measure::ALL.into_iter()).filter_map(|it| Some((it, node.child(it.name())?)));
        let (Some((measure, value)), None) = (given.next(), given.next()) else {
            let reason = "needs exactly one of load, displacement, slip and debonded_length";
            return Err(self.section.error(key, reason));
        };
        let dimension = match measure {
            Measure::Load => Dimension::Force,
            _ => Dimension::Length,
        };
        let key = format!("{key}.{}", measure.name());
        let value = self.number(&key, value, dimension)?;
        match (node.child("after").and_then(event), measure) {
            (_, Measure::DebondedLength) if value < 0.0 => {
                Err(self.section.error(&key, "must not be below zero"))
            }
            // In the papers' figures a crack of no length is one that is about to grow.
            (_, Measure::DebondedLength) if value == 0.0 => {
                Ok(At::Event(EventKind::DebondingOnset))
            }
            (Some(kind), _) => Ok(At::After(kind, measure, value)),
            (None, _) => Ok(At::Value(measure, value)),
        }
    }

    /// A number, or a formula of the names and of one `variable`.
    pub fn template(
        &self,
        key: &str,
        node: &Node,
        dimension: Dimension,
        variable: Option<&'static str>,
    ) -> Result<Template, CaseError> {
        let formula = match node.quantity(dimension) {
            Ok(value) => return Ok(Box::new(move |_| Solution::Number(value))),
            // It may have no value for some runs of a sweep, which is a miss and no fault of the case.
            Err(reason) => self.formula(key, node, variable, reason)?.0,
        };
        Ok(Box::new(move |names| {
            let formula = formula.clone();
            Solution::function(move |_, x| {
                let mut names = names.clone();
                names.extend(variable.map(|name| (name.to_owned(), x)));
                formula.value(&names)
            })
        }))
    }

    /// A template with the values of the names, as soon as they are known.
    pub fn solution(&self, template: Template) -> Solution {
        let meanings = self.meanings.clone();
        match self.uses_state() {
            true => Solution::OfState(Arc::new(move |state| {
                template(values(&meanings, Some(state)))
            })),
            false => template(values(&meanings, None)),
        }
    }

    /// The value of a formula, where a number would have been refused for this `reason`.
    fn worked_out(&self, key: &str, node: &Node, reason: String) -> Result<f64, CaseError> {
        match self.formula(key, node, None, reason)?.1 {
            value if value.is_finite() => Ok(value),
            _ if self.uses_state() => {
                let reason = "must give a finite number, and cannot use the computed state";
                Err(self.section.error(key, reason))
            }
            _ => Err(self.section.error(key, "does not give a finite number")),
        }
    }

    /// A formula that can be read, and its value where its `variable` is zero.
    fn formula(
        &self,
        key: &str,
        node: &Node,
        variable: Option<&str>,
        reason: String,
    ) -> Result<(Formula, f64), CaseError> {
        let error = |reason| self.section.error(key, reason);
        // A number with the wrong unit is no formula.
        let Some(text) = node.text().filter(|_| any_quantity(node).is_err()) else {
            return Err(error(reason));
        };
        let mut keys = Names::new();
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '.');
        for word in words.filter(|word| word.starts_with(|c: char| c.is_alphabetic() || c == '_')) {
            if word == "s" {
                return Err(error("only a law's formula has the slip `s`".to_owned()));
            }
            if word.contains('.') {
                let unknown =
                    || format!("uses {}, for which the case gives no number", quoted(word));
                let value = self.case_key(word).ok_or_else(|| error(unknown()))?;
                keys.push((word.to_owned(), value));
            }
        }
        let mut names = values(&self.meanings, None);
        names.extend(variable.map(|name| (name.to_owned(), 0.0)));
        let text = text.to_owned();
        let formula = Formula { text, keys };
        let value = (formula.value(&names))
            .map_err(|reason| error(reason.replace("the slip is `s`, and other names", "names")))?;
        Ok((formula, value))
    }

    /// A number that the case gives, or that follows from its law or its sections.
    pub fn case_key(&self, key: &str) -> Option<f64> {
        if let Some(node) = key.split('.').try_fold(self.root.node(), Node::child) {
            return any_quantity(node).ok();
        }
        let (law, reinforcement) = (&self.problem.law, &self.problem.reinforcement);
        match key {
            "reinforcement.area" => Some(reinforcement.area()),
            "reinforcement.perimeter" => Some(reinforcement.perimeter()),
            "substrate.area" => Some(self.problem.substrate.as_ref()?.area),
            "law.peak_stress" => Some(law.peak_stress()),
            "law.peak_slip" => Some(law.peak_slip()),
            "law.final_slip" => Some(law.debonding_slip()),
            "law.residual_stress" => Some(law.residual_stress()),
            "law.fracture_energy" => Some(law.fracture_energy()),
            "law.net_fracture_energy" => Some(law.net_fracture_energy()),
            "law.stress_factor" | "law.slip_factor" => Some(1.0),
            _ => law.parameter(key.strip_prefix("law.")?),
        }
    }
}

/// The event with a name, as the summary or its JSON writes it.
fn event(node: &Node) -> Option<EventKind> {
    use EventKind::{DebondingOnset, ElasticLimit, End, Peak, SnapBack, Yield};
    let name = node.text()?.replace([' ', '-'], "_");
    [ElasticLimit, Yield, Peak, DebondingOnset, SnapBack, End]
        .into_iter()
        .find(|kind| kind.name().eq_ignore_ascii_case(&name))
}
