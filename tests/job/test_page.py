"""The job page: what Python answers, and then the page itself in a site and in JupyterLab."""

import base64
import csv
import io
import random
import re
import shutil
import tomllib

import pytest

import rcnb
from rcnb import models
from rcnb.core.units import Locale
from rcnb.job import page as job_page
from tests.support.helpers import ROOT, call
from tests.support.servers import run_in_lab, serving
from tests.support.sites import MARKUP, write_site

JOB, OFFICE = ROOT / "tests" / "cases" / "inputs" / "job", ROOT / "tests" / "inputs" / "jobs"
TABLES = [JOB / "forces.csv", JOB / "schedule.csv"]
# From a separate calculation, worst first.
WORST_FIRST = [
    ("CB4", "NG", 1.283),
    ("CB2", "NG", 1.101),
    ("CB3", "NG", 1.053),
    ("CB5", "OK", 0.809),
    ("CB1", "OK", 0.706),
]
FACTORS = {"gamma_c": "1.3", "gamma_bc": "1.3", "gamma_bs": "1.1", "gamma_i": "1.2"}
BEAMS = "case,b_w,d,a,p_c,fc,demand\n{},300,400,600,0.0214,27.8,100\n"


def members(results):
    """The name, verdict and utilisation in each row."""
    rows = re.findall(r'"job-member">.*?">(.*?)</button>.*?(OK|NG)</span>.*?"job-number">([\d.]+)', results, re.DOTALL)
    return [(name, verdict, round(float(ratio), 3)) for name, verdict, ratio in rows]


class Visit:
    """Does what page.js does."""

    def __init__(self, *paths):
        self.page = job_page.Page(job_page.offered(models.papers()), "app")
        self.shown = self.page.first(Locale())
        self.give({path.name: path.read_bytes() for path in paths})

    def do(self, action):
        self.shown = self.page.answer({"draft": self.shown["draft"], "actions": [action]})
        return self.shown["parts"]

    def give(self, files):
        labels = {name: f"{len(self.page.contents)} {name}" for name in files}
        self.page.contents |= {labels[name]: content for name, content in files.items()}
        return self.do({"files": labels})

    def type(self, name, value):
        return self.do({"name": name, "value": value})

    def click(self, name):
        return self.do({"name": name})

    def saved(self, what):
        self.click(f"save.{what}")
        ((_, content),) = self.shown["downloads"]
        return base64.b64decode(content).decode("utf-8-sig")


def test_a_jobs_files_give_its_members_worst_first_and_the_job_is_saved_as_it_came():
    visit = Visit(JOB / "job.toml", *TABLES)
    assert members(visit.shown["parts"]["results"]) == WORST_FIRST
    assert tomllib.loads(visit.saved("job")) == tomllib.loads((JOB / "job.toml").read_text(encoding="utf-8"))
    visit.click("member.CB4")
    assert re.search(r'data-role="verdict-ng".*?1\.283', visit.shown["sheet"], re.DOTALL)
    assert "K-114" in visit.shown["sheet"] and "未発行" in visit.shown["sheet"]


def test_a_revised_table_takes_the_place_of_the_old_one_and_undo_brings_that_back():
    visit = Visit(JOB / "job.toml", *TABLES)
    revised = visit.give({path.name: path.read_bytes() for path in (JOB / "revision-b").iterdir()})
    assert ("CB2", "OK", 0.789) in members(revised["results"])
    assert members(visit.click("undo")["results"]) == WORST_FIRST


@pytest.mark.parametrize("button", ["clear", "remove.forces.csv", "empty.map.demand"])
def test_what_a_click_discards_can_be_brought_back(button):
    visit = Visit(JOB / "job.toml", *TABLES)
    fields = visit.shown["fields"]
    assert members(visit.click(button)["results"]) == []
    assert members(visit.click("undo")["results"]) == WORST_FIRST
    assert visit.shown["fields"] == fields


@pytest.mark.parametrize(
    ("name", "value", "why"),
    [
        ("name.2", "new", "needs both a name and a sum"),
        ("name.1", "常時", "Two combinations are called 常時"),
        ("sum.0", "1.1 dead", "dead"),
        ("is_combined", True, "Keep one of the two"),
        ("role.schedule.csv", "", "which file is the schedule"),
    ],
)
def test_what_is_half_typed_gives_no_result_and_stays_as_typed(name, value, why):
    visit = Visit(JOB / "job.toml", *TABLES)
    visit.type("lang", "en")
    results = visit.type(name, value)["results"]
    assert why in results and members(results) == []
    assert visit.shown["fields"][name] == value


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ('model = "mine.py"', "does not have the model mine.py"),
        ('model = "beam-shear"\ntemplate = "house.ipynb"', "has a template"),
        ('model = "beam-shear"\nforces = "loads.csv"', "also needs loads.csv"),
        ('model = "beam-shear"\ncheks = []', "Did you mean checks"),
    ],
)
def test_a_job_that_the_page_cannot_run_is_refused_and_no_model_file_is_run(line, why, tmp_path):
    files = {"a.toml": f'format = 1\nmembers = "b.csv"\n{line}', "b.csv": BEAMS.format("G1")}
    files["mine.py"] = f"open({str(tmp_path / 'ran')!r}, 'w')"
    parts = Visit().give({name: text.encode() for name, text in files.items()})
    assert why in parts["files"] + parts["results"] and members(parts["results"]) == []
    assert not list(tmp_path.iterdir())


def test_a_file_that_is_no_table_is_named_without_the_folder_that_it_was_read_in():
    results = Visit().give({"plan.csv": b""})["results"]
    assert 'role="alert">plan.csv: it is empty' in results


def test_names_in_files_and_fields_stay_text():
    visit = Visit()
    visit.give({"<img src=x>.csv": BEAMS.format(MARKUP).encode()})
    visit.type("title.project", MARKUP)
    parts = visit.click(f"member.{MARKUP}")
    assert visit.shown["sheet"] and "&lt;img" in parts["results"]
    assert "<img src=x" not in "".join(parts.values()) + visit.shown["sheet"]


def test_a_new_kernel_asks_for_the_files_and_names_one_that_the_browser_lost():
    draft = Visit(JOB / "job.toml", *TABLES).shown["draft"]
    fresh, labels = job_page.Page(job_page.offered(models.papers()), "app"), draft["files"]
    message = {"draft": draft, "actions": []}
    assert fresh.answer(message) == {"needs": labels["forces.csv"]}
    message["contents"] = {labels["schedule.csv"]: base64.b64encode(TABLES[1].read_bytes()).decode()}
    assert "forces.csv も必要" in fresh.answer({**message, "lost": [labels["forces.csv"]]})["parts"]["results"]


@pytest.mark.parametrize(("model", "file"), [("column-bulging", "survey.xlsx"), ("shell-stiffness", "tank.xlsx")])
def test_a_model_without_a_verdict_has_results_and_sheets_too(model, file):
    visit = Visit(OFFICE / file)
    results = visit.type("model", model)["results"]
    assert "Nothing was checked" in results
    visit.click(re.search(r'name="(member\..*?)"', results)[1])
    assert 'data-role="answer"' in visit.shown["sheet"]


def test_a_jobs_widget_opens_with_its_results():
    first = rcnb.Job.load(JOB / "job.toml").widget().feed.content["first"]
    assert members(first["parts"]["results"]) == WORST_FIRST


# In Chromium


@pytest.fixture(scope="module")
def site(runtime_files, tmp_path_factory):
    from rcnb.site.pages import SitePages

    files = SitePages([models.load("beam-shear")], Locale()).files(runtime_files)
    return (write_site(tmp_path_factory.mktemp("site"), files) / "job.html").as_uri()


def visit_site(page, site):
    page.set_default_timeout(120_000)
    page.goto(site)


def answered(page):
    page.wait_for_selector('.rcnb-job[aria-busy="false"]:not([inert])')
    return members(page.locator(".job-part-results").inner_html())


def give(page, *paths):
    page.set_input_files("input[type=file]", paths)
    page.locator(".job-file", has_text=paths[-1].name).wait_for()
    return answered(page)


def field(page, name):
    return page.locator(f'.rcnb-job [name="{name}"]')


def save(page, what, folder):
    with page.expect_download() as download:
        field(page, f"save.{what}").click()
    download.value.save_as(folder / download.value.suggested_filename)


def rows_of(path):
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"))))


@pytest.mark.slow
def test_from_a_disk_doubts_are_settled_by_clicks_and_the_command_repeats_the_saved_job(page, site, tmp_path):
    visit_site(page, site)
    assert give(page, *TABLES) == []
    assert page.locator(".job-doubted").first.inner_text().startswith("せん断")
    page.locator(".job-doubt button", has_text="せん断-z").first.click()
    answered(page)
    assert "Conditional OK" in page.locator(".job-members").inner_text()  # single loads, and no factor
    for check in ("railway-2023", "jsce-bending"):
        page.locator(f"[name=checks][value={check}]").check()
        answered(page)
    typed = {"name.0": "常時", "sum.0": "1.1 死荷重 + 1.2 活荷重", "name.1": "地震時", "sum.1": "死荷重 ± 地震"}
    for name, value in {
        **typed,
        **{f"set.{name}": value for name, value in FACTORS.items()},
        "set.gamma_bm": "1.1",
    }.items():
        field(page, name).fill(value)
    assert answered(page) == WORST_FIRST

    field(page, "member.CB2").click()
    sheet = page.frame_locator(".job-sheet iframe")
    assert "1.101" in sheet.locator('[data-role="verdict-ng"]').inner_text()
    sheet.locator(".plot img").wait_for()
    save(page, "job", tmp_path)
    save(page, "results", tmp_path)
    for path in TABLES:
        shutil.copy(path, tmp_path)
    with (tmp_path / "job.toml").open("r+", encoding="utf-8") as file:  # the book is not the point here
        text = file.read()
        file.seek(0)
        file.write("book = false\n" + text)
    assert call("job", "run", "job.toml", cwd=tmp_path).returncode == 0
    for ours, theirs in zip(
        rows_of(tmp_path / "results.csv"), rows_of(tmp_path / "draft" / "results.csv"), strict=True
    ):
        assert list(ours) == list(theirs)
        for header, cell in ours.items():
            assert cell == theirs[header] or float(cell) == pytest.approx(float(theirs[header]), rel=1e-12)
    assert (page.blocked, page.errors) == ([], [])


@pytest.mark.slow
def test_a_site_reads_an_offices_workbooks_and_says_what_to_do_with_an_xls(page, site, tmp_path):
    import xlwt

    visit_site(page, site)
    for schedule in ("schedule-across.xlsx", "schedule-down.xlsx"):
        give(page, OFFICE / "forces.csv", OFFICE / schedule)
        for name, value in FACTORS.items():
            field(page, f"set.{name}").fill(value)
        assert answered(page) == [("UB1", "NG", 1.122), ("FB1", "OK", 0.879), ("MB1", "OK", 0.838)]
        field(page, "clear").click()
        answered(page)
    book = xlwt.Workbook()
    book.add_sheet("beams").write(0, 0, "case")
    book.save(tmp_path / "old.xls")
    give(page, tmp_path / "old.xls")
    assert "Save the file as .xlsx" in page.locator(".job-part-results").inner_text()
    assert (page.blocked, page.errors) == ([], [])


@pytest.mark.slow
def test_through_random_edits_reloads_and_back_the_results_are_those_of_the_fields(page, site, tmp_path):
    visit_site(page, site)
    give(page, JOB / "job.toml", *TABLES)
    dice, typed = random.Random(3), {"set.gamma_i": "1.2", "set.gamma_c": "1.3", "sum.0": "1.1 死荷重 + 1.2 活荷重"}
    for path in TABLES:
        shutil.copy(path, tmp_path)
    for then in dice.sample(["lang", "units", "wait", "reload", "back"], 5):
        for name in dice.sample(list(typed), 2):
            typed[name] = f"{dice.uniform(1, 3):.2f}" + (" 死荷重 + 活荷重" if name == "sum.0" else "")
            field(page, name).fill(typed[name])
        if then in ("lang", "units"):
            field(page, then).select_option(index=dice.randrange(2))
        elif then == "reload":  # at once, before Python has heard of the edits
            page.reload()
        elif then == "back":
            page.locator("nav a").click()
            page.go_back()
        shown = answered(page)
        assert {name: field(page, name).input_value() for name in typed} == typed

        job = (JOB / "job.toml").read_text(encoding="utf-8").replace("1.1 死荷重 + 1.2 活荷重", typed["sum.0"])
        for name in ("gamma_i", "gamma_c"):
            job = re.sub(f"{name} = .*", f"{name} = {typed[f'set.{name}']}", job)
        (tmp_path / "job.toml").write_text(job, encoding="utf-8")
        expected = rcnb.Job.load(tmp_path / "job.toml").results().sort_values("utilisation", ascending=False)
        assert [row[:2] for row in shown] == list(zip(expected["case"], expected["verdict"], strict=True))
        assert [row[2] for row in shown] == pytest.approx(list(expected["utilisation"]), abs=0.0011)
    assert (page.blocked, page.errors) == ([], [])


@pytest.mark.slow
def test_in_jupyterlab_the_page_follows_a_factor_and_withdraws_its_results_when_the_kernel_is_gone(page, tmp_path):
    with serving(tmp_path, "lab", "work") as server:
        source = f"import rcnb\nrcnb.Job.load({str(JOB / 'job.toml')!r}).widget()"
        run_in_lab(page, server, tmp_path / "work" / "job.ipynb", source)
        assert answered(page) == WORST_FIRST
        field(page, "set.gamma_i").fill("0.6")
        assert answered(page)[1] == ("CB2", "OK", pytest.approx(1.101 / 2, abs=0.0011))

        page.get_by_role("menuitem", name="Kernel").click()
        page.locator('.lm-Menu [data-command="kernelmenu:shutdown"]').click()
        page.get_by_text("No Kernel").first.wait_for()
        field(page, "set.gamma_i").fill("1.2")
        page.locator(".job-status", has_text="Run All Cells").wait_for()
        assert not page.locator(".job-members").is_visible()
