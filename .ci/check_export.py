#!/usr/bin/env python3
"""Builds joints from the exported springs in OpenSeesPy and in CalculiX, and compares their loads with ours.

Usage: .ci/check_export.py target/debug/shearlag

Needs `openseespy` from PyPI with BLAS and LAPACK (Debian: libblas3, liblapack3), and `ccx` (Debian: calculix-ccx).
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import openseespy.opensees as ops  # type: ignore[import-untyped, import-not-found, unused-ignore]

ALLOWED = 0.01
CELLS = 100
STEPS = 200
MODULUS = 200_000.0
FAR = 15.0


@dataclass
class Joint:
    """A joint that is moved at its loaded end. A substrate makes it a lap joint; without one that is rigid."""

    name: str
    length: float
    area: float
    perimeter: float
    law: str
    substrate_area: float | None = None
    # A negative sign tries the law's other side.
    sign: int = 1
    # The stress of the level tail, if it is also to be moved far beyond the law's last point.
    friction: float | None = None
    points: int = 20

    def case(self) -> str:
        """The case file."""
        text = f"joint = {{ length = {self.length}, setup = 'pull-pull' }}\nlaw = {{ {self.law} }}\n"
        text += f"reinforcement = {{ modulus = {MODULUS}, area = {self.area}, perimeter = {self.perimeter} }}\n"
        if self.substrate_area:
            text += f"substrate = {{ modulus = {MODULUS}, area = {self.substrate_area} }}\n"
        return text


BILINEAR = "type = 'bilinear', peak_stress = 6, peak_slip = 0.05, final_slip = 0.3"
FRICTION = "type = 'trilinear', peak_stress = 2, peak_slip = 0.2, final_slip = 1, residual_stress = 0.5"
RIBS = "type = 'power-plateau', peak_stress = 9, peak_slip = 0.3, exponent = 0.4, plateau_end = 0.3, final_slip = 0.4"
EXPONENTIAL = "type = 'exponential', fracture_energy = 1, ductility = 10"
DUCTILE = "type = 'elastic-plastic', peak_stress = 24, peak_slip = 0.02, final_slip = 0.1"
JOINTS = [
    Joint("bilinear", 120, 10, 50, BILINEAR),
    Joint("scaled", 120, 10, 50, BILINEAR + ", stress_factor = 0.5, slip_factor = 3"),
    Joint("friction, pushed on to its tail", 60, 10, 20, FRICTION, sign=-1, friction=0.5),
    Joint("exponential", 150, 20, 50, EXPONENTIAL),
    Joint("exponential, 500 points", 150, 20, 50, EXPONENTIAL, points=500),
    Joint("popovics", 150, 20, 50, "type = 'popovics', peak_stress = 6, peak_slip = 0.06, exponent = 3"),
    Joint("power law", 200, 314, 63, RIBS),
    Joint("rigid start", 100, 20, 50, "type = 'rigid-softening', peak_stress = 5, final_slip = 0.3"),
    Joint("double lap, with a jump", 30, 40, 50, DUCTILE, substrate_area=60),
]


def in_opensees(joint: Joint, spring: str, travel: float) -> list[float]:
    """The loads of the steps that converge. Each cell has its spring at its middle."""
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    exec(spring, {"ops": ops})  # noqa: S102
    ops.uniaxialMaterial("Elastic", 2, MODULUS)
    size, below = joint.length / CELLS, 1000
    grip, support = CELLS + 1, below
    ops.node(grip, joint.length)
    ops.node(support, 0.0)
    ops.fix(support, 1)
    for node in range(1, CELLS + 1):
        ops.node(node, (node - 0.5) * size)
        ops.node(below + node, (node - 0.5) * size)
    for node in range(1, CELLS + 1):
        ops.element("Truss", node, node, node + 1, joint.area, 2)
        ops.element("zeroLength", 2 * below + node, below + node, node, "-mat", 1, "-dir", 1)
        if joint.substrate_area:
            ops.element("Truss", below + node, below + node - 1, below + node, joint.substrate_area, 2)
        else:
            ops.fix(below + node, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(grip, 1.0)
    ops.system("BandGeneral")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-10, 200)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", grip, 1, travel / STEPS)
    ops.analysis("Static")
    loads: list[float] = []
    while len(loads) < STEPS and ops.analyze(1) == 0:
        loads.append(ops.getLoadFactor(1))
    return loads


def in_calculix(joint: Joint, spring: str, travel: float, folder: Path) -> list[float]:
    """The same model of axial springs. The substrate's nodes stand back along the axis, to give the bond a direction."""
    size, below, back = joint.length / CELLS, 1000, 100.0
    grip, support, cells = CELLS + 1, below, range(1, CELLS + 1)
    lines = ["*NODE, NSET=ALL", f"{grip}, {joint.length:.6f}", f"{support}, {-back:.6f}"]
    for node in cells:
        lines += [f"{node}, {(node - 0.5) * size:.6f}", f"{below + node}, {(node - 0.5) * size - back:.6f}"]
    lines += ["*ELEMENT, TYPE=SPRINGA, ELSET=BOND", *(f"{2 * below + n}, {below + n}, {n}" for n in cells), spring]

    def bars(name: str, starts: range, stiffness: float) -> None:
        lines.extend([f"*ELEMENT, TYPE=SPRINGA, ELSET={name}", *(f"{n}, {n}, {n + 1}" for n in starts)])
        lines.extend([f"*SPRING, ELSET={name}", "", f"{stiffness:.6e}"])

    bars("BAR", range(1, CELLS), MODULUS * joint.area / size)
    bars("BAREND", range(CELLS, grip), 2 * MODULUS * joint.area / size)
    held = [support]
    if joint.substrate_area:
        bars("BASEEND", range(support, support + 1), 2 * MODULUS * joint.substrate_area / size)
        bars("BASE", range(below + 1, below + CELLS), MODULUS * joint.substrate_area / size)
    else:
        held = [below + node for node in cells]
    lines += ["*NSET, NSET=GRIP", f"{grip}", "*BOUNDARY", "ALL, 2, 3", *(f"{node}, 1, 1" for node in held)]
    lines += [f"*STEP, NLGEOM, INC={10 * STEPS}", "*STATIC", f"{1 / STEPS}, 1.0, 1.0e-4, {1 / STEPS}"]
    lines += ["*BOUNDARY", f"{grip}, 1, 1, {travel:.6e}", "*NODE PRINT, NSET=GRIP", "RF", "*END STEP"]
    (folder / "joint.inp").write_text("\n".join(lines) + "\n")
    results = folder / "joint.dat"
    results.unlink(missing_ok=True)
    # It ends with an error where the joint snaps back, so the loads until then are what counts.
    subprocess.run(["ccx", "joint"], cwd=folder, capture_output=True, check=False, timeout=300)
    return [float(force) for force in re.findall(rf"^ +{grip} +(\S+)", results.read_text(), re.MULTILINE)]


def check(program: str, joint: Joint, folder: Path) -> bool:
    """Prints each program's loads against ours, and says whether all agree."""
    case = folder / "case.toml"
    case.write_text(joint.case())

    def shearlag(command: str, *options: str) -> str:
        return subprocess.run([program, command, case, *options], capture_output=True, check=True, text=True).stdout

    def spring(form: str) -> str:
        return shearlag("export", "--to", form, "--spacing", str(joint.length / CELLS), "--points", str(joint.points))

    peak = json.loads(shearlag("run", "--json"))["peak"]
    trials = [("peak", 1.5 * peak["displacement"], peak["load"])]
    if joint.friction:
        trials.append(("tail", FAR, joint.friction * joint.perimeter * joint.length))
    agree = True
    for what, travel, ours in trials:
        for name, loads in (
            ("OpenSees", in_opensees(joint, spring("opensees"), joint.sign * travel)),
            ("CalculiX", in_calculix(joint, spring("calculix"), joint.sign * travel, folder)),
        ):
            loads = [0.0, *(joint.sign * load for load in loads)]
            theirs = max(loads) if what == "peak" else loads[-1]
            error = theirs / ours - 1
            passed = abs(error) <= ALLOWED
            agree &= passed
            verdict = "ok" if passed else "FAILED"
            print(f"{verdict:6} {name}, {joint.name}: {what} {theirs:.1f} N against {ours:.1f}, {error:+.2%}")
    return agree


def main() -> int:
    """Checks every joint."""
    ops.logFile(os.devnull, "-noEcho")
    with tempfile.TemporaryDirectory() as folder:
        results = [check(sys.argv[1], joint, Path(folder)) for joint in JOINTS]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
