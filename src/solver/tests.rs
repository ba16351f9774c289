//! The scheme's tangent against finite differences of its residual.

use nalgebra::{DMatrix, DVector};

use super::continuation::{Bordered, Equations};
use super::mesh::Mesh;
use super::scales::Scales;
use super::scheme::{Memory, Scheme};
use crate::law::{Law, Unloading};
use crate::model::line::BondLine;
use crate::model::{
    Anchor, Beam, Joint, Loading, Member, Problem, Reinforcement, Setup, Substrate, Zone,
};

const CELLS: usize = 24;

fn members() -> Vec<Member> {
    let joint = |change: fn(&mut Joint)| {
        let mut joint = Joint::new(300.0);
        change(&mut joint);
        Member::Joint(joint)
    };
    vec![
        joint(|joint| joint.setup = Setup::PullPull),
        joint(|joint| joint.far_load_ratio = 0.4),
        joint(|joint| joint.anchor = Some(Anchor::Fixed)),
        joint(|joint| joint.anchor = Some(Anchor::Elastic(3e4))),
        Member::Beam(Beam::new(400.0, 300.0, Loading::Uniform)),
    ]
}

#[test]
fn the_tangent_is_the_derivative_of_the_residual() {
    let jagged = [
        (0.0, 2.0),
        (0.1, 5.0),
        (0.2, 1.0),
        (0.3, 4.0),
        (0.3, 2.0),
        (0.5, 0.5),
    ];
    for member in members() {
        for rule in [
            Unloading::Reversible,
            Unloading::Damage,
            Unloading::Friction,
        ] {
            let mut problem = Problem::new(
                member.clone(),
                Reinforcement::strip(2e5, 50.0, 1.0),
                Law::table(jagged).unwrap(),
            );
            (problem.substrate, problem.unloading) =
                (Some(Substrate::rectangle(3e4, 100.0, 80.0)), rule);
            problem.zones.push(Zone::new(100.0, 140.0, 0.6));
            let line = BondLine::new(&problem).unwrap();
            let laws = [problem.law.polyline(1e-4)];
            let mesh = Mesh::new(&line, &laws, CELLS);
            let mut scheme = Scheme::new(
                &line,
                &mesh,
                Memory::new(rule, CELLS),
                Scales::expected(&line, &laws),
                1e-4,
            );
            // Two arbitrary states, so that cells load, unload, reverse and straddle the law's corners.
            let state = |phase: f64| {
                DVector::from_fn(CELLS + 2, |node, _| {
                    0.6 * (0.37 * node as f64 + phase).sin()
                })
            };
            scheme.commit(state(0.3).as_slice());
            let (unknowns, mut system) = (state(0.5), Bordered::new(CELLS + 1));
            scheme.linearise(unknowns.as_slice(), &mut system);
            let mut tangent = DMatrix::from(&system.matrix).insert_column(CELLS + 1, 0.0);
            tangent.set_column(CELLS + 1, &system.column);
            for (index, column) in tangent.column_iter().enumerate() {
                let step = if index > CELLS { 1.0 } else { 1e-7 };
                let [ahead, behind] = [step, -step].map(|step| {
                    let mut moved = unknowns.clone();
                    moved[index] += step;
                    scheme.linearise(moved.as_slice(), &mut system);
                    system.residual.clone()
                });
                let difference = (ahead - behind) / (2.0 * step);
                assert!(
                    (&difference - column).amax() <= 1e-6 * column.amax(),
                    "{member:?}, {rule:?}, column {index}: {difference} against {column}"
                );
            }
        }
    }
}
