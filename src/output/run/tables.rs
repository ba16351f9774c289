//! The CSV files of a run.

use crate::analysis::stages;
use crate::case::Case;
use crate::model::{Point, Profile, Response};
use crate::output::chart::thin::extremes;
use crate::output::table::{Table, row};

/// `profiles.csv` stays within the rows of a spreadsheet.
const MOST_ROWS: usize = 1_000_000;

pub(super) fn curve<'a>(case: &Case, points: &'a [Point]) -> Table<'a> {
    let header = "load_N,displacement_mm,slip_mm,far_slip_mm,debonded_length_mm,stage,\
                  softening_length_mm,yielded_length_mm";
    let rows = points.iter().zip(stages(&case.problem, points));
    let rows = rows.map(|(p, stage)| {
        row![
            p.load,
            p.displacement,
            p.slip,
            p.far_slip,
            p.debonded_length,
            stage.name(),
            p.softening_length,
            p.yielded_length
        ]
    });
    Table::under(header, rows)
}

pub(super) fn law(case: &Case) -> Table<'_> {
    let line = case.problem.law.polyline(case.settings.tolerance);
    let rows = Vec::from_iter(line.points().map(|(slip, stress)| row![slip, stress]));
    Table::under("slip_mm,stress_MPa", rows.into_iter())
}

/// `state` is the row of `curve.csv`, counted from zero.
pub(super) fn profiles(response: &Response) -> Table<'_> {
    let header = "state,load_N,x_mm,slip_mm,bond_stress_MPa,force_N,strain,plastic_strain";
    let most = most_nodes(response);
    let rows = response.profiles.iter().flat_map(move |profile| {
        let load = response.points.get(profile.point).map(|point| point.load);
        nodes(profile, most).into_iter().map(move |node| {
            let [slip, stress, force] = fields(profile, node);
            let (x, strain) = (profile.x[node], profile.strain[node]);
            let plastic = profile.plastic_strain.get(node).copied().unwrap_or(0.0);
            row![profile.point, load, x, slip, stress, force, strain, plastic]
        })
    });
    Table::under(header, rows)
}

/// Says so if `profiles.csv` leaves nodes out.
pub(super) fn thinning_note(response: &Response) -> Option<String> {
    let most = most_nodes(response);
    let thinned = response
        .profiles
        .iter()
        .any(|profile| profile.x.len() > most);
    thinned.then(|| format!("profiles.csv holds at most {most} nodes of each state, with every field's extremes, to stay within a million rows"))
}

fn most_nodes(response: &Response) -> usize {
    (MOST_ROWS / response.profiles.len().max(1)).max(800)
}

fn fields(profile: &Profile, node: usize) -> [f64; 3] {
    [
        profile.slip[node],
        profile.bond_stress[node],
        profile.force[node],
    ]
}

fn nodes(profile: &Profile, most: usize) -> Vec<usize> {
    let count = profile.x.len();
    if count <= most {
        return (0..count).collect();
    }
    // Each run keeps its two ends and two extremes of three fields.
    let run = count.div_ceil(most / 8);
    let keep = |start: usize| extremes(start..count.min(start + run), |node| fields(profile, node));
    (0..count).step_by(run).flat_map(keep).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_huge_profile_is_thinned_around_its_extremes() {
        let x: Vec<f64> = (0..100_000).map(f64::from).collect();
        let mut profile = Profile {
            slip: x.clone(),
            bond_stress: x.iter().map(|x| x.sin()).collect(),
            force: x.iter().map(|x| x.cos()).collect(),
            x,
            ..Profile::default()
        };
        profile.bond_stress[54_321] = 2.0;
        let kept = nodes(&profile, 800);
        assert!(kept.len() <= 800 && kept.is_sorted());
        assert!([0, 54_321, 99_999].iter().all(|node| kept.contains(node)));
        assert_eq!(nodes(&profile, 100_000).len(), 100_000);
    }
}
