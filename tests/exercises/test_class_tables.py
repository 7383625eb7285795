"""Rosters and answers as learning platforms and forms export them. The layouts are typed from memory."""

import random
import re

import pytest

from rcnb import FileError
from rcnb.core.units import Locale
from rcnb.exercises.class_file import ClassSet
from rcnb.exercises.form_table import TableOptions
from rcnb.exercises.gradebook import Gradebook
from rcnb.exercises.numbers import draw_exercises
from rcnb.reading.roster import read_roster
from tests.exercises.test_marking import BEAM, STEPS, marked, table_of, worked
from tests.support.helpers import ROOT

FAULTS = ROOT / "tests" / "inputs" / "faults" / "class"


def class_of(roster):
    return ClassSet(BEAM.code, Locale(), draw_exercises(BEAM, read_roster(FAULTS / roster).students, "1"), STEPS)


CLASS = class_of("question-texts-roster.csv")
RIGHT = [worked(one.inputs, 4) for one in CLASS.exercises]
IDS = ["T2401", "T2402", "T2403"]


def gradebook(path, class_set=CLASS, **options):
    book = Gradebook(class_set)
    book.read([path], TableOptions(**options), skip=[])
    return book.columns()["score"], " ".join(text.en for text in (*book.remarks, *book.faults))


@pytest.mark.parametrize(
    ("name", "roster", "scores"),
    [
        ("counter-id.csv", "roster.csv", [1, 1, 1]),
        ("question-texts.csv", "question-texts-roster.csv", [1, 1, 1]),
        ("notation.csv", "roster.csv", [1, 1, 1]),
        ("header-units.csv", "roster.csv", [1, 0, 0]),
        ("score-columns.csv", "roster.csv", [1, 1, 1]),
    ],
)
def test_right_answers_in_a_forms_export_get_full_marks_with_no_warning(name, roster, scores):
    found, said = gradebook(FAULTS / name, class_of(roster))
    assert found == scores and "Warning" not in said


def test_a_counter_that_the_names_contradict_stops_though_the_form_is_not_known(tmp_path):
    text = (FAULTS / "counter-id.csv").read_text("utf-8").replace("Start time", "When")
    (tmp_path / "form.csv").write_text(text, "utf-8")
    with pytest.raises(FileError, match=r'different students in row 2, row 3, row 4.*--id "column D"'):
        gradebook(tmp_path / "form.csv", class_of("roster.csv"))
    assert gradebook(tmp_path / "form.csv", class_of("roster.csv"), id_column="column D")[0] == [1, 1, 1]


def test_questions_that_were_shuffled_for_each_student_are_told_by_their_texts(tmp_path):
    header, rows = ["姓", "名", "IDナンバー"], []
    for number in (1, 2, 3):
        header += [f"問題 {number}", f"解答 {number}", f"正解 {number}"]
    for turn, (identity, right) in enumerate(zip(IDS, RIGHT, strict=True)):
        asked = [("V_c [tf] を求めよ", right["V_c"] / 9.80665), ("z を求めよ", right["z"]), ("βd", right["beta_d"])]
        rows.append(["学生", "甲", identity, *(cell for pair in asked[turn:] + asked[:turn] for cell in (*pair, 1))])
    scores, said = gradebook(table_of(tmp_path / "quiz.csv", header, rows))
    assert scores == [1, 1, 1] and "Warning" not in said


@pytest.mark.parametrize(
    "columns",
    [
        lambda step: [f"4101: {step}: what is its value?", "1.0"],
        lambda step: [step, f"Points - {step}", f"Feedback - {step}"],
        lambda step: [f"Q3. {step} (10 points)", f"{step} [スコア]"],
    ],
    ids=["Canvas", "Microsoft Forms", "Google Forms"],
)
def test_the_columns_of_points_beside_each_answer_are_no_answers(tmp_path, columns):
    header = ["name", "id", "sis_id", *(text for step in STEPS for text in columns(step))]
    rows = []
    for number, right in enumerate(RIGHT):
        cells = [cell for step in STEPS for cell in [right[step], 1, ""][: len(columns(step))]]
        rows.append([f"{'ABC'[number]}, Student", 5101 + number, IDS[number], *cells])
    scores, said = gradebook(table_of(tmp_path / "form.csv", header, rows))
    assert scores == [1, 1, 1] and "Warning" not in said


@pytest.mark.parametrize(
    "header", ["V_c in tf", "V_c, tf", "Vc（トン）", "V_c: give it in tf, please", "3) V_c [tf] (必須)"]
)
def test_a_bare_number_is_in_its_questions_unit_however_either_is_written(tmp_path, header):
    first, second, third = (right["V_c"] for right in RIGHT)
    cells = [first / 9.80665, f"≈{second / 9.80665}", f"{third} kN"]
    assert gradebook(table_of(tmp_path / "form.csv", ["id", header], zip(IDS, cells, strict=True)))[0] == [1, 1, 1]


def test_what_is_not_clear_comes_at_once_and_map_settles_it(tmp_path):
    (tmp_path / "class.json").write_bytes(CLASS.as_bytes())
    rows = [[IDS[0], RIGHT[0]["V_c"] / 4.448222, RIGHT[0]["z"] / 10, RIGHT[0]["V_y"]]]
    form = table_of(tmp_path / "form.csv", ["id", "V_c (k)", "z [×10 mm]", "Strength"], rows)
    done, book = marked(tmp_path, form, tmp_path / "marks.csv")
    advice = re.findall(r'--map "(.*?)"', done.stderr)
    assert (done.returncode, book, advice) == (2, {}, ["V_c=column B [UNIT]", "z=column C [UNIT]", "STEP=column D"])
    assert marked(tmp_path, form, tmp_path / "marks.csv", "--map", advice[0])[0].returncode == 2
    stated = ["--map=V_c=column B [kip]", "--map=z=column C [cm]", "--map=V_y=Strength"]
    done, book = marked(tmp_path, form, tmp_path / "marks.csv", *stated)
    row = book["T2401 Student A"]
    assert (row["score"], row["V_y"], row["V_s"]) == ("1.0", "right", "not asked") and "Warning" not in done.stderr


@pytest.mark.parametrize("seed", range(3))
def test_an_unknown_word_or_unit_in_a_form_is_quoted_back(tmp_path, seed):
    dice = random.Random(seed)
    for _ in range(30):
        word = dice.choice(["halved", "per leg", "両側合計", "貫", "klb", "Hz", "×100", "psi"])
        header, place, units, title = list(STEPS), dice.randrange(8), [], []
        where = dice.choice(["{step} {word}", "{step} ({word})", "{word} {step}", "{step}: {word}", "units", "title"])
        if where == "units":
            units = [["", *("kN" if step.startswith("V") else "" for step in STEPS)]]
            units[0][place + 1] = dice.choice([word, f"[{word}]"])
        elif where == "title":
            word, title = dice.choice([("×100", [["Answers ×100"]]), ("tf", [["Units: tf"]])])
        else:
            header[place] = where.format(step=header[place], word=word)
        rows = [*title, ["id", *header], *units, [IDS[0], *RIGHT[0].values()]]
        try:
            said = gradebook(table_of(tmp_path / "form.csv", rows[0], rows[1:]))[1]
        except FileError as error:
            said = str(error)
        assert word in said and ("Warning" in said or "Give --map" in said), rows[:-1]


@pytest.mark.parametrize(
    ("name", "students"),
    [
        ("canvas-roster.csv", [("T2401 A, Student", "5101"), ("T2402 B, Student", "5102")]),
        ("namesakes-roster.csv", [("T2402 Student B", "t2402"), ("T2403 Student B", "t2403")]),
    ],
)
def test_a_platforms_roster_gives_its_students_with_the_ids_that_they_know(name, students):
    assert read_roster(FAULTS / name).students == students


def test_a_platforms_own_rows_are_named_as_left_out():
    said = " ".join(remark.en for remark in read_roster(FAULTS / "canvas-roster.csv").remarks)
    assert "row 2 ('Manual Posting')" in said and "row 3 ('Points Possible" in said


def test_a_roster_that_an_earlier_release_read_gives_the_same_numbers_unless_id_is_given(tmp_path):
    path = table_of(tmp_path / "r.csv", ["First name", "Last name", "ID number"], [["Student", "A", "T2401"]])
    assert read_roster(path).students == [("T2401 Student A", "studenta")]
    assert read_roster(path, id_column="ID number").students == [("T2401 Student A", "t2401")]


def test_an_unknown_word_in_a_rosters_header_is_quoted_back(tmp_path):
    dice = random.Random(0)
    for _ in range(60):
        header, word = (
            list(dice.choice([("id", "name"), ("学籍番号", "氏名"), ("ID number", "Surname")])),
            dice.choice(["old", "旧", "mm"]),
        )
        place = dice.randrange(2)
        header[place] = dice.choice(["{} {}", "{} ({})", "{1} {0}"]).format(header[place], word)
        roster = read_roster(table_of(tmp_path / "r.csv", header, [["T1", "A"], ["T2", "B"]]))
        assert len(roster.students) == 2 and any(re.search(f"'[^']*{word}[^']*'", one.en) for one in roster.remarks), (
            header
        )


def test_among_decimal_commas_a_point_may_part_the_thousands(tmp_path):
    (tmp_path / "form.csv").write_text("id;V_c;V_y [N]\nT2401;236,6;353.600\n", "utf-8")
    assert gradebook(tmp_path / "form.csv")[0] == [1, 0, 0]
