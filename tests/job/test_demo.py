"""`rcnb demo`, `verify` and `models`, and the pages in a browser with no network."""

import re
from urllib.parse import unquote

import pytest

from tests.support.helpers import MODELS, call, each_model
from tests.support.reports import contents, results, words_of


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("帳票 folder")
    assert call("demo", cwd=folder).returncode == 0
    return folder / "reports"


@pytest.mark.slow
def test_the_front_page_has_five_papers_and_no_broken_link(demo, page):
    page.goto((demo / "index.html").as_uri())
    text = page.inner_text("main")
    assert all(words in text for words in ("101.5", "93.5", "back-calculated", "no safety factor"))
    assert all(model._paper.definition.title.en in text for model in MODELS)
    assert (page.errors, page.blocked) == ([], [])
    for path in demo.rglob("*.html"):
        links = re.findall(r'(?:href|src)="(?!data:|#)([^"]*)"', path.read_text(encoding="utf-8"))
        assert links and [link for link in links if not (path.parent / unquote(link)).exists()] == []


def test_the_office_job_has_its_verdicts_and_its_own_files(demo):
    job = demo / "beam-shear-job"
    found = {name: (row["verdict"], round(float(row["utilisation"]), 3)) for name, row in results(job).items()}
    assert found == {"UB1": ("NG", 1.122), "MB1": ("OK", 0.838), "FB1": ("OK", 0.879)}
    assert {"schedule.xlsx", "forces.csv", "book.pdf", "results.xlsx", "UB1.html"} <= set(contents(job))
    assert 'href="beam-shear-job/UB1.html"' in (demo / "index.html").read_text(encoding="utf-8")


def test_the_front_page_leads_with_a_job_and_names_the_member_that_was_not_checked(demo):
    text = words_of(demo / "index.html")
    assert text.index("CB4jsce-bending") < text.index("Thefivepapers") and "werenotchecked:C1" in text
    assert {"job.toml", "members.csv", "loads.csv", "book.pdf", "general.html"} <= set(contents(demo / "job"))


def test_the_folder_has_the_licences_of_what_it_carries(demo):
    licences = (demo / "assets" / "LICENSES.txt").read_text(encoding="utf-8")
    assert [path.name for path in (demo / "assets").iterdir() if path.name not in licences] == ["LICENSES.txt"]
    assert "SIL OPEN FONT LICENSE" in licences and "Permission is hereby granted" in licences


def test_every_worked_example_has_a_report_and_plotly_lies_once(demo):
    assert [len(list((demo / m.name).glob("*.ipynb"))) for m in MODELS] == [len(m.examples) for m in MODELS]
    assert len(list(demo.rglob("plotly*.js"))) == 1


@pytest.mark.slow
@each_model
def test_a_report_shows_its_formulas_drawing_and_plot_offline(model, demo, page):
    page.goto((demo / model.name / "index.html").as_uri())
    page.locator(".js-plotly-plot .bars").first.wait_for()
    page.get_by_role("link", name=model._paper.showcase.name, exact=True).click()
    page.locator(".js-plotly-plot .scatterlayer path").first.wait_for(state="attached")
    heights = page.evaluate("[...document.querySelectorAll('.step math[display=block]')].map(m => m.clientHeight)")
    assert len(heights) >= 5 and min(heights) > 10
    assert page.evaluate("document.querySelector('main img').naturalWidth") > 100
    assert page.evaluate("document.fonts.ready.then(f => [...f].map(one => one.status))") == ["loaded"]
    assert "\\" not in page.inner_text("main")
    assert (page.errors, page.blocked) == ([], [])


@pytest.mark.slow
@each_model
def test_nothing_runs_off_a_printed_page(model, demo, page):
    page.set_viewport_size({"width": 680, "height": 1000})  # A4 within its margins
    page.emulate_media(media="print")
    for path in sorted((demo / model.name).glob("*.html"))[:3]:
        page.goto(path.as_uri())
        edge = "[...document.querySelectorAll('mtable, table, img')].map(e => e.getBoundingClientRect().right)"
        assert max(page.evaluate(f"document.fonts.ready.then(() => {edge})")) <= 681, path.name


def test_verify_passes_and_shows_printed_beside_computed():
    done = call("verify")
    assert done.returncode == 0 and "0 drifted" in done.stderr
    assert re.search(r"101\.5 +printed +101\.5 +tf", done.stdout) and "back-calculated" in done.stdout


def test_models_lists_the_five_and_one_models_inputs():
    assert all(model.name in call("models").stdout for model in MODELS[:1] + MODELS[-1:])
    assert "railway-2023, jsce-bending" in call("models").stdout
    assert re.search(r"\nb_w +mm +腹部の幅", call("models", "beam-shear", "--lang", "ja").stdout)
