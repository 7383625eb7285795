"""The load cases of one or more files, taken together."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcnb.core.entry import Entry
from rcnb.reading.tables.load_cases import NO_OWN_FORCE, LoadCases


class ForcesEnvelope:
    """`entries` has each member's force of the greatest size, by input."""

    def __init__(self, files: list[LoadCases]) -> None:
        self._files = files
        self.file = ", ".join(one.file for one in files)
        self.entries: dict[str, Entry] = {}
        self._governing: dict[str, NDArray[np.intp]] = {}  # the file of each member, by input
        for name in dict.fromkeys(name for one in files for name in one.forces):
            self._add(name)

    def _add(self, name: str) -> None:
        """A force that cannot be read counts as the greatest, and so fails its member."""
        places = [place for place, one in enumerate(self._files) if name in one.forces]
        entries = [self._files[place].entry(name) for place in places]
        values, given = np.array([one.values for one in entries]), np.array([one.given for one in entries])
        problems = np.full(values.shape, None)
        for row, one in enumerate(entries):
            if one.problems is not None:
                problems[row] = one.problems
        sizes = np.where(problems.astype(bool), np.inf, np.nan_to_num(np.abs(values), nan=-1))
        chosen = sizes.argmax(axis=0), np.arange(values.shape[1])
        self.entries[name] = Entry(values[chosen], given[chosen], problems[chosen] if any(problems[chosen]) else None)
        self._governing[name] = np.array(places)[chosen[0]]

    def load_case(self, member: int) -> str:
        """The name of the one that governs."""
        file = self._files[int(self._governing["demand"][member])]
        row = file.governing["demand"][member]
        if row is None or np.isnan(self.entries["demand"].values[member]):
            return ""
        return file.name(row)

    def source(self, member: int) -> dict[str, Any]:
        """One member's part of `core.source`."""
        parts = [one.source(member) for one in self._files]
        cells = {}
        for name, places in self._governing.items():
            if name in parts[places[member]]["cells"]:
                cells[name] = parts[places[member]]["cells"][name]
        if not any(part["load_cases"] for part in parts):
            return {"cells": cells, "notes": [list(NO_OWN_FORCE.fill(file=self.file))]}
        source: dict[str, Any] = {"cells": cells, "notes": [], "load_cases": [], "forces_file": self.file}
        for place, (file, part) in enumerate(zip(self._files, parts, strict=True)):
            if place == self._governing["demand"][member]:
                source["governing"] = len(source["load_cases"]) + part["governing"]
            source["notes"] += part["notes"]
            for load_case in part["load_cases"]:
                if len(parts) > 1 and "!" not in load_case["cell"]:
                    load_case["cell"] = f"{file.file} {load_case['cell']}"
                source["load_cases"].append(load_case)
        source["not_checked"] = list(dict.fromkeys(label for one in self._files for label in one.not_checked))
        return source
