"""The headers that a user's model and a code formula take."""

import pytest
from pytest import approx

import rcnb
from tests.support.tables import FAULTS, answers, read, saved, table_of


def own_model(folder, declarations):
    source = f"""
from rcnb.define import Definition
m = Definition("own", title="Own", source="Illustrative")
x = m.input("x", "mm", "length", limits=(1, 1000))
{declarations}
m.answer(m.step("y", x * 2, "mm", "twice the length"))
m.example("One", inputs={{"x": 1}}, expect={{"y": "2"}}, origin="illustrative")
"""
    return rcnb.load_model(saved(folder, source, "own.py"))


def test_a_bare_name_takes_no_column():
    table = table_of(FAULTS / "models" / "plate.csv", rcnb.load_model(FAULTS / "models" / "plate.py"))
    assert (answers(table), table.others) == (approx([75]), ["thickness"])


@pytest.mark.parametrize(
    ("unit", "meaning", "header"),
    [
        ("N/mm2", "compressive strength of the concrete", "σck"),
        ("N/mm2", "コンクリートの圧縮強度", "f'c"),
        ("mm", "effective depth", "有効せい"),
        ("mm", "slab thickness", "版厚"),
    ],
)
def test_a_users_input_has_the_general_words_for_its_meaning(unit, meaning, header, tmp_path):
    model = own_model(tmp_path, f'm.input("q", "{unit}", "{meaning}", limits=(1, 1000), default=5)')
    assert list(read(tmp_path, f"x,{header}", "10,30", model=model)["q"]) == [30]


def test_a_usual_name_with_an_unknown_meaning_is_asked_about_and_a_declared_word_is_not(tmp_path):
    declared = 'fc = m.input("fc", "N/mm2", "Druckfestigkeit", limits=(1, 100), default=24)'
    with pytest.raises(rcnb.FileError, match="looks like fc"):
        read(tmp_path, "x,σck", "10,30", model=own_model(tmp_path, declared))
    model = own_model(tmp_path, declared + '\nm.headers(fc, sure=["σck"])')
    assert list(read(tmp_path, "x,σck", "10,30", model=model)["fc"]) == [30]


def test_a_code_formula_has_the_words_of_its_model(tmp_path):
    lines = "幅,有効せい,せん断スパン,主筋,σck", "300,400,600,4-D29,27.8"
    assert read(tmp_path, *lines, model=rcnb.load_model("jsce-deep-beam"))["p_c"][0] == approx(4 * 642.4 / 120_000)
