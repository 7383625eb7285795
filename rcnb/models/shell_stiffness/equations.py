"""Swelling of a thin cylinder under pressure: eqs. 1 to 7 of Takeda, Onuma, Nawa and Izumo."""

from rcnb.define import DERIVED, cases, maximum, otherwise, when
from rcnb.models.common import warn_of_per_cent
from rcnb.models.shell_stiffness.inputs import E_c, E_s, K, P_i, f_t, f_y, h, law, m, nu, p_theta, r_i

m.section(("Membrane stresses and state", "膜応力と状態"))
r_o = m.working("r_o", r_i + h, "mm", ("outer radius", "外半径"))
sigma_theta = m.step(
    "sigma_theta", P_i * r_i / h, "N/mm2", ("hoop stress", "円周方向の応力"), eq="1", less_is_better=True
)
sigma_z = m.step("sigma_z", sigma_theta / 2, "N/mm2", ("axial stress", "縦方向の応力"), eq="2", less_is_better=True)
P_cr = m.step("P_cr", f_t * h / r_i, "N/mm2", ("cracking pressure", "ひび割れ発生内圧"), eq=("section 4", "4章"))
P_y = m.step("P_y", f_y * p_theta * h / r_i, "N/mm2", ("yield pressure", "鉄筋降伏内圧"), eq=DERIVED)
uncracked = P_i <= P_cr
cracked = (P_i > P_cr) & (P_i <= P_y)
yielded = (P_i > P_cr) & (P_i > P_y)
state = m.classify(
    "state",
    ("state of the wall", "壁の状態"),
    {"uncracked": ("ひび割れ前", uncracked), "cracked": ("ひび割れ後", P_i <= P_y), "yielded": ("降伏", None)},
)

m.section(("The two bounds", "全断面有効の場合と鉄筋のみの場合"))
n = m.working("n", E_s / E_c, "", ("modular ratio", "ヤング係数比"), eq="3")
delta_uncracked = m.step(
    "delta_uncracked",
    sigma_theta * (1 - nu / 2) * r_o / (E_c * (1 + (n - 1) * p_theta)),
    "mm",
    ("swelling if the wall stays uncracked", "ひび割れがない場合のふくらみ変形"),
    eq="3",
)
delta_bare = m.step(
    "delta_bare",
    sigma_theta * r_o / (E_s * p_theta),
    "mm",
    ("swelling of the bare bars, if elastic", "弾性の鉄筋のみによるふくらみ変形"),
    eq="7",
)

m.section(("Swelling", "ふくらみ変形"))
sigma_s = m.step(
    "sigma_s",
    sigma_theta / p_theta,
    "N/mm2",
    ("steel stress at a crack, if cracked and elastic", "ひび割れ断面の鉄筋応力（弾性とした値）"),
    eq="4, 5",
    less_is_better=True,
)
sigma_sr = m.step(
    "sigma_sr", f_t / p_theta, "N/mm2", ("steel stress just after cracking", "ひび割れ発生直後の鉄筋応力"), eq="4, 5"
)
eps_sm = m.step(
    "eps_sm",
    cases(
        when(law.is_("silo"), sigma_s / E_s * (1 - 0.7 * (sigma_sr / sigma_s)), "4"),
        otherwise(sigma_s / E_s * maximum(1 - K * (sigma_sr / sigma_s) ** 2, 0.4), "5"),
    ),
    "",
    ("mean strain of the bars", "鉄筋の平均ひずみ"),
    only=cracked,
    less_is_better=True,
)
delta_r = m.step(
    "delta_r",
    cases(when(uncracked, delta_uncracked, "3"), otherwise(eps_sm * r_o, "6")),
    "mm",
    ("radial swelling", "半径方向のふくらみ変形"),
    only=~yielded,
)
stiffness_ratio = m.step(
    "stiffness_ratio",
    cases(when(uncracked, 1), otherwise(delta_uncracked / delta_r)),
    "",
    ("secant stiffness, as a share of the uncracked", "ひび割れ前に対する割線剛性の比"),
    eq=DERIVED,
    only=~yielded,
    latex=r"k_{\mathrm{sec}}",
)
E_eq = m.step(
    "E_eq",
    sigma_theta * r_o / delta_r,
    "N/mm2",
    ("secant modulus, for an analysis model", "解析モデルに用いる割線ヤング係数"),
    eq=DERIVED,
    only=delta_r > 0,
    extra=True,
)
EA = m.step(
    "EA",
    E_eq * h,
    "kN/m",
    ("hoop stiffness, for an analysis model", "解析モデルに用いる軸剛性"),
    eq=DERIVED,
    only=delta_r > 0,
    extra=True,
)
m.answer(delta_r, state, stiffness_ratio, P_cr, P_y, E_eq, EA)

# Where the formulas end.

m.warn(
    yielded,
    (
        "P_i = {P_i} is over the yield pressure P_y = {P_y}. The wall has yielded, and its swelling has no bound in this model.",
        "P_i = {P_i} は鉄筋降伏内圧 P_y = {P_y} を超えている。鉄筋が降伏しており、このモデルではふくらみ変形を求められない。",
    ),
)
m.warn(
    P_y < P_cr,
    (
        "P_y = {P_y} is under P_cr = {P_cr}: the steel yields as the wall cracks.",
        "P_y = {P_y} が P_cr = {P_cr} を下回っている。ひび割れと同時に鉄筋が降伏する。",
    ),
)
m.warn(
    h / r_i > 0.2,
    (
        "h = {h} is over 0.2 times r_i = {r_i}, so the wall is not thin. The test had 0.14.",
        "h = {h} は r_i = {r_i} の0.2倍を超えており、薄肉とはいえない。実験は 0.14 倍である。",
    ),
)
m.warn(
    stiffness_ratio > 1,
    (
        "With p_theta = {p_theta} the law makes the cracked wall stiffer than the uncracked one, which is not real. "
        "The swelling is at least delta_uncracked = {delta_uncracked}.",
        "p_theta = {p_theta} では、ひび割れ後の剛性がひび割れ前を上回り、実際とは異なる。ふくらみ変形は "
        "delta_uncracked = {delta_uncracked} 以上である。",
    ),
)
warn_of_per_cent(m, p_theta)

m.evidence(
    (
        "The paper compared the laws with one vessel. The silo law fitted just after cracking and the CEB law later; both "
        "ran somewhat stiff, so they understate the swelling. There are no outside tests.",
        "論文で比較された模型は1体である。ひび割れ直後はサイロの式、その後は CEB の式がよく合うが、いずれも剛性を高めに、"
        "すなわち変形を小さめに評価する。論文以外の実験との比較はない。",
    )
)
m.limit(
    (
        "These are membrane stresses in a long closed cylinder. They do not hold near a base, a roof or an opening.",
        "両端が閉じた長い円筒の膜応力による。底盤、屋根、開口の近くでは成立しない。",
    )
)
m.limit(
    (
        "The jump in swelling at cracking is in the formulas. Creep, shrinkage and heat are left out.",
        "ひび割れ発生時の変形の不連続は式によるものである。クリープ、収縮、温度は考慮していない。",
    )
)
m.erratum(("Poisson's ratio is not printed; 0.2 is assumed.", "ポアソン比の記載がないため、0.2 と仮定している。"))
m.erratum(
    (
        "The printed yield strain of 1850e-6 belongs to the gauged bars, whose apparent modulus was 180,000 N/mm2. "
        "Bars without gauges had 200,000.",
        "降伏ひずみ 1850e-6 は、見掛けのヤング係数が 180,000 N/mm2 のゲージ付き鉄筋の値である。ゲージのない鉄筋は 200,000 である。",
    )
)
m.erratum(("The authors' names in Roman letters are our reading.", "著者名のローマ字表記は当方の読みによる。"))
