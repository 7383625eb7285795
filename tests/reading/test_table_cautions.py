"""Ordinary schedules that could hide a weaker member: each is asked about, or told of. The members are illustrative."""

import pytest

import rcnb
from rcnb.reading.read import read_table
from tests.support.tables import read, saved, typed_table

BEAMS = "符号,b,D,内法スパン,かぶり,Fc,鉄筋種別,主筋,あばら筋,設計せん断力(kN)"
G1 = "G1,600,1000,3000,50,24,SD345,8-D32,2-D16@200,1100"
DECKS, S1 = "床版名,床版厚,かぶり,主鉄筋,配力鉄筋,σck,a,b,輪荷重(kN)", "S1,220,30,D19@125,D16@125,24,500,200,700"


def told(folder, *lines):
    """What the terminal, the last member's sheet and the summary are told."""
    paper = rcnb.beam_shear._paper
    table = read_table(saved(folder, "\n".join(lines)), paper.definition)
    sheet = [english for english, _ in table.source([len(lines) - 2])["notes"]]
    return " ".join(note.en for note in table.notes), " ".join(sheet), str(table.trail.cautions)


def test_an_old_grade_of_concrete_needs_its_unit():
    with pytest.raises(rcnb.InputError, match='"180 kgf/cm2" or "180 N/mm2"'):
        rcnb.beam_shear.example(fc="Fc180")
    for model in (rcnb.beam_shear, rcnb.slab_punching, rcnb.joint_moment):
        assert any("old drawing" in warning for warning in model.example(fc=180).warnings)


@pytest.mark.parametrize("header", ["i", "衝撃", "衝撃係数"])
def test_an_impact_factor_is_read_from_its_column(header, tmp_path):
    assert read(tmp_path, f"{DECKS},{header}", f"{S1},0.38", model=rcnb.slab_punching)["impact"].tolist() == [0.38]


def test_an_impact_factor_in_a_note_is_asked_about(tmp_path):
    with pytest.raises(rcnb.FileError, match=r"safety factor.*--set impact=VALUE"):
        read(tmp_path, DECKS, S1, "注）衝撃係数 i=0.38", model=rcnb.slab_punching)


def test_a_column_of_node_numbers_is_no_impact_factor(tmp_path):
    assert read(tmp_path, f"{BEAMS},i,j", f"{G1},2,3")["demand"].tolist() == [1100]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_lower_grade_in_a_footnote_is_asked_about(tmp_path):
    lines = BEAMS, G1, "注）D16以下はSD295、D19以上はSD345とする。"
    with pytest.raises(rcnb.FileError, match="--set f_wy=SD295"):
        read(tmp_path, *lines)
    assert read(tmp_path, *lines, set={"f_wy": "SD295"})["f_wy"].tolist() == [295]
    assert read(tmp_path, BEAMS, G1, "注）鉄筋はSD345とする。")["f_wy"].tolist() == [345]


def test_a_factor_that_only_some_rows_have_qualifies_the_others(tmp_path):
    lines = f"{BEAMS},γb", f"{G1},1.3", f"{G1.replace('G1', 'G2')},"
    (doubt,) = typed_table(tmp_path, *lines).doubts
    assert (doubt.rule, doubt.cell, doubt.rows) == ("blank-factor", "K3", [1])
    assert not typed_table(tmp_path, *lines, map={"gamma_b": "γb"}).doubts


def test_round_bars_under_a_grade_of_deformed_ones_are_told_of(tmp_path):
    round_bars = G1.replace("2-D16@200", "2-φ9@100")
    assert all("round" in words.lower() for words in told(tmp_path, BEAMS, round_bars))
    assert not any("round" in words.lower() for words in told(tmp_path, BEAMS, round_bars.replace("SD345", "SR235")))
