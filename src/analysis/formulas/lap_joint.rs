//! The values of a lap joint.

use super::sheet::Sheet;
use crate::analysis::names::{ELASTIC_LIMIT, ENDLESS_BOND, VOLKERSEN};
use crate::closed_form::lap_joint::LapJoint;
use crate::closed_form::linear_part::LinearPart;
use crate::model::Problem;

pub(super) fn add(sheet: &mut Sheet, problem: &Problem) {
    let linear = LinearPart::of(problem);
    let Some(joint) = LapJoint::of(&linear.problem) else {
        return;
    };
    // On a rigid substrate and without a mismatch, the exact solution says it all.
    if linear.problem.plain_joint().is_some() {
        return;
    }
    let (law, [from, to]) = (&problem.law, problem.bond());
    let area = problem.reinforcement.perimeter() * (to - from);
    let not_linear = |load: f64| {
        (load > linear.force).then_some("the reinforcement yields or weakens its bond first")
    };
    sheet.model(VOLKERSEN, "Volkersen 1938");
    if let Some(limit) = joint.elastic_limit().filter(|_| !law.is_unbounded()) {
        sheet
            .put(ELASTIC_LIMIT, limit, "N", "")
            .flag(not_linear(limit));
    }
    // The load that gives a mean bond stress of 1 MPa.
    if let Some((rest, loaded)) = joint.elastic(0.0).zip(joint.elastic(area)) {
        let stiffness = area / (loaded.displacement() - rest.displacement());
        sheet.put("elastic stiffness", stiffness, "N/mm", "");
        sheet.put("decay length", rest.decay_length(), "mm", "");
        let gain = |x| Some(loaded.fields(x)?.bond_stress - rest.fields(x)?.bond_stress);
        let concentration = gain(from).zip(gain(to)).map(|(far, near)| far.max(near));
        sheet
            .put("stress concentration", concentration, "", "")
            .means("the load's largest elastic bond stress over its mean");
        if let Some(end) = rest.fields(to).filter(|end| end.slip != 0.0) {
            let is_beyond = joint.elastic_limit().is_none();
            sheet
                .put(
                    "bond stress from the mismatch",
                    end.bond_stress.abs(),
                    "MPa",
                    "",
                )
                .flag(is_beyond.then_some("is beyond the law's first slope"));
        }
    }
    if let Some(load) = joint.long_joint_strength() {
        let most = law.peak_stress() * area;
        let short =
            (load > most).then(|| format!("this bond is short, and carries at most {most:.0} N"));
        sheet.model("long lap joint", "Hart-Smith 1973");
        let value = sheet.put(ENDLESS_BOND, load, "N", "for any law");
        value.means(match law.residual_stress() {
            0.0 => "a shorter joint carries less",
            _ => "the onset of debonding, to which friction then adds",
        });
        value.flag(short);
        value.flag(not_linear(load));
    }
    sheet.note("A lap joint is taken in shear alone: peel is not included.");
}
