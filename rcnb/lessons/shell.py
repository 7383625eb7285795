"""Figures for the lesson on the thin cylinder, after Takeda, Onuma, Nawa and Izumo."""

import numpy as np

from rcnb import models
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.define import Case
from rcnb.graphics.chart import Axis, Chart
from rcnb.graphics.drawing import Drawing, Point
from rcnb.graphics.style import BLUE, CONCRETE, GREEN, MUTED, ORANGE, RED, SKY
from rcnb.lessons._results import case_of
from rcnb.lessons._shared import MIDDLE, panel, showcase, side_by_side
from rcnb.lessons.mechanisms.shell import MICRO, draw_bar_strain
from rcnb.models.shell_stiffness.figures import pressures
from rcnb.result import Result
from rcnb.views import markdown as md
from rcnb.views.blocks import Document

__all__ = ["bar_strain", "membrane_stresses", "swelling", "tension_stiffening"]

_PAPER = models.load("shell-stiffness")
# Printed in section 4: the pressure at the kink, and the pressure at which the surface strain had this range.
_KINK = 0.35
_SURFACE = (0.3, (150, 200))
_LAWS = (
    (Text("silo, eq. 4", "サイロ 式(4)"), {"law": "silo"}, ORANGE, "solid"),
    (Text("CEB, eq. 5, K = 1", "CEB 式(5) K = 1"), {"law": "ceb", "K": 1}, BLUE, "solid"),
    (Text("CEB, K = 0.5", "CEB K = 0.5"), {"law": "ceb", "K": 0.5}, SKY, "dash"),
)


def _arc(radius: float, start: float, end: float, count: int = 37) -> list[Point]:
    angles = np.radians(np.linspace(start, end, count))
    return list(zip((radius * np.cos(angles)).tolist(), (radius * np.sin(angles)).tolist(), strict=True))


def _draw_half(sheet: Drawing, c: Evaluation, say: Locale, stress: str, skirt: float) -> None:
    """Half a ring on a straight `skirt`, with the pressure in it and the `stress` that holds it down."""
    view = sheet.view((40, 40, 340, 200), (-c.r_o, -skirt, c.r_o, c.r_o))
    outer, inner = ([(r, -skirt), *_arc(r, 0, 180), (-r, -skirt)] for r in (c.r_o, c.r_i))
    view.shape([*outer, *reversed(inner)], CONCRETE)
    view.dimension((0, -skirt), (c.r_i, -skirt), f"r_i = {say.amount(c.r_i, 'mm')}", 0.01)
    if c.P_i > 0:
        for tail, tip in zip(_arc(0.75 * c.r_i, 10, 170, 9), _arc(c.r_i, 10, 170, 9), strict=True):
            sheet.arrow(view.pixel(tail), view.pixel(tip), RED, 1.5)
        for side in (-1, 1):
            wall = (side * (c.r_i + c.h / 2), -skirt)
            sheet.arrow(view.pixel(wall), view.pixel(wall, dy=56 * c[stress] / c.sigma_theta), BLUE, 3)
    view.label((0, 0.25 * c.r_i), f"P_i = {say.amount(c.P_i, 'N/mm2')}", colour=RED)
    sheet.text((MIDDLE, 258), f"{stress} = {say.amount(c[stress], 'N/mm2')}", colour=BLUE)


def membrane_stresses(result: Result, *, lang: str = "en", units: str = "si") -> Document:
    """The free bodies behind eqs. 1 and 2 for a wall, closed by a hemispherical dome of the same thickness."""
    say, c = Locale(lang, units), case_of(result, _PAPER)
    ring = panel(say("Half a ring of the cylinder, in plan", "円筒の半分（平面図）"), 300)
    _draw_half(ring, c, say, "sigma_theta", skirt=0)
    ring.caption(
        (MIDDLE, 284), say("The pressure on a diameter pulls on two walls", "直径に作用する内圧を2枚の壁が負担")
    )
    dome = panel(say("The dome and the top of the wall, in section", "ドームと円筒の上部（断面図）"), 300)
    _draw_half(dome, c, say, "sigma_z", skirt=0.35 * c.r_i)
    dome.caption(
        (MIDDLE, 284), say("The pressure on a circle pulls on the whole ring", "円に作用する内圧を全周の壁が負担")
    )
    return Document("membrane stresses", [side_by_side([ring, dome])])


def tension_stiffening(result: Result, *, lang: str = "en") -> Document:
    """The strain of a bar between the cracks of a cracked wall. Peak and mean are the model's; the shape is assumed."""
    say, c = Locale(lang), case_of(result, _PAPER)
    if c.state != "cracked":
        state = Text("yielded", "降伏後") if c.state == "yielded" else Text("uncracked", "ひび割れ前")
        pressures = {name: say.amount(getattr(c, name), "N/mm2") for name in ("P_i", "P_cr", "P_y")}
        message = Text(
            "At P_i = {P_i} the wall is {state}. Tension stiffening needs a pressure over P_cr = {P_cr} and up to P_y = {P_y}.",
            "P_i = {P_i} では、壁は{state}の状態です。引張硬化は、圧力が P_cr = {P_cr} を超え P_y = {P_y} 以下のときに生じます。",
        )
        raise InputError(message.fill(state=state, **pressures))
    caveat = say("The shape assumes a constant bond stress.", "分布形は付着応力を一定と仮定しています。")
    return Document("tension stiffening", [draw_bar_strain(c, say).markdown, md.label(caveat)])


def _all_laws(say: Locale, x: Axis, per_mm: float) -> Chart:
    """Pressure against the swelling of the test vessel, of which each mm is `per_mm` on the axis."""
    vessel = showcase(_PAPER)
    chart, P_i = Chart(say, x, (say("internal pressure P_i", "内圧 P_i"), "N/mm2")), pressures(Case(vessel))
    chart.shade(vessel.P_y, 1.1 * vessel.P_y, Text("yielded", "降伏"), axis="y")
    for name, law, colour, dash in _LAWS:
        chart.line(vessel.vary(P_i=P_i, **law).delta_r * per_mm, P_i, say(name), colour, dash)
    ends = vessel.vary(P_i=np.array([0, vessel.P_y]))
    chart.line(ends.delta_uncracked * per_mm, ends.P_i, say("uncracked, eq. 3", "全断面有効 式(3)"), GREEN, "dot")
    chart.line(ends.delta_bare * per_mm, ends.P_i, say("bare bars, eq. 7", "鉄筋のみ 式(7)"), MUTED, "dot")
    chart.span("y", 0, 1.1 * vessel.P_y)
    return chart


def swelling(*, lang: str = "en", units: str = "si") -> Document:
    """Pressure against the swelling of the test vessel under every law: the computed lines of the paper's Fig. 3."""
    say = Locale(lang, units)
    chart = _all_laws(say, (say("radial swelling delta_r", "ふくらみ変形 delta_r"), "mm"), per_mm=1)
    # Only its pressure is printed. The text says that the test followed the uncracked line up to there.
    chart.points(showcase(_PAPER).vary(P_i=_KINK).delta_uncracked, _KINK, say("kink in the test", "実験の変曲点"))
    return Document("swelling", [chart])


def bar_strain(*, lang: str = "en", units: str = "si") -> Document:
    """Pressure against the mean hoop strain of the test vessel: the computed lines of the paper's Figs. 4 and 5."""
    say = Locale(lang, units)
    label = say("mean strain of the hoop bars [10⁻⁶]", "円周方向鉄筋の平均ひずみ [10⁻⁶]")
    chart = _all_laws(say, (label, ""), per_mm=MICRO / showcase(_PAPER).r_o)  # eq. 6
    pressure, strains = _SURFACE
    chart.points(strains, pressure, say("test, on the surface", "実験の表面ひずみ"))
    return Document("bar strain", [chart])
