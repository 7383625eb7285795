"""What a workbook holds as it is written, before any spreadsheet has worked it out."""

import io
import re
import zipfile

import pytest
from openpyxl.formula import Tokenizer

from rcnb import __version__, models
from rcnb.catalogue import find
from rcnb.core.errors import InputError
from rcnb.core.units import Locale
from rcnb.define import Definition
from rcnb.reading.read import read_table
from rcnb.workbook.book import workbook
from tests.support.helpers import ROOT
from tests.support.workbooks import Book, table_of

BEAM = {"case": "G1", "b_w": 300, "d": 400, "a": 600, "p_c": 0.0214, "fc": 27.8, "p_w": 0.0048, "f_wy": 390}
EXCEL_2007 = """ABS AND ATAN AVERAGEIF COUNTIF LOOKUP MEDIAN N NA
    DEGREES EXACT EXP IF FIND IFERROR INDEX INT ISLOGICAL ISNUMBER LEFT LN LOG10 LOWER
    MATCH MAX MID MIN NOT OR RADIANS ROUND ROW SIN SQRT SUBSTITUTE SUMIF SUMPRODUCT TAN TRIM UPPER VALUE"""


def shipped(name):
    return read_table(ROOT / "notebooks" / "cases" / f"{name}.csv", models.load(name).definition)


def beams(folder, *changes):
    cases = [{**BEAM, "case": f"G{number}", **change} for number, change in enumerate(changes)]
    return table_of(folder, models.load("beam_shear").definition, cases)


def headings(book, name):
    return [book.cell(name, index).value for index in (-3, -2, -1)]


def test_values_are_stored_for_viewers_that_do_not_recalculate(tmp_path):
    table = beams(tmp_path, {}, {"a": 1000}, {"d": 0.4})
    book = Book.of(table, Locale(), values=True)
    assert book["status"] == ["ok", "warning", "error"]
    assert book["V_y"][0] == book["answer"][0] == pytest.approx(421.14, abs=0.005)
    assert "outside the paper's range" in book["message"][1]
    assert [name for name in table.definition.steps if book.step(name)[2] is not None] == []
    assert Book.of(table, Locale("ja", "kgf"), values=True)["V_y"][0] == pytest.approx(42.94, abs=0.005)


def test_a_step_is_a_formula_on_the_cells_on_show(tmp_path):
    book = Book.of(beams(tmp_path, {}), Locale())
    status, V_c, V_s = (book.cell(name, 0).coordinate for name in ("status", "V_c", "V_s"))
    assert book["V_y"] == [f'=IF({status}="error","",IFERROR(({V_c}*1000+{V_s}*1000)/1000,"–"))']


def test_a_column_is_headed_by_meaning_equation_symbol_and_unit(tmp_path):
    assert headings(Book.of(beams(tmp_path, {}), Locale()), "V_y") == ["shear strength", "eq. 1", "V_y [kN]"]
    slab = Book.of(shipped("slab_punching"), Locale("ja", "kgf"))
    assert headings(slab, "P") == ["押し抜きせん断耐荷力", "式(7)", "P [tf]"]
    assert headings(slab, "tau_max")[1].startswith("式(2) / 式(8) / 式(9)")
    assert headings(slab, "h")[1:] == ["1～10,000 cm\n必須", "h [cm]"]
    assert "2.039e6" in headings(slab, "E_s")[1]  # the default of 200,000 N/mm2
    assert (slab["fc"][0], slab["h"][0]) == (598, 18)


def test_input_cells_look_unlike_formulas_and_choices_drop_down():
    book = Book.of(shipped("shell_stiffness"), Locale())
    assert book.cell("nu", 0).value is None
    assert book.cell("nu", 0).fill.fgColor.rgb != book.cell("P_cr", 0).fill.fgColor.rgb
    (rule,) = book.sheet.data_validations.dataValidation
    assert rule.formula1 == '"ceb,silo"'
    assert book.cell("law", book.size - 1).coordinate in rule.sqref


@pytest.mark.parametrize("name", models.names())
@pytest.mark.parametrize("say", [Locale(), Locale("ja", "kgf")], ids=["en", "ja"])
def test_formulas_keep_within_what_old_excel_reads(name, say):
    content = workbook(shipped(name), say, {})
    assert not [part for part in zipfile.ZipFile(io.BytesIO(content)).namelist() if part.endswith(".bin")]
    book = Book(content)
    formulas = [cell.value for cell in book.sheet[book.header + 1] if cell.data_type == "f"]
    assert len(formulas) > 2 * len(models.load(name).definition.steps)
    for formula in formulas:
        tokens = Tokenizer(formula).items
        assert {t.value[:-1] for t in tokens if (t.type, t.subtype) == ("FUNC", "OPEN")} <= set(EXCEL_2007.split())
        assert all(len(t.value) <= 257 for t in tokens if t.subtype == "TEXT")
        assert all(re.fullmatch(r"[A-Z$\d:]+", t.value) for t in tokens if t.subtype == "RANGE")


def test_a_formula_that_excel_would_refuse_is_an_error(tmp_path):
    m = Definition("long", title="t", source="s")
    y = m.input("x", "", "x", limits=(0, 1))
    for _ in range(11):
        y = y + y
    m.answer(m.step("y", y, "", "y"))
    with pytest.raises(InputError, match="too long for Excel"):
        workbook(table_of(tmp_path, m._spec, [{"case": "a", "x": 1}]), Locale(), {})


def test_users_text_stays_text(tmp_path):
    texts = [
        "=1+1",
        "007",
        "{=A1}",
        "@SUM(A1)",
        "<r>x</r>",
        "#N/A",
        "mailto:x",
        "橋脚 P3",
        "G_x1_a",
        "<r>_x1_</r>",
        "_x0041_",
        "a & b",
    ]
    table = beams(tmp_path, *({"case": text, "=remark": text} for text in texts))
    book = Book.of(table, Locale(), project="=1+1")
    for name in ("case", "=remark"):
        assert list(map(str, book[name])) == texts
        assert {book.cell(name, index).data_type for index in range(-1, len(texts))} == {"s"}
    assert [(cell.value, cell.data_type) for cell in book.book.worksheets[1][3]] == [("Project", "s"), ("=1+1", "s")]


def test_a_failed_row_shows_what_was_typed(tmp_path):
    changes = [{"d": 0.4}, {"d": "x", "fc": "=2*14"}, {"d": "400 kg"}, {"d": ""}, {"d": "40 cm"}]
    book = Book.of(beams(tmp_path, *changes), Locale())
    assert book["d"] == [0.4, "x", "400 kg", None, 400]
    assert (book["fc"][1], book.cell("fc", 1).data_type) == ("=2*14", "s")


def test_bars_and_grades_stay_as_typed_beside_the_values_that_they_give(tmp_path):
    table = beams(tmp_path, {"p_c": "4-D29", "fc": "Fc27"}, {"p_c": "4-D29", "b_w": "wide"}, {"f_wy": "SD 345"})
    book = Book.of(table, Locale(), values=True)
    assert (book["p_c"], book["fc"], book["f_wy"]) == (
        ["4-D29", "4-D29", 0.0214],
        ["Fc27", 27.8, 27.8],
        [390, 390, 345],
    )
    assert book["p_c_used"] == [pytest.approx(4 * 642.4 / (300 * 400)), None, 0.0214]
    assert book["fc_used"][0] == 27


def test_extra_inputs_and_their_steps_are_folded_away_unless_a_case_uses_them(tmp_path):
    plain, factored = (Book.of(beams(tmp_path, change), Locale()) for change in ({}, {"gamma_c": 1.3, "demand": 300}))
    assert not {"h", "cover", "gamma_c", "d_used", "V_yd", "V_mu", "mode"} & plain.unfolded
    assert {*BEAM, "demand", "gamma_b", "V_c", "V_s", "V_y", "utilisation", "message"} <= plain.unfolded
    assert {"gamma_c", "V_yd", "ratio"} <= factored.unfolded and not {"h", "V_mu"} & factored.unfolded


def test_a_case_whose_report_failed_is_an_error_with_no_verdict(tmp_path):
    book = Book(workbook(beams(tmp_path, {"demand": 1}, {"demand": 1}), Locale(), {}, {1: "The kernel died."}), True)
    assert (book["status"], book["check"], book["message"]) == (
        ["ok", "error"],
        ["conditional OK", None],
        [None, "The kernel died."],
    )
    assert book["V_y"][1] is None


def test_status_shows_as_no_verdict_and_ng_as_white_on_dark(tmp_path):
    book = Book.of(beams(tmp_path, {}), Locale("ja"))
    looks = {rule.formula[0]: rule.dxf for rules in book.sheet.conditional_formatting for rule in rules.rules}
    assert looks['"ok"'].numFmt.formatCode == ';;;"範囲内"' and looks['"ok"'].fill is None
    assert looks['"NG"'].numFmt.formatCode == ';;;"× NG"' and looks['"NG"'].font.color.rgb == "FFFFFFFF"


def test_a_word_shows_in_japanese(tmp_path):
    rules = Book.of(beams(tmp_path, {"f_y": 345}), Locale("ja")).sheet.conditional_formatting
    assert ';;;"曲げ破壊形態"' in {rule.dxf.numFmt.formatCode for group in rules for rule in group.rules}


def test_a_formula_is_stored_once_however_many_the_cases(tmp_path):
    content = workbook(beams(tmp_path, *[{}] * 5), Locale(), {})
    sheet = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml").decode("utf-8")
    assert sheet.count("Copy a whole row") == 1
    assert "B13" in Book(content)["V_y"][4]


def test_the_verdict_stays_in_view_beside_the_status(tmp_path):
    book = Book.of(beams(tmp_path, {"demand": 400, "gamma_b": 1.3}, {"demand": 0}, {}), Locale(), values=True)
    assert (book["check"], book["verdict"]) == (["NG", "conditional OK", "–"], ["NG", "OK", "–"])
    assert book["reason"] == [None, "an open doubt; no safety factor given", None]  # its factor is blank
    assert book.sheet["A2"].value == "0 OK, 1 conditional OK, 1 NG, 1 not checked"
    assert book["utilisation"] == [pytest.approx(400 * 1.3 / 421.14, rel=1e-4), 0, "–"]
    assert book.places["check"] < book.sheet[book.sheet.freeze_panes].column
    assert "check" not in Book.of(shipped("shell_stiffness"), Locale()).places


def test_a_code_formula_carries_its_own_caution(tmp_path):
    definition = find("en1992-beam").definition
    table = table_of(
        tmp_path, definition, [{name: BEAM[name] for name in BEAM if name in ("case", *definition.inputs)}]
    )
    for sheet in Book.of(table, Locale()).book.worksheets:
        text = " ".join(str(cell) for row in sheet.values for cell in row)
        assert "not checked them against the printed standards" in text
        assert "research formulas" not in text


def test_inputs_that_the_paper_does_not_print_are_marked(tmp_path):
    def marked(book, index):
        return {name: cell.comment.text for name in book.places if (cell := book.cell(name, index)).comment}

    def with_examples(table):
        examples = {example.name: example for example in models.load(table.definition.name).examples}
        return Book(workbook(table, Locale(), {}, examples=examples))

    joints = with_examples(shipped("joint_moment"))
    assert marked(joints, 0).keys() == {"H", "beta_3"}
    assert marked(joints, 0)["H"] == "2275 is back-calculated, and not printed in the paper."
    columns = with_examples(shipped("column_bulging"))
    assert marked(columns, 4)["delta_w0"].startswith("40 is illustrative")
    paper = models.load("joint_moment")
    own = table_of(
        tmp_path, paper.definition, [{**paper.example("Dong No. 1").inputs, "case": "Dong No. 1", "H": 3000}]
    )
    assert marked(with_examples(own), 0).keys() == {"beta_3"}


def test_the_second_sheet_gives_title_block_source_limits_and_version(tmp_path):
    table = beams(tmp_path, {})
    about = Book.of(table, Locale("ja"), checker="照査班", date="2026-04-01").book.worksheets[1]
    rows = list(about.values)
    assert rows[2:5] == [("照査", "照査班"), ("日付", "2026-04-01"), ("出典", table.definition.source.ja)]
    assert {limit.ja for limit in table.definition.limits} <= {text for _, text in rows}
    assert f"根拠: {table.definition.evidence.ja}" in {text for _, text in rows}
    assert __version__ in rows[-1][1]


def test_the_same_input_gives_the_same_bytes_with_no_time_in_them():
    content = workbook(shipped("joint_moment"), Locale(), {})
    assert content == workbook(shipped("joint_moment"), Locale(), {})
    archive = zipfile.ZipFile(io.BytesIO(content))
    assert {part.date_time[0] for part in archive.infolist()} == {1980}
    assert set(re.findall(rb"(\d{4})-\d\d-\d\dT", archive.read("docProps/core.xml"))) == {b"2000"}
