"""Fits, factors, several models, defaults and outliers. The tests are made up, from known coefficients."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import rcnb
from rcnb.studies.model_factors import student_t
from tests.support.helpers import call

SOURCE = """
from rcnb.define import Definition
m = Definition("power-law", title="Made up", source="Made up")
b_w = m.input("b_w", "mm", "width", limits=(10, 1e4))
d = m.input("d", "mm", "depth", limits=(10, 1e4))
fc = m.input("fc", "N/mm2", "strength", limits=(5, 200))
k = m.input("k", "", "coefficient", limits=(0.01, 2), default=0.2)
c = m.input("c", "", "exponent", limits=(0, 1), default=0.5)
twin = m.input("twin", "", "a second coefficient", limits=(0.1, 10), default=1)
idle = m.input("idle", "", "unused", limits=(0, 10), default=1)
m.answer(m.step("V", twin * k * fc**c * b_w * d, "MN", "strength"))
m.example("By hand", inputs={"b_w": 1000, "d": 1000, "fc": 25}, expect={"V": "1.000"}, origin="illustrative")
"""
MODEL = rcnb.load_model(source=SOURCE)


def made_up(k=0.6, c=0.35, scatter=0.0, n=40, seed=0):
    rng = np.random.default_rng(seed)
    tests = pd.DataFrame(
        {"b_w": 300, "d": rng.uniform(300, 500, n), "a": 600, "p_c": 0.02, "fc": rng.uniform(15, 80, n)}
    )
    tests["series"] = [f"S{number % 4}" for number in range(n)]
    tests["V [kN]"] = k * tests.fc**c * tests.b_w * tests.d / 1000 * rng.lognormal(0, scatter, n)
    return tests


@pytest.mark.parametrize(("k", "c"), [(0.6, 0.35), (0.02, 0.9), (1.9, 0.05)])
def test_a_fit_finds_the_coefficients_that_the_tests_were_made_with(k, c):
    found = rcnb.validate(MODEL, made_up(k, c), "V", fit="k,c")
    assert found.fit.values == approx({"k": k, "c": c}, rel=1e-5)
    assert (found.fit.held_out.mean, found.fit.held_out.n) == (approx(1), 40)
    assert found.to_dict()["fit"]["remarks"] == [] and found.to_dict()["outliers"] == []


def test_a_fit_and_its_errors_are_those_of_a_straight_line_through_the_logarithms():
    tests = made_up(scatter=0.15)
    x, y = np.log(tests.fc), np.log(tests["V [kN]"] * 1000 / tests.b_w / tests.d)
    (c, ln_k), spread = np.polyfit(x, y, 1, cov=True)
    held_out = pd.Series(0.0, tests.index)
    for _, series in tests.groupby("series"):
        line = np.polyfit(x.drop(series.index), y.drop(series.index), 1)
        held_out[series.index] = np.exp(y - np.polyval(line, x))[series.index]
    found = rcnb.validate(MODEL, tests, "V", fit=["k", "c"], folds_by="series")
    assert found.fit.values == approx({"k": math.exp(ln_k), "c": c}, rel=1e-5)
    assert found.fit.standard_errors["c"] == approx(math.sqrt(spread[0, 0]), rel=1e-4)
    assert list(found.to_frame()["held-out ratio"]) == approx(list(held_out), rel=1e-5)
    assert (found.fit.folds, found.fit.held_out.cov) == (4, approx(held_out.std() / held_out.mean(), rel=1e-4))


def test_a_test_that_is_held_out_does_not_move_its_own_prediction():
    tests = made_up(scatter=0.1)
    doubled = tests.copy()
    doubled.loc[7, "V [kN]"] *= 2
    before, after = (rcnb.validate(MODEL, one, "V", fit="k,c").to_frame().loc[7] for one in (tests, doubled))
    assert after["held-out ratio"] == approx(2 * before["held-out ratio"], rel=1e-5)
    assert after["fitted ratio"] < 1.98 * before["fitted ratio"]


def test_a_coefficient_at_its_limit_is_said_to_be_and_the_others_are_still_fitted():
    tests = made_up(k=3, c=0.3)
    fit = rcnb.validate(MODEL, tests, "V", fit="k,c").to_dict()["fit"]
    x = np.log(tests.fc)
    assert fit["values"] == approx({"k": 2, "c": 0.3 + math.log(1.5) * x.sum() / (x @ x)}, rel=1e-5)
    assert len(fit["remarks"]) == 1 and "k stopped at the end" in fit["remarks"][0]


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"fit": "kk"}, "Did you mean k"),
        ({"fit": "fc"}, "no one value"),
        ({"fit": "k,idle"}, "moves no prediction"),
        ({"fit": "k,twin"}, "cannot tell k, twin apart"),
        ({"fit": "k", "where": "fc > 500"}, "at least 3 tests"),
        ({"fit": "k", "folds_by": "b_w"}, "leaves too few"),
        ({"folds_by": "series"}, "needs --fit"),
    ],
)
def test_a_fit_that_means_nothing_is_refused(keywords, words):
    with pytest.raises(rcnb.InputError, match=words):
        rcnb.validate(MODEL, made_up(scatter=0.1), "V", **keywords)


def test_students_t_is_scipys():
    stats = pytest.importorskip("scipy.stats")
    for freedom in (1, 2, 3, 4, 9, 10, 335, 5000):
        for probability in (0.95, 0.99882):
            assert student_t(probability, freedom) == approx(stats.t.ppf(probability, freedom), rel=1e-9)


def test_the_factors_of_three_tests_by_hand():
    tests = pd.DataFrame(
        {"b_w": 1000, "d": [1000, 1000, 2000], "fc": 25, "V [MN]": [math.exp(-0.1), 1, 2 * math.exp(0.1)]}
    )
    found = rcnb.validate(MODEL, tests, "V", factors=True).factors
    b = (0.90484 + 1 + 4 * 1.10517) / 6  # s is 0.1, and a table of t has 2.920 for 95% and two degrees
    assert (found.b, found.V_delta) == approx((b, 0.10025), rel=1e-4)
    assert found.characteristic == approx(b * math.exp(-0.2920 * math.sqrt(4 / 3) - 0.005), rel=1e-4)
    with pytest.raises(rcnb.InputError, match="for a strength"):
        rcnb.validate(
            rcnb.column_bulging,
            pd.DataFrame({"h": [200], "eps_x0": 0.01, "theta": 45, "seen": 1}),
            "seen",
            factors=True,
        )


def test_several_models_each_get_what_they_get_alone_in_the_table_and_the_plot():
    tests = made_up(scatter=0.1)
    together = rcnb.validate([MODEL, rcnb.beam_shear, MODEL], tests, "V", set={"k": 0.3, "p_w": 0}, fit="k")
    found = together.to_dict()
    assert found["mean"] == rcnb.validate(MODEL, tests, "V", set={"k": 0.3}).mean
    assert found["models"]["beam-shear"]["mean"] == approx(rcnb.validate(rcnb.beam_shear, tests, "V").mean)
    assert list(found["models"]) == ["beam-shear", "power-law (3)"] and "jsce-bar" in found["codes"]
    figure = together.plot(log=True)
    assert {"power-law", "power-law, fitted", "beam-shear", "jsce-bar"} <= {trace.name for trace in figure.data}
    assert figure.layout.xaxis.type == figure.layout.yaxis.type == "log"
    with pytest.raises(rcnb.InputError, match="cannot meet the same tests"):
        rcnb.validate([MODEL, rcnb.joint_moment], tests, "V")


def test_the_command_counts_defaults_and_names_an_outlier_without_dropping_it(tmp_path):
    tests = made_up(k=0.2, c=0.5, scatter=0.1)
    tests["k"] = [0.2] * 25 + [None] * 15
    tests.loc[3, "V [kN]"] = 9999
    tests.to_csv(tmp_path / "tests.csv", index_label="case")
    (tmp_path / "mine.py").write_text(SOURCE, encoding="utf-8")
    done = call("validate", f"{tmp_path / 'mine.py'},beam-shear", tmp_path / "tests.csv", "--measured=V", "--json")
    found = json.loads(done.stdout)
    assert (found["n"], found["defaults"]["k"], [one["row"] for one in found["outliers"]]) == (40, 15, [5])
    assert found["mean"] > 2 and "k = 0.2 in 15 of 40 tests" in done.stderr
    assert "power-law has outliers (1), which stay in every figure: row 5, 3" in done.stderr


def test_the_latex_has_the_figures_and_keeps_a_users_text_as_text():
    tests = made_up(k=0.4, c=0.5).replace({"series": {"S0": r"A&B_1 \input{x}"}})
    latex = rcnb.validate(MODEL, tests, "V", by="series").to_latex()
    assert r"power-law & all & 40 & 2.00 & 0.0\% & 2.00 & 2.00 & 0\% & 0 \\" in latex
    assert r"A\&B\_1 \textbackslash{}input\{x\}" in latex and latex.count(r"\begin{tabular}") == 2


def test_a_variation_of_a_paper_is_fitted_beside_it_on_a_table_that_needs_arithmetic(tmp_path):
    mine = tmp_path / "mine.py"
    call("scaffold", mine, "--from", "beam-shear")
    coefficient = 'k = m.input("k", "", "coefficient", limits=(0, 5), default=1)\nV_y = m.step("V_y", V_c + k * V_s,'
    source = mine.read_text(encoding="utf-8").replace('V_y = m.step("V_y", V_c + V_s,', coefficient)
    mine.write_text(source, encoding="utf-8")
    tests = made_up(n=12).assign(p_w=np.linspace(0.002, 0.008, 12), f_wy=345).drop(columns=["V [kN]", "series"])
    paper = rcnb.beam_shear(**tests)
    tests = tests.drop(columns="a").assign(length=1200, load=2 * (paper.V_c + 0.7 * paper.V_s))
    found = rcnb.validate([rcnb.load_model(mine), rcnb.beam_shear], tests, "load/2", map={"a": "length/2"}, fit="k")
    assert found.fit.values == approx({"k": 0.7}, rel=1e-6)
    assert found.to_dict()["models"]["beam-shear"]["mean"] == approx(found.mean)
    assert {"my-beam-shear", "my-beam-shear, fitted", "beam-shear"} <= {trace.name for trace in found.plot().data}
