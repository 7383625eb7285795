"""The table that `rcnb new` writes."""

import openpyxl
import pytest

import rcnb
from rcnb.reading.read import read_table
from tests.support.helpers import call, each_model


@each_model
@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_starter_workbook_holds_a_whole_member_with_notes_and_choices(model, lang, tmp_path):
    definition, path = model._paper.definition, tmp_path / "new.xlsx"
    assert call("new", model.name, path, "--lang", lang).returncode == 0
    table = read_table(path, definition)
    assert not table.evaluation.failed.any() and not table.left_out and not table.others
    specs = {name: spec for name, spec in definition.inputs.items() if not spec.extra}
    rules = openpyxl.load_workbook(path)["cases"].data_validations.dataValidation
    assert [rule.promptTitle for rule in rules] == list(specs)
    assert [rule.type == "list" for rule in rules] == [bool(spec.symbol.choices) for spec in specs.values()]


@pytest.mark.parametrize(
    ("model", "specimens"),
    [(rcnb.slab_punching, ["x_m", "x_d", "E_c"]), (rcnb.joint_moment, ["T_b", "E_c", "E_s", "beta_3", "t"])],
)
def test_nothing_of_the_specimens_stays_when_the_user_types_over_the_example(model, specimens, tmp_path):
    call("new", model.name, tmp_path / "new.csv")
    cases = rcnb.read_cases(tmp_path / "new.csv", model)
    assert cases[specimens].isna().all(axis=None)
    assert list(cases["case"]) == ["example"]
