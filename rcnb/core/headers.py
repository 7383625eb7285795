"""What a table's column may be called, for one input of one model."""

from typing import NamedTuple


class HeaderWords(NamedTuple):
    """Each field is a keyword of `Definition.headers`.

    Words are compared without regard to letter case, spaces and underscores; a lone capital, such as D, must be one.
    A word also matches a heading with the label under it: "column width" is `column` merged over `width`.
    """

    sure: tuple[str, ...] = ()  # the input, wherever it stands
    likely: tuple[str, ...] = ()  # the input, unless another column is surely it
    doubtful: tuple[str, ...] = ()  # perhaps the input, so the user is asked where it has no column
    area: tuple[str, ...] = ()  # the steel behind a ratio; a plain number is an area
    bars: tuple[str, ...] = ()  # the same, but a plain number could be anything
    telling: tuple[str, ...] = ()  # as `doubtful`, but anywhere within a header
    assumed: tuple[str, ...] = ()  # as `likely`, but only on the `assumption`
    either_face: tuple[str, ...] = ()  # the bars of one face, where either may be in tension: the lesser counts
    both_faces: tuple[str, ...] = ()  # the bars of one face, where the faces are added
    grade: tuple[str, ...] = ()  # the input, where the cells are grades (SD345); inputs that share a word share it
    assumption: tuple[str, ...] = ()  # English, Japanese: said on the terminal and the sheet for an `assumed` word
    doubt: tuple[str, ...] = ()  # English, Japanese: what the user needs to know to answer a question on this input
    summed: tuple[str, ...] = ()  # the sum of the input and another, as a width after damage is
    summed_with: tuple[str, ...] = ()  # the name of that other input


SENTENCES = ("assumption", "doubt", "summed_with")  # the fields that are not lists of words
