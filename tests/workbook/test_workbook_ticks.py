"""LibreOffice works out the verdict, what qualifies it, and an unknown's balance."""

import numpy as np
import pytest

from rcnb.catalogue import find
from rcnb.core.assessment import assess
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.reading.options import ReadOptions
from rcnb.reading.read import read_members
from rcnb.views.verdict import tally
from rcnb.workbook.book import workbook
from tests.define.test_unknowns import BENDING, CSCT, TABLE, TWO_ROOTS
from tests.support.explorers import WHOLE
from tests.support.helpers import ROOT
from tests.support.workbooks import Book, evaluate, recalculate, table_of

pytestmark = pytest.mark.slow
WORDS = {"ok": "OK", "conditional": "conditional OK", "ng": "NG", "unchecked": "–"}
REASONS = {"warning": "a warning", "doubt": "an open doubt", "no factor": "no safety factor given"}
THREE = ["beam-shear", "railway-2023", "jsce-bending"]
BEAM = {"b_w": 300, "h": 480, "d": 400, "a": 600, "p_c": 0.03, "fc": 27, "p_w": 0.004, "f_wy": "SD345", "f_y": 490}
NEAR_ONE = {
    "beam": (find("beam-shear"), BEAM),
    "three checks": (find("beam-shear").with_checks(THREE), BEAM),
    "slab": (find("slab-punching").with_checks("slab-punching,jsce-punching"), WHOLE["slab-punching"]),
    "joint": (find("joint-moment"), WHOLE["joint-moment"] | {"T_b": 900}),
}
JOB = ROOT / "tests" / "cases" / "inputs" / "job"
JOB_OPTIONS = ReadOptions(
    map={"demand": "せん断-z (kN)", "moment": "曲げ-y (kN・m)", "axial": "軸力 (kN)"},
    set={"gamma_c": 1.3, "gamma_bc": 1.3, "gamma_bs": 1.1, "gamma_bm": 1.1, "gamma_i": 1.2},
    combine={"常時": "1.1 死荷重 + 1.2 活荷重", "地震時": "死荷重 ± 地震"},
)
FACES = {"case": "G1", "b_w": 450, "h": 650, "L_0": 2200, "cover": 40, "上端筋": "5-D25", "下端筋": "5/2/1-D25",
         "p_w": "4-D13@150", "fc": 24, "f_wy": 345, "f_y": 345, "demand": 400, "moment": 300}  # fmt: skip
SECTION = {"b": 300, "d": 500, "A_s": 1020, "fc": 20, "f_y": 400, "demand": 100, "gamma_b": 1.1}
SLAB = {"c": 300, "d": 200, "r_s": 1500, "rho": 0.01, "fc": 25, "demand": 500, "gamma_b": 1.2}


def near_one(definition, member):
    """Seeded changes to a member, each with a demand that brings its utilisation close to 1."""
    random, cases = np.random.default_rng(17), []
    for number in range(45):
        case = {**member, "case": f"c{number}", "demand": float(random.choice([-100, 100]))}
        case["fc"] = member["fc"] * random.uniform(0.8, 1.5)
        for name in definition.factors:
            if number % 3 and random.random() < 0.6:
                case[name] = float(random.choice([1, 1.1, 1.3, 0.9], p=[0.2, 0.35, 0.4, 0.05]))
        if "step" in definition.inputs:
            case |= {"step": float(random.choice([0, 0, 200, -300])), "direction": "both" if number % 4 == 0 else None}
        if "f_wy" in member:
            case |= {"a": random.uniform(420, 860), "f_wy": "SD354" if number % 7 == 1 else "SD345"}
            case["moment"] = 10 if "moment" in definition.inputs and number % 5 else None
        cases.append(case)
    for case, ratio in zip(cases, evaluate(definition, cases)["utilisation"], strict=True):
        if np.isfinite(ratio):
            scale = (1 + random.choice([-1, 1]) * 10 ** random.uniform(-9, -3)) / ratio
            case |= {name: case[name] * scale for name in ("demand", "moment") if case.get(name)}
    return cases


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    folder, contents = tmp_path_factory.mktemp("ticks"), {}

    def retyped(definition, member, changes, say=Locale()):  # noqa: B008
        book = Book.of(table_of(folder, definition, [{**member, "case": f"c{n}"} for n in range(len(changes))]), say)
        for index, cells in enumerate(changes):
            book.type(index, **cells)
        return book.content()

    for key, (paper, member) in NEAR_ONE.items():
        cases = near_one(paper.definition, member)
        contents[key] = retyped(paper.definition, member, [{k: v for k, v in c.items() if v} for c in cases])
    job = read_members(JOB / "schedule.csv", NEAR_ONE["three checks"][0].definition, JOB_OPTIONS, JOB / "forces.csv")
    contents["job"] = Book.of(job, Locale("ja")).content()

    table = table_of(folder, find("beam-shear").definition, [{**BEAM, "demand": 99, "gamma_b": 1.3}] * 3)
    table.evaluation.doubt(Text("Is it in kN?", "kN か。"), [0, 1])
    book = Book(workbook(table, Locale(), {}))
    book.type(1, doubt=None)
    contents["doubt"] = book.content()

    faces = table_of(folder, NEAR_ONE["three checks"][0].definition, [FACES])
    contents["faces"] = Book.of(faces, Locale()).content()

    edits = [
        {},
        {"demand": 190},
        {"A_s": 1020.01},
        {"A_s": 1275},
        {"A_s": 1275, "x_found": 100 / 0.85},
        {"x_found": None},
    ]
    contents["bending"] = retyped(find(source=BENDING).definition, SECTION, edits)
    contents["csct"] = retyped(find(source=CSCT).definition, SLAB, [{}, {"fc": 240}], Locale("ja", "kgf"))
    rows = [{"case": "two", "k": 4}, {"case": "one", "k": 16}]
    contents["two roots"] = Book.of(table_of(folder, find(source=TWO_ROOTS).definition, rows), Locale()).content()
    contents["table"] = retyped(
        find(source=TABLE).definition, {"d": 300}, [{"d": d} for d in (100, 200, 350, 1000, 1200)]
    )
    return recalculate(folder, contents)


@pytest.mark.parametrize("key", NEAR_ONE)
def test_the_tick_and_its_reasons_are_the_assessments_close_to_a_utilisation_of_1(books, key):
    (paper, member), book = NEAR_ONE[key], books[key]
    ev = evaluate(paper.definition, near_one(paper.definition, member))
    found = [assess(ev, index) for index in range(ev.size)]
    assert {one.tick for one in found} >= {"ok", "conditional", "ng"}
    assert sum(abs(ev["utilisation"] - 1) < 1e-3) >= 30
    assert [cell or "–" for cell in book["check"]] == [WORDS[one.tick] for one in found]
    assert book.sheet["A2"].value == tally(one.tick for one in found).en
    for index, one in enumerate(found):
        kinds = {qualifier.kind for qualifier in one.qualifiers}
        assert (book["reason"][index] or "") == "; ".join(words for kind, words in REASONS.items() if kind in kinds)
        if one.governing and paper.definition.chosen:
            assert book["governs"][index] == one.governing.name
            for check in one.checks:
                assert book[f"{check.name} utilisation"][index] == pytest.approx(check.utilisation, rel=1e-9)


def test_a_slip_in_a_grade_is_warned_of_as_it_is_typed(books):
    assert (
        "f_wy = SD354 is no grade of JIS, and is taken as 354 N/mm2. Is it a slip for SD345?"
        in books["beam"]["message"][1]
    )


def test_a_job_with_combinations_and_three_checks_gives_its_table(books):
    """The numbers were worked out apart from rcnb."""
    book = books["job"]
    assert book["d_used"] == pytest.approx([1278.0, 1078.0, 1226.0, 1119.5, 1378.0], abs=0.05)
    assert np.abs(book["demand"]).tolist() == [1410, 1230, 2290, 790, 1670]
    assert np.abs(book["moment"]) == pytest.approx([2473.3, 1665.0, 3834.0, 1353.3, 1624.0], abs=0.05)
    assert book["beam-shear utilisation"] == pytest.approx([0.642, 1.101, 0.771, 0.475, 0.809], abs=5e-4)
    assert book["railway-2023 utilisation"] == pytest.approx([0.706, 1.037, 1.053, 0.580, 0.795], abs=5e-4)
    assert book["jsce-bending utilisation"] == pytest.approx([0.679, 0.634, 0.687, 1.283, 0.362], abs=5e-4)
    assert book["governs"] == [THREE[place] for place in (1, 0, 1, 2, 0)]
    assert book["verdict"] == ["OK", "NG", "NG", "NG", "OK"]
    assert book["demand_load_case"][4] == "常時" and all(name.startswith("地震時") for name in book["load_case"][:4])


def test_each_check_takes_its_weaker_face(books):
    """More steel lessens d, and so the shear strength: 808.0 kN against 828.2. Bending is weaker with less."""
    fewer_bars = {key: value for key, value in FACES.items() if key.isascii()} | {"p_c": "5-D25"}
    bending = evaluate(NEAR_ONE["three checks"][0].definition, [fewer_bars])["utilisation_jsce_bending"]
    assert books["faces"]["beam-shear utilisation"] == pytest.approx([400 / 808.0], rel=1e-4)
    assert books["faces"]["jsce-bending utilisation"] == pytest.approx(bending, rel=1e-9)


def test_a_doubt_qualifies_until_its_cell_is_emptied(books):
    book = books["doubt"]
    assert book["check"] == ["conditional OK", "OK", "OK"] and book["status"] == ["warning", "ok", "ok"]
    assert (book["reason"][0], book["message"][0]) == ("an open doubt", "Is it in kN?")


def test_an_edit_that_upsets_a_balance_withdraws_the_verdict_until_the_unknown_is_found_again(books):
    book = books["bending"]
    assert book["check"] == ["OK", "NG", None, None, "OK", None]
    # By hand: 408 kN x (500 - 40) mm, and 510 kN x (500 - 50) mm.
    assert [book["M_u"][0], book["M_u"][4]] == pytest.approx([187.68, 229.5], rel=1e-9)
    assert book["x_residual"][3] == pytest.approx(408 - 510) and "Goal Seek" in book["message"][3]
    assert books["csct"]["check"] == ["OK", None]
    assert books["csct"]["V_R"][0] == pytest.approx(652.77377 / 9.80665, rel=1e-7)


def test_several_roots_are_still_warned_of(books):
    assert books["two roots"]["status"] == ["warning", "ok"] and books["two roots"]["x"] == pytest.approx([-2, 4])


def test_a_table_is_interpolated_live_and_refuses_what_is_outside_it(books):
    book = books["table"]
    assert book["status"] == ["error", "ok", "ok", "ok", "error"] and "outside the table" in book["message"][0]
    assert book["k"][1:4] == pytest.approx([1.0, 0.9, 0.6]) and book["held"][1:4] == pytest.approx([2, 3, 4])
