"""The short form: a page or two for each member, what is common said once, and numbers that add up."""

import io
import math
import re
from itertools import pairwise

import pandas as pd
import pytest
from PIL import Image
from pypdf import PdfReader

import rcnb
from rcnb.system import shipped
from tests.support.documents import W, part, pictures_in, squeezed, text_of
from tests.support.helpers import call, each_model
from tests.support.reports import beams, contents, template, words_of

JOB = shipped.NOTEBOOKS / "cases" / "beam_shear_job"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("short")
    Image.new("RGB", (301, 100), "navy").save(folder / "logo.png")
    options = ["--forces", JOB / "loads.csv", "--combine", "ULS=1.1 D + 1.2 L", "--combine", "Quake=D ± E"]
    options += ["--check", "beam-shear,railway-2023,jsce-bending", "--set", "gamma_c=1.3", "--set", "gamma_i=1.2"]
    options += ["--form", "short", "--book-format", "pdf,docx", "--logo", folder / "logo.png"]
    options += ["--number", "K-114", "--approver", "設計部"]
    done = call("report", "beam-shear", JOB / "members.csv", "--out", folder / "out", *options)
    assert done.returncode == 0, done.stderr
    return folder / "out"


def test_each_member_takes_at_most_two_pages_under_three_checks(out):
    book = PdfReader(io.BytesIO((out / "book.pdf").read_bytes()))
    starts = {mark.title: book.get_destination_page_number(mark) for mark in book.outline if not isinstance(mark, list)}
    assert list(starts)[2:] == ["General", "CB1", "CB2", "CB3", "CB4", "CB5"]
    pages = [*list(starts.values())[3:], len(book.pages)]
    assert max(after - before for before, after in pairwise(pages)) <= 2


@pytest.mark.parametrize("name", ["book.pdf", "book.docx"])
def test_a_book_says_what_is_common_once_and_has_the_offices_title_block(out, name):
    content = (out / name).read_bytes()
    text = squeezed(text_of(content))
    assert text.count(squeezed(rcnb.beam_shear._paper.definition.source.en)) == 1
    assert "K-114" in text and "Approver設計部" in text and "printedstandard" in text
    assert set(pictures_in(content)) == {(301, 100)}


def test_the_contents_of_a_word_book_lead_to_its_chapters(out):
    document = part((out / "book.docx").read_bytes())
    links = [one.get(f"{W}anchor") for one in document.iter(f"{W}hyperlink")]
    assert len(links) == 6 and links == [one.get(f"{W}name") for one in document.iter(f"{W}bookmarkStart")]


def by_calculator(text):
    """The value of a line's arithmetic, as Word prints it, with ^( ) for what is raised."""
    text = text.replace("×", "*").replace("−", "-").replace("tan^(-1)", "atan")
    text = re.sub(r"\^\((\d)\)√\(", r"root(\1, ", text).replace("√(", "root(2, ").replace("^", "**")
    names = {"root": lambda n, x: x ** (1 / n), "atan": lambda x: math.degrees(math.atan(x))}
    return eval(re.sub(r"\|([^|]+)\|", r"abs(\1)", text), names)


def test_each_line_of_a_word_book_adds_up_by_calculator(out):
    checked = 0
    for table in part((out / "book.docx").read_bytes()).iter(f"{W}tbl"):
        if table.find(f".//{W}tblStyle").get(f"{W}val") != "Lines":
            continue
        for cell in table.iter(f"{W}tc"):
            runs = [
                ("".join(run.itertext()), run.find(f".//{W}vertAlign[@{W}val='superscript']"))
                for run in cell.iter(f"{W}r")
            ]
            line = "".join(text if raised is None else f"^({text})" for text, raised in runs)
            _, *sides = line.split(" = ")
            if len(sides) > 1 and not re.search("[<>≤≥]", line):
                result, unit = re.fullmatch(r"(−?[\d.]+)\s*(.*)", sides[-1]).groups()
                size = {"kN": 1e3, "kN⋅m": 1e6, "kN·m": 1e6}.get("".join(unit.split()), 1)
                for side in sides[:-1]:  # which are in N and mm, or else in the result's own unit
                    assert float(result.replace("−", "-")) in [
                        pytest.approx(by_calculator(side) / one, rel=1.5e-3) for one in (1, size)
                    ], line
                    checked += 1
    assert checked > 5 * 40


@each_model
def test_a_short_sheet_has_every_number_of_the_full_working(model, tmp_path):
    """The full working is tested to add up. The short one must lose none of the numbers that are put in."""
    from rcnb.views.short import short_form
    from rcnb.views.steps import working

    def numbers(text):
        return set(re.findall(r"\d+\.\d+", " ".join(re.findall(r"\$+([^$]+)\$+", text))))

    for units in ("si", "kgf"):
        member, say = model.example()._member(), rcnb.core.units.Locale("en", units)
        short = short_form(member.definition, {0: (member, {})}, say)
        full = numbers("\n".join(working(member, say)))
        assert len(full) > 3 and full <= numbers(short.sheets[0].markdown)


def test_an_input_is_said_once_only_while_every_member_shares_it(tmp_path):
    table = pd.DataFrame({"case": ["general", "G2"], "d": [400, 500], "gamma_b": [None, 1.23], "demand": 100})
    shared = {"b_w": 321, "a": 600, "p_c": 0.02, "fc": 27}
    rcnb.report(rcnb.beam_shear, table, tmp_path, set=shared, form="short")
    assert set(contents(tmp_path)) == {"general.html", "general-2.html", "G2.html", "index.html", "results.csv"}
    assert "321mm" in words_of(tmp_path / "general.html") and "321mm" not in words_of(tmp_path / "G2.html")
    assert "1.23" in words_of(tmp_path / "G2.html") and "1.23" not in words_of(tmp_path / "general.html")


def test_a_templates_own_cells_follow_the_short_sheet(tmp_path):
    mine = template(tmp_path, 'print("Twice:", round(2 * result.d))')
    rcnb.report(rcnb.beam_shear, beams(tmp_path, 400), tmp_path / "out", template=mine, form="short")
    text = words_of(tmp_path / "out" / "D400.html")
    assert text.index("underGeneral") < text.index("Twice:800") and "Limits" not in text
