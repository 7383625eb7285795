"""Where curves reach their targets. Each row of an array is one curve; more is better, and NaN is no value.

A curve may peak, jump or have gaps, so its whole range is scanned before an edge is refined.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

Curves = Callable[[Any], Any]  # from x, with one row or a row for each curve, to y

_POINTS = 1000
_MOST_PEAKS = 8  # of each curve, that are looked at closely; and as many dips
_ZOOMS, _ZOOM_POINTS = 8, 17  # each zoom narrows a peak to an eighth
_PRECISION = 1e-11


class Edges(NamedTuple):
    """Each field has an element for each curve."""

    value: Any  # the first x that meets the target; NaN if none does
    before: Any  # the x just before that
    at_the_end: Any  # of the range
    at_a_gap: Any  # just before it, the curve has no value
    missed_from: Any  # the first and the last x further on that miss the target; NaN if none does
    missed_to: Any
    best_x: Any
    best_y: Any
    gap_after_best: Any  # the next x after the best, if the curve has no value there; else NaN


def _grid(low: float, high: float) -> Any:
    """Points evenly spaced, and in even ratios."""
    parts = [np.linspace(low, high, _POINTS)]
    if high > 0:
        parts.append(np.geomspace(low if low > 0 else high * 1e-7, high, _POINTS))
    if low < 0:
        parts.append(np.geomspace(low, high if high < 0 else low * 1e-7, _POINTS))
    return np.unique(np.concatenate(parts))


def _at(values: Any, places: Any) -> Any:
    """One element of each row."""
    return values[np.arange(len(values)), places]


def _worst_for_nan(y: Any) -> Any:
    return np.where(np.isnan(y), -np.inf, y)


def _highest_peaks(y: Any) -> Any:
    """Their places in each row. A row that has fewer than another is filled with its highest."""
    heights = np.pad(_worst_for_nan(y), ((0, 0), (1, 1)), constant_values=-np.inf)
    middle = heights[:, 1:-1]
    left = np.where((middle > heights[:, :-2]) & (middle >= heights[:, 2:]), middle, -np.inf)
    places = [left.argmax(axis=1)]
    for _ in range(_MOST_PEAKS - 1):
        left[np.arange(len(y)), places[-1]] = -np.inf
        highest = left.argmax(axis=1)
        is_peak = _at(left, highest) > -np.inf
        if not is_peak.any():
            break
        places.append(np.where(is_peak, highest, places[0]))
    return np.stack(places, axis=1)


def scan(curves: Curves, low: float, high: float) -> tuple[Any, Any]:
    """x rising, and y. Among them are the tips of the peaks and dips, lest a narrow one be missed."""
    grid = _grid(low, high)
    y = curves(grid[np.newaxis])
    peaks, dips = _highest_peaks(y), _highest_peaks(-y)
    places = np.concatenate([peaks, dips], axis=1)
    signs = np.repeat([1, -1], [peaks.shape[1], dips.shape[1]])[:, np.newaxis]
    start, end = grid[np.maximum(places - 1, 0)], grid[np.minimum(places + 1, grid.size - 1)]
    for _ in range(_ZOOMS):
        close = np.linspace(start, end, _ZOOM_POINTS, axis=2)
        heights = signs * curves(close.reshape(len(y), -1)).reshape(close.shape)
        tip = _worst_for_nan(heights).argmax(axis=2, keepdims=True)
        start, tips, end = (
            np.take_along_axis(close, np.clip(tip + shift, 0, _ZOOM_POINTS - 1), axis=2)[:, :, 0]
            for shift in (-1, 0, 1)
        )
    x = np.concatenate([np.broadcast_to(grid, y.shape), tips], axis=1)
    y = np.concatenate([y, curves(tips)], axis=1)
    order = np.argsort(x, axis=1, kind="stable")
    return np.take_along_axis(x, order, axis=1), np.take_along_axis(y, order, axis=1)


def _has_width(x: Any, y: Any) -> Any:
    """Whether a curve has a value at more than one x."""
    known = np.where(np.isfinite(y), x, np.nan)
    return np.fmax.reduce(known, axis=1) > np.fmin.reduce(known, axis=1)


def is_flat(x: Any, y: Any) -> Any:
    highest, lowest = np.fmax.reduce(y, axis=1), np.fmin.reduce(y, axis=1)
    return _has_width(x, y) & (highest - lowest <= 1e-12 * np.fmax(abs(highest), abs(lowest)))


def more_helps(x: Any, y: Any) -> Any:
    """True, unless the best that a curve can do is at its low end."""
    at_low_end, best = _at(y, np.isfinite(y).argmax(axis=1)), np.fmax.reduce(y, axis=1)
    return ~_has_width(x, y) | (at_low_end < best - 1e-9 * abs(best))


def _halve(holds: Callable[[Any], Any], inside: Any, outside: Any) -> tuple[Any, Any]:
    """Narrows each pair of x, of which `holds` is true for the first and not for the second."""
    while True:
        is_wide = abs(inside - outside) > _PRECISION * np.maximum(np.maximum(abs(inside), abs(outside)), 1e-9)
        if not is_wide.any():
            return inside, outside
        middle = (inside + outside) / 2
        is_inside = holds(middle)
        inside, outside = np.where(is_wide & is_inside, middle, inside), np.where(is_wide & ~is_inside, middle, outside)


def edges(curves: Curves, x: Any, y: Any, target: Any, rising: Any) -> Edges:
    """Goes along each scanned curve: from its low end where `rising`, and else from its high end."""
    x, y = (np.where(rising[:, np.newaxis], values, values[:, ::-1]) for values in (x, y))
    target, last = target[:, np.newaxis], x.shape[1] - 1
    meets = y >= target
    first, is_reached = meets.argmax(axis=1), meets.any(axis=1)
    misses = (y < target) & (np.arange(last + 1) > first[:, np.newaxis]) & is_reached[:, np.newaxis]
    is_missed = misses.any(axis=1)

    # Three edges are refined together: where the target is first met, and both ends of where it is missed again.
    places = np.stack([first, misses.argmax(axis=1), last - misses[:, ::-1].argmax(axis=1)], axis=1)
    wanted = np.stack([is_reached, is_missed, is_missed], axis=1)
    neighbours = np.where(wanted, np.clip(places + np.array([-1, -1, 1]), 0, last), places)

    def holds(middle: Any) -> Any:
        found = curves(middle)
        return np.where([True, False, False], found >= target, found < target)

    inside, outside = _halve(holds, np.take_along_axis(x, places, 1), np.take_along_axis(x, neighbours, 1))
    value, missed_from, missed_to = np.where(wanted, inside, np.nan).T
    best = _worst_for_nan(y).argmax(axis=1)
    after_best = np.minimum((x == _at(x, best)[:, np.newaxis]).sum(axis=1) + best, last)  # a tip may repeat a point
    return Edges(
        value=value,
        before=outside[:, 0],
        at_the_end=is_reached & (first == 0),
        at_a_gap=is_reached & np.isnan(curves(outside)[:, 0]),
        missed_from=missed_from,
        missed_to=missed_to,
        best_x=_at(x, best),
        best_y=_at(y, best),
        gap_after_best=np.where(np.isnan(_at(y, after_best)), _at(x, after_best), np.nan),
    )
