"""Programs that were written against commit 7c8dc23 still run, and what it stored opens with the same numbers.

make.py made interface.json and stored.tar.xz with that commit. They are never made again to let a test pass.
"""

import contextlib
import csv
import inspect
import json
import pickle
import pkgutil
import shutil
import tarfile
from pathlib import Path

import pytest

import rcnb
from tests.release import observe
from tests.support.helpers import call

HERE = Path(__file__).parent
INTERFACE = json.loads((HERE / "interface.json").read_text(encoding="utf-8"))


def files_of(path):
    with tarfile.open(path) as archive:
        return {entry.name: archive.extractfile(entry).read() for entry in archive}


FILES = files_of(HERE / "stored.tar.xz")
NUMBERS = json.loads(FILES["numbers.json"])
PAPERS = [name.replace("_", "-") for name in observe.MODELS]

# Parameters whose default has changed on purpose, with no change to a right result.
NEW_DEFAULTS = {"jobs"}

# The openings of warnings that the release did not give, for a result that is the same.
NEW_WARNINGS = ("The step raises M_j",)


def unpack(files, folder):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """A user's folder as the release left it, as the working folder."""
    unpack(FILES, tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def succeed(*arguments):
    done = call(*arguments)
    assert done.returncode == 0, done.stderr
    return done


def assert_holds(new, old, where="it", rel=1e-9):
    """`new` has all that `old` has, and may have more keys."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{where} has lost {key}"
            assert_holds(new[key], value, f"{where}[{key}]", rel)
    elif isinstance(old, list):
        assert len(new) == len(old), where
        for index, value in enumerate(old):
            assert_holds(new[index], value, f"{where}[{index}]", rel)
    elif isinstance(old, float):
        assert new == pytest.approx(old, rel=rel, abs=1e-12), where
    else:
        assert new == old, where


def columns_of(path):
    """A CSV by column, with numbers as floats. The wording of messages may change."""
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    columns = {header: [] for header in rows[0] if header != "message"}
    for row in rows:
        if row.get("status") == "warning" and row["message"].startswith(NEW_WARNINGS):
            row["status"] = "ok"
        for header, cells in columns.items():
            try:
                cells.append(float(row[header]))
            except ValueError:
                cells.append(row[header])
    return columns


# The interface


def breaks_in_signature(old, new):
    """Why a call that fitted `old` may not fit `new`. A parameter is its kind, its name and any default."""
    old, new = [line.split(" ", 2) for line in old], [line.split(" ", 2) for line in new]
    by_name = {parameter[1]: parameter for parameter in new}
    breaks = []
    for position, (kind, name, *default) in enumerate(old):
        if kind.startswith("var_"):
            if kind not in [parameter[0] for parameter in new]:
                breaks.append(f"*{name} is gone")
        elif name not in by_name:
            breaks.append(f"{name} is gone")
        elif kind != "keyword_only" and new[position : position + 1] != [[kind, *by_name[name][1:]]]:
            breaks.append(f"{name} has moved")
        elif default and len(by_name[name]) == 2:
            breaks.append(f"{name} is now required")
        elif default and by_name[name][2:] != default and name not in NEW_DEFAULTS:
            breaks.append(f"{name} has another default")
    old_names = [parameter[1] for parameter in old]
    for kind, name, *default in new:
        if name not in old_names and not default and not kind.startswith("var_"):
            breaks.append(f"{name} is new and required")
    return breaks


@pytest.mark.parametrize(
    ("new", "why"),
    [
        (["positional_or_keyword a", "keyword_only b 1", "keyword_only c None"], []),
        (["positional_or_keyword a"], ["b is gone"]),
        (["positional_or_keyword c 0", "positional_or_keyword a 0", "keyword_only b 1"], ["a has moved"]),
        (["positional_or_keyword a", "keyword_only b"], ["b is now required"]),
        (["positional_or_keyword a", "keyword_only b 2"], ["b has another default"]),
        (["positional_or_keyword a", "keyword_only b 1", "keyword_only c"], ["c is new and required"]),
    ],
)
def test_a_signature_may_grow_by_optional_parameters_only(new, why):
    assert breaks_in_signature(["positional_or_keyword a", "keyword_only b 1"], new) == why


def assert_same_names(interface, now):
    breaks = []
    for part, owner, member, old in interface:
        if part == "commands":
            continue
        if member not in now[part][owner]:
            breaks.append(f"{owner}: {member} is gone")
        elif old is not None:
            breaks += [f"{owner}: {member}: {why}" for why in breaks_in_signature(old, now[part][owner][member])]
    assert breaks == []


def test_every_public_name_is_still_there_and_takes_the_same_calls():
    assert_same_names(INTERFACE, observe.interface())


def assert_same_commands(interface):
    now = observe.commands()
    for part, command, member, old in interface:
        if part != "commands":
            continue
        new = now[command][member]
        if member == "arguments":
            old, new = dict(enumerate(old)), dict(enumerate(new))
        for name, facts in old.items():
            assert name in new and new[name]["values"] == facts["values"], (command, name)
            assert new[name].get("repeats") or not facts.get("repeats"), (command, name)
        for name, facts in new.items():
            assert not facts["required"] or old.get(name, {}).get("required"), (command, name)


def test_every_command_takes_the_same_arguments_and_flags():
    assert_same_commands(INTERFACE)


def without_wording(value):
    if isinstance(value, list):
        return [without_wording(item) for item in value]
    if isinstance(value, dict):
        worded = ("warnings", "title", "reason", "assumptions")
        return {key: without_wording(item) for key, item in value.items() if key not in worded}
    return value


@pytest.mark.parametrize("line", NUMBERS["json"], ids=lambda line: line.split()[0])
def test_json_output_keeps_its_keys_and_numbers(line, stored):
    now = json.loads(succeed(*line.split()).stdout)
    assert_holds(now, without_wording(NUMBERS["json"][line]), rel=1e-6)


# What users stored


@pytest.mark.parametrize("model", [*PAPERS, "my_model.py", "own_names.py"])
def test_case_tables_result_tables_and_starter_tables_give_the_same_results(model, stored):
    folder = Path("tables", model)
    results, starter = columns_of(folder / "results.csv"), columns_of(folder / "starter-results.csv")
    for name, expected in [
        ("cases.csv", results),
        ("results.csv", results),
        ("results.xlsx", results),
        ("results-ja-kgf.csv", results),
        ("starter.csv", starter),
        ("starter-ja.xlsx", starter),
    ]:
        succeed("calc", model, folder / name, "--out", "now.csv", "--force")
        now = columns_of("now.csv")
        if "ja" in name:  # the user's own columns are headed in Japanese
            expected = {header: cells for header, cells in expected.items() if header in now}
            assert len(expected) > 4
        else:
            added = [header for header in now if header.startswith(("M_j_level", "M_j_rev"))]  # see docs/upgrading.md
            assert [header for header in now if header not in added] == list(expected), name
        assert_holds(now, expected, name)


def test_the_table_in_a_report_folder_reads_back(stored):
    succeed("calc", "beam-shear", "report/results.csv", "--out", "now.csv")
    assert_holds(columns_of("now.csv"), columns_of("report/results.csv"))


@pytest.mark.parametrize("model", ["my_model.py", "own_names.py"])
def test_a_model_file_verifies_and_has_a_sheet_an_explorer_and_a_workbook(model, stored):
    succeed("verify", model)
    result = rcnb.load_model(model).example(demand=60)
    assert "OK" in result.sheet(lang="ja").markdown
    assert rcnb.load_model(model).widget(demand=60).result.utilisation == result.utilisation
    assert result.save("live.xlsx").stat().st_size


@pytest.mark.parametrize("name", NUMBERS["pickles"])
def test_a_pickle_loads_with_the_same_numbers_and_shows_itself(name):
    thing = pickle.loads(FILES[f"pickles/{name}.pickle"])
    assert_holds(observe.numbers(thing), NUMBERS["pickles"][name])
    assert repr(thing)
    if hasattr(thing, "_repr_markdown_"):
        assert thing._repr_markdown_()
    if isinstance(thing, rcnb.Result):
        assert bool(thing.warnings) or name not in ("result-with-warning", "result-of-own-model")
        assert bool(thing.errors) == (name == "result-of-arrays")
        assert len(thing.to_frame())
        assert_holds(observe.numbers(pickle.loads(pickle.dumps(thing))), NUMBERS["pickles"][name])


@pytest.mark.parametrize("name", ["flow:Flow", "flow:Run", "plane:Plane", "plane:Layout", "plane:Bar", "solver:Step"])
def test_the_classes_in_a_pickled_flow_are_found(name):
    """Such a pickle is too large to keep here."""
    assert inspect.isclass(pkgutil.resolve_name(f"rcnb.fe.{name}"))


def notebooks():
    slow = ("lab/start_here.ipynb", "lab/stress_flow.ipynb")  # they start a kernel, or run finite elements
    for name in NUMBERS["notebooks"]:
        yield pytest.param(name, marks=[pytest.mark.slow] if name in slow else [])


@pytest.mark.parametrize("name", list(notebooks()))
def test_a_lesson_a_template_a_report_and_a_handout_run_with_the_same_numbers(name, stored):
    path = stored / name
    with contextlib.chdir(path.parent):
        assert_holds(observe.run_cells(path), NUMBERS["notebooks"][name])


def test_a_report_folder_is_brought_up_to_date_from_an_old_template_and_keeps_the_users_files(stored):
    before = columns_of("report/results.csv")
    Path("report/notes.txt").write_text("mine", encoding="utf-8")
    Path("report/上層梁.html").write_text("edited", encoding="utf-8")
    lines = Path("beams.csv").read_text(encoding="utf-8").splitlines()
    Path("beams.csv").write_text("\n".join(lines[:2]), encoding="utf-8")
    succeed("report", "beam-shear", "beams.csv", "--out", "report", "--template", "own_template.ipynb")
    assert_holds(columns_of("report/results.csv"), {header: cells[:1] for header, cells in before.items()})
    assert "421.1" in Path("report/B1.html").read_text(encoding="utf-8")
    assert not list(Path("report").glob("007.*"))
    assert Path("report/notes.txt").read_text(encoding="utf-8") == "mine"
    assert Path("report/上層梁.html").read_text(encoding="utf-8") == "edited"


@pytest.mark.slow
def test_the_folders_of_a_users_model_and_of_a_record_are_written_again(stored):
    before = columns_of("own-report/results.csv"), columns_of("record-report/cycles.csv")
    succeed("report", "own_names.py", "own_names.csv", "--out", "own-report")
    succeed("record", "lab/records/illustrative.csv", "--out", "record-report")
    assert_holds([columns_of("own-report/results.csv"), columns_of("record-report/cycles.csv")], list(before))


@pytest.mark.parametrize("model", [*PAPERS, "my_model.py"])
def test_a_seed_sets_a_class_the_same_numbers_in_the_same_folder(model, stored):
    folder = Path("exercises", model)
    before = columns_of(folder / "answers.csv")
    before = {
        header: cells for header, cells in before.items() if header not in ("status", "message")
    }  # warnings are added
    succeed("exercises", model, "--students", 2, "--seed", 2026, "--out", folder)
    assert_holds(columns_of(folder / "answers.csv"), before)


def test_lab_renews_the_copies_that_the_release_made_and_keeps_those_that_were_changed(stored):
    from rcnb.explorer.copies import copy_to

    shutil.copy("own_template.ipynb", "lab/templates/beam_shear.ipynb")
    assert copy_to(Path("lab")).kept == ["templates/beam_shear.ipynb"]
    assert Path("lab/templates/beam_shear.ipynb").read_bytes() == FILES["own_template.ipynb"]
    copy_to(Path("fresh"))
    for fresh in Path("fresh").glob("*.ipynb"):
        assert Path("lab", fresh.name).read_bytes() == fresh.read_bytes()
