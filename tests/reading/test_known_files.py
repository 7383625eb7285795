"""Whole files: those that the first release read, those that it misread, and exports in the manner of other programs.

All their members are illustrative. The beams of `beams.csv` carry 446.7 kN.
"""

import json

import numpy as np
import pytest
from pytest import approx

import rcnb
from rcnb.core.units import Locale
from tests.support.helpers import ROOT
from tests.support.tables import FAULTS, HEADER, answers, members_of, saved, typed_table

INPUTS = ROOT / "tests" / "inputs"
RELEASED = [json.loads(line) for line in (INPUTS / "read-by-0.1.0.jsonl").read_text(encoding="utf-8").splitlines()]
KIP, TF, KGF_CM2 = 4.448222, 9.80665, 0.0980665


def utilisations(table):
    return [None if np.isnan(value) else round(value, 2) for value in table.evaluation["utilisation"].tolist()]


@pytest.mark.parametrize("then", RELEASED, ids=lambda then: f"{then['file']}-{then['forces']}-{then['model']}")
def test_a_file_that_the_first_release_read_gives_the_same_values(then):
    table = members_of(
        INPUTS / then["file"], then["forces"] and INPUTS / then["forces"], rcnb.load_model(then["model"])
    )
    assert list(table.names) == then["names"]
    for name, values in then["values"].items():
        assert table.evaluation.entries[name].values == approx(np.array(values, dtype=float), nan_ok=True), name
    assert not table.doubts or then["file"].startswith("faults")


@pytest.mark.parametrize("paper", rcnb.models.papers(), ids=lambda paper: paper.definition.name)
def test_our_own_cases_raise_no_doubt(paper):
    name = paper.definition.name
    assert not members_of(
        ROOT / "notebooks" / "cases" / f"{name.replace('-', '_')}.csv", model=rcnb.load_model(name)
    ).doubts


def with_forces(name, **options):
    path = FAULTS / "forces" / f"{name}.csv"
    own = path.with_name(f"{name}-members.csv")
    model = rcnb.joint_moment if name == "joint" else rcnb.beam_shear
    return members_of(own if own.exists() else path.with_name("beams.csv"), path, model, **options)


@pytest.mark.parametrize(
    ("name", "options", "expected", "load_case"),
    [
        ("joint", {}, [2.27], "負加力"),
        ("kips", {"demand": "Vu [kip]"}, [1.17, 0.40], "U1"),
        ("scaled-unit", {"demand": "column C [10 kN]"}, [1.16, 0.45], "L2"),
        ("storeys", {}, [0.45, None], "ULS1"),
        ("two-axes", {"demand": "Shear-z"}, [1.16, 0.47], "cLCB1"),
        ("combination-names", {}, [1.16, 0.45], "D+E"),
        ("unique-name", {}, [1.16, 0.47], "ULS4"),
        ("two-row-header", {}, [1.16, 0.47], "CO1"),
        ("a-block-a-case", {}, [1.16, 0.47], "L+E"),
        ("joined-key", {"demand": "FZ"}, [1.17, 0.47], "4 (C)"),
    ],
)
def test_an_export_that_was_misread_or_refused(name, options, expected, load_case):
    table = with_forces(name, map=options)
    assert (utilisations(table), table.columns["load_case"][0], table.doubts) == (expected, load_case, [])
    if options:
        with pytest.raises(rcnb.FileError):
            with_forces(name)


def test_each_zone_of_a_beam_meets_its_forces():
    table = with_forces("zones")
    assert (table.names, utilisations(table)[1]) == (["G1", "G1", "G2"], 1.30)


@pytest.mark.parametrize("name", ["axial-p", "axial-under-heading"])
def test_an_axial_force_is_read_and_is_not_listed_as_unchecked(name):
    table = with_forces(name)
    assert table.entries["axial"].values.tolist() == [1500, 0]
    assert table.results(Locale())["status"].tolist() == ["warning", "ok"]
    assert len(table.source([0])["not_checked"]) == 1


@pytest.mark.parametrize(
    ("name", "options", "rule", "rows"),
    [
        ("single-loads", {}, "single-loads", [0, 1]),
        ("missing-case", {}, "missing-load-case", [1]),
        ("two-axes", {"demand": "Shear-y"}, "larger-force", [0, 1]),
    ],
)
def test_forces_that_may_be_too_small_qualify_their_members(name, options, rule, rows):
    table = with_forces(name, map=options)
    assert [(doubt.rule, doubt.rows) for doubt in table.doubts] == [(rule, rows)]
    assert np.flatnonzero(table.results(Locale())["status"] == "warning").tolist() == rows


def test_single_loads_are_added_as_the_user_says():
    table = with_forces("single-loads", combine={"地震時": "死荷重 + 地震"}, leave_out=["活荷重"])
    assert (utilisations(table), table.doubts) == ([1.16, 0.49], [])


def test_the_words_in_a_row_of_units_count():
    (doubt,) = members_of(FAULTS / "members" / "both-faces-summed.csv").doubts
    assert (doubt.cell, "上下合計" in doubt.message.en, "上下合計" in doubt.message.ja) == ("E2", True, True)
    tank = members_of(FAULTS / "members" / "tank-both-faces.csv", model=rcnb.shell_stiffness)
    assert (tank.evaluation["p_theta"], tank.doubts) == (approx([2 * 506.7 / 150 / 600]), [])
    assert utilisations(members_of(FAULTS / "members" / "tons.csv")) == [1.62]


def test_legs_may_be_counted_in_brackets():
    assert members_of(FAULTS / "members" / "legs-in-brackets.csv").evaluation["p_w"] == approx([4 * 198.6 / 800 / 200])
    assert rcnb.beam_shear.example(p_w="D13@100(2組)").V_y == rcnb.beam_shear.example(p_w="4-D13@100").V_y


@pytest.mark.parametrize(
    "headers", ["損傷前の柱幅,損傷後の柱幅", "幅(損傷前),幅(損傷後)", "width before,width after (cm)"]
)
def test_a_survey_may_give_the_widths_before_and_after(headers, tmp_path):
    after = 61.8 if "cm" in headers else 618
    survey = typed_table(tmp_path, f"柱,h,theta,{headers}", f"C1,300,40,600,{after}", model=rcnb.column_bulging)
    assert answers(survey) == approx([rcnb.column_bulging(h=300, theta=40, B=600, delta_w0=18).delta_s_total])


def test_a_negative_may_be_in_brackets_and_a_joint_meets_the_weaker_direction_of_a_plus_or_minus(tmp_path):
    beam = typed_table(tmp_path, f"{HEADER},demand", 'B1,300,400,600,0.02,28,,,"(1,200.5)"')
    assert beam.entries["demand"].values.tolist() == [-1200.5]
    header, row = (FAULTS / "forces" / "joint-members.csv").read_text(encoding="utf-8").splitlines()
    assert utilisations(typed_table(tmp_path, f"{header},demand", f"{row},±925", model=rcnb.joint_moment)) == [2.27]
    forces = saved(tmp_path, "member,LC,demand\nJ6,U1,±925", "forces.csv")
    assert utilisations(members_of(FAULTS / "forces" / "joint-members.csv", forces, rcnb.joint_moment)) == [2.27]


# Each was written before the reader's rules were looked at. In each, B1 has 520 kN at most, and B2 210.
EXPORTS = {
    "f01-frame-table.csv": {"demand": "V2"},
    "f02-end-forces.txt": {"demand": "Fy"},
    "f03-schnittgroessen.csv": {},
    "f04-ends-side-by-side.csv": {},
    "f05-cases-across.csv": {"demand": "長期 Q,短期 Q,終局 Q"},
    "f06-newtons.csv": {},
    "f07-kips.csv": {"demand": "y Shear [kip]", "axial": "Axial [kip]"},
    "f08-tonnes.xlsx": {},
    "f09-envelope.csv": {"demand": "Vz"},
    "f10-max-min.csv": {},
}
# The options, and some inputs of the first member.
SCHEDULES = {
    "m01-uk-schedule.csv": ({"p_c": "As,prov", "p_w": "Link ratio"}, {"p_c": 0.015, "p_w": 0.004, "demand": 520}),
    "m02-us-schedule.csv": ({}, {"d": 508, "p_c": 0.015, "p_w": 0.4 / 96, "fc": 27.579, "demand": 117 * KIP}),
    "m03-list-across.xlsx": ({}, {"d": 734.5, "a": 900, "p_w": 3 * 126.7 / 40_000, "f_wy": 345, "demand": 900}),
    "m04-old-units.csv": ({"f_wy": "σsy"}, {"p_c": 0.0099275, "fc": 240 * KGF_CM2, "f_wy": 3000 * KGF_CM2, "demand": 150 * TF}),
    "m05-grouped.xlsx": ({}, {"b_w": 800, "p_c": 7942 / 800_000, "fc": 27, "f_wy": 345, "demand": 1400}),
    "m06-bim-schedule.csv": ({}, {"d": 734.5, "a": 900, "fc": 27, "demand": 610}),
    "m07-deck.csv": ({"a": "載荷幅a", "b": "載荷幅b"}, {"a": 500, "b": 200, "d_m": 180.5, "demand": 100}),
    "m08-tanks.csv": ({"p_theta": "Hoop reinforcement ratio"}, {"r_i": 15_000, "p_theta": 0.011, "E_c": 28_000}),
    "m09-storeys.csv": ({}, {"b_w": 400, "d": 635, "a": 900, "f_wy": 345, "demand": 310}),
    "m10-specimens.csv": ({}, {"d": 400, "p_c": 0.02, "fc": 28.5, "p_w": 0}),
}  # fmt: skip


@pytest.mark.parametrize("name", [*EXPORTS, *SCHEDULES])
def test_a_new_export_is_read_rightly_at_once_or_stops_until_it_has_its_option(name):
    path, (options, inputs) = INPUTS / "exports" / name, SCHEDULES.get(name) or (EXPORTS[name], {})
    model = {"m07": rcnb.slab_punching, "m08": rcnb.shell_stiffness}.get(name[:3], rcnb.beam_shear)
    files = (path, None) if inputs else (path.with_name("beams.csv"), path)
    if options:
        with pytest.raises(rcnb.FileError, match="--map"):
            members_of(*files, model)
    table = members_of(*files, model, map=options)
    assert not table.doubts and not table.evaluation.failed.any()
    assert {key: table.evaluation[key][0] for key in inputs} == approx(inputs, rel=1e-4)
    assert inputs or np.abs(table.evaluation["demand"]) == approx([520, 210], rel=1e-4)
