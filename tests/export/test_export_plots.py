"""A plotly figure on paper shows the values that plotly shows."""

import json

import numpy as np
import plotly.express as px
import plotly.graph_objects as go
import pytest
from matplotlib.figure import Figure

from rcnb.export.redraw.figures import redraw
from tests.support.documents import showcase
from tests.support.helpers import each_model


@pytest.fixture
def drawn(monkeypatch):
    """Gives the axes that a plotly figure is redrawn on."""
    saved, draw_figure = [], Figure.draw
    monkeypatch.setattr(Figure, "draw", lambda figure, renderer: saved.append(figure) or draw_figure(figure, renderer))

    def draw(figure, left_out=()):
        assert redraw(json.loads(figure.to_json()))[1] == list(left_out)
        return saved[-1].axes

    return draw


def points(trace):
    return np.array([trace.x, trace.y], dtype=float).T


@each_model
def test_a_models_plot_has_every_line_point_range_and_name(model, drawn):
    figure = showcase(model).plot()
    (axes,) = drawn(figure)
    lines, markers = ([trace for trace in figure.data if mode in trace.mode] for mode in ("lines", "markers"))
    assert lines and markers
    for trace, line in zip(lines, axes.lines, strict=True):
        np.testing.assert_array_equal(line.get_xydata(), points(trace))
    for trace, dots in zip(markers, axes.collections, strict=True):
        np.testing.assert_array_equal(dots.get_offsets(), points(trace))
    assert len(axes.patches) == len(figure.layout.shapes)
    assert figure.layout.xaxis.range in (None, axes.get_xlim())
    names = [one.name for one in (*figure.data, *figure.layout.shapes) if one.showlegend is not False]
    shown = [text.get_text() for text in axes.figure.legends[0].get_texts()]
    assert shown == [name.replace("<sub>", "").replace("</sub>", "") for name in names]


def test_stacked_bars_pile_up_and_carry_their_own_numbers(drawn):
    (axes,) = drawn(px.bar(x=["A", "B", "A", "B"], y=[1, 2, 3, 4], color=list("xxyy"), text_auto=True))
    assert [(bar.get_y(), bar.get_height()) for bar in axes.patches] == [(0, 1), (0, 2), (1, 3), (2, 4)]
    assert [(text.get_text(), text.xy[1]) for text in axes.texts] == [("1", 0.5), ("2", 1), ("3", 2.5), ("4", 4)]


def test_a_histogram_counts_a_sample_on_an_edge_in_the_bin_above(drawn):
    (axes,) = drawn(go.Figure(go.Histogram(x=np.array([0.1, 0.3, 0.3, 0.35]), xbins={"start": 0.1, "size": 0.1})))
    assert [bar.get_height() for bar in axes.patches] == [1, 0, 3]


def test_the_range_of_a_log_axis_is_in_powers_of_ten(drawn):
    (axes,) = drawn(px.line(x=[1, 10], y=[1, 2], log_x=True, range_x=[0.1, 1000]))
    assert (axes.get_xscale(), axes.get_xlim()) == ("log", pytest.approx((0.1, 1000)))


def test_facets_share_one_scale_of_colour(drawn):
    axes = drawn(px.scatter(x=[1, 2, 3, 4], y=[1, 1, 1, 1], color=[10, 20, 30, 40], facet_row=list("aabb")))
    assert {one.get_ylim() for one in axes if one.get_label() == "<colorbar>"} == {(10, 40)}


def test_a_gap_parts_two_filled_shapes(drawn):
    (axes,) = drawn(go.Figure(go.Scatter(x=[0, 1, 1, None, 2, 3, 3], y=[0, 0, 1, None, 0, 0, 1], fill="toself")))
    assert [sorted(set(patch.get_xy()[:, 0])) for patch in axes.patches] == [[0, 1], [2, 3]]


def test_a_trace_of_another_kind_is_named_and_the_rest_is_drawn(drawn):
    (axes,) = drawn(go.Figure([go.Box(y=[1, 2]), go.Scatter(y=[5, 6])]), left_out=["box"])
    assert axes.lines[0].get_xydata().tolist() == [[0, 5], [1, 6]]
