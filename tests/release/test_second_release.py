"""Programs that were written against commit 3aaed84 still run, and what it stored opens with the same numbers.

make_second.py made second_interface.json and second_stored.tar.xz with that commit. They are never made again to let a
test pass.
"""

import json
import pickle
from pathlib import Path

import pytest

import rcnb
from tests.release import observe
from tests.release.test_release import (
    HERE,
    assert_holds,
    assert_same_commands,
    assert_same_names,
    columns_of,
    files_of,
    succeed,
    unpack,
)

INTERFACE = json.loads((HERE / "second_interface.json").read_text(encoding="utf-8"))
FILES = files_of(HERE / "second_stored.tar.xz")
NUMBERS = json.loads(FILES["numbers.json"])
REPORT, EXERCISES = NUMBERS["commands"]["report"].split(), NUMBERS["commands"]["exercises"].split()


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """A user's folder as the release left it, as the working folder."""
    unpack(FILES, tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def results_in(path):
    """A case may gain a warning, but not an error. The remarks on a code formula are wording."""
    columns = {header: cells for header, cells in columns_of(path).items() if not header.endswith(" remarks")}
    columns["status"] = ["ok" if status == "warning" else status for status in columns["status"]]
    return columns


def unpickled(name):
    return pickle.loads(FILES[f"pickles/{name}.pickle"])


def test_every_public_name_is_still_there_and_takes_the_same_calls():
    assert_same_names(INTERFACE, observe.second_interface())


def test_every_command_takes_the_same_arguments_and_flags():
    assert_same_commands(INTERFACE)


# Reports and notebooks


@pytest.mark.parametrize("options", [[], ["--template", "template.ipynb"]], ids=["plain", "template"])
def test_a_report_folder_with_forces_is_written_again_and_keeps_the_users_files(options, stored):
    before = results_in("report/results.csv")
    Path("report/notes.txt").write_text("mine", encoding="utf-8")
    Path("report/UB1.html").unlink()
    succeed(*REPORT, *options)
    assert_holds(results_in("report/results.csv"), before)
    assert "2990" in Path("report/UB1.html").read_text(encoding="utf-8")
    assert Path("report/notes.txt").read_text(encoding="utf-8") == "mine"


def test_the_table_in_a_report_folder_reads_back(stored):
    succeed("calc", "beam-shear", "report/results.csv", "--out", "now.csv")
    assert_holds(results_in("now.csv"), results_in("report/results.csv"))


@pytest.mark.parametrize("name", NUMBERS["notebooks"])
def test_a_lesson_a_template_and_a_report_run_with_the_same_numbers(name, stored):
    assert_holds(observe.run_cells(Path(name), history=True), NUMBERS["notebooks"][name])


def test_a_source_of_format_1_still_puts_its_files_cells_and_load_cases_on_the_sheet(stored):
    variables = observe.variables_of(Path("report/UB1.ipynb"), history=True)
    assert variables["rcnb__source"]["version"] == 1
    for result in (variables["result"], unpickled("result-with-source")):
        sheet = result.sheet().markdown.replace("\\", "")
        for fact in ("schedule-short.csv", "forces.csv", "E2", "E5", "常時", "地震時", "2850"):
            assert fact in sheet


# Exercises


def test_a_graded_folder_marks_an_answers_file_and_a_notebook_alike(stored):
    succeed("mark", "exercises", "handed-in", "--out", "now.csv")
    assert_holds(columns_of("now.csv"), columns_of("marks.csv"))


def test_a_seed_sets_a_class_the_same_numbers_in_the_same_folder(stored):
    answers, key = results_in("exercises/answers.csv"), json.loads(FILES["exercises/class.json"])
    succeed(*EXERCISES)
    assert_holds(results_in("exercises/answers.csv"), answers)
    succeed("mark", "exercises", "handed-in", "--out", "now.csv")
    assert columns_of("now.csv")["status"] == ["marked"] * len(key["students"])


# Links


@pytest.mark.parametrize("case", NUMBERS["links"], ids=lambda case: case["model"])
def test_a_link_of_format_1_opens_the_same_case_in_the_same_view(case, stored):
    for link in case["links"]:
        assert_holds(observe.open_link(case["model"], link), case["opened"], link)


# Pickles


@pytest.mark.parametrize("name", NUMBERS["pickles"])
def test_a_pickle_loads_with_the_same_numbers_and_shows_itself(name):
    thing = unpickled(name)
    assert_holds(observe.numbers(thing), NUMBERS["pickles"][name])
    assert repr(thing)
    if hasattr(thing, "_repr_markdown_"):
        assert thing._repr_markdown_()
    if isinstance(thing, rcnb.Result):
        assert bool(thing.errors) == (name == "result-of-arrays")
        assert len(thing.to_frame())
    assert_holds(observe.numbers(pickle.loads(pickle.dumps(thing))), NUMBERS["pickles"][name])


def test_a_pickled_problem_takes_the_same_answers_and_pickled_errors_are_caught():
    beam = NUMBERS["pickles"]["result-with-bars"]
    assert unpickled("problem").check(V_c=beam["V_c"], V_s=beam["V_s"], V_y=beam["V_y"])
    assert isinstance(unpickled("input-error"), rcnb.InputError)
    assert isinstance(unpickled("file-error"), rcnb.FileError)


# Model files


@pytest.mark.parametrize("name", ["my_model", "own_member"])
def test_a_model_file_verifies_and_gives_the_same_table(name, stored):
    succeed("verify", f"{name}.py")
    succeed("calc", f"{name}.py", f"{name}.csv", "--codes", "--out", "now.csv")
    assert_holds(results_in("now.csv"), results_in(f"{name}-results.csv"))


def test_a_model_keeps_its_own_names_in_a_result_a_sheet_an_explorer_and_a_workbook(stored):
    model, inputs = rcnb.load_model("own_member.py"), NUMBERS["own_inputs"]
    expected = NUMBERS["pickles"]["result-of-own-member"]
    assert expected.keys() >= {"checks", "combine", "moment", "direction", "governs", "conditions", "table"}
    result = model.example(**inputs)
    for one in (result, model.widget(**inputs).result, unpickled("result-of-own-member")):
        assert_holds(observe.plain({name: getattr(one, name) for name in expected}), expected)
    assert result.sheet(lang="ja").markdown and result.drawing().markdown
    assert result.save("live.xlsx").stat().st_size


def test_a_model_keeps_its_own_names_in_a_report(stored):
    succeed("report", "own_member.py", "own_member.csv", "--out", "own-report")
    now, before = results_in("own-report/results.csv"), results_in("own_member-results.csv")
    assert_holds(now, {header: cells for header, cells in before.items() if "simple" not in header})
