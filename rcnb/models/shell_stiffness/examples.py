"""The paper's test vessel, at the pressures that its text names. Its measured curves are in lost figures."""

from collections.abc import Mapping
from typing import Any

from rcnb.define import Expected, Text
from rcnb.models.shell_stiffness import equations  # noqa: F401, as the examples are of its steps
from rcnb.models.shell_stiffness.inputs import E_s, f_y, m

_VESSEL = {"r_i": 700, "h": 100, "p_theta": 0.0158, "E_c": 29600, "f_t": 2.4, "f_y": 333}


def _recomputed(**values: str) -> dict[str, Expected]:
    return {name: Expected(value, origin="recomputed") for name, value in values.items()}


_CASES: list[tuple[Text, Mapping[str, Any], Mapping[str, Any]]] = [
    (
        Text("at 0.30", "内圧 0.30"),
        {"P_i": 0.3},
        {"P_cr": "0.34", **_recomputed(P_y="0.752", delta_r="0.0468", delta_bare="0.532")},
    ),
    (
        Text("at 0.40", "内圧 0.40"),
        {"P_i": 0.4},
        {"sigma_s": [Expected("200", at_most=True), Expected("177.2", origin="recomputed")]},
    ),
    (
        Text("at 0.46", "内圧 0.46"),
        {"P_i": 0.46, "law": "ceb", "K": 1.0},
        _recomputed(delta_r="0.362", delta_bare="0.815"),
    ),
    (
        Text("at 0.46 sustained", "内圧 0.46、持続荷重"),
        {"P_i": 0.46, "law": "ceb", "K": 0.5},
        _recomputed(delta_r="0.589"),
    ),
    (
        Text("at 0.46 by the silo law", "内圧 0.46、サイロの式"),
        {"P_i": 0.46, "law": "silo"},
        _recomputed(delta_r="0.390"),
    ),
    (
        Text("at 0.60", "内圧 0.60"),
        {"P_i": 0.6, "law": "ceb", "K": 1.0},
        _recomputed(delta_r="0.716", delta_bare="1.063"),
    ),
    (
        Text("at 0.60 sustained", "内圧 0.60、持続荷重"),
        {"P_i": 0.6, "law": "ceb", "K": 0.5},
        _recomputed(delta_r="0.890"),
    ),
    (
        Text("at 0.60 by the silo law", "内圧 0.60、サイロの式"),
        {"P_i": 0.6, "law": "silo"},
        _recomputed(delta_r="0.638"),
    ),
    (
        Text("with gauged bars", "ゲージ付き鉄筋"),
        {"P_i": 0.6, "E_s": 180000},
        {"f_y/E_s": Expected("0.001850", of=f_y / E_s)},
    ),
]
EXAMPLES = [
    m.example(
        Text("Takeda vessel {name}", "武田らの模型、{name}").fill(name=name),
        inputs={**_VESSEL, **inputs},
        expect=expect,
        origin="printed",
        main=name.en == "at 0.46",
    )
    for name, inputs, expect in _CASES
]
SHOWCASE = EXAMPLES[2]
