"""A case worked by hand for each cap and branch of the code formulas. Each line puts that branch's numbers in, in N."""

from math import pi, sqrt

import pytest
from pytest import approx

from rcnb import models
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Number

CODES = {code.definition.name: code.definition for paper in models.papers() for code in paper.codes}
BEAM = {"b_w": 400, "d": 1000, "a": 1000, "p_c": 0.01, "fc": 25}
STIRRUPS = {"p_w": 0.008, "f_wy": 400}
SLAB = {"a": 400, "b": 400, "d_m": 210, "d_d": 190, "fc": 25, "p_m": 0.01, "p_d": 0.01}
JOINT = {"b_c": 700, "D_c": 800, "H": 3500, "b_b": 500, "D_b": 900, "j_b": 700, "L": 8000, "fc": 32}
WALL = {"r_i": 4000, "h": 200, "p_theta": 0.02, "E_c": 25000, "f_t": 2, "f_y": 400, "P_i": 0.2}
UNCRACKED = 0.9 * 4200 / (25000 * (1 + 7 * 0.02))  # mm for each N/mm2 of hoop stress
F_J = 0.8 * 32**0.7


PULLED = {"h": 1200, "f_y": 400, "axial": -300, "p_w": 0.002, "f_wy": 400}
LEAST_PULL = {"axial": 0.0004, "fc": 27, "a": 2000, "p_w": 0}
TALL = BEAM | {"h": 1200, "fc": 27, "p_w": 0.002, "f_wy": 400}
WITH_BENDING = ("jsce-bending", "jsce-bar", "jsce-deep-beam", "railway-2023")


def balanced(fc, k_1, eps):
    """The section's strength in kN*m with the balanced ratio of steel, at f_y = 400."""
    depth = (0.52 + 80 * eps) * eps / (eps + 0.002)
    return {"fc": fc, "p_c": 0.079}, k_1 * fc * depth * 400 * (1 - depth / 2)


OVER_REINFORCED = [balanced(25, 0.85, 0.0035), balanced(65, 0.805, 0.003), balanced(86, 0.742, 0.0025)]


def beta_n(fc, axial=300):
    return 1 - 4 * (axial * 0.2) / (1600 * (1 - 4 / (1.7 * fc)))


def kn(newtons):
    return newtons / 1000


# Code, inputs, the results by hand; or "error", "warning" or a count of notes.
BY_HAND = [
    ("jsce-deep-beam", BEAM, {"V_dd": kn(1 * 1 * 2.5 * 0.95 * 400 * 1000)}),
    ("jsce-deep-beam", BEAM | {"d": 625, "a": 1250, "p_c": 0.0225}, {"V_dd": kn(1.6**0.25 * 1.25 * 1 * 0.95 * 400 * 625)}),
    ("jsce-deep-beam", BEAM | {"d": 100, "a": 100, "p_c": 0.0625}, {"V_dd": kn(1.5 * 1.5 * 2.5 * 0.95 * 400 * 100)}),
    ("jsce-deep-beam", BEAM | {"p_w": 0.002}, {"beta_w": 4.2 * 0.2 ** (1 / 3) * 0.25 / 5}),
    ("jsce-deep-beam", BEAM | {"p_w": 0.01, "a": 1500}, {"V_dd": kn((1 + 0.63) * 1 * (5 / 3.25) * 0.95 * 400 * 1000)}),
    ("jsce-deep-beam", BEAM | {"p_w": 0.0019}, {"beta_w": 0}),
    ("jsce-deep-beam", BEAM | {"p_w": 0.01, "a": 500}, {"beta_w": 0}),
    ("jsce-deep-beam", BEAM | {"a": 2020}, "error"),
    ("jsce-bar", BEAM | {"fc": 27}, {"V_yd": kn(0.6 * 400 * 1000)}),
    ("jsce-bar", BEAM | {"fc": 27, "d": 625, "p_c": 0.008}, {"V_yd": kn(1.6**0.25 * 0.8 ** (1 / 3) * 0.6 * 400 * 625)}),
    ("jsce-bar", BEAM | {"fc": 64, "d": 100, "p_c": 0.04}, {"V_cd": kn(1.5 * 1.5 * 0.72 * 400 * 100)}),
    ("jsce-bar", BEAM | STIRRUPS | {"d": 1150}, {"V_sd": kn(0.008 * 400 * 400 * 1000)}),
    ("jsce-bar", BEAM | {"fc": 24, "p_w": 0.012, "f_wy": 785}, {"V_yd": kn(1.25 * sqrt(24) * 400 * 1000)}),
    ("jsce-bar", BEAM | {"fc": 49, "p_w": 0.012, "f_wy": 785}, {"V_yd": kn(7.8 * 400 * 1000)}),
    ("jsce-bar", BEAM | PULLED | {"fc": 27}, {"V_cd": kn(beta_n(27) * 0.6 * 400 * 1000)}),
    ("jsce-deep-beam", BEAM | {"a": 500, "p_c": 0.04, "fc": 60}, {"V_dd": kn(7.8 * 400 * 1000)}),
    ("jsce-deep-beam", BEAM | {"a": 100, "p_c": 0.04}, {"V_dd": kn(1.25 * 5 * 400 * 1000)}),
    ("jsce-deep-beam", BEAM | PULLED | {"p_w": 0}, {"V_dd": kn(beta_n(25) * 2.5 * 0.95 * 400 * 1000)}),
    *((name, BEAM | {"axial": -1500}, "warning") for name in ("jsce-bar", "jsce-deep-beam", "aij-arakawa", "en1992-beam")),
    ("railway-2023", TALL, {"V_d": kn((1.3 - 30 * (0.8 / 27) ** 2) * 17.4 * 0.6 * 400 * 600 * 0.3 + 0.8 * 400 * 1000 / 1.15)}),
    ("railway-2023", TALL | {"a": 800, "p_w": 0.0054}, {"V_cd": kn((1.3 - 30 * 0.0064) * 17.4 * 0.6 * 400 * 600 / 3)}),
    ("railway-2023", TALL | {"a": 2000, "d": 625, "p_c": 0.008}, {"V_cd": kn(1.6**0.25 * 0.8 ** (1 / 3) * 0.6 * 400 * 625)}),
    ("railway-2023", TALL | {"a": 2000, "p_w": 0.01}, {"V_cd": kn(0.6 * 400 * 1000), "V_sd": kn(2.7 * 400 * 1000 / 1.15)}),
    ("railway-2023", TALL | {"a": 2000, "d": 100, "p_c": 0.04, "fc": 64}, {"V_cd": kn(1.5 * 1.5 * 0.72 * 400 * 100)}),
    ("railway-2023", TALL | {"f_wy": 785}, {"q": 0.002 * 25}),
    ("railway-2023", TALL | {"f_wy": 1275, "fc": 40}, {"q": 0.002 * 800 / 40}),
    ("railway-2023", TALL | {"p_w": 0, "a": 2000}, {"V_sd": 0}),
    ("railway-2023", TALL | {"a": 300, "p_w": 0.02, "p_c": 0.04, "fc": 81}, {"V_d": kn(9.8 * 400 * 1000)}),
    ("railway-2023", TALL | {"a": 300, "p_w": 0.02, "p_c": 0.04, "fc": 49, "h": 2000}, {"V_d": kn(1.25 * 7 * 400 * 1000)}),
    ("railway-2023", TALL | PULLED | {"a": 2000}, {"V_cd": kn(beta_n(27) * 0.6 * 400 * 1000)}),
    ("railway-2023", TALL | {"p_w": 0.0019}, "warning"),
    ("railway-2023", BEAM, "error"),
    ("railway-2023", TALL | {"axial": 1}, "error"),
    ("jsce-bending", BEAM | {"f_y": 400}, {"M_u": 1600 * (1 - 4 / (1.7 * 25))}),
    ("jsce-bending", BEAM, "error"),
    *((name, BEAM | PULLED | section, {"M_u": M_u}) for name in WITH_BENDING for section, M_u in OVER_REINFORCED),
    ("jsce-bar", BEAM | PULLED | LEAST_PULL, {"V_cd": kn(beta_n(27, 0.0004) * 0.6 * 400 * 1000)}),
    ("jsce-deep-beam", BEAM | PULLED | LEAST_PULL | {"fc": 25, "a": 1000}, {"V_dd": kn(beta_n(25, 0.0004) * 2.5 * 0.95 * 400 * 1000)}),
    ("railway-2023", BEAM | PULLED | LEAST_PULL, {"V_cd": kn(beta_n(27, 0.0004) * 0.6 * 400 * 1000)}),
    *((name, BEAM | PULLED | {"axial": 9000}, {"beta_n": 0}) for name in WITH_BENDING[1:]),
    ("aij-arakawa", BEAM | {"a": 500}, {"Q_su": kn(0.068 * 43 / 1.12 * 400 * 875), "Q_su_min": kn(0.053 * 43 / 1.12 * 400 * 875)}),
    ("aij-arakawa", BEAM | {"a": 4000, "p_c": 0.02},
     {"Q_su": kn(0.068 * 2**0.23 * 43 / 3.12 * 400 * 875), "Q_su_min": kn(0.053 * 2**0.23 * 43 / 3.12 * 400 * 875)}),
    ("aij-arakawa", BEAM | {"a": 2000, "p_w": 0.01, "f_wy": 400}, {"Q_su": kn((0.068 * 43 / 2.12 + 1.7) * 400 * 875)}),
    ("aij-arakawa", BEAM | {"p_w": 0.02, "f_wy": 300}, {"tau_w": 0.85 * sqrt(3.6)}),
    ("en1992-beam", BEAM | {"d": 800, "fc": 27}, {"V_Rd": kn(0.18 * 1.5 * 3 * 400 * 800)}),
    ("en1992-beam", BEAM | {"d": 150, "fc": 32, "p_c": 0.03}, {"V_Rd": kn(0.18 * 2 * 4 * 400 * 150)}),
    ("en1992-beam", BEAM | {"d": 800, "p_c": 0.0005}, {"V_Rd": kn(0.035 * 1.5**1.5 * 5 * 400 * 800)}),
    ("en1992-beam", BEAM | {"p_w": 0.002, "f_wy": 400}, {"V_Rd": kn(0.002 * 400 * 900 * 400 * 2.5)}),
    ("en1992-beam", BEAM | {"p_w": 0.009, "f_wy": 300}, {"cot_theta": 2, "V_Rd_max": kn(400 * 900 * 13.5 / 2.5)}),
    ("en1992-beam", BEAM | {"p_w": 0.03, "f_wy": 400}, {"cot_theta": 1, "V_Rd": kn(400 * 900 * 13.5 / 2)}),
    ("en1992-beam", BEAM | {"d": 800, "fc": 27, "p_w": 0.0002, "f_wy": 400}, {"V_Rd": kn(0.81 * 400 * 800)}),
    ("en1992-beam", BEAM | {"fc": 91}, "warning"),
    ("en1992-punching", SLAB | {"a": 900, "d_m": 810, "d_d": 790, "fc": 27, "p_m": 0.02, "p_d": 0.005},
     {"V_Rd_c": kn(0.18 * 1.5 * 3 * (2600 + 3200 * pi) * 800)}),
    ("en1992-punching", SLAB | {"a": 100, "b": 100, "d_m": 250, "d_d": 250, "fc": 24, "p_m": 0.015, "p_d": 0.015},
     {"V_Rd_c": kn(0.4 * 0.6 * 0.904 * 24 * 400 * 250)}),
    ("en1992-punching", SLAB | {"d_m": 160, "d_d": 140, "fc": 32, "p_m": 0.03, "p_d": 0.03, "sigma_pm": 3, "sigma_pd": 1},
     {"V_Rd_c": kn((0.18 * 2 * 4 + 0.2) * (1600 + 600 * pi) * 150)}),
    ("en1992-punching", SLAB | {"p_m": 0.0005, "p_d": 0.0005}, {"v_c": 0.035 * 2**1.5 * 5}),
    ("en1992-punching", SLAB | {"fc": 91}, "warning"),
    ("aci318-punching", SLAB, {"V_c": kn(0.33 * 5 * 2400 * 200)}),
    ("aci318-punching", SLAB | {"a": 100, "fc": 81}, {"V_c": kn(0.17 * 1.5 * 8.3 * 1800 * 200)}),
    ("aci318-punching", SLAB | {"a": 1800, "b": 1800}, {"V_c": kn(0.083 * 3 * 5 * 8000 * 200)}),
    ("aci318-punching", SLAB | {"d_m": 1760, "d_d": 1740}, {"v_c": 0.5 * 0.33 * 5}),
    ("aci318-punching", SLAB | {"sigma_pm": 0.9, "sigma_pd": 3.1}, {"v_c": 0.29 * 5 + 0.3 * 2}),
    ("aci318-punching", SLAB | {"sigma_pm": 4, "sigma_pd": 6, "fc": 49, "a": 1800, "b": 1800}, {"v_c": 0.083 * 2.5 * 5.8 + 0.3 * 3.5}),
    ("aci318-punching", SLAB | {"sigma_pm": 0.89, "sigma_pd": 3}, {"v_c": 0.33 * 5}),
    ("aci318-punching", SLAB | {"sigma_pd": 0.2}, 1),  # that prestress is left out
    ("aci318-punching", SLAB | {"sigma_pm": 0.9, "sigma_pd": 0.9, "fc": 64}, 2),  # its conditions, and that it gives less
    ("jsce-punching", SLAB, {"V_pcd": kn(5**0.25 * 1 * (1 + 1 / 3) * 1.0 * (1600 + 200 * pi) * 200)}),
    ("jsce-punching", SLAB | {"p_m": 0.012, "p_d": 0.004}, {"beta_p": 0.8 ** (1 / 3)}),
    ("jsce-punching", SLAB | {"d_m": 110, "d_d": 90, "fc": 49, "p_m": 0.04, "p_d": 0.04},
     {"V_pcd": kn(1.5 * 1.5 * 1.2 * 1.2 * (1600 + 100 * pi) * 100)}),
    ("aij-joint", JOINT, {"V_ju": kn(0.85 * F_J * 600 * 800), "M_ju": 0.85 * F_J * 600 * 800 / (0.9 / 700 - 1 / 3500) / 1e6}),
    ("aij-joint", JOINT | {"b_c": 1500, "phi": 1, "kappa": 0.7}, {"V_ju": kn(0.7 * F_J * 900 * 800)}),
    ("aij-joint", JOINT | {"M_j": 700}, {"V_j": 700 * (0.9 / 0.7 - 1 / 3.5)}),
    ("aij-joint", JOINT | {"b_b": 710}, "error"),
    ("aij-joint", JOINT | {"H": 770}, "error"),
    ("aij-joint", JOINT | {"step": 0.5}, 1),
    ("en1992-stiffening", WALL, {"zeta": 0.75, "delta_r": 0.75 * 4 * 4200 / 4000 + 0.25 * 4 * UNCRACKED}),
    ("en1992-stiffening", WALL | {"K": 0.5}, {"zeta": 0.875}),
    ("en1992-stiffening", WALL | {"P_i": 0.05}, {"delta_r": 1 * UNCRACKED}),
    ("en1992-stiffening", WALL, 1),
    ("en1992-stiffening", WALL | {"P_i": 0.41}, "error"),
]  # fmt: skip
for name, member, ratios in [
    *((name, BEAM, ["p_c"]) for name in ("jsce-deep-beam", "jsce-bar", "aij-arakawa", "en1992-beam")),
    *((name, TALL | PULLED, ["p_c"]) for name in ("railway-2023", "jsce-bending")),
    *((name, SLAB, ["p_m", "p_d"]) for name in ("en1992-punching", "jsce-punching")),
]:
    BY_HAND += [(name, member | {ratio: 0.081}, "warning") for ratio in ratios]  # per cent?


def holds(name, inputs, expected):
    code = CODES[name]
    case = Evaluation(code, {key: value for key, value in inputs.items() if key in code.inputs})
    if isinstance(expected, str):
        return case.status() == expected
    if isinstance(expected, int):
        return len(case.findings_at(0, "note")) == expected
    return case.status() == "ok" and {key: case[key] for key in expected} == approx(expected, rel=1e-9)


@pytest.mark.parametrize(("name", "inputs", "expected"), BY_HAND, ids=[case[0] for case in BY_HAND])
def test_a_code_gives_what_was_worked_by_hand(name, inputs, expected):
    assert holds(name, inputs, expected)


@pytest.mark.parametrize("name", CODES)
def test_a_change_of_any_constant_of_a_code_fails_a_case_by_hand(name):
    """A tenth more is tried, which is harder to notice than ten times. A zero in a formula becomes a half."""
    cases, unguarded = [case for case in BY_HAND if case[0] == name], []
    for item in CODES[name].program:
        is_step = hasattr(item, "expr")
        for node in (item.expr if is_step else item.condition).walk():
            if isinstance(node, Number) and (node.value or is_step):
                true = node.value
                node.value = 1.1 * true or 0.5
                try:
                    if all(holds(*case) for case in cases):
                        unguarded.append((item.symbol.name if is_step else item.message.en, true))
                finally:
                    node.value = true
    assert unguarded == []
