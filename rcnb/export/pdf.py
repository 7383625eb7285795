"""A report, or a book of reports, as a PDF."""

import io
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, NameObject

from rcnb.core.errors import InputError
from rcnb.core.units import Locale
from rcnb.export.content import IN_CASE, fields, logo_of, read, running
from rcnb.export.markup import TypstWriter, array, plain
from rcnb.export.tools import forget_layouts, quoted, typeset
from rcnb.export.tree import printable
from rcnb.views.title_block import LOGO

_RUN = 8  # chapters typeset at once: Typst needs megabytes for each, and every run embeds its own glyphs


class _Chapter(NamedTuple):
    name: str
    heading: str  # its foot and its title block, as Typst's arguments
    markup: str
    pictures: Mapping[str, bytes]


def _boxes(title_block: Mapping[str, str], say: Locale) -> str:
    logo = logo_of(title_block.get(LOGO))
    picture = f"image({quoted(logo.name)},width:{logo.width:.1f}pt)" if logo else "none"
    return array(
        [picture, *(f"({quoted(label)},[{plain(text)}])" for label, text in fields(title_block, say).values())]
    )


def _with_logo(pictures: Mapping[str, bytes], title_block: Mapping[str, str]) -> Mapping[str, bytes]:
    logo = logo_of(title_block.get(LOGO))
    return {**pictures, logo.name: logo.content} if logo else pictures


def _foot(title_block: Mapping[str, str], say: Locale, name: str) -> str:
    return quoted(running(fields(title_block, say), name))


def _document(title: str, say: Locale, title_block: Mapping[str, str], body: str, files: Mapping[str, bytes]) -> bytes:
    author = fields(title_block, say)["author"][1]
    setup = f"#show: report.with({quoted(title)},{array([quoted(author)] if author else [])},{quoted(say.lang)})"
    look = Path(__file__).with_name("report.typ").read_text(encoding="utf-8")
    return typeset(f"{look}\n{setup}\n{body}", _with_logo(files, title_block))


def pdf(notebook: Any, say: Locale, title_block: Mapping[str, str], case: str = "") -> bytes:
    """An executed notebook as an A4 PDF. Raises InputError for what cannot be printed, such as a damaged picture."""
    content = read(notebook, say)
    foot = _foot(title_block, say, printable(case) or content.title)
    body = f"#sheet({foot},{_boxes(title_block, say)})[\n{TypstWriter(content).markup}\n]"
    return _document(content.title, say, title_block, body, content.pictures)


def _chapters(given: Iterable[tuple[str, Any, Mapping[str, str]]], say: Locale) -> Iterator[_Chapter]:
    for typed, notebook, title_block in given:
        name = printable(" ".join(typed.split())) or "-"
        try:
            content = read(notebook, say)
            heading = f"{_foot(title_block, say, name)},{_boxes(title_block, say)}"
            yield _Chapter(name, heading, TypstWriter(content).markup, _with_logo(content.pictures, title_block))
        except InputError as error:
            raise InputError(IN_CASE.fill(name=name, why=error.text)) from None


def _run(chapters: list[_Chapter], before: int, say: Locale) -> bytes:
    """Some chapters, whose pages are numbered on from `before`."""
    body = "\n".join(f"#chapter({one.heading},[{plain(one.name)}],{before})[\n{one.markup}\n]" for one in chapters)
    try:
        return _document("", say, {}, body, {name: file for one in chapters for name, file in one.pictures.items()})
    except InputError as error:
        if len(chapters) == 1:
            raise InputError(IN_CASE.fill(name=chapters[0].name, why=error.text)) from None
        for one in chapters:  # to name the one at fault
            _run([one], before, say)
        raise


def _bound(front: bytes, runs: list[bytes]) -> bytes:
    """One file, with its contents linked and its pages labelled as they are printed."""
    whole = PdfWriter(clone_from=io.BytesIO(front), keep_initial_header=True)
    leading = len(whole.pages)
    for run in runs:
        whole.append(io.BytesIO(run))
    for page in whole.pages[:leading]:
        for link in (one.get_object() for one in page.annotations or ()):
            address = str(link["/A"].get("/URI", "")) if "/A" in link else ""
            if address.startswith("page:"):
                target = whole.pages[leading + int(address.removeprefix("page:")) - 1]
                link[NameObject("/Dest")] = ArrayObject([target.indirect_reference, NameObject("/Fit")])
                del link["/A"]
    whole.set_page_label(0, leading - 1, "/r")  # type: ignore[arg-type]
    if runs:
        whole.set_page_label(leading, len(whole.pages) - 1, "/D")  # type: ignore[arg-type]
    file = io.BytesIO()
    whole.write(file)
    return file.getvalue()


def book(
    title: str,
    summary: str,
    chapters: Iterable[tuple[str, Any, Mapping[str, str]]],
    say: Locale,
    title_block: Mapping[str, str],
) -> bytes:
    """A cover, the `summary` (Markdown), contents, and a chapter for each (name, notebook, title block).

    `chapters` is read a few at a time. Raises InputError, which names the case, for what cannot be printed.
    """
    title, waiting = printable(title), _chapters(chapters, say)
    runs: list[bytes] = []
    entries: list[str] = []
    pages = 0
    while some := list(islice(waiting, _RUN)):
        runs.append(_run(some, pages, say))
        forget_layouts()
        made = PdfReader(io.BytesIO(runs[-1]))
        starts = [made.get_destination_page_number(mark) or 0 for mark in made.outline if not isinstance(mark, list)]
        entries += [f"([{plain(one.name)}],{pages + start + 1})" for one, start in zip(some, starts, strict=True)]
        pages += len(made.pages)
    overview = read({"cells": [{"cell_type": "markdown", "source": summary}]}, say)
    foot, boxes = _foot(title_block, say, "" if title_block.get("project") else title), _boxes(title_block, say)
    front = [
        f"#cover([{plain(title)}],{boxes})",
        f"#front({foot})[",
        f"#part({quoted(say('Summary', '総括表'))})[\n#title-block({boxes})\n{TypstWriter(overview).markup}\n]",
        f"#v(12pt)#part({quoted(say('Contents', '目次'))},contents({array(entries)}))]",
    ]
    return _bound(_document(title, say, title_block, "\n".join(front), overview.pictures), runs)
