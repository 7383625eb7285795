"""Solving backwards, sensitivity and scatter."""

import math
import random

import numpy as np
import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear, column_bulging, joint_moment, shell_stiffness, slab_punching
from tests.support.helpers import call
from tests.support.members import random_results

BEAM = {"b_w": 300, "d": 400, "a": 600, "p_c": 0.0214, "fc": 27.8, "f_wy": 390}


@pytest.mark.parametrize(
    ("model", "name", "result", "at_most", "least"),
    [
        (beam_shear, "p_w", "V_y", False, True),
        (beam_shear, "a", "V_y", False, False),
        (slab_punching, "sigma_pd", "P", False, True),
        (joint_moment, "fc", "M_j", False, True),
        (shell_stiffness, "p_theta", "delta_r", True, True),
        (shell_stiffness, "P_i", "delta_r", True, False),
        (column_bulging, "eps_x0", "delta_s", True, False),
    ],
)
def test_what_solve_returns_meets_the_target_and_just_beyond_does_not(model, name, result, at_most, least):
    rng, solved = random.Random(1), 0
    for inputs, case in random_results(model, 16, seed=5):
        target = case.value(result) * rng.uniform(0.9, 1.15)
        if not target > 0:
            continue

        def meets(value, inputs=inputs, target=target):
            try:
                reached = model(**{**inputs, name: value}).value(result)
            except rcnb.InputError:
                return False
            return reached <= target if at_most else reached >= target

        try:
            value = model.solve(name, **inputs, **{result: target}).value(name)
        except rcnb.InputError:
            assert not meets(case.value(name)) or model is shell_stiffness  # uncracked, p_theta can have no effect
            continue
        assert meets(value)
        assert not meets(value + (-1 if least else 1) * max(1e-7 * value, 1e-9))
        assert not meets(case.value(name)) or (value <= case.value(name)) == least or value == case.value(name)
        solved += 1
    assert solved >= 5


def test_the_least_stirrups_lie_before_the_peak_even_when_it_is_barely_reached():
    peak = (0.44 * 1.5 + 0.58) / 70
    top = beam_shear(**BEAM, p_w=peak).V_y
    assert peak * 0.999 < beam_shear.solve("p_w", V_y=top - 1e-6, **BEAM).p_w < peak
    with pytest.raises(rcnb.InputError, match=r"The best is V_y = 672\.8 kN, at p_w = 0\.01771"):
        beam_shear.solve("p_w", V_y=top + 1, **BEAM)


def test_solve_stops_at_the_jump_of_cracking():
    wall = shell_stiffness.solve("P_i", delta_r=0.1, r_i=700, h=100, p_theta=0.0158, E_c=29600, f_t=2.4, f_y=333)
    assert (wall.P_i, wall.state) == (approx(2.4 / 7), "uncracked")


def test_solve_takes_a_range_units_and_a_utilisation():
    assert beam_shear.solve("p_w", V_y=100, **BEAM).p_w == 0
    assert beam_shear.solve("p_w", V_y=100, between=("0.2 %", 0.01), **BEAM).p_w == 0.002
    assert beam_shear.solve("p_w", V_y="50 tf", **BEAM).V_y == approx(490.3325)
    assert beam_shear.solve("p_w", utilisation=1, demand=400, gamma_b=1.3, **BEAM).V_y == approx(520)


@pytest.mark.parametrize(
    ("name", "more", "words"),
    [
        ("pw", {"V_y": 500}, "Did you mean p_w"),
        ("p_w", {}, "one result with its target"),
        ("p_w", {"Vy": 500}, "Did you mean V_y"),
        ("p_w", {"V_y": "500 mm"}, "wrong kind"),
        ("p_w", {"V_y": 500, "f_wy": None}, "f_wy .* is needed"),
        ("p_w", {"V_y": 500, "between": (0.01, 0)}, "must rise"),
        ("f_wy", {"V_y": 500}, "no effect"),
    ],
)
def test_solve_names_what_is_wrong(name, more, words):
    with pytest.raises(rcnb.InputError, match=words):
        beam_shear.solve(name, **{**BEAM, **more})


def test_the_command_rounds_to_the_safe_side():
    inputs = [f"{name}={value}" for name, value in BEAM.items()]
    done = call("solve", "beam-shear", "p_w", "V_y=500", *inputs)
    printed = float(done.stdout.split()[2])
    assert 500 <= beam_shear(**BEAM, p_w=printed).V_y < 500.1
    assert call("solve", "beam-shear", "p_w", "V_y=900", *inputs).returncode == 1


def test_sensitivity_ranks_the_inputs_by_their_powers():
    found = beam_shear.example("Maeda No. 5").sensitivity().to_frame()
    assert list(found.index[:3]) == ["d", "a", "b_w"]
    assert tuple(found.loc["b_w"]) == approx((-0.1, 0.1))
    assert tuple(found.loc["fc"]) == approx((0.9 ** (1 / 3) - 1, 1.1 ** (1 / 3) - 1))
    assert tuple(column_bulging.example().sensitivity().to_frame().loc["h"]) == approx((-0.1, 0.1))


def test_scatter_gives_the_closed_form_fractile_and_repeats():
    beam = beam_shear.example("Maeda No. 5")  # V_y goes as fc to the third
    found = beam.scatter({"fc": 0.15}, model_mean=1.04, model_cov=0.07, samples=200_000, seed=3)
    fc, model = math.log1p(0.15**2), math.log1p(0.07**2)
    expected = 232.38 * 1.04 * math.exp(-fc / 6 - model / 2 - 1.6449 * math.sqrt(fc / 9 + model))
    assert (found.fractile, found.failed) == (approx(expected, rel=0.002), 0)
    first, again, other = (beam.scatter({"fc": 0.15}, seed=seed).fractile for seed in (1, 1, 2))
    assert first == again != other


def test_samples_without_a_result_are_counted_and_shown():
    found = shell_stiffness.example(P_i=0.7).scatter({"f_y": 0.1})
    sigma = math.sqrt(math.log1p(0.01))
    share = 0.5 * math.erfc(-(math.log(0.7 / 0.75163) + sigma**2 / 2) / sigma / math.sqrt(2))
    assert found.failed == np.isnan(found.values).sum() == approx(10_000 * share, rel=0.06)
    assert f"{found.failed:,} samples had no result" in found.markdown and "has yielded" in found.markdown


JOINT = {"b_c": 250, "D_c": 250, "j_c": 200, "H": 2275, "b_b": 150, "D_b": 300, "j_b": 250, "L": 2500, "fc": 28.6}


def test_an_input_that_is_worked_out_scatters_on_top_of_its_sources():
    joint = joint_moment(**JOINT, A_s=356.7, f_y=295)
    both = joint.scatter({"f_y": 0.1, "T_b": 0.02}, samples=100_000)
    together = joint.scatter({"T_b": math.hypot(0.1, 0.02)}, samples=100_000)  # T_b = A_s f_y
    assert both.cov == approx(together.cov, rel=0.02)
    assert "comes on top" in both.markdown


def test_the_depth_scatters_with_the_overall_depth_and_gains_no_warning_for_it():
    beam = beam_shear(b_w=300, h=450, d_t=50, a=600, p_c=0.0214, fc=27.8)
    both = beam.scatter({"h": 0.02, "d": 0.03}, samples=100_000)
    together = beam.scatter({"d": math.hypot(0.02 * 450 / 400, 0.03)}, samples=100_000)
    assert both.cov == approx(together.cov, rel=0.02)
    assert "| With a warning | 0 |" in both.markdown


def test_bars_scatter_on_top_of_their_section():
    beam = beam_shear(b_w=300, d=400, a=600, p_c="4-D29", fc=27.8)  # V_y goes as b_w^(2/3) A_s^(1/3)
    assert beam.scatter({"b_w": 0.06, "p_c": 0.06}, samples=100_000).cov == approx(math.hypot(0.04, 0.02), rel=0.02)


def test_a_scatter_that_has_no_effect_is_named_and_numpy_numbers_are_taken():
    beam = beam_shear(**BEAM, h=600)
    found = beam.scatter({"h": np.float32(0.01), "fc": 0.1}, seed=np.int64(1), samples=np.int64(500))
    assert "The scatter of h has no effect" in found.markdown
    assert found.mean == beam.scatter({"fc": 0.1}, seed=1, samples=500).mean
