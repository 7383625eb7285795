"""The explorer, worked through its actions with no page. test_explorer_browser.py has it on real pages."""

import csv
import io
import json
import pickle
import re
import subprocess
import sys

import ipywidgets
import numpy as np
import pytest
import traitlets

import rcnb
from rcnb.core.units import Locale
from rcnb.explorer.scales import scale
from rcnb.system import shipped
from tests.support.explorers import UB1, WHOLE, Screen, words
from tests.support.helpers import MODELS, call, each_model

OWN = rcnb.load_model(shipped.TEMPLATES / "my_model.py")
all_models = pytest.mark.parametrize("model", [*MODELS, OWN], ids=lambda model: model.name)


@pytest.fixture
def explore(tmp_path):
    return lambda model, **inputs: Screen(model, tmp_path, **inputs)


def first_input(model):
    return next(iter(model._paper.definition.inputs))


def test_it_opens_at_the_worked_example_and_follows_an_input_set_from_python():
    explorer = rcnb.beam_shear.widget(fc=30)
    assert explorer.result.V_y == pytest.approx(225.8 * (30 / 27.8) ** (1 / 3) + 195.3, abs=0.1)
    explorer.inputs["fc"].value = 27.8
    assert explorer.result.V_y == pytest.approx(421.1, abs=0.05)
    with pytest.raises(rcnb.InputError, match="Did you mean fc"):
        rcnb.beam_shear.widget(f_c=30)


def test_an_input_can_be_observed_and_linked_and_follows_the_page(explore):
    screen, slider, seen = explore(rcnb.beam_shear), ipywidgets.FloatSlider(max=2000), []
    d = screen.explorer.inputs["d"]
    traitlets.link((d, "value"), (slider, "value"))
    d.observe(lambda change: seen.append((change.new, screen.result.d)), "value")
    slider.value = 500
    screen.type(d="0.6 m")
    screen.do("reset")
    assert seen == [(500, 500), (600, 600), (400, 400)] and slider.value == 400
    assert screen.inputs["d"]["borrowed"]


def test_steps_out_of_view_wait_while_a_slider_moves_and_then_follow(explore):
    screen = explore(rcnb.beam_shear)
    screen.do("slide", 600, name="b_w", blocks_in_view=2)
    assert len(screen.page["working"]) == 2 and screen.page["is_partial"] and "842.3 kN" in screen.answer
    screen.do("whole")
    assert "842.3" in screen.working and not screen.page["is_partial"]


def test_an_observer_hears_each_new_result_and_no_change_of_view(explore):
    screen, heard = explore(rcnb.beam_shear), []
    screen.explorer.observe(heard.append, "result")
    screen.type(b_w=600)
    screen.do("units", "kgf")
    screen.explorer.inputs["d"].value = "deep"
    assert [change.new and round(change.new.V_y, 1) for change in heard] == [842.3, None]  # twice the width of No. 6
    assert heard[0].old.V_y == pytest.approx(421.1, abs=0.05)
    with pytest.raises(rcnb.InputError, match="Did you mean result"):
        screen.explorer.observe(print, "results")


def test_a_pickled_explorer_keeps_its_member_and_still_follows(explore):
    screen = explore(rcnb.beam_shear, fc=30)
    screen.do("pin")
    copy = pickle.loads(pickle.dumps(screen.explorer))
    assert copy.result.V_y == copy._state.pinned.V_y == screen.result.V_y
    copy.inputs["fc"].value = 27.8
    assert copy.result.V_y == pytest.approx(421.1, abs=0.05) != screen.result.V_y


def test_a_page_is_made_without_any_widget_library():
    program = """import sys
sys.modules.update(dict.fromkeys(["traitlets", "ipywidgets", "anywidget", "IPython", "pandas", "plotly", "pint"]))
from rcnb import models
from rcnb.core.units import Locale
from rcnb.explorer import actions, page, state
one = state.State(models.load("beam_shear"), Locale(), {})
actions.act(one, {"do": "type", "name": "b_w", "value": "600"})
assert "842.3 kN" in page.page(one, "site")["answer"]"""
    subprocess.run([sys.executable, "-c", program], check=True)


@all_models
def test_a_slider_changes_controls_answer_plot_drawing_and_working_in_one_message(explore, model):
    screen, name, sent = explore(model), first_input(model), []
    before = screen.page
    screen.panel.view.feed.observe(sent.append, "content")
    screen.slide(name, 10)
    (after,) = (json.loads(change.new["page"]) for change in sent)
    assert float(screen.row(name)["text"]) == screen.explorer.inputs[name].value > np.max(model.example().value(name))
    for part in ("groups", "answer", "plot", "working", *(["drawing"] if before["drawing"] else [])):
        assert before[part] != after[part]
    json.dumps(after, allow_nan=False)


@all_models
def test_every_specimen_shows_in_japanese_and_kgf_and_every_input_can_be_swept(explore, model):
    screen, answer = explore(model, lang="ja", units="kgf"), model._paper.definition.answer
    for specimen in model.examples:
        screen.do("specimen", specimen)
        assert "結果なし" not in screen.answer and "kN" not in screen.answer
    screen.do("specimen", model._paper.showcase.name)
    here = screen.panel._state.member.row(0)[answer.name]
    for name, _ in screen.control("sweep")["options"][1:]:
        screen.do("sweep", name)
        ((_, y),) = screen.marks("このケース")
        assert y == pytest.approx([Locale(units="kgf").convert(here, answer.unit)], rel=1e-5)


@all_models
@pytest.mark.parametrize("units", ["si", "kgf"])
def test_no_slider_passes_its_inputs_limits_and_each_has_enough_steps(model, units):
    say = Locale(units=units)
    for name, spec in model._paper.definition.inputs.items():
        if not spec.symbol.choices:
            steps, (low, high) = scale(model._paper, name, say), (say.convert(x, spec.symbol.unit) for x in spec.limits)
            assert low <= steps.first * steps.step * (1 + 1e-12) < steps.last * steps.step <= high * (1 + 1e-12), name
            assert steps.last - steps.first >= 70, name


@all_models
def test_either_end_of_every_slider_gives_an_answer_or_a_reason(explore, model):
    screen = explore(model)
    screen.do("pin")
    for name in [name for name in screen.inputs if "slider" in screen.row(name)]:
        for steps in (-1000, 1000):
            screen.slide(name, steps)
            assert (screen.result is None) == ("No result⚠" in screen.answer) == (not screen.page["plot"]), name
            assert not re.search(r"\b(nan|inf)\b", screen.answer + screen.working)
        screen.panel._state.own.clear()


def test_a_typed_value_may_lie_beyond_the_slider_or_have_a_unit_or_be_bars_or_a_grade(explore):
    screen = explore(rcnb.beam_shear)
    typed = {
        "d": ("１５００", 1500),
        "a": ("2.1 m", 2100),
        "p_c": ("8-D29", 8 * 642.4 / 300 / 1500),
        "fc": ("Fc27", 27),
    }
    for name, (text, value) in typed.items():
        screen.type(**{name: text})
        assert screen.result.value(name) == pytest.approx(value)
    slider = screen.row("d")["slider"]
    assert slider["position"] * slider["step"] == 1500 and slider["position"] < slider["last"]
    assert [screen.row(name)["text"] for name in ("p_c", "fc")] == ["8-D29", "Fc27"] and "JIS G 3112" in screen.working


@pytest.mark.parametrize(("typed", "reason"), [("0.4", "metres"), ("deep", "not a number"), ("", "is needed")])
def test_a_bad_input_leaves_its_reason_and_no_answer(explore, typed, reason):
    screen = explore(rcnb.beam_shear)
    screen.type(d=typed)
    assert reason in screen.answer and "kN" not in screen.answer and screen.result is None
    assert (screen.page["plot"], screen.page["drawing"], screen.page["working"]) == (None, "", [])
    assert screen.row("d")["bad"] and screen.control("report")["disabled"] and screen.control("table")["disabled"]
    screen.do("reset")
    assert "421.1 kN" in screen.answer and not screen.row("d")["bad"]


def test_the_slabs_steel_slider_takes_the_place_of_the_specimens_neutral_axis(explore):
    screen = explore(rcnb.slab_punching)
    strengths = [screen.result.P]
    for p_m in (0.01, 0.02):
        screen.type(p_m=p_m)
        n_p = 200_000 / (3.44e5 * 0.0980665) * p_m
        assert screen.result.x_m == pytest.approx(148.4 * ((n_p**2 + 2 * n_p) ** 0.5 - n_p))
        strengths.append(screen.result.P)
    assert len(set(strengths)) == 3 and screen.row("x_m")["text"] == ""
    screen.do("specimen", rcnb.slab_punching.examples[-1])
    assert np.isnan(screen.result.p_m) and screen.row("p_m")["text"] == ""


def test_the_joint_is_checked_at_the_lower_end_until_the_user_sets_t(explore):
    screen = explore(rcnb.joint_moment, demand=92)  # between 90.77 at t = 1 and 93.54 at t = 0
    assert screen.result.verdict == "NG" and screen.row("t")["text"] == ""
    screen.type(t=0)
    assert screen.result.verdict == "OK"


@each_model
@pytest.mark.parametrize("road", ["opened", "typed", "set"])
def test_a_whole_member_takes_nothing_from_the_specimen_and_equals_the_call(explore, model, road, tmp_path):
    inputs = WHOLE[model.name]
    screen, direct = explore(model, **(inputs if road == "opened" else {})), model(**inputs)
    if road == "typed":
        screen.type(**inputs)
    for name, value in inputs.items() if road == "set" else ():
        screen.explorer.inputs[name].value = value
    assert screen.result.to_frame().equals(direct.to_frame())
    assert screen.control("specimen")["value"] == "" and model._paper.showcase.name not in screen.answer
    screen.do("table")
    (row,) = calculated(model.name, *tmp_path.iterdir())
    answer = model._paper.definition.answer
    assert float(row[f"{answer.name} [{answer.unit}]"]) == pytest.approx(direct.value(answer.name), rel=1e-12)
    assert row.get("verdict") == getattr(direct, "verdict", None) and row["origin"] == ""


def test_what_the_specimen_fills_in_is_said_and_can_be_dropped(explore):
    screen = explore(rcnb.beam_shear, d=900, a=1500)
    assert "Maeda No. 6" in screen.answer and screen.inputs["p_w"]["borrowed"] and not screen.inputs["d"]["borrowed"]
    screen.do("specimen", "")
    assert [screen.row(name)["text"] for name in ("d", "p_w", "fc")] == ["900", "", ""] and screen.result is None
    screen.type(b_w=400, p_c=0.01, fc=24)
    assert screen.result.V_s == 0 and "Maeda" not in screen.answer


def test_values_that_go_untouched_are_said_and_come_back_still_marked(explore):
    screen = explore(rcnb.beam_shear)
    screen.type(b_w=300, d=400, a=600, p_c=0.0214)
    assert screen.notices == ""
    screen.type(fc=27.8, demand=100)
    assert "225.8 kN" in screen.answer and "Maeda No. 6: pw = 0.0048; fwy = 390 N/mm²" in screen.notices
    screen.do("put_back")
    assert "421.1 kN" in screen.answer and screen.notices == ""
    assert [name for name, one in screen.inputs.items() if one["borrowed"]] == ["p_w", "f_wy"]
    assert screen.panel._state.member.borrowed == ["p_w", "f_wy"]


def test_a_specimens_value_that_gives_way_is_said(explore):
    screen = explore(rcnb.slab_punching)
    screen.type(fc=30, p_m=0.02)
    assert "Ec = " in screen.notices and "xm = " in screen.notices
    screen.do("dismiss")
    assert screen.notices == ""


@pytest.mark.parametrize(
    ("action", "more", "marks"),
    [
        ("remove", {}, [True] * 4),
        ("add", {}, [True] * 6),
        ("type", {"name": "delta_w0", "segment": 1}, [True, False, *[True] * 3]),
    ],
)
def test_a_columns_made_up_widenings_stay_marked(explore, action, more, marks):
    screen = explore(rcnb.column_bulging)
    screen.do(action, "33", **more)
    screen.type(h=150)
    assert [row["borrowed"] for row in screen.inputs["delta_w0"]["rows"]] == marks
    assert "delta_w0" in screen.panel._state.member.borrowed and "illustrative" in screen.inputs["delta_w0"]["label"]


def test_what_replaces_the_users_values_can_be_undone_and_a_drag_is_one_change(explore):
    screen = explore(rcnb.beam_shear)
    assert screen.control("undo")["disabled"]
    screen.type(b_w=600)
    for _ in range(3):
        screen.slide("fc", 5)
    screen.do("specimen", "Maeda No. 8")
    screen.do("undo")
    screen.do("undo")
    assert "842.3 kN" in screen.answer  # twice the width of No. 6
    screen.do("redo")
    screen.do("redo")
    assert "634.0 kN" in screen.answer and screen.control("redo")["disabled"]


def test_segments_come_back_when_by_segment_is_switched_on_again(explore):
    screen = explore(rcnb.column_bulging, delta_w0=[10, 20, 30])
    screen.do("split", False, name="delta_w0")
    screen.do("split", True, name="delta_w0")
    assert screen.explorer.inputs["delta_w0"].value == [10, 20, 30]


def test_last_times_values_are_offered_with_what_the_kernel_never_heard(explore):
    before, screen = explore(rcnb.beam_shear, d=400), explore(rcnb.beam_shear)
    screen.do("offer", {"kept": before.page["kept"], "pending": [{"do": "type", "name": "b_w", "value": "600"}]})
    assert "421.1 kN" in screen.answer and "last time" in screen.notices
    screen.do("take_offer")
    assert "842.3 kN" in screen.answer and screen.notices == ""


def test_kept_values_that_no_longer_fit_the_model_are_refused(explore):
    screen = explore(OWN)
    screen.do("resume", {"kept": explore(rcnb.beam_shear, p_w=0.01).page["kept"], "pending": []})
    assert screen.result is None and "no longer fit" in screen.answer and "p_w" in screen.answer


def test_extra_inputs_are_folded_away_until_one_has_a_value(explore):
    def folds(screen):
        return {one["name"]: group["open"] for group in screen.page["groups"] for one in group["extra"]}

    screen = explore(rcnb.beam_shear)
    assert {"h", "cover", "L_0", "gamma_c", "gamma_i"} <= set(folds(screen)) and not any(folds(screen).values())
    screen.type(gamma_c=1.3)
    assert folds(screen)["gamma_c"] and not folds(screen)["h"]


def test_a_member_typed_from_a_schedule_gets_the_check_of_the_office_job(explore):
    screen = explore(rcnb.beam_shear)
    screen.type(**UB1)
    assert "NG" in screen.answer and "1.122" in screen.answer and "flexure" in screen.answer
    assert "⚠" in screen.answer and screen.row("d")["placeholder"] == "1286"


def test_what_is_typed_stays_text(explore):
    screen = explore(rcnb.beam_shear)
    screen.type(d="<b>deep</b>")
    assert "<b>deep</b>" in screen.answer


def test_a_warning_stands_beside_the_answer(explore):
    answer = explore(rcnb.beam_shear, a=1000).answer
    assert "Vy = " in answer and "outside the paper's range" in answer


def test_switching_units_and_language_changes_no_input(explore):
    screen = explore(rcnb.beam_shear)
    before = screen.result.V_y
    screen.do("units", "kgf")
    screen.do("lang", "ja")
    assert "42.94 tf" in screen.answer and "せん断耐力" in screen.answer and screen.row("d")["text"] == "40"
    assert screen.result.V_y == before
    screen.type(d=45)
    assert screen.explorer.inputs["d"].value == 450
    screen.do("type", "500", name="d", unit="mm")  # typed before the page showed the new units
    assert screen.explorer.inputs["d"].value == 500


def test_the_measured_strength_shows_only_beside_the_specimen_itself(explore):
    screen = explore(rcnb.beam_shear, demand=300)
    screen.do("specimen", "Maeda No. 8")
    assert "Vy = 634.0 kN" in screen.answer and "Measured in the test: 643 kN" in screen.answer
    screen.type(demand=300)
    assert "Measured" in screen.answer
    screen.type(fc=30)
    assert "Measured" not in screen.answer
    assert "back-calculated" in explore(rcnb.slab_punching).answer


def test_a_pinned_case_stays_in_the_plot_with_its_difference(explore):
    screen = explore(rcnb.beam_shear)
    screen.do("pin")
    screen.do("specimen", "Maeda No. 10")
    assert "Pinned: Vy = 421.1 kN (a = 600 mm; fc = 27.8 N/mm²) · this case -19.0%" in screen.answer  # 341.0/421.1
    screen.do("sweep", "a")
    assert screen.marks("pinned") == [([600], [pytest.approx(421.1, abs=0.05)])]
    screen.do("pin", False)
    assert "Pinned" not in screen.answer and not screen.marks("pinned")


def test_the_codes_stand_beside_the_answer_and_say_when_they_do_not_apply(explore):
    screen = explore(rcnb.beam_shear)
    assert "deep beam: 392.9 kN" in screen.answer  # (1.257 + 0.4678) 1.231 x 1.538 x 1.002 x 300 x 400
    screen.type(a=1000)
    assert "deep beam: does not apply" in screen.answer and "this is no deep beam" in screen.working


def test_steel_that_only_a_code_reads_is_not_marked_unused(explore):
    screen = explore(rcnb.slab_punching, p_m=0.01, p_d=0.01, x_m=45, x_d=40)
    assert "does not apply" not in screen.answer and "not used" not in screen.inputs["p_m"]["label"]
    assert "not used" in explore(rcnb.beam_shear, rho_m=1.2).inputs["rho_m"]["label"]


def test_a_demand_gets_a_verdict_with_what_it_covers_and_its_slider_reaches_past_the_strength(explore):
    screen = explore(rcnb.beam_shear)
    assert "utilisation" not in screen.answer
    screen.type(demand=400)
    assert "Conditional OK utilisation 0.9498" in screen.answer  # 400/421.14
    assert rcnb.beam_shear._paper.definition.member_check.covers.en in screen.answer
    screen.type(gamma_b=1.3)
    assert "× NG" in screen.answer and "1.235" in screen.answer and "rcnb-NG" in screen.page["answer"]
    screen.type(b_w=3000, gamma_b=1)
    screen.slide("demand", 1000)
    assert 1 < screen.result.utilisation < 2


def test_an_ok_is_conditional_until_nothing_is_borrowed_and_a_factor_is_given(explore):
    screen = explore(rcnb.beam_shear, b_w=300, d=400, a=600, p_c=0.0214, fc=27.8, p_w=0.0048, demand=300)
    lead = words(screen.page["answer"].partition("rcnb-about")[0])
    assert lead.startswith("△ Conditional OK utilisation 0.7123 Demand 300 kN, design strength 421.1 kN")  # 300/421.14
    assert "Maeda No. 6: fwy" in lead and "No safety factor" in lead
    screen.type(f_wy=390, gamma_b=1.1)
    assert screen.answer.startswith("✓ OK utilisation 0.7836") and "⚠" not in screen.answer


def test_each_chosen_check_is_shown_and_the_highest_governs(explore):
    screen = explore(rcnb.beam_shear, demand=300, f_y=345)
    screen.do("check", name="jsce-bending")
    screen.type(moment=900)
    direct = rcnb.beam_shear._paper.with_checks("beam-shear,jsce-bending").member(
        {"demand": 300, "f_y": 345, "moment": 900}
    )
    assert screen.result.utilisation == direct.utilisation > 1
    assert screen.answer.startswith("× NG") and "▸ jsce-bending900 kN·m" in screen.answer and "0.7123" in screen.answer
    screen.do("check", False, name="jsce-bending")
    assert "OK" in screen.answer and "moment" not in screen.inputs and "is not used" in screen.notices
    again = explore(rcnb.beam_shear)
    again.do(
        "resume", {"kept": screen.page["kept"], "pending": [{"do": "check", "name": "jsce-bending", "value": True}]}
    )
    assert pickle.loads(pickle.dumps(again.explorer)).result.utilisation == direct.utilisation


@each_model
@pytest.mark.parametrize("lang", ["en", "ja"])
def test_every_check_can_be_chosen_and_no_sentence_has_a_python_name(explore, model, lang):
    names = model._paper.definition.check_names
    screen = explore(model, lang=lang, **({"checks": names, "demand": 80} if names else {}))
    assert screen.page["plot"], screen.answer
    screen.type(**{first_input(model): 0})
    for page in (screen.page, explore(model, lang=lang, **({"checks": names, "demand": 80} if names else {})).page):
        labels = [one["label"] for group in page["groups"] for one in group["inputs"] + group["extra"]]
        assert not re.findall(r"\w+_\w+", words(" ".join([page["answer"], *labels])), re.ASCII)


def test_a_refusal_gives_its_range_in_the_units_shown_and_blames_one_input(explore):
    screen = explore(rcnb.beam_shear, units="kgf", p_c="8-D29")
    screen.type(fc=30)
    assert "50.99 to 2,039 kgf/cm²" in screen.answer
    screen.type(fc=300, d=0)
    assert screen.answer.count("⚠") == 1
    screen.type(d="1,200")
    assert "comma" in screen.answer


def test_the_column_takes_a_survey_of_several_segments(explore):
    screen = explore(rcnb.column_bulging)
    assert "12.53 mm" in screen.answer  # 2 x 2.667 + 6.4 + 2 x 0.4
    screen.do("add")
    screen.do("type", "40", name="delta_w0", segment=5)
    assert screen.result.delta_s_total == pytest.approx(12.533 + 6.4, abs=0.001)
    screen.do("split", name="h")
    screen.do("type", "100", name="h", segment=1)
    screen.do("remove")
    assert screen.explorer.inputs["h"].value == [200, 100, 200, 200, 200]
    assert screen.result.delta_s_total == pytest.approx(12.533 - 3.2, abs=0.001)
    screen.explorer.inputs["h"].value = [200, 100]
    assert screen.result is None and "numbers of segments differ" in screen.answer


def test_a_column_keeps_its_segments_when_they_become_alike(explore):
    screen = explore(rcnb.column_bulging)
    screen.explorer.inputs["delta_w0"].value = 40
    assert screen.result.delta_s_total == pytest.approx(5 * 6.4)


def test_a_users_own_model_has_an_explorer(explore):
    screen = explore(OWN)
    screen.type(b=500)
    assert "V = 300 kN" in screen.answer and "design codes" not in screen.working  # 0.6 x 500 x 1000


def test_a_report_has_the_present_case_and_replaces_no_file(explore, tmp_path):
    screen = explore(rcnb.beam_shear)
    screen.do("case", "../P3")
    screen.do("report")
    screen.type(fc=30)
    screen.do("report")
    saved = {path.name: path.read_text("utf-8") for path in tmp_path.iterdir()}
    assert sorted(saved) == ["beam_shear_P3-2.html", "beam_shear_P3.html"]
    assert "= 421.1 kN" in saved["beam_shear_P3.html"] and "= 426.9 kN" in saved["beam_shear_P3-2.html"]


def test_only_the_specimen_itself_is_saved_under_its_name(explore, tmp_path):
    screen = explore(rcnb.beam_shear)
    for fc in (27.8, 30):
        screen.type(fc=fc)
        screen.do("report")
        screen.do("table")
    assert {path.name for path in tmp_path.glob("*.html")} == {"beam_shear_Maeda_No_6.html", "beam_shear.html"}
    rows = calculated("beam-shear", tmp_path / "beam_shear_cases.csv")
    assert [row["case"] for row in rows] == ["Maeda No. 6", "member"]
    assert rows[1]["origin"] == "from Maeda No. 6: b_w, d, a, p_c, p_w, f_wy"


def calculated(model, path):
    done = call("calc", model, path)
    assert done.returncode == 0, done.stderr
    return list(csv.DictReader(io.StringIO(done.stdout.removeprefix("\ufeff"))))


@each_model
def test_added_cases_read_back_with_the_same_inputs(explore, model, tmp_path):
    screen, symbol, expected = explore(model, units="kgf"), model._paper.definition.answer.name, []
    for specimen in (model.examples[0], model._paper.showcase.name, model._paper.showcase.name):
        screen.do("specimen", specimen)
        screen.slide(first_input(model), 3)
        screen.do("table")
        expected.append(screen.result.value(symbol))
    (path,) = tmp_path.iterdir()
    again = []
    for _, rows in rcnb.read_cases(path, model).groupby("case", sort=False):
        inputs = rows[[name for name in screen.inputs if name in rows]].dropna(axis=1)
        result = model(**{name: inputs[name].tolist() for name in inputs})
        again.append(result.total().value(symbol) if len(rows) > 1 else result.value(symbol)[0])
    assert again == pytest.approx(expected, rel=1e-10)


def test_rcnb_calc_reads_bars_grades_factors_and_awkward_names_from_the_table(explore, tmp_path):
    screen = explore(rcnb.beam_shear, **UB1, lang="ja")
    names = ["007", "=1+1", '梁, "A"', "# 1", "case"]
    for name in [*names, "Total"]:
        screen.do("case", name)
        screen.do("table")
    assert "合計行とみなされ" in screen.page["saved"]
    rows = calculated("beam-shear", tmp_path / "beam_shear_cases.csv")
    assert [one["case"].removeprefix("'") for one in rows] == names
    assert [float(one["utilisation"]) for one in rows] == pytest.approx([1.122] * len(names), abs=5e-4)


def test_rcnb_calc_reads_the_table_of_a_users_own_model(explore, tmp_path):
    explore(OWN, b=500).do("table")
    (only,) = calculated(shipped.TEMPLATES / "my_model.py", tmp_path / "my_model_cases.csv")
    assert float(only["V [kN]"]) == pytest.approx(300)


def test_a_table_that_excel_saved_is_added_to_and_one_with_other_columns_is_left(explore, tmp_path):
    screen, path = explore(rcnb.beam_shear), tmp_path / "beam_shear_cases.csv"
    screen.do("case", "横梁")
    screen.do("table")
    path.write_bytes(path.read_text("utf-8-sig").strip().encode("cp932"))
    screen.do("table")
    assert rcnb.read_cases(path, rcnb.beam_shear)["case"].tolist() == ["横梁", "横梁 (2)"]
    path.write_text("my,notes\n1,2\n", "utf-8")
    screen.do("table")
    assert path.read_text("utf-8") == "my,notes\n1,2\n" and "beam_shear_cases-2.csv" in screen.page["saved"]


def test_one_table_gains_the_columns_that_a_case_needs(explore, tmp_path):
    explore(rcnb.beam_shear).do("table")
    explore(rcnb.beam_shear, **UB1).do("table")
    (path,) = tmp_path.iterdir()
    first, second = calculated("beam-shear", path)
    assert float(first["V_y [kN]"]) == pytest.approx(421.1, abs=0.05)
    assert float(second["utilisation"]) == pytest.approx(1.122, abs=5e-4)


def test_a_double_click_saves_once(explore, tmp_path):
    screen = explore(rcnb.beam_shear)
    for action in ("table", "table", "report", "report"):
        screen.do(action)
    assert len(calculated("beam-shear", tmp_path / "beam_shear_cases.csv")) == 1
    assert len(list(tmp_path.glob("*.html"))) == 1


def test_a_tab_that_saves_while_another_does_takes_another_name(explore, tmp_path, monkeypatch):
    one, other, save = explore(rcnb.beam_shear, fc=30), explore(rcnb.beam_shear, fc=24), rcnb.Result.save

    def overtaken(*given, **keywords):
        monkeypatch.undo()
        other.do("report")
        return save(*given, **keywords)

    monkeypatch.setattr(rcnb.Result, "save", overtaken)
    one.do("report")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["beam_shear-2.html", "beam_shear.html"]


def test_where_widgets_do_not_run_it_says_what_it_is():
    explorer = rcnb.beam_shear.widget()
    assert explorer._repr_mimebundle_() == {} and "421.1 kN" in explorer._repr_markdown_()
