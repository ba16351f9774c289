//! `report.html` for one case.

use std::path::Path;

use maud::{Markup, html};

use super::{
    Run, View, convergence, extras, fields, findings, headline, inputs, plots, references, sketch,
    slider,
};
use crate::case::Case;
use crate::output::page::{self, Column, columns, facts, figure, section, text};
use crate::output::text::{sentence, without_folder};

pub(super) fn page(run: &Run) -> String {
    let (case, analysis) = (&run.case, &run.analysis);
    let (tone, verdict, detail) = headline::verdict(run);
    // Without a free length a joint's displacement is its slip, and one curve says all.
    let slip_differs = run
        .response()
        .points
        .iter()
        .any(|p| (p.slip - p.displacement).abs() > 1e-9 * p.slip.abs());
    let mut charts = fields::FIELDS.map(|field| field.chart(run)).to_vec();
    charts.extend(extras::charts(run).map(|extra| extra.1));
    charts.push(plots::law(case));
    let whole = View::displacement(run);
    let first = whole.detail(run);
    let views = [
        Some(first),
        first.is_cut().then_some(whole),
        slip_differs.then(|| View::slip(run).detail(run)),
    ];
    let views = views.into_iter().flatten().filter(|_| run.has_path());
    let mut results: Vec<Markup> = views.map(|view| figure(&view.chart(run), "")).collect();
    let behaviour = [findings::behaviour(run), findings::background(run)].concat();
    let words = html! { (events(run)) (sentences(behaviour)) };
    results.insert(results.len().min(1), words);
    let body = html! {
        (page::banner(tone, &format!("{verdict}."), &detail))
        (page::warnings(&without_folder(&analysis.warnings, &run.source)))
        (section("Results", &columns(results)))
        (references::section(&analysis.comparisons, &case.problem, run.response()))
        @if let Some(study) = &run.convergence { (convergence::section(study)) }
        (slider::section(run))
        (section("The bond at the key states", &columns(charts.iter().map(|chart| figure(chart, "")))))
        (section("Inputs as understood", &specimen(case, &run.source)))
        (section("Checks", &html! {
            (sentences(findings::evidence(run).into_iter().chain(findings::unchecked(run)).collect()))
            @if !analysis.own_checks().is_empty() { (page::checks(analysis.own_checks())) }
        }))
        @if !analysis.estimates.is_empty() { (section("Estimates", &page::estimates(&analysis.estimates))) }
    };
    let subtitle = match inputs::headline(&case.problem) {
        headline if run.title() == run.file_name() => headline,
        headline => format!("{headline} · {}", run.file_name()),
    };
    page::page(&run.title(), &subtitle, &body)
}

/// A sketch of the set-up, and the inputs in groups.
pub(crate) fn specimen(case: &Case, source: &Path) -> Markup {
    let groups = inputs::groups(case, source).into_iter();
    let groups = groups.map(|(name, group)| html! { div.group { h3 { (name) } (facts(&group)) } });
    html! {
        div.flow {
            figure {
                (sketch::draw(&case.problem))
                figcaption { b { "Set-up." } " Only lengths along the bond are to scale." }
            }
            @for group in groups { (group) }
        }
    }
}

fn sentences(mut list: Vec<super::facts::Fact>) -> Markup {
    list.iter_mut().for_each(|fact| fact.1 = sentence(&fact.1));
    facts(&list)
}

pub(super) fn events(run: &Run) -> Markup {
    let displacement = findings::displacement_name(&run.case.problem.member);
    let columns = [
        Column::Text("State"),
        Column::Number("Load"),
        Column::Number(displacement),
        Column::Number("Slip"),
    ];
    let load = run.loads();
    let displacement = run.gauge("mm", |point| point.displacement);
    let slip = run.gauge("mm", |point| point.slip);
    let rows = findings::key_states(run).into_iter().map(|(name, p)| {
        [
            name,
            load.show(p.load),
            displacement.show(p.displacement),
            slip.show(p.slip),
        ]
        .map(text)
    });
    page::table(&columns, rows)
}
