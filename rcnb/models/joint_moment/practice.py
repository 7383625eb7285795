"""Illustrative joints for exercises: stepped, and from the specimen's size to twice that."""

from rcnb.define import Dice
from rcnb.models.joint_moment.inputs import m


def draw(dice: Dice) -> dict[str, float]:
    D_c = dice.between("D_c", 250, 500, 25)
    b_c, D_b = dice.between("b_c", 0.85 * D_c, D_c, 25), dice.between("D_b", D_c, 1.3 * D_c, 25)
    b_b, fc = dice.between("b_b", 0.55 * b_c, 0.8 * b_c, 25), dice.between("fc", 24, 36, 1)
    covers = 2 * dice.between("cover", 0.08 * D_c, 0.12 * D_c, 5)
    squash = b_b * D_b * fc / 1000  # kN; the specimen's T_b is 0.17 of it
    return {
        "b_c": b_c,
        "D_c": D_c,
        "j_c": D_c - covers,
        "H": dice.between("H", 6 * D_b, 8 * D_b, 100),
        "b_b": b_b,
        "D_b": D_b,
        "j_b": D_b - covers,
        "L": dice.between("L", 8 * D_b, 11 * D_b, 100),
        "step": dice.between("step", 0.1 * D_b, 0.45 * (D_b - covers), 10),
        "fc": fc,
        "T_b": dice.between("T_b", 0.12 * squash, 0.18 * squash, 5),
        "t": dice.between("t", 0.1, 0.9, 0.1),
    }


m.practice(draw)
