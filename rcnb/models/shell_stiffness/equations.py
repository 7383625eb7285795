"""Swelling of a thin cylinder under pressure: eqs. 1 to 7 of Takeda, Onuma, Nawa and Izumo."""

from rcnb.core.bars import Steel
from rcnb.core.definition import (
    CONCRETE_MODULUS,
    DERIVED,
    SIZE,
    STEEL_MODULUS,
    STEEL_RATIO,
    STEEL_STRENGTH,
    ModelSpec,
)
from rcnb.core.expr import cases, maximum, otherwise, when
from rcnb.core.text import Text

m = ModelSpec(
    "shell-stiffness",
    title=Text("Swelling and stiffness of a thin cylinder under pressure", "内圧を受けるRC薄肉円筒のふくらみ変形と軸引張剛性"),
    source=Text(
        'M. Takeda, H. Onuma, T. Nawa, K. Izumo, "鉄筋コンクリート薄肉構造の軸引張剛性の評価" (names romanised by us)',
        "武田雅史、大沼博志、名和豊春、出雲健司「鉄筋コンクリート薄肉構造の軸引張剛性の評価」",
    ),
    purpose=Text(
        "How far the wall of a tank, silo or containment swells, and how stiff it stays in tension, from "
        "uncracked through cracked to yield.",
        "タンク、サイロ、格納容器の壁について、ひび割れ前から鉄筋の降伏までのふくらみ変形と軸引張剛性を求めます。",
    ),
)

m.group("Wall", "壁")
r_i = m.input("r_i", "mm", ("inner radius", "内半径"), SIZE, tested=700)
h = m.input("h", "mm", ("wall thickness", "壁厚"), SIZE, tested=100)
p_theta = m.input("p_theta", "", ("hoop steel ratio", "円周方向の鉄筋比"), STEEL_RATIO, tested=0.0158,
                  bars=Steel(h, spaced=True))

m.group("Materials", "材料")
E_c = m.input("E_c", "N/mm2", ("modulus of the concrete", "コンクリートのヤング係数"), CONCRETE_MODULUS, tested=29_600)
f_t = m.input("f_t", "N/mm2", ("splitting tensile strength", "コンクリートの割裂引張強度"), (0.2, 15), tested=2.4)
nu = m.input("nu", "", ("Poisson's ratio", "ポアソン比"), (0, 0.5), default=0.2, assumed=True)
E_s = m.input("E_s", "N/mm2", ("modulus of the steel", "鉄筋のヤング係数"), STEEL_MODULUS, default=200_000)
f_y = m.input("f_y", "N/mm2", ("yield strength of the steel", "鉄筋の降伏強度"), STEEL_STRENGTH, tested=333)

m.group("Load and law", "荷重と評価式")
P_i = m.input("P_i", "N/mm2", ("internal pressure", "内圧"), (0, 100))
law = m.choice("law", ("law of tension stiffening", "平均ひずみの評価式"),
               {"ceb": ("CEB-FIP, eq. 5", "CEB-FIP、式(5)"), "silo": ("US silo formula, eq. 4", "RCサイロの設計式、式(4)")},
               default="ceb")
K = m.input("K", "", ("1.0 for first loading, 0.5 for sustained or repeated", "初期荷重は1.0、持続・繰返し荷重は0.5"),
            (0.1, 1), default=1.0, needed=law.is_("ceb"))

m.section("Membrane stresses and state", "膜応力と状態")
r_o = m.working("r_o", r_i + h, "mm", ("outer radius", "外半径"))
sigma_theta = m.step("sigma_theta", P_i * r_i / h, "N/mm2", ("hoop stress", "円周方向の応力"), "1")
sigma_z = m.step("sigma_z", sigma_theta / 2, "N/mm2", ("axial stress", "縦方向の応力"), "2")
P_cr = m.step("P_cr", f_t * h / r_i, "N/mm2", ("cracking pressure", "ひび割れ発生内圧"), Text("section 4", "4章"))
P_y = m.step("P_y", f_y * p_theta * h / r_i, "N/mm2", ("yield pressure", "鉄筋降伏内圧"), DERIVED)
uncracked = P_i <= P_cr
cracked = (P_i > P_cr) & (P_i <= P_y)
yielded = (P_i > P_cr) & (P_i > P_y)
state = m.classify("state", ("state of the wall", "壁の状態"),
                   {"uncracked": ("ひび割れ前", uncracked), "cracked": ("ひび割れ後", P_i <= P_y), "yielded": ("降伏", None)})

m.section("The two bounds", "全断面有効の場合と鉄筋のみの場合")
n = m.working("n", E_s / E_c, "", ("modular ratio", "ヤング係数比"), "3")
delta_uncracked = m.step("delta_uncracked", sigma_theta * (1 - nu / 2) * r_o / (E_c * (1 + (n - 1) * p_theta)), "mm",
                         ("swelling if the wall stays uncracked", "ひび割れがない場合のふくらみ変形"), "3")
delta_bare = m.step("delta_bare", sigma_theta * r_o / (E_s * p_theta), "mm",
                    ("swelling of the bare bars, if elastic", "弾性の鉄筋のみによるふくらみ変形"), "7")

m.section("Swelling", "ふくらみ変形")
sigma_s = m.step("sigma_s", sigma_theta / p_theta, "N/mm2",
                 ("steel stress at a crack, if cracked and elastic", "ひび割れ断面の鉄筋応力（弾性とした値）"), "4, 5")
sigma_sr = m.step("sigma_sr", f_t / p_theta, "N/mm2", ("steel stress just after cracking", "ひび割れ発生直後の鉄筋応力"), "4, 5")
eps_sm = m.step(
    "eps_sm",
    cases(
        when(law.is_("silo"), sigma_s / E_s * (1 - 0.7 * (sigma_sr / sigma_s)), "4"),
        otherwise(sigma_s / E_s * maximum(1 - K * (sigma_sr / sigma_s) ** 2, 0.4), "5"),
    ),
    "", ("mean strain of the bars", "鉄筋の平均ひずみ"), only=cracked,
)
delta_r = m.step("delta_r", cases(when(uncracked, delta_uncracked, "3"), otherwise(eps_sm * r_o, "6")), "mm",
                 ("radial swelling", "半径方向のふくらみ変形"), only=~yielded)
stiffness_ratio = m.step("stiffness_ratio", cases(when(uncracked, 1), otherwise(delta_uncracked / delta_r)), "",
                         ("secant stiffness, as a share of the uncracked", "ひび割れ前に対する割線剛性の比"), DERIVED,
                         only=~yielded, latex=r"k_{\mathrm{sec}}")
m.answers(delta_r, state, stiffness_ratio, P_cr, P_y)
m.at_most |= {"eps_sm", "sigma_s", "sigma_theta", "sigma_z"}

m.warn(yielded,
       "P_i = {P_i} is over the yield pressure P_y = {P_y}. The wall has yielded, and its swelling has no bound "
       "in this model.",
       "P_i = {P_i} は鉄筋降伏内圧 P_y = {P_y} を超えています。鉄筋が降伏しており、このモデルではふくらみ変形を求められません。")
m.warn(P_y < P_cr,
       "P_y = {P_y} is under P_cr = {P_cr}: the steel yields as the wall cracks.",
       "P_y = {P_y} が P_cr = {P_cr} を下回っています。ひび割れと同時に鉄筋が降伏します。")
m.warn(h / r_i > 0.2,
       "h = {h} is over 0.2 times r_i = {r_i}, so the wall is not thin. The test had 0.14.",
       "h = {h} は r_i = {r_i} の0.2倍を超えており、薄肉とはいえません。実験は 0.14 倍です。")
m.warn(stiffness_ratio > 1,
       "With p_theta = {p_theta} the law makes the cracked wall stiffer than the uncracked one, which is not real. "
       "The swelling is at least delta_uncracked = {delta_uncracked}.",
       "p_theta = {p_theta} では、ひび割れ後の剛性がひび割れ前を上回り、実際とは異なります。ふくらみ変形は "
       "delta_uncracked = {delta_uncracked} 以上です。")

m.limit("These are membrane stresses in a long closed cylinder. They do not hold near a base, a roof or an opening.",
        "両端が閉じた長い円筒の膜応力によります。底盤、屋根、開口の近くでは成立しません。")
m.evidence = Text(
    "The paper compared the laws with one vessel. The silo law fitted just after cracking and the CEB law later; both "
    "ran somewhat stiff, so they understate the swelling. We have no outside tests.",
    "論文で比較された模型は1体です。ひび割れ直後はサイロの式、その後は CEB の式がよく合いますが、いずれも剛性を高めに、"
    "すなわち変形を小さめに評価します。論文以外の実験との比較はありません。",
)
m.limit("The jump in swelling at cracking is in the formulas. Creep, shrinkage and heat are left out.",
        "ひび割れ発生時の変形の不連続は式によるものです。クリープ、収縮、温度は考慮していません。")
m.erratum("Poisson's ratio is not printed; 0.2 is assumed.", "ポアソン比の記載がないため、0.2 と仮定しています。")
m.erratum("The printed yield strain of 1850e-6 belongs to the gauged bars, whose apparent modulus was 180,000 N/mm2. "
          "Bars without gauges had 200,000.",
          "降伏ひずみ 1850e-6 は、見掛けのヤング係数が 180,000 N/mm2 のゲージ付き鉄筋の値です。ゲージのない鉄筋は 200,000 です。")
