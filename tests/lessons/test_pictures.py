"""Stored notebooks read where plotly does not run."""

import base64
import io
import json

import nbconvert
import nbformat
import numpy as np
import pytest
from PIL import Image

from rcnb.graphics.chart import MIME
from rcnb.system import shipped
from scripts.refresh import add_pictures

STORED = sorted([*shipped.NOTEBOOKS.glob("*.ipynb"), *shipped.TEMPLATES.glob("*.ipynb")])


def plots(notebook):
    found = []
    for cell in notebook["cells"]:
        found += [output["data"] for output in cell.get("outputs", ()) if MIME in output.get("data", {})]
    return found


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_every_stored_plot_has_a_picture(path):
    stored = plots(json.loads(path.read_text(encoding="utf-8")))
    assert stored
    for data in stored:
        assert "image/png" in data, "Run python -m scripts.refresh."
        assert Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).width > 700
    assert path.stat().st_size < 500_000


def test_nbconvert_shows_every_plot_of_a_lesson_and_keeps_its_predictions_shut():
    notebook = nbformat.read(shipped.NOTEBOOKS / "beam_shear.ipynb", 4)
    page, _ = nbconvert.HTMLExporter(template_name="basic").from_notebook_node(notebook)
    assert page.count('src="data:image/png') == len(plots(notebook))
    assert page.count('<details class="rcnb-predict"') == 12
    assert page.count("<details") == page.count("</details>")


def test_the_picture_shows_the_plots_line_where_it_runs():
    falling = {"data": [{"type": "scatter", "mode": "lines", "x": [0, 1], "y": [1, 0], "line": {"color": "#ff0000"}}]}
    notebook = {"cells": [{"cell_type": "markdown"}, {"outputs": [{"text": "a"}, {"data": {MIME: falling}}]}]}
    add_pictures(notebook)
    (data,) = plots(notebook)
    pixels = np.array(Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).convert("RGB"))
    rows, columns = np.nonzero((pixels[..., 0] > 200) & (pixels[..., 1] < 80))
    assert np.corrcoef(rows, columns)[0, 1] > 0.99


def test_a_plot_that_cannot_be_drawn_whole_gets_no_picture_in_silence():
    with pytest.raises(ValueError, match="sankey"):
        add_pictures({"cells": [{"outputs": [{"data": {MIME: {"data": [{"type": "sankey"}]}}}]}]})
