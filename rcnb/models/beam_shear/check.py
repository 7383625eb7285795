"""The check of a beam in shear, in the partial-factor format of the JSCE and railway standards, and its failure mode."""

from rcnb.define import given, minimum
from rcnb.models.beam_shear.equations import V_c, V_s, V_wc
from rcnb.models.beam_shear.inputs import a, b_w, d, f_y, fc, m, p_c

demand, gamma_b = m.demand()
gamma_bc = m.factor("gamma_bc", ("member factor of the concrete's share", "コンクリート分担分の部材係数"), default=None)
gamma_bs = m.factor(
    "gamma_bs", ("member factor of the stirrups' share", "せん断補強鉄筋分担分の部材係数"), default=None
)
gamma_bm = m.factor("gamma_bm", ("member factor in bending", "曲げ耐力の部材係数"), default=None)
m.group(("Failure mode and axial force", "破壊形態と軸力"), extra=True)
rho_m = m.input(
    "rho_m",
    "",
    ("overstrength of the main bars", "主鉄筋の材料修正係数"),
    limits=(0.5, 2),
    default=1.0,
    needed=given(f_y),
)
axial = m.input(
    "axial", "kN", ("axial force", "軸力"), limits=(-(10**7), 10**7), needed=False, envelope=True, latex="N_{d}"
)

m.section(("Check", "照査"))
m.unless_given(gamma_bc, gamma_b)
m.unless_given(gamma_bs, gamma_b)
V_yd = m.step("V_yd", V_c / gamma_bc + V_s / gamma_bs, "kN", ("design shear strength", "設計せん断耐力"), extra=True)
V_wcd = m.step(
    "V_wcd",
    V_wc / gamma_bc,
    "kN",
    ("design web-crushing strength", "設計斜め圧縮破壊耐力"),
    latex="V_{wcd}",
    extra=True,
)
V_ud = m.working("V_ud", minimum(V_yd, V_wcd), "kN", ("design strength", "設計耐力"), only=given(demand) | given(f_y))

V_mu = m.step(
    "V_mu",
    0.9 * (p_c * b_w * d) * rho_m * f_y * d / a,
    "kN",
    ("shear at the bending strength", "曲げ耐力に達するときのせん断力"),
    eq=("AIJ approximation", "日本建築学会の略算式"),
    only=given(f_y),
    extra=True,
)
mode = m.classify(
    "mode",
    ("failure mode", "破壊形態"),
    {"flexure": ("曲げ破壊形態", V_mu <= V_ud), "shear": ("せん断破壊形態", None)},
    only=given(f_y),
    extra=True,
)

m.check(
    V_ud,
    factored=True,
    beside=[mode, V_mu],
    covers=(
        "Checked: shear, by diagonal tension and by web crushing. Not checked: bending, bond and axial force.",
        "照査の対象はせん断（斜め引張破壊と斜め圧縮破壊）のみである。曲げ、付着、軸力は照査していない。",
    ),
)

m.warn(
    given(demand) & (abs(demand) > V_mu),
    (
        "The demand of {demand} is over the shear at the bending strength, {V_mu}: the main bars yield first, and bending "
        "is not checked.",
        "設計せん断力 {demand} が、曲げ耐力に達するときのせん断力 {V_mu} を超えている。主鉄筋が先に降伏するが、"
        "曲げは照査していない。",
    ),
    always=True,
    unless="jsce-bending",
)
m.warn(
    given(axial) & (abs(axial) > 0.05 * fc * b_w * d),
    (  # the threshold is ours
        "The axial force of {axial} is over 0.05 fc b_w d in size. The formula is for beams without axial force.",
        "軸力 {axial} の絶対値が 0.05 fc b_w d を超えている。この式は軸力のない梁を対象とする。",
    ),
)
