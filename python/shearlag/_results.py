"""What the commands give. The library makes each part when it is first asked for."""

import json
import os
import pickle
import warnings
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ._errors import CaseWarning, unknown
from ._plot import Chart, draw
from ._shearlag import Results
from ._tables import Table, Tables, from_records
from ._text import printable

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class State:
    """A point of the path: the load in N, the displacement in mm, and the slip in mm at the end that debonds."""

    load: float
    displacement: float
    slip: float


@dataclass(frozen=True)
class Parameter:
    """A fitted or derived number, in N, mm and MPa.

    `status` is "determined", "on_bound" or "undetermined", and only the first has a standard error.
    In a series `value` is the mean, and `cov` the coefficient of variation between specimens.
    """

    name: str
    value: float
    standard_error: float | None
    status: str
    start: float | None
    bounds: list[float] | None
    cov: float | None = None


@dataclass(frozen=True)
class Scatter:
    """The distribution of the capacity in N, over the `count` runs that have one; `left_out` have none.

    `failure_modes` are shares of those runs, and `sensitivity` is each key's share of the variance.
    """

    count: int
    left_out: int
    mean: float | None
    cov: float | None
    characteristic: float | None
    characteristic_error: float | None
    failure_modes: dict[str, float]
    sensitivity: dict[str, float]


class Result:
    """What every command's result can do. `print` shows the command line's summary."""

    def __init__(self, results: Results) -> None:
        self._results = results

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The command's JSON summary."""
        summary: dict[str, Any] = json.loads(self._results.summary())
        return summary

    @property
    def is_sound(self) -> bool:
        """Whether the command line would exit with code 0: no path stopped, no check failed, and a fit converged."""
        return not self._results.failures()

    @property
    def warnings(self) -> list[str]:
        """What to know before trusting the numbers."""
        return self._results.warnings()

    @cached_property
    def tables(self) -> Mapping[str, Table]:
        """Every CSV file that `save` writes, by its name."""
        return Tables(self._results)

    @property
    def table(self) -> Table:
        """The main table."""
        raise NotImplementedError

    def to_pandas(self) -> "pandas.DataFrame":
        """The main table as a data frame."""
        return self.table.to_pandas()

    @cached_property
    def _charts(self) -> dict[str, Chart]:
        return {file.removesuffix(".svg"): chart for file, chart in json.loads(self._results.plots()).items()}

    @property
    def plots(self) -> list[str]:
        """The kinds that `plot` can draw, named as their SVG files are. The first is the main one."""
        return list(self._charts)

    def plot(
        self, ax: "Axes | None" = None, kind: str | None = None, *, label: str | None = None, color: Any = None
    ) -> "Axes":
        """Draws a plot of the report with matplotlib, in N, mm and MPa, and returns its axes.

        Args:
            ax: The axes to draw on; by default those of a new figure.
            kind: One of `plots`; by default the first.
            label: Makes the whole plot one entry of the legend, in one colour, to compare results on the same axes.
            color: That colour; by default the next of the axes.
        """
        if isinstance(ax, str):
            raise TypeError(f"the first argument is the axes; write plot(kind={ax!r})")
        name = next(iter(self._charts), "") if kind is None else kind.replace("_", "-")
        if name not in self._charts:
            raise ValueError(unknown("plot", kind, self._charts) if self._charts else "this result has no plots")
        return draw(self._charts[name], ax, label, color)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes what `--out` does: the report, the plots, the tables and the summary.

        Raises:
            OSError: If a file cannot be written, or would replace an input. No file is changed then.
        """
        if leftovers := self._results.save(folder):
            warnings.warn(leftovers, CaseWarning, stacklevel=2)

    def __str__(self) -> str:
        return printable(self._results.text())

    def __repr__(self) -> str:
        return printable(f"<{type(self).__name__}: {self._results.verdict()}>")

    def _repr_html_(self) -> str:
        return self._results.html()

    def __getstate__(self) -> dict[str, Any]:
        return {"_results": self._results}


class RunResult(Result):
    """The path of one case, with the evidence for it.

    Attributes:
        peak: The state at the peak load; None where the load never falls.
    """

    def __init__(self, results: Results, peak: State | None) -> None:
        super().__init__(results)
        self.peak = peak

    def _state(self, name: str) -> State | None:
        state = self.summary[name]
        return None if state is None else State(state["load"], state["displacement"], state["slip"])

    @property
    def capacity(self) -> State | None:
        """The state at which a test fails, by debonding, rupture or yielding."""
        return self._state("capacity")

    @property
    def elastic_limit(self) -> State | None:
        """The state at which the bond first leaves the law's straight start."""
        return self._state("elastic_limit")

    @property
    def debonding_onset(self) -> State | None:
        """The state at which the first point of the bond has come off."""
        return self._state("debonding_onset")

    @property
    def snap_back(self) -> bool:
        """Whether the displacement runs backwards somewhere along the path."""
        return bool(self.summary["snap_back"])

    @property
    def curve(self) -> Table:
        """The equilibrium path, snap-back included."""
        return self.tables["curve"]

    @property
    def table(self) -> Table:
        """The same as `curve`."""
        return self.curve

    @property
    def test_record(self) -> Table:
        """What a test under displacement control would record, with its jumps."""
        return self.tables["test_record"]

    @property
    def profiles(self) -> Table:
        """The fields along the bond. `state` is the row of `curve`."""
        return self.tables["profiles"]

    @property
    def law(self) -> Table:
        """The law, as the straight pieces that were solved with."""
        return self.tables["law"]

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "peak": self.peak}


class SweepResult(Result):
    """Every run of a sweep, a table of specimens or a scatter."""

    # Only a pickle of an earlier version has it.
    _table: Table | None = None

    @property
    def table(self) -> Table:
        """One row for each run, with the columns of `sweep.csv`."""
        return self.tables["sweep"] if self._table is None else self._table

    @property
    def scatter(self) -> Scatter | None:
        """For a `scatter` or a series, the distribution of the capacity."""
        found = self.summary.get("scatter")
        return None if found is None else Scatter(*(found[field.name] for field in fields(Scatter)))


class FitResult(Result):
    """A law that was fitted to test data."""

    def __init__(self, results: Results, functions: dict[str, Callable[..., Any]]) -> None:
        super().__init__(results)
        self._functions = functions

    @property
    def parameters(self) -> dict[str, Parameter]:
        """The fitted numbers, by name."""
        return _estimates(self.summary["parameters"])

    @property
    def derived(self) -> dict[str, Parameter]:
        """The other properties of the fitted law, such as its fracture energy."""
        return _estimates(self.summary["derived"])

    @property
    def specimens(self) -> dict[str, dict[str, Parameter]]:
        """In a series, the fitted and derived numbers of each specimen that counts, by its name."""
        fitted = (it for it in self.summary.get("specimens", ()) if it["status"] == "converged")
        return {it["name"]: _estimates(it["parameters"] | it["derived"]) for it in fitted}

    @property
    def table(self) -> Table:
        """One row for each fitted number."""
        rows = [asdict(it) for it in self.parameters.values()]
        return from_records(rows, ("value", "standard_error", "start", "cov"))

    @property
    def residuals(self) -> Table:
        """Each row of the data beside the model."""
        return self.tables["residuals"]

    @property
    def case(self) -> dict[str, Any]:
        """The case with the fitted values, for `run`, `sweep` or `find` to predict with."""

        def with_functions(table: dict[str, Any]) -> dict[str, Any]:
            for key, value in table.items():
                if key.rpartition(".")[2] in ("stress", "value") and isinstance(value, str):
                    table[key] = self._functions.get(value, value)
            return table

        case: dict[str, Any] = json.loads(self._results.case("fitted.toml"), object_hook=with_functions)
        return case

    def __getstate__(self) -> dict[str, Any]:
        functions = {name: function for name, function in self._functions.items() if _pickles(function)}
        return {**super().__getstate__(), "_functions": functions}


class FindResult(Result):
    """The value of a key that reaches a target."""

    @property
    def value(self) -> float | None:
        """The least value that does, or the greatest if the capacity falls with it; None if there is none."""
        value: float | None = self.summary["value"]
        return value

    @property
    def capacity(self) -> float | None:
        """The capacity in N there, or else the most that can be had; characteristic for a series or a scatter."""
        capacity: float | None = self.summary["capacity"]
        return capacity

    @property
    def table(self) -> Table:
        """One row for each value that was tried."""
        return self.tables["find"]


class FormulasResult(Result):
    """The closed forms and design formulas that apply to a case."""

    @property
    def table(self) -> Table:
        """One row for each value. Its `group` is "closed_forms", "estimates" or "laws"."""
        groups = ("closed_forms", "estimates", "laws")
        return from_records([{"group": group, **row} for group in groups for row in self.summary[group]], ("value",))

    @property
    def curves(self) -> Table:
        """The curve of each model."""
        return self.tables["curves"]


def _estimates(group: dict[str, Any]) -> dict[str, Parameter]:
    return {
        name: Parameter(name, it["value"], it["standard_error"], it["status"], it["start"], it["bounds"], it.get("cov"))
        for name, it in group.items()
    }


def _pickles(function: object) -> bool:
    """A lambda does not, which is no reason to lose the results."""
    try:
        pickle.dumps(function)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    return True
