"""The self-check. Expected numbers are worked out here from the papers' formulas, apart from the library."""

import html
import json
import math
import random
import re
import subprocess
import sys
import unicodedata

import numpy as np
import pint
import pytest

import rcnb
from rcnb.core.arithmetic import compute
from rcnb.core.text import figures
from rcnb.core.units import Locale, coherent, shown
from rcnb.exercises import form, handout, steps
from rcnb.exercises.answers import readings, sure_pattern
from rcnb.exercises.form import problem_form
from rcnb.exercises.marking import marks
from rcnb.exercises.numbers import draw_exercises
from rcnb.reading.roster import numbered
from tests.support.helpers import ROOT, each_model

BEAM = {"b_w": 300, "d": 400, "a": 600, "p_c": 0.0214, "fc": 27.8, "p_w": 0.0048, "f_wy": 390}  # Maeda No. 6
V_C = 2.5**0.25 * 2.14 ** (1 / 3) * 0.2 * 27.8 ** (1 / 3) * 120 * (-0.75 + 4 / 1.5)
V_S = 0.0048 * 300 * 390 * (400 / 1.15) / 1000
V_Y = V_C + V_S
VESSEL = {"r_i": 700, "h": 100, "p_theta": 0.0158, "E_c": 29600, "f_t": 2.4, "f_y": 333}
SURVEY = {"h": 200, "delta_w0": [15, 40, 2], "B": 500, "theta": 40, "clear_height": 1200}
DELTA_S = [200 * 0.5 * math.tan(math.radians(40)) * w / 500 / beta for w, beta in ((15, 0.9), (40, 1), (2, 0.8))]


@pytest.fixture(scope="module")
def beam():
    return rcnb.beam_shear.problem(**BEAM)


def numbers_in(text):
    return {float(number) for number in re.findall(r"(?<![\w.])\d+(?:\.\d+)?(?:e-?\d+)?", text)}


def test_the_statement_has_the_inputs_and_the_steps_in_order_with_units(beam):
    assert {300, 400, 600, 0.0214, 27.8, 0.0048, 390} <= numbers_in(beam.markdown)
    asked = re.findall(r"^\| `(\w+)` \|.*\| (.*) \|$", beam.markdown, re.MULTILINE)
    assert asked == [
        ("beta_d", ""), ("beta_p", ""), ("f_vc", "N/mm²"), ("V_c", "kN"),
        ("z", "mm"), ("cot_theta", ""), ("V_s", "kN"), ("V_y", "kN"),
    ]  # fmt: skip


@each_model
@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_solution_has_the_answer_and_the_statement_has_no_result(model, lang):
    (exercise,) = draw_exercises(model._paper, numbered(1), "7")
    problem, result = model.problem(**exercise.inputs, lang=lang), model(**exercise.inputs)
    definition = model._paper.definition
    assert figures(result.value(definition.answer.name)) in problem.solution().markdown
    values = [result.value(s.name) for s in definition.results if s.name not in exercise.inputs and not s.choices]
    assert not {float(figures(value)) for value in values} & numbers_in(problem.markdown)
    assert "data:image" not in problem.markdown  # every drawing is labelled with results


def test_the_statement_does_not_tell_the_state_of_the_wall():
    problems = [rcnb.shell_stiffness.problem(**VESSEL, P_i=P_i) for P_i in (0.25, 0.55, 0.95)]
    assert len({re.sub(r"0\.[259]5", "", problem.markdown) for problem in problems}) == 1


@pytest.mark.parametrize(
    "answer",
    [V_Y, 421, "421", "42.9 tf", "421100 N", "４２１ kN", np.float32(421), V_Y * 1.009, pint.Quantity(0.421, "MN")],
    ids=str,
)
def test_a_right_answer_passes_however_it_is_written(beam, answer):
    verdict = beam.check(V_y=answer)
    assert verdict and verdict.first_wrong is None


@pytest.mark.parametrize(
    "answer", [V_Y * 1.011, V_Y * 0.989, -V_Y, 0, math.inf, math.nan, 1e308, "lots", "421 mm", True]
)
def test_a_wrong_or_unreadable_answer_fails(beam, answer):
    verdict = beam.check(V_y=answer)
    assert not verdict and verdict.first_wrong == "V_y"


def test_the_first_wrong_step_is_by_the_working_and_later_ones_are_seen_to_follow(beam):
    verdict = beam.check(V_y=200 + V_S, V_s=V_S, V_c=200, beta_d=1.26)
    assert verdict.first_wrong == "V_c"
    assert re.findall(r"\| `(\w+)` \| (.*) \|", verdict.markdown) == [
        ("beta_d", "✓ right"), ("V_c", "✗ wrong"), ("V_s", "✓ right"), ("V_y", "✗ follows from an earlier wrong figure"),
    ]  # fmt: skip
    assert not numbers_in(verdict.markdown)


def test_none_is_not_yet_answered(beam):
    blank, half = beam.check(V_c=None, V_y=None), beam.check(V_c=V_C, V_s=None, V_y=None)
    assert not blank and not beam.check() and "Nothing is answered yet" in blank.markdown
    assert not half and half.first_wrong is None and "Still to find: `V_s`, `V_y`" in half.markdown


@pytest.mark.parametrize(
    ("answers", "unit"),
    [
        ({"V_c": V_C * 1000}, "N"),
        ({"V_c": f"{V_C * 1000} kN"}, "N"),
        ({"V_y": 42.9}, "tf"),
        ({"V_y": 42940}, "kgf"),
        ({"f_vc": 0.2 * 27.8 ** (1 / 3) / 0.0980665}, "kgf/cm²"),
        ({"z": 40 / 1.15}, "cm"),
        ({"theta": math.pi / 4}, "radians"),
        ({"cot_theta": 100}, "per cent"),
    ],
)
def test_a_slip_of_units_is_named(beam, answers, unit):
    verdict = beam.check(**answers)
    assert not verdict and f"seems to be in {unit}," in verdict.markdown
    assert not numbers_in(verdict.markdown)


def test_a_plain_mistake_is_not_called_a_slip_of_units(beam):
    assert "units" not in beam.check(V_y=V_Y * 2).markdown


def test_a_bare_number_is_in_the_unit_that_was_asked_for():
    problem = rcnb.beam_shear.problem(**BEAM, units="kgf")
    assert problem.check(V_y=42.9) and problem.check(V_y="42.9") and problem.check(V_y="421 kN")
    assert "seems to be in kN, and was read in tf" in problem.check(V_y=421).markdown


def test_a_calculator_set_to_radians_is_spotted():
    problem = rcnb.column_bulging.problem(h=200, eps_x0=0.08, theta=38)
    assert "set to radians" in problem.check(gamma_max=0.5 * math.tan(38) * 0.08).markdown


def test_si_numbers_in_a_kgf_formula_are_spotted():
    problem = rcnb.slab_punching.problem(a=300, b=120, h=180, d_m=150, d_d=135, x_m=50, x_d=50, fc=40)
    assert "hold for kgf and cm" in problem.check(sigma_t=0.583 * 40 ** (2 / 3)).markdown
    assert problem.check(sigma_t=0.583 * (40 / 0.0980665) ** (2 / 3) * 0.0980665)


def test_a_name_that_is_no_step_is_refused(beam):
    with pytest.raises(rcnb.InputError, match="Did you mean V_y"):
        beam.check(Vy=None)
    with pytest.raises(rcnb.InputError, match="fc is given"):
        beam.check(fc=27.8)


def test_lambda_can_be_typed():
    problem = rcnb.joint_moment.problem(**rcnb.joint_moment._paper.showcase.inputs)
    assert "`lambda_`" in problem.markdown
    assert problem.check(lambda_=2500 / (2 * 2275), M_j=93.5)


def test_a_column_takes_a_value_for_each_segment_and_one_for_the_total():
    problem = rcnb.column_bulging.problem(**SURVEY)
    assert problem.check(beta=[0.9, 1, 0.8], delta_s=np.array(DELTA_S), delta_s_total=sum(DELTA_S))
    assert problem.check(delta_s=[DELTA_S[0], None, None]).first_wrong is None
    wrong = [DELTA_S[0], 9, DELTA_S[2]]
    verdict = problem.check(delta_s=wrong, delta_s_total=sum(wrong), drift=sum(wrong) / 1200)
    assert "`delta_s` in segment 2" in verdict.markdown and verdict.markdown.count("follows from") == 2
    with pytest.raises(rcnb.InputError, match="a list of 3 values"):
        problem.check(delta_s=2.8)
    with pytest.raises(rcnb.InputError, match="takes one value"):
        problem.check(delta_s_total=DELTA_S)


def test_a_word_is_checked_in_either_language():
    problem = rcnb.shell_stiffness.problem(**VESSEL, P_i=0.46)  # it cracks at 0.34 and yields at 0.75
    assert problem.check(state="Cracked") and problem.check(state="ひび割れ後")
    assert not problem.check(state="yielded") and "cracked" not in problem.check(state="yielded").markdown
    assert "one of: uncracked, cracked, yielded" in problem.check(state="broken").markdown


def test_a_step_without_a_value_is_answered_none():
    yielded, cracked = (rcnb.shell_stiffness.problem(**VESSEL, P_i=P_i) for P_i in (0.9, 0.46))
    assert yielded.check(state="yielded", delta_r="none") and not yielded.check(delta_r=1.6)
    assert not cracked.check(delta_r="none")


def test_a_sweep_is_no_problem():
    with pytest.raises(rcnb.InputError, match="needs one case"):
        rcnb.beam_shear.problem(**{**BEAM, "d": [400, 500]})


def with_a_calculator(case, digits):
    """Every step that is asked, each rounded before it is carried on."""
    values, answers = dict(case.values), {}
    for step in steps.asked(case):
        symbol = step.symbol

        def lookup(_, one, system=step.system):
            return values[one.name] / coherent(one.unit, system).size

        value = compute(steps.formula(case, step)[0], lookup) * coherent(symbol.unit, step.system).size
        answer = float(f"{value / shown(symbol.unit).size:.{digits}g}")
        values[symbol.name] = np.float64(answer * shown(symbol.unit).size)
        answers[steps.as_keyword(symbol.name)] = list(symbol.choices)[int(answer)] if symbol.choices else answer
    return answers


@each_model
def test_rounding_every_step_to_three_figures_passes_and_an_error_in_any_step_is_found(model):
    for exercise in draw_exercises(model._paper, numbered(25), "rounding"):
        problem = model.problem(**exercise.inputs)
        answers = with_a_calculator(problem._member, 3)
        assert problem.check(**answers), exercise
    for name, answer in answers.items():
        wrong = "yielded" if isinstance(answer, str) else answer * 1.04
        assert problem.check(**{**answers, name: wrong}).first_wrong == name


TANK = {"r_i": 5000, "h": 300, "E_c": 28000, "f_t": 2.2, "f_y": 345, "p_theta": 0.012}
ZONE = {"h": 250, "delta_w0": 18, "B": 600, "theta": 40, "Q_u": 450}
SHORT_COLUMN = {"h": 300, "delta_w0": [4, 48, 21], "B": 600, "theta": 38, "clear_height": 1500}
CROSS_BEAM = {"b_w": 600, "d": 1100, "a": 1650, "p_c": 0.012, "fc": 27}


@pytest.mark.parametrize(
    ("model", "inputs", "name", "right", "wrong"),
    [
        (rcnb.shell_stiffness, {**TANK, "P_i": 0.1}, "delta_r", [0.26, "0,26", "0.026 cm", "2.6×10⁻¹"], [0.27, 0.3]),
        (rcnb.column_bulging, ZONE, "E_sp", [3.1, "3.1 kN·m", "3.1 kNm"], [3.2, 3, 3.11]),
        (
            rcnb.column_bulging,
            SHORT_COLUMN,
            "drift",
            ["1/101", "１／１００", 1 / 101, "0.99%"],
            ["1/104", "1/0", "101"],
        ),
        (
            rcnb.beam_shear,
            {**CROSS_BEAM, "p_w": 0.004, "f_wy": 345},
            "V_y",
            ["1,580 kN", "1,580", 1600],
            ["1.580", 1500],
        ),
    ],
)
def test_an_answer_as_the_lessons_write_it_is_right(model, inputs, name, right, wrong):
    problem = model.problem(**inputs)
    assert [answer for answer in right if not problem.check(**{name: answer})] == []
    assert [answer for answer in wrong if problem.check(**{name: answer})] == []


@each_model
def test_every_result_to_two_figures_is_right(model):
    for exercise in draw_exercises(model._paper, numbered(5), "two figures"):
        problem, result = model.problem(**exercise.inputs), model(**exercise.inputs)
        for symbol in (step.symbol for step in steps.asked(problem._member) if not step.symbol.choices):
            value = float(result._member().values[symbol.name]) / shown(symbol.unit).size
            assert problem.check(**{symbol.name: float(f"{value:.2g}")}), (exercise, symbol.name)


@pytest.mark.parametrize(
    ("answers", "cause"),
    [
        ({"beta_d": (1 / 1.1) ** 0.5}, "wrong root"),
        ({"beta_p": 1.2}, "wrong root"),
        ({"cot_theta": 0.44 * 1.5 - 35 * 0.004 + 0.58}, "min or max"),
        ({"z": 1100 / 1.12}, "constants and powers"),  # a first step, so rounding is not to blame
        ({"beta_d": 0.9765, "beta_p": 1.063, "f_vc": 0.6, "V_c": 808}, "constants and powers"),  # nor in those shown
        ({"V_c": 808}, "Rounding may be the cause"),  # for 788
        ({"z": 1000}, "three figures"),
    ],
)
def test_rounding_is_blamed_only_where_it_can_be_the_cause(answers, cause):
    verdict = rcnb.beam_shear.problem(**CROSS_BEAM, p_w=0.004, f_wy=345).check(**answers)
    assert cause in verdict.markdown and ("ounding" in verdict.markdown) == ("ounding" in cause)


def test_a_word_and_a_missing_value_follow_from_a_wrong_figure_too():
    verdict = rcnb.shell_stiffness.problem(**VESSEL, P_i=0.46).check(P_y=0.4, state="yielded", delta_r="none")
    assert verdict.first_wrong == "P_y" and verdict.markdown.count("follows from") == 2


def test_zeros_follow_nothing_through(beam):
    assert "follows from" not in beam.check(V_c=0, V_s=0, V_y=0).markdown


@pytest.mark.parametrize(
    ("model", "names"),
    [
        (rcnb.joint_moment, "e S k lambda u v A B C Q M_j"),
        (rcnb.column_bulging, "eps_x0 beta eps_x gamma_max delta_s E_sp delta_s_total delta_s_upper drift E_sp_total"),
    ],
)
def test_a_problem_without_design_inputs_has_the_papers_steps_alone(model, names):
    (exercise,) = draw_exercises(model._paper, numbered(1), "7")
    problem = model.problem(**exercise.inputs)
    assert [step.symbol.name for step in steps.asked(problem._member)] == names.split()
    assert not re.search(r"gamma_\{?c|f_\{?cd", problem_form(model._paper, problem._member, Locale()))


def test_a_problem_from_a_drawing_asks_for_the_depth_and_the_design_strength_too():
    section = {"b_w": 600, "h": 1200, "cover": 50, "L_0": 3300, "p_c": "7-D32", "p_w": "2-D16@150"}
    problem = rcnb.beam_shear.problem(**section, fc="Fc27", f_wy="SD345", gamma_c=1.3)
    d = 1200 - 50 - 16 - 32 / 2
    assert {"d", "a", "f_cd"} <= set(re.findall(r"^\| `(\w+)`", problem.markdown, re.MULTILINE))
    assert not {d, 1650} & numbers_in(problem.markdown)
    assert problem.check(d=d, a=1650, f_cd=27 / 1.3, f_vc=0.2 * (27 / 1.3) ** (1 / 3))
    assert problem.check(d=1200, z=1200 / 1.15).markdown.count("follows from") == 1


def test_a_form_gives_each_segment_a_field_and_is_checked_from_its_own_data():
    paper = rcnb.column_bulging._paper
    page = problem_form(paper, paper.member(SURVEY), Locale(), find=["delta_s_total", "delta_s"])
    assert re.findall(r'<input name="(\w+)"', page) == ["delta_s"] * 3 + ["delta_s_total"]
    data = json.loads(html.unescape(re.search('data-problem="(.*?)"', page)[1]))
    answers = {"delta_s": [f"{DELTA_S[0]:.3g}", "", "9"], "delta_s_total": f"{sum(DELTA_S):.3g}"}
    found = form.check(**{**data, "paper": paper}, answers=answers)
    assert [mark["kind"] for mark in found["marks"]] == ["right", "blank", "wrong", "right"] and not found["passed"]
    assert form.drawn(paper, "1") == form.drawn(paper, "1") != form.drawn(paper, "2")


def test_marking_needs_none_of_what_a_browser_lacks():
    lacking = ["pandas", "ipywidgets", "IPython", "plotly", "nbformat", "filelock", "typer", "pint"]
    program = (
        "import sys; sys.modules.update(dict.fromkeys(sys.argv[1:]))\n"
        "from rcnb.catalogue import find; from rcnb.exercises import form\n"
        f"assert form.check(find('beam-shear'), {BEAM}, {{'V_y': '42.9 tf'}}, 'ja', 'si')['passed']"
    )
    subprocess.run([sys.executable, "-c", program, *lacking], check=True)


def test_a_slip_of_units_does_not_cancel_following_through():
    member = rcnb.beam_shear._paper.member(BEAM)
    for total in (495.3, 195_640):  # with the stirrups' share as it was meant, and as it was written
        found = marks(member, {"V_c": 300, "V_s": 195_340, "V_y": total}, Locale())
        assert [mark.kind for mark in found] == ["wrong", "units", "followed"]


def test_a_step_that_a_choice_settles_shows_all_its_branches():
    model = rcnb.load_model(
        source=re.search(
            "```python\n(.*?)```", (ROOT / "docs" / "reference" / "model-file.md").read_text("utf-8"), re.DOTALL
        )[1]
    )
    member = model._paper.member({})
    text = handout.question(member, member.definition.steps["lambda_c"], Locale())
    assert "0.75" in text and "1.0" in text


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        *((typed, 583.5) for typed in ("583.5 [kN]", "583.5(kN)", "583.5【kN】", "V_y = 583.5 kN", "=583.5", "≈583.5")),
        *((typed, 583.5) for typed in ("約583.5kN", "583.5 kN.", "583.5kNです。", "about 583.5", "Vy≒583.5", "583.5.")),
        *(
            (typed, 583.5)
            for typed in ("5.835 e2", "5.835 E+2 kN", "V_c + V_s = 400 + 183.5 = 583.5", "min(583.5, 600) = 583.5")
        ),
        ("ー２４７９", -2479),
        ("▲2479", -2479),
        ("１９５。３", 195.3),
        ("５ｅー１", 0.5),
        ("59.5 [tf]", 59.5 * 9.80665),
        *(
            (typed, None)
            for typed in ("583.5 or 600", "583.5, a/d = 1.5", "583.5 (2)", ">=583.5", "583.5 [mm]", "=", "5 e")
        ),
    ],
)
def test_a_number_is_read_as_students_type_it_or_not_at_all(typed, value):
    found = [answer.value / 1000 for answer in readings(rcnb.beam_shear._paper.definition.answer, typed, Locale())]
    assert found == ([] if value is None else [pytest.approx(value)])


@each_model
def test_what_a_page_without_the_library_does_not_warn_of_is_read(model):
    (exercise,) = draw_exercises(model._paper, numbered(1), "7")
    dice, say, passed = random.Random(1), Locale(), 0
    for symbol in (
        step.symbol for step in steps.asked(model._paper.member(exercise.inputs)) if not step.symbol.choices
    ):
        unit = say.unit(symbol.unit)
        pieces = [
            *"0123456789" * 2,
            *" .,。-ー=≈約/e%(",
            "×10^",
            "V_c =",
            unit.name,
            unit.label,
            f"[{unit.name}]",
            "tf",
        ]
        for _ in range(300):
            typed = "".join(dice.choices(pieces, k=dice.randint(1, 6))).strip()
            if re.fullmatch(sure_pattern(symbol, say), unicodedata.normalize("NFKC", typed)):
                passed += 1
                assert readings(symbol, typed, say), typed
    assert passed > 100


def test_an_input_that_went_in_in_another_unit_is_spotted(beam):
    assert "hold for N and mm" in beam.check(f_vc=0.2 * (27.8 / 0.0980665) ** (1 / 3) * 0.0980665).markdown
    assert "as per cent" in beam.check(beta_p=(100 * 2.14) ** (1 / 3)).markdown
    assert (
        "in kgf/cm² into a formula that takes it in N/mm²"
        in beam.check(f_vc=0.2 * (27.8 / 0.0980665) ** (1 / 3)).markdown
    )


def test_a_joints_problem_does_not_state_the_direction_of_a_moment_that_it_has_not():
    problem = rcnb.joint_moment.problem(**rcnb.joint_moment._paper.showcase.inputs)
    assert "column width" in problem._repr_markdown_() and "direction" not in problem._repr_markdown_()
