"""The commands on the manual's pages print what the pages show."""

import re
import shlex
import shutil

import pytest

from rcnb.system import shipped
from tests.manual.test_docs import run_python
from tests.support.helpers import ROOT, call


@pytest.mark.parametrize("name", ["choose", "decisions", "validate"])
def test_a_page_works_word_for_word(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(shipped.NOTEBOOKS / "cases", "cases")
    page, printed, compared = (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8"), "", 0
    for language, block in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        if language == "csv":
            (tmp_path / "beams.csv").write_text(block, encoding="utf-8")
        elif language == "sh" and "mine.py" not in block:  # the reader's own file
            done = call(*shlex.split(block)[1:])
            assert done.returncode == 0, done.stderr
            printed = done.stdout + done.stderr
        elif language == "text":
            assert [line for line in block.splitlines() if line not in printed] == [], printed
            compared += 1
        elif language == "python" and name == "validate":
            run_python(block)
    assert compared
