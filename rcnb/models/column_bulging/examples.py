"""Illustrative surveys. Only the crack angle (Table 3.2), Q_u and the steps of beta are printed."""

import math

from rcnb.define import Expected, Text
from rcnb.models.column_bulging import equations  # noqa: F401, as the examples are of its steps
from rcnb.models.column_bulging.inputs import m

_PRINTED = {"theta": round(math.degrees(math.atan(20 / 25)), 4), "Q_u": "30 tf"}  # C12 and C14; near failure
_ORIGINS = dict.fromkeys(_PRINTED, "printed")

# eps_x0, then beta as printed; gamma_max, delta_s and E_sp are recomputed.
_SEGMENTS = [
    (0.004, "0.8", "0.00200", "0.400", "0.235"),
    (0.03, "0.9", "0.01333", "2.667", "1.569"),
    (0.08, "1.0", "0.03200", "6.400", "3.766"),
]
for eps_x0, beta, gamma_max, delta_s, E_sp in _SEGMENTS:
    m.example(
        Text("Illustrative segment at {strain}", "例示用の区間、ひずみ {strain}").fill(strain=eps_x0),
        inputs={"h": 200, "eps_x0": eps_x0, **_PRINTED},
        expect={"beta": Expected(beta, origin="printed"), "gamma_max": gamma_max, "delta_s": delta_s, "E_sp": E_sp},
        origin="illustrative",
        origins=_ORIGINS,
    )

# The three segments above, from the foot up: 2.667 + 6.400 + 2.667 + 0.400 + 0.400.
SHOWCASE = m.example(
    ("Illustrative column", "例示用の柱"),
    inputs={"h": 200, "delta_w0": [15, 40, 15, 2, 2], "B": 500, "clear_height": 1200, **_PRINTED},
    expect={"delta_s_total": "12.53"},
    origin="illustrative",
    origins=_ORIGINS,
    main=True,
)
