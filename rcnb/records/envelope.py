"""The envelope of a record on one side, and where it has fallen to 80% of its peak."""

from itertools import pairwise

import numpy as np

from rcnb.records.cycles import Indices, Tip, Values

RESIDUAL = 0.8
NEW_AMPLITUDE = 1.05  # an excursion that goes less far beyond the envelope's end repeats an amplitude


def envelope(x: Values, y: Values, tips: list[Tip], side: int) -> Indices:
    """The readings that make up the envelope, in order of displacement."""
    origin = 0.0 if x.min() <= 0 <= x.max() else x[0]
    x, y = side * (x - origin), side * y
    ends = [tip.at for tip in tips if tip.side == side]
    if not ends:
        return np.array([], np.intp)
    fresh = np.flatnonzero((x > np.r_[-np.inf, np.maximum.accumulate(x)[:-1]]) & (x >= 0))
    parts: list[Indices] = []
    for start, end in zip([-1, *ends], ends, strict=False):
        last = parts[-1][-1] if parts else None
        if last is not None and x[end] <= x[last] + (NEW_AMPLITUDE - 1) * abs(x[last]):  # a tip may stay short of zero
            continue
        part = np.r_[fresh[np.searchsorted(fresh, start, "right") : np.searchsorted(fresh, end)], end]
        part = part[x[part] <= x[end]]
        if last is not None:
            # Reloading passes the old amplitude at a lower load. That dip is no loss of strength.
            part = part[x[part] > x[last]]
            top = part[y[part].argmax()]
            part = part[(part >= top) | (y[part] >= np.interp(x[part], x[[last, top]], y[[last, top]]))]
        parts.append(part)
    found, peak = np.concatenate(parts), y.argmax()
    before, after = (found < peak) & (x[found] <= x[peak]), (found > peak) & (x[found] >= x[peak])
    return np.concatenate([found[before], [peak], found[after]])


def with_drop(x: Values, on: Indices, top: int, bottom: int) -> Indices:
    """The envelope `on` with a fall at one displacement, if that is as far out as the envelope has come by then.

    `x` is positive on this side.
    """
    before, after = on[on < top], on[on > bottom]
    if len(before) and x[top] < x[before[-1]] - (NEW_AMPLITUDE - 1) * abs(x[before[-1]]):
        return on
    return np.concatenate([before, np.union1d(on[(on >= top) & (on <= bottom)], [top, bottom]), after])


def fall(x: Values, y: Values, side: int) -> tuple[float, float] | None:
    """The point of an envelope beyond which its load stays under 80% of the peak, if there is one."""
    load = side * y
    level = RESIDUAL * load.max(initial=0)
    if level <= 0 or load[-1] > level:
        return None
    at = np.flatnonzero(load > level)[-1]
    share = (load[at] - level) / (load[at] - load[at + 1])
    return float(x[at] + share * (x[at + 1] - x[at])), float(side * level)


def thin(x: Values, y: Values, most: int) -> Indices:
    """At most about `most` readings that draw the same curve: the extremes of each equal length of it."""
    if len(x) <= most:
        return np.arange(len(x))
    length = np.r_[0, np.cumsum(np.hypot(np.diff(x) / (np.ptp(x) or 1), np.diff(y) / (np.ptp(y) or 1)))]
    edges = np.unique(np.r_[np.searchsorted(length, np.linspace(0, length[-1], most // 4, endpoint=False)), len(x)])
    kept = [0, len(x) - 1]
    for start, stop in pairwise(edges):
        kept += [start + pick(values[start:stop]) for values in (x, y) for pick in (np.argmin, np.argmax)]
    return np.unique(kept)
