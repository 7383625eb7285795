"""A plot shows where plotly cannot run."""

import re
from xml.etree import ElementTree

import plotly.graph_objects as go
from pytest import approx

from rcnb import beam_shear
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.graphics.still import still
from rcnb.views import blocks
from tests.support.helpers import each_model


@each_model
def test_every_models_plot_has_a_still_with_its_axes_and_its_case(model):
    figure = model.example().plot().to_plotly_json()
    words = "".join(ElementTree.fromstring(still(figure).svg).itertext())
    assert "this case" in words and figure["layout"]["xaxis"]["title"]["text"].partition("<")[0] in words


def test_a_line_lies_where_the_ticks_say_and_keeps_its_gap():
    chart = Chart(Locale(), ("x", ""), ("y", ""))
    chart.line([0, 2, 3, 4, 6], [0, 20, float("nan"), 40, 60], "<script>")
    svg = still(chart.json).svg
    ticks = {label: (float(x), float(y)) for x, y, label in re.findall(r'translate\((\S+) (\S+)\)"[^>]*>(\d+)<', svg)}
    _, _, second = re.findall(r'<polyline points="([^"]*)" fill="none"', svg)  # the legend's sample comes first
    assert [float(number) for number in second.split()[0].split(",")] == approx(
        [ticks["4"][0], ticks["40"][1]], abs=0.1
    )
    assert "<script>" not in svg


def test_a_figure_that_it_cannot_draw_whole_has_no_still():
    assert still(go.Figure(go.Scatter(x=[1], y=[1])).to_plotly_json()) is None
    assert still(beam_shear.example().plot().add_hline(300).to_plotly_json()) is None


def test_without_the_export_extra_a_notebook_stores_the_still(monkeypatch):
    monkeypatch.setattr(blocks, "find_spec", lambda name: None)
    assert "this case" in blocks._stand_in(beam_shear.example().plot().to_plotly_json(), None)["image/svg+xml"]
