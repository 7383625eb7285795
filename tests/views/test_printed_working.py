"""A checker with a pocket calculator: reads the sheet's LaTeX, and knows nothing of how it was made."""

import math
import re
from decimal import Decimal

import pytest

import rcnb
from rcnb.core.units import Locale
from rcnb.views.steps import working
from tests.support.helpers import each_model
from tests.support.members import random_results

G = 9.80665
SIZES = {
    "": 1, "deg": 1, "mm": 1, "cm": 10, "mm2": 1, "cm2": 100, "N/mm2": 1, "kgf/cm2": G / 100, "mm/N": 1,
    "cm/kgf": 10 / G, "N": 1, "kN": 1e3, "kgf": G, "tf": G * 1e3, "N*mm": 1, "kN*m": 1e6, "kgf*cm": 10 * G,
    "tf*m": G * 1e6, "kN/m": 1, "tf/m": G, "N/mm": 1, "kgf/cm": G / 10,
}  # fmt: skip
CALCULATOR = {
    "abs": abs, "sqrt": math.sqrt, "root": lambda n, x: x ** (1 / n), "ln": math.log, "min": min, "max": max, "pi": math.pi,
    "exp": math.exp, "sin": lambda x: math.sin(math.radians(x)), "cos": lambda x: math.cos(math.radians(x)),
    "tan": lambda x: math.tan(math.radians(x)), "atan": lambda x: math.degrees(math.atan(x)), "__builtins__": {},
}  # fmt: skip
AMOUNT = re.compile(r"(-?[\d.]+)(?: \\times 10\^\{(-?\d+)\})?(?:\^\{\\circ\}|\\ (\\text\{.*))?")


def keyed_in(latex):
    """The value of a line of numbers, or None if it has symbols in it."""
    latex = latex.replace(r"\left\lvert", r"\abs(").replace(r"\right\rvert", ")")
    text = latex.replace(r"^{\circ}", "").replace(r"\left", "").replace(r"\right", "").replace(r"\times", "*")
    text = text.replace(r"\tan^{-1}", r"\atan").replace(r",\ ", ",")
    inner = r"\{([^{}]*)\}"
    while "{" in text:
        before = text
        text = re.sub(r"\^" + inner, r"**(\1)", text)
        text = re.sub(r"\\frac" + inner + inner, r"((\1)/(\2))", text)
        text = re.sub(r"\\sqrt\[(\d)\]" + inner, r"\\root(\1,\2)", text)
        text = re.sub(r"\\sqrt" + inner, r"\\sqrt(\1)", text)
        if text == before:
            return None
    if re.search(r"[A-Za-z\\]", re.sub(r"\\(abs|sqrt|root|ln|exp|sin|cos|min|max|pi|a?tan)\b", "", text)):
        return None
    return eval(text.replace("\\", ""), CALCULATOR)


def amount(latex):
    """Number, size of its last digit (the fourth figure at the coarsest) and size of its unit."""
    match = AMOUNT.fullmatch(latex)
    if not match:
        return None
    number = Decimal(f"{match[1]}e{match[2] or 0}")
    unit = re.sub(r"\\text|[{}^]", "", (match[3] or "").replace(r"{\cdot}", "*"))
    return float(number), 10.0 ** (number.adjusted() - 3) if number else 0, SIZES[unit]


def chains(markdown):
    """Each `symbol = ... = result` as its sides, and each comparison as a text."""
    for block in re.findall(r"\\begin\{aligned\}\n(.*?)\n\\end\{aligned\}", markdown, re.DOTALL):
        joined = block.replace(" \\\\\n &=", " =").replace(" \\\\\n&\\qquad", "")
        for row in joined.split(" \\\\\n"):
            yield row[1:] if row.startswith("&") else row.replace("&=", "=").split(" = ")


def check(result, units, by_name=True):
    """Returns the names of the steps whose arithmetic was done. Not `by_name`, two steps may have one symbol."""
    definition, done = result._paper.definition, set()
    by_latex = {symbol.latex: symbol for symbol in definition.symbols.values()}
    for chain in chains(result.working(units=units).markdown):
        if isinstance(chain, str):
            left, relation, right = re.split(r" \\ \\(lt|le|gt|ge)\\ ", chain)
            x, y = (keyed_in(side.split(" = ")[-1]) for side in (left, right))
            assert {"lt": x < y, "le": x <= y, "gt": x > y, "ge": x >= y}[relation], chain
            continue
        name, *sides = chain
        number, last_digit, size = amount(sides[-1])
        for position, side in enumerate(sides[:-1]):
            if same := amount(side):
                if r"\text" in side:  # the same amount in another unit
                    assert same[0] * same[2] == pytest.approx(number * size, rel=2e-3), chain
            elif (worked := keyed_in(side)) is not None:
                printed, digit, _ = next(filter(None, map(amount, sides[position + 1 :])))
                assert abs(worked - printed) <= 2 * digit, chain
            else:
                assert position == 0, f"symbols where numbers should be: {chain}"
        if not by_name:
            values = {one.name: result._evaluation[one.name] * SIZES[one.unit] for one in definition.symbols.values()
                      if one.latex == name}  # fmt: skip
            meant = {key for key, true in values.items() if abs(number * size - true) <= 0.501 * last_digit * size}
            assert meant or not values, chain
            done |= meant
        elif (symbol := by_latex.get(name)) is not None:
            done.add(symbol.name)
            if not result._evaluation.shape:
                true = result._evaluation[symbol.name] * SIZES[symbol.unit]
                assert abs(number * size - true) <= 0.501 * last_digit * size, chain
    return done


@each_model
@pytest.mark.parametrize("units", ["si", "kgf"])
def test_every_printed_step_follows_from_its_printed_numbers(model, units):
    done = set()
    for _, result in random_results(model, 80):
        done |= check(result, units)
    definition = model._paper.definition
    assert done >= {symbol.name for symbol in definition.results if not symbol.choices}


@each_model
@pytest.mark.parametrize("units", ["si", "kgf"])
def test_so_does_every_step_of_the_codes(model, units):
    for code in (one.definition for one in model._paper.codes):
        done = set()
        for inputs, result in random_results(model, 25, seed=1):
            drawing = {"h": 1.1 * inputs["d"], "f_y": 345, "axial": 50} if model is rcnb.beam_shear else {}
            try:
                beside = (model(**inputs, **drawing) if drawing else result).code(code.name)
            except rcnb.InputError:
                continue
            done |= check(beside, units)
        assert done >= {symbol.name for symbol in code.results}


@pytest.mark.parametrize("units", ["si", "kgf"])
def test_a_long_column_adds_up(units):
    column = rcnb.column_bulging(h=100, eps_x0=[0.001 * n for n in range(1, 91)], theta=39, Q_u=300).total()
    assert {"delta_s_total", "E_sp_total"} <= check(column, units)


def test_digits_are_added_where_they_cancel():
    beam = rcnb.beam_shear(b_w=300, d=1000 / 2.3, a=5.3331 * 1000 / 2.3, p_c=0.02, fc=30)
    assert "V_c" in check(beam, "si")
    assert "434.7826" in beam.working("V_c").markdown


def test_the_checker_notices_a_dropped_bracket():
    assert keyed_in(r"2 \times (3 + \frac{4}{2})") == 10
    assert keyed_in(r"2 \times 3 + \frac{4}{2}") == 8
    assert keyed_in(r"2\,(a + b)") is None


def test_the_sheet_says_which_term_governs():
    assert "In the min, $1.0$ governs." in rcnb.beam_shear.example("Maeda No. 6").working("cot_theta").markdown
    assert r"In the min, $0.44" in rcnb.beam_shear.example("Maeda No. 3").working("cot_theta").markdown


def test_the_term_that_governs_rounds_to_the_printed_result():
    """Worked from four figures, the term could be 0.93004 above a result of 0.9301."""
    seen = 0
    for _, result in random_results(rcnb.beam_shear, 150, seed=3):
        for chain in chains(result.working("cot_theta", "beta_d", "beta_p").markdown):
            if not isinstance(chain, str) and chain[-2].startswith(r"\min("):
                seen += 1
                assert abs(keyed_in(chain[-2]) - amount(chain[-1])[0]) <= 0.5001 * amount(chain[-1])[1], chain
    assert seen > 100


@pytest.mark.parametrize("checks", [None, "beam-shear,jsce-bar"])
@pytest.mark.parametrize("excess", [3e-5, -3e-5, 2e-8, -2e-8])
def test_the_figures_of_a_utilisation_close_to_1_give_its_verdict(checks, excess):
    paper, beam = rcnb.beam_shear._paper.with_checks(checks), {"b_w": 300, "d": 400, "a": 600, "p_c": 0.02, "fc": 27}
    demand = 100 / paper.member({**beam, "demand": 100})["utilisation"] * (1 + excess)
    member = paper.member({**beam, "demand": demand})
    found = [chain for chain in chains("\n".join(working(member, Locale()))) if chain[0].startswith("U")]
    sums = [chain for chain in found if not isinstance(chain, str)]
    assert (max(amount(chain[-1])[0] for chain in sums) > 1) == (excess > 0)
    for chain in sums:
        for side in chain[2:-1]:
            assert (keyed_in(side) > 1) == (amount(chain[-1])[0] > 1), chain
