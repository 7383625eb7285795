"""The user's member is not the paper's specimen, and a Result is what it was computed as."""

import copy
import pickle
import re

import pandas as pd
import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear, column_bulging, joint_moment, slab_punching
from rcnb.batch.template import make_template
from tests.models.test_member_check import JOINT, UB1
from tests.support.helpers import ROOT, each_model

BEAM = {"b_w": 500, "d": 900, "a": 1200, "p_c": 0.01, "fc": 30}


def notebook(model, passed=None, edit=""):
    """The variables of a template whose parameters cell ends in `edit`, after papermill has passed `passed`."""
    cells = ["".join(make_template(model._paper)["cells"][1]["source"]) + "\n" + edit]
    if passed:
        cells.append("# Parameters\n" + "\n".join(f"{name} = {value!r}" for name, value in passed.items()))
    namespace = {"_ih": ["", *cells]}
    for cell in cells:
        exec(cell, namespace)
    return namespace


def head(result):
    return result.sheet().markdown.partition("## Inputs")[0]


@each_model
def test_a_template_as_it_comes_is_the_worked_example(model):
    assert model.from_parameters(notebook(model)).sheet().markdown == model.example().sheet().markdown


@pytest.mark.parametrize(("model", "member"), [(beam_shear, BEAM), (beam_shear, UB1), (joint_moment, JOINT)])
def test_papermill_with_a_whole_member_takes_nothing_from_the_specimen(model, member):
    result = model.from_parameters(notebook(model, member))
    assert result.sheet().markdown == model(**member).sheet().markdown


def test_papermill_with_part_of_a_member_says_what_it_took_and_drops_the_specimens_name():
    text = head(beam_shear.from_parameters(notebook(beam_shear, {"fc": 30})))
    assert (
        "from the worked example Maeda No. 6: b_w, d, a, p_c, p_w, f_wy" in re.sub("<sub>(.*?)</sub>", r"_\1", text)
        and "**Case**" not in text
    )
    assert "**Case**: G1" in head(beam_shear.from_parameters(notebook(beam_shear, {"fc": 30, "case": "G1"})))


def test_a_users_edit_of_the_parameters_cell_takes_effect_beside_what_is_passed():
    result = beam_shear.from_parameters(notebook(beam_shear, BEAM | {"demand": 100}, edit="gamma_b = 1.3"))
    assert (result.p_w, result.gamma_b) == (0, 1.3)
    own = beam_shear.from_parameters(notebook(beam_shear, BEAM, edit="case = 'Ours'"))
    assert own.p_w == 0.0048  # a cell under the user's own name is all theirs


def test_a_specimens_force_that_is_left_in_an_edited_cell_gives_way_or_is_warned_of():
    edit = "\n".join(f"{name} = {value!r}" for name, value in JOINT.items())
    assert joint_moment.from_parameters(notebook(joint_moment, edit=edit)).T_b == approx(5 * 506.7 * 0.39)
    renamed = joint_moment.from_parameters(notebook(joint_moment, edit=edit + "\ncase = 'J1'"))
    assert renamed.T_b == 221 and any("T_b is that of the worked example" in one for one in renamed.warnings)


def test_an_examples_value_gives_way_to_what_it_is_computed_from():
    assert joint_moment.example(**JOINT).T_b == approx(5 * 506.7 * 0.39)
    assert joint_moment.example(fc=36, A_s=400).E_c == approx(4700 * 6)
    thin, thick = (slab_punching.example(p_m=p) for p in (0.004, 0.02))
    assert thin.x_m < 40 < 51.12 < thick.x_m and thin.x_d == thick.x_d == 51.12
    assert beam_shear.example(h=600, d_t=60, L_0=1500).to_frame().loc[0, ["d_used [mm]", "a_used [mm]"]].tolist() == [
        540,
        750,
    ]
    assert column_bulging.example(eps_x0=0.03).warnings == []


def test_an_examples_value_that_stays_while_its_section_changes_is_a_warning():
    (warning,) = slab_punching.example(h=260, d_m=225, d_d=135.4).warnings[-1:]
    assert warning.startswith("x_m is that of the worked example") and "d_m" in warning
    assert any("T_b is that of" in one for one in joint_moment.example(b_b=200).warnings)
    assert slab_punching.example(a=500).warnings == beam_shear.example(p_w=0.002, p_c=0.02).warnings == []
    assert slab_punching.example(p_m=0.01, p_d=0.01).warnings == []


def test_an_example_keeps_its_name_only_while_it_is_that_member():
    assert "**Case**: Maeda No. 6" in head(beam_shear.example(demand=300))
    assert "**Case**" not in head(beam_shear.example(d=900))
    assert "Errata" not in beam_shear.example(d=900).sheet().markdown


def test_series_with_unequal_indexes_are_refused():
    d, a = pd.Series([400, 900], index=["G1", "G2"]), pd.Series([1200, 600], index=["G2", "G1"])
    with pytest.raises(rcnb.InputError, match="d and a are Series with different indexes"):
        beam_shear(**BEAM | {"d": d, "a": a})
    assert beam_shear(**BEAM | {"d": d, "a": a.sort_index()}).a.tolist() == [600, 1200]


def test_a_result_is_read_only():
    one, many = beam_shear(**BEAM), beam_shear(**BEAM | {"d": [800, 900]})
    with pytest.raises(AttributeError, match="read-only"):
        one.d = 1200
    with pytest.raises(AttributeError, match="read-only"):
        del one.V_y
    with pytest.raises(ValueError, match="read-only"):
        many.V_y[0] = 0
    with pytest.raises(ValueError, match="read-only"):
        many.d[0] = 0


@pytest.mark.parametrize("again", [copy.copy, copy.deepcopy, lambda result: pickle.loads(pickle.dumps(result))])
def test_a_copied_or_pickled_result_has_the_same_sheet_with_its_codes(again):
    results = [beam_shear(**UB1, case="UB1"), slab_punching.example(d_m=140), column_bulging.example()]
    for result in (*results, results[0].code("jsce-bar")):
        assert again(result).sheet().markdown == result.sheet().markdown
    assert again(results[0]).code("aij-arakawa").Q_su == results[0].code("aij-arakawa").Q_su


def test_a_model_that_fails_its_own_example_says_so_in_every_result():
    source = (ROOT / "templates" / "my_model.py").read_text(encoding="utf-8").replace("* b * d", "* b * d / 1000")
    result = rcnb.load_model(source=source)(b=300, d=500)
    assert result.status == "warning" and "V should be 180.0, and is 0.1800" in head(result)
