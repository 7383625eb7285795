"""The tick: what makes it plain or conditional, and that printed figures give it. The beam is the paper's No. 6."""

import math
import pickle
import random

import numpy as np
import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear, joint_moment, slab_punching
from rcnb.core.assessment import assess, assess_load_cases, ticks
from rcnb.core.evaluation import Evaluation
from rcnb.core.source import read_source
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.views import verdict
from tests.support.members import random_results

BEAM = {"b_w": 300, "d": 400, "a": 600, "p_c": 0.0214, "fc": 27.8, "p_w": 0.0048, "f_wy": 390}
V_Y = beam_shear(**BEAM).V_y


def assessed(**changes):
    return assess(beam_shear(**BEAM | changes)._evaluation)


def kinds(assessment):
    return [qualifier.kind for qualifier in assessment.qualifiers]


@pytest.mark.parametrize(("ratio", "tick"), [(0.999999, "ok"), (1, "ok"), (1.000001, "ng"), (1.004, "ng")])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_member_is_ok_up_to_a_utilisation_of_1_and_no_further(ratio, tick, sign):
    found = assessed(demand=sign * ratio * V_Y / 1.2, gamma_i=1.2)
    assert (found.tick, found.verdict, found.governing.verdict) == (tick, tick.upper(), tick.upper())


def test_without_any_factor_an_ok_is_conditional_and_its_status_stays_ok():
    assert (assessed(demand=300).tick, kinds(assessed(demand=300))) == ("conditional", ["no factor"])
    assert beam_shear(**BEAM, demand=300).status == "ok"
    assert assessed(demand=300, gamma_b=1).tick == "ok"  # the user has said that it is 1


def test_a_factor_that_no_chosen_check_reads_does_not_count_as_one():
    assert kinds(assessed(demand=300, gamma_bm=1.1)) == ["no factor"]


def test_a_warning_makes_an_ok_conditional_and_leaves_an_ng_an_ng():
    found = assessed(demand=300, gamma_b=1.1, f_y=295, p_c=0.005)
    assert (found.tick, kinds(found)) == ("conditional", ["warning"])
    assert "bending" in found.qualifiers[0].text.en and "曲げ" in found.qualifiers[0].text.ja
    assert assessed(demand=900, a=900).tick == "ng"


def test_a_value_of_the_specimen_makes_an_ok_conditional():
    own = {name: value for name, value in BEAM.items() if name != "f_wy"}
    found = assess(beam_shear.example(**own, demand=300, gamma_b=1.1)._evaluation)
    assert (found.tick, kinds(found)) == ("conditional", ["borrowed"]) and "f_wy" in found.qualifiers[0].text.en


def test_a_doubt_qualifies_only_the_members_that_it_touches():
    ev = Evaluation(beam_shear._paper.definition, BEAM | {"demand": [300, 300, 900, None, 300], "gamma_b": 1.1})
    ev.doubt({1: Text("second", "2"), 2: Text("third", "3"), 4: Text("fifth", "5")})
    assert list(ticks(ev)) == ["ok", "conditional", "ng", "unchecked", "conditional"]
    assert [assess(ev, index).tick for index in range(5)] == list(ticks(ev))
    assert list(ev.status()) == ["ok", "warning", "warning", "ok", "warning"]
    assert verdict.reasons(assess(ev.row(4)), Locale()) == ["fifth"]


def test_a_member_with_no_result_or_no_demand_is_not_checked():
    ev = Evaluation(beam_shear._paper.definition, BEAM | {"d": [400, 4], "demand": [None, 1], "gamma_b": 1.1})
    assert [assess(ev, index)[1:] for index in (0, 1)] == [(None, "", ())] * 2


def with_load_cases(*demands, **source):
    result = beam_shear(**BEAM, demand=max(demands, key=abs), gamma_b=1.0)
    load_cases = [{"name": f"case {demand}", "demand": demand} for demand in demands]
    governing = demands.index(result.demand)
    result._evaluation.take_source(
        read_source({"version": 2, "load_cases": load_cases, "governing": governing, **source})
    )
    return result


def test_each_load_case_has_its_own_verdict_and_the_list_comes_last_worst_first():
    result = with_load_cases(100, -500, 422, 421)
    assert [one.tick for one in assess_load_cases(result._evaluation)] == ["ok", "ng", "ng", "ok"]
    sheet = result.sheet().markdown
    listed = sheet.partition("## Load cases")[2]
    assert sheet.index("## Working") < sheet.index("## Limits") < sheet.index("## Load cases")
    rows = [line for line in listed.splitlines() if "case " in line and line.startswith("|")][1:]
    assert [("NG" in row, row.split("|")[3].strip()) for row in rows] == [
        (True, "-500"), (True, "422"), (False, "421"), (False, "100"),
    ]  # fmt: skip


def test_a_doubt_from_the_table_qualifies_the_sheet_each_load_case_and_a_pickle():
    result = with_load_cases(100, 300, doubts=[["Is it in kips?", "単位は?"]])
    assert [one.tick for one in assess_load_cases(result._evaluation)] == ["conditional"] * 2
    box = result.sheet().markdown.partition("rcnb:verdict-conditional")[2].partition("## Inputs")[0]
    assert "Is it in kips?" in box and "✓" not in result.sheet().markdown
    assert pickle.loads(pickle.dumps(result)).warnings == ["Is it in kips?"]


def test_on_a_sheet_the_check_leads_with_one_strength():
    sheet = beam_shear(**BEAM, demand=300, gamma_b=1.3).sheet().markdown
    first = sheet.partition("<!-- rcnb:verdict-ok -->")[2].strip().splitlines()[0]
    assert "300 kN" in first and "323.96 kN" in first and "0.9261" in first and "421" not in first
    assert "rcnb:answer" not in sheet


@pytest.mark.parametrize("model", [beam_shear, slab_punching, joint_moment], ids=lambda model: model.name)
@pytest.mark.parametrize("units", ["si", "kgf"])
def test_a_calculator_gets_the_verdict_and_the_ratio_from_the_printed_figures(model, units):
    rng, seen = random.Random(17), set()
    for inputs, _ in random_results(model, 60, seed=3):
        factors = {"gamma_i": rng.choice([None, 1.15]), "gamma_b": rng.choice([None, 1.3])}
        per_unit = model(**inputs | factors | {"demand": 1}).utilisation
        if math.isnan(per_unit):
            continue
        demand = (1 + rng.choice([-1, 1]) * 10 ** rng.uniform(-9, -3)) / per_unit
        found = assess(model(**inputs | factors | {"demand": demand})._evaluation)
        demand, factor, strength, ratio, _ = verdict.printed(found.governing, Locale(units=units))
        again = float(demand) * float(factor) / float(strength)
        assert (again <= 1) == (float(ratio) <= 1) == (found.verdict == "OK")
        assert again == approx(float(ratio), abs=1.5e-3)
        seen.add(found.verdict)
    assert seen == {"OK", "NG"}


def test_conditional_members_are_counted_apart():
    assert verdict.tally(np.array(["ok", "conditional", "conditional", "unchecked"])).en == (
        "1 OK, 2 conditional OK, 0 NG, 1 not checked"
    )


SEGMENTS = """
from rcnb.define import Definition
m = Definition("parts", title="Parts", source="Illustrative")
b = m.input("b", "mm", "width", limits=(10, 5000))
m.answer(m.step("V", 1000 * b, "kN", "strength"))
m.example("One", inputs={"b": 200}, expect={"V": "200"}, origin="illustrative")
"""


@pytest.mark.parametrize(("widths", "tick"), [([200, 90, 300], "ng"), ([200, 110], "ok"), ([200, "x"], "unchecked")])
def test_a_member_of_several_segments_stands_as_its_worst(widths, tick):
    definition = rcnb.load_model(source=SEGMENTS)._paper.definition
    assert assess(Evaluation(definition, {"b": widths, "demand": 100, "gamma_b": 1})).tick == tick


def test_bending_governs_with_its_own_load_case_and_each_load_case_has_its_own_moment():
    result = beam_shear(**BEAM, f_y=345, demand=300, moment=-310, gamma_b=1, checks=["beam-shear", "jsce-bending"])
    load_cases = [
        {"name": "shear", "demand": 300, "forces": {"moment": 100}},
        {"name": "bending", "demand": 50, "forces": {"moment": -310}},
    ]
    source = {"version": 2, "load_cases": load_cases, "governing": 0, "governing_of": {"moment": 1}}
    result._evaluation.take_source(read_source(source))
    found = assess(result._evaluation)
    assert (found.governing.name, found.governing.load_case, found.tick) == ("jsce-bending", "bending", "ng")
    assert found.governing.utilisation == approx(310 / 299.0, rel=1e-3) and found.checks[0].load_case == "shear"
    assert [one.tick for one in assess_load_cases(result._evaluation)] == ["ok", "ng"]
