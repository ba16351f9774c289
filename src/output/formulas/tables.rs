//! The CSV files of `formulas --out`.

use crate::analysis::ModelCurve;
use crate::case::Case;
use crate::output::table::{Table, row};

pub(super) fn curves(curves: &[ModelCurve]) -> Table<'_> {
    let header =
        "model,stage,load_N,displacement_mm,slip_mm,softening_length_mm,debonded_length_mm";
    let rows = curves.iter().flat_map(|curve| {
        curve.points.iter().zip(&curve.stages).map(|(p, stage)| {
            row![
                &*curve.model,
                stage.name(),
                p.load,
                p.displacement,
                p.slip,
                p.softening_length,
                p.debonded_length
            ]
        })
    });
    Table::under(header, rows)
}

pub(super) fn fields(curves: &[ModelCurve]) -> Table<'_> {
    let header = "model,event,load_N,x_mm,slip_mm,bond_stress_MPa,force_N,strain";
    let profiles =
        (curves.iter()).flat_map(|curve| curve.fields.iter().map(move |fields| (curve, fields)));
    let rows = profiles.flat_map(|(curve, (kind, p))| {
        let (model, load) = (&*curve.model, curve.points[p.point].load);
        (0..p.x.len()).map(move |node| {
            let [x, slip, stress, force, strain] =
                [&p.x, &p.slip, &p.bond_stress, &p.force, &p.strain].map(|column| column[node]);
            row![model, kind.name(), load, x, slip, stress, force, strain]
        })
    });
    Table::under(header, rows)
}

pub(super) fn laws<'a>(case: &Case, curves: &[ModelCurve]) -> Table<'a> {
    let mut rows = Vec::new();
    for curve in curves {
        if let Some(law) = &curve.law {
            let line = law.polyline(case.settings.tolerance);
            rows.extend((line.points()).map(|(slip, stress)| row![&*curve.model, slip, stress]));
        }
    }
    Table::under("model,slip_mm,stress_MPa", rows.into_iter())
}
