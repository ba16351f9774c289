//! `report.html` for one case.

use std::path::Path;

use maud::{Markup, html};

use super::{
    Run, View, convergence, extras, findings, headline, inputs, references, sketch, slider,
};
use crate::case::Case;
use crate::output::page::{self, columns, facts, section};
use crate::output::parts::Parts;
use crate::output::text::{file_name, sentence, without_folder};

pub(super) fn page(run: &Run, parts: &Parts) -> String {
    let (case, analysis) = (&run.case, &run.analysis);
    // Without a free length a joint's displacement is its slip, and one curve says all.
    let slip_differs = run
        .response()
        .points
        .iter()
        .any(|p| (p.slip - p.displacement).abs() > 1e-9 * p.slip.abs());
    let of_bond = extras::of_bond(&case.problem).map(|plot| plot.0);
    let views = [
        Some("curve-detail.svg"),
        View::displacement(run)
            .detail(run)
            .is_cut()
            .then_some("curve.svg"),
        slip_differs.then_some("curve-slip.svg"),
    ];
    let views = views.into_iter().flatten().filter(|_| run.has_path());
    let mut results: Vec<Markup> = views.map(|file| parts.figure(file)).collect();
    let behaviour = [findings::behaviour(run), findings::background(run)].concat();
    let words = html! { (page::listing(&findings::key_states(run))) (sentences(behaviour)) };
    results.insert(results.len().min(1), words);
    let body = html! {
        (section("Results", &columns(results)))
        (references::section(&analysis.comparisons, parts))
        @if let Some(study) = &run.convergence { (convergence::section(study, parts)) }
        (slider::section(run))
        (section("The bond at the key states", &parts.gallery(of_bond.chain(["law.svg"]))))
        (section("Inputs as understood", &specimen(case, &run.source)))
    };
    around(run, &body)
}

/// A page with the verdict above its body, and the checks below.
pub(super) fn around(run: &Run, body: &Markup) -> String {
    let (case, analysis) = (&run.case, &run.analysis);
    let (tone, verdict, detail) = headline::verdict(run);
    let body = html! {
        (page::banner(tone, &format!("{verdict}."), &detail))
        (page::warnings(&without_folder(&analysis.warnings, &run.source)))
        (body)
        (section("Checks", &html! {
            (sentences(findings::evidence(run).into_iter().chain(findings::unchecked(run)).collect()))
            @if !analysis.own_checks().is_empty() { (page::checks(analysis.own_checks())) }
        }))
        @if !analysis.estimates.is_empty() { (section("Estimates", &page::estimates(&analysis.estimates))) }
    };
    let subtitle = match inputs::subtitle(case) {
        headline if run.title() == file_name(&run.source) => headline,
        headline => format!("{headline} · {}", file_name(&run.source)),
    };
    page::page(&run.title(), &subtitle, &body)
}

/// A sketch of the set-up, and the inputs in groups.
pub(crate) fn specimen(case: &Case, source: &Path) -> Markup {
    html! {
        div.flow {
            figure {
                (sketch::draw(&case.problem))
                figcaption { b { "Set-up." } " Only lengths along the bond are to scale." }
            }
            (input_groups(case, source))
        }
    }
}

pub(crate) fn input_groups(case: &Case, source: &Path) -> Markup {
    html! { @for (name, group) in inputs::groups(case, source) { div.group { h3 { (name) } (facts(&group)) } } }
}

pub(super) fn sentences(mut list: Vec<super::facts::Fact>) -> Markup {
    list.iter_mut().for_each(|fact| fact.1 = sentence(&fact.1));
    facts(&list)
}
