"""A cell gives the value that its user sees, or none."""

import datetime
import io
import shutil
import subprocess
import sys
import zipfile

import pytest
import xlsxwriter
import xlwt

import rcnb
from rcnb.reading.cells import limits
from rcnb.reading.cells.grid import read_grids
from rcnb.reading.cells.number_formats import as_shown
from rcnb.reading.cells.numbers import parse_number
from rcnb.reading.cells.sheet import Rescaled, StruckOut, Uncalculated
from tests.support.helpers import ROOT

FAULTS = ROOT / "tests" / "inputs" / "faults" / "cells"
HEADER, BEAM = "case,b_w,d,a,p_c,fc,note", "300,400,600,0.0214,27.8"


def rows_of(folder, content):
    (folder / "file").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_grids(folder / "file")[0].rows


def xlsx(fill):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        fill(book.add_worksheet(), book.add_format)
    return content.getvalue()


def saved_by_libreoffice(path, kind):
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", path.parent / "saved", path]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return path.parent / "saved" / f"{path.stem}.{kind}"


def xls(fill):
    book, content = xlwt.Workbook(), io.BytesIO()
    book.add_sheet("empty")
    fill(book.add_sheet("beams"))
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "name", ["format-id-5x.xls", "module-sheet.xlsx", "lowercase-refs.xlsx", "halfwidth.csv", "opendocument.ods"]
)
def test_files_of_other_programs_give_the_papers_421_kn(name):
    beam = rcnb.read_cases(FAULTS / name, rcnb.beam_shear).iloc[0]
    assert rcnb.beam_shear(**beam.drop("case")).V_y == pytest.approx(421.1, abs=0.05)


@pytest.mark.parametrize(("name", "demand"), [("struck-run.xlsx", 380), ("format-thousands.xlsx", 350)])
def test_the_demand_is_the_one_that_shows(name, demand):
    assert list(rcnb.read_cases(FAULTS / name, rcnb.beam_shear)["demand"]) == [demand]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("superscript-footnote.xlsx", "Row 2, column B"),
        ("formula-novalue.xls", "Row 2, column G.*formula"),
        ("formula-array.xlsx", "Row 3, column G.*formula"),
        ("formula-zero.xlsx", "Row 2, column G.*recalculate"),
        ("stray-quote.csv", "row 2 opens a quotation mark"),
        ("html.xls", "HTML"),
    ],
)
def test_what_cannot_be_read_is_named(name, words):
    with pytest.raises((rcnb.InputError, rcnb.FileError), match=words):
        rcnb.read_cases(FAULTS / name, rcnb.beam_shear)


@pytest.mark.parametrize(
    "cell", ["①300", " ① 300", "300①", "300¹", "¹ 300", "300₁", "㉑300", "⒈300", "３０⁰", "30\u200b⁰"]
)
def test_a_footnote_mark_is_never_a_digit(cell, tmp_path):
    assert parse_number(cell) is None
    (tmp_path / "beams.csv").write_text(f"{HEADER}\nG1,{cell},400,600,0.0214,27.8,", encoding="utf-8")
    with pytest.raises(rcnb.InputError, match="Row 2, column B"):
        rcnb.read_cases(tmp_path / "beams.csv", rcnb.beam_shear)


@pytest.mark.parametrize(("name", "shown"), [("date1904.xlsx", "2024-05-20"), ("duration.xlsx", "36:00")])
def test_dates_and_durations_are_as_excel_shows_them(name, shown):
    assert read_grids(FAULTS / name)[0].rows[1][-1] == shown


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (350400, '#,##0," kN"', "350.4 kN"),
        (-2.5e6, '0.0,,"MN";[Red]-0.0,,"MN"', "-2.5MN"),
        (400, '0.000,\\ "m"', "0.4 m"),
        (350000, '[>=1000]0,"kN";0"N"', "350kN"),
        (350, '[>=1000]0,"kN";0"N"', "350N"),
        (350000, "#,##0", "350000"),
        (350000, "#,##0.0_);[Red]\\(#,##0.0\\)", "350000"),
        (150, '"2-D13@"0', "2-D13@150"),
        (150, '"@"0', "150"),
        (4, '0"-D29"', "4-D29"),
        (4, 'General"本"', "4本"),
        (0.0214, "0.0%", "2.14%"),
        (7, "000", "007"),
        (1200, "0.00E+00", "1200"),
        (1.5, "[h]", "36:00"),
        (0.0105, "[mm]:ss", "0:15:07"),
        (1, "yyyy-mm-dd", "1900-01-01"),
        (45432, '[$-411]ggge"年"m"月"d"日";@', "2024-05-20"),
    ],
)
def test_a_number_format_keeps_its_meaning(value, code, shown):
    found = as_shown(value, code, False)
    assert (found, isinstance(found, Rescaled)) == (shown, False)


@pytest.mark.parametrize("code", ["#,##0,", "0.0,,", '0"."000" m"', "0\\.00"])
def test_a_format_that_shows_another_number_and_not_its_unit_gives_no_value(code):
    assert isinstance(as_shown(350000, code, False), Rescaled)


def test_fonts_in_xlsx(tmp_path):
    def fill(sheet, style):
        struck, raised, plain = style({"font_strikeout": True}), style({"font_script": 1}), style({"italic": True})
        sheet.write_number(0, 0, 450, struck)
        sheet.write_rich_string(0, 1, "450", plain, " 380", struck)  # the first run has the cell's own font
        sheet.write_rich_string(0, 2, struck, "45", struck, "0")
        sheet.write_rich_string(0, 3, "fc [N/mm", raised, "2", "]")
        sheet.write_rich_string(0, 4, raised, "1", "300")

    (row,) = rows_of(tmp_path, xlsx(fill))
    assert row == ["450", "380", "450", "fc [N/mm2]", "¹300"]
    assert [isinstance(cell, StruckOut) for cell in row[:3]] == [True, False, True]
    assert "B1" in read_grids(tmp_path / "file")[0].notes[0].en


def test_fonts_in_xls(tmp_path):
    def fill(sheet):
        sheet.write(0, 0, 450, xlwt.easyxf("font: struck_out on"))
        sheet.write_rich_text(0, 1, [("450", xlwt.easyfont("struck_out on")), (" 380", xlwt.easyfont("italic on"))])
        sheet.write_rich_text(0, 2, ["300", ("1", xlwt.easyfont("escapement superscript"))])

    (row,) = rows_of(tmp_path, xls(fill))
    assert row == ["450", "380", "300¹"] and isinstance(row[0], StruckOut)


def test_a_struck_out_or_rescaled_input_fails_its_case(tmp_path):
    def fill(sheet, style):
        sheet.write_row(0, 0, ["case", "b_w", "d", "a", "p_c", "fc", "demand"])
        for row, look in enumerate([{"font_strikeout": True}, {"num_format": "0,"}], 1):
            sheet.write_row(row, 0, [f"G{row}", 300, 400, 600, 0.0214, 27.8])
            sheet.write_number(row, 6, 450, style(look))

    (tmp_path / "beams.xlsx").write_bytes(xlsx(fill))
    with pytest.raises(rcnb.InputError, match=r"Row 2.*struck out.*\n.*Row 3.*number format"):
        rcnb.read_cases(tmp_path / "beams.xlsx", rcnb.beam_shear)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_formulas_in_xls_that_calculate_to_nothing_or_zero_are_values(tmp_path):
    def fill(sheet):
        sheet.write(0, 0, 1)
        sheet.write(0, 1, xlwt.Formula('IF(A1>0;"";5)'))
        sheet.write(0, 2, xlwt.Formula("A1-1"))

    assert [type(cell) for cell in rows_of(tmp_path, xls(fill))[0][1:]] == [Uncalculated] * 2
    (row,) = read_grids(saved_by_libreoffice(tmp_path / "file", "xls"))[0].rows
    assert row[2] == "0" and not any(isinstance(cell, Uncalculated) for cell in row)


@pytest.mark.parametrize(
    "lines",
    [
        [f'G1,{BEAM},"see A', f'G2,{BEAM},pipe of 12"'],
        [f"G1,{BEAM},cracked", f'G2,{BEAM},"', f'G3,{BEAM},"'],
        [f'"G1,{BEAM},', f'G2",{BEAM},'],
    ],
    ids=["closed at a row's end", "ditto marks", "in the names"],
)
def test_stray_quotation_marks_swallow_no_row(lines, tmp_path):
    with pytest.raises(rcnb.FileError, match="opens a quotation mark"):
        rows_of(tmp_path, "\r\n".join([HEADER, *lines]))


def test_a_note_of_several_lines_with_commas_is_one_cell(tmp_path):
    note = "cracks at 100, 200, 300, 450\nand 600, 750 mm"
    assert rows_of(tmp_path, f'{HEADER}\nG1,{BEAM},"{note}"\n')[1][-1] == note


@pytest.mark.parametrize("name", ["ｹﾀ", "ｵｵﾊﾞﾘ", "ﾊﾟｲﾙｷｬｯﾌﾟ", "ｼﾞｮｳｿｳﾊﾞﾘ･ﾖｺﾊﾞﾘ梁"])
def test_half_width_kana_are_cp932(name, tmp_path):
    assert rows_of(tmp_path, f"{HEADER}\n{name}1,{BEAM},".encode("cp932"))[1][0] == f"{name}1"


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (
            '<?xml version="1.0"?>\n<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Table>',
            "XML Spreadsheet",
        ),
        ("\ufeff<table><tr><td>1</td></tr></table>".encode("utf-16"), "HTML"),
        (b"%PDF-1.7\n\xff\x00", "PDF"),
    ],
)
def test_other_formats_are_refused_by_name(content, name, tmp_path):
    with pytest.raises(rcnb.FileError, match=name):
        rows_of(tmp_path, content)


def test_a_binary_workbook_is_refused_by_name_in_both_languages(tmp_path):
    (tmp_path / "book" / "xl").mkdir(parents=True)
    (tmp_path / "book" / "xl" / "workbook.bin").write_bytes(b"\x83\x01")
    with pytest.raises(rcnb.FileError, match="xlsb") as caught:
        rcnb.read_cases(shutil.make_archive(tmp_path / "beams", "zip", tmp_path / "book"), rcnb.beam_shear)
    assert "beams.zip: バイナリブック" in caught.value.text.ja


# A value, its format, and the cell that they give.
FORMATTED = [
    (400, "General", "400"),
    (0.1 + 0.02, "0.0", "0.12"),
    (0.0214, "0.0%", "2.14%"),
    (350400, '#,##0," kN"', "350.4 kN"),
    (-2.5e6, '0.0,,"MN";[Red]-0.0,,"MN"', "-2.5MN"),
    (350000, '[>=1000]0,"kN";0"N"', "350kN"),
    (350, '[>=1000]0,"kN";0"N"', "350N"),
    (-350, "#,##0.0_);[Red]\\(#,##0.0\\)", "-350"),
    (-350, '0;"▲"0;"-";@', "-350"),
    (150, '"2-D13@"0', "2-D13@150"),
    (4, '0"-D29"', "4-D29"),
    (4, 'General"本"', "4本"),
    (7, "000", "007"),
    (1200, "0.00E+00", "1200"),
    (1200, '0.00E+00" N"', "1200 N"),
    (0.5, "# ?/?", "0.5"),
    (1200, "[$¥-411]#,##0", "1200"),
    (1.5, "[h]:mm", "36:00"),
    (0.4375, "hh:mm", "10:30:00"),
    (datetime.date(2024, 5, 20), "d/m/yy", "2024-05-20"),
    (datetime.datetime(2024, 5, 20, 9, 15), "yyyy-mm-dd hh:mm", "2024-05-20 09:15:00"),
    ("a  b\nc", "General", "a  b\nc"),
]


def book_of_every_kind():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet, style = book.add_worksheet("梁"), book.add_format
        struck, raised = style({"font_strikeout": True}), style({"font_script": 1})
        for column, (value, code, _) in enumerate(FORMATTED):
            sheet.write(0, column, value, style({"num_format": code}))
        sheet.merge_range(1, 0, 2, 1, "2F")
        sheet.write_row(1, 2, [5, 5, 5, None, None, 6])
        sheet.write_comment(1, 2, "a note of 12")
        for row in (3, 4, 5):
            sheet.write_row(row, 0, ["alike", 1])
        sheet.set_row(4, options={"hidden": True, "level": 1})
        for column, formula in enumerate(["=1/0", "=NA()", '=IF(1>0,"",1)', "=2*3", '="a"&"b"', "=SQRT(-1)"]):
            sheet.write_formula(7, column, formula, None, "")
        sheet.write_number(8, 0, 450, struck)
        sheet.write_rich_string(8, 1, struck, "450", " 380")
        sheet.write_rich_string(8, 2, "300", raised, "1")
        sheet.write_rich_string(8, 3, "N/mm", raised, "2")
        sheet.write(8, 4, 350000, style({"num_format": "#,##0,"}))
        sheet.write(8, 5, 350000, style({"num_format": '0"."000" m"'}))
        sheet.write("XFD100000", " ")
        hidden, columns = book.add_worksheet("old"), book.add_worksheet("by column")
        hidden.write(0, 0, 1)
        hidden.hide()
        columns.set_column(0, 0, None, style({"num_format": '0" kN"'}))
        columns.set_column(1, 1, None, style({"num_format": '0" tf"'}))
        columns.write_row(0, 0, [3, 3, 3])
    return content.getvalue()


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("kind", ["ods", "fods"])
def test_an_opendocument_sheet_by_libreoffice_gives_what_its_user_sees(kind, tmp_path):
    (tmp_path / "book.xlsx").write_bytes(book_of_every_kind())
    path = saved_by_libreoffice(tmp_path / "book.xlsx", kind)
    grid, by_column = read_grids(path)
    rows = grid.rows
    assert rows[0] == [shown for _, _, shown in FORMATTED] and not any(isinstance(cell, Rescaled) for cell in rows[0])
    assert rows[1:3] == [["2F", "2F", "5", "5", "5", "", "", "6"], ["2F", "2F"]]
    assert grid.copies == {(1, 1), (2, 0), (2, 1)} and rows[3:7] == [["alike", "1"]] * 3 + [[]]
    assert rows[7] == ["#DIV/0!", "#N/A", "", "6", "ab", "#ERROR"]  # the last shows as Err:502
    assert rows[8][:4] == ["450", "380", "300¹", "N/mm2"] and len(rows) == 9
    assert [type(rows[8][at]) for at in (0, 4, 5)] == [StruckOut, Rescaled, Rescaled]
    assert (grid.sheet, by_column.rows) == ("梁", [["3 kN", "3 tf", "3"]])
    assert read_grids(path, sheet="old")[0].rows == [["1"]]


def ods(rows, manifest=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table")
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", manifest)
        archive.writestr("content.xml", f'<a {spaces}><table:table table:name="A">{rows}</table:table></a>')
    return content.getvalue()


def repeated(rows, columns, cell='office:value-type="float" office:value="1"'):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" {cell}/>'
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


def test_a_formula_in_ods_that_was_never_calculated_and_a_truth_are_no_numbers(tmp_path):
    assert type(rows_of(tmp_path, ods(repeated(1, 1, 'table:formula="of:=1+1"')))[0][0]) is Uncalculated
    assert rows_of(tmp_path, ods(repeated(1, 1, 'office:value-type="boolean" office:boolean-value="true"'))) == [
        ["TRUE"]
    ]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (ods(repeated(6_000_000, 1)), "A6000000, it has 6,000,000 rows, which is beyond the limit of 5,000,000"),
        (ods(repeated(1, 1001)), "1,001 columns, which is beyond the limit of 1,000"),
        (ods(repeated(100_000, 1000)), "100,000,000 cells, which is beyond the limit of 50,000,000"),
        (xlsx(lambda sheet, _: sheet.write("XFD1", "x")), "XFD1, it has 16,384 columns"),
        ("a" + "," * 1200 + "b,,", "1,201 columns"),
        (ods(repeated(1, 1), "<manifest:encryption-data/>"), "password"),
        (ods(repeated(1, 1)[:-5]), "damaged"),
    ],
    ids=["rows", "columns", "cells", "xlsx", "csv", "password", "damaged"],
)
def test_a_refusal_names_the_limit_or_the_cause(content, words, tmp_path):
    with pytest.raises(rcnb.FileError, match=words):
        rows_of(tmp_path, content)


def test_the_limit_of_rows_holds_for_text(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 10)
    with pytest.raises(rcnb.FileError, match="11 rows"):
        rows_of(tmp_path, "1,2\n" * 11)


@pytest.mark.parametrize("space", [" ", "\u3000", "\u00a0\n", "\u200b"])
def test_a_lone_space_in_a_far_cell_is_nothing(space, tmp_path):
    def fill(sheet, _):
        sheet.write_row(0, 0, ["a", 1])
        for far in ("XFD1", "ALL1048576"):
            sheet.write_string(far, space)

    assert rows_of(tmp_path, xlsx(fill)) == [["a", "1"]]
    assert rows_of(tmp_path, "a,1" + "," * 2000 + f'"{space}"')[0][:2] == ["a", "1"]


def test_text_xlsx_and_ods_are_read_without_the_packages_that_a_browser_lacks():
    files = [str(FAULTS / name) for name in ("halfwidth.csv", "date1904.xlsx", "opendocument.ods")]
    code = (
        "import sys; sys.modules.update(dict.fromkeys(['pandas', 'xlrd', 'openpyxl', 'xlsxwriter', 'pint']));"
        f"from rcnb.reading.cells.grid import read_grids; print([len(read_grids(one)) for one in {files!r}])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[1, 1, 1]\n"
