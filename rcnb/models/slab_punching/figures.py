"""The punching cone in plan and section, and load against prestress."""

import math
from typing import NamedTuple

import numpy as np

from rcnb.define import Case, Chart, Drawing, Locale, View
from rcnb.define.colours import BLUE, CONCRETE, GREEN, INK, MUTED, ORANGE, RED
from rcnb.models.slab_punching.equations import PRESTRESS_TESTED
from rcnb.models.slab_punching.inputs import m


class _Cut(NamedTuple):
    """Distances from the centre of the plate, in one direction."""

    plate: float
    neutral: float  # where the cone passes the neutral axis
    bars: float  # where it meets the bars
    split: float  # the end of the splitting zone, which is twice the cover wide


def _cut(c: Case, side: str, plate: float) -> _Cut:
    slope = math.tan(math.radians(c[f"theta_{side}"]))
    bars = plate / 2 + c[f"d_{side}"] / slope
    return _Cut(plate / 2, plate / 2 + c[f"x_{side}"] / slope, bars, bars + 2 * c[f"C_{side}"])


def _crossing_bars(view: View, c: Case, side: str, half: float) -> None:
    """The bars that a section cuts through, where they are known."""
    bars = c.bars(f"p_{side}")
    if bars and bars.spacing:
        spacing = bars.spacing / sum(group.number for group in bars.groups)
        count = min(int(half / spacing - 0.2), 60)
        for place in range(-count, count + 1):
            view.dot((place * spacing, -c[f"d_{side}"]), INK, max(bars.size / 2 * view.scale, 1.3))


def _section(view: View, c: Case, say: Locale, side: str, cut: _Cut, half: float) -> None:
    x, d = c[f"x_{side}"], c[f"d_{side}"]
    view.box((-half, -c.h, half, 0), CONCRETE)
    view.shape([(-cut.plate, 0), (cut.plate, 0), (cut.bars, -d), (-cut.bars, -d)], BLUE, "none", 0.1)
    view.line([(-half, -x), (half, -x)], MUTED, 0.8, dash=True)
    view.line([(-half, -d), (half, -d)], INK, 1.5)
    _crossing_bars(view, c, "d" if side == "m" else "m", half)
    for sign in (-1, 1):
        view.box((sign * cut.bars, -c.h, sign * cut.split, -d), ORANGE, "none", 0.75)
        view.line([(sign * cut.neutral, -x), (sign * cut.bars, -d)], BLUE, 1, dash=True)
        view.line([(sign * cut.plate, 0), (sign * cut.neutral, -x)], BLUE, 3.5)
        if c[f"sigma_p{side}"] > 0:
            edge = (sign * half, -c.h / 2)
            view.drawing.arrow(view.pixel(edge, 22 * sign), view.pixel(edge, 2 * sign), GREEN)
    view.box((-cut.plate, 0, cut.plate, 5 / view.scale), INK)
    view.drawing.arrow(view.pixel((0, 0), dy=-28), view.pixel((0, 0), dy=-6), RED, 2.5)
    view.label((0, 0), "P", 12, -20, colour=RED)
    view.label((half, 0), f"theta_{side} = {say.amount(c[f'theta_{side}'], 'deg')}", dy=-14, anchor="end", colour=BLUE)
    sizes = ", ".join(f"{name} = {say.amount(c[name], 'mm')}" for name in ("h", f"d_{side}", f"x_{side}"))
    bars = c.bars(f"p_{side}")
    view.label((0, -c.h), f"{sizes}, {bars.text}" if bars else sizes, dy=13)


@m.drawing
def drawing(c: Case, say: Locale) -> Drawing:
    sheet = Drawing(say("The punching cone in plan and section", "押し抜きせん断破壊面の平面図と断面図"), 380)
    main, other = _cut(c, "m", c.a), _cut(c, "d", c.b)
    plan = sheet.view((44, 40, 314, 300), (-main.split, -other.split, main.split, other.split))
    plan.box((-main.split, -other.split, main.split, other.split), "#f2c566")
    plan.box((-main.bars, -other.bars, main.bars, other.bars), CONCRETE, BLUE, dash=True)
    plan.box((-main.neutral, -other.neutral, main.neutral, other.neutral), BLUE, BLUE, 0.55)
    plan.box((-main.plate, -other.plate, main.plate, other.plate), INK)
    plan.dimension((-main.plate, -other.split), (main.plate, -other.split), f"a = {say.amount(c.a, 'mm')}", 10)
    plan.dimension((-main.split, -other.plate), (-main.split, other.plate), f"b = {say.amount(c.b, 'mm')}", -10)
    sheet.caption((179, 16), say("Plan; the main bars run across", "平面図（横方向が主鉄筋）"))

    half = 1.06 * max(main.split, other.split)
    titles = {
        "m": say("Along the main bars", "主鉄筋方向の断面"),
        "d": say("Along the distribution bars", "配力鉄筋方向の断面"),
    }
    for top, side, cut in ((0, "m", main), (172, "d", other)):
        sheet.caption((546, top + 16), titles[side])
        _section(sheet.view((366, top + 54, 726, top + 144), (-half, -c.h, half, 0)), c, say, side, cut, half)

    keys = [
        (BLUE, say("shear in the compression zone", "圧縮側のせん断破壊面")),
        (ORANGE, say("splitting of the cover", "かぶりの剥離領域")),
    ]
    if c.sigma_pm + c.sigma_pd > 0:
        keys.append((GREEN, say("prestress", "プレストレス")))
    for x, (colour, words) in zip((110, 350, 550), keys, strict=False):
        sheet.path([(x, 362), (x + 18, 362)], colour, 8)
        sheet.caption((x + 26, 362), words, "start")
    return sheet


@m.plot
def plot(c: Case, say: Locale) -> Chart:
    chart = Chart(
        say,
        (say("prestress along the distribution bars, sigma_pd", "配力鉄筋方向のプレストレス sigma_pd"), "N/mm2"),
        (say("load", "耐荷力"), "kN"),
    )
    high = max(0.2 * c.fc, 1.1 * c.sigma_pd)
    prestress = np.linspace(0, high, 51)
    curve = c.vary(sigma_pd=prestress)
    chart.shade(PRESTRESS_TESTED * c.fc, high)
    chart.line(prestress, curve.P, say("P, eq. 7", "P 式(7)"))
    chart.line(prestress, curve.P_dowel, "P_dowel", ORANGE, "dash")
    chart.line([0, high], c.P_rc, say("P_rc, no prestress", "P_rc プレストレスなし"), MUTED, "dot")
    chart.mark(c.sigma_pd, c.P)
    for test in c.tests("a", "b", "h", "d_m", "d_d", "f_cd", "sigma_pm", "x_m", "x_d")[:1]:
        chart.points(test.case.sigma_pd, test.measured, say("test", "実験値"))
    chart.span("x", 0, high)
    return chart
