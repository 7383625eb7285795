"""What EN 1992-1-1 uses for beams and slabs alike."""

from rcnb.core.definition import ModelSpec
from rcnb.core.expr import Expr, Symbol, maximum, minimum, root, sqrt


def eurocode_concrete(m: ModelSpec, d: Expr, rho: Expr, fc: Symbol) -> Symbol:
    """Declares the shear stress that concrete carries without stirrups."""
    k = m.step("k", minimum(1 + sqrt(200 / d), 2), "", ("factor for depth", "有効高さの係数"))
    rho_l = m.working("rho_l", minimum(rho, 0.02), "", ("tension steel ratio", "引張鉄筋比"))
    m.warn(fc > 90, "fc = {fc} is over the code's 90 N/mm2.", "fc = {fc} は規準の上限 90 N/mm2 を超えています。")
    stress = maximum(0.18 * k * root(100 * rho_l * fc, 3), 0.035 * k**1.5 * sqrt(fc))
    return m.step("v_c", stress, "N/mm2", ("shear stress that the concrete carries", "コンクリートのせん断強度"))
