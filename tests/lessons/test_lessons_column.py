"""The column's theory against the chapter's own identities."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rcnb
from rcnb.lessons import _panel, _slip, column
from rcnb.lessons._shared import evaluate
from tests.lessons.test_lessons import rows, trace

angles = st.floats(20, 70)
elastic = st.sampled_from([0, 0.002])
SEGMENT = {"theta": 45, "Q_u": 300, "h": 200}


def follow(history, gamma_y=0, **changes):
    return _slip.follow(history, evaluate(_slip.inputs, {"history": 0, "gamma_y": gamma_y, **SEGMENT, **changes}))


@given(angles)
def test_struts_and_ties_give_pure_shear_on_the_columns_axes(theta):
    c = evaluate(_panel.stresses, {"Q": 300, "b": 500, "j": 400, "H": 700, "theta": theta})
    sin, cos = math.sin(math.radians(theta)), math.cos(math.radians(theta))
    stress = c.sigma_t * np.outer([cos, sin], [cos, sin]) + c.sigma_c * np.outer([-sin, cos], [-sin, cos])
    assert stress[0] == pytest.approx([0, 1.5], abs=1e-12)  # nothing pushes a chord sideways; Q/(b j)
    assert (c.tau, c.dT, c.dM) == pytest.approx((1.5, 300 * 700 / 400, 300 * 0.7))  # eqs. 3.7 and 3.8


def test_the_strut_model_shows_its_working():
    text = column.strut_model(Q="300 kN", b=500, j="40 cm", H=400, theta=45).markdown
    assert all(f"eq. {number}" in text for number in ("3.1", "3.3", "3.5", "3.6", "3.7"))
    assert "-1.5" in text


@given(angles, st.floats(0, 0.05), st.floats(-0.003, 0), st.floats(-0.01, 0.01))
def test_eq_3_9_turns_the_strains_back(theta, eps_t, eps_c, eps_y):
    c = evaluate(_panel.strains, {"eps_t": eps_t, "eps_c": eps_c, "eps_y": eps_y, "theta": theta})
    s, k = math.sin(math.radians(theta)), math.cos(math.radians(theta))
    turned = np.array([[k * k, s * s, s * k], [s * s, k * k, -s * k]]) @ [c.eps_x, eps_y, c.gamma]
    assert turned == pytest.approx([eps_t, eps_c], abs=1e-12)
    assert c.alpha == pytest.approx(eps_t + eps_c, abs=1e-12)  # eq. 3.15


def test_at_45_degrees_the_area_grows_by_the_shear_strain():
    c = evaluate(_panel.strains, {"eps_t": 0.02, "eps_c": 0, "eps_y": 0.005, "theta": 45})
    assert (c.gamma, c.alpha) == pytest.approx((0.02, 0.02))  # eqs. 3.21 and 3.24


@given(st.lists(st.floats(0.003, 0.03), min_size=1, max_size=8), angles, elastic)
def test_any_symmetric_history_gives_back_its_own_peak(amplitudes, theta, gamma_y):
    path = follow([side * one for one in amplitudes for side in (1, -1)], gamma_y, theta=theta)
    survey = rcnb.column_bulging(h=200, theta=theta, Q_u=300, eps_x0=path.eps_x[-1], beta=1)
    assert survey.gamma_max == pytest.approx(max(amplitudes) - gamma_y)
    assert survey.E_sp == pytest.approx(path.E_sp[-1])


@given(st.lists(st.floats(-0.05, 0.05), min_size=1, max_size=10), elastic)
def test_the_energy_is_the_area_of_the_loops_and_nothing_heals(history, gamma_y):
    path = follow([*history, 0], gamma_y)
    work = np.sum(np.diff(path.gamma) * (path.Q[1:] + path.Q[:-1]) / 2) * 0.2
    assert work == pytest.approx(path.E_sp[-1], abs=1e-9)
    assert (np.diff(path.eps_x) >= 0).all()
    assert (np.diff(path.progress) >= 0).all()
    assert path.gamma[path.turns].tolist() == [*history, 0]


def test_a_slip_loop_has_the_corners_worked_by_hand():
    path = follow([0.006, -0.001, 0.005, 0.008], gamma_y=0.002)
    corners = list(dict.fromkeys(zip(path.progress.round(9), path.gamma.round(9), path.Q.round(6), strict=True)))
    assert [corner[1:] for corner in corners] == [
        (0, 0), (0.002, 300), (0.006, 300), (0.004, 0), (0, 0), (-0.001, -150), (0, 0), (0.004, 0), (0.005, 150),
        (0.006, 300), (0.008, 300),
    ]  # fmt: skip


def test_pushing_on_in_one_direction_does_not_unload():
    path = follow([0.01, 0.01, 0.02])
    assert set(path.Q[path.gamma > 0]) == {300}


def test_loading_one_way_reads_back_half_the_peak_and_all_the_energy():
    shown = column.slip_loops([0.02, 0], **SEGMENT)
    assert [row[1:] for row in rows(shown)] == [["0.02000", ""], ["0.02000", "0.01000"], ["1.200", "1.200"]]
    assert trace(shown, "bulging", chart=1)[1][-1] == 0.02


@given(angles, st.floats(0.001, 0.1))
def test_eq_3_46_equals_eq_3_32(theta, eps_x0):
    r = rcnb.column_bulging(h=200, theta=theta, Q_u=300, eps_x0=eps_x0)
    assert r.E_sp / (2 * 300 * 0.2) == pytest.approx(r.gamma_max)


@given(angles)
def test_uniform_bulging_over_one_crack_gives_eq_3_38(theta):
    H = 500 / math.tan(math.radians(theta))
    r = rcnb.column_bulging(h=[H / 4] * 4, theta=theta, eps_x0=0.03).total()
    assert r.delta_s_total == pytest.approx(0.5 * 500 * 0.03 / 0.9)


def test_the_split_gives_the_deflections_of_an_elastic_cantilever():
    P, L, EI, GA = 100e3, 2000, 2e13, 1e9
    middles = np.arange(10, L, 20)
    split = column.deflection_split(h=20, gamma=P / GA, phi=P * (L - middles) / EI, load_height=L)
    shear, bending = P * L / GA, P * L**3 / (3 * EI)
    assert [float(one) for one in rows(split)[-1][3:]] == pytest.approx([shear, bending, shear + bending], rel=5e-4)


def test_the_survey_table_has_each_segment_and_the_sum():
    *segments, total = rows(column.survey_table(rcnb.column_bulging.example()))
    assert [row[-2] for row in segments] == ["2.667", "6.4", "2.667", "0.4", "0.4"]
    assert total[-2:] == ["12.53", "7.375"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: column.strut_model(Q=300, b=0.5, j=400, H=400, theta=39), "b = 0.5 .* metres"),
        (lambda: column.strut_model(Q=[1, 2], b=500, j=400, H=400, theta=39), "Q must be one number"),
        (lambda: column.strains(eps_t=2, theta=39), "eps_t = 2 .* per cent"),
        (lambda: column.slip_loops([], **SEGMENT), "history must be a flat list"),
        (lambda: column.slip_loops([0.01, math.nan], **SEGMENT), "history = nan"),
        (lambda: column.slip_loops([1, -1], **SEGMENT), "history = 1 is impossible"),
        (lambda: column.slip_loops([0.2, -0.2], theta=10, Q_u=300, h=200), "over twice as wide"),
        (lambda: column.deflection_split(h=200, gamma=[0, 0], phi=0, load_height=300), "the 400 mm that the segments"),
        (lambda: column.deflection_split(h=200, gamma=0, phi=0.04, load_height=300), "per metre"),
        (lambda: column.deflection_split(h=200, gamma=0, phi=math.inf, load_height=300), "phi = inf"),
        (lambda: column.deflection_split(h=200, gamma=0, phi=math.nan, load_height=300), "phi = nan"),
    ],
)
def test_an_impossible_input_is_named(call, message):
    with pytest.raises(rcnb.InputError, match=message):
        call()
