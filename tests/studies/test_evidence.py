"""The evidence page and the models' evidence lines, against the public databases. Its commands are run as printed."""

import io
import json
import re
from contextlib import chdir, redirect_stdout

import pandas as pd
import pytest

import rcnb
from rcnb.cli import app
from rcnb.system import shipped
from scripts import evidence
from tests.support.helpers import public_data

SETS = ("siburg", "aci445", "two edges", "eleven", "columns", "under Vp", "deep beams")  # the page's commands, in order


def printed(*arguments):
    with redirect_stdout(io.StringIO()) as output:
        assert not app(list(arguments), standalone_mode=False)
    return output.getvalue()


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """For each set of tests, the command's JSON."""
    data = [public_data(name) for name in evidence.FILES][0].parent  # noqa: RUF015
    work = tmp_path_factory.mktemp("evidence")
    evidence.prepare(data, work)
    with chdir(work):
        commands = zip(SETS, evidence.commands(), strict=True)
        return {name: json.loads(printed(*arguments, "--json")) for name, arguments in commands}


def formulas(found):
    return {found["model"]: found, **found["codes"]}


@pytest.mark.parametrize(
    ("tests", "formula", "n", "mean", "cov"),
    [
        ("siburg", "slab-punching", 336, 0.95, 0.24),
        ("siburg", "aci318-punching", 336, 1.41, 0.24),
        ("siburg", "jsce-punching", 336, 1.21, 0.19),
        ("aci445", "slab-punching", 480, 1.00, 0.30),
        ("two edges", "slab-punching", 16, 0.81, 0.17),
        ("eleven", "railway-2023", 11, 1.09, 0.15),
        ("columns", "beam-shear", 31, 1.29, 0.30),
        ("columns", "jsce-deep-beam", 31, 1.44, 0.19),
        ("columns", "aij-arakawa", 31, 1.48, 0.18),  # 18.46%
        ("under Vp", "beam-shear", 17, 1.44, 0.22),  # 22.49%
        ("deep beams", "jsce-deep-beam", 556, 1.48, 0.22),
    ],
)
def test_the_commands_give_the_statistics_that_were_calculated_apart(runs, tests, formula, n, mean, cov):
    found = formulas(runs[tests])[formula]
    assert (found["n"], round(found["mean"], 2), round(found["cov"], 2)) == (n, mean, cov)


FACTORS = ("b", "V_delta", "characteristic", "design")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [("slab-punching", [0.936, 0.248, 0.607, 0.429]), ("en1992-punching", [1.023, 0.181, 0.749, 0.581])],
)
def test_siburgs_slabs_give_the_factors_that_were_calculated_apart(runs, formula, expected):
    assert [round(formulas(runs["siburg"])[formula]["factors"][name], 3) for name in FACTORS] == expected


def test_every_row_of_factors_on_the_page_is_what_its_command_gives(runs):
    part = evidence.PAGE.read_text(encoding="utf-8").partition("## Factors from these tests")[2]
    rows = re.findall(r"\| ([\w-]+) \| (\d\.\d{3} .*) \|$", part, re.MULTILINE)
    known = formulas(runs["siburg"]) | formulas(runs["columns"])
    assert len(rows) == 7
    for formula, figures in rows:
        assert figures == " | ".join(f"{known[formula]['factors'][name]:.3f}" for name in FACTORS)


def test_the_railway_formula_jumps_as_the_page_says():
    beams = pd.read_csv(shipped.NOTEBOOKS / "cases" / "beam_shear_tests.csv").replace({"a [mm]": {800: 799.99}})
    below = rcnb.validate(rcnb.beam_shear, beams, "V_exp", set={"h": 450}).to_dict()["codes"]["railway-2023"]
    at, under = (rcnb.beam_shear.example("Maeda No. 9", a=a, h=450).code("railway-2023").V_d for a in (800, 799))
    page = " ".join(evidence.PAGE.read_text(encoding="utf-8").split())
    assert f"{at:.1f} kN at its span of a = 800 mm, and {under:.1f} kN at 799" in page
    assert f"mean of {below['mean']:.2f} and a CoV of {below['cov']:.0%}. So" in page


def as_row(found):
    figures = f"{found['n']} | {found['mean']:.2f} | {found['cov']:.1%} | {found['fractile']:.2f}"
    return f"{figures} | {found['lowest']:.2f} | {found['below_one']:.0%}"


def test_every_row_of_statistics_on_the_page_is_what_its_command_gives(runs):
    parts = evidence.PAGE.read_text(encoding="utf-8").split("\nrcnb validate ")[1:]
    for name, part in zip(SETS, parts, strict=True):
        rows = re.findall(r"^\| ([\w-]*) \| ([^|]+) \| (\d+ \| \d\.\d\d \|.*%) \|$", part, re.MULTILINE)
        assert rows and len(rows) == len(re.findall(r"% \|$", part, re.MULTILINE)), name
        formula = ""
        for named, among, figures in rows:
            formula = named or formula
            found = formulas(runs[name])[formula]
            kinds = {"all": found, "inside its range": found["inside"], "outside it": found["outside"]}
            assert figures == as_row((kinds | found["groups"])[among]), (name, formula, among)


def quotable(found):
    """Each figure of a set of tests, as a sentence may round it."""
    figures = {str(found["n"]), str(round(found["n"] * found["below_one"])), f"{found['cov']:.1%}"}
    figures |= {f"{found[name]:.2f}" for name in ("mean", "fractile", "lowest")}
    return figures | {f"{found[name]:.0%}" for name in ("cov", "below_one")}


@pytest.mark.parametrize(
    ("model", "sets"), [(rcnb.beam_shear, ["columns", "under Vp"]), (rcnb.slab_punching, ["siburg", "two edges"])]
)
def test_the_figures_beside_a_verdict_agree_with_the_data(runs, model, sets):
    found = [runs[name] for name in sets]
    if model is rcnb.beam_shear:
        found.append(rcnb.validate(model, shipped.NOTEBOOKS / "cases" / "beam_shear_tests.csv", "V_exp").to_dict())
    allowed = set().union(*map(quotable, found), {"5%"})
    definition = model._paper.definition
    for line in (*definition.evidence, *definition.evidence_line):
        figures = set(re.findall(r"\d+\.\d+%?|\d+%|\d\d+", line))
        assert str(found[0]["n"]) in figures and figures <= allowed, figures - allowed
