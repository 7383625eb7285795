"""The index of a batch and the summary of its book: verdicts, load cases, and what they cover."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from pypdf import PdfReader

import rcnb
from rcnb.core.units import Locale
from rcnb.export.pdf import pdf
from rcnb.export.tools import typeset
from rcnb.system import shipped
from tests.support.documents import W, markdown, notebook, pages_of, part, squeezed, text_of
from tests.support.helpers import call
from tests.support.reports import beams, words_of

JOB = shipped.NOTEBOOKS / "cases" / "beam_shear_job"
FACTORS = ["--set", "gamma_c=1.3", "--set", "gamma_bc=1.3", "--set", "gamma_bs=1.1", "--set", "gamma_i=1.2"]
# Member, load case, demand, design strength, structure factor, utilisation and verdict, from a separate calculation.
ROWS = ["UB1 地震時- -2990 3197 1.2 1.122 × NG", "MB1 地震時+ 1080 1546 1.2 0.838", "FB1 地震時+ 2150 2935.6 1.2 0.87"]


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    out = tmp_path_factory.mktemp("job")
    options = ["--forces", JOB / "forces.csv", *FACTORS, "--lang", "ja", "--book", "--format", "html,pdf,docx"]
    assert call("report", "beam-shear", JOB / "schedule.xlsx", "--out", out, *options).returncode == 0
    return out


def test_the_index_and_the_book_have_an_offices_summary(job):
    for text in (words_of(job / "index.html"), squeezed(pages_of((job / "book.pdf").read_bytes())[1])):
        assert "部材決定荷重ケース設計断面力[kN]設計耐力[kN]構造物係数照査値判定" in text
        assert [row for row in ROWS if squeezed(row) not in text] == []
        assert "曲げ" in text and "OK0件、条件付きOK2件、NG1件" in text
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
        assert styles & {"VerdictNG", "VerdictOK", "VerdictConditional"} == {
            "VerdictNG" if fails else "VerdictConditional"
        }


@pytest.mark.slow
def test_ng_looks_unlike_ok_on_a_printed_page_and_its_warnings_are_in_its_box(job, page):
    page.emulate_media(media="print")
    for name, fails in (("UB1", True), ("MB1", False), ("index", True)):
        page.goto((job / f"{name}.html").as_uri())
        assert has_a_dark_band(page.locator("blockquote[data-role^=verdict]").screenshot()) == fails
    page.goto((job / "UB1.html").as_uri())
    assert "⚠" in page.locator("[data-role=verdict-ng]").inner_text()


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


def test_a_conditional_ok_has_its_reason_in_its_own_row(job):
    for text in (words_of(job / "index.html"), squeezed(pages_of((job / "book.pdf").read_bytes())[1])):
        for row in (r"0\.8383△条件付きOK[^△×]*876\.4", r"0\.8789△条件付きOK[^△×]*1550"):
            assert re.search(row, text)
        assert "✓" not in text


def test_the_three_verdicts_differ_in_black_and_white_without_their_words():
    def in_grey(role):
        sheet = notebook(markdown(f"<!-- rcnb:verdict-{role} -->\n\n> x"))
        source = '#set page(width:auto,height:auto,margin:0pt)\n#image("a.pdf",page:1)'
        picture = Image.open(io.BytesIO(typeset(source, {"a.pdf": pdf(sheet, Locale(), {})}, 72)))
        return np.asarray(picture.convert("L"))[110:200, 150:500].mean(axis=1)

    ok, conditional, ng = map(in_grey, ("ok", "conditional", "ng"))
    assert (ok < 235).sum() < 8 < 14 < (conditional < 235).sum() and (conditional < 110).sum() < 4 < 14 < (
        ng < 110
    ).sum()


BEAM = {"b_w": 300, "d": 400, "a": 600, "p_c": 0.0214, "fc": 27.8, "gamma_i": 1.1, "demand": 100}


def index_of(tmp_path, *changes, **options):
    """The role of the index's box, and its words, for a sound beam and others that differ from it."""
    table = pd.DataFrame([{"case": f"G{number}", **BEAM, **change} for number, change in enumerate(({}, *changes))])
    rcnb.report(rcnb.beam_shear, table.drop(columns="demand") if options else table, tmp_path, form="short", **options)
    role = re.search(r'<blockquote data-role="verdict-(\w+)"', (tmp_path / "index.html").read_text(encoding="utf-8"))
    return role and role[1], words_of(tmp_path / "index.html")


@pytest.mark.parametrize(
    ("change", "role", "count"),
    [
        ({}, "ok", "2OK,0NG."),
        ({"gamma_i": None}, "conditional", "1OK,1conditionalOK,0NG."),
        ({"demand": 900}, "ng", "1OK,1NG."),
        ({"demand": None}, None, "1OK,0NG,1notchecked."),
        ({"d": 0.4}, None, "1OK,0NG,1notchecked."),
    ],
)
def test_an_index_is_ok_only_if_every_member_is_and_puts_the_worst_first(tmp_path, change, role, count):
    found, text = index_of(tmp_path, change)
    assert found == role and f"Of2:{count}" in text
    assert (text.index("G1") < text.index("G0")) == (role == "ng" or "d" in change)


def test_each_row_of_the_index_and_the_book_has_its_own_members_verdict_and_check(tmp_path):
    """The moments are small or large beside a bending strength of about 300 kN*m."""
    beam = {**BEAM, "h": 450, "f_y": 345, "p_w": 0.004, "f_wy": 345, "moment": 10}
    changes = {"Ga": {}, "Gb": {"moment": 900}, "Gc": {"gamma_i": None}, "Gd": {"demand": 900}, "Ge": {"d": 0.4}}
    table = pd.DataFrame([{"case": name, **beam, **change} for name, change in changes.items()])
    rcnb.report(rcnb.beam_shear, table, tmp_path, form="short", book_formats="docx", checks="beam-shear,jsce-bending")
    rows = ["Gabeam-shear100kN[^G]*✓OK", "Gbjsce-bending900kN·m[^G]*×NG", "Gcbeam-shear[^G]*△ConditionalOK[^G]*factor"]
    rows += [r"Gdbeam-shear900kN[^G]*×NG", "Ge–[^G✓△×]*noresult", r"Gb0\.\d+×NG\d", r"Gd×NG[\d.]+Ge––"]
    for text in (words_of(tmp_path / "index.html"), squeezed(text_of((tmp_path / "book.docx").read_bytes()))):
        assert [row for row in rows if not re.search(row, text)] == []


def test_forces_without_a_member_are_named_in_the_index_and_rebuild_the_book(tmp_path):
    forces = pd.DataFrame({"member": ["G0", "X9"], "load case": "ULS", "shear [kN]": 100})
    assert index_of(tmp_path, forces=forces[:1], book_formats="docx")[0] == "ok"
    role, text = index_of(tmp_path, forces=forces, book_formats="docx")
    assert role is None and "X9" in text and "X9" in text_of((tmp_path / "book.docx").read_bytes())


@pytest.mark.parametrize("units", ["si", "kgf"])
def test_the_printed_figures_give_each_verdict_close_to_one(tmp_path, units):
    table = pd.DataFrame({"case": ["Q", "P"], "b_w": [1400, 1430], "demand": [1053.9, 1076.2]})
    shared = {"d": 400, "a": 600, "p_c": 0.0214, "fc": 27.8}
    rcnb.report(rcnb.beam_shear, table, tmp_path, set=shared, form="short", book_formats="docx", units=units)
    cells = ["".join(cell.itertext()) for cell in part((tmp_path / "book.docx").read_bytes()).iter(f"{W}tc")]
    for name, passes in (("Q", False), ("P", True)):
        demand, strength, ratio, mark = cells[cells.index(name) + 1 :][:4]
        assert (float(demand) <= float(strength)) == (float(ratio) <= 1) == ("OK" in mark) == passes
        assert squeezed(name + demand + strength + ratio + mark) in words_of(tmp_path / "index.html")


def test_a_surveys_index_ranks_its_columns_by_deformation(tmp_path):
    cases = rcnb.read_cases(shipped.cases(rcnb.column_bulging._paper.definition), rcnb.column_bulging)
    first = cases[cases["case"] == cases["case"][0]]
    table = pd.concat(
        first.assign(case=name, eps_x0=strain) for name, strain in (("Ka", 0.02), ("Kb", 0.06), ("Kc", 0.04))
    )
    rcnb.report(rcnb.column_bulging, table, tmp_path, form="short")
    assert re.findall(r"(K[abc])[\d.]+(\d)", words_of(tmp_path / "index.html")) == [
        ("Kb", "1"),
        ("Kc", "2"),
        ("Ka", "3"),
    ]
