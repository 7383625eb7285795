"""The papers' numbers, from inputs typed here and not taken from the library's own examples."""

import math

import numpy as np
import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear, column_bulging, joint_moment, shell_stiffness, slab_punching
from tests.support.helpers import each_model
from tests.support.members import random_results

# All but h, fc and the prestress are back-calculated.
REF_5 = {"a": 300, "b": 120, "h": "18 cm", "d_m": 148.4, "d_d": 135.4, "x_m": 51.12, "x_d": 51.12}
REF_5 |= {"fc": "598 kgf/cm2", "sigma_pd": "34 kgf/cm2"}
# H and beta_3 are back-calculated.
JOINT = {"b_c": 250, "D_c": 250, "j_c": 200, "b_b": 150, "D_b": 300, "j_b": 250, "L": 2500, "H": 2275}
JOINT |= {"fc": 28.6, "T_b": 221, "beta_3": 1.0}
VESSEL = {"r_i": 700, "h": 100, "p_theta": 0.0158, "E_c": 29600, "f_t": 2.4, "f_y": 333}


@each_model
def test_no_worked_example_has_drifted(model):
    paper = model._paper
    found = [one for example in paper.examples for one in example.compare(paper.definition)]
    assert any(one.known.origin == "printed" for one in found)
    assert [(one.example.name, one.label) for one in found if one.verdict == "drifted"] == []
    assert all(one.known.reason for one in found if one.verdict == "known difference")


def test_table_2_slab_of_ref_5_carries_101_5_tf():
    slab = slab_punching(**REF_5)
    assert slab.value("P", "tf") == approx(101.5, abs=0.05)
    assert slab.value("P_rc", "tf") == approx(85.4, abs=0.05)
    assert slab.warnings == []


def test_without_prestress_eq_7_is_eq_1():
    slab = slab_punching(**{**REF_5, "sigma_pd": 0})
    assert (slab.theta_m, slab.theta_d) == (45, 45)
    assert approx(slab.P_rc, rel=1e-12) == slab.P


def test_eq_2_is_held_at_its_peak_of_64_54():
    held = slab_punching(**{**REF_5, "fc": ["513 kgf/cm2", "900 kgf/cm2"]}, tau_formula="normal")
    assert held.value("tau_max", "kgf/cm2") == approx([64.54, 64.54], abs=0.005)


def test_the_neutral_axis_balances_the_cracked_section():
    slab = slab_punching(**{**REF_5, "x_m": None, "fc": 36}, p_m=0.012)
    assert slab.E_c == approx(28200)
    assert slab.x_m**2 / 2 == approx(200000 / 28200 * 0.012 * 148.4 * (148.4 - slab.x_m))


def test_joint_no_1_carries_93_5_kn_m():
    assert joint_moment(**JOINT).M_j == approx(93.5, abs=0.05)


@pytest.mark.parametrize(("t", "printed"), [(0, 83.3), (1, 143.7)])
def test_the_stepped_joint_is_within_0_4_per_cent_of_the_paper(t, printed):
    assert joint_moment(**JOINT, step=125, t=t).M_j == approx(printed, rel=0.004)


def test_the_level_joint_peaks_near_t_of_0_4():
    t = np.linspace(0, 1, 101)
    assert t[joint_moment(**JOINT, t=t).M_j.argmax()] == approx(0.4, abs=0.05)


def test_the_forces_of_any_valid_joint_are_in_equilibrium():
    for _, r in random_results(joint_moment, 400):
        T, Q, R, T_c, C_1x, C_1y, C_2x, C_2y = (
            1000 * r.value(name) for name in ("T_b", "Q", "R", "T_c", "C_1x", "C_1y", "C_2x", "C_2y")
        )
        S, e = r.beta_3 * r.fc, r.step / 2
        forces = [
            -T - r.t * T + C_1x + C_2x,  # 3a
            -T_c + C_1y - C_2y + Q,  # 3b, with its sign mended
            -T + r.t * T + C_1x - C_2x + R,  # 3c
            -T_c + C_1y + C_2y,  # 3d
            R - Q * r.L / r.H,
            C_1x * r.D_c / 2 / r.D_b - C_1y * (r.D_b / 2 - e) / r.D_b,  # C_1 is normal to its cut
        ]
        moment = (
            -r.L / 2 * Q
            + r.j_c / 2 * T_c
            - (C_1x**2 + C_1y**2) / (2 * r.b_c * S)
            + (r.D_c / 2 - C_2y / (2 * r.b_b * S)) * C_2y
            + (r.j_b / 2 - e) * (1 - r.t) * T
            + (r.D_b / 2 + e - C_2x / (2 * r.b_b * S)) * C_2x
        )
        assert [*forces, moment / r.L] == approx([0] * 7, abs=1e-9 * T)
        assert min(Q, T_c, C_1x, C_1y, C_2x, C_2y) > 0


def test_the_ends_of_t_are_the_model_at_those_ends():
    for inputs, result in random_results(joint_moment, 150):
        for end in (0, 1):
            try:
                expected = joint_moment(**{**inputs, "t": end}).M_j
            except rcnb.InputError:
                expected = math.nan
            assert result.value(f"M_j_t{end}") == approx(expected, nan_ok=True)


def test_the_joint_warns_just_where_more_bar_force_gives_less_moment():
    falling = []
    for inputs, result in random_results(joint_moment, 400):
        falling.append(joint_moment(**{**inputs, "T_b": result.T_b * (1 - 1e-6)}).M_j > result.M_j)
        assert falling[-1] == any("would fall" in warning for warning in result.warnings)
    assert any(falling) and not all(falling)


def test_the_eleven_beams_fit_with_mean_1_04_and_cov_6_9_per_cent():
    tests = [381, 544, 621, 758, 250, 440, 549, 643, 137, 394, 519]
    beams = [beam_shear.example(name) for name in beam_shear.examples]
    ratios = np.array(tests) / [beam.V_y for beam in beams]
    assert (round(ratios.mean(), 2), round(ratios.std(ddof=1) / ratios.mean(), 3)) == (1.04, 0.069)
    assert [beam.warnings for beam in beams] == [[]] * 11


def test_the_vessel_cracks_at_0_34_and_jumps_there():
    cracking = shell_stiffness(**VESSEL, P_i=0).P_cr
    assert cracking == approx(0.34, abs=0.005)
    wall = shell_stiffness(**VESSEL, P_i=[0, cracking, cracking * 1.000001])
    assert list(wall.state) == ["uncracked", "uncracked", "cracked"]
    assert wall.delta_r == approx([0, 0.0535, 0.4 * 2.4 / 0.0158 / 200000 * 800], abs=1e-4)
    assert wall.stiffness_ratio == approx([1, 1, 0.22], abs=0.005)


def test_a_yielded_wall_has_its_pressures_and_no_swelling():
    wall = shell_stiffness(**VESSEL, P_i=0.8)
    assert (wall.state, wall.status, round(wall.P_y, 3)) == ("yielded", "warning", 0.752)
    assert math.isnan(wall.delta_r) and math.isnan(wall.stiffness_ratio)
    assert "no value" in wall.sheet().markdown


def test_beta_steps_just_past_0_01_and_0_07_however_the_strain_is_written():
    steps = column_bulging(h=200, theta=40, eps_x0=[0.01, 0.010001, 0.07, 0.070001])
    assert list(steps.beta) == [0.8, 0.9, 0.9, 1.0]
    assert steps.delta_s[1] < steps.delta_s[0]
    assert column_bulging(h=200, theta=40, eps_x0=0.1 * 0.1).beta == 0.8  # 0.010000000000000002
    assert column_bulging(h=200, theta=40, delta_w0=35, B=500).beta == 0.9


def test_equal_segments_each_count_in_the_total():
    one = column_bulging(h=200, theta=45, eps_x0=0.009)
    three = column_bulging(h=200, theta=45, eps_x0=0.009, Q_u=[300, 300, 300]).total()
    assert one.delta_s_total == approx(200 * 0.5 * 0.009 / 0.8)
    assert three.delta_s_total == approx(3 * 200 * 0.5 * 0.009 / 0.8)


def test_eq_3_46_equals_eq_3_32():
    segment = column_bulging(h=200, theta=36, eps_x0=0.03, Q_u=300)
    assert segment.E_sp * 1e6 / (2 * 300e3 * 200) == approx(segment.gamma_max)


def test_uniform_bulging_over_one_crack_gives_eq_3_38():
    B, theta = 500, 37
    column = column_bulging(h=[B / math.tan(math.radians(theta)) / 4] * 4, theta=theta, eps_x0=0.03).total()
    assert column.delta_s_total == approx(0.5 * B * 0.03 / 0.9)


def test_segments_are_separate_until_they_are_totalled():
    survey = column_bulging(h=200, theta=math.degrees(math.atan(0.8)), eps_x0=[0.004, 0.08], clear_height=[None, 1000])
    assert survey.delta_s_total == approx([0.4, 6.4])
    column = survey.total()
    assert (column.delta_s_total, column.delta_s_upper, column.drift) == approx((6.8, 13.6, 0.0068))


def test_a_column_with_a_failed_segment_has_no_total():
    with pytest.warns(UserWarning, match="1 of 2"):
        survey = column_bulging(h=[200, 0.2], theta=40, eps_x0=0.03)
    with pytest.raises(rcnb.InputError, match=r"Segment 2: h = 0\.2"):
        survey.total()


def test_a_given_neutral_axis_far_deeper_than_the_bars_give_is_warned_of():
    # n p = 200,000 / (4,700 sqrt(58.64)) x 0.004 = 0.02223, so x = 148.4 x 0.1898
    (warning,) = slab_punching.example(x_m=51.12, p_m=0.004).warnings
    assert "x_m = 51.12 mm is used" in warning and "28.16 mm" in warning
    assert slab_punching.example(x_m=51.12, p_m=0.016).warnings == []
