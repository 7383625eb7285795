"""Beams by five codes in shear, and one in bending.

The design strengths and partial factors in these formulas count only in a check. A comparison leaves them out.
"""

from rcnb.define import Definition, Expr, Symbol, cases, given, maximum, minimum, otherwise, root, sqrt, when
from rcnb.models.beam_shear import equations
from rcnb.models.beam_shear.check import axial, demand, gamma_b, gamma_bc, gamma_bm, gamma_bs
from rcnb.models.beam_shear.examples import SHOWCASE
from rcnb.models.beam_shear.inputs import a, b_w, d, f_cd, f_wy, f_wyd, f_y, fc, gamma_c, gamma_s, h, m, p_c, p_w
from rcnb.models.common import eurocode_concrete, eurocode_nu, warn_of_per_cent

JSCE = ("The JSCE standard for concrete structures", "土木学会 コンクリート標準示方書")
STRENGTH = ("shear strength", "せん断耐力")
CONCRETE = ("concrete's share", "コンクリートの分担分")
STIRRUPS = ("stirrups' share", "せん断補強鉄筋の分担分")
CONCRETE_STRESS = ("shear strength of the concrete", "コンクリートのせん断強度")
FOR_STEEL = ("factor for tension steel", "引張鋼材比の係数")
AS_TENSION = (
    "The axial force of {axial} is taken as tension, whatever its sign, as programs differ in their signs.",
    "軸力 {axial} は、符号の定義がプログラムにより異なるため、符号によらず引張として扱っている。",
)
AXIAL_LEFT_OUT = ("It leaves out the axial force of {axial}.", "軸力 {axial} は考慮していない。")
WEBDAN = (
    "It agrees with the public program structuralengine/WebDan.",
    "公開プログラム structuralengine/WebDan と照合している。",
)
has_axial = abs(axial) > 0


def _beta_d(code: Definition) -> Symbol:
    return code.step("beta_d", minimum(root(1000 / d, 4), 1.5), "", ("factor for depth", "有効高さの係数"))


def _bar_concrete(code: Definition) -> tuple[Symbol, Symbol, Symbol]:
    f_vcd = code.step("f_vcd", minimum(0.2 * root(f_cd, 3), 0.72), "N/mm2", CONCRETE_STRESS)
    return f_vcd, _beta_d(code), code.step("beta_p", minimum(root(100 * p_c, 3), 1.5), "", FOR_STEEL)


def _with_stirrups(expr: Expr) -> Expr:
    return cases(when(p_w > 0, expr), otherwise(0))


def _crushing(code: Definition, most: float) -> Symbol:
    meaning = ("web-crushing strength", "斜め圧縮破壊耐力")
    return code.working("V_wcd", equations.web_crushing(most) / gamma_bc, "kN", meaning, latex="V_{wcd}")


def _note_crushing(code: Definition, V_wcd: Symbol, strength: Symbol) -> None:
    code.note(V_wcd <= strength, ("Web crushing governs.", "斜め圧縮破壊で決まる。"))


def _bending_strength(code: Definition) -> Expr:
    """By the stress block. k_1 and the ultimate strain take fc as given, as three public programs do."""
    k_1 = code.working("k_1", minimum(1 - 0.003 * fc, 0.85), "", ("stress-block factor", "等価応力ブロックの係数"))
    eps = code.working(
        "eps_cu", minimum(maximum((155 - fc) / 30000, 0.0025), 0.0035), "", ("ultimate strain", "終局ひずみ")
    )
    f_yd = code.working(
        "f_yd", f_y / gamma_s, "N/mm2", ("design yield strength of the main bars", "主鉄筋の設計降伏強度")
    )
    p_b = code.working(
        "p_b",
        k_1 * (0.52 + 80 * eps) * eps / (eps + f_yd / 200000) * f_cd / f_yd,
        "",
        ("balanced steel ratio", "釣合い鉄筋比"),
    )
    p = code.working("p", minimum(p_c, p_b), "", ("steel ratio that counts", "算定に用いる鉄筋比"))
    return p * b_w * d**2 * f_yd * (1 - p * f_yd / (2 * k_1 * f_cd))


def _beta_n(code: Definition) -> tuple[Symbol, Expr]:
    """The standards' factor for axial tension, and where it is known."""
    M_u = code.working("M_u", _bending_strength(code), "kN*m", ("bending strength", "曲げ耐力"))
    known = has_axial & given(h) & given(f_y)
    formula = maximum(1 - 4 * (abs(axial) * h / 6) / M_u, 0)
    code.note(known, AS_TENSION)
    return code.working("beta_n", formula, "", ("factor for axial force", "軸力の係数"), only=known), known


def _say_if_axial_is_left_out(code: Definition, known: Expr) -> None:
    code.warn(
        has_axial & ~known,
        (
            "It leaves out the axial force of {axial}. To count it, give h and f_y.",
            "軸力 {axial} は考慮していない。考慮するには h と f_y を入力すること。",
        ),
    )


def _check_simple_supports(code: Definition, strength: Symbol, caution: tuple[str, str]) -> None:
    check = code.in_check()
    covers = (
        "Checked: shear as in a simply supported beam, with web crushing. Not checked: bending and bond.",
        "照査の対象は単純支持の梁としてのせん断（斜め圧縮破壊を含む）である。曲げと付着は照査していない。",
    )
    check.check(strength, factored=True, covers=covers)
    check.warn(given(demand), caution, unless=["beam-shear", "railway-2023"])
    code.evidence(WEBDAN)


def _deep_beam() -> None:
    code = m.code(
        "jsce-deep-beam",
        title=("Railway and JSCE deep beam", "鉄道標準・土木学会 ディープビーム式"),
        source=(
            "The railway and JSCE standards for concrete structures",
            "鉄道構造物等設計標準、土木学会 コンクリート標準示方書",
        ),
        factored=True,
    )
    f_dd = code.step("f_dd", 0.19 * sqrt(f_cd), "N/mm2", CONCRETE_STRESS)
    beta_a = code.step("beta_a", 5 / (1 + (a / d) ** 2), "", ("factor for the shear span", "せん断スパン比の係数"))
    beta_d = _beta_d(code)
    beta_p = code.step("beta_p", minimum((1 + sqrt(100 * p_c)) / 2, 1.5), "", FOR_STEEL)
    stirrups = maximum(4.2 * root(100 * p_w, 3) * (a / d - 0.75) / sqrt(f_cd), 0)
    beta_w = code.step(
        "beta_w", cases(when(p_w < 0.002, 0), otherwise(stirrups)), "", ("factor for stirrups", "せん断補強鉄筋の係数")
    )
    beta_n, known = _beta_n(code)
    V_wcd = _crushing(code, 7.8)
    arch = (
        (cases(when(known, beta_d * beta_n), otherwise(beta_d)) + beta_w) * beta_p * beta_a * f_dd * b_w * d / gamma_bc
    )
    V_dd = code.step("V_dd", minimum(arch, V_wcd), "kN", STRENGTH)
    code.answer(V_dd)

    code.refuse(
        equations.a_d > 2,
        ("a/d = {a_d} is over 2.0, so this is no deep beam.", "a/d = {a_d} は 2.0 を超え、ディープビームではない。"),
    )
    warn_of_per_cent(code, p_c)
    _say_if_axial_is_left_out(code, known)
    _note_crushing(code, V_wcd, V_dd)
    code.limit(("It comes from simply supported tests.", "単純支持の実験に基づく式である。"))
    caution = (
        "It is for simple supports, and overestimates the paper's tests 1, 5 and 9 in double curvature by 19 to 39%.",
        "単純支持の式であり、逆対称曲げの実験（論文の No. 1、5、9）を 19～39% 過大に評価する。",
    )
    _check_simple_supports(code, V_dd, caution)


def _bar_member() -> None:
    code = m.code("jsce-bar", title=("JSCE bar member", "土木学会 棒部材式"), source=JSCE, factored=True)
    f_vcd, beta_d, beta_p = _bar_concrete(code)
    beta_n, known = _beta_n(code)
    factors = cases(when(known, beta_d * beta_p * beta_n), otherwise(beta_d * beta_p))
    V_cd = code.step("V_cd", factors * f_vcd * b_w * d / gamma_bc, "kN", CONCRETE)
    V_sd = code.step("V_sd", _with_stirrups(p_w * b_w * f_wyd * equations.z / gamma_bs), "kN", STIRRUPS)
    V_wcd = _crushing(code, 7.8)
    V_yd = code.step("V_yd", minimum(V_cd + V_sd, V_wcd), "kN", STRENGTH)
    code.answer(V_yd, V_cd, V_sd)

    warn_of_per_cent(code, p_c)
    _say_if_axial_is_left_out(code, known)
    _note_crushing(code, V_wcd, V_yd)
    code.limit(
        (
            "It gives a short span no credit. The code's limit on f_wy is not applied.",
            "せん断スパン比の効果を考慮しない。規準による f_wy の上限は適用していない。",
        )
    )
    caution = (
        "It is for simple supports, and no chosen check is for a beam in double curvature.",
        "単純支持の式であり、逆対称曲げを対象とする照査が選択されていない。",
    )
    _check_simple_supports(code, V_yd, caution)


def _railway() -> None:
    code = m.code(
        "railway-2023",
        title=("Railway standard of 2023, fixed ends", "鉄道標準（2023年） 両端固定の棒部材"),
        source=(
            "The railway standard for concrete structures, 2023",
            "鉄道構造物等設計標準 コンクリート構造物（2023年）",
        ),
        factored=True,
    )
    f_w = code.working(
        "f_w",
        minimum(f_wyd, 25 * f_cd, 800),
        "N/mm2",
        ("yield strength of the stirrups that counts", "算定に用いるせん断補強鉄筋の降伏強度"),
        only=p_w > 0,
    )
    q = code.step(
        "q", _with_stirrups(minimum(p_w * f_w / f_cd, 0.1)), "", ("index of the stirrups", "せん断補強鉄筋の指標")
    )
    V_sd = code.step("V_sd", q * f_cd * b_w * equations.z / gamma_bs, "kN", STIRRUPS)
    f_vcd, beta_d, beta_p = _bar_concrete(code)
    beta_n, known = _beta_n(code)
    is_short = equations.a_d < 2
    tan = code.step(
        "tan_theta_c",
        h / (2 * maximum(2 * a, 1.5 * h)),
        "",
        ("slope of the concrete strut", "コンクリートの圧縮ストラットの傾き"),
        only=is_short,
        latex=r"\tan\theta_{c}",
    )
    factors = cases(when(known, beta_d * beta_p * beta_n), otherwise(beta_d * beta_p))
    short = factors * (1.3 - 30 * q**2) * 17.4 * f_vcd * b_w * (h / 2) * tan / gamma_bc
    V_cd = code.step(
        "V_cd", cases(when(is_short, short), otherwise(factors * f_vcd * b_w * d / gamma_bc)), "kN", CONCRETE
    )
    V_wcd = _crushing(code, 9.8)
    V_d = code.step("V_d", minimum(V_cd + V_sd, V_wcd), "kN", STRENGTH)
    code.answer(V_d, V_cd, V_sd)

    code.refuse(~given(h), ("It needs the overall depth h.", "梁せい h の入力が必要である。"))
    code.refuse(
        has_axial & ~given(f_y),
        (
            "Under the axial force of {axial}, it needs the main bars' yield strength f_y.",
            "軸力 {axial} を考慮するには、主鉄筋の降伏強度 f_y の入力が必要である。",
        ),
    )
    code.warn(
        is_short & (p_w < 0.002),
        (
            "With a/d = {a_d} and p_w = {p_w} it may be far too high. It jumps at a/d = 2: just under that, it gives 215 kN "
            "for the paper's test 9, which has no stirrups and broke at 137 kN.",
            "a/d = {a_d}、p_w = {p_w} では過大となるおそれがある。式は a/d = 2 で不連続で、その直下では、せん断補強鉄筋のない"
            "論文の No. 9（実験値 137 kN）に対して 215 kN を与える。",
        ),
    )
    warn_of_per_cent(code, p_c)
    _note_crushing(code, V_wcd, V_d)
    code.evidence(
        (
            "Two public programs agree on it. The cap of 9.8 N/mm2 on web crushing is from one of them.",
            "公開されている2つのプログラムと照合している。斜め圧縮破壊の上限 9.8 N/mm2 はその一方による。",
        )
    )
    code.limit(
        (
            "One public program has a member factor of its own for a/d under 2, 1.2 by default. Here gamma_bc serves.",
            "ある公開プログラムは a/d が 2 未満の場合に専用の部材係数（既定値 1.2）を用いるが、ここでは gamma_bc を用いる。",
        )
    )
    covers = (
        "Checked: shear of a beam that is fixed at both ends, with web crushing and axial force. Not checked: bending and bond.",
        "照査の対象は両端固定の梁のせん断（斜め圧縮破壊と軸力を含む）である。曲げと付着は照査していない。",
    )
    code.in_check().check(V_d, factored=True, covers=covers)
    code.example(SHOWCASE.title, inputs={**SHOWCASE.inputs, "h": 450}, expect={}, origin="printed")


def _bending() -> None:
    code = m.code(
        "jsce-bending", title=("JSCE bending", "土木学会 曲げ耐力"), source=JSCE, factored=True, compare=False
    )
    M_u = code.step("M_u", _bending_strength(code), "kN*m", ("bending strength", "曲げ耐力"))
    code.answer(M_u)
    code.refuse(
        ~given(f_y), ("It needs the main bars' yield strength f_y.", "主鉄筋の降伏強度 f_y の入力が必要である。")
    )
    warn_of_per_cent(code, p_c)
    code.evidence(
        (
            "It agrees with the section analysis of the package structuralcodes.",
            "パッケージ structuralcodes の断面解析と照合している。",
        )
    )
    code.limit(
        (
            "It counts the weaker face for both signs of moment, and no compression bars.",
            "正負どちらの曲げにも弱い側の面の鉄筋を用い、圧縮鉄筋は考慮しない。",
        )
    )
    inputs = {"b_w": 300, "d": 400, "p_c": 0.0214, "fc": 27.8, "f_y": 345}
    code.example(("Illustrative section", "例示用の断面"), inputs=inputs, expect={"M_u": "299.0"}, origin="illustrative")

    check = code.in_check()
    check.group(("Bending", "曲げ"), extra=True)
    moment = check.input(
        "moment",
        "kN*m",
        ("bending moment", "曲げモーメント"),
        limits=(-(10**7), 10**7),
        needed=False,
        envelope=True,
        latex="M",
    )
    # Adding |N| h/2 is on the safe side for either sense of the axial force.
    bending = cases(when(given(moment), abs(moment)), otherwise(abs(demand) * a))
    M_d = check.working(
        "M_d",
        cases(when(has_axial, bending + abs(axial) * h / 2), otherwise(bending)),
        "kN*m",
        ("design moment", "設計曲げモーメント"),
    )
    factor = cases(when(given(gamma_bm), gamma_bm), otherwise(gamma_b))
    M_ud = check.working("M_ud", M_u / factor, "kN*m", ("design bending strength", "設計曲げ耐力"))
    covers = (
        "Checked: bending, with the axial force as an added moment. Not checked: shear and bond.",
        "照査の対象は曲げ（軸力は付加モーメントとして考慮）である。せん断と付着は照査していない。",
    )
    check.check(M_ud, factored=True, demand=M_d, covers=covers)
    check.refuse(
        has_axial & ~given(h),
        (
            "Under the axial force of {axial}, it needs the overall depth h.",
            "軸力 {axial} を考慮するには、梁せい h の入力が必要である。",
        ),
    )
    check.warn(
        given(demand) & ~given(moment),
        (
            "No moment was given, so the shear times the shear span stands in for it. That assumes inflection at midspan.",
            "曲げモーメントの入力がないため、せん断力とせん断スパンの積を用いた。反曲点を支間中央と仮定している。",
        ),
    )


def _arakawa() -> None:
    code = m.code(
        "aij-arakawa",
        title=("AIJ, Arakawa mean", "日本建築学会 荒川mean式"),
        source=("Arakawa's formula, as the AIJ uses it", "荒川式（日本建築学会）"),
        check=False,
    )
    span = code.working(
        "span", minimum(maximum(a / d, 1), 3), "", ("a/d, held between 1 and 3", "a/d（1以上3以下）"), latex=r"\lambda"
    )
    tau_w = code.step("tau_w", _with_stirrups(0.85 * sqrt(minimum(p_w, 0.012) * f_wy)), "N/mm2", STIRRUPS)

    def strength(k: float) -> Expr:
        return (k * (100 * p_c) ** 0.23 * (fc + 18) / (span + 0.12) + tau_w) * b_w * (7 * d / 8)

    Q_su = code.step("Q_su", strength(0.068), "kN", ("mean shear strength", "せん断終局強度（mean式）"))
    Q_su_min = code.step("Q_su_min", strength(0.053), "kN", ("minimum shear strength", "せん断終局強度（min式）"))
    code.answer(Q_su, Q_su_min)

    warn_of_per_cent(code, p_c)
    code.warn(has_axial, AXIAL_LEFT_OUT)
    code.note(Q_su > 0, ("The minimum formula gives {Q_su_min}.", "min式では {Q_su_min}。"))


def _eurocode() -> None:
    code = m.code(
        "en1992-beam",
        title=("EN 1992-1-1 beam", "EN 1992-1-1 梁"),
        source="EN 1992-1-1:2004, 6.2.2 and 6.2.3",
        factored=True,
    )
    without, truss, stirrups = ("6.2.2", "6.2.2"), ("6.2.3", "6.2.3"), p_w > 0
    v_c = eurocode_concrete(code, d, p_c, fc, gamma_c, "6.2.2")
    V_c = code.step("V_Rd_c", v_c * b_w * d, "kN", ("without stirrups", "せん断補強鉄筋がない場合"), eq=without)
    nu = eurocode_nu(code, fc)
    z = code.working("z", 0.9 * d, "mm", ("lever arm", "応力中心間距離"), eq=truss)
    cot = code.step(
        "cot_theta",
        minimum(sqrt(maximum(nu * f_cd / (p_w * f_wyd) - 1, 1)), 2.5),
        "",
        ("best slope of the struts, from 1 to 2.5", "耐力が最大となるストラットの傾き（1～2.5）"),
        eq=truss,
        only=stirrups,
        latex=r"\cot\theta",
    )
    V_s = code.step(
        "V_Rd_s",
        p_w * b_w * z * f_wyd * cot,
        "kN",
        ("yield of the stirrups", "せん断補強鉄筋の降伏"),
        eq=truss,
        only=stirrups,
    )
    V_max = code.step(
        "V_Rd_max",
        b_w * z * nu * f_cd / (cot + 1 / cot),
        "kN",
        ("crushing of the struts", "ストラットの圧壊"),
        eq=truss,
        only=stirrups,
    )
    code.answer(
        code.step(
            "V_Rd", cases(when(stirrups, maximum(minimum(V_s, V_max), V_c)), otherwise(V_c)), "kN", STRENGTH, eq=truss
        )
    )

    warn_of_per_cent(code, p_c)
    code.warn(has_axial, AXIAL_LEFT_OUT)
    code.evidence(("It agrees with the package structuralcodes.", "パッケージ structuralcodes と照合している。"))
    code.limit(("The credit for a load near a support is not taken.", "支点に近い荷重の低減は考慮していない。"))


_deep_beam()
_bar_member()
_arakawa()
_eurocode()
_railway()
_bending()
