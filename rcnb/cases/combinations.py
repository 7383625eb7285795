"""Load combinations, such as `1.1 D + 1.2 L` and `D ± E`. The text is parsed, and never run."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text, as_typed

_TERM = re.compile(
    r"""\s*(?P<sign>±|\+/?-|\+|-)?
        \s*(?:(?P<factor>\d+\.?\d*|\.\d+)\s*[*×·・]?)?
        \s*(?:"(?P<double>[^"]+)"|'(?P<single>[^']+)'|(?P<bare>[^-+±"'*×\d\s.,][^-+±"'*×]*))\s*""",
    re.VERBOSE,
)
_SIGNS = {"+": (1,), "-": (-1,), "±": (1, -1), "+-": (1, -1), "+/-": (1, -1)}
_MOST_SUMS = 20_000_000
_MOST_DOUBLINGS = 10

_UNREAD = Text(
    "The combination {name} cannot be read at {rest!r}. Write it as 1.1 D + 1.2 L or D ± E, with no brackets round a sum. "
    "Put a name in quotes if it holds a sign or starts with a digit.",
    "組合せ {name} の {rest!r} を読めません。1.1 D + 1.2 L や D ± E の形で、和を括弧でくくらずに書いてください。"
    "符号を含む名前や数字で始まる名前は引用符で囲みます。",
)
_NO_SUCH_LOAD = Text(
    "In the combination {name}: {unknown} Put a name in quotes if it holds a sign or starts with a digit.",
    "組合せ {name}: {unknown}符号を含む名前や数字で始まる名前は引用符で囲んでください。",
)
_TWICE = Text(
    "The combination {name} has {load} twice. Give it once, with the sum of its factors.",
    "組合せ {name} に {load} が2回あります。係数を合計して1回だけ書いてください。",
)
_TOO_MANY = Text(
    "The combination {name} makes too many sums: each ± doubles them, and every row of a load case at one place is paired "
    "with every other's. If the rows are of different places, give the column that names the place.",
    "組合せ {name} の和の数が多すぎます。± ごとに2倍になり、同じ位置にある荷重ケースの行はすべての組を計算します。"
    "行の位置が異なる場合は、位置の列を指定してください。",
)
LOAD_CASE = Text("load case", "荷重ケース")


class Combination(NamedTuple):
    """One sum, with each ± decided."""

    name: str
    loads: tuple[str, ...]
    factors: tuple[float, ...]  # with their signs

    @property
    def formula(self) -> str:
        """As in: 1.1 D − E."""
        words = []
        for load, factor in zip(self.loads, self.factors, strict=True):
            words.append("−" if factor < 0 else "+")
            words.append(load if abs(factor) == 1 else f"{as_typed(abs(factor))} {load}")
        return " ".join(words).removeprefix("+ ")


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("“", '"').replace("”", '"')


def find_load(typed: str, loads: Sequence[str]) -> str | None:
    """The file's own name for it. Width and letter case may differ, if that leaves only one."""
    if typed in loads:
        return typed
    alike = [load for load in loads if _plain(load).casefold() == _plain(typed).casefold()]
    exact = [load for load in alike if _plain(load) == _plain(typed)]
    found = exact or alike
    return found[0] if len(found) == 1 else None


def parse(name: str, text: str, loads: Sequence[str]) -> list[Combination]:
    """A sum for each choice of the ± signs. `loads` are the names that the forces have."""
    rest, used, factors = _plain(text), list[str](), list[list[float]]()
    while rest.strip() or not used:
        term = _TERM.match(rest)
        if term is None or (used and not term["sign"]):
            raise InputError(_UNREAD.fill(name=name, rest=rest.strip()))
        typed = (term["double"] or term["single"] or term["bare"]).strip()
        load = find_load(typed, loads)
        # 1D could be one times D, or the load case of that name.
        if load and term["bare"] and term["factor"] and find_load(term[0].strip(" +-±/"), loads):
            raise InputError(_UNREAD.fill(name=name, rest=rest.strip()))
        if load is None and typed.startswith("("):
            raise InputError(_UNREAD.fill(name=name, rest=rest.strip()))
        if load is None:
            raise InputError(_NO_SUCH_LOAD.fill(name=name, unknown=unknown(LOAD_CASE, typed, loads)))
        if load in used:
            raise InputError(_TWICE.fill(name=name, load=load))
        used.append(load)
        factors.append([sign * float(term["factor"] or 1) for sign in _SIGNS[term["sign"] or "+"]])
        rest = rest[term.end() :]
    if sum(len(choice) > 1 for choice in factors) > _MOST_DOUBLINGS:
        raise InputError(_TOO_MANY.fill(name=name))
    return [Combination(name, tuple(used), chosen) for chosen in product(*factors)]


class Sums(NamedTuple):
    """One combination at every place that has its loads."""

    combination: Combination
    rows: NDArray[np.intp]  # for each of its loads, the row of the forces in each sum

    def of(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """One force of each sum. A row that lacks the force adds nothing; a sum whose rows all lack it has none."""
        terms = values[self.rows] * np.array(self.combination.factors)[:, None]
        return np.where(np.isnan(terms).all(axis=0), np.nan, np.nansum(terms, axis=0))


class Places:
    """The rows of each load case at each place. A place is one position of one member, known by its number."""

    def __init__(self, places: NDArray[np.intp], loads: NDArray[np.intp], names: Mapping[str, int]) -> None:
        self._places, self._loads, self._numbers = places, loads, names
        self._count = int(places.max(initial=-1)) + 1
        self._rows: dict[str, tuple[NDArray[np.intp], NDArray[np.intp]]] = {}
        self._pairings: dict[tuple[str, ...], NDArray[np.intp]] = {}

    def _of(self, load: str) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Its rows in the order of their places, and how many each place has."""
        if load not in self._rows:
            rows = np.flatnonzero(self._loads == self._numbers[load])
            rows = rows[np.argsort(self._places[rows], kind="stable")]
            self._rows[load] = rows, np.bincount(self._places[rows], minlength=self._count)
        return self._rows[load]

    def has(self, load: str) -> NDArray[np.bool_]:
        return self._of(load)[1] > 0

    def sums(self, combination: Combination) -> Sums:
        """Where a load case has several rows at one place, such as Max and Min, every pairing counts."""
        if combination.loads not in self._pairings:
            places, chosen = np.arange(self._count), list[NDArray[np.intp]]()
            for load in combination.loads:
                rows, counts = self._of(load)
                repeats = counts[places]
                if repeats.sum() > _MOST_SUMS:
                    raise InputError(_TOO_MANY.fill(name=combination.name))
                places, chosen = np.repeat(places, repeats), [np.repeat(one, repeats) for one in chosen]
                within = np.arange(len(places)) - np.repeat(np.cumsum(repeats) - repeats, repeats)
                chosen.append(rows[(np.cumsum(counts) - counts)[places] + within])
            self._pairings[combination.loads] = np.array(chosen)
        return Sums(combination, self._pairings[combination.loads])
