"""The theory behind the bulging column, for its lesson: chapter 3, "せん断変形による破壊と復元力特性の関係".

Lengths are in mm, forces in kN and angles in degrees; text such as "30 tf" is converted. An impossible
value raises InputError.
"""

import math
from collections.abc import Sequence

import numpy as np

from rcnb import models
from rcnb.core.definition import SIZE
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.graphics.style import BLUE, GREEN, INK, MUTED, ORANGE
from rcnb.lessons import _panel, _slip
from rcnb.lessons._results import case_of
from rcnb.lessons._shared import cell, declare, evaluate, heading
from rcnb.result import Result
from rcnb.views import markdown as md
from rcnb.views.blocks import Document
from rcnb.views.steps import working

__all__ = ["deflection_split", "slip_loops", "strains", "strut_model", "survey_table"]

_PAPER = models.load("column-bulging")
_Value = float | str

_readings = declare("deflection-split")
_readings.input("h", "mm", ("segment height", "測定区間の長さ"), limits=SIZE)
_readings.input("gamma", "", ("mean shear strain", "平均せん断ひずみ"), limits=_panel.STRAIN)
_readings.input("phi", "", ("mean curvature, per mm", "平均曲率（1/mm）"), limits=(-math.inf, math.inf))
_readings.input("load_height", "mm", ("height of the load above the foot", "柱脚から加力点までの高さ"), limits=SIZE)


def strut_model(
    *, Q: _Value, b: _Value, j: _Value, H: _Value, theta: _Value, lang: str = "en", units: str = "si"
) -> Document:
    """The struts and ties that carry a shear Q, drawn and worked: eqs. 3.1 to 3.8.

    `b` is the thickness (B in eq. 3.5), `j` the distance between the chords and `H` the height of the piece.
    """
    say, case = Locale(lang, units), evaluate(_panel.stresses, {"Q": Q, "b": b, "j": j, "H": H, "theta": theta})
    return Document("strut model", [_panel.draw_stresses(case, say).markdown, *working(case, say)])


def strains(*, eps_t: _Value, theta: _Value, eps_c: _Value = 0, eps_y: _Value = 0, lang: str = "en") -> Document:
    """The bulging, shear strain and growth in area when the ties stretch by `eps_t`: eqs. 3.9 to 3.28.

    `eps_c` is the strain of the struts and `eps_y` that along the column. Tension is positive.
    """
    say = Locale(lang)
    case = evaluate(_panel.strains, {"eps_t": eps_t, "eps_c": eps_c, "eps_y": eps_y, "theta": theta})
    return Document("strains", [_panel.draw_strains(case, say).markdown, *working(case, say)])


def _read_back(path: _slip.SlipPath, case: Evaluation, say: Locale) -> str:
    """What the slip model went through, beside what the model makes of the bulging that it is left with."""
    eps_x = path.eps_x[-1]
    survey = Evaluation(
        _PAPER.definition, {"h": case.h, "theta": case.theta, "Q_u": case.Q_u, "eps_x0": eps_x, "beta": 1}
    )
    if survey.failed.any():
        message = Text(
            "With theta = {theta:g}, this history makes the column over twice as wide. Use less.",
            "theta = {theta:g} では、この履歴で柱の幅が2倍を超えます。ひずみを小さくしてください。",
        )
        raise InputError(message.fill(theta=case.theta))
    peak = max(path.forward[-1], path.backward[-1])
    header = ["", say("In the loops", "履歴での値"), say("Read back from the bulging", "横はらみからの推定値")]
    rows = [
        [md.label(say("Bulging strain eps_x", "横はらみ率 eps_x")), cell(eps_x, "", say), ""],
        [say("Largest plastic shear strain", "最大経験せん断塑性ひずみ"), cell(peak, "", say), cell(survey.gamma_max, "", say)],
        [heading(say("Energy E_sp", "エネルギー吸収量 E_sp"), "kN*m", say), cell(path.E_sp[-1], "kN*m", say),
         cell(survey.E_sp, "kN*m", say)],
    ]  # fmt: skip
    return md.table(header, "lrr", rows)


def slip_loops(
    history: Sequence[_Value],
    *,
    theta: _Value,
    Q_u: _Value,
    h: _Value,
    gamma_y: _Value = 0,
    lang: str = "en",
    units: str = "si",
) -> Document:
    """Drive a segment through `history`, its shear strains at the turning points: eqs. 3.25 to 3.46.

    Shows the loops, the bulging and the energy as they pile up, and what eq. 3.34 reads back with beta = 1.
    `gamma_y` is the elastic strain at yield; with 0 the segment is rigid until it yields.
    """
    say = Locale(lang, units)
    given = {"history": history, "theta": theta, "Q_u": Q_u, "h": h, "gamma_y": gamma_y}
    found = evaluate(_slip.inputs, given, lists=("history",))
    case = found.row(0)
    path = _slip.follow(np.ravel(found.history).tolist(), case)

    strain = say("shear strain gamma", "せん断ひずみ gamma")
    loops = Chart(say, (strain, ""), (say("shear force Q", "せん断力 Q"), "kN"))
    loops.line(path.gamma, path.Q, say("slip model", "スリップ型モデル"))
    numbers = [str(number) for number, _ in enumerate(path.turns, 1)]
    loops.points(path.gamma[path.turns], path.Q[path.turns], say("turning points", "折返し点"), numbers)
    along = (say("turning point of the history", "履歴の折返し点"), "")
    piled = Chart(say, along, (say("strain", "ひずみ"), ""))
    piled.line(path.progress, path.gamma, strain, MUTED, "dash")
    piled.line(path.progress, path.eps_x, say("bulging strain eps_x", "横はらみ率 eps_x"), ORANGE)
    energy = Chart(say, along, ("E_sp", "kN*m"))
    energy.line(path.progress, path.E_sp, say("energy absorbed", "エネルギー吸収量"), GREEN)
    for chart, height in ((loops, 320), (piled, 300), (energy, 220)):
        chart.layout["height"] = height
    return Document("slip loops", [loops, piled, energy, _read_back(path, case, say)])


def deflection_split(
    *,
    h: _Value | Sequence[_Value],
    gamma: Sequence[_Value],
    phi: Sequence[float],
    load_height: _Value,
    lang: str = "en",
    units: str = "si",
) -> Document:
    """Split a cantilever's deflection at its load into shear and bending: eqs. 3.47 to 3.49.

    The segments run from the foot up, each with its height `h`, mean shear strain `gamma` and mean
    curvature `phi` (per mm). `load_height` is the height of the load above the foot.
    """
    say = Locale(lang, units)
    c = evaluate(_readings, {"h": h, "gamma": gamma, "phi": phi, "load_height": load_height}, ("h", "gamma", "phi"))
    heights, shear_strains, curvatures = (np.ravel(c[name]) for name in ("h", "gamma", "phi"))
    tops, load = np.cumsum(heights), c.row(0).load_height
    if load < tops[-1] * (1 - 1e-9):
        message = Text(
            "load_height = {load:g} mm must be at least the {total:g} mm that the segments add up to.",
            "load_height = {load:g} mm は、区間の長さの合計 {total:g} mm 以上にしてください。",
        )
        raise InputError(message.fill(load=load, total=tops[-1]))
    for curvature, height in zip(curvatures, heights, strict=True):
        if abs(curvature * height) > _panel.STRAIN[1]:
            message = Text(
                "phi = {phi:g} turns a segment by over 0.2 rad. It is per mm: is yours per metre?",
                "phi = {phi:g} では、区間の回転角が 0.2 rad を超えます。単位は 1/mm です。1/m の値ではありませんか。",
            )
            raise InputError(message.fill(phi=curvature))
    arms = load - (tops - heights / 2)
    shear, bending = shear_strains * heights, curvatures * heights * arms  # eqs. 3.47 and 3.48
    columns = {"h": heights, "h_i": arms, "delta_s": shear, "delta_b": bending, "delta_t": shear + bending}

    header = [say("Segment", "区間"), *(heading(name, "mm", say) for name in columns)]
    rows = []
    for i in range(heights.size):
        rows.append([str(i + 1), *(cell(values[i], "mm", say) for values in columns.values())])
    sums = (f"**{cell(columns[name].sum(), 'mm', say)}**" for name in ("delta_s", "delta_b", "delta_t"))
    table = md.table(header, "lrrrrr", [*rows, [say("**Sum**", "**合計**"), "", "", *sums]])

    chart = Chart(
        say,
        (say("share of the deflection at the load, summed from the foot", "柱脚から累加した加力点の変位"), "mm"),
        (say("height", "高さ"), "mm"),
    )
    lines = (("delta_s", say("shear", "せん断"), ORANGE, "solid"), ("delta_b", say("bending", "曲げ"), BLUE, "solid"),
             ("delta_t", say("both", "合計"), INK, "dash"))  # fmt: skip
    for name, words, colour, dash in lines:
        chart.line([0, *np.cumsum(columns[name])], [0, *tops], f"{words} {name}", colour, dash)
    return Document("deflection split", [table, chart])


def survey_table(result: Result, *, lang: str = "en", units: str = "si") -> Document:
    """A surveyed column with a row per segment, from the foot up, and its sums."""
    say, member = Locale(lang, units), case_of(result, _PAPER)
    names = ("h", "delta_w0", "theta", "eps_x0", "beta", "eps_x", "gamma_max", "delta_s", "E_sp")
    symbols = [member.definition.symbols[name] for name in names if not np.isnan(member[name]).all()]

    def text(value: float, unit: str) -> str:
        return "" if math.isnan(value) else f"{say.convert(value, unit):.4g}"

    segments = member.rows()
    totals = {"delta_s": segments[0].delta_s_total, "E_sp": segments[0].E_sp_total}
    rows = []
    for number, segment in enumerate(segments, 1):
        rows.append([str(number), *(text(segment[s.name], s.unit) for s in symbols)])
    sums = (text(totals.get(s.name, math.nan), s.unit) for s in symbols)
    rows.append([say("**Sum**", "**合計**"), *(f"**{one}**" if one else "" for one in sums)])
    header = [say("Segment", "区間"), *(heading(s.name, s.unit, say) for s in symbols)]
    return Document("survey", [md.table(header, "l" + "r" * len(symbols), rows)])
