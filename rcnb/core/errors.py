"""The errors that a user can cause."""

from collections.abc import Iterable

from rcnb.core.text import Text


class UserError(ValueError):
    """Takes a message in English, or a Text. `str` gives the English, and `text` both languages."""

    def __init__(self, message: Text | str = "", *more: object) -> None:
        self.text = message if isinstance(message, Text) else Text(str(message), str(message))
        super().__init__(self.text.en, *more)


class InputError(UserError):
    """An input is impossible, or the formula gives nonsense for it."""


class FileError(UserError):
    """A file cannot be read, or cannot be written without losing something."""


def _plain(name: str) -> str:
    return "".join(letter for letter in name.lower() if letter.isalnum())


def nearest(name: str, names: Iterable[str]) -> str | None:
    """The name that was probably meant, if any is close."""
    from difflib import get_close_matches

    known = {_plain(candidate): candidate for candidate in names}
    close = get_close_matches(_plain(name), known, n=1, cutoff=0.65)
    return known[close[0]] if close else None


def unknown(kind: Text | str, name: object, names: Iterable[str]) -> Text:
    """The message for a misspelt name: what was typed, what was probably meant, what is allowed."""
    allowed = list(names)
    guess = nearest(str(name), allowed)
    hint = Text(" Did you mean {guess}?", "{guess} の誤りではありませんか。").fill(guess=guess) if guess else ""
    separator = "; " if any("," in one for one in allowed) else ", "
    message = Text(
        "Unknown {kind} {name!r}.{hint} Allowed: {allowed}.",
        "{name!r} という{kind}はありません。{hint}指定できるもの: {allowed}。",
    )
    return message.fill(kind=kind, name=name, hint=hint, allowed=separator.join(allowed))
