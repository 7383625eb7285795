"""The paper's eleven tests, from its Tables 1 and 2."""

from collections.abc import Mapping

from rcnb.define import Expected, Text
from rcnb.models.beam_shear.equations import V_c
from rcnb.models.beam_shear.inputs import m

# No., a, p_w, f_wy, fc, V_exp and V_s,exp as printed; then V_y, recomputed, as the paper prints none.
_TESTS = [
    (1, 400, 0, None, 28.6, 381, None, "386.5"),
    (2, 400, 0.0048, 390, 27.3, 544, "164", "547.0"),
    (3, 400, 0.0084, 369, 28.9, 621, "234", "622.7"),
    (4, 400, 0.0132, 381, 25.4, 758, "387", "664.4"),
    (5, 600, 0, None, 30.3, 250, None, "232.4"),
    (6, 600, 0.0048, 390, 27.8, 440, "214", "421.1"),
    (7, 600, 0.0084, 368, 28.9, 549, "321", "533.9"),
    (8, 600, 0.0132, 383, 27.0, 643, "420", "634.0"),
    (9, 800, 0, None, 29.3, 137, None, "149.9"),
    (10, 800, 0.0048, 390, 26.9, 394, "248", "341.0"),
    (11, 800, 0.0084, 368, 29.3, 519, "369", "472.4"),
]


def _expected(V_exp: float, V_s_exp: str | None, V_y: str) -> Mapping[str, Expected]:
    expect = {}
    if V_s_exp is not None:  # eq. 4. V_exp and V_s,exp are each rounded to 1 kN, so together they can be out by 1 kN
        expect["V_exp − V_c"] = Expected(V_s_exp, of=V_exp * 1000 - V_c, unit="kN", roundings=2)
    return expect | {"V_y": Expected(V_y, origin="recomputed")}


EXAMPLES = [
    m.example(
        Text("Maeda No. {number}", "前田ら No. {number}").fill(number=number),
        inputs={"b_w": 300, "d": 400, "a": a, "p_c": 0.0214, "fc": fc, "p_w": p_w, "f_wy": f_wy},
        expect=_expected(V_exp, V_s_exp, V_y),
        origin="printed",
        measured=V_exp,
        main=number == 6,
    )
    for number, a, p_w, f_wy, fc, V_exp, V_s_exp, V_y in _TESTS
]
SHOWCASE = EXAMPLES[5]
