import base64
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rcnb
from rcnb.core.text import figures
from rcnb.export.html import from_markdown
from rcnb.views.markdown import literal
from tests.support.helpers import each_model
from tests.support.members import random_results


def origin(result, symbol):
    row = next(line for line in result.sheet().markdown.splitlines() if line.startswith(f"| ${symbol}$"))
    return row.split("|")[5].strip(" *")


def test_the_sheet_has_its_parts_in_the_order_of_the_design():
    text = rcnb.beam_shear.example(a=1200).sheet().markdown
    parts = ["# Shear", "Maeda, T.", "V<sub>y</sub> = ", "⚠", "![", "## Inputs", "## Working", "## Plot"]
    places = [text.index(part) for part in [*parts, "no safety factor", "Evidence", f"rcnb {rcnb.__version__}"]]
    assert places == sorted(places)


def test_an_input_is_back_calculated_only_while_it_has_the_examples_value():
    slab = rcnb.slab_punching.example(a=400, x_d=None, p_d=0.01, E_c=None)
    found = [origin(slab, symbol) for symbol in ("a", "b", "h", "x_{d}", "E_{c}", "E_{s}")]
    assert found == ["given", "back-calculated", "printed", "assumed", "assumed", "default"]
    assert "Beside the paper" not in slab.sheet().markdown
    assert origin(rcnb.joint_moment.example(), "H") == "back-calculated"
    assert origin(rcnb.shell_stiffness.example(), r"\nu") == "assumed"
    assert origin(rcnb.column_bulging.example(), "h") == "illustrative"


def test_a_sheet_with_prestress_says_how_little_was_tested():
    assert "two prestressed tests" in rcnb.slab_punching.example().sheet().markdown
    assert "two prestressed tests" not in rcnb.slab_punching.example(sigma_pd=0).sheet().markdown


def test_a_japanese_sheet_in_kgf_has_its_answer_in_tf():
    assert "押し抜きせん断耐荷力: P = 101.5 tf" in rcnb.slab_punching.example().sheet(lang="ja", units="kgf").markdown
    with pytest.raises(rcnb.InputError, match="en, ja"):
        rcnb.slab_punching.example().sheet(lang="jp")


@each_model
def test_any_member_has_a_whole_sheet_drawing_and_marked_plot(model):
    drawings = set()
    results = random_results(model, 24, seed=2)
    for turn, (_, result) in enumerate(results):
        sheet = result.sheet(lang=("en", "ja")[turn % 2], units=("si", "kgf")[turn // 2 % 2])
        encoded = re.search(r"base64,([^)]*)", sheet.markdown)[1]
        drawing = base64.b64decode(encoded).decode("utf-8")
        assert ElementTree.fromstring(drawing).tag.endswith("svg")
        assert not re.search(r"\b(nan|inf|None)\b", drawing + sheet.markdown.replace(encoded, ""))
        assert "\\" not in from_markdown(sheet.markdown)  # all the LaTeX became MathML
        drawings.add(drawing)
    assert len(drawings) == len(results)
    assert "this case" in [trace.name for trace in model.example().plot().data]


def test_the_beam_is_drawn_to_scale():
    svg = base64.b64decode(re.search(r"base64,([^)]*)", rcnb.beam_shear.example(a=800).drawing().markdown)[1])
    corners = next(e for e in ElementTree.fromstring(svg) if e.tag.endswith("polygon")).get("points").split()
    (left, bottom), _, (right, top), _ = (map(float, corner.split(",")) for corner in corners)
    assert (right - left) / (bottom - top) == pytest.approx(1600 / 450, rel=0.005)


def test_arrays_show_as_a_table_and_plot_against_what_varies():
    beams = rcnb.beam_shear.example(p_w=[0, 0.0048])
    assert "421.1 kN" in beams._repr_markdown_()
    assert list(beams.plot().data[0].x) == [0, 0.0048]
    with pytest.raises(rcnb.InputError, match="one case"):
        beams.sheet()


class Reader(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.text, self.tags = "", set()
        self.feed(page)

    def handle_starttag(self, tag, _):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


@given(st.text("ab1 .:/$\\`*_{}[]()<>#|&~!+-=;梁", min_size=1).filter(str.strip))
def test_users_text_stays_text(typed):
    page = Reader(str(from_markdown(literal(typed))))
    assert page.text.split() == typed.split()
    assert page.tags <= {"p", "span"}


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.0004, "400.0e-6"), (0.00214, "0.002140"), (9.9996, "10.00"), (-1073.2, "-1073"), (999960, "1.000e6")],
)
def test_numbers_keep_four_figures(value, text):
    assert figures(value) == text


def test_a_saved_sheet_is_one_file_and_replaces_none(tmp_path):
    beam, path = rcnb.beam_shear.example(), tmp_path / "B1.html"
    beam.save(path, details={"project": "<Viaduct>", "Pier": "P3"})
    text = path.read_text(encoding="utf-8")
    assert "&lt;Viaduct&gt;</td>" in text and "421.1 kN" in text and "assets/" not in text
    with pytest.raises(rcnb.FileError, match="already exists"):
        beam.save(path)
    assert path.read_text(encoding="utf-8") == text


@pytest.mark.parametrize(("suffix", "start"), [("pdf", b"%PDF"), ("docx", b"PK"), ("xlsx", b"PK")])
def test_one_case_is_saved_in_any_format(tmp_path, suffix, start):
    assert rcnb.column_bulging.example().save(tmp_path / f"C1.{suffix}").read_bytes().startswith(start)
