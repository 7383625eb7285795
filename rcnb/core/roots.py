"""Roots of one equation between two ends, for many cases at once, with NumPy alone.

The span is cut into PARTS equal parts, and each change of sign is narrowed down. So two roots within one part can go
unseen, as can a curve that only touches zero.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

PARTS = 32
_SHARES = np.linspace(0, 1, PARTS + 1)[:, np.newaxis]
_PRECISION = 1e-14  # of a root
_SECANT_STEPS, _MOST_STEPS = 12, 150  # what the secant has not settled, halving does
_AT_ONCE = 16_384  # values; so many stay in the processor's cache

# The equation's value at x. The last axis of x is for the cases that the second argument picks, a slice or indices.
Function = Callable[[Any, Any], Any]


class Roots(NamedTuple):
    lowest: Any  # NaN where there is none
    number: Any


class _Brackets(NamedTuple):
    """Spans in which the sign changes, or of no width at an exact zero. `case` says whose each is."""

    case: Any
    a: Any
    b: Any
    at_a: Any
    at_b: Any

    def pick(self, which: Any) -> "_Brackets":
        return _Brackets(*(part[which] for part in self))


def _joined(brackets: list[_Brackets]) -> _Brackets:
    return _Brackets(*(np.concatenate(parts) for parts in zip(*brackets, strict=True)))


def _scan(f: Function, low: Any, high: Any, cases: slice) -> _Brackets:
    """The parts at whose ends the sign differs, or of which only one end has a value; and the exact zeros."""
    x = low[cases] + (high[cases] - low[cases]) * _SHARES
    x[-1] = high[cases]
    y = f(x, cases)
    is_over, is_under = y > 0, y < 0
    width, x, y = x.shape[1], x.ravel(), y.ravel()
    first = np.flatnonzero((is_over[:-1] != is_over[1:]) | (is_under[:-1] != is_under[1:]))
    first = first[(y[first] != 0) & (y[first + width] != 0)]
    zeros = np.flatnonzero(y == 0)
    a, b = np.concatenate([first, zeros]), np.concatenate([first + width, zeros])
    return _Brackets(cases.start + a % width, x[a], x[b], y[a], y[b])


def _within_domain(f: Function, spans: _Brackets) -> _Brackets:
    """Of spans with no value at one end, the part that has values, if the sign changes in it."""
    case, a, b, at_a, at_b = spans
    is_turned = np.isnan(at_a)
    start, at_start, lost = np.where(is_turned, b, a), np.where(is_turned, at_b, at_a), np.where(is_turned, a, b)
    edge, at_edge = start, at_start
    for _ in range(45):
        middle = (edge + lost) / 2
        value = f(middle, case)
        is_open = at_edge * at_start > 0
        goes_on = is_open & ~np.isnan(value)
        lost = np.where(np.isnan(value), middle, lost)
        edge, at_edge = np.where(goes_on, middle, edge), np.where(goes_on, value, at_edge)
    return _Brackets(case, start, edge, at_start, at_edge).pick(at_edge * at_start <= 0)


def _narrow(f: Function, spans: _Brackets) -> Any:
    """Where the sign changes in each span, by false position as Anderson and Björck weight it."""
    case, a, b, at_a, at_b = spans
    found, place, least = b.copy(), np.arange(len(b)), 1e-24 * abs(b - a)
    for step in range(_MOST_STEPS):
        tolerance, width = _PRECISION * abs(b) + least, a - b
        is_open = (abs(width) > 2 * tolerance) & (abs(at_b) > 0)
        if not is_open.all():
            found[place] = b
            keep = np.flatnonzero(is_open)
            if not keep.size:
                break
            case, a, b, at_a, at_b, place, least, tolerance, width = (
                part[keep] for part in (case, a, b, at_a, at_b, place, least, tolerance, width)
            )
        share = at_b / (at_b - at_a)
        share = np.where((share > 0) & (share < 1) & (step < _SECANT_STEPS), share, 0.5)
        x = b + width * np.maximum(share, tolerance / abs(width))  # a step just past the root closes the span
        value = f(x, case)
        ratio = value / at_b
        has_crossed = np.signbit(ratio)
        a = np.where(has_crossed, b, a)
        at_a = np.where(has_crossed, at_b, at_a * np.where(ratio < 1, 1 - ratio, 0.5))
        b, at_b = x, value
    return found


def _is_zero(f: Function, spans: _Brackets, x: Any) -> Any:
    """The sign changes at a jump or a pole too. Only at a root is the value far smaller than it is close by."""
    width = abs(spans.b - spans.a)
    step = 1e-3 * np.clip(abs(x), 1e-6 * width, width)
    here, beside = abs(f(np.stack([x, x + np.copysign(step, (spans.a + spans.b) / 2 - x)]), spans.case))
    return np.isfinite(here) & (here <= 1e-3 * beside)


def find_roots(f: Function, low: Any, high: Any) -> Roots:
    """The lowest root of each case, and how many it has. `low` and `high` are flat arrays, and both ends count."""
    size, block = len(low), _AT_ONCE // PARTS
    lowest, number = np.full(size, np.nan), np.zeros(size, int)
    if not size:
        return Roots(lowest, number)
    high = np.where(low < high, high, np.nan)
    with np.errstate(all="ignore"):
        spans = _joined([_scan(f, low, high, slice(start, start + block)) for start in range(0, size, block)])
        is_cut = np.isnan(spans.at_a) | np.isnan(spans.at_b)
        if is_cut.any():
            spans = _joined([spans.pick(~is_cut), _within_domain(f, spans.pick(is_cut))])
        for start in range(0, len(spans.case), _AT_ONCE):
            some = spans.pick(slice(start, start + _AT_ONCE))
            x = _narrow(f, some)
            is_root = _is_zero(f, some, x)
            np.fmin.at(lowest, some.case[is_root], x[is_root])
            np.add.at(number, some.case[is_root], 1)
    return Roots(lowest, number)
