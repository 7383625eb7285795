"""Illustrative surveys for exercises: a square column that has bulged in one segment."""

from rcnb.define import Case, Dice
from rcnb.models.column_bulging.equations import BETA_STEPS
from rcnb.models.column_bulging.inputs import m


def draw(dice: Dice) -> dict[str, float]:
    B = dice.between("B", 400, 900, 25)
    return {
        "h": dice.between("h", 0.4 * B, B, 10),
        "delta_w0": dice.between("delta_w0", 0.004 * B, 0.09 * B, 0.5),
        "B": B,
        "theta": dice.between("theta", 34, 44, 1),  # not 45, whose tangent would hide a slip
        "Q_u": dice.between("Q_u", 1.2 * B * B / 1000, 2 * B * B / 1000, 10),  # a mean shear stress of 1.2 to 2 N/mm2
        "clear_height": dice.between("clear_height", 2.4 * B, 4 * B, 50),
    }


def suits(case: Case) -> bool:
    """Clear of the steps in beta, so that rounding cannot change it."""
    return all(abs(case.eps_x0 / edge - 1) > 0.021 for edge in BETA_STEPS)


m.practice(draw, suits=suits)
