"""The lessons as papermill and JupyterLab run them. nbval compares their stored outputs."""

import nbformat
import papermill
import pytest

from rcnb.system import shipped
from tests.support.helpers import each_model
from tests.support.servers import PATIENCE, serving, token

# A change that takes each worked case somewhere else, and what its answer then says, worked out by hand.
CHANGES = {
    "beam-shear": ({"fc": 30}, "= 426.9 kN"),  # 225.8 (30/27.8)^(1/3) + 195.3
    "slab-punching": ({"sigma_pd": 0}, "(85.4"),  # Table 2, eq. 1
    "joint-moment": ({"step": 125}, "= 83.18 kN·m"),
    "shell-stiffness": ({"P_i": 0.8}, "has yielded"),  # past yield
    "column-bulging": ({"delta_w0": 40}, "= 6.400 mm"),  # one segment
}


def lesson(model):
    return shipped.NOTEBOOKS / f"{model.name.replace('-', '_')}.ipynb"


def shown(notebook):
    """The Markdown that each cell shows, by the cell's id."""
    return {
        cell.id: "".join(output.get("data", {}).get("text/markdown", "") for output in cell.get("outputs", ()))
        for cell in notebook.cells
    }


def execute(path, folder, **parameters):
    return papermill.execute_notebook(path, None, parameters, cwd=folder, progress_bar=False)


@each_model
def test_a_parameter_changes_the_worked_case_and_not_the_problems(model, tmp_path):
    parameters, expected = CHANGES[model.name]
    before, after = shown(nbformat.read(lesson(model), 4)), shown(execute(lesson(model), tmp_path, **parameters))
    assert expected in after["answer"]
    assert expected not in before["answer"]
    fixed = ["verify", *(f"{part}-{number}" for part in ("problem", "check", "solution") for number in (1, 2, 3))]
    assert all(before[name] and after[name] == before[name] for name in fixed)


def test_a_misspelt_parameter_fails(tmp_path):
    with pytest.raises(papermill.PapermillExecutionError, match="Did you mean fc"):
        execute(shipped.NOTEBOOKS / "beam_shear.ipynb", tmp_path, f_c=30)


def test_the_start_page_keeps_its_reports_when_asked(tmp_path):
    execute(shipped.NOTEBOOKS / "start_here.ipynb", tmp_path, out="reports")
    assert [path.name for path in tmp_path.iterdir()] == ["reports"]
    assert "FG1" in (tmp_path / "reports" / "index.html").read_text(encoding="utf-8")


@each_model
def test_the_start_page_leads_to_a_lesson_under_500_kb(model):
    assert f"]({lesson(model).name})" in (shipped.NOTEBOOKS / "start_here.ipynb").read_text(encoding="utf-8")
    assert lesson(model).stat().st_size < 500_000


@pytest.mark.slow
def test_in_jupyterlab_a_japanese_lesson_hides_its_answers_and_its_slider_moves(page, tmp_path):
    page.set_default_timeout(PATIENCE * 1000)
    with serving(tmp_path, "lab", "work", "--lang", "ja") as server:
        page.goto(f"{server.url}/lab/tree/slab_punching.ipynb?token={token(server)}")
        page.get_by_text("Python 3 (rcnb) | Idle").wait_for()
        # Not yet run, and so not trusted.
        choice = page.locator("details.rcnb-predict").first
        answer = choice.get_by_text("増分は 34% です")
        answer.wait_for(state="attached")
        assert not answer.is_visible()
        choice.locator("summary").click()
        answer.wait_for()

        page.get_by_text("スライダーを表示するには").click()
        page.keyboard.press("Shift+Enter")
        page.locator(".rcnb-scene").get_by_text("コーンの角度は 36.5°").wait_for()
        page.locator(".widget-slider .noUi-handle").press("Home")
        page.locator(".rcnb-scene").get_by_text("コーンの角度は 45.0°").wait_for()
