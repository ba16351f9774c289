"""The commands."""

import operator
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from . import _shearlag
from ._case import Case, Input
from ._errors import CaseWarning, UnsoundWarning
from ._results import FindResult, FitResult, FormulasResult, RunResult, State, SweepResult

Progress = Callable[[int, int | None], object]


def run(case: Case, set: Mapping[str, Any] | None = None, *, convergence: bool = False) -> RunResult:
    """Traces the load-displacement path of a case, and cross-checks it.

    A path that stops early or fails a check is still a result, and comes with an `UnsoundWarning`.

    Args:
        case: The path of a case file, or a dict with its keys.
        set: Dotted keys to change, as in `{"joint.length": 250}`. None removes a key.
        convergence: Also solve on a series of meshes, for the observed order and the extrapolated peak.

    Raises:
        CaseError: If the case or its data are refused.
    """
    results, peak = _shearlag.run(Input(case, set), bool(convergence))
    return RunResult(_warned(results), None if peak is None else State(*peak))


def sweep(
    case: Case, set: Mapping[str, Any] | None = None, *, jobs: int | None = None, progress: Progress | None = None
) -> SweepResult:
    """Runs every combination of a case's `sweep`, every row of its `specimens`, or the samples of its `scatter`.

    Ctrl-C stops it.

    Args:
        case: The path of a case file, or a dict with its keys.
        set: Dotted keys to change, as in `{"sweep.joint.length": [50, 100]}`. None removes a key.
        jobs: The number of threads; by default one for each core.
        progress: Called now and then with the runs that are done, and their total.

    Raises:
        CaseError: If the sweep or its data are refused, or the case is wrong for every run.
    """
    with Input(case, set) as given:
        results = _shearlag.sweep(given, _threads(jobs), progress)
    return SweepResult(_warned(results))


def fit(
    case: Case,
    set: Mapping[str, Any] | None = None,
    *,
    compare: bool = False,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> FitResult:
    """Identifies the law from the test data under a case's `fit`. Ctrl-C stops it.

    A fit that does not converge is still a result, and comes with an `UnsoundWarning`.

    Args:
        case: The path of a case file, or a dict with its keys. Its law holds the starting values.
        set: Dotted keys to change. None removes a key.
        compare: Also fit the usual types of law to the same data, and rank them.
        jobs: The number of threads; by default one for each core.
        progress: Called now and then with the models that have been solved, and None for their total.

    Raises:
        CaseError: If the case or its data are refused.
    """
    with Input(case, set) as given:
        results = _shearlag.fit(given, bool(compare), _threads(jobs), progress)
    return FitResult(_warned(results), {name: lent.function for name, lent in given.functions})


def find(
    case: Case, set: Mapping[str, Any] | None = None, *, jobs: int | None = None, progress: Progress | None = None
) -> FindResult:
    """Searches for the value of a key that reaches the target under a case's `find`. Ctrl-C stops it.

    A target that cannot be reached is still a result, and comes with an `UnsoundWarning`.

    Args:
        case: The path of a case file, or a dict with its keys.
        set: Dotted keys to change, as in `{"find.capacity": "25 kN"}`. None removes a key.
        jobs: The number of threads; by default one for each core.
        progress: Called now and then with the runs that are done, and None for their total.

    Raises:
        CaseError: If the case or its data are refused.
    """
    with Input(case, set) as given:
        results = _shearlag.find(given, _threads(jobs), progress)
    return FindResult(_warned(results))


def formulas(case: Case, set: Mapping[str, Any] | None = None) -> FormulasResult:
    """Works out every closed form and design formula that applies to a case, without the solver.

    Args:
        case: The path of a case file, or a dict with its keys.
        set: Dotted keys to change. None removes a key.

    Raises:
        CaseError: If the case or its data are refused.
    """
    return FormulasResult(_warned(_shearlag.formulas(Input(case, set))))


def export(
    case: Case, set: Mapping[str, Any] | None = None, *, to: str, spacing: float | None = None, points: int = 20
) -> str:
    """Gives a case's law as text for a finite element program, with its peak and its area kept.

    What the format cannot hold, such as an unloading rule, comes as a `CaseWarning`.

    Args:
        case: The path of a case file, or a dict with its keys.
        set: Dotted keys to change. None removes a key.
        to: "csv", "opensees" or "calculix".
        spacing: The length of bond in mm that one spring stands for; 1 by default.
        points: The most points on each side of the origin.

    Raises:
        CaseError: If the case or an option is refused.
    """
    if operator.index(points) < 0:
        raise ValueError(f"points must be a whole number from 3, but is {points}")
    text, cautions = _shearlag.export(Input(case, set), to, spacing, points)
    for caution in cautions:
        warnings.warn(caution, CaseWarning, stacklevel=2)
    return text


def _threads(jobs: int | None) -> int | None:
    if jobs is not None and operator.index(jobs) < 1:
        raise ValueError(f"jobs must be a whole number from 1, or None for every core, but is {jobs}")
    return jobs


def _warned(results: _shearlag.Results) -> _shearlag.Results:
    """Passes on what the command line writes to standard error, at the user's own line."""
    if failures := results.failures():
        warnings.warn("\n".join(failures), UnsoundWarning, stacklevel=3)
    for warning in results.warnings():
        warnings.warn(warning, CaseWarning, stacklevel=3)
    return results
