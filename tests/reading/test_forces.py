"""A schedule and its load cases: each member gets the one that governs, or says why not."""

import csv
import io
import json

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import rcnb
from rcnb.core.source import PARAMETER
from rcnb.core.units import Locale
from rcnb.reading.options import ReadOptions
from rcnb.reading.read import read_members
from tests.support.helpers import ROOT, run
from tests.support.tables import as_text, as_xls, as_xlsx, cells, saved

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

OFFICE, FILES = ROOT / "tests" / "inputs" / "jobs", ROOT / "tests" / "inputs" / "forces"
FACTORS = {"gamma_c": 1.3, "gamma_bc": 1.3, "gamma_bs": 1.1, "gamma_i": 1.2}
TF = 9.80665
HEADER = "member,load case,shear [kN]"
FORCES = [HEADER, "G1,dead,100", "G1,quake,-450.5", "G2,dead,300", "G2,quake,200"]
GOVERNING = [("quake", -450.5), ("dead", 300)]


def beams(*names, **more):
    """Each is the beam paper's No. 6, of 421.1 kN."""
    return pd.DataFrame({"case": names, **more}).assign(
        b_w=300, d=400, a=600, p_c=0.0214, fc=27.8, p_w=0.0048, f_wy=390
    )


def table(folder, content, members=None, model=rcnb.beam_shear, **options):
    content = "\n".join(content) if isinstance(content, list) else content
    path = saved(folder, content, "forces.csv") if isinstance(content, str | bytes) else content
    members = beams("G1", "G2") if members is None else members
    return read_members(members, model._paper.definition, ReadOptions(**options), path)


def governing(members):
    return [(name, approx(demand)) for name, demand in members.frame()[["load_case", "demand"]].to_numpy()]


def results(members, say=None):
    return pd.DataFrame(members.results(say or Locale())).set_index("case")


def said(members):
    return " ".join(note.en for note in (*members.notes, *members.left_out))


@pytest.mark.parametrize("schedule", ["schedule-across.xlsx", "schedule-down.xlsx", "schedule-short.csv"])
def test_the_offices_schedules_give_the_table_worked_by_hand(tmp_path, schedule):
    members = table(tmp_path, OFFICE / "forces.csv", OFFICE / schedule, set=FACTORS)
    found = results(members)
    assert list(found.index) == ["UB1", "MB1", "FB1"]
    assert governing(members) == [("地震時-", -2990), ("地震時+", 1080), ("地震時+", 2150)]
    assert list(found["V_yd [kN]"]) == approx([3196.9, 1546.1, 2935.6], abs=0.05)
    assert list(found["V_wcd [kN]"]) == approx([4507.9, 3369.2, 5551.4], abs=0.05)
    assert list(found["V_mu [kN]"]) == approx([1744.1, 876.4, 1550.2], abs=0.05)
    assert list(found["utilisation"]) == approx([1.122, 0.838, 0.879], abs=0.0005)
    assert (list(found["verdict"]), set(found["mode"])) == (["NG", "OK", "OK"], {"flexure"})
    assert all("the main bars yield first" in message for message in found["message"])
    assert "not checked: C1" in said(members)


def test_the_command_names_what_it_took_and_its_result_reads_back(tmp_path):
    factors = [word for name, value in FACTORS.items() for word in ("--set", f"{name}={value}")]
    options = ["--forces", OFFICE / "forces.csv", *factors, "--units", "kgf", "--lang", "ja"]
    done = run("calc", "beam-shear", OFFICE / "schedule-short.csv", *options)
    first = next(csv.DictReader(io.StringIO(done.stdout)))
    assert (done.returncode, first["load_case"], float(first["demand [tf]"])) == (0, "地震時-", approx(-2990 / TF))
    assert "せん断力(kN) → demand" in done.stderr and "照査していません: C1" in done.stderr
    again = read_members(saved(tmp_path, done.stdout), rcnb.beam_shear._paper.definition, ReadOptions())
    assert list(results(again)["utilisation"]) == approx([1.122, 0.838, 0.879], abs=0.0005)


def test_the_forces_file_is_never_replaced_by_the_results(tmp_path):
    forces = saved(tmp_path, "\n".join(FORCES), "forces.csv")
    done = run("calc", "beam-shear", OFFICE / "schedule-short.csv", "--forces", forces, "--out", forces, "--force")
    assert done.returncode == 2 and forces.read_text(encoding="utf-8") == "\n".join(FORCES)


def test_a_report_has_every_load_case_and_what_was_not_checked(tmp_path):
    found = rcnb.report(rcnb.beam_shear, beams("UB1"), tmp_path, forces=OFFICE / "forces.csv", formats="html,xlsx")
    assert list(found["load_case"]) == ["地震時-"]
    page = (tmp_path / "UB1.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("常時", "地震時+", "(governs)", "E5", "曲げモーメント"))


def test_the_trail_has_each_load_case_with_its_cell(tmp_path):
    members = table(tmp_path, OFFICE / "forces.csv", beams("MB1", "UB1"))
    parameters = json.loads(json.dumps(members.parameters([1]), allow_nan=False))
    source = parameters[PARAMETER]
    assert (parameters["demand"], abs(parameters["axial"]), parameters["details"]) == (-2990, 85, {})
    assert [(one["demand"], one["cell"]) for one in source["load_cases"]] == [
        (310.5, "E3"),
        (2850, "E4"),
        (-2990, "E5"),
    ]
    assert source["load_cases"][source["governing"]]["others"]["位置"] == "j端"
    assert source["cells"]["demand"] == [
        {"file": "forces.csv", "cell": "E5", "header": "せん断力(kN)", "typed": "-2990.0"}
    ]
    assert source["not_checked"] == ["曲げモーメント(kN・m)"]


def with_forces(change, header=HEADER):
    return [header, *(f"{line.rpartition(',')[0]},{change(float(line.rpartition(',')[2]))}" for line in FORCES[1:])]


def merged(sheet):
    sheet.merge_cells("A2:A3")
    sheet.merge_cells("A4:A5")


ORDINARY = {
    "a title that names the force": ["Shear force", "", *FORCES],
    "a title block": ["Job:,Viaduct 12,", "Table:,Shear force,", "Date,2026-04-01,", *FORCES],
    "Q": ["部材,荷重ケース,Q", *FORCES[1:]],
    "P alone": ["部材,荷重ケース,P (kN)", *FORCES[1:]],
    "our own names": ["case,load_case,demand", *FORCES[1:]],
    "case is the load case": ["member,case,V_Ed", *FORCES[1:]],
    "headers that say nothing": ["Pos.,LC,Vd", *FORCES[1:]],
    "newtons": with_forces(lambda force: force * 1000, "member,load case,V (N)"),
    "newtons with thousands": with_forces(lambda force: f'"{force * 1000:,.0f}"', "member,load case,V_N"),
    "t for tf": with_forces(lambda force: force / TF, "部材,荷重ケース,せん断力 (t)"),
    "a row of units": ["member,load case,Q", ",,tf", *with_forces(lambda force: force / TF)[1:]],
    "the unit in a title": ["単位：N", *with_forces(lambda force: force * 1000, "member,load case,Q")],
    "units in the cells": with_forces(lambda force: f"{force / 1000} MN", "member,load case,Q"),
    "triangles": with_forces(lambda force: str(force).replace("-", "▲")),
    "brackets": with_forces(lambda force: f"({-force})" if force < 0 else force),
    "decimal commas": [line.replace(",", ";").replace(".", ",") for line in FORCES],
    "spaces": ["member LC Q(kN)", *(line.replace(",", "   ") for line in FORCES[1:])],
    "cp932 and full-width": "\n".join(["部材名,荷重ケース,せん断力（ｋＮ）", *FORCES[1:]])
    .replace("G1", "Ｇ１")
    .encode("cp932"),
    "small letters": [line.lower() for line in FORCES],
    "utf-16": as_text(cells(*FORCES), "\t").encode("utf-16"),
    "ditto marks": [HEADER, "G1,dead,100", "〃,quake,-450.5", "G2,dead,300", "同上,quake,200"],
    "merged, saved as text": [HEADER, "G1,dead,100", ",quake,-450.5", "G2,dead,300", ",quake,200"],
    "by load case": ["load case,member,Q", "dead,G1,100", ",G2,300", "quake,G1,-450.5", ",G2,200"],
    "members as subheadings": [HEADER, "G1,,", ",dead,100", ",quake,-450.5", "G2,,", ",dead,300", ",quake,200"],
    "the header on each page": [*FORCES[:3], "", HEADER, *FORCES[3:]],
    "notes and a total": [*FORCES, "Total,,149.5", "", "Note: factored,,"],
    "a dash for no force": [*FORCES, "G2,wind,-"],
    "a running number": [f"No,{HEADER}", *(f"{number},{line}" for number, line in enumerate(FORCES[1:], 1))],
    "a strength beside the force": [f"{HEADER},せん断耐力,shear ratio", *(f"{line},999,0.5" for line in FORCES[1:])],
    "remarks": [f"{HEADER},備考", *(f"{line},see Q and M" for line in FORCES[1:])],
    "a stress beside the force": [f"{HEADER},せん断応力度", *(f"{line},0.5" for line in FORCES[1:])],
    "a minus at the end": with_forces(lambda force: f"{-force}-" if force < 0 else force),
    "the unit in a heading": ["部材,LC,せん断力(N),", ",,i端,j端", "G1,quake,1,-450500", "G2,dead,300000,2"],
    "a block for each load case": [
        "Load case: dead",
        "member,Q",
        "G1,100",
        "G2,300",
        "Load case: quake",
        "member,Q",
        "G1,-450.5",
    ],
    "xlsx, merged": as_xlsx(cells(*FORCES), edit=merged),
    "xlsx behind a cover": as_xlsx([["Shear forces"], ["Date", "2026"]], cells(*FORCES)),
    "xls": as_xls(cells(*FORCES)),
    "a loose kilo in a heading": ["Details,,Forces [K N]", "member,load case,v2", *FORCES[1:]],
    "a heading that says nothing": ["Details,,Values", *FORCES],
    "dashes for units": [HEADER, ",,-", *FORCES[1:]],
    "a DataFrame": pd.read_csv(io.StringIO("\n".join(FORCES))),
}


@pytest.mark.parametrize("kind", ORDINARY)
def test_an_ordinary_file_gives_the_same_load_cases(tmp_path, kind):
    assert governing(table(tmp_path, ORDINARY[kind])) == GOVERNING


def test_members_and_load_cases_may_be_named_like_forces(tmp_path):
    members = table(tmp_path, ["member,load case,Q", "M1,N,100", "M1,V,-450.5"], beams("M1"))
    assert governing(members) == [("V", -450.5)]


def test_both_ends_of_a_member_are_load_cases(tmp_path):
    members = table(tmp_path, FILES / "frame-ends.txt", beams("UB1", "MB1"))
    assert governing(members) == [("EQ+", -304.9 * TF), ("EQ+", 110.1 * TF)]
    assert list(members.frame()["axial"]) == approx([8.7 * TF, 3.1 * TF])
    assert "ub1 → UB1" in said(members)


@pytest.mark.parametrize(
    "ends", ["Qi,Qj", "Q_i (kN),Q_j (kN)", "i端せん断力,j端せん断力", "せん断力(左端),せん断力(右端)", "Vmax,Vmin"]
)
def test_ends_are_told_by_their_headers(tmp_path, ends):
    lines = [f"部材,荷重ケース,{ends}", "G1,quake,100,-450.5", "G2,dead,300,-"]
    assert governing(table(tmp_path, lines)) == GOVERNING


def test_two_directions_are_asked_about_and_one_or_both_may_be_named(tmp_path):
    def read(**options):
        return table(tmp_path, FILES / "space-frame.csv", beams("UB1"), **options)

    with pytest.raises(rcnb.FileError, match=r'--map "demand=Shear-y \(kN\)".*"demand=Shear-y \(kN\),Shear-z \(kN\)"'):
        read()
    assert governing(read(map={"demand": "Shear-y"})) == [("cLCB2", 40.2)]
    assert governing(read(map={"demand": "Shear-y (kN),Shear-z (kN)"})) == [("cLCB2", -2990)]
    assert governing(read(map={"demand": "column F [N]"})) == [("cLCB2", -2.99)]


def test_load_cases_as_columns_are_named_by_their_headers(tmp_path):
    lines = ["member,dead,quake", "G1,100,-450.5", "G2,300,200"]
    assert governing(table(tmp_path, lines, map={"demand": "dead,quake"})) == GOVERNING


def test_a_decks_wheel_loads(tmp_path):
    deck = pd.DataFrame({"case": ["S1", "S2"]}).assign(**rcnb.slab_punching._paper.showcase.inputs)
    with pytest.raises(rcnb.FileError, match='--map "衝撃係数="'):
        table(tmp_path, FILES / "deck-wheels.csv", deck, rcnb.slab_punching)
    members = table(tmp_path, FILES / "deck-wheels.csv", deck, rcnb.slab_punching, map={"衝撃係数": ""})
    assert governing(members) == [("特殊車両", 195), ("特殊車両", 1040)]


def test_a_joints_moment_is_not_one_beams(tmp_path):
    joints = pd.DataFrame({"case": ["J1", "J2"]}).assign(**rcnb.joint_moment._paper.showcase.inputs)
    members = table(tmp_path, FILES / "joint-moments.csv", joints, rcnb.joint_moment)
    assert governing(members) == [("負加力", -86), ("正加力", 115)]
    for header in ("M", "Mi,Mj", "設計用モーメント(左端),設計用モーメント(右端)"):
        with pytest.raises(rcnb.FileError, match='--map "demand='):
            table(
                tmp_path,
                [f"member,LC,{header}", ",".join(["J1,1", *("40" for _ in header.split(","))])],
                joints,
                rcnb.joint_moment,
            )


@pytest.mark.parametrize("force", ["#REF!", "", "see note", "NaN", "1e999", "450 mm", "①450", "4,50,5"])
@pytest.mark.parametrize("name", ["G2", "〃"])
def test_a_force_that_cannot_be_read_fails_its_member_alone(tmp_path, force, name):
    found = results(table(tmp_path, [*FORCES, f"{name},wind,{force}"]))
    assert (list(found["verdict"]), found["status"]["G2"]) == (["NG", ""], "error")
    assert "demand" in found["message"]["G2"] or "forces.csv, C6" in found["message"]["G2"]


def test_a_struck_out_force_fails_its_member(tmp_path):
    def strike(sheet):
        sheet["C5"].font = openpyxl.styles.Font(strike=True)

    assert (
        "Sheet1!C5: demand = '200' is struck out"
        in results(table(tmp_path, as_xlsx(cells(*FORCES), edit=strike)))["message"]["G2"]
    )


def test_a_members_own_total_is_a_load_case(tmp_path):
    lines = [HEADER, "G1,D,200", ",L,250", ",合計,450", "G2,D,100", ",L,50", ",合計,150"]
    assert governing(table(tmp_path, lines)) == [("合計", 450), ("合計", 150)]


def test_members_without_forces_and_forces_without_members_are_named(tmp_path):
    members = table(tmp_path, FORCES, beams("G1", "G3"), combine="none")
    found = results(members)
    assert (list(found["verdict"]), list(found["status"])) == (["NG", ""], ["ok", "warning"])
    assert "no load case" in found["message"]["G3"]
    with pytest.warns(UserWarning, match="not checked: G2"), pytest.warns(UserWarning, match="No load case for: G3"):
        rcnb.read_cases(beams("G1", "G3"), rcnb.beam_shear, forces=tmp_path / "forces.csv")


def test_a_large_axial_force_in_any_load_case_is_warned_of(tmp_path):
    lines = [f"{HEADER},N [kN]", "G1,U1,300,0", "G1,U2,10,-170", "G2,U3,300,160"]  # the threshold is 166.8 kN
    assert list(results(table(tmp_path, lines))["status"]) == ["warning", "ok"]


def test_names_that_differ_only_in_case_are_kept_apart_where_the_schedule_has_both(tmp_path):
    members = table(tmp_path, [HEADER, "b1,dead,50", "B1,dead,500"], beams("B1", "b1"))
    assert governing(members) == [("dead", 500), ("dead", 50)]


def test_a_mark_on_several_storeys_is_joined_with_its_storey(tmp_path):
    lines, members = (
        ["階,符号,荷重ケース,Q", "3F,G1,dead,300", "2F,G1,quake,-450.5"],
        beams("G1", "G1", 階=["2F", "3F"]),
    )
    with pytest.raises(rcnb.FileError, match="any of 2 members"):
        table(tmp_path, [line.partition(",")[2] for line in lines], members)
    for options in ({}, {"member": "階,符号"}):
        assert governing(table(tmp_path, lines, members, map=options)) == GOVERNING


def test_a_schedules_own_demand_is_asked_about(tmp_path):
    for header in ("demand", "設計せん断力"):
        members = beams("G1", "G2", **{header: [1, 2]})
        with pytest.raises(rcnb.FileError, match=f'--map "(demand|{header})="'):
            table(tmp_path, FORCES, members)
        assert governing(table(tmp_path, FORCES, members, map={header: ""})) == GOVERNING


def test_one_workbook_may_hold_both_tables_and_a_sheet_is_chosen_by_its_name(tmp_path):
    schedule = cells(*beams("G1", "G2").to_csv(index=False).splitlines())
    book = saved(tmp_path, as_xlsx(schedule, cells(*FORCES)), "job.xlsx")
    assert governing(table(tmp_path, book, book)) == GOVERNING
    book = saved(tmp_path, as_xlsx(cells(HEADER, "G1,dead,1"), cells(*FORCES)), "job.xlsx")
    with pytest.raises(rcnb.FileError, match=r"job\.xlsx#Sheet1"):
        table(tmp_path, book)
    assert list(rcnb.read_cases(beams("G2"), rcnb.beam_shear, forces=f"{book}#Sheet2")["demand"]) == [300]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["member,LC,Qy,Qz", "G1,1,10,20"], "not clear which column is demand"),
        (["member,せん断力,地震時せん断力", "G1,10,20"], "not clear which column is demand"),
        (["member,LC,N,M", "G1,1,10,20"], "no column is surely the demand"),
        (["member,LC,Fx,Fy,Fz", "G1,1,10,20,30"], "no column is surely the demand"),
        (["member,LC,value", "G1,1,10"], "no header of a force"),
        (["member,LC,Q,M (tf·m)", "G1,1,10,5"], "has no unit.*tf"),
        (["member,LC,Qa,P", "G1,1,10,20"], "no column is surely the demand"),
        (["member,LC,shear span,Fz", "G1,1,600,20"], "no column is surely the demand"),
        (["部材,LC,せん断力(×10kN),", ",,i端,j端", "G1,1,10,20"], "10kN.*--map"),
        (["member,Q", ",kN", "G1,10", "G2,10", "", "member,Q", ",tf", "G1,90"], "row 7.*unit"),
        (["LC,member,Q", "dead,G1,1", "dead,G2,1", "quake,G2,1", "quake,,900", "wind,G1,1"], "row 5 has a force"),
        ([*FORCES, "G2(j),wind,900"], "may be its 'G2'"),
        (["member,LC,Q (ton)", "G1,1,10"], "'ton'.*--map"),
        (["member,LC,Q (×10 kN)", "G1,1,10"], "10 kN.*--map"),
        (["member,LC,Q (kN/m)", "G1,1,10"], "'kN/m'.*--map"),
        (["member,LC,Q (kN)", ",,N", "G1,1,10"], "both"),
        ([*FORCES[:3], "Units: N", *FORCES[3:]], "between the cases"),
        (["member,LC,Q,γi", "G1,1,10,1.2"], "factor"),
        (["member,LC,Q,a", "G1,1,10,800"], "may be a,"),
        ([*FORCES, "G-02,wind,900"], "'G-02'.*may be its 'G2'"),
        ([*FORCES, "#N/A,wind,900"], "row 6.*whose force"),
        ([*FORCES[:3], ",wind,900", *FORCES[3:]], "row 4 has a force, and no member"),
        ([*FORCES[:3], "合計,,900", *FORCES[3:]], "row 4 is a total"),
        ([*FORCES, "wind,900"], "row 6.*do not line up"),
        ([HEADER, "B7,dead,10"], "no column has the names.*'B7'"),
        (["部材,符号,Q", "G1,G2,10"], '--map "member=部材"'),
    ],
)
def test_what_is_not_clear_is_asked_about(tmp_path, lines, cause):
    with pytest.raises(rcnb.FileError, match=f"forces.csv: .*{cause}"):
        table(tmp_path, lines)


def test_a_running_number_is_not_taken_for_a_members_number(tmp_path):
    with pytest.raises(rcnb.FileError, match="no column has the names"):
        table(tmp_path, ["No,部材,Q", "1,G7,10", "2,G8,20"], beams("1", "2"))


def test_a_wrong_call_says_why(tmp_path):
    with pytest.raises(rcnb.InputError, match="no check"):
        table(tmp_path, FORCES, model=rcnb.shell_stiffness)
    with pytest.raises(rcnb.InputError, match="--set demand"):
        table(tmp_path, FORCES, set={"demand": 3})


@given(st.lists(st.tuples(st.sampled_from(["G1", "G2", "G3", "C1"]), st.integers(-999, 999)), min_size=1, max_size=12))
def test_in_any_order_the_largest_force_governs(rows):
    forces = pd.DataFrame([("G1", 0), *rows], columns=["member", "Q"])
    found = rcnb.read_cases(beams("G3", "G1", "G2"), rcnb.beam_shear, forces=forces).set_index("case")["demand"]
    expected = forces.query("member != 'C1'").groupby("member")["Q"].agg(lambda own: max(own, key=abs))
    assert found.dropna().to_dict() == expected.to_dict()


_PIECES = [
    *',,,,\n\n\n;"-.(',
    "G1",
    "G2",
    "〃",
    "450",
    "Q",
    "N",
    "kN",
    "i端",
    "合計",
    "member",
    "単位:",
    "#REF!",
    HEADER,
]


@given(
    st.lists(st.sampled_from(_PIECES), max_size=30).map("".join),
    st.sampled_from(["", HEADER + "\n", "\n".join(FORCES)]),
)
def test_any_text_gives_results_or_a_clear_error(tmp_path, text, start):
    try:
        members = table(tmp_path, start + text)
    except rcnb.FileError as error:
        assert "forces.csv: " in str(error)
    else:
        for row, status in enumerate(results(members)["status"]):
            assert status == "error" or json.dumps(members.parameters([row]), allow_nan=False)


BENDING = """
from rcnb.define import Definition

m = Definition("couple", title="Bending strength", source="Statics")
T = m.input("T", "kN", "force of the couple", limits=(1, 1e6))
z = m.input("z", "mm", "lever arm", limits=(10, 1e4))
m.answer(m.step("M_u", T * z, "kN*m", "bending strength"))
m.example("By hand", inputs={"T": 100, "z": 500}, expect={"M_u": "50.0"}, origin="illustrative")
"""


def test_a_users_model_takes_the_force_of_its_own_kind(tmp_path):
    model = rcnb.load_model(saved(tmp_path, BENDING, "bending.py"))
    members = table(tmp_path, OFFICE / "forces.csv", pd.DataFrame({"case": ["UB1"], "T": [5000], "z": [1000]}), model)
    assert governing(members) == [("地震時-", 5980)]
    assert list(results(members)["utilisation"]) == approx([5980 / 5000])


def test_the_load_cases_of_several_files_all_count(tmp_path):
    quake = saved(tmp_path, f"{HEADER}\nG1,quake,-450.5\nG9,quake,900\n", "quake.csv")
    dead = saved(tmp_path, f"{HEADER}\nG1,dead,100\nG2,dead,300\n", "dead.csv")
    for files in ([quake, dead], [dead, quake]):
        members = read_members(beams("G1", "G2"), rcnb.beam_shear._paper.definition, ReadOptions(), files)
        assert governing(members) == GOVERNING and results(members)["verdict"].tolist() == ["NG", "OK"]
        source = members.source([0])
        assert len(source["load_cases"]) == 2 and source["load_cases"][source["governing"]]["cell"] == "quake.csv C2"
        assert source["cells"]["demand"][0]["file"] == "quake.csv"
        assert "quake.csv has no load case for this member." in [english for english, _ in members.source([1])["notes"]]
    beams("G1", "G2").to_csv(tmp_path / "beams.csv", index=False)
    done = run("report", "beam-shear", "beams.csv", "--forces", quake, "--forces", dead, "--out", "out", cwd=tmp_path)
    assert "Ran 2 of 2" in done.stderr
    assert "were not checked: G9." in (tmp_path / "out" / "index.html").read_text(encoding="utf-8")


def test_a_force_that_cannot_be_read_in_one_file_fails_its_member(tmp_path):
    files = [
        saved(tmp_path, f"{HEADER}\nG1,{name},{force}\nG2,{name},1\n", f"{name}.csv")
        for name, force in (("a", 9), ("b", "#REF!"))
    ]
    found = results(read_members(beams("G1", "G2"), rcnb.beam_shear._paper.definition, ReadOptions(), files))
    assert found["status"].tolist() == ["error", "ok"] and "b.csv" in found["message"]["G1"]


def test_the_total_of_a_files_only_member_is_asked_about(tmp_path):
    with pytest.raises(rcnb.FileError, match="row 4 is a total"):
        table(tmp_path, [HEADER, "G1,dead,300", ",live,200", "合計,,500"])
