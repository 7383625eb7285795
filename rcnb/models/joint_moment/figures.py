"""The joint and the free body of one beam, and joint moment against t."""

import numpy as np

from rcnb.define import Case, Chart, Drawing, Locale
from rcnb.define.colours import BLUE, CONCRETE, INK, MUTED, ORANGE, RED, SKY
from rcnb.models.joint_moment.inputs import m

Point = tuple[float, float]
_LONGEST_ARROW = 85  # pixels


def _frame(sheet: Drawing, c: Case, say: Locale) -> None:
    x, y, e = c.D_c / 2, c.D_b / 2, c.e
    view = sheet.view((46, 46, 286, 296), (-c.L / 2, -c.H / 2, c.L / 2, c.H / 2))
    view.box((-c.L / 2, e - y, -x, e + y), CONCRETE)
    view.box((-x, -c.H / 2, x, c.H / 2), CONCRETE)
    view.shape([(0, 0), (x, y - e), (c.L / 2, y - e), (c.L / 2, -y - e), (x, -y - e)], "#c9e2f2")
    view.line([(-x, y + e), (0, 0), (-x, e - y)], dash=True)
    for side in (-1, 1):
        tip = (side * c.L / 2, side * (y - e))
        sheet.arrow(view.pixel(tip, dy=-30 * side), view.pixel(tip), RED)
        view.label(tip, "Q", -11 * side, -22 * side, colour=RED)
        pin = (-side * x, side * c.H / 2)
        sheet.arrow(view.pixel((side * x, pin[1]), 30 * side), view.pixel((side * x, pin[1])), RED)
        view.label((side * x, pin[1]), "R", 40 * side, colour=RED)
        view.dot((0, pin[1]))
    view.dimension((-c.L / 2, -c.H / 2), (c.L / 2, -c.H / 2), f"L = {say.amount(c.L, 'mm')}", 16)
    view.dimension((-c.L / 2, -c.H / 2), (-c.L / 2, c.H / 2), f"H = {say.amount(c.H, 'mm')}", -14)
    sheet.caption((166, 16), say("The joint, step = ", "接合部、段差 = ") + say.amount(c.step, "mm"))


def _free_body(sheet: Drawing, c: Case, say: Locale) -> None:
    x, top, bottom, arm = c.D_c / 2, c.D_b / 2 - c.e, -c.D_b / 2 - c.e, c.j_b / 2 - c.e
    end = x + 0.5 * c.D_b
    view = sheet.view((490, 110, 715, 296), (0, bottom, end, top))
    view.shape([(0, 0), (x, top), (end, top), (end, bottom), (x, bottom)], "#c9e2f2")
    for y in (arm, arm - c.j_b):
        view.line([(x * min(max(y / top, y / bottom), 1), y), (end, y)], MUTED, 1.5)
    if c.e and c.t > 0:  # the other beam's tension bars, which are hooked in this piece
        view.line([(x * abs(arm / bottom), -arm), (0.9 * x, -arm), (0.9 * x, -arm + 0.2 * c.D_b)], MUTED, 1.5)
    view.line([(c.j_c / 2, top * c.j_c / c.D_c), (c.j_c / 2, bottom * c.j_c / c.D_c)], MUTED, 1.5)
    centre_x, centre_y = (1000 * force / (c.b_c * c.S) for force in (c.C_1y, c.C_1x))  # lengths of the blocks
    corner_x, corner_y = (1000 * force / (c.b_b * c.S) for force in (c.C_2y, c.C_2x))
    view.line([(0, 0), (centre_x, centre_y)], BLUE, 5)
    share = max(corner_x / x, corner_y / -bottom)
    view.line([(x * (1 - share), bottom * (1 - share)), (x, bottom)], BLUE, 5)
    view.dot((0, 0))
    view.label((0, 0), "O", -6, 13)
    pixels = _LONGEST_ARROW / max(c.T_b, c.T_c, c.C_2x)

    def force(name: str, size: float, at: Point, away: Point, pull: bool, place: tuple[float, float, str]) -> None:
        """An arrow on the side `away` of its point, with its label `place`d from its outer end."""
        inner, outer = view.pixel(at), view.pixel(at, away[0] * size * pixels, away[1] * size * pixels)
        colour = RED if pull else BLUE
        sheet.arrow(*((inner, outer) if pull else (outer, inner)), colour)
        label = f"{name} = {say.amount(size, 'kN')}"
        sheet.text((outer[0] + place[0], outer[1] + place[1]), label, place[2], colour)

    left, up, down = (-1, 0), (0, -1), (0, 1)
    pull = (x * arm / top, arm)
    force("T_b", c.T_b, pull, left, True, (c.T_b * pixels + 24, 12, "start"))
    force("T_c", c.T_c, (c.j_c / 2, top * c.j_c / c.D_c), up, True, (9, 4, "start"))
    clear = view.pixel(pull)[1] - view.pixel((0, centre_y / 2), dy=-c.C_1y * pixels)[1]  # of the arrow of T_b
    force("C_1x", c.C_1x, (centre_x / 2, centre_y / 2), left, False, (-4, 7, "end"))
    force("C_1y", c.C_1y, (centre_x / 2, centre_y / 2), up, False, (-2, min(clear, 0) - 12, "end"))
    force("C_2x", c.C_2x, (x * (1 - corner_y / -bottom / 2), bottom + corner_y / 2), left, False, (-8, 7, "end"))
    force("C_2y", c.C_2y, (x - corner_x / 2, bottom * (1 - corner_x / x / 2)), down, False, (0, 14, "start"))
    if c.t > 0:
        force("t·T_b", c.t * c.T_b, (x * abs(arm / bottom), -arm), left, True, (-4, -4, "end"))
    view.label((end, (top + bottom) / 2), say("to Q", "Q へ"), 6, anchor="start", colour=INK)
    sheet.caption((540, 16), say("Free body of the right beam; forces to scale", "右側の梁の自由体（力は同一縮尺）"))


@m.drawing
def drawing(c: Case, say: Locale) -> Drawing:
    sheet = Drawing(say("The joint, and the free body of one beam", "接合部と梁の自由体"), 350)
    _frame(sheet, c, say)
    _free_body(sheet, c, say)
    return sheet


@m.plot
def plot(c: Case, say: Locale) -> Chart:
    chart = Chart(
        say,
        (say("tension on the compression side, t", "圧縮側の主筋の引張力の比 t"), ""),
        (say("joint moment M_j", "接合部耐力 M_j"), "kN*m"),
    )
    t = np.linspace(0, 1, 51)
    chart.line(t, c.vary(t=t).M_j, say("step = ", "段差 = ") + say.amount(c.step, "mm"))
    other, colour = (0.0, ORANGE) if c.step else (c.j_b / 2, SKY)
    chart.line(t, c.vary(t=t, step=other).M_j, say("step = ", "段差 = ") + say.amount(other, "mm"), colour, "dash")
    chart.mark(c.t, c.M_j)
    chart.span("x", 0, 1)
    return chart
