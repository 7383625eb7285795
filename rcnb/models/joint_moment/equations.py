"""Moment carried by a cruciform joint: eqs. 3a to 3e of Dong, Hanai, Uchida and Shirakawa.

The paper prints them for its level specimen at t = 0, with the dimensions put in. The general form is our
derivation. It gives the paper's two stepped results with nothing fitted to them.
"""

from rcnb.define import DERIVED, Expr, Number, given, sqrt
from rcnb.models.joint_moment.inputs import A_s, D_b, D_c, H, L, T_b, b_b, b_c, beta_3, f_cd, f_y, j_b, j_c, m, step, t

m.section(("The panel", "パネルゾーン"))
e = m.working("e", step / 2, "mm", ("offset of each beam from the centre", "接合部中心からの梁の偏心"), eq=DERIVED)
S = m.working("S", beta_3 * f_cd, "N/mm2", ("stress in the stress blocks", "ストレスブロックの応力度"), eq="3e")


def equilibrium(Q: Expr, R: Expr, T_c: Expr, C_1x: Expr, C_1y: Expr, C_2x: Expr, C_2y: Expr) -> None:
    """Each of these sums is zero. The sheet ends by putting the forces back into them."""
    m.balance(-T_b - t * T_b + C_1x + C_2x, "kN", ("level forces on a beam", "梁の水平力"), eq="3a")
    m.balance(-T_c + C_1y - C_2y + Q, "kN", ("upright forces on a beam", "梁の鉛直力"), eq="3b")
    m.balance(-T_b + t * T_b + C_1x - C_2x + R, "kN", ("level forces on a column", "柱の水平力"), eq="3c")
    m.balance(-T_c + C_1y + C_2y, "kN", ("upright forces on a column", "柱の鉛直力"), eq="3d")
    m.balance(
        -(L / 2) * Q
        + j_c / 2 * T_c
        - (C_1x**2 + C_1y**2) / (2 * b_c * S)
        + (D_c / 2 - C_2y / (2 * b_b * S)) * C_2y
        + (j_b / 2 - e) * (1 - t) * T_b
        + (D_b / 2 + e - C_2x / (2 * b_b * S)) * C_2x,
        "kN*m",
        ("moments on a beam, about the centre O", "梁の中心 O まわりのモーメント"),
        eq="3e",
    )


# Their solution. Eqs. 3a to 3d make every force linear in Q, so that eq. 3e is A Q^2 + B Q + C = 0.

k = m.working(
    "k",
    (D_c / 2) / (D_b / 2 - e),
    "",
    ("C_1y/C_1x, as C_1 is normal to its cut", "C_1y/C_1x（C_1 は分割面に直交）"),
    eq=DERIVED,
)
lam = m.working(
    "lambda", L / (2 * H), "", ("half the column shear, per unit of Q", "Q あたりの柱せん断力の1/2"), eq=DERIVED
)
u = m.working(
    "u",
    (1 + k**2) / (2 * b_c * S),
    "mm/N",
    ("lever arm of C_1, per unit of force", "C_1 の単位力あたりの腕の長さ"),
    eq=DERIVED,
)
v = m.working(
    "v",
    1 / (2 * b_b * S),
    "mm/N",
    ("lever arm lost by C_2, per unit of force", "C_2 の単位力あたりの腕の減少"),
    eq=DERIVED,
)
arm = j_c * k / 2 + (j_b / 2 - e) * (1 - t) + (D_b / 2 + e) * t  # of T_b, before the stress blocks take their share

m.section(("Equilibrium of moments: A Q² + B Q + C = 0", "モーメントの釣合い: A Q² + B Q + C = 0"))
A = m.working("A", -u * lam**2 - v * (lam**2 + Number(1) / 4), "mm/N", ("coefficient of Q²", "Q² の係数"), eq="3e")
B = m.working(
    "B",
    -(L / 2) + j_c / 2 * (Number(1) / 2 - k * lam) + D_c / 4 + (D_b / 2 + e) * lam + 2 * lam * T_b * (u - v * t),
    "mm",
    ("coefficient of Q", "Q の係数"),
    eq="3e",
)
C = m.working("C", T_b * arm - T_b**2 * (u + v * t**2), "kN*m", ("constant term", "定数項"), eq="3e")
# The schoolbook form of this root loses its digits: from four figures it gives 87 for 93.5.
Q = m.step("Q", 2 * C / (-B + sqrt(B**2 - 4 * A * C)), "kN", ("beam shear", "梁のせん断力"), eq="3e")

m.section(("Forces on the cuts", "分割面に生じる力"))
R = m.step("R", Q * L / H, "kN", ("column shear", "柱のせん断力"), eq=DERIVED)
C_1x = m.step("C_1x", T_b - R / 2, "kN", ("compression at the centre, level", "中央の圧縮力の水平成分"), eq="3a, 3c")
C_1y = m.step("C_1y", k * C_1x, "kN", ("compression at the centre, upright", "中央の圧縮力の鉛直成分"), eq=DERIVED)
C_2x = m.step(
    "C_2x", t * T_b + R / 2, "kN", ("compression at the corner, level", "入隅の圧縮力の水平成分"), eq="3a, 3c"
)
C_2y = m.step("C_2y", Q / 2, "kN", ("compression at the corner, upright", "入隅の圧縮力の鉛直成分"), eq="3b, 3d")
T_c = m.step("T_c", C_1y + C_2y, "kN", ("force in the column's tension bars", "柱の引張主筋の引張力"), eq="3d")
equilibrium(Q, R, T_c, C_1x, C_1y, C_2x, C_2y)

m.section(("Joint moment", "接合部耐力"))
M_j = m.step("M_j", Q * L, "kN*m", ("joint moment", "接合部耐力"), eq="1")

# Where the model ends.

m.refuse(
    C <= 0,
    (
        "T_b = {T_b} is more than the concrete of the panel can balance: eq. 3e has C = {C}, and needs C over 0.",
        "T_b = {T_b} は接合部のコンクリートで釣り合う大きさを超えている。式(3e)の C = {C} は正でなければならない。",
    ),
)
m.refuse(
    C_1x <= 0,
    (
        "H = {H} is too short for L = {L}: the column shear R = {R} must be under twice T_b = {T_b}.",
        "H = {H} が L = {L} に対して短すぎる。柱のせん断力 R = {R} は T_b = {T_b} の2倍未満でなければならない。",
    ),
)
m.refuse(
    C_1y / (b_c * S) > D_c / 2,
    (
        "With T_b = {T_b}, the stress block of C_1y = {C_1y} is longer than its cut. The panel needs a smaller T_b, or more "
        "width, depth or concrete strength.",
        "T_b = {T_b} では、C_1y = {C_1y} のストレスブロックが分割面より長くなる。T_b を小さくするか、断面またはコンクリート強度を"
        "大きくすること。",
    ),
)
m.refuse(
    C_2y / (b_b * S) > D_c / 2,
    (
        "With T_b = {T_b}, the stress block of C_2y = {C_2y} is longer than its cut. The panel needs a smaller T_b, or more "
        "width, depth or concrete strength.",
        "T_b = {T_b} では、C_2y = {C_2y} のストレスブロックが分割面より長くなる。T_b を小さくするか、断面またはコンクリート強度を"
        "大きくすること。",
    ),
)
m.refuse(
    C_2x / (b_b * S) > D_b / 2 + e,
    (
        "With T_b = {T_b}, the stress block of C_2x = {C_2x} is longer than its cut. The panel needs a smaller T_b, or more "
        "width, depth or concrete strength.",
        "T_b = {T_b} では、C_2x = {C_2x} のストレスブロックが分割面より長くなる。T_b を小さくするか、断面またはコンクリート強度を"
        "大きくすること。",
    ),
)

m.section(("At both ends of t", "t の両端での値"))
M_j_t0 = m.repeat("M_j_t0", M_j, {t: 0}, ("joint moment (t = 0)", "接合部耐力（t = 0）"), label="t = 0")
M_j_t1 = m.repeat("M_j_t1", M_j, {t: 1}, ("joint moment (t = 1)", "接合部耐力（t = 1）"), label="t = 1")
m.answer(M_j, M_j_t0, M_j_t1, check=False)

m.warn(
    step < 0,
    (
        "step = {step} is negative. The paper does not analyse that direction of loading.",
        "段差 {step} は負である。論文は負載荷を解析していない。",
    ),
)
m.warn(
    step > j_b / 2,
    (
        "step = {step} is over half of j_b = {j_b}, the largest that the paper analyses.",
        "段差 {step} は、論文が解析した最大値である j_b = {j_b} の1/2を超えている。",
    ),
)
m.warn(
    T_b >= A_s * f_y,
    (
        "T_b = {T_b} reaches the yield force of the bars, A_s = {A_s} times f_y = {f_y}. The model assumes that the "
        "joint fails first.",
        "T_b = {T_b} は主筋の降伏荷重（A_s = {A_s} × f_y = {f_y}）に達している。モデルは接合部の破壊が先行すると仮定している。",
    ),
)
# Eq. 3e falls with Q at its root, so Q moves with T_b as eq. 3e itself does.
m.warn(
    arm < 2 * u * C_1x + 2 * v * t * C_2x,
    (
        "M_j would fall if T_b = {T_b} rose: the stress blocks have used up the lever arm, and the joint is past "
        "its peak in this model.",
        "T_b = {T_b} を増やすと M_j が減少する領域である。ストレスブロックが大きく、モデル上の最大耐力を過ぎている。",
    ),
)

m.note(
    ~((M_j_t0 > 0) & (M_j_t1 > 0)),
    (
        "Where the model has no result at one end of t, or at both, the range of M_j is not whole.",
        "t の一端または両端でモデルが成立しない場合、M_j の範囲の一部は求められない。",
    ),
)
m.note(
    ~given(T_b),
    (
        "T_b is assumed to be the bar force when the beam's extreme fibre reaches fc, by a linear cracked section.",
        "T_b は、梁の圧縮縁が fc に達するときの主筋の引張力を線形のひび割れ断面で求めた仮定値である。",
    ),
)

m.evidence(
    (
        "Compared with the paper's calculation for two specimens, and with no measured strength.",
        "論文の2体の試験体の計算値と比較したのみで、実験値との比較はできていない。",
    ),
    line=("The model has been set against no measured strength.", "実験値との比較はできていない。"),
)
m.limit(
    (
        "The real t lies somewhere between 0 and 1, so read M_j together with its values at both ends.",
        "実際の t は 0 と 1 の間にある。M_j は両端での値と合わせて判断する。",
    )
)
m.limit(
    (
        "This is a simplified Kusuhara-Shiohara model, with no joint hoops and no axial load in the column. The "
        "column's bars are not checked for yield.",
        "楠原・塩原のモデルを簡略化したもので、横補強筋と柱の軸力を考慮しない。柱主筋の降伏は照査していない。",
    )
)
m.limit(
    (
        "The paper prints the equations for its level specimen only. The general form is derived from them.",
        "論文の式は段差のない試験体についてのもので、一般形はそこから誘導したものである。",
    )
)
m.erratum(
    (
        "Eq. 3b needs −C_2y, to read −T_c + C_1y − C_2y + Q = 0, as it is used here. As printed it forces Q = 0.",
        "式(3b)は、ここで用いたとおり −T_c + C_1y − C_2y + Q = 0 が正しい。C_2y の符号が記載のままでは Q = 0 となる。",
    )
)
m.erratum(
    (
        "The text says beta_3 = 0.85, which gives 91.6 kN·m. The printed results follow from 1.0, which is "
        "back-calculated. The default stays 0.85.",
        "本文は beta_3 = 0.85 としているが、その場合は 91.6 kN·m である。記載の結果は 1.0（逆算値）から得られる。"
        "既定値は 0.85 のままである。",
    )
)
m.erratum(
    (
        "The column height is not printed. Eq. 4 implies R = 1.1 Q, so H = 2275 mm is back-calculated.",
        "柱の支点間距離の記載がない。式(4)から R = 1.1 Q となるため、H = 2275 mm は逆算値である。",
    )
)
m.erratum(
    (
        "The text puts the peak of No. 1 near t = 0.5. The curve is flat, and peaks near 0.4.",
        "本文は No. 1 の最大値を t = 0.5 付近としているが、曲線は平坦で、最大は 0.4 付近である。",
    )
)
m.erratum(
    (
        "Our copy has lost the figures with the measured strengths and with the trilinear law for T_b. That law gave "
        "221 kN, and a linear cracked section gives 212.3 kN. The authors' names in Roman letters are our reading.",
        "手元の写しでは、実験値の図と T_b を求める構成則（トリリニア型）の図が欠落している。論文の T_b は 221 kN、線形の"
        "ひび割れ断面では 212.3 kN である。著者名のローマ字表記は当方の読みによる。",
    )
)
