//! Functions that a program lends to a case, as laws and as references.

use std::collections::{HashMap, VecDeque};
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::error::CaseError;
use super::kind::{any_quantity, dotted};
use super::node::Node;
use super::reference::{Quantity, Solution};
use super::section::Section;
use super::sweep_keys::is_of_study;
use crate::Invalid;
use crate::law::Law;

/// Code that stands in for a formula, in N, mm and MPa. Any of a study's threads may call it.
///
/// An error of a law refuses the case, and one of a reference fails its comparison.
pub trait Function: Send + Sync {
    /// As a law's `stress`: the stress at each of these slips, given the law's `constants`.
    ///
    /// It is called only while a case is built, and never at zero slip.
    fn stresses(&self, slips: &[f64], constants: &[(String, f64)]) -> Result<Vec<f64>, String>;

    /// As a reference's `value`: a single number, or else the field or the curve at `x`. A field's `load` is
    /// among the `constants`, and `case` has every dotted key that a formula could use.
    fn value(
        &self,
        x: Option<f64>,
        constants: &[(String, f64)],
        case: &[(String, f64)],
    ) -> Result<f64, String>;
}

pub(super) type Names = Vec<(String, f64)>;

/// A reference's solution, given its constants.
pub(super) type Template = Box<dyn Fn(Names) -> Solution + Send + Sync>;

/// So many laws are kept, since the runs of a sweep and the specimens of a fit share them.
const RECENT: usize = 32;

/// The keys that a reference knows even where the case does not give them.
const DERIVED: [&str; 9] = [
    "reinforcement.area",
    "reinforcement.perimeter",
    "substrate.area",
    "law.peak_stress",
    "law.peak_slip",
    "law.final_slip",
    "law.residual_stress",
    "law.fracture_energy",
    "law.net_fracture_energy",
];

/// The functions of one document, by name.
#[derive(Default)]
pub(super) struct Functions {
    named: HashMap<String, Arc<dyn Function>>,
    recent: Mutex<VecDeque<Law>>,
}

impl fmt::Debug for Functions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.named.keys()).finish()
    }
}

impl Functions {
    pub(super) fn new(named: impl IntoIterator<Item = (String, Arc<dyn Function>)>) -> Self {
        Self {
            named: named.into_iter().collect(),
            ..Self::default()
        }
    }

    /// Whether a law's `stress` is one of them.
    pub(super) fn give(&self, law: &Section) -> bool {
        (law.text("stress")).is_some_and(|name| self.named.contains_key(name))
    }

    /// The law of a section, for any final slip.
    pub(super) fn law(
        &self,
        section: &Section,
    ) -> Result<impl Fn(f64) -> Result<Law, Invalid>, CaseError> {
        let found = (section.text("stress")).and_then(|name| self.named.get_key_value(name));
        let (name, function) = found.ok_or_else(|| {
            let help = "give a function from Python, as in set={\"law.stress\": f}; for text, use type = \"formula\"";
            (section.error("stress", "must be a function, which only a program can give")).help(help)
        })?;
        let mut constants = Names::new();
        (section.get("constants").iter()).for_each(|node| gather("", node, &mut constants));
        Ok(move |final_slip| {
            let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
            let is_same = |law: &&Law| {
                let wanted = constants.iter().map(|(name, value)| (&**name, *value));
                law.formula_text() == Some(name)
                    && (law.parameters()).eq(wanted.chain([("final_slip", final_slip)]))
            };
            if let Some(law) = recent().iter().find(is_same) {
                return Ok(law.clone());
            }
            let stresses = |slips: &[f64]| function.stresses(slips, &constants);
            let law = Law::function(name, &stresses, &constants, final_slip)?;
            let mut recent = recent();
            recent.truncate(RECENT - 1);
            recent.push_front(law.clone());
            Ok(law)
        })
    }

    /// The solution, for any constants, of a reference whose `value` is one of them. `derive` gives a key of the case.
    pub(super) fn solution(
        &self,
        value: &Node,
        quantity: Quantity,
        root: &Section,
        derive: impl Fn(&str) -> Option<f64>,
    ) -> Option<Template> {
        let function = Arc::clone(self.named.get(value.text()?)?);
        let mut case = Names::new();
        for entry in root.node().entries() {
            if !matches!(&*entry.name, "title" | "reference") && !is_of_study(&entry.name) {
                gather(&entry.name, &entry.node, &mut case);
            }
        }
        for key in DERIVED {
            if case.iter().all(|given| given.0 != key) {
                case.extend(derive(key).map(|value| (key.to_owned(), value)));
            }
        }
        Some(Box::new(move |constants| {
            let (function, case) = (Arc::clone(&function), case.clone());
            Solution::function(move |_, x| {
                function.value((!quantity.is_number()).then_some(x), &constants, &case)
            })
        }))
    }
}

/// Adds every number in a value under its dotted key, but none of a table of points.
fn gather(key: &str, node: &Node, found: &mut Names) {
    found.extend(any_quantity(node).map(|value| (key.to_owned(), value)));
    for entry in node.entries() {
        if !matches!(&*entry.name, "points" | "data") || key.is_empty() {
            gather(&dotted(key, &entry.name), &entry.node, found);
        }
    }
    for (item, number) in node.items().unwrap_or_default().iter().zip(1_usize..) {
        gather(&dotted(key, &number.to_string()), item, found);
    }
}
