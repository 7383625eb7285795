"""Cycles, energy, stiffness, damping and envelope, against loops that are known in closed form."""

import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from rcnb import InputError
from rcnb.records import record
from rcnb.records.joint import drift, joint_moment
from tests.support.helpers import ROOT
from tests.support.records import ellipses, path, plastic, protocol

AMPLITUDES = (1, 4, 4, 10, 10, 20, 20)
X = protocol(*AMPLITUDES)
Y = plastic(X)  # yields at 2 mm and 100 kN


def each(reduced, key):
    return [cycle[key] for cycle in reduced.cycles]


def tips(reduced, side="positive", key="displacement"):
    return [tip[key] for tip in each(reduced, side)]


def softening(farthest):
    """100 kN up to 10 mm, then 2 kN less for each mm: 80 kN at 20 mm."""
    return 100 - 2 * max(farthest - 10, 0)


def test_a_viscous_loop_has_the_area_stiffness_and_damping_of_its_ellipse():
    reduced = record(ellipses(5, 4001))
    assert each(reduced, "energy") == approx([math.pi * 10 * 16 / 1000] * 5, rel=1e-4)
    assert each(reduced, "stiffness") == approx([8] * 5)
    assert each(reduced, "damping") == approx([0.1] * 5, rel=1e-4)
    assert reduced.load_max == approx(math.hypot(80, 16), rel=1e-5)
    assert reduced.warnings == []


def test_an_elastic_plastic_loop_has_the_area_and_damping_of_its_parallelogram():
    reduced = record((X, Y))
    assert tips(reduced) == approx(AMPLITUDES)
    assert reduced.cycles[0]["energy"] == approx(0, abs=1e-12)
    for cycle, amplitude in ((reduced.cycles[4], 10), (reduced.cycles[6], 20)):
        assert cycle["energy"] == approx(4 * 100 * (amplitude - 2) / 1000)
        assert cycle["stiffness"] == approx(100 / amplitude)
        assert cycle["damping"] == approx(2 / math.pi * (1 - 2 / amplitude))
    assert sum(each(reduced, "energy")) == approx(reduced.energy)
    assert reduced.fall_to_80 == {"positive": None, "negative": None}


def test_a_cycle_ends_between_two_readings_where_the_displacement_passes_zero():
    x, y = [0, 2, 10, 6, -10, -6, 10, 6, -10, -6, 10], [0, 100, 100, -100, -100, 100, 100, -100, -100, 100, 100]
    reduced = record((x, y))
    assert each(reduced, "energy") == approx([3.1, 3.2])  # 0.1 + 0.8 + 1.6 + 0.6, then the whole parallelogram
    assert "under 12 readings" in reduced.warnings[0]


def test_a_test_may_start_in_the_negative_direction():
    reduced = record((-X, -Y))
    assert tips(reduced) == approx(AMPLITUDES)
    assert each(reduced, "energy") == approx(each(record((X, Y)), "energy"))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("in_x", "in_y"), [(0.02, 0.2), (0.2, 1.0), (0.3, 2.0)])
def test_noise_and_long_pauses_neither_add_a_cycle_nor_hide_one(seed, in_x, in_y):
    random = np.random.default_rng(seed)
    repeats = np.ones(len(X), int)
    repeats[[0, -1, X.argmax(), np.abs(Y[900:]).argmin() + 900, *random.integers(len(X), size=6)]] = 3000
    x, y = (np.repeat(clean, repeats) + random.normal(0, size, repeats.sum()) for clean, size in ((X, in_x), (Y, in_y)))
    reduced = record((x, y))
    assert tips(reduced) == approx(AMPLITUDES, abs=5 * in_x)
    assert reduced.cycles[-1]["energy"] == approx(7.2, rel=0.05)
    assert reduced.fall_to_80 == {"positive": None, "negative": None}


def test_mains_hum_on_both_channels_adds_no_cycle():
    x, y = np.repeat(X, 20), np.repeat(Y, 20)
    hum = np.sin(np.arange(len(x)) / 3)
    assert len(record((x + 0.2 * hum, y + 1.5 * hum)).cycles) == len(AMPLITUDES)


def test_unloading_for_the_night_is_no_cycle_and_no_loss_of_strength():
    x = path(0, 10, -10, 15, 13, 20, -5, -4, -20, 0)  # to zero load at 15 mm, and to half the load at -5 mm
    reduced = record((x, plastic(x)))
    assert (tips(reduced), tips(reduced, "negative")) == ([10, 20], [-10, -20])
    assert reduced.fall_to_80 == {"positive": None, "negative": None}


def test_load_that_relaxes_during_a_hold_at_the_tip_does_not_lower_the_tip():
    at, random = X.argmax(), np.random.default_rng(1)
    x = np.insert(X, at + 1, 20 + random.normal(0, 0.01, 500))
    reduced = record((x, np.insert(Y, at + 1, np.linspace(99, 70, 500))))
    assert tips(reduced, key="load")[-2] == 100
    assert reduced.fall_to_80["positive"] is None


def test_small_cycles_after_large_ones_count_and_stay_off_the_envelope():
    x = protocol(10, 20, 5)
    reduced = record((x, plastic(x)))
    assert tips(reduced) == [10, 20, 5]
    along = [point["displacement"] for point in reduced.envelope["positive"]]
    assert along == sorted(along) and along[-1] == 20


def test_a_gauge_that_was_not_set_to_zero_gives_the_same_loops():
    reduced = record((X + 100, Y))
    assert tips(reduced) == approx([100 + amplitude for amplitude in AMPLITUDES])
    assert reduced.cycles[4]["energy"] == approx(3.2)


def test_cycles_between_zero_and_one_side_end_at_zero():
    x = path(0, 10, 0, 10, 0)
    reduced = record((x, plastic(x)))
    assert each(reduced, "complete") == [True, True]
    assert reduced.cycles[1]["energy"] == approx(200 * (10 - 4) / 1000)


@pytest.mark.parametrize("noise", [0, 0.03])
def test_repeated_loading_one_way_has_cycles_but_an_open_loop_has_no_damping(noise):
    x = path(0, 5, 3, 10, 8, 15, 13, step=0.002)
    reduced = record((x + np.random.default_rng(0).normal(0, noise, len(x)), plastic(x)))
    assert each(reduced, "energy") == approx([0.3, 0.5, 0.5], abs=1e-9 + noise)
    assert each(reduced, "stiffness") == approx([50] * 3, rel=1e-9 + 4 * noise)
    assert each(reduced, "damping") == [None] * 3
    assert reduced.peak["negative"] is None


def test_a_record_that_stops_in_a_cycle_marks_it_and_gives_it_no_stiffness():
    x = path(0, 10, -10, 20, -15)
    last = record((x, plastic(x))).cycles[-1]
    assert (last["cycle"], last["complete"], last["stiffness"], last["damping"]) == (2, False, None, None)


def test_the_envelope_falls_to_80_per_cent_where_the_spring_does():
    x = path(0, 5, -5, 10, -10, 16, -16, 16, -16, 25, -18, 0)
    reduced = record((x, plastic(x, strength=softening)))
    assert reduced.fall_to_80["positive"] == approx({"displacement": 20, "load": 80})
    assert reduced.peak["positive"] == approx({"displacement": 2, "load": 100}, abs=0.051)


def test_a_monotonic_test_has_no_cycle_and_is_its_own_envelope():
    x = path(0, 30)
    reduced = record((-x, -plastic(x, strength=softening)))
    assert reduced.cycles == []
    assert reduced.fall_to_80 == {"positive": None, "negative": approx({"displacement": -20, "load": -80})}
    assert reduced.energy == approx((100 + 800 + 1600) / 1000)


def test_a_pinched_reloading_is_not_taken_for_the_fall_to_80_per_cent():
    corners = [(0, 0), (5, 100), (4, 0), (-5, -100), (-4, 0), (5.5, 50), (10, 95), (9, 0), (-10, -95), (-9, 0), (0, 0)]
    x, y = (np.interp(np.arange(0, 10.01, 0.05), range(11), values) for values in zip(*corners, strict=True))
    reduced = record((x, y))
    assert reduced.fall_to_80["positive"] is None
    assert min(point["load"] for point in reduced.envelope["positive"] if point["displacement"] >= 5) == approx(95)


def test_strength_lost_in_a_repeat_of_the_last_amplitude_is_warned_of():
    x = protocol(10, 10)
    y = plastic(x) * np.where(np.arange(len(x)) > len(x) / 2, 0.7, 1)
    reduced = record((x, y))
    assert reduced.fall_to_80["positive"] is None
    assert "row 1001, 1401 the load has fallen under 80%" in reduced.warnings[0]


def test_a_pinched_loops_last_return_to_zero_is_no_loss_of_strength():
    assert record((X, Y * np.clip(np.abs(X) / 2, 0.25, 1))).warnings == []


def test_opposite_signs_are_warned_of_and_flip_mends_them():
    reduced = record((X, -Y))
    assert len(reduced.cycles) == len(AMPLITUDES) and "--flip" in reduced.warnings[0]
    assert record((X, -Y), flip="load").cycles == record((X, Y)).cycles


def test_a_spike_is_named_by_its_row():
    y = Y.copy()
    y[499] = 9999
    assert "row 500" in record((X, y)).warnings[0]


FAULTS = ROOT / "tests" / "inputs" / "faults" / "records"


def test_a_spike_in_the_first_row_of_a_file_is_named():
    assert "leaps out from the rest in row 2." in record(FAULTS / "first-row-spike.csv").warnings[0]


@pytest.mark.parametrize("step", [0.05, 2])
@pytest.mark.parametrize(("places", "value"), [([0], 19), ([-1], -45), ([20], 50), ([20, 21], 50)])
def test_a_spike_is_named_at_either_end_and_in_a_coarse_record(step, places, value):
    x = protocol(10, 20, step=step)
    y = plastic(x, 20)
    assert record((x, y)).warnings == []
    x[places] = value
    rows = ", ".join(str(place % len(x) + 1) for place in places)
    assert any(f"leaps out from the rest in row {rows}." in warning for warning in record((x, y)).warnings)


def test_a_failure_in_the_last_row_is_no_spike():
    x = path(0, 20)
    (warning,) = record((x, np.r_[plastic(x)[:-1], 0])).warnings
    assert "sudden failure" in warning


def test_tips_that_repeat_short_of_zero_are_reduced():
    reduced = record(FAULTS / "one-sided-repeat.csv")
    assert [cycle["positive"]["displacement"] for cycle in reduced.cycles] == [10, 15]
    assert reduced.energy == approx((250 + 500 - 250 + 160 - 150 + 240 + 500 - 250 + 250 + 400 - 250) / 1000)


@settings(max_examples=300)
@given(st.lists(st.integers(-3, 12), min_size=3, max_size=9))
def test_any_protocol_of_a_plastic_spring_has_an_envelope_in_order(targets):
    x = path(0, 5, *targets, step=0.5)
    reached = [point["displacement"] for point in record((x, plastic(x))).envelope["positive"]]
    assert reached == sorted(reached)


def test_damping_or_stiffness_that_is_not_physical_is_warned_of():
    assert "Cycle 2 has a damping over 63.7%" in record(FAULTS / "softening.csv").warnings[0]
    x = protocol(10, 40, 45, step=0.5)
    past_collapse = plastic(x) * np.clip((42 - np.abs(x)) / 20, -1, 1)
    assert "Cycle 3 has a secant stiffness of zero or less" in record((x, past_collapse)).warnings[0]
    x, y = ellipses(3, 601)
    y[200:400] = 16 * x[200:400] - y[200:400]  # the second loop runs the wrong way round
    assert "Cycle 2 has a negative damping" in record((x, y)).warnings[0]


def test_a_loggers_code_for_no_reading_is_named_though_it_lasts():
    x = X.copy()
    x[499:502] = -9999
    assert any("leaps out from the rest in row 500, 501, 502" in warning for warning in record((x, Y)).warnings)


def test_a_tolerance_leaves_out_the_cycles_below_it():
    assert tips(record((X, Y), tolerance="0.3 cm")) == approx(AMPLITUDES[1:])


def test_eqs_1_and_2_give_joint_moment_and_drift():
    assert joint_moment(40, 36, 2500) == 95
    assert drift(30, 20, 2500) == 1 / 50


JOINT = {"δ1 [mm]": 1.1 * X, "δ2 [mm]": 0.9 * X, "P1 [kN]": 0.45 * Y, "P2 [kN]": 0.35 * Y}


def test_a_joint_record_is_reduced_in_moment_and_drift():
    reduced = record(JOINT, L="2.5 m")
    assert (reduced.to_dict()["moment_max"], reduced.to_dict()["drift_min"]) == approx((80 * 2.5 / 2, -40 / 2500))
    last = reduced.to_frame().iloc[-1]
    assert last["energy [kN*m]"] == approx(4 * 100 * (40 - 4) / 2500)
    assert last["stiffness [kN*m/rad]"] == approx(100 / (40 / 2500))


def test_joint_loads_of_opposite_sign_are_refused_until_one_is_flipped():
    opposed = {**JOINT, "P2 [kN]": -0.35 * Y}
    with pytest.raises(InputError, match=r"opposite signs.*--flip"):
        record(opposed, L=2500)
    assert record(opposed, L=2500, flip="P2").to_dict()["moment_max"] == approx(100)


def test_the_implied_bulging_is_the_energy_over_q_u_h_tan_theta():
    x = path(0, 20)
    reduced = record((x, plastic(x)), Q_u="30 tf", h=200, theta=math.degrees(math.atan(0.8)))
    assert reduced.bulging["eps_x"] == approx(1900 / (30 * 9.80665 * 200 * 0.8))
    assert "upper estimate" in reduced.sheet().markdown
    assert "outside the tested" in record((X, Y), Q_u=300, h=1200, theta=60).warnings[0]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"Q_u": 300}, "all of Q_u, h and theta"),
        ({"Q_u": 300, "h": 0.4, "theta": 40}, "metres"),
        ({"L": 2.5}, "L = 2.5 is impossible"),
        ({"tolerance": -1}, "tolerance = -1 is impossible"),
        ({"x": [1, 2], "y": [3, 4]}, "two of each and L"),
        ({"x": 1, "y": 1}, "given twice"),
        ({"x": X}, "name columns"),
        ({"y_unit": "kg"}, "kgf"),
    ],
)
def test_a_wrong_call_names_its_cause(options, cause):
    with pytest.raises(InputError, match=cause):
        record((X, Y), **options)


def test_kgf_units_convert_every_column_of_the_table():
    last = record((X, Y)).to_frame(units="kgf").iloc[-1]
    assert last["displacement_positive [cm]"] == approx(2)
    assert last["stiffness [tf/cm]"] == approx(100 / 9.80665 / 2)
    assert last["energy [tf*m]"] == approx(7.2 / 9.80665)


@pytest.mark.parametrize("cycles", [20, 400])
def test_a_long_record_has_a_light_sheet_that_keeps_its_extremes(cycles):
    reduced = record(ellipses(cycles, 200_001))
    assert len(reduced.cycles) == cycles
    assert len(json.dumps(reduced.sheet()._outputs())) < 300_000
    assert max(y for y in reduced.plot().data[0].y if y is not None) == approx(reduced.load_max, rel=1e-5)


readings = st.one_of(st.integers(-5, 5), st.floats(-1e6, 1e6), st.floats())


@given(st.lists(st.tuples(readings, readings), min_size=2, max_size=60))
def test_any_readings_give_cycles_in_order_and_a_sheet_or_a_clear_error(points):
    try:
        reduced = record(tuple(zip(*points, strict=True)))
    except InputError as error:
        assert "never changes" in str(error) or "fewer than two rows" in str(error)
        return
    json.dumps([reduced.to_dict(), reduced.sheet(lang="ja", units="kgf")._outputs()], allow_nan=False)
    rows = [cycle[end] for cycle in reduced.cycles for end in ("first_row", "last_row")]
    assert rows == sorted(rows)
    assert reduced.points + reduced.gaps == len(points)


@pytest.mark.parametrize(
    ("name", "fallen", "rows"),
    [("brittle.csv", (60, 192), "row 122 to row 124"), ("gauge-at-its-end.csv", (35, 176), "row 72 to row 122")],
)
def test_a_load_that_falls_at_one_displacement_has_fallen_there_and_is_named(name, fallen, rows):
    reduced = record(FAULTS / name)
    assert tuple(reduced.fall_to_80["positive"].values()) == approx(fallen)
    assert [rows in warning for warning in reduced.warnings] == [True]


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("flicker", "springs_back"), [(0, 0), (0.005, 0), (0, 0.1)])
@pytest.mark.parametrize("goes_on", [False, True])
def test_a_sudden_failure_in_a_cyclic_test_is_the_fall_on_either_side(side, flicker, springs_back, goes_on):
    x = path(0, 10, -10, 20)
    y = np.r_[plastic(x), 90, 60, 30]
    x = np.r_[x, 20 - springs_back * np.array([0.1, 0.6, 1])]
    if goes_on:
        rest = path(20, -20, 40)
        x, y = np.r_[x, rest], np.r_[y, np.clip(30 + plastic(rest, strength=lambda _: 60), -30, 30)]
    reduced = record((side * (x + np.random.default_rng(0).normal(0, flicker, len(x))), side * y))
    assert reduced.fall_to_80["positive" if side > 0 else "negative"]["displacement"] == approx(20 * side, abs=0.1)
    assert any("at one displacement" in warning for warning in reduced.warnings)


def test_a_gauge_that_ends_before_the_peak_is_named():
    x = path(0, 20)
    reduced = record((np.minimum(x, 10), plastic(x) + 2 * x))
    assert "From row 201 the load rises at one displacement" in reduced.warnings[0]


def test_a_gauge_that_was_reset_is_named_by_its_row():
    assert "jumps in row 63" in record(FAULTS / "gauge-reset.csv").warnings[0]


@pytest.mark.parametrize("shift", [-3, 3])
@pytest.mark.parametrize("at", [700, 1500, 3000])
def test_a_gauge_that_slips_either_way_in_a_cyclic_test_is_named(shift, at):
    reduced = record((X + shift * (np.arange(len(X)) >= at), Y))
    assert any(f"jumps in row {at + 1}," in warning for warning in reduced.warnings)
