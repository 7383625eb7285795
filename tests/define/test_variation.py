"""A paper as a model file of the user's own."""

import ast
import sys

import numpy as np
import pytest

import rcnb
from rcnb.catalogue import find
from rcnb.catalogue.variation import as_one_file
from tests.support.helpers import call, each_model
from tests.support.members import random_results

SLAB = {"a": 300, "b": 120, "h": 180, "d_m": 148, "d_d": 135, "p_m": 0.01, "p_d": 0.008}


@each_model
def test_each_paper_as_one_file_is_the_same_model_and_has_no_slip(model, tmp_path):
    assert call("scaffold", tmp_path / "mine.py", "--from", model.name).returncode == 0
    done = call("verify", tmp_path / "mine.py")
    assert done.returncode == 0 and "⚠" not in done.stdout
    mine = rcnb.load_model(tmp_path / "mine.py")
    assert mine.examples == model.examples
    for inputs, result in random_results(model, 10):
        again = mine(**inputs)
        assert again.to_frame().equals(result.to_frame())
    sheet = mine.example().sheet().markdown
    assert "user's variation" in sheet and "by the user" not in sheet and "Evidence:" not in sheet
    ours, theirs = mine._paper.definition, model._paper.definition
    assert ours.check_names[1:] == theirs.check_names[1:] and ours.headers == theirs.headers
    assert not any("differ from those" in limit.en for one in (ours, *ours.formulas) for limit in one.limits)


@each_model
def test_the_file_imports_only_what_later_releases_keep(model):
    for node in ast.walk(ast.parse(as_one_file(model.name))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            module = node.module if isinstance(node, ast.ImportFrom) else node.names[0].name
            is_ours = module in ("rcnb.define", "rcnb.define.colours", "rcnb.define.limits")
            assert is_ours or module.split(".")[0] in (*sys.stdlib_module_names, "numpy"), module


def test_a_changed_formula_is_not_credited_to_the_paper_and_is_plotted_beside_it():
    source = as_one_file("slab-punching")
    assert source.count("2.214 *") == 1
    mine = rcnb.load_model(source=source.replace("2.214 *", "1.107 *"))
    result, original = mine(**SLAB, fc=40, demand=100), rcnb.slab_punching(**SLAB, fc=40, demand=100)
    assert result.P_shear == pytest.approx(original.P_shear / 2)
    sheet = result.sheet().markdown
    assert "(changed by the user)" in sheet and "(eq. 9)" not in sheet and "(eq. 3)" in sheet
    assert "336" in original.sheet().markdown and "336" not in sheet
    assert "fails its own example" in result.warnings[-1]
    figure = rcnb.slab_punching(**SLAB, fc=np.array([30, 40, 50])).plot(beside=mine)
    curves = {trace.name: trace.y[1] for trace in figure.data if trace.name and "slab" in trace.name}
    assert curves == pytest.approx(
        {"slab-punching": original.P, "my-slab-punching, with a warning": result.P}, rel=1e-3
    )


def test_a_variation_keeps_the_checks_of_its_paper():
    beam = {"b_w": 300, "h": 480, "d": 400, "a": 600, "p_c": 0.03, "fc": 27, "f_y": 345, "demand": 99, "gamma_c": 1.3}
    mine = find(source=as_one_file("beam-shear")).with_checks("my-beam-shear,railway-2023,jsce-bending")
    paper = find("beam-shear").with_checks("beam-shear,railway-2023,jsce-bending")
    assert mine.member(beam)["utilisation"] == paper.member(beam)["utilisation"] > 0


def test_only_a_papers_model_can_be_started_from(tmp_path):
    done = call("scaffold", tmp_path / "mine.py", "--from", "slab")
    assert done.returncode == 2 and "slab-punching" in done.stderr and not (tmp_path / "mine.py").exists()
