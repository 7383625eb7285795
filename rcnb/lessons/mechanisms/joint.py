"""The joint cut along its diagonals, and the forces that hold each piece.

The origin is the centre O of the panel, with y upwards. The right beam is the lower one, and is pushed down.
"""

from typing import NamedTuple

from rcnb import models
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import figures
from rcnb.core.units import Locale
from rcnb.graphics.drawing import Drawing, Point, View
from rcnb.graphics.style import BLUE, CONCRETE, INK, MUTED, RED
from rcnb.lessons._shared import MIDDLE, panel, showcase
from rcnb.lessons.parts import Scene, Slider

_HEIGHT = 330
_PIECE_COLOUR = "#c9e2f2"
_LEFT, _RIGHT, _UP, _DOWN = (-1, 0), (1, 0), (0, 1), (0, -1)
_ARROW_OF_T_B = 62  # pixels


class CutForce(NamedTuple):
    """A force across a cut, as it acts on one piece."""

    name: str
    size: float  # kN
    at: Point
    direction: Point
    in_bars: bool  # a pull; otherwise the concrete pushes


def sliders(say: Locale) -> list[Slider]:
    return [
        Slider("step", say("step [mm]", "段差 [mm]"), 0, 125, 5, 125),
        Slider("t", say("t, bar force left at the far cut", "t（奥の分割面に残る鉄筋力の比）"), 0, 1, 0.02, 0),
    ]


def _block_middle(c: Evaluation, force: float, width: float) -> float:
    """Half the length of the stress block that carries a force, in mm."""
    return float(1000 * force / (2 * width * c.S))


def beam_forces(c: Evaluation) -> list[CutForce]:
    """On the piece that holds the right beam."""
    side, top, bottom, bar = c.D_c / 2, c.D_b / 2 - c.e, -c.D_b / 2 - c.e, c.j_b / 2 - c.e
    centre = (_block_middle(c, c.C_1y, c.b_c), _block_middle(c, c.C_1x, c.b_c))
    corner = (side - _block_middle(c, c.C_2y, c.b_b), bottom + _block_middle(c, c.C_2x, c.b_b))
    return [
        CutForce("T_b", c.T_b, (side * bar / top, bar), _LEFT, True),
        CutForce("t·T_b", c.t * c.T_b, (side * -bar / bottom, -bar), _LEFT, True),
        CutForce("T_c", c.T_c, (c.j_c / 2, top * c.j_c / c.D_c), _UP, True),
        CutForce("C_1x", c.C_1x, centre, _RIGHT, False),
        CutForce("C_1y", c.C_1y, centre, _DOWN, False),
        CutForce("C_2x", c.C_2x, corner, _RIGHT, False),
        CutForce("C_2y", c.C_2y, corner, _UP, False),
    ]


def column_forces(c: Evaluation) -> list[CutForce]:
    """On the piece that holds the upper column: the reactions of both beams' pieces.

    The left beam's piece is the right one's turned by half a turn about O.
    """
    forces = []
    for force in beam_forces(c):
        x, y = force.at
        if force.name in ("t·T_b", "C_2x", "C_2y"):  # on the lower cut of the right piece, so the upper of the left
            forces.append(force._replace(at=(-x, -y)))
        else:
            forces.append(force._replace(direction=(-force.direction[0], -force.direction[1])))
    return forces


def _force_text(size: float, say: Locale) -> str:
    return figures(say.convert(size, "kN"), 3)


def _draw_forces(
    view: View, c: Evaluation, forces: list[CutForce], labels: dict[str, tuple[int, int, str]], say: Locale
) -> None:
    """Arrows to scale. `labels` places each name from the arrow's free end."""
    for force in forces:
        if force.size == 0:
            continue
        length = max(_ARROW_OF_T_B * force.size / c.T_b, 7)
        outwards = length if force.in_bars else -length
        inner = view.pixel(force.at)
        outer = view.pixel(force.at, outwards * force.direction[0], -outwards * force.direction[1])
        colour = RED if force.in_bars else BLUE
        if force.in_bars:
            view.drawing.arrow(inner, outer, colour, 2.5)
        else:
            view.drawing.arrow(outer, inner, colour, 2.5)
        dx, dy, anchor = labels[force.name]
        words = f"{force.name} {_force_text(force.size, say)}"
        view.drawing.text((outer[0] + dx, outer[1] + dy), words, anchor, colour)
    view.dot((0, 0))
    unit = say.unit("kN").label
    note = say(
        "In {unit}. Red: bars pull. Blue: concrete pushes.", "単位 {unit}。赤は鉄筋の引張、青はコンクリートの圧縮"
    ).format(unit=unit)
    view.drawing.caption((MIDDLE, _HEIGHT - 10), note)


def _beam_piece(c: Evaluation, end: float) -> list[Point]:
    side, top, bottom = c.D_c / 2, c.D_b / 2 - c.e, -c.D_b / 2 - c.e
    return [(0, 0), (side, top), (end, top), (end, bottom), (side, bottom)]


def _column_piece(c: Evaluation, end: float) -> list[Point]:
    side = c.D_c / 2
    return [(0, 0), (side, c.D_b / 2 - c.e), (side, end), (-side, end), (-side, c.D_b / 2 + c.e)]


def _far_bar(c: Evaluation, end: float) -> list[Point]:
    """The left beam's tension bar beyond the right piece's lower cut: through it, or up to its hook."""
    bar, hook = c.j_b / 2 - c.e, 0.7 * c.D_c / 2
    start = (c.D_c / 2 * bar / (c.D_b / 2 + c.e), -bar)
    if c.step == 0:
        return [start, (end, -bar)]
    hook = max(hook, start[0] + 10)
    return [start, (hook, -bar), (hook, -bar + 0.3 * c.j_b)]


def draw_beam_piece(c: Evaluation, say: Locale) -> Drawing:
    sheet = panel(say("The piece that holds the right beam", "右の梁を含むセグメント"), _HEIGHT)
    end, bar = c.D_c / 2 + 0.65 * c.D_b, c.j_b / 2 - c.e
    view = sheet.view((135, 80, 345, 284), (0, -0.72 * c.D_b, end, c.D_b / 2))
    forces = beam_forces(c)
    view.shape(_beam_piece(c, end), _PIECE_COLOUR)
    view.line([forces[0].at, (end, bar)], MUTED, 2)
    view.line(_far_bar(c, end), MUTED, 2)
    view.line([forces[2].at, (c.j_c / 2, (-c.D_b / 2 - c.e) * c.j_c / c.D_c)], MUTED, 2)
    labels = {
        "T_b": (_ARROW_OF_T_B + 22, 13, "start"), "t·T_b": (-4, 2, "end"), "T_c": (8, 4, "start"),
        "C_1x": (-4, 2, "end"), "C_1y": (-26, 4, "end"), "C_2x": (-6, 0, "end"), "C_2y": (0, 12, "end"),
    }  # fmt: skip
    _draw_forces(view, c, forces, labels, say)
    view.label((0, 0), "O", -8, 12)
    middle = (end, -c.e)
    sheet.arrow(view.pixel(middle, 8, -16), view.pixel(middle, 8, 16), INK, 2.5)
    view.label(middle, f"Q {_force_text(c.Q, say)}", -6, 14, "end")
    return sheet


def draw_column_piece(c: Evaluation, say: Locale) -> Drawing:
    sheet = panel(say("The piece that holds the upper column", "上の柱を含むセグメント"), _HEIGHT)
    end = c.D_b / 2 + abs(c.e) + 0.3 * c.D_b
    view = sheet.view((110, 60, 270, 222), (-c.D_c / 2, 0, c.D_c / 2, end))
    forces = column_forces(c)
    view.shape(_column_piece(c, end), CONCRETE)
    view.line([forces[0].at, forces[1].at], MUTED, 2)
    view.line([forces[2].at, (c.j_c / 2, end)], MUTED, 2)
    labels = {
        "T_b": (-14, -13, "start"), "t·T_b": (-4, 8, "end"), "T_c": (6, 10, "start"),
        "C_1x": (8, -6, "start"), "C_1y": (0, 10, "middle"), "C_2x": (-4, -8, "end"), "C_2y": (18, -14, "start"),
    }  # fmt: skip
    _draw_forces(view, c, forces, labels, say)
    view.label((0, 0), "O", -10, 8)
    sheet.arrow(view.pixel((0, end), 16, -10), view.pixel((0, end), -16, -10), INK, 2.5)
    view.label((0, end), f"R {_force_text(c.R, say)}", 22, -11, "start")
    return sheet


def _draw_joint(c: Evaluation, say: Locale) -> Drawing:
    """The four pieces, moved a little apart."""
    sheet = panel(say("The joint, cut along its diagonals", "対角線で分割した接合部"), _HEIGHT)
    beam_end, column_end, gap = 1.4 * c.D_b, 1.15 * c.D_b, 9
    view = sheet.view((24, 50, 356, 304), (-beam_end, -column_end, beam_end, column_end))
    bar = c.j_b / 2 - c.e
    for turn in (1, -1):
        colour = _PIECE_COLOUR if turn == 1 else CONCRETE
        view.shape([(turn * (x + gap), turn * y) for x, y in _beam_piece(c, beam_end)], colour)
        view.shape([(turn * x, turn * (y + gap)) for x, y in _column_piece(c, column_end)], CONCRETE)
    for turn in (1, -1):
        view.line([(turn * c.j_c / 2, -column_end), (turn * c.j_c / 2, column_end)], MUTED, 1.2)
        # The left beam's tension bar, and half a turn away the right beam's.
        tension_bar = [(-beam_end, -bar), *_far_bar(c, beam_end)]
        view.line([(turn * x, turn * y) for x, y in tension_bar], RED, 2.5)
        load = (turn * (beam_end - 20), turn * (c.D_b / 2 - c.e))
        sheet.arrow(view.pixel(load, dy=-32 * turn), view.pixel(load), INK, 2.5)
        view.label(load, "Q", -13 * turn, -22 * turn)
        pin = (turn * c.D_c / 2, turn * (column_end - 20))
        sheet.arrow(view.pixel(pin, 32 * turn), view.pixel(pin), INK, 2.5)
        view.label(pin, "R", 42 * turn)
    return sheet


def scene(say: Locale, step: float, t: float) -> Scene:
    level = showcase(models.load("joint-moment"))
    c = level.vary(step=step, t=t)
    moment, share = say.amount(round(c.M_j, 1), "kN*m"), c.M_j / level.M_j
    story = say(
        "The joint carries M_j = {moment}: {share:.0%} of the level joint with t = 0.",
        "接合部モーメントは M_j = {moment} で、段差なし（t = 0）の {share:.0%} です。",
    ).format(moment=moment, share=share)
    caveat = say(
        "The paper's specimens: No. 1 has no step and No. 2 has 125 mm. The forces are the model's, and to scale but "
        "for the smallest. The gaps and hooks are schematic, and Q and R act further out than they are drawn.",
        "論文の試験体です（No. 1 は段差なし、No. 2 は段差 125 mm）。力は算定値で、ごく小さいものを除き同一縮尺です。"
        "すき間とフックは模式的で、Q と R の実際の作用位置は図より外側です。",
    )
    return Scene([_draw_joint(c, say), draw_beam_piece(c, say)], story, caveat)
