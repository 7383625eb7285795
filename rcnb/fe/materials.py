"""Concrete with total-strain rotating cracks, and bilinear steel. In N and mm, for many points at once."""

from typing import Any, NamedTuple

import numpy as np

HARDENING = 0.01  # of the steel's modulus
LEAST_REDUCTION = 0.4  # lateral cracking leaves this share of fc; take it as chosen with the beam tests in view
_OPENING = 5.136  # Hordijk's w_c, in units of Gf/ft
_STEEPEST = 6.958  # the slope of his curve at its start
_TINY = 1e-12


def hordijk(x: Any) -> Any:
    """Stress over ft, at a crack opening of x times w_c."""
    return (1 + (3 * x) ** 3) * np.exp(-6.93 * x) - 28 * x * np.exp(-6.93)


def tensile_energy(fc: float) -> float:
    """Gf in N/mm: the joint paper's 0.084 at fc = 24, scaled by the cube root of fc."""
    return float(0.084 * (fc / 24) ** (1 / 3))


def crushing_energy(fc: float) -> float:
    """Gc in N/mm."""
    return float(8.8 * np.sqrt(fc))


def cracking_stress(fc: float, f_t: float, E: float, band: float) -> float:
    """f_t, unless the band is so wide that it would snap back. Such a band keeps Gf by cracking earlier."""
    return min(f_t, 0.95 * float(np.sqrt(E * _OPENING * tensile_energy(fc) / (_STEEPEST * band))))


class Principal(NamedTuple):
    """Rows 0 and 1 are the major and the minor direction; the major lies at half of `atan2(sin, cos)`."""

    strain: Any
    cos: Any
    sin: Any


def principal(strain: Any) -> Principal:
    """From the rows e_xx, e_yy and gamma_xy."""
    mean, half, shear = (strain[0] + strain[1]) / 2, (strain[0] - strain[1]) / 2 + _TINY**2, strain[2] / 2
    radius = np.sqrt(half * half + shear * shear)
    return Principal(np.array([mean + radius, mean - radius]), half / radius, shear / radius)


class Concrete:
    """Stress follows the principal strains, with no Poisson effect, and unloads towards the origin.

    Each point remembers its largest tensile and compressive strain. `band` is the width of a crack band.
    """

    def __init__(self, fc: float, f_t: float, E: float, band: float, points: int) -> None:
        self.fc, self.E = fc, E
        Gf = tensile_energy(fc)
        self.f_t = cracking_stress(fc, f_t, E, band)
        x = np.linspace(0, 1, 61) ** 2
        self._stresses = self.f_t * hordijk(x)
        self._strains = self._stresses / E + x * _OPENING * Gf / (self.f_t * band)
        self.e_1 = fc / (3 * E)
        self.e_c = 5 * self.e_1
        self._softening = 1.5 * crushing_energy(fc) / (band * fc)
        self.stretched, self.squeezed = np.full(points, self.f_t / E), np.full(points, self.e_1)
        self.reduction = np.ones(points)

    def _tension(self, strain: Any) -> Any:
        return np.interp(strain, self._strains, self._stresses)

    def _compression(self, strain: Any) -> Any:
        """For strains from e_1 on."""
        x = np.minimum((strain - self.e_1) / (self.e_c - self.e_1), 1)
        y = np.clip((strain - self.e_c) / self._softening, 0, 1)
        return self.fc * ((1 + x * (4 - 2 * x)) / 3 - y * y)

    def soften(self, state: Principal, recover: bool = True) -> None:
        """Set the strength that lateral cracking leaves, after Vecchio and Collins. Without `recover` it only falls."""
        lateral = np.maximum(state.strain[0], self.stretched)
        most = 1 if recover else self.reduction
        self.reduction = np.clip(1 / (1 + 0.27 * (lateral / self.e_c - 0.37)), LEAST_REDUCTION, most)

    def secants(self, state: Principal) -> Any:
        """Stress over strain in the two principal directions."""
        pulled = state.strain > 0
        reach = np.where(pulled, np.maximum(state.strain, self.stretched), np.maximum(-state.strain, self.squeezed))
        return np.where(pulled, self._tension(reach), self.reduction * self._compression(reach)) / reach

    def stress(self, state: Principal) -> Any:
        """The rows s_xx, s_yy and s_xy."""
        major, minor = self.secants(state) * state.strain
        mean, radius = (major + minor) / 2, (major - minor) / 2
        return np.array([mean + radius * state.cos, mean - radius * state.cos, radius * state.sin])

    def stiffness(self, state: Principal) -> Any:
        """The tangent, kept positive, as the rows 11, 22, 33, 12, 13 and 23. It only steers the iteration."""
        secants, least = self.secants(state), 1e-4 * self.E
        rising = np.maximum(self.e_c + state.strain, 0) / (self.e_c - self.e_1) * self.E * self.reduction
        slopes = np.where(-state.strain >= self.squeezed, rising, secants)
        slopes = np.where(state.strain >= self.stretched, 0, slopes)
        major, minor = np.maximum(slopes, 0.1 * secants + least)
        stress, gap = secants * state.strain, state.strain[0] - state.strain[1]
        shear = np.where(gap > _TINY, (stress[0] - stress[1]) / (2 * gap + _TINY**2), secants[0] / 2)
        shear = np.maximum(shear, least)
        cc, ss, cs = (1 + state.cos) / 2, (1 - state.cos) / 2, state.sin / 2
        turned = ((major, (cc, ss, cs)), (minor, (ss, cc, -cs)), (shear, (-state.sin, state.sin, state.cos)))
        return np.array([sum(k * row[i] * row[j] for k, row in turned) for i, j in PAIRS])

    def commit(self, state: Principal) -> None:
        self.stretched = np.maximum(self.stretched, state.strain[0])
        self.squeezed = np.maximum(self.squeezed, -state.strain[1])


PAIRS = ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2))


class BilinearSteel:
    """Bilinear, with kinematic hardening."""

    def __init__(self, f_y: Any, E: Any) -> None:
        self.f_y, self.E = f_y, E
        self.plastic = np.zeros_like(f_y)

    def stress(self, strain: Any) -> Any:
        line, reach = HARDENING * self.E * strain, (1 - HARDENING) * self.f_y
        return np.clip(self.E * (strain - self.plastic), line - reach, line + reach)

    def stiffness(self, strain: Any) -> Any:
        yielding = self.stress(strain) != self.E * (strain - self.plastic)
        return np.where(yielding, HARDENING, 1) * self.E

    def commit(self, strain: Any) -> None:
        trial = self.E * (strain - self.plastic)
        self.plastic = self.plastic + (trial - self.stress(strain)) / self.E
