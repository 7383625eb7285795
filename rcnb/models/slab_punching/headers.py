"""What a schedule calls the slab's inputs, beyond the general words for their meanings."""

from rcnb.models.slab_punching import equations  # noqa: F401, as it declares the demand and the factors
from rcnb.models.slab_punching.inputs import m

_PLATE = ["載荷面", "載荷板", "載荷幅", "載荷寸法", "載荷面寸法", "接地面", "接地幅", "設置幅"]
_ACROSS = ("The main bars are taken to run across the bridge.", "主鉄筋は橋軸直角方向に配置されているものとした。")
_TENSION_FACE = ["下側", "下端", "下段", "下面", "引張側", "bottom"]
_OTHER_FACE = ["上側", "上端", "上段", "上面", "top"]

m.headers(
    "a",
    sure=[f"{plate} 主鉄筋方向" for plate in _PLATE],
    assumed=[f"{plate} 橋軸直角方向" for plate in _PLATE] + [f"{plate} 橋軸直角" for plate in _PLATE],
    assumption=_ACROSS,
)
m.headers(
    "b",
    sure=[f"{plate} 配力鉄筋方向" for plate in _PLATE],
    assumed=[f"{plate} 橋軸方向" for plate in _PLATE] + [f"{plate} 橋軸" for plate in _PLATE],
    assumption=_ACROSS,
)
m.headers("h", likely=["床版厚さ", "slab depth", "deck thickness"])
m.headers("cover", doubtful=["c"])

for direction, names in (("m", ["主鉄筋", "主筋", "main bars"]), ("d", ["配力鉄筋", "配力筋", "distribution bars"])):
    m.headers(f"d_{direction}", sure=[f"有効高さ {name}" for name in names], doubtful=["d"])
    m.headers(f"x_{direction}", doubtful=["x", "x_n", "neutral axis", "中立軸", "中立軸深さ"])
    m.headers(f"p_{direction}", sure=[f"rho_{direction}", f"{names[0]}比", f"{names[1]}比"], area=[f"A_s{direction}"])
    for name in names:
        m.headers(f"p_{direction}", bars=[name, *(f"{name} {face}" for face in _TENSION_FACE)])
        m.headers(f"p_{direction}", bars=[f"{face} {name}" for face in _TENSION_FACE])
        m.headers(f"p_{direction}", doubtful=[f"{name} {face}" for face in _OTHER_FACE])
    m.headers(
        f"sigma_p{direction}",
        doubtful=["sigma_p", "sigma_pc", "sigma_x", "sigma_y", "sigma_px", "sigma_py"],
        telling=["sigma_cp", "f_pc", "prestress", "precompression", "プレストレス"],
    )
m.headers("tau_formula", doubtful=["formula", "tau", "算定式"])

m.headers(
    "demand",
    likely=[
        *(
            "輪荷重",
            "設計輪荷重",
            "設計荷重",
            "作用荷重",
            "設計押抜きせん断力",
            "設計押し抜きせん断力",
            "押抜きせん断力",
        ),
        *("wheel load", "design wheel load", "design load", "applied load", "punching force"),
        *("Vd", "V_Ed", "Vu", "QD", "設計せん断力", "設計用せん断力", "作用せん断力", "design shear"),
    ],
)
m.headers("gamma_c", sure=["材料係数 コンクリート", "gamma_mc"])
m.headers("impact", sure=["衝撃係数", "impact factor"], likely=["衝撃", "impact", "dynamic allowance"])
m.headers("impact", likely=["IM", "DLA", "dynamic load allowance", "impact allowance"])
