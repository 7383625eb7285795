"""The cracked core of a column as struts and ties: its stresses (eqs. 3.1 to 3.8) and strains (3.9 to 3.28)."""

import math

from rcnb import models
from rcnb.core.definition import FORCE, SIZE
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import tan
from rcnb.core.units import Locale
from rcnb.graphics.drawing import Drawing, Point, View
from rcnb.graphics.style import BLUE, CONCRETE, GREEN, INK, MUTED, ORANGE, RED
from rcnb.lessons._shared import MIDDLE, add_key, declare, panel

_THETA = models.load("column-bulging").definition.inputs["theta"]
ANGLE_MEANING, ANGLE = _THETA.symbol.meaning, _THETA.limits
STRAIN = (-0.2, 0.2)

stresses = m = declare("strut-model")
Q = m.input("Q", "kN", ("shear force", "せん断力"), limits=FORCE)
b = m.input("b", "mm", ("thickness of the column", "部材厚"), limits=SIZE)
j = m.input("j", "mm", ("distance between the chords", "両弦材の距離"), limits=SIZE)
H = m.input("H", "mm", ("height of the piece", "考えている部材の長さ"), limits=SIZE)
theta = m.input("theta", "deg", ANGLE_MEANING, limits=ANGLE)
sigma_t = m.step("sigma_t", Q * tan(theta) / (b * j), "N/mm2", ("stress in the ties", "斜材の引張主応力"), eq="3.5")
m.step("sigma_c", -sigma_t / tan(theta) ** 2, "N/mm2", ("stress in the struts", "斜材の圧縮主応力"), eq="3.1")
tau = m.step("tau", sigma_t / tan(theta), "N/mm2", ("shear stress in the core", "コア部分のせん断応力度"), eq="3.3")
dT = m.step("dT", tau * b * H, "kN", ("force that a chord gains over H", "区間 H での弦材の力の増分"), eq="3.6")
m.step(
    "dM",
    dT * j,
    "kN*m",
    ("moment gained over H, which is Q H", "区間 H でのモーメントの増分（Q H に等しい）"),
    eq="3.7",
)

strains = m = declare("strain-transformation")
eps_t = m.input("eps_t", "", ("strain of the ties", "引張斜材のひずみ"), limits=(0, STRAIN[1]))
eps_c = m.input("eps_c", "", ("strain of the struts", "圧縮斜材のひずみ"), limits=STRAIN)
eps_y = m.input("eps_y", "", ("strain along the column", "軸方向ひずみ"), limits=STRAIN)
theta = m.input("theta", "deg", ANGLE_MEANING, limits=ANGLE)
eps_x = m.step("eps_x", eps_t + eps_c - eps_y, "", ("bulging strain", "横はらみ率"), eq="3.14")
cosec = m.working("cosec", (1 + tan(theta) ** 2) / (2 * tan(theta)), "", ("factor for the diagonals", "斜材のひずみの係数"),
                  latex=r"\mathrm{cosec}\,2\theta")  # fmt: skip
cot = m.working("cot", cosec - tan(theta), "", ("factor for the axes", "基準座標のひずみの係数"), latex=r"\cot 2\theta")
m.step("gamma", (eps_t - eps_c) * cosec + (eps_y - eps_x) * cot, "", ("shear strain", "せん断ひずみ"), eq="3.10")
m.step("alpha", eps_x + eps_y, "", ("growth in area", "面積膨張率"), eq="3.12")


def _hatch(view: View, width: float, height: float, along: Point, colour: str, pixels: float, dash: bool) -> None:
    """Parallel lines across the box from the origin to (width, height)."""
    ux, uy = along
    gap = math.hypot(width, height) / 9
    for count in range(-5, 6):
        x, y = width / 2 - count * gap * uy, height / 2 + count * gap * ux
        across, up = sorted((-x / ux, (width - x) / ux)), sorted((-y / uy, (height - y) / uy))
        start, end = max(across[0], up[0]), min(across[1], up[1])
        if start < end:
            view.line([(x + s * ux, y + s * uy) for s in (start, end)], colour, pixels, dash)


def draw_stresses(c: Evaluation, say: Locale) -> Drawing:
    sheet = panel(say("Struts and ties between two chords", "弦材と斜材による解析モデル"), 400)
    view = sheet.view((70, 86, 330, 276), (0, 0, c.j, c.H))
    sin, cos = math.sin(math.radians(c.theta)), math.cos(math.radians(c.theta))
    view.box((0, 0, c.j, c.H), CONCRETE, MUTED)
    _hatch(view, c.j, c.H, (-sin, cos), BLUE, 4, dash=False)
    _hatch(view, c.j, c.H, (cos, sin), ORANGE, 2, dash=True)
    for x, side in ((0, 1), (c.j, -1)):
        view.line([(x, 0), (x, c.H)], INK, 5)
        sheet.arrow(view.pixel((x, 0), dy=22 - 18 * side), view.pixel((x, 0), dy=22 + 18 * side), GREEN, 2.5)
        view.label((x, 0), "dT", -16 * side, 24, colour=GREEN)
    for y, side in ((c.H, 1), (0, -1)):
        tail, tip = (view.pixel((c.j / 2, y), end * side, -12 * side) for end in (-30, 30))
        sheet.arrow(tail, tip, RED, 2.5)
        view.label((c.j / 2, y), "Q", 42 * side, -12 * side, colour=RED)
    view.dimension((0, c.H), (c.j, c.H), f"j = {say.amount(c.j, 'mm')}", -34)
    view.dimension((0, 0), (0, c.H), f"H = {say.amount(c.H, 'mm')}", -20)
    angle = f"theta = {say.amount(c.theta, 'deg')}"
    add_key(
        sheet, (70, 342), BLUE, say("struts, at {angle} to the axis", "圧縮斜材（材軸と {angle}）").format(angle=angle)
    )
    add_key(sheet, (70, 362), ORANGE, say("ties, across the cracks", "引張斜材（ひび割れに直交）"), 2, dash=True)
    add_key(sheet, (70, 382), INK, say("chords, with axial force only", "弦材（軸力のみを負担）"), 5)
    return sheet


def draw_strains(c: Evaluation, say: Locale) -> Drawing:
    """A piece whose diagonal is one strut, before and after."""
    sheet = panel(say("A piece of the core, before and after", "コア部分の変形"), 330)
    width = math.tan(math.radians(c.theta))
    largest = max(abs(c.eps_x), abs(c.eps_y), abs(c.gamma))
    times = max(round(0.2 / largest), 1) if largest > 1e-9 else 1

    def moved(x: float, y: float) -> Point:
        return x + times * (c.eps_x * x + c.gamma * y), y + times * c.eps_y * y

    before = [(0.0, 0.0), (width, 0.0), (width, 1.0), (0.0, 1.0)]
    after = [moved(*corner) for corner in before]
    xs, ys = zip(*before, *after, strict=True)
    view = sheet.view((40, 34, 340, 244), (min(xs), min(ys), max(xs), max(ys)))
    view.shape(after, CONCRETE)
    view.line([*before, before[0]], MUTED, 1.2, dash=True)
    view.line([before[1], before[3]], BLUE, 1.2, dash=True)
    view.line([after[1], after[3]], BLUE, 4)
    run = min(width, 1 / width) / 2  # of the tie through the centre, whose slope is tan(theta)
    view.line([moved(width / 2 + side * run, 0.5 + side * run * width) for side in (-1, 1)], ORANGE, 4)
    add_key(sheet, (14, 268), BLUE, say("strut, ", "圧縮斜材 ") + f"eps_c = {say.amount(c.eps_c, '')}")
    add_key(sheet, (14, 288), ORANGE, say("tie, ", "引張斜材 ") + f"eps_t = {say.amount(c.eps_t, '')}")
    sheet.text((204, 268), say("wider by ", "横はらみ ") + f"eps_x = {say.amount(c.eps_x, '')}", "start")
    sheet.text((204, 288), say("leaning by ", "せん断ひずみ ") + f"gamma = {say.amount(c.gamma, '')}", "start")
    note = say("Dashed: before. The movement is drawn × {times}.", "破線は変形前。変形は {times} 倍で表示").format(
        times=times
    )
    sheet.caption((MIDDLE, 316), note)
    return sheet
