"""The bulged column, and the shear deformation that the bulging implies."""

import math

import numpy as np

from rcnb.define import Case, Chart, Drawing, Locale, View
from rcnb.define.colours import CONCRETE, INK, MUTED, ORANGE
from rcnb.models.column_bulging.equations import BETA_STEPS
from rcnb.models.column_bulging.inputs import m

_LINE = 15  # pixels that a label needs


def _cracks(view: View, segment: Case, middle: float, half: float, width: float) -> None:
    slope = math.tan(math.radians(segment.theta))
    run = min(segment.h / 2 * slope, half / 2)
    for x in (-half / 2, half / 2):
        for lean in (-1, 1) if segment.loading == "cyclic" else (1,):
            view.line([(x - lean * run, middle - run / slope), (x + lean * run, middle + run / slope)], INK, width)


def _levels(segments: list[Case]) -> list[float]:
    """The foot of each segment: by its measured height if all have one, and else stacked from the foot up."""
    if all(segment.is_given("z") for segment in segments):
        return [segment.z - segment.h / 2 for segment in segments]
    return [sum(segment.h for segment in segments[:number]) for number in range(len(segments))]


@m.drawing
def drawing(c: Case, say: Locale) -> Drawing:
    sheet = Drawing(say("The bulged column, segment by segment", "柱の横はらみの分布"), 350)
    segments = c.segments()
    levels = _levels(segments)
    height = max(low + segment.h for low, segment in zip(levels, segments, strict=True))
    measured = all(segment.is_given("z") for segment in segments)
    if measured and segments[0].clear_height > 0:
        height = segments[0].clear_height
    widths = [s.B for s in segments if s.B > 0]
    nominal = max(widths, default=2.5 * max(s.h for s in segments))
    halves = [(s.B if s.B > 0 else nominal) / 2 for s in segments]
    bulged = [half * (1 + s.eps_x0) for half, s in zip(halves, segments, strict=True)]
    reach, largest = max(bulged), max(s.eps_x0 for s in segments)
    view = sheet.view((60, 36, 320, 290), (-reach, 0, reach, height))
    left = max(view.pixel((reach, 0), 50)[0], 320)

    view.box((-halves[0], 0, halves[0], height), "#f7f8f9", MUTED)
    for number, s in enumerate(segments):
        low, high, half, wide = levels[number], levels[number] + s.h, halves[number], bulged[number]
        middle = (low + high) / 2
        view.box((-wide, low, wide, high), ORANGE, MUTED)
        view.box((-half, low, half, high), CONCRETE, MUTED)
        if s.eps_x0 > 0:
            _cracks(view, s, middle, half, 0.5 + 2 * s.eps_x0 / largest)
        y, thickness = view.pixel((0, middle))[1], min(0.7 * s.h * view.scale, 26)
        right = left + (130 * s.eps_x0 / largest if largest else 0)
        sheet.path([(left, y), (right, y)], ORANGE, thickness)
        if s.h * view.scale >= _LINE:
            sheet.text((left - 10, y), str(number + 1), "end", MUTED)
            values = f"eps_x0 = {say.amount(s.eps_x0, '')}, delta_s = {say.amount(s.delta_s, 'mm')}"
            sheet.text((right + 8, y), values, "start")
    sheet.path([(left, view.pixel((0, 0))[1]), (left, view.pixel((0, height))[1])], MUTED)

    width = f"B = {say.amount(2 * halves[0], 'mm')}" if segments[0].B > 0 else say("B not given", "B は未入力")
    view.dimension((-halves[0], 0), (halves[0], 0), width, 12)
    view.dimension((-reach, 0), (-reach, height), say.amount(height, "mm"), -14)
    sheet.caption((190, 16), say("The column, with its bulge to scale", "柱と横はらみ（同一縮尺）"))
    sheet.caption((left, 16), say("Residual bulging strain", "残留横はらみ率"), "start")
    if measured:
        order = say("Segments are drawn at their measured heights. ", "測定区間は測定高さの位置に描いている。")
    else:
        order = say(
            "With no heights given, segments are stacked from the foot. ",
            "測定高さがないため、測定区間は柱脚から順に描いている。",
        )
    sheet.caption((380, 338), order + say("Cracks are schematic.", "ひび割れは模式的である。"))
    return sheet


def _along_the_height(c: Case, say: Locale) -> Chart:
    chart = Chart(
        say,
        (say("shear deformation, summed from the foot", "柱脚から累加したせん断変形"), "mm"),
        (say("height", "高さ"), "mm"),
    )
    segments = c.segments()
    height, estimate = [0.0], [0.0]
    for low, segment in sorted(zip(_levels(segments), segments, strict=True), key=lambda pair: pair[0]):
        if low > height[-1] + 1e-6:  # nothing was measured below it
            height.append(low)
            estimate.append(estimate[-1])
        height.append(low + segment.h)
        estimate.append(estimate[-1] + segment.delta_s)
    whole = segments[0]
    upper = np.array(estimate) * (whole.delta_s_upper / whole.delta_s_total if whole.delta_s_total else 1)
    chart.line(estimate, height, say("estimate, eq. 3.36", "推定値 式(3.36)"))
    chart.line(upper, height, say("upper estimate", "上限の目安"), ORANGE, "dash")
    chart.mark(estimate[-1], height[-1])
    return chart


@m.plot
def plot(c: Case, say: Locale) -> Chart:
    if len(c.segments()) > 1:
        return _along_the_height(c, say)
    c = c.segments()[0]
    chart = Chart(
        say,
        (say("residual bulging strain eps_x0", "残留横はらみ率 eps_x0"), ""),
        (say("shear deformation delta_s", "せん断変形 delta_s"), "mm"),
    )
    strain = np.array([0, *(edge * side for edge in BETA_STEPS for side in (1, 1 + 1e-9)), max(0.1, c.eps_x0)])
    curve = c.vary(eps_x0=strain, delta_w0=None)
    chart.line(strain, curve.delta_s, say("estimate, eq. 3.36", "推定値 式(3.36)"))
    chart.line(strain, curve.delta_s_upper, say("upper estimate", "上限の目安"), ORANGE, "dash")
    chart.mark(c.eps_x0, c.delta_s)
    chart.from_zero("x")
    return chart
