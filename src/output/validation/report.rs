//! The page and the plots of the validation suite.

use maud::{Markup, html};

use super::findings::{HEADER, KEY, row, verdict};
use crate::output::Tone;
use crate::output::chart::{Axis, Chart, Colour, Dash, Marker, Style};
use crate::output::page::{self, Column, section, text};
use crate::output::parts::Parts;
use crate::output::text::{number, sentence};
use crate::output::units::quantity;
use crate::study::validation::{Finding, Measurement, Validation};

pub(super) const TESTS: &str = "tests.svg";

pub(super) fn convergence(validation: &Validation) -> Chart {
    let mut chart = Chart::new(
        "Convergence on uniform meshes",
        Axis::new("Cells", "").log(),
        Axis::new("Relative error of the peak load", "").log(),
    );
    let studies = validation.0.iter();
    let studies =
        studies.filter_map(|finding| Some((&finding.name, finding.convergence.as_ref()?)));
    let (mut height, mut range) = (0.0_f64, [f64::INFINITY, 0.0]);
    for (index, (name, study)) in studies.enumerate() {
        let points = study
            .cells
            .iter()
            .copied()
            .zip(study.relative_errors.iter().copied());
        for (cells, error) in points.clone() {
            height = height.max(3.0 * error * cells * cells);
            range = [range[0].min(cells), range[1].max(cells)];
        }
        let name = sentence(name.trim_start_matches("Convergence: "));
        let marker = [
            Marker::Disc,
            Marker::Square,
            Marker::Triangle,
            Marker::Diamond,
        ][index % 4];
        let label = format!("{name}, order {:.2}", study.order);
        chart = chart.series(label, Style::nth_line(index).marked(marker, 3.0), points);
    }
    let slope = range.map(|cells| (cells, height / (cells * cells)));
    chart.series(
        "Slope of second order",
        Style::line(Colour::GREY, Dash::Dotted),
        slope,
    )
}

fn measurements(validation: &Validation) -> impl Iterator<Item = &Measurement> {
    validation
        .0
        .iter()
        .flat_map(|finding| &finding.measurements)
}

pub(super) fn tests(validation: &Validation) -> Chart {
    let points = measurements(validation).map(|test| (test.predicted, test.measured));
    Chart::new(
        "Tests against predictions",
        Axis::new("Predicted peak load", "N"),
        Axis::new("Measured peak load", "N"),
    )
    .one_to_one("Equal")
    .series(
        "D'Antino et al. 2018",
        Style::markers(Colour::BLUE, Marker::Ring, 3.5),
        points,
    )
}

pub(super) fn page(validation: &Validation, parts: &Parts) -> String {
    use Column::{Number, Text};
    let (tone, word, detail) = verdict(validation);
    let [entry, checks, error, allowed, result] = HEADER;
    let header = [
        Text(entry),
        Number(checks),
        Number(error),
        Number(allowed),
        Text(result),
    ];
    let summary = validation.0.iter().enumerate().map(|(index, finding)| {
        let [name, checks, error, allowed, result] = row(finding);
        let tone = if finding.passed() {
            Tone::Good
        } else {
            Tone::Bad
        };
        let link = html! { a href={ "#entry-" (index) } { (text(name)) } };
        [
            link,
            text(checks),
            text(error),
            text(allowed),
            page::badge(tone, &result),
        ]
    });
    let body = html! {
        (page::banner(tone, &format!("{word}."), &detail))
        (section("Convergence and tests", &parts.gallery(parts.plots())))
        (section("Entries", &html! { p { (KEY) } (page::table(&header, summary)) }))
        (section("Every comparison", &html! {
            p { "Values are in N, mm and MPa unless their source says otherwise. "
                "The error of a curve or a field is its largest gap, over its largest value." }
            @for (index, finding) in validation.0.iter().enumerate() {
                h3 id={ "entry-" (index) } { (text(&finding.name)) }
                (comparisons(finding))
            }
        }))
    };
    page::page(
        "Validation",
        "The solver and the closed forms against independent values",
        &body,
    )
}

fn comparisons(finding: &Finding) -> Markup {
    use Column::{Number, Text};
    let test = |test: &Measurement| {
        let ratio = number(test.measured / test.predicted, 3);
        [
            test.specimen.clone(),
            quantity(test.measured, "N"),
            quantity(test.predicted, "N"),
            ratio,
        ]
        .map(text)
    };
    let header = [
        Text("Specimen"),
        Number("Measured"),
        Number("Predicted"),
        Number("Ratio"),
    ];
    let rows = finding.comparisons.iter().map(|one| {
        page::check_cells(&one.check)
            .into_iter()
            .chain([html! { small { (text(&one.source)) } }])
    });
    let mut columns = page::CHECK_COLUMNS.to_vec();
    columns[0] = Text("Model");
    columns.push(Text("Source of the reference"));
    html! {
        (page::table(&columns, rows))
        @if !finding.measurements.is_empty() { (page::table(&header, finding.measurements.iter().map(test))) }
    }
}
