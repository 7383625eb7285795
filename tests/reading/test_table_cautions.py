"""Ordinary schedules that could hide a weaker member: each is asked about, or told of. The members are illustrative."""

import pytest

import rcnb
from rcnb.batch.book import summary_markdown
from rcnb.batch.summary import summarise
from rcnb.core.units import Locale
from rcnb.reading.read import read_table
from tests.support.tables import read, saved

BEAMS = "符号,b,D,内法スパン,かぶり,Fc,鉄筋種別,主筋,あばら筋,設計せん断力"
G1 = "G1,600,1000,3000,50,24,SD345,8-D32,2-D16@200,1100"
DECKS, S1 = "床版名,床版厚,かぶり,主鉄筋,配力鉄筋,σck,a,b,輪荷重", "S1,220,30,D19@125,D16@125,24,500,200,700"


def told(folder, *lines):
    """What the terminal, the last member's sheet and the summary say."""
    paper = rcnb.beam_shear._paper
    table = read_table(saved(folder, "\n".join(lines)), paper.definition)
    summary = summarise(paper, table, table.results(Locale()), Locale())
    sheet = [english for english, _ in table.source([len(lines) - 2])["notes"]]
    return " ".join(note.en for note in table.notes), " ".join(sheet), summary_markdown(summary)


def test_an_old_grade_of_concrete_needs_its_unit():
    with pytest.raises(rcnb.InputError, match='"180 kgf/cm2" or "180 N/mm2"'):
        rcnb.beam_shear.example(fc="Fc180")
    for model in (rcnb.beam_shear, rcnb.slab_punching, rcnb.joint_moment):
        assert any("old drawing" in warning for warning in model.example(fc=180).warnings)


@pytest.mark.parametrize(
    "lines", [(f"{DECKS},i", f"{S1},0.38"), (f"{DECKS},衝撃", f"{S1},0.38"), (DECKS, S1, "注）衝撃係数 i=0.38")]
)
def test_an_impact_factor_is_asked_about(lines, tmp_path):
    with pytest.raises(rcnb.FileError, match="safety factor"):
        read(tmp_path, *lines, model=rcnb.slab_punching)


def test_a_column_of_node_numbers_is_no_impact_factor(tmp_path):
    assert read(tmp_path, f"{BEAMS},i,j", f"{G1},2,3")["demand"].tolist() == [1100]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_lower_grade_in_a_footnote_is_asked_about(tmp_path):
    lines = BEAMS, G1, "注）D16以下はSD295、D19以上はSD345とする。"
    with pytest.raises(rcnb.FileError, match="--set f_wy=SD295"):
        read(tmp_path, *lines)
    assert read(tmp_path, *lines, set={"f_wy": "SD295"})["f_wy"].tolist() == [295]
    assert read(tmp_path, BEAMS, G1, "注）鉄筋はSD345とする。")["f_wy"].tolist() == [345]


def test_a_factor_that_only_some_rows_have_is_told_of(tmp_path):
    terminal, sheet, summary = told(tmp_path, f"{BEAMS},γb", f"{G1},1.3", f"{G1.replace('G1', 'G2')},")
    assert "gamma_b is empty, and so is not applied, in row 3" in terminal
    assert "member factor is empty" in sheet and "member factor is empty" in summary


def test_round_bars_under_a_grade_of_deformed_ones_are_told_of(tmp_path):
    round_bars = G1.replace("2-D16@200", "2-φ9@100")
    assert all("round" in words.lower() for words in told(tmp_path, BEAMS, round_bars))
    assert not any("round" in words.lower() for words in told(tmp_path, BEAMS, round_bars.replace("SD345", "SR235")))
