"""Turns Python's values into the plain tables that the library reads. The library alone knows what they mean."""

import datetime
import json
import math
import numbers
import os
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from ._errors import CaseError
from ._functions import Function
from ._units import unit_in, unit_of, with_unit

Case = str | os.PathLike[str] | Mapping[str, Any]

# No case is nested this deeply, so a value that is must hold itself.
DEEPEST = 32
# The keys whose value is a curve, which may be written as its points alone.
CURVES = ("anchor", "stress_strain")


class Input:
    """A case with the keys to set in it, as the extension takes it."""

    def __init__(self, case: Case, changes: Mapping[str, Any] | None) -> None:
        self.path: str | None = None
        self.functions: list[tuple[str, Function]] = []
        if isinstance(case, str | os.PathLike):
            self.path, tables = os.fsdecode(case), None
        elif isinstance(case, Mapping):
            tables = self._plain(case, ())
        else:
            raise TypeError(f"a case is a path or a dict, not {type(case).__name__}")
        if not isinstance(changes, Mapping | None):
            raise TypeError('`set` takes a dict of dotted keys, as in set={"joint.length": 250}')
        settings = list(self._plain(changes, ()).items()) if changes else []
        self.json = json.dumps([tables, settings], ensure_ascii=False, check_circular=False)

    def __enter__(self) -> "Input":  # noqa: PYI034
        return self

    def __exit__(self, raised: type[BaseException] | None, *_: object) -> None:
        """After Ctrl-C, threads that are still at work leave the user's functions alone."""
        for _name, function in self.functions:
            function.is_stopped = raised is not None

    def _plain(self, value: Any, key: tuple[str | int, ...]) -> Any:
        kind = type(value)
        if value is None or kind is str or kind is bool:
            return value
        if kind is float or kind is int:
            return value if -1e308 < value < 1e308 else _not_finite(value, key)
        if len(key) > DEEPEST:
            raise _refusal(key[:3], "is nested too deeply")
        if isinstance(value, Mapping):
            return dict(self._entry(str(name), item, key) for name, item in value.items())
        if isinstance(value, str):
            return value[:]
        if isinstance(value, Sequence) and not isinstance(value, bytes):
            return [self._plain(item, (*key, number)) for number, item in enumerate(value, 1)]
        if (unit := unit_of(value)) is not None:
            return with_unit(self._array(_magnitude(value), key), unit)
        if isinstance(value, np.ndarray | np.generic):
            return self._array(value, key)
        if isinstance(value, numbers.Real | Decimal):
            return self._plain(float(value), key)
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if kind.__name__ in ("NAType", "NaTType"):
            return self._plain(math.nan, key)
        if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
            return str(value)
        if hasattr(value, "to_numpy"):
            return self._frame(value, key)
        if callable(value):
            return self._name(value, key)
        raise _refusal(key, f"cannot be of type {kind.__name__}: give a number, a string, a list, an array or a dict")

    def _entry(self, name: str, value: Any, key: tuple[str | int, ...]) -> tuple[str, Any]:
        """Named columns in place of points become `data`, whose names and units the library reads."""
        table, _, last = name.rpartition(".")
        if last in ("points", *CURVES) and _last_name(key) != "data" and _has_names(value):
            if last in CURVES:
                value = {"data": value}
            else:
                name = f"{table}.data" if table else "data"
        return name, self._plain(value, (*key, name))

    def _array(self, array: Any, key: tuple[str | int, ...]) -> Any:
        if array.dtype.names and array.ndim:
            return self._columns([(name, array[name]) for name in array.dtype.names], key)
        if array.dtype.kind in "mM":
            array = array.astype(str)
        elif array.dtype.kind == "f":
            array = array.astype(float)
        elif array.dtype.kind == "c":
            raise _refusal(key, "must be real, but is complex")
        if array.dtype.kind in "fiu" and np.isfinite(array).all():
            return array.tolist()
        return self._plain(array.tolist(), key)

    def _frame(self, frame: Any, key: tuple[str | int, ...]) -> Any:
        """A data frame or a series, of pandas or of any library like it."""
        if not hasattr(frame, "columns"):
            if _last_name(key) != "data" or not hasattr(frame, "to_frame"):
                return with_unit(self._array(frame.to_numpy(), key), unit_in(getattr(frame, "name", None)))
            # A series holds its first column in its index, unless that only numbers the rows.
            frame = frame.to_frame()
            if hasattr(frame, "index") and frame.index.name is None and frame.index.dtype.kind not in "iu":
                frame = frame.reset_index(names=[0], allow_duplicates=True)
        if hasattr(frame, "iloc"):
            if any(name is not None for name in frame.index.names):
                frame = frame.reset_index(allow_duplicates=True)
            columns = [(name, frame.iloc[:, place]) for place, name in enumerate(frame.columns)]
        else:
            columns = [(name, frame[name]) for name in frame.columns]
        return self._columns(columns, key)

    def _columns(self, columns: list[tuple[Any, Any]], key: tuple[str | int, ...]) -> Any:
        names = [" ".join(map(str, name)) if isinstance(name, tuple) else name for name, _ in columns]
        values = [
            with_unit(self._array(_magnitude(column), (*key, place)), unit_of(column) or "")
            for place, (_, column) in enumerate(columns, 1)
        ]
        if _last_name(key) != "data" or not any(isinstance(name, str) for name in names):
            return list(zip(*map(with_unit, values, map(unit_in, names)), strict=True))
        names = [name if isinstance(name, str) else f"column {place}" for place, name in enumerate(names, 1)]
        if len(set(names)) < len(names):
            return [names, *zip(*values, strict=True)]
        return dict(zip(names, values, strict=True))

    def _name(self, function: Callable[..., Any], key: tuple[str | int, ...]) -> str:
        """The name that stands for a function in the case. With its brackets it cannot be a formula."""
        if _last_name(key) not in ("stress", "value"):
            raise _refusal(key, "cannot be a function: only a law's `stress` and a reference's `value` can")
        for name, known in self.functions:
            if known.function is function:
                return name
        stem = str(getattr(function, "__name__", "function")).strip("<>")
        name, count = f"{stem}()", 1
        while any(name == taken for taken, _ in self.functions):
            count += 1
            name = f"{stem}_{count}()"
        self.functions.append((name, Function(function)))
        return name


def _magnitude(value: Any) -> Any:
    """The bare numbers of a quantity or a column, as a plain array."""
    if hasattr(value, "iloc"):
        value = value.to_numpy() if unit_of(value) is None else value.array.quantity
    value = getattr(value, "magnitude", value)
    if isinstance(value, np.ma.MaskedArray):
        return np.ma.array(np.asarray(value), mask=value.mask)
    return np.asarray(value.to_numpy() if hasattr(value, "to_numpy") else value)


def _has_names(value: Any) -> bool:
    """Whether it is a series, or a frame or an array whose columns have names."""
    if isinstance(value, np.ndarray):
        return bool(value.dtype.names)
    if hasattr(value, "columns") and hasattr(value, "to_numpy"):
        return any(
            isinstance(name, str | tuple)
            for name in [*value.columns, *getattr(getattr(value, "index", None), "names", ())]
        )
    return hasattr(value, "to_frame") and value.dtype != object


def _last_name(key: tuple[str | int, ...]) -> str:
    names = [part for part in key if isinstance(part, str)]
    return names[-1].rpartition(".")[2] if names else ""


def _not_finite(value: float, key: tuple[str | int, ...]) -> str | None:
    """In a list NaN is a missing value. Anywhere else it would pass for a key that is not given."""
    text = "nan" if isinstance(value, float) and math.isnan(value) else "inf" if value > 0 else "-inf"
    if not isinstance(key[-1], int):
        raise _refusal(key, f"must be a finite number, but is {text}")
    return None if text == "nan" else text


def _refusal(key: tuple[str | int, ...], reason: str) -> CaseError:
    dotted = ".".join(map(str, key))
    return CaseError(f"{dotted}: {reason}", dotted)
