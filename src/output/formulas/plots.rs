//! The plots of `formulas --out`: the exact solution by stages, and each paper's models side by side.

use crate::Invalid;
use crate::analysis::{Family, ModelCurve};
use crate::case::Case;
use crate::closed_form::friction_joint::{FiniteFracture, Interface};
use crate::closed_form::staged::{Layers, Stage};
use crate::closed_form::trilinear_joint::StrainFit;
use crate::law::Law;
use crate::model::{EventKind, Member, Point};
use crate::output::chart::{Axis, Chart, Colour, Dash, Marker, Style, Xy, below};
use crate::output::drawing::{FIELDS, Field, along_bond, outline};
use crate::output::parts::{Figure, Parts};
use crate::output::text::sentence;
use crate::output::units::{STRAIN, quantity};

/// The plots under one heading of the report.
pub(super) struct Group {
    pub heading: &'static str,
    /// Each model with its source.
    pub models: Vec<(String, String)>,
    pub files: Vec<String>,
}

/// Each with the start of its files, and its heading.
const FAMILIES: [(Family, &str, &str); 4] = [
    (Family::Mirzaei, "mirzaei", "Mirzaei's four models"),
    (Family::Trilinear, "dantino", "D'Antino's trilinear laws"),
    (
        Family::TrilinearOfLength,
        "dantino-length",
        "D'Antino's trilinear laws of one effective length",
    ),
    (Family::Cornetti, "cornetti", "Cornetti's beams"),
];

/// Adds the plots to `parts`, and tells how they are grouped.
pub(super) fn groups(case: &Case, curves: &[ModelCurve], parts: &mut Parts) -> Vec<Group> {
    let mut groups = Vec::new();
    let mut add = |heading, curves: &[&ModelCurve], figures: Vec<Figure>| {
        let models = (curves.iter()).map(|curve| (sentence(&curve.model), curve.source.clone()));
        let files = figures.iter().map(|it| it.file.clone()).collect();
        groups.push(Group {
            heading,
            models: models.collect(),
            files,
        });
        parts.figures(figures);
    };
    if let Some(fit) = &case.strain_fit {
        add("The law from strain gauges", &[], vec![gauges(fit)]);
    }
    let families = FAMILIES.map(|(family, start, heading)| (Some(family), start, heading));
    for (family, start, heading) in [(None, "exact", "The exact solution")]
        .into_iter()
        .chain(families)
    {
        let belongs = |curve: &&ModelCurve| family.map_or(curve.is_exact, |it| curve.family == it);
        let curves = &Vec::from_iter(curves.iter().filter(belongs));
        let plotter = Plotter {
            case,
            start,
            curves,
        };
        match family {
            _ if curves.is_empty() => {}
            None => add(heading, curves, plotter.by_stages()),
            Some(family) => add(heading, curves, plotter.side_by_side(family)),
        }
    }
    groups
}

fn gauges(fit: &StrainFit) -> Figure {
    let x = Axis::new("Position y, towards the loaded end", "mm");
    let chart = Chart::new(
        "The regression on the gauges",
        x,
        Axis::new("Strain", STRAIN).including(0.0),
    )
    .series("D'Antino's eq. 1", Style::nth_line(0), fit.curve())
    .series(
        "Gauges",
        Style::markers(Colour::BLACK, Marker::Ring, 3.2),
        fit.readings.iter().copied(),
    );
    Figure::new("gauges.svg", chart, "")
}

/// A model's name without its authors and year, which the heading gives.
fn short_name(curve: &ModelCurve) -> String {
    let is_year = |word: &&str| word.len() == 4 && word.parse::<u32>().is_ok();
    let year = curve.model.split(' ').find(is_year);
    let rest = year.and_then(|year| curve.model.split_once(year));
    sentence(rest.map_or(curve.model.as_str(), |(_, rest)| rest.trim()))
}

fn state_name(kind: EventKind) -> &'static str {
    match kind {
        EventKind::ElasticLimit => "elastic limit",
        EventKind::Peak => "peak",
        _ => "onset of debonding",
    }
}

/// Draws one group, which has at least one curve.
struct Plotter<'a> {
    case: &'a Case,
    start: &'static str,
    curves: &'a [&'a ModelCurve],
}

impl Plotter<'_> {
    fn is_beam(&self) -> bool {
        matches!(self.case.problem.member, Member::Beam(_))
    }

    fn figure(&self, name: &str, chart: Chart, remark: &str) -> Figure {
        let file = format!(
            "{}-{}.svg",
            self.start,
            name.to_lowercase().replace(' ', "-")
        );
        Figure::new(file, chart, remark)
    }

    fn load_chart(&self, title: &str, x: Option<&str>) -> Chart {
        let x = x.unwrap_or(if self.is_beam() {
            "Deflection"
        } else {
            "Displacement"
        });
        Chart::new(
            title,
            Axis::new(x, "mm").including(0.0),
            Axis::new("Load", "N").including(0.0),
        )
    }

    /// The load at which a beam's curves are cut: their last rise would dwarf the rest.
    fn ceiling(&self) -> f64 {
        let ends = |curve: &&ModelCurve| {
            let first_stage = curve
                .stretches()
                .first()
                .filter(|_| curve.points.len() > 2)
                .map(|first| *first.1.end());
            let notable = curve
                .fields
                .iter()
                .map(|fields| fields.1.point)
                .chain(first_stage);
            notable
                .map(|index| curve.points[index].load)
                .fold(0.0, f64::max)
        };
        // Bond that only yields has no state to stop at.
        let law = &self.case.problem.law;
        match self.is_beam() && law.residual_stress() < law.peak_stress() {
            // Nor may a wild estimate flatten the first curve.
            true => (1.2 * self.curves.iter().map(ends).fold(0.0, f64::max))
                .min(3.2 * ends(&self.curves[0])),
            false => f64::INFINITY,
        }
    }

    fn field_chart(&self, field: Field, when: &str) -> Chart {
        let x = along_bond(&self.case.problem.member);
        let y = Axis::new(field.name, field.unit).including(0.0);
        Chart::new(format!("{} {when}", field.name), x, y)
    }

    /// The first curve with a colour for each stage, and its fields at each notable state.
    fn by_stages(&self) -> Vec<Figure> {
        let (curve, ceiling) = (self.curves[0], self.ceiling());
        let (mut chart, mut named) = (self.load_chart("The path by stages", None), Vec::new());
        for (stage, range) in curve.stretches() {
            let known = named.iter().position(|&other| other == stage);
            let label = known.map_or(sentence(stage.name()), |_| String::new());
            let style = Style::nth_line(known.unwrap_or(named.len())).dashed(Dash::Solid);
            named.extend(known.is_none().then_some(stage));
            let points = curve.points[range].iter().map(|p| (p.displacement, p.load));
            chart = chart.series(label, style, below(points.collect(), ceiling));
        }
        let mut figures = vec![self.figure("curve", chart, "")];
        for field in FIELDS {
            let mut chart = self.field_chart(field, "at the notable states");
            for (index, (kind, profile)) in curve.fields.iter().enumerate() {
                let load = quantity(curve.points[profile.point].load, "N");
                let label = format!("{}, {load}", sentence(state_name(*kind)));
                chart = chart.series(label, Style::nth_line(index), field.points(profile));
            }
            figures.push(self.figure(field.name, chart, ""));
        }
        figures
    }

    fn side_by_side(&self, family: Family) -> Vec<Figure> {
        let curves = self.loads(self.load_chart("Load against displacement", None), |p| {
            p.displacement
        });
        let mut figures = vec![self.figure("curves", curves, "Each marker ends a stage.")];
        if family == Family::Mirzaei {
            let chart = self.load_chart("Load while the crack runs", Some("Debonded length"));
            figures.push(self.figure(
                "crack",
                self.loads(chart, |p| p.debonded_length),
                "As the paper's fig. 13.",
            ));
            figures.extend(self.crack_advances().unwrap_or_default());
        }
        if !self.is_beam() {
            figures.push(self.figure("laws", self.laws(), ""));
        }
        let mut states = vec![(EventKind::Peak, "peak")];
        if matches!(family, Family::Trilinear | Family::TrilinearOfLength) {
            states.push((EventKind::DebondingOnset, "onset"));
        }
        for ((kind, suffix), field) in states
            .into_iter()
            .flat_map(|state| FIELDS.map(|field| (state, field)))
        {
            let mut chart =
                self.field_chart(field, &format!("at each model's {}", state_name(kind)));
            for (index, curve) in self.curves.iter().enumerate() {
                let profiles = curve.fields.iter().filter(|fields| fields.0 == kind);
                let points = profiles.flat_map(|fields| field.points(&fields.1));
                chart = chart.series(short_name(curve), Style::nth_line(index), points);
            }
            figures.push(self.figure(&format!("{} {suffix}", field.name), chart, ""));
        }
        figures
    }

    /// The two conditions of finite fracture (Mirzaei's eq. 44), for the first crack and for that at the peak.
    fn crack_advances(&self) -> Option<Vec<Figure>> {
        const STEPS: u32 = 200;
        let (law, (layers, length)) = (&self.case.problem.law, Layers::of(&self.case.problem)?);
        let interface = Interface::new(
            law.peak_stress(),
            law.residual_stress(),
            law.net_fracture_energy(),
        );
        let joint = FiniteFracture::new(interface.ok()?, layers, length).ok()?;
        let figure = |name: &str, crack: f64| {
            let ligament = length - crack;
            // Far beyond the characteristic length the stress condition would dwarf the other.
            let reach = ligament.min(4.0 * joint.effective_length());
            let advances = || (0..=STEPS).map(|step| reach * f64::from(step) / f64::from(STEPS));
            let condition = |load: fn(&FiniteFracture, f64, f64) -> Result<f64, Invalid>| {
                let point = |advance: f64| Some((advance, load(&joint, crack, advance).ok()?));
                // The energy condition drops to zero where the advance takes the whole ligament.
                let last = [(1.0 - 1e-9) * reach, reach];
                advances()
                    .take(STEPS as usize)
                    .chain(last)
                    .filter_map(point)
                    .collect::<Vec<Xy>>()
            };
            let is_severed = ligament < (1.0 + 1e-9) * joint.effective_length();
            let least = (
                if is_severed { ligament } else { 0.0 },
                joint.debonding_load(crack).ok()?,
            );
            let title = format!("Finite fracture from a crack of {}", quantity(crack, "mm"));
            let chart = (self.load_chart(&title, Some("Crack advance")))
                .series(
                    "Energy condition",
                    Style::nth_line(0),
                    condition(FiniteFracture::energy_condition),
                )
                .series(
                    "Stress condition",
                    Style::nth_line(1),
                    condition(FiniteFracture::stress_condition),
                )
                .series(
                    "Least load that meets both",
                    Style::markers(Colour::BLACK, Marker::Disc, 3.2),
                    [least],
                );
            Some(self.figure(name, chart, "As the paper's fig. 9."))
        };
        let at_peak = Some(length - joint.effective_length()).filter(|&crack| crack > 0.0);
        let at_peak = at_peak.and_then(|crack| figure("advance peak", crack));
        Some(
            figure("advance onset", 0.0)
                .into_iter()
                .chain(at_peak)
                .collect(),
        )
    }

    /// Every curve's load, with a marker at the end of each stage but its last.
    fn loads(&self, mut chart: Chart, x: fn(&Point) -> f64) -> Chart {
        let (ceiling, mut ends) = (self.ceiling(), Vec::<(Stage, Vec<Xy>)>::new());
        for (index, curve) in self.curves.iter().enumerate() {
            let place = |p: &Point| (x(p), p.load);
            let points = below(curve.points.iter().map(place).collect(), ceiling);
            chart = chart.series(short_name(curve), Style::nth_line(index), points);
            for (stage, range) in curve.stretches().into_iter().rev().skip(1).rev() {
                let end = place(&curve.points[*range.end()]);
                match ends.iter_mut().find(|known| known.0 == stage) {
                    Some(known) => known.1.push(end),
                    None => ends.push((stage, vec![end])),
                }
            }
        }
        use Marker::{Cross, Diamond, Disc, Ring, Square, Triangle};
        for ((stage, points), marker) in ends.into_iter().zip(
            [Ring, Square, Diamond, Cross, Triangle, Disc]
                .into_iter()
                .cycle(),
        ) {
            let style = Style::markers(Colour::GREY, marker, 3.2);
            chart = chart.series(format!("End of {}", stage.name()), style, points);
        }
        chart
    }

    /// The models' laws over the case's own.
    fn laws(&self) -> Chart {
        let own = &self.case.problem.law;
        let laws = self.curves.iter().filter_map(|curve| curve.law.as_ref());
        let reach = 1.15
            * laws
                .chain([own])
                .map(Law::debonding_slip)
                .fold(0.0, f64::max);
        let points = |law: &Law| outline(law, self.case.settings.tolerance, reach);
        let (x, y) = (Axis::new("Slip", "mm"), Axis::new("Bond stress", "MPa"));
        let mut chart = Chart::new("Bond-slip laws", x, y).series(
            "The case's law",
            Style::line(Colour::GREY, Dash::Solid).width(1.0),
            points(own),
        );
        for (index, curve) in self.curves.iter().enumerate() {
            chart = chart.series(
                short_name(curve),
                Style::nth_line(index),
                curve.law.iter().flat_map(points),
            );
        }
        chart
    }
}
