"""Shear strength of a cruciform joint by the AIJ's guidelines of 1999."""

from rcnb.define import ASSUMED, DERIVED, given, minimum
from rcnb.models.joint_moment import check  # noqa: F401, as it declares the demand
from rcnb.models.joint_moment.inputs import D_c, H, L, b_b, b_c, d_b, fc, m, step

code = m.code(
    "aij-joint",
    title=("AIJ 1999 joint shear", "日本建築学会 靱性保証型指針 接合部せん断強度"),
    source=(
        'AIJ, "鉄筋コンクリート造建物の靱性保証型耐震設計指針・同解説", 1999',
        "日本建築学会「鉄筋コンクリート造建物の靱性保証型耐震設計指針・同解説」1999",
    ),
)
M_j = code.input(
    "M_j", "kN*m", ("joint moment to compare with", "比較する接合部モーメント"), limits=(1e-9, 1e9), needed=False
)
kappa = code.input(
    "kappa",
    "",
    ("factor for shape: 1.0 for a cruciform joint", "接合部の形状係数（十字形は1.0）"),
    limits=(0.4, 1),
    default=1.0,
)
phi = code.input(
    "phi",
    "",
    ("0.85 without transverse beams on both sides, else 1.0", "直交梁の補正係数（両側にある場合1.0、他は0.85）"),
    limits=(0.85, 1),
    default=0.85,
)

F_j = code.step("F_j", 0.8 * fc**0.7, "N/mm2", ("shear strength of the joint's concrete", "接合部のせん断強度の基準値"))
b_j = code.step("b_j", b_b + 2 * minimum((b_c - b_b) / 4, D_c / 4), "mm", ("effective width", "接合部の有効幅"))
V_ju = code.step("V_ju", kappa * phi * F_j * b_j * D_c, "kN", ("joint shear strength", "接合部のせん断強度"))

j = code.step("j", 7 * d_b / 8, "mm", ("lever arm of the beams", "梁の応力中心間距離"), eq=ASSUMED)
shear_per_moment = (1 - D_c / L) / j - 1 / H  # the column shear R is M_j/H
V_j = code.step(
    "V_j",
    M_j * shear_per_moment,
    "kN",
    ("joint shear at M_j", "M_j のときの接合部せん断力"),
    eq=DERIVED,
    only=given(M_j),
)
M_ju = code.step(
    "M_ju", V_ju / shear_per_moment, "kN*m", ("joint moment at V_ju", "V_ju のときの接合部モーメント"), eq=DERIVED
)
code.answer(M_ju, V_ju, V_j)

code.refuse(
    b_b > b_c,
    (
        "The beam, b_b = {b_b}, is wider than the column, b_c = {b_c}.",
        "梁幅 b_b = {b_b} が柱幅 b_c = {b_c} を超えている。",
    ),
)
code.refuse(
    shear_per_moment <= 0,
    (
        "With L = {L} and H = {H}, a moment puts no shear into the joint.",
        "L = {L}、H = {H} では、モーメントによる接合部せん断力が正にならない。",
    ),
)
code.note(
    given(M_j),
    (
        "The code gives a shear, V_ju = {V_ju}. The joint shear at M_j is {V_j}, with j = {j} assumed (7/8 of d).",
        "規準値はせん断力 V_ju = {V_ju} である。M_j のときの接合部せん断力は {V_j}（j = {j}、有効せいの7/8と仮定）である。",
    ),
)
code.note(abs(step) > 0, ("It knows nothing of a step.", "段差は考慮されない。"))
code.evidence(("It agrees with the public program hrntsm/SEPIKA.", "公開プログラム hrntsm/SEPIKA と照合している。"))
code.in_check().warn(
    abs(step) > 0,
    (
        "The beams are stepped by {step}, which this formula does not count.",
        "梁に {step} の段差があるが、この式は段差を考慮しない。",
    ),
    unless="joint-moment",
)
