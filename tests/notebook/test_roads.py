"""A whole member has the direct call's answer and verdict by every road.

The same members go through the widget and the explorer in test_explorer.py, and through LibreOffice in
test_workbook_recalculated.py.
"""

import csv
import io
import subprocess
import sys

import nbformat
import pytest

from rcnb.system import shipped
from tests.support.explorers import WHOLE
from tests.support.helpers import call, each_model


def assert_shows_the_calls_answer(model, notebook_path):
    """The line that leads, word for word: the verdict, or else the answer."""
    direct = model(**WHOLE[model.name])
    cells = nbformat.read(notebook_path, 4).cells
    outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    shown = "\n\n".join(data.get("text/markdown", "") for data in outputs)
    lines = [line for line in direct.sheet().markdown.splitlines() if line.startswith("> **")]
    assert len(lines) == 1 and ("utilisation" in lines[0]) == ("demand" in WHOLE[model.name])
    assert [line for line in shown.splitlines() if line.startswith("> **")] == lines
    assert model._paper.showcase.name not in shown.partition("## Inputs")[0]


def table(model, folder):
    inputs, path = WHOLE[model.name], folder / "members.csv"
    path.write_text(f"case,{','.join(inputs)}\nA,{','.join(map(str, inputs.values()))}\n", encoding="utf-8")
    return path


@each_model
def test_a_table(model, tmp_path):
    direct, answer = model(**WHOLE[model.name]), model._paper.definition.answer
    (row,) = csv.DictReader(io.StringIO(call("calc", model.name, table(model, tmp_path)).stdout))
    assert float(row[f"{answer.name} [{answer.unit}]"]) == pytest.approx(direct.value(answer.name), rel=1e-12)
    assert (row.get("verdict"), row["status"]) == (getattr(direct, "verdict", None), direct.status)


@pytest.mark.slow
@each_model
def test_a_report_from_a_table(model, tmp_path):
    assert call("report", model.name, table(model, tmp_path), "--out", tmp_path / "out").returncode == 0
    assert_shows_the_calls_answer(model, tmp_path / "out" / "A.ipynb")


@pytest.mark.slow
@each_model
def test_plain_papermill(model, tmp_path):
    command = [sys.executable, "-m", "papermill", shipped.template(model._paper.definition), "out.ipynb"]
    for name, value in WHOLE[model.name].items():
        command += ["-p", name, str(value)]
    subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert_shows_the_calls_answer(model, tmp_path / "out.ipynb")
