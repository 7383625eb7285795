"""What a survey calls the column's inputs, beyond the general words for their meanings."""

from rcnb.models.column_bulging.inputs import m

m.headers("h", likely=["segment length", "区間長", "区間長さ", "区間高さ", "測定区間長"], doubtful=["height", "高さ"])
m.headers("eps_x0", doubtful=["eps_x", "eps", "strain", "横はらみ率"])
m.headers(
    "delta_w0",
    assumed=["はらみ量", "はらみ出し量", "残留はらみ量", "横はらみ量", "widening", "bulge"],
    assumption=(
        "It is taken as the residual widening of both faces together.",
        "残留する横はらみの両面の合計とみなした。",
    ),
    doubtful=["delta_w"],
)
m.headers(
    "B",
    likely=["柱せい", "せい", "D", "column depth", "depth", "柱幅", "幅", "width", "column width"],
    doubt=(
        "B lies in the plane of loading, which is usually the column's depth (柱せい).",
        "B は加力面内の寸法であり、通常は柱せいである。",
    ),
)
m.headers("z", likely=["測定高さ", "測定高", "測点高さ", "床からの高さ", "height above floor"])
m.headers("beta", sure=["残留率"])
m.headers("loading", doubtful=["load type", "加力", "載荷方法"])
m.headers("Q_u", doubtful=["V_u", "Q_y", "Q_su", "shear strength", "せん断耐力"])
