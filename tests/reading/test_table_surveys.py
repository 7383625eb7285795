"""Surveys of columns: which rows are the segments of one member."""

import pytest

import rcnb
from tests.support.tables import FAULTS, answers, read, table_of, typed_table


def totals(table):
    return {table.names[rows[0]]: round(answers(table)[rows[0]], 2) for rows in table.members}


def test_two_columns_of_one_mark_are_not_added_up(tmp_path):
    path = FAULTS / "surveys" / "same-mark.csv"
    assert totals(table_of(path, rcnb.column_bulging)) == {"X1-Y1 C1": 8.62, "X2-Y1 C1": 6.99}
    text = path.read_text(encoding="utf-8")
    faces = text.replace("通り", "測定面").replace("X1-Y1", "北").replace("X2-Y1", "南")
    assert totals(typed_table(tmp_path, faces, model=rcnb.column_bulging)) == {"北 C1": 8.62, "南 C1": 6.99}
    for header in ("柱符号", "case"):
        restarted = text.replace("通り", "備考").replace("柱符号", header)
        assert totals(typed_table(tmp_path, restarted, model=rcnb.column_bulging)) == {"C1 (1)": 8.62, "C1 (2)": 6.99}
    assert totals(table_of(path, rcnb.column_bulging, map={"case": "柱符号"})) == {"C1": 15.62}


@pytest.mark.parametrize(("header", "values"), [("測点", "1122"), ("位置", "AABB")])
def test_rows_that_may_be_one_column_or_two_are_asked_about(header, values, tmp_path):
    with pytest.raises(rcnb.FileError, match=r'several members.*--map "case=柱"'):
        read(
            tmp_path, f"柱,{header},h,eps_x0,theta", *(f"C1,{v},200,0.03,40" for v in values), model=rcnb.column_bulging
        )


def test_places_up_one_column_are_its_segments(tmp_path):
    rows = (f"C1,{place},200,0.03,40" for place in ("柱頭", "柱頭", "中央", "柱脚"))
    assert len(typed_table(tmp_path, "柱,位置,h,eps_x0,theta", *rows, model=rcnb.column_bulging).members) == 1


def test_a_width_beside_a_depth_is_asked_about():
    path = FAULTS / "surveys" / "width-and-depth.csv"
    with pytest.raises(rcnb.FileError, match=r'plane of loading.*--map "B=柱幅".*--map "B=柱せい"'):
        table_of(path, rcnb.column_bulging)
    assert totals(table_of(path, rcnb.column_bulging, map={"B": "柱せい"})) == {"C1": 3.50}


def test_heights_are_read_and_an_uncracked_segment_gives_nothing():
    assert table_of(FAULTS / "surveys" / "top-down.csv", rcnb.column_bulging).parameters([0, 1, 2])["z"] == [
        2250,
        1950,
        1650,
    ]
    assert table_of(FAULTS / "surveys" / "uncracked.csv", rcnb.column_bulging).evaluation["delta_s"][3] == 0
