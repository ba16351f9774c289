//! The leg that applies the mismatch strain, before any load.

use super::programme::Programme;
use super::thresholds::Threshold;
use super::tracer::Tracer;
use crate::model::answers::keeps_its_grip;
use crate::model::findings::{Finding, Stop};
use crate::model::line::Layout;
use crate::model::{Control, Ending};
use crate::solver::controls::FAILED_SHARE;
use crate::solver::discretisation::capped_law::CappedLaw;
use crate::solver::discretisation::mesh::Span;

/// Raises the mismatch to its full value, on a tracer whose load it is. Gives an ending if no load can follow.
pub(super) fn apply(
    programme: &Programme,
    tracer: &mut Tracer,
    findings: &mut Vec<Finding>,
) -> Result<Option<Ending>, Stop> {
    let (line, mesh) = (programme.line, tracer.scheme().mesh);
    let mut thresholds = vec![Threshold::Target {
        control: Control::Load,
        value: 1.0,
        direction: 1.0,
    }];
    thresholds.extend(line.reachable_rupture().map(Threshold::Rupture));
    let is_beam = matches!(line.layout, Layout::Beam | Layout::HalfBeam);
    if mesh.friction() > 0.0 || (is_beam && tracer.scheme().springs[0] > 0.0) {
        // Something holds the reinforcement, whatever becomes of the bond.
    } else if is_beam && line.anchors[0].is_some() {
        let anchor = &mesh.laws[line.laws.len()];
        thresholds.push(Threshold::MaxSlip(
            anchor.last_slip.max(tracer.scales().law_slip),
        ));
    } else if line.varies() {
        // A front may come to rest anywhere.
        thresholds.push(Threshold::DebondedLength(
            FAILED_SHARE * mesh.bonded_length(),
        ));
    } else {
        // Once the best of a bond without friction lets go, nothing stops the front.
        let bonds = mesh.bonded().filter(|(span, _)| span.size > 0.0);
        let toughness =
            |(span, law): &(&Span, &CappedLaw)| span.area / span.size * law.bond.stress.last().area;
        let toughest = bonds
            .clone()
            .map(|bond| toughness(&bond))
            .fold(0.0, f64::max);
        let weaker = bonds.filter(|bond| toughness(bond) < toughest * (1.0 - 1e-9));
        let front = 1e-3 * tracer.scales().transfer_length.min(line.length());
        thresholds.push(Threshold::DebondedLength(
            front + weaker.map(|(span, _)| span.length()).sum::<f64>(),
        ));
    }
    let reached = tracer
        .run((Control::Load, 1.0), |_, ends| ends.extend(&thresholds))
        .or(Err(Stop::UnderMismatch))?;
    if !tracer.log.jumps.is_empty() {
        findings.push(Finding::JumpUnderMismatch);
    }
    let ending = match reached {
        Threshold::Target { .. } => {
            let debonded = tracer.here().debonded_length.value * line.copies();
            // A strand slides along its transfer length, and a pile in settling ground, at little loss.
            if debonded > 0.0 && !line.laws.iter().all(keeps_its_grip) {
                findings.push(Finding::MismatchDebonds { length: debonded });
            }
            return Ok(None);
        }
        Threshold::Rupture(_) => Ending::Ruptured,
        _ => Ending::DebondedByMismatch,
    };
    let share = tracer.log.last().load.highest;
    findings.push(Finding::MismatchAloneFails {
        ruptures: ending == Ending::Ruptured,
        share,
    });
    Ok(Some(ending))
}
