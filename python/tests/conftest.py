import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import matplotlib
import pytest

matplotlib.use("agg")


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def _in_the_repository(root, monkeypatch):
    monkeypatch.chdir(root)
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


@pytest.fixture(scope="session")
def program():
    """The command that the wheel installs."""
    return Path(sysconfig.get_path("scripts"), "shearlag.exe" if sys.platform == "win32" else "shearlag")


@pytest.fixture(scope="session")
def command(program):
    options = {"capture_output": True, "encoding": "utf-8", "timeout": 120, "env": {**os.environ, "COLUMNS": "100"}}
    return lambda *words: subprocess.run([program, *words], check=False, **options)


@pytest.fixture
def sheet():
    """A joint long enough to carry b √(2 G E t) = 15,137.6 N (Yuan et al. 2004)."""
    return {
        "joint": {"length": 400},
        "reinforcement": {"modulus": "240 GPa", "width": 50, "thickness": 0.167},
        "law": {"type": "bilinear", "peak_stress": 6.93, "peak_slip": 0.05, "final_slip": 0.33},
    }
