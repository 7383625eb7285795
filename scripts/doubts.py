"""The manual's list of doubts, and of the words that tables share, made from the reader's rules and vocabulary.

python -m scripts.doubts
"""

from pathlib import Path

from rcnb.reading import class_words, rules, vocabulary
from rcnb.reading.records import words as record_words

PAGE = Path(__file__).parents[1] / "docs" / "reference" / "doubts.md"
_OPENING = """# Doubts

<!-- Made by `python -m scripts.doubts`. Edit the rules in rcnb/reading/, and not this page. -->

A doubt is something in a file that rcnb could not be sure of. Its message names the cell, and the option that settles it.

- A doubt that **stops** gives no results, and the exit status 2. One run lists the doubts of all its files.
- A doubt that **qualifies** is a warning. Each member that it touches has the status `warning`, and its OK is conditional.

In Python, a stop is a `FileError` whose `doubts` each have a `rule` from this page.
"""
_SECTIONS = {
    "Members, forces and test databases": rules,
    "Test records": record_words,
    "Rosters and answers": class_words,
}
_WORDS = {
    "Units of force": vocabulary.FORCE_UNITS,
    "Units of length": vocabulary.LENGTH_UNITS,
    "Other units": vocabulary.OTHER_UNITS,
    "Other spellings, in brackets or a row of units": [
        f"{typed} = {unit}" for typed, unit in vocabulary.UNIT_SPELLINGS.items()
    ],
    "A storey": vocabulary.STOREYS,
    "A building": vocabulary.BUILDINGS,
    "A grid line": vocabulary.GRID_LINES,
    "A zone of a beam": vocabulary.ZONES,
    "The column of load cases": vocabulary.LOAD_CASES,
    "The place along a member": vocabulary.STATIONS + vocabulary.NODES,
    "Single loads": [word for kind in (*vocabulary.GRAVITY_LOADS, *vocabulary.OTHER_LOADS) for word in kind],
    "A total": vocabulary.TOTALS,
}


def page() -> str:
    lines = [_OPENING]
    for title, module in _SECTIONS.items():
        lines += [f"## {title}", "", "| Rule | Effect | When |", "|---|---|---|"]
        for rule in (value for value in vars(module).values() if isinstance(value, rules.Rule)):
            lines.append(f"| `{rule.name}` | {'stops' if rule.stops else 'qualifies'} | {rule.reason} |")
        lines.append("")
    lines += ["## Words that rcnb knows", "", "The lists are in `rcnb/reading/vocabulary.py`.", ""]
    lines += ["| What | Words |", "|---|---|"]
    lines += [f"| {what} | {', '.join(f'`{word}`' for word in words)} |" for what, words in _WORDS.items()]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
