"""A column that an office adds to a valid table changes nothing, or is truly that input, or is asked about.

inputs/office-headers.csv is model-labelled. `is` names the inputs that a column truly is, and `may_decide` the models
whose verdict it may change, as a demand or a safety factor.
"""

import csv
import random
import re

import numpy as np
import pytest

import rcnb
from rcnb.core.units import Locale
from rcnb.reading.options import ReadOptions
from rcnb.reading.read import read_table
from tests.support.helpers import ROOT
from tests.support.tables import as_text, cells, saved

with (ROOT / "tests" / "inputs" / "office-headers.csv").open(encoding="utf-8") as file:
    HEADERS = list(csv.DictReader(file))

# Each demand is smaller than any force in the list.
TABLES = {
    "beam": (
        rcnb.beam_shear,
        "符号,b,有効高さ,せん断スパン,主筋,Fc,STP,fwy,demand",
        "G1,410,720,1100,4-D25,24,2-D13@100,295,50",
        "G2,460,790,1300,5-D25,27,2-D13@150,345,60",
    ),
    "slab": (
        rcnb.slab_punching,
        "case,a,b,h,d_m,d_d,fc,p_m,p_d,demand",
        "S1,500,200,230,180,163,30,0.012,0.009,50",
        "S2,500,200,250,200,181,30,0.012,0.009,60",
    ),
    "joint": (
        rcnb.joint_moment,
        "符号,柱幅,柱せい,j_c,H,梁幅,梁せい,j_b,L,Fc,梁主筋,σy,demand",
        "J1,810,810,660,3500,500,810,660,6400,30,5-D25,390,50",
        "J2,810,810,660,3500,500,810,660,6400,27,5-D25,345,60",
    ),
    "shell": (
        rcnb.shell_stiffness,
        "部材名,内半径,h,円周方向鉄筋,Ec,f_t,fy,内圧",
        "T1,10000,350,2-D22@125,26000,1.8,345,0.078",
        "T2,7000,300,2-D16@150,26000,1.8,345,0.05",
    ),
    "column": (
        rcnb.column_bulging,
        "柱符号,区間長,B,残留横はらみ量,ひび割れ角度",
        "C1,300,600,12,38",
        "C2,300,600,25,42",
    ),
}


def with_columns(folder, lines, added):
    rows = cells(*lines)
    for column in added:
        for row, field in zip(rows, ("header", "first", "second"), strict=True):
            row.append(column[field])
    return saved(folder, as_text(rows))


def answers(ev):
    names = [ev.definition.answer.name, *(["utilisation"] if ev.definition.has_check else [])]
    return [ev[name].tolist() for name in names]


def outcome(kind, folder, added):
    """Asserts the property, and says whether the table was read."""
    model, *lines = TABLES[kind]
    definition, headers = model._paper.definition, [column["header"] for column in added]
    try:
        table = read_table(with_columns(folder, lines, added), definition)
    except rcnb.FileError as error:
        assert "--map" in str(error) and any(repr(header) in str(error) for header in headers), (headers, str(error))
        return False
    taken = {}
    for name, columns in table.trail.columns.items():
        if columns[0].position >= len(lines[0].split(",")):
            taken[name] = added[columns[0].position - len(lines[0].split(","))]
    if table.evaluation.failed.any():  # a refusal of the case, which names the column
        assert taken and all("olumn" in text for text in table.results(Locale())["message"] if "Row" in text), headers
        return False
    for name, column in taken.items():
        assert f"{kind}.{name}" in column["is"].split(), (headers, name)
    for column in added:
        assert kind not in column["may_decide"].split() or column in taken.values(), headers
    expected = read_table(with_columns(folder, lines, []), definition).evaluation.vary(
        **{name: table.entries[name] for name in taken}
    )
    assert answers(table.evaluation) == answers(expected), headers
    return True


def test_the_list_is_long_and_in_both_languages():
    japanese = [column for column in HEADERS if re.search("[\u3040-\u9fff]", column["header"])]
    assert len(japanese) >= 100 and len(HEADERS) - len(japanese) >= 100


@pytest.mark.parametrize("kind", TABLES)
def test_columns_added_at_random(kind, tmp_path):
    """Every header comes once, with two others."""
    shuffled = random.Random(kind).sample(HEADERS, len(HEADERS))
    read = [outcome(kind, tmp_path, shuffled[start : start + 3]) for start in range(0, len(shuffled), 3)]
    assert sum(read) > len(read) / 2


@pytest.mark.slow
@pytest.mark.parametrize("kind", TABLES)
def test_each_column_added_alone(kind, tmp_path):
    read = [outcome(kind, tmp_path, [column]) for column in HEADERS]
    assert sum(read) > len(read) * 0.8


@pytest.mark.parametrize("kind", ["beam", "slab", "joint"])
def test_the_option_that_a_question_on_a_factor_or_a_demand_names_settles_it(kind, tmp_path):
    model, *lines = TABLES[kind]
    definition, tried = model._paper.definition, 0
    for column in (column for column in HEADERS if kind in column["may_decide"].split()):
        path = with_columns(tmp_path, lines, [column])
        try:
            read_table(path, definition)
        except rcnb.FileError as error:
            for name, target in re.findall(r'--map "([^"=]+)=([^"]*)"', str(error)):
                table = read_table(path, definition, ReadOptions(map={name: target}))
                assert not np.any(table.evaluation.failed), str(error)
                tried += 1
    assert tried > 20
