"""Where the load changes and the displacement does not: a sudden failure, or a gauge at the end of its travel.

`x` and `load` are positive on the side that is looked at.
"""

import numpy as np

from rcnb.records.cycles import Values, noise
from rcnb.records.envelope import RESIDUAL

# Unloading gives displacement back. Within this share of it either way, the specimen would have to be four times as
# stiff as it ever was.
_STILL = 0.125
_FALLS = (0.2, 0.5)  # of the peak. A smaller one may be relaxation, or the friction of the rig
_LEAST_CHANGE = 0.1  # of the peak


def _elastic_reach(x: Values, load: Values) -> float:
    """The displacement that the peak load would take, at the greatest stiffness on the way to it."""
    highest = np.maximum.accumulate(load)
    new = np.flatnonzero(np.r_[True, highest[1:] > highest[:-1]])
    start = max(load[0], 0)
    levels = np.linspace(start, highest[-1], 6)
    least = np.abs(np.diff(np.interp(levels, load[new], x[new]))).min()
    return float(least * highest[-1] / (levels[1] - start)) if levels[1] > start else 0.0


def _around(x: Values, at: int, reach: float) -> tuple[int, int]:
    """The first and last of the readings about `at` that stay within `reach` of its displacement."""
    away = np.abs(x - x[at]) > reach
    before, after = np.flatnonzero(away[:at]), np.flatnonzero(away[at:])
    return int(before[-1]) + 1 if len(before) else 0, at + int(after[0]) - 1 if len(after) else len(x) - 1


def sudden_fall(x: Values, load: Values) -> tuple[int, int] | None:
    """The readings before and after the load falls under 80% of its peak for good, if that is at one displacement."""
    peak = load.max()
    if peak <= 0 or load[-1] > RESIDUAL * peak:
        return None
    at, reach = int(np.flatnonzero(load > RESIDUAL * peak)[-1]), _elastic_reach(x, load)
    for share in (_LEAST_CHANGE, *_FALLS):
        first, last = _around(x, at, _STILL * share * reach)
        if last == at or (share not in _FALLS and last < len(x) - 1):  # any fall counts where the record ends in it
            continue
        top, bottom = first + int(load[first : at + 1].argmax()), at + int(load[at : last + 1].argmin())
        if load[top] - load[bottom] >= share * peak and load[top] - load[bottom] > noise(load):
            return top, bottom
    return None


def stuck_rise(x: Values, load: Values) -> int | None:
    """The reading from which the load rises at the farthest displacement, if it does so."""
    first, last = _around(x, int(x.argmax()), _STILL * _LEAST_CHANGE * _elastic_reach(x, load))
    rise = load[first : last + 1].max() - load[first]
    return first if first and rise >= _LEAST_CHANGE * load.max() > 0 and rise > noise(load) else None
