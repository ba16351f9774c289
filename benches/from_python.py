"""The time of a call from Python, over that of the same work in Rust. It should stay below 1.5.

From the repository's root, with Python 3.11 or later:  pip install . && python benches/from_python.py

Both sides read the case and compute; Python also takes the main number from the result. They take turns, and the
fastest round of each counts, since other work on the machine can only slow a round down.
"""

import math
import subprocess
import sys
import timeit
import tomllib
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import shearlag

ROUNDS = 15
SECONDS_A_ROUND = 0.03
LIMIT = 1.5

CALLS: dict[str, Callable[[Any], object]] = {
    "run": lambda case: shearlag.run(case).peak,
    "formulas": lambda case: shearlag.formulas(case),
    "sweep": lambda case: shearlag.sweep(case).table["peak_load_N"],
    "fit": lambda case: shearlag.fit(case).parameters,
}


def as_dict(path: str) -> dict[str, Any]:
    return tomllib.loads(Path(path).read_text("utf-8"))


def with_function(stress: Callable[..., Any]) -> dict[str, Any]:
    """The law of cases/formula.toml as a Python function."""
    case = as_dict("cases/formula.toml")
    case["law"].update(type="function", stress=stress)
    return case


def studies() -> list[tuple[str, str, str, object]]:
    """A command, its case file, and a name for the form in which Python is given that case."""
    sheet, formula = "cases/cfrp-sheet.toml", "cases/formula.toml"
    files = [("run", sheet), ("run", "cases/plated-beam.toml"), ("formulas", sheet)]
    files += [("sweep", "cases/sweep.toml"), ("fit", "cases/fit-bilinear.toml")]
    return [
        *((command, path, "file", path) for command, path in files),
        ("run", sheet, "dict", as_dict(sheet)),
        ("run", formula, "numpy function", with_function(lambda s, a, b: a * s * np.exp(-(s**2) / b))),
        ("run", formula, "math function", with_function(lambda s, a, b: a * s * math.exp(-(s**2) / b))),
    ]


def main() -> int:
    warnings.simplefilter("ignore", shearlag.CaseWarning)
    words = ["cargo", "bench", "--quiet", "--workspace", "--bench", "analysis"]
    worst = 0.0
    with subprocess.Popen([*words, "--", "--answer"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as rust:

        def in_rust(command: str, path: str, calls: int) -> float:
            assert rust.stdin and rust.stdout
            print(command, path, calls, sep="\t", file=rust.stdin, flush=True)
            return float(rust.stdout.readline())

        print(f"{'Call':<44} {'Rust (ms)':>10} {'Python (ms)':>12} {'Ratio':>6}")
        for command, path, form, case in studies():
            calls = max(1, round(SECONDS_A_ROUND / in_rust(command, path, 2)))
            timer = timeit.Timer(partial(CALLS[command], case))
            rounds = [(in_rust(command, path, calls), timer.timeit(calls) / calls) for _ in range(ROUNDS)]
            ours, python = (min(side) for side in zip(*rounds, strict=True))
            worst = max(worst, python / ours)
            name = f"{command} {Path(path).name}, {form}"
            print(f"{name:<44} {1e3 * ours:10.3f} {1e3 * python:12.3f} {python / ours:6.2f}", flush=True)
    return int(worst > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
