"""The lessons in both languages and on a site: their predictions, problems and calculations in plain Python."""

import math
import re

import nbformat
import pytest

import rcnb
from rcnb.core.units import Locale
from rcnb.export.html import from_markdown
from rcnb.lessons import Lesson, _text, course
from rcnb.lessons.parts import ExplorerPart, Mechanism, ProblemPart

LESSONS = course.NAMES[1:]
JAPANESE = "[ぁ-んァ-ン一-龥]"


@pytest.mark.parametrize("name", course.NAMES)
def test_the_japanese_notebook_is_valid_and_reads_before_it_is_run(name):
    notebook = nbformat.from_dict(course.notebook(name, "ja"))
    nbformat.validate(notebook)
    assert [cell.id for cell in notebook.cells] == [cell["id"] for cell in course.notebook(name)["cells"]]
    shown = {cell.id: str(cell.outputs) for cell in notebook.cells if cell.get("outputs")}
    assert len(shown) > 5
    assert {cell for cell, text in shown.items() if not re.search(JAPANESE, text)} <= {"case", "slip", "solve"}


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("name", LESSONS)
def test_a_lessons_page_opens_with_its_slider_and_ends_with_the_checks(name, lang):
    title, parts = course.page(name, Locale(lang), {"start_here": "index.html"}.get)
    kinds = [type(part) for part in parts]
    assert bool(re.search(JAPANESE, title)) == (lang == "ja")
    assert kinds[:2] == [str, Mechanism]
    assert (kinds.count(ExplorerPart), kinds.count(ProblemPart)) == (1, 3)

    text = "\n\n".join(part for part in parts if isinstance(part, str))
    assert "](index.html)" in text
    assert "```python\ndef " in text or "```python\nfrom math" in text
    assert re.search(r"\| (printed|論文記載値) \|", text)  # the worked case's inputs, with their origins
    assert not re.search(r"\.ipynb|`None`|Run All", re.sub(r"base64,.*?\)", "", text))
    appendix = text.index({"en": "## Appendix", "ja": "## 付録"}[lang])
    assert appendix > text.rindex("rcnb-solution")
    assert not re.search("our copy|手元の写し", text[:appendix], re.IGNORECASE)
    # Emphasis that opens or closes beside Japanese punctuation is left as stars.
    assert not re.search(r"\*\*|\$", re.sub("<math.*?</math>|<pre>.*?</pre>", "", from_markdown(text), flags=re.DOTALL))


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("name", LESSONS)
def test_a_prediction_shows_nothing_but_its_question_and_choices_until_one_is_opened(name, lang):
    cells = {cell["id"]: cell for cell in course.notebook(name, lang)["cells"]}
    predictions = _text.twin(name)["prediction"]
    assert len(predictions) >= 2
    for key, entry in predictions.items():
        (output,) = cells[f"predict-{key}"]["outputs"]
        assert set(output["data"]) == {"text/markdown", "text/plain"}
        text = "".join(output["data"]["text/markdown"])
        folded = re.findall("<details (?![^>]*open)(.*?)</details>", text, re.DOTALL)
        assert text.split("<details")[0].strip().endswith(entry["question"][lang])
        assert text.endswith("</details>")
        assert len(folded) == len(entry["choices"][lang])
        assert [number for number, choice in enumerate(folded, 1) if "✓" in choice] == [entry["right"]]
        assert all(entry["answer"][lang] in choice for choice in folded)


def test_the_numbers_in_the_predictions_answers_are_the_models():
    slab, shell, joint = rcnb.slab_punching.example, rcnb.shell_stiffness.example, rcnb.joint_moment.example
    doubled, thick = slab(sigma_pd=6.8), shell(h=200, p_theta=0.0079)
    said = {
        ("slab_punching", "double"): [f"{doubled.P / doubled.P_rc - 1:.0%}", f"{doubled.theta_d:.1f}°"],
        ("slab_punching", "terms"): [
            f"{slab().P_shear - slab(sigma_pd=0).P_shear:.0f} kN",
            f"{slab().P_dowel - slab(sigma_pd=0).P_dowel:.0f} kN",
        ],
        ("shell_stiffness", "thicker"): [f"{thick.P_cr:.2f}", f"{thick.P_y:.2f}"],
        ("joint_moment", "concrete"): [f"{joint(fc=57.2).M_j:.1f}"],
        ("column_bulging", "ties"): [
            f"{1 - math.tan(math.radians(34)) / math.tan(math.radians(39)):.0%}",
            f"{math.tan(math.radians(39)) / math.tan(math.radians(34)) - 1:.0%}",
        ],
    }
    for (name, key), numbers in said.items():
        entry = _text.twin(name)["prediction"][key]
        assert [number for number in numbers if number not in entry["question"]["en"] + entry["answer"]["en"]] == []
    assert joint(step=125, t=0.15).M_j < joint(t=0.15).M_j < joint(t=0.17).M_j < joint(step=125, t=0.17).M_j


# Worked apart from the library. The shortest figures, such as 0.26 and 1/101, are as the solutions word them.
WORKED = {
    "beam_shear": [
        {"beta_d": 0.9765, "beta_p": 1.063, "f_vc": 0.6, "V_c0": 691.7, "V_c": 787.6, "V_y": 787.6},
        {"z": 956.5, "cot_theta": 1, "V_s": 792, "V_y": 1580},
        {"V_c": 1335, "cot_theta": 0.32, "V_s": 1267, "V_y": 2603},
    ],
    "slab_punching": [
        {"tau_max": 6.03, "sigma_t": 3.144, "P_shear": 523.4, "P_dowel": 503.9, "P": 1027},
        {"tau_cr_d": 4.763, "theta_d": 33.61, "P_shear": 720.5, "P_dowel": 545, "P": 1266},
        {"C_m": 60, "C_d": 78, "P_shear": 445.6, "P_dowel": 702.6, "P": 1148},
    ],
    "shell_stiffness": [
        {"sigma_theta": 1.667, "P_cr": 0.132, "state": "uncracked", "delta_r": 0.26},
        {"state": "cracked", "sigma_s": 277.8, "sigma_sr": 183.3, "eps_sm": 0.001086, "delta_r": 5.758},
        {"P_cr": 0.132, "P_y": 0.1035, "state": "yielded"},
    ],
    "joint_moment": [
        {"k": 0.8, "A": -8.351e-05, "B": -2479, "C": 487.4, "Q": 195.3, "M_j": 1172, "R": 325.5},
        {"e": 150, "k": 1.333, "A": -0.0001093, "B": -2393, "C": 418.2, "Q": 173.4, "M_j": 1040},
        {"B": -2483, "C": 760.3, "Q": 302.2, "M_j": 1813},
    ],
    "column_bulging": [
        {"eps_x0": 0.03, "beta": 0.9, "eps_x": 0.03333, "gamma_max": 0.01398, "delta_s": 3.5, "E_sp": 3.1},
        {"beta": [0.8, 1, 0.9], "delta_s": [0.9766, 9.375, 4.557], "delta_s_total": 14.9, "drift": "1/101"},
        {"beta": [0.8, 0.9], "eps_x": [0.0125, 0.01167], "delta_s": [1.25, 1.167]},
    ],
}


@pytest.mark.parametrize("name", LESSONS)
def test_the_self_check_passes_each_problem_worked_by_hand(name):
    parts = [part for part in course.page(name, Locale(), {}.get).parts if isinstance(part, ProblemPart)]
    for part, answers in zip(parts, WORKED[name], strict=True):
        assert list(answers) == part.find
        problem = getattr(rcnb, name).problem(**part.inputs)
        assert problem.check(**answers), problem.check(**answers).markdown


# The papers print the slab's and the joint's. A student's changes take each function through its other branches.
PLAIN = {
    "beam_shear": ("421.1 kN", [{"p_w": 0.01}, {"a": 800, "fc": 40}]),
    "slab_punching": ("101.5 tf", [{"sigma_pm": 2}, {"sigma_pd": 0, "fc": 30}]),
    "shell_stiffness": ("0.3623 mm", [{"P_i": 0.2}, {"P_i": 0.36}, {"P_i": 0.8}]),
    "joint_moment": ("93.5 kN·m", [{"step": 125}, {"step": 60, "t": 0.3}]),
    "column_bulging": ("12.53 mm", [{"h": 300, "delta_w0": [5, 35, 36], "theta": 30}]),
}


@pytest.mark.parametrize("name", LESSONS)
def test_the_calculation_in_plain_python_equals_the_librarys_also_when_its_inputs_are_changed(name):
    cells = {cell["id"]: cell for cell in course.notebook(name)["cells"]}
    value, changes = PLAIN[name]
    (stored,) = cells["plain-beside"]["outputs"]  # nbval holds the cell to this
    assert "".join(stored["text"]) == f"plain Python: {value}; rcnb: {value}; difference: 0.000000%\n"

    namespace = {}
    exec("".join(cells["plain"]["source"]), namespace)  # with no rcnb in reach
    *given, both, _ = cells["plain-beside"]["source"]
    namespace["model"] = getattr(rcnb, name)
    for change in changes:
        exec(f"{''.join(given)}given |= {change}\n{both}", namespace)
        assert namespace["mine"] == pytest.approx(namespace["library"], rel=1e-9, nan_ok=True)


def test_what_the_lessons_that_users_stored_ask_for_by_name_is_still_there():
    released = {
        "beam_shear": {"cracking", "twins", "angle", "code"},
        "slab_punching": {"double", "tension", "terms"},
        "shell_stiffness": {"thicker", "first-crack", "jump"},
        "joint_moment": {"t", "concrete"},
        "column_bulging": {"repeat", "ties", "one-way", "split"},
    }
    for name, predictions in released.items():
        assert predictions <= set(_text.twin(name)["prediction"])
        assert {"1", "2", "3"} <= set(_text.twin(name)["solution"])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Lesson("beam"), "Unknown lesson 'beam'"),
        (lambda: Lesson("beam_shear").predict("twin"), "Did you mean twins"),
        (lambda: Lesson("beam_shear").predict("twins", 3), "was given 3"),
        (lambda: Lesson("beam_shear").solution(4, None), "Unknown problem of this lesson '4'"),
        (lambda: course.notebook("../README", "en"), "Unknown lesson"),
        (lambda: course.notebook("beam_shear", "fr"), "Unknown language"),
    ],
)
def test_a_wrong_call_names_its_cause(call, message):
    with pytest.raises(rcnb.InputError, match=message):
        call()
