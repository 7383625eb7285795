"""Slider to redraw in JupyterLab: each explorer, beside a slider that moves one line of a bare FigureWidget."""

import os
import shutil
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks import Figure
from rcnb import models
from tests.support.helpers import OFFLINE_BROWSER
from tests.support.servers import PATIENT_START, run_in_lab, serving

_STEPS, _WARM_UP = 15, 2
_NOTEBOOK = """
import ipywidgets as widgets, numpy as np, plotly.graph_objects as go, rcnb
x = np.linspace(0, 1, 100)
bare, slider = go.FigureWidget(go.Scatter(x=x, y=x), layout={"height": 255}), widgets.IntSlider(max=1000)
slider.observe(lambda change: setattr(bare.data[0], "y", x ** (1 + change.new / 10)), "value")
menu, stage = widgets.Dropdown(options=["", *rcnb.models.names()]), widgets.VBox()
menu.observe(lambda change: setattr(stage, "children", [getattr(rcnb, change.new).widget().view]), "value")
widgets.VBox([menu.add_class("menu"), stage, widgets.VBox([slider, bare]).add_class("bare")])
"""
# From the key that moves the slider until the frame that shows the new plot has been painted. The explorer's
# answer, drawing and the steps of its working that are in view are in that same frame.
_TIME_ONE_STEP = """([handle, plot]) => new Promise((resolve, reject) => {
  setTimeout(() => reject(new Error("the plot was not drawn again")), 60000);
  const start = performance.now();
  plot.once("plotly_afterplot", () =>
    requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000))));
  handle.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight", bubbles: true}));
})"""


def _step(page: Any, handle: Any, within: str) -> float:
    page.wait_for_timeout(150)  # until the kernel has heard the last of the step before
    plot = page.locator(f"{within} .js-plotly-plot")
    plot.scroll_into_view_if_needed()
    seconds = float(page.evaluate(_TIME_ONE_STEP, [handle.element_handle(), plot.element_handle()]))
    page.wait_for_function("!document.querySelector('.rcnb-behind')")  # or the rest of the working would slow the peer
    return seconds


def measure() -> Iterator[Figure]:
    from playwright.sync_api import sync_playwright

    names = (os.environ.get("RCNB_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    chromium = next(filter(None, map(shutil.which, names)), None)
    if chromium is None:
        print("The explorer's benchmark needs Chromium.", file=sys.stderr)
        return
    with tempfile.TemporaryDirectory() as home, serving(Path(home), "lab", "lab") as server, sync_playwright() as play:
        browser = play.chromium.launch(executable_path=chromium, args=OFFLINE_BROWSER)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.add_init_script(PATIENT_START)
        run_in_lab(page, server, Path(home, "lab", "benchmark.ipynb"), _NOTEBOOK)  # type: ignore[no-untyped-call]
        for name in models.names():
            definition = models.load(name).definition
            page.locator(".menu select").select_option(name)
            page.locator(".rcnb-specimen select", has_text=models.load(name).showcase.name).wait_for()
            page.locator(".rcnb-plot .trace").first.wait_for(state="attached")
            ours = page.locator(f".rcnb-input-{next(iter(definition.inputs))} .rcnb-slider")
            theirs = page.locator(".bare .noUi-handle")
            # Each step is a new value, so nothing comes from a cache.
            times = [(_step(page, ours, ".rcnb-explorer"), _step(page, theirs, ".bare")) for _ in range(_STEPS)]
            explorer, bare = (statistics.median(side) for side in zip(*times[_WARM_UP:], strict=True))
            yield Figure(f"{definition.name} explorer, slider to redraw", "a bare FigureWidget", explorer, bare, 2)
