"""What a schedule calls the wall's inputs, beyond the general words for their meanings."""

from rcnb.models.shell_stiffness.inputs import m

_HOOP_BARS = [
    "円周方向鉄筋",
    "円周方向筋",
    "円周方向",
    "円周筋",
    "周方向鉄筋",
    "水平方向鉄筋",
    "横筋",
    "hoop bars",
    "hoops",
]

m.headers("h", likely=["側壁厚", "側壁厚さ", "壁厚さ"])
m.headers(
    "p_theta",
    sure=["rho_theta", "円周方向鉄筋比"],
    likely=["p", "rho", "steel ratio", "鉄筋比"],
    area=["A_s"],
    bars=_HOOP_BARS,
)
for bars in _HOOP_BARS:
    m.headers("p_theta", both_faces=[f"{bars} {face}" for face in ("内側", "外側", "内面", "外面", "inner", "outer")])
m.headers(
    "head",
    sure=["水深", "water depth"],
    likely=["設計水深", "有効水深", "最大水深", "液深", "水頭", "water head"],
    doubtful=["H", "depth", "深さ", "水位"],
)
m.headers("K", sure=["係数K", "K値", "K factor"], doubtful=["k_t"])
m.headers(
    "N_theta",
    likely=[
        "円周方向引張力",
        "円周方向軸力",
        "周方向引張力",
        "フープテンション",
        "hoop tension",
        "hoop force",
        "ring tension",
    ],
    doubtful=["N", "T", "軸力", "引張力"],
)
