"""Illustrative vessels for exercises: thin walls, cracked and short of yield."""

from rcnb.define import Case, Dice
from rcnb.models.shell_stiffness.inputs import m


def draw(dice: Dice) -> dict[str, float]:
    h, E_c = dice.between("h", 150, 400, 10), dice.between("E_c", 25_000, 33_000, 500)
    r_i = dice.between("r_i", 8 * h, 20 * h, 100)
    return {
        "r_i": r_i,
        "h": h,
        "p_theta": dice.between("p_theta", 0.012, 0.022, 0.0005),
        "E_c": E_c,
        "f_t": dice.between("f_t", E_c / 13_000, E_c / 11_000, 0.1),  # a stiffer concrete is a stronger one
        "f_y": dice.one_of("f_y", 295, 345, 390),
        "P_i": dice.between("P_i", 3 * h / r_i, 7 * h / r_i, 0.01),
        "K": dice.one_of("K", 1.0, 0.5),
    }


def suits(case: Case) -> bool:
    """Well clear of cracking and of yield, so that rounding cannot change the state."""
    return bool(1.21 * case.P_cr < case.P_i < 0.91 * case.P_y)


m.practice(draw, suits=suits)
