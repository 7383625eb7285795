"""The colours of drawings and plots, which colour-blind readers can tell apart."""

from rcnb.graphics.style import BLUE, CONCRETE, GREEN, INK, MUTED, ORANGE, PURPLE, RED, SKY

__all__ = ["BLUE", "CONCRETE", "GREEN", "INK", "MUTED", "ORANGE", "PURPLE", "RED", "SKY"]
