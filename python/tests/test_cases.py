"""Cases as Python's values, and their refusal."""

import copy
import math
import pickle
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import shearlag

LONG_JOINT = 50 * math.sqrt(6.93 * 0.33 * 240_000 * 0.167)
SLIPS, STRESSES = [0, 0.05, 0.19, 0.33], [0, 6.93, 3.465, 0]
POINTS = np.column_stack([SLIPS, STRESSES])
FRAME = pd.DataFrame({"slip": SLIPS, "stress": STRESSES})


class Quantity(np.ndarray):
    """An array with a unit, as unyt and astropy make them."""

    def __new__(cls, values, units):
        array = np.asarray(values).view(cls)
        array.units = units
        return array


LAWS = {
    "points in an array": {"points": POINTS},
    "points in tuples": {"points": tuple(zip(SLIPS, STRESSES))},
    "points in a frame": {"points": FRAME},
    "points with units": {"points": pd.DataFrame({"stress [kPa]": [0, 6930, 0], "slip [cm]": [0, 0.005, 0.033]})},
    "points in a series": {"points": pd.Series([0, 6.93, 0], index=pd.Index([0, 50, 330], name="slip [µm]"))},
    "quantities": {"data": {"slip": Quantity(np.array(SLIPS) / 10, "cm"), "stress": Quantity(STRESSES, "N / mm**2")}},
    "array": {"data": POINTS},
    "single precision": {"data": POINTS.astype(np.float32)},
    "two arrays": {"data": (np.array(SLIPS), np.array(STRESSES))},
    "columns": {"data": {"stress": pd.Series(STRESSES), "slip": np.array(SLIPS)}},
    "record array": {"data": FRAME.to_records(index=False)},
    "frame": {"data": FRAME[["stress", "slip"]]},
    "frame without names": {"data": pd.DataFrame(POINTS)},
    "frame with units": {"data": pd.DataFrame({"Slip [µm]": [0, 50, 330], "tau (kPa)": [0, 6930, 0]})},
    "frame with an index": {"data": FRAME.set_index("slip")},
    "series": {"data": FRAME.set_index("slip")["stress"]},
    "series without names": {"data": pd.Series(STRESSES, index=SLIPS)},
    "frame with more": {"data": FRAME.assign(time=pd.date_range("2020", periods=4), note=["a", None, "b", "c"])},
}
GAPS = [
    FRAME.assign(stress=[0, 6.93, np.nan, 0]),
    FRAME.assign(stress=pd.array([0, 6.93, None, 0], dtype="Float64")),
    np.ma.masked_equal(POINTS, 3.465),
]


@pytest.mark.filterwarnings("ignore::shearlag.CaseWarning")
@pytest.mark.parametrize("name", LAWS)
def test_data_in_any_form(sheet, name):
    result = shearlag.run({**sheet, "law": {"type": "table", **LAWS[name]}})
    assert result.peak.load == pytest.approx(LONG_JOINT, rel=1e-4)
    assert result.summary["law"]["peak_slip"] == pytest.approx(0.05)


@pytest.mark.parametrize("data", GAPS)
def test_a_gap_in_a_law_is_refused_as_in_a_file(sheet, data):
    with pytest.raises(shearlag.CaseError, match="law.data: row 3: the stress `NaN`"):
        shearlag.run({**sheet, "law": {"type": "table", "data": data}})


@pytest.mark.parametrize("key", ["data", "points"])
@pytest.mark.parametrize(
    "column", [FRAME["stress"], FRAME["stress"][1:], FRAME[["stress"]], POINTS[:, 1], POINTS[:, 1:]]
)
def test_a_single_column_is_no_curve(sheet, key, column):
    with pytest.raises(shearlag.CaseError, match="^law"):
        shearlag.run({**sheet, "law": {"type": "table", key: column}})


def test_units_are_kept_wherever_they_are_given(sheet):
    # A rigid-plastic joint shorter than its effective length carries τ b L.
    plastic = {**sheet, "law": {"type": "dugdale", "peak_stress": 5, "final_slip": 0.3}}
    assert shearlag.run(plastic, {"joint.length": Quantity(2, "cm")}).peak.load == pytest.approx(5000, rel=1e-4)
    for lengths in (Quantity([1, 2], "cm"), pd.Series([1, 2], name="L [cm]"), pd.Series([1, 2], name="length_cm")):
        table = shearlag.sweep({**plastic, "sweep": {"joint.length": lengths}}).table
        assert table["peak_load_N"] == pytest.approx([2500, 5000], rel=1e-4)

    def curve(key, value):
        return shearlag.run(sheet, {key: value, "solver.max_load": "14 kN"}).curve["displacement_mm"][-1]

    for key, columns, points in [
        ("joint.anchor", {"slip [cm]": [0.01], "force [kN]": [2]}, [[0.1, 2000]]),
        ("reinforcement.stress_strain", {"strain [%]": [0.5, 2], "σ [GPa]": [1.2, 2]}, [[0.005, 1200], [0.02, 2000]]),
        ("law.strain_factor", {"strain (%)": [0.1, 0.9], "factor": [1, 0.9]}, [[0.001, 1], [0.009, 0.9]]),
    ]:
        assert curve(key, pd.DataFrame(columns)) == pytest.approx(curve(key, points), rel=1e-6)
    with pytest.raises(shearlag.CaseError, match="plain number"):
        shearlag.run(sheet, {"law": {"type": "function", "stress": lambda s: Quantity(s, "kPa"), "final_slip": 1}})


def test_a_dict_is_its_file_and_is_left_as_it_was(sheet):
    before = copy.deepcopy(sheet)
    changed = shearlag.run(sheet, set={"joint.length": np.int64(190), "reinforcement.width": Decimal(50)})
    assert changed.curve.to_pandas().equals(shearlag.run(Path("cases/cfrp-sheet.toml")).to_pandas())
    assert sheet == before


def test_set_takes_units_and_removes_keys(sheet):
    sheet["reinforcement"]["strength"] = 1000
    assert shearlag.run(sheet).capacity.load == pytest.approx(1000 * 50 * 0.167)
    result = shearlag.run(sheet, set={"reinforcement.strength": None, "reinforcement.width": "10 cm"})
    assert result.capacity.load == pytest.approx(2 * LONG_JOINT, rel=1e-4)


def test_a_path_without_a_peak(sheet):
    result = shearlag.run(sheet, set={"solver.max_load": 1000})
    assert result.peak is None and result.debonding_onset is None
    assert result.curve["load_N"][-1] == pytest.approx(1000)


def test_sweeps_take_arrays_and_specimens_take_frames(sheet):
    # A rigid-plastic joint shorter than its effective length carries τ b L.
    sheet["law"] = {"type": "dugdale", "peak_stress": 5, "final_slip": 0.3}
    for lengths in (np.array([10, 20]), range(10, 30, 10), pd.Series([10.0, 20.0], index=[7, 3])):
        table = shearlag.sweep({**sheet, "sweep": {"joint.length": lengths}}).table
        assert table["peak_load_N"] == pytest.approx([2500, 5000], rel=1e-4)
    tests = pd.DataFrame({"L": [10, 20, 30], "P [kN]": [2.5, 5.0, 7.5]})
    specimens = {"data": tests, "columns": {"joint.length": "L"}, "measured": "P [kN]"}
    result = shearlag.sweep({**sheet, "specimens": specimens})
    assert result.table["measured_load_N"] == pytest.approx(result.table["capacity_N"], rel=1e-4)
    assert result.plot().has_data()


@pytest.mark.parametrize(
    ("changes", "key", "suggestion", "words"),
    [
        ({"joint.lenght": 1}, "joint.lenght", "length", "unknown key"),
        ({"law.type": "bilinar"}, "law.type", "bilinear", "unknown value"),
        ({"reinforcement.modulus": "240 GPaa"}, "reinforcement.modulus", "GPa", "unknown unit"),
        ({"joint.length": -1}, "joint.length", None, "above zero"),
        ({"joint.length": None}, "joint.length", None, "missing"),
        ({"joint.length": True}, "joint.length", None, "must be a number"),
        ({"joint.length": np.array([1, 2])}, "joint.length", None, "a list of 2"),
        ({"joint.free_length": math.nan}, "joint.free_length", None, "finite"),
        ({"joint.free_length": pd.NA}, "joint.free_length", None, "finite"),
        ({"joint": {"length": np.float32("inf")}}, "joint.length", None, "finite"),
        ({"joint.length": 10**400}, "joint.length", None, "finite"),
        ({"joint.length": 1j}, "joint.length", None, "complex"),
        ({"joint.length": {1, 2}}, "joint.length", None, "of type set"),
        ({"joint.length": len}, "joint.length", None, "cannot be a function"),
        ({"law": {"type": "table", "points": np.array([[0.1, np.nan]])}}, "law.points.1.2", None, "finite"),
        ({"law": {"type": "function", "stress": "5*s", "final_slip": 1}}, "law.stress", None, "must be a function"),
        ({"law": {"type": "function", "stress": abs}}, "law.final_slip", None, "missing"),
    ],
)
def test_bad_input_names_its_key(sheet, changes, key, suggestion, words):
    with pytest.raises(ValueError, match=words) as raised:
        shearlag.run(sheet, set=changes)
    for error in (raised.value, pickle.loads(pickle.dumps(raised.value))):
        assert type(error) is shearlag.CaseError and str(error).startswith(f"{key}: ")
        assert (error.key, error.suggestion) == (key, suggestion)


@pytest.mark.parametrize("call", [shearlag.run, shearlag.sweep, shearlag.fit, shearlag.formulas])
def test_every_command_refuses_alike(call, sheet):
    with pytest.raises(shearlag.CaseError, match="no such file") as raised:
        call("cases/cfrp-shet.toml")
    assert raised.value.suggestion == "cfrp-sheet.toml"
    with pytest.raises(TypeError, match="a path or a dict"):
        call(5)
    with pytest.raises(TypeError, match="dotted keys"):
        call(sheet, set=["joint.length=5"])
    sheet["joint"]["again"] = sheet
    with pytest.raises(shearlag.CaseError, match="too deeply"):
        call(sheet)
