"""LibreOffice works out workbooks whose inputs were changed, and must agree with the library."""

import math
import re

import pytest
from openpyxl.formula.translate import Translator

import rcnb
from rcnb import models
from rcnb.catalogue import find
from rcnb.core.assessment import ticks
from rcnb.core.expr import Number, cases, cos, exp, given, ln, maximum, minimum, otherwise, root, sin, when
from rcnb.core.units import Locale
from rcnb.define import Definition
from rcnb.reading.options import ReadOptions
from rcnb.reading.read import read_members
from rcnb.workbook.book import workbook
from rcnb.workbook.tick import WORDS
from tests.support.explorers import UB1, WHOLE
from tests.support.helpers import ROOT, call
from tests.support.workbooks import (
    FROM_A_DRAWING,
    Book,
    checks,
    evaluate,
    examples,
    recalculate,
    sides,
    table_of,
    varied,
    with_each_input_wrong,
)

pytestmark = pytest.mark.slow
LOCALES = [Locale("en", "si"), Locale("ja", "kgf")]
WORKBOOKS = [(name, say) for name in models.names() for say in LOCALES]
CODES = [code.name for name in models.names() for code in models.load(name).definition.codes]
WORKBOOKS += [(name, LOCALES[number % 2]) for number, name in enumerate(CODES)]
each_workbook = pytest.mark.parametrize(("name", "say"), WORKBOOKS, ids=[f"{n}-{say.units}" for n, say in WORKBOOKS])

BEAM = {"b_w": 300, "d": 400, "a": 600, "p_c": 0.0214, "fc": 27.8, "p_w": 0.0048, "f_wy": 390}
SEGMENT = {"h": 200, "eps_x0": 0.03, "theta": 40}
SEGMENTS = [
    *({**SEGMENT, "case": name, "h": 100 + n} for n, name in enumerate(["G3", "g3", "G*", "G?", ">0", "G3", "007", "7"])),
    {**SEGMENT, "case": "shared", "Q_u": 300},
    {**SEGMENT, "case": "broken"},
    {**SEGMENT, "case": "shared", "Q_u": 200, "clear_height": 1200},
    {**SEGMENT, "case": "broken", "theta": 90},
    {**SEGMENT, "case": "differs", "clear_height": 1200},
    {**SEGMENT, "case": "differs"},
    {**SEGMENT, "case": "differs", "clear_height": 1300},
    {**SEGMENT, "case": "too tall", "clear_height": 300},
    {**SEGMENT, "case": "too tall"},
    {**SEGMENT, "case": "part", "Q_u": 300, "loading": " Monotonic "},
    {**SEGMENT, "case": "part"},
    {**SEGMENT, "case": "wildcard", "loading": "c*"},
    {**SEGMENT, "case": "just over", "eps_x0": 0.07 * (1 + 3e-12)},
    {**SEGMENT, "case": "as good as equal", "eps_x0": 0.07 * (1 + 3e-13)},
    {"case": "tie", "h": 200, "delta_w0": 4.9, "B": 70, "theta": 45},
]  # fmt: skip
SLIPS = [
    {**BEAM, "case": "metres", "d": 0.4},
    {**BEAM, "case": "text", "fc": "C30"},
    {**BEAM, "case": "long", "a": 4000},
]
BARS = {  # steel as it is written, and a size that is then changed
    "beam_shear": ({"p_c": "2-D29+2-D25", "p_w": "2-D10@100", "f_wy": 390}, "b_w"),
    "joint_moment": ({"A_s": "5-D10"}, "b_b"),
    "shell_stiffness": ({"p_theta": "D13@80"}, "h"),
}
# Typed over the cells of UB1. The library reads the last four too, which are forms that the formulas do not know.
RETYPED = [
    {}, {"p_c": "9-D29"}, {"p_c": "6/6-d35"}, {"p_c": "4-D25+2-D29"}, {"p_c": "7-D32/4-D29"}, {"p_w": "4-D16 @ 125"},
    {"fc": "FC36", "f_wy": "SD295A"}, {"f_y": "KSS785", "f_wy": "SR235"}, {"p_w": None},
    {"p_c": 0.01}, {"p_c": "7/4-D30"}, {"p_c": "7-D30/4-D32"}, {"p_c": "7+4-D32"}, {"p_c": "D32"}, {"p_c": "999-D51"},
    {"p_c": "7.5-D32"}, {"p_c": "7/-D32"}, {"p_w": "D19@150"}, {"p_w": "2-D19"}, {"p_w": "2-D19@5"}, {"fc": "SD345"},
    {"fc": "Fc180"},
    {"p_c": "7/4/2-D32"}, {"p_c": "4-D29+2-D25+2-D22"}, {"p_w": "D19-3組@150"}, {"fc": "Fc=27"},
]  # fmt: skip
JOBS = ROOT / "tests" / "inputs" / "jobs"
SCHEDULES = ["schedule-across.xlsx", "schedule-down.xlsx", "schedule-short.csv"]
FACTORS = ReadOptions(set={"gamma_c": 1.3, "gamma_bc": 1.3, "gamma_bs": 1.1, "gamma_i": 1.2})
OFFICE = {  # worked apart from rcnb: a column, its values for the three beams, and half their last digit
    "d_used": ([1285.9, 1098.4, 1493.0], 0.05), "p_c_used": ([0.008492, 0.006684, 0.004728], 5e-7),
    "p_w_used": ([0.009550, 0.005457, 0.005884], 5e-7), "demand": ([-2990, 1080, 2150], 0),
    "V_yd": ([3196.9, 1546.1, 2935.6], 0.05), "V_wcd": ([4507.9, 3369.2, 5551.4], 0.05),
    "V_mu": ([1744.1, 876.4, 1550.2], 0.05), "utilisation": ([1.122, 0.838, 0.879], 5e-4),
}  # fmt: skip


def awkward():
    """What a spreadsheet reads differently from Python."""
    m = Definition("awkward", title="t", source="s")
    x = m.input("x", "", "x", limits=(-10, 10))
    y = m.input("y", "", "y", limits=(-10, 10), needed=False)
    formulas = [
        -(x**2), (-x) ** 2, Number(2) ** x**2, (Number(2) ** x) ** 2, 1 - (x - 4), 12 / (x * 2), 12 / (x / 2), x * -2,
        Number(-2) ** 2, Number(2) ** -x, -(x + 1) * 2, root(-9 * x, 3), 1e-20 * x, cases(when(y > 0, 1), otherwise(2)),
        cases(when(y <= 0, 1), otherwise(2)), exp(x - 3), sin(10 * x), cos(x + 57), cos(30 * x),
    ]  # fmt: skip
    m.answer(*(m.step(f"s{number}", one, "", "s") for number, one in enumerate(formulas)))
    m.working("least", minimum(x, y), "", "s")
    m.working("most", maximum(y, x), "", "s")
    m.step("log", ln(y), "", "s", only=given(y))
    m.warn(x > 2, 'A "long" one. ' * 30 + "{x}")
    return m._spec


@pytest.fixture(scope="module")
def changed():
    """Wrong inputs go where the limits have to be converted too. The code formulas borrow the same inputs."""
    cases = {name: varied(find(name)) for name in dict(WORKBOOKS)}
    wrong = {(name, LOCALES[1]) for name in models.names()}
    return {
        (name, say): cases[name] + (with_each_input_wrong(find(name)) if (name, say) in wrong else [])
        for name, say in WORKBOOKS
    }


@pytest.fixture(scope="module")
def books(tmp_path_factory, changed):
    folder, contents = tmp_path_factory.mktemp("office"), {}

    def edited(paper, cases, say):
        """Every row starts as the first worked example, and is then typed over."""
        definition, first = paper.definition, examples(paper)[0] | FROM_A_DRAWING.get(paper.definition.name, {})
        book = Book.of(table_of(folder, definition, [{"case": f"c{n}", **first} for n in range(len(cases))]), say)
        for index, case in enumerate(cases):
            book.type(index, case=case["case"])
            for name, spec in definition.inputs.items():
                value = case.get(name)
                book.type(
                    index, **{name: value if isinstance(value, str | None) else say.convert(value, spec.symbol.unit)}
                )
        return book.content()

    beam, column = models.load("beam_shear"), models.load("column_bulging")
    contents |= {(name, say): edited(find(name), changed[name, say], say) for name, say in WORKBOOKS}
    contents |= {("segments", say): edited(column, SEGMENTS, say) for say in LOCALES}

    kgf = LOCALES[1]
    for name, (steel, size) in BARS.items():
        paper = find(name)
        first = {**examples(paper)[0], **steel}
        book = Book.of(
            table_of(folder, paper.definition, [{**first, "case": "a"}, {**first, "case": "b", size: "x"}]), kgf
        )
        for index in (0, 1):
            book.type(index, **{size: 1.1 * first[size] / 10})
        contents["bars", name] = book.content()

    book = Book.of(table_of(folder, beam.definition, [{**BEAM, "case": name} for name in "abcd"]), Locale())
    for index, demand in enumerate([0, 421, 422, None]):
        book.type(index, demand=demand)
    contents["demands"] = book.content()

    call("scaffold", folder / "mine.py")
    own = find(folder / "mine.py")
    contents["own"] = edited(
        own,
        [
            {"case": "a", "b": 300, "d": 1000, "fc": 27, "demand": 90},
            {"case": "b", "b": 300, "d": 100, "p": 0.08, "fc": 64},
        ],
        Locale(),
    )

    slips = table_of(folder, beam.definition, SLIPS)
    contents["slips"], book = Book.of(slips, Locale()).content(), Book.of(slips, Locale())
    contents["untouched"] = workbook(table_of(folder, column.definition, SEGMENTS), Locale(), {})
    for index in range(len(SLIPS)):
        book.type(index, **BEAM)
    contents["mended"] = book.content()
    book.type(0, d="=1/0")
    book.type(1, p_w="#N/A")
    contents["error values"] = book.content()
    book = Book.of(table_of(folder, beam.definition, [{**BEAM, "case": name} for name in "abcd"]), Locale())
    for index, cells in enumerate([{"demand": True}, {"demand": 400, "gamma_b": True}, {"p_w": False}, {"h": False}]):
        book.type(index, **cells)
    contents["logical"] = book.content()
    table = table_of(folder, beam.definition, [{**BEAM, "case": name, "demand": 1} for name in "abc"])
    book = Book(workbook(table, Locale(), {}, {0: "The kernel died.", 1: "So did this."}))
    book.type(1, failure=None)
    contents["failed"] = book.content()

    for name in SCHEDULES:
        members = read_members(JOBS / name, beam.definition, FACTORS, JOBS / "forces.csv")
        contents[name] = Book.of(members, Locale("ja")).content()
    (folder / "forces.csv").write_text("member,load case,demand\nUB1,ULS1,2990\n", "utf-8")
    members = read_members(JOBS / SCHEDULES[-1], beam.definition, FACTORS, folder / "forces.csv")
    contents["no force"] = Book.of(members, Locale()).content()
    for name, inputs in WHOLE.items():
        contents["whole", name] = Book.of(
            table_of(folder, find(name).definition, [{"case": "a", **inputs}]), kgf
        ).content()
    for say in LOCALES:
        book = Book.of(table_of(folder, beam.definition, [{**UB1, "case": f"c{n}"} for n in range(len(RETYPED))]), say)
        for index, cells in enumerate(RETYPED):
            book.type(index, **cells)
        contents["retyped", say] = book.content()

    book = Book.of(table_of(folder, column.definition, [{**SEGMENT, "case": "C1"}]), Locale())
    for cell in book.sheet[book.header + 1]:
        for down in (1, 2):
            if down == 1 or not str(book.sheet.cell(book.header, cell.column).value).startswith("("):
                copy = cell.offset(down)
                is_formula = cell.data_type == "f"
                copy.value = (
                    Translator(cell.value, cell.coordinate).translate_formula(copy.coordinate)
                    if is_formula
                    else cell.value
                )
    contents["copied"] = book.content()

    rows = [{"case": "a", "x": 3, "y": None}, {"case": "b", "x": 3, "y": -1}]
    contents["awkward"] = Book.of(table_of(folder, awkward(), rows), Locale()).content()
    return recalculate(folder, contents)


def assert_agrees(book, ev, say):
    definition = ev.definition
    assert book["status"] == ev.status().tolist()
    for name, step in definition.steps.items():
        cells = book.step(name)
        for index, (cell, value) in enumerate(zip(cells, say.convert(ev[name], step.symbol.unit), strict=True)):
            if book.cell("status", index).value == "error":
                assert not cell, (name, index)
            elif step.symbol.choices:
                assert cell == (value or "–"), (name, index)
            elif math.isfinite(value):
                assert cell == pytest.approx(value, rel=1e-9, abs=0), (name, index)
            else:
                assert cell == "–", (name, index)
        if name == definition.answer.name:
            assert book["answer"] == cells
    if definition.has_check:
        assert [cell or "–" for cell in book["check"]] == [WORDS[tick] for tick in ticks(ev)]
    assert not [cell.coordinate for row in book.sheet for cell in row if cell.data_type == "e"]


@each_workbook
def test_every_step_and_status_agrees_with_the_library_after_the_inputs_change(books, changed, name, say):
    assert_agrees(books[name, say], evaluate(find(name).definition, changed[name, say]), say)


@each_workbook
def test_the_changed_inputs_reach_both_sides_of_every_branch(changed, name, say):
    reached = sides(evaluate(find(name).definition, changed[name, say]))
    assert reached or name not in models.names()
    assert [side for side, where in reached.items() if not where.any()] == []


@each_workbook
def test_every_refusal_warning_and_note_appears_where_the_library_gives_it(books, changed, name, say):
    definition, book = find(name).definition, books[name, say]
    ev = evaluate(definition, changed[name, say])
    for check in checks(definition):
        pattern = re.compile("([-+.\\deE]+).{0,8}?".join(map(re.escape, re.split(r"\{\w+\}", check.words(say)))))
        ours = [pattern.search(text or "") for text in book["notes" if check.severity == "note" else "message"]]
        theirs = [pattern.search(" ".join(ev.messages(index, check.severity, say))) for index in range(ev.size)]
        assert any(theirs), check.message.en
        assert list(map(bool, ours)) == list(map(bool, theirs)), check.message.en
        for one, other in zip(filter(None, ours), filter(None, theirs), strict=True):
            assert list(map(float, one.groups())) == pytest.approx(list(map(float, other.groups())), rel=1e-3)


@each_workbook
def test_an_error_names_the_inputs_that_the_library_names(books, changed, name, say):
    ev = evaluate(find(name).definition, changed[name, say])
    for index, message in enumerate(books[name, say]["message"]):
        assert bool(message) == (books[name, say].cell("status", index).value != "ok")
        for number, finding in enumerate(ev.findings_at(index, "error")):
            named, spec = finding.names[0], ev.definition.inputs.get(finding.names[0])
            may_follow_from_the_first = number and (named in ev.definition.steps or (spec and spec.bars))
            if len(finding.names) == 1 and not may_follow_from_the_first:
                assert named in message.replace("/", "_")  # a_d reads a/d


@pytest.mark.parametrize("say", LOCALES, ids=lambda say: say.units)
def test_segments_add_up_by_their_exact_name_and_share_a_clear_height(books, say):
    book = books["segments", say]
    assert_agrees(book, evaluate(models.load("column_bulging").definition, SEGMENTS), say)
    heights = [205, 101, 102, 103, 104, 205, 106, 107]
    assert book["h_total"][:8] == pytest.approx([say.convert(height, "mm") for height in heights])
    assert book["status"][8:17] == ["ok", "warning", "ok", *["error"] * 6]
    assert book["beta_used"][-3:] == [1.0, 0.9, 0.9]  # 4.9/70 is a shade over 0.07 in binary


def test_a_file_opened_as_it_was_written_shows_the_same(books):
    assert_agrees(books["untouched"], evaluate(models.load("column_bulging").definition, SEGMENTS), Locale())
    assert books["untouched"]["(level)"] == books["untouched"]["status"]


@pytest.mark.parametrize("name", BARS)
def test_steel_written_as_bars_follows_a_change_of_section(books, name):
    paper, (steel, size) = find(name), BARS[name]
    first = examples(paper)[0]
    ev = evaluate(paper.definition, [{**first, **steel, "case": case, size: 1.1 * first[size]} for case in "ab"])
    assert not ev.failed.any()
    assert_agrees(books["bars", name], ev, LOCALES[1])


def test_a_demand_of_zero_is_checked_and_an_empty_one_is_not(books):
    assert books["demands"]["verdict"] == ["OK", "OK", "NG", "–"]  # against 421.14 kN
    assert books["demands"]["utilisation"][0] == 0


def test_a_users_own_model_recalculates(books):
    # By hand: 0.6 x 300 x 1000, and with every factor at its cap 1.5 x 1.5 x 0.72 x 300 x 100.
    assert books["own"]["V"] == pytest.approx([180, 48.6], rel=1e-9)
    assert books["own"]["utilisation"] == [pytest.approx(0.5, rel=1e-9), "–"]
    assert books["own"]["status"] == ["ok", "warning"]


def test_a_failed_row_says_why_and_revives_when_it_is_mended(books):
    assert books["slips"]["V_y"] == [None] * 3
    assert books["slips"]["message"][0].startswith("d = 0.4 mm is impossible. Allowed: 10 to 100,000 mm.")
    assert books["slips"]["message"][1] == "fc = 'C30' is not a plain number. Allowed: 5 to 200 N/mm²."
    assert books["mended"]["status"] == ["ok"] * 3
    assert books["mended"]["V_y"] == pytest.approx([421.14] * 3, abs=0.005)


def test_an_error_value_in_an_input_cell_fails_only_its_case(books):
    assert books["error values"]["status"] == ["error", "error", "ok"]
    assert books["error values"]["V_y"][:2] == [None, None]


@pytest.mark.parametrize("name", SCHEDULES)
def test_an_offices_schedule_and_forces_give_its_table(books, name):
    book = books[name]
    for column, (values, half) in OFFICE.items():
        assert book[column] == pytest.approx(values, abs=half), column
    assert book["load_case"] == ["地震時-", "地震時+", "地震時+"]
    assert (book["verdict"], book["mode"]) == (["NG", "OK", "OK"], ["flexure"] * 3)
    assert all("曲げ" in message for message in book["message"])


def test_a_member_with_no_force_has_a_warning_and_no_verdict(books):
    book = books["no force"]
    assert (book["status"], book["check"]) == (["warning"] * 3, ["NG", "–", "–"])
    assert ["forces.csv" in message for message in book["message"]] == [False, True, True]


def test_true_or_false_in_a_number_cell_is_an_error(books):
    assert books["logical"]["status"] == ["error"] * 4 and books["logical"]["check"] == [None] * 4
    assert books["logical"]["message"][1].startswith("gamma_b = TRUE is not a plain number.")


def test_a_case_whose_report_failed_stays_an_error_until_its_cell_is_emptied(books):
    assert books["failed"]["verdict"] == [None, "OK", "OK"] and books["failed"]["message"][0] == "The kernel died."


@pytest.mark.parametrize("name", WHOLE)
def test_a_whole_member_has_the_answer_and_verdict_of_the_call(books, name):
    book, result, answer = books["whole", name], rcnb.load_model(name)(**WHOLE[name]), find(name).definition.answer
    assert book["answer"] == [pytest.approx(LOCALES[1].convert(result.value(answer.name), answer.unit), rel=1e-9)]
    assert book["status"] == [result.status]
    assert "demand" not in WHOLE[name] or book["verdict"] == [result.verdict]


@pytest.mark.parametrize("say", LOCALES, ids=lambda say: say.units)
def test_bars_and_grades_typed_in_the_workbook_are_read_as_the_library_reads_them_or_refused(books, say):
    cases = [{**UB1, **cells, "case": "c"} for cells in RETYPED]
    for case in cases[-4:]:
        assert not evaluate(find("beam-shear").definition, [case]).failed.any()
        case["b_w"] = "unreadable"
    book = books["retyped", say]
    assert_agrees(book, evaluate(find("beam-shear").definition, cases), say)
    assert book["ratio"][0] == pytest.approx(1.122, abs=5e-4) and book["status"].index("error") == 9


def test_a_row_copied_below_the_table_joins_its_member_but_not_without_its_checks(books):
    assert books["copied"]["h_total"] == [400, 400, None]
    assert "Copy a whole row" in books["copied"]["message"][2]


def test_signs_powers_and_missing_values_mean_what_they_mean_in_python(books):
    book = books["awkward"]
    expected = [-9, 9, 512, 64, 2, 2, 8, -6, 4, 0.125, -8, -3, 3e-20, 2, 2, 1, 0.5, 0.5, 0]
    assert [book[f"s{number}"][0] for number in range(len(expected))] == pytest.approx(expected, rel=1e-12, abs=0)
    assert [book[name][0] for name in ("least", "most", "log")] == ["–"] * 3
    assert book["message"] == ['A "long" one. ' * 30 + "3", "The formula for log gives no number for these inputs."]
