"""The Word file of a case."""

import io
import re
import subprocess
import zipfile
from collections import Counter
from itertools import cycle

import pytest

import rcnb
from rcnb.core.units import Locale
from rcnb.export.word import docx
from rcnb.graphics.chart import MIME
from tests.support.documents import (
    M,
    W,
    markdown,
    notebook,
    outputs,
    pages_of,
    part,
    pictures_in,
    showcase,
    squeezed,
    text_of,
)
from tests.support.helpers import MODELS, program


def words(element):
    return "".join(element.itertext())


@pytest.mark.parametrize(
    ("model", "lang"), list(zip(MODELS, cycle(["en", "ja"]))), ids=lambda one: getattr(one, "name", one)
)
def test_a_sheet_keeps_every_number_with_its_working_in_equations(model, lang, tmp_path):
    result = showcase(model)
    content = result.save(tmp_path / "a.docx", lang=lang).read_bytes()
    sheet = re.sub(r"!\[.*", "", result.sheet(lang=lang).markdown)
    equations = " ".join(map(words, part(content).iter(f"{M}oMath")))
    working = "".join(re.findall(r"\$\$.*?\$\$", sheet, re.DOTALL))
    for source, text in ((sheet, text_of(content)), (working, equations)):
        numbers = Counter(re.findall(r"\d+\.\d+", source))
        assert numbers.total() > 20
        assert [number for number, count in numbers.items() if text.count(number) < count] == []
    assert "\\" not in text_of(content)
    assert len(pictures_in(content)) == 2  # the drawing and the plot


def test_a_power_belongs_to_its_whole_bracket_and_a_fraction_is_words_own():
    document = part(docx(notebook(markdown(r"$$y = \frac{(a+b)^2}{c}$$")), Locale(), {}))
    (fraction,) = document.iter(f"{M}f")
    power = fraction.find(f"{M}num/{M}sSup")
    assert [words(power.find(M + side)) for side in ("e", "sup")] == ["a+b", "2"]
    assert words(fraction.find(f"{M}den")) == "c"


def test_a_fraction_under_a_fraction_bar_has_brackets():
    outer, inner = part(docx(notebook(markdown(r"$$\frac{1.4}{\frac{a}{d}}$$")), Locale(), {})).iter(f"{M}f")
    assert outer.find(f"{M}den/{M}d/{M}e/{M}f") is inner


def test_every_part_is_well_formed_and_every_style_is_defined(tmp_path):
    result = rcnb.beam_shear(b_w=300, d=400, a=1000, p_c="4-D29", fc=27.8, demand=400)
    content = result.save(tmp_path / "a.docx", details={"author": "<a & b>"}).read_bytes()
    names = zipfile.ZipFile(io.BytesIO(content)).namelist()
    parts = {name: part(content, name) for name in names if name.endswith((".xml", ".rels"))}
    used = {
        one.get(f"{W}val") for tree in parts.values() for one in tree.iter() if one.tag in (f"{W}pStyle", f"{W}rStyle")
    }
    defined = {style.get(f"{W}styleId") for style in parts["word/styles.xml"].iter(f"{W}style")}
    assert {"VerdictNG", "Step"} <= used <= defined
    assert "<a & b>" in words(parts["docProps/core.xml"])
    assert "Verdict: × NG" in text_of(content)


@pytest.mark.slow
def test_libreoffice_shows_numbered_pages_and_cuts_no_number_in_two(tmp_path):
    office = program("soffice", "libreoffice")
    path = showcase(rcnb.slab_punching).save(tmp_path / "a.docx", lang="ja", units="kgf", details={"member": "P3"})
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path, path]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    pages = pages_of((tmp_path / "a.pdf").read_bytes())
    for number, page in enumerate(pages, 1):
        assert f"P3/Slabofref.5byeq.9{number}/{len(pages)}" in squeezed(page)
    text = "\n".join(pages)
    assert "344000" in text  # the widest number in its column
    assert "¿" not in text  # LibreOffice's mark for a formula that it cannot read


def test_lists_links_and_pictures_refer_to_parts_that_are_there():
    source = "3. **third**\n   - [within](https://example.com/?a=1&b=2)\n4. x<sub>*i*</sub>"
    content = docx(notebook(markdown(source), outputs({MIME: {"data": [{"y": [1, 2]}]}})), Locale(), {})
    document, numbering = part(content), part(content, "word/numbering.xml")
    assert [one.get(f"{W}val") for one in document.iter(f"{W}numId")] == ["1", "2", "1"]
    assert [one.get(f"{W}val") for one in numbering.iter(f"{W}numFmt")] == ["decimal", "bullet"]
    assert next(numbering.iter(f"{W}start")).get(f"{W}val") == "3"
    targets = {one.get("Id"): one.get("Target") for one in part(content, "word/_rels/document.xml.rels")}
    used = {value for one in document.iter() for key, value in one.items() if "relationships}" in key}
    assert {targets[name] for name in used} == {"https://example.com/?a=1&b=2", "media/1.png", "footer.xml"}


@pytest.mark.parametrize(
    ("latex", "line"),
    [
        (r"\frac{1+2}{3 \times 4} \times 5 = -1.25", "(1 + 2)/(3 × 4) × 5 = −1.25"),
        (r"\frac{1.4}{\frac{6}{4}}", "1.4/(6/4)"),
        (r"\frac{\frac{1}{2}}{4}", "(1/2)/4"),
        (r"\frac{1}{2} b + 8/\frac{1}{2}", "(1/2)b + 8/(1/2)"),
        (r"\min\left(\sqrt{2+7}, \left|-4\right|\right)", "min(√(2 + 7), |−4|)"),
    ],
)
def test_a_line_of_the_short_form_keeps_its_meaning_as_plain_text(latex, line):
    document = part(docx(notebook(markdown(f"<!-- rcnb:lines -->\n\n- ${latex}$")), Locale(), {}))
    assert "".join(list(document.iter(f"{W}tc"))[-1].itertext()) == line
