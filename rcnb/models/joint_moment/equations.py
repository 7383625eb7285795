"""Moment carried by a cruciform joint: eqs. 3a to 3e of Dong, Hanai, Uchida and Shirakawa.

The paper prints them for its level specimen, with the dimensions put in. The general form is our
derivation. It gives the paper's two stepped results with nothing fitted to them. Moments about the
centre O of the panel, for the piece that holds one beam (eq. 3e):

    0 = -(L/2) Q + (j_c/2) T_c - (C_1x^2 + C_1y^2)/(2 b_c S) + (D_c/2 - C_2y/(2 b_b S)) C_2y
        + (j_b/2 - e)(1 - t) T_b + (D_b/2 + e - C_2x/(2 b_b S)) C_2x

Eqs. 3a to 3d make every force linear in Q, so this is A Q^2 + B Q + C = 0.
"""

from rcnb.core.bars import Steel
from rcnb.core.definition import (
    ASSUMED,
    CONCRETE_MODULUS,
    CONCRETE_STRENGTH,
    DERIVED,
    FORCE,
    SIZE,
    STEEL_MODULUS,
    STEEL_STRENGTH,
    ModelSpec,
)
from rcnb.core.expr import Expr, Number, Symbol, given, minimum, sqrt
from rcnb.core.text import Text
from rcnb.models.materials import concrete_modulus

m = ModelSpec(
    "joint-moment",
    title=Text("Moment carried by a level or stepped beam-column joint", "段差梁柱接合部の接合部モーメント"),
    source=Text(
        'T. Dong, N. Hanai, K. Uchida, T. Shirakawa, "RC 段差梁柱接合部における応力伝達に関する研究" (names romanised by us)',
        "董添文、花井伸明、内田和弘、白川敏夫「RC 段差梁柱接合部における応力伝達に関する研究」",
    ),
    purpose=Text(
        "The moment that a cruciform joint carries when its two beams sit at different heights, which the AIJ "
        "standard does not cover. The panel is cut along its diagonals and the pieces are held in equilibrium.",
        "左右の梁に段差がある十字形接合部の耐力は、RC規準に記述がありません。パネルゾーンを対角線で分割し、"
        "各部分の力の釣合いから接合部モーメントを求めます。",
    ),
)

m.group("Column", "柱")
b_c = m.input("b_c", "mm", ("column width", "柱幅"), SIZE, tested=250)
D_c = m.input("D_c", "mm", ("column depth", "柱せい"), SIZE, tested=250)
j_c = m.input("j_c", "mm", ("distance between the column's outer bars", "柱の主筋間距離"), SIZE, tested=200)
H = m.input("H", "mm", ("distance between the column's pins", "柱の支点間距離"), SIZE)

m.group("Beams", "梁")
b_b = m.input("b_b", "mm", ("beam width", "梁幅"), SIZE, tested=150)
D_b = m.input("D_b", "mm", ("beam depth", "梁せい"), SIZE, tested=300)
j_b = m.input("j_b", "mm", ("distance between a beam's outer bars", "梁の主筋間距離"), SIZE, tested=250)
L = m.input("L", "mm", ("distance between the beams' load points", "梁の載荷点間距離"), SIZE, tested=2500)
step = m.input("step", "mm", ("offset of the two beams", "段差"), (-SIZE[1], SIZE[1]), default=0, tested=(0, 125),
               latex=r"\mathrm{step}")

m.group("Concrete", "コンクリート")
fc = m.input("fc", "N/mm2", ("concrete strength", "コンクリートの圧縮強度"), CONCRETE_STRENGTH, tested=28.6, latex="f_{c}")
beta_3 = m.input("beta_3", "", ("stress-block factor", "ストレスブロックの係数"), (0.1, 1.5), default=0.85)

m.group("Beam bars", "梁主筋")
T_b = m.input("T_b", "kN", ("force in a beam's tension bars", "梁の引張主筋の引張力"), FORCE)
t = m.input("t", "", ("tension on the compression side, as a share of T_b", "圧縮側の主筋の引張力と T_b の比"), (0, 1),
            default=0)
A_s = m.input("A_s", "mm2", ("area of one face's bars", "片側の主筋の断面積"), (1, 1_000_000), needed=~given(T_b),
              tested=356.7, bars=Steel())
f_y = m.input("f_y", "N/mm2", ("yield strength of the bars", "主筋の降伏強度"), STEEL_STRENGTH, needed=~given(T_b),
              tested=830)
E_c = m.input("E_c", "N/mm2", ("modulus of the concrete", "コンクリートのヤング係数"), CONCRETE_MODULUS, needed=~given(T_b))
E_s = m.input("E_s", "N/mm2", ("modulus of the steel", "鉄筋のヤング係数"), STEEL_MODULUS, default=200_000,
              needed=~given(T_b))

m.refuse(j_c >= D_c, "j_c = {j_c} must be less than the column depth D_c = {D_c}.",
         "j_c = {j_c} は柱せい D_c = {D_c} より小さくなければなりません。")
m.refuse(j_b >= D_b, "j_b = {j_b} must be less than the beam depth D_b = {D_b}.",
         "j_b = {j_b} は梁せい D_b = {D_b} より小さくなければなりません。")
m.refuse(abs(step) > 0.7 * D_b,
         "step = {step} is beyond 0.7 times D_b = {D_b}, where the model degenerates.",
         "step = {step} は D_b = {D_b} の0.7倍を超えており、モデルが成立しません。")
m.refuse(L <= D_c, "L = {L} must be more than the column depth D_c = {D_c}.",
         "L = {L} は柱せい D_c = {D_c} より大きくなければなりません。")
m.refuse(H <= D_b + abs(step), "H = {H} must be more than the height of the joint, D_b = {D_b} plus the step.",
         "H = {H} は接合部の高さ（D_b = {D_b} と段差の和）より大きくなければなりません。")

# A linear cracked section with equal bars on both faces, when its extreme fibre reaches fc.
m.section("Force in the bars", "主筋の引張力")
m.unless_given(E_c, concrete_modulus(fc), ASSUMED)
n = m.working("n", E_s / E_c, "", ("modular ratio", "ヤング係数比"), ASSUMED)
d_b = m.working("d_b", (D_b + j_b) / 2, "mm", ("effective depth of the beam", "梁の有効せい"), ASSUMED)
x_n = m.working("x_n", 2 * n * A_s / b_b * (sqrt(1 + b_b * D_b / (2 * n * A_s)) - 1), "mm",
                ("neutral-axis depth of the cracked beam", "ひび割れ断面の中立軸深さ"), ASSUMED)
m.unless_given(T_b, A_s * minimum(n * fc * ((d_b - x_n) / x_n), f_y), ASSUMED)

m.section("The panel", "パネルゾーン")
e = m.working("e", step / 2, "mm", ("offset of each beam from the centre", "接合部中心からの梁の偏心"), DERIVED)
k = m.working("k", (D_c / 2) / (D_b / 2 - e), "", ("C_1y/C_1x, as C_1 is normal to its cut", "C_1y/C_1x（C_1 は分割面に直交）"),
              DERIVED)
S = m.working("S", beta_3 * fc, "N/mm2", ("stress in the stress blocks", "ストレスブロックの応力度"), "3e")
lam = m.working("lambda", L / (2 * H), "", ("half the column shear, per unit of Q", "Q あたりの柱せん断力の1/2"), DERIVED)
u = m.working("u", (1 + k**2) / (2 * b_c * S), "mm/N", ("lever arm of C_1, per unit of force", "C_1 の単位力あたりの腕の長さ"),
              DERIVED)
v = m.working("v", 1 / (2 * b_b * S), "mm/N", ("lever arm lost by C_2, per unit of force", "C_2 の単位力あたりの腕の減少"),
              DERIVED)

m.section("Equilibrium of moments: A Q² + B Q + C = 0", "モーメントの釣合い: A Q² + B Q + C = 0")
A = m.working("A", -u * lam**2 - v * (lam**2 + Number(1) / 4), "mm/N", ("coefficient of Q²", "Q² の係数"), "3e")


def _arm(t: Expr) -> Expr:
    """The lever arm of T_b, before the stress blocks take their share."""
    return j_c * k / 2 + (j_b / 2 - e) * (1 - t) + (D_b / 2 + e) * t


def _quadratic(t: Expr, tag: str = "", at: str = "") -> tuple[Symbol, Expr]:
    """Declares B and C for one value of t. Returns C, and the positive root."""
    B = m.working(f"B{tag}",
                  -(L / 2) + j_c / 2 * (Number(1) / 2 - k * lam) + D_c / 4 + (D_b / 2 + e) * lam
                  + 2 * lam * T_b * (u - v * t),
                  "mm", (f"coefficient of Q{at}", f"Q の係数{at}"), "3e")
    C = m.working(f"C{tag}", T_b * _arm(t) - T_b**2 * (u + v * t**2), "kN*m", (f"constant term{at}", f"定数項{at}"), "3e")
    # The schoolbook form of this root loses its digits: from four figures it gives 87 for 93.5.
    return C, 2 * C / (-B + sqrt(B**2 - 4 * A * C))


def _column_shear(Q: Expr) -> Expr:
    return Q * L / H


def _C_1x(R: Expr) -> Expr:
    return T_b - R / 2


def _C_2x(R: Expr, t: Expr) -> Expr:
    return t * T_b + R / 2


def _C_2y(Q: Expr) -> Expr:
    return Q / 2


def _misfits(Q: Expr, t: Expr) -> dict[str, Expr]:
    """For each compression, whether its stress block is longer than its cut."""
    R = _column_shear(Q)
    return {
        "C_1y": k * _C_1x(R) / (b_c * S) > D_c / 2,
        "C_2y": _C_2y(Q) / (b_b * S) > D_c / 2,
        "C_2x": _C_2x(R, t) / (b_b * S) > D_b / 2 + e,
    }


C, positive_root = _quadratic(t)
m.refuse(C <= 0,
         "T_b = {T_b} is more than the concrete of the panel can balance: eq. 3e has C = {C}, and needs C over 0.",
         "T_b = {T_b} は接合部のコンクリートで釣り合う大きさを超えています。式(3e)の C = {C} は正でなければなりません。")
Q = m.step("Q", positive_root, "kN", ("beam shear", "梁のせん断力"), "3e")

m.section("Forces on the cuts", "分割面に生じる力")
R = m.step("R", _column_shear(Q), "kN", ("column shear", "柱のせん断力"), DERIVED)
C_1x = m.step("C_1x", _C_1x(R), "kN", ("compression at the centre, level", "中央の圧縮力の水平成分"), "3a, 3c")
C_1y = m.step("C_1y", k * C_1x, "kN", ("compression at the centre, upright", "中央の圧縮力の鉛直成分"), DERIVED)
C_2x = m.step("C_2x", _C_2x(R, t), "kN", ("compression at the corner, level", "入隅の圧縮力の水平成分"), "3a, 3c")
C_2y = m.step("C_2y", _C_2y(Q), "kN", ("compression at the corner, upright", "入隅の圧縮力の鉛直成分"), "3b, 3d")
T_c = m.step("T_c", C_1y + C_2y, "kN", ("force in the column's tension bars", "柱の引張主筋の引張力"), "3d")
m.refuse(C_1x <= 0,
         "H = {H} is too short for L = {L}: the column shear R = {R} must be under twice T_b = {T_b}.",
         "H = {H} が L = {L} に対して短すぎます。柱のせん断力 R = {R} は T_b = {T_b} の2倍未満でなければなりません。")
for force, misfit in _misfits(Q, t).items():
    m.refuse(misfit,
             f"With T_b = {{T_b}}, the stress block of {force} = {{{force}}} is longer than its cut. The panel needs "
             "a smaller T_b, or more width, depth or concrete strength.",
             f"T_b = {{T_b}} では、{force} = {{{force}}} のストレスブロックが分割面より長くなります。T_b を小さくするか、"
             "断面またはコンクリート強度を大きくしてください。")

m.section("Joint moment", "接合部モーメント")
M_j = m.step("M_j", Q * L, "kN*m", ("joint moment", "接合部モーメント"), "1")


def _at_end(end: int) -> Symbol:
    """M_j at one end of t. It has no value where the model has no result at that end."""
    at = f" (t = {end})"
    C, root = _quadratic(Number(end), f"_t{end}", at)
    Q = m.working(f"Q_t{end}", root, "kN", (f"beam shear{at}", f"梁のせん断力{at}"), "3e")
    holds = (C > 0) & (_C_1x(_column_shear(Q)) > 0)
    for misfit in _misfits(Q, Number(end)).values():
        holds = holds & ~misfit
    return m.step(f"M_j_t{end}", Q * L, "kN*m", (f"joint moment{at}", f"接合部モーメント{at}"), "1", only=holds)


m.section("At both ends of t", "t の両端での値")
M_j_t0, M_j_t1 = _at_end(0), _at_end(1)
m.answers(M_j, M_j_t0, M_j_t1)

m.warn(step < 0, "step = {step} is negative. The paper does not analyse that direction of loading.",
       "step = {step} は負です。論文は負載荷を解析していません。")
m.warn(step > j_b / 2, "step = {step} is over half of j_b = {j_b}, the largest that the paper analyses.",
       "step = {step} は、論文が解析した最大値である j_b = {j_b} の1/2を超えています。")
m.warn(T_b >= A_s * f_y,
       "T_b = {T_b} reaches the yield force of the bars, A_s = {A_s} times f_y = {f_y}. The model assumes that the "
       "joint fails first.",
       "T_b = {T_b} は主筋の降伏荷重（A_s = {A_s} × f_y = {f_y}）に達しています。モデルは接合部の破壊が先行すると仮定しています。")
# Eq. 3e falls with Q at its root, so Q moves with T_b as eq. 3e itself does.
m.warn(_arm(t) < 2 * u * C_1x + 2 * v * t * C_2x,
       "M_j would fall if T_b = {T_b} rose: the stress blocks have used up the lever arm, and the joint is past "
       "its peak in this model.",
       "T_b = {T_b} を増やすと M_j が減少する領域です。ストレスブロックが大きく、モデル上の最大耐力を過ぎています。")

m.note(~((M_j_t0 > 0) & (M_j_t1 > 0)),
       "The model has no result at one end of t, or at both, so the range of M_j is not whole.",
       "t の一端または両端ではモデルが成立せず、M_j の範囲の一部は求められません。")
m.note(~given(T_b),
       "T_b is assumed to be the bar force when the beam's extreme fibre reaches fc, by a linear cracked section. "
       "For the specimen that gives 212.3 kN; the paper's trilinear law, whose figure is lost, gave 221 kN.",
       "T_b は、梁の圧縮縁が fc に達するときの主筋の引張力を線形のひび割れ断面で求めた仮定値です。試験体では "
       "212.3 kN となります。論文のトリリニア型の構成則（図は欠落）では 221 kN です。")
m.check(M_j)

m.evidence = Text(
    "Compared with the paper's calculation for two specimens, whose measured strengths are in a lost figure. We have "
    "no test to set it against.",
    "論文の2体の試験体の計算値と比較しています。実験値は欠落した図の中にあり、実験との比較はできていません。",
)
m.limit("The real t lies somewhere between 0 and 1, so read M_j together with its values at both ends.",
        "実際の t は 0 と 1 の間にあります。M_j は両端での値と合わせて判断してください。")
m.limit("This is a simplified Kusuhara-Shiohara model, with no joint hoops and no axial load in the column. The "
        "column's bars are not checked for yield.",
        "楠原・塩原のモデルを簡略化したもので、横補強筋と柱の軸力を考慮しません。柱主筋の降伏は照査していません。")
m.limit("The paper prints the equations for its level specimen only. The general form is our derivation.",
        "論文の式は段差のない試験体についてのものです。一般形は当方で誘導したものです。")
m.erratum("Eq. 3b needs −C_2y. As printed it forces Q = 0.", "式(3b)の C_2y の符号は負です。記載のままでは Q = 0 となります。")
m.erratum("The text says beta_3 = 0.85, which gives 91.6 kN·m. The printed results follow from 1.0, which is "
          "back-calculated. The default stays 0.85.",
          "本文は beta_3 = 0.85 としていますが、その場合は 91.6 kN·m です。記載の結果は 1.0（逆算値）から得られます。"
          "既定値は 0.85 のままです。")
m.erratum("The column height is not printed. Eq. 4 implies R = 1.1 Q, so H = 2275 mm is back-calculated.",
          "柱の支点間距離の記載がありません。式(4)から R = 1.1 Q となるため、H = 2275 mm は逆算値です。")
m.erratum("The text puts the peak of No. 1 near t = 0.5. The curve is flat, and peaks near 0.4.",
          "本文は No. 1 の最大値を t = 0.5 付近としていますが、曲線は平坦で、最大は 0.4 付近です。")
