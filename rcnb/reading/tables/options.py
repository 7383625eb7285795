"""What a user may say about how to read a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from rcnb.core.errors import InputError
from rcnb.core.text import Text

_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_NO_MARK = Text(
    "Unknown decimal mark {typed!r}. Allowed: point, comma.",
    "小数点の指定 {typed!r} は不明です。point か comma を指定します。",
)


@dataclass(frozen=True)
class ReadOptions:
    sheet: str | int | None = None  # a name, or a number from 1
    map: Mapping[str, str] = field(default_factory=dict)  # input: "header", or "header [unit]"; "" for no column
    set: Mapping[str, object] = field(default_factory=dict)  # input: the value of every row
    encoding: str | None = None
    decimal: str | None = None  # "point" or "comma"
    elsewhere: tuple[str, ...] = ()  # the inputs that a file of forces gives, and this table must not
    flags: Mapping[str, str] = field(default_factory=dict)  # input: the option that names its column, in place of --map
    with_check: bool = True  # without it, columns that may be a demand or a factor are neither read nor asked about
    combine: Mapping[str, str] | str | None = None  # each combination's text by its name; or "none"
    leave_out: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.decimal is not None and self.decimal not in _MARKS:
            raise InputError(_NO_MARK.fill(typed=self.decimal))
        for name, example in (("map", '{"fc": "fcm,cyl"}'), ("set", '{"fc": 24}')):
            if not isinstance(getattr(self, name), Mapping):
                raise InputError(f"{name} must be a mapping such as {example}, not {getattr(self, name)!r}.")

    @property
    def mark(self) -> str | None:
        return _MARKS.get(self.decimal or "")

    def naming(self, name: str, target: str) -> str:
        """The option that gives an input this column, as a user would type it."""
        return f'{self.flags[name]} "{target}"' if name in self.flags else f'--map "{name}={target}"'
