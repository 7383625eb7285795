"""Fields over a mesh, as SVG. Marks of one style share a path, which keeps a notebook small."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from rcnb.core.text import figures
from rcnb.core.units import Locale
from rcnb.fe.materials import principal
from rcnb.fe.plane import NEAR, Box, Plane, inside
from rcnb.fe.solver import LoadStep
from rcnb.graphics.drawing import WIDTH, Drawing, View
from rcnb.graphics.style import BLUE, CONCRETE, INK, MUTED, ORANGE, RED

BLUES = ("#f1f6fa", "#d9e9f4", "#b9d8ec", "#92c2e1", "#66a8d3", "#3a8dc3", "#1470ab", "#08508a")
REDS = ("#fbf4ee", "#fae3d0", "#f7cba8", "#f2ae7b", "#ea8f4e", "#dd7024", "#c05408", "#933d00")
_CRACKS = ((0.02, 0.6), (0.2, 1.4), (1.0, 2.6))  # from this width in mm, this many pixels
_KEY = 78  # the height of the key under the views


class Angle(NamedTuple):
    """A line through the origin, to compare with the struts."""

    degrees: float
    label: str
    dash: bool


def _paths(view: View, shapes: Any, style: str, close: str = "") -> None:
    """`shapes` has the axes: x or y, corner, shape."""
    if shapes.size:
        pixels = np.round(np.array(view.pixel((shapes[0], shapes[1]))), 1)
        moves = np.round(np.concatenate([pixels[:, :1], np.diff(pixels, axis=1)], axis=1), 1) + 0.0
        form = "M{:g} {:g}l" + " ".join(["{:g} {:g}"] * (shapes.shape[1] - 1)) + close
        data = "".join(form.format(*row) for row in moves.T.reshape(shapes.shape[2], -1).tolist())
        view.drawing.elements.append(f'<path d="{data}" {style}/>')


def _levels(shares: Any, colours: Sequence[str]) -> Any:
    return np.clip(np.floor(shares * len(colours)), 0, len(colours) - 1)


def shade(view: View, corners: Any, shares: Any, colours: Sequence[str]) -> None:
    """Fill each element by its share, from 0 to 1."""
    level = _levels(shares, colours)
    for index, colour in enumerate(colours):
        _paths(view, corners[:, :, level == index], f'fill="{colour}" stroke="{colour}" stroke-width=".6"', "z")


def _shade_grid(view: View, corners: Any, shares: Any, colours: Sequence[str]) -> None:
    """As `shade`, for rectangles. Neighbours in a row that have one colour become one."""
    order = np.lexsort(np.round(corners.min(axis=1), 3))
    low, high, shares = corners.min(axis=1)[:, order], corners.max(axis=1)[:, order], shares[order]
    apart = (abs(low[0, 1:] - high[0, :-1]) > NEAR) | (abs(np.diff(low[1])) > NEAR)
    first = np.flatnonzero(np.r_[True, apart | (np.diff(_levels(shares, colours)) != 0)])
    shade(view, _rectangles(low[:, first], high[:, np.r_[first[1:] - 1, -1]]), shares[first], colours)


def _rectangles(low: Any, high: Any) -> Any:
    return np.array([[low[0], high[0], high[0], low[0]], [low[1], low[1], high[1], high[1]]])


def scale(
    drawing: Drawing, left: float, top: float, label: str, most: float, colours: Sequence[str], say: Locale
) -> None:
    """The key to `shade`, for stresses from 0 to `most`."""
    drawing.caption((left, top), f"{label} [{say.unit('N/mm2').label}]", "start")
    for index, colour in enumerate(colours):
        x, y = left + 26 * index, top + 12
        drawing.path([(x, y), (x + 26, y), (x + 26, y + 12), (x, y + 12)], "none", fill=colour)
    for share in (0, 0.5, 1):
        drawing.caption((left + 26 * len(colours) * share, top + 35), figures(say.convert(share * most, "N/mm2"), 3))


def _ticks(view: View, centres: Any, angle: Any, length: Any, colour: str, width: float) -> None:
    half = length / 2 * np.array([np.cos(angle), np.sin(angle)])
    _paths(view, np.stack([centres - half, centres + half], axis=1), f'stroke="{colour}" stroke-width="{width}"')


def outline(view: View, corners: Any, colour: str = INK) -> None:
    """The edges that belong to one element only."""
    ends = np.stack([corners, np.roll(corners, 1, axis=1)], axis=1).reshape(2, 2, -1)
    _, first, count = np.unique(np.round(ends.mean(axis=1), 3) + 0.0, axis=1, return_index=True, return_counts=True)
    _paths(view, ends[:, :, first[count == 1]], f'stroke="{colour}" stroke-linecap="square"')


def struts(
    plane: Plane, step: LoadStep, window: Box, fc: float, caption: str, say: Locale, angles: Sequence[Angle]
) -> Drawing:
    """Principal compression beside cracks and bars, for both halves of the part of a member in `window`."""
    seen = np.flatnonzero(inside(window, (plane.low + plane.high) / 2))
    corners = _rectangles(plane.low[:, seen], plane.high[:, seen])
    corners, seen = np.concatenate([corners, -corners], axis=2), np.tile(seen, 2)
    centres, (right, top) = corners.mean(axis=1), corners.max(axis=(1, 2))

    if right > 1.8 * top:  # one view over the other
        tall = round(min(230, 720 * top / right))
        bottom = 52 + 2 * tall
        frames = [(20, 36, 740, 36 + tall), (20, bottom - tall, 740, bottom)]
    else:
        bottom = 36 + round(min(440, 360 * top / right))
        frames = [(12, 36, 372, bottom), (388, 36, 748, bottom)]
    drawing = Drawing(say("Principal compression and cracks", "圧縮主応力とひび割れ"), bottom + _KEY + 12)
    drawing.text((WIDTH / 2, 16), caption)
    flow, cracks = (drawing.view(frame, (-right, -top, right, top)) for frame in frames)

    stress = principal(step.stress[:, seen] * np.array([[1], [1], [2]]))
    share = -stress.strain[1] / fc
    _shade_grid(flow, corners, share, BLUES)
    along = np.arctan2(stress.sin, stress.cos) / 2 + np.pi / 2
    length = plane.band * np.clip(0.35 + 1.5 * share, 0, 0.9)
    shown = share > min(0.04, 0.1 * share.max())  # the first steps have directions too
    for chosen, colour in ((shown & (share < 0.625), INK), (share >= 0.625, "#fff")):
        _ticks(flow, centres[:, chosen], along[chosen], length[chosen], colour, 0.8)
    for place, angle in enumerate(angles):
        slope = np.radians(angle.degrees)
        reach = min(top / max(abs(np.sin(slope)), 1e-9), 0.5 * right / np.cos(slope))
        x, y = reach * np.cos(slope), reach * np.sin(slope)
        flow.line([(-x, -y), (x, y)], RED, 2, angle.dash)
        level = bottom + 52 + 18 * place
        drawing.path([(290, level), (318, level)], RED, 2, dash=angle.dash)
        drawing.caption((324, level), angle.label, "start")

    _shade_grid(cracks, corners, plane.elastic[seen].astype(float), ("#fafbfb", CONCRETE))
    for bar in plane.layout.bars:
        x, y = np.clip(bar.box[::2], 0, right), np.clip(bar.box[1::2], -top, top)
        for side in (1, -1):
            cracks.line(zip(side * x, side * y, strict=True), ORANGE, 2)
    strain = principal(step.strain[:, seen])
    opening = np.where(plane.elastic[seen], 0, plane.band * strain.strain[0])
    across = np.arctan2(strain.sin, strain.cos) / 2 + np.pi / 2
    grade = np.digitize(opening, [least for least, _ in _CRACKS])
    drawing.caption((290, bottom + 16), say("opening in one element, from", "1要素あたりのひび割れ幅"), "start")
    for index, (least, pixels) in enumerate(_CRACKS):
        _ticks(cracks, centres[:, grade == index + 1], across[grade == index + 1], plane.band, INK, pixels)
        left = 290 + 92 * index
        drawing.path([(left, bottom + 34), (left + 16, bottom + 34)], INK, pixels)
        drawing.caption((left + 21, bottom + 34), say.amount(least, "mm"), "start")
    outline(flow, corners)
    outline(cracks, corners)
    scale(drawing, 24, bottom + 16, say("principal compression", "圧縮主応力"), fc, BLUES, say)
    return drawing


def curve(drawing: Drawing, drifts: Any, loads: Any, index: int) -> None:
    """A small load curve in the corner of the key, with the present step on it."""
    left, base, wide, tall = WIDTH - 160, drawing.height - 12, 140, _KEY - 14
    x, y = left + wide * np.r_[0, drifts] / drifts[-1], base - tall * np.r_[0, loads.clip(0)] / abs(loads).max()
    drawing.path([(left, base - tall), (left, base), (left + wide, base)], MUTED)
    drawing.path(zip(x, y, strict=True), BLUE, 1.5)
    drawing.elements.append(f'<circle cx="{x[index + 1]:.1f}" cy="{y[index + 1]:.1f}" r="4" fill="{RED}"/>')
