"""A template means what it does in papermill, and its results come back out."""

import json
import subprocess
import sys
import warnings

import nbformat
import numpy as np
import pandas as pd
import papermill
import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear, slab_punching
from rcnb.batch.house_template import Template
from rcnb.batch.template import make_template
from rcnb.core.units import Locale
from rcnb.job.request import Request
from tests.notebook.test_frames import NO_6, drawn
from tests.support.helpers import MODELS, call, each_model
from tests.support.reports import results

SLAB = "case,a,b,h,cover,p_m,p_d,fc,demand,wheel\nS1,500,200,220,30,D19@125,D16@125,40,900,250\n"
# For each model, a value that a house might fix.
HOUSE = {
    "beam-shear": {"gamma_c": 1.3, "f_wy": "SD345"},
    "slab-punching": {"gamma_b": 1.3, "E_s": "205 kN/mm2"},
    "joint-moment": {"gamma_i": 1.2},
    "shell-stiffness": {"E_s": 205_000},
    "column-bulging": {"theta": 42},
}


def house(model, folder, added="", *cells, before=""):
    """The model's template, with lines added to its parameters cell, a cell before its sheet, and cells after it."""
    notebook = nbformat.from_dict(make_template(model._paper))
    notebook.cells[1].source += "\n" + added
    notebook.cells[2:2] = [nbformat.v4.new_code_cell(before)] if before else []
    notebook.cells += map(nbformat.v4.new_code_cell, cells)
    nbformat.write(notebook, folder / "house.ipynb")
    return folder / "house.ipynb"


def passed(model, cases, template, **options):
    """What each case's notebook would be given."""
    table = Request(model._paper, cases, template=template, **options).read()
    return [Template(model._paper, template).parameters(table, rows, Locale()) for rows in table.members]


@pytest.fixture(scope="module")
def slab_report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("slab")
    (folder / "slab.csv").write_text(SLAB + "S2,500,200,220,30,D19@125,D16@125,40,600,\n", encoding="utf-8")
    cell = "print('wheel', wheel)\nrcnb.glue('reserve', result.P - wheel)\nrcnb.glue('verdict', 'mine')"
    template = house(slab_punching, folder, "gamma_b = 1.3\ngamma_c = 1.3\nwheel = 100", cell)
    options = ["--out", folder / "out", "--template", template, "--format", "html,xlsx"]
    done = call("report", "slab-punching", folder / "slab.csv", *options)
    assert done.returncode == 0, done.stderr
    return folder / "out"


def test_factors_in_the_template_count_in_the_table_the_index_and_the_sheet(slab_report):
    row = results(slab_report)["S1"]
    assert (float(row["utilisation"]), row["verdict"], row["gamma_b"]) == (approx(1.264, abs=5e-4), "NG", "1.3")
    assert "1.264" in (slab_report / "index.html").read_text(encoding="utf-8")
    sheet = (slab_report / "S1.html").read_text(encoding="utf-8")
    assert "1.264" in sheet and "template" in sheet.partition("member factor")[2].partition("</tr>")[0]
    assert slab_punching.table(slab_report / "results.csv")["utilisation"][0] == approx(1.264, abs=5e-4)


def test_a_column_sets_the_templates_own_parameter_and_an_empty_cell_keeps_its_default(slab_report):
    pages = [(slab_report / f"{name}.html").read_text(encoding="utf-8") for name in ("S1", "S2")]
    assert "wheel 250" in pages[0] and "wheel 100" in pages[1] and "Columns that were not used" not in pages[0]


def test_what_a_cell_records_is_a_column_and_never_replaces_one(slab_report):
    row = results(slab_report)["S1"]
    assert float(row["reserve"]) == approx(float(row["P [kN]"]) - 250)
    assert (row["verdict"], row["verdict (recorded)"]) == ("NG", "mine")


def test_collect_has_the_parameters_and_the_results_of_each_notebook(slab_report):
    found = rcnb.collect(slab_report).set_index("case")
    assert found.loc["S1", ["p_m", "wheel", "gamma_b", "status"]].tolist() == ["D19@125", 250, 1.3, "ok"]
    assert found.loc["S2", "wheel"] == 100 and found.loc["S2", "reserve"] == approx(found.loc["S2", "P"] - 100)
    assert found["utilisation"].tolist() == approx([1.264, 1.264 * 600 / 900], abs=5e-4)


def test_collect_says_why_an_ok_is_conditional(tmp_path):
    template = house(slab_punching, tmp_path)
    papermill.execute_notebook(template, tmp_path / "run.ipynb", {"demand": 100, "gamma_b": 1.3}, progress_bar=False)
    row = rcnb.collect(tmp_path / "run.ipynb").iloc[0]
    assert (row["verdict"], row["status"]) == ("OK", "ok") and "taken from the worked example" in row["conditions"]


def test_scrapbook_itself_reads_the_results(slab_report):
    scraps = pytest.importorskip("scrapbook").read_notebook(str(slab_report / "S1.ipynb")).scraps
    assert scraps["utilisation"].data == approx(1.264, abs=5e-4)
    assert scraps["reserve"].data == approx(scraps["P"].data - 250)


def test_collect_names_a_failed_notebook_and_one_that_never_ran(slab_report, tmp_path):
    notebook = json.loads((slab_report / "S1.ipynb").read_text(encoding="utf-8"))
    notebook["cells"][-1]["outputs"] = [{"output_type": "error", "ename": "KeyError", "evalue": "x", "traceback": []}]
    (tmp_path / "failed.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    house(beam_shear, tmp_path)
    with pytest.warns(UserWarning, match="left out: house.ipynb"):
        assert rcnb.collect(tmp_path).loc[:, "status":].to_numpy().tolist() == [["error", "KeyError: x"]]
    with pytest.raises(rcnb.FileError, match="not a Jupyter notebook"):
        rcnb.collect([slab_report / "results.csv"])


@pytest.mark.parametrize(("name", "value"), [("", 1), (3, 1), ("frame", pd.DataFrame()), ("nothing", None)])
def test_glue_refuses_what_it_cannot_record(name, value):
    with pytest.raises(rcnb.InputError, match="glue"):
        rcnb.glue(name, value)


def test_the_examples_values_are_no_defaults_unless_the_user_writes_them(tmp_path):
    cases = pd.DataFrame([{name: NO_6[name] for name in ("b_w", "d", "a", "p_c", "fc")}])
    for added in ("", "case = 'House'"):
        assert passed(beam_shear, cases, house(beam_shear, tmp_path, added))[0]["p_w"] is None
    (given,) = passed(beam_shear, cases.drop(columns="fc"), house(beam_shear, tmp_path, "fc = 27.8\nf_wy = 390"))
    assert (given["fc"], given["f_wy"], given["p_w"]) == (27.8, 390, None)


def test_a_default_fills_only_the_empty_cells_whatever_their_unit(tmp_path):
    cases = pd.DataFrame([NO_6] * 2).drop(columns="d").assign(**{"d [cm]": [45, None]})
    template = house(beam_shear, tmp_path, "d = 500")
    table = Request(beam_shear._paper, cases, template=template).read()
    assert table.evaluation["d"].tolist() == [450, 500]
    assert beam_shear.table(pd.DataFrame(table.results(Locale())))["z [mm]"].tolist() == approx(
        [450 / 1.15, 500 / 1.15]
    )
    assert [table.source([row])["cells"]["d"][0]["file"] for row in (0, 1)] == ["DataFrame", "--template"]


def test_own_parameters_take_the_type_and_the_unit_that_the_template_declares(tmp_path):
    added = "pier = 'P1'\nwet = False\nwheel: float = 100  # [kN]\nlanes = [1]\nremark = None"
    cases = pd.DataFrame([NO_6 | {"pier": "007", "wet": "yes", "Wheel [tf]": 10, "lanes": "[2, 3]"}])
    (given,) = passed(beam_shear, cases, house(beam_shear, tmp_path, added), set={"remark": "1.5"})
    assert [given[name] for name in ("pier", "wet", "wheel", "lanes", "remark")] == ["007", True, 98.0665, [2, 3], 1.5]
    assert given["details"] == {}


@pytest.mark.parametrize(
    ("added", "options", "words"),
    [
        ("Fc = 40", [], "Did you mean fc?"),
        ("gama_c = 1.3", [], "Did you mean gamma_c?"),
        ("gamma_c = 'high'", [], "parameters cell of"),
        ("wheel = 100", ["--set", "whel=1"], "Did you mean wheel?"),
        ("wheel: float = 100", ["--set", "wheel=heavy"], "is no float"),
    ],
)
def test_a_wrong_template_or_parameter_is_refused_before_any_work(added, options, words, tmp_path):
    (tmp_path / "slab.csv").write_text(SLAB, encoding="utf-8")
    template = house(slab_punching, tmp_path, added)
    done = call("report", "slab-punching", "slab.csv", "--out", "out", "--template", template, *options, cwd=tmp_path)
    assert done.returncode == 2 and words in done.stderr and not (tmp_path / "out").exists()


def test_names_that_only_look_like_an_inputs_are_the_users_own(tmp_path):
    template = house(beam_shear, tmp_path, "D = 600\ngamma_f = 1.1\nFc = 24\nprint(Fc)")
    assert passed(beam_shear, pd.DataFrame([NO_6]), template, set={"gamma_f": 1.2})[0]["gamma_f"] == 1.2


@pytest.mark.slow
def test_the_table_follows_a_computed_default_and_a_cell_that_changes_an_input(tmp_path):
    template = house(beam_shear, tmp_path, "gamma_b = 1.1 * 1.2", before="fc = 0.8 * fc")
    cases = pd.DataFrame([NO_6 | {"demand": 300}])
    expected = beam_shear(**NO_6 | {"fc": 0.8 * 27.8, "gamma_b": 1.32, "demand": 300}).utilisation
    for _ in range(2):  # the second run keeps the notebook
        assert rcnb.report(beam_shear, cases, tmp_path / "out", template=template)["utilisation"][0] == approx(expected)


def test_a_sheet_that_the_table_cannot_follow_fails_its_case(tmp_path):
    template = house(beam_shear, tmp_path, before="demand = 2 * demand")
    forces = pd.DataFrame({"member": ["G1"], "load_case": ["ULS1"], "V [kN]": [300]})
    table = rcnb.report(
        beam_shear, pd.DataFrame([NO_6 | {"case": "G1"}]), tmp_path / "out", template=template, forces=forces
    )
    assert table["status"][0] == "error" and "sheet has utilisation = 1.42" in table["message"][0]
    assert not list((tmp_path / "out").glob("G1.*"))


def test_an_error_of_ours_in_a_template_is_told_in_japanese(tmp_path):
    template = house(beam_shear, tmp_path, before="d = -d")
    table = rcnb.report(beam_shear, pd.DataFrame([NO_6] * 2), tmp_path / "out", template=template, lang="ja")
    assert table["message"].str.contains("d = -400 は負の値").all()


def test_a_default_that_overrules_what_the_table_would_give_is_named(tmp_path):
    cases = pd.DataFrame([NO_6 | {"h": 600, "d_t": 60}]).drop(columns="d")
    table = Request(beam_shear._paper, cases, template=house(beam_shear, tmp_path, "d = 500")).read()
    assert "not the d that follows from the table's h, d_t" in table.left_out[-1].en


@pytest.mark.slow
def test_a_template_chooses_the_checks_and_the_language(tmp_path):
    template = house(beam_shear, tmp_path, "checks = ['beam-shear', 'jsce-bar']\nlang = 'ja'")
    table = rcnb.report(
        beam_shear, pd.DataFrame([NO_6 | {"case": "G1", "demand": 300}]), tmp_path / "out", template=template
    )
    assert table["governs"][0] == rcnb.collect(tmp_path / "out")["governs"][0] == "jsce-bar"
    assert 'lang="ja"' in (tmp_path / "out" / "index.html").read_text(encoding="utf-8")


@each_model
def test_papermill_knows_the_type_of_every_parameter(model, tmp_path):
    found = papermill.inspect_notebook(house(model, tmp_path))
    assert found.keys() >= {*model._paper.definition.inputs, "case", "lang", "units", "details"}
    assert {one["inferred_type_name"] for one in found.values()} <= {"float", "str", "list", "dict"}


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_a_report_plain_papermill_and_the_direct_call_agree_in_every_result(model, tmp_path):
    definition, defaults = model._paper.definition, HOUSE[model.name]
    lines = [f"{name} = {value!r}" for name, value in defaults.items()]
    template = house(model, tmp_path, "\n".join([*lines, "wheel = 100"]), "rcnb.glue('twice', 2 * wheel)")
    cases = drawn(model, 4, seed=7).assign(case=list("ABCD"), wheel=[np.nan, 250, 3, 4])
    for name in defaults:
        cases[name] = cases[name].mask([True, False, True, False]) if name in cases else np.nan
    if definition.has_check:
        cases["demand"] = [90.0, 400.0, 700.0, np.nan]
    with warnings.catch_warnings(action="ignore"):
        table = rcnb.report(model, cases, tmp_path / "out", template=template)
    assert table["twice"].tolist() == [200, 500, 6, 8]

    # NaN makes papermill's notebook invalid JSON, but it runs. Its own parameter is left out, as papermill would pass it on.
    papermill.execute_notebook(
        template, tmp_path / "plain.ipynb", cases.drop(columns="wheel").to_dict("records")[0], progress_bar=False
    )
    notebooks = rcnb.collect([tmp_path / "out", tmp_path / "plain.ipynb"])
    for place, row in enumerate([0, 1, 2, 3, 0]):
        direct = model(**defaults | cases.drop(columns="wheel").iloc[row].dropna().to_dict())
        for symbol in definition.all_results:
            expected, recorded = direct.value(symbol.name), notebooks.iloc[place].get(symbol.name, np.nan)
            if symbol.choices:
                assert (recorded if pd.notna(recorded) else "") == expected
                continue
            assert (np.nan if recorded is None else recorded) == approx(expected, rel=1e-10, nan_ok=True), symbol.name
            for header in table.columns[table.columns.str.fullmatch(rf"{symbol.name}(_used)?( \[.*\])?")][-1:]:
                assert pd.to_numeric(table[header])[row] == approx(expected, rel=1e-10, nan_ok=True), header

    if model is beam_shear:
        subprocess.run(
            [sys.executable, "-m", "nbconvert", "--to", "html", "plain.ipynb"],
            cwd=tmp_path,
            check=True,
            capture_output=True,
        )
        page = (tmp_path / "plain.html").read_text(encoding="utf-8")
        assert "data:image/png" in page and "&lt;plot&gt;" not in page
        assert "image/png" not in (tmp_path / "out" / "A.ipynb").read_text(encoding="utf-8")
