"""Editors and type checkers know the models."""

import subprocess
import sys

import pytest

from scripts import editor_types
from tests.support.helpers import ROOT

PROGRAM = """\
import rcnb

def strength(result: rcnb.Result) -> float:
    return float(result.V_y)

r = rcnb.beam_shear(b_w=300, d="40 cm", a=[600, 700], p_c=0.02, fc=27.8, checks=["jsce-bending"])
strength(r), round(r.V_y, 1), r.b_w, r.to_frame(), r.code("jsce-bar").V_yd
model: rcnb.Model = rcnb.slab_punching
rcnb.beam_shear.solve("p_w", V_y=500, b_w=300).p_w
rcnb.column_bulging.example(h=200).total().delta_s_total
rcnb.load_model("mine.py")(anything=1).at_all
rcnb.slab_punching(a=1, b=1, h=1, fc=40, fck=40)  # wrong
rcnb.slab_punching.example(fck=40)  # wrong
rcnb.slab_punching.widget(fck=40)  # wrong
rcnb.slab_punching.example().Pp  # wrong
rcnb.column_bulging.example().total().V_y  # wrong
rcnb.beam_shear(d=400)  # wrong
rcnb.beam_sheer  # wrong
"""


def test_the_types_are_those_of_the_models_as_they_are():
    assert editor_types.PATH.read_text(encoding="utf-8") == editor_types.text(), "Run python -m scripts.editor_types."


def test_the_hover_text_has_the_units():
    assert "fc: concrete strength [N/mm2]" in editor_types.text()


@pytest.mark.slow
def test_mypy_passes_a_right_program_and_catches_each_wrong_name(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "program.py").write_text(PROGRAM, encoding="utf-8")
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", str(tmp_path / "program.py")]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8").stdout
    caught = {
        int(line.partition("program.py:")[2].partition(":")[0]) for line in said.splitlines() if ": error:" in line
    }
    assert caught == {number for number, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")}, said
