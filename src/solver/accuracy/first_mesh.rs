//! A first guess at the mesh, which for most problems is the last.

use super::estimate::cap_loss;
use crate::invalid::Invalid;
use crate::law::Unloading;
use crate::model::line::Layout;
use crate::solver::controls::{
    BEAM_OR_BAR_CELLS, CAP_LOSS, DROP_CELLS, FIRST_CELLS, FIRST_CELLS_PER_LENGTH, FLOORED_CELLS,
    FRICTION_CELLS, FRICTION_TAIL_CELLS, LEAST_CELLS, LEAST_CELLS_PER_LENGTH, LONG_JOINT_CELLS,
    MAX_CELLS, MOST_REFINEMENT, PILOT_TOLERANCE, PULL_PULL_CELLS, SHORT_JOINT_CELLS,
};
use crate::solver::discretisation::mesh::{Mesh, Mesher};
use crate::solver::discretisation::scales::Scales;

pub(super) fn first_mesh(mesher: &Mesher, scales: &Scales) -> Result<Mesh, Invalid> {
    let (line, mut tolerance) = (mesher.line, mesher.tolerance);
    // It takes several passes to tell the error under memory, so the first need not be fine.
    if line.unloading != Unloading::Reversible {
        tolerance = tolerance.max(PILOT_TOLERANCE);
    }
    let lengths = line.length() / scales.transfer_length;
    let least = LEAST_CELLS + LEAST_CELLS_PER_LENGTH * lengths;
    if least > MAX_CELLS as f64 {
        let is_joint = matches!(line.layout, Layout::Joint | Layout::HalfJoint);
        let key = if is_joint {
            "joint.length"
        } else {
            "beam.plate_length"
        };
        let reason = format!(
            "is {lengths:.1e} transfer lengths, which would pass the limit of 1 million cells; check the units"
        );
        return Err(Invalid::new(key, reason));
    }
    let rubs = line.laws.iter().any(|law| law.residual_stress() > 0.0);
    let share = match lengths {
        _ if !line.drive.is_constant() || line.plastic.is_some() || line.mouth.is_some() => {
            BEAM_OR_BAR_CELLS
        }
        1.5.. if rubs => FRICTION_TAIL_CELLS,
        3.5.. => LONG_JOINT_CELLS,
        _ => SHORT_JOINT_CELLS,
    };
    let cells =
        (share * (FIRST_CELLS + FIRST_CELLS_PER_LENGTH * lengths) / tolerance.sqrt()).max(least);
    let mesh_of = |cells: f64| mesher.uniform((cells.ceil() as usize).clamp(2, MAX_CELLS));
    let mesh = mesh_of(cells);
    let mut needed = cells
        * (cap_loss(&mesh, scales) / (CAP_LOSS * tolerance))
            .sqrt()
            .min(MOST_REFINEMENT);
    if mesh.laws.iter().any(|law| law.changes.ramped_drop) {
        needed = needed.max(DROP_CELLS * cells);
    }
    if mesh.laws.iter().any(|law| law.changes.raised_valley) {
        needed = needed.max(FLOORED_CELLS / tolerance.sqrt());
    }
    if line.drive.is_constant() && !line.drive.is_zero() {
        needed = PULL_PULL_CELLS * needed.max(cells);
    }
    if line.unloading == Unloading::Friction {
        needed = needed.max(FRICTION_CELLS / tolerance.sqrt());
    }
    Ok(if needed > cells {
        mesh_of(needed)
    } else {
        mesh
    })
}
