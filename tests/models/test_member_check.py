"""What a drawing gives, partial factors, and what a verdict covers. The office's numbers are illustrative."""

import math
import re

import numpy as np
import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear, column_bulging, joint_moment, shell_stiffness, slab_punching
from tests.views.test_printed_working import check

FACTORS = {"gamma_c": 1.3, "gamma_bc": 1.3, "gamma_bs": 1.1, "gamma_i": 1.2}
GRADES = {"f_y": "SD345", "f_wy": "SD345"}
UB1 = {"b_w": 800, "h": 1400, "L_0": 4000, "cover": 50, "p_c": "7/4-D32", "p_w": "D19-2組@150", "fc": "Fc27", **GRADES}
MB1 = {"b_w": 700, "h": 1200, "L_0": 4000, "cover": 50, "p_c": "6/2-D29", "p_w": "□-D19@150", "fc": 27, **GRADES}
FB1 = {"b_w": 900, "h": 1600, "L_0": 3800, "cover": 75, "p_c": "8-D32", "p_w": "4-D16@150", "fc": "Fc24", **GRADES}
JOINT = {"b_c": 800, "D_c": 800, "j_c": 660, "H": 3600, "b_b": 500, "D_b": 800, "j_b": 660, "L": 6500, "fc": 30,
         "A_s": "5-D25", "f_y": 390}  # fmt: skip
DECK = {"a": 500, "b": 200, "h": 240, "cover": 30, "p_m": "D19@125", "p_d": "D16@125", "fc": "Fc36"}
TANK = {"D_i": "20 m", "h": 400, "p_theta": "D22@150ダブル", "E_c": 25000, "f_t": 1.9, "f_y": "SD345", "head": "10 m"}


@pytest.mark.parametrize(
    ("member", "demand", "d", "p_c", "p_w", "V_y", "V_yd", "V_wcd", "V_mu", "ratio", "verdict"),
    [
        (UB1, -2990, 1285.9, 0.008492, 0.009550, 3741.2, 3196.9, 4507.9, 1744.1, 1.122, "NG"),
        (MB1, 1080, 1098.4, 0.006684, 0.005457, 1828.8, 1546.1, 3369.2, 876.4, 0.838, "OK"),
        (FB1, 2150, 1493.0, 0.004728, 0.005884, 3523.0, 2935.6, 5551.4, 1550.2, 0.879, "OK"),
    ],
)
def test_the_offices_beams_give_their_table(member, demand, d, p_c, p_w, V_y, V_yd, V_wcd, V_mu, ratio, verdict):
    beam = beam_shear(**member, demand=demand, **FACTORS)
    assert (beam.d, beam.V_yd, beam.V_wcd, beam.V_mu) == approx((d, V_yd, V_wcd, V_mu), abs=0.05)
    assert (beam.p_c, beam.p_w) == approx((p_c, p_w), abs=5e-7)
    assert (beam.utilisation, beam.verdict, beam.mode) == (approx(ratio, abs=5e-4), verdict, "flexure")
    assert "over the shear at the bending strength" in " ".join(beam.warnings)
    assert beam_shear(**member).V_y == approx(V_y, abs=0.05)


@pytest.mark.parametrize("units", ["si", "kgf"])
@pytest.mark.parametrize(
    ("model", "inputs", "steps"),
    [
        (
            beam_shear,
            UB1 | FACTORS | {"demand": -2990, "gamma_s": 1.05},
            "d d_t a s_l p_c p_w f_cd f_wyd V_yd V_wcd V_mu",
        ),
        (beam_shear, MB1 | {"p_w": "2-φ9@150", "p_c": "4-D29+2-D25/2-D25"}, "d k_l p_w p_c"),
        (slab_punching, DECK | {"gamma_c": 1.3, "demand": 100}, "d_m d_d p_m p_d f_cd utilisation"),
        (joint_moment, JOINT | {"gamma_c": 1.3, "demand": 900, "step": 200}, "f_cd T_b M_j_t1 M_u_fwd utilisation"),
        (joint_moment, JOINT | {"demand": -900, "step": 300}, "B_rev_t1 M_j_rev_t1 M_u_rev M_u utilisation"),
        (slab_punching, DECK | {"demand": 100, "impact": 0.38}, "S_i utilisation"),
        (
            shell_stiffness,
            TANK | {"head": None, "E_c": None, "f_t": None, "fc": 30, "N_theta": 900},
            "P_i E_c f_t E_eq EA",
        ),
        (shell_stiffness, TANK | {"p_theta": "D22@150+D19@200"}, "r_i P_i p_theta"),
    ],
)
def test_what_a_drawing_gives_is_worked_out_on_the_sheet(model, inputs, steps, units):
    assert check(model(**inputs), units) >= set(steps.split())


def test_a_call_without_the_new_inputs_has_no_new_column_and_no_design_symbol():
    plain = beam_shear.example(demand=300)
    assert not [
        name for name in plain.to_frame().columns if "used" in name or name.startswith(("V_yd", "V_mu", "mode"))
    ]
    assert "f'_{cd}" not in plain.sheet().markdown and "bc" not in plain.working().markdown
    assert {"d_used [mm]", "p_c_used", "V_yd [kN]", "mode"} <= set(beam_shear(**UB1).to_frame().columns)


def test_web_crushing_counts_in_the_verdict_without_any_factor():
    beam = beam_shear(b_w=300, d=400, a=400, p_c=0.03, fc=21, p_w=0.013, f_wy=785, demand=750)
    assert beam.V_y > 750
    assert (beam.utilisation, beam.verdict) == (approx(750 / (1.25 * math.sqrt(21) * 120)), "NG")


def test_gamma_b_stands_for_a_member_factor_that_is_not_given():
    beam = beam_shear.example(demand=300, gamma_b=1.3, gamma_bs=1.1)
    assert beam.utilisation == approx(300 / (beam.V_c / 1.3 + beam.V_s / 1.1))
    assert beam_shear.example(gamma_s=1.25).V_s == approx(beam_shear.example().V_s / 1.25)


def test_a_beam_that_is_strong_in_bending_fails_in_shear():
    beam = beam_shear.example(f_y=720)
    assert (beam.V_mu, beam.mode) == (approx(0.9 * 0.0214 * 300 * 400 * 720 * 400 / 600 / 1000), "shear")
    assert beam_shear.example(f_y=345, rho_m=1.2).V_mu == approx(1.2 * beam_shear.example(f_y=345).V_mu)


@pytest.mark.parametrize(("axial", "warned"), [(166, False), (168, True), (-168, True)])
def test_an_axial_force_over_a_twentieth_of_the_squash_load_is_warned_of(axial, warned):
    assert bool(beam_shear.example(axial=axial).warnings) == warned  # 0.05 x 27.8 x 300 x 400 = 166.8 kN


def test_a_given_value_wins_and_one_that_is_over_3_per_cent_off_is_warned_of():
    assert not [one for one in beam_shear(**UB1, d=1260).warnings if "as given" in one]
    beam = beam_shear(**UB1, d=1330, a=2100)
    assert (beam.d, beam.a, beam.p_c) == approx((1330, 2100, 11 * 794.2 / (800 * 1330)))
    assert ["1286 mm" in beam.warnings[0], "2000 mm" in beam.warnings[1]] == [True, True]


@pytest.mark.parametrize(
    ("model", "inputs", "words"),
    [
        (beam_shear, UB1 | {"p_c": 0.01}, "only with the sizes of the bars"),
        (beam_shear, UB1 | {"p_w": 0.005}, "only with the sizes of the bars"),
        (beam_shear, UB1 | {"cover": None}, r"d \(effective depth\) is needed.*h, d_t, cover"),
        (beam_shear, UB1 | {"L_0": 4}, "metres"),
        (beam_shear, UB1 | {"d": 1400}, "less than the overall depth"),
        (beam_shear, UB1 | {"fc": "SD345"}, "not a number"),
        (beam_shear, UB1 | {"b_w": "①800"}, "mark"),
        (beam_shear, UB1 | {"b_w": "80²"}, "mark"),
        (beam_shear, UB1 | {"p_w": "2-D13@100ダブル"}, "both faces"),
        (beam_shear, UB1 | {"p_c": "□-D29"}, "hoops"),
        (slab_punching, DECK | {"p_m": "D19@150ダブル"}, "both faces"),
        (slab_punching, DECK | {"p_m": "D19@150+D19@150"}, "both faces"),
        (slab_punching, DECK | {"p_d": 0.008}, "only with the sizes of the bars"),
        (shell_stiffness, TANK | {"p_theta": "2-D22@150ダブル"}, "twice"),
        (shell_stiffness, TANK | {"head": 10}, "metres"),
        (shell_stiffness, TANK | {"D_i": 20}, "metres"),
    ],
)
def test_a_drawing_that_could_mean_two_things_is_refused(model, inputs, words):
    with pytest.raises(rcnb.InputError, match=words):
        model(**inputs)


@pytest.mark.parametrize(
    ("written", "area"),
    [("□-D19@150", 2 * 286.5), ("D19-2組@150", 4 * 286.5), ("2-S13@150", 2 * 126.7), ("2-φ9@150", 2 * math.pi * 81 / 4),
     ("2-9φ@150", 2 * math.pi * 81 / 4), ("２－Ｄ１３＠１５０", 2 * 126.7), ("2-D13@150+2-D16@300", 2 * 126.7 + 198.6)],
)  # fmt: skip
def test_shorthand_for_stirrups(written, area):
    assert beam_shear(**UB1 | {"p_w": written}).p_w == approx(area / (800 * 150))


@pytest.mark.parametrize(
    ("written", "area"),
    [("D22@150ダブル", 774.2), ("D22@150(両面)", 774.2), ("D22@150+D19@150", 673.6), ("D22@150", 387.1)],
)
def test_both_faces_of_a_wall_are_added(written, area):
    assert shell_stiffness(**TANK | {"p_theta": written}).p_theta == approx(area / (400 * 150))


@pytest.mark.parametrize(("grade", "strength"), [("SD295A", 295), ("SR235", 235), ("KSS785", 785), ("ｓｄ３４５", 345)])
def test_a_grade_is_its_specified_strength(grade, strength):
    assert beam_shear(**UB1 | {"f_wy": grade}).f_wy == strength


def test_mixed_bars_take_the_largest_size_and_their_true_centroid():
    beam = beam_shear(**UB1 | {"p_c": "4-D32/2-D25", "s_l": 100})
    assert beam.d_t == approx(50 + 19 + 16 + 100 * 2 * 506.7 / (4 * 794.2 + 2 * 506.7))


def test_arrays_mix_members_from_drawings_with_those_that_are_given():
    beams = beam_shear(**UB1 | {"d": [None, 1285.909090909091], "cover": [50, None], "p_c": ["7/4-D32", "11-D32"]})
    assert beams.V_y == approx([3741.2] * 2, abs=0.05)


def test_a_deck_takes_its_depths_from_the_cover_and_its_default_modulus_from_fc_as_given():
    deck = slab_punching(**DECK, gamma_c=1.3, demand=-100, gamma_b=1.3, gamma_i=1.1)
    assert (deck.d_m, deck.d_d, deck.E_c) == approx((200.5, 183, 4700 * 6))
    same = slab_punching(a=500, b=200, h=240, d_m=200.5, d_d=183, x_m=deck.x_m, x_d=deck.x_d, fc=36 / 1.3)
    assert (deck.P, deck.utilisation) == approx((same.P, 1.1 * 100 * 1.3 / same.P))
    assert "fatigue" in deck.sheet().markdown.partition("## Inputs")[0]


def test_a_tank_takes_its_diameter_and_water_and_says_that_it_is_open():
    tank = shell_stiffness(**TANK)
    assert (tank.r_i, tank.P_i) == approx((10000, 0.0980665))
    assert "open tank" in tank.sheet().markdown


def test_a_joint_is_checked_at_the_lower_end_of_t_unless_t_is_given():
    j3 = joint_moment(**JOINT, step=-300, demand=1450)
    assert (j3.utilisation, j3.verdict) == (approx(1.575, abs=5e-4), "NG")
    assert joint_moment(**JOINT, step=-300, demand=1450, t=0).utilisation == approx(0.934, abs=5e-4)
    assert joint_moment.example("Dong No. 1", demand=92).verdict == "NG"  # 90.77 at t = 1, and 93.5 at t = 0


def test_a_stepped_joint_gives_the_other_direction_and_warns_of_it_and_of_its_gain():
    j2, j3 = (joint_moment(**JOINT, step=step, demand=1450) for step in (300, -300))
    assert (j2.verdict, j2.M_j_rev_t0, j2.M_j_rev_t1) == ("OK", approx(j3.M_j_t0), approx(j3.M_j_t1))
    assert any("loading the other way" in one for one in j2.warnings)
    assert any("T_c" in one and "tested weaker" in one for one in j2.warnings)
    assert not any("other way" in one for one in joint_moment(**JOINT, step=300, demand=900).warnings)
    assert any("other way" in one for one in joint_moment(**JOINT, step=300, demand=900, gamma_b=1.1).warnings)


@pytest.mark.parametrize("step", [300, -300])
@pytest.mark.parametrize("t", [None, 0.4])
def test_a_negative_moment_or_one_in_both_directions_meets_the_weaker_direction(step, t):
    ends = [0, 1] if t is None else [t]
    forward, back = (min(joint_moment(**JOINT, step=way, t=end).M_j for end in ends) for way in (step, -step))
    assert joint_moment(**JOINT, step=step, t=t, demand=900).utilisation == approx(900 / forward)
    for loading in ({"demand": -900}, {"demand": 900, "direction": "both"}):
        assert joint_moment(**JOINT, step=step, t=t, **loading).utilisation == approx(900 / min(forward, back))


def test_a_reversed_moment_gets_no_verdict_where_the_model_has_no_result_for_it():
    joint = joint_moment(**JOINT | {"A_s": None, "f_y": None}, T_b=2500, step=450, demand=-10)
    assert joint.M_j_t0 > 0 and joint.M_j_t1 > 0 and joint.verdict == ""
    assert any("no result for loading the other way" in one for one in joint.warnings)


def test_a_decks_demand_counts_with_its_impact():
    assert slab_punching(**DECK, demand=100, impact=0.38).utilisation == approx(138 / slab_punching(**DECK).P)


def test_a_tank_takes_a_hoop_force_and_fc_and_gives_the_stiffness_for_an_analysis():
    wall = {"D_i": "20 m", "h": 400, "p_theta": 0.012, "f_y": 345, "fc": "Fc27"}
    tank = shell_stiffness(**wall, N_theta=1200)
    assert (tank.P_i, tank.E_c, tank.f_t) == approx((0.12, 4700 * 27**0.5, 0.23 * 9))
    strain = 250 / 200000 * (1 - (2.07 / 3) ** 2)
    assert (tank.state, tank.E_eq, tank.EA) == ("cracked", approx(3 / strain), approx(1200 / strain))


def test_an_empty_tank_does_not_swell_and_a_head_in_metres_is_refused_by_name():
    assert shell_stiffness(**TANK | {"head": 0}).delta_r == 0
    with pytest.raises(rcnb.InputError, match="head = 6 mm is under 200 mm"):
        shell_stiffness(**TANK | {"head": 6})


@pytest.mark.parametrize(("a", "p_w", "warned"), [(2400, 0.012, True), (1800, 0.012, False), (2400, 0.0084, False)])
def test_a_long_span_with_heavy_stirrups_is_warned_of_as_untested(a, p_w, warned):
    beam = beam_shear(b_w=600, d=1200, a=a, p_c=0.008, fc=27, p_w=p_w, f_wy=345)
    assert ("Nothing was tested" in " ".join(beam.warnings)) == warned


@pytest.mark.parametrize(
    ("grade", "status"), [("SD354", "warning"), ("SD345", "ok"), ("SD295A", "ok"), ("SR253", "warning")]
)
def test_a_number_that_is_no_grade_of_jis_is_warned_of(grade, status):
    assert beam_shear.example(f_wy=grade).status == status


def test_a_joint_with_no_result_at_one_end_of_t_gets_no_verdict():
    joint = joint_moment.example(T_b=700, A_s=None, demand=10)
    assert joint.M_j > 0 and math.isnan(joint.M_j_t1) and joint.verdict == ""
    assert any("no verdict" in one for one in joint.warnings)


def test_the_joints_sheet_puts_its_forces_back_and_works_t_0_once():
    sheet = joint_moment(**JOINT, step=200).sheet().markdown
    assert sheet.count(r"\approx 0") == 5 and r"\ne" not in sheet and "B_{t0}" not in sheet
    assert "B_{t0}" in joint_moment(**JOINT, t=0.5).sheet().markdown


def test_a_ratio_that_may_be_per_cent_is_warned_of():
    beam = {"b_w": 1200, "d": 2400, "a": 2500, "p_w": 0.00212, "fc": 24, "f_wy": 345}
    assert any("per cent" in one for one in beam_shear(**beam, p_c=0.14).warnings)
    assert beam_shear(**beam, p_c="0.14 %").V_y == approx(3908, abs=0.5)


def test_a_segment_with_no_bulge_needs_no_angle_and_drift_reads_as_a_fraction():
    survey = {"h": 300, "B": 600, "Q_u": 300, "clear_height": 2400}
    column = column_bulging(**survey, delta_w0=[25, 0], theta=[40, None]).total()
    assert column.delta_s_total == approx(300 * 0.5 * math.tan(math.radians(40)) * 25 / 600 / 0.9)
    assert np.isfinite(column.E_sp_total) and "1/412 " in column.sheet(lang="ja").markdown
    with pytest.raises(rcnb.InputError, match="theta"):
        column_bulging(**survey, delta_w0=3)


def test_solve_finds_the_stirrups_for_a_factored_demand_and_the_depth_from_a_drawing():
    member = UB1 | FACTORS | {"demand": -2990}
    enough = beam_shear.solve("p_w", utilisation=1, **member)  # with stirrups of the size that is given
    assert (enough.utilisation, enough.d) == approx((1, 1285.909)) and "d" in check(enough, "si")
    assert beam_shear.solve("h", V_yd=3588, **{k: v for k, v in UB1.items() if k != "h"}, **FACTORS).V_yd == approx(
        3588
    )
    with pytest.raises(rcnb.InputError, match="needs a demand"):
        beam_shear.solve("p_w", utilisation=1, **member | {"demand": None})


def test_a_study_of_a_member_from_a_drawing_keeps_the_sizes_of_its_bars():
    beam = beam_shear(**UB1)
    assert beam.scatter({"p_c": 0.05, "p_w": 0.05}, samples=200).failed == 0
    assert beam.sensitivity().to_frame().loc[["p_c", "p_w"]].notna().all(axis=None)


@pytest.mark.parametrize("name", ["gamma_b", "gamma_c", "gamma_bs", "gamma_i"])
def test_a_factor_under_1_is_warned_of(name):
    assert any("kinder" in one for one in beam_shear.example(demand=300, **{name: 0.85}).warnings)


def test_codes_stay_at_the_strengths_as_given_and_take_the_depth_from_the_drawing():
    plain = rcnb.load_model("jsce-bar")(b_w=800, d=1400 - 85 - 320 / 11, p_c="11-D32", fc=27, p_w="4-D19@150", f_wy=345)
    assert beam_shear(**UB1, **FACTORS).code("jsce-bar").V_yd == approx(plain.V_yd)


@pytest.mark.parametrize(
    ("model", "inputs"),
    [
        (beam_shear, UB1 | FACTORS | {"demand": 2990, "axial": 5000, "d": 1350}),
        (slab_punching, DECK | {"demand": 100, "gamma_c": 1.3, "tau_formula": "high-strength"}),
        (joint_moment, JOINT | {"step": 300, "demand": 1450}),
        (shell_stiffness, TANK),
        (column_bulging, {"h": 300, "eps_x0": 0.3, "theta": 20, "loading": "monotonic", "clear_height": 900}),
    ],
)
def test_a_japanese_sheet_is_in_the_plain_form_with_no_python_name_and_no_word_of_our_copy(model, inputs):
    sheet = re.sub(
        r"\$\$.*?\$\$|\$.*?\$|<!--.*?-->|\(data:.*?\)", "", model(**inputs).sheet(lang="ja").markdown, flags=re.S
    )
    assert re.findall(r"です|ます|ません|ください|手元|欠落|当方", sheet) == []
    assert re.findall(r"[A-Za-z]+_\w+|cyclic|monotonic|demand|step|cover|ceb|unified|flexure", sheet) == []


@pytest.mark.parametrize(
    ("model", "inputs"),
    [
        (beam_shear, UB1 | FACTORS | {"demand": 2990, "axial": 5000, "d": 1350}),
        (slab_punching, DECK | {"demand": 100, "gamma_c": 1.3, "tau_formula": "high-strength"}),
        (joint_moment, JOINT | {"step": 300, "demand": -1450}),
        (shell_stiffness, TANK),
        (column_bulging, {"h": 300, "eps_x0": 0.3, "theta": 20, "loading": "monotonic", "clear_height": 900}),
    ],
)
def test_an_english_sheet_has_no_python_name_either(model, inputs):
    sheet = re.sub(r"\$\$.*?\$\$|\$.*?\$|<!--.*?-->|\(data:.*?\)", "", model(**inputs).sheet().markdown, flags=re.S)
    assert re.findall(r"[A-Za-z]+_\w+", sheet) == []


def test_limits_in_a_warning_follow_the_units():
    sheet = beam_shear.example(f_wy=785).sheet(units="kgf").markdown
    assert "is over 5099 kgf/cm²" in sheet
