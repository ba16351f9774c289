"""Predicts how a bonded reinforcement debonds: the whole load-slip path for any bond-slip law.

>>> import shearlag
>>> result = shearlag.run({
...     "joint": {"length": 190},
...     "reinforcement": {"modulus": "240 GPa", "width": 50, "thickness": 0.167},
...     "law": {"type": "bilinear", "peak_stress": 6.93, "peak_slip": 0.05, "final_slip": 0.33},
... })
>>> round(result.peak.load)
15138

A bare number is in N, mm and MPa, and so is every result.
"""

from ._commands import export, find, fit, formulas, run, sweep
from ._errors import CaseError, CaseWarning, UnsoundWarning
from ._exit import guard_exit as _guard_exit
from ._functions import CaseValues
from ._results import FindResult, FitResult, FormulasResult, Parameter, Result, RunResult, Scatter, State, SweepResult
from ._shearlag import VERSION as _VERSION
from ._tables import Table

__version__: str = _VERSION

__all__ = [
    "CaseError",
    "CaseValues",
    "CaseWarning",
    "FindResult",
    "FitResult",
    "FormulasResult",
    "Parameter",
    "Result",
    "RunResult",
    "Scatter",
    "State",
    "SweepResult",
    "Table",
    "UnsoundWarning",
    "export",
    "find",
    "fit",
    "formulas",
    "run",
    "sweep",
]

# Tracebacks then use the public names. The rest keep their modules, where `inspect` seeks their source.
for _raised in (CaseError, CaseWarning, UnsoundWarning):
    _raised.__module__ = __name__

_guard_exit()
