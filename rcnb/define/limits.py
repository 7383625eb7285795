"""The usual limits of inputs, in mm, N/mm2 and kN. They are wide, so that real tests pass and slips of units do not."""

from rcnb.core.definition import (
    CONCRETE_MODULUS,
    CONCRETE_STRENGTH,
    FORCE,
    SIZE,
    STEEL_MODULUS,
    STEEL_RATIO,
    STEEL_STRENGTH,
)

__all__ = ["CONCRETE_MODULUS", "CONCRETE_STRENGTH", "FORCE", "SIZE", "STEEL_MODULUS", "STEEL_RATIO", "STEEL_STRENGTH"]
