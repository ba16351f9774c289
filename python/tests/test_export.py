"""Laws for other programs."""

import pytest

import shearlag

CASE = {
    "joint": {"length": 100},
    "reinforcement": {"modulus": 200_000, "width": 50, "thickness": 1},
    "law": {"type": "function", "stress": lambda s: 100 * s if s < 0.05 else 5.0, "final_slip": 0.1},
}


def test_a_function_is_scaled_and_exported():
    text = shearlag.export(CASE, {"law.stress_factor": 2, "law.slip_factor": 3}, to="csv")
    header, *rows = text.splitlines()
    assert header == "slip_mm,stress_MPa"
    points = [tuple(map(float, row.split(","))) for row in rows]
    assert any(point == pytest.approx((0.15, 10.0), rel=1e-4) for point in points)


def test_a_lost_rule_warns_and_a_bad_format_is_refused():
    with pytest.warns(shearlag.CaseWarning, match="unloading"):
        assert "ops.uniaxialMaterial(" in shearlag.export(CASE, {"law.unloading": "damage"}, to="opensees", spacing=2)
    with pytest.raises(shearlag.CaseError, match="calculix"):
        shearlag.export(CASE, to="abaqus")
