"""Push a member step by step, past its peak."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from rcnb.fe.materials import BilinearSteel, Concrete, Principal, principal
from rcnb.fe.plane import Plane

TOLERANCE = 0.002  # the norm of the unbalanced forces, over the largest load so far
MOST_ROUNDS = 300  # factorisations in one step
# A crack that softens a strut may close as the strut gives way, and so on for ever. After this many rounds
# of one step, the strength that was lost stays lost.
_FREE_ROUNDS = 20
_UPDATES = 8  # quasi-Newton iterations on one factorisation
_SPENT = 0.6  # of the largest load


class LoadStep(NamedTuple):
    """One state. The fields have a value for each element, from its mean strain or stress."""

    push: float
    load: float
    converged: bool
    iterations: int  # evaluations of the forces
    moment: float  # of the reactions about the origin, which equilibrium makes zero in a halved member
    stress: Any  # rows s_xx, s_yy and s_xy of the concrete
    strain: Any
    bars: float  # the largest strain over the yield strain
    ties: float


Step = LoadStep  # as stored pickles name it


class _Member:
    """The materials on a grid."""

    def __init__(self, plane: Plane, fc: float, f_t: float, E_c: float) -> None:
        self.plane, self.iterations = plane, 0
        self.concrete = Concrete(fc, f_t, E_c, plane.band, plane.points)
        self.steel = BilinearSteel(plane.f_y, plane.E_s)
        self._elastic = np.flatnonzero(np.repeat(plane.elastic, 4))
        self._moduli = E_c * np.array([[1], [1], [0.5], [0], [0], [0]])

    def split(self, strain: Any) -> tuple[Principal, Any]:
        count = 3 * self.plane.points
        return principal(strain[:count].reshape(3, -1)), strain[count:]

    def stress(self, strain: Any) -> Any:
        self.iterations += 1
        state, steel = self.split(strain)
        stress = self.concrete.stress(state)
        stress[:, self._elastic] = self._moduli[:3] * strain[: stress.size].reshape(3, -1)[:, self._elastic]
        return np.concatenate([stress.ravel(), self.steel.stress(steel)])

    def solver(self, strain: Any) -> Callable[[Any], Any]:
        state, steel = self.split(strain)
        moduli = self.concrete.stiffness(state)
        moduli[:, self._elastic] = self._moduli
        return self.plane.factorise(np.concatenate([moduli.ravel(), self.steel.stiffness(steel)]))

    def commit(self, strain: Any) -> None:
        state, steel = self.split(strain)
        self.concrete.commit(state)
        self.steel.commit(steel)


def _direction(solve: Callable[[Any], Any], force: Any, history: list[tuple[Any, Any, float]]) -> Any:
    """The two loops of limited-memory BFGS."""
    weights = []
    for move, change, product in reversed(history):
        weights.append(move @ force / product)
        force = force - weights[-1] * change
    direction = solve(force)
    for (move, change, product), weight in zip(history, reversed(weights), strict=True):
        direction = direction + (weight - change @ direction / product) * move
    return -direction


def _search(member: _Member, strain: Any, force: Any, direction: Any) -> tuple[float, Any, Any]:
    """Go along `direction` until the energy has nearly stopped falling. Gives the distance, strain and force."""
    plane = member.plane
    rate, start = plane.B @ direction, force @ direction
    short, long, distance = (0.0, start), None, 1.0
    for _ in range(8):
        taken, reached = distance, strain + distance * rate
        force = plane.unbalanced(member.stress(reached))
        slope = force @ direction
        if abs(slope) <= -0.8 * start:
            break
        short, long = ((distance, slope), long) if slope < 0 else (short, (distance, slope))
        if long is None:
            distance *= 2.5
        else:
            distance = short[0] + (long[0] - short[0]) * min(max(short[1] / (short[1] - long[1]), 0.15), 0.85)
    return taken, reached, force


def _balance(member: _Member, strain: Any, largest: float) -> tuple[Any, Any, bool]:
    """Iterate to equilibrium. While lateral softening is held, the forces have a potential, which is descended."""
    plane = member.plane
    for done in range(MOST_ROUNDS + 1):
        member.concrete.soften(member.split(strain)[0], recover=done < _FREE_ROUNDS)
        stress = member.stress(strain)
        force = plane.unbalanced(stress)
        allowed = TOLERANCE * max(largest, abs(plane.load(stress)))
        converged = bool(np.linalg.norm(force) <= allowed)
        if converged or done == MOST_ROUNDS:
            break
        solve = member.solver(strain)
        history: list[tuple[Any, Any, float]] = []
        for _ in range(_UPDATES):
            direction = _direction(solve, force, history)
            distance, strain, reached = _search(member, strain, force, direction)
            move, change, force = distance * direction, reached - force, reached
            if np.linalg.norm(force) <= allowed / 2:
                break
            if move @ change > 0:
                history.append((move, change, move @ change))
    return strain, stress, converged


def push(
    plane: Plane, fc: float, f_t: float, E_c: float, pushes: Iterable[float], at_least: float = np.inf
) -> Iterator[LoadStep]:
    """Move the pushed nodes to each of `pushes`, and stop at a step that finds no equilibrium.

    From a push of `at_least` on, it also stops once the member is spent. Before that, a load that has
    dropped at a sudden crack may still recover.
    """
    member, previous = _Member(plane, fc, f_t, E_c), 0.0
    strain, last, largest = np.zeros_like(plane.push_strain), 0.0, 0.0
    # The first guess is the elastic one, and each later one goes on as the member went in the step before.
    gentle = 1e-9 * plane.push_strain
    rate = 1e9 * (gentle - plane.B @ member.solver(strain)(plane.unbalanced(member.stress(gentle))))
    for target in pushes:
        before, member.iterations = strain, 0
        strain, stress, converged = _balance(member, strain + (target - last) * rate, largest)
        member.commit(strain)
        load, (x, y), (along, up) = plane.load(stress), plane.nodes, plane.reactions(stress)
        sudden = load < 0.97 * previous  # such a crack is not repeated
        rate = strain / target if sudden else (strain - before) / (target - last)
        last, previous, largest = target, load, max(largest, load)
        count = 3 * plane.points
        used = abs(strain[count:]) * plane.E_s / plane.f_y
        fields = (values[:count].reshape(3, -1, 4).mean(axis=2) for values in (stress, strain))
        steel = (float(used[kind].max(initial=0)) for kind in (~plane.is_tie, plane.is_tie))
        yield LoadStep(target, load, converged, member.iterations, float(x @ up - y @ along), *fields, *steel)
        if not converged or (target >= at_least and load < _SPENT * largest):
            return
