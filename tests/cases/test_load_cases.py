"""Combinations, the load case that governs, and the weaker face. Members and forces are illustrative."""

import csv
import io
import random
from itertools import product
from pathlib import Path

import pytest
from pytest import approx

import rcnb
from rcnb.cases.combinations import parse
from tests.support import plain
from tests.support.helpers import call

INPUTS = Path(__file__).with_name("inputs")
FACTORS = {"gamma_c": 1.3, "gamma_s": 1.0, "gamma_bc": 1.3, "gamma_bs": 1.1, "gamma_bm": 1.1, "gamma_i": 1.2}
SET = [f"--set={name}={value}" for name, value in FACTORS.items()]
CHECKS = ["beam-shear", "railway-2023", "jsce-bending"]
BEAMS = "case,b_w,d,a,p_c,fc,p_w,f_wy,gamma_b\nG1,300,400,600,0.0214,27.8,0.0048,390,1\nG2,300,400,600,0.0214,27.8,0.0048,390,1\n"
HEADER = "member,load case,position,demand [kN]\n"


def calc(*arguments, cwd=None):
    done = call("calc", *arguments, cwd=cwd)
    assert done.returncode == 0, done.stderr
    return {row["case"]: row for row in csv.DictReader(io.StringIO(done.stdout))}


def with_forces(tmp_path, forces, *options, beams=BEAMS):
    (tmp_path / "beams.csv").write_text(beams, encoding="utf-8")
    (tmp_path / "forces.csv").write_text(forces, encoding="utf-8")
    return calc("beam-shear", "beams.csv", "--forces", "forces.csv", *options, cwd=tmp_path)


def test_the_job_gives_its_table():
    maps = ["demand=せん断-z (kN)", "moment=曲げ-y (kN・m)", "axial=軸力 (kN)"]
    options = [*SET, *(f"--map={one}" for one in maps), "--check", ",".join(CHECKS)]
    options += ["--combine", "常時=1.1 死荷重 + 1.2 活荷重", "--combine", "地震時=死荷重 ± 地震"]
    rows = calc("beam-shear", "schedule.csv", "--forces", "forces.csv", *options, cwd=INPUTS / "job")
    for name, forces, ratios, governs, verdict, load_case in [
        ("CB1", (1410, 2473.3, 85), (0.642, 0.706, 0.679), "railway-2023", "OK", "地震時"),
        ("CB2", (1230, 1665.0, 60), (1.101, 1.037, 0.634), "beam-shear", "NG", "地震時"),
        ("CB3", (2290, 3834.0, 90), (0.771, 1.053, 0.687), "railway-2023", "NG", "地震時"),
        ("CB4", (790, 1353.3, 40), (0.475, 0.580, 1.283), "jsce-bending", "NG", "地震時"),
        ("CB5", (1670, 1624.0, 70), (0.809, 0.795, 0.362), "beam-shear", "OK", "常時"),
    ]:
        row = rows[name]
        assert [abs(float(row[header])) for header in ("demand [kN]", "moment [kN*m]", "axial [kN]")] == approx(forces)
        assert [float(row[f"{check} utilisation"]) for check in CHECKS] == approx(ratios, abs=5e-4)
        assert (row["governs"], row["verdict"], row["load_case"], row["status"]) == (governs, verdict, load_case, "ok")


@pytest.mark.parametrize("seed", range(4))
def test_seeded_jobs_agree_with_a_plain_calculation_of_every_combination_at_every_place(tmp_path, seed):
    rng = random.Random(seed)
    members, loads = {}, {}
    for number in range(8):
        d = rng.randrange(600, 1500)
        members[f"G{number}"] = {"b_w": rng.randrange(400, 900), "d": d, "h": d + 100, "a": round(d * rng.uniform(1, 2.4)),
                                 "p_c": 0.012, "fc": 27, "p_w": 0.005, "f_wy": 345, "f_y": 345}  # fmt: skip
    for key in product(members, ["D", "L", "E"], ["I", "M", "J"]):
        count = 2 if key[1] == "L" else 1  # its Max and its Min
        loads[key] = [[rng.randrange(-size, size) for size in (600, 900, 80)] for _ in range(count)]
    lines = [",".join(map(str, [*key, *forces])) for key, rows in loads.items() for forces in rows]
    rng.shuffle(lines)
    forces = "\n".join(["member,load case,position,demand [kN],moment [kN*m],axial [kN]", *lines])
    beams = "\n".join(
        [f"case,{','.join(members['G0'])}", *(f"{n},{','.join(map(str, m.values()))}" for n, m in members.items())]
    )
    combine = ["--combine=A=1.1 D + 1.2*L", "--combine=B=0.9×D +- E ± 0.3L"]
    rows = with_forces(tmp_path, forces, *SET, *combine, "--check", ",".join(CHECKS), beams=beams)

    sums = [("A", 1.1, 1.2, 0), *(("B", 0.9, 0.3 * live, quake) for live in (1, -1) for quake in (1, -1))]
    for name, member in members.items():
        totals = []
        for (combination, *factors), place in product(sums, "IMJ"):
            for terms in product(*(loads[name, load, place] for load in "DLE")):
                total = [
                    abs(sum(f * term[force] for f, term in zip(factors, terms, strict=True))) for force in range(3)
                ]
                totals.append((*total, combination))
        demand, moment, axial = (max(totals, key=lambda total: total[force]) for force in range(3))
        expected = plain.beam_utilisations(**member, **FACTORS, demand=demand[0], moment=moment[1], axial=axial[2])
        assert [float(rows[name][f"{check} utilisation"]) for check in CHECKS] == approx([expected[c] for c in CHECKS])
        assert rows[name]["load_case"] == (moment if rows[name]["governs"] == "jsce-bending" else demand)[3]


def test_a_member_that_lacks_a_load_or_a_place_has_no_verdict_and_is_told_which(tmp_path):
    forces = HEADER + "G1,D,I,100\nG1,D,J,-100\nG1,E,I,200\nG2,D,I,100\nG2,E,I,-200\n"
    rows = with_forces(tmp_path, forces, "--combine", "EQ=D ± E")
    assert (rows["G1"]["verdict"], rows["G1"]["status"]) == ("", "warning")
    assert "needs the load case E, which this member does not have at J" in rows["G1"]["message"]
    assert (rows["G2"]["demand [kN]"], rows["G2"]["verdict"]) == ("300.0", "OK")


def test_a_load_that_no_combination_uses_qualifies_until_it_is_left_out(tmp_path):
    forces = HEADER + "G1,D,I,100\nG1,W,I,900\nG2,D,I,100\n"
    rows = with_forces(tmp_path, forces, "--combine", "ULS=1.4 D")
    assert (rows["G1"]["verdict"], rows["G1"]["status"]) == ("OK", "warning")
    assert "No combination uses the load case W" in rows["G1"]["message"] and "--leave-out" in rows["G1"]["message"]
    rows = with_forces(tmp_path, forces, "--combine", "ULS=1.4 D", "--leave-out", "W")
    assert [(row["demand [kN]"], row["status"]) for row in rows.values()] == [("140.0", "ok")] * 2


@pytest.mark.parametrize(
    ("text", "sums"),
    [
        ("1.1 D + 1.2 L", ["1.1 D + 1.2 L"]),
        ("D +- 1.0*E", ["D + E", "D − E"]),
        ("０．９×死荷重 − Ｅ", ["0.9 死荷重 − E"]),
        ('-d + .5 "E-X" + "1G"', ["− D + 0.5 E-X + 1G"]),
        ("Live load+1.0E", ["Live load + E"]),
    ],
)
def test_a_combination_is_read_as_engineers_write_it(text, sums):
    assert [one.formula for one in parse("C", text, ["D", "L", "E", "E-X", "1G", "死荷重", "Live load"])] == sums


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1.2 (D + L)", "cannot be read"),
        ("D +", "cannot be read"),
        ("", "cannot be read"),
        ("1,1 D", "cannot be read"),
        ("D * 1.2", "cannot be read"),
        ("2D", "cannot be read"),  # it could be the load case of that name
        ("D L", "Unknown load case 'D L'"),
        ("D + Snow", "Unknown load case 'Snow'"),
        ("D + 0.3 D", "has D twice"),
        ("__import__('os')", "Unknown load case"),
    ],
)
def test_a_combination_that_is_not_plain_is_refused(text, words):
    with pytest.raises(rcnb.InputError, match=words):
        parse("C", text, ["D", "L", "2D"])


def test_a_joints_load_cases_are_checked_one_by_one_and_a_smaller_reversed_one_governs():
    row = calc("joint-moment", "joint-members.csv", "--forces", "joint.csv", cwd=INPUTS)["J6"]
    assert (row["demand [kN*m]"], row["verdict"]) == ("-925.0", "NG")
    assert float(row["utilisation"]) == approx(2.27, abs=0.005)


def test_a_joints_smaller_reversed_moment_governs_over_a_larger_forward_one(tmp_path):
    (tmp_path / "forces.csv").write_text(
        "member,load case,demand [kN*m]\nJ6,ULS1,1000\nJ6,ULS2,-450\n", encoding="utf-8"
    )
    row = calc("joint-moment", INPUTS / "joint-members.csv", "--forces", "forces.csv", cwd=tmp_path)["J6"]
    assert (row["load_case"], row["verdict"], float(row["utilisation"])) == (
        "ULS2",
        "NG",
        approx(450 / 406.67, rel=1e-4),
    )


FACES = "case,b_w,h,L_0,cover,上端筋,下端筋,p_w,fc,f_wy,f_y,gamma_b,demand\n"


def faces(tmp_path, *options, demand=815, f_y=""):
    rows = [f"{name},450,650,2200,40,{bars},4-D13@150,24,345,{f_y},1,{demand}" for name, bars in
            (("G1", "5-D25,5/2/1-D25"), ("G2", "5/2/1-D25,5-D25"), ("G3", "5-D25,5-D25"))]  # fmt: skip
    (tmp_path / "beams.csv").write_text(FACES + "\n".join(rows), encoding="utf-8")
    return list(calc("beam-shear", "beams.csv", *options, cwd=tmp_path).values())


@pytest.mark.parametrize("demand", [815, ""])
def test_a_beam_is_checked_on_its_weaker_face_although_that_has_more_steel(tmp_path, demand):
    rows = faces(tmp_path, demand=demand)
    assert [float(row["V_y [kN]"]) for row in rows] == approx([808.0, 808.0, 828.2], abs=0.05)
    assert [row["p_c"] for row in rows] == ["5/2/1-D25", "5/2/1-D25", "5-D25"]
    assert [row["verdict"] for row in rows] == (["NG", "NG", "OK"] if demand else [""] * 3)


def test_the_face_with_less_steel_still_warns_that_its_bars_yield_first(tmp_path):
    first, _, same = faces(
        tmp_path, demand=450, f_y=345
    )  # 0.9 A_s f_y d/a is 418 kN with 5-D25, and 633 with 5/2/1-D25
    assert "other face" in first["message"] and "bars yield first" in first["message"]
    assert "other face" not in same["message"]


def test_with_several_checks_each_has_its_own_weaker_face(tmp_path):
    first, second, same = faces(tmp_path, "--check", "beam-shear,jsce-bending", demand=300, f_y=345)
    for row in (first, second):
        assert float(row["beam-shear utilisation"]) == approx(300 / 808.0, rel=1e-4)
        assert float(row["jsce-bending utilisation"]) == approx(float(same["jsce-bending utilisation"]))


def test_the_sheet_names_both_faces_and_has_the_other_ones_warning(tmp_path):
    faces(tmp_path, demand=450, f_y=345)
    assert call("report", "beam-shear", "beams.csv", "--out", "out", "--form", "short", cwd=tmp_path).returncode == 0
    page = (tmp_path / "out" / "G1.html").read_text(encoding="utf-8")
    assert "with 5/2/1-D25, is worked out; the other has 5-D25" in page and "With the bars of the other face" in page


def test_a_face_for_which_the_model_has_no_result_fails_the_member(tmp_path):
    (tmp_path / "beams.csv").write_text(
        FACES + "G1,450,650,6000,40,5-D25,5/5/5-D25,4-D13@150,24,345,,1,100", encoding="utf-8"
    )
    done = call("calc", "beam-shear", "beams.csv", cwd=tmp_path)  # a/d is 5.13 on one face, and 5.75 on the other
    assert done.returncode == 1 and "a/d must be under 5.33" in done.stderr


def test_a_joints_load_case_that_gets_no_verdict_leaves_the_joint_with_none(tmp_path):
    members = "case,b_c,D_c,j_c,H,b_b,D_b,j_b,L,step,fc,T_b\nJ1,800,800,660,3600,500,800,660,6500,450,30,2500\n"
    (tmp_path / "joints.csv").write_text(members, encoding="utf-8")
    (tmp_path / "forces.csv").write_text("member,load case,demand [kN*m]\nJ1,ULS1,500\nJ1,ULS2,-10\n", encoding="utf-8")
    row = calc("joint-moment", "joints.csv", "--forces", "forces.csv", cwd=tmp_path)["J1"]
    assert (row["load_case"], row["verdict"]) == ("ULS2", "")


def test_an_axial_force_that_one_load_lacks_counts_as_0_and_qualifies(tmp_path):
    forces = "member,load case,demand [kN],axial [kN]\nG1,D,100,20\nG1,E,100,\nG2,D,100,20\nG2,E,100,5\n"
    rows = with_forces(tmp_path, forces, "--combine", "EQ=D ± E")
    assert [(row["axial [kN]"], row["status"]) for row in rows.values()] == [("20.0", "warning"), ("25.0", "ok")]


def test_a_joint_is_checked_for_each_load_case_on_each_face(tmp_path):
    joint = {"b_c": 700, "D_c": 700, "j_c": 580, "H": 3600, "b_b": 450, "D_b": 750, "j_b": 630, "L": 6000}
    joint |= {"step": 100, "fc": 30, "f_y": 490}  # less steel is weaker forwards, and more steel in reverse
    ratios = {
        (bars, demand): rcnb.joint_moment(**joint, A_s=bars, demand=demand).utilisation
        for bars in ("12-D29", "14-D29")
        for demand in (1000, -900)
    }
    members = f"case,{','.join(joint)},梁上端筋,梁下端筋\nJ1,{','.join(map(str, joint.values()))},14-D29,12-D29\n"
    (tmp_path / "joints.csv").write_text(members, encoding="utf-8")
    forces = "member,load case,demand [kN*m]\nJ1,ULS1,1000\nJ1,ULS2,-900\n"
    (tmp_path / "forces.csv").write_text(forces, encoding="utf-8")
    row = calc("joint-moment", "joints.csv", "--forces", "forces.csv", cwd=tmp_path)["J1"]
    assert float(row["utilisation"]) == approx(max(ratios.values()))
