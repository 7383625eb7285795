"""The index of a batch and the summary of its book: verdicts, load cases, and what they cover."""

import html
import io
import re

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from pypdf import PdfReader

import rcnb
from rcnb.export.tools import typeset
from rcnb.system import shipped
from tests.support.documents import W, pages_of, part, squeezed
from tests.support.helpers import call
from tests.support.reports import beams

JOB = shipped.NOTEBOOKS / "cases" / "beam_shear_job"
FACTORS = ["--set", "gamma_c=1.3", "--set", "gamma_bc=1.3", "--set", "gamma_bs=1.1", "--set", "gamma_i=1.2"]
# Member, load case, demand, design strength, structure factor, utilisation and verdict, from a separate calculation.
ROWS = ["UB1 地震時- -2990 3197 1.2 1.122 × NG", "MB1 地震時+ 1080 1546 1.2 0.838", "FB1 地震時+ 2150 2936 1.2 0.87"]


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    out = tmp_path_factory.mktemp("job")
    options = ["--forces", JOB / "forces.csv", *FACTORS, "--lang", "ja", "--book", "--format", "html,pdf,docx"]
    assert call("report", "beam-shear", JOB / "schedule.xlsx", "--out", out, *options).returncode == 0
    return out


def words_of(path):
    main = path.read_text(encoding="utf-8").partition("<main")[2]
    return squeezed(html.unescape(re.sub(r"<script.*?</script>|<[^>]*>", "", main, flags=re.DOTALL)))


def test_the_index_and_the_book_have_an_offices_summary(job):
    for text in (words_of(job / "index.html"), squeezed(pages_of((job / "book.pdf").read_bytes())[1])):
        assert "部材決定荷重ケース設計断面力[kN]設計耐力[kN]構造物係数照査値判定" in text
        assert [row for row in ROWS if squeezed(row) not in text] == []
        assert "曲げ" in text and "NG1件、OK2件" in text
        assert not re.search("です|ます|ません|gamma|demand|_", text)


def dark_share(picture):
    """Of the row of pixels that has most, in grey."""
    return (np.asarray(Image.open(io.BytesIO(picture)).convert("L")) < 110).mean(axis=1)


def has_a_dark_band(picture):
    return (dark_share(picture) > 0.5).sum() > 14  # rules are a pixel or two thick


def test_ng_looks_unlike_ok_in_a_black_and_white_pdf_and_in_word(job):
    source = '#set page(width:auto,height:auto,margin:0pt)\n#image("a.pdf",page:1)'
    for name, fails in (("UB1", True), ("MB1", False)):
        assert has_a_dark_band(typeset(source, {"a.pdf": (job / f"{name}.pdf").read_bytes()}, 72)) == fails
        styles = {one.get(f"{W}val") for one in part((job / f"{name}.docx").read_bytes()).iter(f"{W}pStyle")}
        assert ("VerdictNG" in styles, "VerdictOK" in styles) == (fails, not fails)


@pytest.mark.slow
def test_ng_looks_unlike_ok_on_a_printed_page_and_warnings_stand_beside_it(job, page):
    page.emulate_media(media="print")
    for name, fails in (("UB1", True), ("MB1", False), ("index", True)):
        page.goto((job / f"{name}.html").as_uri())
        assert has_a_dark_band(page.locator("blockquote[data-role^=verdict]").screenshot()) == fails
    page.goto((job / "UB1.html").as_uri())
    assert page.locator("[data-role=warnings]").bounding_box()["y"] < page.locator("main img").bounding_box()["y"]


def test_without_a_demand_the_index_says_that_nothing_was_checked(tmp_path):
    rcnb.report(rcnb.beam_shear, beams(tmp_path, 400), tmp_path / "out")
    text = words_of(tmp_path / "out" / "index.html")
    assert "Nothingwaschecked" in text and "inrange" in text
    assert not re.search("OK|Verdict", text)


def test_rows_that_repeat_a_member_are_told_apart_by_load_case_or_else_by_row(tmp_path):
    cases = {"case": ["G1", "G1", "G2", "G2", "G3"], "load case": ["dead", "quake", "dead", "dead", "dead"]}
    table = pd.DataFrame(cases).assign(demand=[100, 400, 90, 80, 70], b_w=300, d=400, a=400, p_c=0.0214, fc=28.6)
    table.to_csv(tmp_path / "beams.csv", index=False)
    rcnb.report(rcnb.beam_shear, tmp_path / "beams.csv", tmp_path / "out", book=True)
    book = (tmp_path / "out" / "book.pdf").read_bytes()
    for text in (words_of(tmp_path / "out" / "index.html"), squeezed(pages_of(book)[1])):
        assert all(row in text for row in ("G1dead100", "G1quake400", "G2(row4)dead90", "G2(row5)dead80", "G3dead70"))
    chapters = [mark.title for mark in PdfReader(io.BytesIO(book)).outline if not isinstance(mark, list)][2:]
    assert chapters == ["G1 (dead)", "G1 (quake)", "G2 (row 4)", "G2 (row 5)", "G3"]
