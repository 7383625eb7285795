"""Beams and joints on coarse meshes. Past the peak the last bit can change a step, so nothing here is tight."""

import json

import numpy as np
import pytest

import rcnb
from rcnb import fe
from rcnb.fe import solver
from rcnb.fe.flow import Pushover
from rcnb.fe.materials import principal
from rcnb.models.beam_shear.examples import EXAMPLES as BEAMS
from rcnb.models.joint_moment.examples import SHOWCASE

NO_3 = BEAMS[2].inputs
JOINT = {**SHOWCASE.inputs, "f_t": 2.96}


@pytest.fixture(scope="module")
def beams():
    return [fe.beam(**test.inputs, mesh=9) for test in BEAMS]


@pytest.fixture(scope="module")
def joints():
    return {step: fe.joint(**{**JOINT, "step": step}, mesh=6) for step in (0, 125, 275, -275)}


def made_up(drifts, loads, converged=True):
    steps = [solver.LoadStep(0, 0, True, 0, 0, None, None, 0, 0) for _ in loads]
    steps[-1] = steps[-1]._replace(converged=converged)
    return Pushover(None, steps, np.array(drifts), np.array(loads, float), "kN")


def test_the_eleven_beams_converge_and_their_mean_is_near_the_tests(beams):
    assert all(beam.converged for beam in beams)
    ratios = np.array([test.measured / beam.peak for test, beam in zip(BEAMS, beams, strict=True)])
    assert 0.9 < ratios.mean() < 1.2
    stirrups = ratios[[test.inputs["p_w"] > 0 for test in BEAMS]]
    assert stirrups.std(ddof=1) / stirrups.mean() < 0.15


def test_an_uncracked_beam_is_as_stiff_as_beam_theory_says():
    span, h, E = 4000, 450, 25_000
    slender = fe.beam(**{**NO_3, "a": span / 2, "p_w": 0}, E_c=E, f_t=8, mesh=4)
    inertia = 300 * h**3 / 12 + 200_000 / E * 2 * 0.0214 * 300 * 400 * 175**2
    length = span + h  # with the stubs
    flexibility = length**3 / (12 * E * inertia) + 1.2 * length / (E / 2 * 300 * h)
    assert slender.loads[0] == pytest.approx(slender.drifts[0] * span / flexibility / 1e3, rel=0.01)


def test_the_reactions_balance_at_every_step(beams, joints):
    for result in (*beams, *joints.values()):
        run = result._run
        lever, loads = run.plane.nodes[0].max(), np.array([step.load for step in run.steps])
        left_over = np.array([step.moment for step in run.steps]) / (lever * np.maximum.accumulate(loads))
        assert abs(left_over).max() < 0.01


def test_the_concrete_at_midspan_carries_the_load(beams):
    run = beams[2]._run
    middle, heights = run.plane.low[0] == 0, (run.plane.high - run.plane.low)[1]
    shear = [300 * step.stress[2, middle] @ heights[middle] / 1e3 for step in run.steps]
    assert shear == pytest.approx(run.loads, abs=0.01 * run.loads.max())


@pytest.mark.parametrize("index", [2, 6], ids=["No. 3", "No. 7"])
def test_the_struts_lie_where_yielding_stirrups_balance_the_measured_shear_and_not_at_eq_6(beams, index):
    beam, test = beams[index], BEAMS[index]
    hung = test.inputs["p_w"] * test.inputs["f_wy"] * 300 * 350
    assert beam.strut_angle == pytest.approx(np.degrees(np.arctan(hung / (1e3 * test.measured))), abs=7)
    assert beam.theta - beam.strut_angle > 15
    assert "This one does not" in beam.markdown


def test_the_joints_come_in_the_order_of_the_tests(joints):
    assert all(joint.converged for joint in joints.values())
    assert joints[125].peak < joints[0].peak < joints[275].peak


def test_a_joint_whose_bars_yield_carries_the_beams_plastic_moments():
    weak = fe.joint(**{**JOINT, "A_s": 100, "f_y": 300}, f_yc=830, mesh=6)
    plastic = 2 * 100 * 300 * 275 * 1250 / 1125 / 1e6  # both beams, taken from the column's face to its centre
    assert (
        plastic < np.interp(0.005, weak.drifts, weak.loads) < 1.5 * plastic
    )  # the other face's bars and hardening add
    assert any("yielded" in warning for warning in weak.warnings)


def test_a_large_step_has_one_strut_one_way_and_two_the_other_as_the_paper_expects(joints):
    def compression(step, start):
        """The mean along a line from `start` to the upper right corner of the joint."""
        run, line = joints[step]._run, np.linspace(start, (125, 287.5), 40)
        centres = (run.plane.low + run.plane.high).T / 2
        line = np.where(line[:, :1] < 0, -line, line)  # the grid is the right half
        hit = np.linalg.norm(line[:, None] - centres, axis=2).argmin(axis=1)
        return -principal(run.steps[run.top].stress[:, hit] * np.array([[1], [1], [2]])).strain[1].mean()

    far_column, near_beam = (-125, -287.5), (-125, -12.5)
    assert compression(275, far_column) > compression(275, near_beam)
    assert compression(-275, near_beam) > compression(-275, far_column)


def test_the_macro_model_is_shown_only_where_it_has_a_result(joints):
    assert joints[0].M_j == pytest.approx(93.5, abs=0.05)
    assert joints[275].M_j is None
    assert any(warning.startswith("The formula has no result") for warning in joints[275].warnings)


def test_joint_steps_gives_the_peak_of_each_joint(joints):
    swept = fe.joint_steps([0, "12.5 cm"], **JOINT, mesh=6)
    assert swept.peaks == pytest.approx([joints[0].peak, joints[125].peak], rel=0.02)
    assert [trace["x"] for trace in swept._sheet.charts[0].data[2:]] == [[125], [0]]  # hooked, then through


@pytest.mark.parametrize(
    ("drifts", "loads", "converged", "peak"),
    [
        ([0.01, 0.02, 0.03], [80, 100, 70], True, 100),
        ([0.01, 0.02, 0.03], [80, 90, 100], True, None),  # still rising
        ([0.01, 0.02, 0.03], [80, 100, 90], True, None),  # a dip
        ([0.01, 0.02, 0.03], [80, 100, 10], False, None),  # the fall is out of balance
        ([0.01, 0.02, 0.03, 0.04], [80, 100, 70, 500], False, 100),  # so is this rise
        ([0.001, 0.002, 0.003], [100, 60, 65], False, None),  # a first crack, after which it may rise again
        ([0.001], [100], False, None),
    ],
)
def test_only_a_peak_that_was_passed_in_balance_counts(drifts, loads, converged, peak):
    assert made_up(drifts, loads, converged).peak == peak


def test_a_step_that_does_not_converge_is_reported_and_gives_no_capacity(monkeypatch):
    monkeypatch.setattr(solver, "MOST_ROUNDS", 0)
    stuck = fe.beam(**NO_3, mesh=4)
    data = json.loads(json.dumps(stuck.to_dict(), allow_nan=False))
    assert (data["converged"], data["peak"], data["strut_angle"]) == (False, None, None)
    assert data["reached"] == max(data["loads"]) < 300
    last = len(stuck.loads) + 1
    assert f"Step {last}, at a drift" in stuck.warnings[0] and "gives no capacity" in stuck.warnings[1]
    assert "(not converged)" in stuck.slider()._draw(last).svg
    assert "(peak)" not in stuck._sheet.drawing.svg


def test_a_beam_that_only_bends_has_no_peak():
    ductile = fe.beam(**{**NO_3, "a": 1600, "p_c": 0.005}, f_y=345, mesh=4)
    assert ductile.converged and ductile.peak is None
    assert "which is no capacity" in ductile.markdown


def test_elements_too_large_for_f_t_are_warned_of(beams):
    large = fe.beam(**{**NO_3, "d": 3000, "a": 3000}, mesh=4)
    assert any("Raise mesh" in warning for warning in large.warnings)
    assert beams[2].warnings == []


def test_a_peak_far_over_the_formula_is_warned_of(beams):
    strong = fe.beam(**{**NO_3, "a": 800, "fc": 80, "p_w": 0.002}, mesh=6)
    assert f"{strong.peak / strong.V_y:.1f} times the formula" in strong.warnings[0]
    assert not any("times the formula" in warning for beam in beams for warning in beam.warnings)


def test_the_slider_redraws_at_each_step(beams):
    slider = beams[2].slider()
    picture = slider.view.children[1]
    assert "(peak)" in picture.value
    slider.step.value = 1
    assert f"Step 1 of {len(beams[2].loads)}: {beams[2].loads[0]:.1f} kN" in picture.value


def test_a_name_stays_text():
    assert "<b>" not in fe.dowel(case="<b>x</b>").markdown.replace("\\<", "")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fe.beam(**{**NO_3, "d": 0.4}), "metres"),
        (lambda: fe.beam(**NO_3, h=380), "must be more than d"),
        (lambda: fe.beam(**NO_3, f_ys=400), "Did you mean"),
        (lambda: fe.beam(**{**NO_3, "a": [400, 600]}), "no arrays"),
        (lambda: fe.beam(**NO_3, mesh=3), "4 to 60"),
        (lambda: fe.beam(**{**NO_3, "a": 90_000}), "elements"),
        (lambda: fe.beam(**NO_3, mesh=4).picture(0), "no load step"),
        (lambda: fe.joint(**{**JOINT, "A_s": None}), "A_s"),
        (lambda: fe.joint(**{**JOINT, "step": -2100}), "height of the joint"),
        (lambda: fe.joint(**JOINT, l_dh=260), "less than D_c"),
        (lambda: fe.joint_steps(125, **JOINT), "must be a list"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, message):
    with pytest.raises(rcnb.InputError, match=message):
        call()
