"""The manual's pages on calculating and on notebooks work word for word."""

import re
import shlex
import subprocess
import sys

import nbformat
import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear
from tests.manual.test_docs import run_python
from tests.notebook.test_templates import house
from tests.support.helpers import ROOT, call


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)


def module(line, cwd):
    words = shlex.split(line.removeprefix("jupyter "))
    return subprocess.run([sys.executable, "-m", *words], cwd=cwd, capture_output=True, encoding="utf-8")


def test_the_first_command_prints_what_the_page_says():
    printed = call(*shlex.split(blocks("usage.md", "sh")[0])[1:]).stdout
    assert [line for line in blocks("usage.md", "text")[0].splitlines() if line != "..." and line not in printed] == []


def test_the_python_gives_the_values_that_it_states(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_python("".join(blocks("notebooks.md", "python")))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["beam.png", "strength.pdf"]


@pytest.mark.slow
def test_the_house_template_runs_by_both_roads_and_nbval_guards_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (added, cell, collecting), (report, plain, guard) = blocks("notebooks.md", "py"), blocks("notebooks.md", "sh")
    path = house(beam_shear, tmp_path, added, cell, 'print(f"{result.V_y:.1f}")')
    (tmp_path / "beams.csv").write_text(
        "case,b_w,d,a,p_c,fc,demand\nG1,300,400,600,0.0214,27.8,100\n", encoding="utf-8"
    )
    assert blocks("notebooks.md", "text")[0].strip() in call(*shlex.split(report)[1:]).stderr
    assert module(plain.splitlines()[0], tmp_path).returncode == 0
    reserves = eval(collecting, {"rcnb": rcnb})["reserve"]
    assert reserves.tolist() == approx([225.8 / 1.3 - 150, 426.9 / 1.3 - 300], abs=0.1)

    notebook = nbformat.read(path, 4)
    notebook.cells[2].metadata.tags = ["nbval-ignore-output"]
    nbformat.write(notebook, path)
    store, check = guard.splitlines()
    assert module(store, tmp_path).returncode == module(check, tmp_path).returncode == 0
    path.write_text(path.read_text(encoding="utf-8").replace("float = 27.8", "float = 28"), encoding="utf-8")
    assert "421.1" in module(check, tmp_path).stdout.partition("Cell outputs differ")[2]
