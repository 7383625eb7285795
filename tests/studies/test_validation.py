"""`rcnb validate`. The small tables are made up: each measured value is a chosen multiple of 232.38 kN, Maeda's No. 5."""

import json

import pandas as pd
import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear, column_bulging
from rcnb.cli.validate import validate
from rcnb.system import shipped
from tests.support.faults import check_every_fault, remember_notebooks
from tests.support.helpers import call

TESTS = shipped.NOTEBOOKS / "cases" / "beam_shear_tests.csv"
NO_5 = {"b_w": 300, "fc": 30.3, "p_c": 0.0214}
MADE_UP = """case,d [cm],a,series,V [kN],Vp [tf],荷重 方法,size (nominal)
testA,40,600,x,232.38,30,単調,1
testB,40,600,x,464.76,30,繰返し,2.0
testC,40,600,y,116.19,,単調,2
testD,40,400,y,300,10,単調,10
testE,40,1000,,100,n/a,単調,
"""


@pytest.fixture
def table(tmp_path):
    (tmp_path / "made-up.csv").write_text(MADE_UP, encoding="utf-8")
    return tmp_path / "made-up.csv"


def validated(table, measured="V", **keywords):
    return rcnb.validate(beam_shear, table, measured, set=NO_5, **keywords)


def test_the_eleven_beams_give_the_known_statistics_and_a_report(tmp_path):
    choice = ["--where", "a/d <= 2", "--by", "p_w: 0.001"]
    done = call("validate", "beam-shear", TESTS, "--measured", "V_exp", "--json", "--out", tmp_path, *choice)
    found = json.loads(done.stdout)
    assert (found["n"], round(found["mean"], 2), round(found["cov"], 3)) == (11, 1.04, 0.069)
    for code, expected in (("jsce-deep-beam", (1.16, 0.25)), ("aij-arakawa", (1.23, 0.19))):
        assert (round(found["codes"][code]["mean"], 2), round(found["codes"][code]["cov"], 2)) == expected
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert "6.9%" in page and "holds for 11 of 11" in page and "0.001 and over" in page
    assert "papermill" in json.loads((tmp_path / "validation.ipynb").read_text(encoding="utf-8"))["metadata"]


@pytest.mark.slow
def test_a_report_that_is_cut_short_leaves_no_old_page_beside_new_results(tmp_path, monkeypatch):
    remember_notebooks(monkeypatch)

    def writer(*where):
        return lambda out: validate("beam-shear", str(TESTS), "V_exp", out=out, where=list(where))

    check_every_fault(tmp_path, writer(), writer("p_w > 0"))


def test_every_row_is_counted_inside_outside_or_left_out(tmp_path):
    rows = ["in,400,600,0.0214,0.25", "out,400,1000,0.0214,0.1", "slip,400,600,2.14,0.25", "blank,400,600,0.0214,"]
    lines = ["case,d,a,p_c,load [MN]", *rows, "word,400,600,0.0214,lost", "zero,400,600,0.0214,0"]
    (tmp_path / "made-up.csv").write_text("\n".join(lines), encoding="utf-8")
    found = rcnb.validate(beam_shear, tmp_path / "made-up.csv", "load", set={"b_w": 300, "fc": 30.3}).to_dict()
    assert (found["n"], found["inside"]["n"], found["outside"]["n"]) == (2, 1, 1)
    assert found["inside"]["mean"] == approx(250 / 232.38, rel=1e-4)
    assert [(one["row"], one["case"]) for one in found["left_out"]] == [
        (4, "slip"),
        (5, "blank"),
        (6, "word"),
        (7, "zero"),
    ]
    assert "per cent" in found["left_out"][0]["reason"]
    assert "no deep beam" in found["codes"]["jsce-deep-beam"]["left_out"][0]["reason"]
    with pytest.raises(rcnb.FileError, match="V_test"):
        rcnb.validate(beam_shear, tmp_path / "made-up.csv", "V_test", set={"b_w": 300, "fc": 30.3})


def test_a_column_of_several_segments_is_one_test():
    made_up = pd.DataFrame({"case": ["C1", "C1"], "h": 200, "eps_x0": [0.004, 0.08], "theta": 45, "seen": [17, None]})
    found = rcnb.validate(column_bulging, made_up, "seen")
    assert (found.n, found.mean) == (1, approx(17 / 8.5))


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        ("series = x", "AB"),
        ("series == x|y", "ABCD"),
        ("series != x", "CDE"),
        ("series =", "E"),
        ("series != ''", "ABCD"),
        ("size = 2", "BC"),
        ("SIZE > 2", "D"),
        ("荷重　方法＝繰返し", "B"),
        ("case != testA|testB", "CDE"),
        ("1 <= a/d <= 1.5", "ABCD"),
        ("1 < a / d ≦ 2.5", "ABCE"),
        ("d = 400", "ABCDE"),  # an input is in its documented unit, whatever the column's
        ("a < 0.5 m", "D"),
        ("V < Vp", "A"),  # 30 tf is 294 kN
        ("Vp > 200 kN", "AB"),
        ("measured/V_y < 0.55", "C"),
        (["series = y", "a > 500"], "C"),
    ],
)
def test_a_condition_keeps_the_tests_that_meet_it(table, where, kept):
    found = validated(table, where=where)
    assert "".join(found.to_frame()["case"]).replace("test", "") == kept
    assert (found.to_dict()["chosen"], found.to_dict()["in_table"]) == (len(kept), 5)


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("seris = x", "Did you mean series"),
        ("series", "is no condition"),
        ("1 < 2", "is no condition"),
        ("a > 1 and a < 900 and d > 3", "is no condition"),
        ("a*2 > 1", "no column"),
        ("a < V", "cannot be compared"),
        ("a < 3 kN", "cannot be compared"),
        ("a > open('ran', 'w')", "no column"),
        ([3], "take text"),
    ],
)
def test_what_is_no_condition_is_refused_and_not_run(table, where, message, monkeypatch):
    monkeypatch.chdir(table.parent)
    with pytest.raises(rcnb.InputError, match=message):
        validated(table, where=where)
    assert [path.name for path in table.parent.iterdir()] == [table.name]


def test_the_reader_is_told_of_tests_without_a_number_and_of_a_value_that_none_has(table):
    assert "No number: 2." in validated(table, where="Vp > 0").markdown
    none = validated(table, where="series = z")
    assert none.n == 0 and "No test has 'z'; there are 'x', 'y', ''" in none.markdown


def test_groups_are_by_value_or_in_bands_and_lose_no_test(table):
    groups = validated(table, by="series").to_dict()["groups"]
    assert {label: found["n"] for label, found in groups.items()} == {"x": 2, "y": 2, "(empty)": 1}
    assert (groups["x"]["mean"], groups["x"]["lowest"]) == approx((1.5, 1), rel=1e-4)
    assert groups["x"]["cov"] == approx(0.5**0.5 / 1.5)
    bands = validated(table, by="a/d: 1.5, 2", where="case != testA").to_frame()
    assert list(bands["group"]) == ["1.5 to under 2", "1.5 to under 2", "under 1.5", "2 and over"]
    with pytest.raises(rcnb.InputError, match="rising numbers"):
        validated(table, by="a/d: 2, 1")


def test_the_formulas_are_also_compared_on_the_tests_that_all_of_them_cover(table):
    found = validated(table)  # E is no deep beam
    assert (found.n, found.to_dict()["common"]["n"]) == (5, 4)
    assert found.to_dict()["common"]["mean"] == validated(table, where="case != testE").mean
    assert "all of these formulas give a result (4)" in found.markdown
    assert "all of these formulas" not in validated(table, where="case != testE").markdown


def test_rows_left_out_for_one_cause_are_told_once(tmp_path):
    rows = [f"T{i},400,600,{2 + i / 100},250" for i in range(30)] + ["ok,400,600,0.02,250", "lost,400,600,0.02,"]
    (tmp_path / "t.csv").write_text("\n".join(["case,d,a,p_c,V", *rows]), encoding="utf-8")
    done = call("validate", "beam-shear", tmp_path / "t.csv", "--measured=V", "--set=b_w=300", "--set=fc=30", "--json")
    assert done.stderr.count("left out:") == 2 and "30 tests, in rows 2-31" in done.stderr
    found = json.loads(done.stdout)
    assert [(one["n"], one["rows"][0]) for one in found["reasons"]] == [(30, 2), (1, 33)]
    assert len(found["left_out"]) == 31


@pytest.mark.parametrize(("unit", "size"), [("MN", 1000), ("N", 0.001), ("tf", 9.80665), ("kip", 4.44822)])
def test_an_absurd_mean_names_the_unit_that_would_explain_it(unit, size):
    made_up = pd.DataFrame({"d": 400, "a": 600, "V": [240 / size, 260 / size]})
    assert f'--measured "V [{unit}]"' in validated(made_up).to_dict()["hint"]
    assert validated(made_up, f"V [{unit}]").to_dict()["hint"] is None


def test_a_wrong_unit_in_the_header_is_named_too(table):
    assert "read in MN. In kN the mean" in validated(table, "V [MN]").markdown
