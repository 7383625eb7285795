"""What `rcnb lab` copies, and the wrong calls of `rcnb lab` and `rcnb app`."""

import json
import shutil
import socket

import pytest

from rcnb.explorer import servers
from rcnb.explorer.copies import copy_to
from rcnb.system import shipped
from tests.support.helpers import call


@pytest.fixture
def release(tmp_path, monkeypatch):
    """The notebooks of a release, which a test can change."""
    monkeypatch.setattr(shipped, "NOTEBOOKS", shutil.copytree(shipped.NOTEBOOKS, tmp_path / "release"))
    return shipped.NOTEBOOKS


def test_the_lessons_cases_and_templates_are_copied_once(tmp_path):
    written, kept = copy_to(tmp_path)
    assert {"start_here.ipynb", "cases/beam_shear.csv", "templates/beam_shear.ipynb"} <= set(written) and not kept
    assert (tmp_path / "beam_shear.ipynb").read_bytes() == (shipped.NOTEBOOKS / "beam_shear.ipynb").read_bytes()
    assert copy_to(tmp_path) == ([], [])


def test_a_new_release_renews_what_is_untouched_and_never_what_was_changed(tmp_path, release):
    mine = tmp_path / "mine"
    copy_to(mine)
    (mine / "beam_shear.ipynb").write_text("my answers", "utf-8")
    (mine / "start_here.ipynb").unlink()
    for text in ("second release", "third release"):
        for name in ("beam_shear.ipynb", "slab_punching.ipynb", "start_here.ipynb"):
            (release / name).write_text(text, "utf-8")
        assert copy_to(mine) == (["slab_punching.ipynb", "start_here.ipynb"], ["beam_shear.ipynb"])
        assert (mine / "slab_punching.ipynb").read_text("utf-8") == text
        assert (mine / "beam_shear.ipynb").read_text("utf-8") == "my answers"


@pytest.mark.parametrize("record", [None, "not JSON", "[1]"])
def test_without_a_record_of_the_copies_whatever_differs_is_the_users(tmp_path, record):
    (tmp_path / "beam_shear.ipynb").write_text("mine", "utf-8")
    (tmp_path / "start_here.ipynb").mkdir()
    if record:
        (tmp_path / ".rcnb-copies.json").write_text(record, "utf-8")
    assert copy_to(tmp_path).kept == ["beam_shear.ipynb", "start_here.ipynb"]
    assert (tmp_path / "beam_shear.ipynb").read_text("utf-8") == "mine"


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["lab", "taken"], "is a file"),
        (["app", "--out", "taken"], "is a file"),
        (["app", "beam-sheer"], "beam-shear"),
        (["lab", "--lang", "fr"], "fr"),
    ],
)
def test_a_wrong_call_names_its_cause_and_writes_nothing(tmp_path, arguments, reason):
    (tmp_path / "taken").write_text("mine", "utf-8")
    done = call(*arguments, "--no-browser", cwd=tmp_path)
    assert done.returncode == 2 and reason in done.stderr
    assert [path.read_text("utf-8") for path in tmp_path.iterdir()] == ["mine"]


def test_a_port_that_is_taken_is_refused(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = call("lab", "--no-browser", "--port", taken.getsockname()[1], cwd=tmp_path)
    assert done.returncode == 2 and "cannot be used" in done.stderr and not list(tmp_path.iterdir())


def test_the_language_changes_the_lessons_that_are_untouched_and_no_other_file(tmp_path, monkeypatch):
    monkeypatch.setattr(servers, "lab", lambda *_: None)
    copy_to(tmp_path)
    (tmp_path / "slab_punching.ipynb").write_text("my answers", "utf-8")
    done = call("lab", tmp_path, "--lang", "ja")
    assert done.returncode == 0 and "そのままにしました: slab_punching.ipynb" in done.stderr
    assert "せん断" in json.loads((tmp_path / "beam_shear.ipynb").read_text("utf-8"))["cells"][0]["source"]
    assert (tmp_path / "slab_punching.ipynb").read_text("utf-8") == "my answers"
    assert "(6 copied)" in call("lab", tmp_path).stderr  # the start page, four lessons, and own_work
    assert (tmp_path / "beam_shear.ipynb").read_bytes() == (shipped.NOTEBOOKS / "beam_shear.ipynb").read_bytes()
