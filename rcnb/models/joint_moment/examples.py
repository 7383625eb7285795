"""Specimens No. 1 (level) and No. 2 (stepped), from section 3.3 of the paper.

Those at t = 0 leave t at its default, so that a check which starts from one takes the lower end of t.
"""

from rcnb.define import Expected
from rcnb.models.joint_moment.equations import C_1x, C_2x, C_2y, Q, T_c
from rcnb.models.joint_moment.inputs import T_b, m

_SPECIMEN = {
    "b_c": 250, "D_c": 250, "j_c": 200, "H": 2275, "b_b": 150, "D_b": 300, "j_b": 250, "L": 2500, "step": 0,
    "fc": 28.6, "beta_3": 1.0, "T_b": 221, "A_s": 356.7, "f_y": 830, "E_c": 27800, "E_s": 215000,
}  # fmt: skip
_ORIGINS = {"H": "back-calculated", "beta_3": "back-calculated"}

_ROUNDED_K = ("The paper rounds k to 0.83; it is 0.8333.", "論文は k を 0.83 に丸めている（正確には 0.8333）。")
_OUR_FORM = (
    "The paper does not print its equations for a step. Ours, with nothing fitted to this number, are within 0.4%.",
    "論文には段差がある場合の式がない。当方の誘導式は、この値に合わせることなく 0.4% 以内で一致する。",
)
_LINEAR = (
    "We assume a linear cracked section. The paper uses a trilinear law, whose figure is lost.",
    "線形のひび割れ断面を仮定している。論文はトリリニア型の構成則（図は欠落）を用いている。",
)

SHOWCASE = m.example(
    ("Dong No. 1", "董ら No. 1"),
    inputs=_SPECIMEN,
    expect={
        "M_j": "93.5",
        "Q/T_b": Expected("0.169", of=Q / T_b),
        "T_c/T_b": Expected("0.837", of=T_c / T_b, instead="0.840", reason=_ROUNDED_K),
        "C_1x/T_b": Expected("0.907", of=C_1x / T_b),
        "C_2x/T_b": Expected("0.093", of=C_2x / T_b),
        "C_2y/T_b": Expected("0.085", of=C_2y / T_b),
    },
    origin="printed",
    origins=_ORIGINS,
)
EXAMPLES = [
    SHOWCASE,
    m.example(
        ("Dong No. 1 at t = 1", "董ら No. 1、t = 1"),
        inputs=_SPECIMEN | {"t": 1},
        expect={"Q/T_b": Expected("0.164", of=Q / T_b), "M_j": Expected("90.77", origin="recomputed")},
        origin="printed",
        origins=_ORIGINS,
    ),
    m.example(
        ("Dong No. 2", "董ら No. 2"),
        inputs=_SPECIMEN | {"step": 125},
        expect={"M_j": Expected("83.3", instead="83.18", reason=_OUR_FORM), "Q/T_b": Expected("0.151", of=Q / T_b)},
        origin="printed",
        origins=_ORIGINS,
    ),
    m.example(
        ("Dong No. 2 at t = 1", "董ら No. 2、t = 1"),
        inputs=_SPECIMEN | {"step": 125, "t": 1},
        expect={
            "M_j": Expected("143.7", instead="144.13", reason=_OUR_FORM),
            "Q/T_b": Expected("0.260", of=Q / T_b, instead="0.2609", reason=_OUR_FORM),
        },
        origin="printed",
        origins=_ORIGINS,
    ),
    m.example(
        ("Dong No. 1 with beta_3 as in the text", "董ら No. 1、β₃ は本文の値"),
        inputs=_SPECIMEN | {"beta_3": 0.85},
        expect={"M_j": Expected("91.6", origin="recomputed")},
        origin="printed",
        origins={"H": "back-calculated"},
    ),
    m.example(
        ("Dong No. 1 with T_b computed", "董ら No. 1、主筋の引張力は計算値"),
        inputs=_SPECIMEN | {"T_b": None},
        expect={"T_b": Expected("221", instead="212.3", reason=_LINEAR)},
        origin="printed",
        origins=_ORIGINS,
    ),
]
