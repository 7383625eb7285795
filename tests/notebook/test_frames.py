"""A DataFrame in, and a DataFrame out: each row gets what it gets alone."""

import csv
import io
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear, column_bulging, slab_punching
from rcnb.core.dice import Dice
from rcnb.reading import frames
from rcnb.system import shipped
from tests.support.helpers import MODELS, call, each_model

NO_6 = {"b_w": 300, "d": 400, "a": 600, "p_c": 0.0214, "fc": 27.8, "p_w": 0.0048, "f_wy": 390}  # 421.1 kN


def drawn(model, count, seed=0):
    """Members as the exercises draw them. A column has one segment, so that a row is a member."""
    rows = [model._paper.practice.draw(Dice(str(seed), model.name, str(number), 0)) for number in range(count)]
    return pd.DataFrame([{name: v[0] if isinstance(v, list) else v for name, v in row.items()} for row in rows])


def alone(model, row):
    """The answer and status of the direct call."""
    given = {name: value for name, value in row.items() if name in model._paper.definition.inputs and pd.notna(value)}
    try:
        result = model(**given)
    except rcnb.InputError:
        return np.nan, "error"
    return result.value(model._paper.definition.answer.name), result.status


def answer_column(model):
    answer = model._paper.definition.answer
    return f"{answer.name} [{answer.unit}]"


def indexes(count, random):
    yield pd.RangeIndex(count)
    yield pd.Index(random.integers(0, 3, count))
    yield pd.Index([f"G{number}" for number in range(count)], name="label")
    yield pd.MultiIndex.from_arrays([random.integers(1, 3, count), range(count)], names=["run", None])


@each_model
@pytest.mark.filterwarnings("ignore")
def test_after_shuffles_filters_and_blanks_each_row_gets_what_it_gets_alone(model):
    random, members = np.random.default_rng(1), drawn(model, 14)
    for index in indexes(len(members), random):
        frame = members.mask(random.random(members.shape) < 0.04).set_axis(index)
        frame = frame.assign(remark=[f"{n:03}" for n in range(len(frame))]).sample(frac=0.8, random_state=random)
        before = frame.copy()
        answers, statuses = zip(*(alone(model, row) for _, row in frame.iterrows()), strict=True)
        table = model.table(frame)
        pd.testing.assert_frame_equal(table[frame.columns], before)
        pd.testing.assert_frame_equal(frame, before)
        assert table[answer_column(model)].tolist() == approx(answers, nan_ok=True)
        assert table["status"].tolist() == list(statuses)


@pytest.mark.parametrize("model", [model for model in MODELS if model is not column_bulging], ids=lambda one: one.name)
def test_a_long_frame_of_numbers_is_taken_whole_and_gives_what_the_reader_gives(model, monkeypatch):
    frame = drawn(model, 210).select_dtypes("number").assign(remark="x", case="G1")
    frame.iloc[100, 0], frame.iloc[150, 1] = np.nan, -1
    options = {"set": {"gamma_c": "130 %"}} if model is beam_shear else {}
    lengths, read = [], frames.read_members
    monkeypatch.setattr(frames, "read_members", lambda cases, *rest: lengths.append(len(cases)) or read(cases, *rest))
    quick = model.table(frame, **options)
    assert max(lengths) < 60
    monkeypatch.setattr(frames, "_LONG", 10**9)
    pd.testing.assert_frame_equal(quick, model.table(frame, **options))


def test_a_long_frame_with_an_input_under_another_header_is_still_read():
    frame = pd.DataFrame([NO_6 | {"demand [tf]": 50}] * 300)
    assert beam_shear.table(frame)["utilisation"].tolist() == approx([50 * 9.80665 / 421.14] * 300, rel=1e-4)


def test_a_sorted_frame_is_given_its_own_results():
    frame = drawn(slab_punching, 3).sort_values("fc", ascending=False).set_axis([7, 2, 5])
    result = slab_punching(**frame)
    for again in (result, pickle.loads(pickle.dumps(result)), result.code("en1992-punching")):
        assert again.to_frame().index.tolist() == [7, 2, 5]
    frame["P"] = result.to_frame()["P [kN]"]
    assert frame["P"].tolist() == approx([alone(slab_punching, row)[0] for _, row in frame.iterrows()])


@each_model
def test_a_file_gives_the_result_table_of_the_command(model):
    path = shipped.cases(model._paper.definition)
    rows = list(csv.DictReader(io.StringIO(call("calc", model.name, path, "--codes").stdout.lstrip("\ufeff"))))
    table = model.table(path, codes=True)
    assert list(table.columns) == list(rows[0])
    assert table[answer_column(model)].tolist() == approx([float(row[answer_column(model)]) for row in rows])


def test_bars_units_and_nullable_columns_are_read():
    frame = pd.DataFrame(
        [NO_6 | {"p_c": "4-D29", "d": "40 cm"}, NO_6 | {"p_c": "2.14 %", "p_w": None}]
    ).convert_dtypes()
    table = beam_shear.table(frame)
    assert table["V_y [kN]"].tolist() == approx([421.2, 225.8], abs=0.06)
    assert table.dtypes[frame.columns].equals(frame.dtypes)


def test_a_row_that_is_no_case_keeps_its_place_and_says_so():
    frame = pd.DataFrame([NO_6, {}, NO_6 | {"p_w": 0}], index=[30, 20, 10])
    with warnings.catch_warnings(action="ignore"):
        table = beam_shear.table(frame)
    assert table["V_y [kN]"].tolist() == approx([421.1, np.nan, 225.8], abs=0.06, nan_ok=True)
    assert table.loc[20, "status"] == "error" and table.loc[20, "message"]


def test_a_result_table_can_be_changed_and_run_again_and_a_users_status_stays():
    first = beam_shear.table(pd.DataFrame([NO_6 | {"status": "built"}]))
    assert first.loc[0, ["status (given)", "status"]].tolist() == ["built", "ok"]
    again = beam_shear.table(first.assign(p_w=0.0))
    assert list(again.columns) == list(first.columns) and again.loc[0, "V_y [kN]"] == approx(225.8, abs=0.06)


def test_forces_give_each_member_its_governing_case():
    frame = pd.DataFrame([NO_6, NO_6], index=pd.Index(["G2", "G1"], name="case"))
    forces = pd.DataFrame(
        {"member": ["G1", "G1", "G2"], "load_case": ["ULS1", "ULS2", "ULS1"], "V [kN]": [100, 500, 200]}
    )
    table = beam_shear.table(frame, forces=forces)
    assert table.loc["G1", ["load_case", "verdict"]].tolist() == ["ULS2", "NG"] and table.loc["G2", "verdict"] == "OK"


@each_model
def test_what_read_cases_gives_can_be_passed_whole_to_the_call(model):
    path, answer = shipped.cases(model._paper.definition), answer_column(model)
    called, table = model(**rcnb.read_cases(path, model)).to_frame(), model.table(path)
    assert called[answer].tolist() == approx(table[answer].tolist()) and called["status"].equals(table["status"])


def test_a_column_that_no_reader_has_seen_is_still_refused_by_the_call():
    with pytest.raises(rcnb.InputError, match="'stirrups'"):
        beam_shear(**pd.DataFrame([NO_6 | {"stirrups": "2-D13@150"}]))


def test_a_filter_that_leaves_no_row_gives_an_empty_table():
    frame = pd.DataFrame([NO_6])
    assert list(beam_shear.table(frame[frame.d > 900]).columns) == list(beam_shear.table(frame).columns)


def test_a_column_that_set_overrules_says_so():
    table = beam_shear.table(pd.DataFrame([NO_6]), set={"fc": 30})
    assert table.loc[0, ["fc (not used)", "fc", "V_y [kN]"]].tolist() == approx([27.8, 30, 426.9], abs=0.05)


def test_in_a_long_frame_one_larger_force_in_an_unused_column_is_not_missed():
    frame = pd.DataFrame([NO_6 | {"demand": 100, "shear [kN]": 100}] * 300)
    frame.loc[200, "shear [kN]"] = 900
    with pytest.raises(rcnb.FileError, match="in row 202 it is larger"):
        beam_shear.table(frame)
