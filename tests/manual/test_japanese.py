"""The Japanese can be corrected in a PO file, and every error has some."""

import ast
import shutil
import tomllib
from pathlib import Path

import jinja2
import pytest
from babel.messages import pofile

from scripts import japanese, pairs

SOURCE = """\
WIDE = Text("{name} is {b:g} mm wide.", "{name} の幅は {b:g} mm です。")
m.input("b", "mm", ("μ web", "ウェブ"), limits=("a", "b"))
say("A long " "sentence.", "長い"
    "文です。")
"""
PAGE = """<p>{{ say("The worst come first.", '悪い順です。') }}</p>"""


@pytest.fixture
def root(tmp_path):
    for name, text in (("rcnb/beam.py", SOURCE), ("templates/pages/index.html", PAGE)):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    (tmp_path / "notebooks" / "twins").mkdir(parents=True)
    for name in ("notebooks/slab_punching.ipynb", "notebooks/twins/slab_punching.toml"):
        shutil.copy(pairs.ROOT / name, tmp_path / name)
    japanese.write(tmp_path / "ja.po", tmp_path)
    return tmp_path


def correct(root, corrections):
    """As in a PO editor. Each key is the start of the English."""
    with (root / "ja.po").open("rb") as file:
        catalog = pofile.read_po(file)
    for start, words in corrections.items():
        (message,) = [one for one in catalog if one.id.startswith(start)]
        message.string = words
    with (root / "ja.po").open("wb") as file:
        pofile.write_po(file, catalog)
    return japanese.apply(root / "ja.po", root)


def read(root, name):
    return (root / name).read_text(encoding="utf-8")


def test_every_pair_is_two_plain_literals_and_every_error_has_its_japanese():
    found = pairs.faults(sorted((pairs.ROOT / "rcnb").rglob("*.py")))
    assert not found, "\n".join(found)


def test_corrections_reach_python_a_page_and_a_lesson_and_stay_text(root):
    odd = "\"引用\" と \\ と ''' と\n改行" + "あ" * 60
    corrections = {
        "{name} is": "幅 {b:g} mm（{name}）",
        "μ web": "腹部",
        "A long": odd,
        "The worst": odd,
        "Both gain": "同じ",
    }
    assert correct(root, {**corrections, "The constants of": odd}) == (6, [])

    strings = [node.value for node in ast.walk(ast.parse(read(root, "rcnb/beam.py"))) if isinstance(node, ast.Constant)]
    assert {"{name} is {b:g} mm wide.", "幅 {b:g} mm（{name}）", "μ web", "腹部", "A long sentence.", odd} < set(
        strings
    )
    assert jinja2.Template(read(root, "templates/pages/index.html")).render(say=lambda _, ja: ja) == f"<p>{odd}</p>"
    twin = tomllib.loads(read(root, "notebooks/twins/slab_punching.toml"))
    assert twin["prediction"]["terms"]["choices"]["ja"][2] == "同じ"
    assert odd in [entry.get("ja") for entry in twin["cell"].values()]
    assert japanese.apply(root / "ja.po", root) == (0, [])


@pytest.mark.parametrize(
    ("words", "why"),
    [
        ("{name} の幅です。", "loses {b:g}"),
        ("｛name｝ の幅は {b:g} mm。", "loses {name}"),
        ("{name} の幅は {b:g} {unit}。", "adds {unit}"),
        ("{name} の幅は {b:g} {。", "adds {"),
        ("", "no Japanese"),
    ],
)
def test_a_correction_that_would_break_a_message_is_refused(root, words, why):
    count, (refusal,) = correct(root, {"{name} is": words})
    assert count == 0 and why in refusal
    assert read(root, "rcnb/beam.py") == SOURCE


def test_an_old_file_never_undoes_a_later_change(root):
    later = SOURCE.replace("ウェブ", "腹部")
    (root / "rcnb/beam.py").write_text(later, encoding="utf-8")
    assert japanese.apply(root / "ja.po", root) == (0, [])
    assert "has changed since" in correct(root, {"μ web": "ウエブ"})[1][0]
    assert read(root, "rcnb/beam.py") == later
    with pytest.raises(FileExistsError):
        japanese.write(root / "ja.po", root)


@pytest.mark.slow
def test_the_whole_project_comes_back_from_its_file_as_it_went(tmp_path):
    assert japanese.write(tmp_path / "ja.po") > 1500
    with (tmp_path / "ja.po").open("rb") as file:
        stored = {(message.id, message.string) for message in pofile.read_po(file) if message.id}
    assert stored == {(pair.en, pair.ja) for pair in japanese.every_pair(pairs.ROOT)}


@pytest.mark.parametrize(
    "code", ['say(f"{n} bars", f"{n} 本")', 'x = ("bars " + n, "本数 " + n)', 'Text(a.en, f"{a.ja}です")']
)
def test_a_pair_that_is_put_together_is_found(code):
    assert pairs.not_plain(Path("a.py"), f"\n{code}") == [2]


@pytest.mark.parametrize(
    "message", ['"No."', 'f"No {x}."', "text.en", "str(error)", '" ".join(x)', 'unknown("law", x, y)']
)
def test_an_error_in_english_alone_is_found(message):
    assert pairs.bare_errors(f"raise InputError({message})\nraise FileError(NO.fill(x=x))") == [1]
