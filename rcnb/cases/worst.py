"""Which face of a member is the weaker, and which of its load cases the worst. Both are found by working them out."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcnb.cases.load_cases import LoadCases
from rcnb.core import entry
from rcnb.core.definition import ModelSpec
from rcnb.core.entry import Entry
from rcnb.core.evaluation import Evaluation


def _strength(ev: Evaluation) -> Any:
    """What tells two faces apart, the less the weaker. A face that has no result counts as the weakest."""
    definition = ev.definition
    strength = ev[definition.answer.name]
    if definition.has_check:
        with np.errstate(all="ignore"):
            design = ev.compute(definition.checks[0].design_strength)
            strength = np.where(np.isnan(design), strength, design)
            strength = np.where(ev.given["demand"] & (ev["demand"] != 0), 1 / ev["utilisation"], strength)
    return np.where(ev.failed | np.isnan(strength), -np.inf, strength)


def is_weaker(definition: ModelSpec, entries: Mapping[str, Entry], name: str, other: Entry) -> Any:
    """Where a member is weaker with `other` for the input `name`. More steel can be weaker, as it lessens the depth."""
    ev = Evaluation(definition, entries)
    return _strength(ev.vary(**{name: entry.either(other.given, other, entries[name])})) < _strength(ev)


def utilisations(definition: ModelSpec, entries: Mapping[str, Entry], forces: LoadCases) -> NDArray[np.float64]:
    """Of each load case. One that gives no verdict counts as worse than any that does, and so governs."""
    cases = np.flatnonzero((forces.owners >= 0) & ~np.isnan(forces.values["demand"]))
    demands = forces.values["demand"][cases]
    each = {name: entry.picked(one, forces.owners[cases]) for name, one in entries.items()}
    found = Evaluation(definition, each | {"demand": Entry(demands)})["utilisation"]
    severity = np.full(len(forces.owners), np.nan)
    severity[cases] = np.where(np.isnan(found), np.nanmax(found, initial=0) + 1 + np.abs(demands), found)
    return severity


def governing_cases(ev: Evaluation, governing: Mapping[str, NDArray[np.intp]]) -> NDArray[np.intp]:
    """Each member's load case for the check that governs it."""
    cases, definition = governing["demand"], ev.definition
    for check in definition.checks:
        if check.force != "demand" and check.force in governing:
            own = governing[check.force]
            cases = np.where((ev[definition.governs] == check.name) & (own >= 0), own, cases)
    return cases
