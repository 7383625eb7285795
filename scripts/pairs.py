"""Finds the pairs of English and Japanese in the source, and the words that are written so that no script can reach them.

    python -m scripts.pairs [PATH ...]

lists each pair that is no plain literal, and each error that has no Japanese. It prints nothing when all is well.
"""

import ast
import json
import re
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).parents[1]
JAPANESE = re.compile("[ぁ-んァ-ヶ一-龥、。（）「」：]")

_STRING = r"""(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')"""
_IN_A_PAGE = re.compile(rf"\bsay\(\s*((?:{_STRING}\s*)+),\s*({_STRING}(?:\s*{_STRING})*)\s*,?\s*\)")
_PAIR_MAKERS = ("Text", "_Text", "say", "_say", "Locale", "BarsError")
# A tuple in these lists the words that a table's header may have. They are read, and never shown.
_VOCABULARIES = ("rcnb/reading/", "glossary.py", "headers.py")


class Pair(NamedTuple):
    en: str
    ja: str
    path: Path
    line: int
    start: int  # of the Japanese literal, with its quotes, in the file's text
    end: int


def _name(node: ast.expr) -> str:
    if isinstance(node, ast.Call):
        return _name(node.func)
    if isinstance(node, ast.Attribute):
        return node.attr
    return node.id if isinstance(node, ast.Name) else ""


def _words(node: ast.expr) -> str | None:
    """The literal words of a string, however it is put together. None if it has none."""
    if isinstance(node, ast.Constant):
        return node.value if isinstance(node.value, str) else None
    if isinstance(node, ast.JoinedStr):
        parts = node.values
    elif isinstance(node, ast.BinOp):
        parts = [node.left, node.right]
    elif isinstance(node, ast.IfExp):
        parts = [node.body, node.orelse]
    elif isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.func.attr in ("format", "join"):
        parts = [node.func.value]
    else:
        return None
    found = [words for words in map(_words, parts) if words is not None]
    return "".join(found) if found or isinstance(node, ast.JoinedStr) else None


def _halves(path: Path, text: str) -> Iterator[tuple[ast.expr, ast.expr]]:
    is_vocabulary = any(part in path.as_posix() for part in _VOCABULARIES)
    for node in ast.walk(ast.parse(text)):
        is_declared = isinstance(node, ast.Call) and _name(node) in _PAIR_MAKERS
        if is_declared:
            items = node.args
        elif isinstance(node, ast.Tuple) and not is_vocabulary:
            items = node.elts
        else:
            continue
        if len(items) != 2:
            continue
        en, ja = _words(items[0]), _words(items[1])
        if JAPANESE.search(ja or "") and (is_declared or (en and not JAPANESE.search(en))):
            yield items[0], items[1]


def in_python(path: Path, text: str) -> list[Pair]:
    lines = text.split("\n")

    def position(line: int, column: int) -> int:  # ast counts a line in bytes
        return sum(len(before) + 1 for before in lines[: line - 1]) + len(lines[line - 1].encode()[:column].decode())

    found = []
    for en, ja in _halves(path, text):
        if isinstance(en, ast.Constant) and isinstance(ja, ast.Constant):
            start, end = position(ja.lineno, ja.col_offset), position(ja.end_lineno, ja.end_col_offset)
            found.append(Pair(en.value, ja.value, path, en.lineno, start, end))
    return sorted(found, key=lambda pair: pair.start)


def in_page(path: Path, text: str) -> list[Pair]:
    """The calls of `say` in a Jinja template."""
    found = []
    for match in _IN_A_PAGE.finditer(text):
        en, ja = (ast.literal_eval(f"({half})") for half in match.groups())
        found.append(Pair(en, ja, path, text.count("\n", 0, match.start()) + 1, *match.span(2)))
    return found


def _twins(twin: dict[str, Any], english: dict[str, str]) -> Iterator[tuple[str, str]]:
    both = list(twin.get("solution", {}).values())
    for key, entry in twin.get("cell", {}).items():
        yield from entry.get("words", {}).items()
        if "ja" in entry and key in english:
            yield english[key], entry["ja"]
        if "site" in entry:
            both.append(entry["site"])
    for entry in twin.get("prediction", {}).values():
        yield from zip(entry["choices"]["en"], entry["choices"]["ja"], strict=True)
        both += [entry["question"], entry["answer"]]
    for pair in both:
        yield pair["en"], pair["ja"]


def in_twin(path: Path, text: str) -> list[Pair]:
    """The twin of a lesson. The English of its cells is in the notebook."""
    notebook = json.loads((path.parents[1] / f"{path.stem}.ipynb").read_text(encoding="utf-8"))
    english = {cell["id"]: "".join(cell["source"]) for cell in notebook["cells"]}
    found: dict[int, Pair] = {}
    for en, ja in _twins(tomllib.loads(text), english):
        if not JAPANESE.search(ja):
            continue
        literal = f"'''\n?{re.escape(ja)}'''|{re.escape(json.dumps(ja, ensure_ascii=False))}"
        spans = [match.span() for match in re.finditer(literal, text) if match.start() not in found]
        if not spans:
            raise ValueError(f"{path}: write {ja[:30]!r} between three single quotes.")
        found[spans[0][0]] = Pair(en, ja, path, text.count("\n", 0, spans[0][0]) + 1, *spans[0])
    return sorted(found.values(), key=lambda pair: pair.start)


def not_plain(path: Path, text: str) -> list[int]:
    """The lines where a pair is an f-string, or is put together from pieces."""
    lines = []
    for en, ja in _halves(path, text):
        has_words = re.search(r"\w", _words(ja) or "")  # and is not only a comma that joins other pairs
        if has_words and not (isinstance(en, ast.Constant) and isinstance(ja, ast.Constant)):
            lines.append(en.lineno)
    return sorted(lines)


def bare_errors(text: str) -> list[int]:
    """The lines where an error that a user can cause is made from English alone."""
    lines = []
    for node in ast.walk(ast.parse(text)):
        if not (isinstance(node, ast.Call) and node.args):
            continue
        is_error = re.fullmatch("(Input|File|User|Doubts|Notebook|OutOfReach|AmbiguousNumber)Error", _name(node))
        message = node.args[0]
        is_unknown = isinstance(node.func, ast.Name) and node.func.id == "unknown"  # its first argument is the kind
        if (is_error or is_unknown) and (_words(message) is not None or _name(message) in ("en", "str")):
            lines.append(node.lineno)
    return sorted(lines)


def faults(paths: list[Path]) -> list[str]:
    found = []
    for path in paths:
        text = path.read_text(encoding="utf-8")
        found += [
            f"{path}:{line}: write this pair as two plain literals, and fill it" for line in not_plain(path, text)
        ]
        found += [f"{path}:{line}: give this error its Japanese, as a Text" for line in bare_errors(text)]
    return found


def main() -> int:
    paths = []
    for given in map(Path, sys.argv[1:] or ["rcnb"]):
        paths += sorted(given.rglob("*.py")) if given.is_dir() else [given]
    found = faults(paths)
    for fault in found:
        print(fault)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
