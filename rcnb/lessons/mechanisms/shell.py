"""A tank's wall as the pressure rises: the strain of a bar between cracks, and the swelling that it adds up to."""

import numpy as np

from rcnb import models
from rcnb.core.evaluation import Evaluation
from rcnb.core.units import Locale
from rcnb.define import Case
from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing
from rcnb.graphics.style import BLUE, CONCRETE, GREEN, INK, MUTED, ORANGE, RED
from rcnb.lessons._shared import add_key, graph, panel, showcase, zigzag
from rcnb.lessons.parts import Scene, Slider
from rcnb.models.shell_stiffness.figures import pressures

MICRO = 1e6
_HEIGHT = 300
_MOST_PRESSURE = 0.8  # N/mm2
_BAYS = 3


def sliders(say: Locale) -> list[Slider]:
    label = say("internal pressure [N/mm²]", "内圧 [N/mm²]")
    return [Slider("P_i", label, 0, _MOST_PRESSURE, 0.01, 0.6)]


def between_cracks(c: Evaluation) -> tuple[list[float], list[float]]:
    """Positions from one crack (0) to the next (1), and the bar's strain there, whose mean is the model's.

    A constant bond stress makes it fall in a straight line, but never below that of the uncracked wall.
    """
    uncracked = c.delta_uncracked / c.r_o
    if c.state == "uncracked":
        return [0, 1], [uncracked, uncracked]
    peak = c.delta_bare / c.r_o
    low = max(2 * c.eps_sm - peak, min(uncracked, c.eps_sm))
    reach = (c.eps_sm - low) / (peak - low)
    return [0, reach, 1 - reach, 1], [peak, low, low, peak]


def draw_bar_strain(c: Evaluation, say: Locale, yielded: bool = False) -> Drawing:
    """A piece of the wall over the strain of its bar. `c` is uncracked or cracked; `yielded` opens its cracks wide."""
    sheet = panel(say("A piece of the wall, and its bar's strain", "壁の一部と鉄筋のひずみ"), _HEIGHT)
    yield_strain, cracked = c.f_y / c.E_s, c.state != "uncracked"
    view = sheet.view((46, 32, 334, 226), (0, 0, _BAYS, 2))
    top = 1.3  # the height of the yield strain
    view.box((0, 1.55, _BAYS, 2), CONCRETE)
    view.line([(0, 1.775), (_BAYS, 1.775)], GREEN, 4)
    pull = 36 * c.P_i / max(c.P_y, c.P_cr)
    sheet.arrow(view.pixel((0, 1.775)), view.pixel((0, 1.775), -pull), RED, 2.5)
    sheet.arrow(view.pixel((_BAYS, 1.775)), view.pixel((_BAYS, 1.775), pull), RED, 2.5)

    places, strains = between_cracks(c)
    heights = [top * strain / yield_strain for strain in strains]
    curve = []
    for bay in range(_BAYS):
        curve += [(bay + x, y) for x, y in zip(places, heights, strict=True)]
    mean = c.delta_r / c.r_o
    if cracked:
        view.shape(curve, ORANGE, "none", 0.3)
        for x in range(_BAYS + 1):
            view.line(zigzag((x, 1.55), (x, 2), 0.05), INK, 6 if yielded else 0.8 + 2.5 * mean / yield_strain)
            view.line([(x, 0), (x, 1.55)], MUTED, 0.6, dash=True)
            if yielded:
                sheet.arrow(view.pixel((x, top)), view.pixel((x, top), dy=-20), RED, 2.5)
    view.line([(0, 0), (_BAYS, 0)], MUTED)
    view.line([(0, top), (_BAYS, top)], RED, 0.8)
    view.label((0, 0), "0", -8, anchor="end", colour=MUTED)
    view.label((0, top), say("yield", "降伏"), -8, anchor="end", colour=RED)
    view.line(curve, GREEN, 2.5)
    if yielded:
        return sheet

    where = say("at a crack", "ひび割れ位置") if cracked else say("all along the bar", "鉄筋の全長で一様")
    add_key(sheet, (46, 246), GREEN, f"{where}: {strains[0] * MICRO:.0f} × 10⁻⁶", 2.5)
    if cracked:
        view.line([(0, top * mean / yield_strain), (_BAYS, top * mean / yield_strain)], BLUE, 1.5, dash=True)
        add_key(sheet, (46, 266), BLUE, say("mean", "平均") + f" eps_sm: {mean * MICRO:.0f} × 10⁻⁶", 1.5, dash=True)
        add_key(sheet, (46, 286), "#f8e2b3", say("what the concrete takes off the bar", "コンクリートの負担分"), 10)
    return sheet


def _draw_swelling(c: Evaluation, P_i: float, say: Locale) -> Drawing:
    chart = Chart(
        say, (say("swelling delta_r", "ふくらみ変形 delta_r"), "mm"), (say("pressure P_i", "内圧 P_i"), "N/mm2")
    )
    curve, ends = c.vary(P_i=pressures(Case(c))), c.vary(P_i=np.array([0, c.P_y]))
    chart.line(curve.delta_r, curve.P_i, say("the wall", "壁"))
    chart.line(ends.delta_bare, ends.P_i, say("bare bars", "鉄筋のみ"), MUTED, "dot")
    if P_i > c.P_y:
        chart.line([0, ends.delta_bare[-1]], P_i, say("now", "現在"), RED, "dash")
    else:
        chart.points(c.delta_r, P_i, say("now", "現在"), None, RED, "diamond")
    chart.span("x", 0, 1.05 * ends.delta_bare[-1])
    chart.span("y", 0, 1.03 * _MOST_PRESSURE)
    return graph(chart, say("How far the vessel swells", "内圧とふくらみ変形"), _HEIGHT)


def _story(c: Evaluation, say: Locale) -> str:
    if c.state == "uncracked":
        P_cr = say.amount(round(c.P_cr, 3), "N/mm2")
        return say(
            "Uncracked: concrete and bars stretch together, up to P_cr = {P_cr}.",
            "ひび割れ前です。P_cr = {P_cr} までは、コンクリートと鉄筋が一体となって伸びます。",
        ).format(P_cr=P_cr)
    if c.state == "yielded":
        P_y = say.amount(round(c.P_y, 3), "N/mm2")
        return say(
            "Past P_y = {P_y} the bars yield at the cracks, and the model has no bound for the swelling.",
            "P_y = {P_y} を超え、ひび割れ位置で鉄筋が降伏しました。このモデルでは、これ以降の変形は求められません。",
        ).format(P_y=P_y)
    swelling = say.amount(round(c.delta_r, 3), "mm")
    return say(
        "Cracked: the wall swells by {swelling}, and keeps {ratio:.0%} of its uncracked stiffness.",
        "ひび割れ後です。ふくらみ変形は {swelling}、割線剛性はひび割れ前の {ratio:.0%} です。",
    ).format(swelling=swelling, ratio=c.stiffness_ratio)


def scene(say: Locale, P_i: float) -> Scene:
    c = showcase(models.load("shell-stiffness")).vary(P_i=P_i)
    yielded = c.state == "yielded"
    drawn = c.vary(P_i=pressures(Case(c))[-1]) if yielded else c
    caveat = say(
        "The test vessel, by the CEB law. The strain at a crack and its mean are the model's. The spacing of the "
        "cracks is schematic, and the shape between them assumes a constant bond stress.",
        "実験の模型を CEB の評価式で計算しています。ひび割れ位置のひずみと平均ひずみは算定値です。ひび割れ間隔は模式的で、"
        "その間の分布形は付着応力を一定と仮定したものです。",
    )
    return Scene([draw_bar_strain(drawn, say, yielded), _draw_swelling(c, P_i, say)], _story(c, say), caveat)
