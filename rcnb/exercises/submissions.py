"""What the students handed in, and whose each piece is."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from rcnb.core.entry import quote
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.core.units import SYSTEMS
from rcnb.exercises.form import ANSWERS_FORMAT, ANSWERS_VERSION
from rcnb.exercises.numbers import Exercise
from rcnb.exercises.unrun import read_handout, read_json
from rcnb.reading.roster import student_key


class Submission(NamedTuple):
    source: str  # the file, and the row of a table
    student: str  # as it is written there
    answers: Mapping[str, Any]
    inputs: Mapping[str, Any] | None = None  # of the problem that was answered, where it tells them
    units: str | None = None  # the system of its bare numbers, where it tells it
    is_from_a_form: bool = False  # which asked only for the steps that are in `answers`


class Register:
    """Finds a student by their name as the handout shows it, or by their id; failing that, by a part of those."""

    def __init__(self, exercises: Sequence[Exercise]) -> None:
        self.exercises = exercises
        self._exact: dict[str, set[int]] = {}
        self._loose: dict[str, set[int]] = {}
        for number, (student, *_) in enumerate(exercises):
            for key in (student.key, student_key(student.name)):
                self._exact.setdefault(key, set()).add(number)
            first, _, rest = student.name.partition(" ")
            if rest and re.search(r"\d{3}", first):  # an id, though the numbers may follow from the name
                self._exact.setdefault(student_key(first), set()).add(number)
            words = rest.replace(",", " ").split()
            names = (rest, "".join(words), "".join(words[1:] + words[:1]), student.name.replace(",", ""))
            for part in filter(None, (first, student.key, *names, student.name.removeprefix("student-"))):
                self._loose.setdefault(self._loosely(part), set()).add(number)

    @staticmethod
    def _loosely(text: str) -> str:
        """Without an address's domain, the leading zeros that a spreadsheet drops, or the .0 that a program adds."""
        return re.sub(r"^0+(?=[\d.]+$)|(?<=\d)\.0$", "", student_key(text).partition("@")[0])

    def is_exact(self, written: str) -> bool:
        return student_key(written) in self._exact

    def fitting(self, written: str) -> set[int]:
        """The students whom this may name."""
        if not written.strip() or self.is_exact(written):
            return self._exact.get(student_key(written), set())
        words = written.replace(",", " ").split() or [written]
        spellings = [written, "".join(words), "".join(words[1:] + words[:1])]  # also with the family name last
        if any(character.isdigit() for character in words[0]):  # an id, before a name that was since corrected
            spellings.append(words[0])
        for spelling in spellings:
            if self._loosely(spelling) in self._loose:
                return self._loose[self._loosely(spelling)]
        return set()

    def find(self, written: str) -> int | None:
        found = self.fitting(written)
        return min(found) if len(found) == 1 else None

    def with_inputs(self, inputs: Mapping[str, Any] | None) -> int | None:
        """The student who was set these numbers."""
        return next((number for number, one in enumerate(self.exercises) if one.inputs == inputs), None)


def _answers_file(path: Path, source: str) -> Submission:
    damaged = FileError(Text("it is no answers file, or is damaged.", "解答ファイルではないか、壊れています。"))
    fields = read_json(path)
    try:
        is_ours, is_later = fields["format"] == ANSWERS_FORMAT, fields["version"] > ANSWERS_VERSION
        if is_ours and not is_later:
            answers, inputs = dict(fields["answers"]), dict(fields["inputs"])
            return Submission(source, str(fields["student"]), answers, inputs, fields["units"])
    except (ValueError, TypeError, KeyError):
        raise damaged from None
    if not is_ours:
        raise damaged
    raise FileError(
        Text("it was written by a later rcnb. Upgrade.", "新しい版の rcnb で作成されています。更新してください。")
    )


def _notebook(path: Path, source: str) -> Submission:
    found = read_handout(path)
    if not found.answers:
        raise FileError(Text("it has no cell of answers.", "解答のセルがありません。"))
    return Submission(source, found.student, found.answers, found.inputs or None, found.units)


def read_submission(path: Path, source: str) -> Submission:
    """A file that a handout saved, or a notebook."""
    read = _notebook if path.suffix.lower() == ".ipynb" else _answers_file
    found = read(path, source)
    if found.units not in (None, *SYSTEMS):
        message = Text("its units are {units}, and not si or kgf.", "単位系が si でも kgf でもありません: {units}。")
        raise FileError(message.fill(units=quote(found.units)))
    return found


def files_in(path: Path) -> Iterator[tuple[Path, str]]:
    """Each with its name for messages. An LMS gives a folder for each student; hidden ones hold only copies."""
    if not path.is_dir():
        yield path, path.name
        return
    for found in sorted(path.rglob("*")):
        inside = found.relative_to(path)
        if found.is_file() and not any(part.startswith((".", "__MACOSX", "~$")) for part in inside.parts):
            yield found, inside.as_posix().encode("utf-8", "replace").decode("utf-8")
