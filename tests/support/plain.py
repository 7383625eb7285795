"""A beam's checks in plain arithmetic, apart from the library: N, mm, and forces in kN and kN*m."""

from math import sqrt


def beam_utilisations(
    b_w,
    d,
    h,
    a,
    p_c,
    fc,
    p_w,
    f_wy,
    f_y,
    demand,
    moment,
    axial,
    gamma_c,
    gamma_s,
    gamma_bc,
    gamma_bs,
    gamma_bm,
    gamma_i,
):
    f_cd, f_wyd, f_yd, z = fc / gamma_c, f_wy / gamma_s, f_y / gamma_s, d / 1.15
    k_1, eps = min(1 - 0.003 * fc, 0.85), min(max((155 - fc) / 30000, 0.0025), 0.0035)
    p = min(p_c, k_1 * (0.52 + 80 * eps) * eps / (eps + f_yd / 200000) * f_cd / f_yd)
    M_u = p * b_w * d**2 * f_yd * (1 - p * f_yd / (2 * k_1 * f_cd))
    beta_n = max(1 - 4 * (abs(axial) * 1e3 * h / 6) / M_u, 0)

    def capped(V_c, V_s, most):
        return min(V_c / gamma_bc + V_s / gamma_bs, min(1.25 * sqrt(f_cd), most) * b_w * d / gamma_bc)

    V_c = (1000 / d) ** 0.25 * (100 * p_c) ** (1 / 3) * 0.2 * f_cd ** (1 / 3) * b_w * d * (4 * d / a - 0.75)
    paper = capped(V_c, p_w * b_w * f_wyd * z * min(0.44 * a / d - 35 * p_w + 0.58, 1), 7.8)

    stress = min((1000 / d) ** 0.25, 1.5) * min((100 * p_c) ** (1 / 3), 1.5) * beta_n * min(0.2 * f_cd ** (1 / 3), 0.72)
    bar = capped(stress * b_w * d, p_w * b_w * f_wyd * z, 7.8)
    q = min(p_w * min(f_wyd, 25 * f_cd, 800) / f_cd, 0.1)
    V_cd = stress * b_w * d
    if a / d < 2:
        V_cd = stress * (1.3 - 30 * q**2) * 17.4 * b_w * h / 2 * h / (2 * max(2 * a, 1.5 * h))
    railway = capped(V_cd, q * f_cd * b_w * z, 9.8)

    shear = gamma_i * abs(demand) * 1e3
    bending = gamma_i * (abs(moment) * 1e6 + abs(axial) * 1e3 * h / 2) * gamma_bm / M_u
    return {
        "beam-shear": shear / paper,
        "railway-2023": shear / railway,
        "jsce-bar": shear / bar,
        "jsce-bending": bending,
    }
