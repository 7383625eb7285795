"""What the reader does not understand is never passed over, and its advice is safe to paste. The members are illustrative."""

import random
import re
import shlex
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import rcnb
from rcnb.cases.writer import csv_bytes
from rcnb.core.doubts import DoubtsError
from rcnb.core.units import Locale
from scripts import doubts
from tests.support.helpers import ROOT, call
from tests.support.tables import B1, FAULTS, HEADER, as_text, as_xlsx, cells, members_of, saved, typed_table

BEAMS = FAULTS / "forces" / "beams.csv"  # 21 and 22, of 446.7 kN
JOB = ROOT / "notebooks" / "cases" / "beam_shear_job"

# Each kind of table: its model, its header over its units, and a case. Every column but the names is used.
TABLES = {
    "beam": (
        "beam-shear",
        "符号,b,有効高さ,a,主筋,Fc,STP,fwy,設計せん断力,軸力",
        ",mm,mm,mm,,N/mm2,,N/mm2,kN,kN",
        "G1,410,720,1100,4-D25,24,2-D13@100,295,500,900",
    ),
    "drawing": (
        "beam-shear",
        "mark,b×D,clear span,cover,top bars,bottom bars,stirrups,fc,steel grade,Vd,γb",
        ",mm,mm,mm,,,,MPa,,kN,",
        "G1,400×800,2400,40,4-D25,5-D25,2-D13@100,24,SD345,500,1.3",
    ),
    "slab": (
        "slab-punching",
        "case,a,b,床版厚,d_m,d_d,fc,p_m,p_d,輪荷重,衝撃係数",
        ",mm,mm,mm,mm,mm,MPa,%,%,kN,",
        "S1,500,200,230,180,163,30,1.2,0.9,500,0.3",
    ),
    "joint": (
        "joint-moment",
        "符号,柱幅,柱せい,j_c,H,梁幅,梁せい,j_b,L,Fc,梁主筋,σy,demand",
        ",mm,mm,mm,mm,mm,mm,mm,mm,MPa,,MPa,kN*m",
        "J1,810,810,660,3500,500,810,660,6400,30,5-D25,390,500",
    ),
    "shell": (
        "shell-stiffness",
        "部材名,内半径,壁厚,円周方向鉄筋,Ec,f_t,fy,内圧",
        ",mm,mm,,MPa,MPa,MPa,MPa",
        "T1,10000,350,2-D22@125,26000,1.8,345,0.078",
    ),
    "survey": ("column-bulging", "柱符号,区間長,B,残留横はらみ量,ひび割れ角度", ",mm,mm,mm,deg", "C1,300,600,12,38"),
    "forces": ("beam-shear", "member,shear,axial", ",kN,kN", "21,400,900"),
    "ends": ("beam-shear", "部材,i端せん断力,j端せん断力,N", ",kN,kN,kN", "21,400,-300,900"),
}
UNKNOWN = ["zork", "per leg", "片側分", "割増前", "shaku", "貫", "qz", "×10", "x10^3", "1/100", "ton"]
IN_TITLES = [
    "(×10³)",
    "values x 1000",
    "単位: ×10kN",
    "Units: shaku",
    "単位：貫",
    "in thousands",
    "Units: cm, tf",
    "(kgf/cm2)",
]


def read_kind(kind, folder, rows, save=as_text):
    path, model = saved(folder, save(rows)), rcnb.load_model(TABLES[kind][0])
    return members_of(BEAMS, path, model) if kind in ("forces", "ends") else members_of(path, None, model)


def values(table):
    return {name: np.nan_to_num(found.values).tolist() for name, found in table.evaluation.entries.items()}


def in_one_row(header, units):
    return [f"{name} [{unit}]" if unit else name for name, unit in zip(header, units, strict=True)]


@pytest.mark.parametrize("kind", TABLES)
def test_an_unknown_word_in_a_header_or_a_row_of_units_is_quoted_back(kind, tmp_path):
    header, units, row = cells(*TABLES[kind][1:])
    assert not read_kind(kind, tmp_path, [header, units, row]).doubts
    draw = random.Random(kind)
    for _ in range(25):
        word, at, names, under = draw.choice(UNKNOWN), draw.randrange(1, len(header)), list(header), list(units)
        changed = draw.choice([names, under])
        forms = ["{text} ({word})", "{text}【{word}】", "{text} {word}", "{word} {text}"]
        forms += ["{word}", "({word})"] if changed is under else []
        changed[at] = draw.choice(forms).format(text=changed[at], word=word).strip()
        rows = draw.choice([[names, under, row], [in_one_row(names, under), row]])
        try:
            table = read_kind(kind, tmp_path, rows, draw.choice([as_text, as_xlsx]))
            said = " ".join(doubt.message.en for doubt in table.doubts)
            assert table.results(Locale())["status"][0] != "ok", rows
        except rcnb.FileError as error:
            said = str(error)
        assert all(part in said for part in word.split()), (rows, said)


@pytest.mark.parametrize("kind", TABLES)
def test_a_unit_or_a_multiplier_in_a_title_changes_nothing_in_silence(kind, tmp_path):
    header, units, row = cells(*TABLES[kind][1:])
    draw = random.Random(kind)
    for title in IN_TITLES:
        under = [unit if unit == "%" or draw.random() < 0.5 else "" for unit in units]
        rows = [in_one_row(header, under), row]
        before = read_kind(kind, tmp_path, rows)
        try:
            table = read_kind(kind, tmp_path, draw.choice([[[title], *rows], [[f"Viaduct 3 {title}"], [], *rows]]))
        except DoubtsError as error:
            assert re.search(r"row 1|heading|10", str(error)), (title, rows)
            continue
        told = [text.en for text in (*table.notes, *(doubt.message for doubt in table.doubts))]
        if "cm" in title:  # a known unit holds for the columns that it fits and that have none, and that is said
            assert values(table) == values(before) or any(" is read in " in text for text in told), (title, rows)
        else:
            assert values(table) == values(before) or table.doubts, (title, rows)
            assert any(title in text for text in told), (title, rows)


def pasted(options, advice):
    """The options with one more, as the command line would take it."""
    flag, words = shlex.split(advice)
    name, (key, equals, value) = flag[2:].replace("-", "_"), words.partition("=")
    if name == "leave_out":
        return options | {name: [*options.get(name, ()), words]}
    return options | {name: {**options.get(name, {}), key: value} if equals else words}


def outcomes(files, options, depth=2):
    """Every table that pasting printed advice leads to."""
    try:
        table = members_of(*files, **options)
        yield options, table
        printed = " ".join(doubt.with_advice.en for doubt in table.doubts if doubt.rule != "larger-force")
    except (rcnb.FileError, rcnb.InputError) as error:
        printed = str(error) + error.text.ja
    for advice in set(re.findall(r'--(?:map|set|combine|leave-out) (?:"[^"]+"|[\w=.]+)', printed) if depth else ()):
        yield from outcomes(files, pasted(options, advice), depth - 1)


# How 520 kN may be written: a header, a row of units, and the number.
DISGUISES = [
    ("設計せん断力", "(ton)", 53), ("Vu (k)", "", 117), ("設計せん断力", "(×10kN)", 52), ("Vd [tons]", "", 58),
    ("Vd (千kgf)", "", 53), ("設計せん断力 t", "", 53), ("Vd", "", 53), ("Vd [kN]", "tf", 53), ("Vd ×10³", "N", 520),
]  # fmt: skip


def test_no_printed_advice_turns_an_ng_into_a_plain_ok_by_a_unit_or_an_axis(tmp_path):
    draw, tables = random.Random(0), 0
    beam = cells(*BEAMS.read_text(encoding="utf-8").splitlines()[:2])
    for header, unit, number in DISGUISES:
        weak = draw.choice(["Vy [kN]", "Shear-y (kN)", "Q2 (kN)"])
        layouts = [
            [[*beam[0], header], [*[""] * len(beam[0]), unit], [*beam[1], number]],
            [["member", "LC", header], ["", "", unit], ["21", "U1", number]],
            [["member", "LC", weak, "Vz [kN]"], ["21", "U1", draw.randint(1, 99), 520]],
            [["member", "LC", "Fy [kN]", "Fz [kN]"], ["21", "U1", *draw.sample([9, 520], 2)]],
            [[*beam[0], "QL [kN]", "QE [kN]"], [*beam[1], *draw.sample([90, 520], 2)]],
        ]
        for rows in layouts:
            path = saved(tmp_path, as_text(rows))
            for options, table in outcomes((BEAMS, path) if "LC" in rows[0] else (path, None), {"set": {"gamma_i": 1}}):
                tables += 1
                is_dismissed = "" in options.get("map", {}).values()  # the user has said that a column is no demand
                assert table.ticks()[0] != "ok" or is_dismissed, (rows, options)
    assert tables > 50


QUALIFIED = {
    "unknown-word": ([f"{HEADER},Vd [kN] (service)", f"{B1},300"], None),
    "no-unit": ([f"{HEADER},Vd", f"{B1},300"], None),
    "title-word": (["Beams (×10)", HEADER, B1], None),
    "left-out-row": ([HEADER, B1, "", "as built,310"], None),
    "blank-factor": ([f"{HEADER},demand,γb", f"{B1},300,1.3", f"{B1},300,"], None),
    "unknown-word of bars": (
        ["b,h,a,dt,fc,主筋1段目,主筋2段目", ",,,,,,(カットオフ)", "400,800,1100,70,24,4-D25,2-D25"],
        None,
    ),
    "misspelt": ([f"{HEADER},demand,gama_b", f"{B1},300,1.3"], None),
    "misspelt force": ([f"{HEADER},demand,axail [kN]", f"{B1},300,90"], None),
    "small-d": (["b,d,a,dt,pt,fc", "400,800,1100,70,0.01,24"], None),
    "not-taken": ([f"{HEADER},軸力 (×10kN)", f"{B1},90"], None),
    "nameless-row": ([HEADER, B1, B1[2:]], ["member,LC,demand", "B1,U1,300"]),
    "other-storey": ([f"階,{HEADER}", f"二階,{B1}"], ["階,符号,LC,demand", "2F,B1,U1,300"]),
    "single-loads": ([HEADER, B1], ["member,LC,demand", "B1,1 DEAD,100", "B1,EQX+,200"]),
    "larger-force": ([HEADER, B1], ["member,LC,demand,Qz [kN]", "B1,U1,100,-200"]),
    "missing-load-case": ([HEADER, B1, B1.replace("B1", "B2")], ["member,LC,demand", "B1,U1,1", "B1,U2,2", "B2,U1,3"]),
}


@pytest.mark.parametrize("rule", QUALIFIED)
def test_each_choice_settles_its_doubt_and_is_printed_as_the_users_statement(rule, tmp_path):
    files = [
        lines and saved(tmp_path, "\n".join(lines), name) for lines, name in zip(QUALIFIED[rule], "ab", strict=True)
    ]
    table = members_of(*files)
    (doubt,) = table.doubts
    assert (doubt.rule, doubt.stops) == (rule.split()[0], False) and doubt.cell
    assert doubt.message.en in " ".join(table.results(Locale())["message"])
    choices = [choice for choice in doubt.choices if choice.value != "SUM"]
    assert choices
    for choice in choices:
        settled = members_of(*files, **pasted({}, choice.typed))
        assert not settled.doubts, choice
        assert choice.meaning.ja in "".join(ja for _, ja in settled.source([0])["statements"])


def test_the_doubts_of_both_files_come_in_one_run(tmp_path):
    schedule = saved(tmp_path, f"{HEADER},f'c,安全率\n{B1},30,1.5", "schedule.csv")
    forces = saved(tmp_path, "member,LC,Vy (k),Vz (k)\nB1,dead,1,2\nB1,wind,3,4\nB-1,dead,5,6", "forces.csv")
    with pytest.raises(DoubtsError) as caught:
        members_of(schedule, forces)
    found = {doubt.rule for doubt in caught.value.doubts}
    assert found == {"two-columns", "may-be-factor", "which-force", "unknown-unit", "nearly-named", "single-loads"}


def test_a_doubt_outlives_its_result_table(tmp_path):
    first = members_of(FAULTS / "members" / "both-faces-summed.csv")
    assert [doubt.rule for doubt in members_of(saved(tmp_path, csv_bytes(first.results(Locale())))).doubts] == [
        "summed-faces"
    ]


@pytest.mark.parametrize(
    "names",
    ["常時,地震時", "ULS1,ULS2", "D+L,D+E", "L,L+E", "Dead,Live,COMB1", "L1,L2", "D,E,D+E", "1,2", "死荷重,常時"],
)
def test_combinations_raise_no_doubt(names, tmp_path):
    forces = saved(tmp_path, "member,LC,demand\n" + "".join(f"21,{name},100\n" for name in names.split(",")))
    assert not members_of(BEAMS, forces).doubts


@pytest.mark.parametrize("names", ["D,L,E", "常時,地震", "D+L,W", "LC1 Dead,LC2 Snow", "固定荷重,X方向地震力", "Dead"])
def test_single_loads_do(names, tmp_path):
    forces = saved(tmp_path, "member,LC,demand\n" + "".join(f"21,{name},100\n" for name in names.split(",")))
    assert [doubt.rule for doubt in members_of(BEAMS, forces).doubts] == ["single-loads"]


@pytest.mark.parametrize(
    "lines",
    [
        ["member,LC,End,Q [kN]", "21,D,I,200", "21,D,J,-100", "21,E,I,-50", "21,E,J,-350"],
        ["member,LC,Qi [kN],Qj [kN]", "21,D,200,-100", "21,E,-50,-350"],
        ["member,LC,Q [kN]", "21,D,-100", "21,E,±350"],
        ["member,LC,Vmax [kN],Vmin [kN]", "21,D,50,-100", "21,E,-350,20"],
        ["story,member,LC,Q [kN]", "2F,21,D,-100", "2F,21,E,-350", "3F,21,D,-200", "3F,21,E,-10"],
    ],
)
def test_forces_are_added_at_one_place_and_in_both_senses(lines, tmp_path):
    table = members_of(BEAMS, saved(tmp_path, "\n".join(lines)), combine={"U": "D + E"})
    assert table.entries["demand"].values[0] == -450


def test_a_moment_is_read_only_for_a_check_that_needs_it_and_its_result_reads_back(tmp_path):
    files, combine = (JOB / "members.csv", JOB / "loads.csv"), {"U": "D + L + E"}
    assert "moment" not in members_of(*files, combine=combine).entries
    table = members_of(*files, checks="beam-shear,jsce-bending", combine=combine)
    assert "moment" in table.entries and not table.doubts and not table.source([0])["not_checked"]
    results = table.results(Locale())
    again = members_of(saved(tmp_path, csv_bytes(results)), checks="beam-shear,jsce-bending").results(Locale())
    assert list(again) == list(results) and again["utilisation"] == approx(results["utilisation"])


@pytest.mark.parametrize("option", [("--combine", "U=D+L"), ("--leave-out", "wind"), ("--map", "remarks=")])
def test_an_option_that_would_have_no_effect_is_refused(option):
    done = call("calc", "beam-shear", BEAMS, *option)
    assert done.returncode == 2 and option[0] in done.stderr


def test_arithmetic_in_a_map_gives_a_column_that_reads_back(tmp_path):
    lines = "case,b,d,a,As,fc", "B1,300,400,600,2400,28", "B2,300,400,600,many,28"
    table = typed_table(tmp_path, *lines, map={"p_c": "As/(b*d) [-]"})
    assert table.entries["p_c"].values[0] == approx(0.02) and table.evaluation.failed.tolist() == [False, True]
    assert [one["cell"] for one in table.source([0])["cells"]["p_c"]] == ["E2", "B2", "C2"]
    assert members_of(saved(tmp_path, csv_bytes(table.results(Locale())))).entries["p_c"].values[0] == approx(0.02)


def test_the_manuals_list_of_doubts_is_current():
    assert doubts.PAGE.read_text(encoding="utf-8") == doubts.page(), "Run python -m scripts.doubts."


@pytest.mark.parametrize(
    ("schedule", "options"),
    [
        (["階,符号", "2F,G1", "3F,G1"], {}),
        (["Story,符号", "2階,G1", "3FL,G1"], {}),
        (["階,符号", "2F,G1", "3F,G1"], {"member": "符号,階"}),
        (["階,case", "2F,G1", "3F,G1"], {"member": "符号,階"}),
        (["case", "2F G1", "3F G1"], {"member": "階,符号"}),
    ],
)
def test_no_member_gets_the_force_of_another_storey_or_mark(schedule, options, tmp_path):
    lines = [f"{schedule[0]}{HEADER[4:]}", *(f"{name}{B1[2:]}" for name in schedule[1:])]
    forces = saved(tmp_path, "階,符号,demand\n3F,G1,300\n2F,G1,200\n2F,G2,900\n4F,G1,900", "forces.csv")
    table = members_of(saved(tmp_path, "\n".join(lines)), forces, map=options)
    assert (table.entries["demand"].values.tolist(), table.doubts) == ([200, 300], [])


def test_reading_needs_nothing_that_a_browser_lacks():
    code = "import sys, rcnb.reading.read; sys.exit(bool({'pandas', 'xlrd', 'xlsxwriter', 'pint'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("schedule", "forces"),
    [
        ([HEADER, ",web,eff,span,,cyl,,", B1], None),
        ([HEADER, ",,,,,(設計値),,", B1], None),
        ([f"{HEADER},γb(参考)", f"{B1},1"], None),
        ([HEADER, B1], ["member,LC,V (env)", "B1,U1,300"]),
        ([HEADER, B1], ["member,LC,Q (kN),P (%),Axial disp (mm)", "B1,U1,300,9,1"]),
    ],
)
def test_a_harmless_word_that_the_first_release_passed_over_does_not_stop(schedule, forces, tmp_path):
    files = [lines and saved(tmp_path, "\n".join(lines), name) for lines, name in ((schedule, "a"), (forces, "b"))]
    assert members_of(*files).evaluation["V_y"] == approx([421.1], abs=0.05)
