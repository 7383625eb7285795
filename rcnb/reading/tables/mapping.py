"""What --map and --set say: which input, and which column."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from rcnb.core.definition import Input
from rcnb.core.errors import FileError, InputError, nearest
from rcnb.core.text import Text
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.tables.columns import TableColumn
from rcnb.reading.tables.headers import UNIT, after_stem, clean_unit, fits, key, split_bracket, split_suffix, stem
from rcnb.reading.tables.matching import Headers
from rcnb.reading.tables.options import ReadOptions

_UNKNOWN = Text(
    "{option}: Unknown input of {model} {typed!r}.{hint} Allowed: {names}.",
    "{option}: {typed!r} は {model} の入力にありません。{hint}指定できる入力: {names}。",
)
_HINT = Text(" Did you mean {name}?", "{name} ではありませんか。")
_TWICE = Text("{option} gives {name} twice.", "{option} で {name} が2回指定されています。")
_BOTH = Text(
    "{name} has both --map and --set. Give one.", "{name} に --map と --set の両方があります。一方だけにしてください。"
)
_NO_COLUMN = Text(
    "{option}: no columns are headed {header!r}. The headers are {headers}.",
    "{option}: 見出しが「{header}」の列はありません。表の見出し: {headers}。",
)
_SEVERAL = Text(
    "{option}: {count} columns are headed {header!r}. Name one, as in {example}.",
    "{option}: 見出しが「{header}」の列が {count} つあります。{example} のように1つを指定してください。",
)


def _input_named(headers: Headers, typed: str) -> str | None:
    """An input's name, however it was spelt."""
    match = headers.match(typed)
    if match is None or match.unit or key(match.written) != key(match.name) or (typed, match.name) == ("D", "d"):
        return None
    return match.name


def _unknown(headers: Headers, option: str, typed: str) -> InputError:
    names = [*headers.definition.inputs, "case"]
    guess = nearest(typed, names)
    hint = _HINT.fill(name=guess) if guess else ""
    model = headers.definition.name
    return InputError(_UNKNOWN.fill(option=option, model=model, typed=typed, hint=hint, names=", ".join(names)))


def _by_input(headers: Headers, option: str, given: Mapping[str, object]) -> dict[str, object]:
    found: dict[str, object] = {}
    for typed, value in given.items():
        name = _input_named(headers, str(typed))
        if name is None:
            raise _unknown(headers, option, str(typed))
        if name in found:
            raise InputError(_TWICE.fill(option=option, name=name))
        found[name] = value
    return found


def resolved(headers: Headers, options: ReadOptions) -> tuple[ReadOptions, list[str]]:
    """The options with each input under its own name, and the headers that `--map "HEADER="` says are not used."""
    dismissed = [typed for typed, to in options.map.items() if not to and _input_named(headers, str(typed)) is None]
    given = {typed: target for typed, target in options.map.items() if typed not in dismissed}
    mapped, fixed = _by_input(headers, "--map", given), _by_input(headers, "--set", options.set)
    for name in fixed:
        if mapped.get(name):
            raise InputError(_BOTH.fill(name=name))
    targets = {name: str(target or "") for name, target in mapped.items()}
    return replace(options, map=targets, set=fixed), list(map(str, dismissed))


def headed(columns: list[TableColumn], asked: str) -> list[TableColumn]:
    """The columns that answer to a header by the closest test that any passes."""
    tests: list[Callable[[TableColumn], bool]] = [
        lambda column: column.header == asked,
        lambda column: stem(column.header) == tidy(asked),
        lambda column: key(asked) in (key(column.header), key(stem(column.header))),
        lambda column: asked in column.labels or key(asked) == key(" ".join(column.labels)),
        lambda column: asked == column.place.en,
    ]
    for test in tests:
        for is_half in (False, True):
            found = [column for column in columns if test(column) and (column.whole is not None) == is_half]
            if found:
                return found
    return []


def reference(columns: list[TableColumn], column: TableColumn) -> str:
    """What to type for a column: its header, unless that is not its alone."""
    is_clear = column.header and headed(columns, column.header) == [column] and '"' not in column.header
    return " ".join(column.header.split()) if is_clear else column.place.en


def dismissed_columns(headers: Headers, columns: list[TableColumn], typed: str) -> list[TableColumn]:
    found = headed(columns, typed)
    if not found:
        raise _unknown(headers, "--map", typed)
    return found


def _unit_in_header(column: TableColumn, spec: Input) -> str:
    header, unit = tidy(column.header), after_stem(column.header)
    unit = unit or clean_unit(split_suffix(header)[1] or "")
    if fits(unit, spec):
        return unit
    is_words = not UNIT.search(unit) and unit.replace(" ", "").isalpha() and (len(unit) > 3 or not unit.isascii())
    is_subscript = header.endswith(f"_{unit}") and header[-1].isalpha()  # rho_m
    return "" if is_words or is_subscript else unit


def mapped_column(
    headers: Headers, columns: list[TableColumn], name: str, target: str, options: ReadOptions
) -> tuple[TableColumn, str]:
    """The column that `--map "name=target"` means, and its unit. Raises FileError."""
    before, inside = split_bracket(target)
    is_whole = inside is None or any(key(target) in map(key, (column.header, *column.labels)) for column in columns)
    asked = target if is_whole else before
    found, option = headed(columns, asked), options.flags.get(name, f"--map {name}")
    if not found:
        listed = ", ".join(repr(column.header) for column in columns if column.header)
        raise FileError(_NO_COLUMN.fill(option=option, header=asked, headers=listed))
    if len(found) > 1:
        example = options.naming(name, found[0].place.en)
        raise FileError(_SEVERAL.fill(option=option, count=len(found), header=asked, example=example))
    column, spec = found[0], headers.definition.inputs.get(name)
    if spec is None:
        return column, ""
    if not is_whole:
        return column, clean_unit(inside or "")
    match = headers.match(column.header)
    return column, ("" if match and not match.unit else _unit_in_header(column, spec)) or column.unit
