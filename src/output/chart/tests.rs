use proptest::prelude::*;

use super::*;

fn chart() -> Chart {
    Chart::new("Test", Axis::new("Slip", "mm"), Axis::new("Load", "N"))
}

fn labels(axis: Axis, [low, high]: [f64; 2]) -> Vec<String> {
    let scale = axis.including(low).including(high).scale(6);
    let text = |tick: &axis::Tick| match tick.power {
        Some(power) => format!("{}^{power}", tick.label),
        None => tick.label.clone(),
    };
    scale.ticks.iter().map(text).collect()
}

#[test]
fn ticks_are_round_in_the_unit_shown() {
    let load = || Axis::new("Load", "N");
    assert_eq!(labels(load(), [-1e-9, 15_137.0]), ["0", "5", "10", "15"]);
    assert_eq!(load().including(15_137.0).scale(6).label, "Load (kN)");
    let plain = || Axis::new("", "");
    assert_eq!(labels(plain(), [0.0, 0.33]), ["0", "0.1", "0.2", "0.3"]);
    assert_eq!(
        labels(plain().log(), [10.0, 200.0]),
        ["10", "20", "50", "100", "200"]
    );
    assert_eq!(
        labels(plain().log(), [1e-7, 1e-4]),
        ["10^-7", "10^-6", "10^-5", "10^-4"]
    );
}

#[test]
fn a_million_noisy_points_make_a_small_line_that_keeps_its_spikes() {
    let noise = |i: u32| f64::from(i.wrapping_mul(2_654_435_761) >> 24) / 25.0;
    for wander in [0.0, 1.0] {
        let point = |i: u32| {
            (
                f64::from(i) * 4e-4 + wander * noise(i + 7),
                100.0 + noise(i),
            )
        };
        let mut points: Vec<Xy> = (0..1_000_000).map(point).collect();
        points[123_457].1 = 270.0;
        points[876_543].1 = 0.0;
        let thinned = thin::line(&points);
        assert!(thinned.len() <= 4000, "{}", thinned.len());
        for index in [0, 123_457, 876_543, 999_999] {
            assert!(thinned.contains(&points[index]), "{index}");
        }
        let markers = thin::markers(points.clone());
        assert!(markers.len() <= 2500 && markers.contains(&points[123_457]));
    }
}

#[test]
fn a_line_that_doubles_back_keeps_its_tip() {
    let points = [(0.0, 0.0), (5.0, 5.0), (9.0, 9.0), (2.0, 2.0)];
    assert_eq!(thin::line(&points), [points[0], points[2], points[3]]);
}

#[test]
fn a_gap_breaks_the_line() {
    let points = [(0.0, 0.0), (1.0, 1.0), GAP, (2.0, 1.0), (3.0, 0.0)];
    let frame = chart().series("", Style::nth_line(0), points).frame();
    assert_eq!(frame.line(&points).matches('M').count(), 2);
}

#[test]
fn labels_stay_text() {
    let text = "<b>$a_1$ & \x1b";
    let chart = Chart::new(
        text,
        Axis::new(text, ""),
        Axis::named("", vec![text.into()]),
    );
    let svg = chart
        .series(text, Style::nth_markers(0), [(1.0, 0.0)])
        .svg()
        .0;
    assert_eq!(svg.matches("&lt;b&gt;$a_1$ &amp; �").count(), 4);
    assert!(!svg.contains("<b>") && !svg.contains('\x1b'));
}

#[test]
fn a_one_to_one_chart_puts_equal_values_on_its_diagonal() {
    let chart = Chart::new("", Axis::new("", "N"), Axis::new("", "N")).one_to_one("Equal");
    let frame = chart
        .series("", Style::nth_markers(0), [(900.0, 2e3), (5e3, 3e3)])
        .frame();
    assert_eq!(frame.x.place(2500.0), frame.y.place(2500.0));
}

#[test]
fn a_map_of_a_million_cells_is_small_and_keeps_a_lone_cell() {
    let keys = || (0..1000).map(f64::from).collect::<Vec<_>>();
    let names = vec!["common".to_owned(), "rare".to_owned()];
    let kinds = (0..1_000_000).map(|i| Some(usize::from(i == 500_500)));
    let svg = chart()
        .cells(Cells::categories(keys(), keys(), names, kinds))
        .svg()
        .0;
    let rare = Colour::ramp(cells::category_shade(1.0, 2));
    assert!(svg.contains(&format!("fill=\"{rare}\" stroke=\"{rare}\"")));
    assert!(svg.len() < 50_000, "{}", svg.len());
}

#[test]
fn the_terminal_chart_draws_a_diagonal_from_corner_to_corner() {
    let axis = |name| Axis::new(name, "").tight();
    let chart = Chart::new("", axis("x"), axis("y"));
    let lines = chart
        .series("", Style::nth_line(0), [(0.0, 0.0), (1.0, 1.0)])
        .braille(25, 5);
    // Unicode numbers the dots: 0x08 is at the top right, and 0x40 at the bottom left.
    let dots = |row: usize, column| u32::from(lines[row].chars().nth(column).unwrap()) - 0x2800;
    assert!(
        dots(1, 24) & 0x08 != 0 && dots(5, 5) & 0x40 != 0,
        "{lines:#?}"
    );
    assert!(lines[1].starts_with("1.0 ┤") && lines[5].starts_with("  0 ┤"));
    assert_eq!(lines[7], "     0        0.5     1.0");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_numbers_make_a_finite_drawing(
        points in prop::collection::vec((prop::num::f64::ANY, prop_oneof![prop::num::f64::ANY, -1.0..1.0]), 0..6),
        log: bool,
        columns in 0_usize..90,
    ) {
        let axis = || if log { Axis::new("a", "N").log() } else { Axis::new("a", "mm") };
        let (x, y): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
        let lines = Chart::new("", axis(), axis())
            .series("a", Style::ordered_line(0, 1).marked(Marker::Ring, 3.0), points.clone())
            .series("b", Style::beads(Colour::RED), points)
            .level("c", 0.0);
        let map = lines.clone().cells(Cells::continuous(x.clone(), y, axis(), x));
        for chart in [lines, map] {
            let svg = chart.svg().0;
            prop_assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
            prop_assert!(chart.braille(columns, 8).len() == 12);
        }
    }
}
