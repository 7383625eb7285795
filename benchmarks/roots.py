"""The manual's punching model, whose answer is a root, for many slabs at once."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

import rcnb
from benchmarks import Figure, best_time

_SLABS = 100_000


def _by_scipy(c: float, d: float, r_s: float, rho: float, fc: float) -> float:
    """With all that does not depend on the load worked out before the search."""
    V_flex = 8 * rho * 500 * d**2 * (1 - rho * 500 / (2 * fc))
    V_0 = 0.75 * math.pi * (c + d) * d * math.sqrt(fc)
    k = 15 * 1.5 * r_s * (500 / 200_000) / 32
    return float(brentq(lambda V: V - V_0 / (1 + k * (V / V_flex) ** 1.5), 0, V_0))


def measure() -> Iterator[Figure]:
    page = (Path(__file__).parents[1] / "docs" / "own-model.md").read_text(encoding="utf-8")
    model = rcnb.load_model(source=re.findall("```python\n(.*?)```", page, re.DOTALL)[0])
    random = np.random.default_rng(0)
    spans = {"c": (200, 600), "d": (120, 400), "r_s": (800, 2500), "rho": (0.005, 0.02), "fc": (25, 60)}
    slabs = {name: random.uniform(*span, _SLABS) for name, span in spans.items()}
    rows = list(zip(*(values.tolist() for values in slabs.values()), strict=True))
    np.testing.assert_allclose(model(**slabs).V[:100] * 1e3, [_by_scipy(*row) for row in rows[:100]], rtol=1e-9)
    ours = best_time(lambda: model(**slabs).V_R)
    theirs = best_time(lambda: [_by_scipy(*row) for row in rows], 2)
    yield Figure(f"{_SLABS:,} roots of a user's model", "a loop over scipy's brentq", ours, theirs, 0.1)
