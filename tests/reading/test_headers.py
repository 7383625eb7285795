"""The two stages that every kind of table shares: a header is parsed, and a table is located."""

import pytest

from rcnb.reading.cells.grid import Grid
from rcnb.reading.headers import Vocabulary, key, parse_header
from rcnb.reading.locate import find_header, table_under
from tests.support.tables import cells

WORDS = Vocabulary({"load": "load", "荷重": "load", "id": "id", "n": "axial", "主筋上端": "top"}.get)
WORDS = WORDS._replace(name_of=lambda text, known=WORDS.name_of: known(key(text)), enough=2)


@pytest.mark.parametrize(
    ("text", "under", "name", "unit", "multiplier", "left_over"),
    [
        ("Load", "", "load", "", 1, ()),
        ("load_kN", "", "load", "kN", 1, ()),
        ("荷重kN", "", "load", "kN", 1, ()),
        ("Load in kN", "", "load", "kN", 1, ()),
        ("load/tf", "", "load", "tf", 1, ()),
        ("荷重【トン】", "", "load", "tf", 1, ()),
        ("load {N}", "", "load", "N", 1, ()),
        ("load [(kN)]", "", "load", "kN", 1, ()),
        ("N (kN)", "", "axial", "kN", 1, ()),
        ("load (×10³ kN)", "", "load", "kN", 1000, ()),
        ("load ×10^-2 [kN]", "", "load", "kN", 0.01, ()),
        ("load (1/100 mm)", "", "load", "mm", 0.01, ()),
        ("load (0.01 mm)", "", "load", "mm", 0.01, ()),
        ("荷重(千kN)", "", "load", "kN", 1000, ()),
        ("load", "(×10kN)", "load", "kN", 10, ()),
        ("load (k)", "", "load", "", 1, ("k",)),
        ("load (kN, service)", "", "load", "kN", 1, ("service",)),
        ("load (kN)", "tf", "load", "kN", 1, ("tf",)),
        ("load", "(上下合計)", "load", "", 1, ("上下合計",)),
        ("load", "kN per leg", "load", "", 1, ("kN per leg",)),
        ("主筋(上端)", "", "top", "", 1, ()),
        ("Load (N) cell 1", "", None, "N", 1, ()),
    ],
)
def test_a_header_is_taken_apart(text, under, name, unit, multiplier, left_over):
    found = parse_header(text, WORDS, under)
    assert (found.name, found.unit, found.multiplier, found.left_over) == (name, unit, multiplier, left_over)


def test_a_table_is_found_under_its_titles_and_over_its_notes():
    lines = "Load", "", "id,load,remark", ",(k),", "A1,30,", "A2,40,new", "", "Note: illustrative"
    table = table_under(find_header(Grid(cells(*lines), separator=","), WORDS))
    load = table.columns[1]
    assert (table.header_numbers, table.row_numbers, list(load.cells)) == ([3, 4], [5, 6], ["30", "40"])
    assert (load.unit_cell, table.header_cell(load, "k"), table.cell(load, 1)) == ("(k)", "B4", "B6")
    assert [remark.text for remark in table.remarks] == ["Load", "Note: illustrative"]
