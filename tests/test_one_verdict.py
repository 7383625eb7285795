"""Every output gives a member the same tick and the same reasons, and the figures beside the tick give it.

The members are seeded, and their load cases are scaled so that the utilisation is known, most within 0.1% of 1.
tests/workbook/test_workbook_ticks.py has LibreOffice work such members out again.
"""

import csv
import html
import io
import math
import random
import re
from collections import Counter

import openpyxl
import pytest

import rcnb
from tests.support.documents import pages_of, squeezed
from tests.support.explorers import Screen
from tests.support.helpers import call

OWN = """
from rcnb.define import Definition, sqrt
m = Definition("mine", title="Mine", source="Illustrative")
b = m.input("b", "mm", "width", limits=(10, 5000), tested=(100, 600))
fc = m.input("fc", "N/mm2", "strength", limits=(5, 200))
m.answer(m.step("V", 100 * sqrt(fc) * b, "kN", "shear strength"))
m.example("One", inputs={"b": 200, "fc": 25}, expect={"V": "100.0"}, origin="illustrative")
"""
MARKS = {"ok": "✓OK", "conditional": "△ConditionalOK", "ng": "×NG"}
NO_FACTOR = "No safety factor was given, so each is taken as 1."
NUMBER = r"(-?[\d.]+(?:e\d+)?)"


def beam(u):
    d = round(u(500, 1400))
    return {"b_w": round(u(400, 900)), "d": d, "h": d + 100, "a": round(d * u(1, 2.3)), "p_c": round(u(0.008, 0.03), 4),
            "fc": 27, "p_w": round(u(0.002, 0.008), 4), "f_wy": 345, "f_y": 390}  # fmt: skip


def slab(u):
    d = round(u(140, 260))
    return {
        "a": 500,
        "b": 200,
        "h": d + round(u(30, 75)),
        "d_m": d,
        "d_d": d - 15,
        "fc": 30,
        "p_m": 0.011,
        "p_d": 0.008,
    }


def joint(u):
    return {"b_c": 800, "D_c": 800, "j_c": 660, "H": 3600, "b_b": 500, "D_b": 800, "j_b": 660, "L": 6500, "fc": 30,
            "T_b": round(u(800, 1400)), "step": max(round(u(-200, 300)), 0)}  # fmt: skip


def own(u):
    return {"b": round(u(400, 900)), "fc": round(u(21, 60))}


JOBS = {
    "beam": ("beam-shear", beam, [], {"gamma_c": 1.3, "gamma_bc": 1.3, "gamma_bs": 1.1, "gamma_i": 1.2}),
    "beam by three checks": ("beam-shear", beam, ["beam-shear", "railway-2023", "jsce-bar"], {"gamma_b": 1.3}),
    "slab with no factor": ("slab-punching", slab, [], {}),
    "joint": ("joint-moment", joint, [], {"gamma_b": 1.15, "gamma_i": 1.1}),
    "own": ("mine.py", own, [], {"gamma_b": 1.25}),
}


def plain(text):
    """Without markup, spaces, and what differs between a symbol and its name."""
    text = squeezed(html.unescape(re.sub(r"<script.*?</script>|<[^>]*>", "", text, flags=re.DOTALL)))
    return text.replace("_", "").replace(",", "").replace("²", "2")


def numbers_of(reason):
    return re.findall(r"\d[\d.]*\d", reason.replace("²", "2").replace("mm2", ""))


def assert_says(text, tick, reasons):
    """One mark, and each reason by its figures or, if it has none, by its words."""
    text = plain(text)
    assert [name for name, mark in MARKS.items() if mark in text] == [tick], text
    assert (plain(NO_FACTOR) in text) == (NO_FACTOR in reasons) or tick == "ng"
    for reason in reasons if tick != "ng" else ():
        assert all(number in text for number in numbers_of(reason)), (reason, text)
        assert plain(reason)[-12:] in text, (reason, text)


def assert_adds_up(demand, factor, strength, ratio, tick):
    again = abs(float(demand)) * float(factor or 1) / float(strength)
    assert (again > 1) == (float(ratio) > 1) == (tick == "ng")
    assert again == pytest.approx(float(ratio), abs=1.5e-3)


def assert_line_adds_up(text, tick):
    line = rf"utilisationis{NUMBER}forademandof{NUMBER}kN(?:·m)?(?:×{NUMBER})?andadesignstrengthof{NUMBER}"
    ratio, demand, factor, strength = re.search(line, plain(text)).groups()
    assert_adds_up(demand, factor, strength, ratio, tick)


def draw(model, make, keywords, rng):
    """Each member's inputs, load cases, governing demand, tick and reasons."""
    members = {}
    for number, off in enumerate([-1e-3, 1e-3, -1e-5, 1e-5, -3e-4, 3e-4, -0.4, 0.3]):
        inputs, sign = make(rng.uniform), rng.choice([1, -1])
        per_unit = {way: model(**inputs, **keywords, demand=way).utilisation for way in (1, -1)}
        assert not any(map(math.isnan, per_unit.values()))
        demand = round(sign * (1 + off) / per_unit[sign], 4)
        loads = [demand, *(round(way * rng.uniform(0.2, 0.9) * (1 + off) / per_unit[way], 1) for way in (1, -1))]
        rng.shuffle(loads)
        reasons = model(**inputs, **keywords, demand=demand).warnings
        reasons += [] if any(name.startswith("gamma") for name in keywords) else [NO_FACTOR]
        tick = "ng" if off > 0 else "conditional" if reasons else "ok"
        members[f"M{number}X"] = (inputs, loads, demand, tick, reasons)
    return members


@pytest.mark.parametrize("job", ["beam", *(pytest.param(job, marks=pytest.mark.slow) for job in list(JOBS)[1:])])
def test_every_output_has_the_same_tick_and_reasons_and_its_figures_give_it(job, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name, make, checks, factors = JOBS[job]
    (tmp_path / "mine.py").write_text(OWN, encoding="utf-8")
    model, keywords = rcnb.load_model(name), factors | ({"checks": checks} if checks else {})
    members = draw(model, make, keywords, random.Random(17))
    ticks = Counter(member[3] for member in members.values())
    assert ticks["ng"] == 4 and ticks["conditional"] and (ticks["ok"] or not factors)

    schedule = [f"{key},{','.join(map(str, member[0].values()))}" for key, member in members.items()]
    (tmp_path / "members.csv").write_text(
        "\n".join([f"case,{','.join(members['M0X'][0])}", *schedule]), encoding="utf-8"
    )
    forces = [f"{key},ULS{n},{load}" for key, member in members.items() for n, load in enumerate(member[1], 1)]
    (tmp_path / "forces.csv").write_text("\n".join(["member,load case,demand", *forces]), encoding="utf-8")
    chosen = ["--check", ",".join(checks)] if checks else []
    options = ["--forces", "forces.csv", *chosen, *(f"--set={key}={value}" for key, value in factors.items())]
    done = call("report", name, "members.csv", *options, "--out", "out", "--book", "--format", "html,xlsx")
    assert done.returncode == 0, done.stderr
    assert f"{ticks['ok']} OK, {ticks['conditional']} conditional OK, 4 NG." in done.stderr

    out = tmp_path / "out"
    table = {row["case"]: row for row in csv.DictReader(io.StringIO((out / "results.csv").read_text("utf-8-sig")))}
    index = (out / "index.html").read_text(encoding="utf-8").partition('class="cases"')[2].partition("</table>")[0]
    book = "".join(pages_of((out / "book.pdf").read_bytes())).partition("Utilisation=")[0]
    in_book = dict(zip(members, re.split(r"M\dX", book)[1:], strict=False))
    sheet = openpyxl.load_workbook(out / "results.xlsx", data_only=True).worksheets[0]
    in_workbook = {row[0]: row for row in sheet.iter_rows(values_only=True)}
    for key, (inputs, loads, demand, tick, reasons) in members.items():
        assert table[key]["verdict"] == ("NG" if tick == "ng" else "OK")
        assert table[key]["load_case"] == f"ULS{loads.index(demand) + 1}"

        words = [f"{input_}={value}" for input_, value in (inputs | factors | {"demand": demand}).items()]
        terminal = call("calc", name, *words, *chosen).stdout
        page = (out / f"{key}.html").read_text(encoding="utf-8")
        box = re.search(r'<blockquote data-role="verdict-.*?</blockquote>', page, re.DOTALL)[0]
        explorer = Screen(model, tmp_path, **inputs, **keywords, demand=demand).answer
        for text in (terminal, box, explorer):
            assert_says(text, tick, reasons)
        for text in (terminal, box):
            assert_line_adds_up(text, tick)

        row = index.partition(f">{key}</a>")[2].partition('<td><a href="M')[0]
        assert_says(row, tick, reasons)
        figures = re.findall(r'<td class="number">(-?[\d.]+)', row)
        assert_adds_up(figures[0], figures[2] if len(figures) == 4 else 1, figures[1], figures[-1], tick)
        assert_says(in_book[key], tick, reasons)
        assert all(figure in in_book[key].replace("−", "-") for figure in figures)

        cells = [cell for cell in in_workbook[key] if isinstance(cell, str)]
        marks = [cell for cell in cells if cell in ("OK", "conditional OK", "NG")]
        assert marks[0] == {"ok": "OK", "conditional": "conditional OK", "ng": "NG"}[tick]
        in_row = " ".join(cells).replace("no safety factor given", NO_FACTOR)
        assert tick == "ng" or (NO_FACTOR in in_row) == (NO_FACTOR in reasons)
        assert tick == "ng" or all(reason in in_row for reason in reasons)

        listed = re.findall(r"<tr>.*?</tr>", page.partition("listed worst first")[2], re.DOTALL)[1:]
        assert len(listed) == 3 and MARKS[tick] in plain(listed[0])
        assert not any(MARKS["ng"] in plain(one) for one in listed[1:] if key != "M7X")
