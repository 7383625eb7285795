"""`rcnb.save_figure`."""

import io
from xml.etree import ElementTree

import plotly.graph_objects as go
import pypdf
import pytest
from PIL import Image

import rcnb
from rcnb import beam_shear
from rcnb.lessons import Lesson
from tests.support.helpers import each_model


def words_of(path):
    return "".join(ElementTree.fromstring(path.read_bytes()).itertext())


@each_model
def test_every_models_plot_and_drawing_is_saved_with_its_words(model, tmp_path):
    result = model.example()
    assert "このケース" in words_of(rcnb.save_figure(result.plot(lang="ja"), tmp_path / "plot.svg"))
    assert words_of(rcnb.save_figure(result.drawing(), tmp_path / "drawing.svg"))


def test_a_pdf_has_its_text_and_a_png_is_fit_for_print(tmp_path):
    result = beam_shear.example()
    (page,) = pypdf.PdfReader(rcnb.save_figure(result.plot(lang="ja"), tmp_path / "plot.PDF")).pages
    assert "このケース" in page.extract_text()
    picture = Image.open(io.BytesIO(rcnb.save_figure(result.drawing(), tmp_path / "drawing.png").read_bytes()))
    assert picture.width > 1900 and len(picture.convert("RGB").getcolors(1 << 24)) > 20


def test_a_study_and_a_lessons_panels_are_figures_too(tmp_path):
    assert "change in" in words_of(rcnb.save_figure(beam_shear.example().sensitivity(), tmp_path / "study.svg"))
    assert words_of(rcnb.save_figure(Lesson("beam_shear").mechanism(), tmp_path / "panels.svg"))


def test_of_several_figures_one_must_be_chosen(tmp_path):
    with pytest.raises(rcnb.InputError, match="has 2 figures"):
        rcnb.save_figure(beam_shear.example(), tmp_path / "sheet.svg")
    assert "this case" in words_of(rcnb.save_figure(beam_shear.example(), tmp_path / "sheet.svg", number=2))


@pytest.mark.parametrize(
    ("figure", "name", "words"),
    [
        (3, "a.svg", "has none"),
        (go.Figure(), "a.jpg", "svg, pdf, png"),
        (go.Figure(go.Pie(values=[1])), "a.svg", "pie"),
    ],
)
def test_what_cannot_be_saved_whole_is_refused(figure, name, words, tmp_path):
    with pytest.raises(rcnb.InputError, match=words):
        rcnb.save_figure(figure, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_users_file_is_replaced_only_when_asked(tmp_path):
    (tmp_path / "a.svg").write_text("mine", encoding="utf-8")
    with pytest.raises(rcnb.FileError, match="replace=True"):
        rcnb.save_figure(beam_shear.example().drawing(), tmp_path / "a.svg")
    assert words_of(rcnb.save_figure(beam_shear.example().drawing(), tmp_path / "a.svg", replace=True))
