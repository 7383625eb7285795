"""`rcnb flow`, and the slider in JupyterLab."""

import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.support.helpers import call
from tests.support.servers import run_in_lab, serving

BEAM = ["beam-shear", "b_w=300", "d=40 cm", "a=400", "p_c=0.0214", "fc=28.9", "p_w=0.0084", "f_wy=369", "--mesh", "6"]
JOINT = ["joint-moment", "b_c=250", "D_c=250", "j_c=200", "H=2275", "b_b=150", "D_b=300", "j_b=250", "L=2500"]
JOINT += ["fc=28.6", "A_s=5-D10", "f_y=830", "--mesh", "4"]


def run_after(setup, *arguments):
    code = f"import sys; {setup}; from rcnb.cli import main; main()"
    return subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, encoding="utf-8", check=False)


def test_a_beam_as_json_in_both_units():
    done, old = call("flow", *BEAM, "--json"), json.loads(call("flow", *BEAM, "--json", "--units", "kgf").stdout)
    data = json.loads(done.stdout)
    assert (done.returncode, done.stderr, data["converged"]) == (0, "", True)
    assert data["peak"] == max(data["loads"]) == pytest.approx(621, rel=0.15)  # the test
    assert (data["theta"], data["assumed"]["h"]) == pytest.approx((54.0, 450), abs=0.05)
    assert (old["units"]["peak"], old["peak"]) == ("tf", pytest.approx(data["peak"] / 9.80665, rel=0.01))
    assert 0 < data["strut_angle"] < 90
    assert "not as a design capacity" in data["limits"][0]


def test_a_large_step_gets_an_answer_in_japanese():
    done = call("flow", *JOINT, "step=275", "--lang", "ja")
    rows = {line.split()[0]: line.split()[1:3] for line in done.stdout.splitlines() if line.strip()}
    assert done.returncode == 0
    assert float(rows["peak"][0]) > 93.5 and rows["M_j"] == ["なし", "kN*m"]
    assert "設計耐力ではありません" in done.stdout and "算定式は結果なし" in done.stderr


def test_the_vessel_shows_what_it_assumed_and_what_it_did_not_use():
    done = call("flow", "shell-stiffness", "P_i=0.3", "law=silo", "--json")
    assumed = json.loads(done.stdout)["assumed"]
    assert assumed["r_i"] == 700 and "P_i" not in assumed
    assert done.stderr.strip() == "Not used by this analysis: law"


def test_the_picture_is_written_but_not_over_a_users_file(tmp_path):
    assert call("flow", "slab-punching", "--out", "bar.svg", cwd=tmp_path).returncode == 0
    before = (tmp_path / "bar.svg").read_bytes()
    assert "2C = 50 mm" in "".join(ElementTree.fromstring(before).itertext())
    again = call("flow", "slab-punching", "d_d=150", "--out", "bar.svg", cwd=tmp_path)
    assert (again.returncode, (tmp_path / "bar.svg").read_bytes()) == (2, before)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["column-bulging"], 2, "no finite-element analysis of 'column-bulging'"),
        (["beam-shear", "beams.csv"], 2, "takes one member"),
        ([*BEAM, "--mesh", "2"], 2, "--mesh"),
        ([*BEAM, "--out", "beam.png"], 2, "must end in .svg"),
        ([*BEAM, "h=45"], 1, "h = 45 mm"),
    ],
)
def test_a_wrong_call_names_its_cause(arguments, status, message):
    done = call("flow", *arguments)
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr


def test_a_step_that_does_not_converge_exits_with_1(monkeypatch):
    monkeypatch.setattr("rcnb.fe.solver.MOST_ROUNDS", 0)
    done = call("flow", *BEAM, "--json")
    data = json.loads(done.stdout)
    assert (done.returncode, data["converged"], data["peak"]) == (1, False, None)
    assert "did not converge" in done.stderr


def test_without_the_extra_flow_says_how_to_get_it_and_the_rest_works():
    hide = "sys.modules['skfem'] = sys.modules['scipy'] = None"
    done = run_after(hide, "flow", *BEAM)
    assert done.returncode == 2 and 'pip install ".[fe]"' in done.stderr
    assert "622.7" in run_after(hide, "calc", *BEAM[:-2]).stdout


@pytest.mark.slow
def test_the_slider_moves_the_picture_in_jupyterlab(page, tmp_path):
    source = "from rcnb import fe\nfe.beam(b_w=300, d=400, a=400, p_c=0.0214, fc=28.9, p_w=0.0084, f_wy=369, mesh=6).slider()"
    with serving(tmp_path, "lab", "work") as server:
        run_in_lab(page, server, tmp_path / "work" / "flow.ipynb", source)
        page.get_by_text("(peak)").wait_for()
        readout = page.locator(".widget-readout")
        readout.fill("3")
        readout.press("Enter")
        page.get_by_text("at a drift of 0.03%").wait_for()
        assert page.locator("progress").count() == 0
    assert page.blocked == []


def test_what_a_drawing_gives_is_taken_and_a_safety_factor_is_refused_with_its_reason():
    direct, drawn = (
        json.loads(call("flow", "shell-stiffness", *inputs, "--json").stdout)
        for inputs in (["r_i=1000", "P_i=0.0980665"], ["D_i=2 m", "head=10000"])
    )
    assert drawn["delta_r"] == pytest.approx(direct["delta_r"]) and "r_i follows from D_i = 2 m." in drawn["limits"]
    assert "no safety factor" in call("flow", *BEAM, "gamma_c=1.3").stderr
    assert "L_0 would have no effect" in call("flow", *BEAM, "L_0=900").stderr
