"""The finite elements beside the tests: the eleven beams and the four joints on three meshes, as Markdown.

    python scripts/fe_study.py [beams] [rules] [joints]

All three take about ten minutes. docs/reference/finite-elements.md holds their tables.
"""

import sys
from collections.abc import Sequence
from unittest.mock import patch

import numpy as np

import rcnb
from rcnb import fe
from rcnb.fe import flow, materials, solver
from rcnb.models.beam_shear.examples import EXAMPLES as BEAMS
from rcnb.models.joint_moment.examples import SHOWCASE
from rcnb.views.markdown import table

BEAM_MESHES, JOINT_MESHES = (9, 18, 27), (6, 12, 24)  # the middle ones are the defaults
# The concrete is from the joint paper's Table 2 and the bars from its Table 1. The two large steps are assumed.
JOINTS = {
    "No. 1": {"step": 0, "f_t": 2.96, "f_yc": 846},
    "No. 2": {"step": 125, "f_t": 2.96, "f_yc": 846},
    "No. 3": {"step": 275, "f_t": 2.96, "f_y": 846, "f_yc": 830, "f_wy": 358, "E_s": 214_000},
    "2013": {"step": 250, "fc": 24.0, "f_t": 2.30, "E_c": 27_600, "f_y": 842, "E_s": 217_000},
    "No. 1, if hooked": {"step": 0, "f_t": 2.96, "f_yc": 846, "anchorage": "hooked"},
}
RULES = {
    "cracks may leave nothing of fc": patch.object(materials, "LEAST_REDUCTION", 0.0),
    "cracks leave 0.3 fc": patch.object(materials, "LEAST_REDUCTION", 0.3),
    "cracks leave 0.6 fc": patch.object(materials, "LEAST_REDUCTION", 0.6),
    "steps half as long": patch.multiple(flow, _FIRST=flow._FIRST / 2, _GROWTH=flow._GROWTH / 2),
    "a quarter of the tolerance": patch.object(solver, "TOLERANCE", solver.TOLERANCE / 4),
}


def show(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    print(table(header, "l" + "r" * (len(header) - 1), rows), end="\n\n", flush=True)


def peak(result: fe.Flow) -> str:
    return ("no peak" if result.peak is None else f"{result.peak:.0f}") + ("" if result.converged else ", stopped")


def ratios(results: Sequence[fe.Flow]) -> np.ndarray:
    return np.array([test.measured for test in BEAMS]) / np.array([result.peak for result in results], dtype=float)


def scatter(values: np.ndarray) -> str:
    known = values[np.isfinite(values)]
    lost = f", {values.size - known.size} without a peak" if known.size < values.size else ""
    return f"{known.mean():.2f}, {known.std(ddof=1) / known.mean():.1%}{lost}"


def truss_angle(inputs: dict[str, float], shear: float) -> str:
    """The angle at which yielding stirrups balance the measured shear, if the concrete has no tension."""
    beam = rcnb.beam_shear(**inputs)
    return f"{np.degrees(np.arctan(beam.p_w * beam.f_wy * beam.b_w * beam.z / (1e3 * shear))):.0f}" if beam.p_w else ""


def beams() -> None:
    runs = [[fe.beam(**test.inputs, mesh=mesh) for test in BEAMS] for mesh in BEAM_MESHES]
    rows = [
        [
            test.name.removeprefix("Maeda "),
            f"{test.measured:.0f}",
            *(f"{peak(results[index])} ({ratios(results)[index]:.2f})" for results in runs),
            f"{runs[1][index].strut_angle or np.nan:.0f}",
            truss_angle(test.inputs, test.measured),
            f"{runs[1][index].theta:.0f}",
        ]
        for index, test in enumerate(BEAMS)
    ]
    stirrups = np.array([test.inputs["p_w"] > 0 for test in BEAMS])
    for name, chosen in (("mean, CoV", slice(None)), ("with stirrups", stirrups), ("without", ~stirrups)):
        rows.append([name, "", *(scatter(ratios(results)[chosen]) for results in runs), "", "", ""])
    show(["Beam", "Test [kN]", *(f"mesh {n}" for n in BEAM_MESHES), "Struts [°]", "Balance [°]", "Eq. 6 [°]"], rows)


def rules() -> None:
    rows = []
    for name, change in RULES.items():
        with change:
            runs = ([fe.beam(**test.inputs, mesh=mesh) for test in BEAMS] for mesh in BEAM_MESHES[:2])
            rows.append([name, *(scatter(ratios(results)) for results in runs)])
    show(["If", *(f"mesh {mesh}" for mesh in BEAM_MESHES[:2])], rows)


def joints() -> None:
    rows = []
    for name, changes in JOINTS.items():
        for step in dict.fromkeys([changes["step"], -changes["step"]]):
            results = [fe.joint(**{**SHOWCASE.inputs, **changes, "step": step}, mesh=mesh) for mesh in JOINT_MESHES]
            usual = results[1]
            drift = f"1/{1 / usual.peak_drift:.0f}" if usual.peak else ""
            yielded = "yes" if any("yielded" in warning for warning in usual.warnings) else "no"
            rows.append(
                [name, str(step), *map(peak, results), drift, yielded, f"{usual.M_j:.1f}" if usual.M_j else "none"]
            )
    show(["Joint", "Step [mm]", *(f"mesh {n}" for n in JOINT_MESHES), "Drift", "Bars yield", "Macro model"], rows)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (beams, rules, joints)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(f"The parts are: {', '.join(parts)}.")
    for name in sys.argv[1:] or parts:
        parts[name]()
