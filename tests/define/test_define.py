"""A user's model has all that the papers' have, and a paper is one folder. The models here are illustrative."""

import ast
import os
import pickle
import re
import shutil
import subprocess
import sys

import pytest
from pytest import approx

import rcnb
from rcnb.define._arguments import RESERVED
from rcnb.export.html import from_markdown
from tests.support.helpers import ROOT, call
from tests.views.test_printed_working import SIZES, check

HEAD = 'from rcnb.define import *\nm = Definition("mine", title="Mine", source="Illustrative")\n'
SPAN = """
w = m.input("w", "kN/m", "line load", limits=(0.1, 1000))
L = m.input("L", "m", "span", limits=(0.1, 100))
I = m.input("I", "mm4", "second moment of area", limits=(1, 1e14))
E = m.input("E", "GPa", "modulus", limits=(1, 300), default=25)
age = m.input("age", "day", "age", limits=(1, 1e5), default=28)
kappa = m.step("kappa", w * L**2 / (8 * E * I), "1/m", "curvature")
m.step("growth", age / (4 + 0.85 * age), "%", "strength so far")
m.answer(m.step("delta", 5 * kappa * L**2 / 48, "mm", "deflection"))
m.example("One", inputs={"w": 30, "L": 8, "I": 6.4e9}, expect={"delta": "10.00", "kappa": "0.001500"}, origin="illustrative")
"""
STRIP = """
b = m.input("b", "mm", "width", limits=(10, 1000))
{before}
V = m.step("V", 1000 * b, "kN", "strength")
m.answer(V)
{after}
m.example("One", inputs={{"b": 100}}, expect={{"V": "100.0"}}, origin="illustrative")
"""


def model(body):
    return rcnb.load_model(source=HEAD + body)


def test_any_unit_that_pint_knows_is_converted_for_formulas_and_printed():
    beam = model(SPAN)(w="3.059 tf/m", L="8000 mm", I="640000 cm4", age="4 week")
    assert (beam.delta, beam.value("kappa", "1/mm"), beam.growth) == approx((10, 1.5e-6, 2800 / 27.8), rel=1e-4)
    assert beam.warnings == []
    sheet = beam.sheet(units="kgf").markdown
    assert "| tf/m |" in sheet and "| cm⁴ |" in sheet and "| day |" in sheet


@pytest.mark.parametrize("units", ["si", "kgf"])
def test_the_working_in_such_units_adds_up(units, monkeypatch):
    sizes = {"kN/m": 1, "m": 1e3, "mm4": 1, "GPa": 1e3, "1/m": 1e-3, "1/mm": 1, "1/cm": 0.1, "\\%": 0.01, "%": 0.01}
    for unit, size in sizes.items():
        monkeypatch.setitem(SIZES, unit, size)
    assert check(model(SPAN).example(w=17.3, L=7.1), units) == {"kappa", "growth", "delta"}


@pytest.mark.parametrize("place", ["before", "after"])
def test_a_models_own_gamma_i_stays_its_own(place):
    own = 'm.step("gamma_i", b / 50, "", "shear strain at the inner face")'
    result = model(STRIP.format(**{"before": "", "after": "", place: own}))(b=100, demand=50)
    assert (result.gamma_i, result.utilisation) == (2, 0.5)
    assert model(STRIP.format(before="", after=""))(b=100, demand=-50, gamma_i=1.2).utilisation == approx(0.6)


def test_a_result_has_no_name_of_its_own_that_a_model_could_already_have():
    assert {name for name in dir(rcnb.Result) if not name.startswith("_")} <= RESERVED | {"notes"}
    own = model(STRIP.format(before='m.input("notes", "", "count", limits=(1, 9), default=4)', after=""))
    assert own.example().notes == 4


def test_a_models_names_win_over_the_methods_that_its_figures_get():
    figure = """
m.input("bars", "", "count", limits=(1, 9), default=4)
m.input("size", "mm", "size", limits=(1, 99), default=13)
@m.drawing
def drawing(c, say):
    return Drawing(f"{c.bars:g} of {c.size:g} in {c['b']:g}", 50)
"""
    assert "![4 of 13 in 100]" in model(STRIP.format(before=figure, after="")).example().sheet().markdown


def test_a_models_words_stay_as_typed():
    body = STRIP.format(
        before='m.input("h", "mm", "depth |h|, for a<b and c>d, k*b*h at $5", limits=(1, 9), default=5)', after=""
    )
    page = re.sub(r"</?span>", "", str(from_markdown(model(body)(b=100, h=2).sheet().markdown)))
    assert re.search(r"<td[^>]*>depth \|h\|, for a&lt;b and c&gt;d, k\*b\*h at (\$|&#36;)5</td>", page)


def test_a_code_of_a_users_model_has_a_sheet_and_a_pickle_of_its_own():
    code = 'c = m.code("half", title="Half", source="Illustrative")\nc.answer(c.step("W", V / 2, "kN", "strength"))'
    half = model(STRIP.format(before="", after=code))(b=300).code("half")
    assert pickle.loads(pickle.dumps(half)).W == half.W == 150


def test_a_sum_that_does_not_come_to_zero_is_shown_so():
    sheet = model(STRIP.format(before="", after='m.balance(V - 999 * b, "kN", "forces")')).example().sheet().markdown
    assert r"0.1\ \text{kN} \ne 0" in sheet


@pytest.mark.parametrize(
    ("after", "words"),
    [
        ('m.input("x", "furlongs per", "x", limits=(1, 2))', "is not known"),
        ("m.unless_given(b, 300)", "before the step V"),
        ('m.choice("law", "law", {"a": "A"}, default="b")', "Unknown default 'b'"),
        ('m.headers(b, certain=["w"])', "Unknown kind of header"),
        ('m.code("x", title="X", source="X")', "code formula, x, that does not say which step is its answer"),
        (
            'c = m.code("x", title="X", source="X")\nc.answer(c.step("w", b, "mm", "w"))',
            "not in the unit of the model's",
        ),
        (
            'm.example("Two", inputs={"b": 100}, expect={"V": Expected("90", instead="100")}, origin="printed")',
            "Give the reason",
        ),
        ("m.check(V)", "has a check already"),
    ],
)
def test_a_mistake_in_the_fuller_calls_is_named(after, words):
    with pytest.raises(rcnb.FileError, match=words):
        model(STRIP.format(before="", after=after))


def test_a_figure_that_fails_names_itself():
    broken = model(STRIP.format(before="", after="@m.drawing\ndef section(c, say):\n    return c.width"))
    with pytest.raises(rcnb.InputError, match=r"section\(\) of mine failed.*width"):
        broken.example().sheet()


def test_verify_draws_the_figures_too(tmp_path):
    text = HEAD + STRIP.format(before="", after="@m.drawing\ndef section(c, say):\n    return c.width")
    (tmp_path / "mine.py").write_text(text, encoding="utf-8")
    done = call("verify", tmp_path / "mine.py")
    line = text.splitlines().index("    return c.width") + 1
    assert done.returncode == 2 and f"section() of mine failed, in line {line}" in done.stderr


def test_the_papers_are_written_with_rcnb_define_alone():
    for path in (ROOT / "rcnb" / "models").glob("*/*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("rcnb"):
                public = r"rcnb\.define(\.limits|\.colours)?|rcnb\.models\.common"
                assert re.fullmatch(rf"{public}|rcnb\.models\.{path.parent.name}(\.\w+)?", node.module), path


EVERY_COMMAND = """
import rcnb
from tests.support.helpers import call

assert rcnb.aci_shear(b=300, d=250, rho=0.008, fc=25).V_c == 49.5
assert rcnb.aci_shear.widget(d=500).result.d == 500
for words, shown in [
    ("models", "simple-shear"), ("models aci-shear", "lambda_s"), ("verify", "aci-shear"),
    ("new aci-shear cases.xlsx", ""), ("calc aci-shear cases.xlsx --codes", "simple-shear"),
    ("calc simple-shear b=300 d=250 fc=25", "63.75"), ("calc aci-shear tests.csv --forces forces.csv", "NG"),
    ("solve aci-shear b V_c=99 d=250 rho=0.008 fc=25", "600"), ("validate aci-shear tests.csv --measured V_test", "1.1"),
    ("report aci-shear cases.xlsx --out mine --format html,pdf,xlsx", ""),
    ("exercises aci-shear --students 2 --seed 1 --out class", ""), ("demo", ""),
    ("mark class class/handouts/student-001.ipynb --out marks.csv", ""), ("site aci-shear --out site", ""),
]:
    done = call(*words.split())
    assert done.returncode == 0 and shown in done.stdout, (words, done.stdout, done.stderr)
assert "One-way shear" in open("reports/index.html", encoding="utf-8").read()
"""


@pytest.mark.slow
def test_a_sixth_paper_is_a_folder_and_works_in_every_command(tmp_path, runtime_files):
    for folder in ("rcnb", "templates", "notebooks"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "tests" / "support").mkdir(parents=True)
    shutil.copy(ROOT / "tests" / "support" / "helpers.py", tmp_path / "tests" / "support")
    paper = tmp_path / "rcnb" / "models" / "aci_shear"
    paper.mkdir()
    page = (ROOT / "docs" / "reference" / "model-file.md").read_text(encoding="utf-8")
    (paper / "__init__.py").write_text("", encoding="utf-8")
    (paper / "equations.py").write_text(re.search("```python\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    tests = "case,stem width,d,rho,fc,V_test\nA,300,250,0.008,25,49.5\nB,300,250,0.008,25,59.4\n"
    (tmp_path / "tests.csv").write_text(tests, encoding="utf-8")
    (tmp_path / "forces.csv").write_text("member,load case,demand\nA,L1,60\nB,L1,10\n", encoding="utf-8")
    done = subprocess.run([sys.executable, "-c", EVERY_COMMAND], cwd=tmp_path, capture_output=True, check=False,
                          env=os.environ | {"PYTHONPATH": str(tmp_path)})  # fmt: skip
    assert done.returncode == 0, done.stderr.decode("utf-8")
