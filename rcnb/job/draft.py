"""A job as a person has typed it into the job page so far, and what each click or keystroke does to it.

The browser keeps it, as JSON, so a reload or a new kernel loses nothing. Nothing here reads a table.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any

from rcnb.core.doubts import Choice
from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.job import file
from rcnb.job.request import Request

_FORCES = re.compile("force|load|断面力|応力|荷重", re.IGNORECASE)  # only a first guess, which the page shows
_TWO_JOBS = Text(
    "Give one job file at a time, and not {names}.", "ジョブファイルは1つずつ指定してください（{names}）。"
)
_HALF_A_ROW = Text(
    "Combination {number} needs both a name and a sum.", "{number} 番目の組合せには、名前と式の両方が必要です。"
)
_SAME_NAME = Text(
    "Two combinations are called {name}. Rename one.", "{name} という組合せが2つあります。名前を変えてください。"
)
_BOTH = Text(
    "There are combinations, and each row is also said to be a design force. Keep one of the two.",
    "組合せと「各行は設計断面力」の両方が指定されています。どちらか一方にしてください。",
)


def name_of(path: str) -> str:
    """Of a file that a job names, perhaps with a folder or a sheet. A browser tells only names."""
    return PureWindowsPath(file.paths(Request("", "", forces=[path]))[-1]).name


def field_for(choice: Choice) -> str | None:
    """The field to type in, for a choice that only says what kind of thing to give."""
    if choice.option == "combine" and choice.key:
        return "name.0"
    return f"{choice.option}.{choice.key}" if choice.value in ("HEADER", "VALUE") else None


@dataclass
class Draft:
    keys: dict[str, Any]  # those of the job file, but for the combinations
    files: dict[str, str] = field(default_factory=dict)  # by name: the label of its content
    rows: list[list[str]] = field(default_factory=list)  # each combination's name and sum, whole or not
    is_combined: bool = False  # each row of the forces is stated to be a design force
    name: str = "job.toml"
    member: str = ""  # whose sheet is open
    before: dict[str, Any] | None = None  # what Undo brings back

    @property
    def say(self) -> Locale:
        return Locale(self.keys.get("lang", "en"), self.keys.get("units", "si"))

    def take(self, request: Request) -> None:
        self.keys = file.settings(request)
        combinations = self.keys.pop("combinations", {})
        self.is_combined = combinations == "none"
        self.rows = [] if self.is_combined else [list(row) for row in combinations.items()]

    def _combinations(self) -> Mapping[str, str] | str | None:
        found: dict[str, str] = {}
        for number, row in enumerate(self.rows, 1):
            name, text = row[0].strip(), row[1].strip()
            if bool(name) != bool(text):
                raise InputError(_HALF_A_ROW.fill(number=number))
            if name in found:
                raise InputError(_SAME_NAME.fill(name=name))
            if name:
                found[name] = text
        if found and self.is_combined:
            raise InputError(_BOTH)
        return "none" if self.is_combined else found or None

    def request(self) -> Request:
        """Raises InputError where a combination is half typed."""
        return Request(**{"members": "", **self.keys}, combinations=self._combinations())

    def role(self, name: str) -> str:
        has_forces = name in map(name_of, self.keys.get("forces", []))
        if name_of(self.keys.get("members", "")) == name:
            return "both" if has_forces else "members"
        return "forces" if has_forces else ""

    def fields(self) -> dict[str, str | bool]:
        """What the page's fields hold, by their names. Any other is empty."""
        found: dict[str, str | bool] = {"lang": "en", "units": "si", "is_combined": self.is_combined}
        for key, value in self.keys.items():
            if isinstance(value, dict):
                found |= {f"{key}.{name}": str(cell) for name, cell in value.items()}
            elif not isinstance(value, list):
                found[key] = str(value)
        for number, (name, text) in enumerate(self.rows):
            found |= {f"name.{number}": name, f"sum.{number}": text}
        return found | {f"role.{name}": self.role(name) for name in self.files}

    def _remember(self) -> None:
        self.before = asdict(self) | {"before": None}

    def _put(self, key: str, value: Any) -> None:
        if value:
            self.keys[key] = value
        else:
            self.keys.pop(key, None)

    def _give_role(self, name: str, role: str) -> None:
        members = self.keys.get("members", "")
        forces = [path for path in self.keys.get("forces", []) if name_of(path) != name]
        if role in ("members", "both"):
            if members and role == "members" and self.role(name) == "forces":  # the two were the wrong way round
                forces.append(members)
            members = name
        elif name_of(members) == name:
            members = ""
        self._put("members", members)
        self._put("forces", [*forces, name] if role in ("forces", "both") else forces)

    def add(self, files: Mapping[str, str], contents: Mapping[str, bytes]) -> None:
        """A file takes the place of one of its name, and a job file that of all settings. Raises FileError."""
        jobs = [name for name in files if name.lower().endswith(".toml")]
        if len(jobs) > 1:
            raise FileError(_TWO_JOBS.fill(names=", ".join(jobs)))
        request = file.parse(contents[files[jobs[0]]], Path(jobs[0])) if jobs else None
        if self.files or self.rows or "set" in self.keys:
            self._remember()
        if request:
            self.take(request)
            self.name = jobs[0]
        for name, label in files.items():
            if name in jobs:
                continue
            if not request and name not in self.files and not self.role(name):
                is_forces = "members" in self.keys or _FORCES.search(name)
                self._give_role(name, "forces" if is_forces else "members")
            self.files[name] = label

    def type(self, name: str, value: Any) -> None:
        """`name` is a field's, as `fields` has them."""
        kind, _, key = name.partition(".")
        if kind in ("name", "sum"):
            self.rows += [["", ""] for _ in range(len(self.rows), int(key) + 1)]
            self.rows[int(key)][0 if kind == "name" else 1] = value
        elif kind in ("set", "map", "title"):
            table = {**self.keys.get(kind, {}), key: value}
            if not value.strip():
                del table[key]
            self._put(kind, table)
        elif kind == "role":
            self._give_role(key, value)
        elif kind == "is_combined":
            self.is_combined = value
        elif kind == "model":  # another model has other inputs
            self._remember()
            self.keys = {key: cell for key, cell in self.keys.items() if key not in ("checks", "set", "map")}
            self.keys["model"] = value
        elif kind in ("lang", "units", "sheet", "encoding", "decimal", "checks"):
            self._put(kind, value)

    def _settle(self, choice: Choice) -> None:
        if choice.option == "combine":
            self.is_combined = True
        elif choice.option == "forces":  # it names a sheet of one of the files
            name = name_of(choice.value)
            on_sheet = f"#{choice.value.rpartition('#')[2]}"
            self.keys["forces"] = [path + on_sheet if path.endswith(name) else path for path in self.keys["forces"]]
        else:
            self.keys = file.settings(file.with_choice(Request(**self.keys), choice))

    def click(self, name: str) -> None:
        """`name` is a button's. Whatever discards something can be undone."""
        kind, _, key = name.partition(".")
        if kind == "member":
            self.member = key
            return
        earlier = self.before
        self._remember()
        if kind == "undo" and earlier:
            vars(self).update(earlier | {"before": self.before})
        elif kind == "clear":
            kept = {key: value for key, value in self.keys.items() if key in ("model", "lang", "units")}
            vars(self).update(vars(Draft(kept, before=self.before)))
        elif kind == "remove":
            self._give_role(key, "")
            self.files.pop(key, None)
        elif kind == "choose":
            option, about, value = json.loads(key)
            self._settle(Choice(option, about, value, Text("", "")))
        elif kind == "empty":
            self.type(key, "")
        elif kind == "keep":
            self._put("leave_out", [load for load in self.keys.get("leave_out", []) if load != key])
