"""What a table's column may be called, for one input of one model."""

from typing import NamedTuple


class HeaderWords(NamedTuple):
    """Compared without regard to case, spaces and underscores. Each field is a keyword of `Definition.headers`."""

    sure: tuple[str, ...] = ()  # the input, wherever it stands
    likely: tuple[str, ...] = ()  # the input, unless another column is surely it
    doubtful: tuple[str, ...] = ()  # perhaps something else, so the user is asked; the likeliest first
    area: tuple[str, ...] = ()  # the steel behind a ratio; a plain number is an area
    bars: tuple[str, ...] = ()  # the same, but a plain number could be anything
    telling: tuple[str, ...] = ()  # as `doubtful`, but anywhere within a header
