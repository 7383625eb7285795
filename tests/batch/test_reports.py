"""`rcnb report`: what a folder holds, and what a second run does to it."""

import json
import re

import nbformat
import pandas as pd
import pytest

import rcnb
from rcnb.batch.folder import file_stems
from tests.support.helpers import ROOT, call
from tests.support.reports import beams, contents, results, template

INPUTS = ROOT / "tests" / "inputs"


def report(cases, out, *options):
    return call("report", "beam-shear", cases, "--out", out, *options)


def test_a_failed_case_is_on_the_index_and_the_others_finish(tmp_path):
    assert report(INPUTS / "some-rows-wrong.csv", tmp_path, "--project", "<Viaduct 12>").returncode == 1
    expected = {"index.html", "results.csv", "good.html", "good.ipynb", "slender.html", "slender.ipynb"}
    assert set(contents(tmp_path)) == expected
    assert "Row 5, column F: fc = 283 is impossible" in (tmp_path / "index.html").read_text(encoding="utf-8")
    page = (tmp_path / "slender.html").read_text(encoding="utf-8")
    assert "outside the paper" in page and "&lt;Viaduct 12&gt;" in page
    assert "import rcnb" not in page and "Report template" not in page
    notebook = nbformat.read(tmp_path / "good.ipynb", 4)
    nbformat.validate(notebook)
    assert notebook.metadata.papermill.parameters["d"] == 400
    assert "421.1" in json.dumps(notebook.cells[-1].outputs)


def test_an_empty_cell_never_takes_the_templates_own_value(tmp_path):
    found = rcnb.report(rcnb.beam_shear, INPUTS / "clean.csv", tmp_path)
    assert list(found["V_y [kN]"].round(1)) == [421.1, 386.5]
    assert "386.5 kN" in (tmp_path / "B2.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_names_show_as_typed_and_each_case_has_files_of_its_own(tmp_path, page):
    out = tmp_path / "deep" / "out"
    assert report(INPUTS / "names-stay-text.csv", out).returncode == 0
    assert [path.name for path in out.parent.iterdir()] == ["out"]
    page.goto((out / "index.html").as_uri())
    links = page.locator("table.cases td:first-child a")
    names, files = links.all_inner_texts(), [link.get_attribute("href") for link in links.all()]
    assert names == ["=1+1", "<b>G1</b>", "../G/2", "g3", "G3", "CON"]
    assert len({file.lower() for file in files} - {"con.html"}) == 6
    page.goto((out / files[1]).as_uri())
    assert all(text in page.inner_text("main") for text in ("<b>G1</b>", "$5 | *x* #1", "386.5 kN"))
    assert page.errors == []


def test_file_names_are_safe_on_windows():
    names = ["index", "a:b*?", "NUL.1", "", "...", "x" * 300, "Ａ", "a", "a-2"]
    stems = file_stems(names)
    assert len({stem.casefold() for stem in stems} - {"index"}) == len(names)
    assert all(re.fullmatch(r"(?!NUL)\w[\w.-]{0,70}", stem) for stem in stems)


def test_the_index_puts_the_worst_first(tmp_path):
    table = pd.DataFrame(
        {"case": ["light", "none", "over", "bad"], "demand": [100, None, 400, 50], "d": [400] * 3 + [1]}
    )
    rcnb.report(rcnb.beam_shear, table.assign(b_w=300, a=400, p_c=0.0214, fc=28.6), tmp_path)
    rows = (tmp_path / "index.html").read_text(encoding="utf-8").partition("<tbody>")[2]
    assert re.findall(r">(?:× )?(light|none|over|bad|1\.035|NG)\b", rows) == [
        "bad",
        "over",
        "1.035",
        "NG",
        "light",
        "none",
    ]


def test_a_second_run_redoes_only_what_changed_and_leaves_nothing_stale(tmp_path):
    out = tmp_path / "out"

    def ran(*arguments):
        return re.search(r"Ran (\d+) of", report(arguments[0], out, *arguments[1:]).stderr)[1]

    assert ran(beams(tmp_path, 400, 500, 600)) == "3"
    (out / "notes.txt").write_text("mine", encoding="utf-8")
    before = contents(out)
    assert (ran(tmp_path / "beams.csv"), contents(out)) == ("0", before)
    cases = beams(tmp_path, 400, 600, 700)
    cases.write_text(cases.read_text(encoding="utf-8").replace("D600,300", "D600,0.3"), encoding="utf-8")
    assert ran(cases) == "1"
    assert {name.partition(".")[0] for name in contents(out)} == {"D400", "D700", "index", "results", "notes"}
    (out / "D400.html").unlink()
    assert ran(cases) == "1"
    assert ran(cases, "--units", "kgf") == "2"
    assert ran(cases, "--units", "kgf", "--template", template(tmp_path, "# Checked on site")) == "2"
    assert "Checked on site" in (out / "D700.html").read_text(encoding="utf-8")


def test_files_that_rcnb_did_not_write_are_never_replaced_or_deleted(tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    (out / "index.html").write_text("mine", encoding="utf-8")
    done = report(beams(tmp_path, 400, 500), out)
    assert (done.returncode, contents(out)) == (2, {"index.html": b"mine"})
    assert "index.html" in done.stderr
    (out / "index.html").unlink()
    rcnb.report(rcnb.beam_shear, tmp_path / "beams.csv", out)
    (out / "D500.ipynb").write_text("edited by hand", encoding="utf-8")
    with pytest.raises(rcnb.FileError, match=r"edited since: D500\.ipynb"):
        rcnb.report(rcnb.beam_shear, tmp_path / "beams.csv", out)
    with pytest.warns(UserWarning, match=r"Out of date.*D500\.ipynb"):
        rcnb.report(rcnb.beam_shear, beams(tmp_path, 400), out)
    assert contents(out)["D500.ipynb"] == b"edited by hand" and "D500.html" not in contents(out)
    assert re.search(r"Out of date.*D500\.ipynb", contents(out)["index.html"].decode("utf-8"))
    assert "D500.ipynb。編集されているため" in report(tmp_path / "beams.csv", out, "--lang", "ja").stderr


def test_an_edited_report_that_is_still_current_is_not_called_out_of_date(tmp_path):
    cases, out = beams(tmp_path, 400), tmp_path / "out"
    report(cases, out)
    (out / "D400.html").write_text("with my remarks", encoding="utf-8")
    assert "Out of date" not in report(cases, out, "--format", "xlsx").stderr


READS_A_FILE = """
from pathlib import Path
from rcnb.define import Definition
m = Definition("mine", title="My model", source="My notes")
b = m.input("b", "mm", "width", limits=(10, 1000))
m.answer(m.step("A", float(Path({path!r}).read_text()) * b * b, "mm2", "area"))
m.example("E", inputs={{"b": 100}}, expect={{"A": "20000"}}, origin="illustrative")
"""


def test_a_model_that_reads_a_file_gets_a_new_sheet_and_owns_up_to_failing_its_example(tmp_path):
    (tmp_path / "mine.py").write_text(READS_A_FILE.format(path=str(tmp_path / "k.txt")), encoding="utf-8")
    (tmp_path / "cases.csv").write_text("case,b\nG1,111\n", encoding="utf-8")
    for coefficient, area in (("2", "24642"), ("3", "36963")):
        (tmp_path / "k.txt").write_text(coefficient, encoding="utf-8")
        call("report", "mine.py", "cases.csv", "--out", "out", cwd=tmp_path)
        sheet, index = (contents(tmp_path / "out")[name].decode("utf-8") for name in ("G1.html", "index.html"))
        assert area in sheet and area in index
        assert ('data-role="warnings"' in index) == (coefficient == "3")


def test_formats_given_twice_add_up(tmp_path):
    report(beams(tmp_path, 400), tmp_path / "out", "--format", "xlsx", "--format", "html")
    assert {"results.xlsx", "D400.html"} <= set(contents(tmp_path / "out"))


def test_a_folder_of_another_model_or_a_later_format_is_left_alone(tmp_path):
    (tmp_path / ".rcnb").mkdir()
    for first, words in [({"format": 1, "holds": "slab-punching"}, "of slab-punching"), ({"format": 2}, "later rcnb")]:
        (tmp_path / ".rcnb" / "files.jsonl").write_text(json.dumps(first), encoding="utf-8")
        with pytest.raises(rcnb.FileError, match=words):
            rcnb.report(rcnb.beam_shear, INPUTS / "clean.csv", tmp_path)


def test_warm_and_fresh_kernels_give_the_same_reports(tmp_path):
    mine = template(tmp_path, "seen = globals().get('seen', 0) + 1\nprint(seen)")
    runs = {"warm": {}, "fresh": {"fresh_kernel": True, "jobs": 2}}
    for name, options in runs.items():
        rcnb.report(rcnb.beam_shear, beams(tmp_path, 400, 500, 600), tmp_path / name, template=mine, **options)
    warm, fresh = ({n: c for n, c in contents(tmp_path / name).items() if n.startswith("D")} for name in runs)
    assert len(warm) == 6 and warm == fresh


@pytest.mark.slow
def test_what_a_user_adds_to_a_template_is_in_a_page_that_stands_alone(tmp_path, page):
    plot = "import plotly.graph_objects as go\ngo.Figure(go.Bar(y=[result.V_c], name='mine'), {'title': 'My plot'})"
    mine = template(tmp_path, "# My paragraph, with $\\sqrt{x}$", plot)
    rcnb.report(rcnb.beam_shear, beams(tmp_path, 400), tmp_path / "out", template=mine, self_contained=True)
    page.goto((tmp_path / "out" / "D400.html").rename(tmp_path / "mailed.html").as_uri())
    page.get_by_text("My plot").wait_for()
    assert "My paragraph" in page.inner_text("main")
    assert (page.locator(".js-plotly-plot").count(), page.errors, page.blocked) == (2, [], [])


def test_the_segments_of_a_column_make_one_report(tmp_path):
    survey = pd.DataFrame({"case": ["C1", "C2", "C1"], "h": 200, "theta": 45, "eps_x0": 0.008})
    found = rcnb.report(rcnb.column_bulging, survey, tmp_path)
    assert list(found["delta_s_total [mm]"]) == pytest.approx([2, 1, 2])  # 200 x 0.5 x 0.008 / 0.8 each
    assert "= 2 mm" in (tmp_path / "C1.html").read_text(encoding="utf-8")
    assert set(results(tmp_path)) == {"C1", "C2"}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--format", "html,odt"], "odt"),
        (["--jobs", "0"], "1 or more"),
        (["--template", INPUTS / "clean.csv"], "not a Jupyter notebook"),
        (["--lang", "de"], "de"),
    ],
)
def test_a_wrong_option_writes_nothing(options, words, tmp_path):
    done = report(INPUTS / "clean.csv", tmp_path / "out", *options)
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert words in done.stderr
