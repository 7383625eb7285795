"""Signs that a record, or its reduction, should not be taken as it stands."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from rcnb.core.text import Text
from rcnb.reading.cells.limits import first_few
from rcnb.records.cycles import Indices, Loop, Tip, Values
from rcnb.records.envelope import NEW_AMPLITUDE, RESIDUAL

_FEWEST_IN_A_CYCLE = 12  # a polygon of 12 corners has 95% of its ellipse's area
_OFF_ZERO = 0.1  # of the greatest amplitude
_LEAP = 0.3  # of a signal's range
_LONGEST_SPIKE = 3  # readings
_JUMP = 0.02  # of the range of displacement
_JUMP_STEPS = 8  # times the steps about it
_MOST_DAMPING = 2 / math.pi  # of a rigid-plastic loop, which fills the rectangle between its tips
_ROUNDING = 1e-4  # of a damping ratio


def opposed(one: Values, other: Values) -> bool:
    """Whether one signal mostly falls as the other rises."""
    a, b = one - one.mean(), other - other.mean()
    return bool((a * b).sum() < -0.3 * np.sqrt((a * a).sum() * (b * b).sum()))


def negative_energy(x: Values, y: Values, energy: float, sense: int) -> Iterator[Text]:
    if sense < 0 or energy < -0.01 * np.ptp(x) * np.ptp(y) / 1000:
        yield Text(
            "The energy is negative: load and displacement have opposite signs, or their columns are swapped. "
            "--flip COLUMN reverses the sign of a column.",
            "エネルギーが負である。荷重と変位の符号が逆か、列が入れ替わっている。--flip 列名 で符号を反転できる。",
        )


def _spikes(values: Values) -> list[int]:
    """Readings that leap out and back, in a signal that otherwise moves in small steps."""
    steps, reach = np.diff(values), np.ptp(values)
    for extreme in (values.min(), values.max()):  # a logger's code for no reading, such as -9999, may last
        rest = values[values != extreme]
        if len(rest) > _FEWEST_IN_A_CYCLE and 0 < np.ptp(rest) < 0.25 * reach:
            return list(np.flatnonzero(values == extreme))
    usual, large = np.quantile(np.abs(steps), [0.5, 0.9])
    least = _LEAP * reach
    if usual > 0.03 * reach:  # a coarse record
        least = max(least, 4 * large)
    leaps = np.flatnonzero(np.abs(steps) > least).tolist()
    found: list[int] = []
    for out, back in pairwise(leaps):
        if back - out <= _LONGEST_SPIKE and steps[out] * steps[back] < 0 and out not in found:
            found += range(out + 1, back + 1)
    # At an end there is only one leap. One towards zero is the start of loading, or a failure.
    last = len(values) - 1
    for end, neighbour in ((0, 1), (last, last - 1)):
        is_leap = abs(values[end] - values[neighbour]) > max(least, 4 * large)
        if is_leap and abs(values[end]) > abs(values[neighbour]) and neighbour not in found:
            found.append(end)
    return found


def spikes(x: Values, y: Values, rows: Indices) -> Iterator[Text]:
    found = sorted({*_spikes(x), *_spikes(y)})
    if found:
        yield Text(
            "A reading leaps out from the rest in row {rows}. It is used as it stands; if the spike is a fault, empty its cell.",
            "{rows} 行目の値が突出しているが、そのまま用いた。異常値であればセルを空にすること。",
        ).fill(rows=first_few(rows[found].tolist()))


def jumps(x: Values, y: Values, rows: Indices) -> Iterator[Text]:
    """The displacement leaps and stays, and the load does not notice: a gauge was set to zero again, or slipped."""
    steps = np.abs(np.diff(x))
    leaps = np.flatnonzero(
        (steps > _JUMP * np.ptp(x)) & (np.abs(np.diff(y)) < 0.1 * np.abs(y).max()) & (np.diff(rows) <= 2)
    )
    if not len(leaps):
        return
    usual, found = np.median(steps[steps > 0]), []
    for at in leaps[steps[leaps] > _JUMP_STEPS * usual].tolist():
        beside = np.r_[steps[max(at - _LONGEST_SPIKE, 0) : at], steps[at + 1 : at + 1 + _LONGEST_SPIKE]]
        if 0 < at < len(steps) - 1 and steps[at] > _JUMP_STEPS * beside.max():
            found.append(int(rows[at + 1]))
    if found:
        yield Text(
            "The displacement jumps in row {rows}, and the load hardly changes. If the gauge was reset or slipped, the "
            "energy and the envelope are wrong: correct the readings from that row on.",
            "{rows} 行目で、荷重がほとんど変わらないまま変位が飛んでいる。変位計の盛り替えやずれであれば、"
            "エネルギーと包絡線は正しくない。その行以降の変位を補正すること。",
        ).fill(rows=first_few(found))


def standstills(falls: list[tuple[int, int]], rises: list[int], rows: Indices) -> Iterator[Text]:
    for top, bottom in sorted(falls):
        yield Text(
            "From row {top} to row {bottom} the load falls under 80% of the peak at one displacement. That is a sudden "
            "failure, or the gauge is at the end of its travel and the true displacement is larger.",
            "{top}～{bottom} 行目で、変位が変わらないまま荷重が最大耐力の80%を下回っている。"
            "脆性的な破壊か、変位計が測定範囲の端に達した（実際の変位はより大きい）と考えられる。",
        ).fill(top=rows[top], bottom=rows[bottom])
    if rises:
        yield Text(
            "From row {rows} the load rises at one displacement. The gauge may be at the end of its travel.",
            "{rows} 行目から、変位が変わらないまま荷重が増加している。変位計が測定範囲の端に達した可能性がある。",
        ).fill(rows=first_few(sorted(rows[rises].tolist())))


def coarse_cycles(loops: list[Loop]) -> Iterator[Text]:
    found = [n for n, loop in enumerate(loops, 1) if loop.complete and loop.end - loop.start < _FEWEST_IN_A_CYCLE]
    if found:
        yield Text(
            "Cycle {cycles} has under {fewest} readings. Its energy is rough, or it is noise: see --tolerance.",
            "サイクル {cycles} は測定点が {fewest} 点未満である。エネルギーの精度が低いか、ノイズである（--tolerance を参照）。",
        ).fill(cycles=first_few(found), fewest=_FEWEST_IN_A_CYCLE)


def impossible_cycles(cycles: list[dict[str, Any]], sense: int) -> Iterator[Text]:
    """Secant stiffness and equivalent damping take a loop's tips for its greatest loads."""
    over, under, slack = [], [], []
    for cycle in cycles:
        stiffness, damping = cycle["stiffness"], cycle["damping"] or 0
        if stiffness is not None and sense * stiffness <= 0:
            slack.append(cycle["cycle"])
        elif damping > _MOST_DAMPING + _ROUNDING:
            over.append(cycle["cycle"])
        elif damping < -_ROUNDING:
            under.append(cycle["cycle"])
    if slack:
        yield Text(
            "Cycle {cycles} has a secant stiffness of zero or less, as the load is lost at its tips. Neither that nor "
            "its damping is physical.",
            "サイクル {cycles} は折返し点で荷重を失っており、割線剛性が正でない。剛性と等価粘性減衰定数に物理的な意味はない。",
        ).fill(cycles=first_few(slack))
    if over:
        yield Text(
            "Cycle {cycles} has a damping over 63.7%, that of a rigid-plastic loop, and this is not physical. "
            "The load has fallen before the tips, or a reading is wrong.",
            "サイクル {cycles} の等価粘性減衰定数は剛塑性ループの値 63.7% を超え、物理的な意味はない。"
            "折返し点の手前で荷重が低下したか、測定値が誤っている。",
        ).fill(cycles=first_few(over))
    if under:
        yield Text(
            "Cycle {cycles} has a negative damping, which is not physical. One channel may lag the other, or the "
            "loop is smaller than the noise.",
            "サイクル {cycles} の等価粘性減衰定数は負であり、物理的な意味はない。測定の時間ずれか、ノイズの影響が考えられる。",
        ).fill(cycles=first_few(under))


def _first_weak_tip(load: Values, tips: list[Tip], side: int, reach: float) -> int | None:
    """A tip after the peak and under 80% of it, which repeats the last amplitude or loses its load on the way.

    `load` and `reach`, the envelope's last displacement, are positive on this side.
    """
    top = load.argmax()
    starts = [0, *(tip.at for tip in tips)]
    for start, tip in zip(starts, tips, strict=False):
        if tip.side == side and tip.at > top and load[tip.at] < RESIDUAL * load[top]:
            as_far = side * tip.x * NEW_AMPLITUDE >= reach > 0
            # The last return to zero is no excursion, though a pinched loop loses load on its way there.
            sets_out = side * tip.x > _OFF_ZERO * reach
            lost = load[tip.at] < RESIDUAL * load[start : tip.at + 1].max()
            if as_far or (sets_out and lost):
                return tip.at
    return None


def hidden_loss(load: Values, tips: list[Tip], reaches: dict[int, float], rows: Indices) -> Iterator[Text]:
    """`reaches` has the last displacement of each side's envelope, where that does not fall to 80%."""
    weak = [_first_weak_tip(side * load, tips, side, side * reach) for side, reach in reaches.items()]
    found = sorted(int(rows[at]) for at in weak if at is not None)
    if found:
        yield Text(
            "At row {rows} the load has fallen under 80% of the peak, within an amplitude reached before. The envelope "
            "follows new amplitudes only, and does not show this.",
            "{rows} 行目では、経験済みの振幅の範囲で荷重が最大耐力の80%を下回っている。"
            "包絡線は各振幅の初回のみを結ぶため、これを含まない。",
        ).fill(rows=first_few(found))
