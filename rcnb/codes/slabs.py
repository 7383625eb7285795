"""Punching of slabs by two codes."""

import math

from rcnb.codes import declare
from rcnb.codes._eurocode import eurocode_concrete
from rcnb.core.definition import ModelSpec
from rcnb.core.expr import Symbol, cases, maximum, minimum, otherwise, sqrt, when
from rcnb.models.slab_punching import equations as slab
from rcnb.models.slab_punching.equations import a, b, d_d, d_m, fc, p_d, p_m, sigma_pd, sigma_pm

BESIDE = "slab-punching"
LOAD = ("punching load", "押し抜きせん断耐力")
PRESTRESS = ("mean prestress", "平均プレストレス")


def _mean_depth(m: ModelSpec) -> Symbol:
    m.borrow(slab.m, a, b, d_m, d_d, fc, sigma_pm, sigma_pd)
    m.limit("The load is well inside the slab, and there is no shear steel.", "自由縁から離れた載荷で、せん断補強鉄筋はないものとします。")
    return m.working("d", (d_m + d_d) / 2, "mm", ("mean effective depth", "平均有効高さ"))


def _eurocode() -> ModelSpec:
    m = declare("en1992-punching", ("EN 1992-1-1 punching", "EN 1992-1-1 押し抜きせん断"), ("EN 1992-1-1:2004, 6.4.4",) * 2)
    d = _mean_depth(m)
    m.borrow(slab.m, p_m, p_d, required=True)
    u_1 = m.step("u_1", 2 * (a + b) + 4 * (math.pi * d), "mm", ("perimeter at 2d", "2d の位置の周長"))
    v_c = eurocode_concrete(m, d, sqrt(p_m * p_d), fc)
    sigma_cp = m.working("sigma_cp", (sigma_pm + sigma_pd) / 2, "N/mm2", PRESTRESS)
    m.answers(m.step("V_Rd_c", (v_c + 0.1 * sigma_cp) * u_1 * d, "kN", LOAD))
    m.limit("Crushing at the edge of the plate is not checked.", "載荷板の縁での圧壊は照査していません。")
    return m


def _aci() -> ModelSpec:
    m = declare("aci318-punching", ("ACI 318-19 punching", "ACI 318-19 押し抜きせん断"), ("ACI 318-19, 22.6.5",) * 2)
    d = _mean_depth(m)
    b_0 = m.step("b_0", 2 * (a + b) + 4 * d, "mm", ("perimeter at d/2", "d/2 の位置の周長"))
    lambda_s = m.working("lambda_s", minimum(sqrt(2 / (1 + 0.004 * d)), 1), "", ("factor for depth", "寸法効果の係数"))
    beta = m.working("beta", maximum(a, b) / minimum(a, b), "", ("long side over short side", "載荷板の長辺と短辺の比"))
    f_pc = m.working("f_pc", minimum((sigma_pm + sigma_pd) / 2, 3.5), "N/mm2", PRESTRESS)
    prestressed = minimum(sigma_pm, sigma_pd) >= 0.9
    plain = minimum(0.33, minimum(0.17 * (1 + 2 / beta), 0.083 * (2 + 40 * d / b_0)))
    v_c = m.step(
        "v_c",
        cases(when(prestressed, minimum(0.29, 0.083 * (1.5 + 40 * d / b_0)) * minimum(sqrt(fc), 5.8) + 0.3 * f_pc),
              otherwise(lambda_s * minimum(sqrt(fc), 8.3) * plain)),
        "N/mm2", ("shear stress that the concrete carries", "コンクリートのせん断強度"),
    )
    m.answers(m.step("V_c", v_c * b_0 * d, "kN", LOAD))
    m.note(~prestressed & (f_pc > 0),
           "Prestress counts only from 0.9 N/mm2 in each direction, so it is left out.",
           "プレストレスは両方向とも 0.9 N/mm2 以上の場合に限り考慮されるため、無視しています。")
    return m


CODES = [_eurocode(), _aci()]
