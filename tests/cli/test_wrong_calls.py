"""A wrong call is told in the user's language."""

import pytest

from tests.support.helpers import call


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("calc beam-shear a.csv --chek x", "オプションはありません"),
        ("reprot", "コマンドはありません"),
        ("report beam-shear a.csv", "'--out' を指定してください"),
        ("job run", "を指定してください"),
        ("report beam-shear a.csv --out o --jobs x", "'--jobs' の値が正しくありません"),
        ("job run a.toml b.toml", "余分な引数"),
    ],
)
def test_a_wrong_call_is_told_in_japanese(arguments, said):
    done = call(*arguments.split(), "--lang", "ja")
    assert done.returncode == 2 and said in done.stderr and "Did you" not in done.stderr


def test_a_japanese_call_keeps_its_exit_status():
    beam = ["calc", "beam-shear", "b_w=300", "a=600", "p_c=0.02", "fc=27", "--lang", "ja"]
    assert [call(*beam, last).returncode for last in ("d=400", "d=1", "--help")] == [0, 1, 0]
