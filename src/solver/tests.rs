//! The parts of the solver against first principles.

use nalgebra::{DMatrix, DVector};

use super::continuation::vector::Vector;
use super::discretisation::memory::{Materials, Memory};
use super::discretisation::mesh::Mesher;
use super::discretisation::scales::Scales;
use super::discretisation::scheme::Scheme;
use super::material::reinforcement::Bar;
use super::material::tangent::Tangent;
use crate::law::{Law, Polyline, Unloading};
use crate::model::line::BondLine;
use crate::model::{Beam, Joint, Loading, Problem, Reinforcement, Substrate, Yielding};

/// Lines that between them have every term of the equations.
fn lines() -> Vec<BondLine> {
    let law = Law::table([(0.05, 6.0), (0.15, 2.0), (0.4, 1.0)]).unwrap();
    let plain = Problem::new(Joint::new(120.0), Reinforcement::strip(2e5, 50.0, 1.0), law);
    let mut joint = Joint::new(120.0);
    (joint.pull_out, joint.free_length) = (true, 30.0);
    joint.anchor_curve = Polyline::new([(0.1, 3e3), (0.5, 1e3)]).ok();
    let mut bolt = Problem {
        member: joint.into(),
        ..plain.clone()
    };
    bolt.reinforcement.yielding = Some(Yielding::Table(vec![
        (1e-3, 200.0),
        (4e-3, 230.0),
        (2e-2, 300.0),
    ]));
    bolt.strain_factor = vec![(5e-4, 1.0), (1e-2, 0.4)];
    let beam = Problem {
        member: Beam::new(400.0, 300.0, Loading::Points(vec![(150.0, 1.0)])).into(),
        substrate: Some(Substrate::rectangle(3e4, 100.0, 200.0)),
        ..plain.clone()
    };
    let rules = [
        Unloading::Reversible,
        Unloading::Damage,
        Unloading::Friction,
    ];
    let with = |problem: Problem| {
        rules.map(|unloading| Problem {
            unloading,
            ..problem.clone()
        })
    };
    let problems = [plain, bolt, beam].into_iter().flat_map(with);
    problems
        .map(|problem| BondLine::new(&problem).unwrap())
        .collect()
}

/// Slips, forces and the load in a row, each over its size.
const SIZES: [f64; 3] = [0.3, 1.4e4, 1e4];

fn vector(values: &DVector<f64>) -> Vector {
    let nodes = values.len() / 2;
    let part = |k: usize| {
        values
            .rows(k * nodes, nodes)
            .iter()
            .map(|value| value * SIZES[k])
            .collect()
    };
    Vector {
        slips: part(0),
        forces: part(1),
        load: values[2 * nodes] * SIZES[2],
    }
}

fn values(vector: &Vector) -> DVector<f64> {
    let slips = vector.slips.iter().map(|slip| slip / SIZES[0]);
    let forces = vector.forces.iter().map(|force| force / SIZES[1]);
    DVector::from_vec(
        slips
            .chain(forces)
            .chain([vector.load / SIZES[2]])
            .collect(),
    )
}

#[test]
fn the_linear_solve_agrees_with_finite_differences_and_a_dense_determinant() {
    let mut random = fastrand::Rng::with_seed(3);
    for line in lines() {
        let mesher = Mesher::new(&line, 1e-4);
        let (mesh, bar) = (
            mesher.uniform(9),
            Bar::new(&line, line.plastic.is_some() && !line.drive.is_zero(), 1e-4),
        );
        let scales = Scales::expected(&line, &mesher.laws);
        let scheme = Scheme::new(&line, &mesh, bar.as_ref(), &scales, 1e-4);
        let count = 2 * mesh.x.len();
        let mut draw = || DVector::from_fn(count + 1, |_, _| 1.3 * random.f64() - 0.3);
        let mut memory = Memory::new(&mesh, line.unloading, bar.is_some());
        let linearised = |at: &DVector<f64>, memory: &Memory| {
            let mut materials = Materials::new(&mesh, bar.is_some());
            let mut system = scheme.system();
            scheme.linearise(
                &vector(at),
                memory,
                Tangent::Loading,
                &mut materials,
                &mut system,
            );
            (system, materials)
        };
        // An earlier state gives it a past.
        let mut past = linearised(&draw(), &memory).1;
        memory.commit(&mut past, 0.0);
        let residual = |at: &DVector<f64>| {
            let system = linearised(at, &memory).0;
            let cells = system
                .rows
                .iter()
                .flat_map(|row| [0, 1].map(|k| row.residual[k] / SIZES[k]));
            DVector::from_iterator(
                count,
                cells.chain(system.ends.map(|end| end.offset / SIZES[1])),
            )
        };
        let at = draw();
        let slope = |column: usize| {
            let nudge = DVector::from_fn(count + 1, |row, _| 1e-7 * f64::from(row == column));
            (residual(&(&at + &nudge)) - residual(&(&at - &nudge))) / 2e-7
        };
        let jacobian = DMatrix::from_columns(&(0..=count).map(slope).collect::<Vec<_>>());
        let mut signs = Vec::new();
        for meeting in [0, 4, mesh.cells()] {
            let [mut correction, mut tangent] = [(); 2].map(|()| Vector::zeros(mesh.x.len()));
            (linearised(&at, &memory).0).solve(meeting, 1e4, &mut correction, &mut tangent);
            let (correction, tangent) = (values(&correction), values(&tangent).normalize());
            assert!((&jacobian * &tangent).amax() < 1e-6);
            assert!((&jacobian * &correction + residual(&at)).amax() < 1e-6 * correction.amax());
            let mut bordered = jacobian.clone().insert_row(count, 0.0);
            bordered.set_row(count, &tangent.transpose());
            signs.push(bordered.determinant().signum());
        }
        // The tangent's sense is that of the determinant, wherever the two sides meet.
        assert!(signs.iter().all(|&sign| sign == signs[0]), "{signs:?}");
    }
}
