"""The beam with its struts and moment diagram, and strength against slenderness."""

import numpy as np

from rcnb.define import Case, Chart, Drawing, Locale, View
from rcnb.define.colours import BLUE, CONCRETE, GREEN, INK, MUTED, ORANGE, RED, SKY
from rcnb.models.beam_shear.equations import SLENDERNESS_TESTED
from rcnb.models.beam_shear.inputs import m

_MOST_DRAWN = 80  # stirrups or bars; more would only blacken the picture


def _stirrups(view: View, c: Case, bar: float) -> None:
    """At their real spacing, if they were written as bars. A ratio is drawn as a wash that darkens with it."""
    bars = c.bars("p_w")
    if bars and bars.spacing and 2 * c.a / bars.spacing <= _MOST_DRAWN:
        count = int(2 * c.a / bars.spacing + 1e-9)
        for x in ((np.arange(count) - (count - 1) / 2) * bars.spacing).tolist():
            view.line([(x, -bar), (x, bar)], GREEN, 1.2)
    elif c.p_w > 0:
        view.box((-c.a, -bar, c.a, bar), GREEN, "none", round(min(0.06 + 20 * c.p_w, 0.5), 2))


def _layers(c: Case, d_t: float) -> list[tuple[float, list[int]]]:
    """The distance of each layer from the face, and the sizes of its bars: none where only their ratio is known."""
    bars = c.bars("p_c")
    if bars is None or sum(group.number for group in bars.groups) > _MOST_DRAWN:
        return [(d_t, [])]
    spacing = c.s_l if c.s_l > 0 else 2.5 * bars.size
    first = max(d_t - bars.layer * spacing, bars.size)
    sizes: dict[int, list[int]] = {}
    for group in bars.groups:
        sizes.setdefault(group.layer, []).extend([group.size] * group.number)
    return [(first + layer * spacing, found) for layer, found in sizes.items()]


def _cross_section(view: View, c: Case, say: Locale, left: float, top: float, d_t: float) -> None:
    layers, right = _layers(c, d_t), left + c.b_w
    inset = min(layers[0][0], c.b_w / 4)
    view.box((left, -top, right, top), CONCRETE)
    if c.p_w > 0:
        edge, stirrups = 0.6 * inset, c.bars("p_w")
        view.box((left + edge, edge - top, right - edge, top - edge), "none", GREEN)
        legs = min(stirrups.groups[0].number, 12) if stirrups else 2
        for x in np.linspace(left + edge, right - edge, legs)[1:-1].tolist():
            view.line([(x, edge - top), (x, top - edge)], GREEN)
    for depth, sizes in layers:
        for y in (top - depth, depth - top):
            if not sizes:
                view.line([(left + inset, y), (right - inset, y)], INK, min(1.5 + 100 * c.p_c, 6))
            for x, size in zip(np.linspace(left + inset, right - inset, len(sizes)).tolist(), sizes, strict=True):
                view.dot((x, y), INK, max(size / 2 * view.scale, 1.3))
    view.dimension((left, -top), (right, -top), f"b_w = {say.amount(c.b_w, 'mm')}", 12)
    view.dimension((right, d_t - top), (right, top), f"d = {say.amount(c.d, 'mm')}", 12)
    if c.is_given("h"):
        view.dimension((left, -top), (left, top), f"h = {say.amount(c.h, 'mm')}", -10)


def _steel_text(c: Case, name: str, say: Locale) -> str:
    bars = c.bars(name)
    return bars.text if bars else f"{name} = {say.amount(c[name], '')}"


@m.drawing
def drawing(c: Case, say: Locale) -> Drawing:
    sheet = Drawing(say("The beam, its strut and its moment diagram", "梁、圧縮ストラットと曲げモーメント図"), 350)
    a, d = c.a, c.d
    d_t = c.h - d if c.is_given("h") else d / 8  # as in the tests
    top, stub = (d + d_t) / 2, 0.4 * d
    bar = max(top - d_t, 0.2 * top)
    section = a + stub + max(0.6 * d, 0.3 * a)
    view = sheet.view((60, 26, 715, 196), (-a - stub, -1.3 * top, section + c.b_w, 1.3 * top))

    view.box((-a, -top, a, top), CONCRETE)
    for side in (-1, 1):
        view.box((side * a, -1.3 * top, side * (a + stub), 1.3 * top), "#d9dde1")
    layers = [top - depth for depth, _ in _layers(c, d_t)]
    _stirrups(view, c, layers[0])
    run = min(bar * c.cot_theta, 0.9 * a)
    rise, half = run / c.cot_theta, min(0.12 * d, 0.1 * a)
    view.shape([(-run - half, -rise), (-run + half, -rise), (run + half, rise), (run - half, rise)], BLUE, "none", 0.35)
    view.line([(-run, -rise), (run, rise)], BLUE, 2)
    for y in layers:
        for side in (-1, 1):
            view.line([(-a - 0.8 * stub, side * y), (a + 0.8 * stub, side * y)], INK, 1.6)
    view.label((run, top), f"theta = {say.amount(c.theta, 'deg')}", dy=-11, colour=BLUE)
    for side in (-1, 1):
        middle = (side * (a + stub / 2), 0)
        sheet.arrow(view.pixel(middle, dy=-24 * side), view.pixel(middle, dy=24 * side), RED, 2.5)
    view.label((-a - stub, 0), "V_y", dx=-8, anchor="end", colour=RED)
    view.dimension((-a, -1.3 * top), (0, -1.3 * top), f"a = {say.amount(a, 'mm')}", 10)
    view.dimension((0, -1.3 * top), (a, -1.3 * top), "a", 10)
    _cross_section(view, c, say, section, top, d_t)
    sheet.text((745, 240), say("Each face: ", "主鉄筋（片側）: ") + _steel_text(c, "p_c", say), "end")
    if c.p_w > 0:
        sheet.text((745, 258), say("Stirrups: ", "せん断補強鉄筋: ") + _steel_text(c, "p_w", say), "end", GREEN)

    left, right, axis = view.pixel((-a, 0))[0], view.pixel((a, 0))[0], 280
    sheet.path([(left, axis), (left, axis - 32), (right, axis + 32), (right, axis)], ORANGE, 1.2, ORANGE, opacity=0.25)
    sheet.path([(left, axis), (right, axis)], MUTED)
    sheet.text((right + 8, axis + 28), f"M = V_y a = {say.amount(float(f'{c.V_y * a / 1000:.4g}'), 'kN*m')}", "start")
    sheet.text((left - 8, axis - 28), "M", "end")
    caption = say("Moment is drawn on the tension side. ", "曲げモーメントは引張側に描いている。")
    if c.is_given("h"):
        caption += say("The stubs are schematic.", "スタブは模式的である。")
    else:
        caption += say("Cover and stubs are schematic.", "かぶりとスタブは模式的である。")
    sheet.caption((380, 336), caption)
    return sheet


@m.plot
def plot(c: Case, say: Locale) -> Chart:
    chart = Chart(
        say, (say("shear span ratio a/d", "せん断スパン比 a/d"), ""), (say("shear strength", "せん断耐力"), "kN")
    )
    low, high = min(0.75, 0.9 * c.a_d), max(2.5, 1.1 * c.a_d)
    ratios = np.linspace(low, high, 71)
    curve = c.vary(a=ratios * c.d, L_0=None)
    chart.shade(low, SLENDERNESS_TESTED[0])
    chart.shade(SLENDERNESS_TESTED[1], high)
    chart.line(ratios, curve.V_y, say("V_y, eq. 1", "V_y 式(1)"))
    if c.p_w > 0:
        chart.line(ratios, curve.V_c, say("V_c, eq. 3", "V_c 式(3)"), SKY, "dash")
    chart.line(ratios, curve.V_c0, say("V_c0, simple bending", "V_c0 単純曲げ"), ORANGE, "dot")
    tests = c.tests("b_w", "d", "p_c", "p_w")
    if tests:
        chart.points(
            [test.case.a_d for test in tests],
            [test.measured for test in tests],
            say("tests of this section", "同じ断面の実験値"),
            [f"{test.name}, fc = {say.amount(test.case.fc, 'N/mm2')}" for test in tests],
        )
    chart.mark(c.a_d, c.V_y)
    chart.span("x", low, high)
    return chart
