"""From a series of tests, or a stated scatter, to a characteristic value and a length."""

import numpy as np
import pytest

import shearlag

DUGDALE = {
    "joint": {"length": 400},
    "reinforcement": {"modulus": 200000, "width": 50, "thickness": 0.2},
    "law": {"type": "dugdale", "peak_stress": 5, "fracture_energy": 0.5},
}


def test_a_fitted_series_predicts_by_annex_d(root):
    with pytest.warns(shearlag.CaseWarning, match="lone reading"):
        fit = shearlag.fit(root / "cases/tutorials/lab-series.toml")
    # The files were made with these energies.
    energies = np.array([1.05, 0.88, 1.13, 0.96, 1.21])
    assert [it["fracture_energy"].value for it in fit.specimens.values()] == pytest.approx(energies, rel=5e-3)
    assert fit.parameters["fracture_energy"].cov == pytest.approx(energies.std(ddof=1) / energies.mean(), rel=0.02)
    # A long joint carries b √(2 G E t), and the factor for five tests is 2.34.
    logarithms = np.log(50 * np.sqrt(2 * energies * 165000 * 1.2))
    scatter = shearlag.sweep(fit.case, {"joint.length": 600}).scatter
    assert scatter.characteristic == pytest.approx(np.exp(logarithms.mean() - 2.34 * logarithms.std(ddof=1)), rel=3e-3)


def test_a_function_takes_part_in_a_scatter():
    law = {"type": "function", "stress": lambda s, tau: tau * min(s / 0.01, max(0.0, (0.2 - s) / 0.19))}
    case = {**DUGDALE, "law": {**law, "constants": {"tau": 5}, "final_slip": 0.2}}
    vary = {"law.constants.tau": {"cov": 0.2}}
    scatter = shearlag.sweep({**case, "scatter": {"samples": 100, "vary": vary}}).scatter
    # The capacity grows with the root of the energy.
    assert scatter.cov == pytest.approx((1.04**0.25 - 1) ** 0.5, rel=0.05)
    assert scatter.failure_modes == {"debonding": 1}


def test_a_length_is_found_or_out_of_reach():
    case = {**DUGDALE, "find": {"key": "joint.length", "capacity": "5 kN"}}
    # A short joint carries τ b L.
    assert shearlag.find(case).value == pytest.approx(20, rel=1e-3)
    with pytest.warns(shearlag.UnsoundWarning, match="cannot be reached"):
        found = shearlag.find(case, {"find.capacity": "11 kN"})
    assert found.value is None and found.capacity == pytest.approx(10000, rel=1e-3)
