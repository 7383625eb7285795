"""However a table is saved and laid out, it reads as the clean one does, or says why not."""

import csv
import io
import re
import zipfile

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rcnb
from rcnb.reading.cells import archive, grid, limits
from tests.support.helpers import each_model
from tests.support.tables import (
    B1,
    B2,
    HEADER,
    V_Y,
    as_text,
    as_xls,
    as_xlsx,
    cells,
    read,
    saved,
    shipped_rows,
    strengths,
)

WIDE = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}


def in_values(rows, change):
    return [rows[0], *([row[0], *map(change, row[1:])] for row in rows[1:])]


def decimal_commas(rows):
    return in_values(rows, lambda cell: cell.replace(".", ","))


def thousands(rows):
    return in_values(rows, lambda cell: f"{int(cell):,}" if cell.isdigit() else cell)


def headers(rows, change):
    """`change` takes a name and its unit."""
    return [[change(*re.fullmatch(r"(\S+)(?: \[(.*)\])?", cell).groups("")) for cell in rows[0]], *rows[1:]]


def units_in_cells(rows):
    units = headers(rows, lambda _, unit: unit)[0]
    body = (
        [f"{cell} {unit}".strip() if cell else "" for cell, unit in zip(row, units, strict=True)] for row in rows[1:]
    )
    return [headers(rows, lambda name, _: name)[0], *body]


LAYOUTS = {
    "title rows": lambda rows: [["Viaduct 12, members"], ["Date", "2026-04-01"], [], *rows],
    "empty rows and columns": lambda rows: [line for row in rows for line in (["", row[0], "", *row[1:], ""], [])],
    "a row of units": lambda rows: [headers(rows, lambda n, _: n)[0], *headers(rows, lambda _, u: u)],
    "units in round brackets": lambda rows: headers(rows, lambda n, u: f"{n} ({u})" if u else n),
    "units after a space": lambda rows: headers(rows, lambda n, u: f"{n} {u}"),
    "units on a second line": lambda rows: headers(rows, lambda n, u: f"{n}\n({u})" if u else n),
    "units in the cells": units_in_cells,
    "capitals": lambda rows: headers(rows, lambda n, u: f"{n.upper()} [{u}]"),
    "small letters": lambda rows: headers(rows, lambda n, u: f"{n.lower()} [{u}]"),
    "no underscores": lambda rows: headers(rows, lambda n, u: f"{n.replace('_', '')} [{u}]"),
    "spaces round the cells": lambda rows: [[f" {cell} " for cell in row] for row in rows],
    "dashes for empty": lambda rows: in_values(rows, lambda cell: cell or "—"),
    "full-width": lambda rows: [[row[0], *(cell.translate(WIDE) for cell in row[1:])] for row in rows],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "thousands": thousands,
    "the header repeated": lambda rows: [*rows[:3], rows[0], *rows[3:]],
    "notes underneath": lambda rows: [*rows, [], ["Note: 28-day strengths"], ["※ 寸法は設計値"]],
}
SAVES = {
    "utf-8 with a mark": lambda rows: as_text(rows).encode("utf-8-sig"),
    "utf-16 with tabs": lambda rows: as_text(rows, "\t").encode("utf-16"),
    "utf-16 without a mark": lambda rows: as_text(rows).encode("utf-16-be"),
    "semicolons and decimal commas": lambda rows: as_text(decimal_commas(rows), ";"),
    "tabs and decimal commas": lambda rows: as_text(decimal_commas(rows), "\t"),
    "quoted decimal commas": lambda rows: as_text(decimal_commas(rows)),
    "a sep line": lambda rows: "sep=;\r\n" + as_text(rows, ";"),
    "all quoted": lambda rows: as_text(rows, quoting=csv.QUOTE_ALL),
    "a space after each comma": lambda rows: as_text(rows).replace(",", ", "),
    "old Mac line ends": lambda rows: as_text(rows, end="\r"),
    "xlsx": as_xlsx,
    "xlsx with numbers as text": lambda rows: as_xlsx(rows, convert=str),
    "xlsx behind a cover": lambda rows: as_xlsx([["Calculation book"], ["Date", "2026"]], rows),
    "xls": as_xls,
}


def assert_reads_the_same(model, folder, content):
    clean = rcnb.read_cases(saved(folder, as_text(shipped_rows(model))), model)
    found = rcnb.read_cases(saved(folder, content, "misnamed.xlsx"), model)
    pd.testing.assert_frame_equal(found, clean, rtol=1e-12)


@each_model
@pytest.mark.parametrize("kind", SAVES)
def test_every_way_of_saving_reads_the_same(model, kind, tmp_path):
    assert_reads_the_same(model, tmp_path, SAVES[kind](shipped_rows(model)))


@each_model
@pytest.mark.parametrize("save", [as_text, as_xlsx], ids=["csv", "xlsx"])
@pytest.mark.parametrize("kind", LAYOUTS)
@pytest.mark.filterwarnings("ignore:Not cases")
def test_every_layout_reads_the_same(model, save, kind, tmp_path):
    assert_reads_the_same(model, tmp_path, save(LAYOUTS[kind](shipped_rows(model))))


@each_model
@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_labels_of_our_own_sheets_are_headers(model, lang, tmp_path):
    symbols = model._paper.definition.symbols
    rows = headers(shipped_rows(model), lambda n, u: n if n == "case" else f"{getattr(symbols[n].meaning, lang)} [{u}]")
    assert_reads_the_same(model, tmp_path, as_text(rows))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp932", name) for name in ("上層梁①", "梁", "梁G1", "柱C1", "壁W1", "大梁", "ﾊﾘ梁1")]
    + [("cp1252", name) for name in ("Träger Süd", "Pile n°2", "“Überzug”", "Poutre d’été", "P1–P2")],
)
def test_names_survive_the_local_code_pages(encoding, name, tmp_path):
    path = saved(tmp_path, f"{HEADER}\n{B1.replace('B1', name)}".encode(encoding))
    assert list(rcnb.read_cases(path, rcnb.beam_shear)["case"]) == [name]


def test_an_unclear_encoding_is_asked_for(tmp_path):
    path = saved(tmp_path, f"{HEADER}\n{B1.replace('B1', 'Балка верхняя')}".encode("cp1251"))
    with pytest.raises(rcnb.FileError, match="--encoding"):
        rcnb.read_cases(path, rcnb.beam_shear)
    assert rcnb.read_cases(path, rcnb.beam_shear, encoding="cp1251")["case"][0] == "Балка верхняя"


def test_one_stray_byte_does_not_garble_utf_8(tmp_path):
    content = f"{HEADER}\n{B1.replace('B1', 'Träger Süd Höhe é à')}\n".encode() + b"\xeb" + B2.encode()
    with pytest.raises(rcnb.FileError, match="UTF-8, but line 3"):
        rcnb.read_cases(saved(tmp_path, content), rcnb.beam_shear)


def test_a_comma_that_could_be_either_mark_is_asked_about(tmp_path):
    lines = "b_w;d;a [cm];p_c [%];fc", "300;400;1,200;2;28"
    with pytest.raises(rcnb.InputError, match=r"Row 2, column C.*--decimal"):
        read(tmp_path, *lines)
    assert [read(tmp_path, *lines, decimal=mark)["a"][0] for mark in ("point", "comma")] == [12000, 12]


def test_a_stray_separator_fails_its_row_and_moves_no_number(tmp_path):
    with pytest.raises(rcnb.InputError, match=r"Row 3.*do not line up"):
        read(tmp_path, HEADER, B1, "B3,300,1,200,1500,0.0214,27.8,0.0048,390")


def test_rows_that_are_not_cases_are_named(tmp_path):
    with pytest.warns(UserWarning, match=r"row 3 \('Second storey'\), row 5 \('Total 600'\)"):
        assert strengths(read(tmp_path, HEADER, B1, "Second storey", B2, "Total,600")) == V_Y


def test_a_case_with_nothing_but_its_name_is_kept(tmp_path):
    assert list(read(tmp_path, HEADER, B1, "B7", B2)["case"]) == ["B1", "B7", "B2"]


def test_merged_cells_and_per_cent_formats(tmp_path):
    def edit(sheet):
        sheet.merge_cells("B2:B3")
        sheet["E2"].number_format = sheet["E3"].number_format = "0.00%"

    for header in (HEADER, HEADER.replace("p_c", "p_c [%]")):
        path = saved(tmp_path, as_xlsx(cells(header, B1, B2), edit=edit))
        assert strengths(rcnb.read_cases(path, rcnb.beam_shear)) == V_Y


def with_formula(stored):
    """A workbook whose p_w is a formula, with this XML after it."""
    source = zipfile.ZipFile(io.BytesIO(as_xlsx(cells(HEADER, B1.replace("0.0048", "=0.48/100")))))
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, re.sub(rb'<c r="G2".*?</c>', b'<c r="G2"' + stored + b"</c>", source.read(name)))
    return content.getvalue()


def test_a_formula_gives_its_stored_value_and_never_a_default(tmp_path):
    path = saved(tmp_path, with_formula(b"><f>0.48/100</f><v>0.0048</v>"))
    assert strengths(rcnb.read_cases(path, rcnb.beam_shear)) == V_Y[:1]
    for stored, words in [(b"><f>0.48/100</f>", "without a stored value"), (b' t="e"><f>A9</f><v>#REF!</v>', "#REF!")]:
        with pytest.raises(rcnb.InputError, match=f"Row 2, column G.*{words}"):
            rcnb.read_cases(saved(tmp_path, with_formula(stored)), rcnb.beam_shear)


def test_two_sheets_of_cases_need_a_choice(tmp_path):
    path = saved(tmp_path, as_xlsx(cells(HEADER, B1), cells(HEADER, B2)))
    with pytest.raises(rcnb.FileError, match=r"'Sheet1', 'Sheet2'.*--sheet"):
        rcnb.read_cases(path, rcnb.beam_shear)
    assert [strengths(rcnb.read_cases(path, rcnb.beam_shear, sheet=s))[0] for s in ("Sheet1", 2)] == V_Y


def test_a_dataframe_is_a_table():
    frame = pd.read_csv(io.StringIO("\n".join([HEADER, B1, B2]))).set_index("case")
    found = rcnb.read_cases(frame.rename(columns={"fc": "f'c"}), rcnb.beam_shear)
    assert (list(found["case"]), strengths(found)) == (["B1", "B2"], V_Y)


@pytest.mark.parametrize(
    ("module", "limit", "content", "words"),
    [
        (grid, "LARGEST_FILE", f"{HEADER}\n{B1}", "larger than the limit"),
        (limits, "MOST_ROWS", f"{HEADER}\n" + f"{B1}\n" * 20, "beyond the limit"),
        (archive, "LARGEST_UNPACKED", as_xlsx(cells(HEADER, B1)), "unpacks to more"),
        (limits, "MOST_ROWS", as_xlsx(cells(HEADER, *[B1] * 20)), "beyond the limit"),
    ],
    ids=["file", "rows", "unpacked", "workbook rows"],
)
def test_a_file_over_a_limit_is_refused(module, limit, content, words, tmp_path, monkeypatch):
    monkeypatch.setattr(module, limit, 10)
    with pytest.raises(rcnb.FileError, match=words):
        rcnb.read_cases(saved(tmp_path, content), rcnb.beam_shear)


@pytest.mark.parametrize(
    "cell", ["200*2", "=400", "4e2**1", "1 mm**999**999", "4" * 300 + " mm", "400 " + "m/" * 90 + "m"]
)
def test_no_cell_is_worked_out(cell, tmp_path):
    with pytest.raises(rcnb.InputError, match="Row 2, column C"):
        read(tmp_path, HEADER, B1.replace("400", cell))


_WHOLE = [f"{HEADER}\n{B1}\n{B2}".encode(), as_xlsx(cells(HEADER, B1)), as_xls(cells(HEADER, B1))]
_PIECES = [*HEADER.split(","), *',,,;\t\n\n\n"[]()% -.', "300", "0,5", "mm", "4-D29", "合計", "〃", "status", "\r", "D"]


@st.composite
def damaged(draw):
    content = bytearray(draw(st.sampled_from(_WHOLE)))
    for place, byte in draw(st.lists(st.tuples(st.integers(0, len(content) - 1), st.integers(0, 255)), max_size=6)):
        content[place] = byte
    return bytes(content[: draw(st.sampled_from([None, None, len(content) // 2]))])


_SOUP = st.lists(st.sampled_from(_PIECES), max_size=60).map("".join)


@settings(max_examples=500)
@given(st.binary() | damaged() | _SOUP | _SOUP.map(f"{HEADER}\n".__add__) | _SOUP.map(lambda s: f"{s}{HEADER}\n{B1}"))
@pytest.mark.filterwarnings("ignore:Not cases")
def test_any_bytes_give_a_table_or_a_clear_error(tmp_path, content):
    try:
        assert len(rcnb.read_cases(saved(tmp_path, content), rcnb.beam_shear)) > 0
    except (rcnb.FileError, rcnb.InputError) as error:
        assert re.search(r"cases\.dat: \w+ \S|Row \d", str(error))
