"""What a user adds to a notebook reaches both the PDF and the Word file, or is said to be left out."""

import base64
import io
import re
import socket

import pandas as pd
import pytest
from PIL import Image

from rcnb.core.errors import InputError
from rcnb.core.units import Locale
from rcnb.export import content, html, maths
from rcnb.export.pdf import pdf
from rcnb.export.shapes import Formula
from rcnb.export.word import docx
from rcnb.graphics.chart import MIME
from tests.support.documents import markdown, notebook, outputs, pictures_in, showcase, squeezed, text_of
from tests.support.helpers import MODELS

each_format = pytest.mark.parametrize("write", [pdf, docx])
BROWSER = "Something that needs a browser is left out here."
SYNTAX = r'#panic("x") $a$ </w:t> &amp; *b* `c` \ @ref ]] 高架橋'


def written(write, *cells, **title_block):
    return squeezed(text_of(write(notebook(*cells), Locale(), title_block)))


def png():
    file = io.BytesIO()
    Image.new("RGB", (3000, 900), "teal").save(file, "PNG")
    return base64.b64encode(file.getvalue()).decode()


@each_format
def test_text_of_every_kind_appears_in_order_and_code_does_not(write):
    text = written(
        write,
        markdown("## Site notes\n\nA **first** paragraph.\n\n1. an item\n   - within\n\n> a remark"),
        {
            "cell_type": "code",
            "source": "secret = 1",
            "outputs": [{"output_type": "stream", "text": ["#x $y$ ", "<b>"]}],
        },
        outputs(
            {"text/html": pd.DataFrame({"x<y": [1.25], "日本": ["$z$"]})._repr_html_()}, {"application/json": {"k": 7}}
        ),
        {"cell_type": "raw", "source": "raw words"},
        {**markdown("for the author alone"), "metadata": {"tags": ["no-report"]}},
    )
    parts = [
        "Sitenotes",
        "Afirstparagraph.",
        "anitem",
        "within",
        "aremark",
        "#x$y$<b>",
        "x<y日本",
        "1.25$z$",
        '"k":7',
        "rawwords",
    ]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert "secret" not in text
    assert "alone" not in text


@each_format
def test_what_paper_cannot_show_is_said_in_its_place(write):
    text = written(
        write,
        outputs({MIME: {"data": [{"type": "pie", "values": [1, 2]}]}}),
        markdown("one"),
        outputs({"application/vnd.jupyter.widget-view+json": {}, "text/plain": "IntSlider()"}),
        markdown("two\n\n<table><tr><td>three <svg></svg></td></tr></table>\n\n$\\nosuchmacro{x}$"),
    )
    assert "plotlyfigure:pie." in text
    assert squeezed(f"one {BROWSER}") in text
    assert squeezed(f"three {BROWSER}") in text
    assert "\\nosuchmacro{x}" in text


@each_format
def test_outputs_and_attachments_become_pictures(write):
    attached = {**markdown("![site](attachment:a%20b.png)"), "attachments": {"a b.png": {"image/png": png()}}}
    assert pictures_in(write(notebook(attached), Locale(), {})) == [(3000, 900)]
    assert pictures_in(write(notebook(outputs({"image/png": png()})), Locale(), {})) == [(3000, 900)]


@each_format
def test_a_linked_picture_is_named_and_never_fetched(write, tmp_path):
    (tmp_path / "own.png").write_bytes(base64.b64decode(png()))
    with socket.create_server(("127.0.0.1", 0)) as server:
        addresses = [f"http://127.0.0.1:{server.getsockname()[1]}/a.png", (tmp_path / "own.png").as_uri()]
        content = write(notebook(*(markdown(f"![]({address})") for address in addresses)), Locale(), {})
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert pictures_in(content) == []
    assert all(f"notincluded:{address}" in squeezed(text_of(content)) for address in addresses)


@each_format
def test_a_damaged_picture_is_an_error(write):
    with pytest.raises(InputError, match="damaged"):
        write(notebook(outputs({"image/png": png()[:200]})), Locale(), {})


@each_format
def test_the_title_block_is_text_whatever_it_holds(write):
    text = written(write, markdown("# Title"), project=SYNTAX, author="a\x07b", checker="=1+1")
    assert squeezed(f"Project {SYNTAX}") in text
    assert "a[U+0007]b" in text
    assert "=1+1" in text


@each_format
def test_a_misspelt_box_of_the_title_block_is_an_error(write):
    with pytest.raises(InputError, match="auther"):
        write(notebook(), Locale(), {"auther": "x"})


@each_format
def test_a_table_too_wide_for_the_page_keeps_every_cell(write):
    frame = pd.DataFrame([[10_000.5 + 100 * row + column for column in range(40)] for row in range(3)])
    text = written(write, outputs({"text/html": frame.to_html()}))
    assert [value for value in frame.to_numpy().flat if str(value) not in text] == []


@each_format
def test_the_same_notebook_gives_the_same_bytes(write):
    cells = notebook(markdown("# Title\n\n$x^2$"), outputs({MIME: {"data": [{"y": [1, 2]}]}}))
    first = write(cells, Locale(), {})
    content._redrawn.cache_clear()
    assert write(cells, Locale(), {}) == first


@pytest.mark.parametrize(
    "cell",
    [
        markdown("\\begin{align}\nx &= \\frac{17}{23} \\\\\ny &= 2\n\\end{align}"),
        markdown("\\begin{equation}\nx = \\frac{17}{23}\n\\end{equation}"),
        markdown("\\begin{gather*}\nx = \\frac{17}{23} \\\\ y = 2\n\\end{gather*}"),
        markdown(r"$$x_{\rm st} = \frac{17}{23} \tag{7}$$"),
        outputs({"text/latex": r"so \(\frac{17}{23}\)"}),
        outputs({"text/latex": ["\\[", r"\frac{17}{23}", "\\]"]}),
        outputs({"text/latex": r"\begin{align*}x &= \frac{17}{23}\end{align*}"}),
    ],
)
def test_a_formula_in_one_format_is_a_formula_in_all(cell):
    page = str(html.from_notebook(notebook(cell), Locale()))
    assert re.search("<mfrac>.*>17<.*>23<.*</mfrac>", page) and "\\" not in page
    for write in (pdf, docx):
        assert "1723" in written(write, cell) and "\\" not in written(write, cell)


def test_a_block_is_known_by_its_mark_and_not_by_its_place():
    source = "# Title\n\n- Case: G1\n\n> first\n\nwords\n\n$$a$$\n\n<!-- rcnb:answer -->\n> last\n\n"
    cells = notebook(markdown(source + "<!-- rcnb:step -->\ncaption\n\n$$b$$"))
    blocks = content.read(cells, Locale()).blocks
    assert [block.tag for block in blocks] == ["h1", "ul", "blockquote", "p", "formula", "answer", "step"]
    assert re.findall(r'data-role="(\w+)">\s*<p>(\w+)', html.from_notebook(cells, Locale())) == [
        ("answer", "last"),
        ("step", "caption"),
    ]


def test_a_formula_converted_by_its_shape_is_the_same_as_one_converted_alone():
    sheets = "".join(showcase(model).sheet().markdown for model in MODELS)
    odd = [
        r"x^23",
        r"x^ 23",
        r"\frac 12 + 34",
        r"\frac{a}23",
        r"a\hspace{1.5em}12",
        r"\text{12 mm} + 1.",
        r"\sqrt[3]{27}",
    ]
    formulas = [Formula(latex, True) for latex in [*re.findall(r"\$\$(.*?)\$\$", sheets, re.DOTALL), *odd]]
    assert len(formulas) > 50
    for by_shape in (maths.as_typst, maths.as_word, html._as_mathml):
        assert by_shape(formulas) == dict(zip(formulas, by_shape._convert(formulas), strict=True))
