"""A job file: a Request as TOML."""

import datetime
import json
import os
import re
import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import fields, replace
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from rcnb.core.doubts import Choice, Doubt
from rcnb.core.errors import FileError, InputError, unknown
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.job.request import Request
from rcnb.views.title_block import GIVEN_FIELDS

FORMAT = 1

_UNREADABLE = Text("Cannot read {path}: {why}.", "{path} を読み込めません（{why}）。")
_NOT_UTF8 = Text(
    "It is not UTF-8 text. Save it as UTF-8.", "UTF-8 のテキストではありません。UTF-8 で保存してください。"
)
_NOT_TOML = Text(
    'It is not valid TOML: {why}. Put each text, and each key in Japanese, in quotes. Write a path with "/".',
    "TOML として読めません: {why}。文字列と日本語のキーは引用符で囲み、パスの区切りは「/」で書いてください。",
)
_TWICE = Text(
    "A key or a heading is there twice: {why}. Keep one.",
    "同じキーか見出しが2回あります: {why}。一方を削除してください。",
)
_NO_FORMAT = Text(
    "It has no line `format = {format}`, so it is no job file. `rcnb job new` writes one.",
    "`format = {format}` の行がないため、ジョブファイルではありません。`rcnb job new` で作成できます。",
)
_OTHER_FORMAT = Text(
    "It has format {found}, and this rcnb reads format {format}. Upgrade rcnb.",
    "形式 {found} のファイルですが、この rcnb が読めるのは形式 {format} です。rcnb を更新してください。",
)
_FORMAT_IS_A_NUMBER = Text(
    '`format` is the version of the job file: write `format = {format}`. For kinds of file, write formats = ["html", "pdf"].',
    '`format` はジョブファイルの版です。`format = {format}` としてください。出力形式は formats = ["html", "pdf"] と書きます。',
)
_LACKS = Text("It has no `{key}`.", "`{key}` がありません。")
_WRONG_KIND = Text(
    "`{key}` must be {kind}, and not {found}.", "`{key}` には{kind}を指定してください（{found} は不可）。"
)
_MISPLACED = Text(
    "`{key}` stands under [{table}]. Move it above the first heading in square brackets.",
    "`{key}` が [{table}] の下にあります。最初の [ ] の見出しより上に移してください。",
)
_IN_FILE = Text("{path}: {fault}", "{path}: {fault}")
_OPENING = Text(
    "A job for rcnb. Paths start from this file's folder. Next: rcnb job run {name}",
    "rcnb のジョブファイル。パスはこのファイルのフォルダからの相対パスです。実行: rcnb job run {name}",
)
_STOPS = Text("TO SETTLE before the job can run: {message}", "要確認（解決するまで実行できません）: {message}")
_QUALIFIES = Text(
    "TO SETTLE, or the verdicts are conditional: {message}", "要確認（解決するまで判定は条件付き）: {message}"
)
_PICK_ONE = Text(
    "Remove the # before the line that is true, and fill in any HEADER, VALUE, NAME or SUM.",
    "正しい行の先頭の # を消し、HEADER、VALUE、NAME、SUM があれば書き換えてください。",
)
_REPLACES = Text("It replaces the line above that has this key.", "上にある同じキーの行と置き換えます。")
_ADVICE = Text("{before}\n    If {meaning}, write {where}: {line}", "{before}\n    {meaning}なら、{where}: {line}")
_UNDER = Text("under [{table}]", "[{table}] の下に")
_IN_LIST = Text("in the list leave_out = [...]", "リスト leave_out = [...] の中に")
_AT_THE_TOP = Text("above the first heading", "最初の見出しより上に")
_ONE_LINE_EACH = Text(
    'Write a line for each combination, as in: combinations."ULS" = "1.1 D + 1.2 L ± E"',
    '組合せは1行ずつ書きます。例: combinations."地震時" = "死荷重 ± 地震"',
)


class _Kind(NamedTuple):
    fits: Callable[[Any], bool]
    words: Text


def _is_texts(value: Any) -> bool:
    return isinstance(value, str) or (isinstance(value, list) and all(isinstance(one, str) for one in value))


_TEXT = _Kind(lambda value: isinstance(value, str), Text("a text in quotes", "引用符で囲んだ文字列"))
_TEXTS = _Kind(_is_texts, Text('a list of texts, as in ["a", "b"]', '文字列のリスト（例: ["a", "b"]）'))
_SWITCH = _Kind(lambda value: isinstance(value, bool), Text("true or false", " true か false "))
_WHOLE = _Kind(lambda value: type(value) is int, Text("a whole number", "整数"))
_NUMBER = _Kind(lambda value: type(value) in (int, float), Text("a number", "数値"))
_VALUE = _Kind(lambda value: type(value) in (int, float, str), Text("a number or a text", "数値か文字列"))
_SHEET = _Kind(lambda value: type(value) in (int, str), Text("a sheet's name or number", "シートの名前か番号"))
_LABEL = _Kind(lambda value: type(value) in (int, str, datetime.date), _TEXT.words)
_TABLE = _Kind(lambda value: isinstance(value, dict), Text("a heading in square brackets", " [ ] の見出し"))

_KEYS = {
    "model": _TEXT, "members": _TEXT, "sheet": _SHEET, "forces": _TEXTS, "encoding": _TEXT, "decimal": _TEXT,
    "checks": _TEXTS, "leave_out": _TEXTS, "lang": _TEXT, "units": _TEXT, "form": _TEXT, "formats": _TEXTS,
    "book": _SWITCH, "book_formats": _TEXTS, "self_contained": _SWITCH, "template": _TEXT, "logo": _TEXT,
    "jobs": _WHOLE, "fresh_kernel": _SWITCH, "timeout": _NUMBER, "scheduler": _TEXT,
}  # fmt: skip
_TABLES = {"title": _LABEL, "map": _TEXT, "set": _VALUE, "combinations": _TEXT}  # and the kind of their values
_OTHER_NAMES = {"combine": "combinations", "title_block": "title", "cases": "members"}  # as options are called


def _check(key: str, value: Any, kind: _Kind) -> None:
    if not kind.fits(value):
        raise InputError(_WRONG_KIND.fill(key=key, kind=kind.words, found=_value(value)))


def _check_format(found: Any) -> None:
    if found is None:
        raise InputError(_NO_FORMAT.fill(format=FORMAT))
    if type(found) is not int or found < 1:
        raise InputError(_FORMAT_IS_A_NUMBER.fill(format=FORMAT))
    if found > FORMAT:
        raise InputError(_OTHER_FORMAT.fill(found=found, format=FORMAT))


def _table(name: str, table: Any, is_own_model: bool) -> dict[str, Any]:
    _check(name, table, _TABLE)
    for key, value in table.items():
        # A line that is added at the end of the file falls under its last heading. A user's inputs may have any name.
        if (key in _KEYS or key in _TABLES) and not (is_own_model and name in ("map", "set")):
            raise InputError(_MISPLACED.fill(key=key, table=name))
        if name == "title" and key not in GIVEN_FIELDS:
            raise InputError(unknown(Text("key of [title]", " [title] のキー"), key, GIVEN_FIELDS))
        _check(f"{name}.{key}", value, _TABLES[name])
    if name == "title":
        return {key: str(value) for key, value in table.items()}
    return dict(table)


def _unknown_key(key: str) -> Text:
    if key in GIVEN_FIELDS:
        return Text("`{key}` belongs under [title].", "`{key}` は [title] の下に書いてください。").fill(key=key)
    if key in _OTHER_NAMES:
        message = Text(
            "In a job file, `{key}` is called `{name}`.", "ジョブファイルでは `{key}` を `{name}` と書きます。"
        )
        return message.fill(key=key, name=_OTHER_NAMES[key])
    return unknown(Text("key", "キー"), key, ["format", *_KEYS, *_TABLES])


def _keywords(stored: dict[str, Any]) -> dict[str, Any]:
    _check_format(stored.pop("format", None))
    keywords: dict[str, Any] = {}
    for key, value in stored.items():
        if key == "combinations" and value == "none":
            keywords[key] = value
        elif key in _TABLES:
            keywords[key] = _table(key, value, str(stored.get("model")).lower().endswith(".py"))
        elif key in _KEYS:
            _check(key, value, _KEYS[key])
            keywords[key] = [value] if _KEYS[key] is _TEXTS and isinstance(value, str) else value
        else:
            raise InputError(_unknown_key(key))
    for key in ("model", "members"):
        if key not in keywords:
            raise InputError(_LACKS.fill(key=key))
    return {key: value for key, value in keywords.items() if value not in ([], {})}


def parse(content: bytes, path: Path) -> Request:
    """`path` is where the file lies. Raises FileError, which names it."""
    try:
        request = Request(**_keywords(tomllib.loads(content.decode("utf-8-sig"))), folder=path.parent)
        Locale(request.lang, request.units)
    except UnicodeDecodeError:
        fault = _NOT_UTF8
    except tomllib.TOMLDecodeError as error:
        fault = (_TWICE if "overwrite" in str(error) or "twice" in str(error) else _NOT_TOML).fill(why=error)
    except InputError as error:
        fault = error.text
    else:
        return with_paths(request, _with_slashes)
    raise FileError(_IN_FILE.fill(path=path, fault=fault))


def _with_slashes(path: str) -> str:
    """A job that was written on Windows runs elsewhere too."""
    return PureWindowsPath(path).as_posix() if "\\" in path else path


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise FileError(
            _UNREADABLE.fill(path=path, why=Text("there is no such file", "ファイルがありません"))
        ) from None
    except OSError as error:
        raise FileError(_UNREADABLE.fill(path=path, why=error.strerror)) from None


def load(path: Path) -> Request:
    return parse(read_bytes(path), path)


def with_paths(request: Request, change: Callable[[str], str]) -> Request:
    """With `change` applied to the path of each file that it reads."""

    def forces_file(source: str) -> str:
        file, mark, sheet = source.rpartition("#")
        if mark and file.lower().endswith((".xlsx", ".xlsm", ".xls")):
            return f"{change(file)}#{sheet}"
        return change(source)

    changed: dict[str, Any] = {"members": change(os.fspath(request.members))}
    if request.forces is not None:
        changed["forces"] = [forces_file(os.fspath(source)) for source in request.forces]
    if request.has_model_file:
        changed["model"] = change(str(request.model))
    for key in ("template", "logo"):
        if getattr(request, key) is not None:
            changed[key] = change(os.fspath(getattr(request, key)))
    return replace(request, **changed)


def paths(request: Request) -> list[str]:
    """Of the files that it reads, as it names them."""
    found: list[str] = []

    def note(path: str) -> str:
        found.append(path)
        return path

    with_paths(request, note)
    return list(dict.fromkeys(found))


def moved(request: Request, folder: Path) -> Request:
    """The same request, with its paths starting from another folder."""

    def from_there(path: str) -> str:
        if path == "-":
            raise InputError(
                Text(
                    "A job cannot read standard input. Give a file.",
                    "ジョブでは標準入力を使えません。ファイルを指定してください。",
                )
            )
        whole = Path(request.located(path)).resolve()
        try:
            return Path(os.path.relpath(whole, folder.resolve())).as_posix()
        except ValueError:  # it is on another drive
            return whole.as_posix()

    return replace(with_paths(request, from_there), folder=folder)


def _value(value: Any) -> str:
    """JSON spells texts, numbers and lists as TOML does."""
    return json.dumps(value, ensure_ascii=False, default=str).replace("\x7f", "\\u007f")


def _line(key: str, value: Any) -> str:
    return f"{key if re.fullmatch(r'[A-Za-z0-9_-]+', key) else _value(key)} = {_value(value)}"


def _as_number(value: object) -> object:
    """A value that was typed on the command line, as a number if that loses nothing."""
    if isinstance(value, str) and re.fullmatch(r"-?(0|[1-9]\d{0,9})(\.\d{1,9})?", value, re.ASCII):
        return json.loads(value)
    return value


def _comment(text: str) -> list[str]:
    """With two signs, so that one sign marks only the lines that can be chosen."""
    lines = ["".join(letter if letter.isprintable() else " " for letter in line) for line in text.splitlines()]
    return [f"## {line}" for line in lines]


def settings(request: Request) -> dict[str, Any]:
    """By key, what differs from the default."""
    found = {}
    for one in fields(request):
        value = getattr(request, one.name)
        is_default = value is one.default if one.name in ("lang", "units") else value == one.default  # see `_Unsaid`
        if one.name == "folder" or is_default:
            continue
        if isinstance(value, Mapping):
            value = {key: _as_number(cell) if one.name == "set" else cell for key, cell in value.items()}
        elif isinstance(value, tuple):
            value = list(value)
        if value not in ([], {}):
            found[one.name] = value
    return found


def _place(choice: Choice) -> str:
    """The part of the file that the choice's line belongs in: a table, the list leave_out, or "" for the top."""
    option = _OTHER_NAMES.get(choice.option, choice.option)
    if option == "leave_out" or (option in ("map", "set") and choice.key):
        return option
    return ""


def with_choice(request: Request, choice: Choice) -> Request:
    """With a doubt settled, as its line would settle it."""
    key = _OTHER_NAMES.get(choice.option, choice.option)
    before: Any = getattr(request, key)
    value: Any = choice.value
    if key == "leave_out":
        value = [*before, value]
    elif key == "forces":  # the choice is one of the files, with a sheet
        name, _, sheet = value.rpartition("#")
        value = [f"{path}#{sheet}" if Path(path).name == Path(name).name else path for path in before]
    elif choice.key:
        value = {**(before if isinstance(before, Mapping) else {}), choice.key: value}
    return replace(request, **{key: value})


def _choice_line(request: Request, choice: Choice) -> str:
    if _place(choice) == "leave_out":
        return f"{_value(choice.value)},"
    if choice.key and choice.option == "combine":  # with a dot it needs no heading, and stands beside "none"
        return f"combinations.{_value(choice.key)} = {_value(choice.value)}"
    if choice.key:
        return _line(choice.key, choice.value)
    key = _OTHER_NAMES.get(choice.option, choice.option)
    return _line(key, getattr(with_choice(request, choice), key))


def _doubt_lines(request: Request, doubts: Iterable[Doubt], place: str, taken: Iterable[str]) -> list[str]:
    """The doubts that have a choice for this part of the file, whose keys so far are `taken`."""
    say, lines = Locale(request.lang, request.units), []
    for doubt in doubts:
        choices = [choice for choice in doubt.choices if _place(choice) == place]
        if not choices and (doubt.choices or place):
            continue
        lines += ["", *_comment(say((_STOPS if doubt.stops else _QUALIFIES).fill(message=doubt.message)))]
        if choices:
            lines += _comment(say(_PICK_ONE))
        if any((choice.key or choice.option) in taken for choice in choices):
            lines += _comment(say(_REPLACES))
        if any(choice.option == "combine" for choice in choices):
            lines += _comment(say(_ONE_LINE_EACH))
        for choice in choices:
            lines.append(f"# {_choice_line(request, choice)}  {' '.join(_comment(say(choice.meaning)))}")
    return lines


def advice(request: Request, doubt: Doubt) -> Text:
    """The doubt, with each line of the job file that would settle it."""
    text = doubt.message
    for choice in doubt.choices:
        place = _place(choice)
        where = {"": _AT_THE_TOP, "leave_out": _IN_LIST}.get(place, _UNDER.fill(table=place))
        line = _choice_line(request, choice).removesuffix(",")
        text = _ADVICE.fill(before=text, where=where, line=line, meaning=choice.meaning)
    return text


def as_toml(request: Request, name: str, notes: Sequence[Text] = (), doubts: Sequence[Doubt] = ()) -> bytes:
    """`notes` say how the tables were read. Each choice of a doubt stands where it works once its # is removed."""
    say, stored = Locale(request.lang, request.units), settings(request)
    tables = {key: stored.pop(key) for key in _TABLES if isinstance(stored.get(key), dict)}
    lines = _comment(say(_OPENING.fill(name=name)))
    for note in notes:
        lines += _comment(say(note))
    lines += ["", _line("format", FORMAT)]
    left_out = _doubt_lines(request, doubts, "leave_out", ())
    if left_out:
        names = [f"{_value(one)}," for one in stored.pop("leave_out", ())]
        left_out = ["", "leave_out = [", *(f"    {line}" for line in (*names, *left_out) if line), "]"]
    lines += [_line(key, value) for key, value in stored.items()]
    lines += [*left_out, *_doubt_lines(request, doubts, "", stored)]
    for key in _TABLES:
        table = tables.get(key, {})
        inside = [*(_line(*item) for item in table.items()), *_doubt_lines(request, doubts, key, table)]
        if inside:
            lines += ["", f"[{key}]", *inside]
    return "\n".join([*lines, ""]).encode("utf-8", "replace")
