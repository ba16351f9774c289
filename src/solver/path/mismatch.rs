//! The leg that applies the mismatch strain, before any load.

use super::events::Event;
use super::leg::Loading;
use super::tracer::Tracer;
use crate::law::Law;
use crate::model::line::Tips;
use crate::model::{Control, Ending};
use crate::solver::discretisation::capped_law::CappedLaw;
use crate::solver::discretisation::mesh::Span;
use crate::solver::results::log::Stop;

/// Raises the mismatch to its full value, on a tracer whose load it is. Gives an ending if no load can follow.
pub(super) fn apply(
    loading: &Loading,
    tracer: &mut Tracer,
    warnings: &mut Vec<String>,
) -> Result<Option<Ending>, Stop> {
    let (line, mesh) = (loading.line, tracer.scheme().mesh);
    let mut events = vec![Event::Target {
        control: Control::Load,
        value: 1.0,
        direction: 1.0,
    }];
    events.extend(line.reachable_rupture().map(Event::Rupture));
    let is_beam = matches!(line.tips, Tips::Either | Tips::Mirrored);
    if mesh.friction() > 0.0 || (is_beam && tracer.scheme().springs[0] > 0.0) {
        // Something holds the reinforcement, whatever becomes of the bond.
    } else if is_beam && line.anchors[0].is_some() {
        let anchor = &mesh.laws[line.laws.len()];
        events.push(Event::MaxSlip(
            anchor.last_slip.max(tracer.scales().law_slip),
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
        events.push(Event::DebondedLength(
            front + weaker.map(|(span, _)| span.length()).sum::<f64>(),
        ));
    }
    let reached = tracer
        .run((Control::Load, 1.0), |_, ends| ends.extend(&events))
        .or(Err(Stop::UnderMismatch))?;
    if !tracer.log.jumps.is_empty() {
        warnings.push("no equilibrium path leads through the mismatch strain: the bond slips suddenly, so the state leaps, by a dynamic jump, while the strain is applied".into());
    }
    let (deed, ending) = match reached {
        Event::Target { .. } => {
            let debonded = tracer.here().debonded_length.value * line.copies();
            // A strand slides along its transfer length, and loses nothing by that.
            let loses = |law: &Law| law.residual_stress() < law.peak_stress();
            if debonded > 0.0 && line.laws.iter().any(loses) {
                warnings.push(format!("the mismatch strain alone debonds {debonded:.4} mm of the reinforcement before any load"));
            }
            return Ok(None);
        }
        Event::Rupture(_) => ("ruptures", Ending::Ruptured),
        _ => ("debonds", Ending::DebondedByMismatch),
    };
    let share = 100.0 * tracer.log.last().records[0];
    warnings.push(format!("the mismatch strain alone {deed} the reinforcement, at {share:.1} % of its value, before any load"));
    Ok(Some(ending))
}
