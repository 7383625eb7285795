"""Figures for the lesson on the deck slab, after Higashiyama, Ota, Park and Matsui."""

import math

import numpy as np

from rcnb import models
from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text
from rcnb.core.units import Locale, factor
from rcnb.graphics.chart import Chart
from rcnb.graphics.style import BLUE, GREEN, ORANGE
from rcnb.lessons._results import case_of
from rcnb.lessons._shared import MIDDLE, cell, heading, panel, showcase, side_by_side
from rcnb.lessons.mechanisms.slab import cracking, draw_circle, draw_element
from rcnb.result import Result
from rcnb.views import markdown as md
from rcnb.views.blocks import Document

__all__ = ["fit", "mohr_circle", "shear_strength"]

_PAPER = models.load("slab-punching")
_KGF_CM2 = factor("kgf/cm2", "N/mm2")
_JOIN = 500 * _KGF_CM2  # where eq. 2 ends and eq. 8 begins


def mohr_circle(result: Result, direction: str = "d", *, lang: str = "en", units: str = "si") -> Document:
    """Mohr's circle at cracking for a slab, eqs. 4 to 6. `direction` is `m` (main bars) or `d` (distribution bars)."""
    say, case = Locale(lang, units), case_of(result, _PAPER)
    if direction not in ("m", "d"):
        raise InputError(unknown(Text("direction", "方向"), direction, ("m", "d")))
    state = cracking(case, direction)
    element = panel(say("The concrete as it cracks, right of the plate", "載荷板の右側のコンクリートの応力"), 320)
    draw_element(element, (MIDDLE - 65, 85, MIDDLE + 65, 215), state)
    element.text((MIDDLE, 270), f"theta = {say.amount(state.theta, 'deg')}", colour=BLUE)
    element.text((20, 290), f"sigma_p = {say.amount(state.sigma_p, 'N/mm2')}", "start", GREEN)
    element.text((200, 290), f"sigma_t = {say.amount(case.sigma_t, 'N/mm2')}", "start")
    return Document("Mohr's circle", [side_by_side([element, draw_circle(state, state, say)])])


def shear_strength(*, lang: str = "en", units: str = "si") -> Document:
    """Eqs. 2, 8 and 9 against the concrete strength, and their values at 500 kgf/cm2: the paper's Fig. 5."""
    say, case = Locale(lang, units), showcase(_PAPER)
    chart = Chart(
        say,
        (say("concrete strength fc", "コンクリートの圧縮強度 fc"), "N/mm2"),
        (say("shear strength tau_max", "最大せん断強度 tau_max"), "N/mm2"),
    )
    low, high = 150 * _KGF_CM2, 1000 * _KGF_CM2
    curves = (("normal", low, _JOIN, ORANGE, "solid"), ("high-strength", _JOIN, high, GREEN, "solid"),
              ("unified", low, high, BLUE, "dash"))  # fmt: skip
    rows = []
    for formula, start, end, colour, dash in curves:
        name, fc = (
            say(_PAPER.definition.symbols["tau_formula"].choices[formula]).replace("cm2", "cm²"),
            np.linspace(start, end, 36),
        )
        chart.line(fc, case.vary(fc=fc, tau_formula=formula).tau_max, name, colour, dash)
        rows.append([name, cell(case.vary(fc=_JOIN, tau_formula=formula).tau_max, "N/mm2", say)])
    fc = np.linspace(_JOIN, high, 51)
    held = say("eq. 2, held at its peak", "式(2)の最大値で一定")
    chart.line(fc, case.vary(fc=fc, tau_formula="normal").tau_max, held, ORANGE, "dot")
    chart.layout["yaxis"]["rangemode"] = "normal"
    at_join = heading(say("tau_max at 500 kgf/cm2", "500 kgf/cm2 での tau_max"), "N/mm2", say)
    return Document("shear strength", [chart, md.table([say("Formula", "算定式"), at_join], "lr", rows)])


def fit(*, lang: str = "en", units: str = "si") -> Document:
    """The two tests over eqs. 1 and 7, by each formula for tau_max: the paper's Table 2, computed again."""
    say = Locale(lang, units)
    loads = (say("test", "実験値"), say("P_rc, eq. 1", "P_rc 式(1)"), say("P, eq. 7", "P 式(7)"))
    test, plain, prestressed = (heading(load, "kN", say) for load in loads)
    ratios = (md.label(say("test / ", "実験値 / ") + name) for name in ("P_rc", "P"))
    rows = []
    for example in _PAPER.examples:
        case, measured = example.evaluate(_PAPER.definition), example.measured or math.nan
        forces = (f"{say.convert(load, 'kN'):.1f}" for load in (measured, case.P_rc, case.P))
        rows.append([example.name, *forces, f"{measured / case.P_rc:.2f}", f"{measured / case.P:.2f}"])
    caveat = say(
        "The tests are printed. The computed loads rest on a back-calculated geometry, so they reproduce the table "
        "and are no independent evidence.",
        "実験値は論文記載値です。算定値は逆算した寸法によるもので、表の再現であり、独立した検証ではありません。",
    )
    return Document(
        "Table 2", [md.table([say("Case", "ケース"), test, plain, prestressed, *ratios], "lrrrrr", rows), caveat]
    )
