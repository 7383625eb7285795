"""LaTeX as Word's equations, by pandoc; and as Typst, by way of pandoc's MathML.

pandoc's own Typst writer leaves grouping to Typst's rules of precedence, and so moves part of a numerator of two lines
out of its fraction. Here every group is the argument of a call, and every character is escaped.
"""

import io
import re
import zipfile
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from rcnb.export.shapes import ByShape, Formula
from rcnb.export.tools import legible, pandoc, quoted

NEW_LINE = " \\ "
_APPLIED = "\u2061"  # follows the name of a function
_VARIANTS = {
    "normal": "upright", "bold": "bold", "italic": "italic", "script": "cal", "double-struck": "bb", "fraktur": "frak",
    "sans-serif": "sans", "monospace": "mono",
}  # fmt: skip
_SCRIPTS = {"msub": "b", "msup": "t", "msubsup": "bt", "munder": "b", "mover": "t", "munderover": "bt"}
_OVER = {"\u00af": "overline", "\u203e": "overline", "\u23de": "overbrace"}
_UNDER = {"_": "underline", "\u0332": "underline", "\u23df": "underbrace"}
_NOTHING = '""'
_APART = "rcnbNextFormula"
_WORD_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'


def _script(formula: Formula) -> str:
    """LaTeX as pandoc reads it in HTML."""
    body = formula.latex.replace("</", "< /").replace("<!", "< !")
    kind = "math/tex; mode=display" if formula.displayed else "math/tex"
    return f'<script type="{kind}">{body}</script>'


def _letters(text: str) -> str:
    return "".join(f"\\u{{{ord(letter):x}}}" for letter in legible(text))


def _token(element: Element) -> str:
    text, variant = element.text or "", element.get("mathvariant", "")
    if element.tag == "mo" and text.isalpha() and text.isascii():
        return f"op({quoted(text)})"
    is_one_sign = element.tag == "mo" or (element.tag == "mi" and len(text) == 1)
    written = _letters(text) if is_one_sign else quoted(text)
    if size := element.get("minsize"):
        per_cent = float(size.removesuffix("%")) if size.endswith("%") else 100 * float(size.removesuffix("em"))
        return f"lr({written},size:#{per_cent}%)"
    if variant == "bold":
        return f"bold(upright({written}))"
    return f"{_VARIANTS[variant]}({written})" if variant in _VARIANTS and element.tag != "mo" else written


def _is_fence(element: Element, form: str) -> bool:
    return element.tag == "mo" and element.get("stretchy") == "true" and element.get("form") == form


def _sequence(elements: list[Element]) -> str:
    parts: list[str] = []
    for before, element in zip([None, *elements], elements, strict=False):
        if element.text != _APPLIED:
            parts.append(_written(element))
        elif before is not None and before.text:
            parts[-1] = f"op({quoted(before.text)})"
        elif parts:
            parts[-1] = f"op({parts[-1]})"
    whole = "".join(parts) or _NOTHING
    opens = bool(elements) and _is_fence(elements[0], "prefix")
    closes = bool(elements) and _is_fence(elements[-1], "postfix")
    if opens and closes:
        return f"lr({whole})"
    if opens:
        return f"lr({whole}{_NOTHING})"
    if closes:
        return f"lr({_NOTHING}{whole})"
    return whole


def _scripted(element: Element) -> str:
    base, *scripts = element
    body, mark = _written(base), scripts[0].text or ""
    if line := {"mover": _OVER, "munder": _UNDER}.get(element.tag, {}).get(mark):
        return f"{line}({body})"
    if element.tag == "mover" and scripts[0].get("accent") == "true" and len(mark) == 1:
        return f"accent({body},{_letters(mark)})"
    if element.tag == "msup" and mark == "\u2218":
        return f"{body}{_letters('°')}"
    if element.tag == "msup" and mark and set(mark) <= set("′″‴"):
        return f"{body}{_letters(mark)}"
    places = ",".join(f"{place}:{_written(one)}" for place, one in zip(_SCRIPTS[element.tag], scripts, strict=True))
    return f"attach({'scripts' if element.tag.startswith('msu') else 'limits'}({body}),{places})"


def _written(element: Element) -> str:
    tag, inner = element.tag, list(element)
    if tag in ("mi", "mn", "mo", "mtext", "ms"):
        return _token(element)
    if tag == "mspace":
        em = float(element.get("width", "0").removesuffix("em"))
        return f"#h({em}em);" + (_NOTHING if em >= 2 else "")  # a sign that opens a continued line is no unary one
    if tag == "mfrac":
        top, bottom = map(_written, inner)
        is_binomial = element.get("linethickness") == "0"
        return f"vec(delim:#none,{top},{bottom})" if is_binomial else f"frac({top},{bottom})"
    if tag == "mroot":
        return f"root({_written(inner[1])},{_written(inner[0])})"
    if tag in _SCRIPTS:
        return _scripted(element)
    if tag == "mtable":
        side = "left" if any(cell.get("columnalign") == "left" for cell in element.iter("mtd")) else "center"
        cells = ";".join(",".join(f"display({_written(cell)})" for cell in row) for row in inner)
        return f"mat(delim:#none,align:#{side},row-gap:#0.4em,{cells})"
    body = _sequence(inner)
    if tag == "menclose":
        return f"#boxed($display({body})$);" if element.get("notation") == "box" else f"cancel({body})"
    if tag == "mphantom":
        return f"#hide(${body}$);"
    if element.get("displaystyle") == "true":
        return f"display({body})"
    return f"sqrt({body})" if tag == "msqrt" else body


def _formula(mathml: str) -> str:
    top = ElementTree.fromstring(re.sub(r' xmlns="[^"]*"', "", mathml, count=1))[0][0]
    if top.tag == "mtable":  # as lines, which Typst aligns, and can part between pages
        return NEW_LINE.join("&".join(map(_written, row)) for row in top)
    return _written(top)


def _all_as_typst(formulas: list[Formula]) -> list[str | None]:
    page = pandoc("<hr>".join(f"<p>{_script(formula)}</p>" for formula in formulas), "--to=html", "--mathml")
    found = [re.search("<math .*</math>", part, re.DOTALL) for part in page.decode("utf-8").split("<hr />")]
    return [_formula(match[0]) if match else None for match in found]


def _all_as_word(formulas: list[Formula]) -> list[str | None]:
    made = pandoc("".join(f"<p>{_APART}{_script(formula)}</p>" for formula in formulas), "--to=docx")
    with zipfile.ZipFile(io.BytesIO(made)) as archive:
        document = archive.read("word/document.xml").decode("utf-8")
    document = re.sub(r"<m:nor />.*?</m:rPr>", f"<m:nor /></m:rPr>{_WORD_FONT}", document)
    found = [re.search("<m:oMath>.*</m:oMath>", part, re.DOTALL) for part in document.split(_APART)[1:]]
    return [match[0] if match else None for match in found]


as_typst = ByShape(_all_as_typst)  # what goes between Typst's dollar signs
as_word = ByShape(_all_as_word)  # an m:oMath element
