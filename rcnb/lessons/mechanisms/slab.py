"""The punching cone under prestress, and the Mohr's circle that sets its angle."""

import math
from typing import NamedTuple

import numpy as np

from rcnb import models
from rcnb.core.evaluation import Evaluation
from rcnb.core.units import Locale
from rcnb.graphics.drawing import Box, Drawing, Point
from rcnb.graphics.style import BLUE, CONCRETE, GREEN, INK, MUTED, ORANGE, PURPLE, RED
from rcnb.lessons._shared import MIDDLE, panel, showcase
from rcnb.lessons.parts import Scene, Slider

_HEIGHT = 320
_MOST_PRESTRESS = 7.0  # N/mm2: 12% of this slab's fc, the most that was tested
_HALF_LENGTH = 400  # mm of slab that are drawn on each side of the plate


class Cracking(NamedTuple):
    """The stresses as the concrete cracks, just to the right of the plate.

    There the cone pushes its neighbour down: the shear acts downwards on an element's left face and upwards on its
    right. The tension diagonal then rises to the right, and the crack, which crosses it, falls to the right.
    """

    sigma_p: float
    tau: float
    theta: float  # degrees, from the slab's plane to the crack
    tau_plain: float  # the cracking shear without prestress

    @property
    def radius(self) -> float:
        return math.hypot(self.sigma_p / 2, self.tau)

    @property
    def sigma_1(self) -> float:
        return self.radius - self.sigma_p / 2  # eq. 4


def cracking(c: Evaluation, direction: str) -> Cracking:
    plain = c.vary(**{f"sigma_p{direction}": 0})
    tau = f"tau_cr_{direction}"
    return Cracking(c[f"sigma_p{direction}"], c[tau], c[f"theta_{direction}"], plain[tau])


def sliders(say: Locale) -> list[Slider]:
    label = say("prestress [N/mm²]", "プレストレス [N/mm²]")
    return [Slider("sigma_p", label, 0, _MOST_PRESTRESS, 0.2, 3.4)]


def draw_element(sheet: Drawing, frame: Box, state: Cracking) -> None:
    """The stressed element, its crack, and the principal tension that opens it."""
    view = sheet.view(frame, (-1, -1, 1, 1))
    view.box((-1, -1, 1, 1), CONCRETE)
    angle = math.radians(state.theta)
    fall = math.tan(angle)
    view.line([(-0.4, -fall), (1, -fall)], MUTED, dash=True)
    view.line([(-1, fall), (1, -fall)], BLUE, 3)
    view.label((1, -fall), "theta", -33, -8, colour=BLUE)
    for side in (-1, 1):
        across = (side * math.sin(angle), side * math.cos(angle))
        centre = (-0.25, 0.25 * fall)
        tip = (centre[0] + 0.7 * across[0], centre[1] + 0.7 * across[1])
        sheet.arrow(view.pixel(centre), view.pixel(tip), PURPLE)
        sheet.arrow(view.pixel((-0.6 * side, 1.17 * side)), view.pixel((0.6 * side, 1.17 * side)), RED)
        sheet.arrow(view.pixel((1.17 * side, -0.6 * side)), view.pixel((1.17 * side, 0.6 * side)), RED)
        if state.sigma_p > 0:
            sheet.arrow(view.pixel((2.1 * side, 0)), view.pixel((1.35 * side, 0)), GREEN, 2.5)
    view.label((0.55, 0.6), "sigma_1", colour=PURPLE)
    view.label((0.65, 1.2), "tau_cr", 4, anchor="start", colour=RED)
    if state.sigma_p > 0:
        view.label((1.8, 0), "sigma_p", dy=-14, colour=GREEN)


def draw_circle(state: Cracking, largest: Cracking, say: Locale) -> Drawing:
    """Mohr's circle, at a scale that has room for the `largest`. Shear that turns the element clockwise is positive."""
    sheet = panel(say("Mohr's circle at cracking", "ひび割れ発生時のモールの応力円"), _HEIGHT)
    left, reach = largest.sigma_1 - 2 * largest.radius, largest.radius
    view = sheet.view((40, 52, 300, 256), (left, -reach, largest.sigma_1, reach))
    centre = -state.sigma_p / 2
    sheet.arrow(view.pixel((left, 0), -12), view.pixel((state.sigma_1, 0), 70), MUTED, 1)
    sheet.arrow(view.pixel((0, -reach), dy=6), view.pixel((0, reach), dy=-22), MUTED, 1)
    view.label((state.sigma_1, 0), say("tension", "引張"), 46, 14, colour=MUTED)
    view.label((0, reach), "tau", -10, -16, colour=MUTED)
    view.circle((0, 0), state.tau_plain, stroke=ORANGE, width=1.5, dash=True)
    view.circle((centre, 0), state.radius, stroke=BLUE, width=2.5)

    top_face, side_face = (0, state.tau), (-state.sigma_p, -state.tau)
    view.line([side_face, top_face], INK, 1.5)
    arc = np.radians(np.linspace(0, 2 * state.theta, 16))
    view.line(zip(centre + reach / 6 * np.cos(arc), reach / 6 * np.sin(arc), strict=True), BLUE, 1.5)
    view.label((centre + reach / 6, reach / 6), "2θ", 2, anchor="start", colour=BLUE)
    view.dot(top_face, RED, 4.5)
    view.dot(side_face, GREEN, 4.5)
    view.dot((state.sigma_1, 0), PURPLE, 4.5)
    view.label(top_face, "(0, tau_cr)", 10, -10, "start", RED)
    view.label(side_face, "(−sigma_p, −tau_cr)", -6, 14, "end", GREEN)
    view.label((state.sigma_1, 0), "sigma_1", 8, -12, "start", PURPLE)
    sheet.text((20, 290), f"tau_cr = {say.amount(state.tau, 'N/mm2')}", "start", RED)
    sheet.text((200, 290), f"sigma_1 = {say.amount(state.sigma_1, 'N/mm2')}", "start", PURPLE)
    sheet.caption((MIDDLE, 310), say("Dashed: without prestress", "破線はプレストレスなしの場合"))
    return sheet


def _draw_cone(c: Evaluation, state: Cracking, say: Locale) -> Drawing:
    sheet = panel(say("A cone is punched out of the slab", "床版から押し抜かれるコーン"), _HEIGHT)
    view = sheet.view((34, 62, 346, 136), (-_HALF_LENGTH, -c.h, _HALF_LENGTH, 0))
    plate, slope = c.b / 2, math.tan(math.radians(state.theta))
    neutral, bars = plate + c.x_d / slope, plate + c.d_d / slope
    split = bars + 2 * c.C_d
    view.box((-_HALF_LENGTH, -c.h, _HALF_LENGTH, 0), CONCRETE)
    half: list[Point] = [(plate, 0), (bars, -c.d_d), (split, -c.d_d), (split, -c.h)]
    view.shape([*half, *[(-x, y) for x, y in reversed(half)]], BLUE, "none", 0.15)
    for side in (-1, 1):
        view.box((side * bars, -c.h, side * split, -c.d_d), ORANGE, "none", 0.8)
        view.line([(side * plate, 0), (side * (plate + c.d_d), -c.d_d)], MUTED, 1, dash=True)
        view.line([(side * neutral, -c.x_d), (side * bars, -c.d_d)], BLUE, 1.2)
        view.line([(side * plate, 0), (side * neutral, -c.x_d)], BLUE, 4)
        edge = (side * _HALF_LENGTH, -c.h / 2)
        sheet.arrow(view.pixel(edge, side * 30 * state.sigma_p / _MOST_PRESTRESS), view.pixel(edge), GREEN, 2.5)
    view.line([(-_HALF_LENGTH, -c.d_d), (_HALF_LENGTH, -c.d_d)], INK, 1.5)
    view.box((-plate, 0, plate, 12), INK)
    sheet.arrow(view.pixel((0, 0), dy=-34), view.pixel((0, 0), dy=-6), INK, 2.5)
    view.label((0, 0), "P", 12, -24)
    view.label((_HALF_LENGTH, 0), f"theta = {state.theta:.1f}°", dy=-12, anchor="end", colour=BLUE)

    x, y = plate + c.h / 2 / slope, -c.h / 2
    view.box((x - 18, y - 18, x + 18, y + 18), "none")
    sheet.path([view.pixel((x, y - 18)), (MIDDLE + 52, 168)], MUTED, 0.8)
    draw_element(sheet, (MIDDLE - 52, 186, MIDDLE + 52, 290), state)
    return sheet


def scene(say: Locale, sigma_p: float) -> Scene:
    c = showcase(models.load("slab-punching")).vary(sigma_pd=sigma_p)
    state, largest = cracking(c, "d"), cracking(c.vary(sigma_pd=_MOST_PRESTRESS), "d")
    load = say.amount(round(c.P, 1), "kN")
    story = say(
        "The cone stands at {theta:.1f}°, and punches through at P = {load}",
        "コーンの角度は {theta:.1f}°、押し抜きせん断耐荷力は P = {load}",
    ).format(theta=state.theta, load=load)
    if sigma_p > 0:
        gain = c.P / c.P_rc - 1
        story += say(
            ": {gain:.0%} more than without prestress.", " で、プレストレスがない場合より {gain:.0%} 大きくなります。"
        ).format(gain=gain)
    else:
        story += say(".", " です。")
    caveat = say(
        "The paper's first slab, cut along the bridge, with its back-calculated geometry. The angle, the circle and the "
        "load are the model's. A real cone is curved, and the model gives one angle to the whole depth.",
        "論文の1体目の床版の橋軸方向断面です（寸法は逆算値）。角度、応力円、耐荷力は算定値です。実際の破壊面は曲面ですが、"
        "モデルは全厚にわたり一定の角度とします。",
    )
    return Scene([_draw_cone(c, state, say), draw_circle(state, largest, say)], story, caveat)
