"""The English notebook is a lesson's source: an edit to it is kept, and its twin is told what to follow."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from rcnb.core.units import Locale
from rcnb.lessons import _text, course
from rcnb.system import shipped
from scripts import refresh, twins


@pytest.mark.parametrize("name", course.NOTEBOOKS)
def test_every_cell_has_its_twin_and_none_is_out_of_date(name):
    found = twins.faults_of(name)
    assert not found, "\n".join(found)


def cell(notebook, key):
    return next(one for one in notebook["cells"] if one["id"] == key)


def add(notebook, kind, source):
    notebook["cells"].append({"id": "new", "cell_type": kind, "source": source, "metadata": {}})


@pytest.mark.parametrize(
    ("edit", "told"),
    [
        (lambda nb, _: cell(nb, "title")["source"].append(" Look."), "[cell.title] is out of date"),
        (lambda nb, _: add(nb, "markdown", "More."), "[cell.new] is missing"),
        (lambda nb, _: add(nb, "code", "x = 1  # a guess"), "[cell.new] lacks the Japanese for the comment 'a guess'"),
        (lambda nb, _: add(nb, "code", 'lesson.predict("why")'), "[prediction.why] is missing"),
        (lambda nb, _: add(nb, "code", "lesson.solution(4, None)"), "[solution.4] is missing"),
        (lambda nb, _: nb["cells"].pop(0), "[cell.title] has no cell"),
        (lambda nb, _: cell(nb, "plain")["source"].pop(), "[cell.plain] is out of date"),
        (lambda _, twin: twin["cell"]["title"].update(ja="# A beam"), "[cell.title] needs both"),
        (lambda _, twin: twin["solution"]["1"].update(en="421 kN", ja="412 kN です"), "['412', '421']"),
        (lambda _, twin: twin["prediction"]["twins"]["choices"]["ja"].pop(), "[prediction.twins] choices has"),
        (lambda _, twin: twin["prediction"]["twins"].update(right=0), "[prediction.twins] needs `right`"),
    ],
)
def test_a_twin_that_is_missing_or_out_of_date_is_named(edit, told):
    notebook, twin = _text.english("beam_shear"), _text.twin("beam_shear")
    edit(notebook, twin)
    (fault,) = twins.faults(notebook, twin)
    assert told in fault


def test_a_new_cell_reaches_the_japanese_notebook_and_the_site(tmp_path, monkeypatch):
    cells = [new_markdown_cell("# Title", id="title"), new_code_cell('print(dict(lang="en"))  # a note', id="new")]
    nbformat.write(new_notebook(cells=cells), tmp_path / "start_here.ipynb")
    (tmp_path / "twins").mkdir()
    twin = '[cell.title]\nja = "# 題"\n[cell.new.words]\n"a note" = "注"'
    (tmp_path / "twins" / "start_here.toml").write_text(twin, encoding="utf-8")
    monkeypatch.setattr(shipped, "NOTEBOOKS", tmp_path)
    assert [one["source"] for one in course.notebook("start_here", "ja")["cells"]] == [
        "# 題",
        'print(dict(lang="ja"))  # 注',
    ]
    assert course.page("start_here", Locale("ja"), {}.get) == ("題", ["", "```\n{'lang': 'ja'}\n```"])


def test_the_refresh_keeps_an_edit_and_stores_its_output(tmp_path, monkeypatch):
    path = tmp_path / "beam_shear.ipynb"
    cells = [new_markdown_cell("My words."), new_code_cell("6 * 7", metadata={"tags": ["show-code"]})]
    nbformat.write(new_notebook(cells=cells), path)
    monkeypatch.setattr(shipped, "NOTEBOOKS", tmp_path)
    monkeypatch.setattr(shipped, "TEMPLATES", tmp_path / "none")
    monkeypatch.setattr(refresh, "made_files", dict)
    monkeypatch.setattr(refresh.models, "papers", list)
    monkeypatch.setattr("sys.argv", ["refresh"])
    refresh.main()
    prose, code = nbformat.read(path, 4).cells
    assert (prose.source, code.source, code.metadata.tags) == ("My words.", "6 * 7", ["show-code"])
    assert code.outputs[0].data["text/plain"] == "42"


def test_the_refresh_leaves_a_notebook_that_is_saved_while_it_runs(tmp_path):
    path = tmp_path / "lesson.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell("with open('lesson.ipynb', 'w') as f: f.write('saved')")]), path)
    with pytest.raises(SystemExit, match="was saved while it ran"):
        refresh.store_outputs(path)
    assert path.read_text(encoding="utf-8") == "saved"
