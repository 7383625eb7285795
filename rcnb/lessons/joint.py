"""Figures for the lesson on the stepped joint, after Dong, Hanai, Uchida and Shirakawa."""

from collections.abc import Sequence

import numpy as np

from rcnb import models
from rcnb.core.definition import FORCE, SIZE
from rcnb.core.evaluation import Evaluation
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing
from rcnb.graphics.style import BLUE, CONCRETE, GREEN, INK, MUTED, ORANGE, RED
from rcnb.lessons._results import case_of
from rcnb.lessons._shared import MIDDLE, cell, declare, evaluate, heading, panel, side_by_side
from rcnb.lessons.mechanisms.joint import draw_beam_piece, draw_column_piece
from rcnb.records.joint import drift, joint_moment
from rcnb.result import Result
from rcnb.views import markdown as md
from rcnb.views.blocks import Document

__all__ = ["anchorages", "free_bodies", "load_programme", "moment_against_step", "reduce_readings", "shear_against_t"]

_PAPER = models.load("joint-moment")
_Value = float | str
_PROGRAMME = (500, 200, 100, 67, 50, 40, 33, 25, 20, 15)  # section 2: each cycle's drift is one over these
# Section 3.1: the cycles in which each specimen peaked, negative for negative loading.
_PEAKS = (("No. 1", (8, -7), BLUE, "circle"), ("No. 2", (5, -6), ORANGE, "square"),
          ("No. 3", (7, -6), GREEN, "x-thin"))  # fmt: skip
_READ = {"P_1": "kN", "P_2": "kN", "delta_1": "mm", "delta_2": "mm"}

_readings = declare("joint-test")
for _side in "12":
    _readings.input(f"P_{_side}", "kN", ("load on a beam", "載荷点の荷重"), limits=(-FORCE[1], FORCE[1]))
    _readings.input(f"delta_{_side}", "mm", ("displacement at that load", "載荷点の変位"), limits=(-SIZE[1], SIZE[1]))
_readings.input("L", "mm", _PAPER.definition.symbols["L"].meaning, limits=SIZE)


def _specimens() -> list[tuple[str, Evaluation]]:
    tested = [one for one in _PAPER.examples if one.name in ("Dong No. 1", "Dong No. 2")]
    return [(one.name, one.evaluate(_PAPER.definition)) for one in tested]


def free_bodies(result: Result, *, lang: str = "en", units: str = "si") -> Document:
    """The pieces that hold the right beam and the upper column, with the forces on their cuts: the paper's Fig. 11."""
    say, case = Locale(lang, units), case_of(result, _PAPER)
    return Document("free bodies", [side_by_side([draw_beam_piece(case, say), draw_column_piece(case, say)])])


def shear_against_t(*, lang: str = "en") -> Document:
    """Q/T_b against t for specimens No. 1 and No. 2, with the four printed values: the paper's Fig. 13."""
    say = Locale(lang)
    chart = Chart(say, ("t = T_b* / T_b", ""), ("Q / T_b", ""))
    t = np.linspace(0, 1, 51)
    for (name, case), colour, dash in zip(_specimens(), (BLUE, ORANGE), ("solid", "dash"), strict=True):
        step = say("step = ", "段差 = ") + say.amount(case.step, "mm")
        chart.line(t, case.vary(t=t).Q / case.T_b, f"{name}, {step}", colour, dash)
    printed = []
    for example in _PAPER.examples:
        printed += [(example, known) for known in example.known if known.label == "Q/T_b"]
    chart.points(
        [one.evaluate(_PAPER.definition).t for one, _ in printed],
        [float(known.value) for _, known in printed],
        say("the paper's calculation", "論文の計算値"),
        [one.name for one, _ in printed],
    )
    chart.layout["yaxis"]["rangemode"] = "normal"
    return Document("shear against t", [chart])


def moment_against_step(result: Result, *, lang: str = "en", units: str = "si") -> Document:
    """A joint's M_j against its step, at both ends and the middle of t. A line ends where the model does."""
    say, case = Locale(lang, units), case_of(result, _PAPER)
    chart = Chart(
        say, (say("step between the beams", "段差"), "mm"), (say("joint moment M_j", "接合部モーメント M_j"), "kN*m")
    )
    low, high = min(0, case.step), max(0.7 * case.j_b, case.step)
    steps = np.linspace(low, high, 71)
    chart.shade(low, 0)
    chart.shade(case.j_b / 2, high)
    for t, colour, dash in ((0, BLUE, "solid"), (0.5, GREEN, "dot"), (1, ORANGE, "dash")):
        chart.line(steps, case.vary(step=steps, t=t).M_j, f"t = {t:g}", colour, dash)
    chart.mark(case.step, case.M_j)
    chart.span("x", low, high)
    return Document("moment against step", [chart])


def _draw_anchorage(c: Evaluation, title: str, strut: str) -> Drawing:
    sheet = panel(title, 304)
    x, y, e, bar, reach = c.D_c / 2, c.D_b / 2, c.e, c.j_b / 2, 1.1 * c.D_b
    view = sheet.view((45, 36, 335, 274), (-reach, -0.9 * c.D_b, reach, 0.9 * c.D_b))
    view.box((-x, -0.9 * c.D_b, x, 0.9 * c.D_b), CONCRETE)
    for side in (-1, 1):
        view.box((side * x, -side * e - y, side * reach, -side * e + y), CONCRETE)
    hook = 0.7 * x
    if c.step:
        end_x, end_y, half = hook - 12, bar - e - 12, 0.14 * x
    else:
        end_x, end_y, half = 0.62 * x, 0.62 * y, 0.32 * x
    upper_end = [(-end_x - half, end_y - half), (-end_x + half, end_y + half)]
    view.shape([*upper_end, *((-px, -py) for px, py in upper_end)], BLUE, "none", 0.35)
    for side in (-1, 1):
        for face in (-1, 1):
            level = face * bar - side * e
            if c.step:
                bent = [(side * reach, level), (-side * hook, level), (-side * hook, level - face * 0.6 * bar)]
                view.line(bent, INK if side > 0 else MUTED, 2.5)
            else:
                view.line([(side * reach, level), (0, level)], INK, 2.5)
        pulled = (side * reach, side * (bar - e))
        sheet.arrow(view.pixel(pulled), view.pixel(pulled, 30 * side), RED, 2.5)
        view.label(pulled, "T_b", 18 * side, -14, colour=RED)
    sheet.text((MIDDLE, 290), strut, colour=BLUE)
    return sheet


def anchorages(*, lang: str = "en") -> Document:
    """The through bars of No. 1 beside the hooks of No. 2, and their struts: a sketch after the paper's Fig. 10."""
    say = Locale(lang)
    (_, level), (_, stepped) = _specimens()
    through = _draw_anchorage(
        level,
        say("No. 1: level, with through bars", "No. 1 段差なし、通し配筋"),
        say("Bond feeds a wide strut", "付着力により広いストラットを形成"),
    )
    hooked = _draw_anchorage(
        stepped,
        say("No. 2: stepped, with hooks", "No. 2 段差あり、折曲げ定着"),
        say("A narrow strut runs between the hooks", "フックの内側に狭いストラットを形成"),
    )
    caveat = say("Hooks and struts are schematic.", "フックとストラットは模式的です。")
    return Document("anchorages", [side_by_side([through, hooked]), f"<small>{caveat}</small>"])


def load_programme(*, lang: str = "en") -> Document:
    """The ten cycles of drift, and the cycles in which each specimen reached its largest moment. All are printed."""
    say = Locale(lang)
    chart = Chart(
        say,
        (say("cycle, and its drift", "サイクルと目標の層間変形角"), ""),
        (say("drift [rad]", "層間変形角 [rad]"), ""),
    )
    cycles, amplitudes = np.arange(1, len(_PROGRAMME) + 1), 1 / np.array(_PROGRAMME)
    x, y = np.ravel([cycles - 0.25, cycles + 0.25], "F"), np.ravel([amplitudes, -amplitudes], "F")
    chart.line([0.5, *x, cycles[-1] + 0.5], [0, *y, 0], say("programme", "載荷計画"), MUTED)
    for name, peaks, colour, symbol in _PEAKS:
        turns = [2 * peak - 2 if peak > 0 else -2 * peak - 1 for peak in peaks]  # two turns to a cycle
        labels = [f"1/{_PROGRAMME[abs(peak) - 1]}" for peak in peaks]
        chart.points(
            x[turns], y[turns], say("peaks of {name}", "{name} の最大耐力").format(name=name), labels, colour, symbol
        )
    ticks = [f"{cycle}: 1/{one}" for cycle, one in enumerate(_PROGRAMME, 1)]
    chart.layout["xaxis"].update(tickvals=cycles.tolist(), ticktext=ticks, tickangle=-40)
    return Document("load programme", [chart])


def reduce_readings(
    *,
    P_1: Sequence[_Value],
    P_2: Sequence[_Value],
    delta_1: Sequence[_Value],
    delta_2: Sequence[_Value],
    L: _Value,
    lang: str = "en",
    units: str = "si",
) -> Document:
    """Joint moment and drift from the loads (kN) and displacements (mm) at the two beam ends: eqs. 1 and 2.

    All count as positive when they turn the joint the same way. `L` (mm) is the distance between the loads.
    """
    say = Locale(lang, units)
    given = {"P_1": P_1, "P_2": P_2, "delta_1": delta_1, "delta_2": delta_2, "L": L}
    found = evaluate(_readings, given, lists=tuple(_READ))
    read, span = {name: np.ravel(found[name]) for name in _READ}, found.row(0).L
    moments, drifts = joint_moment(read["P_1"], read["P_2"], span), drift(read["delta_1"], read["delta_2"], span)

    label = say("drift [rad]", "層間変形角 [rad]")
    header = [*(heading(name, unit, say) for name, unit in _READ.items()), heading("M_j", "kN*m", say), label]
    rows = []
    for i in range(moments.size):
        readings = [f"{say.convert(read[name][i], unit):.4g}" for name, unit in _READ.items()]
        rows.append([*readings, cell(moments[i], "kN*m", say), f"{drifts[i]:.4g}"])
    chart = Chart(say, (label, ""), (say("joint moment M_j", "接合部モーメント M_j"), "kN*m"))
    chart.points(drifts, moments, say("readings", "測定値"))
    chart.layout["xaxis"]["rangemode"] = "tozero"
    return Document("readings", [md.table(header, "r" * len(header), rows), chart])
