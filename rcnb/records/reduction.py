"""The results of a record, worked out from its readings."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from rcnb.core.text import Text
from rcnb.records import checks, cycles, joint, standstill
from rcnb.records.envelope import envelope, fall, thin, with_drop
from rcnb.records.readings import Readings

if TYPE_CHECKING:
    from rcnb.records.bulging import Bulging

SIDES = {1: "positive", -1: "negative"}
_ENVELOPE_POINTS = 400
_KN_M = 1e-3  # in one kN*mm

Point = dict[str, float]


class Reduction:
    """In mm, kN, kN/mm and kN*m. `L` is the distance between the loads of a joint."""

    def __init__(
        self, readings: Readings, tolerance: float | None = None, L: float | None = None, bulging: Bulging | None = None
    ) -> None:
        self._readings, self._L, self._bulging = readings, L, bulging
        self.displacement, self.load = x, y = readings.x, readings.y
        self.points, self.gaps = len(x), len(readings.gaps)
        self.load_max, self.load_min = float(y.max()), float(y.min())
        work = cycles.Work(x, y)
        self.energy = work.total * _KN_M

        # A rig may count load and displacement in opposite senses. Its cycles are still cycles.
        sense = -1 if self.energy <= 0 and checks.opposed(x, y) else 1
        along = sense * y
        self.tolerance = tolerance or cycles.own_tolerance(x, along)
        self._tips = tips = cycles.find_tips(x, along, self.tolerance)
        self._loops = cycles.find_loops(x, along, tips)
        self.cycles = [self._cycle(number, loop, work) for number, loop in enumerate(self._loops, 1)]

        self.peak: dict[str, Point | None] = dict.fromkeys(SIDES.values())
        self.fall_to_80: dict[str, Point | None] = dict.fromkeys(SIDES.values())
        self.envelope: dict[str, list[Point]] = {name: [] for name in SIDES.values()}
        way = cycles.one_way(along)
        falls, rises = [], []  # of the load, at one displacement
        for side in [way] if way else SIDES:
            name, top = SIDES[side], (side * along).argmax()
            on = envelope(x, along, tips, side)
            if drop := standstill.sudden_fall(side * x, side * along):
                falls.append(drop)
                on = with_drop(side * x, on, *drop)
            if rise := standstill.stuck_rise(side * x, side * along):
                rises.append(rise)
            self.peak[name] = self._point(x[top], y[top])
            self.envelope[name] = [self._point(x[at], y[at]) for at in on[thin(x[on], y[on], _ENVELOPE_POINTS)]]
            point = fall(x[on], along[on], side)
            if point:
                self.fall_to_80[name] = self._point(point[0], sense * point[1])

        self.bulging = bulging.implied(self.energy) if bulging else None
        self._warnings: list[Text] = [*readings.warnings, *self._doubts(sense)]
        self._warnings += checks.standstills(falls, rises, readings.rows)
        if bulging:
            self._warnings += bulging.warnings(self.energy)

    def _doubts(self, sense: int) -> Iterator[Text]:
        x, y, rows = self.displacement, self.load, self._readings.rows
        yield from checks.negative_energy(x, y, self.energy, sense)
        yield from checks.spikes(x, y, rows)
        yield from checks.jumps(x, y, rows)
        yield from checks.coarse_cycles(self._loops)
        yield from checks.impossible_cycles(self.cycles, sense)
        reaches = {}
        for side, name in SIDES.items():
            if self.envelope[name] and not self.fall_to_80[name]:
                reaches[side] = self.envelope[name][-1]["displacement"]
        yield from checks.hidden_loss(sense * y, self._tips, reaches, rows)

    def _point(self, x: float, y: float) -> Point:
        x, y = float(x), float(y)
        point = {"displacement": x, "load": y}
        if self._L:  # x is the sum of two displacements, and y the mean of two loads
            point |= {"drift": joint.drift(x, 0, self._L), "moment": joint.joint_moment(y, y, self._L)}
        return point

    def _cycle(self, number: int, loop: cycles.Loop, work: cycles.Work) -> dict[str, Any]:
        x, y, rows = self.displacement, self.load, self._readings.rows
        high, low = sorted([loop.first, loop.second], reverse=True)
        stroke, swing = high.x - low.x, float(y[high.at] - y[low.at])
        energy = work.until(loop.end) - work.until(loop.start)
        first, last = math.ceil(loop.start), math.floor(loop.end)
        # A loop that stays open holds the work of pushing on, which is no damping.
        closed = loop.complete and (loop.end != loop.second.at or abs(x[last] - x[first]) <= 0.1 * stroke)
        return {
            "cycle": number,
            "first_row": int(rows[first]),
            "last_row": int(rows[last]),
            "complete": loop.complete,
            "positive": self._point(high.x, y[high.at]),
            "negative": self._point(low.x, y[low.at]),
            "load_max": float(y[first : last + 1].max()),
            "load_min": float(y[first : last + 1].min()),
            "stiffness": swing / stroke if loop.complete and stroke else None,
            "energy": energy * _KN_M,
            "energy_cumulative": work.until(loop.end) * _KN_M,
            "damping": 2 * energy / (math.pi * stroke * swing) if closed and stroke * swing else None,
        }
