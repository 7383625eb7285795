"""Loads, zones, notes and columns that would give a plain OK to a member that fails, if they were passed over.

The members are illustrative. The beams of `beams.csv` carry 446.7 kN.
"""

import pytest
from pytest import approx

import rcnb
from rcnb.cases.writer import csv_bytes
from rcnb.core.doubts import DoubtsError
from rcnb.core.units import Locale
from tests.support.tables import B1, FAULTS, HEADER, members_of, saved, typed_table

BEAMS = FAULTS / "forces" / "beams.csv"
GIRDER, G1 = "符号,b,D,内法スパン,かぶり,主筋,Fc,鉄筋種別", "G1,400,800,1800,40,8-D25,Fc27,SD345"
DECK, S1 = "name,a,b,h,fc,d_m,d_d,p_m,p_d,demand", "S1,200,500,200,27,160,145,0.01,0.008,600"
MIDDLE = 2 * 71.33 / 400 / 200  # the ratio of 2-D10@200 in G1


def forces(folder, *lines, **options):
    return members_of(BEAMS, saved(folder, "\n".join(lines), "forces.csv"), **options)


def rules_of(table):
    return [doubt.rule for doubt in table.doubts]


def stops(read, *arguments, **options):
    with pytest.raises(DoubtsError) as caught:
        read(*arguments, **options)
    return caught.value.doubts


def load_cases(folder, names):
    return forces(folder, "member,LC,demand", *(f"21,{name},100" for name in names.split(",")))


@pytest.mark.parametrize(
    "names", ["死荷重,L2地震動", "Gk,Qk", "G+P,K", "Self weight,Crane", "1.0DL,1.0EQX", "鉛直,水平", "雑荷重,浮力荷重"]
)
def test_one_sure_single_load_is_enough_for_a_doubt(names, tmp_path):
    assert rules_of(load_cases(tmp_path, names)) == ["single-loads"]


@pytest.mark.parametrize(
    "names", ["L,S", "常時,L2地震動", "G+P,G+P+K", "1.4D,1.2D+1.6L", "設計荷重,終局荷重", "SLS,ULS"]
)
def test_names_that_are_no_single_loads_raise_none(names, tmp_path):
    assert not load_cases(tmp_path, names).doubts


@pytest.mark.parametrize(("second", "expected"), [("LinStatic", ["single-loads"]), ("Combination", [])])
def test_a_file_may_state_the_type_of_its_load_cases(second, expected, tmp_path):
    table = forces(tmp_path, "member,OutputCase,CaseType,V (kN)", "21,A1,LinStatic,270", f"21,A2,{second},250")
    assert rules_of(table) == expected


@pytest.mark.parametrize("demand", ["QL", "QE", "QL,QE"])
def test_the_forces_of_single_loads_side_by_side_are_never_a_plain_ok(demand, tmp_path):
    schedule = typed_table(tmp_path, f"{HEADER},QL(kN),QE(kN)", f"{B1},270,250", map={"demand": demand})
    assert rules_of(schedule) == ["part-of-force"]
    table = forces(tmp_path, "部材,QL(kN),QE(kN)", "21,270,250", map={"demand": demand})
    assert rules_of(table) == ["single-loads" if "," in demand else "part-of-force"]


def test_they_may_be_added_up_and_a_design_force_beside_them_needs_nothing(tmp_path):
    lines = "部材,QL(kN),QE(kN)", "21,270,-250"
    table = forces(tmp_path, *lines, map={"demand": "QL,QE"}, combine={"U": "QL(kN) +- QE(kN)"})
    assert (table.entries["demand"].values[0], table.doubts) == (520, [])
    table = typed_table(tmp_path, f"{HEADER},QL(kN),QE(kN)", f"{B1},270,250", map={"demand": "column I + column J"})
    assert (table.entries["demand"].values[0], table.doubts) == (520, [])
    assert not typed_table(tmp_path, f"{HEADER},QL(kN),QD(kN)", f"{B1},270,520", map={"demand": "QD"}).doubts


@pytest.mark.parametrize("header", ["STP(中央)", "中央", "中央あばら筋", "stirrups mid", "STP 2", ""])
def test_other_stirrups_in_a_spare_column_qualify_the_members_where_they_differ(header, tmp_path):
    lines = f"{GIRDER},STP,{header}", f"{G1},3-D13@100,2-D10@200", f"{G1},3-D13@100,3-D13@100", f"{G1},3-D13@100,"
    assert [(d.rule, d.rows) for d in typed_table(tmp_path, *lines).doubts] == [("other-zone", [0])]


def test_so_does_another_input_of_a_zone_but_not_a_tie_that_only_holds_the_width(tmp_path):
    assert rules_of(typed_table(tmp_path, f"{GIRDER},b(中央)", f"{G1},300")) == ["other-zone"]
    assert not typed_table(tmp_path, f"{GIRDER},STP,幅止め筋", f"{G1},3-D13@100,D10@1000").doubts


def test_each_zone_is_offered_and_only_the_weaker_settles_it(tmp_path):
    lines = f"{GIRDER},端部STP,中央STP", f"{G1},3-D13@100,2-D10@200"
    (doubt,) = stops(typed_table, tmp_path, *lines)
    assert [choice.value for choice in doubt.choices] == ["端部STP", "中央STP", ""]
    assert rules_of(typed_table(tmp_path, *lines, map={"p_w": "端部STP"})) == ["other-zone"]
    table = typed_table(tmp_path, *lines, map={"p_w": "中央STP"})
    assert (table.evaluation["p_w"], table.doubts) == (approx([MIDDLE]), [])


@pytest.mark.parametrize(
    ("note", "word"),
    [
        ("Note: all forces are to be multiplied by 10", "multiplied by 10"),
        ("Note: divide the values by 1.5", "divide the values by 1.5"),
        ("注) 表示値は1/10", "表示値は1/10"),
        ("※表の値は10倍すること", "10倍"),
        ("※1.2を乗じること", "1.2を乗"),
        ("※断面力図 縮尺 1/100", None),
        ("Page 1/10", None),
    ],
)
def test_a_multiplier_in_a_footnote_is_quoted_whole(note, word, tmp_path):
    doubts = forces(tmp_path, "member,LC,V (kN)", "21,ULS,52", note).doubts
    assert [repr(word) in doubt.message.en for doubt in doubts] == ([True] if word else [])


def test_a_larger_force_under_no_header_qualifies_its_member(tmp_path):
    lines = "部材,ケース,せん断力(kN),", "21,地震時,200,520", "22,地震時,200,100"
    (doubt,) = forces(tmp_path, *lines).doubts
    assert (doubt.rule, doubt.rows) == ("larger-force", [0])
    assert forces(tmp_path, *lines, map={"demand": doubt.choices[0].value}).entries["demand"].values[0] == 520
    assert rules_of(typed_table(tmp_path, f"{HEADER},demand,", f"{B1},200,520")) == ["larger-force"]


@pytest.mark.parametrize(
    ("name", "rows"), [("22(J端)", [[1]]), ("21-J", [[0]]), ("21右端", [[0]]), ("21-2", []), ("J21", [])]
)
def test_a_members_name_with_an_end_qualifies_that_member(name, rows, tmp_path):
    lines = "member,LC,V (kN)", "21,ULS,200", "22,ULS,200", f"{name},ULS,520"
    assert [doubt.rows for doubt in forces(tmp_path, *lines).doubts] == rows
    assert not forces(tmp_path, *lines, leave_out=["forces.csv other members"] * len(rows)).doubts


@pytest.mark.parametrize(("header", "cell"), [("IM (%)", 40), ("DAF", 1.4), ("割増率", 0.4), ("動的増幅 (%)", 40)])
def test_an_impact_is_read_or_offered_however_it_is_written(header, cell, tmp_path):
    lines, model = (f"{DECK},{header}", f"{S1},{cell}"), rcnb.slab_punching
    options = (
        {} if "IM" in header else {"impact": stops(typed_table, tmp_path, *lines, model=model)[0].choices[0].value}
    )
    assert typed_table(tmp_path, *lines, model=model, map=options).evaluation["S_i"] == approx([840])


def test_the_advice_for_summed_faces_says_what_is_stated_by_it():
    path = FAULTS / "members" / "both-faces-summed.csv"
    (doubt,) = members_of(path).doubts
    assert "ONE face" in doubt.choices[0].meaning.en and "the tension face's bars alone" in doubt.message.en
    assert "ONE face" in members_of(path, map={"p_c": "主筋"}).statements[0].en


@pytest.mark.parametrize("word", ["i", "J", "Y", "L", "E", "max", "l", "eq", "yy", "k"])
@pytest.mark.parametrize("form", ["Vu ({})", "せん断力({})", "Vu\n{}({})"])
def test_an_end_an_axis_or_a_load_in_brackets_is_no_unit_but_k_may_be(word, form, tmp_path):
    def header(before):
        return f"{before}," + (form.format("," * (before.count(",") + 1), word) if "\n" in form else form.format(word))

    for read, lines in ((forces, [header("member,LC"), "21,U1,300"]), (typed_table, [header(HEADER), f"{B1},300"])):
        if word == "k":
            assert stops(read, tmp_path, *lines)[0].rule == "unknown-unit"
        else:
            table = read(tmp_path, *lines)
            assert table.entries["demand"].values[0] == 300 and table.doubts


def test_the_stirrups_and_their_strength_are_asked_about_in_one_run(tmp_path):
    doubts = stops(typed_table, tmp_path, "b,d,a,Main bars,fck,Links,fyk (MPa)", "300,500,750,4-D25,30,2-D10@150,390")
    assert [doubt.choices[0].key for doubt in doubts] == ["p_w", "f_wy"]


def test_a_schedule_takes_the_larger_of_its_two_ends_and_the_result_reads_back(tmp_path):
    lines = f"{HEADER},左端せん断力(kN),右端せん断力(kN)", f"{B1},300,▲900", f"{B1},300,", f"{B1},300,many"
    both = stops(typed_table, tmp_path, *lines)[0].choices[1]
    table = typed_table(tmp_path, *lines, map={"demand": both.value})
    assert table.entries["demand"].values[:2].tolist() == [-900, 300] and not table.doubts
    assert table.evaluation.failed.tolist() == [False, False, True] and both.meaning.ja in table.statements[0].ja
    again = members_of(saved(tmp_path, csv_bytes(table.results(Locale()))))
    assert again.entries["demand"].values[:2].tolist() == [-900, 300]


@pytest.mark.parametrize("headers", ["Qi (kN),Qj (tf)", "Qi,Qj", "Qi (kN),Qj (×10 kN)"])
def test_two_ends_are_compared_only_in_one_unit(headers, tmp_path):
    doubts = stops(typed_table, tmp_path, f"{HEADER},{headers}", f"{B1},300,90", map={"demand": "Qi,Qj"})
    assert doubts[0].rule == "no-shared-unit"
