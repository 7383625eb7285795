"""Whether the name of a load case, or the header of a force, is that of a single load or of a combination."""

import re
from collections.abc import Mapping, Sequence

from rcnb.reading.cells.numbers import tidy
from rcnb.reading.headers import key, keys, mentions, split_header, stem
from rcnb.reading.vocabulary import DESIGN_LOADS, GRAVITY_COMBINATIONS, GRAVITY_LOADS, OTHER_LOADS, UNSURE_LOADS

# A number or a factor before a load's name, and an axis or a sign after it.
_AROUND = re.compile(
    r"^(?:\d\.\d+[ ×*]*|(?:lc|case)? ?\d+[ .:_-]+|[xy]方向)|[ _]?[+±-]?(?:[xyz](?:方向)?)?[ _]?[+±-]?$", re.IGNORECASE
)
_A_SUM = re.compile(r"\w ?[+±] ?\w")
_A_COMBINATION = re.compile(r"時|[短長]期|終局|組合|comb|uls|env|lcb|^(?:co|cb|lk|u)\d", re.IGNORECASE)
_SOME_LOAD = re.compile(r".(?:荷重|圧| load)$", re.IGNORECASE)
# The L of QL, but not the d of Vd.
_FORCE = re.compile(
    r"^[VQSM]_?(?=[A-Z])|(?<![A-Za-z])[VQSM](?![A-Za-z])|の?(?:せん断力|曲げモーメント)|(?i:shear|moment)"
)


def _kind(name: str) -> int | None:
    """Which kind of single load a name is. The gravity loads come first."""
    words = {key(text) for text in (name, stem(name), _AROUND.sub("", stem(name)))}
    return next((at for at, kind in enumerate((*GRAVITY_LOADS, *OTHER_LOADS)) if words & keys(kind)), None)


def load_in(header: str) -> str:
    """The single load that a force's header names, as `QE (kN)` and `V (dead)` do; "" if it names none."""
    parsed = split_header(header)
    rest = _FORCE.sub("", parsed.words, count=1).strip()
    words = (rest, *parsed.left_over) if rest != parsed.words else (header, *parsed.left_over)
    return next((word for word in words if _kind(word) is not None), "")


def are_parts(headers: Sequence[str]) -> bool:
    """Whether the forces under these headers are each of a single load, and not all of the same one."""
    loads = list(map(load_in, headers))
    return all(loads) and len(set(map(_kind, loads))) > 1


def single_loads(names: Sequence[str], stated: Mapping[str, bool]) -> list[str]:
    """Those that no combination among the names seems to hold. `stated` has the file's own word on some of the names:
    True for a single load, and False for a combination."""
    loads = {name: name if _kind(name) is not None else load_in(name) for name in names if stated.get(name, True)}
    kinds = {name: kind for name, load in loads.items() if (kind := _kind(load)) is not None}
    sums = [tidy(name) for name in names if _A_SUM.search(tidy(name))]
    named = [name for name in names if name not in loads or (_A_COMBINATION.search(name) and name not in kinds)]
    if not sums and not named:
        likely = [name for name in names if _SOME_LOAD.search(stem(name)) and not mentions(name, DESIGN_LOADS)]
        found = [name for name in names if name in kinds or name in stated or name in likely]
        is_sure = any(key(loads[name]) not in keys(UNSURE_LOADS) for name in kinds) or len(kinds) == len(names)
        return found if is_sure or len(found) > 1 else []
    if not all(mentions(name, GRAVITY_COMBINATIONS) for name in named):
        return []
    added = {_kind(term.strip()) for name in sums for term in re.split(r"[-+±][\d. ×*]*|^[\d. ×*]+", name) if term}
    return [name for name, kind in kinds.items() if kind >= len(GRAVITY_LOADS) and not {kind, None} & added]
