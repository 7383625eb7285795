"""`rcnb exercises`: the numbers, the roster and the folder."""

import csv
import hashlib
import io
import re
import shutil
from dataclasses import replace

import nbformat
import openpyxl
import pypdf
import pytest

import rcnb
from rcnb.core.dice import Dice
from rcnb.core.text import figures
from rcnb.core.units import Locale
from rcnb.exercises.classroom import write_exercises
from rcnb.exercises.numbers import Student, draw_exercises
from rcnb.reading.roster import numbered, read_roster
from rcnb.system import shipped
from tests.support.faults import check_every_fault
from tests.support.helpers import MODELS, call, each_model

BEAM = rcnb.beam_shear._paper


@pytest.fixture(autouse=True)
def no_runtime(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("RCNB_CACHE", str(tmp_path_factory.getbasetemp() / "empty-cache"))


def numbers(paper, students, seed="7"):
    return {one.student.name: one.inputs for one in draw_exercises(paper, students, seed)}


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


def answers(folder):
    return rows_of((folder / "answers.csv").read_text("utf-8"))


def files(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def write(folder, paper, students, say=Locale()):  # noqa: B008
    write_exercises(paper, draw_exercises(paper, students, "7"), "7", folder, say)


@each_model
@pytest.mark.parametrize("has_practice", [True, False], ids=["practice", "scatter"])
def test_every_student_has_their_own_round_numbers_within_the_range(model, has_practice):
    paper = model._paper if has_practice else replace(model._paper, practice=None)
    drawn = list(numbers(paper, numbered(100)).values())
    assert len({tuple(inputs.values()) for inputs in drawn}) == 100
    warned = [paper.member(inputs) for inputs in drawn if not paper.member(inputs).within_range]
    assert all(
        case["a_d"] > 1.5 and case["p_w"] > 0.0084 for case in warned
    )  # a warning that is newer than the numbers
    values = {value for inputs in drawn for value in inputs.values() if not isinstance(value, str)}
    assert all(float(f"{value:.4g}") == value for value in values)


def test_a_throw_is_sha_256_of_the_seed_and_the_student():
    digest = hashlib.sha256(b'["7", "beam-shear", "student-001", 0, "d"]').hexdigest()
    assert numbers(BEAM, numbered(1))["student-001"]["d"] == 400 + 10 * (int(digest, 16) % 51)


def test_both_ends_of_a_range_are_reached_and_not_passed():
    thrown = {Dice("7", "m", str(i), 0).between("p", 0.1, 0.1 * 3, 0.1) for i in range(50)}
    assert thrown == {0.1, 0.2, 0.3}


@pytest.mark.parametrize(
    ("name", "fingerprint"),
    [
        ("beam_shear", "0a431318d78a"),
        ("column_bulging", "9bea83c0f921"),
        ("joint_moment", "233cfb04ebf8"),
        ("shell_stiffness", "7a961bcd31e6"),
        ("slab_punching", "852625cbecd7"),
    ],
)
def test_sheets_that_were_handed_out_keep_their_numbers(name, fingerprint):
    """The fingerprints are of the first release's numbers. They must never be updated."""
    drawn = numbers(getattr(rcnb, name)._paper, numbered(50)).values()
    text = ";".join(f"{key}={value:g}" for inputs in drawn for key, value in sorted(inputs.items()))
    assert hashlib.sha256(text.encode()).hexdigest()[:12] == fingerprint


@each_model
def test_numbers_follow_the_seed_and_not_the_rest_of_the_roster(model):
    students, new = numbered(12), Student("new", "new")
    before = numbers(model._paper, students)
    for changed in ([new, *students], [*students[:5], new, *students[5:]], students[::-1]):
        assert before.items() <= numbers(model._paper, changed).items()
    assert all(inputs != before[name] for name, inputs in numbers(model._paper, students, "8").items())


def sixth_paper(most):
    lines = [
        "from rcnb.define import Definition",
        'm = Definition("tie", title="A tie", source="made up")',
        'A = m.input("A", "mm2", "area", limits=(1, 1e6))',
        'm.answer(m.step("N", 345 * A, "kN", "yield force"))',
        f'm.warn(A > {most}, "A is large.")',
        'm.example("tie", inputs={"A": 500}, expect={"N": "172.5"}, origin="illustrative")',
    ]
    return rcnb.load_model(source="\n".join(lines))._paper


def test_where_numbers_are_scarce_a_clash_is_drawn_again_and_reported():
    drawn = draw_exercises(sixth_paper(most=520), numbered(30), "7")
    areas = [one.inputs["A"] for one in drawn]
    assert len(set(areas)) == 30 and min(areas) >= 425 and max(areas) <= 520
    assert drawn[0].clashed_with is None and drawn[-1].clashed_with in numbered(29)
    assert drawn[:20] == draw_exercises(sixth_paper(most=520), numbered(20), "7")


def test_a_model_with_no_numbers_in_range_is_refused():
    with pytest.raises(rcnb.InputError, match="for only 0 students"):
        draw_exercises(sixth_paper(most=100), numbered(1), "7")


def roster(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "roster.csv"
    path.write_bytes(text.encode(encoding))
    return read_roster(path)


@pytest.mark.parametrize(
    ("text", "encoding", "names"),
    [
        ("Pupil A\n\nPupil B\n", "utf-8", ["Pupil A", "Pupil B"]),
        ("Name\r\nPupil A\r\nB, Pupil\r\n", "utf-8-sig", ["Pupil A", "B Pupil"]),
        ("007\n008\n", "utf-8", ["007", "008"]),
        ("1,Pupil A\n2,No\n", "utf-8", ["Pupil A", "No"]),
        ("No.,Pupil\n1,A\n2,B\n", "utf-8", ["A", "B"]),
        ("Last name;First name;Mark\nA;Pupil;71\n", "utf-8", ["A Pupil"]),
        ("学籍番号,氏名,評点\nC01,学生　甲,80\nC02,学生 乙,\n", "cp932", ["C01 学生 甲", "C02 学生 乙"]),
        ("履修者名簿\n番号\t氏名\n1\t学生甲\n", "utf-16", ["学生甲"]),
    ],
)
def test_rosters_are_read_with_or_without_a_header(tmp_path, text, encoding, names):
    assert [student.name for student in roster(tmp_path, text, encoding).students] == names


def test_the_teacher_is_told_how_the_roster_was_read(tmp_path):
    assert "from 'Pupil' on" in roster(tmp_path, "Pupil\nA\n").remarks[0].en
    assert "rows above it are left out" in roster(tmp_path, "Concrete II\nid,name\n1,A\n").remarks[1].en


def test_a_workbook_is_read_from_its_first_sheet_or_the_named_one(tmp_path):
    book = openpyxl.Workbook()
    for sheet, number in ((book.active, 21001), (book.create_sheet("B"), 22001)):
        sheet.append(["Student ID", "Name"])
        sheet.append([number, "Pupil"])
    book.save(tmp_path / "r.xlsx")
    first = read_roster(tmp_path / "r.xlsx")
    assert first.students == [("21001 Pupil", "21001")] and "--sheet" in first.remarks[0].en
    assert read_roster(tmp_path / "r.xlsx", "B").students == [("22001 Pupil", "22001")]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("No.,Name\n1,Pupil B\n", "No.,Name,Mark\n1,Pupil A,5\n2,Ｐupil  b,6\n"),
        ("1,Pupil B\n", "1,Pupil A\n2,Pupil B\n"),
        ("id,name\nC2,Pupl B\n", "name,id\nPupil A,C1\nPupil B,c2\n"),
    ],
)
def test_a_student_stays_the_same_when_the_roster_is_edited(tmp_path, before, after):
    assert roster(tmp_path, before).students[-1].key == roster(tmp_path, after).students[-1].key


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name\nA\nB\na\n", "rows 2 and 4 are the same student"),
        ("id,name\n1,A\n,B\n", "row 3 has no id"),
        ("no,name\n1,A\n2\n", "row 3 has no name"),
        ("id,name\n", "it lists 0 students"),
        ("\n", "empty"),
    ],
)
def test_a_faulty_roster_is_refused_by_row(tmp_path, text, message):
    with pytest.raises(rcnb.FileError, match=f"roster.csv: .*{message}"):
        roster(tmp_path, text)


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    root = tmp_path_factory.mktemp("classes")
    for model in MODELS:
        write(root / model.name, model._paper, numbered(3))
    return root


@each_model
def test_the_answers_are_in_the_solutions_and_in_no_handout(classes, model):
    folder, definition = classes / model.name, model._paper.definition
    handouts = {name: content for name, content in files(folder / "handouts").items() if "assets" not in name}
    assert sorted(handouts) == [f"student-00{i}.{kind}" for i in (1, 2, 3) for kind in ("html", "ipynb")]
    assert [row["case"] for row in answers(folder)] == ["student-001", "student-002", "student-003"]
    for row in answers(folder):
        answer = figures(float(row[f"{definition.answer.name} [{definition.answer.unit}]"]))
        solution = (folder / "solutions" / f"{row['case']}.html").read_text("utf-8")
        assert answer in solution and "illustrative" in solution
        results = [float(cell) for cell in row.values() if re.fullmatch(r"\d+\.\d{6,}", cell)]  # no round number
        assert results
        for kind in ("html", "ipynb"):
            text = handouts[f"{row['case']}.{kind}"].decode("utf-8")
            found = set(re.findall(r"\d+(?:\.\d+)?", text))
            assert "illustrative" in text and not found & {figures(result) for result in results}


@each_model
def test_a_notebook_runs_as_handed_out_and_accepts_the_teachers_answer(classes, model):
    notebook = nbformat.read(classes / model.name / "handouts" / "student-002.ipynb", 4)
    nbformat.validate(notebook)
    *setup, check = (cell.source for cell in notebook.cells if cell.cell_type == "code")
    namespace, symbol = {}, model._paper.definition.answer
    exec("\n".join(setup), namespace)
    assert "Nothing is answered yet" in eval(check, namespace).markdown
    for row, first_wrong in ((1, None), (0, symbol.name)):  # their own, and a neighbour's
        answer = answers(classes / model.name)[row][f"{symbol.name} [{symbol.unit}]"]
        verdict = eval(check.replace(f" {symbol.name}=None", f" {symbol.name}={answer}"), namespace)
        assert verdict.first_wrong == first_wrong and "Nothing" not in verdict.markdown


def test_a_users_own_model_is_set_and_its_notebook_runs_without_the_file(tmp_path):
    shutil.copy(shipped.TEMPLATES / "my_model.py", tmp_path)
    assert call("exercises", "my_model.py", "--students", 2, "--out", "class", cwd=tmp_path).returncode == 0
    (tmp_path / "my_model.py").unlink()
    mine = answers(tmp_path / "class")[0]
    b, d, fc = (float(mine[column]) for column in ("b [mm]", "d [mm]", "fc [N/mm2]"))
    V = (1000 / d) ** 0.25 * 0.2 * fc ** (1 / 3) * b * d / 1000
    assert float(mine["V [kN]"]) == pytest.approx(V)
    assert figures(V) in (tmp_path / "class" / "solutions" / "student-001.html").read_text("utf-8")
    namespace = {}
    for cell in nbformat.read(tmp_path / "class" / "handouts" / "student-001.ipynb", 4).cells:
        exec(cell.source if cell.cell_type == "code" else "", namespace)
    assert namespace["problem"].check(V=V) and namespace["problem"].check(V=1.1 * V).first_wrong == "V"


def test_nobody_is_set_the_worked_example_whose_answer_is_in_the_handout():
    drawn = {one["A"] for one in numbers(sixth_paper(most=1000), numbered(30)).values()}
    assert drawn & set(range(430, 571, 10)) == set(range(430, 571, 10)) - {500}


@each_model
def test_the_answers_read_back_as_cases_in_kgf_too(tmp_path, model):
    write(tmp_path, model._paper, numbered(2), Locale("ja", "kgf"))
    cases, symbol = rcnb.read_cases(tmp_path / "answers.csv", model), model._paper.definition.answer
    unit = Locale(units="kgf").unit(symbol.unit).name
    again = model(**{name: cases[name].to_numpy() for name in cases if name != "case"}).value(symbol.name, unit)
    assert again == pytest.approx([float(row[f"{symbol.name} [{unit}]"]) for row in answers(tmp_path)], rel=1e-12)


def test_the_command_gives_the_same_bytes_again_and_calc_agrees(classes, tmp_path):
    done = call("exercises", "beam-shear", "--students", 3, "--seed", 7, "--out", tmp_path)
    assert (done.returncode, done.stdout) == (0, "") and "Wrote 3 exercises" in done.stderr
    assert "no check in the browser" in done.stderr
    assert files(tmp_path) == files(classes / "beam-shear")
    calculated = rows_of(call("calc", "beam-shear", tmp_path / "answers.csv").stdout)
    expected = [float(row["V_y [kN]"]) for row in answers(tmp_path)]
    assert [float(row["V_y [kN]"]) for row in calculated] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("students", ["0", "-3", "2.5", "5000", "absent.csv"])
def test_a_wrong_count_or_file_is_a_wrong_call(tmp_path, students):
    done = call("exercises", "beam-shear", f"--students={students}", "--out", "class", cwd=tmp_path)
    assert done.returncode == 2 and students in done.stderr and not list(tmp_path.iterdir())


def test_a_new_run_removes_who_left_and_never_replaces_an_edited_file(tmp_path):
    write(tmp_path, BEAM, numbered(3))
    write(tmp_path, BEAM, numbered(2))
    assert not list(tmp_path.rglob("student-003*"))
    (tmp_path / "answers.csv").write_text("my marks", "utf-8")
    before = files(tmp_path)
    with pytest.raises(rcnb.FileError, match=r"answers\.csv"):
        write(tmp_path, BEAM, numbered(4))
    assert files(tmp_path) == before


@pytest.mark.slow
def test_a_run_that_is_cut_short_leaves_nothing_of_the_last_seed_beside_the_new(tmp_path):
    def writer(seed, count):
        exercises = draw_exercises(BEAM, numbered(count), seed)
        return lambda out: write_exercises(BEAM, exercises, seed, out, Locale())

    check_every_fault(tmp_path, writer("1", 2), writer("2", 1))


def test_no_handout_has_another_students_name_or_number(tmp_path):
    pupils = {"C24001": "Pupil-Ash", "C24002": "Pupil-Birch", "C24003": "Pupil-Cedar"}
    (tmp_path / "r.csv").write_text("id,name\n" + "".join(f"{id_},{name}\n" for id_, name in pupils.items()), "utf-8")
    assert call("exercises", "beam-shear", "--students", "r.csv", "--out", "c", cwd=tmp_path).returncode == 0
    for path, content in files(tmp_path / "c" / "handouts").items():
        named = {word for pupil in pupils.items() for word in pupil if word.encode() in content}
        assert named == {word for pupil in pupils.items() for word in pupil if word in path}, path


@pytest.mark.parametrize("model", ["shell-stiffness", str(shipped.TEMPLATES / "my_model.py")], ids=["paper", "own"])
def test_a_graded_handout_has_no_check_no_solution_and_no_model(tmp_path, model):
    done = call("exercises", model, "--students", 1, "--out", tmp_path, "--graded")
    assert done.returncode == 0 and "browser" not in done.stderr
    page = (tmp_path / "handouts" / "student-001.html").read_text("utf-8").partition("<body>")[2]
    assert "rcnb-hand-in" in page and not re.search("rcnb-check|show-solution|load_model|rcnb\\.shell", page)
    namespace = {}
    for cell in nbformat.read(tmp_path / "handouts" / "student-001.ipynb", 4).cells:
        assert "import" not in cell.source and "check(" not in cell.source
        exec(cell.source if cell.cell_type == "code" else "", namespace)
    assert set(namespace["answers"].values()) == {None} and (tmp_path / "solutions" / "student-001.html").exists()


def test_a_runtime_that_is_named_must_be_there(tmp_path):
    done = call("exercises", "beam-shear", "--students", 1, "--out", tmp_path / "c", "--runtime", tmp_path)
    assert done.returncode == 2 and "pyodide" in done.stderr.lower() and not (tmp_path / "c").exists()


AWKWARD = ["CON", "../x", "=1+1", "<b>bold</b>", "$x$ **y** {z}", "index", "a b", "a-b"]


@pytest.mark.slow
def test_awkward_names_stay_text_and_inside_the_folder(tmp_path, page):
    (tmp_path / "roster.csv").write_text("\n".join(["name", *AWKWARD]), "utf-8")
    assert call("exercises", "beam-shear", "--students", "roster.csv", "--out", "c", cwd=tmp_path).returncode == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["c", "roster.csv"]
    stems = {path.stem for path in (tmp_path / "c" / "handouts").glob("*.ipynb")}
    assert len(stems) == len(AWKWARD) and "CON" not in stems
    assert answers(tmp_path / "c")[2]["case"] == "'=1+1"
    page.goto((tmp_path / "c" / "print.html").as_uri())
    assert page.locator("h1 + p").all_inner_texts() == [f"Exercise for {name}" for name in AWKWARD]
    page.goto((tmp_path / "c" / "index.html").as_uri())
    assert page.locator("td:first-child").all_inner_texts() == AWKWARD
    page.get_by_text("worked solution").nth(3).click()
    page.wait_for_selector(".plot svg")
    assert AWKWARD[3] in page.inner_text("main") and not page.errors and not page.blocked


@pytest.mark.slow
@each_model
def test_a_sheet_works_offline_in_the_handouts_alone_and_prints_on_one_leaf(classes, model, tmp_path, page):
    shutil.copytree(classes / model.name / "handouts", tmp_path / "alone")
    page.set_viewport_size({"width": 673, "height": 1000})  # A4 between its margins
    page.emulate_media(media="print")
    page.goto((tmp_path / "alone" / "student-001.html").as_uri())
    page.evaluate("document.fonts.ready")
    assert page.locator(".rcnb-question").count() == page.locator(".rcnb-question math[display=block]").count() >= 8
    assert page.evaluate("[...document.querySelectorAll('.math.block')].every(m => m.scrollWidth <= m.clientWidth)")
    assert not page.errors and not page.blocked
    assert len(pypdf.PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages) <= 2


def test_a_graded_set_with_the_numbers_of_a_practice_set_is_warned_of(tmp_path):
    def warns(out, *options):
        return "--seed" in call("exercises", "beam-shear", "--students", 1, "--out", tmp_path / out, *options).stderr

    assert warns("default", "--graded")
    assert not warns("practice", "--seed", 5) and not warns("again", "--seed", 5)
    assert warns("test", "--seed", 5, "--graded") and not warns("test", "--seed", 6, "--graded")
    assert warns("revision", "--seed", 6)
