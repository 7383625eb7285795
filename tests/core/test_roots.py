"""Each expected root is known in closed form."""

import numpy as np
import pytest

from rcnb.core.roots import find_roots


def roots(f, low, high):
    found = find_roots(lambda x, _: f(x), np.array([low], float), np.array([high], float))
    return found.lowest[0], found.number[0]


@pytest.mark.parametrize(
    ("f", "low", "high", "root", "number"),
    [
        (lambda x: x**2 - 2, 0, 5, 2**0.5, 1),
        (lambda x: np.sin(x), 1, 10, np.pi, 3),
        (lambda x: x - 1, 1, 2, 1, 1),
        (lambda x: x - 2, 1, 2, 2, 1),
        (lambda x: x - 1.5, 1, 2, 1.5, 1),
        (lambda x: np.tanh(x), -1, 2.1, 0, 1),
        (lambda x: (x - 0.3) ** 3, 0, 1, 0.3, 1),
        (lambda x: 1 / x - 1e7, 0, 1e6, 1e-7, 1),  # infinite at one end
        (lambda x: np.exp(x) - 5, 0, 5000, np.log(5), 1),
        (lambda x: x / x * (x - 0.001), 0, 1, 0.001, 1),  # no value at one end
        (lambda x: np.sqrt(0.51 - x) - 0.01, 0, 1, 0.5099, 1),  # next to where its values end
        (lambda x: np.minimum(1e4 * (x - 0.4), 0.01), 0, 1, 0.4, 1),
        (lambda x: np.tan(x), 1, 4, np.pi, 1),  # and a pole
        (lambda x: 1e-200 * (x - 0.7), 0, 1, 0.7, 1),
    ],
)
def test_the_lowest_root_is_found_and_all_are_counted(f, low, high, root, number):
    assert roots(f, low, high) == (pytest.approx(root, rel=1e-12, abs=1e-18), number)


@pytest.mark.parametrize(
    ("f", "low", "high"),
    [
        (lambda x: x**2 + 1, -1, 1),
        (lambda x: np.where(x < 0.3, x - 0.301, x - 0.299), 0, 1),
        (lambda x: 1 / (x - 0.3), 0, 1),
        (lambda x: np.where(abs(x - 0.3) < 1e-3, np.nan, x - 0.3), 0, 1),
        (lambda x: x - 0.5, 1, 0),
        (lambda x: x - 0.5, np.nan, 1),
    ],
)
def test_a_jump_a_pole_a_gap_and_ends_that_cross_are_no_root(f, low, high):
    lowest, number = roots(f, low, high)
    assert np.isnan(lowest) and number == 0


def test_each_of_many_cases_has_its_own_root():
    square = np.random.default_rng(0).uniform(-1, 9, 40_000)
    found = find_roots(lambda x, cases: x**2 - square[cases], np.full(square.size, -2.0), np.full(square.size, 3.0))
    clear = (square > 0.05) | (square < 0)  # two roots close together can lie in one part of the span
    root = np.sqrt(np.where(square < 0, np.nan, square))
    np.testing.assert_allclose(found.lowest[clear], np.where(root <= 2, -root, root)[clear], rtol=1e-12)
    assert (found.number == (root <= 2) * 1 + (root <= 3))[clear].all()
