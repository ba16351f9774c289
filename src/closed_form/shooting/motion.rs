//! The solution within one regime, in which the law and the reinforcement are both linear.
//!
//! After a distance ξ the slip has changed by y, and the reinforcement's strain by u:
//!
//! ```text
//! y' = gradient + u + drive ξ + jerk ξ²/2        u' = φ(ξ) (bond + stiffness y + u (fading₀ + fading₁ y))
//! ```
//!
//! With a level strain factor there is no fading. If the bond's shape φ is also 1, the solution is made of sines or hyperbolic
//! sines. Otherwise it is a Taylor series, over a step so short that it is exact to rounding.

/// A step covers at most this many decay lengths, or radians of a wave, so that the series
/// converge fast and the curvature changes sign at most once.
const LONGEST_STEP: f64 = 1.3;

/// The same for a Taylor series, and its terms.
const LONGEST_SERIES_STEP: f64 = 0.25;
const TERMS: usize = 20;

type Series = [f64; TERMS];

/// The coefficients of the module's equations.
#[derive(Debug, Clone, Copy)]
pub(super) struct Motion {
    pub gradient: f64,
    pub drive: f64,
    pub jerk: f64,
    pub bond: f64,
    pub stiffness: f64,
    pub fading: [f64; 2],
    /// φ and its two derivatives, unless it is 1.
    pub shape: Option<[f64; 3]>,
}

/// A motion after some distance.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reached {
    pub distance: f64,
    /// y and its first three derivatives.
    pub slip: [f64; 4],
    /// The integral of y.
    pub area: f64,
    /// u and its first two derivatives.
    pub strain: [f64; 3],
    /// cosh(√k ξ) and its first four integrals, whatever the sign of the stiffness k.
    basis: [f64; 5],
}

impl Motion {
    fn needs_series(&self) -> bool {
        self.fading != [0.0; 2] || self.shape.is_some()
    }

    fn shape(&self) -> [f64; 3] {
        self.shape.unwrap_or([1.0, 0.0, 0.0])
    }

    /// Term n of the product of fading₁ and two series.
    fn crossed(&self, a: &Series, b: &Series, n: usize) -> f64 {
        match self.fading[1] {
            0.0 => 0.0,
            cross => cross * product(a, b, n),
        }
    }

    fn basis(&self, distance: f64) -> [f64; 5] {
        let (square, k) = (distance * distance, self.stiffness);
        let z = k * square;
        let (mut third, mut fourth) = (1.0 / 6.0, 1.0 / 24.0);
        let (mut term, mut order) = (fourth, 4.0);
        loop {
            let odd = term * z / (order + 1.0);
            // The terms are zⁿ/(2n + 3)! and zⁿ/(2n + 4)!.
            term = odd / (order + 2.0);
            (third, fourth, order) = (third + odd, fourth + term, order + 2.0);
            if odd.abs() < 1e-14 || order > 30.0 {
                break;
            }
        }
        let (third, fourth) = (third * square * distance, fourth * square * square);
        let (first, second) = (distance + k * third, 0.5 * square + k * fourth);
        [1.0 + k * second, first, second, third, fourth]
    }

    /// The Taylor terms of y and u at a distance.
    fn series(&self, distance: f64) -> [Series; 2] {
        let (mut y, mut u) = ([0.0; TERMS], [0.0; TERMS]);
        let forcing = terms([self.gradient, self.drive, self.jerk], distance);
        let (shape, mut rate) = (terms(self.shape(), distance), [0.0; TERMS]);
        for n in 0..TERMS - 1 {
            let bond = if n == 0 { self.bond } else { 0.0 };
            rate[n] =
                bond + self.stiffness * y[n] + self.fading[0] * u[n] + self.crossed(&u, &y, n);
            let step = distance / (n + 1) as f64;
            y[n + 1] = step * (u[n] + forcing.get(n).unwrap_or(&0.0));
            u[n + 1] = step * product(&shape, &rate, n);
        }
        [y, u]
    }

    fn after(&self, distance: f64) -> Reached {
        let (k, [fading, cross]) = (self.stiffness, self.fading);
        let (basis, y, u, area) = if self.needs_series() {
            let [y, u] = self.series(distance);
            let areas = (1..).zip(y).map(|(n, term)| term / f64::from(n));
            let area = distance * areas.sum::<f64>();
            ([0.0; 5], y.iter().sum(), u.iter().sum(), area)
        } else {
            let basis = self.basis(distance);
            let [_, first, second, third, fourth] = basis;
            let (gradient, curvature, jerk) = (self.gradient, self.bond + self.drive, self.jerk);
            let y = gradient * first + curvature * second + jerk * third;
            let area = gradient * second + curvature * third + jerk * fourth;
            (basis, y, self.bond * distance + k * area, area)
        };
        let drive = self.drive + self.jerk * distance;
        let gradient = self.gradient + u + 0.5 * (self.drive + drive) * distance;
        let [_, slope, curvature] = self.shape();
        let shape: f64 = terms(self.shape(), distance).iter().sum();
        let unshaped = self.bond + k * y + u * (fading + cross * y);
        let rate = shape * unshaped;
        let bend = shape * ((k + cross * u) * gradient + rate * (fading + cross * y))
            + (slope + curvature * distance) * unshaped;
        Reached {
            distance,
            slip: [y, gradient, rate + drive, bend + self.jerk],
            area,
            strain: [u, rate, bend],
            basis,
        }
    }

    /// Carries small changes of y and u to the `end`. The last comes with a change of the gradient
    /// that has this value and these two derivatives.
    pub fn carry(&self, end: &Reached, changes: &mut [[f64; 2]; 3], forcing: [f64; 3]) {
        if self.needs_series() {
            return self.carry_by_series(end.distance, changes, forcing);
        }
        let ([zeroth, first, second, third, fourth], k) = (end.basis, self.stiffness);
        for [y, u] in changes.iter_mut() {
            (*y, *u) = (zeroth * *y + first * *u, k * first * *y + zeroth * *u);
        }
        changes[2][0] += forcing[0] * first + forcing[1] * second + forcing[2] * third;
        changes[2][1] += k * (forcing[0] * second + forcing[1] * third + forcing[2] * fourth);
    }

    fn carry_by_series(&self, distance: f64, changes: &mut [[f64; 2]; 3], forcing: [f64; 3]) {
        let [y, u] = self.series(distance);
        let shape = terms(self.shape(), distance);
        let forcings = [[0.0; 3], [0.0; 3], terms(forcing, distance)];
        for (change, forcing) in changes.iter_mut().zip(forcings) {
            let (mut dy, mut du) = ([0.0; TERMS], [0.0; TERMS]);
            let mut rate = [0.0; TERMS];
            [dy[0], du[0]] = *change;
            for n in 0..TERMS - 1 {
                let crossed = self.crossed(&u, &dy, n) + self.crossed(&y, &du, n);
                rate[n] = self.stiffness * dy[n] + self.fading[0] * du[n] + crossed;
                let step = distance / (n + 1) as f64;
                dy[n + 1] = step * (du[n] + forcing.get(n).unwrap_or(&0.0));
                du[n + 1] = step * product(&shape, &rate, n);
            }
            *change = [dy.iter().sum(), du.iter().sum()];
        }
    }

    /// Where a `gap`, which is given with its first two derivatives, closes. It has changed its
    /// sign once by the `end`.
    pub fn reach(&self, end: Reached, gap: impl Fn(&Reached) -> [f64; 3]) -> Reached {
        let passed = gap(&end)[0].signum();
        let (mut near, mut far, mut at) = (0.0, end.distance, end);
        for _ in 0..60 {
            let [gap, rate, bend] = gap(&at);
            if gap == 0.0 || (gap / rate).abs() <= 1e-12 * at.distance {
                break;
            }
            match gap * passed > 0.0 {
                true => far = at.distance,
                false => near = at.distance,
            }
            // Halley's method, within the bracket.
            let next = at.distance - gap * rate / (rate * rate - 0.5 * gap * bend);
            at = self.after(match near < next && next < far {
                true => next,
                false => 0.5 * (near + far),
            });
        }
        at
    }

    fn slip_rates(&self) -> [f64; 3] {
        let [shape, slope, _] = self.shape();
        [
            self.gradient,
            shape * self.bond + self.drive,
            slope * self.bond + self.jerk,
        ]
    }

    /// The way that the slip sets out, as 1 or −1.
    pub fn heading(&self) -> f64 {
        let leading = self.slip_rates().into_iter().find(|&rate| rate != 0.0);
        leading.map_or(1.0, f64::signum)
    }

    /// The start.
    pub fn stay(&self) -> Reached {
        self.after(0.0)
    }

    /// The longest step over which the series converge fast.
    fn longest(&self) -> f64 {
        if !self.needs_series() {
            return LONGEST_STEP / self.stiffness.abs().sqrt();
        }
        let rates = (3..).zip(self.slip_rates());
        let rates = rates.map(|(n, rate)| (self.fading[1] * rate).abs().powf(1.0 / f64::from(n)));
        let own = self.stiffness.abs().sqrt().max(self.fading[0].abs());
        LONGEST_SERIES_STEP / rates.fold(own, f64::max)
    }

    /// A step of at most this length, along which the slip moves one way and by no more than `room`.
    /// Also says whether it has used all that room.
    pub fn step(&self, longest: f64, room: f64) -> (Reached, bool) {
        let (heading, curvature) = (self.heading(), self.slip_rates()[1]);
        if room <= 0.0 && self.slip_rates() != [0.0; 3] {
            return (self.stay(), true);
        }
        let mut length = longest.min(self.longest());
        // A little farther than a parabola would take to leave the piece.
        let square = self.gradient * self.gradient + 2.0 * heading * curvature * room;
        if room > 0.0 && room.is_finite() && square > 0.0 {
            length = length.min(2.002 * room / (self.gradient.abs() + square.sqrt()));
        }
        let mut end = self.after(length);
        // The gradient may change sign and change back.
        let wavers = self.jerk != 0.0 || self.needs_series();
        if wavers && heading * curvature < 0.0 && heading * end.slip[2] > 0.0 {
            let slowest = self.reach(end, |at| [at.slip[2], at.slip[3], 0.0]);
            if heading * slowest.slip[1] < 0.0 {
                end = slowest;
            }
        }
        if heading * end.slip[1] < 0.0 {
            end = self.reach(end, |at| [at.slip[1], at.slip[2], at.slip[3]]);
            end.slip[1] = 0.0;
        }
        if heading * end.slip[0] <= room {
            return (end, false);
        }
        let gap = |at: &Reached| [at.slip[0] - heading * room, at.slip[1], at.slip[2]];
        (self.reach(end, gap), true)
    }

    /// The integrals of u and of ξ u up to the `end`.
    pub fn strain_moments(&self, end: &Reached) -> [f64; 2] {
        let length = end.distance;
        let [a, b, c] = terms([self.gradient, self.drive, self.jerk], length);
        let once = end.slip[0] - length * (a + b / 2.0 + c / 3.0);
        let twice = end.area - length * length * (a / 2.0 + b / 6.0 + c / 12.0);
        [once, length * once - twice]
    }
}

/// The Taylor terms of a parabola with this value and these derivatives.
fn terms([value, slope, curvature]: [f64; 3], distance: f64) -> [f64; 3] {
    [
        value,
        slope * distance,
        0.5 * curvature * distance * distance,
    ]
}

/// Term n of the product of two series.
fn product(a: &[f64], b: &Series, n: usize) -> f64 {
    let pairs = a.iter().zip(b[..=n].iter().rev());
    pairs.map(|(a, b)| a * b).sum()
}
