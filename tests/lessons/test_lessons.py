"""What the lessons show of the beam, the slab, the joint and the cylinder, and what holds for every lesson."""

import base64
import re
from xml.etree import ElementTree

import numpy as np
import pytest

import rcnb
from rcnb import lessons
from rcnb.graphics.chart import MIME
from rcnb.lessons import answer, beam, column, joint, shell, slab
from rcnb.lessons.mechanisms.shell import between_cracks


def traces(document, chart=0):
    """A chart's lines and points, in order, as (name without markup, x, y)."""
    data = [output[MIME]["data"] for output in document._outputs() if MIME in output][chart]
    return [(re.sub("<.*?>", "", t["name"]), np.array(t["x"], float), np.array(t["y"], float)) for t in data]


def trace(document, name, chart=0):
    ((x, y),) = [(x, y) for found, x, y in traces(document, chart) if found.startswith(name)]
    return x, y


def rows(document):
    """The body of a document's table."""
    lines = [line for line in document.markdown.splitlines() if line.startswith("|")]
    return [[cell.strip(" *") for cell in line.split("|")[1:-1]] for line in lines[2:]]


def pictures(document):
    return [base64.b64decode(found).decode() for found in re.findall(r"base64,(.*?)\)", document.markdown)]


def labels(document):
    found = []
    for picture in pictures(document):
        found += ["".join(node.itertext()).replace("\u200b", "") for node in ElementTree.fromstring(picture)]
    return found


def test_only_no_11_is_stronger_than_its_twin():
    ratios = {int(row[0]): float(row[-1]) for row in rows(beam.twins())}
    assert list(ratios) == [1, 2, 3, 5, 6, 7, 10, 11]
    assert [number for number, ratio in ratios.items() if ratio > 1] == [11]
    assert trace(beam.twins(), "pw = 0.0084")[1] == pytest.approx([621 / 804, 549 / 570, 519 / 440], rel=1e-5)


def test_the_concrete_share_is_the_brackets_of_eqs_2_and_3():
    figure = beam.concrete_share()
    x, y = trace(figure, "Vc, eq. 3")
    assert y == pytest.approx(-0.75 + 4.0 / x, rel=1e-4)
    assert trace(figure, "Vc0")[1] == pytest.approx(0.75 + 1.4 / x, rel=1e-4)
    V_c1 = 2.5**0.25 * 2.14 ** (1 / 3) * 0.2 * np.cbrt([28.6, 30.3, 29.3]) * 120
    assert trace(figure, "tests")[1] == pytest.approx([381, 250, 137] / V_c1, rel=1e-5)


def test_the_slopes_that_the_tests_imply_follow_from_table_2():
    (name, _, line), (_, a_d, implied), *_ = traces(beam.strut_angle())
    assert name == "pw = 0.0048"
    assert (line[0], line[-1]) == pytest.approx((0.44 - 35 * 0.0048 + 0.58, 1))
    assert a_d.tolist() == [1, 1.5, 2]
    assert implied * 0.0048 * 300 * 390 * 400 / 1.15 / 1000 == pytest.approx([164, 214, 248], abs=1)


def test_the_strut_steepens_from_45_degrees_with_stirrups():
    _, theta = trace(beam.strut_angle(), "a/d = 1.0", chart=1)
    assert (theta[0], theta[-1]) == pytest.approx((45, 60.84), abs=0.01)  # cot = 1.02 - 35 x 0.0132


def test_the_beam_tests_have_a_mean_of_1_04_and_a_scatter_of_6_9_per_cent():
    assert rows(beam.fit())[0][1:3] == ["1.04", "6.9%"]
    computed, measured = trace(beam.fit(), "Vy")
    assert measured[-3:].tolist() == [137, 394, 519]
    assert computed[-3:] == pytest.approx([149.9, 341.0, 472.4], abs=0.05)


def test_the_deep_beam_formula_overrates_beams_without_stirrups_and_underrates_the_rest():
    # Table 1, and the code's formula written out apart from the library.
    a_d = np.repeat([1, 1.5, 2], 4)[:11]
    p_w = np.tile([0, 0.48, 0.84, 1.32], 3)[:11]
    fc = np.array([28.6, 27.3, 28.9, 25.4, 30.3, 27.8, 28.9, 27.0, 29.3, 26.9, 29.3])
    V_exp = np.array([381, 544, 621, 758, 250, 440, 549, 643, 137, 394, 519])
    beta_w = 4.2 * np.cbrt(p_w) * (a_d - 0.75) / np.sqrt(fc)
    V_dd = (2.5**0.25 + beta_w) * (1 + 2.14**0.5) / 2 * 5 / (1 + a_d**2) * 0.19 * np.sqrt(fc) * 120
    ratio = V_exp / V_dd
    assert trace(beam.fit(), "Vdd")[0] == pytest.approx(V_dd, rel=1e-5)
    assert rows(beam.fit())[1][1:3] == [f"{ratio.mean():.2f}", f"{ratio.std(ddof=1) / ratio.mean():.1%}"]
    stirrups, shown = trace(beam.stirrups_worth(), "Vexp / Vdd")
    assert shown == pytest.approx(ratio, rel=1e-5)
    assert ((shown < 1) == (stirrups == 0)).all()


def test_eqs_2_and_8_do_not_meet_at_500():
    at_500 = [float(row[1]) for row in rows(slab.shear_strength(units="kgf"))]
    assert at_500 == pytest.approx([126 - 61.5, -264 + 53.1 * 6.21461, 2.214 * 500**0.553], abs=0.005)


def test_the_slab_table_gives_the_ratios_of_table_2():
    table = rows(slab.fit(units="kgf"))
    assert table[2][1:] == ["101.5", "85.4", "101.5", "1.19", "1.00"]
    assert [row[4] for row in table] == ["1.30", "1.19", "1.19", "1.53", "1.43", "1.42"]


@pytest.mark.parametrize(("direction", "sigma_p"), [("m", 0), ("d", 34)])
def test_mohrs_circle_ends_at_the_principal_stress(direction, sigma_p):
    sigma_t = 0.583 * 598 ** (2 / 3)
    tau = 1.005 * np.sqrt(sigma_t**2 + sigma_t * sigma_p)
    sigma_1 = np.linalg.eigvalsh([[-sigma_p, tau], [tau, 0]]).max()
    shown = labels(slab.mohr_circle(rcnb.slab_punching.example(), direction, units="kgf"))
    assert f"σ1 = {sigma_1:.2f} kgf/cm²" in shown


def test_fig_13_runs_through_the_printed_values():
    (_, _, level), (_, _, stepped), (_, t, printed) = traces(joint.shear_against_t())
    assert t.tolist() == [0, 1, 0, 1]
    assert printed.tolist() == [0.169, 0.164, 0.151, 0.260]
    assert [*level[[0, -1]], *stepped[[0, -1]]] == pytest.approx(printed, rel=0.005)


@pytest.mark.parametrize(("t", "printed"), [(0, 83.3), (1, 143.7)])
def test_the_moment_against_step_passes_specimen_no_2(t, printed):
    lines = {name: (x, y) for name, x, y in traces(joint.moment_against_step(rcnb.joint_moment.example()))}
    assert np.interp(125, *lines[f"t = {t}"]) == pytest.approx(printed, rel=0.005)


def test_the_specimens_peak_at_the_printed_drifts():
    figure = joint.load_programme()
    assert trace(figure, "programme")[1].max() == pytest.approx(1 / 15, rel=1e-5)
    for number, drifts in ((1, [25, -33]), (2, [50, -40]), (3, [33, -40])):
        assert 1 / trace(figure, f"peaks of No. {number}")[1] == pytest.approx(drifts, rel=1e-5)


def test_readings_reduce_by_eqs_1_and_2():
    table = rows(joint.reduce_readings(P_1=[38, -10], P_2=[36.8, -14], delta_1=[48, -5], delta_2=[52, -5], L="2.5 m"))
    assert [[float(cell) for cell in row[-2:]] for row in table] == [[93.5, 0.04], [-30, -0.004]]


def test_the_dome_has_half_the_hoop_stress():
    shown = labels(shell.membrane_stresses(rcnb.shell_stiffness.example(P_i=0.4)))
    assert {"σθ = 2.8 N/mm²", "σz = 1.4 N/mm²"} <= set(shown)


@pytest.mark.parametrize(
    ("law", "at_0_46", "at_0_6"), [("silo", 0.390, 0.638), ("CEB, eq. 5", 0.362, 0.716), ("CEB, K", 0.589, 0.890),
                                   ("bare", 0.815, 1.063)]
)  # fmt: skip
def test_swelling_and_bar_strain_follow_each_law(law, at_0_46, at_0_6):
    for figure, to_mm in ((shell.swelling(), 1), (shell.bar_strain(), 800e-6)):
        x, P_i = trace(figure, law)
        assert np.interp([0.46, 0.6], P_i, x * to_mm) == pytest.approx([at_0_46, at_0_6], abs=0.001)


@pytest.mark.parametrize("changes", [{"P_i": 0.35, "law": "silo"}, {"P_i": 0.46}, {"P_i": 0.75, "K": 0.5}])
def test_the_strain_between_cracks_has_the_models_peak_and_mean(changes):
    result = rcnb.shell_stiffness.example(**changes)
    x, strain = map(np.array, between_cracks(result._member()))
    assert strain.max() == pytest.approx(changes["P_i"] * 7 / 0.0158 / 200_000)
    assert np.sum(np.diff(x) * (strain[1:] + strain[:-1]) / 2) == pytest.approx(result.eps_sm)
    assert (np.diff(x) >= 0).all()
    assert strain.min() > 0


def test_the_answer_keeps_the_warnings():
    text = answer(rcnb.beam_shear.example(a=1000)).markdown
    assert "⚠ a/d = 2.5 is outside" in text
    assert "⚠" not in answer(rcnb.beam_shear.example()).markdown
    assert "101.5 tf" in answer(rcnb.slab_punching.example()).markdown


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: answer(421.1), "a result of a model"),
        (lambda: slab.mohr_circle(rcnb.beam_shear.example()), "a result of rcnb.slab_punching"),
        (lambda: slab.mohr_circle(rcnb.slab_punching.example(), "x"), "Unknown direction 'x'"),
        (lambda: joint.moment_against_step(rcnb.joint_moment.example(t=[0, 1])), "needs one case"),
        (lambda: joint.reduce_readings(P_1=[1, 2], P_2=[1, 2, 3], delta_1=1, delta_2=1, L=2500), "P_2 has shape"),
        (lambda: joint.reduce_readings(P_1=[1], P_2=[1], delta_1=[1], delta_2=[1], L=2.5), "L = 2.5 .* metres"),
        (lambda: shell.tension_stiffening(rcnb.shell_stiffness.example(P_i=0.3)), "wall is uncracked"),
        (lambda: shell.tension_stiffening(rcnb.shell_stiffness.example(P_i=0.8)), "wall is yielded"),
        (lambda: beam.fit(lang="fr"), "Unknown language"),
    ],
)
def test_a_wrong_call_names_its_cause(call, message):
    with pytest.raises(rcnb.InputError, match=message):
        call()


# Users keep copies of the lessons, so each of these calls must go on working.
CALLS = {
    "beam.supports": beam.supports,
    "beam.twins": beam.twins,
    "beam.concrete_share": beam.concrete_share,
    "beam.strut_angle": beam.strut_angle,
    "beam.fit": beam.fit,
    "beam.stirrups_worth": beam.stirrups_worth,
    "slab.shear_strength": slab.shear_strength,
    "slab.mohr_circle": lambda **how: slab.mohr_circle(rcnb.slab_punching.example(), **how),
    "slab.fit": slab.fit,
    "joint.load_programme": joint.load_programme,
    "joint.reduce_readings": lambda **how: joint.reduce_readings(P_1=9, P_2=9, delta_1=2, delta_2=2, L=2500, **how),
    "joint.anchorages": joint.anchorages,
    "joint.free_bodies": lambda **how: joint.free_bodies(rcnb.joint_moment.example(step=-50, t=1), **how),
    "joint.shear_against_t": joint.shear_against_t,
    "joint.moment_against_step": lambda **how: joint.moment_against_step(rcnb.joint_moment.example(step=-50), **how),
    "shell.membrane_stresses": lambda **how: shell.membrane_stresses(rcnb.shell_stiffness.example(P_i=0), **how),
    "shell.tension_stiffening": lambda **how: shell.tension_stiffening(rcnb.shell_stiffness.example(), **how),
    "shell.swelling": shell.swelling,
    "shell.bar_strain": shell.bar_strain,
    "column.strut_model": lambda **how: column.strut_model(Q=300, b=500, j=400, H=900, theta=45, **how),
    "column.strains": lambda **how: column.strains(eps_t=0, theta=34, **how),
    "column.slip_loops": lambda **how: column.slip_loops([0], theta=39, Q_u=300, h=200, **how),
    "column.deflection_split": lambda **how: column.deflection_split(h=200, gamma=[0], phi=[0], load_height=200, **how),
    "column.survey_table": lambda **how: column.survey_table(rcnb.column_bulging(h=200, eps_x0=0, theta=40), **how),
}


def test_the_public_names_are_those_that_are_called_here():
    modules = [name for name in lessons.__all__ if name not in ("answer", "Lesson")]
    assert {f"{module}.{name}" for module in modules for name in getattr(lessons, module).__all__} == set(CALLS)


@pytest.mark.parametrize("name", CALLS)
def test_everything_shows_in_both_languages(name):
    for lang in ("en", "ja"):
        document = CALLS[name](lang=lang)
        text = re.sub(r"base64,.*?\)", "", str(document._outputs()))
        text += "".join(pictures(document) + labels(document))
        assert bool(re.search("[ぁ-んァ-ン一-龥]", text)) == (lang == "ja")
        assert not re.search(r"\b(nan|inf)\b", text)
