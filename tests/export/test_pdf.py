"""The PDF of a case, and the book of a batch."""

import io
import re
from collections import Counter

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

import rcnb
from rcnb.core.errors import InputError
from rcnb.core.units import Locale
from rcnb.export import pdf as module
from rcnb.export.pdf import book, pdf
from rcnb.export.tools import typeset
from rcnb.graphics.chart import MIME
from tests.support.documents import markdown, notebook, outputs, pages_of, pictures_in, showcase, squeezed, text_of
from tests.support.helpers import each_model

TERMS = [f"{1001 + n}.5" for n in range(60)]
SUM = " + ".join(rf"{term} \times a" for term in TERMS)


def ink(content):
    """For each page, where it is dark, at one pixel to the point. Typst can place a PDF as a picture."""
    for number in range(1, len(PdfReader(io.BytesIO(content)).pages) + 1):
        source = f'#set page(width:auto,height:auto,margin:0pt)\n#image("a.pdf",page:{number})'
        yield np.asarray(Image.open(io.BytesIO(typeset(source, {"a.pdf": content}, 72))).convert("L")) < 200


def assert_within_the_margins(content):
    for page in ink(content):
        assert page.shape == (842, 595)  # A4
        rows, columns = np.nonzero(page)
        assert columns.min() >= 47 and columns.max() <= 548  # 18 mm is 51 points
        assert rows.min() >= 45 and rows.max() <= 815


@each_model
@pytest.mark.parametrize(("lang", "units"), [("en", "si"), ("ja", "kgf")])
def test_a_sheet_keeps_every_number_and_stays_on_numbered_pages(model, lang, units, tmp_path):
    result = showcase(model)
    content = result.save(tmp_path / "a.pdf", lang=lang, units=units, details={"project": "第3高架橋"}).read_bytes()
    pages = pages_of(content)
    text = squeezed("".join(pages))
    sheet = re.sub(r"!\[.*", "", result.sheet(lang=lang, units=units).markdown)
    numbers = Counter(re.findall(r"\d+\.\d+", sheet))
    assert numbers.total() > 30
    assert [number for number, count in numbers.items() if text.count(number) < count] == []
    assert set(re.findall("[ぁ-んァ-ヶ一-龥]", sheet)) <= set(text)
    assert not re.search(r"\\[a-z]+|\[U\+|Notdrawn|描画できない", text)
    for number, page in enumerate(pages, 1):
        assert "第3高架橋" in squeezed(page)
        assert squeezed(page).endswith(f"{number}/{len(pages)}")
    assert not pages[-1].startswith("rcnb ")  # the closing line has no page to itself
    assert pictures_in(content) == []
    assert_within_the_margins(content)


def test_every_font_is_embedded():
    (page,) = PdfReader(io.BytesIO(pdf(notebook(markdown("**せん断** *耐力* $x$ `y`")), Locale("ja"), {}))).pages
    fonts = [font["/DescendantFonts"][0]["/FontDescriptor"] for font in page["/Resources"]["/Font"].values()]
    assert any("NotoSansCJKjp-Bold" in font["/FontName"] for font in fonts)
    assert all("/FontFile2" in font or "/FontFile3" in font for font in fonts)


@pytest.mark.parametrize(
    "source",
    [
        f"$$S = {SUM}$$",
        rf"$$S = \frac{{{SUM}}}{{2}}$$",
        rf"$$S = \sqrt{{\left({SUM}\right)^2}}$$",
        f"In a line, ${SUM}$.",
    ],
    ids=["sum", "fraction", "root", "inline"],
)
def test_a_long_formula_breaks_into_lines_of_readable_type_and_loses_no_term(source):
    content = pdf(notebook(markdown(source)), Locale(), {})
    assert re.findall(r"\d{4}\.5", squeezed(text_of(content))) == TERMS
    assert_within_the_margins(content)
    rows = np.flatnonzero(next(ink(content))[120:780].any(axis=1))
    assert rows.max() - rows.min() > 60  # five lines or more, and not one line made tiny


def test_long_words_and_printed_lines_stay_on_the_page():
    word = "W" * 300
    cells = markdown(f"# {word}\n\n| a | b |\n|--|--|\n| {word} | {word} |"), outputs({"text/plain": word})
    content = pdf(notebook(*cells), Locale(), {"member": word})
    assert text_of(content).count("W") >= 5 * 300
    assert_within_the_margins(content)


def test_a_character_that_no_font_has_is_spelt_out():
    plot = {"data": [{"y": [1, 2]}], "layout": {"title": {"text": "plot🙂"}}}
    text = squeezed(text_of(pdf(notebook(markdown("done✅ 髙﨑 𠮷 ⚠️"), outputs({MIME: plot})), Locale(), {})))
    assert "done[U+2705]髙﨑𠮷⚠" in text
    assert "plot[U+1F642]" in text


def test_old_and_tagged_latex_is_typeset():
    cells = markdown(r"$$A_{\rm st} = 3 \tag{7}$$"), outputs({"text/latex": r"so \(\alpha\)"})
    assert "Ast=3(7)soα" in squeezed(text_of(pdf(notebook(*cells), Locale(), {})))


def chapters(count):
    """Chapter n has n % 3 + 1 pages or so."""
    for n in range(count):
        yield f"<b>G{n}</b> #x", notebook(markdown("# Sheet\n\n" + "line\n\n" * (50 * (n % 3)))), {"member": f"P{n}."}


def test_a_book_has_a_summary_and_contents_that_lead_to_each_case():
    count = module._RUN + 2  # more than are typeset at once
    content = book("Beams", "| Case | V |\n|--|--|\n| G0 | 421.1 |", chapters(count), Locale(), {"project": "Viaduct"})
    reader, pages = PdfReader(io.BytesIO(content)), [squeezed(page) for page in pages_of(content)]
    assert pages[0].startswith("ViaductBeamsProjectViaduct")
    assert re.match("SummaryProjectViaduct.*CaseVG0421.1", pages[1])
    listed = re.findall(r"(<b>G\d+</b>#x)\.+(\d+)", pages[1].partition("Contents")[2].removesuffix("Viaductii"))
    links = [reader.get_page_number(link.get_object()["/Dest"][0].get_object()) for link in reader.pages[1].annotations]
    marks = [reader.get_destination_page_number(mark) for mark in reader.outline if not isinstance(mark, list)]
    starts = [next(at for at, page in enumerate(pages) if page.startswith(f"<b>G{n}<")) for n in range(count)]
    assert [(name, int(page) + 1) for name, page in listed] == [(f"<b>G{n}</b>#x", starts[n]) for n in range(count)]
    assert sorted(set(links)) == marks[2:] == starts
    assert all(f"MemberP{n}." in pages[start] for n, start in enumerate(starts))
    assert reader.page_labels == ["i", "ii", *map(str, range(1, len(pages) - 1))]
    assert all(page.endswith(f"#x{number}") for number, page in enumerate(pages[2:], 1))


def test_a_book_of_failed_cases_still_has_its_summary():
    assert "d is impossible" in text_of(book("Beams", "d is impossible", [], Locale(), {}))


def test_a_book_names_the_case_that_cannot_be_printed():
    with pytest.raises(InputError, match=r"Case G9: .*damaged"):
        book("Beams", "", [*chapters(1), ("G9", notebook(outputs({"image/png": "AAAA"})), {})], Locale(), {})


@pytest.mark.parametrize("changes", [{}, {"step": 125, "T_b": None, "demand": 80}], ids=["example", "checked"])
def test_the_joints_sheet_takes_four_pages(changes, tmp_path):
    joint = rcnb.joint_moment.example("Dong No. 1", **changes)
    assert len(pages_of(joint.save(tmp_path / "a.pdf", lang="ja").read_bytes())) <= 4
