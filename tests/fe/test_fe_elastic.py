"""The vessel and the dowel, against closed forms and what their papers say."""

import numpy as np
import pytest
from scipy.integrate import quad

import rcnb
from rcnb import fe

P, E, NU = 0.4, 29_600, 0.2
PLAIN = {"p_theta": 1e-4, "p_z": 0}  # as good as no steel


def curves(result, chart):
    return {trace["name"]: (np.array(trace["x"]), np.array(trace["y"])) for trace in result._sheet.charts[chart].data}


@pytest.fixture(scope="module")
def vessel():
    return fe.vessel()


@pytest.fixture(scope="module")
def dowel():
    return fe.dowel()


def test_a_thick_cylinder_swells_as_lame_says():
    inner, outer = 700, 1200
    tall = fe.vessel(r_i=inner, h=outer - inner, H=12_000, z=6000, **PLAIN)
    closed_end = P * inner**2 / (outer**2 - inner**2)
    assert tall.delta_r == pytest.approx(closed_end * (2 - NU) * outer / E, rel=0.002)
    assert (tall.hoop, tall.axial) == pytest.approx((P * inner / (outer - inner), closed_end), rel=0.002)


def test_the_wall_and_the_dome_balance_the_pressure(vessel):
    lift = P * 700**2 / (800**2 - 700**2)
    assert vessel.axial == pytest.approx(lift, rel=1e-4)
    assert vessel.dome == pytest.approx(lift, rel=0.015)  # the edge of the dome still bends a little here


def test_a_thin_wall_bends_in_the_damped_wave_of_shell_theory_and_its_foot_is_in_balance():
    r, h = 200, 10
    thin = fe.vessel(r_i=r, h=h, H=500, t_base=40, **PLAIN)
    (z, hoop), _, (_, bending), *_ = curves(thin, 0).values()
    beta = (3 * (1 - NU**2)) ** 0.25 / np.sqrt((r + h / 2) * h)
    wave = (z > 3 * h) & (z < 200)
    shapes = np.exp(-beta * z) * np.array([np.cos(beta * z), np.sin(beta * z)])
    shapes = np.vstack([shapes, np.ones(z.size)])[:, wave].T
    assert shapes @ np.linalg.lstsq(shapes, bending[wave], rcond=None)[0] == pytest.approx(
        bending[wave], abs=0.005 * abs(bending[wave]).max()
    )
    # About the foot's centre, h/4 outside the wall's: the pressure that the hoops leave, and the pull of the dome.
    low, edges = z < 250, [0]
    for middle in z[low]:
        edges.append(2 * middle - edges[-1])
    moment = ((P * r - hoop * h) * z)[low] @ np.diff(edges) + P * r**2 / 2 * h / 4
    assert thin.M_base == pytest.approx(moment / (r + 0.75 * h) / 1e3, rel=0.02)


def test_eq_3_is_within_a_tenth_where_the_paper_measured(vessel):
    by_hand = 2.8 * 0.9 * 800 / (E * (1 + (200_000 / E - 1) * 0.0158))
    assert vessel.delta_uncracked == pytest.approx(by_hand)
    assert 0.9 < vessel.delta_r / by_hand < 1


def test_the_hoop_steel_stays_under_the_papers_200_at_a_crack(vessel):
    assert 170 < curves(vessel, 0)["hoop force"][1].max() / 0.0158 < 200


def test_the_vessel_does_not_depend_on_the_mesh(vessel):
    fine = fe.vessel(mesh=6)
    assert (vessel.delta_r, vessel.M_base) == pytest.approx((fine.delta_r, fine.M_base), rel=0.01)


def test_a_pressure_that_cracks_the_wall_is_warned_of(vessel):
    assert "cracking pressure of 0.3429" in vessel.warnings[0]
    assert fe.vessel(P_i=0.3).warnings == []


def test_a_thin_bar_under_deep_cover_splits_as_flamant_says():
    """A force P along the edge of a half plane gives 2 P e^3 / (pi (x^2 + e^2)^2) on a line e above it."""
    phi, cover = 4, 95
    deep = fe.dowel(h=200, d_d=200 - cover, phi=phi, s=50_000, sigma_pd=0, mesh=6)
    x, stress = next(iter(curves(deep, 0).values()))

    def flamant(at):
        def part(u):
            e = phi / 2 * (1 - u)
            return 0.75 * (1 - u * u) * 2 * e**3 / (np.pi * (at**2 + e**2) ** 2)

        return deep.sigma_t * cover * quad(part, -1, 1)[0]

    places = [1, 2, 4]
    assert np.interp(places, x, stress) == pytest.approx([flamant(at) for at in places], abs=0.03 * flamant(0))


def test_the_splitting_stress_balances_the_dowel_force(dowel):
    x, stress = next(iter(curves(fe.dowel(h=75, d_d=50), 0).values()))  # the chart covers all of this strip
    force = np.sum((stress[1:] + stress[:-1]) / 2 * np.diff(x))
    assert force == pytest.approx(dowel.sigma_t * 25, rel=0.02)


def test_prestress_leaves_the_split_zone_at_twice_the_cover_as_the_paper_found(dowel):
    (x, plain), _, (_, pressed), _ = curves(dowel, 0).values()
    assert 0 < abs(pressed - plain).max() < 0.05 * plain.max()
    assert abs(plain[x > 50]).max() < 0.03 * plain.max()
    assert (dowel.share, dowel.share_prestressed) == pytest.approx((1, 1), abs=0.1)


def test_what_a_notebook_stores_does_not_show_the_last_bits(vessel, dowel):
    for usual, nudged in ((vessel, fe.vessel(E_s=200_000 + 1e-7)), (dowel, fe.dowel(E_s=200_000 + 1e-7))):
        assert nudged._sheet.drawing.svg == usual._sheet.drawing.svg
        assert [chart.json for chart in nudged._sheet.charts] == [chart.json for chart in usual._sheet.charts]


@pytest.mark.parametrize(
    ("analysis", "inputs", "message"),
    [
        (fe.vessel, {"z": 2000}, "z = 2000 mm must not be above H"),
        (fe.vessel, {"r_i": 50}, "must not be over r_i"),
        (fe.vessel, {"r_i": 40_000, "h": 20}, "elements"),
        (fe.dowel, {"d_d": 178}, "whole bar"),
        (fe.dowel, {"s": 12}, "more than phi"),
        (fe.dowel, {"mesh": 2.5}, "mesh = 2.5"),
    ],
)
def test_an_impossible_shape_is_refused(analysis, inputs, message):
    with pytest.raises(rcnb.InputError, match=message):
        analysis(**inputs)
