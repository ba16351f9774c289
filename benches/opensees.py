#!/usr/bin/env python3
"""Times shearlag against OpenSeesPy on the same joints, side by side in one run.

Usage: python3 benches/opensees.py

Needs `openseespy` from PyPI, and BLAS and LAPACK (Debian: libblas3, liblapack3).
"""

import json
import math
import os
import subprocess
import time
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import openseespy.opensees as ops  # type: ignore[import-untyped, import-not-found, unused-ignore]

CELLS = 200
STEPS = 200
BLOCK = 5
# Both programs run by turns, and each keeps its best time, since a machine's speed may drift.
ROUNDS = 15
# A spring needs a slope, so a jump in the law is spread over this share of its last slip.
JUMP_WIDTH = 3e-3


@dataclass
class Joint:
    """A pull-push joint, with what shearlag measured on it."""

    name: str
    axial_stiffness: float
    perimeter: float
    length: float
    law: list[tuple[float, float]]
    exact_peak: float
    peak: float
    seconds: float
    seconds_with_profiles: float


@dataclass
class Trace:
    """What the peer made of a joint."""

    seconds: float
    peak: float
    steps: int
    far_slip: float


def spring_points(law: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """The odd law with rising slips, and its last stress held."""
    final_slip, residual = law[-1]
    points = [(0.0, 0.0)]
    for slip, stress in [*law[1:], (1e3 * final_slip, residual)]:
        points.append((max(slip, points[-1][0] + JUMP_WIDTH * final_slip), stress))
    return [(-slip, -stress) for slip, stress in reversed(points[1:])] + points


def build(joint: Joint) -> None:
    """Truss elements on zero-length springs. Node 1 is the free end."""
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    size = joint.length / CELLS
    slips, stresses = zip(*spring_points(joint.law), strict=True)
    ops.uniaxialMaterial("Elastic", 1, joint.axial_stiffness)
    for tag, length in ((2, size), (3, size / 2)):
        forces = [stress * joint.perimeter * length for stress in stresses]
        ops.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, "-strain", *slips, "-stress", *forces)
    for node in range(1, CELLS + 2):
        ground = node + CELLS + 1
        ops.node(node, (node - 1) * size)
        ops.node(ground, (node - 1) * size)
        ops.fix(ground, 1)
        material = 3 if node in (1, CELLS + 1) else 2
        ops.element("zeroLength", ground, ground, node, "-mat", material, "-dir", 1)
        if node > 1:
            ops.element("Truss", node, node - 1, node, 1.0, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(CELLS + 1, 1.0)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", 1e-8 * joint.exact_peak, 400)
    ops.algorithm("Newton")


def increments(joint: Joint) -> list[float]:
    """The free end's steps, in blocks of equal ones, since changing the step costs the peer time.
    They grow in even ratios from the elastic range, where that end hardly slips, and then evenly."""
    slip, stress = next(point for point in spring_points(joint.law) if point[0] > 0)
    decay = math.sqrt(joint.perimeter * stress / slip / joint.axial_stiffness) * joint.length
    blocks, early = STEPS // BLOCK, STEPS // BLOCK // 4
    late = [joint.law[-1][0] * ((block + 1) / (blocks - early)) ** 2 for block in range(blocks - early)]
    first = min(slip / math.cosh(decay), late[0] / 10)
    ends = [0.0, *(first * (late[0] / first) ** (block / early) for block in range(early)), *late]
    return [(end - start) / BLOCK for start, end in pairwise(ends) for _ in range(BLOCK)]


def trace(joint: Joint, arc_length: bool) -> Trace:
    """Follows the path until the free end reaches the law's last point, or a step fails."""
    start = time.perf_counter()
    build(joint)
    longest = joint.exact_peak * joint.length / joint.axial_stiffness
    ops.integrator("ArcLength", longest * CELLS**0.5 / STEPS, 0.0)
    ops.analysis("Static")
    sizes, final_slip = increments(joint), joint.law[-1][0]
    peak, steps, far_slip = 0.0, 0, 0.0
    while far_slip < 0.999 * final_slip and steps < (5 * STEPS if arc_length else STEPS):
        if not arc_length and steps % BLOCK == 0:
            ops.integrator("DisplacementControl", 1, 1, sizes[steps])
        if ops.analyze(1) != 0:
            break
        peak, far_slip = max(peak, ops.getLoadFactor(1)), ops.nodeDisp(1, 1)
        steps += 1
    return Trace(time.perf_counter() - start, peak, steps, far_slip)


def describe(joint: Joint, result: Trace) -> str:
    """One line on what the peer did."""
    ending = "finished" if result.far_slip >= 0.999 * joint.law[-1][0] else "did not finish"
    error = abs(result.peak / joint.exact_peak - 1)
    return f"{1e3 * result.seconds:8.3f} ms, peak error {error:.0e}, {result.steps} steps, {ending}"


def measure() -> list[tuple[Joint, Trace]]:
    """One run of both programs on each joint."""
    command = ["cargo", "bench", "--quiet", "--bench", "scaling", "--", "--json"]
    measured = subprocess.check_output(command, cwd=Path(__file__).parent)
    joints = [Joint(**entry) for entry in json.loads(measured)]
    return [(joint, trace(joint, arc_length=False)) for joint in joints]


def main() -> None:
    """Prints both programs' times and errors for each joint."""
    ops.logFile(os.devnull, "-noEcho")
    for runs in zip(*(measure() for _ in range(ROUNDS)), strict=True):
        joint = min((ours for ours, _ in runs), key=lambda ours: ours.seconds)
        joint.seconds_with_profiles = min(ours.seconds_with_profiles for ours, _ in runs)
        best = min((peer for _, peer in runs), key=lambda peer: peer.seconds)
        error = abs(joint.peak / joint.exact_peak - 1)
        print(joint.name)
        print(f"  shearlag               {1e3 * joint.seconds:8.3f} ms, peak error {error:.0e}")
        print(f"    with profiles        {1e3 * joint.seconds_with_profiles:8.3f} ms")
        print(f"  OpenSees, free end     {describe(joint, best)}")
        print(f"  OpenSees, arc length   {describe(joint, trace(joint, arc_length=True))}")
        if best.steps == STEPS:
            ratios = best.seconds / joint.seconds, best.seconds / joint.seconds_with_profiles
            print(f"  ratio {ratios[0]:.0f}, with profiles {ratios[1]:.0f}")


if __name__ == "__main__":
    main()
