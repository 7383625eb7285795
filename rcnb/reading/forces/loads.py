"""Whether the load cases of all the files look like design forces, and whether each member has them all."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from rcnb.cases.load_cases import ForceRows
from rcnb.core.doubts import Choice, Doubt
from rcnb.core.text import Text
from rcnb.reading import rules
from rcnb.reading.load_names import single_loads
from rcnb.reading.options import MISSING_CASES, ReadOptions
from rcnb.reading.table import first_few

ARE_DESIGN_FORCES = Text("each row of the forces is a design force", "断面力の各行がそのまま設計断面力である")
_ARE_ADDED = Text("the loads are to be added up", "荷重を組み合わせる")
_NEED_NONE = Text("a member needs no load case that it lacks", "各部材にない荷重ケースは照査が不要である")
_MOST_SETS = 20  # of load cases, that are told of one by one


def doubts_of_loads(
    files: Sequence[ForceRows], stated: Mapping[str, bool], members: Sequence[str], options: ReadOptions
) -> Iterator[Doubt]:
    """With combinations, a member that lacks a load case has no verdict, and nothing is doubted here. `stated` says of
    some load cases whether their file calls them single loads."""
    if not files or (options.combine and options.combine != "none"):
        return
    file = ", ".join(one.file for one in files)
    names = list(dict.fromkeys(name for one in files for name in dict.fromkeys(one.load_cases)))
    numbers = {name: -1 if name in options.leave_out else at for at, name in enumerate(names)}
    loads = np.concatenate([np.fromiter(map(numbers.__getitem__, one.load_cases), np.intp) for one in files])
    owners = np.concatenate([one.owners for one in files])
    pairs = np.sort((owners * len(names) + loads)[(owners >= 0) & (loads >= 0)])
    owners, loads = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], len(names))
    checked = [names[at] for at in np.flatnonzero(np.bincount(loads)).tolist()]
    singles = [] if options.combine else single_loads(checked, stated)
    if singles:
        rows = np.unique(owners[np.isin(loads, [numbers[name] for name in singles])]).tolist()
        choices = [Choice("combine", "NAME", "SUM", _ARE_ADDED), Choice("combine", "", "none", ARE_DESIGN_FORCES)]
        yield rules.SINGLE_LOADS.doubt(file, first_few(singles), choices, rows)
    present, starts, counts = np.unique(owners, return_index=True, return_counts=True)
    if len(set(counts.tolist())) < 2:
        return
    sets: dict[frozenset[int], list[int]] = {}
    for member, own in zip(present.tolist(), np.split(loads, starts[1:]), strict=True):
        sets.setdefault(frozenset(own.tolist()), []).append(member)
    largest = sorted(sets, key=len, reverse=True)[:500]
    lacking = [
        (rows, more - own) for own, rows in sets.items() if (more := next((m for m in largest if own < m), None))
    ]
    if rest := lacking[_MOST_SETS:]:
        lacking[_MOST_SETS:] = [
            ([row for rows, _ in rest for row in rows], frozenset().union(*(one for _, one in rest)))
        ]
    for rows, missing in lacking:
        who, what = first_few([members[row] for row in rows]), first_few([names[at] for at in sorted(missing)])
        yield rules.MISSING_LOAD_CASE.doubt(
            file, who, [Choice("leave_out", "", MISSING_CASES, _NEED_NONE)], rows, cases=what
        )
