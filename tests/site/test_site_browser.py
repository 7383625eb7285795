"""The pages of `rcnb site` in Chromium with no network: from a disk and from loopback, on a desktop and a phone."""

import os
import random
import shutil
from contextlib import contextmanager
from urllib.parse import quote, urlsplit
from urllib.request import url2pathname

import numpy as np
import pytest
from playwright.sync_api import expect

import rcnb
from rcnb import catalogue, models
from rcnb.core.units import Locale
from rcnb.exercises import form
from rcnb.lessons import mechanisms
from rcnb.site import scenes
from rcnb.site.explorers import PageExplorer
from rcnb.site.pages import SitePages
from tests.support.sites import MARKUP, OWN_MODEL, served, write_site
from tests.support.wandering import Wanderer

pytestmark = pytest.mark.slow
PATIENCE = 120_000  # ms; only a failure waits this long
DESKTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 760}
MOST_BYTES = 15_000_000
PAPERS = {paper.definition.name: paper for paper in [*models.papers(), catalogue.find(source=OWN_MODEL)]}
LOCALES = {"disk": Locale("en", "si"), "server": Locale("ja", "kgf")}
TEXT_OF = "innerHTML => Object.assign(document.createElement('div'), {innerHTML}).textContent"
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="module")
def sites(runtime_files, tmp_path_factory):
    """The address of each. One is a double click away, and the other is deep inside a server, as in an LMS."""
    home, folders = tmp_path_factory.mktemp("sites"), {}
    for origin, say in LOCALES.items():
        folders[origin] = write_site(home / f"授業 {origin}", SitePages([*PAPERS.values()], say).files(runtime_files))
    with served(home) as address:
        yield {"disk": folders["disk"].as_uri(), "server": f"{address}/{quote(folders['server'].name)}"}


@contextmanager
def visit(browser, address, size=DESKTOP, fails=False):
    """Nothing may be asked of another host, and no script may fail or open a dialog."""
    context = browser.new_context(viewport=size, permissions=["clipboard-read", "clipboard-write"])
    page, faults = context.new_page(), []
    page.loaded = []
    context.set_default_timeout(PATIENCE)
    context.route(
        lambda url: url.startswith("http") and urlsplit(url).hostname != "127.0.0.1",
        lambda route: (faults.append(route.request.url), route.abort()),
    )
    page.on("request", lambda request: request.url.startswith("file:") and page.loaded.append(request.url))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    if not fails:
        page.on("pageerror", lambda error: faults.append(str(error)))
    page.goto(address)
    try:
        yield page
    finally:
        context.close()
    assert faults == []


def wait_until_alive(page):
    page.locator("html:not([data-page=starting])").wait_for(state="attached")
    assert page.locator("html").get_attribute("data-page") == "alive", page.locator(".site-reason").text_content()


def type_in(page, name, text):
    field = page.locator(f".rcnb-input-{name} input").first
    field.fill(text)
    field.press("Enter")


def wait_for_answer(page):
    expect(page.locator(".rcnb-explorer")).to_have_attribute("aria-busy", "false")


def expect_shown(page, shown):
    """The answer with its warnings, and every step of the working, letter for letter."""
    expect(page.locator(".rcnb-answer").first).to_contain_text(page.evaluate(TEXT_OF, shown["answer"]))
    expect(page.locator(".rcnb-working")).to_have_text(page.evaluate(TEXT_OF, "".join(shown["working"])))


def assert_fits(page):
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def seeded_cases(paper, seed):
    """A change to the worked example that is in range, one that is warned of, and one that is refused."""
    dice, example, found = random.Random(seed), paper.member({}), {}
    names = [name for name, value in example.inputs.items() if isinstance(value, int | float) and value]
    for _ in range(500):
        name = dice.choice(names)
        value = float(f"{example.inputs[name] * dice.choice([0.001, 0.3, 0.9, 1.1, 2, 4]) * dice.uniform(0.9, 1):.3g}")
        statuses = np.ravel(paper.member({name: value}).status())  # of each segment
        worst = next(status for status in ("error", "warning", "ok") if status in statuses)
        found.setdefault(worst, (name, value))
        if len(found) == 3:
            return found
    raise AssertionError(found)


@pytest.mark.parametrize("origin", LOCALES)
@pytest.mark.parametrize("model", PAPERS)
def test_an_explorer_gives_the_librarys_answers_warnings_and_refusals(browser, sites, model, origin):
    paper, say = PAPERS[model], LOCALES[origin]
    with visit(browser, f"{sites[origin]}/{model}.html") as page:
        expect_shown(page, PageExplorer(paper, say, []).shown())
        wait_until_alive(page)
        for size in (DESKTOP, PHONE):
            page.set_viewport_size(size)
            for status, (name, value) in seeded_cases(paper, f"{origin} {size}").items():
                text = f"{value} {paper.definition.symbols[name].unit}".strip()
                type_in(page, name, text)
                here = PageExplorer(paper, say, [])
                here.act({"do": "type", "name": name, "value": text})
                expect_shown(page, here.shown())
                assert bool(page.locator(".rcnb-answer .rcnb-warning").count()) == (status == "warning")
                assert bool(page.locator(".rcnb-answer .rcnb-error").count()) == (status == "error")
                page.locator("button.rcnb-reset").click()
                wait_for_answer(page)
            expect(page.locator(".rcnb-plot .trace").first).to_be_attached()
            assert_fits(page)

        # On the phone, the last slider moves while the answer and the plot stay on the screen.
        page.evaluate("scrollTo(0, 0); document.querySelector('.rcnb-inputs').scrollTo(0, 0)")  # typing scrolled both
        expect(page.locator(".rcnb-slider").first).to_be_in_viewport()
        page.locator(".rcnb-slider:visible").last.click()
        wait_for_answer(page)
        page.locator("button.rcnb-reset").dispatch_event("click")
        wait_for_answer(page)
        for part in (".rcnb-headline", ".rcnb-plot"):
            expect(page.locator(part)).to_be_in_viewport(ratio=0.99)

        assert page.locator("img[onerror]").count() == 0
        if origin == "disk":
            sizes = [os.path.getsize(url2pathname(urlsplit(url).path)) for url in page.loaded]  # noqa: PTH202
            assert len(sizes) == 7 and sum(sizes) <= MOST_BYTES


def test_a_link_holds_the_case_and_what_is_typed_early_is_not_lost(browser, sites):
    paper, say = PAPERS["beam-shear"], LOCALES["server"]
    held = []
    with visit(browser, "about:blank") as page:
        page.route("**/pyodide.js", lambda route: held.append(route))
        page.goto(f"{sites['server']}/beam-shear.html", wait_until="domcontentloaded")
        expect(page.locator(".rcnb-headline")).to_contain_text("42.94 tf")  # with no Python at all
        type_in(page, "fc", "30 MPa")
        expect(page.locator(".site-starting")).to_be_visible()
        held[0].continue_()
        expect(page.locator(".rcnb-headline")).to_contain_text("43.54 tf")  # 225.8 (30/27.8)^(1/3) + 195.3 kN
        page.locator("button.rcnb-copy").click()
        expect(page.locator(".rcnb-saved")).not_to_be_empty()
        expect(page).to_have_url(f"{sites['server']}/beam-shear.html#_v=2&fc=30+MPa&_end=1")
        assert page.evaluate("navigator.clipboard.readText()") == page.url

        for link in ("d=18+in&_lang=en", f"d={quote(MARKUP)}", f"{quote(MARKUP)}=1", "d=500&demand=900"):
            page.evaluate("link => { location.hash = link }", link)
            expect_shown(page, PageExplorer(paper, say, [], link).shown())
            assert page.locator("main img").count() == 0

        # Until the link is read, the worked example's answer is not shown in its place.
        page.reload(wait_until="domcontentloaded")
        expect(page.locator(".rcnb-headline")).to_be_hidden()
        expect(page.locator(".site-starting")).to_be_visible()
        held[1].continue_()
        expect(page.locator(".rcnb-answer .rcnb-NG")).to_be_visible()


def test_a_page_follows_random_edits_reloads_and_back_and_loses_no_value(browser, sites):
    def leave():
        page.get_by_role("link", name="←").click()
        page.go_back()
        wait_until_alive(page)

    with visit(browser, f"{sites['disk']}/beam-shear.html", PHONE) as page:
        wait_until_alive(page)
        user = Wanderer(page, "site", lambda: (page.reload(), wait_until_alive(page)), leave)
        user.wander()
        user.type()
        page.evaluate("location.hash = 'b_w=600'")
        expect(page.locator(".rcnb-headline")).to_contain_text("842.3 kN")  # twice the width of No. 6
        page.go_back()
        expect(page.locator(".rcnb-headline")).not_to_contain_text("842.3 kN")
        user.check()

        page.emulate_media(media="print")
        for part in (".rcnb-answer", ".rcnb-plot", ".rcnb-drawing", ".rcnb-working ul"):
            expect(page.locator(part)).to_be_visible()


def test_one_file_works_alone_and_saves_its_case_for_a_checker(browser, runtime_files, tmp_path):
    files = SitePages([PAPERS["joint-moment"]], Locale("ja")).files(runtime_files, self_contained=True)
    path = write_site(tmp_path, {"alone.html": files["joint-moment.html"]}) / "alone.html"
    with visit(browser, path.as_uri()) as page:
        type_in(page, "step", "125")
        expect(page.locator(".rcnb-headline")).to_contain_text("83.18 kN·m")  # specimen No. 2
        wait_until_alive(page)
        with page.expect_download() as download:
            page.locator("button.rcnb-save").click()
        download.value.save_as(tmp_path / "case.html")
        assert page.loaded == [path.as_uri()]
    with visit(browser, (tmp_path / "case.html").as_uri(), PHONE) as page:
        expect(page.locator(".rcnb-headline")).to_contain_text("83.18 kN·m")
        wait_until_alive(page)
        expect(page.locator(".rcnb-input-step input")).to_have_value("125")
        type_in(page, "step", "0")
        expect(page.locator(".rcnb-headline")).to_contain_text("93.54 kN·m")  # No. 1
        expect(page.locator(".rcnb-plot .trace").first).to_be_attached()
    assert max(file.stat().st_size for file in tmp_path.iterdir()) <= MOST_BYTES
    for words in ("Mozilla Public License", "PYTHON SOFTWARE FOUNDATION", "NumPy Developers", "Pallets", "Grecco"):
        assert words.encode() in files["joint-moment.html"]


def test_a_page_without_its_runtime_says_so_and_leaves_no_stale_answer(browser, sites, tmp_path):
    folder = url2pathname(urlsplit(sites["disk"]).path)
    shutil.copytree(folder, tmp_path / "site", ignore=shutil.ignore_patterns("pyodide.js", "lessons"))
    with visit(browser, (tmp_path / "site" / "beam-shear.html").as_uri(), fails=True) as page:
        expect(page.locator(".site-failed")).to_contain_text("pyodide.js is missing")
        expect(page.locator(".rcnb-headline")).to_be_visible()
        type_in(page, "d", "900")
        expect(page.locator(".rcnb-headline")).to_have_text("No result")
        expect(page.locator(".rcnb-working")).to_be_hidden()


def work_the_problem(problem, say):
    """Wrongly at first, and then with the library's numbers to four figures."""
    data = problem.evaluate("form => JSON.parse(form.dataset.problem)")
    member = catalogue.from_code(data["paper"]).member(data["inputs"])
    fields, right = problem.locator("input").all(), []
    for name in dict.fromkeys(field.get_attribute("name") for field in fields):
        count = problem.locator(f"input[name='{name}']").count()
        values = say.convert(np.ravel(member[name])[:count], member.definition.symbols[name].unit)
        right += [f"{value:.4g}" for value in values]
    for field, text in zip(fields, ["123456", *right[1:]], strict=True):
        field.fill(text)
    problem.locator(".rcnb-check").click()
    expect(problem.locator(".rcnb-not-passed")).to_be_visible()
    fields[0].fill(right[0])
    problem.locator(".rcnb-check").click()
    expect(problem.locator(".rcnb-passed")).to_be_visible()


@pytest.mark.parametrize(("origin", "size"), [("disk", PHONE), ("server", DESKTOP)], ids=["phone", "desktop"])
def test_a_problem_is_worked_and_checked_and_another_is_drawn(browser, sites, origin, size):
    say = LOCALES[origin]
    with visit(browser, f"{sites[origin]}/problems/beam-shear.html", size) as page:
        first = page.locator(".rcnb-problem").get_attribute("data-problem")
        work_the_problem(page.locator(".rcnb-problem"), say)
        page.locator(".site-another").click()
        expect(page.locator(".site-number")).to_have_text("2")
        assert page.url.endswith("#problem=2") and page.locator(".rcnb-problem").get_attribute("data-problem") != first
        work_the_problem(page.locator(".rcnb-problem"), say)
        assert_fits(page)
        for paper in PAPERS.values():  # the same seed is the same problem on any machine
            keywords = {"seed": "7", "lang": say.lang, "units": say.units}
            drawn = page.evaluate(
                "given => rcnbRuntime.call('rcnb.exercises.form.drawn', given)", {"paper": paper.code, **keywords}
            )
            assert drawn == form.drawn(paper, **keywords)


@pytest.mark.parametrize(
    ("origin", "size", "model"),
    [("disk", DESKTOP, "column-bulging"), ("server", PHONE, "beam-shear")],
    ids=["desktop", "phone"],
)
def test_a_lesson_moves_hides_its_answers_and_checks_its_problems(browser, sites, origin, size, model):
    say = LOCALES[origin]
    with visit(browser, f"{sites[origin]}/lessons/{model}.html", size) as page:
        slider, picture = page.locator(".site-mechanism input").first, page.locator(".site-scene img").first
        expect(slider).to_be_in_viewport()
        before = picture.get_attribute("src")
        slider.press("Home")
        expect(picture).not_to_have_attribute("src", before)
        wait_until_alive(page)

        choice = page.locator(".rcnb-predict").first
        expect(choice.locator("p").first).to_be_hidden()
        choice.locator("summary").first.click()
        expect(choice.locator("p").first).to_be_visible()
        for problem in page.locator(".rcnb-problem").all():
            work_the_problem(problem, Locale(say.lang, "si"))  # as the lesson states it, in a site of any units
        headline = page.locator(".rcnb-headline").text_content()
        page.locator(".rcnb-slider").first.press("PageUp")
        expect(page.locator(".rcnb-headline")).not_to_have_text(headline)
        assert page.locator(".plot .trace").count() > 0
        assert_fits(page)

        for key in mechanisms.KEYS:
            values = {one.name: one.high for one in mechanisms.mechanism(key, say).sliders}
            keywords = {"key": key, "values": values, "lang": say.lang, "units": say.units}
            drawn = page.evaluate("given => rcnbRuntime.call('rcnb.site.scenes.draw', given)", keywords)
            assert page.evaluate(TEXT_OF, drawn) == page.evaluate(TEXT_OF, scenes.draw(**keywords))


def test_a_model_file_may_use_the_public_interface_in_a_page(browser, runtime_files, tmp_path):
    source = "import rcnb\n" + OWN_MODEL.replace("/ 8", "/ 8 * rcnb.beam_shear.example().V_y / 421.14")
    paper = rcnb.load_model(source=source)._paper
    folder = write_site(tmp_path, SitePages([paper], Locale()).files(runtime_files))
    with visit(browser, f"{(folder / 'span.html').as_uri()}#L=4000") as page:
        wait_until_alive(page)
        expect(page.locator(".rcnb-headline")).to_contain_text("= 20")  # 10 x 4^2 / 8
