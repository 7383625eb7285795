"""A handout in Chromium, from a disk and with the network blocked: filled in, checked, handed in and marked."""

import shutil

import pytest
from playwright.sync_api import expect

from rcnb.core.units import Locale
from rcnb.exercises.classroom import write_exercises
from rcnb.exercises.numbers import draw_exercises
from rcnb.exercises.roster import numbered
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
    assert "student-002.answers.json\nNot answered: beta_p" in page.inner_text(".rcnb-verdict") and not page.blocked

    _, book = marked(tmp_path / "class", tmp_path / "in", tmp_path / "marks.csv")
    assert [(row["score"], row["first_wrong"]) for row in book.values()] == [("0.0", ""), ("0.75", "z")]
