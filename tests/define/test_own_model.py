"""A sixth paper in one file, with no change to rcnb."""

import io
import json
import math
import re
import shlex

import pypdf
import pytest

import rcnb
from tests.define.test_unknowns import BENDING, CSCT
from tests.support.documents import text_of
from tests.support.helpers import ROOT, run
from tests.views.test_printed_working import check

SCAFFOLD = (ROOT / "templates" / "my_model.py").read_text(encoding="utf-8")
FORMULA = "beta_d * beta_p * f_vc * b * d"


@pytest.mark.slow
@pytest.mark.parametrize(("source", "answer"), [(CSCT, "652.8"), (BENDING, "187.7")], ids=["punching", "bending"])
def test_the_manuals_commands_take_a_model_with_an_unknown_to_every_format(tmp_path, source, answer):
    page = (ROOT / "docs" / "own-model.md").read_text(encoding="utf-8")
    (tmp_path / "csct.py").write_text(source, encoding="utf-8")
    for command in re.search("```sh\n(.*?)```", page, re.DOTALL)[1].splitlines():
        if source == CSCT or " calc " not in command:
            assert run(*shlex.split(command)[1:], cwd=tmp_path).returncode == 0, command
    pdf, word = (next((tmp_path / "reports").glob(f"*.{kind}")).read_bytes() for kind in ("pdf", "docx"))
    for text in (" ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(pdf)).pages), text_of(word)):
        assert answer in text and "Foundbyiteration" in "".join(text.split())


def test_the_scaffold_works_as_written_and_is_never_written_over(tmp_path):
    assert run("scaffold", "mine.py", cwd=tmp_path).returncode == 0
    assert "V = 180 kN" in run("calc", "mine.py", "b=300", "d=1 m", "fc=27", cwd=tmp_path).stdout
    (tmp_path / "tests.csv").write_text("b,d,fc,V_test\n300,1000,27,198\n300,1000,27,162", encoding="utf-8")
    found = json.loads(run("validate", "mine.py", "tests.csv", "--measured", "V_test", "--json", cwd=tmp_path).stdout)
    assert (found["n"], found["mean"], found["cov"]) == pytest.approx((2, 1, 0.1 * math.sqrt(2)))
    (tmp_path / "mine.py").write_text(SCAFFOLD.replace("0.2 * root", "0.21 * root"), encoding="utf-8")
    assert run("scaffold", "mine.py", cwd=tmp_path).returncode == 2
    drifted = run("verify", "mine.py", cwd=tmp_path)
    assert drifted.returncode == 1 and re.search(r"180\.0 +recomputed +189\.0", drifted.stdout)


def test_an_edit_to_the_model_redoes_its_reports(tmp_path):
    (tmp_path / "cases.csv").write_text("case,b,d,fc\nB1,300,1000,27", encoding="utf-8")
    for constant, answer in (("0.2", "V = 180 kN"), ("0.1", "V = 90 kN")):
        model = rcnb.load_model(source=SCAFFOLD.replace("0.2 * root", f"{constant} * root"))
        rcnb.report(model, tmp_path / "cases.csv", tmp_path / "out")
        assert answer in (tmp_path / "out" / "B1.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("units", ["si", "kgf"])
def test_every_function_computes_and_prints_its_working(units):
    formula = "b * d * (sin(fc) + cos(2 * fc)) * exp(-p) * 2**p * cases(when(d < 500, 1), otherwise(ln(fc)))"
    model = rcnb.load_model(source="from rcnb.define import *\n" + SCAFFOLD.replace(FORMULA, formula))
    result = model(b=300, d=1000, fc=30, p=0.02)
    assert result.value("V") == pytest.approx(300 * (0.5 + 0.5) * math.exp(-0.02) * 2**0.02 * math.log(30))
    assert "V" in check(result, units)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (FORMULA, "b * d ^ 2", r"line 24: .*write \*\*"),
        (FORMULA, "min(b, d)", r"line 24: .*minimum"),
        (FORMULA, "__import__('math').sqrt(b)", r"line 24: .*from rcnb.define"),
        (FORMULA, "b * depth", r"line 24: .*'depth'.*Declare a name"),
        (FORMULA, "b (d + 1)", r"line 24: .*\* missing"),
        (FORMULA, "b * * d", r"line 24: invalid syntax"),
        ('"kN"', '"kn"', r"line 24: .*'kn' is not spelt.*kN"),
        ('m.input("d"', 'm.input("b"', r"line 16: .*declares b twice"),
        ("limits=(5, 200)", "limits=(200, 5)", r"line 18: .*lower number first"),
        ("d < 150", "d == 150", r"line 27: .*== is not available"),
        ("{d}", "{depth}", r"line 27: .*depth"),
        ("m.answer(V)", "", r"which step is its answer"),
        ('"d": 1000', '"d": 1', r"has no result.*metres"),
        ('"180.0"', "180.0", r"in quotes"),
    ],
)
def test_a_mistake_is_told_by_line_with_its_remedy(old, new, words):
    assert old in SCAFFOLD
    with pytest.raises(rcnb.FileError, match=words):
        rcnb.load_model(source=SCAFFOLD.replace(old, new))


def test_a_sheet_claims_nothing_of_the_users_formula_and_gives_their_own_reason():
    source = SCAFFOLD.replace(FORMULA, "b * (d - 100)") + 'm.refuse(d < 101, "d = {d} leaves no lever arm.")'
    model = rcnb.load_model(source=source + '\nm.input("A_s", "mm2", "bars", limits=(1, 9000), default=500)')
    sheet = model(b=300, d=500, demand=50).sheet().markdown
    assert "own model" in sheet and "user's choice" in sheet and "mean strength" not in sheet
    assert model(b=300, d=500, A_s="2-D13").A_s == pytest.approx(2 * 126.7)
    with pytest.raises(rcnb.InputError, match=r"^d = 50 mm leaves no lever arm\.$"):
        model(b=300, d=50)


@pytest.mark.parametrize(
    "factor", ["{1: 1.0, 2: 0.7}.get(n, 1.0)", "(0.7 if n == 2 else 1.0)", "(0.7 if n in (2, 3) else 1.0)"]
)
def test_an_input_that_python_silently_fails_to_find_is_warned_of(factor):
    source = f"""from rcnb.define import Definition
m = Definition("rows", title="Rows", source="Illustrative")
n = m.input("n", "", "rows", limits=(1, 3))
V_0 = m.input("V_0", "kN", "strength of one row", limits=(1, 999))
m.answer(m.step("V", {factor} * V_0, "kN", "strength"))
m.example("One", inputs=dict(n=1, V_0=100), expect=dict(V="100"), origin="illustrative")
"""
    (warning,) = rcnb.load_model(source=source)(n=2, V_0=100).warnings
    assert "Line 5" in warning and "lookup" in warning
    assert rcnb.load_model(source=source.replace(factor, "1 / n"))(n=2, V_0=100).warnings == []
