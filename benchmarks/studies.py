"""Solving for many members at once."""

from collections.abc import Iterator

import numpy as np

import rcnb
from benchmarks import Figure, best_time

MEMBERS, LOOPED = 1000, 50


def _solve() -> Figure:
    random = np.random.default_rng(0)
    b_w, d = random.uniform(300, 800, MEMBERS), random.uniform(400, 1200, MEMBERS)
    beams = {"b_w": b_w, "d": d, "a": d * random.uniform(1, 2, MEMBERS), "demand": b_w * d * 3.5e-3}
    shared = {"p_c": 0.015, "fc": 27, "f_wy": 345, "utilisation": 1}

    def together() -> np.ndarray:
        return rcnb.beam_shear.solve("p_w", **beams, **shared).p_w

    def one_by_one() -> list[float]:
        each = ({name: values[member] for name, values in beams.items()} for member in range(LOOPED))
        return [rcnb.beam_shear.solve("p_w", **beam, **shared).p_w for beam in each]

    assert np.allclose(together()[:LOOPED], one_by_one())
    loop = best_time(one_by_one, 2) * MEMBERS / LOOPED
    return Figure(
        "`solve` for 1,000 beams as arrays", f"a loop over them, timed on {LOOPED}", best_time(together), loop, 0.05
    )


def measure() -> Iterator[Figure]:
    yield _solve()
