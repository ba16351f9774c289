"""The manual's Python runs as it is written.

The `python` blocks of a page run in turn, beside a copy of the cases. A `text` block straight after one is its
output, where `...` stands for anything. With REDRAW=1, a PNG picture that follows one is drawn anew from its figure.
"""

import doctest
import os
import re
import shutil
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest

import shearlag

ROOT = Path(__file__).resolve().parents[2]
MANUAL = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
PAGES = [page for page in MANUAL if "```python\n" in page.read_text("utf-8")]
EXAMPLE = re.compile(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```\n)?(?:\n!\[[^\]]*\]\(([^)]*\.png)\))?", re.DOTALL)
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run_as_shown(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "cases", tmp_path / "cases")
    monkeypatch.chdir(tmp_path)
    names = {}
    for code, shown, picture in EXAMPLE.findall(page.read_text("utf-8")):
        exec(compile(code, page.name, "exec"), names)  # noqa: S102
        printed = capsys.readouterr().out
        assert not shown or doctest.OutputChecker().check_output(shown, printed, LOOSELY), printed
        if picture:
            assert plt.gca().has_data()
            if os.environ.get("REDRAW"):
                plt.savefig(page.with_name(picture), dpi=90, metadata={"Software": None})
        plt.close("all")


def test_the_notebook_runs_with_its_sliders_at_their_ends(monkeypatch):
    notebook = nbformat.read(ROOT / "docs/tutorials/nonstandard-law.ipynb", as_version=4)
    nbformat.validate(notebook)
    shown, names = [], {}
    monkeypatch.setattr(plt, "show", lambda: (shown.append(plt.gca().has_data()), plt.close()))
    for cell in notebook.cells:
        if cell.cell_type == "code":
            exec(compile(cell.source, cell.id, "exec"), names)  # noqa: S102
    shown.clear()
    # The widgets would hide an exception, so their functions are called directly.
    for function in (names["explore"], names["watch"]):
        sliders = {slider.description: slider for slider in function.widget.kwargs_widgets}
        start = {name: slider.value for name, slider in sliders.items()}
        for name, slider in sliders.items():
            for end in (slider.min, slider.max):
                function(**{**start, name: end})
    assert shown == [True] * 8


def test_the_packages_own_example():
    assert doctest.testmod(shearlag) == (0, 3)
