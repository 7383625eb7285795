"""The short beam as its load rises: the diagonal crack, then the struts and the stirrups that hang them up."""

import numpy as np

from rcnb import models
from rcnb.core.evaluation import Evaluation
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing, View
from rcnb.graphics.style import BLUE, CONCRETE, GREEN, INK, MUTED, RED
from rcnb.lessons._shared import add_key, graph, panel, showcase, zigzag
from rcnb.lessons.parts import Scene, Slider

_HEIGHT = 280
_MOST_SHEAR = 660  # kN
# The specimens, in mm: half the depth, the bars from the axis, the stirrups' spacing, and the part of a stub that is drawn.
_FACE, _BAR, _SPACING, _STUB = 225, 175, 100, 170
_STUB_COLOUR = "#d9dde1"


def sliders(say: Locale) -> list[Slider]:
    return [
        Slider("V", say("shear V [kN]", "せん断力 V [kN]"), 0, _MOST_SHEAR, 10, 430),
        Slider("p_w", say("stirrup ratio [%]", "せん断補強鉄筋比 [%]"), 0, 1.32, 0.12, 0.48),
    ]


def stirrups_used(c: Evaluation, shear: float) -> float:
    """The stirrups' stress as a share of their yield strength, if they take all the shear beyond V_c."""
    if c.V_s == 0:
        return 0
    return float(np.clip((shear - c.V_c) / c.V_s, 0, 1))


def _draw_bending_cracks(view: View, c: Evaluation, shear: float) -> None:
    """On the tension side: the top at the left end, and the bottom at the right."""
    for distance in (0.95, 0.78, 0.61):
        depth = min(330 * (distance * shear / c.V_c - 0.25), 0.9 * _FACE * distance)
        if depth <= 0:
            continue
        for side in (-1, 1):
            x = side * distance * c.a
            lean = side * (1 - distance) * 1.5 * depth
            view.line(zigzag((x, -side * _FACE), (x + lean, side * (depth - _FACE)), 0.04, 4), INK, 1)


def _draw_struts(view: View, c: Evaluation, used: float) -> None:
    run = _BAR * c.cot_theta
    for x in (-400, -200, 0, 200, 400):
        corners = [(x - run - 35, -_BAR), (x - run + 35, -_BAR), (x + run + 35, _BAR), (x + run - 35, _BAR)]
        view.shape(corners, BLUE, "none", round(0.15 + 0.45 * used, 2))


def _draw_beam(c: Evaluation, shear: float, say: Locale) -> Drawing:
    sheet = panel(say("A beam in double curvature", "逆対称曲げを受ける梁"), _HEIGHT)
    end, used = c.a + _STUB, stirrups_used(c, shear)
    cracked, failed = shear >= c.V_c, shear >= c.V_y
    view = sheet.view((10, 50, 370, 200), (-end, -1.3 * _FACE, end, 1.3 * _FACE))
    view.box((-c.a, -_FACE, c.a, _FACE), CONCRETE)
    for side in (-1, 1):
        view.box((side * c.a, -1.3 * _FACE, side * end, 1.3 * _FACE), _STUB_COLOUR)

    if cracked and c.p_w > 0:
        _draw_struts(view, c, used)
        view.label((0, _FACE), f"theta = {c.theta:.1f}°", dy=-12, colour=BLUE)
    elif shear > 0 and not cracked:  # in the uncracked web, the compression runs at 45 degrees
        for x in (-400, -200, 0, 200, 400):
            view.line([(x - 70, -70), (x + 70, 70)], BLUE, 0.5 + 3 * shear / c.V_c)
    if c.p_w > 0:
        for x in np.arange(_SPACING / 2 - c.a, c.a, _SPACING).tolist():
            yielded = failed and abs(x) < _BAR
            view.line([(x, -_BAR), (x, _BAR)], RED if yielded else GREEN, 0.8 + 180 * c.p_w)
    for y in (-_BAR, _BAR):
        view.line([(-end + 30, y), (end - 30, y)], MUTED, 2)
    _draw_bending_cracks(view, c, shear)
    if cracked:
        view.line(zigzag((-_BAR, -_BAR), (_BAR, _BAR), 0.025, 8), INK, 4.5 if failed else 1.5 + 1.5 * used)

    half = 55 * shear / _MOST_SHEAR
    for side in (-1, 1):
        stub = (side * (c.a + _STUB / 2), 0)
        sheet.arrow(view.pixel(stub, dy=-half * side), view.pixel(stub, dy=half * side), INK, 2.5)
        view.label((stub[0], 1.3 * _FACE), "V", dy=-10)
    add_key(sheet, (30, 222), BLUE, say("compression", "圧縮ストラット"), 7)
    add_key(sheet, (200, 222), INK, say("cracks", "ひび割れ"), 2)
    add_key(sheet, (30, 244), GREEN, say("stirrups", "せん断補強鉄筋"), 2.5)
    add_key(sheet, (200, 244), RED, say("stirrups that yield", "降伏した補強鉄筋"), 2.5)
    return sheet


def _draw_shares(c: Evaluation, shear: float, say: Locale) -> Drawing:
    chart = Chart(say, (say("shear V", "せん断力 V"), "kN"), (say("share", "分担分"), "kN"))
    chart.line([0, c.V_c, c.V_y], [0, c.V_c, c.V_c], say("concrete", "コンクリート"))
    chart.line([0, c.V_c, c.V_y], [0, 0, c.V_s], say("stirrups", "補強鉄筋"), GREEN)
    chart.points(shear, [min(shear, c.V_c), stirrups_used(c, shear) * c.V_s], say("now", "現在"), None, RED, "diamond")
    chart.span("x", 0, _MOST_SHEAR)
    chart.span("y", 0, 450)
    return graph(chart, say("What carries the shear", "せん断力の分担"), _HEIGHT)


def _story(c: Evaluation, shear: float, say: Locale) -> str:
    V_c, V_y = say.amount(round(c.V_c, 1), "kN"), say.amount(round(c.V_y, 1), "kN")
    if shear < c.V_c:
        return say(
            "The concrete carries it all, until the web cracks at V_c = {V_c}.",
            "コンクリートがすべてを負担しています。斜めひび割れは V_c = {V_c} で発生します。",
        ).format(V_c=V_c)
    if c.p_w == 0:
        return say(
            "Failed at V_c = {V_c}: with no stirrups, the first diagonal crack is the last.",
            "V_c = {V_c} で破壊しました。せん断補強鉄筋がないと、斜めひび割れの発生と同時に耐力を失います。",
        ).format(V_c=V_c)
    if shear < c.V_y:
        used = stirrups_used(c, shear)
        return say(
            "Cracked. Struts and stirrups now work as a truss, with the stirrups at {used:.0%} of yield.",
            "斜めひび割れが生じ、ストラットと補強鉄筋がトラスとして働いています。補強鉄筋の応力は降伏強度の {used:.0%} です。",
        ).format(used=used)
    return say(
        "Failed at V_y = {V_y}: the stirrups across the crack have yielded.",
        "V_y = {V_y} で破壊しました。斜めひび割れを横切るせん断補強鉄筋が降伏しています。",
    ).format(V_y=V_y)


def scene(say: Locale, V: float, p_w: float) -> Scene:
    c = showcase(models.load("beam-shear")).vary(p_w=p_w / 100)
    shear = min(V, c.V_y)
    caveat = say(
        "The beam of test No. 6. V_c, V_y and the strut angle at failure are the model's. The cracks, and the "
        "straight path from cracking to failure, are schematic: they follow the order that the paper describes.",
        "試験体 No. 6 の梁です。V_c、V_y と破壊時のストラットの角度は算定値です。ひび割れの形と、斜めひび割れから破壊までの"
        "直線的な経過は、論文が述べる順序に沿った模式図です。",
    )
    return Scene([_draw_beam(c, shear, say), _draw_shares(c, shear, say)], _story(c, shear, say), caveat)
