"""Names each twin of a lesson's cell that is missing or out of date, and says what to write.

    python -m scripts.twins

It prints nothing when all is well, and changes no file.
"""

import ast
import io
import re
import sys
import tokenize
import zlib
from collections import Counter
from typing import Any

from rcnb.lessons import _text
from scripts.pairs import JAPANESE


def mark(english: str) -> str:
    """Stands for the English that a twin was translated from."""
    return f"{zlib.crc32(english.strip().encode()):08x}"


def _facts(text: str) -> Counter[str]:
    """What a translation must keep: formulas, code, links, headings, and numbers that nobody spells out."""
    found = set(re.findall(r"\$\$.+?\$\$|\$.+?\$|`.+?`|\]\(.+?\)", text))
    words = re.sub(r"\$\$.+?\$\$|\$.+?\$", "", text)
    found |= set(re.findall(r"\d+[.,]\d+|\d{3,}|\d+[%°]", words, re.ASCII))
    return Counter(found) + Counter(re.findall(r"^(?:#+|\||-|\d\.) ", text, re.MULTILINE))


def _pair_faults(where: str, pair: dict[str, Any]) -> list[str]:
    en, ja = pair.get("en", ""), pair.get("ja", "")
    if isinstance(en, list):
        if len(en) != len(ja):
            return [f"{where} has {len(en)} choices in English, and {len(ja)} in Japanese."]
        en, ja = "\n".join(en), "\n".join(ja)
    if not en or not JAPANESE.search(ja):
        return [f"{where} needs both English and Japanese."]
    differences = (_facts(en) - _facts(ja)) + (_facts(ja) - _facts(en))
    return [f"{where} has these in one language only: {sorted(differences)}"] if differences else []


def _prose_faults(where: str, source: str, entry: dict[str, Any]) -> list[str]:
    line = f'mark = "{mark(source)}"'
    if "ja" not in entry:
        return [f"{where} is missing. Add it, with {line} and ja = '''...''' for: {source[:50]!r}"]
    if entry.get("mark") != mark(source):
        return [f"{where} is out of date, as its English has changed. Correct its Japanese, then write {line}."]
    found = _pair_faults(where, {"en": source, "ja": entry["ja"]})
    return found + (_pair_faults(f"{where} site", entry["site"]) if "site" in entry else [])


def _code_faults(where: str, source: str, entry: dict[str, Any]) -> list[str]:
    words = entry.get("words", {})
    found = [
        f"{where} is out of date, as the cell no longer says {phrase!r}." for phrase in words if phrase not in source
    ]
    for token in tokenize.generate_tokens(io.StringIO(source).readline):
        comment = token.string.lstrip("# ")
        if token.type == tokenize.COMMENT and re.search("[a-z]{3}", comment) and comment not in words:
            found.append(f"{where} lacks the Japanese for the comment {comment!r}. Add it to that cell's words.")
    return found


def _folded_faults(code: str, twin: dict[str, Any]) -> list[str]:
    found = []
    for call, kind in (("predict", "prediction"), ("solution", "solution")):
        for key in re.findall(rf"lesson\.{call}\(\s*(\d+|\"[^\"]*\"|'[^']*')", code):
            if str(ast.literal_eval(key)) not in twin[kind]:
                found.append(f"[{kind}.{ast.literal_eval(key)}] is missing.")
    for key, entry in twin["prediction"].items():
        for part in ("question", "choices", "answer"):
            found += _pair_faults(f"[prediction.{key}] {part}", entry.get(part, {}))
        if entry.get("right") not in range(1, len(entry.get("choices", {}).get("en", ())) + 1):
            found.append(f"[prediction.{key}] needs `right`: the number of its right choice, from 1.")
    for key, entry in twin["solution"].items():
        found += _pair_faults(f"[solution.{key}]", entry)
    return found


def faults(notebook: dict[str, Any], twin: dict[str, Any]) -> list[str]:
    found, code = [], ""
    for cell in notebook["cells"]:
        where, source, entry = f"[cell.{cell['id']}]", "".join(cell["source"]), twin["cell"].get(cell["id"], {})
        if cell["cell_type"] == "code":
            found += _code_faults(where, source, entry)
            code += source + "\n"
        else:
            found += _prose_faults(where, source, entry)
    ids = {cell["id"] for cell in notebook["cells"]}
    found += [f"[cell.{key}] has no cell in the notebook. Delete it." for key in twin["cell"] if key not in ids]
    return found + _folded_faults(code, twin)


def faults_of(name: str) -> list[str]:
    return [f"notebooks/twins/{name}.toml: {fault}" for fault in faults(_text.english(name), _text.twin(name))]


def main() -> int:
    found = [fault for name in _text.NOTEBOOKS for fault in faults_of(name)]
    for fault in found:
        print(fault)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
