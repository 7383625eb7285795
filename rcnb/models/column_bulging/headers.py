"""What a survey calls the column's inputs, beyond the general words for their meanings."""

from rcnb.models.column_bulging.inputs import m

_BEFORE, _AFTER = ["損傷前", "被災前", "地震前", "当初"], ["損傷後", "被災後", "地震後"]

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
for width in ("幅", "柱幅", "柱せい"):
    m.headers("B", sure=[f"{when} {width}" for when in _BEFORE] + [f"{width} {when}" for when in _BEFORE])
    m.headers("delta_w0", summed=[f"{when} {width}" for when in _AFTER] + [f"{width} {when}" for when in _AFTER])
m.headers("B", sure=["width before", "width before damage", "original width", "initial width", "B before"])
m.headers("delta_w0", summed=["width after", "width after damage", "damaged width", "B after"], summed_with="B")
m.headers("z", likely=["測定高さ", "測定高", "測点高さ", "床からの高さ", "height above floor"])
m.headers("beta", sure=["残留率"])
m.headers("loading", doubtful=["load type", "加力", "載荷方法"])
m.headers("Q_u", doubtful=["V_u", "Q_y", "Q_su", "shear strength", "せん断耐力"])
