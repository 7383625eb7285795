"""Illustrative slabs for exercises: decks prestressed both ways, with the neutral axis left to find."""

from rcnb.define import Dice
from rcnb.models.slab_punching.inputs import m


def draw(dice: Dice) -> dict[str, float]:
    a, h = dice.between("a", 300, 500, 25), dice.between("h", 180, 260, 10)
    d_m = h - dice.between("cover", 30, 45, 5)
    fc, p_m = dice.between("fc", 40, 60, 1), dice.between("p_m", 0.008, 0.016, 0.0005)
    return {
        "a": a,
        "b": dice.between("b", 0.35 * a, 0.55 * a, 10),
        "h": h,
        "d_m": d_m,
        "d_d": d_m - dice.one_of("bar", 13, 16, 19),  # the distribution bars lie on the main bars
        "fc": fc,
        "sigma_pm": dice.between("sigma_pm", 0.05 * fc, 0.11 * fc, 0.1),
        "sigma_pd": dice.between("sigma_pd", 0.03 * fc, 0.07 * fc, 0.1),
        "p_m": p_m,
        "p_d": dice.between("p_d", 0.5 * p_m, 0.9 * p_m, 0.0005),
    }


m.practice(draw)
