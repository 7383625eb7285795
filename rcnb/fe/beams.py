"""The short beam between two stubs, under antisymmetric moment."""

from typing import Any

import numpy as np

from rcnb.core.definition import CONCRETE_MODULUS, SIZE, STEEL_MODULUS, STEEL_STRENGTH
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.fe.analysis import AnalysisSheet, AnalysisValue, formula_warnings
from rcnb.fe.flow import ASSUMPTIONS, Flow, Pushover, push_over
from rcnb.fe.inputs import detail, element_size, extend, formula, one_member, tensile_strength
from rcnb.fe.picture import Angle
from rcnb.fe.plane import Bar, Block, Geometry, Plane, Ties, lines
from rcnb.models import load
from rcnb.models.beam_shear import inputs as model
from rcnb.models.common import concrete_modulus

PAPER = load("beam_shear").definition
_SHARED = ("b_w", "d", "a", "p_c", "fc", "p_w", "f_wy")
m = extend(
    PAPER,
    Text("Stress flow in a short beam", "逆対称曲げを受ける梁の応力の流れ"),
    {name: {} for name in _SHARED},
)
h = detail(m, "h", "mm", ("overall depth", "梁せい"), SIZE, 1.125 * model.d, tested=450)
detail(
    m, "f_y", "N/mm2", ("yield strength of the main bars", "主鉄筋の降伏強度"), STEEL_STRENGTH, 721, tested=(721, 758)
)
detail(m, "E_s", "N/mm2", ("modulus of the steel", "鉄筋のヤング係数"), STEEL_MODULUS, 200_000)
detail(
    m,
    "E_c",
    "N/mm2",
    ("modulus of the concrete", "コンクリートのヤング係数"),
    CONCRETE_MODULUS,
    concrete_modulus(model.fc),
)
tensile_strength(m, model.fc)
m.refuse(
    (h <= model.d) | (h >= 2 * model.d),
    (
        "h = {h} must be more than d = {d}, and less than twice that.",
        "h = {h} は d = {d} より大きく、その2倍未満でなければなりません。",
    ),
)
m.warn(
    model.p_w <= 0,
    (
        "Without stirrups the result depends much on the mesh. Its peak may be that of an arch which forms after the "
        "diagonal crack, and which a real beam may not reach.",
        "せん断補強鉄筋がない場合、結果は要素分割に大きく左右されます。最大荷重は斜めひび割れ後のアーチ機構によることがあり、"
        "実際の梁はそこまで達しないおそれがあります。",
    ),
)
_USED = {*_SHARED, "h", "f_y", "E_s", "E_c", "f_t"}
_LAST_DRIFT = 0.05
_MOST_OVER = 1.4  # no tested beam's peak is further over the formula
_FAR_OVER = Text(
    "The peak is {times:.1f} times the formula's strength, more than in any tested beam. It may be far too high.",
    "最大荷重は算定式の {times:.1f} 倍で、どの試験体よりも差が大きくなっています。大幅な過大評価のおそれがあります。",
)
_SHEAR = Text("shear", "せん断力")
_ASSUMPTIONS = [
    Text(
        "In the paper's eleven beams, the peak on the default mesh lies from about 10% under the test to 30% over it.",
        "論文の11体では、既定の要素分割による最大荷重は、実験値を約10%下回るものから約30%上回るものまであります。",
    ),
    Text(
        "The paper's drawing is lost. Assumed: elastic stubs, half the depth long, whose ends stay parallel and may move "
        "apart; equal bars on both faces, anchored in the stubs; stirrups smeared over the whole depth. Drift is the "
        "offset of the stubs' ends over the clear span.",
        "論文の図が欠落しているため、次を仮定しています。スタブは長さが梁せいの1/2の弾性体で、両端は平行を保ち、軸方向は自由。"
        "上下の主鉄筋は等しく、スタブに定着。せん断補強鉄筋は全せいに分布。変形角はスタブ端の相対変位を内法スパンで除した値。",
    ),
    Text(
        "The strut angle is that of the mean concrete stress between the bars at midspan. The paper reports that its own "
        "analysis agreed with eq. 6. This one does not: in the tested beams it is 15 degrees or more flatter. Its struts "
        "carry the whole shear, and eq. 6 was fitted to the stirrups' share alone.",
        "ストラット角度は、支間中央の主鉄筋間におけるコンクリートの平均応力の向きです。論文は解析結果が式(6)とほぼ一致したと"
        "していますが、この解析では一致せず、試験体では15度以上緩くなります。解析のストラットはせん断力の全部を伝えるのに対し、"
        "式(6)はせん断補強鉄筋の分担分だけに合わせた式です。",
    ),
]


def _geometry(v: Evaluation, size: float) -> Geometry:
    """The right half, whose stub is pushed up."""
    top, level, end = v.h / 2, v.d - v.h / 2, v.a + v.h / 2
    span, far = (0, -top, v.a, top), (end, -top, end, top)
    ties = []
    if v.p_w:
        ties.append(Ties(span, axis=1, area=v.p_w * v.b_w, f_y=v.f_wy, E=v.E_s))
    return Geometry(
        blocks=[Block(span, v.b_w), Block((v.a, -top, end, top), v.b_w, elastic=True)],
        bars=[Bar((0, y, end, y), area=v.p_c * v.b_w * v.d, f_y=v.f_y, E=v.E_s) for y in (-level, level)],
        ties=ties,
        xs=lines([0, v.a, end], size),
        ys=lines([-top, -level, level, top], size, snap=0),
        pushed=(far, 1),
        linked=[(far, 0)],
        halved=True,
    )


def _strut_angle(pushover: Pushover, level: float) -> float:
    """In degrees from the axis, at the largest load."""
    plane = pushover.plane
    middle = (plane.low[0] == 0) & (abs(plane.low[1] + plane.high[1]) < 2 * level)
    xx, yy, xy = pushover.steps[pushover.top].stress[:, middle].mean(axis=1)
    return float(np.degrees(np.arctan2(2 * abs(xy), yy - xx)) / 2)


def beam(
    *, mesh: int = 18, case: object = None, lang: str = "en", units: str = "si", progress: bool = True, **inputs: Any
) -> Flow:
    """Push a beam in double curvature past its peak. Gives `peak` (kN), `strut_angle` (degrees) and `converged`.

    It takes the inputs of `rcnb.beam_shear`. The depth `h`, the main bars' `f_y`, and `E_s`, `E_c` and `f_t` are
    assumed unless given. `mesh` is the number of elements through the depth. Raises InputError.
    """
    say = Locale(lang, units)
    v = one_member(PAPER, m, inputs)
    paper = formula(PAPER, v.inputs)
    plane = Plane(_geometry(v, element_size(mesh, v.h, (v.a + v.h / 2) * v.h)))
    pushover = push_over(plane, v, arm=v.a, limit=_LAST_DRIFT, per_newton=1e-3, unit="kN", say=say, progress=progress)
    angle = None if pushover.peak is None else _strut_angle(pushover, v.d - v.h / 2)
    numbers = [
        *pushover.numbers(_SHEAR),
        AnalysisValue("V_y", paper.V_y, "kN", Text("strength by the paper's formula", "論文の式によるせん断耐力")),
        AnalysisValue(
            "strut_angle",
            angle,
            "deg",
            Text("strut angle at midspan, at the peak", "最大荷重時の支間中央のストラット角度"),
        ),
        AnalysisValue("theta", paper.theta, "deg", Text("strut angle by eq. 6", "式(6)によるストラット角度")),
    ]
    angles = []
    if angle is not None:
        angles.append(Angle(-angle, f"{say('struts', 'ストラット')}: {angle:.0f}°", dash=False))
    if np.isfinite(paper.theta):
        angles.append(Angle(-paper.theta, f"{say('eq. 6', '式(6)')}: {paper.theta:.0f}°", dash=True))
    window = (0, -v.h, v.a + v.h, v.h)
    warnings = [*pushover.warnings(say), *v.messages(0, "warning", say), *formula_warnings(paper, say)]
    if pushover.peak is not None and pushover.peak > _MOST_OVER * paper.V_y:
        warnings.insert(0, say(_FAR_OVER.fill(times=pushover.peak / paper.V_y)))
    chart = pushover.chart(say, _SHEAR, Text("V_y by the formula", "算定式の V_y"), paper.V_y)
    drawing = pushover.drawing(pushover.top, window, v.fc, say, angles)
    sheet = AnalysisSheet(
        member=v,
        used=_USED if v.p_w else _USED - {"f_wy"},
        numbers=numbers,
        warnings=warnings,
        drawing=drawing,
        charts=[chart],
        assumptions=[*ASSUMPTIONS, *_ASSUMPTIONS],
    )
    return Flow(sheet, say, case, pushover, window)
