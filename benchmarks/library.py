"""Arrays, one sheet, and start-up. The peers have the beam's equations typed again, and must get its answer."""

import subprocess
import sys
from collections.abc import Iterator
from math import atan, degrees, isclose

import numpy as np
import pandas as pd

import rcnb
from benchmarks import Figure, best_time

CASES, ROWS, SHEETS = 1_000_000, 100_000, 10


def _bare(b_w, d, a, p_c, fc, p_w, f_wy):
    V_c = (1000 / d) ** 0.25 * np.cbrt(100 * p_c) * 0.2 * np.cbrt(fc) * b_w * d * (-0.75 + 4 / (a / d))
    return (V_c + p_w * b_w * f_wy * d / 1.15 * np.minimum(0.44 * a / d - 35 * p_w + 0.58, 1)) / 1000


def _arrays() -> Figure:
    ranges = {"b_w": (200, 800), "d": (300, 900), "a": (600, 1200), "p_c": (0.005, 0.03), "fc": (21, 50)}
    ranges |= {"p_w": (0, 0.012), "f_wy": (295, 490)}
    random = np.random.default_rng(0)
    inputs = {name: random.uniform(*span, CASES) for name, span in ranges.items()}
    assert np.allclose(rcnb.beam_shear(**inputs).V_y, _bare(**inputs))
    ours, theirs = best_time(lambda: rcnb.beam_shear(**inputs).V_y, 9), best_time(lambda: _bare(**inputs), 9)
    return Figure("A million beams as arrays, with all results and checks", "V_y in bare NumPy", ours, theirs, 3)


def _table() -> Figure:
    """Within the tested range, as the wording of warnings would take most of the time on both sides."""
    ranges = {"b_w": (200, 800), "d": (400, 500), "a": (550, 700), "p_c": (0.01, 0.025), "fc": (24, 32)}
    ranges |= {"p_w": (0, 0.008), "f_wy": (345, 390)}
    random = np.random.default_rng(0)
    frame = pd.DataFrame({name: random.uniform(*span, ROWS) for name, span in ranges.items()})
    assert np.allclose(rcnb.beam_shear.table(frame)["V_y [kN]"], _bare(**frame))
    ours = best_time(lambda: rcnb.beam_shear.table(frame), 5)
    theirs = best_time(lambda: rcnb.beam_shear(**frame).to_frame(), 5)
    return Figure("`model.table` on 100,000 rows of numbers", "the direct call with `to_frame`", ours, theirs, 5)


def _for_handcalcs(b_w, d, a, p_c, fc, p_w, f_wy):
    beta_d = (1000 / d) ** (1 / 4)
    beta_p = (100 * p_c) ** (1 / 3)
    f_vc = 0.2 * fc ** (1 / 3)
    V_c0 = beta_d * beta_p * f_vc * b_w * d * (0.75 + 1.4 / (a / d))  # noqa: F841
    V_c = beta_d * beta_p * f_vc * b_w * d * (4.0 / (a / d) - 0.75)
    z = d / 1.15
    cot_theta = min(0.44 * (a / d) - 35 * p_w + 0.58, 1.0)
    theta = degrees(atan(1 / cot_theta))  # noqa: F841
    V_s = p_w * b_w * f_wy * z * cot_theta
    V_y = V_c + V_s
    return V_y


def _for_efficalc(beam: dict[str, float]) -> float:
    """It has no arctangent, so it is spared the strut angle."""
    from efficalc import Calculation, Input, brackets, minimum, root

    b_w, d, a, p_c, fc, p_w, f_wy = (Input(name, value) for name, value in beam.items())
    beta_d, beta_p = Calculation("beta_d", root(4, 1000 / d)), Calculation("beta_p", root(3, 100 * p_c))
    f_vc = Calculation("f_vc", 0.2 * root(3, fc))
    Calculation("V_c0", beta_d * beta_p * f_vc * b_w * d * brackets(0.75 + 1.4 / (a / d)))
    V_c = Calculation("V_c", beta_d * beta_p * f_vc * b_w * d * brackets(4.0 / (a / d) - 0.75))
    z = Calculation("z", d / 1.15)
    cot_theta = Calculation("cot_theta", minimum(0.44 * (a / d) - 35 * p_w + 0.58, 1.0))
    V_s = Calculation("V_s", p_w * b_w * f_wy * z * cot_theta)
    return Calculation("V_y", V_c + V_s).result()


def _sheets() -> Iterator[Figure]:
    from efficalc.report_builder import ReportBuilder
    from handcalcs.decorator import handcalc

    beams = [dict(b_w=300, d=400 + n, a=600, p_c=0.0214, fc=27.8, p_w=0.0048, f_wy=390) for n in range(SHEETS)]  # noqa: C408
    by_hand = handcalc()(_for_handcalcs)
    assert all(
        isclose(V / 1e3, rcnb.beam_shear(**beams[0]).V_y) for V in (by_hand(**beams[0])[1], _for_efficalc(beams[0]))
    )

    def each(work) -> float:
        return best_time(lambda: [work(beam) for beam in beams], 5) / SHEETS

    working = each(lambda beam: rcnb.beam_shear(**beam).working().markdown)
    whole = each(lambda beam: rcnb.beam_shear(**beam).sheet().markdown)
    for peer, theirs in (
        ("handcalcs", each(lambda beam: by_hand(**beam))),
        ("efficalc", each(lambda beam: ReportBuilder(lambda: _for_efficalc(beam)).get_html_as_str())),
    ):
        yield Figure("One sheet's equations", f"{peer}, the same equations", working, theirs, 0.1)
        yield Figure(
            "One whole sheet, with drawing, plot and four codes", f"{peer}, the equations alone", whole, theirs
        )


def _start(*arguments: str) -> float:
    return best_time(lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True), 9)


def measure() -> Iterator[Figure]:
    yield _arrays()
    yield _table()
    yield from _sheets()
    numpy = _start("-c", "import numpy")
    yield Figure("`import rcnb`", "`import numpy`", _start("-c", "import rcnb"), numpy, 2)
    yield Figure("`rcnb --help`", "`import numpy`", _start("-m", "rcnb", "--help"), numpy, 3)
