"""A segment of a column driven back and forth: it comes back upright, and stays wider."""

import math

import numpy as np

from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing, Point
from rcnb.graphics.style import BLUE, CONCRETE, GRID, INK, MUTED, ORANGE, RED
from rcnb.lessons import _slip
from rcnb.lessons._shared import MIDDLE, evaluate, graph, panel, zigzag
from rcnb.lessons.parts import Scene, Slider

_HEIGHT = 290
_AMPLITUDES = (0.006, 0.012, 0.012, 0.022)  # of the shear strain, in each cycle
_SEGMENT = {"theta": 39, "Q_u": 300, "h": 200, "gamma_y": 0.002}
_ENLARGED = 6
_STUB_COLOUR = "#d9dde1"


def sliders(say: Locale) -> list[Slider]:
    cycles = len(_AMPLITUDES)
    return [Slider("cycles", say("cycles so far", "経過したサイクル数"), 0, cycles, 0.05, cycles)]


def path_so_far(cycles: float) -> _slip.SlipPath:
    """Each cycle goes out to its amplitude, over to the opposite one, and back to upright."""
    quarters = [0.0]
    for amplitude in _AMPLITUDES:
        quarters += [amplitude, 0, -amplitude, 0]
    done = round(4 * cycles, 9)
    now = float(np.interp(done, range(len(quarters)), quarters))
    history = [*quarters[: math.floor(done) + 1], now]
    return _slip.follow(history, evaluate(_slip.inputs, {"history": 0, **_SEGMENT}))


def _draw_segment(path: _slip.SlipPath, say: Locale) -> Drawing:
    sheet = panel(say("A segment of the column", "柱の一区間"), _HEIGHT)
    view = sheet.view((60, 48, 320, 262), (-0.9, -0.2, 0.9, 1.2))
    lean, widening = _ENLARGED * path.gamma[-1], _ENLARGED * path.eps_x[-1]

    def moved(x: float, y: float) -> Point:
        return x * (1 + widening) + lean * y, y

    view.box((-0.5, -0.2, 0.5, 0), _STUB_COLOUR)
    view.box((lean - 0.5, 1, lean + 0.5, 1.2), _STUB_COLOUR)
    view.shape([moved(-0.5, 0), moved(0.5, 0), moved(0.5, 1), moved(-0.5, 1)], ORANGE)
    view.shape([(-0.5, 0), (0.5, 0), (0.5 + lean, 1), (lean - 0.5, 1)], CONCRETE, "none")
    view.box((-0.5, 0, 0.5, 1), "none", MUTED, dash=True)
    # A push to the right stretches the diagonal that rises to the right, so its cracks fall to the right.
    slope = math.tan(math.radians(_SEGMENT["theta"]))
    for plastic, side in ((path.forward[-1], 1), (path.backward[-1], -1)):
        if plastic <= 0:
            continue
        for middle in (-0.17, 0.17):
            start, end = (middle - side * 0.38 * slope, 0.88), (middle + side * 0.38 * slope, 0.12)
            view.line([moved(x, y) for x, y in zigzag(start, end, 0.012, 8)], INK, 0.6 + 190 * plastic)

    push = 60 * path.Q[-1] / _SEGMENT["Q_u"]
    top = (lean, 1.2)
    sheet.arrow(view.pixel(top, -push / 2, -11), view.pixel(top, push / 2, -11), RED, 2.5)
    if abs(push) > 1:
        view.label(top, "Q", 44, -11, colour=RED)
    note = say("Orange: the bulge. Movement is drawn × {times}.", "橙色が横はらみ。変形は {times} 倍で表示").format(
        times=_ENLARGED
    )
    sheet.caption((MIDDLE, 278), note)
    return sheet


def _draw_loops(path: _slip.SlipPath, say: Locale) -> Drawing:
    chart = Chart(
        say, (say("shear strain gamma", "せん断ひずみ gamma"), ""), (say("shear force Q", "せん断力 Q"), "kN")
    )
    whole = path_so_far(len(_AMPLITUDES))
    chart.line(whole.gamma, whole.Q, say("to come", "これから"), GRID)
    chart.line(path.gamma, path.Q, say("so far", "これまで"), BLUE)
    chart.points(path.gamma[-1], path.Q[-1], say("now", "現在"), None, RED, "diamond")
    return graph(chart, say("Its slip loops", "スリップ型の履歴ループ"), _HEIGHT)


def scene(say: Locale, cycles: float) -> Scene:
    path = path_so_far(cycles)
    gamma, eps_x, peak = path.gamma[-1], path.eps_x[-1], np.abs(path.gamma).max()
    if abs(gamma) < 1e-9:
        story = say("It stands upright", "柱は直立しています")
    else:
        story = say("It leans by {lean:.2%}", "せん断ひずみは {lean:.2%} です").format(lean=abs(gamma))
    story += say(
        ", and is {eps_x:.1%} wider than it was. Its largest shear strain so far is {peak:.2%}.",
        "。幅は元より {eps_x:.1%} 広がっています。これまでの最大せん断ひずみは {peak:.2%} です。",
    ).format(eps_x=eps_x, peak=peak)
    caveat = say(
        "The loops and the bulge follow the chapter's perfect slip model, with no spring-back. The history and the "
        "strength are illustrative, and the cracks are schematic.",
        "ループと横はらみは、原典の完全スリップ型モデルによるもので、除荷時の戻りは含みません。載荷履歴と耐力は説明用の値で、"
        "ひび割れは模式的です。",
    )
    return Scene([_draw_segment(path, say), _draw_loops(path, say)], story, caveat)
