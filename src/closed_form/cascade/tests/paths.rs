//! Whole paths: their resolution, events and endings.

use approx::assert_relative_eq;

use super::*;
use crate::law::Unloading;
use crate::model::{Anchor, Control, Ending, EventKind, History, Member, Response};

fn unit_path(points: &[(f64, f64)], length: f64) -> Response {
    let law = Law::table(points.iter().copied()).unwrap();
    trace(&problem(law, 1.0, 1.0, length), 1e-4, None, None, true).unwrap()
}

fn sheet(length: f64) -> Problem {
    let law = Law::bilinear(6.93, 0.05, 0.33).unwrap();
    problem(law, 2.004e6, 50.0, length)
}

fn kinds(response: &Response) -> Vec<EventKind> {
    response.events.iter().map(|event| event.kind).collect()
}

/// The largest scaled distance of some states from the chord of the curve that spans each.
fn deviation(curve: &[State], states: &[State]) -> f64 {
    let slip = states.iter().map(|state| state.slip).fold(0.0, f64::max);
    let load = states.iter().map(|state| state.load).fold(0.0, f64::max);
    let distances = states.iter().map(|state| {
        let index = curve.partition_point(|other| other.position < state.position);
        let a = curve[index.saturating_sub(1)];
        let [(x, y), (u, v)] =
            [state, &curve[index]].map(|to| ((to.slip - a.slip) / slip, (to.load - a.load) / load));
        let along = ((x * u + y * v) / (u * u + v * v).max(1e-300)).clamp(0.0, 1.0);
        (x - along * u).hypot(y - along * v)
    });
    distances.fold(0.0, f64::max)
}

#[test]
fn curves_meet_the_deviation_asked_for() {
    let mut random = Random(6);
    for case in 0..600 {
        let (points, per_stage) = match case % 50 {
            0 => (random.noisy_law(1000, 0.2), 8),
            1 => (random.noisy_law(300, 0.0), 8),
            _ => (random.law(), 200),
        };
        let joint = unit_joint(&points, random.log(0.01, 2000.0));
        let mut dense = scan(&joint, per_stage);
        dense.extend(joint.curve(1e-5).unwrap().states);
        let asked = random.log(1e-4, 1e-2);
        let found = deviation(&joint.curve(asked).unwrap().states, &dense);
        assert!(
            found <= asked,
            "{found} {asked} {points:?} {}",
            joint.length
        );
    }
}

#[test]
fn events_of_random_laws_are_landed_and_ordered() {
    let mut random = Random(7);
    for _ in 0..150 {
        let (points, length) = (random.law(), random.log(0.01, 2000.0));
        let (law, path) = (
            Law::table(points.clone()).unwrap(),
            unit_path(&points, length),
        );
        assert_eq!(path.ending, Ending::Debonded);
        assert!(path.events.is_sorted_by_key(|event| event.point));
        assert_eq!((path.points[0].load, path.points[0].slip), (0.0, 0.0));
        let end = path.event(EventKind::End).unwrap();
        assert_eq!(
            (end.far_slip, end.debonded_length),
            (law.debonding_slip(), length)
        );
        let friction = law.polyline(1e-4).residual_stress();
        assert_relative_eq!(end.load, friction * length, max_relative = 1e-14);
        for (kind, slip) in [
            (EventKind::ElasticLimit, law.elastic_slip()),
            (EventKind::DebondingOnset, Some(law.debonding_slip())),
        ] {
            let found = path.event(kind).map_or(-1.0, |point| point.slip);
            assert_relative_eq!(found, slip.unwrap_or(-1.0), max_relative = 1e-9);
        }
        let peak = unit_joint(&points, length).peak_load();
        let found = path.peak().map_or(-1.0, |point| point.load);
        assert_relative_eq!(found, peak, max_relative = 1e-10);
        for event in &path.events {
            let profile = path
                .profiles
                .iter()
                .find(|p| p.point == event.point)
                .unwrap();
            assert_eq!(profile.force.last(), Some(&path.points[event.point].load));
            assert!(profile.x.is_sorted() && profile.bond_stress.iter().all(|s| s.is_finite()));
        }
    }
}

#[test]
fn only_a_joint_beyond_the_critical_length_snaps_back() {
    // Martinelli 2021: the critical length of this sheet is 63.21 mm.
    let [short, long] = [63.0, 64.0].map(|l| trace(&sheet(l), 1e-6, None, None, false).unwrap());
    assert!(!short.snap_back && short.snap_through && long.snap_back);
    assert!(short.profiles.is_empty());
    let path = trace(&sheet(190.0), 1e-4, None, None, true).unwrap();
    use EventKind::*;
    assert_eq!(
        kinds(&path),
        [ElasticLimit, Peak, DebondingOnset, SnapBack, End]
    );
    let turn = path.event(SnapBack).unwrap();
    assert!(path.points.iter().all(|point| point.slip <= turn.slip));
    assert!((40..=45).contains(&path.profiles.len()));
}

#[test]
fn a_plateau_is_a_peak_from_its_start() {
    // Dugdale: the load is √(2G) from the onset of debonding on.
    let path = unit_path(&[(0.0, 2.0), (1.0, 2.0), (1.0, 0.0)], 50.0);
    let peak = path.peak().unwrap();
    assert_relative_eq!(peak.load, 2.0, max_relative = 1e-12);
    assert_relative_eq!(peak.slip, 1.0, max_relative = 1e-9);
    // A short one carries τL once it slips all along, at the slip τL²/2.
    let peak = unit_path(&[(0.0, 2.0), (1.0, 2.0), (1.0, 0.0)], 0.5)
        .peak()
        .unwrap();
    assert_eq!((peak.load, peak.slip), (1.0, 0.25));
    let peak = unit_path(&[(0.2, 1.0), (2.0, 0.0)], 1000.0).peak().unwrap();
    assert_relative_eq!(peak.slip, 2.0, max_relative = 1e-5);
    for plastic in [(0.1, 2.0), (0.0, 2.0)] {
        let path = unit_path(&[plastic], 3.0);
        assert_eq!(path.peak(), path.event(EventKind::End));
        assert_eq!((path.peak().unwrap().load, path.snap_through), (6.0, false));
    }
}

#[test]
fn a_hardening_law_peaks_on_its_final_plateau_unless_the_path_is_cut() {
    // In the end the last stress acts all along the bond.
    let path = unit_path(&[(0.1, 1.0), (1.0, 2.0)], 3.0);
    assert_relative_eq!(path.peak().unwrap().load, 6.0, max_relative = 1e-12);
    let dipping = [(0.0, 1.0), (1.0, 1.0), (1.0, 0.5), (9.0, 3.0)];
    assert_relative_eq!(
        unit_joint(&dipping, 0.1).peak_load(),
        0.3,
        max_relative = 1e-12
    );

    let mut strip = sheet(10.0);
    strip.law = Law::table(dipping).unwrap();
    let peak = |max_slip| {
        trace(&strip, 1e-4, None, Some(max_slip), false)
            .unwrap()
            .peak()
    };
    assert_relative_eq!(peak(8.0).unwrap().load, 500.0, max_relative = 1e-12);
    assert_eq!(peak(1e-4), None);
}

#[test]
fn limits_cut_the_path() {
    let mut strip = sheet(190.0);
    let path = trace(&strip, 1e-4, Some(9000.0), Some(0.2), false).unwrap();
    assert_eq!((&path.ending, path.peak()), (&Ending::MaxLoad, None));
    assert_relative_eq!(
        path.points.last().unwrap().load,
        9000.0,
        max_relative = 1e-12
    );
    let path = trace(&strip, 1e-4, Some(2e4), Some(0.6), false).unwrap();
    assert_eq!(path.ending, Ending::MaxSlip);
    // Independent exact integration gives this peak.
    assert_relative_eq!(path.peak().unwrap().load, 15137.615, max_relative = 1e-7);
    strip.reinforcement.strength = Some(15137.61);
    let path = trace(&strip, 1e-4, None, None, false).unwrap();
    assert_eq!((&path.ending, path.peak()), (&Ending::Ruptured, None));
}

#[test]
fn a_free_length_adds_its_stretch_and_can_cause_snap_back() {
    let mut strip = sheet(50.0);
    if let Member::Joint(joint) = &mut strip.member {
        joint.free_length = 500.0;
    }
    let path = trace(&strip, 1e-4, None, None, false).unwrap();
    let peak = path.peak().unwrap();
    assert_relative_eq!(peak.displacement, peak.slip + peak.load * 500.0 / 2.004e6);
    assert!(path.snap_back);
}

#[test]
fn an_endless_path_ends_at_a_hundredth_of_the_peak_or_stops() {
    let endless = |residual| Cascade {
        endless: true,
        ..unit_joint(&[(0.1, 1.0), (0.5, 0.2), (3.0, residual)], 2.0)
    };
    let joint = endless(1e-4);
    let end = joint.curve(1e-3).unwrap().states.pop().unwrap();
    assert_relative_eq!(end.load, 0.01 * joint.peak_load(), max_relative = 1e-9);
    assert_eq!(endless(0.1).faded(), None);
}

#[test]
fn says_why_it_does_not_apply() {
    type Change = fn(&mut Problem);
    let changes: [(Change, &str); 4] = [
        (|p| p.unloading = Unloading::Damage, "damage"),
        (
            |p| p.history = Some(History::new(Control::Load, vec![1.0])),
            "history",
        ),
        (|p| p.reinforcement.mismatch_strain = 1e-4, "mismatch"),
        (
            |p| {
                p.member = Member::Joint(Joint {
                    anchor: Some(Anchor::Fixed),
                    ..Joint::new(9.0)
                });
            },
            "anchor",
        ),
    ];
    for (change, word) in changes {
        let mut strip = sheet(100.0);
        change(&mut strip);
        let error = trace(&strip, 1e-4, None, None, false).unwrap_err();
        assert!(error.reason.contains(word), "{error}");
    }
    assert!(trace(&sheet(100.0), f64::NAN, None, None, false).is_err());
    assert!(trace(&sheet(100.0), 1e-4, Some(-1.0), None, false).is_err());
}

#[test]
fn laws_of_wildly_mixed_scales_give_finite_paths() {
    let mut random = Random(8);
    for _ in 0..100 {
        let (slip_unit, stress_unit) = (random.log(1e-20, 1e20), random.log(1e-20, 1e20));
        let mut slip = 0.0;
        let points: Vec<_> = (random.law().into_iter())
            .map(|(_, stress)| {
                let [step, share] = [(); 2].map(|()| 1e-40_f64.powf(random.unit().powi(4)));
                slip += step * slip_unit;
                (slip, stress * share * stress_unit)
            })
            .collect();
        // Rounding can swallow the only piece that carries stress.
        let Ok(law) = Law::table(points.clone()) else {
            continue;
        };
        let length = random.log(1e-8, 1e8) * (slip / law.polyline(0.1).peak_stress()).sqrt();
        match trace(&problem(law, 1.0, 1.0, length), 1e-4, None, None, false) {
            Ok(path) => {
                let sound = |size: f64| size.is_finite() && size >= 0.0;
                assert!(path.warnings.is_empty(), "{points:?} {length}");
                assert!(
                    path.points.iter().all(|p| sound(p.load) && sound(p.slip)),
                    "{points:?} {length}"
                );
            }
            Err(error) => assert!(error.reason.contains("1e-30"), "{error}"),
        }
    }
}
