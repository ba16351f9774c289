"""Peak loads of pull-push joints with curved laws, by shooting on the laws as published.

It shares nothing with the crate. To rewrite the table that tests/sampling.rs reads:

    python3 tests/reference/curved_laws.py > tests/reference/curved_laws.csv
"""

import sys
from collections.abc import Callable
from math import cos, exp, expm1, pi, sin, sqrt

Curve = Callable[[float], float]

COMPLIANCE = 1e-7
PERIMETER = 50.0
LENGTHS = (20.0, 150.0, 600.0)


def power_plateau(
    peak: float, power: float, slips: tuple[float, float, float], residual: float
) -> Curve:
    top, end, final = slips

    def stress(s: float) -> float:
        if s <= end:
            return peak * float(min(s / top, 1.0) ** power)
        if s < final:
            return peak + (residual - peak) * (s - end) / (final - end)
        return residual

    return stress


def power_decay(peak: float, power: float, top: float, energy: float) -> Curve:
    decay = energy / peak - top / (1 + power)
    return lambda s: peak * ((s / top) ** power if s < top else exp((top - s) / decay))


def bilinear(peak: float, top: float, energy: float) -> Curve:
    return power_plateau(peak, 1.0, (top, top, 2 * energy / peak), 0.0)


def popovics(n: float) -> Curve:
    return lambda s: 7 * (s / 0.065) * n / (n - 1 + (s / 0.065) ** n)


def held(stress: Curve, final: float) -> Curve:
    return lambda s: stress(min(s, final))


def laws() -> dict[str, Curve]:
    # A plate 50 wide on concrete 150 wide, with f_cm = 36, f_ctm = 3 and E = 30000.
    lu = sqrt((2.25 - 1 / 3) / (1.25 + 1 / 3))
    lu_peak, lu_top, lu_energy = 4.5 * lu, 0.0585 * lu, 0.308 * lu**2 * sqrt(3)
    width = sqrt(1.47 * (2 - 1 / 3) / (1 + 50 * 0.47 / 40))
    brosens = width / (1 / 3 + 1 / 36)
    return {
        "exponential": lambda s: 2 * 10.4 * 1.1895 * exp(-10.4 * s) * -expm1(-10.4 * s),
        "linear-exponential": power_decay(4, 1, 0.06, 1.2),
        "popovics": popovics(3),
        "popovics-endless-energy": popovics(1.8),
        "power-steep": power_plateau(5, 0.1, (0.1, 0.1, 0.4), 0),
        "power-slack": power_plateau(5, 2, (0.1, 0.2, 0.2), 1),
        "model-code-good": power_plateau(15, 0.4, (1, 2, 8), 6),
        "model-code-other": power_plateau(7.5, 0.4, (1.8, 3.6, 8), 3),
        "lu-simplified": power_decay(lu_peak, 0.5, lu_top, lu_energy),
        "lu-bilinear": bilinear(lu_peak, lu_top, lu_energy),
        "brosens": bilinear(brosens, brosens * 40 / 12500, width**2 * 0.4 * 3),
        "bell": held(lambda s: 40 * s * exp(-s * s / 0.02), 0.6),
        "rigid-ellipse": held(lambda s: 5 * sqrt(1 - s * s), 1),
        "root-and-jump": held(
            lambda s: 5 * (10 * s) ** 0.3 if s < 0.1 else 2 * exp(-s), 1
        ),
        "waves": held(lambda s: 5 * exp(-3 * s) * (1 - 0.8 * cos(40 * s)), 1.5),
        "spike": held(lambda s: sin(pi * s) + 20 * exp(-(((s - 0.2) / 1e-3) ** 2)), 1),
    }


def runge_kutta(law: Curve, slip: float, force: float, h: float) -> tuple[float, float]:
    """One classical step of s' = C N, N' = p tau(s)."""
    a, b = h * COMPLIANCE, h * PERIMETER
    s1, n1 = a * force, b * law(slip)
    s2, n2 = a * (force + n1 / 2), b * law(slip + s1 / 2)
    s3, n3 = a * (force + n2 / 2), b * law(slip + s2 / 2)
    s4, n4 = a * (force + n3), b * law(slip + s3)
    return slip + (s1 + 2 * (s2 + s3) + s4) / 6, force + (n1 + 2 * (n2 + n3) + n4) / 6


def load(law: Curve, length: float, far_slip: float, accuracy: float) -> float:
    """The load for a far-end slip, with the step set by step doubling."""

    def shifted(gain: float) -> float:
        return law(far_slip + gain)

    left, gain, force, h = length, 0.0, 0.0, 1e-3 * length
    while left > 0:
        h = min(h, left)
        whole = runge_kutta(shifted, gain, force, h)
        halves = runge_kutta(shifted, *runge_kutta(shifted, gain, force, h / 2), h / 2)
        error = max(
            abs(whole[0] - halves[0]) / (far_slip + halves[0]),
            abs(whole[1] - halves[1]) / (halves[1] + 1e-300),
        )
        # No step may pass over the spike unseen.
        near = far_slip + gain < 0.205 and far_slip + halves[0] > 0.195
        if near and halves[0] > gain + 1e-3:
            h /= 2
            continue
        if error <= accuracy or h < 1e-10 * length:
            (gain, force), left = halves, left - h
        h *= max(0.2, min(2, 0.8 * (accuracy / (error + 1e-300)) ** 0.2))
    return force


def peak_load(law: Curve, length: float, accuracy: float) -> float:
    """Scans the far-end slip, and refines the highest humps by golden section."""
    slips = [1e-3 * 10 ** (-k / 4) for k in range(80, 0, -1)]
    slips += [k * 1e-3 for k in range(1, 300)] + [k * 0.02 for k in range(15, 200)]
    loads = [load(law, length, slip, 1e-6) for slip in slips]
    humps = [
        k for k in range(1, len(slips) - 1) if loads[k] >= max(loads[k - 1 : k + 2])
    ]
    best = load(law, length, slips[0], accuracy)
    for k in sorted(humps, key=lambda k: -loads[k])[:2]:
        near, far = slips[k - 1], slips[k + 1]
        for _ in range(36):
            a, b = near + 0.382 * (far - near), near + 0.618 * (far - near)
            if load(law, length, a, accuracy) < load(law, length, b, accuracy):
                near = a
            else:
                far = b
        best = max(best, *(load(law, length, s, accuracy) for s in (near, far)))
    return best


def main() -> None:
    accuracy = float(sys.argv[1]) if len(sys.argv) > 1 else 1e-11
    print("law,length_mm,peak_load_N")
    for name, law in laws().items():
        for length in LENGTHS:
            print(
                f"{name},{length:g},{peak_load(law, length, accuracy):.10g}", flush=True
            )


if __name__ == "__main__":
    main()
