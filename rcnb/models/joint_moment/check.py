"""The check of a joint in the direction of its moment. It never rests on the kind end of t."""

from rcnb.define import cases, given, minimum, otherwise, when
from rcnb.models.joint_moment.equations import M_j, M_j_t0, M_j_t1
from rcnb.models.joint_moment.inputs import m, step, t

demand, _ = m.demand()
m.group(("Direction of loading", "載荷の方向"), extra=True)
direction = m.choice(
    "direction",
    ("direction of the moment", "モーメントの方向"),
    {"signed": ("as the sign of the demand says", "作用の符号による"), "both": ("both directions", "正負両方向")},
    default="signed",
)
stepped = abs(step) > 0
# Programs differ in their signs, so a negative moment meets the weaker direction, whichever that is.
both_ways = stepped & given(demand) & ((demand < 0) | direction.is_("both"))

m.section(("Without the step, and loaded the other way", "段差がない場合と逆方向の載荷"))
M_j_level = m.repeat(
    "M_j_level",
    M_j,
    {step: 0},
    ("joint moment without the step", "段差がない場合の接合部耐力"),
    label="Δ = 0",
    only=stepped,
    worked=False,
    extra=True,
)
M_j_rev_t0 = m.repeat(
    "M_j_rev_t0",
    M_j,
    {step: -step, t: 0},
    ("loaded the other way (t = 0)", "逆方向の接合部耐力（t = 0）"),
    label="−Δ, t = 0",
    only=stepped,
    worked=both_ways & ~given(t),
    extra=True,
)
M_j_rev_t1 = m.repeat(
    "M_j_rev_t1",
    M_j,
    {step: -step, t: 1},
    ("loaded the other way (t = 1)", "逆方向の接合部耐力（t = 1）"),
    label="−Δ, t = 1",
    only=stepped,
    worked=both_ways & ~given(t),
    extra=True,
)
M_j_rev = m.repeat(
    "M_j_rev",
    M_j,
    {step: -step},
    ("loaded the other way, at the given t", "逆方向の接合部耐力（入力された t）"),
    label="−Δ",
    only=both_ways & given(t),
    extra=True,
)

m.section(("Check", "照査"))
M_u_fwd = m.working(
    "M_u_fwd",
    cases(when(given(t), M_j), otherwise(minimum(M_j_t0, M_j_t1))),
    "kN*m",
    ("strength at the lower end of t", "t の両端のうち小さい方の耐力"),
    only=given(demand),
    latex="M_{u}",
)
M_u_rev = m.working(
    "M_u_rev",
    cases(when(both_ways & given(t), M_j_rev), otherwise(minimum(M_j_rev_t0, M_j_rev_t1))),
    "kN*m",
    ("strength when loaded the other way", "逆方向の耐力"),
    only=stepped & given(demand),
)
M_u = m.working(
    "M_u",
    cases(when(both_ways, minimum(M_u_fwd, M_u_rev)), otherwise(M_u_fwd)),
    "kN*m",
    ("strength in the direction that is checked", "照査する方向の耐力"),
    only=given(demand),
    latex="M_{ud}",
)
utilisation = m.check(
    M_u,
    beside=[M_j_rev_t0, M_j_rev_t1],
    covers=(
        "Checked: the joint panel, at the lower end of t unless t is given. A positive moment is in the step's direction; a "
        "negative one, or one in both directions, meets the weaker. Not checked: the column's bars, anchorage, and the members.",
        "照査の対象は接合部パネルのみで、t の入力がなければ両端のうち小さい方の耐力を用いる。正のモーメントは段差の方向で、"
        "負または両方向のモーメントは弱い側の方向で照査する。柱主筋、定着、梁と柱は照査していない。",
    ),
)

m.warn(
    given(demand) & ~(M_u_fwd > 0),
    (
        "There is no verdict: the model has no result at one end of t, so the lower end is not known. Give t if you know it.",
        "t の一端でモデルが成立せず、耐力の下限が不明であるため、判定していない。t が既知であれば入力すること。",
    ),
)
m.warn(
    both_ways & ~(M_u_rev > 0),
    (
        "There is no verdict: the model has no result for loading the other way, so the weaker direction is not known.",
        "逆方向の載荷でモデルが成立せず、弱い側の方向の耐力が不明であるため、判定していない。",
    ),
)
m.warn(
    both_ways & (step > 0) & (M_u_rev < M_u_fwd),
    (
        "Loading the other way governs, with {M_u_rev}. The paper does not analyse that direction.",
        "逆方向の載荷（耐力 {M_u_rev}）で決まる。論文はこの方向を解析していない。",
    ),
)
m.warn(
    stepped & (M_j > M_j_level),
    (
        "The step raises M_j from {M_j_level} to {M_j}. That gain needs the column's bars to carry T_c = {T_c}, which is not "
        "checked, and the paper's specimen with a small step tested weaker than the level one.",
        "段差により M_j が {M_j_level} から {M_j} に増加している。この増加には柱主筋が T_c = {T_c} を負担する必要があるが、"
        "照査していない。また論文の段差の小さい試験体は、段差のない試験体より実験耐力が低かった。",
    ),
)
m.warn(
    ~both_ways & (utilisation * M_u > M_u_rev),
    (
        "The demand of {demand}, with its factors, is over {M_u_rev}, the lower end for loading the other way. The verdict "
        "does not cover that direction.",
        "作用モーメント {demand}（安全係数を考慮）は、逆方向の耐力の下限 {M_u_rev} を超えている。逆方向の載荷は判定に含まれない。",
    ),
)
m.warn(
    stepped & given(demand) & ~both_ways & ~(M_u_rev > 0),
    (
        "For loading the other way, the model has no result at one end of t. The verdict does not cover that direction.",
        "逆方向の載荷では t の一端でモデルが成立しない。逆方向の載荷は判定に含まれない。",
    ),
)
