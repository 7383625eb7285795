"""`rcnb mark`. The students are made up, and their work is done here from the beam paper's formulas."""

import csv
import io
import json
import random
import re
import tarfile

import openpyxl
import pytest

import rcnb
from rcnb.core.units import Locale
from rcnb.exercises.class_file import ClassSet
from rcnb.exercises.classroom import write_exercises
from rcnb.exercises.numbers import Student, draw_exercises
from rcnb.reading.roster import numbered
from tests.support.helpers import ROOT, call

BEAM = rcnb.beam_shear._paper
FORMULAS = {
    "beta_d": lambda v: (1000 / v["d"]) ** 0.25,
    "beta_p": lambda v: (100 * v["p_c"]) ** (1 / 3),
    "f_vc": lambda v: 0.2 * v["fc"] ** (1 / 3),
    "V_c": lambda v: v["beta_d"] * v["beta_p"] * v["f_vc"] * v["b_w"] * v["d"] * (4 * v["d"] / v["a"] - 0.75) / 1000,
    "z": lambda v: v["d"] / 1.15,
    "cot_theta": lambda v: min(0.44 * v["a"] / v["d"] - 35 * v["p_w"] + 0.58, 1),
    "V_s": lambda v: v["p_w"] * v["b_w"] * v["f_wy"] * v["z"] * v["cot_theta"] / 1000,
    "V_y": lambda v: v["V_c"] + v["V_s"],
}
STEPS = list(FORMULAS)


def worked(inputs, figures=6, **mistakes):
    """Each step from the ones before it. A mistake is a function of the right value."""
    values = dict(inputs)
    for name, formula in FORMULAS.items():
        values[name] = float(f"{mistakes.get(name, float)(formula(values)):.{figures}g}")
    return {name: values[name] for name in STEPS}


def answers_file(exercise, answers, **changes):
    heading = {"format": "rcnb-answers", "version": 1, "student": exercise.student.name, "model": "beam-shear"}
    written = {name: str(answer) for name, answer in answers.items()}
    return json.dumps({**heading, "inputs": exercise.inputs, "units": "si", "answers": written, **changes})


def filled(handout, answers):
    text = handout.read_text("utf-8")
    for name, answer in answers.items():
        text = text.replace(f" {name}=None", f" {name}={json.dumps(str(answer))[1:-1]}")
    return text


def marked(folder, handed_in, out, *options):
    done = call("mark", folder, handed_in, "--out", out, *options)
    rows = list(csv.DictReader(io.StringIO(out.read_text("utf-8-sig")))) if out.exists() else []
    return done, {row["case"]: row for row in rows}


def table_of(path, header, rows, encoding="utf-8"):
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file).writerows([header, *rows])
    return path


@pytest.fixture(scope="module")
def eighty(tmp_path_factory):
    folder, exercises = tmp_path_factory.mktemp("eighty"), draw_exercises(BEAM, numbered(80), "2027")
    assert (
        call("exercises", "beam-shear", "--students", 80, "--seed", 2027, "--out", folder, "--graded").returncode == 0
    )
    return folder, exercises


def seeded_work(exercises):
    """By student: the answers, the score that they deserve, and the first wrong step."""
    dice, work = random.Random(13), {}
    for exercise in exercises:
        kind = dice.choice(["right", "rounded", "wrong", "newtons", "alone", "unfinished", "missing"])
        step, inputs = dice.choice(STEPS), exercise.inputs
        work[exercise.student.name] = {
            "right": (worked(inputs), 1, ""),
            "rounded": (worked(inputs, 3), 1, ""),
            "wrong": (worked(inputs, 4, **{step: lambda right: 1.3 * right}), 7 / 8, step),
            "newtons": (worked(inputs, 4, V_c=lambda right: 1000 * right), 7 / 8, "V_c"),
            "alone": ({**worked(inputs, 4, V_c=lambda right: 1.3 * right), "V_y": 1}, 6 / 8, "V_c"),
            "unfinished": (dict(list(worked(inputs).items())[:3]), 3 / 8, ""),
            "missing": (None, 0, ""),
        }[kind]
    return work


@pytest.mark.parametrize("way", ["files", "notebooks", "form"])
def test_a_class_of_80_is_marked_as_its_work_deserves(eighty, tmp_path, way):
    (folder, exercises), handed_in, rows = eighty, tmp_path / "in", []
    work = seeded_work(exercises)
    handed_in.mkdir()
    for number, exercise in enumerate(exercises):
        name = exercise.student.name
        answers = work[name][0]
        if answers is not None and way == "files":
            (handed_in / f"{number}.json").write_text(answers_file(exercise, answers), "utf-8")
        elif answers is not None and way == "notebooks":
            (handed_in / f"{number}.ipynb").write_text(filled(folder / "handouts" / f"{name}.ipynb", answers), "utf-8")
        elif answers is not None:
            rows.append([name, *(answers.get(step, "") for step in STEPS)])
    if rows:
        handed_in = table_of(tmp_path / "form.csv", ["id", *STEPS], rows[::-1])
    done, book = marked(folder, handed_in, tmp_path / "marks.csv")

    assert done.returncode == 0 and list(book) == list(work)
    assert list(book["student-001"]) == ["case", "score", "first_wrong", *STEPS, "status", "source"]
    assert {name: (float(row["score"]), row["first_wrong"]) for name, row in book.items()} == {
        name: (score, first_wrong) for name, (_, score, first_wrong) in work.items()
    }
    missing = [name for name, (answers, *_) in work.items() if answers is None]
    assert missing and re.findall(r"student-\d+", done.stderr) == missing
    assert [name for name, row in book.items() if row["status"] == "missing"] == missing

    page = (tmp_path / "marks-mistakes.html").read_text("utf-8")
    in_newtons = sum(bool(answers) and answers.get("V_c", 0) > 1e4 for answers, *_ in work.values())
    counts = {cause: int(count) for count, cause in re.findall(r'(?s)<b>(\d+)</b>.*?"cause"><p>(.{33})', page)}
    assert counts["Your number seems to be in N, and"] == in_newtons and "student-" not in page


@pytest.fixture(scope="module")
def three(tmp_path_factory):
    folder = tmp_path_factory.mktemp("three")
    students = [Student("007 学生 甲", "007"), Student("008 Pupil <B>", "008"), Student("009 Pupil C", "009")]
    exercises = draw_exercises(BEAM, students, "7")
    write_exercises(BEAM, exercises, "7", folder, Locale("ja"))
    return folder, exercises


def test_who_is_unknown_there_twice_or_has_another_problem_is_named(three, tmp_path):
    folder, (first, second, third) = three
    last_week = draw_exercises(BEAM, [third.student], "6")[0]
    files = {
        "lms 1/a.json": answers_file(first, worked(first.inputs)),
        "lms 1/a (1).json": answers_file(first, worked(first.inputs, 4)),
        "lms 1/.ipynb_checkpoints/a.json": answers_file(first, {}),
        "b.json": answers_file(second, worked(second.inputs)),
        "b again.json": answers_file(second, worked(second.inputs, z=lambda _: 1)),
        "c.json": answers_file(last_week, worked(last_week.inputs)),
        "d.json": answers_file(first, worked(first.inputs), student="Visitor"),
        "later.json": answers_file(first, {}, version=2),
        "cut.json": answers_file(first, {})[:50],
        "scan.pdf": "%PDF",
    }
    for name, text in files.items():
        (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "in" / name).write_text(text, "utf-8")
    done, book = marked(folder, tmp_path / "in", tmp_path / "marks.csv")
    assert done.returncode == 1
    assert [(row["score"], row["status"]) for row in book.values()] == [
        ("1.0", "twice"), ("", "twice"), ("", "other problem"),
    ]  # fmt: skip
    for told in (
        "twice or more: 007 学生 甲",
        "008 Pupil <B>, in b again.json (0.88), b.json (1.00)",
        "c.json is by '009 Pupil C', but has other numbers",
        "d.json is by 'Visitor', who is not in this class. Its numbers are those of 007",
        "later.json: it was written by a later rcnb",
        "cut.json: it is no answers file, or is damaged",
        "scan.pdf: it is no answers file",
    ):
        assert told in done.stderr


def test_a_notebook_is_read_and_never_run(three, tmp_path):
    folder, exercises = three
    right = [worked(one.inputs) for one in exercises]
    trace = tmp_path / "ran"
    written = [
        {**right[0], "z": f"{exercises[0].inputs['d']} / 1.15", "V_y": f'"{right[0]["V_y"] / 9.80665} tf"'},
        {**right[1], "V_c": f"{right[1]['V_c']} kN"},  # no quotes, so no Python
        {**right[2], "V_s": "my_V_s", "V_y": f"open({trace.as_posix()!r}, 'w')"},
    ]
    (tmp_path / "in").mkdir()
    for handout, answers in zip(sorted(folder.glob("handouts/*.ipynb")), written, strict=True):
        (tmp_path / "in" / handout.name).write_text(filled(handout, answers), "utf-8")
    done, book = marked(folder, tmp_path / "in", tmp_path / "marks.csv")
    assert [(row["score"], row["status"]) for row in book.values()] == [
        ("1.0", "marked"), ("1.0", "marked"), ("0.75", "partly read"),
    ]  # fmt: skip
    assert book["009 Pupil C"]["V_y"] == "unread" and "for V_s, V_y" in done.stderr and not trace.exists()


def test_a_forms_table_is_taken_as_the_form_gives_it(three, tmp_path):
    folder, exercises = three
    header = [
        "ID",
        "開始時刻",
        "学籍番号",
        *(f"問{n}. {step}（求める値）" for n, step in enumerate(STEPS[:-2], 1)),
        "Vy [tf]",
    ]
    rows = []
    for number, (written, exercise) in enumerate(zip(["７", "008@example.test", "009"], exercises, strict=True), 1):
        *others, _, V_y = worked(exercise.inputs).values()
        rows.append([number, "10:00", written, *others, V_y / 9.80665])
    form = table_of(tmp_path / "form.csv", header, [*rows, [4, "10:00", "999"]], "cp932")
    done, book = marked(folder, form, tmp_path / "marks.csv", "--lang", "ja")
    assert [(row["score"], row["V_s"], row["V_y"]) for row in book.values()] == [("1.0", "not asked", "right")] * 3
    assert "列のない項目は採点しません: V_s" in done.stderr and "form.csv:5 の '999'" in done.stderr
    assert "'７' は 007 学生 甲 とみなしました" in done.stderr


def test_a_table_may_spell_its_steps_otherwise_and_have_a_row_of_units(three, tmp_path):
    folder, (first, *_) = three
    *others, V_y = worked(first.inputs).values()
    header = ["Name", *(step.replace("_", " ").title() for step in STEPS)]
    form = table_of(tmp_path / "form.csv", header, [[""] * 8 + ["(N)"], [first.student.name, *others, 1000 * V_y]])
    done, book = marked(folder, form, tmp_path / "marks.csv")
    assert (done.returncode, book[first.student.name]["score"]) == (0, "1.0")


def test_a_forms_own_count_is_not_taken_for_the_student(tmp_path):
    exercises = draw_exercises(BEAM, numbered(2), "7")
    (tmp_path / "class.json").write_bytes(ClassSet(BEAM.code, Locale(), exercises, STEPS).as_bytes())
    rows = [[1, 2, *worked(exercises[1].inputs).values()], [2, 1, *worked(exercises[0].inputs).values()]]
    form = table_of(tmp_path / "form.csv", ["ID", "Student number", *STEPS], rows)
    done, book = marked(tmp_path, form, tmp_path / "marks.csv")
    assert done.returncode == 2 and "--id" in done.stderr and not book
    done, book = marked(tmp_path, form, tmp_path / "marks.csv", "--id", "student number")
    assert [row["score"] for row in book.values()] == ["1.0", "1.0"]


def test_a_gradebook_is_replaced_only_by_force_and_keeps_names_as_text(three, tmp_path):
    folder, (first, *_) = three
    (tmp_path / "a.json").write_text(answers_file(first, worked(first.inputs)), "utf-8")
    command = ["mark", folder, tmp_path, "--out", tmp_path / "marks.xlsx"]
    assert call(*command).returncode == call(*command).returncode == 0
    before = {path: path.read_bytes() for path in tmp_path.glob("marks*")}
    (tmp_path / "a.json").write_text(answers_file(first, {"V_y": 1}), "utf-8")
    assert "--force" in call(*command).stderr and before == {path: path.read_bytes() for path in before}
    assert call(*command, "--force").returncode == 0
    assert len(before) == 2 and all(path.read_bytes() != old for path, old in before.items())
    rows = list(openpyxl.load_workbook(tmp_path / "marks.xlsx").active.values)
    assert rows[1][:3] == ("007 学生 甲", 0, "V_y")


@pytest.mark.parametrize("swapped", [False, True])
def test_a_wrong_folder_or_file_is_a_wrong_call(three, tmp_path, swapped):
    paths = (tmp_path, three[0]) if swapped else (three[0], tmp_path / "absent")
    done = call("mark", *paths, "--out", tmp_path / "marks.csv")
    assert done.returncode == 2 and str(tmp_path) in done.stderr and not list(tmp_path.iterdir())


def test_the_first_releases_folders_are_marked(tmp_path):
    with tarfile.open(ROOT / "tests" / "release" / "stored.tar.xz") as stored:
        for member in stored:
            if member.isfile() and member.name.startswith("exercises/"):
                (tmp_path / member.name).parent.mkdir(parents=True, exist_ok=True)
                (tmp_path / member.name).write_bytes(stored.extractfile(member).read())
    folders = list((tmp_path / "exercises").iterdir())
    assert len(folders) == 6
    for folder in folders:
        _, book = marked(folder, folder / "answers.csv", tmp_path / f"{folder.name}.csv")
        assert list(book) == ["student-001", "student-002"]
        for row in book.values():  # answers.csv has no column for a step that is only working
            assert "right" in row.values() and row["first_wrong"] == "", folder.name
        done, book = marked(folder, folder / "handouts", tmp_path / f"{folder.name}-blank.csv")
        assert [(row["score"], row["status"]) for row in book.values()] == [("0.0", "marked")] * 2, done.stderr


def test_an_untouched_notebook_beside_the_answers_costs_no_score_and_the_page_is_in_the_classes_language(
    three, tmp_path
):
    folder, (first, *_) = three
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a.json").write_text(answers_file(first, worked(first.inputs)), "utf-8")
    (tmp_path / "in" / "a.ipynb").write_bytes(min(folder.glob("handouts/*.ipynb")).read_bytes())
    done, book = marked(folder, tmp_path / "in", tmp_path / "marks.csv")
    assert (done.returncode, book["007 学生 甲"]["score"], book["007 学生 甲"]["status"]) == (0, "1.0", "marked")
    assert "no answer: a.ipynb" in done.stderr
    page = (tmp_path / "marks-mistakes.html").read_text("utf-8")
    assert "多かった誤り" in page and "V_c" not in page.partition("<body>")[2]
    marked(folder, tmp_path / "in", tmp_path / "english.csv", "--lang", "en")
    assert "commonest" in (tmp_path / "english-mistakes.html").read_text("utf-8")


def test_a_name_that_two_students_have_marks_neither_and_gives_neither_a_zero(tmp_path):
    exercises = draw_exercises(BEAM, [Student("T1 Pupil B", "t1"), Student("T2 Pupil B", "t2")], "7")
    (tmp_path / "class.json").write_bytes(ClassSet(BEAM.code, Locale(), exercises, STEPS).as_bytes())
    form = table_of(tmp_path / "form.csv", ["Name", *STEPS], [["Pupil B", *worked(exercises[0].inputs).values()]])
    done, book = marked(tmp_path, form, tmp_path / "marks.csv")
    assert done.returncode == 1 and "fits 2 students: T1 Pupil B, T2 Pupil B" in done.stderr
    assert [(row["score"], row["status"]) for row in book.values()] == [("", "unclear")] * 2
    page = (tmp_path / "marks-mistakes.html").read_text("utf-8")
    assert "Nothing was marked" in done.stderr and "Nothing was marked" in page and "mean score" not in page


def test_an_answer_that_cannot_be_read_is_named_and_is_not_called_wrong(three, tmp_path):
    folder, (first, *_) = three
    (tmp_path / "a.json").write_text(answers_file(first, {**worked(first.inputs), "z": "400 or 410"}), "utf-8")
    done, book = marked(folder, tmp_path / "a.json", tmp_path / "marks.csv")
    row = book[first.student.name]
    assert (row["z"], row["first_wrong"], row["status"], done.returncode) == ("unread", "", "partly read", 1)
    assert "for z: '400 or 410'" in done.stderr


def test_the_manuals_class_is_set_and_marked_as_it_says(tmp_path):
    text, said = (ROOT / "docs" / "exercises.md").read_text("utf-8"), ""
    for before, kind, block in re.findall(r"(?s)(.*?)```(\w+)\n(.*?)```", text):
        if kind == "csv":
            (tmp_path / re.findall(r"`(\w+\.csv)`", before)[-1]).write_text(block, "utf-8")
        elif kind == "sh":
            said = call(*block.split()[1:], cwd=tmp_path).stderr
        elif kind == "text":
            assert [line for line in block.splitlines() if line.removesuffix("...") not in said] == []
    assert [row[1] for row in openpyxl.load_workbook(tmp_path / "marks.xlsx").active.values] == ["score", 1, 0]
