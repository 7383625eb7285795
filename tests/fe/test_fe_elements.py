"""The plane-stress elements, their laws and the solver, against closed forms."""

import numpy as np
import pytest
from scipy.integrate import trapezoid

from rcnb.fe import solver
from rcnb.fe.materials import BilinearSteel, Concrete, principal
from rcnb.fe.plane import Bar, Block, Geometry, Plane, Ties
from rcnb.fe.solver import push

FC, FT, E = 24.0, 2.3, 27_600.0  # the joint paper's Table 2
GF, GC = 0.084, 43.0  # its Table 4
E_PEAK = 5 * FC / (3 * E)
UNEVEN = np.array([0, 13, 50, 61, 100.0]), np.array([0, 21, 29, 60.0])


def prism(xs, ys, bars=(), ties=()):
    """A block 10 mm thick, pulled along x."""
    right, top = xs[-1], ys[-1]
    held = [((0, 0, 0, top), 0), ((0, 0, right, 0), 1)]
    return Plane(Geometry([Block((0, 0, right, top), 10)], bars, ties, xs, ys, ((right, 0, right, top), 0), held))


def one_element(size, pushes):
    """The stress at each push."""
    steps = list(push(prism(np.array([0, size]), np.array([0, size])), FC, FT, E, pushes))
    assert len(steps) == len(pushes) and all(step.converged for step in steps)
    return np.array([step.load for step in steps]) / (10 * size)


def stress_at(major, minor, degrees=0.0):
    """s_xx, s_yy and s_xy of new concrete, under principal strains turned from the axes."""
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    strain = [major * c * c + minor * s * s, major * s * s + minor * c * c, 2 * (major - minor) * s * c]
    concrete, state = Concrete(FC, FT, E, 50, 1), principal(np.array(strain)[:, None])
    concrete.soften(state)
    return concrete.stress(state)[:, 0]


@pytest.mark.parametrize("gradient", [[[1, 0], [0, 0]], [[0, 0], [0, 1]], [[0, 1], [0, 0]], [[2, -3], [5, 7]]])
def test_patch_of_uneven_elements_has_constant_strain_and_no_inner_forces(gradient):
    plane, gradient = prism(*UNEVEN), np.array(gradient)
    strain = plane.nodal @ (gradient @ plane.nodes).ravel()
    exact = np.array([gradient[0, 0], gradient[1, 1], gradient[0, 1] + gradient[1, 0]])
    assert strain == pytest.approx(np.repeat(exact, plane.points), abs=1e-12)
    forces = (plane.nodal.T @ (plane._volume * strain)).reshape(2, -1)
    x, y = plane.nodes
    assert forces[:, (x > 0) & (x < 100) & (y > 0) & (y < 60)] == pytest.approx(0, abs=1e-9)
    assert forces[0, x == 100].sum() == pytest.approx(exact[0] * 600, abs=1e-9)


def test_a_rigid_turn_strains_neither_concrete_nor_steel():
    plane = prism(*UNEVEN, [Bar((0, 25, 100, 25), 50, 400, 2e5)], [Ties((0, 0, 100, 60), 1, 0.1, 400, 2e5)])
    x, y = plane.nodes
    assert plane.nodal @ np.r_[3 - y, x - 2] == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("level", [21, 25], ids=["on a grid line", "inside elements"])
def test_a_reinforced_patch_has_the_stiffness_of_the_transformed_section(level):
    bar, ties = Bar((0, level, 100, level), 50, 400, 2e5), Ties((0, 5, 100, 45), 0, 0.2, 400, 2e5)
    (step,) = push(prism(*UNEVEN, [bar], [ties]), FC, FT, E, [0.001])
    assert step.load == pytest.approx(1e-5 * (E * 600 + 2e5 * (50 + 0.2 * 40)))
    assert step.stress[0] == pytest.approx(1e-5 * E)


def test_an_elastic_cantilever_bends_as_timoshenko_says():
    length, depth, width = 1000, 100, 10
    grid = np.linspace(0, length, 41), np.linspace(0, depth, 5)
    wall, tip = (0, 0, 0, depth), (length, 0, length, depth)
    blocks = [Block((0, 0, length, depth), width)]
    (step,) = push(Plane(Geometry(blocks, [], [], *grid, (tip, 1), [(wall, 0), (wall, 1)])), FC, FT, E, [0.01])
    flexibility = length**3 / (3 * E * width * depth**3 / 12) + 1.2 * length / (E / 2 * width * depth)
    assert step.load == pytest.approx(0.01 / flexibility, rel=0.002)


@pytest.mark.parametrize("size", [25, 100])
def test_one_element_follows_hordijk_and_gives_back_gf(size):
    w_c = 5.136 * GF / FT
    x = np.linspace(0, 1, 150) ** 2
    law = FT * ((1 + (3 * x) ** 3) * np.exp(-6.93 * x) - 28 * x * np.exp(-6.93))
    pushes = x * w_c + law / E * size
    stress = one_element(size, pushes)
    assert stress == pytest.approx(law, abs=0.001 * FT)
    assert trapezoid(np.r_[0, stress], np.r_[0, pushes]) == pytest.approx(GF, rel=0.005)


def test_an_element_too_wide_to_soften_cracks_earlier_and_keeps_gf():
    pushes = np.linspace(0, 0.4, 600)[1:]
    stress = one_element(1000, pushes)
    assert stress.max() < 0.6 * FT
    assert trapezoid(np.r_[0, stress], np.r_[0, pushes]) == pytest.approx(GF, rel=0.01)


@pytest.mark.parametrize("size", [25, 100])
def test_one_element_follows_the_parabola_and_gives_back_gc(size):
    share, e_1 = np.linspace(0, 1, 41), FC / (3 * E)
    rising, falling = e_1 + share * 4 * e_1, E_PEAK + share * 1.5 * 8.8 * FC**0.5 / (size * FC)
    stress = -one_element(size, -size * np.r_[e_1 / 2, rising, falling[1:]])
    law = np.r_[FC / 6, FC / 3 * (1 + 4 * share - 2 * share**2), FC * (1 - share[1:] ** 2)]
    assert stress == pytest.approx(law, abs=1e-6)
    assert trapezoid(stress[41:], size * falling) == pytest.approx(GC, rel=0.005)


def test_cracked_concrete_unloads_towards_the_origin_and_closes_a_little_weakened():
    opened, half, closed = one_element(50, [0.03, 0.015, -0.005])
    assert 0 < opened < FT / 2
    assert (half, closed) == pytest.approx((opened / 2, -E * 0.005 / 50 / (1 + 0.27 * (0.03 / 50 / E_PEAK - 0.37))))


@pytest.mark.parametrize(("lateral", "share"), [(0, 1), (0.37, 1), (1.37, 1 / 1.27), (4.37, 1 / 2.08), (50, 0.4)])
def test_lateral_cracks_weaken_a_strut_as_vecchio_and_collins_say_down_to_the_limit(lateral, share):
    assert stress_at(lateral * E_PEAK, -E_PEAK)[1] == pytest.approx(-share * FC)


def test_the_stress_turns_with_the_strain():
    strut = -FC / 2.08  # beside a crack that is fully open
    assert stress_at(4.37 * E_PEAK, -E_PEAK, 30) == pytest.approx(strut * np.array([1, 3, -(3**0.5)]) / 4)


def test_steel_yields_hardens_and_unloads_elastically():
    steel, stresses = BilinearSteel(np.array([400.0]), np.array([2e5])), []
    for strain in (0.001, 0.012, 0.011, 0.0):
        stresses.append(steel.stress(strain)[0])
        steel.commit(strain)
    assert stresses == pytest.approx([200, 420, 220, -396])


def test_a_cracked_tie_carries_the_force_of_its_bar():
    plane = prism(np.array([0, 50]), np.array([0, 50]), [Bar((0, 25, 50, 25), 20, 400, 2e5)])
    *_, last = push(plane, FC, FT, E, np.linspace(0.01, 0.6, 20))
    assert (last.load, last.bars) == pytest.approx((20 * 420, 6))


def test_half_a_beam_behaves_as_the_whole():
    def loads(halved):
        xs, ys, left = np.linspace(-200, 200, 9), np.linspace(-100, 100, 5), (-200, -100, -200, 100)
        bars = [Bar((-200, y, 200, y), 300, 700, 2e5) for y in (-50, 50)]
        parts = [Block((-200, -100, 200, 100), 100)], bars, [Ties((-200, -100, 200, 100), 1, 1, 400, 2e5)]
        right = (200, -100, 200, 100)
        held = [] if halved else [(left, 0), (left, 1)]
        plane = Plane(Geometry(*parts, xs[4 * halved :], ys, (right, 1), held, [(right, 0)], halved))
        return np.array([step.load for step in push(plane, FC, FT, E, np.linspace(0.01, 0.3, 30) * (2 - halved))])

    half = loads(True)
    assert half[-1] < 0.6 * 30 * half[0]  # well cracked
    assert half == pytest.approx(loads(False), rel=0.01)


def test_pushing_stops_at_the_first_step_without_equilibrium(monkeypatch):
    monkeypatch.setattr(solver, "MOST_ROUNDS", 0)
    plane = prism(*UNEVEN, [Bar((0, 25, 50, 25), 50, 400, 2e5)])
    assert [step.converged for step in push(plane, FC, FT, E, [0.001, 0.05, 0.06])] == [True, False]
