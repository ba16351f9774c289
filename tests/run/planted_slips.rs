//! Exact solutions of every set-up agree, and each slip that is planted in them is found and named.

use shearlag::analysis::{Comparison, analyse};
use shearlag::case::{Case, Solution};

/// A member with an elastic bond, and its exact fields as formulas of `X`.
struct Exact {
    case: String,
    constants: String,
    bond: [f64; 2],
    force: &'static str,
    slip: &'static str,
    stiffness: Option<&'static str>,
    is_beam: bool,
}

const LAW: &str =
    "law = { type = 'bilinear', peak_stress = 6, peak_slip = 0.05, final_slip = 0.3 }";

/// The force obeys N″ = w² (N − D), with N = F at the far end and P at the other (Volkersen 1938).
fn joint(random: &mut fastrand::Rng, setup: usize) -> Exact {
    let (length, modulus) = (random.u32(40..160), random.u32(100..250) * 1000);
    let block = "substrate = { modulus = 30000, area = 900 }";
    let (keys, compliance, drive, far) = match setup {
        0 => (String::new(), "0", "0", "0"),
        1 => (block.to_owned(), "1/27e6", "0", "0"),
        2 => (
            format!("joint.setup = 'pull-pull'\n{block}"),
            "1/27e6",
            "P/27e6/C",
            "0",
        ),
        3 => ("joint.far_load_ratio = 0.3".to_owned(), "0", "0", "0.3*P"),
        4 => ("joint.anchor = 'fixed'".to_owned(), "0", "0", "P/cosh(w*L)"),
        _ => (
            "joint.anchor = 9e4".to_owned(),
            "0",
            "0",
            "P/(6000*sinh(w*L)/(9e4*w) + cosh(w*L))",
        ),
    };
    Exact {
        case: format!(
            "joint.length = {length}\n{keys}\nreinforcement = {{ modulus = {modulus}, width = 50, thickness = 0.5 }}"
        ),
        constants: format!(
            "P = 1000, L = {length}, EA = '{modulus}*25', C = '1/EA + {compliance}', w = 'sqrt(6000*C)', D = '{drive}', F = '{far}'"
        ),
        bond: [0.0, length.into()],
        force: "D + ((P - D)*sinh(w*X) + (F - D)*sinh(w*(L - X)))/sinh(w*L)",
        slip: "w*((P - D)*cosh(w*X) - (F - D)*cosh(w*(L - X)))/sinh(w*L)/6000",
        stiffness: (setup != 2).then_some("P*6000*sinh(w*L)/w/(P*cosh(w*L) - F)"),
        is_beam: false,
    }
}

/// An off-centre plate under a uniform load: N″ = w² (N − c M), with no force at its ends (Newmark et al. 1951).
fn beam(random: &mut fastrand::Rng) -> Exact {
    let (from, to) = (random.u32(100..200), random.u32(1500..1700));
    Exact {
        case: format!(
            "beam = {{ span = 2000, plate = [{from}, {to}], loading = 'uniform' }}
            substrate = {{ modulus = 30000, width = 150, thickness = 250 }}
            reinforcement = {{ modulus = 160000, width = 50, thickness = 4 }}"
        ),
        constants: format!(
            "q = 0.5, a = {from}, b = {to}, EA = 32e6, EI = '30000*150*250^3/12 + 160000*50*4^3/12', \
            C = '1/EA + 1/(30000*150*250) + 127^2/EI', w = 'sqrt(6000*C)', c = '127/EI/C', \
            A = 'a*(2000 - a)/2 - 1/w^2', B = 'b*(2000 - b)/2 - 1/w^2'"
        ),
        bond: [from.into(), to.into()],
        force: "c*q*(X*(2000 - X)/2 - 1/w^2 - (A*sinh(w*(b - X)) + B*sinh(w*(X - a)))/sinh(w*(b - a)))",
        slip: "c*q*(1000 - X + w*(A*cosh(w*(b - X)) - B*cosh(w*(X - a)))/sinh(w*(b - a)))/6000",
        stiffness: None,
        is_beam: true,
    }
}

/// References with one `head`, each with the words that its hint or its reason must hold, or with none if it must agree.
struct Trials<'a> {
    case: &'a str,
    head: String,
    tables: Vec<(String, Option<String>)>,
}

impl Trials<'_> {
    fn text<'a>(&self, tables: impl IntoIterator<Item = &'a String>) -> String {
        let table = |table| format!("\n[[reference]]\n{}\n{table}", self.head);
        format!(
            "{}\n{LAW}{}",
            self.case,
            tables.into_iter().map(table).collect::<String>()
        )
    }

    /// A formula's values at 13 places.
    fn evaluate(&self, formula: &str, [from, to]: [f64; 2]) -> Vec<[f64; 2]> {
        let case = Case::from_toml(&self.text([&format!("value = '{formula}'")]), ".").unwrap();
        let Solution::Function(function) = &case.references[0].solution else {
            panic!("{formula} is no formula");
        };
        let places = (0..=12).map(|k| from + (to - from) * f64::from(k) / 12.0);
        places
            .map(|x| [x, function(&case.problem, x).unwrap()])
            .collect()
    }

    fn add(
        &mut self,
        formula: Option<String>,
        points: impl IntoIterator<Item = [f64; 2]>,
        words: Option<&str>,
    ) {
        let points = format!("data = {:?}", Vec::from_iter(points));
        let tables = formula
            .map(|it| format!("value = '{it}'"))
            .into_iter()
            .chain([points]);
        (self.tables).extend(tables.map(|table| (table, words.map(str::to_owned))));
    }

    /// The right solution, and the slips that a field and a curve share.
    fn plant(&mut self, exact: &str, range: [f64; 2], factor: f64) -> Vec<[f64; 2]> {
        let right = exact.replace('X', "x");
        let points = self.evaluate(&right, range);
        let each = |change: &dyn Fn([f64; 2]) -> [f64; 2]| {
            points.iter().copied().map(change).collect::<Vec<_>>()
        };
        self.add(Some(right.clone()), points.clone(), None);
        self.add(
            Some(format!("-({right})")),
            each(&|[x, y]| [x, -y]),
            Some("agree if negated"),
        );
        let divided = format!("agree if multiplied by {factor}");
        self.add(
            Some(format!("({right})/{factor}")),
            each(&|[x, y]| [x, y / factor]),
            Some(&divided),
        );
        self.add(
            Some(exact.replace('X', "(1000*x)")),
            each(&|[x, y]| [x / 1e3, y]),
            Some("were multiplied by 1000"),
        );
        self.add(None, each(&|[x, y]| [y, x]), Some("agree if swapped"));
        let sliver = self.evaluate(&right, [range[1] - 0.02 * (range[1] - range[0]), range[1]]);
        self.add(None, sliver, Some("touches only"));
        points
    }

    fn judge(self) {
        let text = self.text(self.tables.iter().map(|table| &table.0));
        let found = analyse(&Case::from_toml(&text, ".").unwrap())
            .unwrap()
            .comparisons;
        assert_eq!(found.len(), self.tables.len());
        for (found, (table, words)) in found.into_iter().zip(&self.tables) {
            let Comparison {
                check,
                hint,
                fault,
                compared,
                ..
            } = found;
            let said = format!("{hint:?} {fault:?}");
            let is_right = match words {
                None => check.passed && compared >= 13 && hint.is_none(),
                Some(words) => !check.passed && said.contains(words),
            };
            assert!(
                is_right,
                "{}\n{}\n{table}\nwanted {words:?}, but got {said} and {check:?}",
                self.case, self.head
            );
        }
    }
}

#[test]
fn exact_solutions_agree_and_planted_slips_are_named() {
    let mut random = fastrand::Rng::with_seed(1);
    for setup in 0..7 {
        let exact = if setup < 6 {
            joint(&mut random, setup)
        } else {
            beam(&mut random)
        };
        let (case, constants, [from, to]) = (&*exact.case, &exact.constants, exact.bond);
        let trials = |keys: String| Trials {
            case,
            head: format!("{keys}\nconstants = {{ {constants} }}"),
            tables: Vec::new(),
        };
        let mut fields = [
            ("force", exact.force.to_owned()),
            ("strain", format!("({})/EA", exact.force)),
            ("slip", exact.slip.to_owned()),
            ("bond stress", format!("120*({})", exact.slip)),
        ];
        random.shuffle(&mut fields);
        for (quantity, formula) in &fields[..2] {
            let mut trials = trials(format!("quantity = '{quantity}'\nload = 1000"));
            let factor = [2.0, 0.5, 1000.0, 1.2, 0.97][random.usize(..5)];
            let points = trials.plant(formula, exact.bond, factor);
            let mirrored = formula.replace('X', &format!("({} - x)", from + to));
            trials.add(
                Some(mirrored),
                points.iter().map(|&[x, y]| [from + to - x, y]),
                Some("agree if mirrored"),
            );
            if exact.is_beam {
                let shifted = formula.replace('X', "(x + a)");
                trials.add(
                    Some(shifted),
                    points.iter().map(|&[x, y]| [x - from, y]),
                    Some("plate-end"),
                );
            }
            trials.judge();
        }
        if let Some(stiffness) = exact.stiffness {
            let mut trials = trials("quantity = 'curve'\nto = 0.04".to_owned());
            trials.plant(
                &format!("X*{stiffness}"),
                [0.0, 0.04],
                [2.0, 1.25][random.usize(..2)],
            );
            let inverse = format!("value = 'x/({stiffness})'");
            trials.tables.push((inverse, Some("swapped".to_owned())));
            trials.judge();
        }
    }
}
