"""A page of `rcnb site`: its start beside bare Pyodide's, and its sliders beside the same ones in JupyterLab."""

import os
import shutil
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks import Figure
from benchmarks.explorer import _NOTEBOOK, _STEPS, _WARM_UP, _step
from rcnb import FileError, models
from rcnb.core.units import Locale
from rcnb.site import downloads, runtime
from rcnb.site.pages import SitePages
from tests.support.helpers import OFFLINE_BROWSER
from tests.support.servers import run_in_lab, serving
from tests.support.sites import served, write_site

_SIZE = {"width": 1366, "height": 768}
# The files as they are published, and the quickest way to NumPy: loadPackage would also load each of its libraries.
_BARE = """<!DOCTYPE html><script type="module">
import { loadPyodide } from "./pyodide.mjs";
const wheel = fetch("WHEEL").then((response) => response.arrayBuffer());
const pyodide = await loadPyodide({ lockFileContents: { info: { abi_version: "2026_0" }, packages: {} } });
pyodide.unpackArchive(await wheel, "wheel");
pyodide.runPython("import numpy");
document.documentElement.dataset.page = "alive";
</script>"""
# Seconds from the start of navigation. A page of ours is alive once Python has worked out all that it shows.
_WATCH = """self.aliveAfter = new Promise((resolve) => new MutationObserver(() => {
  if (document.documentElement.dataset.page === "alive") resolve(performance.now() / 1000);
}).observe(document, {subtree: true, attributeFilter: ["data-page"]}));"""


def _open(browser: Any, address: str) -> tuple[Any, float]:
    """A first visit: each page has a cache of its own."""
    page = browser.new_page(viewport=_SIZE)
    page.add_init_script(_WATCH)
    page.goto(address)
    return page, float(page.evaluate("aliveAfter"))


def _sliders(page: Any, lab: Any, name: str) -> tuple[float, float]:
    paper = models.load(name)
    lab.locator(".menu select").select_option(name)
    lab.locator(".rcnb-specimen select", has_text=paper.showcase.name).wait_for()
    lab.locator(".rcnb-plot .trace").first.wait_for(state="attached")
    slider = f".rcnb-input-{next(iter(paper.definition.inputs))} .rcnb-slider"
    ours, theirs = [], []
    for _ in range(_STEPS):
        ours.append(_step(page, page.locator(slider), ".rcnb-explorer"))
        theirs.append(_step(lab, lab.locator(slider), ".rcnb-explorer"))
    return statistics.median(ours[_WARM_UP:]), statistics.median(theirs[_WARM_UP:])


def _compare(browser: Any, lab: Any, address: str) -> Iterator[Figure]:
    ours, bare = [], []
    for name in models.names():
        page, seconds = _open(browser, f"{address}/bare/index.html")
        bare.append(seconds)
        page.close()
        model = models.load(name).definition.name
        page, seconds = _open(browser, f"{address}/site/{model}.html")
        ours.append(seconds)
        yield Figure(f"{model} page, slider to redraw", "its explorer in JupyterLab", *_sliders(page, lab, name), 1)
        page.close()
    yield Figure(
        "a page comes alive (median of the models)",
        "bare Pyodide starts and imports NumPy",
        statistics.median(ours),
        statistics.median(bare),
        1.5,
    )


def measure() -> Iterator[Figure]:
    from playwright.sync_api import sync_playwright

    names = (os.environ.get("RCNB_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    chromium = next(filter(None, map(shutil.which, names)), None)
    try:
        published = downloads.obtain(None, False, print)
    except FileError:
        published = {}
    if chromium is None or not published:
        print("The site's benchmark needs Chromium, and the runtime that `rcnb site` fetches.", file=sys.stderr)
        return
    wheel = next(name for name in downloads.NUMPY_WHEELS if name in published)
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        write_site(home / "site", SitePages(models.papers(), Locale()).files(runtime.files(download=False)))
        write_site(home / "bare", {**published, "index.html": _BARE.replace("WHEEL", wheel).encode()})
        with served(home) as address, serving(home, "lab", "lab") as server, sync_playwright() as play:
            browser = play.chromium.launch(executable_path=chromium, args=OFFLINE_BROWSER)
            lab = browser.new_page(viewport=_SIZE)
            run_in_lab(lab, server, home / "lab" / "benchmark.ipynb", _NOTEBOOK)  # type: ignore[no-untyped-call]
            lab.locator(".menu select").wait_for()
            yield from _compare(browser, lab, address)
