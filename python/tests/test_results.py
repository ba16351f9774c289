"""Warnings, tables, plots and the notebook's view."""

import inspect
import io
import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import shearlag


def test_a_failed_check_is_a_result_with_a_warning_at_the_users_line(sheet):
    sheet["reference"] = [{"name": "Mine", "quantity": "peak load", "value": 1000}]
    with pytest.warns(shearlag.UnsoundWarning, match='"Mine" does not agree') as caught:
        result = shearlag.run(sheet)
    assert caught[0].filename == __file__
    assert not result.is_sound and result.peak and "DIFFERS" in repr(result) and "DIFFERS" in result._repr_html_()


@pytest.mark.filterwarnings("ignore::shearlag.CaseWarning")
def test_a_stopped_path_is_a_result_with_a_warning(sheet):
    sheet["history"] = {"control": "load", "targets": [20_000]}
    sheet["law"] = {"type": "table", "points": [[0.05, 6.93], [0.33, 0]]}
    with pytest.warns(shearlag.UnsoundWarning, match="not complete"):
        result = shearlag.run(sheet)
    assert result.summary["status"] == "stopped" and len(result.curve["load_N"]) > 1


@pytest.mark.filterwarnings("ignore::shearlag.CaseWarning")
def test_a_failed_run_or_an_unfinished_fit_warns(sheet):
    with pytest.warns(shearlag.UnsoundWarning, match="final_slip"):
        table = shearlag.sweep({**sheet, "sweep": {"law.final_slip": [0.01, 0.33]}}).table
    assert table["status"].tolist() == ["failed", "complete"] and table["snap_back"].tolist() == [None, True]
    assert np.isnan(table["peak_load_N"]).tolist() == [True, False]
    with pytest.warns(shearlag.UnsoundWarning, match="did not converge"):
        assert not shearlag.fit("cases/fit-bilinear.toml", set={"fit.max_iterations": 1}).is_sound


def test_an_implausible_input_warns(sheet):
    with pytest.warns(shearlag.CaseWarning) as caught:
        assert shearlag.run(sheet, set={"reinforcement.modulus": 240}).is_sound
    assert "GPa" in str(caught[0].message)


def test_tables_go_into_pandas_and_suggest_their_names(sheet):
    result = shearlag.run(sheet)
    frame = pd.DataFrame(result.curve)
    assert frame["load_N"].max() == pytest.approx(result.peak.load, rel=1e-4)
    assert frame["stage"][0] == "elastic"
    result.curve["load_N"] /= 1000
    with pytest.raises(KeyError, match="did you mean 'load_N'"):
        result.curve["load"]
    with pytest.raises(KeyError, match="did you mean 'profiles'"):
        result.tables["profile"]
    with pytest.raises(ValueError, match="did you mean 'profile-slip'"):
        result.plot(kind="profiles-slip")


def test_plots_share_axes_in_base_units(sheet):
    ax = Figure().subplots()
    results = [shearlag.run(sheet, set={"joint.length": length}) for length in (1, 400)]
    for result, label in zip(results, ("short", "long")):
        result.plot(ax, label=label)
    lines, labels = ax.get_legend_handles_labels()
    assert labels == ["short", "long"] and lines[0].get_color() != lines[1].get_color()
    assert ax.get_ylabel() == "Load (N)"
    assert [np.nanmax(line.get_ydata()) for line in lines] == pytest.approx([it.peak.load for it in results], rel=1e-4)


def test_users_text_stays_text(sheet):
    name = r"<script>$\nothing$"
    sheet["reference"] = [{"name": name, "quantity": "peak load", "value": 15_137.6}]
    result = shearlag.run({**sheet, "title": name})
    html = result._repr_html_()
    assert "<script" not in html and "&lt;script&gt;" in html and "<svg" in html and "15.14 kN" in html
    result.plot(kind="reference-1").figure.canvas.draw()


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_result_prints_in_any_encoding(sheet, encoding, monkeypatch):
    result, out = shearlag.run({**sheet, "title": "τ in N/mm², 試験"}), io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", out)
    print(result, repr(result), flush=True)
    text = out.buffer.getvalue().decode(encoding)
    assert "Peak load 15.14 kN" in text and "**" in text and text.count("?") == 2


def test_the_source_of_a_class_can_be_shown():
    assert inspect.getsource(shearlag.RunResult).startswith("class RunResult")
