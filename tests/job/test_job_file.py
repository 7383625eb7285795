"""A job file holds a request, and says what is wrong with it."""

import re
import tomllib
from dataclasses import fields
from pathlib import Path

import pytest

from rcnb import FileError
from rcnb.core.doubts import Choice, Doubt
from rcnb.core.text import Text
from rcnb.job import Job, file
from rcnb.job.request import Request

HEAD = 'format = 1\nmodel = "beam-shear"\nmembers = "tables/beams.csv"\n'
BEAMS = b"case,b_w,d,a,p_c,fc,p_w,f_wy\nG1,300,400,600,0.0214,27.8,0.0048,390"


def test_every_option_has_a_key_and_comes_back_as_it_was_written():
    options = {
        "model": "mine.py", "members": 'a "b".xlsx', "sheet": 2, "forces": ["f.xlsx#地震"], "encoding": "cp932",
        "decimal": "comma", "checks": ["a", "b"], "leave_out": ["風"], "lang": "ja", "units": "kgf", "form": "short",
        "formats": ["pdf"], "book": False, "book_formats": ["docx"], "self_contained": True, "template": "t.ipynb",
        "logo": "l.png", "jobs": 2, "fresh_kernel": True, "timeout": 1.5, "scheduler": "tcp://127.0.0.1:1",
        "title": {"project": "a\nb\\\x7f"}, "map": {"p_c": "ρ [%]"}, "set": {"fc": 24, "case": "007", "d": "40 cm"},
        "combinations": {"常時 1": "1.1 D ± E"},
    }  # fmt: skip
    assert options.keys() == {one.name for one in fields(Request)} - {"folder"}
    assert file.settings(file.parse(file.as_toml(Request(**options), "job.toml"), Path("job.toml"))) == options


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (HEAD + 'check = ["a"]', "Did you mean checks?"),
        (HEAD + '[title]\nautor = "x"', "Did you mean author?"),
        (HEAD + 'project = "x"', "belongs under [title]"),
        (HEAD + '[set]\nfc = 24\nform = "short"', "`form` stands under [set]"),
        (HEAD + 'model = "x"', "is there twice"),
        (HEAD + "book = 1", "`book` must be true or false"),
        (HEAD + "[set]\nfc = true", "`set.fc` must be a number or a text"),
        (HEAD + 'lang = "jp"', "Unknown language"),
        (HEAD + 'logo = "C:\\Users\\a.png"', "not valid TOML"),
        (HEAD.replace("1", "7") + "new_key = 1", "It has format 7"),
        (HEAD.replace("1", '"pdf"'), "write formats ="),
        ('format = 1\nmodel = "beam-shear"', "no `members`"),
        ("", "no job file"),
    ],
)
def test_a_wrong_job_file_is_refused_with_its_cause_in_both_languages(text, said):
    with pytest.raises(FileError, match=re.escape(said)) as refusal:
        file.parse(text.encode(), Path("job.toml"))
    assert refusal.value.text.ja.startswith("job.toml: ") and not refusal.value.text.ja.isascii()


def test_each_choice_of_a_doubt_is_a_comment_that_works_once_its_sign_is_removed():
    meaning = Text("so\nformat = 9", "")
    choices = (
        Choice("map", "demand", "column E [tf]", meaning),
        Choice("combine", "", "none", meaning),
        Choice("leave_out", "", "風", meaning),
        Choice("sheet", "", "2F", meaning),
        Choice("forces", "", "f.xlsx#Q", meaning),
    )
    request = Request("beam-shear", "a.csv", forces=["g.csv", "in/f.xlsx"], set={"fc": "24"})
    text = file.as_toml(request, "job.toml", doubts=[Doubt("rule", True, "f.csv", "E1", meaning, choices)]).decode()
    unsettled, stated = tomllib.loads(text), []
    for line in re.findall(r"^ *# [^[].*", text, re.MULTILINE):
        without = re.sub("(?m)^forces = .*", "", text) if "forces" in line else text  # as its comment says
        settled = tomllib.loads(without.replace(line, line.replace("# ", "", 1)))
        stated += [(key, value) for key, value in settled.items() if unsettled.get(key) != value]
    expected = {"map": {"demand": "column E [tf]"}, "combinations": "none", "leave_out": ["風"], "sheet": "2F"}
    assert dict(stated) == expected | {"forces": ["g.csv", "in/f.xlsx#Q"]} and unsettled["format"] == 1


def test_a_saved_job_finds_its_tables_from_its_new_folder(tmp_path):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables" / "beams.csv").write_bytes(BEAMS)
    (tmp_path / "job.toml").write_text(HEAD, encoding="utf-8-sig")
    saved = Job.load(tmp_path / "job.toml").save(tmp_path / "other" / "job.toml")
    assert 'members = "../tables/beams.csv"' in saved.read_text(encoding="utf-8")
    assert Job.load(saved).results()["V_y [kN]"][0] == pytest.approx(421.1, abs=0.05)


def test_a_job_is_made_from_the_bytes_of_its_files_or_names_those_that_it_lacks():
    job = Job.from_files({"job.toml": HEAD.encode(), "beams.csv": BEAMS})
    assert job.results(as_frame=False)["V_y [kN]"][0] == pytest.approx(421.1, abs=0.05)
    with pytest.raises(FileError, match=r"also needs beams\.csv"):
        Job.from_files({"job.toml": HEAD.encode()})
