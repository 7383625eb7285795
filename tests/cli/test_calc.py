"""`rcnb calc` and `rcnb new`, and the result tables that they write."""

import csv
import io

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rcnb
from rcnb.cases.writer import csv_bytes, xlsx_bytes
from rcnb.core.units import Locale
from rcnb.reading.read import read_table
from tests.support.helpers import ROOT, each_model, run
from tests.support.tables import B1, B2, HEADER, V_Y, as_text, saved, shipped_rows

INPUTS = ROOT / "tests" / "inputs"
ONE = ["b_w=300", "d=40 cm", "a=600", "p_c=0.0214", "fc=27.8", "p_w=0.0048", "f_wy=390"]


def rows(done):
    return list(csv.DictReader(io.StringIO(done.stdout)))


def strengths(done):
    return [round(float(row["V_y [kN]"]), 1) for row in rows(done)]


@pytest.mark.parametrize(
    ("name", "cases"),
    [
        ("clean.csv", ["B1", "B2"]),
        ("japanese-excel.csv", ["上層梁①", "地中梁②"]),
        ("german-excel.csv", ["B1", "B2"]),
        ("unicode-text.txt", ["007", "1E3"]),
        ("office-layout.xlsx", ["B1", "B2"]),
    ],
)
def test_files_as_engineers_save_them_give_the_same_two_beams(name, cases):
    done = run("calc", "beam-shear", "-", stdin=(INPUTS / name).read_bytes())
    assert (done.returncode, strengths(done), [row["case"] for row in rows(done)]) == (0, V_Y, cases)


def test_each_wrong_row_has_its_own_reason_and_the_others_finish():
    done = run("calc", "beam-shear", INPUTS / "some-rows-wrong.csv")
    found = {row["case"]: (row["status"], row["message"], row["V_y [kN]"]) for row in rows(done)}
    assert (done.returncode, found.pop("good")[0], found.pop("slender")[0]) == (1, "ok", "warning")
    reasons = [(3, "metres"), (4, "per cent"), (5, "kgf/cm2"), (6, "f_wy"), (7, "see note"), (9, "a/d = 6")]
    for (status, message, number), (row, words) in zip(found.values(), reasons, strict=True):
        assert (status, number) == ("error", "")
        assert message.startswith(f"Row {row}, column") and words in message


def test_names_stay_text_in_csv_and_xlsx(tmp_path):
    names = ["=1+1", "<b>G1</b>", "../G/2", "g3", "G3", "CON"]
    for suffix in ("csv", "xlsx"):
        done = run("calc", "beam-shear", INPUTS / "names-stay-text.csv", "--out", tmp_path / f"out.{suffix}")
        assert done.stderr.count("passed through to the results: note.") == 1
        assert list(rcnb.read_cases(tmp_path / f"out.{suffix}", rcnb.beam_shear)["case"]) == names
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfcase")
    assert "\n'=1+1,300,400,400,0.0214,28.6,'@SUM(A1)," in (tmp_path / "out.csv").read_text(encoding="utf-8")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(name, "s") for name in names]


def test_one_case_is_readable_and_has_the_codes_beside_it():
    done = run("calc", "beam-shear", *ONE, "demand=500", "--codes")
    assert done.returncode == 0
    for words in (
        "V_y = 421.1 kN",
        "no safety factor",
        "NG",
        "V_dd = ",
        "not checked them against the printed standards",
    ):
        assert words in done.stdout
    assert "V_y = 42.94 tf" in run("calc", "beam-shear", *ONE, "--units", "kgf", "--lang", "ja").stdout


def test_one_case_has_its_verdict_and_warnings_beside_the_answer():
    done = run("calc", "beam-shear", *ONE[:2], "a=900", *ONE[3:], "demand=5000")
    head = done.stdout.partition("\nInput ")[0]
    assert "× NG" in head and "Not checked: bending" in head and "Warning: a/d = 2.25" in head
    assert "a/d = 2.25" in done.stderr  # as standard output is a pipe here


def test_the_summary_counts_the_members_that_are_not_enough(tmp_path):
    done = run("calc", "beam-shear", saved(tmp_path, f"{HEADER}\n{B1}\n{B2}"), "--set", "demand=400")
    assert done.returncode == 0 and "Against the demand: 0 OK, 1 conditional OK, 1 NG." in done.stderr


def test_a_users_own_verdict_column_is_not_counted_as_ours(tmp_path):
    done = run("calc", "column-bulging", saved(tmp_path, "case,h,eps_x0,theta,verdict\nC1,200,0.03,40,OK"))
    assert done.returncode == 0 and "Against the demand" not in done.stderr


def test_codes_in_a_table_say_when_they_do_not_apply(tmp_path):
    path = saved(tmp_path, f"{HEADER}\n{B1}\n{B1.replace('600', '1200')}")
    short, slender = rows(run("calc", "beam-shear", path, "--codes"))
    assert float(short["jsce-deep-beam [kN]"]) == rcnb.beam_shear.example("Maeda No. 6").code("jsce-deep-beam").V_dd
    assert (slender["jsce-deep-beam [kN]"], slender["jsce-deep-beam remarks"][:14]) == ("", "Does not apply")


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["beam-sheer", "d=400"], 2, "Did you mean beam-shear"),
        (["beam-shear", "absent.csv"], 2, "absent.csv: it cannot be read"),
        (["beam-shear", *ONE, "fcc=3"], 2, "Did you mean fc"),
        (["beam-shear", *ONE, "fcc=3", "--lang", "ja"], 2, "fc の誤りではありませんか"),
        (["beam-shear", *ONE, "--set", "fc=3"], 2, "for a table"),
        (["beam-shear", *ONE, "--out", "x.pdf"], 2, ".csv or .xlsx"),
        (["beam-shear", *ONE[1:], "b_w=0.3"], 1, "metres?"),
    ],
)
def test_a_wrong_call_says_why(arguments, status, words, tmp_path):
    done = run("calc", *arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (status, "")
    assert words in done.stderr


def test_no_file_of_the_users_is_replaced(tmp_path):
    text = f"{HEADER}\n{B1}\n{B2}"
    cases, other = saved(tmp_path, text, "cases.csv"), saved(tmp_path, text, "other.csv")
    assert run("calc", "beam-shear", cases, "--out", cases, "--force").returncode == 2
    assert run("calc", "beam-shear", cases, "--out", other).returncode == 2
    assert run("new", "beam-shear", other).returncode == 2
    assert cases.read_text(encoding="utf-8") == other.read_text(encoding="utf-8") == text


def written(table, say, as_xlsx):
    results = table.results(say, codes=True)
    return xlsx_bytes(results, ["case", *table.others]) if as_xlsx else csv_bytes(results)


@each_model
@pytest.mark.parametrize("as_xlsx", [False, True])
@pytest.mark.parametrize("say", [Locale(), Locale("ja", "kgf")], ids=["si", "kgf"])
def test_a_result_table_reads_back_as_its_cases(model, as_xlsx, say, tmp_path):
    first = read_table(saved(tmp_path, as_text(shipped_rows(model))), model._paper.definition)
    again = read_table(saved(tmp_path, written(first, say, as_xlsx)), model._paper.definition)
    pd.testing.assert_frame_equal(again.frame(), first.frame())
    assert csv_bytes(again.results(say)) == csv_bytes(first.results(say))


_TEXT = st.text("ab0017E.,;'\"=+-@<>r/\t\n 梁é#_x", max_size=8).map(str.strip)
_ROW = st.tuples(_TEXT.filter(bool), _TEXT, st.floats(100, 3000), st.sampled_from(["0.02", "2 %", "4-D29"]))


@given(st.lists(_ROW, min_size=1, max_size=4), st.booleans())
def test_any_table_that_we_write_reads_back_the_same(tmp_path, members, as_xlsx):
    frame = pd.DataFrame(members, columns=["case", "remark", "d [mm]", "p_c"]).assign(b_w=300, a=500, fc=30)
    first = read_table(frame, rcnb.beam_shear._paper.definition)
    again = rcnb.read_cases(saved(tmp_path, written(first, Locale(), as_xlsx)), rcnb.beam_shear)
    assert [tuple(row) for row in again[["case", "remark"]].to_numpy()] == [member[:2] for member in members]
    pd.testing.assert_frame_equal(again, first.frame(), rtol=1e-14)


def test_what_took_options_to_read_reads_back_without(tmp_path):
    path = saved(tmp_path, 'case;d;a;ratio 1;fc;"fcm,cyl"\nB2;400;400;2,14;99;28,6')
    options = ["--map", "fc=fcm,cyl", "--map", "p_c=ratio 1 [%]", "--set", "b_w=30 cm"]
    first = run("calc", "beam-shear", path, *options)
    assert strengths(first) == strengths(run("calc", "beam-shear", "-", stdin=first.stdout.encode())) == V_Y[1:]
