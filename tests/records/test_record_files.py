"""Records as rigs, loggers and spreadsheets write them."""

import io
import json
import random
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from rcnb import FileError, InputError
from rcnb.records import record
from tests.support.helpers import ROOT, public_data
from tests.support.records import lines, plastic, protocol

X = protocol(4, 10, step=0.5)
Y = plastic(X)
ROWS = lines(X, Y)
ENERGY = (200 + 400 + 1000 + 1600 + 600 + 100) / 1000  # yielding at 100 kN over 2, 4, 10, 16 and 6 mm, and 0.1 stored
HEADER = "Displacement (mm),Load (kN)"


def saved(folder, rows, encoding="utf-8", end="\n"):
    path = folder / "record.csv"
    path.write_bytes((end.join(rows) + end).encode(encoding))
    return path


def is_the_record(reduced):
    return (reduced.points, len(reduced.cycles), reduced.load_max, reduced.energy) == approx((len(X), 2, 100, ENERGY))


@pytest.mark.parametrize(
    ("name", "columns", "points", "highest", "lowest", "energy", "cycles"),
    [
        ("peer-galeota-ab1.txt", (), 1169, 175.29, -158.59, "19.229", 2),
        ("peer-nagasaka-hprc19-32.txt", (), 721, 110.70, -112.64, "7.137", 16),
        ("wall-wsh6.csv", (), 550, 586.52, -587.46, "342.069", 13),
        ("logger-shift-jis.csv", (), 481, 143.91, 0.06, "3.544", 1),
        ("logger-german.csv", ("Ch 1 Weg", "Ch 1 Kraft"), 950, -40.32, -134.77, "0.00253", 3),
    ],
)
def test_public_records_give_their_directly_calculated_values(name, columns, points, highest, lowest, energy, cycles):
    """The cycles were counted on a plot of each displacement history."""
    reduced = record(public_data(name), *columns)
    assert (reduced.points, reduced.gaps, len(reduced.cycles)) == (points, 0, cycles)
    assert (reduced.load_max, reduced.load_min) == approx((highest, lowest), abs=0.005)
    assert f"{reduced.energy:.{len(energy.partition('.')[2])}f}" == energy


def test_a_logger_with_several_gauges_lists_them_and_asks():
    with pytest.raises(FileError, match=r"(?s)--x COLUMN.*4: Ch 1 Kraft \[kN\].*5: Ch 1 Weg \[mm\]"):
        record(public_data("logger-german.csv"))


NUMBERED = [f"{n},{row}" for n, row in enumerate(ROWS, 1)]
ORDINARY = {
    "plain": [HEADER, *ROWS],
    "load first": ["Force [kN],Stroke [mm]", *lines(Y, X)],
    "units after underscores": ["disp_mm,load_kN", *ROWS],
    "inches after an underscore": ["disp_in,load_kN", *(f"{x / 25.4},{y}" for x, y in zip(X, Y, strict=True))],
    "N in a row of units": [
        "Name,CH1,Kraft",
        "Sensor,CDP-50,TCLP",
        "Unit,mm,N",
        *(f"1,{row}" for row in lines(X, Y * 1000)),
    ],
    "capitals": ["DISPLACEMENT (MM),LOAD (KN)", *ROWS],
    "a row of units": ["No.,CH1,CH2", ",mm,kN", *NUMBERED],
    "units twice": [f"No.,{HEADER}", ",mm,-", *NUMBERED],
    "two languages": ["Disp (mm),Load (N)", "変位,荷重", *lines(X, Y * 1000)],
    "only units": ["mm,kN", *ROWS],
    "Japanese": ["試験体 A", "番号,変位（ｍｍ）,荷重kN", *NUMBERED],
    "kgf and cm": ["変位 cm,荷重 tf", *(f"{x / 10},{y / 9.80665}" for x, y in zip(X, Y, strict=True))],
    "US units": ["Disp (in),Load (kips)", *(f"{x / 25.4},{y / 4.4482216152605}" for x, y in zip(X, Y, strict=True))],
    "newtons with thousands": [
        "Disp (m),Load (N)",
        *(f'{x / 1000},"{y * 1000:,.0f}"' for x, y in zip(X, Y, strict=True)),
    ],
    "decimal commas": ["Weg;Kraft", "mm;kN", *(row.replace(".", ",") for row in lines(X, Y, ";"))],
    "spaces": ["# rig 2", "# Disp (mm)  Load (kN)", *lines(X, Y, "   ")],
    "spaces within headings": ["Top displacement [mm] Lateral load [kN]", *lines(X, Y, " ")],
    "a preamble with numbers": ["Rate,100,100", "Name,Disp,Load", "Range,50,500", "Gain,1,1", "Unit,mm,kN", *NUMBERED],
    "empty lines": ["Title", "", HEADER, "", *(part for row in ROWS for part in (row, "", "  "))],
    "other channels": ["Time (s),Disp (mm),Load (kN),Strain (με)", *(f"{row},7" for row in NUMBERED)],
    "a unit inside the heading": ["Disp (cm) top,Load [N] (cell 1)", *lines(X / 10, Y * 1000)],
    "a unit with a full stop": ["Disp (cm.),Load kN.", *lines(X / 10, Y)],
    "a prefix apart from its unit": ["Disp N mm,荷重 K N", *ROWS],
    "units in the cells": ["Disp,Load", *(f"{x / 10} cm,{y * 1000:+.0f}N" for x, y in zip(X, Y, strict=True))],
    "remarks after spaces": ["Disp(mm) Load(kN)", *(row + " crack" * row.startswith("4 ") for row in lines(X, Y, " "))],
    "a word such as Mean in every row": [f"{HEADER},Mode", *(f"{row},Mean" for row in ROWS)],
    "columns without a heading": ["Fh [kN],u [mm],,,", *(f"{row},1,2,3" for row in lines(Y, X))],
    "units for two columns of five": ["CH1,CH2,,,", "mm,kN,,,", *(f"{row},1,2,3" for row in ROWS)],
    "a constant among the headings": ["Fh [kN],u [mm],9.8,,", *(f"{row},1,2,3" for row in lines(Y, X))],
    "PEER": ["Made up, load test 1\t", f"{len(X)}\t", *lines(X, Y, "\t")],
    "PEER with spaces and an axial load": ["Specimen 1", str(len(X)), *(f"{row} 500" for row in lines(X, Y, " "))],
}


@pytest.mark.parametrize("kind", ORDINARY)
def test_an_ordinary_file_gives_the_same_record_without_a_warning(tmp_path, kind):
    reduced = record(saved(tmp_path, ORDINARY[kind]))
    assert is_the_record(reduced) and reduced.warnings == []


@pytest.mark.parametrize(("encoding", "end"), [("cp932", "\r\n"), ("utf-16", "\r\n"), ("utf-8-sig", "\r")])
def test_encodings_and_line_ends_make_no_difference(tmp_path, encoding, end):
    assert is_the_record(record(saved(tmp_path, ORDINARY["Japanese"], encoding, end)))


def test_a_workbook_is_read_from_its_one_sheet_of_numbers_or_asks_which(tmp_path):
    frame, path = pd.DataFrame({"変位 [mm]": X, "荷重 [kN]": Y}), tmp_path / "test.xlsx"
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"About": ["a cover"]}).to_excel(book, sheet_name="cover", index=False)
        frame.to_excel(book, sheet_name="A", startrow=2, startcol=1)
    assert is_the_record(record(path))
    with pd.ExcelWriter(path) as book:
        (frame * 2).to_excel(book, sheet_name="A")
        frame.to_excel(book, sheet_name="B")
    with pytest.raises(FileError, match=r"'A', 'B'\. Give --sheet"):
        record(path)
    assert is_the_record(record(path, sheet="B"))


@pytest.mark.parametrize("name", ["helper-column.xlsx", "helper-columns.csv"])
@pytest.mark.parametrize("columns", [(), (2, 1)])
def test_columns_without_a_heading_hide_no_heading_and_no_unit(name, columns):
    assert record(ROOT / "tests/inputs/faults/records" / name, *columns).energy == approx(7.74, abs=0.005)


@pytest.mark.parametrize(("rows", "first"), [(NUMBERED, 2), ([f"{row},7" for row in ROWS], 1)])
def test_fewer_headings_than_cells_are_placed_with_a_warning(tmp_path, rows, first):
    reduced = record(saved(tmp_path, [HEADER, *rows]))
    assert is_the_record(reduced) and f"taken for column {first}" in reduced.warnings[0]


def test_a_struck_out_reading_is_a_gap_and_a_rescaled_one_is_refused(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "test.xlsx"
    for row in [HEADER.split(","), *zip(X, Y, strict=True)]:
        book.active.append(row)
    book.active["B4"].font = openpyxl.styles.Font(strike=True)
    book.save(path)
    assert record(path).to_dict()["gap_rows"] == [4]
    book.active["B5"].number_format = "0,"
    book.save(path)
    with pytest.raises(FileError, match=r"row 5.*number format"):
        record(path)


def test_a_data_frame_is_read_by_its_headings():
    assert is_the_record(record(pd.DataFrame({"note": "a", "Load [N]": Y * 1000, "Disp [mm]": X})))
    with pytest.raises(InputError, match="one length"):
        record((X, Y[1:]))


def test_gaps_are_counted_with_their_rows_and_bridged(tmp_path):
    rows = [HEADER, *ROWS]
    for number, broken in {3: "0.5,", 4: "NaN,NaN", 20: ",", 21: "-1.5,OVER", 22: "-2,9.9E37", 23: "-2.5"}.items():
        rows[number - 1] = broken
    reduced = record(saved(tmp_path, rows))
    assert (reduced.gaps, reduced.points, reduced.energy) == (6, len(X) - 6, approx(ENERGY))
    assert reduced.to_dict()["gap_rows"] == [3, 4, 20, 21, 22, 23]
    assert f"6 of {len(X)} rows" in reduced.warnings[0]


def test_summary_rows_and_notes_are_left_out_and_named(tmp_path):
    reduced = record(saved(tmp_path, ["No.,Disp (mm),Load (kN)", "Max,10,100", *NUMBERED, "", "Min,-10,-100", "End"]))
    assert is_the_record(reduced)
    assert f"row 2, {len(X) + 4}, {len(X) + 5}" in reduced.warnings[0]


@pytest.mark.parametrize("summary", ["Max,10,100,", ",10,100,最大値"])
def test_a_summary_row_is_told_by_its_word_in_any_column(tmp_path, summary):
    reduced = record(saved(tmp_path, [f",{HEADER},", summary, *(f",{row}," for row in ROWS), summary]))
    assert is_the_record(reduced) and f"row 2, {len(X) + 3}." in reduced.warnings[0]


def test_blocks_under_repeated_headings_are_joined_with_a_warning_and_no_gap(tmp_path):
    head = ["Data Acquisition,,Time:,10.5", "Displacement,Force", "mm,kN"]
    reduced = record(saved(tmp_path, [*head, *ROWS[:40], "", *head, *ROWS[40:]]))
    assert is_the_record(reduced) and reduced.gaps == 0
    assert "come again (row 45, 46, 47)" in reduced.warnings[0]


def test_a_peer_file_is_known_despite_a_note_or_a_gap_under_its_count(tmp_path):
    title, count, _, *rows = ORDINARY["PEER"]
    reduced = record(saved(tmp_path, [title, count, "# digitised", "NaN\t0", *rows]))
    assert (reduced.points, reduced.to_dict()["gap_rows"], reduced.load_max) == (len(X) - 1, [4], 100)


@pytest.mark.parametrize(
    "heading", ["変位 1/100 mm", "Disp 0.01 mm", "Disp (×10-2) mm", "Disp 10⁻² mm", "Disp (1e-2 mm)"]
)
def test_a_multiplier_in_a_heading_is_asked_about_and_the_unit_option_takes_one(tmp_path, heading):
    path = saved(tmp_path, [f"{heading},Load kN", *lines(X * 100, Y)])
    with pytest.raises(FileError, match="--x-unit"):
        record(path)
    assert is_the_record(record(path, x_unit="0.01 mm"))


def test_a_peer_file_that_was_cut_short_says_so(tmp_path):
    assert f"announces {len(X)} points, and has 50" in record(saved(tmp_path, ORDINARY["PEER"][:52])).warnings[0]


def test_missing_units_are_assumed_with_a_warning_that_an_option_settles(tmp_path):
    path = saved(tmp_path, ["disp,load", *lines(X / 10, Y * 1000)])
    assert "--x-unit" in record(path).warnings[0] and "--y-unit" in record(path).warnings[1]
    reduced = record(path, x_unit="cm", y_unit="N")
    assert is_the_record(reduced) and reduced.warnings == []


def test_columns_are_chosen_by_heading_in_any_case_or_by_number(tmp_path):
    path = saved(tmp_path, ["Axial load (kN),Top (mm),Lateral load (kN)", *NUMBERED])
    assert is_the_record(record(path, y="lateral LOAD"))
    assert is_the_record(record(path, "2", 3))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (ROWS, "not clear which column is the displacement"),
        (["Axial load (kN),Top (mm),Lateral load (kN)", *NUMBERED], "not clear which column is the load"),
        (["Time (s),Load (kN)", *ROWS], "not clear which column is the displacement"),
        (["Disp (mm),Load (V)", *ROWS], "'V'.*--y-unit"),
        (["Disp mm,Load ton", *ROWS], "'ton'.*--y-unit"),
        (["Disp mm,Load x10 kN", *ROWS], "'×10 kN'.*--y-unit"),
        (["Disp mm,Load kN/m", *ROWS], "'kN/m'.*--y-unit"),
        ([HEADER, *(row.replace(".", ",") for row in ROWS)], "row 3 has 3 cells"),
        (["Weg (mm);Kraft (kN)", "1;1.250", "2;2.500", "3;3.750"], "row 2.*--decimal"),
        ([HEADER, "1,2", "1,3", "1,4"], "never changes"),
        ([HEADER, *(re.sub(r"-([\d.]+)", r"(\1)", row) for row in ROWS)], r"row 19.*'\(0.5\)' is not a plain number"),
        ([HEADER, "mm,N", *ROWS], "'kN or N'.*--y-unit"),
        (["Moment kN m,Load kN", *ROWS], "not clear which column is the displacement"),
        ([HEADER, *ROWS, "Disp (mm),Load (N)", *ROWS], f"row {len(X) + 2} starts another table"),
        ([HEADER, *ROWS, "Max,Max", "10,100"], "starts another table"),
        (["Title", "113", *(f"{x} {y * 15:,.0f}".replace(",", " ") for x, y in zip(X, Y, strict=True))], "its spaces"),
        ([HEADER], "no two columns of numbers"),
    ],
)
def test_a_file_that_is_not_clear_is_refused_with_its_cause(tmp_path, rows, cause):
    with pytest.raises(FileError, match=cause):
        record(saved(tmp_path, rows))


@pytest.mark.parametrize(("separator", "thousands"), [(" ", ""), ("\t", "\u00a0"), (";", " ")])
def test_decimal_commas_are_never_taken_for_the_separator(tmp_path, separator, thousands):
    rows = (
        f"{x:.2f}{separator}{y * 15:_.1f}".replace(".", ",").replace("_", thousands) for x, y in zip(X, Y, strict=True)
    )
    try:
        outcome = record(saved(tmp_path, ["Title", str(len(X)), *rows])).energy
    except FileError as error:
        assert "where the columns part" in str(error)
    else:
        assert outcome == approx(15 * ENERGY)


def test_text_from_the_file_stays_text_on_the_sheet(tmp_path):
    reduced = record(saved(tmp_path, ["<script>$a$", "<b>Disp</b> (mm),Load (kN)", *ROWS]))
    assert not any(markup in reduced.sheet().markdown for markup in ("<script>", "<b>", "$a$"))


PIECES = [*"0123456789", *',,;\t "\n\n\r.-e(', "\n1,2", "\n-3,-4", "\n5\t6", "mm", "kN", "nan", "1e999", "荷重", HEADER]
texts = st.lists(st.sampled_from(PIECES), max_size=60).map(lambda pieces: "".join(pieces).encode())


@st.composite
def damaged(draw):
    text = "\n".join(draw(st.sampled_from(list(ORDINARY.values())))[:40])
    content = bytearray(text.encode(draw(st.sampled_from(["utf-8", "utf-8", "cp932", "utf-16"])), "replace"))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(content)))
        content[at : at + draw(st.integers(0, 30))] = draw(texts | st.binary(max_size=3))
    return bytes(content)


@st.composite
def workbooks(draw):
    """Cells of every type, and sometimes a file that was cut short."""
    cell = st.none() | st.booleans() | st.floats(-1e9, 1e9) | st.integers(-9, 9) | st.dates() | st.sampled_from(PIECES)
    file = io.BytesIO()
    pd.DataFrame(draw(st.lists(st.tuples(cell, cell, cell), max_size=12))).to_excel(file, engine="xlsxwriter")
    return file.getvalue()[: draw(st.sampled_from([None, None, None, 4, 2000, -30]))]


@pytest.mark.parametrize(
    "contents", [st.binary(), texts, damaged(), workbooks()], ids=["bytes", "text", "damaged", "workbook"]
)
@given(data=st.data())
def test_any_bytes_give_a_record_or_an_error_that_names_the_file(tmp_path, contents, data):
    path = tmp_path / "any"
    path.write_bytes(data.draw(contents))
    try:
        reduced = record(path, *data.draw(st.sampled_from([(), (1, 2)])))
    except FileError as error:
        assert str(error).startswith(f"{path}: ")
    else:
        assert reduced.points >= 2 and np.isfinite(reduced.energy)
        json.dumps([reduced.to_dict(), reduced.sheet()._outputs()], allow_nan=False)


@pytest.mark.parametrize("seed", range(3))
def test_an_unknown_word_or_unit_in_a_header_a_row_of_units_or_a_title_is_quoted_back(tmp_path, seed):
    dice = random.Random(seed)
    for _ in range(40):
        word = dice.choice(["halved", "per leg", "両側合計", "貫", "klb", "div", "×100", "×1000"])
        names, units, place = ["Disp", "Load"], ["mm", "kN"], dice.randrange(2)
        where, title = dice.choice(["name", "bracket", "beside unit", "for unit", "title"]), "Test 1"
        if where == "title":
            word, title = dice.choice([("×100", "Values ×100"), ("tf", "Units: tf"), ("cm", "単位: cm")])
        elif "unit" in where:
            units[place] = word if where == "for unit" else f"{units[place]}, {word}"
        else:
            names[place] += f" {word}" if where == "name" else f" ({word})"
        heading = dice.choice([[[f"{a} [{b}]" for a, b in zip(names, units, strict=True)]], [names, units]])
        rows = [title, *(",".join(f'"{cell}"' for cell in row) for row in heading), *ROWS]
        try:
            said = " ".join(record(saved(tmp_path, rows)).warnings)
        except FileError as error:
            said = str(error)
        assert word in said, rows[:3]


def test_all_that_is_not_clear_comes_at_once_and_the_advice_fills_in_no_unit(tmp_path):
    path = saved(tmp_path, ["Disp (div),Load (k)", *ROWS])
    with pytest.raises(FileError, match=r"(?s)'div'.*--x-unit .\[UNIT.*'k'.*--y-unit .\[UNIT") as caught:
        record(path)
    assert [doubt.rule for doubt in caught.value.doubts] == ["record-unit"] * 2
    with pytest.raises(FileError, match="UNIT"):
        record(path, x_unit="[UNIT]", y_unit="[UNIT]")
    reduced = record(path, x_unit="[0.01 mm]", y_unit="[tf]")
    assert (reduced.energy, reduced.warnings) == (approx(ENERGY * 0.01 * 9.80665), [])
