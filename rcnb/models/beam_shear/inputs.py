"""The beam's inputs, and how they follow from what a drawing gives."""

from rcnb.define import ASSUMED, DISCLAIMER, Definition, Steel, bar_layer, bar_size, cases, given, otherwise, when
from rcnb.define.limits import CONCRETE_STRENGTH, SIZE, STEEL_RATIO, STEEL_STRENGTH
from rcnb.models.common import design_concrete

m = Definition(
    "beam-shear",
    title=("Shear strength of a short beam under antisymmetric moment", "逆対称曲げを受けるRC梁のせん断耐力"),
    source=(
        'T. Maeda, T. Tadokoro, Y. Tanimura, "Evaluation Method for Shear Strength of Reinforced Concrete '
        'Beam Subjected to Antisymmetrical Moment"',
        "前田友章、田所敏弥、谷村幸裕「逆対称曲げを受ける鉄筋コンクリート梁のせん断耐力評価法」",
    ),
    purpose=(
        "The cross beams of a rigid-frame viaduct bend in double curvature in an earthquake. The code's "
        "deep-beam formula comes from simply supported tests; this one was fitted to double-curvature tests.",
        "ラーメン高架橋の横梁は、地震時に逆対称曲げを受ける。現行のディープビーム式は単純支持の実験に基づくが、"
        "この式は逆対称曲げの実験から定められている。",
    ),
    disclaimer=DISCLAIMER,
    warn_untested=False,
)
STIRRUPS_TESTED = 0.0132

m.group(("Beam", "梁"))
b_w = m.input("b_w", "mm", ("web width", "腹部の幅"), limits=SIZE, tested=300)
d = m.input("d", "mm", ("effective depth", "有効高さ"), limits=SIZE, tested=400)
a = m.input(
    "a",
    "mm",
    ("shear span: half the clear span", "せん断スパン（内法スパンの1/2）"),
    limits=SIZE,
    tested=("a/d 1.0 to 2.0", "a/d 1.0～2.0"),
)
p_c = m.input(
    "p_c",
    "",
    ("tension steel ratio", "引張鋼材比"),
    limits=STEEL_RATIO,
    tested=0.0214,
    bars=Steel(b_w * d),
    either_face=True,
)
fc = m.input(
    "fc",
    "N/mm2",
    ("concrete strength", "コンクリートの圧縮強度"),
    limits=CONCRETE_STRENGTH,
    tested=(25.4, 30.3),
    grade="concrete",
    latex="f'_{c}",
)

m.group(("Stirrups", "せん断補強鉄筋"))
p_w = m.input(
    "p_w",
    "",
    ("stirrup ratio", "せん断補強鉄筋比"),
    limits=(0, STEEL_RATIO[1]),
    default=0,
    tested=(0, STIRRUPS_TESTED),
    bars=Steel(b_w, spaced=True, legs=True),
)
f_wy = m.input(
    "f_wy",
    "N/mm2",
    ("stirrup yield strength", "せん断補強鉄筋の降伏強度"),
    limits=STEEL_STRENGTH,
    needed=p_w > 0,
    tested=(368, 390),
    grade="steel",
)

m.group(("From the drawing", "図面の寸法と鉄筋"), extra=True)
L_0 = m.input("L_0", "mm", ("clear span", "内法スパン"), limits=(2 * SIZE[0], 2 * SIZE[1]), needed=False)
h = m.input("h", "mm", ("overall depth", "梁せい"), limits=SIZE, needed=False, tested=450)
d_t = m.input(
    "d_t",
    "mm",
    ("face to the centroid of the tension bars", "引張縁から引張鉄筋の図心までの距離"),
    limits=(10, 2000),
    needed=False,
)
cover = m.input("cover", "mm", ("clear cover to the stirrups", "純かぶり"), limits=(10, 500), needed=False, latex="c")
s_l = m.input(
    "s_l",
    "mm",
    ("distance between layers of bars, centre to centre", "主鉄筋の段の中心間隔"),
    limits=(10, 1000),
    needed=False,
)
f_y = m.input(
    "f_y",
    "N/mm2",
    ("yield strength of the main bars", "主鉄筋の降伏強度"),
    limits=STEEL_STRENGTH,
    needed=False,
    grade="steel",
)

m.section(("From the drawing", "断面寸法"))
DRAWING = ("drawing", "配筋")
phi = m.working("phi", bar_size(p_c), "mm", ("size of the main bars", "主鉄筋の径"), eq=DRAWING, only=given(cover))
phi_w = m.working(
    "phi_w",
    cases(when(p_w > 0, bar_size(p_w)), otherwise(0)),
    "mm",
    ("size of the stirrups", "せん断補強鉄筋の径"),
    eq=DRAWING,
    only=given(cover),
)
k_l = m.working(
    "k_l",
    bar_layer(p_c),
    "",
    ("centroid of the layers, in layer spacings", "各段の図心の位置（段の間隔に対する比）"),
    eq=DRAWING,
    only=given(cover),
)
m.unless_given(s_l, 2.5 * phi, eq=ASSUMED, only=k_l > 0)
first_layer = cover + phi_w + phi / 2
m.unless_given(d_t, cases(when(k_l > 0, first_layer + k_l * s_l), otherwise(first_layer)), only=given(cover))
m.unless_given(d, h - d_t)
m.unless_given(a, L_0 / 2)

m.section(("Design strengths of the materials", "材料の設計強度"))
gamma_c, f_cd = design_concrete(m, fc, latex="f'_{cd}")
gamma_s = m.factor("gamma_s", ("material factor of the steel", "鉄筋の材料係数"))
f_wyd = m.design_strength(
    "f_wyd", f_wy, gamma_s, ("design yield strength of the stirrups", "せん断補強鉄筋の設計降伏強度")
)

m.refuse(
    given(cover) & ~given(d_t) & ~given(d) & ~(phi + phi_w > 0),
    (
        "cover = {cover} gives the depth only with the sizes of the bars. Write the main bars and stirrups as bars "
        "(4-D29, 2-D13@100), or give d_t.",
        "cover = {cover} から有効高さを求めるには鉄筋径が必要である。主鉄筋とせん断補強鉄筋を 4-D29、2-D13@100 のように書くか、"
        "d_t を入力すること。",
    ),
)
m.refuse(
    given(h) & (d >= h),
    ("d = {d} must be less than the overall depth h = {h}.", "d = {d} は梁せい h = {h} より小さくなければならない。"),
)
