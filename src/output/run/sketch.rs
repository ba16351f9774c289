//! A sketch of the set-up. Only lengths along the bond are to scale.

use maud::{Markup, html};

use super::inputs::headline;
use super::variations;
use crate::model::{Anchor, Beam, Joint, Loading, Member, Problem, Setup};
use crate::numerics::signal::extremes;
use crate::output::chart::{Colour, FONT, text_width};
use crate::output::text::number;
use crate::output::units::{Unit, quantity};

const SUBSTRATE: &str = "#dfe2e6";
const WEAKER: &str = "#f6c9a0";
const BONDED: &str = "#d55e00";
const STRONGER: &str = "#9c3d00";
const OTHER: &str = "#3d2a1a";
const ANCHOR: &str = "#555";
const BOND: f64 = 6.0;
/// More loads or zones than this are drawn without their figures.
const MOST_LABELS: usize = 6;

pub(super) fn draw(problem: &Problem) -> Markup {
    let (drawing, bottom) = match &problem.member {
        Member::Joint(member) => joint(problem, member),
        Member::Beam(member) => beam(problem, member),
    };
    let mut keys = vec![(BONDED.to_owned(), "Bond")];
    for zone in &problem.zones {
        let (fill, name) = zone_key(zone.stress_factor, zone.law.is_some());
        if !keys.iter().any(|key| key.1 == name) {
            keys.push((fill.to_owned(), name));
        }
    }
    keys.insert(0, (Colour::BLUE.to_string(), "Reinforcement"));
    if matches!(&problem.member, Member::Beam(beam) if beam.is_anchored()) {
        keys.push((ANCHOR.to_owned(), "Anchor"));
    }
    // More than four keys may not fit into one row.
    let rows: Vec<_> = keys.chunks(if keys.len() > 4 { 3 } else { 4 }).collect();
    let height = bottom + 10.0 + 18.0 * rows.len() as f64;
    html! {
        svg xmlns="http://www.w3.org/2000/svg" width="480" height=(height) viewBox={ "0 0 480 " (height) }
            role="img" font-family=(FONT) font-size="13" fill=(Colour::BLACK) {
            title { (headline(problem)) }
            rect width="480" height=(height) fill="#fff" {}
            (drawing)
            @for (row, keys) in (0..).zip(&rows) { (key_row(keys, bottom + 18.0 * f64::from(row))) }
        }
    }
}

fn key_row(keys: &[(String, &str)], top: f64) -> Markup {
    let width = |name: &str| (32.0 + text_width(name, 12.0)).ceil();
    let mut x = 240.0 - 0.5 * keys.iter().map(|key| width(key.1)).sum::<f64>();
    html! {
        @for (fill, name) in keys {
            (block([x + 6.0, x + 20.0], [top + 10.0, top + 18.0], fill))
            text x=(x + 24.0) y=(top + 18.0) font-size="12" { (name) }
            @let () = x += width(name);
        }
    }
}

fn zone_key(factor: f64, own_law: bool) -> (&'static str, &'static str) {
    match own_law {
        _ if factor == 0.0 => ("#fff", "Void"),
        false if factor < 1.0 => (WEAKER, "Weaker"),
        false if factor > 1.0 => (STRONGER, "Stronger"),
        false => (BONDED, "Bond"),
        true => (OTHER, "Other law"),
    }
}

fn joint(problem: &Problem, joint: &Joint) -> (Markup, f64) {
    let embedded = problem.reinforcement.bonded_faces == 2
        || problem.reinforcement.section.diameter().is_some();
    let (left, right) = (
        90.0,
        if joint.free_length > 0.0 {
            340.0
        } else {
            380.0
        },
    );
    let grip = if joint.free_length > 0.0 {
        415.0
    } else {
        right
    };
    let x = |along: f64| left + (right - left) * along / joint.length;
    let axis = if embedded { 62.0 } else { 34.0 };
    let below = [axis + 4.0 + BOND, axis + if embedded { 42.0 } else { 56.0 }];
    let above = [axis - 42.0, axis - 4.0 - BOND];
    let blocks = if embedded {
        vec![above, below]
    } else {
        vec![below]
    };
    let name = if problem.substrate.is_some() {
        "Substrate"
    } else {
        "Rigid substrate"
    };
    let ratio = joint.far_load_ratio;
    let (face, outwards) = match joint.setup {
        Setup::PullPush => (right, 1.0),
        Setup::PullPull => (left, -1.0),
    };
    let (zones, line) = along_the_bond(problem, x, below[1] + 24.0);
    let drawing = html! {
        @for &[top, bottom] in &blocks {
            (block([left, right], [top, bottom], SUBSTRATE))
            (wall(face, [top + 4.0, bottom - 4.0], outwards))
        }
        (label(0.5 * (left + right), 0.5 * (below[0] + below[1]) + 4.5, name))
        (bond(problem, x, axis + 4.0))
        @if embedded { (bond(problem, x, above[1])) }
        (block([left, grip], [axis - 4.0, axis + 4.0], &Colour::BLUE.to_string()))
        (arrow((grip + 2.0, axis), (grip + 44.0, axis)))
        (label(grip + 30.0, axis - 9.0, "Load"))
        @if ratio != 0.0 {
            @let ends = [(left - 2.0, axis), (left - 46.0, axis)];
            (arrow(ends[usize::from(ratio < 0.0)], ends[usize::from(ratio > 0.0)]))
            (label(left - 45.0, axis - 9.0, &format!("{} × load", number(ratio.abs(), 3))))
        }
        @if joint.is_anchored() {
            @let is_fixed = joint.anchor == Some(Anchor::Fixed);
            @let post = if is_fixed { left } else { left - 40.0 };
            // The anchor holds on to the substrate, not to the ground.
            (block([post - 8.0, post], [axis - 12.0, below[0] + 3.0], ANCHOR))
            (block([post - 8.0, left], [below[0], below[0] + 3.0], ANCHOR))
            @if !is_fixed { (stroke(&format!("M{post} {axis}h6l3 -6 5 12 5 -12 5 12 5 -12 3 6H{left}"))) }
            (label((post - 34.0).max(26.0), axis - 17.0, "Anchor"))
        }
        @if joint.pull_out { (label((right + 46.0).max(grip), axis + 22.0, "Pulls out")) }
        (zones)
        (dimension([left, right], line, &quantity(joint.length, "mm")))
        @if grip > right { (dimension([right, grip], line, &quantity(joint.free_length, "mm"))) }
        (label(left - 4.0, line + 20.0, "Far end, x = 0"))
        (label(right, line + 20.0, "Loaded end"))
    };
    (drawing, line + 24.0)
}

fn beam(problem: &Problem, beam: &Beam) -> (Markup, f64) {
    let x = |along: f64| 40.0 + 400.0 * along / beam.span;
    let [from, to] = beam.plate;
    // The layers share the height as their depths do, but each stays thick enough to see.
    let depths = problem
        .reinforcement
        .extent()
        .zip(problem.substrate.as_ref().and_then(|layer| layer.thickness));
    let depth = depths.map_or(7.0, |(plate, beam)| {
        (47.0 * plate / (plate + beam)).clamp(7.0, 29.0).round()
    });
    let (top, soffit) = (62.0, 109.0 - depth);
    let plate = [soffit + BOND, soffit + BOND + depth];
    // A plate that reaches a support rests on it.
    let seat = |reached: bool| if reached { plate[1] } else { soffit };
    let seats = [seat(x(from) < 50.0), seat(x(to) > 430.0)];
    let extent = if from == beam.span - to {
        quantity(to - from, "mm")
    } else {
        format!("from {} to {}", quantity(from, "mm"), quantity(to, "mm"))
    };
    let mut loads = beam.point_loads();
    loads.sort_by(|a, b| a.0.total_cmp(&b.0));
    let roomy =
        loads.len() <= MOST_LABELS && loads.array_windows().all(|[a, b]| x(b.0) - x(a.0) > 82.0);
    let (zones, line) = along_the_bond(problem, x, (seats[0].max(seats[1]) + 44.0).max(150.0));
    let drawing = html! {
        (block([28.0, 452.0], [top, soffit], SUBSTRATE))
        (label(240.0, 0.5 * (top + soffit) + 4.5, "Substrate"))
        (bond(problem, x, soffit))
        (block([x(from), x(to)], plate, &Colour::BLUE.to_string()))
        @for (end, inwards) in [(x(from), 1.0), (x(to), -1.0)].into_iter().filter(|_| beam.is_anchored()) {
            (block([end, end + 7.0 * inwards], [soffit - 8.0, plate[1] + 4.0], ANCHOR))
        }
        path d={ "M40 " (seats[0]) "l-10 18h20z" } fill="#fff" stroke="#333" {}
        circle cx="440" cy=(seats[1] + 9.0) r="9" fill="#fff" stroke="#333" {}
        @for (support, seat) in [40, 440].into_iter().zip(seats) {
            (stroke(&format!("M{} {}h32{}", support - 16, seat + 18.0, "l-5 6m-1 -6".repeat(5))))
        }
        @if beam.loading == Loading::Uniform {
            (stroke(&format!("M40 {}H440", top - 26.0)))
            @for step in 0..=16 { @let x = 40.0 + 25.0 * f64::from(step); (arrow((x, top - 26.0), (x, top - 1.0))) }
            (label(240.0, top - 33.0, "Load, spread evenly"))
        } @else if !roomy {
            (label(240.0, top - 40.0, &format!("Load, in {} parts", loads.len())))
        }
        @for &(at, share) in loads.iter().step_by(loads.len().div_ceil(100).max(1)) {
            (arrow((x(at), top - 34.0), (x(at), top - 1.0)))
            @if roomy {
                (label(x(at), top - 40.0, &if share == 1.0 { "Load".to_owned() } else { format!("{} × load", number(share, 2)) }))
            }
        }
        (zones)
        (dimension([x(from), x(to)], line, &format!("Plate {extent}")))
        (dimension([40.0, 440.0], line + 26.0, &format!("Span {}", quantity(beam.span, "mm"))))
        (label(40.0, line + 46.0, "x = 0"))
    };
    (drawing, line + 44.0)
}

/// The bond line with its zones.
fn bond(problem: &Problem, x: impl Fn(f64) -> f64, top: f64) -> Markup {
    let zones = problem
        .zones
        .iter()
        .step_by(problem.zones.len().div_ceil(400).max(1));
    html! {
        (block(problem.bond().map(&x), [top, top + BOND], BONDED))
        @for zone in zones {
            (block([x(zone.from), x(zone.to)], [top, top + BOND], zone_key(zone.stress_factor, zone.law.is_some()).0))
        }
    }
}

/// The outline of each variation and the dimensions of a few zones, from height `y` down, and the height of
/// the next dimension line.
fn along_the_bond(problem: &Problem, x: impl Fn(f64) -> f64, mut y: f64) -> (Markup, f64) {
    const HEIGHT: f64 = 24.0;
    let ([from, to], mut markup) = (problem.bond().map(&x), html! {});
    for (name, points) in variations::outlines(problem) {
        let (least, most) = extremes(points.iter().map(|point| point.1).chain([0.0]));
        let level =
            |value: f64| y - 2.0 + HEIGHT * (most - value) / (most - least).max(f64::MIN_POSITIVE);
        let corners = points.iter().step_by(points.len().div_ceil(400));
        let corners = corners
            .chain(points.last())
            .map(|&(at, value)| format!("L{:.1} {:.1}", x(at), level(value)));
        let outline = format!(
            "M{from:.1} {0:.1}{1}L{to:.1} {0:.1}z",
            level(0.0),
            String::from_iter(corners)
        );
        markup.0 += &label(0.5 * (from + to), y - 7.0, name).0;
        markup.0 += &html! { path d=(outline) fill=(WEAKER) stroke="#333" stroke-width="0.7" {} }.0;
        y += HEIGHT + 26.0;
    }
    let (zones, next) = zone_edges(problem, x, y);
    markup.0 += &zones.0;
    (markup, next)
}

/// Dimension lines for a few zones at height `y`, and the height of the next dimension line.
fn zone_edges(problem: &Problem, x: impl Fn(f64) -> f64, y: f64) -> (Markup, f64) {
    let mut zones: Vec<_> = problem.zones.iter().collect();
    zones.sort_by(|a, b| a.from.total_cmp(&b.from));
    if zones.is_empty() || zones.len() > MOST_LABELS {
        return (html! {}, y);
    }
    let unit = Unit::fitting("mm", problem.bond()[1]);
    let mut markup = html! {};
    let (mut y, mut taken) = (y, f64::NEG_INFINITY);
    for zone in zones {
        let text = format!(
            "{}–{}",
            number(zone.from / unit.size, 4),
            unit.show(zone.to, 4)
        );
        let (centre, half) = (
            0.5 * (x(zone.from) + x(zone.to)),
            0.5 * text_width(&text, 13.0) + 3.0,
        );
        if centre - half < taken {
            y += 24.0;
        }
        taken = centre + half;
        markup.0 += &dimension([x(zone.from), x(zone.to)], y, &text).0;
    }
    (markup, y + 26.0)
}

fn stroke(data: &str) -> Markup {
    html! { path d=(data) fill="none" stroke="#333" {} }
}

fn block([left, right]: [f64; 2], [top, bottom]: [f64; 2], fill: &str) -> Markup {
    html! { path d=(format!("M{left:.1} {top}H{right:.1}V{bottom}H{left:.1}z")) fill=(fill) stroke="#333" stroke-width="0.7" {} }
}

/// A support against the end of a block, hatched on its outer side.
fn wall(x: f64, [top, bottom]: [f64; 2], outwards: f64) -> Markup {
    let hatch = format!("l{} 6m{} 0", 7.0 * outwards, -7.0 * outwards)
        .repeat(((bottom - top) / 6.0) as usize);
    html! {
        path d=(format!("M{} {top}V{bottom}", x + outwards)) stroke="#333" stroke-width="2.5" {}
        (stroke(&format!("M{} {top}{hatch}", x + 2.0 * outwards)))
    }
}

fn arrow(from: (f64, f64), to: (f64, f64)) -> Markup {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let place = format!(
        "translate({:.1} {:.1}) rotate({:.0})",
        to.0,
        to.1,
        dy.atan2(dx).to_degrees()
    );
    html! { path transform=(place) d=(format!("M0 0l-10 -4v3.2H{0:.1}v1.6H-10v3.2z", -dx.hypot(dy))) {} }
}

fn label(x: f64, y: f64, text: &str) -> Markup {
    let margin = (0.5 * text_width(text, 13.0)).min(240.0);
    let x = x.clamp(margin, 480.0 - margin);
    html! { text x=(format!("{x:.1}")) y=(y) text-anchor="middle" { (text) } }
}

fn dimension([left, right]: [f64; 2], y: f64, text: &str) -> Markup {
    html! {
        (stroke(&format!("M{left:.1} {}v8m0 -4H{right:.1}m0 -4v8", y - 4.0)))
        (label(0.5 * (left + right), y - 7.0, text))
    }
}
