"""Lets an engineer correct the Japanese in a PO editor, such as Poedit, with no Python.

python -m scripts.japanese write ja.po    every pair of English and Japanese, to a new file
python -m scripts.japanese apply ja.po    the corrections in that file, back into the source
"""

import argparse
import json
import re
import sys
from collections import defaultdict
from pathlib import Path

from babel.messages import pofile
from babel.messages.catalog import Catalog, Message

from scripts import pairs, twins
from scripts.pairs import Pair

_PLACEHOLDER = re.compile(r"\$\$.+?\$\$|\$.+?\$|\{[^{}]*\}|[{}]")
_PIECE = 45  # letters of Japanese on one line of Python


def every_pair(root: Path) -> list[Pair]:
    found = []
    for path in sorted((root / "rcnb").rglob("*.py")):
        found += pairs.in_python(path, path.read_text(encoding="utf-8"))
    for path in sorted((root / "templates" / "pages").rglob("*.html")):
        found += pairs.in_page(path, path.read_text(encoding="utf-8"))
    for path in sorted((root / "notebooks" / "twins").glob("*.toml")):
        found += pairs.in_twin(path, path.read_text(encoding="utf-8"))
    return [pair for pair in found if pair.en]


def write(po: Path, root: Path = pairs.ROOT) -> int:
    """Gives the number of entries. An entry's context marks its Japanese as it is now, so that a correction shows."""
    catalog = Catalog(
        locale="ja", project="rcnb", header_comment="# Keep each {placeholder} and $formula$.", fuzzy=False
    )
    for pair in every_pair(root):
        place = (pair.path.relative_to(root).as_posix(), pair.line)
        catalog.add(pair.en, pair.ja, [place], context=twins.mark(pair.ja))
    for message in catalog:
        message.flags.discard("python-format")  # "19% more" is no format
    with po.open("xb") as file:
        pofile.write_po(file, catalog, width=0)
    return len(catalog)


def _refusal(message: Message, places: list[Pair]) -> str | None:
    if not places:
        return "the source has changed since this file was written. Write a new file, and correct it there"
    if message.fuzzy:
        return "it is marked as needing work"
    if not pairs.JAPANESE.search(message.string):
        return "it has no Japanese"
    before, after = set(_PLACEHOLDER.findall(places[0].ja)), set(_PLACEHOLDER.findall(message.string))
    if before - after:
        return f"it loses {' '.join(sorted(before - after))}"
    if after - before:
        return f"it adds {' '.join(sorted(after - before))}, which nothing fills"
    return None


def _literal(words: str, pair: Pair, text: str) -> str:
    """In place of the pair's Japanese. Python, Jinja and TOML all read JSON's strings."""
    if pair.path.suffix == ".toml" and text.startswith("'''", pair.start) and "'''" not in words + "'":
        return f"'''\n{words}'''" if "\n" in words else f"'''{words}'''"
    if pair.path.suffix != ".py" or len(words) <= _PIECE:
        return json.dumps(words, ensure_ascii=False)
    pieces = [json.dumps(words[at : at + _PIECE], ensure_ascii=False) for at in range(0, len(words), _PIECE)]
    return "(" + "\n".join(pieces) + ")"


def apply(po: Path, root: Path = pairs.ROOT) -> tuple[int, list[str]]:
    """Gives the number of corrections that were written, and why each other one was refused."""
    with po.open("rb") as file:
        catalog = pofile.read_po(file, abort_invalid=True)
    source = defaultdict(list)
    for pair in every_pair(root):
        source[pair.en, twins.mark(pair.ja)].append(pair)

    count, refused, edits = 0, [], defaultdict(list)
    for message in catalog:
        if not message.id or twins.mark(message.string) == message.context:
            continue
        places = source[message.id, message.context]
        if not places and source[message.id, twins.mark(message.string)]:
            continue  # it was applied before
        if why := _refusal(message, places):
            refused.append(f"{po}:{message.lineno}: the correction of {message.id[:60]!r} is refused: {why}.")
            continue
        count += 1
        for pair in places:
            edits[pair.path].append((pair, message.string))

    for path, changes in edits.items():
        text = path.read_text(encoding="utf-8")
        for pair, words in sorted(changes, key=lambda change: -change[0].start):
            text = text[: pair.start] + _literal(words, pair, text) + text[pair.end :]
        path.write_text(text, encoding="utf-8", newline="\n")
    return count, refused


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("action", choices=("write", "apply"))
    parser.add_argument("file", type=Path)
    given = parser.parse_args()
    try:
        if given.action == "write":
            print(f"{write(given.file)} pairs are in {given.file}.")
            return 0
        count, refused = apply(given.file)
    except (OSError, UnicodeError, pofile.PoFileError) as error:
        print(f"{given.file}: {error}", file=sys.stderr)
        return 2
    for line in refused:
        print(line, file=sys.stderr)
    print(f"Written: {count}. Refused: {len(refused)}. Next, run `ruff format` and the tests.")
    return 1 if refused else 0


if __name__ == "__main__":
    sys.exit(main())
