//! What is said about a tie.

use crate::model::{Ending, EventKind, Flaws, Grip, Tie, TieState};
use crate::output::run::facts::{Fact, size};
use crate::output::run::solved::Cracked;
use crate::output::text::number;
use crate::output::units::{Gauge, STRAIN, quantity};

const SCOPE: &str = "this shows what the law implies, and predicts real cracks no better than the codes; \
    widths are at the reinforcement, and the bond has no memory";

pub(in crate::output::run) const METHOD: &str =
    "each segment between cracks from its first integral, with no mesh";

pub(in crate::output::run) fn set_up(tie: &Tie) -> String {
    let grip = match tie.grip {
        Grip::Clamped => "clamped ends",
        Grip::Clevis { .. } => "clevis grips",
        Grip::Protruding => "protruding reinforcement",
    };
    format!("Tie of {} with {grip}", quantity(tie.length, "mm"))
}

pub(in crate::output::run) fn inputs(tie: &Tie) -> Vec<Fact> {
    let mut facts = vec![
        ("Length", size(tie.length, "mm")),
        ("Grip", tie.grip.name().to_owned()),
    ];
    if let Grip::Clevis { tab_length } = tie.grip {
        facts.push(("Tab length", size(tab_length, "mm")));
    }
    facts.push(("Flaws", flaws(tie)));
    facts
}

fn flaws(tie: &Tie) -> String {
    match tie.flaws {
        Flaws::Listed(ref flaws) => format!("{} listed", flaws.len()),
        Flaws::Weibull {
            modulus,
            reference_length,
            seed,
        } => format!(
            "seed {seed}, Weibull modulus {} over {}",
            number(modulus, 6),
            size(reference_length, "mm")
        ),
    }
}

/// How it cracks and how it ends. `yielded` is a clause to follow the last load.
pub(in crate::output::run) fn outcome(tie: Cracked, yielded: &str) -> String {
    let (response, cracks) = (tie.run.response(), &tie.cracking.cracks);
    let at = quantity(tie.end().load, "N");
    let start = match &cracks[..] {
        [] => "No crack".to_owned(),
        [only] => format!("1 crack, at {}", quantity(only.load, "N")),
        [first, ..] => format!(
            "{} cracks, from {}",
            cracks.len(),
            quantity(first.load, "N")
        ),
    };
    let how = match &response.ending {
        Ending::Stopped(reason) => return format!("The path is not complete: {reason}"),
        Ending::MaxLoad => return format!("{start}. Ends at solver.max_load, {at}{yielded}"),
        Ending::Debonded => "pull-out from a tab",
        Ending::Ruptured => "rupture of the reinforcement",
        Ending::Yielded => "yielding of the reinforcement",
        _ => return format!("{start}. Followed to {at}{yielded}"),
    };
    match (tie.cracking.fails_on_cracking, cracks.len()) {
        (true, 1) => format!("Fails at its first crack, at {at}, by {how}"),
        (true, _) => format!("{start}. Fails at the last, at {at}, by {how}"),
        _ => format!("{start}. Fails by {how} at {at}{yielded}"),
    }
}

/// The table of the main states, under its header.
pub(in crate::output::run) fn key_states(tie: Cracked) -> Vec<[String; 4]> {
    let (curve, cracks) = (&tie.cracking.curve, tie.cracking.cracks.len());
    let before = |number: usize| curve.iter().rposition(|state| state.cracks < number);
    let (last, first_yield) = (
        curve.len() - 1,
        tie.run.response().index_of(EventKind::Yield),
    );
    let states = [
        (
            "Mismatch alone",
            (curve[0].point.displacement != 0.0).then_some(0),
        ),
        ("First crack", before(1).filter(|_| cracks > 0)),
        ("Last crack", before(cracks).filter(|_| cracks > 1)),
        ("Yield", first_yield.filter(|&index| index < last)),
        ("End", Some(last)),
    ];
    let mut states = Vec::from_iter(
        states
            .into_iter()
            .filter_map(|(name, at)| Some((name, at?))),
    );
    states.sort_by_key(|state| state.1);
    let strain = Gauge::new(STRAIN, curve.iter().map(|it| tie.strain(&it.point)));
    let (load, width) = (
        tie.run.loads(),
        Gauge::new("mm", curve.iter().map(|it| it.largest_width)),
    );
    let rows = states.into_iter().map(|(name, index)| {
        let TieState {
            point,
            largest_width,
            ..
        } = curve[index];
        [
            name.to_owned(),
            load.show(point.load),
            strain.show(tie.strain(&point)),
            width.show(largest_width),
        ]
    });
    let header = ["State", "Load", "Mean strain", "Widest crack"].map(str::to_owned);
    [header].into_iter().chain(rows).collect()
}

pub(in crate::output::run) fn behaviour(tie: Cracked) -> Vec<Fact> {
    let (cracking, mut facts) = (tie.cracking, Vec::new());
    if let Some(spacing) = cracking.mean_spacing() {
        let chance = match tie.tie.flaws {
            Flaws::Weibull { seed, .. } => {
                format!(", with seed {seed}; sweep tie.seed for its scatter")
            }
            _ => String::new(),
        };
        facts.push((
            "Spacing",
            format!("{} on average{chance}", quantity(spacing, "mm")),
        ));
    }
    if cracking.fails_on_cracking {
        let load = cracking.matrix_stress.last().map_or(0.0, |last| last.0);
        facts.push((
            "Cracked",
            format!("it carries only {}", quantity(load, "N")),
        ));
    } else if let Some(widest) = cracking.largest_width() {
        facts.push(("Widest", format!("{} at the end", quantity(widest, "mm"))));
    }
    facts.push(("Scope", SCOPE.to_owned()));
    facts
}
