"""The explorers in Chromium, on the JupyterLab of `rcnb lab` and the Voila of `rcnb app`, with no network."""

import re
from contextlib import ExitStack, contextmanager
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect

import rcnb
from rcnb.explorer.display import content
from rcnb.system import shipped
from tests.support.servers import PATIENCE, SLOW_START, run_in_lab, serving, token
from tests.support.sites import OWN_MODEL
from tests.support.wandering import Wanderer

OWN_FILE = shipped.TEMPLATES / "my_model.py"
# An input, what is typed there, and the answer, from the papers or worked out by hand.
CHANGES = {
    "beam-shear": ("fc", "30", "= 426.9 kN"),  # 225.8 (30/27.8)^(1/3) + 195.3
    "column-bulging": ("h", "100", "= 6.267 mm"),  # half of 2 x 2.667 + 6.4 + 2 x 0.4
    "joint-moment": ("step", "125", "= 83.18 kN·m"),  # specimen No. 2
    "shell-stiffness": ("P_i", "0.6", "= 0.716"),
    "slab-punching": ("sigma_pd", "0", "= 837."),  # Table 2, eq. 1: 85.4 tf
    "my-model": ("b", "500", "= 300 kN"),  # 0.6 x 500 x 1000
}
# The first explorer is shown as a lesson shows it. The others take its place.
NOTEBOOK = f"""import ipywidgets, rcnb
models = {{name: rcnb.load_model({str(OWN_FILE)!r} if name == "my-model" else name) for name in {list(CHANGES)}}}
menu, stage = ipywidgets.ToggleButtons(options=models, value=None), display(rcnb.beam_shear.widget(), display_id=True)
menu.observe(lambda change: stage.update(change.new.widget()), "value")
menu"""
WINDOWS_REGISTRY = """import mimetypes, pathlib
mimetypes.add_type("text/plain", ".js"), mimetypes.add_type("text/plain", ".css")
pathlib.Path("registry was read").touch()"""
TEXTS = "blocks => blocks.map(innerHTML => Object.assign(document.createElement('div'), {innerHTML}).textContent)"
pytestmark = pytest.mark.slow
expect.set_options(timeout=PATIENCE * 1000)


@contextmanager
def offline_page(browser, server):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.server, page.blocked, page.errors = server, [], []
    page.set_default_timeout(PATIENCE * 1000)
    page.route(
        lambda url: url.startswith("http") and urlsplit(url).hostname != "127.0.0.1",
        lambda route: (page.blocked.append(route.request.url), route.abort()),
    )
    page.on("pageerror", lambda error: page.errors.append(str(error)))
    yield page
    page.close()


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """In the dark theme and after a slow start; the app has neither."""
    home = tmp_path_factory.mktemp("lab")
    settings = home / "jupyter_config_dir" / "lab" / "user-settings" / "@jupyterlab" / "apputils-extension"
    settings.mkdir(parents=True)
    (settings / "themes.jupyterlab-settings").write_text('{"theme": "JupyterLab Dark"}', "utf-8")
    (home / "mine").mkdir()
    (home / "mine" / "beam_shear.ipynb").write_text("my answers", "utf-8")
    with serving(home, "lab", "mine") as server, offline_page(browser, server) as page:
        page.add_init_script(SLOW_START)
        run_in_lab(page, server, home / "mine" / "explorers.ipynb", NOTEBOOK)
        page.locator(".rcnb-plot .trace").first.wait_for(state="attached")
        yield page


@pytest.fixture(scope="module")
def app(browser, tmp_path_factory):
    names = [OWN_FILE if name == "my-model" else name for name in CHANGES]
    with (
        serving(tmp_path_factory.mktemp("app"), "app", *names, first=WINDOWS_REGISTRY) as server,
        offline_page(browser, server) as page,
    ):
        page.goto(server.url)
        page.locator(".rcnb-plot .trace").first.wait_for(state="attached")
        yield page


@pytest.fixture(params=["lab", "app"])
def site(request):
    return request.getfixturevalue(request.param)


def show(page, name):
    """A model's explorer, at its worked example."""
    specimens = page.locator(".rcnb-specimen select", has_text=model_of(name)._paper.showcase.name)
    if not specimens.count():
        page.get_by_role("button", name=name).click()
        specimens.wait_for()
    settle(page)
    page.get_by_role("button", name="Reset").click()
    expect(page.locator(".rcnb-headline")).to_have_text(re.compile(f"= {opening(name)} "))
    settle(page)
    page.locator(".rcnb-plot .trace").first.wait_for(state="attached")
    page.locator(".rcnb-explorer").evaluate("explorer => explorer.scrollIntoView()")


def settle(page):
    """Until every action has its answer, and that is painted."""
    expect(page.locator(".rcnb-explorer")).to_have_attribute("aria-busy", "false")
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


def model_of(name):
    return rcnb.load_model(OWN_FILE if name == "my-model" else name)


def opening(name):
    return re.search(r"= ([\d.]+)", repr(model_of(name).example()))[1]


def enter(page, name, text):
    field = page.locator(f".rcnb-input-{name} input")
    field.fill(text)
    field.press("Enter")


def shape(page):
    """The plot as it is on the screen: its curves and marks, and the numbers along its axes."""
    layer = page.locator(".rcnb-plot .scatterlayer").inner_html()
    return re.findall(r' (?:d|transform)="(.*?)"', layer), page.locator(".rcnb-plot .ytick").all_text_contents()


@pytest.mark.parametrize("name", CHANGES)
def test_a_changed_input_gives_the_right_number_and_a_new_plot_on_one_screen(site, name):
    show(site, name)
    before, (symbol, typed, answer) = shape(site), CHANGES[name]
    enter(site, symbol, typed)
    expect(site.locator(".rcnb-headline")).to_contain_text(answer)
    settle(site)
    assert shape(site) != before
    for part in (".rcnb-specimen", ".rcnb-answer", ".rcnb-plot", f".rcnb-input-{symbol} input"):
        expect(site.locator(part)).to_be_in_viewport(ratio=0.99)
    assert site.locator(".rcnb-explorer").evaluate("explorer => explorer.scrollWidth <= explorer.clientWidth + 1")
    sent = content(model_of(name).widget(**{symbol: typed})._state)["working"]
    assert site.locator(".rcnb-working > div").all_text_contents() == site.evaluate(TEXTS, sent)
    assert not site.blocked
    assert set(site.errors) <= {"[anywidget] Failed to initialize model."}  # what it says of a slow start


# Beyond the slider's upper end, then its lower, and so on, as the ends follow the value.
BEYOND = {
    "d": [1350, 90, 2100, 60, 3300, 1351],
    "b_w": [950, 70, 1400, 40, 2300, 951],
    "a": [2400, 80, 3900, 50, 6100, 2401],
    "fc": [72, 9, 110, 7, 170, 73],
    "f_wy": [120, 1300, 90, 1900, 60, 121],
}


@pytest.mark.parametrize(("slowdown", "pause"), [(1, True), (4, False)], ids=["with pauses", "slowed down"])
def test_thirty_values_typed_beyond_the_ends_of_sliders_all_stay(site, slowdown, pause):
    show(site, "beam-shear")
    usual = {name: site.locator(f".rcnb-input-{name} [role=slider]") for name in BEYOND}
    usual = {
        name: [float(one.get_attribute(f"aria-value{end}")) for end in ("min", "max")] for name, one in usual.items()
    }
    devtools = site.context.new_cdp_session(site)
    devtools.send("Emulation.setCPUThrottlingRate", {"rate": slowdown})
    try:
        for values in zip(*BEYOND.values(), strict=True):
            typed = dict(zip(BEYOND, values, strict=True))
            for count, (name, value) in enumerate(typed.items()):
                assert not usual[name][0] <= value <= usual[name][1]
                site.locator(f".rcnb-input-{name} input").focus()
                site.keyboard.press("ControlOrMeta+a")
                site.keyboard.type(f"{value}")
                site.keyboard.press("Tab" if count % 2 else "Enter")
                if pause:
                    settle(site)
            settle(site)
            assert {name: float(site.locator(f".rcnb-input-{name} input").input_value()) for name in typed} == typed
            call = rcnb.beam_shear(**typed, p_c=0.0214, p_w=0.0048)
            shown = re.search(r"= ([\d.]+) kN", site.locator(".rcnb-headline").inner_text())[1]
            assert float(shown) == pytest.approx(call.V_y, rel=1e-3)
    finally:
        devtools.send("Emulation.setCPUThrottlingRate", {"rate": 1})


def test_an_answer_that_arrives_while_the_next_value_is_typed_leaves_the_typing(lab):
    show(lab, "beam-shear")
    lab.locator(".rcnb-input-d input").select_text()
    lab.keyboard.type("13")
    lab.locator(".rcnb-units select").evaluate("menu => menu.dispatchEvent(new Event('change'))")
    settle(lab)
    lab.keyboard.type("50\n")
    settle(lab)
    expect(lab.locator(".rcnb-input-d input")).to_have_value("1350")


@pytest.mark.parametrize("name", CHANGES)
def test_on_a_phone_the_answer_and_the_plot_stay_in_view_while_a_slider_moves(app, name):
    show(app, name)
    app.set_viewport_size({"width": 390, "height": 760})
    try:
        app.locator(".rcnb-app").evaluate("app => app.scrollIntoView()")
        settle(app)
        sliders = app.get_by_role("slider")
        expect(sliders.first).to_be_in_viewport(ratio=1)
        for slider in (sliders.first, sliders.last):
            slider.press("ArrowRight")
            settle(app)
            for part in (slider, app.locator(".rcnb-headline"), app.locator(".rcnb-plot")):
                expect(part).to_be_in_viewport(ratio=0.99)
        legend, plot = (app.locator(f".rcnb-plot {part}").bounding_box() for part in (".legend .bg", ".nsewdrag"))
        assert legend["height"] < plot["height"]
        assert app.evaluate("document.documentElement.scrollWidth") <= 390
    finally:
        app.set_viewport_size({"width": 1366, "height": 768})


def test_dragging_fast_ends_on_the_last_value(lab):
    show(lab, "beam-shear")
    handle, track = (lab.locator(f".rcnb-input-b_w .rcnb-slider{part}").bounding_box() for part in (" span", ""))
    y = handle["y"] + handle["height"] / 2
    lab.mouse.move(handle["x"] + handle["width"] / 2, y)
    lab.mouse.down()
    for share in (0.9, 0.1, 0.8, 0.2, 1.2):
        lab.mouse.move(track["x"] + share * track["width"], y, steps=6)
    lab.mouse.up()
    enter(lab, "demand", "1")  # it is heard after every move, so nothing is still on its way once it shows
    expect(lab.locator(".rcnb-verdict")).to_contain_text("OK")
    expect(lab.locator(".rcnb-input-b_w input")).to_have_value("600")
    expect(lab.locator(".rcnb-headline")).to_contain_text("= 842.3 kN")  # twice the width of No. 6


def test_it_works_by_keyboard_and_a_bad_input_leaves_no_answer(lab):
    show(lab, "beam-shear")
    lab.get_by_label("Language", exact=True).focus()
    lab.keyboard.press("Tab")
    expect(lab.get_by_role("slider", name="b_w, web width, mm")).to_be_focused()
    lab.keyboard.press("ArrowRight")
    expect(lab.locator(".rcnb-headline")).to_contain_text("= 428.2 kN")  # 421.14 x 305/300
    lab.keyboard.press("Tab")
    expect(lab.get_by_role("textbox", name="b_w, web width, mm")).to_be_focused()
    lab.keyboard.press("ControlOrMeta+a")
    lab.keyboard.type("0.3\n")
    expect(lab.locator(".rcnb-answer")).to_contain_text("Is it in metres?")
    expect(lab.locator(".rcnb-explorer")).not_to_contain_text("428.2")
    expect(lab.locator(".rcnb-plot")).to_be_hidden()


def test_the_app_serves_scripts_as_scripts_where_windows_calls_them_plain_text(app):
    """Its server was started with such a registry, and shows its widgets all the same."""
    assert (app.server.home / "registry was read").exists()
    source = app.locator("script[src*='voila.js']").first.evaluate("script => script.src")
    assert app.request.get(source).headers["content-type"].startswith("text/javascript")


def test_the_app_saves_to_the_folder_it_was_started_in(app):
    show(app, "beam-shear")
    app.get_by_role("button", name="Add to a case table").click()
    expect(app.locator(".rcnb-saved")).to_contain_text("Added")
    assert rcnb.read_cases(app.server.home / "beam_shear_cases.csv", rcnb.beam_shear)["fc"].tolist() == [27.8]


def test_the_servers_listen_on_loopback_only(site):
    server = psutil.Process(site.server.pid)
    sockets = [one for process in (server, *server.children(recursive=True)) for one in process.net_connections()]
    assert {one.laddr.ip for one in sockets if one.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


def test_the_lab_opens_on_the_start_page_and_leaves_a_changed_lesson(lab):
    assert lab.request.get(f"{lab.server.url}/?token={token(lab.server)}").url.count("/lab/tree/start_here.ipynb") == 1
    assert (lab.server.home / "mine" / "start_here.ipynb").is_file()
    assert (lab.server.home / "mine" / "beam_shear.ipynb").read_text("utf-8") == "my answers"
    assert "Left as you changed them: beam_shear.ipynb" in lab.server.log.read_text("utf-8")


# The brightness of most of a picture, and its greatest.
GREYS = """async (png) => {
  const picture = await createImageBitmap(new Blob([Uint8Array.from(png)]));
  const canvas = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
  canvas.drawImage(picture, 0, 0);
  const rgba = canvas.getImageData(0, 0, picture.width, picture.height).data;
  const greys = rgba.filter((_, i) => i % 4 == 1).sort();
  return [greys[greys.length >> 1], greys.at(-1)];
}"""


def test_it_reads_in_the_dark_theme(lab):
    show(lab, "beam-shear")
    for part in (".rcnb-headline", ".rcnb-plot .g-xtitle", ".rcnb-drawing", ".rcnb-input-b_w input"):
        ground, ink = lab.evaluate(GREYS, list(lab.locator(part).screenshot()))
        assert ground < 70 and ink > 170, part


@contextmanager
def on_a_phone(browser, server):
    with offline_page(browser, server) as page:
        page.set_viewport_size({"width": 390, "height": 760})
        yield page


def test_the_app_follows_random_edits_reloads_and_back_and_loses_no_value(browser, app):
    with on_a_phone(browser, app.server) as page:
        page.goto(app.server.url)
        page.locator(".rcnb-headline").wait_for()
        Wanderer(page, "app", page.reload, lambda: (page.goto("about:blank"), page.go_back())).wander()
        assert not page.errors


def test_the_app_reads_an_edited_model_anew_and_withdraws_its_answer_when_stopped(browser, tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(OWN_MODEL, "utf-8")
    with ExitStack() as running:
        server = running.enter_context(serving(tmp_path, "app", "beam-shear", path))
        with offline_page(browser, server) as page:
            page.goto(server.url)
            page.get_by_role("button", name="span").click()
            enter(page, "L", "4000")
            expect(page.locator(".rcnb-headline")).to_contain_text("= 20 kN")  # 10 x 4^2 / 8
            path.write_text(OWN_MODEL.replace("/ 8", "/ 10").replace('"45.0"', '"36.0"'), "utf-8")
            page.reload()
            expect(page.locator(".rcnb-headline")).to_contain_text("= 16 kN")
            page.get_by_role("button", name="Add to a case table").click()
            expect(page.locator(".rcnb-saved")).to_contain_text("Added")
            running.close()
            enter(page, "L", "5000")
            expect(page.locator(".rcnb-answer")).to_contain_text("start rcnb app again")
            expect(page.locator(".rcnb-saved")).to_be_empty()
            expect(page.locator(".rcnb-plot")).to_be_hidden()


FIGURE = """
import ipywidgets, rcnb
from rcnb.core.units import Locale
from rcnb.live.view import SliderFigure
slider = ipywidgets.SelectionSlider(options=[1, 2, 3])
display(ipywidgets.VBox([slider, SliderFigure([slider], lambda: f"<i>drawn at {slider.value}</i>", Locale())]))
rcnb.beam_shear.widget()"""


def test_a_notebook_follows_random_edits_and_withdraws_its_answers_when_the_kernel_restarts(browser, lab):
    def reload():
        with page.expect_response(
            lambda response: "/api/contents/restart" in response.url and response.request.method == "PUT"
        ):
            page.locator("[data-command='docmanager:save']").first.click()
        page.reload()

    with offline_page(browser, lab.server) as page:
        page.set_viewport_size({"width": 1000, "height": 1100})  # which leaves the explorer a phone's layout
        run_in_lab(page, lab.server, lab.server.home / "mine" / "restart.ipynb", FIGURE)
        page.locator(".rcnb-plot .trace").first.wait_for(state="attached")
        expect(page.locator(".rcnb-hint")).to_be_hidden()
        Wanderer(page, "lab", reload).wander()
        page.locator(".rcnb-lang select").select_option("en")
        page.locator(".rcnb-units select").select_option("si")
        page.locator(".noUi-handle").press("ArrowRight")
        expect(page.get_by_text("drawn at 2")).to_be_visible()

        page.get_by_role("menuitem", name="Kernel", exact=True).click()
        page.get_by_text("Restart Kernel…", exact=True).click()
        with page.expect_response("**/restart?*"):
            page.get_by_role("button", name="Confirm Kernel Restart").click()
        page.locator(".noUi-handle").press("ArrowRight")
        enter(page, "demand", "9876")
        for withdrawn in (".rcnb-withdrawn", ".rcnb-answer"):
            expect(page.locator(withdrawn)).to_contain_text("Run All Cells")
        expect(page.locator(".rcnb-verdict")).to_have_count(0)

        reload()
        expect(page.locator(".rcnb-hint")).to_be_visible()
        expect(page.get_by_text("model not found").first).to_be_hidden()
        page.get_by_text("Python 3 (rcnb) | Idle").wait_for()
        page.locator(".jp-Cell .cm-content").first.click()
        page.keyboard.press("Control+Enter")
        page.get_by_role("button", name="Use them").click()
        expect(page.locator(".rcnb-input-demand input")).to_have_value("9876")
