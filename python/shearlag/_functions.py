"""A user's function, called as a law or as a reference."""

import inspect
import math
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any
from weakref import WeakSet

import numpy as np

from ._errors import CaseError, unknown
from ._units import unit_of

Names = list[tuple[str, float]]

# A function that takes an array is still called singly at about this many of its slips, to see that it agrees.
SPOT_CHECKS = 16


class CaseValues(dict[str, Any]):
    """The numbers of one run in N, mm and MPa, as `case["joint.length"]` or `case["joint"]["length"]`."""

    def __missing__(self, key: str) -> "CaseValues":
        prefix = f"{key}."
        table = CaseValues({name.removeprefix(prefix): self[name] for name in self if name.startswith(prefix)})
        if not table:
            raise KeyError(unknown("number", key, self))
        return table


class Function:
    """The extension calls these methods, from any thread."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self.is_stopped = False
        LENT.add(self)

    def stresses(self, slips: list[float], constants: Names) -> list[float]:
        """A law's stress at each slip."""
        law = partial(self.function, **dict(constants))

        def call(slip: Any) -> Any:
            if self.is_stopped:
                # Nobody waits for the thousands of slips that are left.
                raise SystemExit
            return law(slip)

        if len(slips) > 2 * SPOT_CHECKS and (stresses := _at_once(call, slips)):
            spots = [*range(0, len(slips), len(slips) // SPOT_CHECKS), -1]
            rounding = 1e-13 * max(stresses)
            if all(abs(_at(call, slips[spot]) - stresses[spot]) <= rounding for spot in spots):
                return stresses
        return [_at(call, slip) for slip in slips]

    def value(self, x: float | None, constants: Names, case: Names) -> float:
        """A reference's load, or its value at x."""
        known: dict[str, Any] = {"case": CaseValues(case), **dict(constants)}

        def call(place: Any) -> Any:
            unnamed = [] if x is None else [place]
            positional: list[Any] = []
            named: dict[str, Any] = {}
            for parameter in self._parameters:
                if parameter.kind is parameter.VAR_POSITIONAL:
                    positional += unnamed
                    continue
                if parameter.kind is parameter.VAR_KEYWORD:
                    taken = {other.name for other in self._parameters}
                    named.update(constant for constant in constants if constant[0] not in taken)
                    continue
                if parameter.name in known:
                    value = known[parameter.name]
                elif unnamed:
                    value = unnamed.pop()
                elif parameter.default is not parameter.empty:
                    value = parameter.default
                elif x is None and len(self._parameters) == 1:
                    value = known["case"]
                else:
                    # Python's own error then names what is missing.
                    break
                if parameter.kind is parameter.KEYWORD_ONLY:
                    named[parameter.name] = value
                else:
                    positional.append(value)
            return self.function(*positional, **named)

        return _number(call(None)) if x is None else _at(call, x)

    @cached_property
    def _parameters(self) -> list[inspect.Parameter]:
        try:
            if not isinstance(self.function, np.ufunc):
                return list(inspect.signature(self.function).parameters.values())
        except ValueError:
            pass
        return [inspect.Parameter("arguments", inspect.Parameter.VAR_POSITIONAL)]


LENT: WeakSet[Function] = WeakSet()


def _at(call: Callable[[Any], Any], x: float) -> float:
    try:
        value = call(x)
    except (AttributeError, IndexError, TypeError):
        # It may be written for arrays alone.
        if values := _at_once(call, [x, x]):
            return values[0]
        raise
    return value if type(value) is float else _number(value)


def _at_once(call: Callable[[Any], Any], places: list[float]) -> list[float] | None:
    """The values for an array, if the function takes one. Any real fault shows again in the single calls."""
    try:
        with np.errstate(all="ignore"):
            given = call(np.array(places))
            values = np.asarray(None if unit_of(given) else given)
    except Exception:  # noqa: BLE001
        return None
    if values.shape != (len(places),) or values.dtype.kind not in "fiu" or not np.isfinite(values).all():
        return None
    numbers: list[float] = values.astype(float).tolist()
    return numbers


def _number(value: Any) -> float:
    """NaN stands for anything that is not one real number, and the library then says where that was."""
    if unit := unit_of(value):
        raise CaseError(f"a function must return a plain number in N, mm and MPa, but gave a quantity in {unit}")
    try:
        return float(value.item() if isinstance(value, np.ndarray | np.generic) else value)
    except (TypeError, ValueError):
        return math.nan
