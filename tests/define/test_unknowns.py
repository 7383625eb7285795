"""Unknowns, tables, and the slips of a model's author. The small models here are illustrative."""

import math
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

import rcnb
from tests.support.helpers import ROOT, call, public_data
from tests.views.test_printed_working import SIZES, check

CSCT = re.search("```python\n(.*?)```", (ROOT / "docs" / "own-model.md").read_text("utf-8"), re.DOTALL)[1]
BENDING = Path(__file__).with_name("section_bending.py").read_text("utf-8")
HEAD = 'import numpy as np\nfrom rcnb.define import *\nm = Definition("mine", title="Mine", source="Illustrative")\n'
TWO_ROOTS = f"""{HEAD}
k = m.input("k", "", "square", limits=(-99, 99))
x = m.unknown("x", "", "root", between=(-3, 5))
m.balance(x * x - k, "", "the square", finds=x)
m.answer(x)
m.example("One", inputs={{"k": 16}}, expect={{"x": "4.000"}}, origin="illustrative")
"""
TABLE = f"""{HEAD}
d = m.input("d", "mm", "depth", limits=(10, 5000))
k = m.step("k", lookup(d, {{500: 0.8, 200: 1.0, 1000: 0.6}}), "", "size factor")
m.step("held", lookup(d / 100, {{3: 2, 4: 4}}, beyond="hold"), "", "another")
m.answer(k)
m.example("One", inputs={{"d": 350}}, expect={{"k": "0.9000"}}, origin="illustrative")
"""
TIE = f"""{HEAD}
T = m.input("T", "kN", "tension", limits=(1, 1e4))
b = m.input("b", "mm", "width", limits=(10, 1e4))
fc = m.input("fc", "N/mm2", "strength", limits=(5, 200))
x = m.step("x", T / (fc * b), "mm", "depth")
m.balance(fc * b * x - T, "kN", "equilibrium")
m.answer(x)
m.example("One", inputs={{"T": 600, "b": 300, "fc": 20}}, expect={{"x": "100.0"}}, origin="illustrative")
"""


def load(source, *changes):
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in source
        source = source.replace(old, new)
    return rcnb.load_model(source=source)


def seeded(**spans):
    random = np.random.default_rng(21)
    return {name: random.uniform(*span, 2000) for name, span in spans.items()}


def punching(c, d, r_s, rho, fc, f_y, d_g):
    V_flex = 8 * rho * f_y * d**2 * (1 - rho * f_y / (2 * fc))

    def excess(V):
        psi = 1.5 * r_s / d * f_y / 200_000 * (V / V_flex) ** 1.5
        return V - 0.75 * math.pi * (c + d) * d * math.sqrt(fc) / (1 + 15 * psi * d / (16 + d_g))

    return min(brentq(excess, 0, 1e9), V_flex) / 1e3


def bending(b, d, d_c, A_s, A_c, fc, f_y):
    beta = min(0.85, max(0.65, 0.85 - 0.05 * (fc - 28) / 7))

    def forces(x):
        stress = np.clip(600 * (x - np.array([d_c, d])) / x, -f_y, f_y)
        return np.array([0.85 * fc * b * beta * x, A_c * stress[0], A_s * stress[1]])

    x = brentq(lambda x: forces(x).sum(), 1e-6, d)
    return -forces(x) @ [beta * x / 2, d_c, d] / 1e6


def test_punching_by_the_critical_shear_crack_agrees_with_scipy():
    slabs = seeded(
        c=(100, 900), d=(80, 600), r_s=(500, 4000), rho=(0.002, 0.02), fc=(25, 90), f_y=(300, 600), d_g=(0, 32)
    )
    expected = [punching(*row) for row in zip(*slabs.values(), strict=True)]
    np.testing.assert_allclose(load(CSCT)(**slabs).V_R, expected, rtol=1e-9)


def test_bending_by_strain_compatibility_agrees_with_scipy():
    beams = seeded(
        b=(200, 800), d=(300, 1200), d_c=(40, 90), A_s=(300, 15_000), A_c=(0, 5000), fc=(18, 80), f_y=(295, 490)
    )
    result = load(BENDING)(**beams)
    assert (
        (result.sigma_s < beams["f_y"]).any() and (result.sigma_c < 0).any() and (result.sigma_c == beams["f_y"]).any()
    )
    np.testing.assert_allclose(result.M_u, [bending(*row) for row in zip(*beams.values(), strict=True)], rtol=1e-9)


@pytest.mark.filterwarnings("ignore:.*cases have no result")
def test_the_manual_says_truly_how_its_example_does_on_tests():
    tests = (
        pd.read_excel(public_data("punching-siburg.xlsx")).query("Stütze == 'k'").apply(pd.to_numeric, errors="coerce")
    )
    result = load(CSCT)(
        c=tests.c1, d=tests.d, r_s=tests.Lasteinleitung * 500, rho=tests.rho_l / 100, fc=tests["fcm,cyl"], f_y=tests.fym,
        d_g=tests.dg.fillna(16),
    )  # fmt: skip
    ratios = (tests.V_test * 1e3 / result.V_R).dropna()
    words = (
        f"It takes {len(ratios)} of the {len(tests)} slabs",
        f"mean of {ratios.mean():.2f} and a CoV of {ratios.std() / ratios.mean():.0%}",
    )
    assert all(part in (ROOT / "docs" / "own-model.md").read_text("utf-8") for part in words), words


@pytest.mark.parametrize("source", [CSCT, BENDING], ids=["punching", "bending"])
@pytest.mark.parametrize("units", ["si", "kgf"])
def test_a_sheet_puts_the_unknown_back_and_adds_up(source, units, monkeypatch):
    for unit, size in {"kN*m/m": 1e3, "tf*m/m": 9806.65}.items():
        monkeypatch.setitem(SIZES, unit, size)
    result = load(source).example(fc=35)
    sheet = result.sheet(units=units).markdown
    assert len(source.splitlines()) < 60 and result.status == "ok"
    assert "Found by iteration between 0" in sheet and r"\approx 0" in sheet and r"\ne 0" not in sheet
    assert len(check(result, units)) >= 6


def test_with_no_root_there_is_no_result_and_of_several_the_lowest_is_taken():
    model = load(TWO_ROOTS)
    with pytest.raises(rcnb.InputError, match=r"^No x between -3 and 5 meets the balance “the square”\.$"):
        model(k=36)
    assert model(k=4).x == pytest.approx(-2) and "The lowest is used: -2." in model(k=4).warnings[0]
    with pytest.warns(UserWarning, match="2 of 4"):
        assert model(k=np.array([[4, 16], [-1, 36]])).status.tolist() == [["warning", "ok"], ["error", "error"]]


def test_a_repeated_unknown_warns_of_its_own_several_roots_and_may_have_none(tmp_path):
    model = load(TWO_ROOTS, "m.answer(x)", 'm.answer(x)\nm.repeat("x_2", x, {k: k - 12}, "for less", label="less")')
    assert model(k=16).x_2 == pytest.approx(-2) and "More than one x_2" in model(k=16).warnings[0]
    assert math.isnan(model(k=10).x_2) and model(k=10).status == "ok"
    assert model(k=16).sheet().markdown.count(r"\approx 0") == 2
    model(k=16).save(tmp_path / "roots.xlsx")


def test_a_balance_may_use_later_inputs_steps_in_kgf_and_another_unknown():
    more = """
y = m.unknown("y", "mm", "side", between=(0, 100 * x))
q = m.input("q", "mm2", "area", limits=(1, 1e6), default=900)
twice = m.step("twice", 2 * q, "mm2", "twice that")
area = m.step("area", y**2 + 2, "mm2", "with 2 cm2 more", system="kgf")
m.balance(m.step("rest", area - twice, "mm2", "the rest"), "mm2", "areas", finds=y)
m.answer(y)"""
    result = load(TWO_ROOTS, "m.answer(x)", more).example()
    assert (result.y, result.status) == (pytest.approx(40), "ok")
    assert "10^{-" not in result.sheet().markdown


def test_an_unknown_is_found_again_in_a_repeat_and_in_a_code_formula_chosen_as_a_check():
    more = """m.answer(M_u)
m.repeat("M_u_more", M_u, {A_s: 1.25 * A_s}, "with more steel", label="more steel")
code = m.code("lever", title="By the lever arm", source="Illustrative")
code.answer(code.step("M", A_s * f_y * (d - beta * x / 2), "kN*m", "strength"))"""
    model = load(BENDING, "m.answer(M_u)", more)
    result = model.example()
    assert result.M_u_more == pytest.approx(510 * 0.45) and result.sheet().markdown.count(r"\approx 0") == 2
    assert pytest.approx(187.68) == result.code("lever").M and r"\approx 0" in result.code("lever").sheet().markdown
    member = model._paper.with_checks("lever").member({"demand": 93.84})
    assert member["utilisation"] == pytest.approx(0.5)


def test_a_table_is_interpolated_shown_and_held_or_refused_at_its_ends():
    model = load(TABLE)
    result = model(d=np.array([200, 350, 500, 750, 1000]))
    assert (result.k, result.held) == (pytest.approx([1, 0.9, 0.8, 0.7, 0.6]), pytest.approx([2, 3, 4, 4, 4]))
    assert "| $d$ (mm) | 200 | 500 | 1000 |" in model(d=750).sheet().markdown
    assert check(model(d=750), "kgf") >= check(model(d=333), "si") == {"k", "held"}
    with pytest.raises(
        rcnb.InputError, match="d = 1001 mm is outside the table for k, which runs from 200 mm to 1000 mm"
    ):
        model(d=1001)


def test_a_table_refuses_only_where_it_is_read_and_also_inside_a_condition():
    table = "lookup(d, {500: 0.8, 200: 1.0, 1000: 0.6})"
    assert load(TABLE, table, f"cases(when(d < 200, 1.1), otherwise({table}))")(d=100).k == 1.1
    model = load(TABLE, table, f"cases(when({table} > 0.85, 0.9), otherwise(0.5))")
    assert "k" in check(model(d=700), "si")
    with pytest.raises(rcnb.InputError, match="outside the table"):
        model(d=100)


def test_minimum_and_maximum_take_any_number_of_terms():
    result = load(
        TIE, "m.answer(x)", 'm.answer(x, m.step("y", maximum(minimum(b, 2 * x, 250, 7 * b)), "mm", "y"))'
    ).example()
    assert result.y == 200 and "y" in check(result, "si")


@pytest.mark.parametrize(
    ("source", "old", "new", "words"),
    [
        (TWO_ROOTS, ", finds=x", "", "x has no balance yet"),
        (TWO_ROOTS, "finds=x", 'finds="x"', "without quotes"),
        (TWO_ROOTS, "x * x - k", "k - 1", "does not depend on x"),
        (TWO_ROOTS, "(-3, 5)", "(5, -3)", "lower number first"),
        (TWO_ROOTS, "m.balance(", 'm.unknown("y", "", "y", between=(0, 1)), m.balance(', "x has no balance yet"),
        (TABLE, "{3: 2, 4: 4}", "{3: 2}", "two or more pairs"),
        (TABLE, '"hold"', '"held"', "Did you mean hold"),
        (TIE, "T / (fc * b)", "np.sqrt(b)", r"Write sqrt\(x\)"),
        (TIE, "T / (fc * b)", "np.log(b)", r"Write ln\(x\)"),
        (TIE, "T / (fc * b)", "np.sinh(b)", "rcnb.define has sqrt"),
        (TIE, "T / (fc * b)", "np.interp(b, [1, 2], [3, 4])", r"Write lookup\("),
        (TIE, "T / (fc * b)", "np.where(b > 1, b, 1)", r"Write cases\("),
        (TIE, "T / (fc * b)", "{1: 2}[b]", r"write lookup\("),
        (TIE, "T / (fc * b)", "{1: 2}", r"write lookup\("),
        (TIE, "T / (fc * b)", "minimum([b, b])", "one by one"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_mistake_is_told_with_what_to_write_in_both_languages(source, old, new, words):
    with pytest.raises(rcnb.FileError, match=words) as error:
        load(source, old, new)
    assert "行目" in error.value.text.ja


def test_a_number_of_numpy_is_a_number_like_any_other():
    result = load(TIE, "T / (fc * b)", "np.sqrt(4) * T / (fc * b) / np.int64(2)").example()
    assert result.x == 100 and "np." not in result.sheet().markdown


def test_a_balance_that_does_not_hold_is_warned_of_for_that_case():
    model = load(TIE, "T / (fc * b)", "T / (fc * 300)")
    assert model(T=600, b=np.array([300, 600]), fc=30).status.tolist() == ["ok", "warning"]
    assert "600 kN is left over" in model(T=600, b=600, fc=30).warnings[0]
    assert r"\ne 0" in model(T=600, b=600, fc=30).sheet().markdown


@pytest.mark.parametrize(
    "balance", ['m.step("N", fc * b * x - T, "kN", "N")', "(fc * b * x / T - 1) * T", "T * ln(fc * b * x / T)"]
)
def test_a_balance_that_holds_is_not_warned_of_however_it_is_written(balance):
    members = seeded(T=(1, 9000), b=(10, 9000), fc=(5, 200))
    assert set(load(TIE, "fc * b * x - T", balance)(**members).status) == {"ok"}


@pytest.mark.parametrize(
    ("formula", "unit", "words"),
    [
        ("fc * b", "kN", "gives N/mm, which cannot be kN"),
        ("T + fc * b", "kN", "joins N with N/mm"),
        ("x / b", "rad", "gives a ratio"),
        ("fc * b * x * x / b", "kN*m/m", None),
        ("x / b", "%", None),
        ("0.17 * fc * b", "kN", None),
        ("sqrt(fc)", "N/mm2", None),
    ],
)
def test_a_unit_that_cannot_be_its_formulas_is_warned_of_and_an_empirical_formula_is_not(formula, unit, words):
    warnings = load(TIE, "m.answer(x)", f'm.step("y", {formula}, "{unit}", "y")\nm.answer(x)').example().warnings
    assert warnings == [] if words is None else words in warnings[0]


def test_verify_says_that_the_answer_is_untested_and_fails_for_a_wrong_unit(tmp_path):
    for formula, code in (("fc * b * x", 0), ("fc * b", 1)):
        source = TIE.replace("m.answer(x)", f'm.answer(m.step("V", {formula}, "kN", "strength"))')
        (tmp_path / "mine.py").write_text(source, "utf-8")
        done = call("verify", tmp_path / "mine.py")
        assert done.returncode == code and "No example of this model tests its answer, V" in done.stdout
        assert ("cannot be kN" in done.stdout) == bool(code)
        result = load(source).example()
        assert "No example" in result.sheet().markdown and result.status == ("warning" if code else "ok")
