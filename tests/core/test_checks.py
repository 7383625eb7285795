"""Checks that the user chooses. Expected numbers are worked out here from the formulas, and the members are illustrative."""

import math
import pickle
import random

import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear, joint_moment, shell_stiffness, slab_punching
from rcnb.core.assessment import assess
from rcnb.core.evaluation import Evaluation
from rcnb.result import Result
from tests.support import plain
from tests.views.test_printed_working import check

BEAM = {"b_w": 800, "d": 1280, "h": 1400, "a": 1800, "p_c": 0.0085, "fc": 27, "p_w": 0.006, "f_wy": 345, "f_y": 345}
FACTORS = {"gamma_c": 1.3, "gamma_s": 1.05, "gamma_bc": 1.3, "gamma_bs": 1.1, "gamma_bm": 1.15, "gamma_i": 1.2}
SLAB = {"a": 500, "b": 200, "h": 220, "d_m": 180, "d_d": 162, "fc": 36, "p_m": 0.011, "p_d": 0.007}
ALL = ["beam-shear", "railway-2023", "jsce-bar", "jsce-deep-beam", "en1992-beam", "jsce-bending"]


def checked(model, checks, **inputs):
    paper = model._paper.with_checks(checks, inputs)
    return Result(paper, Evaluation(paper.definition, inputs))


def ratios(result):
    return {one.name: one.utilisation for one in assess(result._evaluation).checks}


def test_seeded_beams_agree_with_a_plain_calculation_of_each_check():
    u = random.Random(20).uniform
    for _ in range(150):
        d = u(400, 2000)
        beam = {
            "b_w": u(300, 1200),
            "d": d,
            "h": d + u(60, 200),
            "a": d * u(0.7, 3),
            "p_c": u(0.003, 0.05),
            "fc": u(21, 80),
        }
        beam |= {"p_w": u(0.001, 0.013), "f_wy": u(295, 900), "f_y": u(295, 490)} | FACTORS
        forces = {"demand": u(-3000, 3000), "moment": u(-4000, 4000), "axial": u(-400, 400)}
        expected = plain.beam_utilisations(**beam, **forces)
        result = checked(beam_shear, list(expected), **beam, **forces)
        assert ratios(result) == approx(expected, rel=1e-9)
        assert (result.utilisation, result.governs) == (approx(max(expected.values())), max(expected, key=expected.get))
        assert result.verdict == ("OK" if max(expected.values()) <= 1 else "NG")


@pytest.mark.parametrize("units", ["si", "kgf"])
def test_each_chosen_check_is_worked_out_on_the_sheet(units):
    result = checked(beam_shear, ALL, **BEAM, **FACTORS, demand=-1400, moment=2400, axial=85)
    done = check(result, units, by_name=False)
    assert done >= {one.utilisation for one in result._paper.definition.checks} | {"M_d", "M_ud", "V_d", "V_dd", "V_Rd"}
    assert "No code formula was compared with the printed standard." in result.sheet().markdown


def test_the_models_own_check_alone_changes_no_number_and_adds_two_columns():
    member = BEAM | FACTORS | {"demand": 1400}
    chosen, usual = checked(beam_shear, "beam-shear", **member).to_frame(), beam_shear(**member).to_frame()
    assert [name for name in chosen if name not in usual] == ["beam-shear utilisation", "governs"]
    assert chosen["utilisation"][0] == approx(usual["utilisation"][0])


def test_the_papers_no_6_no_4_and_no_10_by_the_railway_formula():
    found = [beam_shear.example(f"Maeda No. {number}", h=450).code("railway-2023").V_d for number in (6, 4, 10)]
    assert found == approx([447.0, 579.7, 311.9], abs=0.05)


def test_bending_agrees_with_the_section_analysis_of_structuralcodes():
    pytest.importorskip("structuralcodes")
    from structuralcodes.geometry import RectangularGeometry, add_reinforcement
    from structuralcodes.materials.basic import GenericMaterial
    from structuralcodes.materials.constitutive_laws import ElasticPlastic, UserDefined
    from structuralcodes.sections import GenericSection

    u = random.Random(5).uniform
    for _ in range(4):
        b_w, d, p_c, fc, f_y = u(300, 900), u(400, 1400), u(0.004, 0.018), u(24, 48), u(295, 390)
        # The stress block as a law: nothing in the first fifth of the strain, and then 0.85 fc.
        block = UserDefined(
            [-0.0035, -0.00070001, -0.0007, 0, 1], [-0.85 * fc, -0.85 * fc, 0, 0, 0], eps_u=(-0.0035, 1)
        )
        concrete = RectangularGeometry(b_w, d + 100, GenericMaterial(2400, block), concrete=True)
        steel = GenericMaterial(7850, ElasticPlastic(200000, f_y, eps_su=1))
        diameter = math.sqrt(4 * p_c * b_w * d / math.pi)
        section = GenericSection(add_reinforcement(concrete, (0, 50 - d / 2), diameter, steel))
        theirs = abs(section.section_calculator.calculate_bending_strength().m_y) / 1e6
        assert rcnb.load_model("jsce-bending")(b_w=b_w, d=d, p_c=p_c, fc=fc, f_y=f_y).M_u == approx(theirs, rel=1e-3)


def test_the_balanced_ratio_caps_the_bending_strength():
    beam = {"b_w": 300, "d": 400, "a": 600, "p_c": 0.06, "fc": 80, "f_y": 490, "gamma_c": 1.3}
    assert checked(beam_shear, "jsce-bending", **beam, moment=100).utilisation == approx(100 / 667.9, rel=1e-4)


def test_the_eurocode_takes_its_own_factors():
    beam = checked(beam_shear, "en1992-beam", **BEAM | {"p_w": 0}, demand=100, gamma_c=1.5, gamma_b=1.1)
    v_c = 0.12 * (1 + math.sqrt(200 / 1280)) * (0.85 * 27) ** (1 / 3)
    assert beam.utilisation == approx(110e3 / (v_c * 800 * 1280))
    slab = {"a": 100, "b": 100, "h": 300, "d_m": 250, "d_d": 250, "fc": 24, "p_m": 0.015, "p_d": 0.015}
    crushed = checked(slab_punching, "en1992-punching", **slab, demand=100, gamma_c=1.5, impact=0.3)
    assert crushed.utilisation == approx(130e3 / (0.4 * 0.5424 * 16 * 400 * 250))


def test_other_codes_are_worked_at_the_design_strength_with_gamma_b():
    slab = checked(slab_punching, "jsce-punching", **SLAB, demand=300, gamma_c=1.44, gamma_b=1.3, gamma_i=1.1)
    assert slab.utilisation == approx(300 * 1.3 * 1.1 / (764.6 * 1.0 / 1.2), rel=1e-4)
    inputs = {name: value for name, value in joint_moment._paper.showcase.inputs.items() if value is not None}
    joint = checked(joint_moment, "joint-moment,aij-joint", **inputs, demand=50, gamma_c=1.3, phi=1)
    M_ju = joint_moment.example().code("aij-joint").M_ju / 0.85 / 1.3**0.7
    assert ratios(joint)["aij-joint"] == approx(50 / M_ju)


def test_a_warning_qualifies_only_if_its_check_is_chosen():
    slender = BEAM | FACTORS | {"a": 3200, "demand": 500, "moment": 900}
    assert "outside the paper's range" in checked(beam_shear, "beam-shear,jsce-bending", **slender).warnings[0]
    railway = checked(beam_shear, "railway-2023,jsce-bending", **slender)
    assert assess(railway._evaluation).tick == "ok" and "outside the paper's range" in railway.sheet().markdown
    assert "per cent" in checked(beam_shear, "railway-2023,jsce-bending", **slender | {"p_c": 0.09}).warnings[0]


def test_a_beam_that_the_paper_refuses_has_a_verdict_by_other_checks_only():
    long = BEAM | FACTORS | {"a": 8000, "demand": 300, "moment": 900}
    result = checked(beam_shear, "railway-2023,jsce-bending", **long)
    assert (result.verdict, result.status, math.isnan(result.V_y)) == ("OK", "ok", True)
    assert "no value" in result.sheet().markdown
    assert checked(beam_shear, "beam-shear,jsce-bending", **long).status == "error"


def test_the_bars_yielding_first_is_a_warning_unless_bending_is_checked():
    member = BEAM | FACTORS | {"p_c": 0.004, "demand": 1000}
    assert "bars yield first" in " ".join(checked(beam_shear, "railway-2023", **member).warnings)
    assert checked(beam_shear, "railway-2023,jsce-bending", **member, moment=500).warnings == []


def test_without_a_moment_the_shear_stands_in_and_qualifies():
    result = checked(beam_shear, "jsce-bending", **BEAM, **FACTORS, demand=-500)
    assert result.utilisation == approx(checked(beam_shear, "jsce-bending", **BEAM, **FACTORS, moment=900).utilisation)
    assert "inflection at midspan" in result.warnings[0]


@pytest.mark.parametrize("name", ["jsce-bar", "jsce-deep-beam"])
def test_a_verdict_on_shear_by_a_formula_for_simple_supports_alone_is_qualified(name):
    member = BEAM | FACTORS | {"demand": 500}
    assert "simple supports" in checked(beam_shear, name, **member).warnings[0]
    assert checked(beam_shear, [name, "railway-2023"], **member).warnings == []


@pytest.mark.parametrize(
    ("name", "changes", "why"),
    [
        ("railway-2023", {"h": None}, "needs the overall depth"),
        ("railway-2023", {"f_y": None, "axial": 10}, "needs the main bars' yield strength"),
        ("jsce-bending", {"f_y": None}, "needs the main bars' yield strength"),
        ("jsce-bending", {"h": None, "axial": 10}, "needs the overall depth"),
        ("jsce-deep-beam", {"a": 2600}, "no deep beam"),
    ],
)
def test_a_check_that_lacks_an_input_or_does_not_apply_gives_no_verdict_and_says_why(name, changes, why):
    result = checked(beam_shear, ["beam-shear", name], **BEAM | FACTORS | {"demand": 100} | changes)
    assert (result.verdict, assess(result._evaluation).tick) == ("", "unchecked")
    assert any(f"no verdict, as {name}" in one and why in one for one in result.warnings)
    assert "✓" not in result.sheet().markdown


def test_an_axial_force_that_leaves_no_strength_gives_no_ok():
    result = checked(beam_shear, "jsce-bar", **BEAM | {"p_w": 0}, demand=100, axial=9000)
    assert result.verdict != "OK" and "gives no strength" in " ".join(result.warnings)


def test_each_check_takes_its_own_weaker_face():
    beam = {"b_w": 450, "h": 650, "L_0": 2200, "cover": 40, "p_w": "4-D13@150", "fc": 24, "f_wy": 345, "f_y": 345}
    beam |= {"demand": 700, "moment": 300}
    one, other = (ratios(checked(beam_shear, ALL, **beam, p_c=bars)) for bars in ("5/2/1-D25", "5-D25"))
    both = checked(beam_shear, ALL, **beam, p_c="5/2/1-D25", p_c_other="5-D25")
    assert one["beam-shear"] > other["beam-shear"] and one["jsce-bending"] < other["jsce-bending"]
    assert ratios(both) == approx({name: max(one[name], other[name]) for name in ALL})
    done = check(both, "si", by_name=False)
    assert "M_ud_other" in done and "V_y_other" not in done  # the other face is worked out only where it is the weaker
    assert pickle.loads(pickle.dumps(both)).utilisation == both.utilisation


OWN = """
from rcnb.define import Definition, sqrt
m = Definition("mine", title="Mine", source="Illustrative")
b = m.input("b", "mm", "width", limits=(10, 5000), tested=(100, 300))
fc = m.input("fc", "N/mm2", "strength", limits=(5, 200))
governs = m.step("governs", 100 * b, "mm2", "area")
m.answer(m.step("V", 0.2 * sqrt(fc) * governs, "kN", "shear strength"))
m.example("One", inputs={"b": 200, "fc": 25}, expect={"V": "20.0"}, origin="illustrative")
code = m.code("theirs", title="Theirs", source="Illustrative")
k = code.input("k", "", "their factor", limits=(0, 1))
code.answer(code.step("V", k * sqrt(fc) * governs, "kN", "shear strength"))
"""


def test_a_users_code_formula_is_a_check_with_its_own_inputs():
    model = rcnb.load_model(source=OWN)
    result = checked(model, "theirs", b=400, fc=25, k=0.1, demand=10, gamma_b=1.5)
    assert (result.utilisation, result.governs, result.warnings) == (approx(0.75), 40000, [])
    assert "It needs k." in checked(model, "theirs", b=200, fc=25, demand=10).warnings[0]


@pytest.mark.parametrize(
    ("model", "checks", "words"),
    [
        (beam_shear, "railway", "Did you mean railway-2023"),
        (beam_shear, "aij-arakawa", "Unknown check"),
        (beam_shear, [], "at least one"),
        (shell_stiffness, "en1992-stiffening", "has no check"),
    ],
)
def test_a_wrong_choice_says_why(model, checks, words):
    with pytest.raises(rcnb.InputError, match=words):
        model._paper.with_checks(checks)


def test_a_moment_is_refused_unless_a_chosen_check_reads_it():
    with pytest.raises(rcnb.InputError, match="only in the check jsce-bending"):
        beam_shear(**BEAM, moment=100)
