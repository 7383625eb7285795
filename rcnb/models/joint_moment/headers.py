"""What a schedule calls the joint's inputs, beyond the general words for their meanings."""

from rcnb.models.joint_moment import check  # noqa: F401, as it declares the demand and the factors
from rcnb.models.joint_moment.inputs import m

_ALONE = ["b", "width", "幅", "部材幅", "断面幅"]  # of the column, or of the beams?

for end, members in (("c", ["柱", "柱断面", "column"]), ("b", ["梁", "梁断面", "大梁", "はり", "beam"])):
    for member in members:
        m.headers(f"b_{end}", likely=[f"{member} {label}" for label in ("b", "幅", "width")])
        m.headers(f"D_{end}", likely=[f"{member} {label}" for label in ("D", "せい", "成", "depth")])
        m.headers(f"j_{end}", likely=[f"{member} {label}" for label in ("j", "主筋間距離", "主筋重心間距離")])
    m.headers(f"b_{end}", doubtful=_ALONE)

m.headers(
    "H",
    assumed=["階高", "構造階高", "storey height", "story height"],
    assumption=(
        "The column's inflection points are taken to lie midway up each storey.",
        "柱の反曲点は各階の高さの中央にあるものとした。",
    ),
)
m.headers(
    "L",
    assumed=["スパン", "スパン長", "芯々スパン", "梁スパン", "span", "beam span"],
    assumption=(
        "The beams' inflection points are taken to lie at midspan.",
        "梁の反曲点はスパンの中央にあるものとした。",
    ),
)
m.headers(
    "step",
    sure=["段差量", "梁段差"],
    doubtful=["e", "DELTA_h"],
    telling=["offset", "eccentricity", "level difference", "段差", "レベル差"],
)
m.headers("beta_3", doubtful=["k_3", "beta_1"], telling=["stress block", "ストレスブロック"])
m.headers("T_b", doubtful=["T", "tension", "引張力"])
m.headers("A_s", likely=["梁主筋", "beam bars"], either_face=["梁上端筋", "梁下端筋", "梁主筋 上端", "梁主筋 下端"])
m.headers("f_y", grade=["梁主筋", "梁主筋 種別", "梁主筋 材質"])

m.headers(
    "demand",
    likely=["接合部設計用モーメント", "設計用接合部モーメント", "節点モーメント", "設計用節点モーメント", "M_jd"],
    assumed=["設計用モーメント", "設計モーメント", "作用モーメント", "design moment"],
    assumption=(
        "It is taken as the moment at the joint's centre, the sum of both beams'.",
        "接合部中心の節点モーメント（左右の梁のモーメントの和）とみなした。",
    ),
    doubt=(
        "The demand is the moment at the joint's centre: the sum of both beams', and not that of one.",
        "照査に使うのは接合部中心の節点モーメント（左右の梁の和）で、片側の梁のモーメントではありません。",
    ),
)
m.headers("gamma_c", sure=["材料係数 コンクリート", "gamma_mc"])
m.headers("direction", likely=["照査方向", "検討方向", "loading direction"])
