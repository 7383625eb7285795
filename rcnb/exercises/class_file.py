"""What was set, as `rcnb mark` needs it: `class.json` in an exercises folder, or else the first release's handouts."""

import csv
import json
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from rcnb.cases.writer import unguard
from rcnb.catalogue import from_code
from rcnb.core.dice import Student
from rcnb.core.entry import quote
from rcnb.core.errors import FileError, UserError
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.exercises.numbers import Exercise
from rcnb.exercises.unrun import read_handout, read_json
from rcnb.reading.cells.grid import about
from rcnb.reading.roster import student_key

NAME = "class.json"
VERSION = 1


class ClassSet(NamedTuple):
    code: str  # the model, as `Paper.code`
    say: Locale
    exercises: list[Exercise]
    steps: list[str]  # that were asked for, as the handouts name them
    graded: bool = False

    def paper(self) -> Paper:
        """A model of the teacher's own is run from its text."""
        try:
            return from_code(self.code)
        except UserError:
            raise
        except (SyntaxError, ValueError, TypeError, ImportError):
            message = Text("The folder's model, {code}, is not known.", "フォルダのモデル {code} は不明です。")
            raise FileError(message.fill(code=quote(self.code))) from None

    def as_bytes(self) -> bytes:
        students = [{"name": one.student.name, "key": one.student.key, "inputs": one.inputs} for one in self.exercises]
        content = {
            "format": "rcnb-class",
            "version": VERSION,
            "model": self.code,
            "lang": self.say.lang,
            "units": self.say.units,
            "steps": self.steps,
            "graded": self.graded,
            "students": students,
        }
        return (json.dumps(content, ensure_ascii=False, indent=1) + "\n").encode("utf-8")


def _from_json(fields: Any) -> ClassSet:
    try:
        is_later = fields["version"] > VERSION
        if not is_later:
            exercises = []
            for one in fields["students"]:
                exercises.append(Exercise(Student(str(one["name"]), str(one["key"])), dict(one["inputs"])))
            say, names = Locale(fields["lang"], fields["units"]), [str(name) for name in fields["steps"]]
            if not exercises or not names:
                raise ValueError
            return ClassSet(str(fields["model"]), say, exercises, names, bool(fields.get("graded")))
    except (ValueError, TypeError, KeyError):
        raise FileError(
            Text(
                "it is damaged. Run `rcnb exercises` again, with the same roster and seed, into a new folder.",
                "壊れています。同じ名簿とシードで、新しいフォルダに `rcnb exercises` を再実行してください。",
            )
        ) from None
    raise FileError(
        Text("it was written by a later rcnb. Upgrade.", "新しい版の rcnb で作成されています。更新してください。")
    )


def _roster_order(folder: Path) -> dict[str, int]:
    """From answers.csv, if that is still as it was written."""
    with suppress(OSError, ValueError, csv.Error), (folder / "answers.csv").open(encoding="utf-8-sig") as file:
        return {unguard(row[0]): number for number, row in enumerate(csv.reader(file)) if row}
    return {}


def _from_handouts(folder: Path, paths: list[Path]) -> ClassSet:
    exercises, settings = [], set()
    for path in paths:
        with about(path):
            found = read_handout(path)
            if not (found.student and found.model and found.inputs and found.answers):
                raise FileError(Text("it is not as rcnb wrote it.", "rcnb が作成したときの内容ではありません。"))
        exercises.append(Exercise(Student(found.student, student_key(found.student)), found.inputs))
        settings.add((found.model, found.lang or "en", found.units or "si", tuple(found.answers)))
    if len(settings) > 1 or len({one.student.key for one in exercises}) < len(exercises):
        message = Text(
            "{folder} holds other notebooks beside those that rcnb wrote. Move those out of it.",
            "{folder} に、rcnb が作成したもの以外のノートブックがあります。別の場所に移してください。",
        )
        raise FileError(message.fill(folder=folder / "handouts"))
    code, lang, units, names = settings.pop()
    order = _roster_order(folder)
    exercises.sort(key=lambda one: order.get(one.student.name, len(order)))
    return ClassSet(code, Locale(lang, units), exercises, list(names))


def read_class(folder: Path) -> ClassSet:
    unfinished = (folder / ".rcnb").is_dir() and not (folder / "index.html").exists()
    if (folder / NAME).is_file() and not unfinished:
        with about(folder / NAME):
            return _from_json(read_json(folder / NAME))
    handouts = sorted(path for path in (folder / "handouts").glob("*.ipynb") if not path.name.startswith("."))
    if handouts and not unfinished:
        return _from_handouts(folder, handouts)
    message = Text(
        "{folder} is no whole folder of `rcnb exercises`. Name the folder that it wrote, or write that again "
        "with the same roster and seed.",
        "{folder} は `rcnb exercises` が作成した完全なフォルダではありません。作成したフォルダを指定するか、"
        "同じ名簿とシードで作成し直してください。",
    )
    raise FileError(message.fill(folder=folder))
