"""What may be wrong with the columns once they are read. Above all, no input falls to its default by mistake."""

import re

import numpy as np

from rcnb.cells.numbers import tidy
from rcnb.core.errors import FileError
from rcnb.tables.binding import Binding, Bound
from rcnb.tables.cases import CaseTable
from rcnb.tables.headers import GIVEN, NOT_USED, key
from rcnb.tables.layout import Column
from rcnb.tables.values import read_column

_SAME_STEEL = 0.03  # a ratio beside its bars is often rounded to two figures
_NAMED_NUMBER = re.compile(r"([^\s=:,、]{2,30}?)(?:\s*[=:]\s*|\s+)\d")


def wanted_inputs(table: CaseTable) -> list[str]:
    """The inputs that could bear on some case."""
    specs = table.definition.inputs.items()
    return [name for name, s in specs if isinstance(s.needed, bool) or np.any(table.evaluation.compute(s.needed))]


def check_columns(table: CaseTable, binding: Binding, wanted: list[str], mark: str | None) -> None:
    """Raise FileError with all that is wrong with the columns."""
    for name, bound in binding.steel:
        _compare_steel(table, binding, name, bound, mark)
    used = [bound.column for bound in (*binding.bound.values(), *(bound for _, bound in binding.steel))]
    spare = [column for column in binding.layout.columns if column not in used]
    _absent(binding, [*wanted, *(["case"] if table.definition.segmented else [])], spare)
    _check_aci_web_ratio(table, binding)
    if not binding.faults:
        _check_idle(table, binding, wanted, spare)
    if binding.faults:
        raise FileError("\n".join(binding.faults))


def _check_idle(table: CaseTable, binding: Binding, wanted: list[str], spare: list[Column]) -> None:
    """A strength of stirrups without any stirrups: their column is probably one that was not recognised."""
    unknown = [
        column.title
        for column in spare
        if not column.match
        and not column.header.endswith((NOT_USED, GIVEN))
        and any(cell[:1].isdigit() for cell in column.cells)
    ]
    specs = table.definition.inputs
    for name, spec in specs.items():
        if unknown and not isinstance(spec.needed, bool) and name not in wanted and table.evaluation.given[name].any():
            for other in (symbol.name for symbol in spec.needed.symbols()):
                if (
                    specs[other].default == 0
                    and not specs[other].symbol.choices
                    and other not in {*binding.bound, *binding.settled}
                ):
                    binding.faults.append(
                        f"{name} is given, but has no effect without {other}, which has no column. Is that one of "
                        f'{", ".join(unknown)}? Name it with --map "{other}=HEADER", or say that there is none with --map "{other}=".'
                    )


def _compare_steel(table: CaseTable, binding: Binding, name: str, steel: Bound, mark: str | None) -> None:
    """A table may give both the bars and their ratio, if they agree."""
    other, _ = read_column(table.definition.inputs[name], steel.column.cells, steel.unit, steel.kind, mark)
    ours, theirs = table.evaluation.entries[name], table.evaluation.vary(**{name: other}).entries[name].values
    differ = (theirs > 0) & ~np.isclose(ours.values, theirs, rtol=_SAME_STEEL, atol=5e-5) & np.isfinite(ours.values)
    differ |= other.given & (theirs != 0) & ~ours.given
    if differ.any():
        row = table.row_numbers[int(np.argmax(differ))]
        binding.two_columns(name, [binding.bound[name].column, steel.column], f", which differ in row {row}")


def _check_aci_web_ratio(table: CaseTable, binding: Binding) -> None:
    """rho_w is the stirrups in Europe and Japan, and the tension steel in ACI 318."""
    bound, values = binding.bound.get("p_w"), table.evaluation.values
    match = bound and "p_w" not in binding.mapped and "p_c" in values and bound.column.match
    if bound and match and key(match.written) == "rhow" and np.allclose(values["p_w"], values["p_c"], rtol=_SAME_STEEL):
        binding.faults.append(
            f"column {bound.column.title} equals the tension steel ratio. If it is that, give "
            f'--map "p_c={bound.column.header}"; if it is the stirrups, --map "p_w={bound.column.header}".'
        )


def _absent(binding: Binding, wanted: list[str], spare: list[Column]) -> None:
    """Refuse a spare column that looks like an input which has none, and a table that lacks a required input."""
    missing = []
    spare = [c for c in spare if not (c.match and c.match.name in binding.settled)]
    for name in wanted:
        if name in binding.bound or name in binding.settled:
            continue
        alike = [column for column in spare if binding.headers.resembles(column.header, name)]
        alike = alike or [column for column in spare if _holds_the_like(binding, column, name)]
        required = name != "case" and binding.definition.is_required(name)
        alike = [column for column in alike if required or "".join(column.cells).strip()]
        if alike:
            binding.faults.append(_near_miss(binding, name, alike[0], required))
        elif required:
            missing.append(name)
        elif row := _row_that_states(binding, name):
            binding.faults.append(
                f"row {row} seems to give {name}, outside the table. Give it a column, or --set {name}=VALUE; "
                f'or say that there is none with --map "{name}=".'
            )
    if missing:
        names = ", ".join(f"{name} ({binding.definition.symbols[name].meaning.en})" for name in missing)
        binding.faults.append(
            f'there is no column for {names}. Name it with --map "{missing[0]}=HEADER", or give every row a value '
            f"with --set {missing[0]}=VALUE."
            + (f" Not recognised: {', '.join(c.header for c in spare if c.header)}." if spare else "")
        )


def _row_that_states(binding: Binding, name: str) -> int | None:
    for number, text in binding.layout.remarks if name != "case" else ():
        matches = map(binding.headers.match, _NAMED_NUMBER.findall(tidy(text[:500])))
        if any(match and match[:2] == (name, "sure") for match in matches):
            return number
    return None


def _holds_the_like(binding: Binding, column: Column, name: str) -> bool:
    """Whether the cells give an input away: 2-D13@150, or one of its choices other than the default."""
    spec = binding.definition.inputs.get(name)
    if spec is None or spec.default is None or column.header.endswith((NOT_USED, GIVEN)):
        return False
    cells = {key(cell) for cell in set(column.cells) if len(cell) < 50} - {""}
    if spec.bars and spec.bars.spaced:
        return any(re.search(r"d\d+@", cell) for cell in cells)
    words = [key(word) for word in spec.symbol.choices]
    return bool(words and cells <= set(words) and cells - {words[int(spec.default)]})


def _near_miss(binding: Binding, name: str, column: Column, required: bool) -> str:
    header, spec = column.header, binding.definition.inputs.get(name)
    reason, target, stem = f"looks like {name}", header, binding.headers.stem(header)
    if column.match and column.match.name == name:
        reason = f"is not taken for {name}, as D is usually an overall depth and d an effective one"
    elif spec and stem != tidy(header) and key(stem) == key(name):
        reason = f"looks like {name}, but {tidy(header).removeprefix(stem).strip()!r} is not a unit of it"
        target = f"{header} [{spec.symbol.unit or '-'}]"
    otherwise = f"add a column for {name}" if required else f'say so with --map "{name}="'
    return f'column {column.title} {reason}. If it is {name}, rename it or give --map "{name}={target}"; if not, {otherwise}.'
