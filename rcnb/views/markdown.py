"""Writing Markdown that reads the same in JupyterLab and in our own pages."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from rcnb.core.definition import ModelSpec
from rcnb.core.expr import Symbol
from rcnb.core.text import latex_of
from rcnb.core.units import Locale
from rcnb.graphics.style import typeset

# An underscore inside a word is no emphasis, so names such as p_w stay readable in the source.
_MARKUP = re.compile(r"[`*\[\]<>#|&~{}!]|(?<![^\W_])_|_(?![^\W_])|:(?=//)")
# MathJax looks for maths in the finished page, where an entity is a dollar sign again.
# It does not look across elements.
_MATHS = re.compile(r"[$\\]")
_NAME = re.compile(r"(?<![A-Za-z0-9_/])[A-Za-z][A-Za-z0-9_]*")
# Also a file's name.
_QUOTED = re.compile(
    r"""("[^"]*"|“[^”]*”|「[^」]*」|(?<!\w)'[^']*'(?![A-Za-z])|[\w-]+\.(?:csv|txt|tsv|xls[xm]?|ods)\b)"""
)


def _entity(match: re.Match[str]) -> str:
    return f"&#{ord(match[0])};"


def _escaped(text: str) -> str:
    return _MATHS.sub(lambda match: f"<span>{_entity(match)}</span>", _MARKUP.sub(_entity, text))


def literal(text: object) -> str:
    """Any text, a user's included, so that it shows as typed on one line."""
    return _as_one_paragraph(_escaped(" ".join(str(text).split())))


def _as_one_paragraph(line: str) -> str:
    if re.match(r"\d+[.)] ", line):  # no numbered list
        return re.sub(r"[.)]", _entity, line, count=1)
    return re.sub(r"^[-+=]", _entity, line)


def _with_powers(text: str) -> str:
    return re.sub(r"(?<=[cm]m)2\b", "²", text, flags=re.ASCII)


@lru_cache(maxsize=1024)
def prose(text: str) -> str:
    """A model's sentence, with its units set properly."""
    return literal(_with_powers(text))


@lru_cache(maxsize=1024)
def label(text: str) -> str:
    """A model's short label, with its symbols set properly."""
    line = typeset(_with_powers(" ".join(text.split())), "<sub>", "</sub>", _escaped)
    return re.sub(r"^[-+=]", _entity, line)


def _as_printed(symbol: Symbol) -> str:
    """What the working calls a quantity, in the spelling that `label` sets: S_d for demand."""
    if symbol.choices:
        return symbol.meaning.ja
    if symbol.latex.replace("'", "") == latex_of(symbol.name):
        return symbol.name
    words = symbol.latex.replace(r"\Delta", "Δ").replace("varepsilon", "eps").replace(",", "_")
    return re.sub(r"\\mathrm|[{}]|(?<=_)\\", "", words).replace("\\", " ").strip()


def spoken(text: str, definition: ModelSpec, say: Locale) -> str:
    """With the symbols of the working for the names of quantities. In English, a name that is a word stays that word."""

    def printed(match: re.Match[str]) -> str:
        symbol = definition.symbols.get(match[0])
        if symbol is None:
            return match[0]
        if say.lang == "ja":
            return _as_printed(symbol)
        if "_" not in symbol.name:
            return match[0]
        return f"the {symbol.meaning.en}" if symbol.choices else _as_printed(symbol)

    return _NAME.sub(printed, text)


def sentence(text: str, definition: ModelSpec, say: Locale) -> str:
    """A model's sentence on its sheet. What stands in quotation marks was typed, or is to be, and stays as it is."""
    parts = []
    for place, part in enumerate(_QUOTED.split(" ".join(text.split()))):
        if place % 2:
            parts.append(_escaped(part))
        else:
            parts.append(typeset(_with_powers(spoken(part, definition, say)), "<sub>", "</sub>", _escaped))
    return _as_one_paragraph("".join(parts))


def capital(text: str) -> str:
    """With a capital first letter, unless it opens with a symbol."""
    return text[:1].upper() + text[1:] if re.match(r"[a-z][a-z'-]+[ ,]|[a-z]{3,}$", text) else text


def marked(role: str, block: str) -> str:
    """A block that says what it is, so that pages and documents can set it so. A notebook does not show the mark."""
    return f"<!-- rcnb:{role} -->\n\n{block}"


def quote(paragraphs: Iterable[str]) -> str:
    """Those that are empty are left out."""
    return "\n>\n".join(f"> {paragraph}" for paragraph in paragraphs if paragraph)


def table(header: Sequence[str], align: str, rows: Iterable[Sequence[str]]) -> str:
    """`align` has an l or an r for each column."""
    rule = [":--" if side == "l" else "--:" for side in align]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, rule, *rows))


def bullets(items: Iterable[str]) -> str:
    return "\n".join(f"- {item}" for item in items)
