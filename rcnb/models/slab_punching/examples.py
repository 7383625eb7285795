"""The two slabs of the paper's Tables 1 and 2, each by the three formulas for tau_max."""

from rcnb.define import Expected, Text
from rcnb.models.slab_punching import equations  # noqa: F401, as the examples are of its steps
from rcnb.models.slab_punching.inputs import KGF, m

_BACK_CALCULATED = ("a", "b", "d_m", "d_d", "x_m", "x_d")
_SLABS = {
    5: {"a": 300, "b": 120, "h": "18 cm", "d_m": 148.4, "d_d": 135.4, "fc": "598 kgf/cm2", "sigma_pm": 0,
        "sigma_pd": "34 kgf/cm2", "x_m": 51.12, "x_d": 51.12, "E_c": "344000 kgf/cm2"},
    6: {"a": 500, "b": 200, "h": "18 cm", "d_m": 147.3, "d_d": 131.3, "fc": "576 kgf/cm2", "sigma_pm": "69 kgf/cm2",
        "sigma_pd": "40 kgf/cm2", "x_m": 39.02, "x_d": 39.02, "E_c": "330000 kgf/cm2"},
}  # fmt: skip
_TESTS = {5: 101.5, 6: 140.0}  # tf
_FORMULAS = {2: "normal", 8: "high-strength", 9: "unified"}

_NOT_LINEAR = (
    "P is linear in tau_max, and the printed 133.1, 138.3 and 139.8 tf are not, so no geometry gives all three.",
    "P は tau_max の一次式であるが、論文の 133.1、138.3、139.8 tf はその関係になく、3つを同時に与える寸法はない。",
)
_GEOMETRY = (
    "The last digit differs. The geometry is back-calculated, and was not tuned further to meet it.",
    "末尾の桁が異なる。寸法は逆算値であり、この値に合わせるための追加の調整はしていない。",
)

# Ref., eq. for tau_max, P_rc and P as printed in tf; then what P comes to instead, and why.
_TABLE_2 = [
    (5, 2, "78.1", "92.2", "", None),
    (5, 8, "85.1", "101.2", "101.1", _GEOMETRY),
    (5, 9, "85.4", "101.5", "", None),
    (6, 2, "91.7", "133.1", "129.1", _NOT_LINEAR),
    (6, 8, "97.7", "138.3", "138.8", _NOT_LINEAR),
    (6, 9, "98.3", "139.8", "", None),
]

EXAMPLES = [
    m.example(
        Text("Slab of ref. {ref} by eq. {eq}", "文献{ref}の床版、式({eq})").fill(ref=ref, eq=eq),
        inputs={**_SLABS[ref], "tau_formula": _FORMULAS[eq]},
        expect={"P": Expected(P, unit="tf", instead=instead, reason=reason), "P_rc": Expected(P_rc, unit="tf")},
        origin="printed",
        origins=dict.fromkeys(_BACK_CALCULATED, "back-calculated"),
        measured=_TESTS[ref] * KGF,
        main=(ref, eq) == (5, 9),
    )
    for ref, eq, P_rc, P, instead, reason in _TABLE_2
]
SHOWCASE = EXAMPLES[2]
