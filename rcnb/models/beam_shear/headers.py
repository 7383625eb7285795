"""What a schedule calls the beam's inputs, beyond the general words for their meanings."""

from rcnb.models.beam_shear import check  # noqa: F401, as it declares the demand and the factors
from rcnb.models.beam_shear.inputs import m

m.headers(
    "L_0",
    doubtful=["span", "L", "length", "スパン", "スパン長", "芯々スパン", "支間", "支間長", "部材長", "梁長", "長さ"],
    doubt=(
        "A span from centre to centre is not it: the clear span lies between the faces of the columns.",
        "芯々のスパンは使えません。内法スパンは柱の面から面までの長さです。",
    ),
)
m.headers("d_t", likely=["芯かぶり", "心かぶり", "鉄筋図心", "鉄筋重心位置", "引張鉄筋図心", "effective cover"])
m.headers("cover", doubtful=["c"])
m.headers("s_l", likely=["段間隔", "段の間隔", "layer spacing"])
m.headers("axial", likely=["軸方向力", "設計軸力", "設計軸方向力", "N_Ed", "axial load"], doubtful=["N", "Fx"])
m.headers("gamma_c", sure=["材料係数 コンクリート", "gamma_mc"])
m.headers("gamma_s", sure=["材料係数 鉄筋", "材料係数 鋼材", "鉄筋の材料係数", "鋼材の材料係数", "gamma_ms"])
m.headers(
    "gamma_bc", sure=["部材係数 コンクリート", "部材係数 Vc", "部材係数 Vcd", "gamma_b Vc", "gamma_b コンクリート"]
)
m.headers("gamma_bs", sure=["部材係数 鉄筋", "部材係数 Vs", "部材係数 Vsd", "gamma_b Vs", "gamma_b 鉄筋"])
m.headers("rho_m", sure=["材料修正係数"])
m.headers(
    "gamma_bm", sure=["部材係数 曲げ", "曲げ 部材係数", "部材係数 Mu", "部材係数 Mud", "gamma_b Mu", "gamma_b 曲げ"]
)
