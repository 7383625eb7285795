"""The one reading of Markdown, for pages, PDF and Word.

It gives HTML in which maths is still LaTeX, inside `<tex>` (in a line) or `<formula>` (displayed). A block that follows
the comment `<!-- rcnb:ROLE -->` has `data-role="ROLE"`. A step's caption and its formula lie together in one div.
"""

import html
import re
from functools import cache, lru_cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

_MARK = re.compile(r"<!-- rcnb:([a-z-]+) -->\s*")
_DISPLAYED = ("math_block", "amsmath")
_EMBEDDED = re.compile(r"(?<=\]\()data:image/[\w+.-]+;base64,[A-Za-z0-9+/=]+(?=\))")
_LONGEST_REMEMBERED = 15_000  # characters
_STAND_IN = "rcnb-picture-"


def _maths_rule(tag: str, end: str) -> Any:
    def rule(_: object, tokens: list[Token], at: int, *rest: object) -> str:
        return f"<{tag}>{html.escape(tokens[at].content.strip())}</{tag}>{end}"

    return rule


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    parser.use(dollarmath_plugin, double_inline=True, allow_labels=False, allow_digits=False).use(amsmath_plugin)
    parser.add_render_rule("math_inline", _maths_rule("tex", ""))
    parser.add_render_rule("math_inline_double", _maths_rule("formula", ""))
    for name in _DISPLAYED:
        parser.add_render_rule(name, _maths_rule("formula", "\n"))
    is_harmless = parser.validateLink
    parser.validateLink = lambda url: url.startswith(("data:image/", "file:")) or is_harmless(url)  # type: ignore[method-assign]
    parser.normalizeLink = lambda url: url  # type: ignore[method-assign]
    parser.render("")  # compiles the rules, before threads share them
    return parser


def _raw(text: str) -> Token:
    return Token("html_block", "", 0, content=text)


def _with_roles(tokens: list[Token]) -> list[Token]:
    marked: list[Token] = []
    role, caption_at = "", None
    for token in tokens:
        mark = _MARK.fullmatch(token.content) if token.type == "html_block" else None
        if mark:
            role = mark[1]
            continue
        if role == "step":
            role, caption_at = "", len(marked)
        elif role and token.type != "hr":  # a footer's rule comes before its words
            token.attrSet("data-role", role)
            role = ""
        marked.append(token)
        if caption_at is not None and token.type in _DISPLAYED:
            if len(marked) - caption_at == 4:  # a paragraph is three tokens
                marked.insert(caption_at, _raw('<div class="step" data-role="step">'))
                marked.append(_raw("</div>\n"))
            caption_at = None
    return marked


def render(text: str) -> str:
    """A short sheet is read for its page and again for each book, so what is short is remembered."""
    return _remembered(text) if len(text) < _LONGEST_REMEMBERED else _rendered(text)


@lru_cache(maxsize=256)
def _remembered(text: str) -> str:
    return _rendered(text)


def _rendered(text: str) -> str:
    # An embedded picture is long, and the parser would read it letter by letter.
    pictures: list[str] = []

    def set_aside(found: re.Match[str]) -> str:
        pictures.append(found[0])
        return f"{_STAND_IN}{len(pictures) - 1}"

    if _STAND_IN not in text:
        text = _EMBEDDED.sub(set_aside, text)
    parser = _parser()
    definitions: dict[str, Any] = {}
    rendered = str(parser.renderer.render(_with_roles(parser.parse(text, definitions)), parser.options, definitions))
    if pictures:
        return re.sub(rf"{_STAND_IN}(\d+)", lambda found: pictures[int(found[1])], rendered)
    return rendered
