"""Drawings to scale, as SVG."""

import base64
import html
import math
import re
from collections.abc import Iterable

from rcnb.graphics.style import FONT, INK, MUTED, typeset

Point = tuple[float, float]
Box = tuple[float, float, float, float]

WIDTH = 760


class Drawing:
    """A white sheet that holds one or more views."""

    width = WIDTH  # for pickles of format 1, which have none

    def __init__(self, description: str, height: int, width: int = WIDTH) -> None:
        self.description, self.height, self.width = description, height, width
        self.elements: list[str] = []

    def view(self, frame: Box, world: Box) -> "View":
        """Fit `world` (left, bottom, right, top, in mm) into `frame` (left, top, right, bottom, in pixels)."""
        return View(self, frame, world)

    def text(self, at: Point, label: str, anchor: str = "middle", colour: str = INK, turn: bool = False) -> None:
        """A label centred on the height of a pixel position. `V_y` gets its subscript."""
        body = typeset(label, '<tspan dy="3" font-size="10">', '</tspan><tspan dy="-3">\u200b</tspan>')
        place = f"translate({at[0]:.1f} {at[1]:.1f})" + (" rotate(-90)" if turn else "")
        self.elements.append(f'<text transform="{place}" y="4" text-anchor="{anchor}" fill="{colour}">{body}</text>')

    def caption(self, at: Point, label: str, anchor: str = "middle") -> None:
        self.text(at, label, anchor, MUTED)

    def path(
        self, points: Iterable[Point], stroke: str = INK, width: float = 1, fill: str = "", dash: bool = False,
        opacity: float = 1,
    ) -> None:  # fmt: skip
        """A line through pixel positions; with `fill`, a closed shape."""
        pairs = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        style = _style(stroke, width, fill, dash, opacity)
        self.elements.append(f'<{"polygon" if fill else "polyline"} points="{pairs}" {style}/>')

    def arrow(self, tail: Point, tip: Point, colour: str = INK, width: float = 2) -> None:
        length = math.dist(tail, tip)
        if length < 1:
            return
        ux, uy = (tip[0] - tail[0]) / length, (tip[1] - tail[1]) / length
        head = min(4 + 2.5 * width, length)
        x, y, half = tip[0] - ux * head, tip[1] - uy * head, 0.4 * head
        self.path([tail, (x, y)], colour, width)
        self.path([tip, (x - uy * half, y + ux * half), (x + uy * half, y - ux * half)], "none", fill=colour)

    @property
    def svg(self) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width}" height="{self.height}" '
            f'viewBox="0 0 {self.width} {self.height}" role="img" font-family="{FONT}" font-size="13" '
            f'stroke-linejoin="round"><title>{html.escape(self.description)}</title>'
            f'<rect width="{self.width}" height="{self.height}" fill="#fff"/>{"".join(self.elements)}</svg>'
        )

    @property
    def markdown(self) -> str:
        """An image in Markdown, which shows in an untrusted notebook, where SVG output does not."""
        words = re.sub(r"[^\w ,.、。・（）-]", " ", self.description)  # the SVG's title has it as typed
        return f"![{words}](data:image/svg+xml;base64,{base64.b64encode(self.svg.encode()).decode()})"


def _style(stroke: str, width: float, fill: str, dash: bool, opacity: float) -> str:
    return (
        f'stroke="{stroke}" stroke-width="{width:.3g}" fill="{fill or "none"}"'
        + (' stroke-dasharray="5 4"' if dash else "")
        + (f' fill-opacity="{opacity}"' if opacity < 1 else "")
    )


class View:
    """Part of a drawing, in the member's own coordinates with y upwards. Both axes share one scale."""

    def __init__(self, drawing: Drawing, frame: Box, world: Box) -> None:
        self.drawing = drawing
        left, top, right, bottom = frame
        self.scale = min((right - left) / (world[2] - world[0]), (bottom - top) / (world[3] - world[1]))
        self._x = (left + right - self.scale * (world[0] + world[2])) / 2
        self._y = (top + bottom + self.scale * (world[1] + world[3])) / 2

    def pixel(self, at: Point, dx: float = 0, dy: float = 0) -> Point:
        """Where a point lands, moved by `dx` pixels to the right and `dy` down."""
        return self._x + self.scale * at[0] + dx, self._y - self.scale * at[1] + dy

    def line(self, points: Iterable[Point], stroke: str = INK, width: float = 1, dash: bool = False) -> None:
        self.drawing.path(map(self.pixel, points), stroke, width, dash=dash)

    def shape(
        self, points: Iterable[Point], fill: str, stroke: str = INK, opacity: float = 1, dash: bool = False
    ) -> None:
        self.drawing.path(map(self.pixel, points), stroke, 1, fill, dash, opacity)

    def box(self, box: Box, fill: str, stroke: str = INK, opacity: float = 1, dash: bool = False) -> None:
        x0, y0, x1, y1 = box
        self.shape([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], fill, stroke, opacity, dash)

    def circle(
        self, at: Point, radius: float, fill: str = "", stroke: str = INK, width: float = 1, dash: bool = False
    ) -> None:
        x, y = self.pixel(at)
        style = _style(stroke, width, fill, dash, 1)
        self.drawing.elements.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius * self.scale:.1f}" {style}/>')

    def dot(self, at: Point, colour: str = INK, pixels: float = 3) -> None:
        self.circle(at, pixels / self.scale, colour, "none")

    def label(
        self, at: Point, label: str, dx: float = 0, dy: float = 0, anchor: str = "middle", colour: str = INK
    ) -> None:
        self.drawing.text(self.pixel(at, dx, dy), label, anchor, colour)

    def dimension(self, start: Point, end: Point, label: str, offset: float) -> None:
        """A level or upright dimension line, `offset` pixels below or to the right of its points."""
        upright = start[0] == end[0]
        side = math.copysign(1, offset)
        dx, dy = (offset, 0.0) if upright else (0.0, offset)
        ends = [self.pixel(point, dx, dy) for point in (start, end)]
        self.drawing.path(ends, MUTED, 0.8)
        for x, y in ends:
            self.drawing.path([(x - 4, y), (x + 4, y)] if upright else [(x, y - 4), (x, y + 4)], MUTED, 0.8)
        x, y = (ends[0][0] + ends[1][0]) / 2, (ends[0][1] + ends[1][1]) / 2
        self.drawing.text((x + 11 * side, y) if upright else (x, y + 11 * side), label, turn=upright)
