"""Figures for the lesson on the short beam, after Maeda, Tadokoro and Tanimura."""

from typing import Any

import numpy as np

from rcnb import models
from rcnb.core import codes
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import figures
from rcnb.core.units import Locale, factor
from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing, Point, View
from rcnb.graphics.style import BLUE, CONCRETE, GREEN, INK, MUTED, ORANGE, PURPLE, RED
from rcnb.lessons._shared import MIDDLE, heading, panel, showcase, side_by_side, zigzag
from rcnb.models.beam_shear.equations import SLENDERNESS_TESTED
from rcnb.models.beam_shear.inputs import STIRRUPS_TESTED
from rcnb.studies.validation_trials import statistics
from rcnb.views import markdown as md
from rcnb.views.blocks import Document

__all__ = ["concrete_share", "fit", "stirrups_worth", "strut_angle", "supports", "twins"]

_PAPER = models.load("beam-shear")
# Table 1: by the number of the test, fc and the strength of its simply supported twin.
_TWINS = {1: (29.0, 632), 2: (29.2, 750), 3: (29.3, 804), 5: (22.9, 284), 6: (23.0, 491), 7: (23.5, 570),
          10: (26.6, 416), 11: (27.4, 440)}  # fmt: skip
_MARKS = ((BLUE, "circle"), (ORANGE, "square"), (GREEN, "diamond"), (PURPLE, "triangle-up"))
_NAMES = np.array([test.name for test in _PAPER.examples])
_V_EXP = np.array([test.measured for test in _PAPER.examples])


def _tests() -> Evaluation:
    inputs = {}
    for name in _PAPER.showcase.inputs:
        inputs[name] = [test.inputs[name] for test in _PAPER.examples]
    return Evaluation(_PAPER.definition, inputs)


def _V_c1(beams: Evaluation) -> Any:
    """What eqs. 2 and 3 have before their brackets, in kN."""
    return beams.beta_d * beams.beta_p * beams.f_vc * beams.b_w * beams.d * factor("N", "kN")


def _V_dd(beams: Evaluation) -> Any:
    (deep_beam,) = (code for code in _PAPER.definition.codes if code.answer.name == "V_dd")
    return codes.evaluate(deep_beam, beams).V_dd


def _against_slenderness(say: Locale, label: str) -> Chart:
    return Chart(say, (say("shear span ratio a/d", "せん断スパン比 a/d"), ""), (label, ""))


def _draw_moments(sheet: Drawing, view: View, moments: list[Point], peak: float) -> None:
    """The moment diagram under a beam, on its tension side."""
    sheet.path([(view.pixel((x, 0))[0], 220 + 28 * M) for x, M in moments], ORANGE, 1.2, ORANGE, opacity=0.25)
    sheet.text((view.pixel((peak, 0))[0], 260), "M = V a")


def _draw_simple_beam(say: Locale) -> Drawing:
    sheet = panel(say("Simple bending", "単純曲げ"), 300)
    view = sheet.view((30, 60, 350, 160), (-8, -2.5, 8, 2.5))
    view.box((-7.5, -1.8, 7.5, 1.8), CONCRETE)
    for side in (-1, 1):
        load, support = side * 1.5, side * 6.5
        strut = [(load - 0.6, 1.8), (load + 0.6, 1.8), (support + 0.6, -1.8), (support - 0.6, -1.8)]
        view.shape(strut, BLUE, "none", 0.35)
        view.shape([(support, -1.8), (support - 0.4, -2.5), (support + 0.4, -2.5)], MUTED)
        sheet.arrow(view.pixel((load, 1.8), dy=-30), view.pixel((load, 1.8)), RED, 2.5)
        view.label((load, 1.8), "V", 12 * side, -22, colour=RED)
    view.line([(-7.2, -1.4), (7.2, -1.4)], INK, 2)
    view.dimension((-6.5, -2.5), (-1.5, -2.5), "a", 10)
    _draw_moments(sheet, view, [(-6.5, 0), (-1.5, 1), (1.5, 1), (6.5, 0)], peak=0)
    sheet.caption((MIDDLE, 284), say("Struts run to the supports, and crush", "載荷点と支点を結ぶストラットが圧壊"))
    return sheet


def _draw_fixed_beam(say: Locale) -> Drawing:
    sheet = panel(say("Antisymmetric bending", "逆対称曲げ"), 300)
    view = sheet.view((30, 60, 350, 160), (-8, -2.5, 8, 2.5))
    view.box((-5, -1.8, 5, 1.8), CONCRETE)
    for side in (-1, 1):
        view.box((side * 5, -2.5, side * 7.5, 2.5), "#d9dde1")
        sheet.arrow(view.pixel((side * 6.25, side)), view.pixel((side * 6.25, -side)), RED, 2.5)
        view.label((side * 6.25, 0), "V", 13, colour=RED)
        view.dimension((0, -2.5), (side * 5, -2.5), "a", 10)
    for y in (-1.4, 1.4):
        view.line([(-7.2, y), (7.2, y)], INK, 2)
    view.line(zigzag((-2.2, -1.4), (2.2, 1.4), 0.02, 8), INK, 2.5)
    _draw_moments(sheet, view, [(-5, 0), (-5, -1), (5, 1), (5, 0)], peak=5)
    sheet.caption((MIDDLE, 284), say("A diagonal crack opens at midspan", "支間中央に斜めひび割れが発生"))
    return sheet


def supports(*, lang: str = "en") -> Document:
    """A simply supported beam beside one in double curvature, with their moments: the paper's Fig. 1."""
    say = Locale(lang)
    return Document("supports", [side_by_side([_draw_simple_beam(say), _draw_fixed_beam(say)])])


def twins(*, lang: str = "en", units: str = "si") -> Document:
    """Each test over its simply supported twin: the paper's Table 1 and Fig. 10. Every strength is printed there."""
    say, tests = Locale(lang, units), _tests()
    paired = np.array(list(_TWINS)) - 1
    fc_twin, V_te = np.array(list(_TWINS.values())).T
    a_d, p_w, fc, V_exp = tests.a_d[paired], tests.p_w[paired], tests.fc[paired], _V_EXP[paired]
    ratio = V_exp / V_te

    chart = _against_slenderness(say, "V_exp / V_te")
    chart.line([0.9, 2.1], 1, say("as strong as the twin", "単純支持と同じ耐力"), MUTED, "dot")
    for stirrups, mark in zip(np.unique(p_w), _MARKS, strict=False):
        these = p_w == stirrups
        chart.points(a_d[these], ratio[these], f"p_w = {stirrups:g}", _NAMES[paired][these].tolist(), *mark)

    header = ["No.", "a/d", md.label("p_w"), heading("fc", "N/mm2", say), heading("V_exp", "kN", say),
              heading(say("twin's fc", "単純支持の fc"), "N/mm2", say), heading("V_te", "kN", say),
              md.label("V_exp / V_te")]  # fmt: skip
    columns = ((fc, "N/mm2"), (V_exp, "kN"), (fc_twin, "N/mm2"), (V_te, "kN"))
    rows = []
    for i, number in enumerate(_TWINS):
        amounts = [figures(say.convert(values[i], unit), 3) for values, unit in columns]
        rows.append([str(number), f"{a_d[i]:.1f}", f"{p_w[i]:g}", *amounts, f"{ratio[i]:.2f}"])
    return Document("twins", [md.table(header, "r" * len(header), rows), chart])


def concrete_share(*, lang: str = "en") -> Document:
    """Eqs. 2 and 3 against a/d, with the three tests without stirrups: the paper's Fig. 12."""
    say, tests, case = Locale(lang), _tests(), showcase(_PAPER)
    chart = _against_slenderness(say, "V / (beta_d beta_p f_vc b_w d)")
    ratios = np.linspace(0.75, 3, 46)
    curve = case.vary(a=ratios * case.d)
    chart.shade(ratios[0], SLENDERNESS_TESTED[0])
    chart.shade(SLENDERNESS_TESTED[1], ratios[-1])
    chart.line(ratios, curve.V_c / _V_c1(curve), say("V_c, eq. 3", "V_c 式(3)"))
    chart.line(ratios, curve.V_c0 / _V_c1(curve), say("V_c0, eq. 2", "V_c0 式(2)"), ORANGE, "dash")
    plain, measured = tests.p_w == 0, _V_EXP / _V_c1(tests)
    name = say("tests without stirrups", "せん断補強鉄筋のない試験体")
    chart.points(tests.a_d[plain], measured[plain], name, _NAMES[plain].tolist())
    chart.span("x", ratios[0], ratios[-1])
    return Document("concrete's share", [chart])


def strut_angle(*, lang: str = "en") -> Document:
    """Eq. 6 beside the slope that each test implies by eqs. 4 and 5, then its angle: the paper's Figs. 13 and 14."""
    say, tests, case = Locale(lang), _tests(), showcase(_PAPER)
    slopes, ratios = _against_slenderness(say, "cot theta"), np.linspace(*SLENDERNESS_TESTED, 51)
    for p_w, mark in zip(np.unique(tests.p_w)[1:], _MARKS, strict=False):
        these = tests.p_w == p_w
        implied = tests.cot_theta[these] * (_V_EXP - tests.V_c)[these] / tests.V_s[these]  # V_s is linear in it
        slopes.line(ratios, case.vary(a=ratios * case.d, p_w=p_w).cot_theta, f"p_w = {p_w:g}", mark[0])
        slopes.points(tests.a_d[these], implied, say("its tests", "実験値"), _NAMES[these].tolist(), *mark)

    angles = Chart(
        say,
        (say("stirrup ratio p_w", "せん断補強鉄筋比 p_w"), ""),
        (say("strut angle theta", "圧縮ストラットの角度 theta"), "deg"),
    )
    stirrups = np.linspace(0, STIRRUPS_TESTED, 67)
    for a_d, (colour, _), dash in zip(np.unique(tests.a_d), _MARKS, ("solid", "dash", "dot"), strict=False):
        angles.line(stirrups, case.vary(a=a_d * case.d, p_w=stirrups).theta, f"a/d = {a_d:.1f}", colour, dash)
    angles.span("y", 40, 65)
    return Document("strut angle", [slopes, angles])


def fit(*, lang: str = "en", units: str = "si") -> Document:
    """The eleven tests against V_y and against the code's V_dd: the paper's own part of its Fig. 16."""
    say, tests = Locale(lang, units), _tests()
    chart = Chart(say, (say("computed", "算定値"), "kN"), (say("measured, V_exp", "実験値 V_exp"), "kN"))
    chart.line([0, 800], [0, 800], say("measured = computed", "実験値 = 算定値"), MUTED, "dot")
    formulas = (
        ("V_y", say("V_y, the paper's", "V_y 提案式"), tests.V_y),
        ("V_dd", say("V_dd, the code's deep beam", "V_dd ディープビーム式"), _V_dd(tests)),
    )
    rows = []
    for (symbol, name, computed), mark in zip(formulas, _MARKS, strict=False):
        chart.points(computed, _V_EXP, name, _NAMES.tolist(), *mark)
        ratio = _V_EXP / computed
        found = statistics(ratio)
        mean, least, greatest = (f"{value:.2f}" for value in (found.mean, ratio.min(), ratio.max()))
        rows.append([md.label(f"V_exp / {symbol}"), mean, f"{found.cov:.1%}", least, greatest])
    header = [say("Ratio", "比"), say("Mean", "平均"), say("Coefficient of variation", "変動係数")]
    header += [say("Least", "最小"), say("Greatest", "最大")]
    caution = say(
        "V_y was fitted to these tests and V_dd was not, so this is a fit and not a validation.",
        "V_y はこれらの実験から定められた式で、V_dd はそうではありません。この一致は検証ではありません。",
    )
    return Document("fit", [chart, md.table(header, "lrrrr", rows), md.label(caution)])


def stirrups_worth(*, lang: str = "en") -> Document:
    """Each test over V_y and over V_dd, against its stirrups: why the paper finds V_y the better."""
    say, tests = Locale(lang), _tests()
    x_axis = (say("stirrup ratio p_w", "せん断補強鉄筋比 p_w"), "")
    chart = Chart(say, x_axis, (say("measured / computed", "実験値 / 算定値"), ""))
    chart.line([0, STIRRUPS_TESTED], 1, say("measured = computed", "実験値 = 算定値"), MUTED, "dot")
    for (symbol, computed), mark in zip((("V_y", tests.V_y), ("V_dd", _V_dd(tests))), _MARKS, strict=False):
        chart.points(tests.p_w, _V_EXP / computed, f"V_exp / {symbol}", _NAMES.tolist(), *mark)
    chart.span("y", 0.6, 1.7)
    return Document("what stirrups are worth", [chart])
