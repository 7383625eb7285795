"""A formula's factors from tests, by EN 1990, Annex D. It was written from memory, and covers the model's error alone."""

import math
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from rcnb.core.text import Text

_CHARACTERISTIC = 0.95
_DESIGN = NormalDist().cdf(3.04)  # 0.8 times a reliability index of 3.8
_FEWEST = 3

CAVEAT = Text(
    "A factor multiplies the prediction. These follow EN 1990, Annex D, from memory, and were not compared with the "
    "printed standard. They cover the formula's error alone, taken as lognormal, and not the scatter of the inputs. "
    "They hold only for members like these tests, and are no safety factors of a code.",
    "係数は計算値に乗じる。EN 1990 附属書Dによるが、記憶に基づくもので原文とは照合していない。対数正規分布とした算定式の誤差"
    "のみを考慮し、入力のばらつきは含まない。これらの実験と同種の部材に限って有効であり、規準の安全係数ではない。",
)


class Factors(NamedTuple):
    """`b` is the slope of test on predicted and `V_delta` the CoV of the error. The two factors multiply a prediction."""

    n: int
    b: float
    V_delta: float
    characteristic: float
    design: float


def _within(angle: float, freedom: int) -> float:
    """The probability that Student's t is at most sqrt(freedom) tan(angle) in size. For whole degrees it is a sum."""
    powers = np.arange(freedom % 2, freedom - 1, 2)
    weights = np.cumprod(np.where(powers > 1, (powers - 1) / np.maximum(powers, 1), 1))
    series = math.sin(angle) * float(np.sum(weights * math.cos(angle) ** powers))
    return (angle + series) * 2 / math.pi if freedom % 2 else series


def student_t(probability: float, freedom: int) -> float:
    """The quantile, for a probability over a half."""
    low, high = 0.0, math.pi / 2
    for _ in range(60):
        middle = (low + high) / 2
        if _within(middle, freedom) < 2 * probability - 1:
            low = middle
        else:
            high = middle
    return math.sqrt(freedom) * math.tan(low)


def factors_of(measured: Any, ratios: Any) -> Factors:
    """From the tests that have a ratio of test to predicted. With fewer than three, they are NaN."""
    has_ratio = np.isfinite(ratios)
    measured, ratios, n = measured[has_ratio], ratios[has_ratio], int(has_ratio.sum())
    if n < _FEWEST:
        return Factors(n, math.nan, math.nan, math.nan, math.nan)
    predicted = measured / ratios
    b, s = float(measured @ predicted / (predicted @ predicted)), float(np.log(ratios).std(ddof=1))

    def factor(probability: float) -> float:
        k = student_t(probability, n - 1) * math.sqrt(1 + 1 / n)
        return b * math.exp(-k * s - s**2 / 2)

    return Factors(n, b, math.sqrt(math.expm1(s**2)), factor(_CHARACTERISTIC), factor(_DESIGN))
