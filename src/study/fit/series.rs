//! A series of tests: the mean of its specimens' own laws, and their scatter.
//!
//! The errors of one fit tell how well a test determines its specimen's law. Specimens differ far
//! more than that, so the errors of a series come from those differences.

use nalgebra::DMatrix;
use serde_json::{Map, Value, json};

use super::estimates::{Estimate, Standing, band_slips};
use super::result::{Fit, RankedFit, SpecimenFit};
use super::verdict::{self, CANNOT_DETERMINE, Verdict, percent};
use crate::case::fit::Plan;
use crate::case::wording::{counted, listed};
use crate::case::{CaseError, Document};
use crate::numerics::signal::mean_square;
use crate::study::statistics::{covariance, deviation, mean, student, variation};

/// How often chance alone may make a property of some specimen stand apart.
const FALSE_ALARMS: f64 = 0.05;
/// A specimen that is within this factor of the others does not stand apart, however alike they are.
const ALIKE: f64 = 1.2;
/// Three or four specimens hardly rule anything out. So one also stands apart at this factor from
/// the others, if that is so many of their standard deviations.
const FAR: (f64, f64) = (2.0, 4.0);
/// The mean law is untypical if its fracture energy differs by this share from the specimens' mean.
const UNTYPICAL: f64 = 0.05;

impl SpecimenFit {
    pub(super) fn new(name: &str, fit: Result<Fit, CaseError>) -> Self {
        let is_open = |it: &Estimate| it.standing != Standing::Determined;
        let left_out = match &fit {
            Err(error) => Some(error.message()),
            Ok(Fit {
                verdict: Verdict::NotConverged(reason),
                ..
            }) => Some(reason.clone()),
            Ok(fit) if fit.parameters.iter().chain(&fit.derived).all(is_open) => {
                Some("its data determines nothing of the law".to_owned())
            }
            Ok(_) => None,
        };
        Self {
            name: name.to_owned(),
            fit: fit.ok(),
            left_out,
            stands_apart: false,
        }
    }
}

/// The fit of the series. Some specimen must have a fit, though it need not have converged.
pub(super) fn combine(plan: &Plan, specimens: Vec<SpecimenFit>) -> Result<Fit, CaseError> {
    let mut fits: Vec<&Fit> = specimens.iter().filter_map(SpecimenFit::counted).collect();
    let verdict = match (
        fits.len(),
        specimens.iter().find_map(|it| it.left_out.as_ref()),
    ) {
        (0, Some(reason)) => {
            fits.extend(specimens.iter().filter_map(|it| it.fit.as_ref()));
            Verdict::NotConverged(format!(
                "no specimen could be fitted; for the first, {reason}"
            ))
        }
        _ => Verdict::Converged,
    };
    let first = *fits
        .first()
        .ok_or_else(|| CaseError::new("no specimen could be fitted"))?;
    let pool = |estimate: &Estimate| pooled(estimate, &fits);
    let mut parameters: Vec<Estimate> = first.parameters.iter().map(pool).collect();
    let mut derived: Vec<Estimate> = Vec::new();
    for estimate in fits.iter().flat_map(|fit| &fit.derived) {
        if derived.iter().all(|known| known.name != estimate.name) {
            derived.push(pool(estimate));
        }
    }
    let build = |parameters: &[Estimate]| {
        let document = with_values(first.document.clone(), parameters)?;
        Ok::<_, CaseError>((document.build()?, document))
    };
    let mut built = build(&parameters);
    let is_no_law = built.is_err();
    if is_no_law {
        // Means over different specimens need not keep a law's slips in order.
        built = build(&first.parameters);
        parameters.clone_from(&first.parameters);
    }
    let (case, mut document) = built?;
    let all = || specimens.iter().filter_map(|it| it.fit.as_ref());
    let mut data: Vec<_> = all().flat_map(|fit| fit.data.clone()).collect();
    data.sort_by_key(|data| plan.sets.iter().position(|set| set.label() == data.key));
    data.iter()
        .try_for_each(|data| data.state_offsets(&mut document))?;

    let law = &case.problem.law;
    let band = band_slips(law).into_iter().filter_map(|slip| {
        let stresses = fits.iter().map(|fit| fit.case.problem.law.stress(slip));
        Some([
            slip,
            law.stress(slip),
            deviation(&Vec::from_iter(stresses))?,
        ])
    });
    let point = |(index, own): (usize, &(f64, f64))| {
        let of = |name: &str| {
            parameters
                .iter()
                .find(|it| it.name == format!("{name}_{}", index + 1))
        };
        (
            of("slip").map_or(own.0, |it| it.value),
            of("stress").map_or(own.1, |it| it.value),
        )
    };
    let mut fit = Fit {
        verdict,
        band: band.collect(),
        table: first.table.iter().enumerate().map(point).collect(),
        correlations: correlations(&parameters, &fits),
        notes: each_once(all().flat_map(|fit| &fit.notes)),
        steps: each_once(all().flat_map(|fit| &fit.steps)),
        guesses: each_once(fits.iter().flat_map(|fit| &fit.guesses)),
        iterations: all().map(|fit| fit.iterations).sum(),
        inputs: plan.inputs().cloned().collect(),
        starting_law: first.starting_law.clone(),
        doubts: Vec::new(),
        warnings: Vec::new(),
        ranking: Vec::new(),
        mean_curves: Vec::new(),
        case,
        document,
        parameters,
        derived,
        data,
        specimens,
    };
    if is_no_law {
        fit.verdict = Verdict::NotConverged("the means of the parameters make no valid law, so the first specimen's are shown. Fit fewer parameters".to_owned());
    }
    judge(&mut fit);
    Ok(fit)
}

pub(super) fn with_values(
    mut document: Document,
    values: &[Estimate],
) -> Result<Document, CaseError> {
    (values.iter()).try_for_each(|it| document.set(&it.key, it.value))?;
    Ok(document)
}

fn each_once<'a>(texts: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut kept = Vec::new();
    for text in texts {
        kept.extend((!kept.contains(text)).then(|| text.clone()));
    }
    kept
}

/// A specimen's estimate, unless it is arbitrary.
fn known<'a>(fit: &'a Fit, name: &str) -> Option<&'a Estimate> {
    fit.parameter(name)
        .filter(|it| it.standing != Standing::Undetermined)
}

/// The mean over the specimens that determine the value.
fn pooled(like: &Estimate, fits: &[&Fit]) -> Estimate {
    let own: Vec<&Estimate> = fits
        .iter()
        .filter_map(|fit| known(fit, &like.name))
        .collect();
    let values: Vec<f64> = own.iter().map(|it| it.value).collect();
    // For arbitrary values, a geometric mean keeps a product that the data does determine.
    let arbitrary = || {
        let logarithms = fits
            .iter()
            .filter_map(|fit| Some(fit.parameter(&like.name)?.value.ln()));
        mean(&Vec::from_iter(logarithms)).map_or(like.value, f64::exp)
    };
    let standing = match own.len() {
        // Tests determine a small slip or friction less often than a large one, so a few are no sample.
        count if count < fits.len().min(2) || 2 * count < fits.len() => Standing::Undetermined,
        _ if own.iter().all(|it| it.standing == Standing::OnBound) => Standing::OnBound,
        _ => Standing::Determined,
    };
    // Specimens that agree by chance are still no better known than their own fits allow.
    let noise = mean_square(&Vec::from_iter(
        own.iter().map(|it| it.standard_error.unwrap_or(0.0)),
    ))
    .sqrt();
    let error = deviation(&values).unwrap_or(0.0).max(noise) / (own.len() as f64).sqrt();
    let (value, error) = (
        mean(&values).unwrap_or_else(arbitrary),
        (standing == Standing::Determined).then_some(error),
    );
    let reach = error.zip(student(0.975, own.len().saturating_sub(1)));
    Estimate {
        value: like
            .bounds
            .map_or(value, |[low, high]| value.clamp(low, high)),
        standard_error: error,
        standing,
        cov: error.and(variation(&values)),
        interval: reach.map(|(error, t)| [value - t * error, value + t * error]),
        specimens: Some(own.len()),
        ..like.clone()
    }
}

/// Between specimens; NaN unless three of them determine both values.
fn correlations(parameters: &[Estimate], fits: &[&Fit]) -> DMatrix<f64> {
    DMatrix::from_fn(parameters.len(), parameters.len(), |a, b| {
        let value = |fit, index: usize| Some(known(fit, &parameters[index].name)?.value);
        let pairs = fits
            .iter()
            .filter_map(|fit| value(fit, a).zip(value(fit, b)));
        let (one, other): (Vec<f64>, Vec<f64>) = pairs.unzip();
        let spread = (covariance(&one, &one) * covariance(&other, &other)).sqrt();
        if one.len() < 3 {
            f64::NAN
        } else {
            (covariance(&one, &other) / spread).clamp(-1.0, 1.0)
        }
    })
}

/// Gives a series its doubts and warnings.
fn judge(fit: &mut Fit) {
    let mut remarks: Vec<(Option<String>, String)> = Vec::new();
    let left_out = fit
        .specimens
        .iter()
        .filter_map(|it| Some((&it.name, it.left_out.as_ref()?)));
    remarks.extend(left_out.map(|(name, reason)| {
        let doubt = format!("{name} could not be fitted, and is left out");
        (Some(doubt.clone()), format!("{doubt}: {reason}"))
    }));
    for property in ["fracture_energy", "peak_stress"] {
        if let Some((index, ratio)) =
            outlier(&fit.specimens, property).filter(|it| !fit.specimens[it.0].stands_apart)
        {
            fit.specimens[index].stands_apart = true;
            let doubt = format!("{} stands apart from the others", fit.specimens[index].name);
            let warning = format!(
                "{doubt}: its {property} is {ratio:.2} times theirs. It is kept in the mean and the scatter; take it out only if its test was at fault"
            );
            remarks.push((Some(doubt), warning));
        }
    }
    let fits: Vec<&Fit> = fit
        .specimens
        .iter()
        .filter_map(SpecimenFit::counted)
        .collect();
    if fits.len() == 1 {
        let doubt = "one specimen shows no scatter".to_owned();
        remarks.push((
            Some(doubt.clone()),
            format!("{doubt}, so the standard errors are those of its own fit"),
        ));
    }
    let partly = fit.parameters.iter().filter_map(|it| {
        let count = it.specimens.filter(|&count| count < fits.len())?;
        Some(format!("{} ({count} of {})", it.name, fits.len()))
    });
    let partly: Vec<String> = partly.collect();
    if !partly.is_empty() {
        let doubt = format!(
            "not every specimen determines {}",
            counted(partly.len(), "parameter")
        );
        let is_open = fit
            .parameters
            .iter()
            .any(|it| it.standing == Standing::Undetermined);
        let warning = format!(
            "not every specimen determines {}. A mean is of those that do, and without any it is arbitrary. Fit fewer parameters, or set `fit.series = false` if the tests only determine the law together",
            listed(partly)
        );
        remarks.push(((!is_open).then_some(doubt), warning));
    }
    let gap = known(fit, "fracture_energy")
        .map(|it| fit.case.problem.law.fracture_energy() / it.value - 1.0);
    if let Some(gap) = gap.filter(|gap| gap.is_finite() && gap.abs() > UNTYPICAL) {
        let side = if gap > 0.0 { "above" } else { "below" };
        let doubt = format!(
            "the mean law's fracture energy is {} {side} the specimens' mean",
            percent(gap.abs())
        );
        remarks.push((Some(doubt.clone()), format!("{doubt}, since their shapes differ. Predict with `shearlag sweep`, which uses each specimen's own law")));
    }
    let (doubts, mut warnings): (Vec<_>, Vec<_>) = remarks.into_iter().unzip();
    let own = each_once(fits.iter().flat_map(|fit| &fit.warnings));
    for warning in own
        .into_iter()
        .filter(|it| !it.starts_with(CANNOT_DETERMINE))
    {
        let has = |it: &&SpecimenFit| {
            it.counted()
                .is_some_and(|fit| fit.warnings.contains(&warning))
        };
        let names: Vec<&str> = fit
            .specimens
            .iter()
            .filter(has)
            .map(|it| &*it.name)
            .collect();
        let is_plain = names.len() == fits.len() || names.iter().any(|name| warning.contains(name));
        warnings.push(if is_plain {
            warning
        } else {
            format!("{}: {warning}", listed(names))
        });
    }
    let data: Vec<_> = fits.iter().flat_map(|fit| fit.data.clone()).collect();
    let named = fit
        .parameters
        .iter()
        .filter(|it| it.start.is_some())
        .count();
    let of_data = verdict::doubts(named, &fit.parameters, &data);
    (fit.doubts, fit.warnings) = (
        doubts.into_iter().flatten().chain(of_data).collect(),
        warnings,
    );
}

/// The specimen whose property is furthest from the others', and its ratio to their geometric
/// mean, if that fails the test of Grubbs 1969.
fn outlier(specimens: &[SpecimenFit], property: &str) -> Option<(usize, f64)> {
    let logarithm = |(index, it): (usize, &SpecimenFit)| {
        Some((index, known(it.counted()?, property)?.value.ln()))
    };
    let (places, mut others): (Vec<usize>, Vec<f64>) =
        specimens.iter().enumerate().filter_map(logarithm).unzip();
    let (count, centre) = (others.len(), mean(&others)?);
    let distance = |k: &usize| (others[*k] - centre).abs();
    let furthest = (0..count).max_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let gap = others.remove(furthest) - mean(&others)?;
    let t = gap.abs() / (deviation(&others)? * (count as f64 / others.len() as f64).sqrt());
    let critical = student(1.0 - FALSE_ALARMS / (2 * count) as f64, count - 2)?;
    let is_apart = [(ALIKE, critical), FAR]
        .iter()
        .any(|(factor, least)| gap.abs() > factor.ln() && t > *least);
    is_apart.then(|| (places[furthest], gap.exp()))
}

/// Each type of law over the specimens that count, by the sum of their criteria. The best comes first.
pub(super) fn ranking(plan: &Plan, specimens: &[SpecimenFit]) -> Vec<RankedFit> {
    let fits: Vec<(&str, &Fit)> = (specimens.iter())
        .filter_map(|it| Some((&*it.name, it.counted()?)))
        .collect();
    let of_type = |like: &RankedFit| {
        let is_alike =
            |it: &&RankedFit| it.fit.case.problem.law.name() == like.fit.case.problem.law.name();
        let own = fits
            .iter()
            .map(|(name, fit)| Some((*name, fit.ranking.iter().find(is_alike)?)));
        let own: Vec<(&str, &RankedFit)> = own.collect::<Option<_>>()?;
        let specimens = own
            .iter()
            .map(|(name, it)| SpecimenFit::new(name, Ok(it.fit.clone())));
        let mut fit = combine(plan, specimens.collect()).ok()?;
        tabulate(&mut fit, |_, own, _| own.value).ok()?;
        Some(RankedFit {
            delta_bic: own.iter().map(|it| it.1.delta_bic).sum(),
            unknowns: own.iter().map(|it| it.1.unknowns).sum(),
            fit,
        })
    };
    let types = fits.first().into_iter().flat_map(|first| &first.1.ranking);
    let mut ranking: Vec<RankedFit> = types.filter_map(of_type).collect();
    ranking.sort_by(|a, b| a.delta_bic.total_cmp(&b.delta_bic));
    let least = ranking.first().map_or(0.0, |best| best.delta_bic);
    ranking.iter_mut().for_each(|it| it.delta_bic -= least);
    ranking
}

/// Puts each specimen's law into the fitted case's `[specimens]`. `settled` gives the value for an
/// estimate that its specimen leaves open, from that specimen's number, the estimate and the mean.
pub(super) fn tabulate(
    fit: &mut Fit,
    mut settled: impl FnMut(usize, &Estimate, f64) -> f64,
) -> Result<(), CaseError> {
    if fit.document.get("specimens").is_some() {
        fit.warnings.push("the case has a [specimens] of its own, so the fitted case holds only the mean law; for the specimens' laws, fit with --set specimens=".to_owned());
        return Ok(());
    }
    let counted = fit
        .specimens
        .iter()
        .enumerate()
        .filter_map(|(index, it)| Some((index, &it.name, it.counted()?)));
    let counted: Vec<_> = counted.collect();
    if counted.is_empty() {
        return Ok(());
    }
    let (mut data, mut columns, mut open) = (Map::new(), Map::new(), Vec::new());
    data.insert(
        "specimen".to_owned(),
        counted.iter().map(|it| it.1.as_str()).collect(),
    );
    for (place, mean) in fit.parameters.iter().enumerate() {
        let values = counted
            .iter()
            .map(|&(index, _, fit)| match &fit.parameters[place] {
                own if own.standing == Standing::Undetermined => settled(index, own, mean.value),
                own => own.value,
            });
        let unit = if mean.unit.is_empty() { "-" } else { mean.unit };
        data.insert(format!("{} [{unit}]", mean.name), values.collect::<Value>());
        columns.insert(mean.key.clone(), data.len().into());
        open.extend((mean.specimens < Some(counted.len())).then_some(&mean.key));
    }
    let open = Some(open).filter(|open| !open.is_empty());
    let table = json!({ "series": true, "undetermined": open, "name": 1, "transpose": false, "columns": columns, "data": data });
    fit.document.set_value("specimens", &table)
}
