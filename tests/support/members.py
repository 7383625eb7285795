"""Seeded random members, in and out of each model's range, on both sides of every branch."""

import random

import rcnb


def _beam(u, pick):
    d = u(120, 2500)
    stirrups = pick({}, {"p_w": u(0.0005, 0.025), "f_wy": u(235, 900)}, {"p_w": "2-D13@150", "f_wy": 345})
    steel = pick(u(0.002, 0.05), u(0.002, 0.05), "4-D22+2-D19")
    return {"b_w": u(150, 1500), "d": d, "a": d * u(0.5, 5.4), "p_c": steel, "fc": u(15, 120), **stirrups}


def _slab(u, pick):
    h = u(100, 450)
    axis = pick(
        {"x_m": h * u(0.1, 0.4), "x_d": h * u(0.1, 0.4)},
        {"p_m": u(0.002, 0.03), "p_d": u(0.002, 0.03), "E_c": pick(None, u(2e4, 4e4))},
    )
    return {
        "a": u(100, 900), "b": u(100, 900), "h": h, "d_m": h * u(0.6, 0.92), "d_d": h * u(0.55, 0.9), "fc": u(14, 110),
        "sigma_pm": pick(0, u(0.1, 9)), "sigma_pd": pick(0, u(0.1, 9)), **axis,
        "tau_formula": pick("normal", "high-strength", "unified"),
    }  # fmt: skip


def _joint(u, pick):
    D_c, D_b, b_b, fc = u(200, 1100), u(250, 1100), u(150, 600), u(18, 70)
    bars = pick(
        {"T_b": b_b * D_b * fc * u(0.02, 0.5) / 1000},
        {"A_s": b_b * D_b * u(0.003, 0.025), "f_y": u(295, 1000), "E_c": pick(None, u(2e4, 4e4))},
    )
    return {
        "b_c": b_b * u(1, 2), "D_c": D_c, "j_c": D_c * u(0.6, 0.9), "H": u(2000, 5000), "b_b": b_b, "D_b": D_b,
        "j_b": D_b * u(0.6, 0.9), "L": u(2000, 9000), "step": pick(0, D_b * u(-0.7, 0.7)), "fc": fc,
        "beta_3": u(0.7, 1), "t": pick(0, 1, u(0, 1)), **bars,
    }  # fmt: skip


def _shell(u, pick):
    r_i, f_t = u(500, 20000), u(1.2, 4.5)
    h = r_i * u(0.02, 0.25)
    return {
        "r_i": r_i, "h": h, "p_theta": u(0.003, 0.1), "E_c": u(2e4, 4e4), "f_t": f_t, "f_y": u(235, 600),
        "P_i": pick(0, *[f_t * h / r_i * u(0.2, 4)] * 5), "law": pick("ceb", "silo"), "K": pick(1.0, 0.5),
    }  # fmt: skip


def _column(u, pick):
    survey = pick({"eps_x0": u(0, 0.012)}, {"eps_x0": u(0, 0.12)}, {"delta_w0": u(0, 60), "B": u(300, 900)})
    return {
        "h": u(50, 500), "theta": u(20, 60), "beta": pick(None, None, u(0.7, 1)), "Q_u": pick(None, u(50, 3000)),
        "loading": pick("cyclic", "monotonic"), "clear_height": pick(None, u(2500, 4000)), **survey,
    }  # fmt: skip


_MAKERS = {
    "beam-shear": _beam,
    "slab-punching": _slab,
    "joint-moment": _joint,
    "shell-stiffness": _shell,
    "column-bulging": _column,
}


def random_inputs(model, count, seed=0):
    """Some of them have no result."""
    rng = random.Random(seed)
    for _ in range(count):
        inputs = _MAKERS[model.name](rng.uniform, lambda *options: rng.choice(options))
        if "demand" in model._paper.definition.inputs and rng.random() < 0.5:
            inputs |= {"demand": rng.uniform(10, 3000), "gamma_b": rng.choice([None, 1.3])}
        yield inputs


def random_results(model, count, seed=0):
    """Inputs and result, for those that have one: at least half."""
    found = []
    for inputs in random_inputs(model, count, seed):
        try:
            found.append((inputs, model(**inputs)))
        except rcnb.InputError:
            continue
    assert len(found) >= count / 2
    return found
