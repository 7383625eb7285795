"""The wall in plan and close up, and pressure against swelling."""

import math

import numpy as np

from rcnb.define import Case, Chart, Drawing, Locale
from rcnb.define.colours import BLUE, CONCRETE, GREEN, INK, MUTED, ORANGE, RED
from rcnb.models.shell_stiffness.inputs import m


def _polar(radius: float, degrees: float) -> tuple[float, float]:
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def _plan(sheet: Drawing, c: Case, say: Locale) -> None:
    reach = 1.16 * c.r_o
    view = sheet.view((30, 30, 320, 300), (-reach, -reach, reach, reach))
    view.circle((0, 0), c.r_o, CONCRETE)
    view.circle((0, 0), c.r_i, "#fff")
    view.circle((0, 0), c.r_i + c.h / 2, stroke=GREEN)
    for angle in range(15, 360, 30):
        if c.state != "uncracked":
            view.line([_polar(c.r_i, angle + 15), _polar(c.r_o, angle + 15)], INK, 1.5)
        if c.P_i > 0:
            sheet.arrow(view.pixel(_polar(0.78 * c.r_i, angle)), view.pixel(_polar(c.r_i, angle)), RED, 1.5)
    view.label((0, 0), f"P_i = {say.amount(c.P_i, 'N/mm2')}", dy=-10, colour=RED)
    view.label((0, 0), f"r_i = {say.amount(c.r_i, 'mm')}", dy=10)
    sheet.caption((175, 16), say("Plan", "平面図"))
    if c.delta_r > 0:
        most = 0.15 * c.r_o / c.delta_r
        power = 10.0 ** math.floor(math.log10(most))
        times = max((step * power for step in (1, 2, 5) if step * power <= most), default=power)
        view.circle((0, 0), c.r_o + times * c.delta_r, stroke=BLUE, width=1.5, dash=True)
        enlarged = say(", drawn × {times:g}", "（{times:g} 倍で表示）").format(times=times)
        sheet.text((175, 312), f"delta_r = {say.amount(c.delta_r, 'mm')}{enlarged}", colour=BLUE)


def _close_up(sheet: Drawing, c: Case, say: Locale) -> None:
    h, half = c.h, 1.5 * c.h
    view = sheet.view((430, 110, 670, 200), (-half, 0, half, h))
    view.box((-half, 0, half, h), CONCRETE)
    written = c.bars("p_theta")
    one_layer = written is not None and sum(group.number for group in written.groups) == 1
    for y in (0.5 * h,) if one_layer else (0.25 * h, 0.75 * h):
        view.line([(-half, y), (half, y)], GREEN, 2 + 60 * min(c.p_theta, 0.08))
    if c.state != "uncracked":
        for x in (-h, 0, h):
            zigzag = [(x + 0.04 * h * (-1) ** i, h * i / 6) for i in range(7)]
            view.line(zigzag, INK, 3.5 if c.state == "yielded" else 1.5)
    for side in (-1, 1):
        edge = (side * half, h / 2)
        sheet.arrow(view.pixel(edge, 3 * side), view.pixel(edge, 36 * side), RED, 2.5)
    view.dimension((half, 0), (half, h), f"h = {say.amount(h, 'mm')}", 48)
    view.label((0, h), f"sigma_theta = {say.amount(c.sigma_theta, 'N/mm2')}", dy=-18, colour=RED)
    steel = f"p_theta = {say.amount(c.p_theta, '')}" + (f" ({written.text})" if written else "")
    view.label((0, 0), steel, dy=18, colour=GREEN)
    view.label((0, 0), say(c.words("state")), dy=42)
    sheet.caption(
        (550, 16), say("A piece of the wall; bars and cracks are schematic", "壁の一部（鉄筋とひび割れは模式的）")
    )


@m.drawing
def drawing(c: Case, say: Locale) -> Drawing:
    sheet = Drawing(say("The wall in plan and close up", "円筒の平面図と壁の拡大図"), 326)
    _plan(sheet, c, say)
    _close_up(sheet, c, say)
    return sheet


def pressures(c: Case) -> np.ndarray:
    """From zero to yield, with a point on each side of cracking so that the jump is drawn as one."""
    cracked = np.linspace(c.P_cr * (1 + 1e-9), c.P_y, 60) if c.P_y > c.P_cr else np.empty(0)
    return np.concatenate([[0, c.P_cr], cracked])


@m.plot
def plot(c: Case, say: Locale) -> Chart:
    chart = Chart(
        say,
        (say("radial swelling delta_r", "ふくらみ変形 delta_r"), "mm"),
        (say("internal pressure P_i", "内圧 P_i"), "N/mm2"),
    )
    P_i = pressures(c)
    top = 1.1 * max(P_i[-1], c.P_i)
    chart.shade(P_i[-1], top, say("yielded", "降伏"), axis="y")
    for law in sorted(("ceb", "silo"), key=lambda law: law != c.law):
        name = say(c.words("law", law))
        style = (BLUE, "solid") if law == c.law else (ORANGE, "dash")
        chart.line(c.vary(P_i=P_i, law=law).delta_r, P_i, name, *style)
    elastic = np.array([0, c.P_y])
    chart.line(c.vary(P_i=elastic).delta_bare, elastic, say("bare bars, eq. 7", "鉄筋のみ、式(7)"), MUTED, "dot")
    if c.state == "yielded":
        right = np.nanmax([c.vary(P_i=c.P_y).delta_bare, c.vary(P_i=c.P_cr).delta_r])
        chart.line([0, right], c.P_i, say("this case", "このケース"), RED)
    else:
        chart.mark(c.delta_r, c.P_i)
    chart.span("y", 0, top)
    chart.from_zero("x")
    return chart
