"""Illustrative beams for exercises: short cross beams with stirrups."""

from rcnb.define import Dice
from rcnb.models.beam_shear.inputs import m


def draw(dice: Dice) -> dict[str, float]:
    d = dice.between("d", 400, 900, 10)
    return {
        "b_w": dice.between("b_w", 0.5 * d, 0.9 * d, 25),
        "d": d,
        "a": dice.between("a", 1.05 * d, 1.95 * d, 25),
        "p_c": dice.between("p_c", 0.017, 0.026, 0.0002),
        "fc": dice.between("fc", 24, 32, 0.5),
        "p_w": dice.between("p_w", 0.003, 0.01, 0.0002),
        "f_wy": dice.one_of("f_wy", 295, 345, 390),
    }


m.practice(draw)
