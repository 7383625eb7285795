"""Made-up records whose loops are known in closed form."""

from itertools import pairwise

import numpy as np


def path(*targets, step=0.05):
    """A displacement that runs straight from each target to the next."""
    legs = (np.linspace(a, b, round(abs(b - a) / step) + 1)[1:] for a, b in pairwise(targets))
    return np.concatenate([[float(targets[0])], *legs])


def protocol(*amplitudes, step=0.05):
    return path(0, *(sign * amplitude for amplitude in amplitudes for sign in (1, -1)), 0, step=step)


def plastic(x, stiffness=50.0, strength=lambda _: 100.0):
    """An elastic-plastic spring. Its strength may depend on the farthest displacement so far."""
    loads, farthest = [0.0], 0.0
    for before, now in pairwise(x.tolist()):
        farthest = max(farthest, abs(now))
        limit = strength(farthest)
        loads.append(min(max(loads[-1] + stiffness * (now - before), -limit), limit))
    return np.array(loads)


def ellipses(cycles, points):
    """A spring of 8 kN/mm and a damper, shaken by 10 mm. Its damping ratio is 16 / (2 * 80)."""
    phase = np.linspace(0, 2 * np.pi * cycles, points)
    return 10 * np.sin(phase), 80 * np.sin(phase) + 16 * np.cos(phase)


def lines(x, y, separator=","):
    return [f"{a:.6g}{separator}{b:.6g}" for a, b in zip(x, y, strict=True)]
