"""The cruciform joint, with any step between its beams."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from rcnb.core.bars import Steel
from rcnb.core.definition import ASSUMED, SIZE, STEEL_RATIO, STEEL_STRENGTH, Check
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.fe.analysis import Analysis, AnalysisSheet, AnalysisValue, formula_warnings
from rcnb.fe.flow import ASSUMPTIONS, Flow, Pushover, push_over
from rcnb.fe.inputs import detail, element_size, extend, formula, one_member, tensile_strength
from rcnb.fe.plane import Bar, Block, Geometry, Plane, Ties, lines
from rcnb.fe.progress import track
from rcnb.graphics.chart import Chart
from rcnb.graphics.style import BLUE, GREEN, MUTED
from rcnb.models import load
from rcnb.models.common import concrete_modulus
from rcnb.models.joint_moment import inputs as model
from rcnb.views import markdown as md

PAPER = load("joint_moment").definition
_SHARED: dict[str, dict[str, Any]] = {
    **{name: {} for name in ("b_c", "D_c", "j_c", "H", "b_b", "D_b", "j_b", "L", "fc")},
    **{name: {"needed": True} for name in ("A_s", "f_y", "E_c", "E_s")},
    "step": {"tested": (0, 275)},
}


def _holds_here(check: Check) -> bool:
    """The model's refusals of a geometry hold here too, but for its limit on the step."""
    names = {symbol.name for symbol in check.condition.symbols()}
    is_of_geometry = names <= {"j_c", "D_c", "j_b", "D_b", "L", "H", "step"}
    return check.severity == "error" and is_of_geometry and names != {"step", "D_b"}


m = extend(PAPER, Text("Stress flow in a beam-column joint", "梁柱接合部の応力の流れ"), _SHARED)
m._spec.program.extend(item for item in PAPER.program if isinstance(item, Check) and _holds_here(item))
m.unless_given(model.E_c, concrete_modulus(model.fc), eq=ASSUMED)
tensile_strength(m, model.fc)
_TIES = (0, STEEL_RATIO[1])
detail(
    m,
    "p_g",
    "",
    ("all the column's bars, over b_c D_c", "柱の全主筋比"),
    STEEL_RATIO,
    0.0137,
    bars=Steel(model.b_c * model.D_c),
)
detail(m, "f_yc", "N/mm2", ("yield strength of the column's bars", "柱主筋の降伏強度"), STEEL_STRENGTH, model.f_y)
for _name, _meaning, _ratio, _width in (
    ("p_wj", ("hoop ratio in the joint", "接合部の帯筋比"), 0.00225, model.b_c),
    ("p_wc", ("hoop ratio in the column", "柱の帯筋比"), 0.0056, model.b_c),
    ("p_wb", ("stirrup ratio in the beams", "梁のあばら筋比"), 0.0037, model.b_b),
):
    detail(m, _name, "", _meaning, _TIES, _ratio, bars=Steel(_width, spaced=True, legs=True))
detail(m, "f_wy", "N/mm2", ("yield strength of hoops and stirrups", "せん断補強筋の降伏強度"), STEEL_STRENGTH, 344)
l_dh = detail(
    m, "l_dh", "mm", ("reach of a hooked bar into the column", "折曲げ定着の投影長さ"), SIZE, 0.75 * model.D_c
)
m.choice(
    "anchorage",
    ("anchorage of the beams' bars", "梁主筋の定着"),
    {
        "through": (
            "bars that line up run through, and the others are hooked",
            "同じ高さの主筋は通し配筋、他は折曲げ定着",
        ),
        "hooked": ("all are hooked", "すべて折曲げ定着"),
    },
    default="through",
)
m._spec.inputs["anchorage"] = m._spec.inputs["anchorage"]._replace(assumed=True)
m.refuse(
    l_dh >= model.D_c, ("l_dh = {l_dh} must be less than D_c = {D_c}.", "l_dh = {l_dh} は D_c = {D_c} 未満とします。")
)
_USED = {*_SHARED, *m._spec.inputs.keys() - PAPER.inputs.keys()}

_LAST_DRIFT = 1 / 12
_TAIL = 0.4  # of j_b
_MOMENT = Text("joint moment", "接合部モーメント")
_ASSUMPTIONS = [
    Text(
        "The paper's drawings are lost. Assumed: hooks turn towards the middle of their beam, with tails of 0.4 j_b; the "
        "column's bars lie in four layers, as 4, 2, 2 and 4 of 12; the column is free to lengthen. The assumed ratios are "
        "the specimens', with four legs to a column hoop and two elsewhere.",
        "論文の図が欠落しているため、次を仮定しています。フックは梁の中心側に折り曲げ、余長は 0.4 j_b。柱主筋は 4、2、2、4 本の"
        "割合で4段に配置。柱の軸方向の伸びは自由。仮定した鉄筋比は試験体の値（柱の帯筋は4本、その他は2本）。",
    ),
    Text(
        "The right beam lies higher by the step and is pushed up, as in the paper's positive loading. A negative step is the "
        "same joint loaded the other way, and is drawn as its mirror image. The load rises in one direction, where the tests were cyclic.",
        "右の梁が段差だけ高く、上向きに載荷されます（論文の正載荷）。負の段差は同じ接合部の負載荷に当たります（図は鏡像）。実験は正負交番"
        "載荷ですが、解析は単調載荷です。",
    ),
    Text(
        "The paper expects, at a large step, one strut across the whole joint in positive loading, and in negative loading "
        "two, each from a column into the nearer beam. It puts the weakness of No. 2 down to its hooks, whose slip and "
        "bearing perfect bond cannot show. Its measured strengths are lost, so only their order checks this analysis.",
        "論文は、段差が大きい場合、正載荷では接合部全体を貫く1本のストラット、負載荷では柱から近い側の梁へ向かう2本のストラット"
        "を想定しています。No. 2 の耐力低下は折曲げ定着によるとしていますが、そのすべりや支圧は完全付着では表せません。"
        "実験の耐力は図とともに欠落しており、この解析を照合できるのは耐力の大小関係だけです。",
    ),
]


def _lines_up(v: Evaluation, y: float) -> bool:
    """Whether the right beam's bars at this level run through into the left beam."""
    return bool(v.anchorage == "through" and abs(abs(y + v.step / 2) - v.j_b / 2) < 0.01 * v.j_b)


def _levels(v: Evaluation) -> tuple[float, float]:
    return (v.step - v.j_b) / 2, (v.step + v.j_b) / 2


def _bars(v: Evaluation) -> list[Bar]:
    """Those of the whole joint. What lies left of the cut finds no element."""
    column = [
        Bar((x, -v.H / 2, x, v.H / 2), share * v.p_g * v.b_c * v.D_c, v.f_yc, v.E_s)
        for x, share in ((v.j_c / 6, 1 / 6), (v.j_c / 2, 1 / 3))
    ]
    boxes = []
    for y, inwards in zip(_levels(v), (1, -1), strict=True):
        if _lines_up(v, y):
            boxes.append((0, y, v.L / 2, y))
            continue
        x, (low, high) = v.D_c / 2 - v.l_dh, sorted([y, y + inwards * _TAIL * v.j_b])
        for x0, y0, x1, y1 in ((x, y, v.L / 2, y), (x, low, x, high)):
            boxes += [(x0, y0, x1, y1), (-x1, -y1, -x0, -y0)]
    return column + [Bar(box, v.A_s, v.f_y, v.E_s) for box in boxes if box[2] >= 0]


def _geometry(v: Evaluation, size: float) -> Geometry:
    """The right half: half the column's depth, and the beam that is pushed up."""
    face, top, end, reach = v.D_c / 2, v.H / 2, v.L / 2, (v.D_b + abs(v.step)) / 2
    # The grid is the same after half a turn, so it has the faces of both beams. Two that nearly meet are joined.
    near = (v.D_b - abs(v.step)) / 2
    marks = [top, reach, -top, -reach]
    if 2 * abs(near) <= 0.02 * size:
        marks.append(0)
    elif reach - abs(near) > 0.02 * size:
        marks += [near, -near]
    beam = (face, (v.step - v.D_b) / 2, end, (v.step + v.D_b) / 2)
    steel = {"f_y": v.f_wy, "E": v.E_s}
    return Geometry(
        blocks=[Block((0, -top, face, top), v.b_c), Block(beam, v.b_b)],
        bars=_bars(v),
        ties=[
            Ties((0, -reach, face, reach), axis=0, area=v.p_wj * v.b_c, **steel),
            Ties((0, reach, face, top), axis=0, area=v.p_wc * v.b_c, **steel),
            Ties((0, -top, face, -reach), axis=0, area=v.p_wc * v.b_c, **steel),
            Ties(beam, axis=1, area=v.p_wb * v.b_b, **steel),
        ],
        xs=lines([0, face, end], size, snap=0),
        ys=lines(marks, size, snap=0),
        pushed=((end, -top, end, top), 1),
        held=[((0, y, face, y), 0) for y in (-top, top)],
        halved=True,
    )


def _run(v: Evaluation, mesh: int, say: Locale, progress: bool) -> Pushover:
    plane = Plane(_geometry(v, element_size(mesh, v.D_b, (v.H * v.D_c + v.L * v.D_b) / 2)))
    return push_over(
        plane, v, arm=v.L / 2, limit=_LAST_DRIFT, per_newton=v.L * 1e-6, unit="kN*m", say=say, progress=progress
    )


def joint(
    *, mesh: int = 12, case: object = None, lang: str = "en", units: str = "si", progress: bool = True, **inputs: Any
) -> Flow:
    """Push a joint past its peak. Gives `peak` (the joint moment in kN*m) and `converged`.

    It takes the inputs of `rcnb.joint_moment`, with `A_s` and `f_y` always and any `step`; a negative step loads the
    joint the other way. `p_g`, `f_yc`, `p_wj`, `p_wc`, `p_wb`, `f_wy`, `f_t`, `l_dh` and `anchorage` are assumed unless
    given. `mesh` is the number of elements through the beam's depth. Raises InputError.
    """
    say = Locale(lang, units)
    v = one_member(PAPER, m, inputs)
    paper = formula(PAPER, v.inputs)
    pushover = _run(v, mesh, say, progress)
    numbers = [
        *pushover.numbers(_MOMENT),
        AnalysisValue("M_j", paper.M_j, "kN*m", Text("by the macro model", "マクロモデルによる値")),
    ]
    reach = (v.D_b + abs(v.step)) / 2 + 0.7 * v.D_c
    window = (0, -reach, v.D_c / 2 + 0.7 * v.D_b, reach)
    chart = pushover.chart(say, _MOMENT, Text("M_j by the macro model", "マクロモデルの M_j"), paper.M_j)
    drawing = pushover.drawing(pushover.top, window, v.fc, say)
    warnings = [*pushover.warnings(say), *formula_warnings(paper, say)]
    used = set(_USED)
    if not paper.failed:
        used.update(name for name in ("T_b", "t", "beta_3") if v.given[name])
    sheet = AnalysisSheet(
        member=v,
        used=used,
        numbers=numbers,
        warnings=warnings,
        drawing=drawing,
        charts=[chart],
        assumptions=[*ASSUMPTIONS, *_ASSUMPTIONS],
    )
    return Flow(sheet, say, case, pushover, window)


def _has_through_bars(v: Evaluation) -> bool:
    return any(_lines_up(v, y) for y in _levels(v))


def _steps_chart(members: list[Evaluation], runs: list[Pushover], inputs: Mapping[str, Any], say: Locale) -> Chart:
    offsets = np.array([v.step for v in members])
    peaks = np.array([pushover.peak for pushover in runs], dtype=float)
    through = np.array([_has_through_bars(v) for v in members])
    x_axis = (say("step (negative: loaded the other way)", "段差（負は負載荷）"), "mm")
    chart = Chart(say, x_axis, (say(_MOMENT), "kN*m"))
    sweep = np.linspace(min(offsets.min(), 0), max(offsets.max(), 0), 81)
    macro, macro_name = formula(PAPER, {**inputs, "step": sweep}), say("macro model", "マクロモデル")
    chart.line(sweep, macro["M_j_t0"], f"{macro_name}, t = 0", MUTED, "solid")
    chart.line(sweep, macro["M_j_t1"], f"{macro_name}, t = 1", MUTED, "dash")
    if not through.all():
        name = say("finite elements, hooked", "FEM、折曲げ定着")
        chart.points(offsets[~through], peaks[~through], name, colour=BLUE, symbol="circle")
    if through.any():
        name = say("with through bars", "FEM、通し配筋あり")
        chart.points(offsets[through], peaks[through], name, colour=GREEN, symbol="square")
    return chart


def _steps_table(steps: list[str], runs: list[Pushover], say: Locale) -> str:
    peaks = [AnalysisValue("peak", pushover.peak, "kN*m", _MOMENT).written(say) for pushover in runs]
    row = [f"{say(_MOMENT)} [{say.unit('kN*m').label}]", *peaks]
    return md.table([say("step", "段差"), *steps], "l" + "r" * len(peaks), [row])


def _steps_warnings(steps: list[str], runs: list[Pushover], say: Locale) -> list[str]:
    """Each warning once, with the steps that have it."""
    warned: dict[str, list[str]] = {}
    for step, pushover in zip(steps, runs, strict=True):
        for text in pushover.warnings(say):
            warned.setdefault(text, []).append(step)
    return [f"step = {', '.join(where)}: {text}" for text, where in warned.items()]


def joint_steps(
    steps: Iterable[Any], *, mesh: int = 12, case: object = None, lang: str = "en", units: str = "si",
    progress: bool = True, **inputs: Any,
) -> Analysis:  # fmt: skip
    """The peak joint moment at each of `steps`, beside the macro model. The other arguments are those of `joint`.

    The result's `peaks` has a value in kN*m for each step, or None where no peak was passed.
    """
    say = Locale(lang, units)
    listed = list(steps) if isinstance(steps, Iterable) and not isinstance(steps, str) else []
    if not listed:
        raise InputError(
            Text("steps must be a list, such as [0, 125, 275].", "steps は [0, 125, 275] のようなリストにします。")
        )
    members = [one_member(PAPER, m, {**inputs, "step": step}) for step in listed]
    tracked = track(members, len(members), say("Joints", "接合部"), progress)
    runs = [_run(v, mesh, say, progress=False) for v in tracked]
    amounts = [say.amount(v.step, "mm") for v in members]
    converged = all(pushover.converged for pushover in runs)
    member = members[0].vary(step=None)
    used = _USED - {"step"}
    used.update(name for name in ("T_b", "beta_3") if member.given[name])
    sheet = AnalysisSheet(
        member=member,
        used=used,
        numbers=[AnalysisValue("converged", converged, "", Text("every analysis converged", "全解析で収束"))],
        warnings=_steps_warnings(amounts, runs, say),
        drawing=None,
        charts=[_steps_chart(members, runs, inputs, say), _steps_table(amounts, runs, say)],
        assumptions=[*ASSUMPTIONS, *_ASSUMPTIONS],
    )
    result = Analysis(sheet, say, case)
    vars(result)["peaks"] = [pushover.peak for pushover in runs]
    return result
