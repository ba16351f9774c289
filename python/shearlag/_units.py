"""Finds the unit that a value or a column carries. The library alone converts it."""

import re
from typing import Any

import numpy as np

# Outside square brackets, only these are taken for a unit and not for a part of the name.
USUAL = r"[µμunmcd]?m|in|ft|[kM]?N|kips?|lbf|[kMG]?Pa|[pk]si|N/mm[2²]|%|‰|microstrain|[µμ]ε"
IN_NAME = re.compile(rf"\[([^\]]+)\]|\(({USUAL})\)|\w{{3}}(?: in |\s*/\s*|[_ ])({USUAL})$")


def unit_of(value: Any) -> str | None:
    """The unit of a quantity of pint, unyt, astropy or xarray. A pure number's is empty."""
    if hasattr(value, "iloc") or hasattr(value, "columns"):
        # The attributes of a frame or a series are its labels.
        value = getattr(value, "dtype", None)
    if isinstance(value, np.dtype) or not hasattr(value, "units") and not hasattr(value, "dtype"):
        return None
    unit = getattr(value, "units", None)
    unit = getattr(value, "unit", None) if unit is None else unit
    if unit is None:
        return None
    text = format(unit, "~") if type(unit).__module__.startswith("pint") else str(unit)
    return "" if text == "dimensionless" else text.replace(" ", "").replace("**", "")


def unit_in(name: object) -> str:
    """The unit that the name of a column states, if any."""
    found = IN_NAME.search(name) if isinstance(name, str) else None
    unit = found[found.lastindex or 0].strip() if found else ""
    return "" if unit in ("-", "1") else unit


def with_unit(plain: Any, unit: str) -> Any:
    """Each number of a plain value as a text such as "19 cm"."""
    if isinstance(plain, list):
        return [with_unit(item, unit) for item in plain]
    return f"{plain!r} {unit}" if unit and type(plain) in (int, float) else plain
