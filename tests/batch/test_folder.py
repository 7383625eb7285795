"""The one way to write a folder."""

import errno
from pathlib import Path

import pytest

from rcnb import FileError
from rcnb.batch.folder import write_folder
from tests.support.faults import check_every_fault, visible

OLD = {"index.html": b"old", "a.csv": b"old", "gone/b.html": b"old", "same.css": b"same", "z.xlsx": b"old"}
NEW = {"index.html": b"new", "a.csv": b"new", "come/c.html": b"new", "same.css": b"same", "z.xlsx": b"new"}


@pytest.mark.parametrize("index", [b"new", b"old"])
def test_any_fault_leaves_a_folder_whole_or_without_its_index(index, tmp_path):
    new = {**NEW, "index.html": index}
    check_every_fault(tmp_path, lambda out: write_folder(out, "x", OLD), lambda out: write_folder(out, "x", new))


def test_a_file_that_is_open_elsewhere_is_named_and_nothing_changes(tmp_path, monkeypatch):
    write_folder(tmp_path, "x", OLD)
    replace = Path.replace

    def as_on_windows(source, target):
        if "z.xlsx" in (source.name, target.name):
            raise PermissionError(errno.EACCES, "The process cannot access the file")
        return replace(source, target)

    with monkeypatch.context() as patch, pytest.raises(FileError, match=r"z\.xlsx.*close it"):
        patch.setattr(Path, "replace", as_on_windows)
        write_folder(tmp_path, "x", NEW)
    assert visible(tmp_path) == OLD
    write_folder(tmp_path, "x", NEW)
    assert visible(tmp_path) == NEW and not (tmp_path / "gone").exists()


def test_an_edited_file_that_is_out_of_date_is_kept_and_told_of_until_it_is_moved(tmp_path):
    assert write_folder(tmp_path, "x", OLD) == []
    (tmp_path / "gone" / "b.html").write_bytes(b"edited")
    for _ in range(2):
        (told,) = write_folder(tmp_path, "x", NEW)
        assert "gone/b.html" in told.en and "gone/b.html" in told.ja
        assert visible(tmp_path) == {**NEW, "gone/b.html": b"edited"}
    (tmp_path / "gone" / "b.html").unlink()
    assert write_folder(tmp_path, "x", NEW) == []
