"""Punching of slabs by three codes."""

import math

from rcnb.define import Definition, Symbol, cases, maximum, minimum, otherwise, root, sqrt, when
from rcnb.models.common import eurocode_concrete, eurocode_nu, warn_of_per_cent
from rcnb.models.slab_punching.examples import SHOWCASE
from rcnb.models.slab_punching.inputs import a, b, d_d, d_m, f_cd, fc, gamma_c, m, p_d, p_m, sigma_pd, sigma_pm

LOAD = ("punching load", "押し抜きせん断耐力")
PRESTRESS = ("mean prestress", "平均プレストレス")
STRESS = ("shear stress that the concrete carries", "コンクリートのせん断強度")


def _mean_depth(code: Definition, clause: str = "") -> Symbol:
    code.limit(
        (
            "The load is well inside the slab, and there is no shear steel.",
            "自由縁から離れた載荷で、せん断補強鉄筋はないものとする。",
        )
    )
    return code.working(
        "d", (d_m + d_d) / 2, "mm", ("mean effective depth", "平均有効高さ"), eq=clause and (clause, clause)
    )


def _eurocode() -> None:
    code = m.code(
        "en1992-punching",
        title=("EN 1992-1-1 punching", "EN 1992-1-1 押し抜きせん断"),
        source="EN 1992-1-1:2004, 6.4.4 and 6.4.5",
        factored=True,
    )
    d = _mean_depth(code, "6.4.2")
    u_1 = code.step(
        "u_1", 2 * (a + b) + 4 * (math.pi * d), "mm", ("perimeter at 2d", "2d の位置の周長"), eq=("6.4.2", "6.4.2")
    )
    v_c = eurocode_concrete(code, d, sqrt(p_m * p_d), fc, gamma_c, "6.4.4")
    sigma_cp = code.working("sigma_cp", (sigma_pm + sigma_pd) / 2, "N/mm2", PRESTRESS, eq=("6.4.4", "6.4.4"))
    V_max = code.working(
        "V_Rd_max",
        0.4 * eurocode_nu(code, fc) * f_cd * (2 * (a + b)) * d,
        "kN",
        ("crushing at the edge of the plate", "載荷板の縁での圧壊"),
        eq=("6.4.5", "6.4.5"),
    )
    V_Rd_c = code.step("V_Rd_c", minimum((v_c + 0.1 * sigma_cp) * u_1 * d, V_max), "kN", LOAD, eq=("6.4.4", "6.4.4"))
    code.answer(V_Rd_c)

    warn_of_per_cent(code, p_m)
    warn_of_per_cent(code, p_d)
    code.note(V_max <= V_Rd_c, ("Crushing at the edge of the plate governs.", "載荷板の縁での圧壊で決まる。"))
    code.evidence(
        (
            "Its shear stress agrees with Blueprints-org/blueprints, and its cap follows a test of xcfem/xc.",
            "せん断強度は Blueprints-org/blueprints と照合し、上限は xcfem/xc のテストによっている。",
        )
    )
    # The paper's slab, with steel ratios, which it does not print.
    slab = {name: SHOWCASE.inputs[name] for name in ("a", "b", "d_m", "d_d", "fc", "sigma_pm", "sigma_pd")}
    origins = {name: SHOWCASE.origin_of(name) for name in slab}
    code.example(
        SHOWCASE.title, inputs=slab | {"p_m": 0.01, "p_d": 0.01}, expect={}, origin="illustrative", origins=origins
    )


def _aci() -> None:
    code = m.code(
        "aci318-punching",
        title=("ACI 318-19 punching", "ACI 318-19 押し抜きせん断"),
        source="ACI 318-19, 22.6.5",
        check=False,
    )
    plain, prestressed = ("22.6.5.2", "22.6.5.2"), ("22.6.5.5", "22.6.5.5")
    d = _mean_depth(code, "22.6.2")
    b_0 = code.step("b_0", 2 * (a + b) + 4 * d, "mm", ("perimeter at d/2", "d/2 の位置の周長"), eq=("22.6.4", "22.6.4"))
    lambda_s = code.working(
        "lambda_s",
        minimum(sqrt(2 / (1 + 0.004 * d)), 1),
        "",
        ("factor for depth", "寸法効果の係数"),
        eq=("22.5.5.1.3", "22.5.5.1.3"),
    )
    beta = code.working(
        "beta", maximum(a, b) / minimum(a, b), "", ("long side over short side", "載荷板の長辺と短辺の比"), eq=plain
    )
    least = minimum(0.33, minimum(0.17 * (1 + 2 / beta), 0.083 * (2 + 40 * d / b_0)))
    v_rc = code.working(
        "v_rc",
        lambda_s * minimum(sqrt(fc), 8.3) * least,
        "N/mm2",
        ("shear stress without prestress", "プレストレスがない場合のせん断強度"),
        eq=plain,
    )
    f_pc = code.working("f_pc", minimum((sigma_pm + sigma_pd) / 2, 3.5), "N/mm2", PRESTRESS, eq=prestressed)
    v_pc = code.working(
        "v_pc",
        minimum(0.29, 0.083 * (1.5 + 40 * d / b_0)) * minimum(sqrt(fc), 5.8) + 0.3 * f_pc,
        "N/mm2",
        ("shear stress with prestress", "プレストレスがある場合のせん断強度"),
        eq=prestressed,
    )
    both_ways = minimum(sigma_pm, sigma_pd) >= 0.9
    v_c = code.step("v_c", cases(when(both_ways, v_pc), otherwise(v_rc)), "N/mm2", STRESS, eq=("22.6.5.4", "22.6.5.4"))
    code.answer(code.step("V_c", v_c * b_0 * d, "kN", LOAD))
    code.working("V_rc", v_rc * b_0 * d, "kN", ("punching load without prestress", "プレストレスがない場合の耐力"))

    code.note(
        ~both_ways & (f_pc > 0),
        (
            "Prestress counts only from {0.9 N/mm2} in each direction, so it is left out.",
            "プレストレスは両方向とも {0.9 N/mm2} 以上の場合に限り考慮されるため、無視している。",
        ),
    )
    code.note(
        both_ways,
        (
            "The formula for prestress needs bonded steel, and the load at least 4 h from an edge.",
            "プレストレスを考慮する式は、付着のある鉄筋があり、載荷位置が縁から 4h 以上離れていることを条件とする。",
        ),
    )
    code.note(
        both_ways & (v_pc < v_rc),
        (
            "Here it gives less than the formula without prestress, which gives {V_rc}.",
            "この場合は、プレストレスを考慮しない式の値 {V_rc} より小さくなる。",
        ),
    )


def _jsce() -> None:
    code = m.code(
        "jsce-punching",
        title=("JSCE punching", "土木学会 押抜きせん断"),
        source=("The JSCE standard for concrete structures", "土木学会 コンクリート標準示方書"),
    )
    d = _mean_depth(code)
    p = code.working("p", (p_m + p_d) / 2, "", ("mean tension steel ratio", "平均引張鉄筋比"))
    u = code.working("u", 2 * (a + b), "mm", ("perimeter of the plate", "載荷面の周長"))
    f_pcd = code.step("f_pcd", minimum(0.2 * sqrt(fc), 1.2), "N/mm2", STRESS)
    beta_d = code.step("beta_d", minimum(root(1000 / d, 4), 1.5), "", ("factor for depth", "有効高さの係数"))
    beta_p = code.step("beta_p", minimum(root(100 * p, 3), 1.5), "", ("factor for tension steel", "引張鉄筋比の係数"))
    beta_r = code.step("beta_r", 1 + 1 / (1 + 0.25 * u / d), "", ("factor for the loaded area", "載荷面の大きさの係数"))
    code.answer(code.step("V_pcd", beta_d * beta_p * beta_r * f_pcd * (u + math.pi * d) * d, "kN", LOAD))

    warn_of_per_cent(code, p_m)
    warn_of_per_cent(code, p_d)
    code.note(
        d > 0,
        (
            "Written from memory, and checked against no other implementation. It gives prestress no credit.",
            "原文とも他の実装とも照合していない式である。プレストレスは考慮しない。",
        ),
    )
    inputs = {"a": 500, "b": 200, "d_m": 180, "d_d": 162, "fc": 36, "p_m": 0.011, "p_d": 0.007}
    code.example(("Illustrative deck", "例示用の床版"), inputs=inputs, expect={"V_pcd": "764.6"}, origin="illustrative")


_eurocode()
_aci()
_jsce()
