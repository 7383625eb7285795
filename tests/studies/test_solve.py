"""What `solve` prints, and `solve` for arrays."""

import json
import pickle
import random

import numpy as np
import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear, column_bulging, joint_moment, shell_stiffness, slab_punching
from rcnb.core.units import Locale
from rcnb.studies.solve import as_printed, solve
from tests.support.helpers import call
from tests.support.members import random_results

BEAM = {"b_w": 300, "d": 400, "a": 600, "p_c": 0.0214, "fc": 27.8, "f_wy": 390}


def solved(words):
    return call("solve", *words.split())


def test_a_value_just_past_a_jump_is_printed_with_digits_enough_and_the_values_that_fail_are_named():
    done = solved("column-bulging eps_x0 delta_s_total=16.9 h=500 theta=44")
    assert done.stdout.startswith("eps_x0 = 0.070001\n")
    # 0.5 x 500 x tan(44) x eps_x0 / 0.9 is 16.9 at 0.0630, and beta becomes 1 after 0.07.
    assert "fail lie from 0.06300 to 0.07000" in done.stderr


def test_a_dip_narrower_than_the_scan_is_named():
    assert "fail lie from 0.06997 to" in solved("column-bulging eps_x0 delta_s_total=18.77 h=500 theta=44").stderr


def test_a_value_that_a_limit_sets_is_one_that_the_model_takes_and_is_said_to_be_so():
    words = "slab-punching h utilisation=1 a=483 b=276 fc=27 d_m=294 d_d=278 p_m=0.0066 p_d=0.008 demand=718"
    done = solved(words)
    assert done.stdout.startswith("h = 294.1 mm\n")
    assert "A limit of the model sets h" in done.stderr and "must be less than the slab thickness" in done.stderr
    assert "A limit" in json.loads(solved(f"{words} --json").stdout)["notes"][0]


def test_the_greatest_span_comes_with_the_shorter_ones_that_fail():
    beam = {"b_w": 600, "d": 1200, "p_c": 0.008, "fc": 27, "p_w": 0.012, "f_wy": 345, "demand": 2950}
    assert "Not every smaller a will do" in beam_shear.solve("a", utilisation=1, **beam).sheet().markdown
    note = solved("beam-shear a utilisation=1 " + " ".join(f"{name}={value}" for name, value in beam.items())).stderr
    low, high = (float(word) for word in note.partition("lie from")[2].split()[0:4:3])
    assert list(beam_shear(**beam, a=[low - 1, low + 1, high - 1, high + 1]).verdict) == ["OK", "NG", "NG", "OK"]


@pytest.mark.parametrize("words", ["p_w b_w=300", "pw V_y=1", "p_w Vy=1", "p_w V_y=much", "d V_y=1 --between 9 1"])
def test_a_wrong_call_is_refused_in_japanese(words):
    done = solved(f"beam-shear {words} --lang ja")
    assert done.returncode == 2 and not any(word in done.stderr for word in (" is ", " must ", "Give", "Allowed"))


@pytest.mark.parametrize("model", [beam_shear, slab_punching, joint_moment, shell_stiffness, column_bulging])
def test_what_is_printed_meets_the_target_when_it_is_typed_back(model):
    rng, definition, tried = random.Random(2), model._paper.definition, 0
    for inputs, case in random_results(model, 14, seed=8):
        name = rng.choice([key for key, value in inputs.items() if isinstance(value, int | float)])
        target = case.value(definition.answer.name) * rng.uniform(0.7, 1.2)
        try:
            found = solve(definition, name, {**inputs, definition.answer.name: target})
        except rcnb.InputError:
            continue
        text, _ = as_printed(found, Locale(units=rng.choice(["si", "kgf"])))
        reached = model(**{**inputs, name: text}).value(definition.answer.name)
        assert reached <= target if model in (shell_stiffness, column_bulging) else reached >= target
        tried += 1
    assert tried >= 4


def test_arrays_give_each_member_what_it_gets_alone():
    rng = np.random.default_rng(3)
    beams = {**BEAM, "d": rng.uniform(350, 600, 130), "p_c": rng.choice(["4-D29", "5-D25"], 130)}
    targets = rng.uniform(200, 1000, 130)
    with pytest.warns(UserWarning, match="have no result"):
        found = beam_shear.solve("p_w", V_y=targets, **beams)
    errors = dict(message.split(" ", 1) for message in found.errors)
    for index in range(0, 130, 7):
        alone = {**beams, "d": beams["d"][index], "p_c": str(beams["p_c"][index]), "V_y": targets[index]}
        try:
            assert found.p_w[index] == approx(beam_shear.solve("p_w", **alone).p_w, rel=1e-9)
        except rcnb.InputError as error:
            assert np.isnan(found.p_w[index]) and errors[f"[{index}]"] == str(error)
    assert 0 < len(errors) < 100
    assert pickle.loads(pickle.dumps(found)).errors == found.errors


def test_a_blank_target_or_an_impossible_input_fails_its_member_alone():
    with pytest.warns(UserWarning, match="2 of 3"):
        found = beam_shear.solve("p_w", V_y=[np.nan, 400, 400], **{**BEAM, "fc": [27, 2700, 27]})
    assert list(found.status) == ["error", "error", "ok"] and len(found.errors) == 2
    assert "is empty" in found.errors[0] and "fc = 2700" in found.errors[1]


def test_a_design_curve_is_the_closed_form_and_plots_what_was_found():
    targets = np.linspace(240, 420, 10)  # here cot(theta) is 1
    found = beam_shear.solve("p_w", V_y=targets, **BEAM)
    V_c = 2.5**0.25 * 2.14 ** (1 / 3) * 0.2 * 27.8 ** (1 / 3) * 120 * (4 / 1.5 - 0.75)
    expected = (targets - V_c) * 1000 / (300 * 390 * 400 / 1.15)
    assert found.p_w == approx(expected)
    curve = found.plot().data[0]
    assert (list(curve.x), list(curve.y)) == (approx(targets), approx(expected, rel=1e-5))


def named_curves(figure):
    return [trace for trace in figure.data if trace.showlegend]


def test_a_grid_plots_a_curve_for_each_value_of_the_second_input_however_it_is_laid_out():
    spans, ratios = np.linspace(400, 800, 5), [0, 0.004, 0.008]
    others = {name: value for name, value in BEAM.items() if name != "a"}
    a, p_w = np.meshgrid(spans, ratios)
    order = np.random.default_rng(0).permutation(15)
    for grid in (
        {"a": spans[:, None], "p_w": ratios},
        {"a": a, "p_w": p_w},
        {"a": a.flat[order], "p_w": p_w.flat[order]},
    ):
        curves = named_curves(beam_shear(**grid, **others).plot())
        assert [curve.name for curve in curves] == ["0", "0.004", "0.008"]
        assert list(curves[1].x) == list(spans)
        assert list(curves[1].y) == approx([beam_shear(**others, a=a, p_w=0.004).V_y for a in spans], rel=1e-5)


def test_a_chart_names_bars_and_inputs_that_go_together_and_loose_cases_make_no_curves():
    d, bars = np.linspace(400, 900, 30)[:, None], ["2-D13@200", "2-D16@200"]
    figure = beam_shear(b_w=d / 2, d=d, a=1.5 * d, p_c=0.02, fc=27, f_wy=345, p_w=bars).plot()
    assert [curve.name for curve in named_curves(figure)] == bars
    assert "d, a changing with it" in figure.layout.xaxis.title.text
    rng = np.random.default_rng(0)
    loose = beam_shear(**{**BEAM, "d": rng.uniform(350, 450, 20), "fc": rng.uniform(21, 40, 20)}).plot()
    assert loose.data[0].mode == "markers"
