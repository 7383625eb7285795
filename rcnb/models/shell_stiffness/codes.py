"""Tension stiffening by EN 1992-1-1."""

from rcnb.define import cases, otherwise, when
from rcnb.models.shell_stiffness.equations import delta_bare, delta_uncracked, sigma_s, sigma_sr, uncracked, yielded
from rcnb.models.shell_stiffness.inputs import K, m

CLAUSE = ("7.4.3", "7.4.3")

code = m.code(
    "en1992-stiffening",
    title=("EN 1992-1-1 tension stiffening", "EN 1992-1-1 テンションスティフニング"),
    source="EN 1992-1-1:2004, 7.4.3",
)
zeta = code.step(
    "zeta",
    cases(when(uncracked, 0), otherwise(1 - K * (sigma_sr / sigma_s) ** 2)),
    "",
    ("share of the cracked value", "ひび割れ断面の寄与率"),
    eq=CLAUSE,
)
code.answer(
    code.step(
        "delta_r",
        zeta * delta_bare + (1 - zeta) * delta_uncracked,
        "mm",
        ("radial swelling", "半径方向のふくらみ変形"),
        eq=CLAUSE,
    )
)

code.refuse(
    yielded,
    (
        "The wall has yielded: P_i = {P_i} is over P_y = {P_y}.",
        "P_i = {P_i} は P_y = {P_y} を超え、鉄筋が降伏している。",
    ),
)
code.note(zeta > 0, ("The code's beta is taken as K = {K}.", "規準の beta は K = {K} としている。"))
