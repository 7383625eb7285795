"""A job through its revisions: what an issue holds, what has changed since, and that no fault spoils one."""

import json
import random
import re
import shutil
import subprocess
import sys

import pytest

from rcnb import FileError
from rcnb.export import html
from rcnb.job import issues
from rcnb.system import shipped
from tests.support.documents import pages_of, squeezed, text_of
from tests.support.faults import FAULTS, Changes, visible
from tests.support.helpers import ROOT, call
from tests.support.reports import results, template

SHIPPED = shipped.NOTEBOOKS / "cases" / "beam_shear_job"
# From a separate calculation: the utilisation, the verdict and the check that governs.
FIRST = {
    "CB1": (0.706, "OK", "railway-2023"), "CB2": (1.101, "NG", "beam-shear"), "CB3": (1.053, "NG", "railway-2023"),
    "CB4": (1.283, "NG", "jsce-bending"), "CB5": (0.809, "OK", "beam-shear"),
}  # fmt: skip
SMALL = 'format = 1\nmodel = "beam-shear"\nmembers = "{}"\nform = "short"\nbook = false\n'
BEAMS = "case,b_w,d,a,p_c,fc,demand\nG1,300,400,600,0.0214,27.8,{}\n"


def edit(path, *pairs):
    text = path.read_text(encoding="utf-8")
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    path.write_text(text, encoding="utf-8")


def upside_down(path):
    header, *rows = path.read_text(encoding="utf-8").splitlines()
    path.write_text("\n".join([header, *reversed(rows)]), encoding="utf-8")


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def job(*arguments, cwd, status=0):
    done = call("job", *arguments, cwd=cwd)
    assert done.returncode == status, done.stderr
    return done


@pytest.fixture(scope="module")
def revised(tmp_path_factory):
    """Issue A; then every row moves, CB5 is renamed CB6, CB2 gets more stirrups, and a force of CB3 changes."""
    folder = shutil.copytree(SHIPPED, tmp_path_factory.mktemp("job") / "横梁")
    edit(folder / "job.toml", ('["html", "xlsx"]', '["html"]\nbook_formats = ["pdf", "docx"]'))
    job("issue", "job.toml", "--revision", "A", "--note", "For *comment*", cwd=folder)
    edit(folder / "members.csv", ("2-D16@200", "4-D16@200"), ("CB5", "CB6"))
    edit(folder / "loads.csv", ("CB3,L,J,0,-135", "CB3,L,J,0,-140"), ("CB5", "CB6"))
    upside_down(folder / "members.csv")
    upside_down(folder / "loads.csv")
    return folder


def verdicts(out):
    return {
        name: (round(float(row["utilisation"]), 3), row["verdict"], row["governs"])
        for name, row in results(out).items()
    }


def test_an_issue_has_the_verdicts_and_can_be_run_again_from_its_own_copies(revised, tmp_path):
    issue = revised / "issued" / "A"
    assert verdicts(issue) == FIRST
    assert (issue / "members.csv").read_bytes() == (SHIPPED / "members.csv").read_bytes()
    again = shutil.copytree(issue, tmp_path / "copy")
    edit(again / "job.toml", ('book_formats = ["pdf", "docx"]', "book = false"))
    job("run", "job.toml", cwd=again)
    assert (again / "draft" / "results.csv").read_bytes() == (issue / "results.csv").read_bytes()


def test_diff_goes_by_member_and_sees_a_force_that_does_not_govern(revised):
    found = json.loads(job("diff", "job.toml", "--json", cwd=revised).stdout)
    assert (list(found["added"]), list(found["removed"]), sorted(found["changed"])) == (
        ["CB6"],
        ["CB5"],
        ["CB2", "CB3"],
    )
    stronger = found["changed"]["CB2"]
    assert stronger["inputs"] == {"p_w": {"was": "2-D16@200", "now": "4-D16@200"}}
    assert stronger["verdict"] == {"was": "NG", "now": "OK"}
    assert stronger["utilisation"]["now"] == pytest.approx(0.789, abs=5e-4)
    assert list(found["changed"]["CB3"]) == ["load_cases"]
    assert (found["settings"], found["version"]) == ({}, None)
    assert re.search(r"1\.101 × NG → 0\.78\d+ ✓ OK", job("diff", "job.toml", cwd=revised).stdout)


def test_a_draft_says_so_on_every_page_and_marks_only_the_members_that_changed(revised):
    job("run", "job.toml", cwd=revised)
    pages = [squeezed(page) for page in pages_of((revised / "draft" / "book.pdf").read_bytes())]
    assert all("DRAFT" in page for page in pages)
    assert "DRAFT" not in text_of((revised / "issued" / "A" / "book.pdf").read_bytes())
    for text in ("".join(pages), squeezed(text_of((revised / "draft" / "book.docx").read_bytes()))):
        assert [name for name in ("CB1", "CB2", "CB3", "CB4", "CB6") if f"{name}◆" in text] == ["CB2", "CB3", "CB6"]
        assert (
            re.search(r"A\d{4}-\d\d-\d\d–For\*comment\*firstissue", text)
            and "1added,1removed,2changed" in text
            and "CB5removed" in text
        )
        assert text.count("D±E") == 1
    for name, is_marked in (("CB1", False), ("CB2", True), ("index", True)):
        page = (revised / "draft" / f"{name}.html").read_text(encoding="utf-8")
        assert "DRAFT" in page and ("◆" in page) == is_marked


@pytest.fixture
def small(tmp_path, monkeypatch):
    """A job of one beam, with issue A. One small file stands for the assets."""
    monkeypatch.setattr(html, "assets", lambda: {"assets/rcnb.css": shipped.PAGES / "rcnb.css"})
    folder = tmp_path / "job"
    folder.mkdir()
    (folder / "job.toml").write_text(SMALL.format("beams.csv"), encoding="utf-8")
    (folder / "beams.csv").write_text(BEAMS.format(100), encoding="utf-8")
    job("issue", "job.toml", "--revision", "A", cwd=folder)
    (folder / "beams.csv").write_text(BEAMS.format(300), encoding="utf-8")
    return folder


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["job", "issue", "job.toml", "--revision", "a"], "never changed"),
        (["job", "issue", "job.toml", "--revision", "../B"], "cannot name a revision"),
        (["job", "run", "job.toml", "--out", "issued/A"], "never changed"),
        (["job", "run", "issued/A/job.toml"], "never changed"),
        (["report", "beam-shear", "beams.csv", "--out", "issued/A"], "never changed"),
        (["job", "diff", "job.toml", "--since", "B"], "Allowed: A"),
    ],
)
def test_nothing_writes_over_an_issue(small, arguments, said):
    before = visible(small)
    done = call(*arguments, cwd=small)
    assert done.returncode == 2 and said in done.stderr and visible(small) == before


def test_a_member_with_no_result_stops_the_issue(small):
    edit(small / "beams.csv", ("400", "0.4"))
    assert "Nothing was issued" in job("issue", "job.toml", "--revision", "B", cwd=small, status=1).stderr
    assert names_in(small / "issued") == ["A"]


def test_an_issue_is_refused_if_its_record_would_not_be_what_its_notebooks_worked_out(small):
    template(small, "b_w = 200")
    notebook = json.loads((small / "mine.ipynb").read_bytes())
    notebook["cells"].insert(2, notebook["cells"].pop())
    (small / "mine.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    edit(small / "job.toml", ('form = "short"', 'template = "mine.ipynb"'))
    assert "change an input" in job("issue", "job.toml", "--revision", "B", cwd=small, status=2).stderr
    assert names_in(small / "issued") == ["A"]


def test_the_last_issue_is_the_latest_and_settings_and_the_version_are_compared(small, monkeypatch):
    job("issue", "job.toml", "--revision", "10", cwd=small)
    edit(small / "job.toml", ("book = false", "book = false\njobs = 2\n[set]\ngamma_c = 1.3"))
    monkeypatch.setattr(issues, "__version__", "9.0")
    found = json.loads(job("diff", "job.toml", "--json", cwd=small).stdout)
    assert (found["since"], found["version"]["now"]) == ("10", "9.0") and "forces" not in found["changed"]["G1"]
    assert found["settings"] == {"set.gamma_c": {"was": None, "now": 1.3}}
    found = json.loads(job("diff", "job.toml", "--since", "A", "--json", cwd=small).stdout)
    assert found["changed"]["G1"]["forces"] == {"demand": {"was": 100, "now": 300}}


@pytest.mark.parametrize("path", ["../beams.csv", "results.csv"])
def test_a_table_outside_the_folder_or_named_like_a_report_is_copied_too(small, path):
    (small / "beams.csv").rename(small / path)
    (small / "job.toml").write_text(SMALL.format(path), encoding="utf-8")
    job("issue", "job.toml", "--revision", "B", cwd=small)
    (small / path).unlink()
    job("run", "issued/B/job.toml", "--out", "again", cwd=small)
    assert results(small / "again")["G1"]["demand"] == "300"
    assert (small / "issued/B/inputs/job.toml").read_bytes() == (small / "job.toml").read_bytes()


def test_a_damaged_or_later_record_and_another_jobs_issues_are_refused(small):
    shutil.copy(small / "job.toml", small / "other.toml")
    assert "issues of job.toml" in job("diff", "other.toml", cwd=small, status=2).stderr
    edit(small / "issued/A/issue.json", ('"format": 1', '"format": 2'))
    assert "has format 2" in job("diff", "job.toml", cwd=small, status=2).stderr
    (small / "issued/A/issue.json").unlink()
    assert "missing or damaged" in job("diff", "job.toml", cwd=small, status=2).stderr


def issue_b(folder):
    issues.issue(folder / "job.toml", "B", "", lambda table: None)


def each_change(small):
    """Gives the number of each change that issue B makes. After each, B must be whole or absent, and can be made."""
    before = visible(small)
    with Changes(small) as changes:
        issue_b(small)
    whole = visible(small)
    assert changes.count > 15 and whole.items() > before.items()
    for number in range(changes.count):
        shutil.rmtree(small / "issued" / "B")
        yield number
        assert visible(small) == (whole if (small / "issued" / "B").exists() else before), number
        if not (small / "issued" / "B").exists():
            issue_b(small)
        assert visible(small) == whole and names_in(small / "issued") == ["A", "B"], number


def test_a_write_that_fails_at_any_point_leaves_no_half_of_an_issue(small):
    dice, stops = random.Random(0), 0
    for number in each_change(small):
        try:
            with Changes(small, number, dice.choice(FAULTS)):
                issue_b(small)
        except (FileError, KeyboardInterrupt):
            stops += 1
    assert stops > 15


KILLED = """
import os, sys
from pathlib import Path
from tests.job.test_issues import Changes, each_change, html, issue_b, shipped

class Killed(Changes):
    def strike(self):
        os._exit(9)  # with no cleaning up

html.assets = lambda: {"assets/rcnb.css": shipped.PAGES / "rcnb.css"}
folder = Path(sys.argv[1])
for number in each_change(folder):
    if os.fork() == 0:
        with Killed(folder, number):
            issue_b(folder)
        os._exit(0)
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="it forks, as starting Python at each point would take minutes")
def test_a_run_that_is_killed_at_any_point_leaves_no_half_of_an_issue(small):
    done = subprocess.run([sys.executable, "-c", KILLED, small], cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    ends = done.stdout.split()
    assert ends.count("9") > 15 and set(ends) <= {"0", "9"}
