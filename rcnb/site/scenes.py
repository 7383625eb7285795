"""A lesson's mechanism, drawn again in the browser as its sliders move."""

from collections.abc import Mapping

from rcnb.core.units import Locale
from rcnb.export.html import from_markdown
from rcnb.lessons import mechanisms


def draw(key: str, values: Mapping[str, float], lang: str, units: str) -> str:
    return str(from_markdown(mechanisms.draw(key, values, Locale(lang, units))))
