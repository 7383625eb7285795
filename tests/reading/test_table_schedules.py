"""Schedules as offices lay them out, and the faults that the first release had with them."""

import csv
import io
import math

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import rcnb
from rcnb.cases.writer import csv_bytes
from rcnb.core.units import Locale
from tests.support.helpers import ROOT, call
from tests.support.tables import (
    B1,
    B2,
    FAULTS,
    HEADER,
    V_Y,
    answers,
    as_text,
    as_xlsx,
    cells,
    read,
    saved,
    strengths,
    table_of,
    typed_table,
)

JOBS = ROOT / "tests" / "inputs" / "jobs"
SCHEDULES = ["schedule-across.xlsx", "schedule-down.xlsx", "schedule-short.csv"]
OTHER_JOBS = {
    "deck.xlsx": rcnb.slab_punching,
    "joints.xlsx": rcnb.joint_moment,
    "survey.xlsx": rcnb.column_bulging,
    "tank.xlsx": rcnb.shell_stiffness,
}
EVERY_JOB = {**dict.fromkeys(SCHEDULES, rcnb.beam_shear), **OTHER_JOBS}


def said(table):
    return " ".join(note.en for note in table.notes)


@pytest.mark.parametrize("name", SCHEDULES)
def test_the_three_schedules_are_the_same_beams(name):
    table = table_of(JOBS / name, set={"gamma_c": 1.3, "gamma_bc": 1.3, "gamma_bs": 1.1})
    ev = table.evaluation
    assert table.names == ["UB1", "MB1", "FB1"]
    assert ev["d"] == approx([1285.9, 1098.4, 1493.0], abs=0.05)
    assert ev["p_w"] == approx([0.009550, 0.005457, 0.005884], abs=5e-7)
    assert ev["V_yd"] == approx([3196.9, 1546.1, 2935.6], abs=0.05)
    assert ev["V_mu"] == approx([1744.1, 876.4, 1550.2], abs=0.05)


def test_the_other_jobs_equal_the_calls_that_they_stand_for():
    deck = rcnb.slab_punching(
        a=500, b=200, h=220, d_m=220 - 30 - 9.5, d_d=220 - 30 - 19 - 8, fc=30, p_m="D19@125", p_d="D16@125",
        demand=140, gamma_c=1.3, gamma_b=1.3, gamma_i=1.1,
    )  # fmt: skip
    assert table_of(JOBS / "deck.xlsx", rcnb.slab_punching).evaluation["utilisation"][0] == approx(deck.utilisation)
    joint = rcnb.joint_moment(
        b_c=750, D_c=750, j_c=610, H=3400, b_b=450, D_b=750, j_b=610, L=6500, step=150, fc=27, A_s=4 * 506.7, f_y=345,
        demand=700,
    )  # fmt: skip
    joints = table_of(JOBS / "joints.xlsx", rcnb.joint_moment)
    assert joints.evaluation["utilisation"][2] == approx(joint.utilisation)
    assert "inflection points" in said(joints)
    tank = rcnb.shell_stiffness(
        r_i=10_000, h=350, p_theta=2 * 387.1 / 125 / 350, E_c=25_000, f_t=1.91, f_y=345, P_i=8 * 9.80665e-3
    )
    assert answers(table_of(JOBS / "tank.xlsx", rcnb.shell_stiffness))[0] == approx(tank.delta_r)
    survey = table_of(JOBS / "survey.xlsx", rcnb.column_bulging)
    second = 300 * 0.5 * (math.tan(math.radians(42)) * 10 + math.tan(math.radians(40)) * 20) / 600 / 0.9
    assert (survey.names[3:], answers(survey)[3]) == (["X2-Y1 C1"] * 3, approx(second))


@pytest.mark.parametrize("name", [name for name in EVERY_JOB if name.endswith("xlsx")])
def test_a_job_saved_as_text_loses_its_merged_cells_and_reads_the_same(name, tmp_path):
    rows = openpyxl.load_workbook(JOBS / name).active.iter_rows(values_only=True)
    path = saved(tmp_path, as_text(rows).encode("cp932"))
    book, text = table_of(JOBS / name, EVERY_JOB[name]), table_of(path, EVERY_JOB[name])
    assert (text.names, answers(text), list(text.entries)) == (book.names, answers(book), list(book.entries))


@pytest.mark.parametrize("name", EVERY_JOB)
def test_the_result_table_of_a_job_reads_back(name, tmp_path):
    first = table_of(JOBS / name, EVERY_JOB[name])
    written = csv_bytes(first.results(Locale(), codes=True))
    again = table_of(saved(tmp_path, written), EVERY_JOB[name])
    results, repeated = first.results(Locale()), again.results(Locale())
    assert list(repeated) == list(results)
    pd.testing.assert_frame_equal(pd.DataFrame(repeated), pd.DataFrame(results), check_dtype=False)


def test_read_cases_gives_the_depth_that_the_bars_gave():
    cases = rcnb.read_cases(JOBS / "schedule-short.csv", rcnb.beam_shear)
    inputs = cases[["b_w", "d", "L_0", "p_c", "fc", "p_w", "f_wy"]]
    assert rcnb.beam_shear(**inputs).V_y == approx([3741.2, 1828.8, 3523.0], abs=0.05)


# The trail


def test_the_trail_has_each_cell_as_typed():
    across = table_of(JOBS / "schedule-across.xlsx", set={"gamma_i": "1.2"}).parameters([1])["rcnb__source"]["cells"]
    assert across["h"] == [
        {"file": "schedule-across.xlsx", "cell": "断面リスト!D5", "header": "断面 高さ h (mm)", "typed": "1200"}
    ]
    assert [(one["cell"][-3:], one["typed"]) for one in across["p_c"][:2]] == [("!D8", "6-D29"), ("!D9", "2-D29")]
    assert across["gamma_i"] == [{"file": "--set", "cell": "", "header": "gamma_i", "typed": "1.2"}]
    short = table_of(JOBS / "schedule-short.csv").source([1])["cells"]
    assert (
        short["b_w"]
        == short["h"]
        == [{"file": "schedule-short.csv", "cell": "B3", "header": "b×D", "typed": "700x1200"}]
    )
    down = table_of(JOBS / "schedule-down.xlsx").source([2])["cells"]
    assert [(one["cell"], one["header"], one["typed"]) for one in down["L_0"]] == [("横梁!D8", "内法スパン [m]", "3.8")]


def test_a_merged_value_is_traced_to_the_cell_that_holds_it():
    survey = table_of(JOBS / "survey.xlsx", rcnb.column_bulging)
    found = survey.source(survey.members[1])["cells"]
    assert [one["cell"] for one in found["clear_height"]] == ["柱調査!F10"]
    assert [one["cell"] for one in found["delta_w0"]] == ["柱調査!J10", "柱調査!J11", "柱調査!J12"]


def test_the_terminal_says_once_how_it_took_each_header_that_is_no_name():
    for lang, words in (("en", "主筋 as p_c"), ("ja", "主筋 → p_c")):
        done = call("calc", "beam-shear", FAULTS / "headers" / "grade-column.csv", "--lang", lang)
        assert done.stderr.count(words) == 1 and " d as d," not in done.stderr


def test_an_error_names_the_cell_of_a_member_that_is_a_column(tmp_path):
    lines = [",".join(row) for row in zip(*cells(HEADER, B1, B2.replace("28.6", "tbd")), strict=True)]
    assert typed_table(tmp_path, *lines).results(Locale())["message"][1].startswith("Column C, row 6: fc = 'tbd'")


# The faults of the first release


@pytest.mark.parametrize(("name", "ratio"), [("grade-column", 1.062), ("design-shear", 1.561), ("factors", 1.125)])
def test_the_demand_and_the_factors_are_found(name, ratio):
    (row,) = csv.DictReader(io.StringIO(call("calc", "beam-shear", FAULTS / "headers" / f"{name}.csv").stdout))
    assert (float(row["utilisation"]), row["verdict"]) == (approx(ratio, abs=5e-4), "NG")


@pytest.mark.parametrize("header", ["Vd", "V_Ed", "Vu", "QD", "作用せん断力", "設計せん断力 Vd (kN)", "S_d"])
def test_words_for_the_demand(header, tmp_path):
    assert list(read(tmp_path, f"{HEADER},{header}", f"{B1},-500")["demand"]) == [-500]


@pytest.mark.parametrize("header", ["V", "Q", "Q (kN)", "地震時せん断力", "Vd2", "vu", "SD"])
def test_a_force_that_may_be_something_else_is_asked_about(header, tmp_path):
    with pytest.raises(rcnb.FileError, match="may be the demand"):
        read(tmp_path, f"{HEADER},{header}", f"{B1},500")
    table = typed_table(tmp_path, f"{HEADER},{header}", f"{B1},500", map={header: ""})
    assert "demand" not in table_of(saved(tmp_path, csv_bytes(table.results(Locale())))).entries


@pytest.mark.parametrize("header", ["V_exp [kN]", "V_y", "せん断耐力", "最大荷重", "荷重ケース", "V (m3)"])
def test_a_strength_or_a_test_result_is_no_demand(header, tmp_path):
    assert "demand" not in read(tmp_path, f"{HEADER},{header}", f"{B1},500")


def test_a_second_force_is_asked_about_only_if_it_could_govern(tmp_path):
    assert "nowhere larger" in said(typed_table(tmp_path, f"{HEADER},QD,QL", f"{B1},400,150"))
    with pytest.raises(rcnb.FileError, match="row 3 it is larger"):
        typed_table(tmp_path, f"{HEADER},QD,QL", f"{B1},400,150", f"{B2},100,-150")


@pytest.mark.parametrize("title", ["γi = 1.2", "安全率 1.5", "設計せん断力: 500"])
def test_a_factor_or_a_demand_in_a_title_is_asked_about(title, tmp_path):
    header, row = (HEADER, B1) if "500" in title else (f"{HEADER},Vd", f"{B1},400")
    with pytest.raises(rcnb.FileError, match="row 1 seems to give"):
        read(tmp_path, title, header, row)


def test_a_unit_weight_is_no_material_factor(tmp_path):
    assert "gamma_c" not in read(tmp_path, f"{HEADER},Vd,γc,γ", f"{B1},400,24.5,24")


def test_B_with_D_is_the_outside_of_the_section():
    path = FAULTS / "headers" / "b-by-d.csv"
    with pytest.raises(rcnb.FileError, match=r"(?s)overall depth.*d_t .* or cover"):
        table_of(path)
    assert table_of(path, set={"cover": 40}).evaluation["d"] == approx([800 - 40 - 13 - 12.5])
    assert table_of(path, map={"d": "D"}).evaluation["d"] == [800]


def test_no_advice_is_given_that_the_values_contradict(tmp_path):
    def advice(model, *lines):
        with pytest.raises(rcnb.FileError) as error:
            read(tmp_path, *lines, model=model)
        return str(error.value)

    tank = advice(rcnb.shell_stiffness, (FAULTS / "headers" / "water-depth.csv").read_text(encoding="utf-8"))
    assert '"h=t"' in tank and '"h=H"' not in tank
    assert "d=梁せい" not in advice(rcnb.beam_shear, "b,梁せい,a,主筋,Fc", "400,800,1100,4-D25,24")
    assert "p_w=hoops" not in advice(rcnb.beam_shear, "b,d,a,pt,Fc,hoops", "400,730,1100,0.01,24,2")
    span = advice(rcnb.beam_shear, "b,d,スパン,pt,Fc", "400,730,3000,0.01,24")
    assert "centre to centre" in span and "a=スパン" not in span


def test_a_unit_in_double_brackets():
    for options in ({}, {"map": {"b_w": "width [(mm)]"}}):
        assert answers(table_of(FAULTS / "headers" / "double-brackets.csv", **options)) == approx([225.8], abs=0.05)


@pytest.mark.parametrize("header", ["demand", "demand [kN]"])
def test_a_unit_stated_between_the_cases_is_asked_about(header, tmp_path):
    text = (FAULTS / "cells" / "units-below.csv").read_text(encoding="utf-8").replace("demand", header)
    with pytest.raises(rcnb.FileError, match="row 3 speaks of N between the cases"):
        read(tmp_path, text)


def test_a_short_row_is_said_on_the_terminal_and_on_its_own_sheet():
    table = table_of(FAULTS / "cells" / "short-row.csv")
    assert "row 3: The row ends before the header does, so it has no stirrup ratio" in said(table)
    assert [len(table.source([row])["notes"]) for row in (0, 1)] == [0, 1]


@pytest.mark.parametrize("count", [200, 201, 2000])
def test_any_number_of_title_rows(count, tmp_path):
    assert strengths(read(tmp_path, *["A title"] * count, HEADER, B1)) == V_Y[:1]


def test_a_header_beyond_the_search_names_the_limit(tmp_path):
    with pytest.raises(rcnb.FileError, match="no row of the first 10,000"):
        read(tmp_path, *["A title"] * 10_001, HEADER, B1)


# Bars and grades

SECTION = ("b,h,L_0,cover,Fc", "400,800,2400,40,24")


def beam(folder, header, *rows, **options):
    return typed_table(folder, f"{SECTION[0]},{header}", *(f"{SECTION[1]},{row}" for row in rows), **options)


def test_the_face_with_less_steel_counts_and_its_sheet_says_so(tmp_path):
    header = "上端筋1段目,上端筋2段目,下端筋1段目,下端筋2段目"
    table = beam(tmp_path, header, "4-D25,2-D25,5-D25,", "4-D25,,4-D25,-", "4-D25,,3-D25,1-D25", "4-D25,,,")
    assert [table.parameters([row])["p_c"] for row in range(3)] == ["5-D25", "4-D25", "3-D25/1-D25"]
    assert ["other_face" in table.source([row]) for row in range(3)] == [True, False, True]
    assert "lacks the bars of a face" in table.results(Locale())["message"][3]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("主筋,2段目,STP", "4-D25,2-D25,2-D13@100"),
        ("1段目,2段目,あばら筋,あばら筋ピッチ", "4-D25,2-D25,□-D13,@100"),
        ("main bars layer 1,main bars layer 2,stirrup size,stirrup legs,stirrup spacing", "4-D25,2-D25,D13,2,100"),
        ("主筋1段目径,主筋1段目本数,主筋2段目径,主筋2段目本数,帯鉄筋径,帯鉄筋組数,帯鉄筋間隔(cm)", "25,4,25,2,13,1,10"),
    ],
)
def test_bars_over_several_columns(header, row, tmp_path):
    ev = beam(tmp_path, f"fwy,{header}", f"295,{row}").evaluation
    d = 800 - 40 - 13 - 12.5 - 62.5 * 2 / 6
    assert (ev["d"][0], ev["p_c"][0], ev["p_w"][0]) == approx((d, 6 * 506.7 / 400 / d, 2 * 126.7 / 400 / 100))


def test_the_faces_of_a_wall_are_added(tmp_path):
    lines = "内径,壁厚,水深,円周方向鉄筋,,Ec,ft,fy", ",,,内側,外側,,,", "20000,400,8000,D22@150,D19@150,25000,1.9,345"
    ev = typed_table(tmp_path, *lines, model=rcnb.shell_stiffness).evaluation
    assert ev["p_theta"] == approx([(387.1 + 286.5) / 150 / 400])


@pytest.mark.parametrize(
    ("header", "row", "f_y", "f_wy"),
    [
        ("steel", "SD345", 345, 345),
        ("鉄筋種別,fwy", "SD390,295", 390, 295),
        ("鉄筋,あばら筋種別", "SD390,SD295A", 390, 295),
        ("主筋材質,STP材質", "SD390,KSS785", 390, 785),
        ("SD", "345", 345, 345),
    ],
)
def test_one_grade_holds_for_all_bars_unless_they_have_their_own(header, row, f_y, f_wy, tmp_path):
    ev = beam(tmp_path, f"主筋,STP,{header}", f"4-D25,2-D13@100,{row}").evaluation
    assert (ev["f_y"][0], ev["f_wy"][0]) == (f_y, f_wy)


@pytest.mark.parametrize(("header", "row"), [("fy", "390"), ("鉄筋種別,補助筋", "SD390,SD295")])
def test_the_stirrups_never_get_a_strength_that_may_be_the_main_bars(header, row, tmp_path):
    with pytest.raises(rcnb.FileError, match='--map "f_wy='):
        beam(tmp_path, f"主筋,STP,{header}", f"4-D25,2-D13@100,{row}")


def test_the_main_bars_own_grade_is_not_the_stirrups(tmp_path):
    assert beam(tmp_path, "主筋,STP,主筋材質", "4-D25,2-D13@100,SD390").evaluation.failed.all()


def test_a_pair_that_does_not_say_its_order_is_asked_about(tmp_path):
    lines = "断面,L_0,d_t,pt,Fc", "800×400,2400,70,0.01,24"
    with pytest.raises(rcnb.FileError, match="which is which"):
        typed_table(tmp_path, *lines)
    assert typed_table(tmp_path, *lines, map={"b_w": "断面 2", "h": "断面 1"}).evaluation["d"] == [730]


def test_a_heading_says_whose_label_it_is(tmp_path):
    lines = "符号,梁,,ハンチ,,a,dt,pt,Fc", ",幅,高さ,幅,高さ,,,,", "G1,400,800,600,200,1100,70,0.01,24"
    table = typed_table(tmp_path, *lines)
    assert (table.evaluation["b_w"], table.evaluation["d"]) == ([400], [730])
    assert answers(table_of(saved(tmp_path, csv_bytes(table.results(Locale()))))) == answers(table)
    lines = (
        "柱,,,梁,,階高,スパン,Fc,fy",
        "b×D,j,主筋,b×D,j,,,,",
        "800x800,660,12-D25,500x700,560,3600,6500,30,390",
    )
    joint = typed_table(tmp_path, *lines, model=rcnb.joint_moment).evaluation
    assert (joint["D_c"], joint["D_b"], joint.given["A_s"]) == ([800], [700], False)


@pytest.mark.parametrize(("header", "row"), [("cover", "as the notes"), ("高さ", "3.6"), ("h (kN)", "3")])
def test_a_column_that_only_shares_its_header_with_an_optional_input_passes_through(header, row, tmp_path):
    assert list(read(tmp_path, f"{HEADER},{header}", f"{B1},{row}")[header]) == [row]


def test_an_odd_cell_of_an_input_that_is_not_needed_fails_no_case(tmp_path):
    table = typed_table(tmp_path, f"{HEADER},梁せい", f"{B1},450", f"{B2},450~600")
    assert answers(table) == approx(V_Y, abs=0.05) and "left empty" in said(table)
    assert typed_table(tmp_path, "b,a,pt,Fc,dt,梁せい", "300,600,0.02,28,50,450~600").evaluation.failed.all()


# Members as columns


def across(*lines):
    return [",".join(row) for row in zip(*cells(*lines), strict=True)]


def test_members_as_columns_with_titles_units_and_notes(tmp_path):
    lines = ["Viaduct 12,,,Units: cm", "", ",G1,G2,備考", "b,30,同左,既設", "d,40,40,", "a,60,40,", "pt,0.0214,0.0214,"]
    with pytest.warns(UserWarning, match="left out"):
        cases = read(tmp_path, *lines, "Fc,27.8,28.6,", "pw,0.0048,,", "fwy,390,,", "", "※ 28-day strengths")
    assert (list(cases["case"]), strengths(cases)) == (["G1", "G2"], V_Y)


def test_members_as_columns_with_their_units_at_the_far_side(tmp_path):
    lines = "符号,G1,単位", "b,30,cm", "d,40,cm", "a,0.4,m", "pt,2.14,%", "Fc,28.6,N/mm2"
    assert strengths(read(tmp_path, *lines)) == V_Y[1:]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([*across(HEADER, B1), "", *across(HEADER, B2)], "second block"),
        ([line.replace("a,600", "a,1,200") for line in across(HEADER, B1, B2)], "row 4 has more cells"),
        ([*across(HEADER, B1), "", HEADER, B2], "rows or its columns"),
    ],
)
def test_a_layout_that_could_be_read_two_ways_is_asked_about(lines, words, tmp_path):
    with pytest.raises(rcnb.FileError, match=words):
        read(tmp_path, *lines)


def test_a_ditto_among_members_as_columns_could_point_two_ways(tmp_path):
    with pytest.raises(rcnb.InputError, match=r"Column C, row 4.*the cell above or the member before"):
        read(tmp_path, *(line.replace("a,600,400", "a,600,〃") for line in across(HEADER, B1, B2)))


def test_cases_that_are_named_like_inputs_are_still_rows(tmp_path):
    rows = [B1.replace("B1", name) for name in ("A", "B", "D", "H", "P", "Fc")]
    assert len(read(tmp_path, HEADER, *rows)) == 6


def test_a_table_of_rows_comes_before_a_sheet_of_columns(tmp_path):
    table = table_of(saved(tmp_path, as_xlsx(cells(*across(HEADER, B2)), cells(HEADER, B1))))
    assert table.names == ["B1"] and "'Sheet1': it has cases too" in table.left_out[0].en


# Headings over labels, in a table that was saved as text

BEAM = ("符号,b,d,a,pt,Fc", "G1,400,730,1100,0.007,24")


def under(folder, headings, labels, row):
    return typed_table(folder, f"{BEAM[0]},{headings}", f",,,,,,{labels}", f"{BEAM[1]},{row}")


@pytest.mark.parametrize(
    ("headings", "labels", "row", "words"),
    [
        ("せん断力,", "長期,短期", "100,300", "two columns for demand"),
        ("設計せん断力,", "Vd,地震時", "100,300", "it is larger"),
        ("Vd,安全係数,", ",材料,荷重", "300,1,1.2", "may be a safety factor"),
        ("設計断面力,,", "M,N,S", "900,500,300", "may be the demand"),
    ],
)
def test_no_force_under_a_heading_is_passed_over(headings, labels, row, words, tmp_path):
    with pytest.raises(rcnb.FileError, match=words):
        under(tmp_path, headings, labels, row)


def test_of_the_forces_under_one_heading_the_shear_is_the_demand(tmp_path):
    ev = under(tmp_path, "設計断面力,,", "Md,Nd,Vd", "900,500,±300").evaluation
    assert (ev["demand"], ev["axial"]) == ([300], [500])


def test_an_offices_own_check_beside_the_demand_is_left_alone(tmp_path):
    table = typed_table(tmp_path, f"{BEAM[0]},Vcd,Vsd,Vyd,Vd,γi・Vd/Vyd,判定", f"{BEAM[1]},350,400,750,300,0.48,OK")
    assert (table.evaluation["demand"], table.evaluation["gamma_i"]) == ([300], [1])


def test_a_title_right_above_the_header_is_no_heading(tmp_path):
    assert typed_table(tmp_path, "工事名,駅前舗装工事,かぶり,標準", *BEAM).evaluation["b_w"] == [400]


def test_a_header_of_three_rows_over_its_units(tmp_path):
    lines = (
        "部材,寸法,,,主鉄筋,,,,帯鉄筋,,,材料,,",
        ",,,,上側,,下側,,,,,,,",
        ",B,H,Lo,径,本数,径,本数,径,本数,間隔,f'ck,主鉄筋,帯鉄筋",
        ",m,m,m,,本,,本,,本,mm,N/mm2,,",
        "B1,0.8,1.4,4,D32,8,D32,7,D19,4,150,27,SD390,SD345",
    )
    found = typed_table(tmp_path, *lines, set={"cover": 50}).parameters([0])
    assert [found[name] for name in ("h", "p_c", "p_w", "f_y", "f_wy")] == [
        "1.4 m",
        "7-D32",
        "4-D19@150",
        "SD390",
        "SD345",
    ]


def test_the_ends_and_the_middle_of_a_beam_share_its_section(tmp_path):
    lines = "符号,G1,,G2", "位置,端部,中央,全断面", "b×D,400×800,,450×900", "上端筋", "1段目,5-D25,3-D25,6-D25"
    table = typed_table(tmp_path, *lines, "下端筋", "1段目,4-D25,4-D25,6-D25", set={"fc": 24, "d_t": 70, "a": 1100})
    assert (table.names, table.evaluation["d"].tolist()) == (["G1", "G1", "G2"], [730, 730, 830])
    assert [table.parameters([row])["p_c"] for row in range(3)] == ["4-D25", "3-D25", "6-D25"]


def test_a_slab_takes_the_bars_of_its_lower_face(tmp_path):
    def slab(headings, labels, row):
        lines = f"a,b,床版厚,かぶり,Fc,配力鉄筋,{headings}", f",,,,,下側,{labels}", f"500,200,220,30,30,D16@125,{row}"
        return typed_table(tmp_path, *lines, model=rcnb.slab_punching)

    assert slab("主鉄筋,", "上側,下側", "D19@250,D19@125").parameters([0])["p_m"] == "D19@125"
    with pytest.raises(rcnb.FileError, match="looks like p_m"):
        slab("主鉄筋", "上側", "D19@250")


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["b,h,a,主筋,主筋(中段),Fc,かぶり", "400,800,1100,4-D25,2-D25,24,40"], "may be more of the bars"),
        (["b(cm),D(cm),a(cm),主筋,Fc,かぶり", "40,80,110,4-D25,24,10"], "speaks of cm"),
        (["かぶり,40", "", "b×D,a,主筋,Fc", "400x800,1100,4-D25,24"], "row 1 seems to give cover"),
    ],
)
def test_what_would_leave_the_depth_too_large_is_asked_about(lines, words, tmp_path):
    with pytest.raises(rcnb.FileError, match=words):
        read(tmp_path, *lines)
