"""Only what a parameters cell holds counts, and a sheet says where it came from."""

import json

import pandas as pd
import pytest
from papermill.translators import translate_parameters
from pytest import approx

import rcnb
from rcnb import beam_shear, slab_punching
from rcnb.batch.house_template import Template
from rcnb.batch.template import make_template
from rcnb.core.units import Locale
from rcnb.job.request import Request
from tests.notebook.test_frames import NO_6
from tests.support.helpers import ROOT

TEMPLATE = make_template(beam_shear._paper)["cells"][1]["source"]


def lesson(name):
    cells = json.loads((ROOT / "notebooks" / f"{name}.ipynb").read_text(encoding="utf-8"))["cells"]
    return next("".join(cell["source"]) for cell in cells if "parameters" in cell["metadata"].get("tags", ()))


def after(*cells):
    """A kernel's variables when these cells have run."""
    namespace = {"_ih": ["", *cells]}
    for cell in cells:
        exec(cell, namespace)
    return namespace


def injected(parameters):
    return translate_parameters("python3", "python", parameters)


def from_a_table(**more):
    table = Request(beam_shear._paper, pd.DataFrame([NO_6 | {"case": "G1", "demand": 500} | more])).read()
    return injected(Template(beam_shear._paper, None).parameters(table, [0], Locale()))


def origin(result, meaning):
    return next(line for line in result.sheet().markdown.splitlines() if line.startswith("|") and meaning in line)


@pytest.mark.parametrize(
    ("line", "meant"), [("Fc = 40", "fc"), ("gama_c = 1.3", "gamma_c"), ("fck = 40", "fc"), ("pw = 0", "p_w")]
)
def test_a_name_that_is_nearly_an_inputs_is_refused_until_it_is_deleted(line, meant):
    cell = lesson("beam_shear")
    with pytest.raises(rcnb.InputError, match=rf"Did you mean {meant}\?"):
        beam_shear.from_parameters(after(cell, f"{cell}\n{line}"))
    assert beam_shear.from_parameters(after(f"{cell}\n{line}", cell)).V_y == approx(421.1, abs=0.05)


def test_a_deleted_factor_no_longer_counts_and_one_in_another_cell_does():
    cell = lesson("beam_shear")
    assert beam_shear.from_parameters(after(cell, cell + "\ngamma_c = 1.3")).gamma_c == 1.3
    assert beam_shear.from_parameters(after(cell + "\ngamma_c = 1.3", cell)).gamma_c == 1
    assert beam_shear.from_parameters(after(cell, "gamma_c = 1.3", cell)).gamma_c == 1.3


def test_a_modulus_that_is_left_in_the_slabs_cell_counts():
    result = slab_punching.from_parameters(after(lesson("slab_punching") + "\nfc = 30\np_m = 0.02"))
    assert (result.P, result.value("E_c", "kgf/cm2")) == (approx(742.4, abs=0.05), approx(344_000))
    assert any(warning.startswith("E_c is that of the worked example") for warning in result.warnings)


def test_a_report_that_is_run_again_credits_its_table():
    result = beam_shear.from_parameters(after(TEMPLATE, from_a_table(), TEMPLATE, from_a_table()))
    assert (
        result.verdict == "NG" and "DataFrame" in origin(result, "web width") and "hand" not in result.sheet().markdown
    )


def test_values_that_are_changed_in_a_report_are_marked_and_its_ok_is_conditional():
    changed = from_a_table(gamma_b=1.1).replace("\nb_w = 300", "\nb_w = 600")
    result = beam_shear.from_parameters(after(TEMPLATE + "\ngamma_c = 1.3", changed))
    assert result.verdict == "OK" and any("b_w (was 300), gamma_c (was empty)" in why for why in result.conditions)
    assert "by hand" in origin(result, "web width") and "DataFrame" not in origin(result, "web width")
    assert "DataFrame" in origin(result, "effective depth")


def test_a_value_that_a_new_cell_changes_is_marked_too():
    assert "by hand" in origin(beam_shear.from_parameters(after(TEMPLATE, from_a_table(), "b_w = 600")), "web width")


def test_in_a_report_of_an_earlier_release_a_changed_number_is_marked():
    cells = {
        name: [{"file": "a.csv", "cell": "B2", "header": name, "typed": typed}]
        for name, typed in [("b_w", "300"), ("d", "40")]
    }
    passed = NO_6 | {"case": "G1", "b_w": 600, "d": "40 cm", "rcnb__source": {"version": 1, "cells": cells}}
    result = beam_shear.from_parameters(after(TEMPLATE, injected(passed)))
    assert "by hand" in origin(result, "web width") and "a.csv" in origin(result, "effective depth")


def test_a_line_that_is_deleted_from_a_reports_cell_no_longer_counts():
    cell = from_a_table(gamma_c=1.3)
    assert beam_shear.from_parameters(after(TEMPLATE, cell, cell.replace("\ngamma_c = 1.3", ""))).gamma_c == 1


def test_through_papermill_nan_is_an_empty_cell_which_takes_the_users_default_and_not_the_examples():
    blanks = dict.fromkeys(("p_w", "f_wy", "gamma_b"), float("nan"))
    result = beam_shear.from_parameters(after(TEMPLATE + "\ngamma_b = 1.3", injected(NO_6 | blanks | {"demand": 100})))
    assert (result.p_w, result.gamma_b) == (0, 1.3) and "template" in origin(result, "member factor")


def test_a_renamed_template_lends_no_other_member_the_examples_stirrups():
    member = {name: NO_6[name] for name in ("b_w", "d", "a", "p_c", "fc")} | {"case": "G1"}
    assert beam_shear.from_parameters(after(TEMPLATE + "\ncase = 'House'", injected(member))).p_w == 0


def test_checks_are_a_parameter_and_an_older_notebooks_own_checks_stay_its_own():
    assert (
        beam_shear.from_parameters(after(TEMPLATE, injected({"checks": "jsce-bar", "demand": 9}))).governs == "jsce-bar"
    )
    older = lesson("beam_shear") + "\ndemand = 9\nchecks = ['cover', 'laps']"
    assert beam_shear.from_parameters(after(older)).verdict == "OK"
