"""Python gives what the command line gives."""

import csv
import json
import pickle
import shutil
import subprocess
import sys
import warnings
from importlib import metadata

import numpy as np
import pytest

import shearlag

STUDIES = {
    "joint": ("run", "cases/cfrp-sheet.toml", {}),
    "beam": ("run", "cases/plated-beam.toml", {}),
    "yielding": ("run", "cases/yielding-bolt.toml", {}),
    "references": ("run", "cases/verify-textbook.toml", {"convergence": True}),
    "tie": ("run", "cases/coupon-clevis.toml", {}),
    "sweep": ("sweep", "cases/sweep.toml", {}),
    "maps": ("sweep", "cases/verify-approximation.toml", {}),
    "fit": ("fit", "cases/fit-bilinear.toml", {}),
    "series": ("fit", "cases/tutorials/lab-series.toml", {}),
    "scatter": ("sweep", "cases/scatter.toml", {}),
    "find": ("find", "cases/development-length.toml", {}),
    "formulas": ("formulas", "cases/pbo-bundle.toml", {}),
}


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.fixture(scope="module", params=STUDIES)
def both(request, root, command, tmp_path_factory):
    """A result with its warnings, and the same command's run with its folder."""
    name, case, options = STUDIES[request.param]
    folder = tmp_path_factory.mktemp(request.param) / "command"
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(record=True) as caught:
        patch.chdir(root)
        warnings.simplefilter("always")
        result = getattr(shearlag, name)(case, **options)
        done = command(name, case, "--out", folder, *(f"--{option}" for option in options))
    return result, caught, done, folder


def test_the_files_are_the_command_lines(both):
    result, _, _, folder = both
    result.save(folder.with_name("python"))
    assert contents(folder.with_name("python")) == contents(folder)


def test_the_summary_text_and_warnings_are_the_command_lines(both):
    result, caught, done, folder = both
    (file,) = folder.glob("*.json")
    assert result.summary == {
        key: value for key, value in json.loads(file.read_text("utf-8")).items() if key != "files"
    }
    assert done.stdout.startswith(str(result))
    assert result.is_sound == (done.returncode == 0)
    said = [line.removeprefix("warning: ") for line in done.stderr.splitlines() if line.startswith("warning: ")]
    assert [str(it.message) for it in caught if it.category is shearlag.CaseWarning] == said == result.warnings


def test_every_column_of_every_table_is_the_files(both):
    result, _, _, folder = both
    assert set(result.tables) == {file.stem.replace("-", "_") for file in folder.glob("*.csv")}
    for file in folder.glob("*.csv"):
        header, *rows = csv.reader(file.read_text("utf-8").splitlines())
        table = result.tables[file.stem]
        assert list(table) == header
        for name, cells in zip(header, zip(*rows)):
            if table[name].dtype == float:
                np.testing.assert_array_equal(table[name], [float(cell or "nan") for cell in cells])
            else:
                words = {True: "true", False: "false", None: ""}
                assert tuple(words.get(cell, cell) for cell in table[name].tolist()) == cells
    assert len(result.to_pandas()) > 0


def test_every_plot_of_the_report_can_be_drawn(both):
    from matplotlib.figure import Figure

    result, _, _, folder = both
    assert set(result.plots) == {file.stem for file in folder.glob("*.svg")} - {"setup"}
    for kind in result.plots:
        ax = Figure().subplots()
        assert result.plot(ax, kind) is ax
        assert ax.has_data() and ax.get_xlabel() and ax.get_ylabel()


def test_a_pickled_result_is_the_same(both):
    result, _, _, folder = both
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
    assert type(copy) is type(result)
    for part in (str, repr, lambda it: (it.summary, it.plots, it.warnings, it.is_sound, it._repr_html_())):
        assert part(copy) == part(result)
    assert copy.to_pandas().equals(result.to_pandas())
    assert getattr(copy, "peak", None) == getattr(result, "peak", None)
    copy.save(folder.with_name("pickled"))
    assert contents(folder.with_name("pickled")) == contents(folder)


def test_a_pickled_result_outlives_its_files_and_removes_outdated_plots(tmp_path):
    for name in ("law-from-file.toml", "synthetic-law.csv"):
        shutil.copy(f"cases/{name}", tmp_path)
    stored = pickle.dumps(shearlag.run(tmp_path / "law-from-file.toml"))
    (tmp_path / "synthetic-law.csv").unlink()
    shearlag.run("cases/verify-textbook.toml").save(tmp_path / "out")
    pickle.loads(stored).save(tmp_path / "out")
    assert (tmp_path / "out/law.csv").exists() and not (tmp_path / "out/reference-1.svg").exists()


@pytest.mark.filterwarnings("ignore::shearlag.CaseWarning")
@pytest.mark.parametrize("names", [["007", "1e3"], ["-20C", "B"]])
def test_a_pickled_sweep_keeps_the_names_of_its_specimens(sheet, tmp_path, names):
    file = tmp_path / "tests.csv"
    file.write_text(f"name,load\n{names[0]},15000\n{names[1]},14000\n", "utf-8")
    result = shearlag.sweep({**sheet, "specimens": {"file": str(file), "name": 1, "measured": "load"}})
    assert pickle.loads(pickle.dumps(result)).tables["sweep"]["specimen"].tolist() == names


def test_saving_never_replaces_an_input(sheet, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "law.csv").write_text("slip,stress\n0.05,6.93\n0.33,0\n")
    result = shearlag.run({**sheet, "law": {"type": "table", "file": "law.csv"}})
    monkeypatch.chdir(tmp_path.parent)
    for one in (result, pickle.loads(pickle.dumps(result))):
        with pytest.raises(OSError, match="would overwrite the input file"):
            one.save(tmp_path)
    assert list(contents(tmp_path)) == ["law.csv"]


def test_the_command_has_its_exit_codes(command):
    assert command("--version").stdout == f"shearlag {shearlag.__version__}\n"
    assert shearlag.__version__ == metadata.version("shearlag")
    assert command("run", "cases/cfrp-sheet.toml").returncode == 0
    assert command("run", "cases/verify-textbook.toml", "--set", "reference.1.value=1").returncode == 1
    refused = command("run", "absent.toml")
    assert refused.returncode == 2 and refused.stderr.startswith("error: cannot read")
    assert "Usage: shearlag run" in command("run").stderr


def test_only_numpy_is_needed(tmp_path):
    assert [need for need in metadata.requires("shearlag") if "extra" not in need] == ["numpy>=1.23"]
    script = """
import sys
sys.modules.update(pandas=None, matplotlib=None)
import shearlag
result = shearlag.run("cases/cfrp-sheet.toml")
result.curve, result._repr_html_(), result.save(sys.argv[1])
result.plot()
"""
    done = subprocess.run([sys.executable, "-c", script, tmp_path], capture_output=True, text=True, check=False)
    assert done.stderr.endswith("ImportError: plotting needs matplotlib: pip install matplotlib\n")
