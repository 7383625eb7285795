import math
import random

import numpy as np
import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear, joint_moment, models, shell_stiffness, slab_punching


def test_en_1992_beams_agree_with_structuralcodes():
    ec2 = pytest.importorskip("structuralcodes.codes.ec2_2004")

    u, model, governing = random.Random(4).uniform, rcnb.load_model("en1992-beam"), set()
    for _ in range(200):
        b_w, d, p_c, fc, p_w, f_wy = u(150, 900), u(120, 1800), u(0.0005, 0.04), u(15, 90), u(2e-4, 0.03), u(300, 600)
        ours = model(b_w=b_w, d=d, p_c=p_c, fc=fc, p_w=p_w, f_wy=f_wy)
        concrete = ec2.VRdc(fc, d, p_c * b_w * d, b_w, 0, b_w * d, fc, gamma_c=1.0) / 1000

        def truss(theta, b_w=b_w, d=d, fc=fc, p_w=p_w, f_wy=f_wy):
            steel = ec2.VRds(p_w * b_w * 100, 100, 0.9 * d, theta, f_wy, gamma_s=1.0)
            return steel / 1000, ec2.VRdmax(b_w, 0.9 * d, fc, theta, 0, b_w * d, fc) / 1000

        theta = math.degrees(math.atan(1 / ours.cot_theta))
        assert (ours.V_Rd_c, ours.V_Rd_s, ours.V_Rd_max) == approx((concrete, *truss(theta)), rel=1e-9)
        best = max(min(truss(angle)) for angle in np.linspace(21.81, 45, 120))
        assert max(best, concrete) * (1 - 1e-9) <= ours.V_Rd <= max(best, concrete) * 1.005
        governing.add(ours.cot_theta if ours.cot_theta in (1, 2.5) else "between")
    assert governing == {1, 2.5, "between"}


def test_the_published_jsce_case_gives_160_07_kn():
    beam = rcnb.load_model("jsce-bar")(b_w=1000, d=504.5, p_c="1435 mm2", fc=24 / 1.3)
    assert beam.V_cd / 1.3 == approx(160.07, abs=0.005)


def test_the_level_specimen_has_an_aij_strength_of_355_6_kn():
    joint = joint_moment.example()
    code = joint.code("aij-joint")
    assert code.V_ju == approx(355.6, abs=0.05)
    assert code.V_j == approx(joint.M_j * 1000 * (1 - 250 / 2500) / (7 / 8 * 275) - joint.R)
    assert code.M_ju / joint.M_j == approx(code.V_ju / code.V_j)
    assert "j = 240.6 mm assumed" in joint.sheet().markdown


def test_aci_counts_prestress_only_in_both_directions():
    slab = {"a": 400, "b": 400, "h": 250, "d_m": 200, "d_d": 200, "fc": 36, "p_m": 0.01, "p_d": 0.01}
    one_way, two_way = (slab_punching(**slab, sigma_pm=pm, sigma_pd=2).code("aci318-punching") for pm in (0, 2))
    assert one_way.V_c == approx(0.33 * 6 * 2400 * 200 / 1000)
    assert two_way.V_c == approx((0.29 * 5.8 + 0.3 * 2) * 2400 * 200 / 1000)
    eurocode = slab_punching(**slab, sigma_pd=2).code("en1992-punching")
    assert eurocode.V_Rd_c == approx((0.18 * 2 * 36 ** (1 / 3) + 0.1) * (1600 + 800 * math.pi) * 200 / 1000)


def test_en_1992_interpolates_between_the_two_bounds_of_the_wall():
    zeta = 1 - 0.5 * (2.4 / 4.2) ** 2
    wall = shell_stiffness.example(P_i=0.6, K=0.5)
    assert wall.code("en1992-stiffening").delta_r == approx(zeta * 1.0633 + (1 - zeta) * 0.09364, abs=1e-4)


@pytest.mark.parametrize(
    ("result", "code", "reason"),
    [
        (beam_shear.example(a=1000), "jsce-deep-beam", "a/d = 2.5 is over 2.0"),
        (slab_punching.example(), "en1992-punching", "is needed"),
        (shell_stiffness.example(P_i=0.9), "en1992-stiffening", "yielded"),
    ],
)
def test_a_code_that_does_not_apply_says_why(result, code, reason):
    assert reason in result.sheet().markdown.partition("Does not apply.")[2]
    with pytest.raises(rcnb.InputError, match=reason):
        result.code(code)


@pytest.mark.parametrize(
    ("model", "demand", "utilisation", "verdict"),
    [(beam_shear, 300, 390 / 421.14, "OK"), (slab_punching, "80 tf", 104 / 101.51, "NG"), (joint_moment, 0, 0, "OK")],
)
def test_utilisation_is_demand_times_gamma_b_over_capacity(model, demand, utilisation, verdict):
    result = model.example(demand=demand, gamma_b=1.3)
    assert (result.utilisation, result.verdict, result.status) == (approx(utilisation, rel=1e-4), verdict, "ok")
    role = {"OK": "conditional", "NG": "ng"}[verdict]  # as the member is the specimen's
    assert f"rcnb:verdict-{role}" in result.sheet().markdown and "user's choice" in result.sheet().markdown
    assert math.isnan(model.example().utilisation) and "Utilisation" not in model.example().sheet().markdown


def test_no_symbol_has_a_control_character_for_a_backslash():
    for paper in models.papers():
        for one in (paper, *paper.codes):
            assert [symbol.name for symbol in one.definition.symbols.values() if not symbol.latex.isprintable()] == []
