"""`checks`, `combine` and `conditions` in Python."""

import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear
from tests.notebook.test_frames import NO_6

BOTH = ["beam-shear", "jsce-bar"]
OWN_NAMES = """
from rcnb.define import Definition

m = Definition("own-names", title="Own names", source="Illustrative")
checks = m.input("checks", "", "number of checks", limits=(1, 9))
combine = m.input("combine", "kN", "a force", limits=(1, 999))
conditions = m.step("conditions", checks * combine, "kN", "their product")
m.answer(conditions)
m.example("One", inputs={"checks": 2, "combine": 50}, expect={"conditions": "100"}, origin="illustrative")
"""


def test_the_call_example_widget_and_table_rest_on_the_chosen_checks():
    strength = (
        beam_shear(**NO_6).code("jsce-bar").value(beam_shear(**NO_6).code("jsce-bar")._paper.definition.answer.name)
    )
    result = beam_shear(**NO_6, demand=380, checks=BOTH)
    assert beam_shear(**NO_6, demand=380).verdict == "OK"
    assert (result.verdict, result.governs, result.utilisation) == ("NG", "jsce-bar", approx(380 / strength))
    others = [
        beam_shear.example(demand=380, checks="beam-shear,jsce-bar").utilisation,
        beam_shear.widget(**NO_6, demand=380, checks=BOTH).result.utilisation,
        beam_shear.table(pd.DataFrame([NO_6 | {"demand": 380}]), checks=BOTH)["utilisation"][0],
        pickle.loads(pickle.dumps(result)).utilisation,
    ]
    assert others == approx([380 / strength] * 4) and "jsce-bar" in result.sheet().markdown


def test_solve_meets_the_chosen_checks():
    member = {name: value for name, value in NO_6.items() if name != "p_w"} | {"demand": 380}
    p_w = beam_shear.solve("p_w", utilisation=1, checks=BOTH, **member).p_w
    assert p_w > NO_6["p_w"] and beam_shear(**member, p_w=p_w, checks=BOTH).utilisation == approx(1, abs=1e-3)


def test_an_unknown_check_is_refused_with_a_hint():
    with pytest.raises(rcnb.InputError, match="Did you mean jsce-bar"):
        beam_shear(**NO_6, checks=["jsce-bars"])


def test_a_table_combines_single_loads_and_leaves_one_out():
    forces = pd.DataFrame({"member": "G1", "load_case": ["D", "L", "W"], "V [kN]": [100, 200, 900]})
    members = pd.DataFrame([NO_6 | {"case": "G1"}])
    table = beam_shear.table(members, forces=forces, combine={"ULS": "1.1 D + 1.2 L"}, leave_out="W")
    assert table.loc[0, ["load_case", "demand [kN]", "status"]].tolist() == ["ULS", 350, "ok"]


def test_conditions_say_why_an_ok_is_no_plain_one():
    assert beam_shear(**NO_6, demand=100, gamma_b=1.3).conditions == []
    assert beam_shear(**NO_6, demand=900).conditions == beam_shear(**NO_6).conditions == []
    (why,) = beam_shear(**NO_6, demand=100).conditions
    assert "No safety factor" in why
    assert beam_shear(**NO_6, demand=np.array([900, 100])).conditions == [f"[1] {why}"]


def test_a_users_model_keeps_its_own_checks_combine_and_conditions():
    model = rcnb.load_model(source=OWN_NAMES)
    assert model(checks=3, combine=10).conditions == 30 and model.example(checks=4).conditions == 200
    assert model.solve("checks", conditions=150, combine=50).checks == approx(3)
    assert model.table(pd.DataFrame({"checks": [3], "combine": [10]}))["conditions [kN]"].tolist() == [30]
    assert model.from_parameters({"checks": 3, "combine": 10}).conditions == 30
    assert model.widget(checks=3, combine=10).result.conditions == 30
