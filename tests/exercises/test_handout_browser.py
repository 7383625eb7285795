"""A handout in Chromium, from a disk and with the network blocked: filled in, checked, handed in and marked."""

import shutil

import pytest
from playwright.sync_api import expect

from rcnb.core.units import Locale
from rcnb.exercises.classroom import write_exercises
from rcnb.exercises.numbers import draw_exercises
from rcnb.reading.roster import numbered
from tests.exercises.test_marking import BEAM, marked, worked

pytestmark = pytest.mark.slow
STARTED = 120_000  # ms


def fill(page, answers):
    for name, answer in answers.items():
        page.fill(f"[name={name}]", str(answer))


def test_a_handout_is_checked_by_the_library_at_phone_size(tmp_path, page, runtime_files):
    (exercise,) = draw_exercises(BEAM, numbered(1), "7")
    write_exercises(BEAM, [exercise], "7", tmp_path, Locale(), runtime=runtime_files)
    page.set_viewport_size({"width": 390, "height": 760})
    page.goto((tmp_path / "handouts" / "student-001.html").as_uri())
    fill(page, worked(exercise.inputs, 4, V_c=lambda right: 1000 * right))
    page.click(".rcnb-check")
    expect(page.locator(".rcnb-verdict")).to_contain_text("seems to be in N,", timeout=STARTED)
    kinds = page.locator(".rcnb-mark").evaluate_all("marks => marks.map(mark => mark.dataset.kind)")
    assert kinds == ["right", "right", "right", "units", "right", "right", "right", "followed"]

    right = worked(exercise.inputs, 4)
    fill(page, right)
    assert not "".join(page.locator(".rcnb-mark, .rcnb-verdict").all_inner_texts())  # no mark of an old answer
    page.press("[name=V_y]", "Enter")
    expect(page.locator(".rcnb-verdict")).to_contain_text("Every answer is right", timeout=STARTED)
    page.click(".rcnb-show-solution")
    expect(page.locator(".rcnb-worked")).to_contain_text(f"{worked(exercise.inputs)['V_y']:.4g}", timeout=STARTED)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390 and not page.errors and not page.blocked


@pytest.mark.parametrize("graded", [False, True])
def test_a_handout_that_is_sent_alone_is_filled_in_kept_and_handed_in(tmp_path, page, graded):
    exercises = draw_exercises(BEAM, numbered(2), "7")
    write_exercises(BEAM, exercises, "7", tmp_path / "class", Locale(), graded)
    for name in ("student-001.html", "student-002.html"):
        shutil.copy(tmp_path / "class" / "handouts" / name, tmp_path)
    page.goto((tmp_path / "student-002.html").as_uri())
    assert not page.is_visible(".rcnb-check") and ("has no check" in page.inner_text("form")) != graded
    fill(page, {**worked(exercises[1].inputs, 3, z=lambda right: 2 * right), "beta_p": ""})
    page.goto((tmp_path / "student-001.html").as_uri())
    assert page.input_value("[name=V_y]") == ""
    page.goto((tmp_path / "student-002.html").as_uri())
    with page.expect_download() as download:
        page.click(".rcnb-hand-in")
    download.value.save_as(tmp_path / "in" / download.value.suggested_filename)
    assert "student-002.answers.json\nNot answered: " in page.inner_text(".rcnb-verdict") and not page.blocked
    assert page.locator(".rcnb-verdict mi").all_text_contents() == ["β", "p"]

    _, book = marked(tmp_path / "class", tmp_path / "in", tmp_path / "marks.csv")
    assert [(row["score"], row["first_wrong"]) for row in book.values()] == [("0.0", ""), ("0.75", "z")]


def test_a_handout_loses_nothing_to_a_second_tab_or_to_clearing_and_warns_of_what_it_cannot_read(tmp_path, page):
    exercises = draw_exercises(BEAM, numbered(1), "7")
    for name in ("practice", "graded"):
        write_exercises(BEAM, exercises, "7", tmp_path / name, Locale(), name == "graded")
    practice, graded = ((tmp_path / name / "handouts" / "student-001.html").as_uri() for name in ("practice", "graded"))
    page.goto(practice)
    fill(page, {"z": 1})
    page.goto(graded)
    with page.expect_popup() as opened:
        page.evaluate("() => void open(location.href)")
    other = opened.value
    fill(page, {"V_c": "V_c = 433.3", "V_s": "200 or 210"})
    fill(other, {"V_y": 6})
    page.reload()
    typed = ["", "433.3", "210", "6"]
    assert [page.input_value(f"[name={name}]").rpartition(" ")[2] for name in ("z", "V_c", "V_s", "V_y")] == typed

    fill(page, {"V_s": "200 or 220"})
    with page.expect_download():
        page.click(".rcnb-hand-in")
    expect(page.locator(".rcnb-entry", has_text="may not be read").locator("input")).to_have_attribute("name", "V_s")
    page.dblclick(".rcnb-clear")
    assert page.input_value("[name=V_y]") == ""
    page.click(".rcnb-undo-clear")
    page.reload()
    assert page.input_value("[name=V_y]") == "6" and not page.errors


def test_what_an_earlier_releases_handout_kept_is_filled_in(tmp_path, page):
    (exercise,) = draw_exercises(BEAM, numbered(1), "7")
    write_exercises(BEAM, [exercise], "7", tmp_path, Locale())
    page.goto((tmp_path / "handouts" / "student-001.html").as_uri())
    page.evaluate("""() => {
        const { inputs } = JSON.parse(document.forms[0].dataset.problem);
        localStorage.setItem(`rcnb-answers-1 ${JSON.stringify(["student-001", inputs, "si"])}`, '{"z": "350"}');
    }""")
    page.reload()
    assert page.input_value("[name=z]") == "350"
