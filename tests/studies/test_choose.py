"""`rcnb choose`."""

import csv
import io
import random
import re
from pathlib import Path

import pytest
from pytest import approx

import rcnb
from tests.support.helpers import call

JOB = Path(__file__).with_name("job")
AREAS = {10: 71.33, 13: 126.7, 16: 198.6, 19: 286.5, 22: 387.1, 25: 506.7}
SPACINGS = (100, 125, 150, 200, 250, 300)
BEAM = {"b_w": 500, "h": 900, "L_0": 2400, "cover": 40, "p_c": "6-D29", "fc": 27, "f_wy": 345, "f_y": 345}


def run(tmp_path, members, *arguments, command="choose"):
    with (tmp_path / "members.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, ["case", *members[0]])
        writer.writeheader()
        writer.writerows({"case": f"M{number}", **member} for number, member in enumerate(members))
    model, *others = arguments
    name = [others.pop(0)] if command == "choose" else []
    done = call(command, model, *name, tmp_path / "members.csv", *others)
    return done, list(csv.DictReader(io.StringIO(done.stdout)))


def by_weight(counts):
    """Each bar's text, area per length and spacing; the lightest first, and of equals the wider."""
    bars = [
        (f"{count}-D{size}@{spacing}" if count > 1 else f"D{size}@{spacing}", round(count * area / spacing, 9), spacing)
        for count in counts
        for size, area in AREAS.items()
        for spacing in SPACINGS
    ]
    return sorted(bars, key=lambda bar: (bar[1], -bar[2]))


def test_the_job_gets_its_least_stirrups():
    among = ",".join(f"{n}-D{size}@{s}" for n in (2, 4) for size in (13, 16, 19, 22) for s in (125, 150, 200))
    factors = ["gamma_c=1.3", "gamma_bc=1.3", "gamma_bs=1.1", "gamma_bm=1.1", "gamma_i=1.2"]
    columns = ["demand=せん断-z (kN)", "moment=曲げ-y (kN・m)", "axial=軸力 (kN)"]
    done = call(
        *("choose", "beam-shear", "p_w", JOB / "schedule.csv", "--forces", JOB / "forces.csv", "--among", among),
        *("--check", "beam-shear,railway-2023,jsce-bending"),
        *("--combine", "常時=1.1 死荷重 + 1.2 活荷重", "--combine", "地震時=死荷重 ± 地震"),
        *(f"--set={factor}" for factor in factors),
        *(f"--map={column}" for column in columns),
    )
    rows = list(csv.DictReader(io.StringIO(done.stdout)))
    assert done.returncode == 0
    assert [row["p_w_chosen"] for row in rows] == ["2-D16@150", "4-D13@200", "", "", "2-D19@200"]
    assert [float(rows[row]["utilisation_chosen"]) for row in (0, 1, 4)] == approx([0.988, 0.979, 0.975], abs=5e-4)
    assert rows[0]["mode_chosen"] == "shear" and "turns from flexure to shear" in rows[0]["message_chosen"]
    assert "railway-2023 stands in the way" in rows[2]["message_chosen"]
    assert "jsce-bending stands in the way" in rows[3]["message_chosen"]


@pytest.mark.parametrize("checks", [[], ["--check", "beam-shear,railway-2023"]])
def test_chosen_stirrups_pass_when_typed_in_and_no_lighter_ones_do(tmp_path, checks):
    rng, beams, bars = random.Random(len(checks)), [], by_weight((2, 4, 6))
    for _ in range(16):
        b_w, h = rng.randrange(300, 900, 50), rng.randrange(450, 1400, 50)
        beam = {"b_w": b_w, "h": h, "L_0": round(h * rng.uniform(1.6, 3.8)), "cover": 40, "fc": rng.choice([24, 36])}
        faces = {"上端筋": f"{rng.randint(4, 6)}-D29", "下端筋": f"{rng.randint(3, 5)}/3-D25"}
        loads = {"demand": round(b_w * h * rng.uniform(0.5, 3.6) / 1000), "gamma_b": 1.2}
        beams.append(beam | faces | loads | {"p_w": "2-D13@200", "f_wy": rng.choice([295, 345, 785])})
    _, chosen = run(tmp_path, beams, "beam-shear", "p_w", *checks)
    _, typed = run(
        tmp_path, [beam | {"p_w": bar[0]} for beam in beams for bar in bars], "beam-shear", *checks, command="calc"
    )
    for number, (beam, row) in enumerate(zip(beams, chosen, strict=True)):
        passing = []
        for (text, amount, spacing), result in zip(bars, typed[number * len(bars) :], strict=False):
            is_warned = re.search(r"p_w|web-crushing", result["message"])
            if result["verdict"] != "OK" or is_warned:
                continue
            if amount / beam["b_w"] >= 0.0015 and spacing <= float(result["d_used [mm]"]) / 2:
                passing.append((text, result["utilisation"]))
        assert (row["p_w_chosen"], row["utilisation_chosen"]) == (passing or [("", "")])[0], beam
    assert 6 <= sum(bool(row["p_w_chosen"]) for row in chosen) < 16


def passes(model, test, **inputs):
    try:
        return test(model(**inputs))
    except rcnb.InputError:
        return False


def test_a_deck_with_no_bars_yet_gets_the_least_that_carry_its_wheel(tmp_path):
    slab = {"a": 500, "b": 200, "h": 220, "cover": 40, "p_d": "D16@150", "fc": 30}
    demands = (300, 850, 1000, 5000)
    done, rows = run(tmp_path, [slab | {"demand": demand} for demand in demands], "slab-punching", "p_m")
    for demand, row in zip(demands, rows, strict=True):
        enough = (
            text
            for text, _, _ in by_weight([1])
            if passes(rcnb.slab_punching, lambda r: r.verdict == "OK", **slab, p_m=text, demand=demand)
        )
        assert row["p_m_chosen"] == next(enough, "")
    assert done.returncode == 0
    assert len({row["p_m_chosen"] for row in rows}) == 4 and rows[1]["verdict"] == "OK"


@pytest.mark.parametrize(("target", "limit"), [([], 1e9), (["--target", "delta_r=0.5 cm"], 5)])
def test_a_wall_gets_the_least_bars_that_do_not_yield_or_that_hold_its_swelling(tmp_path, target, limit):
    wall = {"D_i": 20_000, "h": 300, "head": 9000, "fc": 30, "f_y": 345}
    _, (row,) = run(tmp_path, [wall | {"p_theta": "2-D13@200"}], "shell-stiffness", "p_theta", *target)
    results = ((text, rcnb.shell_stiffness(**wall, p_theta=text)) for text, _, _ in by_weight([2]))
    text, result = next((text, result) for text, result in results if result.delta_r <= limit and not result.warnings)
    assert (row["p_theta_chosen"], float(row["delta_r_chosen [mm]"])) == (text, approx(result.delta_r))


def test_each_member_without_a_choice_is_told_why(tmp_path):
    beam = BEAM | {"p_w": "2-D13@200", "demand": 1500}
    members = [beam | {"demand": ""}, beam | {"fc": 2700}, beam | {"demand": 9000}, beam]
    done, rows = run(tmp_path, members, "beam-shear", "p_w", "--among", "2-D10@300、4-D19@150")
    assert done.returncode == 1 and not any(row["p_w_chosen"] for row in rows)
    reasons = [
        "has no demand",
        "fc = 2700",
        "beam-shear stands in the way",
        "4-D19@150 would pass, but with this warning",
    ]
    assert all(reason in row["message_chosen"] for reason, row in zip(reasons, rows, strict=True))


def test_of_equal_amounts_the_wider_spacing_is_taken_and_its_conditions_are_said(tmp_path):
    member = BEAM | {"p_w": "", "demand": 600}
    _, (row,) = run(tmp_path, [member], "beam-shear", "p_w", "--among", "2-D13@100,4-D13@200")
    assert row["p_w_chosen"] == "4-D13@200" and "No safety factor" in row["message_chosen"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["fc"], "Allowed: p_c, p_w"),
        (["p_c"], "no usual list"),
        (["p_w", "--among", "0.004"], "is none"),
        (["p_w", "--among", ""], "is none"),
        (["p_w", "--among", "2-D14@100"], "not a JIS bar"),
        (["p_w", "--target", "Vy=3"], "Did you mean V_y"),
    ],
)
def test_a_wrong_call_names_its_cause(tmp_path, arguments, words):
    done, _ = run(tmp_path, [BEAM | {"p_w": "2-D13@200"}], "beam-shear", *arguments)
    assert done.returncode == 2 and words in done.stderr


def test_solve_meets_every_check_that_is_chosen():
    beam = ["b_w=300", "d=400", "h=450", "a=600", "p_c=0.0214", "fc=27.8", "f_wy=390", "demand=440", "utilisation=1"]
    alone, both = (call("solve", "beam-shear", "p_w", *beam, *more) for more in ([], ["--check=beam-shear,jsce-bar"]))
    V_c = 2.5**0.25 * 2.14 ** (1 / 3) * 0.2 * 27.8 ** (1 / 3) * 120
    assert float(both.stdout.split()[2]) == approx((440 - V_c) / (300 * 390 * 0.4 / 1.15), rel=5e-4)
    assert "jsce-bar governs" in both.stdout and float(alone.stdout.split()[2]) < float(both.stdout.split()[2])
