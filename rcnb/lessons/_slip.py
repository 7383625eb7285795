"""The perfect slip model of the chapter's Fig. 3.7, and what it piles up: eqs. 3.28 to 3.30, 3.39 and 3.40."""

from typing import Any, NamedTuple

import numpy as np

from rcnb.core.definition import FORCE, SIZE
from rcnb.core.evaluation import Evaluation
from rcnb.lessons._panel import ANGLE, ANGLE_MEANING, STRAIN, strains
from rcnb.lessons._shared import declare, evaluate

inputs = declare("slip-model")
inputs.input("history", "", ("shear strain at each turning point", "各折返し点のせん断ひずみ"), limits=STRAIN)
inputs.input("theta", "deg", ANGLE_MEANING, limits=ANGLE)
inputs.input("Q_u", "kN", ("shear yield strength", "せん断降伏耐力"), limits=FORCE)
inputs.input("h", "mm", ("segment height", "測定区間の長さ"), limits=SIZE)
inputs.input("gamma_y", "", ("elastic shear strain at yield", "降伏時の弾性せん断ひずみ"), limits=(0, STRAIN[1]))


class SlipPath(NamedTuple):
    """Arrays over every corner of the loops. Between corners all of them are straight."""

    progress: Any  # along the history: it is n at the nth turning point
    gamma: Any
    Q: Any  # kN
    forward: Any  # the plastic strain so far in the positive direction
    backward: Any  # and in the negative one, as a positive number
    eps_x: Any
    E_sp: Any  # kN*m
    turns: list[int]  # the corners that are turning points


class _Corner(NamedTuple):
    gamma: float
    share: float  # Q/Q_u
    forward: float
    backward: float


def _push(state: _Corner, end: float, gamma_y: float) -> list[_Corner]:
    """The corners on the way from a state to the strain `end`.

    Each direction has its own ties. They carry nothing until the strain has taken up the slack that they
    have yielded by, and then they are elastic and perfectly plastic.
    """
    if end < state.gamma:
        return [_mirrored(corner) for corner in _push(_mirrored(state), -end, gamma_y)]
    if end == state.gamma:
        return [state]
    behind, ahead = -state.backward, state.forward
    strain, share = (behind - gamma_y, behind, ahead, ahead + gamma_y), (-1, 0, 0, 1)
    passed = []
    for x, y in zip(strain, share, strict=True):
        if state.gamma <= x < end and y >= state.share:
            passed.append(state._replace(gamma=x, share=y))
    if gamma_y > 0:
        reached = float(np.interp(end, strain, share))
    elif end > ahead:
        reached = 1.0
    else:
        reached = 0.0
    return [*passed, _Corner(end, reached, max(ahead, end - gamma_y), state.backward)]


def _mirrored(state: _Corner) -> _Corner:
    return _Corner(-state.gamma, -state.share, state.backward, state.forward)


def follow(history: list[float], case: Evaluation) -> SlipPath:
    """Drive one segment from rest through the turning points. `case` has its other inputs."""
    states, progress, turns = [_Corner(0, 0, 0, 0)], [0.0], []
    for number, end in enumerate(history):
        start = states[-1].gamma
        corners = _push(states[-1], end, case.gamma_y)
        states += corners
        for corner in corners:
            done = 1 if end == start else (corner.gamma - start) / (end - start)
            progress.append(number + done)
        turns.append(len(states) - 1)
    gamma, share, forward, backward = np.array(states, dtype=float).T
    plastic = forward + backward
    # With rigid struts and no change in height, eq. 3.10 is eq. 3.28. It is linear, so any strain gives its ratio.
    unit = evaluate(strains, {"eps_t": 0.01, "eps_c": 0, "eps_y": 0, "theta": case.theta})
    energy = case.Q_u * case.h * plastic / 1000  # eqs. 3.39 and 3.40
    return SlipPath(
        np.array(progress), gamma, share * case.Q_u, forward, backward, plastic * unit.eps_x / unit.gamma, energy, turns
    )
